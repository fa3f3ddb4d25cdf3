"""The tariff study on Germany in 2024.

python benchmarks/tariff.py              the time of all 243 cases, beside SLSQP on one
python benchmarks/tariff.py agreement    the table of docs/validation.md
"""

import sys
import time

import pandas as pd
from measure import REFERENCE, measure
from scipy.optimize import minimize

import wendewerk as ww

DATA = REFERENCE / "data/germany/2024"


def slsqp(case):
    """The cost in EUR that SciPy's SLSQP finds, window by window from the unshifted load."""
    curve, hours, total = ww.PriceCurve(), int(case.parameters["window"]), 0.0
    columns = case.hourly[["load_before_mw", "renewables_mw", "lowest_mw", "highest_mw"]].to_numpy() / 1e3
    for load, renewables, lowest, highest in columns.reshape(-1, hours, 4).transpose(0, 2, 1):
        total += minimize(
            lambda p, e=renewables: curve((p - e) * 1e3) @ p / 100,
            load,
            method="SLSQP",
            bounds=list(zip(lowest, highest, strict=True)),
            constraints={"type": "eq", "fun": lambda p, load=load: p.sum() - load.sum()},
        ).fun
    return total * 1e5


def speed():
    for name in ("first run", "second run"):
        run = measure([sys.executable, "-m", "wendewerk", "tariff", "--data", DATA, "--json"])
        print(f"243 cases, whole process, {name}: {run.seconds:.1f} s, {run.gigabytes:.2f} GB")
    case = ww.tariff_study(DATA, grid={"window": 48, "below_min": "10 GW", "above_max": "8 GW"}).case()
    started = time.perf_counter()
    excess = slsqp(case) - case.summary["cost_after_eur"]
    print(f"Case 50 by SLSQP: {time.perf_counter() - started:.1f} s, at {excess:+,.0f} EUR against our cost")


def agreement():
    study, published = ww.tariff_study(DATA), pd.read_csv(REFERENCE / "spec/tariff-published.csv")
    keys = list(published.columns[:5])
    print("| Column | Least | Median | Most |\n|---|--:|--:|--:|")
    for name, values in (study.cases.set_index(keys) - published.set_index(keys)).items():
        print(f"| `{name}` | {values.min():+.2f} | {values.median():+.2f} | {values.max():+.2f} |")
    print(f"Largest gap: {float((study.dataset.gap_eur / abs(study.dataset.cost_after_eur)).max()):.1e} of the cost")
    hourly = study.case(renewables_factor=1).hourly
    renewables = hourly["renewables_mw"] + (259.2e6 - hourly["renewables_mw"].sum()) / len(hourly)
    raised = ww.tariff_study(pd.DataFrame({"load": hourly["load_before_mw"], "renewables": renewables}))
    worst = (raised.cases.set_index(keys) - published.set_index(keys)).abs().max()
    print(f"Largest differences with the source's 259.2 TWh of renewables:\n{worst.round(2).to_string()}")


if __name__ == "__main__":
    agreement() if sys.argv[1:] == ["agreement"] else speed()
