"""The accounts as numbers, from a result's dataset alone. NaN stands for "not counted"."""

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.time import Array
from wendewerk.model.accounts.factors import SIZES
from wendewerk.model.figures import by_component, has_variables, level_gains, passes_energy_on
from wendewerk.model.measures import has_water, is_water

ENDS = ("low", "high")
#: The accounts that are kept by component, and their units.
UNITS = {"investment": "EUR/a", "replacement": "EUR/a", "land": "km2"}
BALANCE_IN = ("supplied_mwh", "ambient_mwh", "from_storage_mwh")
BALANCE_OUT = ("used_mwh", "losses_mwh", "into_storage_mwh")
WATER_IN = ("supplied_m3", "from_storage_m3")
WATER_OUT = ("used_m3", "losses_m3", "into_storage_m3")


def account_frames(dataset: xr.Dataset) -> dict[str, pd.DataFrame]:
    """Every account by its name."""
    components = by_component(dataset)
    outlay = _larger(dataset, "investment")
    amounts = {
        # The low estimate spreads the low cost over the long period.
        "investment": outlay / _factor(dataset, "depreciation")[:, ::-1],
        "replacement": outlay * _factor(dataset, "replacement"),
        "land": _larger(dataset, "land") / 1e6,
    }
    frames = {key: pd.DataFrame(values, components.index, list(ENDS)) for key, values in amounts.items()}
    frames["materials"] = _materials(dataset)
    yearly = components[components["category"] == "demand"].filter(like="drawn_").sum() / dataset.attrs["years"]
    totals = _totals(dataset, frames, 1000 * yearly["drawn_mwh"], yearly.get("drawn_m3", 0.0))
    balances = {"balance": _balance(dataset, components)}
    if has_water(dataset):
        balances["water_balance"] = _water_balance(dataset, components)
    return {"totals": totals, **frames, "shares": _shares(dataset, totals), **balances}


def _factor(dataset: xr.Dataset, name: str) -> Array:
    return dataset[name].values if name in dataset else np.full((dataset.sizes["component"], 2), np.nan)


def _larger(dataset: xr.Dataset, kind: str) -> Array:
    """The larger of the amounts by power and by energy, which is taken to hold the smaller."""
    by_power, by_energy = (dataset[size].values[:, None] * _factor(dataset, f"{kind}_per_{size}") for size in SIZES)
    return np.asarray(np.fmax(by_power, by_energy))


def _materials(dataset: xr.Dataset) -> pd.DataFrame:
    names = dataset["material"].values.tolist() if "material" in dataset.coords else []
    index = pd.MultiIndex.from_product([names, dataset["component"].values.tolist()], names=["material", "component"])
    held = _factor(dataset, "energy_held")
    held = np.where(np.isnan(held), dataset["energy_capacity"].values[:, None], held)
    tonnes = dataset["material_content"].values * held if names else np.empty(0)
    return pd.DataFrame(tonnes.reshape(-1, 2), index, list(ENDS))


def _totals(dataset: xr.Dataset, frames: dict[str, pd.DataFrame], yearly_kwh: float, yearly_m3: float) -> pd.DataFrame:
    sums = {key: frames[key].sum(min_count=1) for key in UNITS}
    sums["investment and replacement"] = sums["investment"].add(sums["replacement"], fill_value=0)
    units = UNITS | {"investment and replacement": "EUR/a"}
    rows = {key: (units[key], *sums[key]) for key in sorted(sums, key=lambda key: key == "land")}
    for name, group in frames["materials"].groupby(level="material", sort=False):
        rows[f"material: {name}"] = ("t", *group.sum(min_count=1))
    totals = pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="account"), ["unit", *ENDS])
    counts = {"head": dataset.get("population"), "household": dataset.get("households"), "kwh": yearly_kwh or None}
    counts["m3"] = yearly_m3 or None
    for per, count in counts.items():
        if count is not None:
            for end in ENDS:
                totals[f"{end}_per_{per}"] = totals[end] / float(count)
    return totals


def _shares(dataset: xr.Dataset, totals: pd.DataFrame) -> pd.DataFrame:
    wholes: dict[tuple[str, str], float] = {}
    if "reference_area" in dataset:
        wholes |= {("land", str(name)): area for name, area in dataset["reference_area"].to_series().items()}
    if "world_resources" in dataset:
        resources = dataset["world_resources"].to_series()
        wholes |= {(f"material: {name}", "world resources"): tonnes for name, tonnes in resources.items()}
    rows = [
        (key, of, whole, totals["unit"][key], *(totals[end][key] / whole for end in ENDS))
        for (key, of), whole in wholes.items()
    ]
    return pd.DataFrame(rows, columns=["account", "of", "whole", "unit", *ENDS]).set_index(["account", "of"])


def _balance(dataset: xr.Dataset, components: pd.DataFrame) -> pd.DataFrame:
    """What enters the system and what leaves it. What only passes between buses or steps is in neither."""
    shifts = has_variables(dataset, "less", "more") & (components["category"] == "other")
    inner = passes_energy_on(dataset) | shifts
    gained = level_gains(dataset).where(inner, 0.0)
    fed, drawn, ambient = components["fed_mwh"], components["drawn_mwh"], components["ambient_mwh"]
    shed = components.get("shed_mwh", 0.0)
    columns = (
        fed.where(~inner, 0.0),
        ambient,
        (-gained).clip(lower=0),
        drawn.where(~inner, 0.0),
        (drawn + ambient + shed - fed - gained).where(inner, 0.0),
        gained.clip(lower=0),
    )
    balance = pd.DataFrame(dict(zip(BALANCE_IN + BALANCE_OUT, columns, strict=True)))
    if "shed_mwh" in components:  # the demands count it as used, so it stands beside the supplies
        balance.insert(len(BALANCE_IN), "shed_mwh", shed)
    return balance + 0.0


def _water_balance(dataset: xr.Dataset, components: pd.DataFrame) -> pd.DataFrame:
    """The same for water."""
    tanks = (components["category"] == "storage") & is_water(dataset, "capacity")
    gained = level_gains(dataset).where(tanks, 0.0)
    columns = (
        components["fed_m3"].where(~tanks, 0.0),
        (-gained).clip(lower=0),
        components["drawn_m3"].where(~tanks, 0.0),
        components["losses_m3"],
        gained.clip(lower=0),
    )
    return pd.DataFrame(dict(zip(WATER_IN + WATER_OUT, columns, strict=True))) + 0.0
