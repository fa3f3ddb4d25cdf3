"""Exports of Austrian Power Grid, in German or English.

Stamps are clock time, and the doubled autumn hour is written `2A` and `2B`. Pumped storage has a sign.
"""

import re
from dataclasses import replace
from zoneinfo import ZoneInfo

import numpy as np

from wendewerk.core.errors import InputError
from wendewerk.data.readers.document import Document, shown
from wendewerk.data.readers.numbers import holds_no_numbers, read_numbers
from wendewerk.data.readers.ranges import ranged_table
from wendewerk.data.readers.table import Column, Format, Table, slug, with_given_units
from wendewerk.data.readers.units import split_unit

_SPELLINGS = {
    "price_at": "preis_mc_auktion price_mc_auction",
    "price_at_reference": "mc_referenzpreis mc_reference_price",
    "price_at_exaa": "preis_exaa_10_15_auktion price_exaa_10_15_auction",
    "wind_onshore": "wind",
    "biomass": "biomasse",
    "coal": "kohle",
    "oil": "ol",
    "geothermal": "geothermie",
    "waste": "mull",
    "pumped_storage": "pumpspeicher hydro_pumped_storage",
    "hydro_run_of_river": "lauf_und_schwellwasser run_of_river_and_poundage",
    "hydro_reservoir": "speicher hydro_water_reservoir",
    "other_renewables": "sonstige_erneuerbare other_renewable",
    "other": "andere",
}
_NAMES = {label: name for name, labels in _SPELLINGS.items() for label in labels.split()}
#: The columns of times, and the decimal mark of their language.
_LAYOUTS = {("zeit_von_cet_cest", "zeit_bis_cet_cest"): ",", ("time_from_cet_cest", "time_to_cet_cest"): "."}
_DOUBLED_HOUR = re.compile(r"(?<=[ T])0?2([AB])(?=:)", re.IGNORECASE)


def _find_header(document: Document) -> tuple[int, tuple[str, str]] | None:
    for position, row in enumerate(document.head[:30]):
        for layout in _LAYOUTS:
            if set(layout) <= set(map(slug, row)):
                return position, layout
    return None


def _read(document: Document) -> Table:
    found = _find_header(document)
    assert found is not None
    header, layout = found
    body, options = document.body(header), document.options
    keys = [slug(label) for label in body.header]
    positions = [
        position
        for position, label in enumerate(body.header)
        if keys[position] not in layout and ("[" in label or not holds_no_numbers(body.columns[position]))
    ]
    if not positions:
        raise InputError(f"{document.name}: has no column of numbers.")
    numbers = read_numbers(body, positions, decimal=options.decimal, usual=_LAYOUTS[layout], grouped=True)
    columns = []
    for position in positions:
        label, unit = split_unit(body.header[position])
        name, values = _NAMES.get(slug(label), slug(label)), numbers[position].values
        if name == "pumped_storage":
            note = ("The file's signed pumped storage is split into generation and pumping.",)
            columns.append(Column(name, np.maximum(values, 0), unit, note))
            columns.append(Column("pumping", np.maximum(-values, 0), unit, note))
        else:
            notes = () if unit else (f"The unit of {shown(label)} is unknown; values are as written.",)
            columns.append(Column(name, values, unit, notes))
    water = [column for column in columns if column.name in ("hydro_run_of_river", "hydro_reservoir")]
    if len(water) == 2 and water[0].unit == water[1].unit:
        columns.append(Column("hydro", water[0].values + water[1].values, water[0].unit))

    times = body.select([keys.index(key) for key in layout])
    in_summer = [mark[1] in "Aa" if mark else None for mark in map(_DOUBLED_HOUR.search, times.columns[0])]
    times = replace(times, columns=[[_DOUBLED_HOUR.sub("02", cell) for cell in cells] for cells in times.columns])
    columns = with_given_units(document.name, columns, options.unit)
    return ranged_table(times, in_summer, columns, zone=ZoneInfo("Europe/Vienna"), day_first=options.day_first)


FORMAT = Format(
    name="APG",
    credit="Austrian Power Grid AG",
    recognises=lambda document: _find_header(document) is not None,
    read=_read,
)
