"""The key figures of a result, from its dataset alone. They go by a component's category, never its type."""

import json
from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.units import readable_unit
from wendewerk.model.tables import number

#: The unit that ends each name of a figure.
UNITS = {"_eur_per_t": "EUR/t", "_eur": "EUR", "_mwh": "MWh", "_mw": "MW", "_t": "t"}


def by_component(dataset: xr.Dataset) -> pd.DataFrame:
    """A row for each component: its sizes, energies, losses, emissions and cost over the horizon."""
    dt, names = dataset.attrs["step_hours"], pd.Index(dataset["component"].values.tolist(), name="component")

    def summed(values: np.ndarray, owners: np.ndarray) -> pd.Series:
        return (
            pd.Series(values, index=owners.tolist(), dtype=float).groupby(level=0).sum().reindex(names, fill_value=0.0)
        )

    def variable(key: str) -> pd.Series:
        chosen = dataset["variable_name"].values == key
        return summed(dataset["schedule"].values[chosen].sum(axis=1) * dt, dataset["variable_component"].values[chosen])

    flow, owners = dataset["flow"].values, dataset["connection_component"].values
    fed, drawn = (summed(np.maximum(sign * flow, 0).sum(axis=1) * dt, owners) for sign in (1, -1))
    gained = summed(dataset["level"].values[:, -1] - dataset["start_level"].values, dataset["storage"].values)
    category = pd.Series(dataset["category"].values.tolist(), index=names)
    missing = (drawn - fed - gained).where(category.isin(["conversion", "storage"]), 0.0)
    return pd.DataFrame(
        {
            "type": dataset["type"].values.tolist(),
            "category": category,
            "capacity_mw": dataset["capacity"].values,
            "energy_capacity_mwh": dataset["energy_capacity"].values,
            "fed_mwh": fed,
            "drawn_mwh": drawn,
            "curtailment_mwh": variable("curtailment"),
            "losses_mwh": missing.clip(lower=0),
            "ambient_mwh": (-missing).clip(lower=0).where(category == "conversion", 0.0) + 0.0,
            "emissions_t": dataset["emissions"].values,
            "cost_eur": dataset["cost"].values.sum(axis=1),
        },
        index=names,
    )


def summary(dataset: xr.Dataset) -> pd.Series:
    """The totals over the horizon."""
    table = by_component(dataset)

    def total(column: str, category: str | None = None) -> float:
        return float(table[column][table["category"] == category].sum() if category else table[column].sum())

    figures = {
        "total_cost_eur": float(dataset["total_cost"]),
        "emissions_t": total("emissions_t"),
        **({"co2_price_eur_per_t": float(dataset["co2_price"])} if "co2_price" in dataset else {}),
        "demand_mwh": total("drawn_mwh", "demand"),
        "renewable_mwh": total("fed_mwh", "renewable"),
        "other_supply_mwh": total("fed_mwh", "supply"),
        "import_mwh": total("fed_mwh", "import"),
        "export_mwh": total("drawn_mwh", "export"),
        "curtailment_mwh": total("curtailment_mwh"),
        "losses_mwh": total("losses_mwh"),
        "storage_output_mwh": total("fed_mwh", "storage"),
        "renewable_capacity_mw": total("capacity_mw", "renewable"),
        "balance_error_mwh": float(dataset.attrs["balance_error_mwh"]),
    }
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
    ("Cost error, at most", "cost_error_bound_eur", None, ""),
    ("Emissions", "emissions_t", None, ""),
    ("CO2 shadow price", "co2_price_eur_per_t", None, ""),
    ("Demand", "demand_mwh", None, ""),
    ("Renewable supply", "renewable_mwh", None, ""),
    ("Other supply", "other_supply_mwh", "supply", "fed_mwh"),
    ("Imports", "import_mwh", "import", "fed_mwh"),
    ("Export", "export_mwh", "export", "drawn_mwh"),
    ("Curtailment", "curtailment_mwh", None, ""),
    ("Losses", "losses_mwh", None, ""),
    ("Storage output (net)", "storage_output_mwh", "storage", "fed_mwh"),
    ("Installed renewables", "renewable_capacity_mw", "renewable", "capacity_mw"),
)
_MOST_PARTS = 8


def key_rows(datasets: Mapping[str, xr.Dataset], difference: bool = False) -> Iterator[list[str]]:
    """Rows of text: label, unit, a value for each dataset and, if asked, the last less the first."""
    totals = pd.DataFrame({label: summary(dataset) for label, dataset in datasets.items()})
    tables = {label: by_component(dataset) for label, dataset in datasets.items()}
    for label, figure, category, column in _ROWS:
        if figure not in totals.index:
            continue
        largest = totals.loc[figure].abs().max()
        # All energies share one unit, so that they can be set against each other at a glance.
        energies = totals.loc[[name for name in totals.index if name.endswith("_mwh")]].abs().max().max()
        unit, scale = readable_unit(energies if figure.endswith("_mwh") else largest, unit_of(figure))
        rows = {label: totals.loc[figure]}
        if category:
            parts = pd.DataFrame({key: t[column][t["category"] == category] for key, t in tables.items()})
            if parts.empty:
                continue
            several, parts = len(parts) > 1, parts[(parts.abs() > 1e-9 * largest).any(axis=1)]
            if several and len(parts) <= _MOST_PARTS:
                rows |= {f"  {name}": values for name, values in parts.iterrows()}
        for text, values in rows.items():
            shown = [*values, *[values.iloc[-1] - values.iloc[0]] * difference]
            precision = energies / 10 if figure.endswith("_mwh") else largest
            yield [text, unit, *(number(value, scale, precision) for value in shown)]
