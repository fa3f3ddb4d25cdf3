"""Exports of SMARD.de, as CSV or workbook, in German or English.

Stamps are German clock time, and the doubled autumn hour is unmarked. Numbers follow the header's language.
Load and generation are MWh per interval; installed capacities and single plants are MW.
"""

import re
from collections import Counter
from dataclasses import replace
from pathlib import PurePath

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.readers.axis import Step
from wendewerk.data.readers.document import Body, Document, shown
from wendewerk.data.readers.numbers import holds_no_numbers, read_numbers
from wendewerk.data.readers.options import GERMAN_TIME
from wendewerk.data.readers.stamps import Stamps, read_stamps
from wendewerk.data.readers.table import Column, Format, Table, dated_table, slug, with_given_units
from wendewerk.data.readers.units import split_unit


def _by_label(labels: dict[str, str]) -> dict[str, str]:
    return {label: name for name, spellings in labels.items() for label in spellings.split()}


#: The columns of times in each layout, and the decimal mark of its language.
_LAYOUTS = {
    ("datum_von", "datum_bis"): ",",
    ("datum", "anfang", "ende"): ",",
    ("datum", "uhrzeit"): ",",
    ("datum",): ",",
    ("start_date", "end_date"): ".",
    ("date", "start", "end"): ".",
    ("date", "time_of_day"): ".",
    ("date",): ".",
}
_GENERATION = _by_label(
    {
        "wind_onshore": "wind_onshore",
        "wind_offshore": "wind_offshore",
        "solar": "photovoltaik photovoltaics",
        "biomass": "biomasse biomass",
        "hydro": "wasserkraft hydropower",
        "other_renewables": "sonstige_erneuerbare other_renewable other_renewables",
        "nuclear": "kernenergie nuclear",
        "lignite": "braunkohle lignite fossil_brown_coal",
        "hard_coal": "steinkohle hard_coal fossil_hard_coal",
        "gas": "erdgas fossil_gas",
        "other_conventional": "sonstige_konventionelle other_conventional",
    }
)
_CONSUMPTION = _by_label(
    {
        "load": "gesamt_netzlast netzlast total_grid_load grid_load",
        "load_with_pumping": "netzlast_inkl_pumpspeicher grid_load_incl_hydro_pumped_storage",
        "residual_load": "residuallast residual_load",
    }
)
#: Only forecasts of generation have these.
_FORECAST = _by_label({"wind_and_solar": "photovoltaik_und_wind photovoltaics_and_wind", "other": "sonstige other"})
_PRICES = _by_label(
    {
        "price": "deutschland_luxemburg germany_luxembourg",
        "price_de_at_lu": "de_at_lu deutschland_osterreich_luxemburg germany_austria_luxembourg",
        "price_neighbours": "anrainer_de_lu de_lu_neighbours",
        "price_at": "osterreich austria",
        "price_be": "belgien belgium",
        "price_ch": "schweiz switzerland",
        "price_cz": "tschechien czech_republic",
        "price_dk1": "danemark_1 denmark_1",
        "price_dk2": "danemark_2 denmark_2",
        "price_fr": "frankreich france",
        "price_hu": "ungarn hungary",
        "price_it_north": "italien_nord northern_italy",
        "price_nl": "niederlande netherlands",
        "price_no2": "norwegen_2 norway_2",
        "price_pl": "polen poland",
        "price_se4": "schweden_4 sweden_4",
        "price_si": "slowenien slovenia",
    }
)
_PUMPED = ("pumpspeicher", "hydro_pumped_storage")
_TOTAL = ("gesamt", "total")
_KNOWN = {*_GENERATION, *_CONSUMPTION, *_FORECAST, *_PRICES, *_PUMPED, *_TOTAL}

_RESOLUTION = re.compile(r" ?(original ?|berechnete |calculated )(aufl\S{1,3}sung(en)?|resolutions?)$", re.I)
_NO_DATA = re.compile(r"keine daten|no data", re.IGNORECASE)


def _label(cell: str) -> str:
    return slug(split_unit(_RESOLUTION.sub("", cell))[0])


def _find_header(document: Document) -> tuple[int, tuple[str, ...]] | None:
    """A user's own file may begin with `Datum;Uhrzeit` too, so the other columns have to be SMARD's."""
    for position, row in enumerate(document.head[:30]):
        keys = [slug(cell) for cell in row]
        layout = next((layout for layout in _LAYOUTS if set(layout) <= set(keys)), None)
        if layout is None or not (cells := [cell for cell in row if "[" in cell]):
            continue
        if any(_RESOLUTION.search(cell) for cell in cells):
            return position, layout
        if any("smard" in cell.lower() for title in document.head[:position] for cell in title):
            return position, layout
        known = sum(_label(cell) in _KNOWN for cell in cells)
        has_its_units = all(re.search(r"\[(MWh?|(€|Euro|\?)/MWh)\]$", cell, re.I) for cell in cells)
        # One column with a common name proves little, unless the times have SMARD's names too.
        is_distinct = known > 1 or layout not in (("datum",), ("date",), ("datum", "uhrzeit"))
        if has_its_units and is_distinct and known > 0.7 * len(cells):
            return position, layout
    return None


def _read(document: Document) -> Table:
    found = _find_header(document)
    assert found is not None
    header, layout = found
    for row in document.head[header + 1 : header + 3]:
        if row and _NO_DATA.match(row[0]):
            raise InputError(f"{document.name}: holds no data, only SMARD's message {shown(row[0])}.")
    body, options = _times_first(document.body(header), layout), document.options
    has_clock = len(layout) == 3 or layout[-1] in ("uhrzeit", "time_of_day")
    stamps = read_stamps(body, 0, 1 if has_clock else None, day_first=options.day_first)
    positions = range(len(layout), len(body.header))
    numbers = read_numbers(body, positions, decimal=options.decimal, usual=_LAYOUTS[layout], grouped=True)
    columns = []
    for position in positions:
        label, unit = split_unit(_RESOLUTION.sub("", body.header[position]).replace("?/MWh", "€/MWh"))
        if unit is None and _label(label.partition("[")[0]) in _KNOWN:
            raise InputError(f"{document.name}, column {shown(label)}: the unit is missing or unknown.")
        columns.append(Column(slug(label), numbers[position].values, unit))

    if _holds_capacities(columns, stamps):
        return _capacities(document, body, stamps, columns)
    titles = [" ".join(row) for row in document.head[:header] if row and re.match("dat.*categ|datenk", slug(row[0]))]
    columns = _with_names(document.name, columns, slug(" ".join(titles) or PurePath(document.name).name))
    columns = with_given_units(document.name, _with_german_price(columns), options.unit)
    step = _stated_step(body, stamps, layout, options.day_first)
    return dated_table(document.name, body.place, stamps, columns, zone=GERMAN_TIME, step=step)


def _times_first(body: Body, layout: tuple[str, ...]) -> Body:
    """Undo what editing in a spreadsheet may have done: moved columns, and added empty ones or remarks."""
    keys = [slug(name) for name in body.header]
    times = [keys.index(key) for key in layout]
    values = [
        position
        for position, name in enumerate(body.header)
        if position not in times and ("[" in name or not holds_no_numbers(body.columns[position]))
    ]
    return body.select([*times, *values])


def _holds_capacities(columns: list[Column], stamps: Stamps) -> bool:
    """Capacities are technologies in MW, with one value a year at any resolution."""
    if not all(column.unit and column.unit.target == "MW" and not column.unit.per_interval for column in columns):
        return False
    if not any(column.name in _GENERATION or column.name in _PUMPED for column in columns):
        return False
    years = stamps.wall.astype("datetime64[Y]").astype(np.int64)
    return all(pd.Series(column.values).groupby(years).nunique().max() <= 1 for column in columns)


def _capacities(document: Document, body: Body, stamps: Stamps, columns: list[Column]) -> Table:
    year_of_row = stamps.wall.astype("datetime64[Y]")
    years, rows = np.unique(year_of_row, return_index=True)
    names = _GENERATION | dict.fromkeys(_PUMPED, "pumped_storage")
    yearly = [
        Column(
            f"{names.get(column.name, column.name)}_capacity",
            pd.Series(column.values).groupby(year_of_row.astype(np.int64)).first().to_numpy(),
            column.unit,
        )
        for column in columns
    ]
    return dated_table(
        document.name,
        lambda row: body.place(int(rows[row])),
        Stamps(years.astype("datetime64[s]")),
        with_given_units(document.name, yearly, document.options.unit),
        zone=GERMAN_TIME,
        step=Step(12, "month"),
    )


def _with_names(name: str, columns: list[Column], title: str) -> list[Column]:
    """Give the standard names. The title or the file's name counts only where the columns leave it open."""
    labels = {column.name for column in columns}
    is_generation = bool(labels & {*_GENERATION, *_FORECAST})
    is_consumption = bool(labels & {*_CONSUMPTION})
    if not is_generation and not is_consumption:
        is_generation = bool(re.search("erzeugung|generation", title))
        is_consumption = bool(re.search("verbrauch|consumption", title))
    if is_generation == is_consumption and labels & {*_PUMPED, *_TOTAL}:
        raise InputError(
            f"{name}: it is open whether '{min(labels & {*_PUMPED, *_TOTAL})}' is generation or consumption. "
            "Export all columns of one category, or keep SMARD's file name."
        )
    never_forecast = {*_PUMPED, *_PRICES, "biomasse", "biomass"}
    is_forecast = bool(labels & {*_FORECAST}) or (
        bool(re.search("prognos|forecast", title)) and not labels & never_forecast
    )
    names = _GENERATION | _CONSUMPTION | _FORECAST
    names |= dict.fromkeys(_PUMPED, "pumping" if is_consumption else "pumped_storage")
    names |= dict.fromkeys(_TOTAL, "load" if is_consumption else "generation")
    named = []
    for column in columns:
        if column.unit and column.unit.target == "EUR/MWh":
            standard = _PRICES.get(column.name, f"price_{column.name}")
        else:
            standard = names.get(column.name, column.name) + ("_forecast" if is_forecast else "")
        named.append(replace(column, name=standard))
    return named


def _with_german_price(columns: list[Column]) -> list[Column]:
    """Until September 2018, Germany's price is that of the zone it shared with Austria."""
    by_name = {column.name: column for column in columns}
    shared = by_name.get("price_de_at_lu")
    if shared is None:
        return columns
    own = by_name.get("price", replace(shared, name="price", values=np.full(len(shared.values), np.nan)))
    taken = np.isnan(own.values) & ~np.isnan(shared.values)
    if not taken.any():
        return columns
    note = f"{taken.sum():,} prices are those of DE/AT/LU, Germany's bidding zone until September 2018."
    price = replace(own, values=np.where(taken, shared.values, own.values), notes=(note,))
    return [price, *(column for column in columns if column is not own)]


def _stated_step(body: Body, stamps: Stamps, layout: tuple[str, ...], day_first: bool | None) -> Step | None:
    """The step by the end column. That is wrong where the clock changes, so the majority of rows decides."""
    if layout[-1] not in ("datum_bis", "end_date", "ende", "end"):
        return None
    rows = sorted({*range(min(len(body.lines), 50)), len(body.lines) - 1})
    starts = stamps.wall[rows]
    if len(layout) == 3:
        clocks = [re.fullmatch(r"(\d\d?):(\d\d)", body.columns[2][row].strip()) for row in rows]
        ends = np.array([3600 * int(clock[1]) + 60 * int(clock[2]) for clock in clocks if clock])
        if len(ends) < len(rows):
            return None
        seconds = Counter(((ends - starts.astype(np.int64)) % 86_400).tolist()).most_common(1)[0][0]
        return Step(seconds) if seconds in (900, 3600) else None
    if day_first is None and "/" in body.columns[1][0]:
        return None
    sample = replace(
        body,
        columns=[[column[row] for row in rows] for column in body.columns[:2]],
        lines=[body.lines[row] for row in rows],
    )
    end_times = read_stamps(sample, 1, day_first=day_first).wall
    lengths = (end_times - starts).astype(np.int64)
    seconds = Counter(lengths.tolist()).most_common(1)[0][0]
    if seconds < 86_400:
        return Step(seconds) if seconds > 0 else None
    return _calendar_step(sample, starts, end_times)


def _calendar_step(body: Body, starts: np.ndarray, ends: np.ndarray) -> Step:
    """Whole days, weeks, months or years. The energy of a part of one would pass for a low mean power."""
    both = np.concatenate([starts, ends])
    in_months = bool((both.astype("datetime64[M]") == both).all())
    precision = "datetime64[M]" if in_months else "datetime64[D]"
    lengths = (ends.astype(precision) - starts.astype(precision)).astype(np.int64)
    if (lengths != lengths[0]).any():
        row = int((ends - starts).argmin())
        raise InputError(
            f"{body.place(row)}: this row covers only a part of its week, month or year. Export whole "
            "periods, or a finer resolution."
        )
    return Step(int(lengths[0]), "month" if in_months else "day")


FORMAT = Format(
    name="SMARD",
    credit="Bundesnetzagentur | SMARD.de (CC BY 4.0)",
    recognises=lambda document: _find_header(document) is not None,
    read=_read,
)
