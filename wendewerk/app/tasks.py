"""What the worker processes do. Each task takes and gives values that can be pickled."""

import json
import logging
import re
import time
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import wendewerk as ww
from wendewerk.core.files import write_text
from wendewerk.model.tables import Table


def warm_up() -> None:
    """Load the libraries and the compiled rules before anybody waits for them."""
    ww.simulate(ww.load("germany-2050").with_values({"time.steps": 24}))


def preview(scenario: "ww.Scenario") -> dict[str, Any]:
    """The key figures by the rules."""
    return _shown(ww.simulate(scenario)._table())


def run(scenario: "ww.Scenario", mode: str, folder: Path) -> None:
    """Run, and leave the files of `wendewerk run --out` in the folder, with `run.json` to list it by."""
    from wendewerk.output.saving import save_outcome

    started = time.monotonic()
    runners: dict[str, Any] = {"rules": ww.simulate, "lp": ww.optimize, "compare": ww.compare}
    outcome = runners[mode](scenario)
    logging.getLogger("wendewerk").info("Writing the report")
    files = [path.name for path in save_outcome(outcome, folder)]
    results = list(outcome._results().values()) if mode == "compare" else [outcome]
    about = {
        "name": scenario.name,
        "mode": mode,
        "ended": time.strftime("%Y-%m-%d %H:%M"),
        "seconds": round(time.monotonic() - started, 1),
        "costs": {result.mode: result.total_cost for result in results},
        "synthetic": results[0].synthetic,
        "files": files,
    }
    write_text(folder / "run.json", json.dumps(about, indent=2))


def tariff(data: Any, values: dict[str, Any]) -> dict[str, Any]:
    """One case of the tariff study: its table and two pictures."""
    from wendewerk.output.report.studies import pictures
    from wendewerk.output.tariff_plots import daily_profiles, sample_weeks

    study = ww.tariff_study(data, grid=values)
    case = study.case(**values)
    figures = [("Sample weeks", sample_weeks(study, case=case)), ("Mean days", daily_profiles(study, case=case))]
    table = case._table()
    table = replace(table, notes=[*(f"Warning: {text}" for text in study.warnings), *table.notes])
    return {"table": _shown(table), "pictures": [asdict(picture) for picture in pictures(figures)]}


def _shown(table: Table) -> dict[str, Any]:
    """A table for the page, where data is chosen by a button and not by an option."""
    notes = [re.sub(r"pass --data .*?\(in Python: .*?\)", "choose it under Data", note) for note in table.notes]
    return asdict(replace(table, notes=notes))
