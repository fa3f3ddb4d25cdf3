"""Hourly series and typical years of PVGIS, as CSV or JSON.

Stamps are UTC, at the minute of the satellite's scan. A typical year takes each month from another year.
"""

import re
from dataclasses import replace
from datetime import UTC
from typing import Any

from wendewerk.core.errors import InputError
from wendewerk.data.readers.axis import Step
from wendewerk.data.readers.document import Body, Document, shown
from wendewerk.data.readers.options import Options
from wendewerk.data.readers.records import body_of_arrays
from wendewerk.data.readers.stamps import read_stamps
from wendewerk.data.readers.table import Format, Table, dated_table, slug, with_given_units
from wendewerk.data.readers.weather import named_columns

_VARIABLES = {
    "p": ("pv_power", "W"),
    "g_h": ("irradiance", "W/m2"),
    "gd_h": ("diffuse_irradiance", "W/m2"),
    "gb_n": ("direct_normal_irradiance", "W/m2"),
    "ir_h": ("longwave_irradiance", "W/m2"),
    "g_i": ("plane_irradiance", "W/m2"),
    "gb_i": ("plane_direct_irradiance", "W/m2"),
    "gd_i": ("plane_diffuse_irradiance", "W/m2"),
    "gr_i": ("plane_reflected_irradiance", "W/m2"),
    "h_sun": ("solar_elevation", "deg"),
    "t2m": ("temperature", "degC"),
    "rh": ("relative_humidity", "%"),
    "ws10m": ("wind_speed", "m/s"),
    "wd10m": ("wind_direction", "deg"),
    "sp": ("pressure", "Pa"),
    "int": ("reconstructed", "1"),
}
_TIME = ("time", "time_utc")
_STAMP = re.compile(r"(\d{4})(\d\d)(\d\d):(\d\d)[0-5]\d")
_LEGEND = re.compile(r"[A-Za-z][\w()]*: |PVGIS")
#: A typical year has no year of its own. This one has 365 days and is long past, so nobody takes it for measured.
_TYPICAL_YEAR = "1990"


def _find_header(document: Document) -> int | None:
    for position, row in enumerate(document.head[:60]):
        keys = set(map(slug, row))
        if keys & {*_TIME} and keys & {*_VARIABLES}:
            below = next((cells for cells in document.head[position + 1 :] if cells), [])
            if any(map(_STAMP.fullmatch, below)):
                return position
    return None


def _recognises(document: Document) -> bool:
    if document.json is not None:
        return isinstance(document.json, dict) and {"inputs", "outputs"} <= set(document.json)
    return _find_header(document) is not None


def _body_of_json(name: str, outputs: Any) -> Body:
    rows = outputs.get("hourly") or outputs.get("tmy_hourly") if isinstance(outputs, dict) else None
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError(f"{name}: holds no hourly series. In PVGIS, choose 'Hourly data' or 'TMY'.")
    labels = dict.fromkeys(label for row in rows for label in row)
    if len(labels) > 5 * len(_VARIABLES) or not any(slug(label) in _TIME for label in labels):
        raise InputError(f"{name}: its rows are not those of PVGIS, with a time and a few values.")
    return body_of_arrays(name, {label: [row.get(label) for row in rows] for label in labels})


def _read(document: Document) -> Table:
    if document.json is not None:
        return _table(_body_of_json(document.name, document.json["outputs"]), document.options)
    header = _find_header(document)
    assert header is not None
    return _table(document.body(header, until=lambda row: any(map(_LEGEND.match, row))), document.options)


def _table(body: Body, options: Options) -> Table:
    time = next(position for position, label in enumerate(body.header) if slug(label) in _TIME)
    is_typical = slug(body.header[time]) == "time_utc"
    hours = []
    for row, cell in enumerate(body.columns[time]):
        if (match := _STAMP.fullmatch(cell.strip())) is None:
            raise InputError(f"{body.place(row, time)}: {shown(cell)} is not a time like 20200131:1310.")
        hours.append(f"{_TYPICAL_YEAR if is_typical else match[1]}-{match[2]}-{match[3]} {match[4]}:00")
    stamps = read_stamps(replace(body.select([time]), columns=[hours]), 0, day_first=None)
    notes = []
    if is_typical:
        notes.append(f"This is a typical year, with months from several years. It is dated {_TYPICAL_YEAR}.")
    if (minute := body.columns[time][0].strip()[-2:]) != "00":
        notes.append(f"The values at minute {minute} stand for the hour in which they lie.")
    positions = [position for position in range(len(body.header)) if position != time]
    columns = with_given_units(body.name, named_columns(body, positions, _VARIABLES, options.decimal), options.unit)
    return dated_table(body.name, body.place, stamps, columns, zone=UTC, step=Step(3600), notes=notes)


FORMAT = Format(name="PVGIS", credit="PVGIS (c) European Union", recognises=_recognises, read=_read)
