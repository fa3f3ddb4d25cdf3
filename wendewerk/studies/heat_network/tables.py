"""A table of nodes, pipes or routes from a file or a DataFrame, as checked values in the standard units."""

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError, place
from wendewerk.data.readers.document import Body, Document, shown, tidy
from wendewerk.data.readers.numbers import read_numbers
from wendewerk.data.readers.table import slug
from wendewerk.data.readers.workbook import StoredNumber
from wendewerk.studies.heat_network.columns import ALIASES, Columns, Measure, is_per_metre

MAX_ROWS = 100_000
_UNIT_IN_HEADER = re.compile(r"(.+?)\s*(?:\[(.*)\]|\((.*)\)| in (.+))")
_UNIT_IN_CELL = re.compile(r"(.*?\d)\s*((?![eE][-+]?\d)[A-Za-z€°].*)")


@dataclass
class Remarks:
    """What the reader of a result should know."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Records(Body):
    """Rows that are not those of a file's table, and are called `word`."""

    word: str = "row"

    def place(self, row: int, column: int | None = None) -> str:
        where = f"{self.name}, {self.word} {self.lines[row]}"
        return where if column is None else f"{where}, {shown(self.header[column])}"


def records(name: str, columns: Iterable[tuple[Any, Iterable[Any]]], lines: Sequence[int], word: str) -> Records:
    """Labels and Python values as cells. Numbers stay numbers, as in a workbook."""
    pairs = [(tidy(str(label)), [_cell(value) for value in values]) for label, values in columns]
    return Records(name, [label for label, _ in pairs], [cells for _, cells in pairs], lines, True, word)


def _cell(value: Any) -> str:
    if pd.isna(value) is True:
        return ""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return StoredNumber(str(value).removesuffix(".0"))
    return str(value)


def frame_body(name: str, frame: pd.DataFrame, columns: Columns) -> Body:
    """A DataFrame, whose index may hold the names."""
    if frame.empty:
        raise InputError(f"{name}: has no rows.")
    keys = {_heading(tidy(str(label)), columns)[0] for label in frame.columns}
    items = list(frame.items())
    if levels := [level for level in frame.index.names if level is not None and level not in frame.columns]:
        items += [(level, frame.index.get_level_values(level)) for level in levels]
    elif "name" not in keys and frame.index.inferred_type == "string":
        items.append(("name", frame.index))
    return records(name, items, range(len(frame)), "row")


def check_encoding(document: Document, remarks: Remarks) -> None:
    """Names must match between files, so a guess at the encoding is noted."""
    if not document.encoding_is_assumed:
        return
    if (note := f"{document.name}: is not UTF-8 and was read as cp1252. See `encoding`.") not in remarks.notes:
        remarks.notes.append(note)


def file_body(document: Document, columns: Columns, marks: Sequence[str], remarks: Remarks) -> Body:
    """The table below the first row that has one of the columns `marks` and a further known one."""
    document.require_table()
    for position, row in enumerate(document.head):
        keys = {_heading(label, columns)[0] for label in row} - {None}
        if len(keys) > 1 and keys.intersection(marks):
            body = document.body(position)
            kept = set(body.lines)
            for line, cells in list(document._rows())[position + 1 :]:
                if line not in kept and len(cells) >= len(row) and cells[0][:1] == "#" and cells[1].strip():
                    remarks.warnings.append(f"{document.name}, line {line}: starts with # and is taken as a comment.")
            return body
    first = next(row for row in document.head if row)
    raise InputError(
        f"{document.name}: no row is a header with the columns {' and '.join(marks)}. The first is "
        f"{shown(', '.join(first))}."
    )


def _heading(label: str, columns: Columns) -> tuple[str | None, str]:
    """The known column that a label names, and its unit: `length [km]`, `Length (km)` or `length_km`."""
    match = _UNIT_IN_HEADER.fullmatch(label)
    word, unit = (match[1], match[2] or match[3] or match[4] or "") if match else (label, "")
    key = ALIASES.get(slug(word), slug(word))
    if key in columns:
        return key, unit.strip()
    stem, _, ending = word.replace(" ", "_").rpartition("_")
    if not unit and (measure := columns.get(slug(stem))) and slug(ending) in map(slug, measure.factors):
        return slug(stem), ending
    return None, ""


def _positions(body: Body, columns: Columns, remarks: Remarks) -> dict[str, tuple[int, str]]:
    """Where each known column is, and its unit. A label that is nearly a missing one is taken for a slip."""
    found: dict[str, tuple[int, str]] = {}
    unused = []
    has_name = "name" in map(slug, body.header)
    for position, label in enumerate(body.header):
        key, unit = _heading(label, columns)
        if key is None or (has_name and slug(label) == "id"):
            unused += [label or f"column {position + 1}"] * any(cell.strip() for cell in body.columns[position])
        elif key in found:
            raise InputError(f"{body.name}: {shown(body.header[found[key][0]])} and {shown(label)} are both the {key}.")
        else:
            found[key] = position, unit
    absent = [key for key in columns if key not in found]
    for label in unused:
        word = slug(re.split(r"[\[(]", label)[0])
        starts = [key for key in absent if len(key) > 2 and columns[key] and word.startswith(key)]
        if close := starts or get_close_matches(word, absent, n=1, cutoff=0.82):
            raise InputError(f"{body.name}: the column {shown(label)} is unknown. Did you mean '{close[0]}'?")
    if unused:
        remarks.notes.append(f"{body.name}: not used: {', '.join(unused)}.")
    return found


def checked(body: Body, columns: Columns, decimal: str | None, remarks: Remarks) -> pd.DataFrame:
    """All `columns`, with "" or NaN where nothing is given, and each row's `place` for messages.

    `per_metre` marks the U-values that are per metre of pipe.
    """
    count = len(body.lines)
    if count > MAX_ROWS:
        raise InputError(f"{body.name}: has more than the limit of {MAX_ROWS:,} rows.")
    found = _positions(body, columns, remarks)
    measures = {key: measure for key, measure in columns.items() if measure and key in found}
    cells, units = list(body.columns), {}
    for key in measures:
        cells[found[key][0]], units[key] = _without_units(body, *found[key])
    parsed = read_numbers(replace(body, columns=cells), [found[key][0] for key in measures], decimal=decimal)

    values: dict[str, Any] = {key: np.full(count, np.nan) if kind else [""] * count for key, kind in columns.items()}
    for key, (position, _) in found.items():
        if key not in measures:
            values[key] = [tidy(cell) for cell in body.columns[position]]
        elif parsed[position].in_percent:
            raise InputError(f"{body.name}, column {shown(body.header[position])}: cannot be in per cent.")
        else:
            values[key] = _converted(body, position, parsed[position].values, units[key], measures[key])
    if "u_value" in columns:
        values["per_metre"] = [is_per_metre(unit) for unit in units.get("u_value", [""] * count)]
    return pd.DataFrame(values | {"place": [body.place(row) for row in range(count)]})


def _without_units(body: Body, position: int, stated: str) -> tuple[list[str], list[str]]:
    """The cells of a column without their units, and the unit of each."""
    cells, units = [], []
    for cell in body.columns[position]:
        match = None if type(cell) is StoredNumber else _UNIT_IN_CELL.fullmatch(cell.strip())
        cells.append(match[1] if match else cell)
        units.append(match[2] if match else stated)
    if any(units):
        for row, (cell, unit) in enumerate(zip(cells, units, strict=True)):
            if not unit and re.search("[1-9]", cell):
                raise InputError(f"{body.place(row, position)}: {shown(cell)} has no unit, but other cells have one.")
    return cells, units


def _converted(body: Body, position: int, values: Any, units: Sequence[str], measure: Measure) -> Any:
    factors: dict[str, float] = {"": 1.0}
    result = values.copy()
    for row in np.flatnonzero(~np.isnan(values)).tolist():
        with place(f"{body.place(row, position)}: "):
            if units[row] not in factors:
                factors[units[row]] = measure.factor(units[row])
            result[row] = measure.check(float(f"{values[row] * factors[units[row]]:.15g}"))
    return result


def require(table: pd.DataFrame, keys: Iterable[str], hints: Mapping[str, str] | None = None) -> None:
    """Refuse the first row that lacks one of `keys`."""
    for key in keys:
        if len(lacking := table["place"][table[key].isna() | (table[key] == "")]):
            raise InputError(f"{lacking.iloc[0]}: has no '{key}'. {(hints or {}).get(key, '')}".strip())
