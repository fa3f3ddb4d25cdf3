"""Weather from Open-Meteo, as CSV, workbook or JSON.

All stamps of a reply have the one offset `utc_offset_seconds`, whatever zone it names. Radiation and
precipitation are for the step before their stamp; the other variables are readings at the stamp.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta, timezone, tzinfo
from typing import Any

import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.readers.document import Body, Document, shown
from wendewerk.data.readers.numbers import holds_no_numbers, read_numbers
from wendewerk.data.readers.numeric_stamps import UNIX_SECONDS, with_iso_stamps
from wendewerk.data.readers.options import Options
from wendewerk.data.readers.records import body_of_arrays
from wendewerk.data.readers.stamps import is_stamp, read_stamps
from wendewerk.data.readers.table import Column, Format, Table, as_frame, dated_table, slug, with_given_units
from wendewerk.data.readers.weather import moved_to_starts, unit_or_own

#: The standard name, and the unit that Open-Meteo uses unless asked for another.
_VARIABLES = {
    "temperature_2m": ("temperature", "degC"),
    "shortwave_radiation": ("irradiance", "W/m2"),
    "diffuse_radiation": ("diffuse_irradiance", "W/m2"),
    "direct_radiation": ("direct_irradiance", "W/m2"),
    "direct_normal_irradiance": ("direct_normal_irradiance", "W/m2"),
    "global_tilted_irradiance": ("plane_irradiance", "W/m2"),
    "wind_speed_10m": ("wind_speed", "km/h"),
    "wind_speed_100m": ("wind_speed_100m", "km/h"),
    "wind_direction_10m": ("wind_direction", "deg"),
    "relative_humidity_2m": ("relative_humidity", "%"),
    "dew_point_2m": ("dew_point", "degC"),
    "surface_pressure": ("pressure", "hPa"),
    "cloud_cover": ("cloud_cover", "%"),
    "precipitation": ("precipitation", "mm"),
}
_FORMER_SPELLING = re.compile(r"^(wind(?=speed|direction|gusts)|relative(?=humidity)|dew(?=point)|cloud(?=cover))")
_FOR_THE_STEP_BEFORE = re.compile(
    r"(?!.*_instant)(.*(radiation|irradiance|evapotranspiration)|precipitation|rain|showers|snowfall|sunshine|wind_gusts)"
)
#: Only these prove that a table without the lines about the place is Open-Meteo's.
_DISTINCT = ("temperature_2m", "shortwave_radiation", "wind_speed_10m")
_LABEL = re.compile(r"(.*?) ?(?:\((.*)\))?", re.DOTALL)
_BLOCKS = ("hourly", "minutely_15", "daily")
_TIME = ("time", "date")


def from_json(document: Mapping[str, Any]) -> pd.DataFrame:
    """A reply of the API, as `read_series` returns it."""
    table = _read_json("Open-Meteo's reply", document, Options())
    return as_frame(replace(table, format=FORMAT.name, credit=FORMAT.credit), None)


def _split(label: str) -> tuple[str, str]:
    """The variable and its unit."""
    match = _LABEL.fullmatch(label)
    assert match is not None
    return _FORMER_SPELLING.sub(r"\1_", slug(match[1])), (match[2] or "").strip()


def _fixed_zone(name: str, seconds: object) -> tzinfo:
    if not re.fullmatch(r"[-+]?\d{1,5}(\.0*)?", str(seconds)) or abs(float(str(seconds))) > 14 * 3600:
        raise InputError(f"{name}: utc_offset_seconds is {shown(str(seconds))}, which is no offset from UTC.")
    return timezone(timedelta(seconds=float(str(seconds))))


def _read_json(name: str, reply: Any, options: Options) -> Table:
    if isinstance(reply, list):
        if len(reply) != 1:
            raise InputError(f"{name}: holds {len(reply)} places. Download one at a time.")
        reply = reply[0]
    if not isinstance(reply, Mapping):
        raise InputError(f"{name}: is not a JSON object.")
    if reply.get("error"):
        raise InputError(f"{name}: holds no data, only the message {shown(str(reply.get('reason')))}.")
    blocks = [key for key in _BLOCKS if isinstance(reply.get(key), Mapping)]
    if not blocks:
        raise InputError(f"{name}: holds no series. Ask Open-Meteo for hourly variables.")
    arrays, units = reply[blocks[0]], reply.get(f"{blocks[0]}_units")
    units = units if isinstance(units, Mapping) else {}
    labelled = {f"{key} ({units.get(key) or ''})": values for key, values in arrays.items() if key != "time"}
    body = body_of_arrays(name, {"time": arrays.get("time"), **labelled})
    notes = [f"Only the {blocks[0]} values are read; the {other} values are left out." for other in blocks[1:]]
    return _table(body, _fixed_zone(name, reply.get("utc_offset_seconds")), options, notes)


def _metadata_row(document: Document) -> int | None:
    return next((at for at, row in enumerate(document.head[:30]) if "utc_offset_seconds" in map(slug, row)), None)


def _is_header(row: Sequence[str]) -> bool:
    return any(slug(cell) in _TIME for cell in row)


def _is_bare_header(row: Sequence[str]) -> bool:
    keys = {_split(cell)[0] for cell in row if cell} - {*_TIME}
    return _is_header(row) and not keys.isdisjoint(_DISTINCT) and 2 * len(keys & {*_VARIABLES}) > len(keys)


def _recognises(document: Document) -> bool:
    if (reply := document.json) is not None:
        reply = reply[0] if isinstance(reply, list) and reply else reply
        return isinstance(reply, dict) and ("utc_offset_seconds" in reply or {"error", "reason"} <= set(reply))
    return _metadata_row(document) is not None or any(map(_is_bare_header, document.head[:30]))


def _read(document: Document) -> Table:
    name, options, head = document.name, document.options, document.head
    if document.json is not None:
        return _read_json(name, document.json, options)
    metadata, zone = _metadata_row(document), options.zone
    headers = [at for at, row in enumerate(head) if at > (metadata or -1) and _is_header(row)]
    if not headers:
        raise InputError(f"{name}: holds no series. Ask Open-Meteo for hourly variables.")
    if metadata is not None:
        places = [row for row in head[metadata + 1 : headers[0]] if len(row) > 1]
        if len(places) != 1:
            raise InputError(f"{name}: describes {len(places)} places, but must describe one.")
        about = dict(zip(map(slug, head[metadata]), places[0], strict=False))
        zone = _fixed_zone(name, about.get("utc_offset_seconds", ""))
    # The current weather comes first, as a table of one row.
    header = headers[1] if len(headers) > 1 and sum(map(bool, head[headers[0] : headers[1]])) == 2 else headers[0]
    others = [head[headers[0]]] if header != headers[0] else []

    def starts_another_table(row: list[str]) -> bool:
        if _is_header(row):
            others.append(row)
        return _is_header(row)

    body = document.body(header, until=starts_another_table)
    notes = ["The file holds further tables, such as daily values. They are left out."] if others else []
    return _table(body, zone, options, notes)


def _table(body: Body, zone: tzinfo | None, options: Options, notes: list[str]) -> Table:
    time = next(position for position, label in enumerate(body.header) if slug(label) in _TIME)
    if UNIX_SECONDS.pattern.fullmatch(body.columns[time][0].strip()):
        body = with_iso_stamps(body, time, UNIX_SECONDS)
    stamps = read_stamps(body, time, day_first=options.day_first)
    positions = []
    for position, (label, cells) in enumerate(zip(body.header, body.columns, strict=True)):
        if position == time or (not label and (position == 0 or not any(cells))):  # pandas puts row numbers first
            continue
        if not _split(label)[0]:
            raise InputError(f"{body.name}: column {position + 1} does not name a variable of Open-Meteo.")
        if is_stamp(cells[0]) or (not any(_split(label)[1:]) and any(cells) and holds_no_numbers(cells)):
            notes.append(f"The column {shown(label)} holds no numbers and is left out.")
        else:
            positions.append(position)
    if not positions:
        raise InputError(f"{body.name}: has no column of numbers.")
    numbers = read_numbers(body, positions, decimal=options.decimal, usual=".")
    columns, usual = [], {}
    for position in positions:
        key, unit = _split(body.header[position])
        name, usual[name] = _VARIABLES.get(key, (key, ""))
        found = unit_or_own("deg" if unit == "°" else unit)
        expected = unit_or_own(usual[name])
        if found and expected and expected.target in ("degC", "W/m2", "m/s") and found.target != expected.target:
            raise InputError(f"{body.name}, column {shown(key)}: the unit {shown(unit)} is unknown. Check `encoding`.")
        columns.append(Column(name, numbers[position].values, found))
    columns = [_with_usual(column, usual[column.name]) for column in with_given_units(body.name, columns, options.unit)]
    table = dated_table(body.name, body.place, stamps, columns, zone=zone, notes=notes)
    return moved_to_starts(table, [column.name for column in columns if _FOR_THE_STEP_BEFORE.match(column.name)])


def _with_usual(column: Column, unit: str) -> Column:
    if column.unit or not unit:
        return column
    note = f"The file names no unit; Open-Meteo's default, {unit}, is taken. Set `unit` if it is another."
    return replace(column, unit=unit_or_own(unit), notes=(note,))


FORMAT = Format(
    name="Open-Meteo", credit="Weather data by Open-Meteo.com (CC BY 4.0)", recognises=_recognises, read=_read
)
