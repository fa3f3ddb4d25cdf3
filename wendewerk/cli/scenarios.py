"""The commands that run, check, list and start scenarios."""

import json
import logging
import re
import shlex
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import wendewerk as ww
from wendewerk.cli.console import progress, show, show_json, tell
from wendewerk.cli.options import AsJson, DataSources, OutFolder, ScenarioName, Settings, open_scenario
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.files import prepare_folder, together, write_text

if TYPE_CHECKING:
    from wendewerk.model.result import Result

_MOST_REASONS = 6


class Mode(StrEnum):
    RULES = "rules"
    LP = "lp"
    COMPARE = "compare"


def run(
    scenario: ScenarioName,
    mode: Annotated[
        Mode | None,
        typer.Option(help="Default: compare where the scenario has rules, else lp.", show_default=False),
    ] = None,
    data: DataSources = None,
    settings: Settings = None,
    out: OutFolder = None,
    as_json: AsJson = False,
    time_limit: Annotated[float | None, typer.Option(metavar="SECONDS", help="Give up solving after this.")] = None,
    window: Annotated[
        str | None, typer.Option(metavar="LENGTH", help="Solve with a rolling horizon, such as '24 h'.")
    ] = None,
    look_ahead: Annotated[
        str | None, typer.Option(metavar="LENGTH", help="How far each window sees beyond its end.")
    ] = None,
    step: Annotated[
        str | None, typer.Option(metavar="LENGTH", help="Solve the LP at longer steps, such as '4 h'.")
    ] = None,
    redispatch: Annotated[
        bool, typer.Option("--redispatch", help="After --step, run the chosen sizes at the scenario's own steps.")
    ] = False,
) -> None:
    """Run a scenario by the rules, as an LP, or both."""
    with progress():
        loaded = open_scenario(scenario, data, settings)
        from wendewerk.model.rules.simulate import rule_refusals

        refusals = rule_refusals(loaded, loaded.resolved())
        folder = prepare_folder(out) if out else None
        if mode is None and refusals:
            logging.getLogger("wendewerk").info("Running as an LP only (%s)", refusals[0].rstrip("."))
        mode = mode or (Mode.LP if refusals or step or redispatch else Mode.COMPARE)
        outcome: ww.Result | ww.Comparison
        sight: dict[str, Any] = {"time_limit": time_limit, "window": window, "look_ahead": look_ahead}
        if mode is Mode.LP:
            outcome = ww.optimize(loaded, step=step, redispatch=redispatch, **sight)
        elif step or redispatch:
            option = "--step" if step else "--redispatch"
            raise InputError(f"{option}: is for --mode lp. For longer steps in other modes, use --set time.step=...")
        elif mode is Mode.COMPARE:
            outcome = ww.compare(loaded, **sight)
        elif window or look_ahead:
            raise InputError("--window: a rolling horizon is a way to solve the LP, so it needs --mode lp or compare.")
        elif time_limit is not None:
            raise InputError("--time-limit: limits the solving of the LP, so it needs --mode lp or compare.")
        else:
            outcome = ww.simulate(loaded)
    try:
        if as_json:
            show_json(_as_json(outcome))
            for line in outcome._table().notes:
                tell(line)
        else:
            for table in outcome._tables() if isinstance(outcome, ww.Result) else [outcome._table()]:
                show(table)
    finally:  # a closed pipe, as after `| head`, must not cost the results
        if folder:
            from wendewerk.output.saving import save_outcome

            tell(f"Saved {', '.join(map(str, save_outcome(outcome, folder)))}")


def _as_json(outcome: Any) -> dict[str, Any]:
    from wendewerk.model.regional import regional_frames

    def summary(result: "Result") -> dict[str, Any]:
        attrs = result.dataset.attrs
        source = attrs["data_source"] + (f". {attrs['synthetic']}" if result.synthetic else "")
        parts = {name: frame.to_dict("index") for name, frame in regional_frames(result.dataset).items()}
        return {**result.summary.to_dict(), **parts, "data_source": source, "warnings": result.warnings}

    if isinstance(outcome, ww.Result):
        return summary(outcome)
    return {
        **{name: summary(result) for name, result in outcome._results().items()},
        **({"foresight_share": outcome.foresight_share} if outcome.rolling else {}),
        "saving_eur": outcome.saving,
        "difference": outcome.difference.to_dict("index"),
    }


def check(scenario: ScenarioName, data: DataSources = None, settings: Settings = None) -> None:
    """Check a scenario and its series without running it."""
    from wendewerk.core.time import stamp
    from wendewerk.data.synthetic import synthetic_notice
    from wendewerk.model.rules.simulate import rule_refusals

    loaded = open_scenario(scenario, data, settings)
    system = loaded.resolved()
    time, origin, refusals = system.time, system.provenance, rule_refusals(loaded, system)
    notes = [
        f"The scenario is valid: {time.steps:,} steps of {time.step_hours:g} h, "
        f"{stamp(time.start)} to {stamp(time.end)}.",
        "It runs only as an LP:" if refusals else "It runs by the rules and as an LP.",
        *(f"  {reason}" for reason in refusals[:_MOST_REASONS]),
        *[f"  There are {len(refusals) - _MOST_REASONS} more reasons."] * (len(refusals) > _MOST_REASONS),
        *(f"Note: {note}" for note in origin.notes),
        synthetic_notice(origin.source) if origin.synthetic else f"Data: {origin.source}.",
    ]
    show(replace(loaded._table(), notes=notes))


def list_scenarios() -> None:
    """List the bundled scenarios, sweeps and pathways."""
    from wendewerk.model.tables import Table
    from wendewerk.scenarios.reading import bundled_names
    from wendewerk.scenarios.sweeps.reading import bundled_sweeps
    from wendewerk.studies.pathway.inputs import bundled_pathways

    rows = [[name, ww.load(name).description] for name in bundled_names()]
    hint = "Run one with: wendewerk run NAME. Get a copy to edit with: wendewerk init NAME."
    show(Table("Bundled scenarios", ["Name", "Description"], rows, text_columns=2, notes=[hint]))
    sweeps, hint = list(bundled_sweeps().items()), "Run one with: wendewerk sweep NAME."
    show(Table("Bundled sweeps", ["Name", "Description"], sweeps, text_columns=2, notes=[hint]))
    pathways, hint = list(bundled_pathways().items()), "Run one with: wendewerk pathway NAME."
    show(Table("Bundled pathways", ["Name", "Description"], pathways, text_columns=2, notes=[hint]))


def init(
    name: Annotated[
        str,
        typer.Argument(help="A bundled scenario to copy, or the name of a new one. NAME.yaml is written."),
    ],
    template: Annotated[
        str | None,
        typer.Option("--from", metavar="SCENARIO", help="The bundled scenario to start from. Default: home."),
    ] = None,
) -> None:
    """Write a scenario file to edit."""
    from wendewerk.scenarios.reading import BUNDLED, bundled_names

    target = Path(name if name.endswith((".yaml", ".yml")) else f"{name}.yaml")
    template = template or (target.stem if target.stem in bundled_names() else "home")
    if template not in bundled_names():
        raise InputError(f"--from: '{template}' is not a bundled scenario. {suggest(template, bundled_names())}")
    if target.exists():
        raise InputError(f"{target}: exists already, and is left as it is. Choose another name.")
    text = (BUNDLED / f"{template}.yaml").read_text(encoding="utf-8")
    title = json.dumps(target.stem, ensure_ascii=False)
    with together():
        for file in (file for file in BUNDLED.glob("*.csv") if file.name in text):
            if not (copy := target.with_name(file.name)).exists():
                write_text(copy, file.read_text(encoding="utf-8"))
        write_text(target, re.sub(r"(?m)^name: .*$", lambda _: f"name: {title}", text, count=1))
    print(f"Wrote {target}, a copy of {template}. Edit it, then: wendewerk run {shlex.quote(str(target))}")


def schema() -> None:
    """Print the JSON Schema of scenario files, for an editor."""
    show_json(ww.json_schema())
