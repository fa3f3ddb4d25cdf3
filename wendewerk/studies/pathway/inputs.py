"""What a pathway asks for, from a file or from Python, checked before anything is solved."""

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from wendewerk.components.base import component_from
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.files import PathLike
from wendewerk.model.scenario import Scenario
from wendewerk.scenarios.reading import check_format, load, locate
from wendewerk.scenarios.sweeps.reading import with_located_paths
from wendewerk.scenarios.yaml_text import read_yaml
from wendewerk.studies.pathway.vintages import Vintage, is_carried, require_divisible

BUNDLED = Path(__file__).parent / "bundled"
#: The newest version of the format of pathway files.
FORMAT = 1
#: The name of the path where there is only one.
ONLY_PATH = "base"
_KEYS = ("format", "description", "scenario", "years", "paths", "existing")


def bundled_pathways() -> dict[str, str]:
    """The description of each pathway that comes with the package, by its name."""
    return {path.stem: read_yaml(path)["description"] for path in sorted(BUNDLED.glob("*.yaml"))}


def read_pathway(name: PathLike) -> dict[str, Any]:
    """The `scenario`, `years`, `paths` and `existing` of a file, or of a bundled pathway."""
    path = Path(name).expanduser()
    if not os.path.isfile(path):  # noqa: PTH113 (this one takes any name without raising)
        if str(name) not in (known := bundled_pathways()):
            raise InputError(f"'{name}' is neither a file nor a bundled pathway. {suggest(name, known)}")
        path = BUNDLED / f"{name}.yaml"
    document, folder = read_yaml(path), path.absolute().parent
    with place(f"{name}: "):
        check_format(document.get("format", FORMAT), FORMAT)
        if "components" in document or "extends" in document:
            raise InputError("is a scenario, not a pathway. A pathway file names one under `scenario` and has `years`.")
        if unknown := [key for key in document if key not in _KEYS]:
            raise InputError("\n".join(f"{key}: unknown key. {suggest(key, _KEYS)}" for key in unknown))
        if missing := [key for key in ("scenario", "years") if not document.get(key)]:
            raise InputError(f"{missing[0]}: is required.")

        def located(years: Any, where: str) -> dict[int, Any]:
            return {year: with_located_paths(changes, folder) for year, changes in _by_year(years, where).items()}

        with place("scenario: "):
            scenario = load(locate(document["scenario"], folder))
        paths = _mapping(document.get("paths"), "paths", "{low: {2030: {limits.co2: 9 Mt/a}}}")
        return {
            "scenario": scenario,
            "years": located(document["years"], "years"),
            "paths": {key: located(years, f"paths.{key}") for key, years in paths.items()},
            "existing": document.get("existing"),
        }


def scenarios_by_year(scenario: Scenario, years: Any, paths: Any) -> dict[str, dict[int, Scenario]]:
    """For each path, each year's scenario without the old plants. A change holds until a later year alters it."""
    common = _by_year(years, "years")
    if not common:
        raise InputError("years: is required, as in {2030: {}, 2040: {limits.co2: 9 Mt/a}}.")
    found: dict[str, dict[int, Scenario]] = {}
    for path, own in (_mapping(paths, "paths", "{low: {2030: {...}}}") or {ONLY_PATH: {}}).items():
        changes, current = _by_year(own, f"paths.{path}"), scenario
        if stray := [year for year in changes if year not in common]:
            raise InputError(f"paths.{path}.{stray[0]}: is not one of the years, {', '.join(map(str, common))}.")
        for year in common:
            with place(f"years.{year}: "):
                current = current.with_values(common[year])
            with place(f"paths.{path}.{year}: " if paths else f"years.{year}: "):
                current = current.with_values(changes.get(year, {}))
                current.check()
                for name, component in current.components.items():
                    is_carried(name, component)
            found.setdefault(str(path), {})[year] = current
    return found


def existing_plants(existing: Any, first_year: int, first: Scenario) -> list[Vintage]:
    """What stands before the first year, with that year's technology."""
    found = []
    for name, by_year in _mapping(existing, "existing", "{solar: {2015: 39 GW}}").items():
        if name not in first.components:
            raise InputError(f"existing.{name}: there is no such component. {suggest(name, first.components)}")
        component = first.components[name]
        with place("existing: "):
            require_divisible(name, component)
        for year, stated in _years(by_year, f"existing.{name}").items():
            with place(f"existing.{name}.{year}"):
                if year >= first_year:
                    raise InputError(f": is not before the first year, {first_year}. Give that year a min instead.")
                given = stated if isinstance(stated, Mapping) else {"capacity": stated}
                unset = dict.fromkeys(component.stating(component.sizes()))
                sizes = component_from(component.given() | unset | dict(given)).sizes() if given else {}
                if sizes.keys() != component.sizes().keys() or not all(size.fixed for size in sizes.values()):
                    raise InputError(f": needs a fixed {' and '.join(component.sizes())}.")
                if other := [key for key in given if key not in (*unset, *sizes)]:
                    raise InputError(f".{other[0]}: only sizes are given here.")
                amounts, hours = {key: size.min for key, size in sizes.items()}, getattr(component, "hours", None)
                if hours and not math.isclose(amounts["energy_capacity"], hours * amounts["capacity"]):
                    raise InputError(f".capacity: follows from the component's {hours:g} hours. Leave it out.")
            found.append(Vintage(name, year, amounts, first, existing=True))
    return found


def _mapping(value: Any, where: str, example: str) -> Mapping[Any, Any]:
    if value is not None and not isinstance(value, Mapping):
        raise InputError(f"{where}: expected keys with values, as in {example}, but got {value!r:.60}.")
    return value or {}


def _years(value: Any, where: str) -> dict[int, Any]:
    found = {}
    for year, item in _mapping(value, where, "{2030: ...}").items():
        if not (str(year).isascii() and str(year).isdigit() and 1800 <= int(year) <= 2200) or int(year) in found:
            raise InputError(f"{where}: {year!r:.40} is not a year from 1800 to 2200, or it is given twice.")
        found[int(year)] = item
    return dict(sorted(found.items()))


def _by_year(value: Any, where: str) -> dict[int, dict[str, Any]]:
    example = "{limits.co2: 9 Mt/a}"
    return {year: dict(_mapping(item, f"{where}.{year}", example)) for year, item in _years(value, where).items()}
