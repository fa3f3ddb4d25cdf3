"""Every real file against sums and times that are taken from it here, without any of the reader's code."""

import csv
import json
import re
import zipfile
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from wendewerk.core.errors import InputError
from wendewerk.data.readers import read_series

BERLIN = "Europe/Berlin"
REFUSED = {
    "4169_DE_index_hour.json": "holds no values",
    "Abwinden-Asten_201901010000_201912312359_stunde_1.csv": "holds no data",
    "energy-charts_Air_temperature_in_Germany_in_2024.csv": "heat-map",
}


@dataclass
class Facts:
    first: pd.Timestamp
    last: pd.Timestamp
    steps: int
    #: Of each column in the file, in the standard unit. Each must be the sum of a column that is read.
    sums: list
    #: Whether the sums are of energy, so that power is to be multiplied by the hours.
    of_energy: bool = False
    tolerance: float = 1e-9


def rows_of(text, delimiter):
    return [row for row in csv.reader(text.replace("\ufeff", "").splitlines(), delimiter=delimiter) if row]


def total(cells, german=False):
    plain = (cell.replace(".", "").replace(",", ".") if german else cell.replace(",", "") for cell in cells)
    return sum(float(cell) for cell in plain if cell[-1:].isdigit())


def columns_of(rows):
    return list(zip(*rows, strict=True))


def facts(stamps, zone, sums, **more):
    ends = [pd.to_datetime(stamp, dayfirst=bool(re.match(r"\d\d[./]", stamp))) for stamp in (stamps[0], stamps[-1])]
    return Facts(*(end if end.tz else end.tz_localize(zone) for end in ends), len(stamps), sums, **more)


def text_of(path):
    return path.read_text(encoding="utf-8-sig")


def smard(path):
    if path.suffix == ".xlsx":
        return smard_workbook(path)
    header, *rows = rows_of(text_of(path), ";")
    columns = columns_of(rows)
    stamps = columns[0]
    zones = [at for at, name in enumerate(header) if re.match("Germany/|Deutschland/|DE/AT/LU", name)]
    if len(zones) == 2:  # Germany's price is that of the zone it was in
        columns[zones[0]] = [row[zones[0]] if row[zones[0]][-1:].isdigit() else row[zones[1]] for row in rows]
    if header[1] in ("Anfang", "Start", "Uhrzeit", "Time of day"):
        stamps = [f"{row[0]} {row[1]}" for row in rows]
    sums = [total(columns[at], header[0].startswith("Datum")) for at, name in enumerate(header) if "[" in name]
    return facts(stamps, BERLIN, sums, of_energy="[MWh]" in header[-1])


def smard_workbook(path):
    with zipfile.ZipFile(path) as archive:
        strings = re.findall(r"<si><t[^>]*>([^<]*)", archive.read("xl/sharedStrings.xml").decode())
        sheet = archive.read("xl/worksheets/sheet1.xml").decode()
    columns = {}
    for letter, row, kind, text in re.findall(r'<c r="([A-Z])(\d+)"([^>/]*)>(?:<\w+>)+([^<]*)', sheet):
        if int(row) > 10:
            columns.setdefault(letter, []).append(strings[int(text)] if 't="s"' in kind else text)
    stamps, _, *values = columns.values()
    sums = [total(cells, german=any("," in cell for cell in cells)) for cells in values]
    return facts(stamps, BERLIN, sums, of_energy=True)


def energy_charts(path):
    stamps, *columns = columns_of(rows_of(text_of(path), ",")[2:])
    return facts(stamps, None, [total(cells) for cells in columns])


def entsoe(path):
    header, *rows = rows_of(text_of(path), ",")
    time = header.index("MTU") if "MTU" in header else 0
    rows = [row for row in rows if any(row[time + 1 :]) and not re.match(r"31.03.2024 02", row[time])]
    stamps = [row[time].partition(" - ")[0] for row in rows]
    if "Production Type" in header:
        kinds = {row[2] for row in rows}
        sums = [total(row[3] for row in rows if row[2] == kind) for kind in kinds]
        return facts(stamps[: len(rows) // len(kinds)], BERLIN, sums)
    return facts(stamps, BERLIN, [total(row[at] for row in rows) for at, name in enumerate(header) if "MW" in name])


def apg(path):
    stamps, _, *columns = columns_of(rows_of(text_of(path), ";")[1:])
    return facts(stamps, "Europe/Vienna", [total(cells, german=True) for cells in columns])


def opsd(path):
    stamps, _, *columns = columns_of(rows_of(text_of(path), ",")[1:])
    return facts(stamps, None, [total(cells) for cells in columns])


def dwd(path):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            text = archive.read(next(name for name in archive.namelist() if "produkt" in name)).decode()
    else:
        text = text_of(path)
    columns = columns_of(rows_of(text.replace(" ", "").replace("-999", ""), ";")[1:])
    stamps = [f"{cell[:8]} {cell[8:10]}:00" for cell in columns[1]]
    if path.suffix == ".zip":
        return facts(stamps, "UTC", [total(columns[3]), total(columns[4]) / 100])
    # Hours next to a gap are only partly covered, and are lost. The last stamp is within an unfinished hour.
    return facts(stamps[:-1], "UTC", [total(columns[at]) / 0.36 for at in (3, 4, 5)], tolerance=5e-3)


def open_meteo(path):
    if path.suffix == ".json":
        reply = json.loads(text_of(path))
        hourly, offset = reply["hourly"], reply["utc_offset_seconds"]
    else:
        rows = rows_of(text_of(path), ",")
        offset, rows = (3600, rows) if rows[0][0] == "time" else (int(rows[1][3]), rows[2:])
        hourly = {name.split()[0]: cells for name, *cells in columns_of(rows)}
    rules = {"temperature_2m": (0, 1), "wind_speed_10m": (0, 3.6), "shortwave_radiation": (1, 1), "rain": (1, 1)}
    sums = [total(map(str, hourly[key][skip:])) / by for key, (skip, by) in rules.items() if key in hourly]
    return facts(hourly["time"], f"Etc/GMT{-offset // 3600:+d}", sums)


def pvgis(path):
    if path.suffix == ".json":
        table = pd.DataFrame(json.loads(text_of(path))["outputs"]["hourly"]).astype(str).to_dict("list")
    else:
        rows = [row for row in rows_of(text_of(path), ",") if re.match(r"time|\d{8}:", row[0])]
        table = {name: cells for name, *cells in columns_of(rows)}
    stamps = table.pop("time", None) or ["1990" + stamp[4:] for stamp in table.pop("time(UTC)")]
    sums = [total(cells) / {"P": 1e6, "RH": 100, "SP": 100}.get(name, 1) for name, cells in table.items()]
    return facts([f"{stamp[:8]} {stamp[9:11]}:00" for stamp in stamps], "UTC", sums)


def heat(path):
    stamps, *columns = columns_of(rows_of(text_of(path), ";")[1:])
    return facts(stamps, "Etc/GMT-1", [total(cells) for cells in columns])


def reply(path):
    content = json.loads(text_of(path))
    if "data" in content:
        table = pd.DataFrame([row["values"] for row in content["data"]])
        return facts([row["timestamp"] for row in content["data"]], None, list(table.sum()))
    if "meta_data" in content:
        milliseconds, values = columns_of(content["series"])
        seconds, arrays = [stamp // 1000 for stamp in milliseconds], [values]
    else:
        seconds = content["unix_seconds"]
        entries = content.get("production_types") or [{"name": "price", "data": content["price"]}]
        arrays = [entry["data"] for entry in entries if not re.search("share|consumption", entry["name"])]
    stamps = [str(pd.Timestamp(second, unit="s")) for second in seconds]
    return facts(stamps, "UTC", [total(map(str, array or ())) for array in arrays])


BY_FOLDER = {
    **{find.__name__.replace("_", "-"): find for find in (smard, entsoe, apg, opsd, dwd, open_meteo, pvgis, heat)},
    **{"weather": open_meteo, "smard-api": reply, "energy-charts-api": reply},
}


def check(path):
    if path.name in REFUSED:
        with pytest.raises(InputError, match=REFUSED[path.name]):
            read_series(path)
        return
    find = energy_charts if path.name.startswith("energy-charts_") else BY_FOLDER.get(path.parent.name, smard)
    expected = find(path)
    frame = read_series(path, zone="UTC+1" if path.name.startswith("berlin") else None)
    assert (frame.index[0], frame.index[-1], len(frame)) == (expected.first, expected.last, expected.steps), path
    hours = np.unique(np.diff(frame.index.tz_convert(None)) / np.timedelta64(1, "h"))
    assert len(hours) == 1 or path.stem.endswith(("Jahr", "Year")), path
    sums = frame.sum().to_numpy() * (hours[0] if expected.of_energy else 1)
    assert any(expected.sums), path
    for wanted in filter(None, expected.sums):
        assert np.isclose(sums, wanted, rtol=expected.tolerance, atol=0).any(), (path, wanted, sums)


@pytest.mark.parametrize("folder", ["formats", "data"])
def test_every_file(shared, folder):
    files = [path for path in sorted((shared / folder).rglob("*")) if path.is_file() and path.name != "README.md"]
    assert len(files) > 30
    for path in files:
        check(path)
