"""Reading scenario files, bundled or the user's own."""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from wendewerk.core.confinement import require_allowed
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.files import PathLike
from wendewerk.core.limits import MAX_EXTENDS_DEPTH
from wendewerk.data.downloads import is_download
from wendewerk.data.synthetic import names_synthetic
from wendewerk.model.scenario import FORMAT, Scenario
from wendewerk.scenarios.yaml_text import read_yaml

BUNDLED = Path(__file__).parent / "bundled"
SCENARIO_ENDINGS = (".yaml", ".yml", ".xlsx")


def bundled_names() -> list[str]:
    """The names of the scenarios that come with the package."""
    return sorted(path.stem for path in BUNDLED.glob("*.yaml"))


def locate(name: PathLike, folder: Path = Path()) -> Path:
    """The file of a scenario: a path relative to `folder`, or else a bundled name."""
    if not isinstance(name, str | os.PathLike):
        raise InputError(f"Expected the name or path of a scenario, but got {name!r:.60}.")
    require_allowed(path := folder / Path(name).expanduser())
    if os.path.isfile(path):  # noqa: PTH113 (this one takes any name without raising)
        return path
    if str(name) in bundled_names():
        return BUNDLED / f"{name}.yaml"
    if own := file_named(path):
        raise InputError(f"{path}: there is no such file. Did you mean '{name}{own.suffix}'?")
    if os.path.isdir(path) and os.fspath(name):  # noqa: PTH112
        raise InputError(f"{path}: is a folder. Name a scenario's file, or a bundled scenario.")
    if path.suffix or len(Path(name).parts) > 1:
        raise InputError(f"{path}: there is no such file.")
    raise InputError(f"'{name}' is neither a file nor a bundled scenario. {suggest(name, bundled_names())}")


def file_named(stem: PathLike) -> Path | None:
    """The scenario file that has this name but for its ending, if there is one."""
    files = (Path(f"{stem}{ending}") for ending in SCENARIO_ENDINGS)
    return next((file for file in files if os.path.isfile(file)), None)  # noqa: PTH113


def load(scenario: PathLike, *, data: Any = None) -> Scenario:
    """A bundled scenario by its name, or one from a YAML file or an Excel workbook.

    `data` says where its `{column: ...}` series come from: "synthetic" (the default, unless the file says
    otherwise), a file, a folder of exports, a DataFrame, or a list of these.
    """
    path = locate(scenario)
    places: dict[str, str] = {}
    document: dict[str, Any] = {"name": path.stem} | read_document(path, places=places)
    with place(f"{path.stem if path.parent == BUNDLED else path}: "):
        try:
            loaded = Scenario(**document)
        except InputError as error:
            raise InputError("\n".join(_with_cell(line, places) for line in str(error).splitlines())) from None
    if data is not None:
        loaded = loaded.with_values({"data": data})
        loaded.loaded_data()
    return loaded


def _with_cell(message: str, places: Mapping[str, str]) -> str:
    """A message that starts with a path of keys, led by the cell that comes closest to that path."""
    keys = [key for key in places if message.startswith((f"{key}:", f"{key}."))]
    return f"{places[max(keys, key=len)]}: {message}" if keys else message


def is_workbook_path(path: Path) -> bool:
    """Whether the ending of a file says that it is an Excel workbook."""
    if path.suffix.lower() in (".xls", ".xlsb", ".xlsm", ".ods"):
        raise InputError(f"{path}: a scenario in a workbook must be saved as .xlsx.")
    return path.suffix.lower() == ".xlsx"


def read_document(path: Path, children: tuple[Path, ...] = (), places: dict[str, str] | None = None) -> dict[str, Any]:
    """A file's values, on top of those of the scenario it extends, with every path made absolute.

    From a workbook, `places` gets the cell of each path of keys.
    """
    if is_workbook_path(path):
        from wendewerk.scenarios.workbook.reading import read_workbook

        document = read_workbook(path, {} if places is None else places)
    else:
        document = read_yaml(path)
    with place(f"{path}: "):
        check_format(document.pop("format", FORMAT), FORMAT)
        known = ["format", "extends", "templates", *Scenario.model_fields]
        if unknown := [key for key in document if key not in known]:
            raise InputError("\n".join(f"{key}: unknown key. {suggest(key, known)}" for key in unknown))
        folder = path.absolute().parent.resolve()
        document = with_paths(document, lambda relative: os.path.normpath(folder / Path(relative).expanduser()))
        if (parent := document.pop("extends", None)) is None:
            return document
        with place("extends: "):
            base, chain = locate(parent, path.parent), (*children, path.resolve())
            if base.resolve() in chain or len(chain) > MAX_EXTENDS_DEPTH:
                raise InputError(f"'{parent}' leads in a circle, or through more than {MAX_EXTENDS_DEPTH} files.")
    inherited = read_document(base, chain)
    for key in ("name", "description"):
        inherited.pop(key, None)
    with place(f"{path}: "):
        return _overridden(inherited, document)


def check_format(version: Any, newest: int) -> None:
    """Refuse a file of a format that this version cannot know."""
    if isinstance(version, str) and re.fullmatch(r"[0-9]{1,9}", version):
        version = int(version)
    if type(version) is not int or version < 1:
        raise InputError(f"format: must be a whole number such as {newest}, but is {version!r:.40}.")
    if version > newest:
        raise InputError(f"format: is {version}, but this version of Wendewerk reads up to {newest}. Upgrade it.")


def is_path(source: Any) -> bool:
    """Whether a source of data names a file or folder."""
    return isinstance(source, os.PathLike) or (
        isinstance(source, str) and not names_synthetic(source) and not is_download(source)
    )


def with_paths(document: dict[str, Any], change: Callable[[Any], str]) -> dict[str, Any]:
    """The document with `change` applied to each path in it."""

    def series(value: Any) -> Any:
        if not isinstance(value, Mapping):
            return value
        return {
            key: change(item) if key == "file" and isinstance(item, str | os.PathLike) else series(item)
            for key, item in value.items()
        }

    def sources(value: Any) -> Any:
        if isinstance(value, list):
            return [sources(item) for item in value]
        return change(value) if is_path(value) else value

    changed = {"components": series, "templates": series, "regions": series, "data": sources}
    return {key: changed[key](value) if key in changed else value for key, value in document.items()}


def _overridden(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Sections and components are merged key by key; a parameter is replaced whole; null removes."""
    merged = dict(base)
    for key, value in changes.items():
        inherited = base.get(key)
        if value is None and key in ("components", "buses"):
            continue  # a heading with nothing below it
        if not isinstance(value, dict) or not isinstance(inherited, dict):
            merged[key] = value
            continue
        section = merged[key] = dict(inherited)
        if key in ("templates", "regions"):
            _override_parts(section, value, key)
            continue
        if key == "time" and value.keys() & {"end", "steps"}:
            section |= {"end": None, "steps": None}
        for name, item in value.items():
            old = section.get(name)
            if item is None and key in ("components", "buses"):
                if name not in section:
                    raise InputError(f"{key}.{name}: there is none to remove. {suggest(name, section)}")
                del section[name]
            elif key != "components" or not isinstance(item, dict):
                section[name] = item
            elif isinstance(old, dict) and item.get("type", old.get("type")) == old.get("type"):
                section[name] = old | item
            elif "type" in item:
                section[name] = item
            else:
                raise InputError(f"{key}.{name}: has no type and is not inherited. {suggest(name, section)}")
    return merged


def _override_parts(parts: dict[str, Any], changes: dict[str, Any], key: str) -> None:
    """Merge templates or regions. What a region does not have itself is left to be set against its template."""
    for name, part in changes.items():
        if part is None:
            if name not in parts:
                raise InputError(f"{key}.{name}: there is none to remove. {suggest(name, parts)}")
            del parts[name]
        elif not isinstance(part, dict) or not isinstance(old := parts.get(name), dict):
            parts[name] = part
        else:
            parts[name] = old | {section: _merged_section(old.get(section), new) for section, new in part.items()}


def _merged_section(old: Any, new: Any) -> Any:
    if not isinstance(old, dict) or not isinstance(new, dict):
        return old if new is None else new
    merged = dict(old)
    for name, item in new.items():
        before = old.get(name)
        if isinstance(item, dict) and isinstance(before, dict) and item.get("type") in (None, before.get("type")):
            merged[name] = before | item
        elif item is None and isinstance(before, dict) and "type" in before:
            del merged[name]
        else:
            merged[name] = item
    return merged
