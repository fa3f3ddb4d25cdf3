"""Sheets of series: the first column counts the steps or gives their times; each other column is a series."""

import datetime
import re
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core import units
from wendewerk.core.errors import InputError, place
from wendewerk.core.parameters import plain
from wendewerk.core.time import zone_name
from wendewerk.model.horizon import checked_zone
from wendewerk.scenarios.workbook.cells import Sheet
from wendewerk.scenarios.workbook.layout import from_cell, to_cell

HEAD = re.compile(r"(step|index|time)(?:\s*\((.+)\))?(?: every (\S+))?", re.IGNORECASE)
_MOST_COLUMNS = 1000


def series_tables(series: dict[str, Any]) -> list[list[list[Any]]]:
    """The rows of each sheet. Series with the same steps share one."""
    groups: dict[tuple[Any, ...], list[list[Any]]] = {}
    for label, values in series.items():
        cells = [None if pd.isna(item) else to_cell(item) for item in plain(values)]
        groups.setdefault(tuple(_first_column(values)), []).append([to_cell(label), *cells])
    return [
        [list(row) for row in zip(first, *columns[start : start + _MOST_COLUMNS], strict=True)]
        for first, columns in groups.items()
        for start in range(0, len(columns), _MOST_COLUMNS)
    ]


def _first_column(values: Any) -> list[Any]:
    if not isinstance(values, pd.Series):
        return ["step", *range(1, len(values) + 1)]
    index = values.index.to_timestamp() if isinstance(values.index, pd.PeriodIndex) else values.index
    if not isinstance(index, pd.DatetimeIndex):
        return ["index", *index.tolist()]
    every = f" every {index.freqstr}" if len(index) == 1 and index.freq else ""
    # A date cell has no offset, which the repeated hour in autumn needs.
    zone = f" ({zone_name(index[0])})" if index.tz else ""
    return [f"time{zone}{every}", *(moment.isoformat(" ") for moment in index.to_pydatetime())]


def read_series(sheet: Sheet) -> dict[str, tuple[Any, str]]:
    """By its header: each series, and the place of that header."""
    heads = ((n, m) for n, row in sheet.rows.items() if (m := HEAD.fullmatch(str(next(iter(row.values()))))))
    top, head = next(heads, (0, None))
    if head is None:
        raise InputError(f"sheet '{sheet.title}': needs a header row that starts with 'time' or 'step'.")
    sheet.refuse_merged(top)
    first, *columns = header = sheet.rows[top]
    rows = {number: row for number, row in sheet.rows.items() if number > top}
    for number, row in rows.items():
        if first not in row:
            raise InputError(f"{sheet.at(number, first)}: is empty, but its row has values.")
        if stray := row.keys() - header.keys():
            raise InputError(f"{sheet.at(number, min(stray))}: has a value, but its column has no header.")
    index = _index(sheet, {number: row[first] for number, row in rows.items()}, top, first, head)
    found = {}
    for column in columns:
        label, values = from_cell(header[column], is_text=True), [row.get(column) for row in rows.values()]
        for number, value in zip(rows, values, strict=True):
            if value is not None and type(value) not in (int, float):
                with place(f"{sheet.at(number, column)}: "):
                    units.split(value)
        if label in found:
            raise InputError(f"{sheet.at(top, column)}: there is another series '{label}'.")
        series = values if index is None else pd.Series([np.nan if v is None else v for v in values], index)
        found[label] = series, sheet.at(top, column)
    return found


def _index(sheet: Sheet, cells: dict[int, Any], top: int, column: int, head: re.Match[str]) -> pd.Index | None:
    kind, labels = head[1].lower(), list[Any]()
    for number, value in cells.items():
        try:
            label: Any = datetime.datetime.fromisoformat(str(value)) if kind == "time" else int(str(value))
        except ValueError:
            wanted = "a date cell or a time like 2024-01-31 06:00" if kind == "time" else "a whole number"
            raise InputError(f"{sheet.at(number, column)}: '{value}' is not {wanted}.") from None
        if labels and kind == "step" and label != labels[-1] + 1:
            raise InputError(f"{sheet.at(number, column)}: step {label} does not follow step {labels[-1]}.")
        if labels and kind == "time" and (label.tzinfo is None) != (labels[0].tzinfo is None):
            raise InputError(f"{sheet.at(number, column)}: either all times have an offset such as +01:00, or none.")
        labels.append(label)
    if kind != "time" or not labels:
        return pd.Index(labels) if kind == "index" else None
    with place(f"{sheet.at(top, column)}: "):
        zone = checked_zone(head[2].strip()) if head[2] else None
        try:
            if labels[0].tzinfo:
                index = pd.to_datetime(labels, utc=True).tz_convert(zone or labels[0].tzinfo)
            else:
                index = pd.DatetimeIndex(labels).tz_localize(zone, ambiguous="infer")
            return pd.DatetimeIndex(index, freq=head[3]) if head[3] and len(index) == 1 else index
        except Exception as error:  # the class depends on the library of time zones
            raise InputError(f"the times do not fit this header ({error}).") from None
