"""Wendewerk's own speed and memory. Run all, or name some: python benchmarks/speed.py [help rules main expansion]"""

import json
import sys
import tempfile
import timeit

from measure import REFERENCE, measure

import wendewerk as ww

COMMAND = [sys.executable, "-m", "wendewerk"]


def help_text():
    return f"wendewerk --help: {min(measure([*COMMAND, '--help']).seconds for _ in range(5)):.2f} s"


def rules():
    scenario = ww.load("germany-2050", data=REFERENCE / "data/germany/2015-2024")
    scenario = scenario.with_values({"time.end": "2020-01-01"})
    seconds = min(timeit.repeat(lambda: ww.simulate(scenario), number=1, repeat=4))
    return f"ww.simulate on five hourly years, with sizing and audit, once compiled: {seconds:.2f} s"


def main():
    command = [*COMMAND, "run", "germany-2050", "--data", REFERENCE / "data/germany/2024", "--out", "out"]
    with tempfile.TemporaryDirectory() as cache:
        first, second = (measure(command, NUMBA_CACHE_DIR=cache) for _ in range(2))
    return (
        f"germany-2050 on 2024, both modes, saved: {first.seconds:.1f} s and {first.gigabytes:.2f} GB with "
        f"compilation, {second.seconds:.1f} s and {second.gigabytes:.2f} GB after"
    )


def expansion():
    run = measure([*COMMAND, "run", REFERENCE / "benchmark/expansion.yaml", "--json"])
    cost = json.loads(run.output)["total_cost_eur"]
    if abs(cost / 103_725_686_216 - 1) > 1e-6:
        raise SystemExit(f"expansion.yaml costs {cost:,.0f} EUR, which is not the reference.")
    return f"expansion.yaml: {cost:,.0f} EUR in {run.seconds:.0f} s and {run.gigabytes:.2f} GB"


BENCHMARKS = {"help": help_text, "rules": rules, "main": main, "expansion": expansion}

if __name__ == "__main__":
    for name in sys.argv[1:] or BENCHMARKS:
        print(BENCHMARKS[name](), flush=True)
