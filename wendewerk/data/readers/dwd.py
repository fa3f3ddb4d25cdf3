"""Station data of the Deutscher Wetterdienst: a `produkt_*.txt` file, or the zip file that holds it.

Stamps are UTC, and -999 is missing. Sums and means are stamped at their end. Hourly radiation is summed over
the hours of true solar time, so its stamps are off the hour by minutes that drift through the year.
"""

import re
from dataclasses import replace
from datetime import UTC

import numpy as np
import pandas as pd

from wendewerk.core import limits
from wendewerk.core.errors import InputError
from wendewerk.data.readers.archive import checked_archive
from wendewerk.data.readers.axis import Step
from wendewerk.data.readers.document import Body, Document, shown
from wendewerk.data.readers.numeric_stamps import DIGITS, with_iso_stamps
from wendewerk.data.readers.stamps import Stamps, read_stamps
from wendewerk.data.readers.table import Column, Format, Table, dated_table, slug, with_given_units
from wendewerk.data.readers.weather import moved_to_starts, named_columns

_READINGS = {
    ("temperature", "degC"): "tt_tu tt_10 tt tmk",
    ("dew_point", "degC"): "td td_10",
    ("relative_humidity", "%"): "rf_tu rf_10 upm",
    ("pressure", "hPa"): "p0 pp_10 pm",
    ("solar_zenith", "deg"): "zenit",
}
_FOR_THE_STEP_BEFORE = {
    ("irradiance", "J/cm2"): "fg_lberg gs_10 fg_strahl",
    ("diffuse_irradiance", "J/cm2"): "fd_lberg ds_10 fd_strahl",
    ("longwave_irradiance", "J/cm2"): "atmo_lberg ls_10 atmo_strahl",
    ("sunshine_duration", "min"): "sd_lberg sd_so",
    ("sunshine_duration", "h"): "sd_10 sd_strahl sdk",
    ("wind_speed", "m/s"): "f ff_10 fm",
    ("wind_direction", "deg"): "d dd_10",
    ("precipitation", "mm"): "r1 rws_10 rsk",
}
_VARIABLES = {key: meaning for meaning, keys in (_READINGS | _FOR_THE_STEP_BEFORE).items() for key in keys.split()}
_NO_MEASUREMENT = re.compile(r"stations_id|mess_datum.*|qn(_.*)?|eor|.*_i|")
_MISSING = -999
_HOUR = 3600
#: Solar hours drift by a minute at a time, so an hour with 59 minutes of values is whole.
_WHOLE_HOUR = 58 / 60


def _is_archive(document: Document) -> bool:
    return document.content.startswith(b"PK") and not document.is_workbook and b"produkt_" in document.content


def _find_header(document: Document) -> int | None:
    rows = enumerate(document.head[:30])
    return next((at for at, row in rows if {"stations_id", "mess_datum"} <= set(map(slug, row))), None)


def _unpacked(document: Document) -> Document:
    archive = checked_archive(document.name, document.content)
    products = [name for name in archive.namelist() if re.search(r"(^|/)produkt_[^/]*\.txt$", name)]
    if len(products) != 1:
        raise InputError(f"{document.name}: holds {len(products)} files named produkt_*.txt, not one. Unpack it.")
    return Document(f"{document.name}, {products[0]}", archive.read(products[0]), document.options)


def _read(document: Document) -> Table:
    if _is_archive(document):
        document = _unpacked(document)
    header = _find_header(document)
    if header is None:
        raise InputError(f"{document.name}: has no header with STATIONS_ID and MESS_DATUM.")
    body, options = document.body(header), document.options
    keys = [slug(label) for label in body.header]
    stations = sorted({cell.strip() for cell in body.columns[keys.index("stations_id")]})
    if len(stations) > 1:
        raise InputError(f"{body.name}: mixes the stations {shown(stations[0])} and {shown(stations[1])}. Keep one.")
    positions = [position for position, key in enumerate(keys) if not _NO_MEASUREMENT.fullmatch(key)]
    columns = [
        replace(column, values=np.where(column.values == _MISSING, np.nan, column.values))
        for column in named_columns(body, positions, _VARIABLES, options.decimal)
    ]
    columns = with_given_units(body.name, columns, options.unit)
    stamps = _stamps(body, keys.index("mess_datum"), options.day_first)
    if any(key.endswith("_lberg") for key in keys):
        return _from_solar_hours(body, stamps, columns)
    notes = []
    if stamps.wall.min() < np.datetime64("2000") and (stamps.wall != stamps.wall.astype("datetime64[D]")).any():
        notes.append("Stamps are read as UTC. Before 2000, some are in UTC+1; the station's metadata say which.")
    table = dated_table(body.name, body.place, stamps, columns, zone=UTC, notes=notes)
    return moved_to_starts(table, [name for name, _ in _FOR_THE_STEP_BEFORE])


def _stamps(body: Body, time: int, day_first: bool | None) -> Stamps:
    if re.fullmatch(r"\d+(:\d\d)?", body.columns[time][0].strip()):
        digits = [cell.replace(":", "") for cell in body.columns[time]]
        body = replace(body, columns=[*body.columns[:time], digits, *body.columns[time + 1 :]])
        body = with_iso_stamps(body, time, DIGITS)
    return read_stamps(body, time, day_first=day_first)


def _from_solar_hours(body: Body, ends: Stamps, columns: list[Column]) -> Table:
    """Share each solar hour between the two hours of UTC that it overlaps."""
    starts = ends.wall.astype(np.int64) - _HOUR
    order = np.argsort(starts, kind="stable")
    if (overlaps := np.diff(starts[order]) < _WHOLE_HOUR * _HOUR).any():
        raise InputError(f"{body.place(int(order[overlaps.argmax() + 1]))}: this hour overlaps another. Remove one.")
    hours, seconds = np.divmod(starts, _HOUR)
    first, count = int(hours.min()), int(hours.max() - hours.min()) + 2
    if count > limits.MAX_STEPS:
        raise InputError(f"{body.name}: spans more than the limit of {limits.MAX_STEPS:,} hours. Are the dates right?")
    targets = np.concatenate([hours, hours + 1]) - first
    shares = np.concatenate([_HOUR - seconds, seconds]) / _HOUR
    whole = np.flatnonzero(np.bincount(targets, shares, count) >= _WHOLE_HOUR)
    if not len(whole):
        raise InputError(f"{body.name}: its hours of solar time cover no whole hour of UTC.")
    kept = np.arange(whole[0], whole[-1] + 1)

    def on_whole_hours(column: Column) -> Column:
        values = np.tile(column.values, 2)
        covered = np.bincount(targets, shares * ~np.isnan(values), count)
        sums = np.bincount(targets, shares * np.nan_to_num(values), count)
        return replace(column, values=(sums / np.where(covered >= _WHOLE_HOUR, covered, np.nan))[kept])

    note = (
        "The file's hours are those of true solar time. Each is shared between the two hours of UTC that it "
        "overlaps; an hour that is only partly covered is a gap, or left out at either end."
    )
    index = pd.to_datetime((kept + first) * _HOUR, unit="s", utc=True)
    columns = [on_whole_hours(column) for column in columns]
    return dated_table(body.name, lambda row: body.name, index, columns, zone=UTC, step=Step(_HOUR), notes=[note])


FORMAT = Format(
    name="DWD",
    credit="Deutscher Wetterdienst (CC BY 4.0)",
    recognises=lambda document: _is_archive(document) or _find_header(document) is not None,
    read=_read,
)
