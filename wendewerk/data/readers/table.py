"""What every reader ends with: columns on one time axis, in the standard units."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError, suggest
from wendewerk.data.readers.axis import (
    Place,
    Step,
    find_step,
    localize,
    moment,
    positions_on_grid,
    seconds_of,
)
from wendewerk.data.readers.document import Document
from wendewerk.data.readers.numbers import Floats
from wendewerk.data.readers.stamps import Stamps
from wendewerk.data.readers.units import KNOWN_UNITS, Unit, find_unit


@dataclass(frozen=True)
class Column:
    """Values as the file has them, in `unit`."""

    name: str
    values: Floats
    unit: Unit | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """A file, read."""

    frame: pd.DataFrame
    #: None without a time column, and for a single row that does not say how long it lasts.
    step: Step | None
    units: Mapping[str, str]
    #: About all columns.
    notes: tuple[str, ...]
    column_notes: Mapping[str, tuple[str, ...]]
    format: str = ""
    credit: str = ""

    @property
    def is_dated(self) -> bool:
        return isinstance(self.frame.index, pd.DatetimeIndex)


@dataclass(frozen=True)
class Format:
    """One publisher's files. `recognises` looks at the content only and raises nothing."""

    name: str
    credit: str
    recognises: Callable[[Document], bool]
    read: Callable[[Document], Table]


def slug(label: str) -> str:
    """A label in lower-case ASCII with underscores: the key to look it up, and the fallback name."""
    letters = unicodedata.normalize("NFKD", label.casefold()).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "_", letters).strip("_")


def with_given_units(name: str, columns: Sequence[Column], given: str | Mapping[str, str] | None) -> list[Column]:
    """Apply the `unit` option: one unit for the columns that name none, or units by column."""
    if given is None:
        return list(columns)
    names = [column.name for column in columns]
    if isinstance(given, str):
        given = dict.fromkeys([column.name for column in columns if column.unit is None] or names, given)
    for key in given:
        if key not in names:
            raise InputError(f"{name}: `unit` names '{key}', which is no column. {suggest(key, names)}")
    result = []
    for column in columns:
        if column.name in given:
            unit = find_unit(str(given[column.name]))
            if unit is None:
                raise InputError(f"{name}: the unit {given[column.name]!r} is unknown. Use {KNOWN_UNITS}.")
            if column.unit not in (None, unit):
                raise InputError(
                    f"{name}, column '{column.name}': the file says {column.unit and column.unit.text}, but "
                    f"`unit` says {unit.text}. Leave `unit` out, or correct the header."
                )
            column = replace(column, unit=unit)
        result.append(column)
    return result


def undated_table(name: str, columns: Sequence[Column], notes: Sequence[str] = ()) -> Table:
    """Columns without times. Energy cannot become power here, so it stays energy, in MWh."""
    return _table(name, columns, pd.RangeIndex(len(columns[0].values)), None, None, notes)


def dated_table(
    name: str,
    place: Place,
    times: Stamps | pd.DatetimeIndex,
    columns: Sequence[Column],
    *,
    zone: tzinfo | None,
    step: Step | None = None,
    notes: Sequence[str] = (),
) -> Table:
    """Sort the rows onto an evenly spaced axis, with NaN in the gaps, and convert the units.

    `zone` is that of stamps without an offset. `step` is found from the stamps unless the file states it.
    """
    index, clock_notes = localize(times, zone, place) if isinstance(times, Stamps) else (times, [])
    skipped = np.asarray(index.isna())
    for row in np.flatnonzero(skipped):
        if skipped.all() or any(not np.isnan(column.values[row]) for column in columns):
            raise InputError(
                f"{place(int(row))}: this time does not exist in {zone}, as the clock goes forward. If the "
                "file has no clock changes, set `zone` to a fixed offset such as 'UTC+1' or 'UTC'."
            )
    rows = np.flatnonzero(~skipped)
    rows = rows[np.argsort(seconds_of(index[rows]), kind="stable")]
    index = index[rows]

    def sorted_place(row: int) -> str:
        return place(int(rows[row]))

    for repeat in np.flatnonzero(np.diff(seconds_of(index)) == 0):
        earlier = sorted_place(int(repeat)).removeprefix(f"{name}, ")
        raise InputError(
            f"{sorted_place(int(repeat) + 1)}: {moment(index[repeat])} is already in {earlier}. Remove one "
            "of them. If the clock goes back here, set `zone` to the local zone, such as 'Europe/Berlin'."
        )
    found = find_step(index, sorted_place)  # refuses a change of step, whatever the file states
    step = step or found
    positions, hours = np.zeros(1, np.int64), None
    if step is not None:
        positions = positions_on_grid(index, step, sorted_place)
        edges = step.edges(index[0], int(positions[-1]) + 1)
        index, hours = edges[:-1], np.diff(seconds_of(edges)) / 3600
    elif any(column.unit and column.unit.per_interval for column in columns):
        raise InputError(f"{name}: a single row does not show its length, so energy cannot become power.")
    spread = []
    for column in columns:
        values = np.full(len(index), np.nan)
        values[positions] = column.values[rows]
        spread.append(replace(column, values=values))
    return _table(name, spread, index.as_unit("ns").rename("time"), step, hours, [*notes, *clock_notes])


def _table(
    name: str,
    columns: Sequence[Column],
    index: pd.Index,
    step: Step | None,
    hours: Floats | None,
    notes: Sequence[str],
) -> Table:
    for repeated, count in Counter(column.name for column in columns).items():
        if count > 1:
            raise InputError(f"{name}: {count} columns are named '{repeated}'. Rename or remove one.")
    values, units = {}, {}
    for column in columns:
        values[column.name] = column.values
        if unit := column.unit:
            values[column.name] = column.values * unit.factor + unit.shift
            units[column.name] = unit.target
            if unit.per_interval and hours is not None:
                values[column.name] /= hours
            elif unit.per_interval:
                units[column.name] = unit.target.replace("W", "Wh")
    column_notes = {column.name: column.notes for column in columns if column.notes}
    return Table(pd.DataFrame(values, index=index), step, units, tuple(notes), column_notes)


def as_frame(table: Table, zone: tzinfo | None) -> pd.DataFrame:
    """The table as `read_series` returns it."""
    frame = table.frame
    # Days and months are those of the file's own calendar.
    if zone is not None and table.is_dated and not (table.step and table.step.follows_calendar):
        frame = frame.tz_convert(zone)
    by_column = (f"{name}: {note}" for name, notes in table.column_notes.items() for note in notes)
    frame.attrs = {
        "units": dict(table.units),
        "format": table.format,
        "credit": table.credit,
        "notes": (*table.notes, *by_column),
    }
    return frame
