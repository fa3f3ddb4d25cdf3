"""A result's regions, links and shadow prices as tables for reading."""

import pandas as pd
import xarray as xr

from wendewerk.core.units import readable_unit
from wendewerk.model.figures import shadow_prices, unit_of
from wendewerk.model.regional import by_link, by_region, has_regions
from wendewerk.model.tables import Table, number

_LABELS = {
    "cost_eur": "Cost",
    "emissions_t": "Emissions",
    "demand_mwh": "Demand",
    "shed_mwh": "Demand shed",
    "renewable_mwh": "Renewable supply",
    "other_supply_mwh": "Other supply",
    "import_mwh": "Imports",
    "export_mwh": "Export",
    "received_mwh": "Received",
    "sent_mwh": "Sent",
    "curtailment_mwh": "Curtailment",
    "losses_mwh": "Losses",
    "storage_output_mwh": "Storage output (net)",
    "renewable_capacity_mw": "Installed renewables",
}
_OF_LINKS = {"capacity_mw": "Capacity", "forward_mwh": "Forward", "backward_mwh": "Backward", "losses_mwh": "Losses"}
#: More regions than this get a row each, not a column.
_MOST_COLUMNS = 8


def region_table(dataset: xr.Dataset, title: str = "By region") -> list[Table]:
    """The key figures of each region; nothing if there are none."""
    if not has_regions(dataset):
        return []
    frame = by_region(dataset)
    lines = [(_LABELS[key], *cells) for key, cells in _cells(frame).items() if key == "cost_eur" or any(frame[key])]
    if len(frame) <= _MOST_COLUMNS:
        return [Table(title, ["", "Unit", *frame.index], lines, text_columns=2)]
    header, *rows = zip(["Region", *frame.index], *([f"{a}, {unit}", *rest] for a, unit, *rest in lines), strict=True)
    return [Table(title, header, rows)]


def link_table(dataset: xr.Dataset, title: str = "Links") -> list[Table]:
    """What each link sends; nothing if there are none."""
    frame = by_link(dataset)
    if frame.empty:
        return []
    columns = [["Link", *frame.index], ["From", *frame["from_bus"]], ["To", *frame["to_bus"]]]
    columns += [[f"{_OF_LINKS[key]}, {unit}", *cells] for key, (unit, *cells) in _cells(frame[[*_OF_LINKS]]).items()]
    header, *rows = zip(*columns, strict=True)
    return [Table(title, header, rows, text_columns=3)]


def shadow_price_table(dataset: xr.Dataset) -> list[Table]:
    """What each cap or quota costs at the margin; nothing if there are none."""
    rows = [[name, unit, number(price)] for name, price, unit in shadow_prices(dataset).itertuples(name=None)]
    note = "Each is what it would cost to make the limit one unit tighter. At 0, the limit does not bind."
    return [Table("", ["Limit", "Unit", "Shadow price"], rows, text_columns=2, notes=[note])] if rows else []


def _cells(frame: pd.DataFrame) -> dict[str, list[str]]:
    """For each figure its unit, then its values. All energies share one unit."""
    energies, found = frame.filter(regex="_mwh$").abs().max().max(), {}
    for key in frame.columns:
        largest = energies if key.endswith("_mwh") else frame[key].abs().fillna(0.0).max()
        unit, scale = readable_unit(largest, unit_of(key))
        precision = largest / 10 if key.endswith("_mwh") else largest
        found[key] = [unit, *(number(value, scale, precision) for value in frame[key])]
    return found
