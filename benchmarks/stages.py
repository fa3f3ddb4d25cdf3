"""One LP in this process, with the seconds of each stage as JSON: python benchmarks/stages.py SCENARIO"""

import json
import sys
import time
from collections import Counter
from importlib import import_module

STARTED = time.perf_counter()
stages = Counter(dict.fromkeys(["import", "read", "build", "hand-over", "solve", "results"], 0.0))


def timed(owner, name, stage):
    function = getattr(owner, name)

    def wrapper(*arguments, **options):
        started = time.perf_counter()
        try:
            return function(*arguments, **options)
        finally:
            stages[stage] += time.perf_counter() - started

    setattr(owner, name, wrapper)


if __name__ == "__main__":
    import wendewerk as ww

    lp, reading = import_module("wendewerk.model.lp.optimize"), import_module("wendewerk.scenarios.reading")
    stages["import"] = time.perf_counter() - STARTED
    timed(reading, "load", "read")
    timed(ww.Scenario, "resolved", "read")
    timed(lp, "build", "build")
    timed(lp, "Problem", "hand-over")
    timed(lp.Solver, "__init__", "hand-over")
    timed(lp.Solver, "solve", "solve")
    cost = ww.optimize(ww.load(sys.argv[1])).summary["total_cost_eur"]
    stages["results"] = time.perf_counter() - STARTED - sum(stages.values())
    print(json.dumps({"cost": cost, "stages": stages}))
