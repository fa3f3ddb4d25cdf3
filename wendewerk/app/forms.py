"""Forms made from the classes, and the way back from their text to values. Nothing here knows a technology."""

import inspect
import json
import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.components.base import Component
from wendewerk.core.describing import choices_of, default_text, unit_text
from wendewerk.core.errors import InputError, place
from wendewerk.core.parameters import Parameters, plain
from wendewerk.core.quantities import FixedOrChosen, Number, Section, reader_of
from wendewerk.core.series import Varying
from wendewerk.model.scenario import Scenario
from wendewerk.scenarios.workbook.layout import column_of, from_cell, to_cell

#: What has a place of its own on the page.
_NOT_SETTINGS = ("buses", "components", "regions", "data")
_LONGEST_LIST = 200


def component_form(owner: type[Component], component: Component | None, scenario: Scenario) -> dict[str, Any]:
    """The form of a component, or an empty one for a new component of this class."""
    given, completed = (component.given(), component.spelled_out()) if component else ({}, {})
    fields = []
    for key in owner.model_fields:
        field = _field(owner, key, key, given.get(key))
        if key in completed and key not in given:
            field["default"] = text_of(completed[key])
        if key in ("bus", "input", "output") or key.endswith("_bus"):
            wanted = owner.carriers.get(key)
            fitting = [bus for bus, carrier in scenario.buses.items() if not wanted or carrier in wanted]
            field["choices"] = list(dict.fromkeys([*fitting, *filter(None, [field["value"]])]))
        elif key in owner.references and column_of(owner, key).is_text:
            field["choices"] = list(scenario.components)
        fields.append(field)
    summary, _, rest = inspect.cleandoc(owner.__doc__ or "").partition("\n")
    return {"type": owner.type, "summary": summary.replace("`", ""), "more": rest.strip(), "fields": fields}


def settings_form(scenario: Scenario) -> dict[str, Any]:
    """The form of the scenario's own values."""
    given = scenario.given()
    fields = [
        _field(owner, key, path, (given.get(path.partition(".")[0]) or {}).get(key) if "." in path else given.get(key))
        for owner, key, path in _settings()
    ]
    return {"type": "", "summary": "What holds for the whole system.", "more": "", "fields": fields}


def changes_of(owner: type[Parameters], texts: Mapping[str, Any], form: Mapping[str, Any]) -> dict[str, Any]:
    """The values of the fields whose text is not what the form showed. An empty one is None: the default."""
    shown, changes = {field["key"]: field["value"] for field in form["fields"]}, {}
    for key, text in texts.items():
        if key not in shown or not isinstance(text, str):
            raise InputError(f"{key}: is not a field of this form.")
        if text.strip() != shown[key]:
            with place(f"{key}: "):
                changes[key] = _value_of(text.strip(), column_of(owner, key).is_text)
    return changes


def _value_of(text: str, is_text: bool) -> Any:
    if not is_text and re.fullmatch(r"true|false|-?(0|[1-9][0-9]{0,17})(\.[0-9]+)?", text):
        return json.loads(text)
    return from_cell(text, is_text) if text else None


def text_of(value: Any) -> str:
    """A value as its field shows it, which is as a scenario file would state it."""
    if value is None:
        return ""
    if (count := _series_length(value)) is not None:
        return f"(a series of {count:,} values)"
    cell = to_cell(_short_paths(plain(value)))
    return str(cell).lower() if isinstance(cell, bool) else str(cell)


def _series_length(value: Any) -> int | None:
    """The length of a series in it that is dated or too long to type."""
    if isinstance(value, Mapping):
        return next(filter(None, map(_series_length, value.values())), None)
    if isinstance(value, pd.Series) or (isinstance(value, list | np.ndarray) and len(value) > _LONGEST_LIST):
        return len(value)
    return None


def _short_paths(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    return {key: short_path(item) if key == "file" else _short_paths(item) for key, item in value.items()}


def short_path(path: Any) -> str:
    """A path in the working folder without that folder."""
    return str(path).removeprefix(os.getcwd() + os.sep)  # noqa: PTH109


def _settings() -> Iterator[tuple[type[Parameters], str, str]]:
    for key in (key for key in Scenario.model_fields if key not in _NOT_SETTINGS):
        if isinstance(reader := reader_of(Scenario, key), Section):
            yield from ((reader.owner, part, f"{key}.{part}") for part in reader.owner.model_fields)
        else:
            yield Scenario, key, key


def _field(owner: type[Parameters], key: str, path: str, value: Any) -> dict[str, Any]:
    info, reader = owner.model_fields[key], reader_of(owner, key)
    choices = ["true", "false"] if info.annotation is bool else choices_of(info.annotation)
    return {
        "key": path,
        "value": text_of(value),
        "unit": "" if choices else unit_text(owner, key).removeprefix("text"),
        "help": " ".join((info.description or "").replace("`", "").split()),
        "default": default_text(owner, key),
        "required": info.is_required(),
        "choices": choices or None,
        "number": isinstance(reader, Number),
        "share": isinstance(reader, Number) and reader.unit == "1" and reader.high <= 1,
        "series": isinstance(reader, Varying),
        "size": isinstance(reader, FixedOrChosen),
    }
