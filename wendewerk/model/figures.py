"""The key figures of a result, from its dataset alone. They go by a component's category, never its type."""

import json
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.units import readable_unit
from wendewerk.model.measures import has_water, is_water
from wendewerk.model.namesakes import common_names
from wendewerk.model.tables import number

#: The unit that ends each name of a figure.
UNITS = {"_eur_per_t": "EUR/t", "_eur": "EUR", "_mwh": "MWh", "_mw": "MW", "_t": "t"}
UNITS |= {"_eur_per_m3": "EUR/m3", "_m3_per_h": "m3/h", "_m3": "m3", "_m2": "m2"}
#: The figures that are sums over components: the column of `by_component`, and the category that counts, if not all.
TOTALS: dict[str, tuple[str, str | None]] = {
    "demand_mwh": ("drawn_mwh", "demand"),
    "shed_mwh": ("shed_mwh", None),
    "renewable_mwh": ("fed_mwh", "renewable"),
    "other_supply_mwh": ("fed_mwh", "supply"),
    "import_mwh": ("fed_mwh", "import"),
    "export_mwh": ("drawn_mwh", "export"),
    "curtailment_mwh": ("curtailment_mwh", None),
    "losses_mwh": ("losses_mwh", None),
    "storage_output_mwh": ("fed_mwh", "storage"),
    "renewable_capacity_mw": ("capacity_mw", "renewable"),
}


def by_component(dataset: xr.Dataset) -> pd.DataFrame:
    """A row for each component: its sizes, energies, losses, emissions and cost over the horizon.

    Water has columns of its own. The energy that goes into making it is used, not lost. Where demand can be shed,
    `shed_mwh` is the part of `fed_mwh` that is demand left unmet.
    """
    dt, names = dataset.attrs["step_hours"], pd.Index(dataset["component"].values.tolist(), name="component")

    def summed(values: np.ndarray, owners: np.ndarray) -> pd.Series:
        return (
            pd.Series(values, index=owners.tolist(), dtype=float).groupby(level=0).sum().reindex(names, fill_value=0.0)
        )

    def variable(key: str) -> pd.Series:
        chosen = dataset["variable_name"].values == key
        return summed(dataset["schedule"].values[chosen].sum(axis=1) * dt, dataset["variable_component"].values[chosen])

    def amounts(rows: np.ndarray) -> list[pd.Series]:
        flow = dataset["flow"].values[rows]
        return [summed(np.maximum(sign * flow, 0).sum(axis=1) * dt, owners[rows]) for sign in (1, -1)]

    owners, water, by_volume = (
        dataset["connection_component"].values,
        is_water(dataset, "flow"),
        is_water(dataset, "capacity"),
    )
    fed, drawn = amounts(~water)
    gained = level_gains(dataset)
    category = pd.Series(dataset["category"].values.tolist(), index=names)
    shed = variable("shed").where(_sheds(dataset), 0.0)
    missing = (drawn + shed - fed - gained).where(passes_energy_on(dataset), 0.0)
    table = pd.DataFrame(
        {
            "type": dataset["type"].values.tolist(),
            "category": category,
            "capacity_mw": np.where(by_volume, np.nan, dataset["capacity"].values),
            "energy_capacity_mwh": np.where(by_volume, np.nan, dataset["energy_capacity"].values),
            "fed_mwh": fed,
            "drawn_mwh": drawn,
            "curtailment_mwh": variable("curtailment").where(~by_volume, 0.0),
            "losses_mwh": missing.clip(lower=0),
            "ambient_mwh": (-missing).clip(lower=0).where(category == "conversion", 0.0) + 0.0,
            "emissions_t": dataset["emissions"].values,
            "cost_eur": dataset["cost"].values.sum(axis=1),
        },
        index=names,
    )
    if _sheds(dataset).any():
        table.insert(list(table).index("losses_mwh"), "shed_mwh", shed)
    if not has_water(dataset):
        return table
    fed, drawn = amounts(water)
    leaked = (drawn - fed - gained).where(by_volume & (category == "storage"), 0.0)
    return table.assign(
        capacity_m3_per_h=np.where(by_volume, dataset["capacity"].values, np.nan),
        volume_m3=np.where(by_volume, dataset["energy_capacity"].values, np.nan),
        fed_m3=fed,
        drawn_m3=drawn,
        losses_m3=leaked.where(leaked > 1e-9 * drawn, 0.0),  # less is rounding
    )


def level_gains(dataset: xr.Dataset) -> pd.Series:
    """By component: how much more it holds at the end than at the start, in its own unit."""
    change = dataset["level"].values[:, -1] - dataset["start_level"].values
    gains = pd.Series(change, dataset["storage"].values.tolist(), dtype=float).fillna(0.0)
    return gains.reindex(dataset["component"].values.tolist(), fill_value=0.0).rename_axis("component")


def passes_energy_on(dataset: xr.Dataset) -> pd.Series:
    """By component: whether it converts, stores, shifts or carries energy alone. What it keeps is lost."""
    category = dataset["category"].to_pandas()
    with_water = dataset["connection_component"].values[is_water(dataset, "flow")]
    inner = category.isin(["conversion", "storage", "transport"]) | _sheds(dataset)
    return inner & ~category.index.isin(with_water)


def _sheds(dataset: xr.Dataset) -> np.ndarray:
    """By component: whether it shifts demand and has a variable `shed` for what it drops."""
    return has_variables(dataset, "shed", "backlog")


def has_variables(dataset: xr.Dataset, *keys: str) -> np.ndarray:
    """By component: whether it has a variable of each of these names."""
    owners, names = dataset["variable_component"].values, dataset["variable_name"].values
    return np.asarray(np.all([np.isin(dataset["component"].values, owners[names == key]) for key in keys], axis=0))


def summary(dataset: xr.Dataset) -> pd.Series:
    """The totals over the horizon."""
    table = by_component(dataset)

    def total(column: str, category: str | None = None) -> float:
        return float(table[column][table["category"] == category].sum() if category else table[column].sum())

    figures = {
        "total_cost_eur": float(dataset["total_cost"]),
        "emissions_t": total("emissions_t"),
        **({"co2_price_eur_per_t": float(dataset["co2_price"])} if "co2_price" in dataset else {}),
        **{name: total(*source) for name, source in TOTALS.items() if source[0] in table},
        "balance_error_mwh": float(dataset.attrs["balance_error_mwh"]),
    }
    if has_water(dataset):
        water = figures["water_demand_m3"] = total("drawn_m3", "demand")
        figures["water_losses_m3"] = total("losses_m3")
        figures["energy_for_water_mwh"] = float(table["drawn_mwh"][table["fed_m3"] > 0].sum())
        if water > 0 and figures["demand_mwh"] == 0:  # else the cost is not the water's alone
            figures["water_cost_eur_per_m3"] = figures["total_cost_eur"] / water
    if "component_figure" in dataset:
        figures |= dataset["component_figure"].sum("component").to_pandas().to_dict()
    figures |= json.loads(dataset.attrs.get("figures", "{}"))
    return pd.Series(figures, name=dataset.attrs["name"])


def unit_of(figure: str) -> str:
    """The unit that the name of a figure ends in."""
    return next((unit for ending, unit in UNITS.items() if figure.endswith(ending)), "")


#: The rows of the table of key figures: label, figure, and the category and column that break it down.
_ROWS = (
    ("Total cost", "total_cost_eur", None, ""),
    ("Cost of water", "water_cost_eur_per_m3", None, ""),
    ("Cost error, at most", "cost_error_bound_eur", None, ""),
    ("Emissions", "emissions_t", None, ""),
    ("CO2 shadow price", "co2_price_eur_per_t", None, ""),
    ("Demand", "demand_mwh", None, ""),
    ("  of which shed", "shed_mwh", None, ""),
    ("Water demand", "water_demand_m3", None, ""),
    ("Energy for water", "energy_for_water_mwh", None, ""),
    ("Renewable supply", "renewable_mwh", None, ""),
    ("Other supply", "other_supply_mwh", "supply", "fed_mwh"),
    ("Imports", "import_mwh", "import", "fed_mwh"),
    ("Export", "export_mwh", "export", "drawn_mwh"),
    ("Curtailment", "curtailment_mwh", None, ""),
    ("Losses", "losses_mwh", None, ""),
    ("Storage output (net)", "storage_output_mwh", "storage", "fed_mwh"),
    ("Installed renewables", "renewable_capacity_mw", "renewable", "capacity_mw"),
    ("Collector area", "collector_area_m2", None, ""),
    ("Primary energy factor", "primary_energy_factor", None, ""),
    ("Starts", "starts", None, ""),
)
_MOST_PARTS = 8


def key_rows(datasets: Mapping[str, xr.Dataset], difference: bool = False) -> Iterator[list[str]]:
    """Rows of text: label, unit, a value for each dataset and, if asked, the last less the first."""
    totals = pd.DataFrame({label: summary(dataset) for label, dataset in datasets.items()})
    tables = {label: by_component(dataset) for label, dataset in datasets.items()}
    first = next(iter(datasets.values()))
    water_parts, common = first["component"].values[is_water(first, "capacity")], common_names(first)
    for label, figure, category, column in _ROWS:
        if figure not in totals.index or (figure == "demand_mwh" and "water_cost_eur_per_m3" in totals.index):
            continue
        largest = totals.loc[figure].abs().max()
        # All energies share one unit, so that they can be set against each other at a glance.
        energies = totals.loc[[name for name in totals.index if name.endswith("_mwh")]].abs().max().max()
        unit, scale = readable_unit(energies if figure.endswith("_mwh") else largest, unit_of(figure))
        rows = {label: totals.loc[figure]}
        if category:
            parts = pd.DataFrame({key: t[column][t["category"] == category] for key, t in tables.items()})
            parts = parts.drop(index=water_parts, errors="ignore").groupby(common, sort=False).sum(min_count=1)
            if parts.empty:
                continue
            several, parts = len(parts) > 1, parts[(parts.abs() > 1e-9 * largest).any(axis=1)]
            if several and len(parts) <= _MOST_PARTS:
                rows |= {f"  {name}": values for name, values in parts.iterrows()}
        for text, values in rows.items():
            shown = [*values, *[values.iloc[-1] - values.iloc[0]] * difference]
            precision = energies / 10 if figure.endswith("_mwh") else largest
            yield [text, unit, *(number(value, scale, precision) for value in shown)]
    yield from _shadow_price_rows(datasets, difference)


def shadow_prices(dataset: xr.Dataset) -> pd.DataFrame:
    """The price and its unit for the scenario's CO2 cap and each limit of a component."""
    rows = {"limits.co2": (float(dataset["co2_price"]), "EUR/t")} if "co2_price" in dataset else {}
    if "shadow_price" in dataset:
        names, prices, units = (dataset[key].values.tolist() for key in ("limit", "shadow_price", "limit_unit"))
        rows |= dict(zip(names, zip(prices, units, strict=True), strict=True))
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="limit"), ["price", "unit"])


def _shadow_price_rows(datasets: Mapping[str, xr.Dataset], difference: bool) -> Iterator[list[str]]:
    tables = [shadow_prices(dataset).drop(index="limits.co2", errors="ignore") for dataset in datasets.values()]
    for name, unit in tables[-1]["unit"].items():
        prices = [table["price"].get(name, np.nan) for table in tables] + [np.nan] * difference
        yield [f"Shadow price of {name}", unit, *(number(price, 1.0) for price in prices)]
