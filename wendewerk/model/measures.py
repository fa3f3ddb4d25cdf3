"""Which parts of a result are energy and which are water, from its dataset alone."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr

from wendewerk.components.system import System
from wendewerk.core.measures import ENERGY, VOLUME, WATER, Measure, measure_of
from wendewerk.core.quantities import reader_of

#: Where a result has water: the dimension of each variable whose rows differ in unit, and the part of their Measure.
MIXED = {
    "flow": ("connection", "rate"),
    "level": ("storage", "amount"),
    "price": ("bus", "price"),
    "capacity": ("component", "rate"),
    "energy_capacity": ("component", "amount"),
}
#: The unit on water of each variable that has another than on energy.
_ON_WATER = {
    **{key: getattr(VOLUME, part) for key, (_, part) in MIXED.items()},
    "start_level": "m3",
    "investment_per_capacity": "EUR/(m3/h)",
    "investment_per_energy_capacity": "EUR/m3",
    "land_per_capacity": "m2/(m3/h)",
    "land_per_energy_capacity": "m2/m3",
}


def size_measure(name: str, system: System) -> Measure:
    """What a component's sizes and level are counted in: as its capacity is, or else as all its buses are."""
    owner = type(system.components[name])
    if "capacity" in owner.model_fields and (unit := getattr(reader_of(owner, "capacity"), "unit", None)):
        return VOLUME if unit == VOLUME.rate else ENERGY
    return VOLUME if {system.buses[flow.bus] for flow in system.flows[name]} == {WATER} else ENERGY


def with_water_units(dataset: xr.Dataset, system: System) -> xr.Dataset:
    """If there is water, `units` names both units, and coordinates such as `flow_unit` that of each row."""
    if WATER not in system.buses.values():
        return dataset
    measures = {
        "connection": [measure_of(system.buses[bus]) for bus in dataset["connection_bus"].values],
        "bus": [measure_of(carrier) for carrier in system.buses.values()],
        **{dim: [size_measure(name, system) for name in dataset[dim].values] for dim in ("component", "storage")},
    }
    for key, unit in _ON_WATER.items():
        if key in dataset:
            dataset[key].attrs["units"] += f", or {unit} for water"
    return dataset.assign_coords(
        {
            f"{key}_unit": (dim, np.array([getattr(measure, part) for measure in measures[dim]], dtype=str))
            for key, (dim, part) in MIXED.items()
            if key in dataset
        }
    )


def has_water(dataset: xr.Dataset) -> bool:
    """Whether anything in it is counted in m3."""
    return "flow_unit" in dataset.coords


def is_water(dataset: xr.Dataset, variable: str) -> Any:
    """For each row of a variable of `MIXED`, whether it is counted in m3."""
    dimension, part = MIXED[variable]
    if not has_water(dataset):
        return np.zeros(dataset.sizes[dimension], dtype=bool)
    return dataset[f"{variable}_unit"].values == getattr(VOLUME, part)


def bus_measure(dataset: xr.Dataset, bus: str) -> Measure:
    """The units on a bus."""
    return measure_of(dataset["carrier"].sel(bus=bus).item()) if has_water(dataset) else ENERGY


def component_measure(dataset: xr.Dataset, name: str) -> Measure:
    """The units of a component's sizes and level."""
    return VOLUME if has_water(dataset) and dataset["capacity_unit"].sel(component=name) == VOLUME.rate else ENERGY


def ambient_label(dataset: xr.Dataset, names: Iterable[str]) -> str:
    """What these converters give beyond what they draw: a heat pump takes heat from outside, and a chiller cold."""
    carriers = dict(zip(dataset["bus"].values.tolist(), dataset["carrier"].values.tolist(), strict=True))
    rows = zip(dataset["connection_component"].values, dataset["connection_bus"].values, strict=True)
    cooling = {name for name, bus in rows if carriers[bus] == "cold"}
    kinds = sorted({"cold" if name in cooling else "heat" for name in names}, reverse=True)
    return f"Ambient {' and '.join(kinds) or 'heat'}"
