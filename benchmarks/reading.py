"""Time and memory of reading years of quarter-hours: python benchmarks/reading.py"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measure import measure

#: Reports the CPU seconds in `read_series`, and by how many MB the process grew at its peak.
READ = """
import re, sys, time
from wendewerk.data.readers import read_series
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6
before, started = peak(), time.process_time()
rows = len(read_series(sys.argv[1], zone="Europe/Berlin"))
print(rows, time.process_time() - started, peak() - before)
"""
#: The header, and a row from start, end and three values.
LAYOUTS = {
    "Own table": ("time,a [MW],b [MW],c [MW]", "{0},{2},{3},{4}"),
    "SMARD": (
        "Datum von;Datum bis;Wind Offshore [MWh];Wind Onshore [MWh];Photovoltaik [MWh]",
        "{0};{1};{2},25;{3},50;{4},75",
    ),
    "ENTSO-E": ('"MTU (CET/CEST)","a (MW)","b (MW)","c (MW)"', '"{0} - {1}","{2}","{3}","{4}"'),
}
YEARS = (2.5, 5, 10)


def main():
    steps = int(max(YEARS) * 35_064)
    wall = pd.date_range("2015", periods=steps + 1, freq="15min", tz="Europe/Berlin").tz_localize(None)
    stamps = [f"{t[8:10]}.{t[5:7]}.{t[:4]} {t[11:]}" for t in np.datetime_as_string(wall.to_numpy(), "m").tolist()]
    values = np.random.default_rng(0).integers(0, 20_000, (3, steps)).tolist()
    print("| Layout | Years | Rows | CPU seconds | MB | µs a row | Bytes a row |\n|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "series.csv")
        for layout, (header, row) in LAYOUTS.items():
            lines = list(map(row.format, stamps, stamps[1:], *values))
            for years in YEARS:
                path.write_text("\n".join([header, *lines[: int(years * 35_064)]]))
                rows, seconds, megabytes = map(float, measure([sys.executable, "-c", READ, path]).output.split())
                print(
                    f"| {layout} | {years} | {rows:,.0f} | {seconds:.2f} | {megabytes:.0f} "
                    f"| {seconds / rows * 1e6:.1f} | {megabytes / rows * 1e6:.0f} |"
                )


if __name__ == "__main__":
    main()
