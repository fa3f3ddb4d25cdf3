"""Chart exports of Energy-Charts (Fraunhofer ISE), in German or English.

The second row holds the units. Numbers have a decimal point in both languages. The header names one offset
from UTC for the whole file, but each stamp has its own, and only that counts.
"""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.readers.axis import seconds_of
from wendewerk.data.readers.document import Body, Document, shown
from wendewerk.data.readers.numbers import Floats, holds_no_numbers, read_numbers
from wendewerk.data.readers.options import GERMAN_TIME
from wendewerk.data.readers.stamps import Stamps, is_stamp, read_stamps
from wendewerk.data.readers.table import Column, Format, Table, dated_table, slug, with_given_units
from wendewerk.data.readers.units import find_unit, split_unit

#: Labels that are not listed keep their own words, as `wind_onshore` and `solar` do.
_SPELLINGS = {
    "load": "last",
    "residual_load": "residuallast",
    "biomass": "biomasse",
    "hydro_run_of_river": "laufwasser",
    "hydro_reservoir": "speicherwasser hydro_water_reservoir",
    "pumped_storage": "pumpspeicher hydro_pumped_storage",
    "pumping": "pumpspeicher_verbrauch hydro_pumped_storage_consumption",
    "nuclear": "kernenergie",
    "lignite": "braunkohle fossil_brown_coal_lignite",
    "hard_coal": "steinkohle fossil_hard_coal",
    "gas": "erdgas fossil_gas",
    "oil": "ol fossil_oil",
    "geothermal": "geothermie",
    "waste": "mull",
    "others": "andere",
    "renewable": "erneuerbar",
    "non_renewable": "nicht_erneuerbar",
    "temperature": "temperatur lufttemperatur air_temperature",
}
NAMES = {label: name for name, labels in _SPELLINGS.items() for label in labels.split()}

_TIME = re.compile(r"(date|datum) ?\((gmt|utc|me[sz]|ce[st]).*\)", re.IGNORECASE)
_QUANTITY_WITH_UNIT = re.compile(r"[^\W\d][^()\d]*\(\D.*\)")
_DAY_AHEAD = re.compile(r"day_ahead_au[ck]tion(_exaa)?_(.+)")


def _is_heat_map(document: Document) -> bool:
    rows = [[slug(cell) for cell in row] for row in document.head if row][:2]
    return len(rows) == 2 and rows[0][1:] == ["y", "value"] and rows[1][0] == ""


def _find_header(document: Document) -> tuple[int, int] | None:
    """The rows of names and of units."""
    rows = [(position, row) for position, row in enumerate(document.head[:30]) if row]
    for (header, names), (below, units) in pairwise(rows):
        if any(map(_TIME.fullmatch, names)) and any(map(_QUANTITY_WITH_UNIT.fullmatch, units)):
            return None if any(map(is_stamp, units)) else (header, below)
    return None


def _read(document: Document) -> Table:
    found = _find_header(document)
    if found is None:
        raise InputError(
            f"{document.name}: is a heat-map export of Energy-Charts. Its rows name a month and an hour but "
            "no date, so they cannot be placed in time. Export a line chart instead."
        )
    header, below = found
    body, options = document.body(header, skip=below - header), document.options
    time = next(position for position, name in enumerate(body.header) if _TIME.fullmatch(name))
    stamps, notes = _with_offsets_mended(body, read_stamps(body, time, day_first=options.day_first))
    units = dict(enumerate(document.head[below]))
    positions = [
        position
        for position, cells in enumerate(body.columns)
        if position != time and ("(" in units.get(position, "") or not holds_no_numbers(cells))
    ]
    if not positions:
        raise InputError(f"{document.name}: has no column of numbers.")
    numbers = read_numbers(body, positions, decimal=options.decimal, usual=".")
    columns = [
        _named(document.name, body.header[position], units.get(position, ""), numbers[position].values)
        for position in positions
    ]
    columns = with_given_units(document.name, _with_derived(columns), options.unit)
    return dated_table(document.name, body.place, stamps, columns, zone=options.zone, notes=notes)


def _with_offsets_mended(body: Body, stamps: Stamps) -> tuple[Stamps, list[str]]:
    """Some exports have a few hours with the right clock time and a wrong offset, on top of other hours.

    They are read as German clock time only if that, unlike the offsets, makes all rows evenly spaced.
    """
    wall, offsets = stamps.wall.astype(np.int64), stamps.offsets
    if offsets is None or (np.diff(wall - offsets) > 0).all():
        return stamps, []
    german = pd.DatetimeIndex(stamps.wall).tz_localize(GERMAN_TIME, ambiguous="NaT", nonexistent="NaT")
    mended = np.where(german.isna(), offsets, wall - seconds_of(german))
    wrong = mended != offsets
    steps = np.unique(np.diff(wall - mended))
    if not 0 < wrong.mean() < 0.25 or len(steps) > 1 or steps[0] <= 0:
        return stamps, []
    note = (
        f"{wrong.sum():,} stamps have an offset from UTC that makes them collide with others (first in "
        f"line {body.lines[int(wrong.argmax())]}). They are read as German clock time."
    )
    return Stamps(stamps.wall, mended), [note]


def _named(file: str, label: str, quantity: str, values: Floats) -> Column:
    key = slug(label)
    unit = split_unit(quantity)[1]
    if re.search(r"EUR/MWh, EUR/tCO2", quantity, re.IGNORECASE):  # one axis serves both kinds of price
        unit = find_unit("EUR/t" if "co2" in key else "EUR/MWh")
    name = NAMES.get(key, key)
    if auction := _DAY_AHEAD.fullmatch(key):
        name = f"price{auction[1] or ''}{'' if auction[2] == 'de_lu' else '_' + auction[2]}"
    if unit is None:
        if name in _SPELLINGS or name in ("wind_onshore", "wind_offshore", "solar") or auction:
            raise InputError(f"{file}, column {shown(label)}: the unit {shown(quantity)} is unknown.")
        return Column(name, values, None, (f"The unit {shown(quantity)} is unknown; values are as written.",))
    # Energy-Charts draws consumption below the axis.
    return Column(name, abs(values) if name == "pumping" else values, unit)


def _with_derived(columns: list[Column]) -> list[Column]:
    """Add the standard columns that Energy-Charts has in parts or under another name."""
    by_name = {column.name: column for column in columns}
    river, reservoir = by_name.get("hydro_run_of_river"), by_name.get("hydro_reservoir")
    if river and reservoir and river.unit == reservoir.unit and "hydro" not in by_name:
        columns = [*columns, Column("hydro", river.values + reservoir.values, river.unit)]
    if "price" in by_name:
        return columns
    for name, note in (
        ("price_de_at_lu", "Prices are those of DE/AT/LU, Germany's bidding zone until September 2018."),
        ("price_exaa", "Prices are those of the EXAA auction, not of the coupled day-ahead auction."),
    ):
        if name in by_name:
            return [replace(c, name="price", notes=(note,)) if c.name == name else c for c in columns]
    return columns


FORMAT = Format(
    name="Energy-Charts",
    credit="Energy-Charts, Fraunhofer ISE",
    recognises=lambda document: _is_heat_map(document) or _find_header(document) is not None,
    read=_read,
)
