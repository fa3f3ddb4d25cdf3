"""What reading and writing agree on: sheets, columns, and how a value stands in a cell."""

import json
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from wendewerk.core.errors import InputError
from wendewerk.core.parameters import Parameters
from wendewerk.core.quantities import Number, Reader, Section, reader_of
from wendewerk.core.series import SeriesSource, Varying, VaryingByBus
from wendewerk.scenarios.yaml_text import parse_yaml

SETTINGS, BUSES, SERIES = "Settings", "Buses", "Series"
#: The first cell of the two rows below a header.
UNIT_ROW, HELP_ROW = "# unit", "# help"
#: A cell that starts so names a column of a sheet of series.
REFERENCE = "series:"
MAX_BYTES, MAX_CELLS, MAX_ROWS, MAX_TEXT = 100_000_000, 10_000_000, 1_048_576, 32_767
#: Spreadsheet programs read this in a text as the code of a character.
_CHARACTER_CODE = re.compile(r"x[0-9A-Fa-f]{4}_")


class Column(NamedTuple):
    """What a parameter, or a part of one, says about itself."""

    unit: str = ""
    help: str = ""
    is_text: bool = False


def column_of(owner: type[Parameters], path: str) -> Column:
    """The description of `capacity`, `capacity.min` or `availability.column`."""
    key, _, rest = path.partition(".")
    if key not in owner.model_fields:
        return Column()
    field, reader = owner.model_fields[key], reader_of(owner, key)
    if rest and isinstance(reader, Section):
        return column_of(reader.owner, rest)
    if rest and isinstance(reader, Varying) and not isinstance(reader, VaryingByBus):
        return column_of(SeriesSource, rest)._replace(unit="")
    label = reader.label if reader else ""
    unit = reader.unit if isinstance(reader, Number) else label
    text = " ".join((field.description or "").replace("`", "").split())
    text = f"The {rest} of {key}." if rest else text if label == unit or unit == "1" else f"{text} ({label})"
    if unit == "1":
        unit = "share" if "share" in label else "number"
    return Column(unit, "Required. " * field.is_required() + text, field.annotation in (str, str | None))


def key_of(text: object) -> str:
    """A header or title without the differences that do not matter: case, and spaces for underscores."""
    return re.sub(r"[\s_-]+", "_", str(text).strip().lower())


def map_series(reader: Reader | None, value: Any, label: str, change: Callable[[Any, str], Any]) -> Any:
    """The value of a parameter, with `change` applied wherever a series may stand."""
    if not isinstance(reader, Varying):
        return value
    if not isinstance(value, Mapping):
        return change(value, label)
    if isinstance(reader, VaryingByBus):
        return {bus: map_series(Varying("1"), item, f"{label}.{bus}", change) for bus, item in value.items()}
    return {key: change(item, label) if key == "values" else item for key, item in value.items()}


def to_cell(value: Any) -> Any:
    """A plain value as a cell holds it. Text that would be read as something else is put in quotes."""
    if isinstance(value, Mapping | list):
        return _inline(value)
    if not isinstance(value, str):
        return value
    harmless = value.isprintable() and value == value.strip() and not _CHARACTER_CODE.search(value)
    return value if harmless and value[:1] not in '"{[' and key_of(value) not in _MARKS else _quoted(value)


_MARKS = (key_of(UNIT_ROW), key_of(HELP_ROW))


def from_cell(value: Any, is_text: bool = False) -> Any:
    """The opposite of `to_cell`."""
    if not isinstance(value, str):
        return str(value) if is_text and value is not None else value
    if value[0] == value[-1] == '"':
        try:
            return json.loads(value)
        except ValueError:
            return value
    if is_text or value[0] not in "{[":
        return value
    try:
        return parse_yaml(value)
    except InputError as error:
        raise InputError(f"cannot be read as {{key: value, ...}} or [value, ...]: {error}") from None


def _quoted(text: str) -> str:
    escaped = (
        c if c.isprintable() or ord(c) > 0xFFFF else f"\\u{ord(c):04x}" for c in json.dumps(text, ensure_ascii=False)
    )
    return _CHARACTER_CODE.sub(lambda code: code[0][:-1] + "\\u005f", "".join(escaped))


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_inline(key)}: {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if not isinstance(value, str):
        return json.dumps(value).replace("Infinity", ".inf").replace("NaN", ".nan")
    simple = re.fullmatch(r"\w[\w %/.]*", value) and not _CHARACTER_CODE.search(value)
    return value if simple and parse_yaml(f"[{value}]") == [value] else _quoted(value)
