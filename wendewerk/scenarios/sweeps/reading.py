"""Reading sweep files, bundled or the user's own."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wendewerk.core.errors import InputError, place, suggest
from wendewerk.model.scenario import Scenario
from wendewerk.scenarios.reading import check_format, load, locate, with_paths
from wendewerk.scenarios.sweeps.cases import WrittenPath
from wendewerk.scenarios.yaml_text import read_yaml

BUNDLED = Path(__file__).parent / "bundled"
#: The newest version of the format of sweep files.
FORMAT = 1
_KEYS = ("format", "description", "scenario", "study", "data", "set", "mode", "series", "grid", "cases")
_STUDY_KEYS = ("format", "description", "study", "data", "grid")


@dataclass(frozen=True)
class SweepFile:
    """What a file asks for. Without a scenario it is a grid of the tariff study."""

    scenario: Scenario | None
    values: Any
    data: Any
    mode: Any
    series: Any


def bundled_sweeps() -> dict[str, str]:
    """The description of each sweep that comes with the package, by its name."""
    return {path.stem: read_yaml(path)["description"] for path in sorted(BUNDLED.glob("*.yaml"))}


def read_sweep(name: str, data: Any = None) -> SweepFile:
    """A sweep from a YAML file, or a bundled one by its name. Paths in it are relative to the file.

    `data` takes the place of the file's own.
    """
    path = Path(name).expanduser()
    if not os.path.isfile(path):  # noqa: PTH113 (this one takes any name without raising)
        if name not in (known := bundled_sweeps()):
            raise InputError(f"'{name}' is neither a file nor a bundled sweep. {suggest(name, known)}")
        path = BUNDLED / f"{name}.yaml"
    document, folder = read_yaml(path), path.absolute().parent
    with place(f"{name}: "):
        _check(document)
        data = data or _located("data", document.get("data"), folder)
        if "grid" in document:
            grid = document["grid"].items()
            values: Any = {key: [_located(key, item, folder) for item in items] for key, items in grid}
        else:
            values = [with_located_paths(case, folder) for case in document["cases"]]
        scenario = None
        if "scenario" in document:
            with place("scenario: "):
                scenario = load(locate(document["scenario"], folder))
            with place("set: "):
                scenario = scenario.with_values(with_located_paths(document.get("set") or {}, folder))
            if data is not None:
                scenario = scenario.with_values({"data": data})
                scenario.loaded_data()
    return SweepFile(scenario, values, data, document.get("mode"), document.get("series", False))


def _check(document: dict[str, Any]) -> None:
    check_format(document.get("format", FORMAT), FORMAT)
    if "components" in document or "extends" in document:
        raise InputError("is a scenario, not a sweep. A sweep file names one under `scenario` and has a `grid`.")
    if unknown := [key for key in document if key not in _KEYS]:
        raise InputError("\n".join(f"{key}: unknown key. {suggest(key, _KEYS)}" for key in unknown))
    for one, other in (("scenario", "study"), ("grid", "cases")):
        if (one in document) == (other in document):
            raise InputError(f"needs either `{one}` or `{other}`, and not both.")
    if "study" in document:
        if document["study"] != "tariff":
            raise InputError(f"study: unknown study. {suggest(document['study'], ['tariff'])}")
        if unused := [key for key in document if key not in _STUDY_KEYS]:
            raise InputError(f"{unused[0]}: does not go with `study`, which takes `data` and `grid`.")
    if not isinstance(document.get("set") or {}, dict):
        raise InputError("set: expected keys with values, as in {battery.capacity: 5 GW}.")
    if "cases" in document:
        cases = document["cases"]
        if not isinstance(cases, list) or not cases or not all(isinstance(case, dict) for case in cases):
            raise InputError("cases: expected a list of changes, as in [{battery.capacity: 5 GW}].")
    elif not isinstance(document["grid"], dict) or not document["grid"]:
        raise InputError("grid: expected keys with lists, as in {battery.capacity: [5 GW, 10 GW]}.")
    for key, items in document.get("grid", {}).items():
        if not isinstance(items, list) or not items:
            raise InputError(f"grid.{key}: expected a list of values in [ ], but got {items!r:.60}.")


def _located(key: str, value: Any, folder: Path) -> Any:
    def absolute(written: str) -> str:
        path = WrittenPath(os.path.normpath(folder / Path(written).expanduser()))
        path.written = written
        return path

    if key == "data":
        return with_paths({"data": value}, absolute)["data"]
    last = key.rpartition(".")[2]
    return with_paths({"components": {last: value}}, absolute)["components"][last]


def with_located_paths(changes: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Changes to a scenario, with each path in them taken as relative to the folder."""
    return {key: _located(key, value, folder) for key, value in changes.items()}
