"""The study's figures as the tables of the source, and as a short overview."""

import pandas as pd
import xarray as xr

from wendewerk.core.units import readable, readable_unit
from wendewerk.model.tables import Table, number

#: Each column of the source's appendix 3: our figure, and what it is divided by. The source's savings are negative.
_COLUMNS = {
    "renewable_factor": ("renewables_factor", 1),
    "window_h": ("window", 1),
    "floor_price_eur_mwh": ("surplus_price", 1),
    "dsm_gw": ("below_min", 1e3),
    "res_gw": ("above_max", 1e3),
    "peak_load_before_gw": ("peak_load_before_mw", 1e3),
    "peak_load_after_gw": ("peak_load_after_mw", 1e3),
    "storage_gwh": ("storage_mwh", 1e3),
    "peak_residual_before_gw": ("peak_residual_before_mw", 1e3),
    "peak_residual_after_gw": ("peak_residual_after_mw", 1e3),
    "peak_price_before_eur_mwh": ("peak_price_before_eur_per_mwh", 1),
    "peak_price_after_eur_mwh": ("peak_price_after_eur_per_mwh", 1),
    "cost_before_bn_eur": ("cost_before_eur", 1e9),
    "cost_after_bn_eur": ("cost_after_eur", 1e9),
    "saving_bn_eur": ("saving_eur", -1e9),
    "saving_percent": ("saving_share", -0.01),
}
_OVERVIEW = {
    "cost_before_eur": "Before",
    "cost_after_eur": "After",
    "saving_eur": "Saving",
    "storage_mwh": "Storage",
    "peak_residual_after_mw": "Peak residual",
}


def source_columns(dataset: xr.Dataset) -> pd.DataFrame:
    """A row per case."""
    rows = dataset.to_dataframe().reset_index()
    cases = pd.DataFrame({column: rows[name] / scale + 0.0 for column, (name, scale) in _COLUMNS.items()})
    return cases.astype({"window_h": int})


def averaged(cases: pd.DataFrame) -> pd.DataFrame:
    """Statistics over the two bounds."""
    groups = cases.drop(columns=["dsm_gw", "res_gw"]).groupby(list(_COLUMNS)[:3])
    return groups.agg(["mean", "std", "min", "max"])


def overview(dataset: xr.Dataset, notes: list[str]) -> Table:
    """The main figures as means over the two bounds."""
    means = dataset[list(_OVERVIEW)].mean(["below_min", "above_max"]).to_dataframe()
    header, columns = ["Renewables", "Window, h", "Surplus price, EUR/MWh"], []
    for name, title in _OVERVIEW.items():
        largest = float(means[name].abs().max())
        unit, scale = readable_unit(largest, dataset[name].attrs["units"])
        header.append(f"{title}, {unit}")
        columns.append([number(value, scale, largest) for value in means[name]])
    rows = [[*(f"{value:g}" for value in key), *cells] for key, *cells in zip(means.index, *columns, strict=True)]
    count, gap = dataset["gap_eur"].size, readable(float(dataset["gap_eur"].max()), "EUR")
    title = f"Tariff study: {count:,} case{'s' * (count != 1)}, {dataset.attrs['start']} to {dataset.attrs['end']}"
    lead = ["Each row is the mean over below_min and above_max."] if count > len(rows) else []
    return Table(title, header, rows, 0, [*lead, f"No case costs more than {gap} above its lower bound.", *notes])
