"""Exports of the ENTSO-E Transparency Platform, in the old and the new layout.

The time cell is a range in clock time. The old layout has an empty row for the hour that does not exist, and
may name the area in a header field without cells. The new one marks stamps at a clock change with their zone,
and lists areas, production types and auctions one below the other.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.readers.axis import Step
from wendewerk.data.readers.document import Body, Document, shown, tidy
from wendewerk.data.readers.joining import Part, held_over
from wendewerk.data.readers.numbers import holds_no_numbers, read_numbers
from wendewerk.data.readers.options import GERMAN_TIME
from wendewerk.data.readers.ranges import ranged_table
from wendewerk.data.readers.table import Column, Format, Table, dated_table, slug, with_given_units
from wendewerk.data.readers.units import Unit, split_unit

_NAMES = {
    "actual_total_load": "load",
    "day_ahead_total_load_forecast": "load_forecast",
    "fossil_brown_coal_lignite": "lignite",
    "fossil_hard_coal": "hard_coal",
    "fossil_gas": "gas",
    "fossil_oil": "oil",
    "hydro_pumped_storage": "pumped_storage",
    "hydro_pumped_storage_consumption": "pumping",
    "hydro_run_of_river_and_poundage": "hydro_run_of_river",
    "hydro_run_of_river_and_pondage": "hydro_run_of_river",
    "hydro_water_reservoir": "hydro_reservoir",
    "other_renewable": "other_renewables",
}
_ZONES = {"CE": GERMAN_TIME, "EE": ZoneInfo("Europe/Helsinki"), "WE": ZoneInfo("Europe/Lisbon"), "UT": UTC}
_ZONE = re.compile(r" ?\(((?:[CEW]ES?T/?)+|UTC)\)", re.IGNORECASE)
_TIME = re.compile(rf"(mtu|time|time interval)({_ZONE.pattern})?", re.IGNORECASE)
_RANGE = re.compile(r"(\d.*:\d\d.*?) +[-–] +(\d.*:\d\d.*)")
_AREA = re.compile(r"(?: - )?\b(?:BZN|CTA|CTY|MBA)\|(.+)$", re.IGNORECASE)
#: Columns that say which series a row belongs to.
_KEYS = ("area", "production_type", "sequence")


def _find_header(document: Document) -> tuple[int, int] | None:
    """The row of names and the column of times."""
    for header, row in enumerate(document.head[:30]):
        for time in (position for position, cell in enumerate(row) if _TIME.fullmatch(cell)):
            below = next((cells for cells in document.head[header + 1 :] if cells), [])
            if time < len(below) and _RANGE.fullmatch(below[time]) and _ZONE.search(row[time] + below[time]):
                return header, time
    return None


def _read(document: Document) -> Table:
    found = _find_header(document)
    assert found is not None
    header, time = found
    last = document.head[header][-1]
    body = document.body(header, optional=1 if _AREA.fullmatch(last) else 0)
    labels = [slug(label) for label in body.header]
    for row, cell in enumerate(body.columns[labels.index("currency")] if "currency" in labels else ()):
        if cell.strip() and not any(f"{cell.strip().lower()}_mwh" in label for label in labels):
            raise InputError(f"{body.place(row)}: the currency is {shown(cell)}, unlike the header's.")
    keys = {key: _tidied(body.columns[labels.index(key)]) for key in _KEYS if key in labels}
    groups = defaultdict(list)
    for row, group in enumerate(zip(*keys.values(), strict=True) if keys else [()] * len(body.lines)):
        groups[group].append(row)
    positions = [
        position
        for position, label in enumerate(body.header)
        if position != time
        and labels[position] not in _KEYS
        and not _ZONE.search(label)
        and (split_unit(label)[1] or not holds_no_numbers(body.columns[position]))
    ]
    numbers = read_numbers(body, positions, decimal=document.options.decimal, usual=".")
    # The price export has a column for intraday auctions even if none was asked for.
    positions = [at for at in positions if "intraday" not in labels[at] or not np.isnan(numbers[at].values).all()]
    if not positions:
        raise InputError(f"{document.name}: has no column of numbers.")
    areas = {_area(cell) for cell in set(keys.get("area", ()))}
    areas |= {_area(label) for label in body.header if _AREA.search(label)}
    tables = []
    for group, rows in groups.items():
        about = dict(zip(keys, group, strict=True))
        columns = []
        for position in positions:
            name, unit = _name(body.header[position], about, areas)
            notes = () if unit else (f"The unit of {shown(body.header[position])} is unknown; values are as written.",)
            columns.append(Column(name, numbers[position].values[rows], unit, notes))
        tables.append(_table(body, time, rows, columns))
    return _side_by_side(document, tables)


def _tidied(cells: Sequence[str]) -> list[str]:
    labels = {cell: tidy(cell) for cell in set(cells)}
    return [labels[cell] for cell in cells]


def _area(text: str) -> str:
    """`de_lu` from `BZN|DE-LU`, and `ch` from `Switzerland (CH)`."""
    match = _AREA.search(text) or re.search(r"\((.+)\)$", text)
    return slug(match[1] if match else text)


def _name(label: str, about: dict[str, str], areas: set[str]) -> tuple[str, Unit | None]:
    area = _area(label) if _AREA.search(label) else _area(about.get("area", min(areas, default="")))
    text, unit = split_unit(_AREA.sub("", label))
    key = slug(f"{about.get('production_type', '')} {text}")
    key = re.sub(r"_(actual_aggregated|generation)$|_actual(?=_consumption$)", "", key)
    name = _NAMES.get(key, key)
    if key in ("day_ahead_price", "day_ahead", "price") and unit and unit.target == "EUR/MWh":
        is_german = area in ("de_lu", "") or (area == "de_at_lu" and "de_lu" not in areas)
        name = "price" if is_german else f"price_{area}"
    elif len(areas) > 1:
        name += f"_{area}"
    if (sequence := re.search(r"\d+", about.get("sequence", ""))) and sequence[0] != "1":
        name += f"_sequence_{sequence[0]}"
    return name, unit


def _zone(body: Body, time: int, row: int) -> tzinfo:
    match = _ZONE.search(body.header[time] + body.columns[time][row])
    if match is None:
        raise InputError(f"{body.place(row, time)}: the time names no zone, unlike the first.")
    return _ZONES[match[1][:2].upper()]


def _table(body: Body, time: int, rows: Sequence[int], columns: Sequence[Column]) -> Table:
    starts, ends, in_summer = [], [], []
    for row in rows:
        cell = body.columns[time][row].strip()
        start, dash, end = cell.replace("–", "-").partition(" - ")
        if not dash:
            raise InputError(f"{body.place(row, time)}: {shown(cell)} is not a range of times like the others.")
        starts.append(_ZONE.sub("", start).strip() if "(" in start else start.strip())
        ends.append(_ZONE.sub("", end).strip() if "(" in end else end.strip())
        in_summer.append("ST)" in start.upper() if "(" in start else None)
    times = replace(body, header=[body.header[time]] * 2, columns=[starts, ends], lines=[body.lines[r] for r in rows])
    return ranged_table(times, in_summer, columns, zone=_zone(body, time, rows[0]), day_first=True)


def _side_by_side(document: Document, tables: Sequence[Table]) -> Table:
    """One table on the finest step, with hydro as the sum of rivers and reservoirs."""
    step = min(
        (table.step for table in tables if table.step), key=lambda s: (s.follows_calendar, s.count), default=None
    )
    series, columns = [], []
    for table in tables:
        for name, values in table.frame.items():
            part = Part("this export", values, table.step or Step(1), notes=table.column_notes.get(name, ()))
            if step and table.step and not step.follows_calendar:
                part = held_over(part, step)
            unit = Unit(table.units[name], text=table.units[name]) if name in table.units else None
            series.append(part.series)
            columns.append(Column(name, np.empty(0), unit, part.notes))
    frame = pd.concat(series, axis=1, ignore_index=True, sort=True)
    columns = [replace(column, values=frame[at].to_numpy()) for at, column in enumerate(columns)]
    water = [c for c in columns if c.name in ("hydro_run_of_river", "hydro_reservoir")]
    if len(water) == 2 and (reported := [c.values for c in water if not np.isnan(c.values).all()]):
        columns.append(Column("hydro", np.sum(reported, axis=0), water[0].unit))
    return dated_table(
        document.name,
        lambda row: document.name,
        frame.index,
        with_given_units(document.name, columns, document.options.unit),
        zone=None,
        step=step,
        notes=list(dict.fromkeys(note for table in tables for note in table.notes)),
    )


FORMAT = Format(
    name="ENTSO-E",
    credit="ENTSO-E Transparency Platform",
    recognises=lambda document: _find_header(document) is not None,
    read=_read,
)
