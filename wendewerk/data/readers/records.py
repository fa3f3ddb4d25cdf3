"""Arrays from JSON as the cells of a table, so that they pass the same checks as those of a CSV file."""

from collections.abc import Mapping
from typing import Any

from wendewerk.core import limits
from wendewerk.core.errors import InputError
from wendewerk.data.readers.document import Body, shown
from wendewerk.data.readers.workbook import StoredNumber


def body_of_arrays(name: str, arrays: Mapping[str, Any]) -> Body:
    """One column for each array. The first sets the length; null in place of an array is a column of gaps."""
    first = next(iter(arrays.values()), None)
    if not isinstance(first, list) or not first:
        raise InputError(f"{name}: holds no times.")
    if len(first) > limits.MAX_STEPS:
        raise InputError(f"{name}: has more than the limit of {limits.MAX_STEPS:,} rows.")
    columns = []
    for label, values in arrays.items():
        if values is not None and (not isinstance(values, list) or len(values) != len(first)):
            raise InputError(f"{name}: {shown(label)} does not have one value for each of the {len(first):,} times.")
        columns.append([_cell(value) for value in values or [None] * len(first)])
    return Body(name, list(arrays), columns, range(1, len(first) + 1), in_workbook=True)


def _cell(value: object) -> str:
    if type(value) in (float, int):
        return StoredNumber(value)
    return "" if value is None else str(value).replace("\0", "?")
