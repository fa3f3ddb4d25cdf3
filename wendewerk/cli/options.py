"""Options that several commands take."""

import logging
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wendewerk.cli.console import tell
from wendewerk.core.errors import InputError, place

if TYPE_CHECKING:
    from wendewerk.model.scenario import Scenario

ScenarioName = Annotated[str, typer.Argument(metavar="SCENARIO", help="A bundled name, a YAML file or a workbook.")]
DataSources = Annotated[
    list[str] | None,
    typer.Option(
        "--data",
        metavar="SOURCE",
        help="synthetic (the default), synthetic:sunny, a download such as smard:2024, a file or a folder. Repeatable.",
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a value, as in 'battery.capacity=20 GW'. Repeatable."),
]
OutFolder = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="Save the results in this folder.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object, in MW, MWh, EUR and t.")]


def data_source(sources: list[str] | None) -> Any:
    """What the `--data` options stand for; None if there are none."""
    return sources[0] if sources and len(sources) == 1 else sources or None


def changes_of(sources: list[str] | None, settings: list[str] | None) -> dict[str, Any]:
    """What `--data` and `--set` ask for, as values of a scenario."""
    from wendewerk.scenarios.yaml_text import parse_yaml

    changes: dict[str, Any] = {}
    for setting in settings or []:
        key, equals, value = (part.strip() for part in setting.partition("="))
        with place(f"--set {setting}: "):
            if not (key and equals and value):
                raise InputError("expected KEY=VALUE, as in 'battery.capacity=20 GW'. The value null removes one.")
            changes.pop(key, None)  # the last one counts, in its own place
            changes[key] = parse_yaml(value)
    return changes | ({"data": data_source(sources)} if sources else {})


def open_scenario(name: str, sources: list[str] | None, settings: list[str] | None) -> "Scenario":
    """The scenario with the options applied."""
    logging.getLogger("wendewerk").info("Reading the scenario and its data")
    from wendewerk.scenarios.reading import bundled_names, file_named, load

    if name in bundled_names() and (own := file_named(name)) and not Path(name).is_file():
        tell(f"Note: '{name}' is the bundled scenario, not your file. For that, write {own}.")
    changes = changes_of(sources, settings)
    scenario = load(name).with_values(changes)
    if sources:
        scenario.loaded_data()
    return scenario
