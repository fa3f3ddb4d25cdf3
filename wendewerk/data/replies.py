"""The JSON replies of SMARD and Energy-Charts, as frames like those of `read_series`. Private."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wendewerk.core.errors import InputError
from wendewerk.data.readers.energy_charts import NAMES as ENERGY_CHARTS_NAMES
from wendewerk.data.readers.numbers import Floats
from wendewerk.data.readers.options import GERMAN_TIME
from wendewerk.data.readers.table import Column, dated_table, slug
from wendewerk.data.readers.units import find_unit

SMARD_CREDIT = "Bundesnetzagentur | SMARD.de (CC BY 4.0)"
ENERGY_CHARTS_CREDIT = "Energy-Charts.info, Fraunhofer ISE"
DEPRECATED = "Energy-Charts has announced that it will remove this interface."

#: The column of each of SMARD's filters. All but the price are MWh per interval.
SMARD_FILTERS = {
    410: "load",
    411: "load_forecast",
    4359: "residual_load",
    4387: "pumping",
    4067: "wind_onshore",
    1225: "wind_offshore",
    4068: "solar",
    4066: "biomass",
    1226: "hydro",
    1228: "other_renewables",
    1224: "nuclear",
    1223: "lignite",
    4069: "hard_coal",
    4071: "gas",
    4070: "pumped_storage",
    1227: "other_conventional",
    4169: "price",
}

_HOUR = 3600
_YEAR_2200 = 7_258_118_400

Seconds = NDArray[np.int64]


def smard_chunk(document: Any, filter_id: int | None = None) -> pd.DataFrame:
    """One chunk of SMARD. It does not say what it holds, so without a known filter its values stay as written."""
    return smard_frame(*smard_pairs(document), filter_id)


def smard_pairs(document: Any) -> tuple[Seconds, Floats]:
    """The times and values of a chunk."""
    pairs = _list(document, "series")
    if not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
        raise InputError("'series' must hold pairs of a time and a value.")
    seconds = _seconds([pair[0] for pair in pairs], "series", per_second=1000)
    return seconds, _numbers([pair[1] for pair in pairs], "series", len(pairs))


def smard_frame(seconds: Seconds, values: Floats, filter_id: int | None) -> pd.DataFrame:
    """The pairs of one or more chunks as a frame."""
    if name := SMARD_FILTERS.get(filter_id or 0):
        column = Column(name, values, find_unit("EUR/MWh" if name == "price" else "MWh"))
    else:
        note = "The quantity is unknown, so values are as written. SMARD gives load and generation in MWh per interval."
        column = Column("value" if filter_id is None else f"filter_{filter_id}", values, None, (note,))
    return _frame("SMARD API", SMARD_CREDIT, seconds, [column], [])


def energy_charts_reply(document: Any) -> pd.DataFrame:
    """Power or prices, from version 1 or 2 of the interface of Energy-Charts."""
    is_second_version = isinstance(document, dict) and "series" in document
    seconds, columns = _second_version(document) if is_second_version else _first_version(document)
    if not columns:
        raise InputError("the reply holds no series.")
    by_name = {column.name: column for column in columns}
    river, reservoir = by_name.get("hydro_run_of_river"), by_name.get("hydro_reservoir")
    if river and reservoir and "hydro" not in by_name:
        columns.append(Column("hydro", river.values + reservoir.values, river.unit))
    notes = []
    if document.get("deprecated") is True:
        notes.append(DEPRECATED)
    licence = document.get("license_info") or document.get("license")
    terms = licence[:300] if isinstance(licence, str) else "CC BY 4.0"
    return _frame("Energy-Charts API", f"{ENERGY_CHARTS_CREDIT} ({terms})", seconds, columns, notes)


def _first_version(document: Any) -> tuple[Seconds, list[Column]]:
    seconds = _seconds(_list(document, "unix_seconds"), "unix_seconds")
    if "price" in document:
        return seconds, [_column("price", document["price"], document.get("unit") or "EUR/MWh", len(seconds))]
    entries = _objects(document, "production_types")
    return seconds, [_column(entry.get("name"), entry.get("data"), "MW", len(seconds)) for entry in entries]


def _second_version(document: dict[str, Any]) -> tuple[Seconds, list[Column]]:
    rows, entries = _objects(document, "data"), _objects(document, "series")
    seconds = _seconds([_instant(row.get("timestamp")) for row in rows], "data")
    cells = [row.get("values") or {} for row in rows]
    if not all(isinstance(cell, dict) for cell in cells):
        raise InputError("'values' must name the series of each value.")
    columns = []
    for entry in entries:
        key = str(entry.get("id"))
        unit = entry.get("unit") or ("%" if "share" in key else document.get("unit"))
        column = _column(entry.get("name") or entry.get("id"), [cell.get(key) for cell in cells], unit, len(rows))
        if len(entries) == 1 and column.unit and column.unit.target == "EUR/MWh":
            column = replace(column, name="price")
        elif document.get("endpoint") == "installed_power":
            column = replace(column, name=f"{column.name}_capacity")
        columns.append(column)
    return seconds, columns


def _column(label: Any, cells: Any, unit_text: Any, count: int) -> Column:
    if not isinstance(label, str) or not slug(label):
        raise InputError("a series has no name.")
    name = ENERGY_CHARTS_NAMES.get(slug(label), slug(label))
    values = _numbers(cells, label, count)
    unit = find_unit("%" if "share" in name.split("_") else str(unit_text))
    if unit is None:
        raise InputError(f"'{label}': the unit {unit_text!r:.40} is unknown.")
    # Energy-Charts counts consumption as negative.
    return Column(name, abs(values) if name == "pumping" else values, unit)


def _list(document: Any, key: str) -> list[Any]:
    found = document.get(key) if isinstance(document, dict) else None
    if not isinstance(found, list) or not found:
        raise InputError(f"the reply holds no data: '{key}' is missing or empty.")
    return found


def _objects(document: Any, key: str) -> list[dict[str, Any]]:
    entries = _list(document, key)
    if not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f"'{key}' must be a list of objects.")
    return entries


def _instant(text: Any) -> float:
    try:
        time = datetime.fromisoformat(text)
    except (TypeError, ValueError):
        time = None
    if time is None or time.tzinfo is None:
        raise InputError(f"'timestamp': {text!r:.40} is not a time with an offset from UTC.")
    return time.timestamp()


def _numbers(cells: Any, name: str, count: int) -> Floats:
    """Null, for one value or for the whole list, is a gap."""
    if cells is None:
        return np.full(count, np.nan)
    if not isinstance(cells, list) or len(cells) != count:
        raise InputError(f"'{name}' must have one value for each of the {count:,} times.")
    for row, cell in enumerate(cells):
        if cell is not None and (type(cell) not in (int, float) or abs(cell) > 1e300):
            raise InputError(f"'{name}', entry {row + 1}: {cell!r:.40} is not a number.")
    return np.array([math.nan if cell is None else cell for cell in cells], dtype=np.float64)


def _seconds(cells: list[Any], name: str, per_second: int = 1) -> Seconds:
    seconds = _numbers(cells, name, len(cells)) / per_second
    if not (valid := (seconds >= 0) & (seconds < _YEAR_2200) & (seconds == np.floor(seconds))).all():
        row = int(valid.argmin())
        raise InputError(f"'{name}', entry {row + 1}: {cells[row]!r:.40} is not a time.")
    return seconds.astype(np.int64)


def _on_finer_step(seconds: Seconds) -> tuple[Seconds, NDArray[np.intp], int]:
    """Where hours are followed by shorter steps: the finer times, the row of each, and the number of hours."""
    rows = np.arange(len(seconds))
    distances, within_hour = np.diff(seconds), seconds % _HOUR != 0
    if not within_hour.any() or not len(distances) or (distances <= 0).any():
        return seconds, rows, 0
    step = int(distances.min())
    hours = int((seconds < seconds[within_hour][0] // _HOUR * _HOUR).sum())
    if not hours or step not in (900, 1800):
        return seconds, rows, 0
    finer = (seconds[:hours, None] + np.arange(0, _HOUR, step)).ravel()
    return np.append(finer, seconds[hours:]), np.append(np.repeat(rows[:hours], _HOUR // step), rows[hours:]), hours


def _frame(kind: str, credit: str, seconds: Seconds, columns: Sequence[Column], notes: list[str]) -> pd.DataFrame:
    rows = np.arange(len(seconds))
    if not any(column.unit is None or column.unit.per_interval for column in columns):
        seconds, rows, hours = _on_finer_step(seconds)
        if hours:
            notes = [*notes, f"The first {hours:,} values are hourly, and are repeated in each of the shorter steps."]
    table = dated_table(
        "the reply",
        lambda row: f"entry {rows[row] + 1}",
        pd.to_datetime(seconds, unit="s", utc=True).tz_convert(GERMAN_TIME),
        [replace(column, values=column.values[rows]) for column in columns],
        zone=GERMAN_TIME,
        notes=notes,
    )
    by_column = (f"{name}: {note}" for name, found in table.column_notes.items() for note in found)
    frame = table.frame
    frame.attrs = {"units": dict(table.units), "format": kind, "credit": credit, "notes": (*table.notes, *by_column)}
    return frame
