"""Time series of Open Power System Data, in the layout with one header row.

The UTC column counts. The file states no units; they are those of the package's documentation.
"""

import re
from datetime import UTC

from wendewerk.data.readers.document import Document
from wendewerk.data.readers.stamps import read_stamps
from wendewerk.data.readers.table import Format, Table, dated_table, slug, with_given_units
from wendewerk.data.readers.weather import named_columns

_TECHNOLOGIES = ("solar", "wind", "wind_onshore", "wind_offshore")
#: What follows the region in a label: the standard name and the unit.
_QUANTITIES = {
    "load_actual_entsoe_transparency": ("load", "MW"),
    "load_forecast_entsoe_transparency": ("load_forecast", "MW"),
    "load_actual_entsoe_power_statistics": ("load_power_statistics", "MW"),
    "load_actual_tso": ("load_tso", "MW"),
    "price_day_ahead": ("price", "EUR/MWh"),
    "temperature": ("temperature", "degC"),
    "radiation_direct_horizontal": ("direct_irradiance", "W/m2"),
    "radiation_diffuse_horizontal": ("diffuse_irradiance", "W/m2"),
    **{f"{name}_generation_actual": (name, "MW") for name in _TECHNOLOGIES},
    **{f"{name}_generation_forecast": (f"{name}_forecast", "MW") for name in _TECHNOLOGIES},
    **{f"{name}_capacity": (f"{name}_capacity", "MW") for name in _TECHNOLOGIES},
    **{f"{name}_profile": (f"{name}_profile", "1") for name in _TECHNOLOGIES},
}
_LABEL = re.compile(rf"([a-z]{{2}}(?:_\w+?)??)_({'|'.join(_QUANTITIES)})")
_TIME = "utc_timestamp"


def _find_header(document: Document) -> int | None:
    for position, row in enumerate(document.head[:30]):
        keys = [slug(cell) for cell in row]
        if _TIME in keys and any(map(_LABEL.fullmatch, keys)):
            return position
    return None


def _variables(keys: list[str]) -> dict[str, tuple[str, str]]:
    """The file's only region, or its only country, gets the plain names. Others are named by their region."""
    matches = [match for match in map(_LABEL.fullmatch, keys) if match]
    regions = {match[1] for match in matches}
    candidates = regions if len(regions) == 1 else {region[:2] for region in regions}
    main = min(candidates) if len(candidates) == 1 else None
    german = next((zone for zone in ("de_lu", "de", "de_at_lu") if f"{zone}_price_day_ahead" in keys), None)
    variables = {}
    for match in matches:
        region, (name, unit) = match[1], _QUANTITIES[match[2]]
        is_plain = region == (german if name == "price" else main)
        if name == "price" and region.startswith("gb"):
            unit = "GBP/MWh"
        variables[match[0]] = (name if is_plain else f"{name}_{region}", unit)
    return variables


def _read(document: Document) -> Table:
    header = _find_header(document)
    assert header is not None
    body, options = document.body(header), document.options
    keys = [slug(label) for label in body.header]
    positions = [
        at for at, key in enumerate(keys) if key not in ("", _TIME, "cet_cest_timestamp", "interpolated_values")
    ]
    columns = named_columns(body, positions, _variables(keys), options.decimal)
    stamps = read_stamps(body, keys.index(_TIME), day_first=options.day_first)
    return dated_table(document.name, body.place, stamps, with_given_units(body.name, columns, options.unit), zone=UTC)


FORMAT = Format(
    name="Open Power System Data",
    credit="Open Power System Data",
    recognises=lambda document: _find_header(document) is not None,
    read=_read,
)
