"""Time and memory at the usual size and at ten times that: python benchmarks/scaling.py [years components tariff]

Memory outside the solver is the peak of a process that stops once HiGHS has the program.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from measure import REFERENCE, measure

HERE = Path(__file__).resolve().parent
UP_TO_THE_SOLVER = """
import os, sys, wendewerk as ww
from wendewerk.model.lp.highs import Solver
Solver.solve = lambda *_: os._exit(0)
ww.optimize(ww.load(sys.argv[1]))
"""


def benchmark():
    document = yaml.safe_load((REFERENCE / "benchmark/dispatch.yaml").read_text())
    return document, pd.read_csv(REFERENCE / "benchmark/series.csv")


def longer(times):
    """The year so many times, its wind moved by a further 11 days each time, so that no two are alike."""
    document, series = benchmark()
    moved = [series.assign(**{k: np.roll(series[k], 264 * n) for k in ("onshore", "offshore")}) for n in range(times)]
    series = pd.concat(moved)
    series["time"] = pd.date_range("2024-01-01", periods=len(series), freq="h", tz="UTC")
    return document | {"limits": {"co2": f"{10 * times} Mt"}}, series


def wider(times):
    """Each component as so many smaller ones, which differ a little in efficiency and cost."""
    document, series = benchmark()
    components = {}
    for name, item in document["components"].items():
        for n in range(times):
            part, worse = dict(item), 1 - n / 500
            for key in ("capacity", "energy_capacity", "power"):
                if key in item:
                    part[key] = item[key] | {"scale": 1 / times} if isinstance(item[key], dict) else item[key] / times
            if item["type"] == "converter":
                part["outputs"] = {
                    bus: share | {"scale": worse} if isinstance(share, dict) else share * worse
                    for bus, share in item["outputs"].items()
                }
            elif item["type"] == "storage":
                part["charge_efficiency"] *= worse
            elif item["type"] == "source":
                part["variable_cost"] = item.get("variable_cost", 0) + n / 10
            components[f"{name}_{n}"] = part
    return document | {"components": components}, series


def lp(make):
    for times in (1, 10):
        document, series = make(times)
        with tempfile.TemporaryDirectory() as folder:
            series.to_csv(Path(folder) / "series.csv", index=False)
            (file := Path(folder) / "scenario.yaml").write_text(json.dumps(document))
            before = measure([sys.executable, "-c", UP_TO_THE_SOLVER, file])
            whole = measure([sys.executable, HERE / "stages.py", file])
        stages = json.loads(whole.output)["stages"]
        work = sum(stages[stage] for stage in ("read", "build", "hand-over", "results"))
        print(
            f"  {times:2} times: import {stages['import']:.1f} s; outside the solver {work:.1f} s, "
            f"{before.gigabytes:.2f} GB; solver {stages['solve']:.0f} s, {whole.gigabytes:.2f} GB",
            flush=True,
        )


def tariff():
    code = """
import sys, time, numpy as np, wendewerk as ww
grid = {} if sys.argv[2] == "1" else {"above_max": np.linspace(0, 8000, 30).tolist()}
ww.tariff_study(sys.argv[1], grid={"window": 24, "below_min": 0, "above_max": 0})
started = time.perf_counter()
study = ww.tariff_study(sys.argv[1], grid=grid)
print(f"{len(study.cases):,} cases: {time.perf_counter() - started:.1f} s", end="")
"""
    for times in (1, 10):
        run = measure([sys.executable, "-c", code, REFERENCE / "data/germany/2024", times])
        print(f"  {run.output}; whole process {run.seconds:.1f} s, {run.gigabytes:.2f} GB", flush=True)


if __name__ == "__main__":
    parts = {"years": lambda: lp(longer), "components": lambda: lp(wider), "tariff": tariff}
    for name in sys.argv[1:] or parts:
        print(name, flush=True)
        parts[name]()
