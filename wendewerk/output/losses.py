"""What a converter, a storage or a link loses in each step."""

import numpy as np
import xarray as xr

from wendewerk.core.measures import VOLUME
from wendewerk.core.time import Array
from wendewerk.model.measures import component_measure, is_water


def own_series(dataset: xr.Dataset, name: str, key: str) -> Array:
    """A variable of a component, or zeros if it has none of that name."""
    rows = (dataset["variable_component"].values == name) & (dataset["variable_name"].values == key)
    return np.asarray(dataset["schedule"].values[rows].sum(axis=0))


def defers(dataset: xr.Dataset, name: str) -> bool:
    """Whether it moves demand in time: it has a backlog where a storage has a level."""
    rows = dataset["variable_component"].values == name
    return "backlog" in dataset["variable_name"].values[rows] and name not in dataset["storage"].values


def loss_series(dataset: xr.Dataset, name: str) -> Array:
    """MW, or m3/h of a tank's water; negative for what is taken from the surroundings."""
    rows = dataset["connection_component"].values == name
    rows &= is_water(dataset, "flow") == (component_measure(dataset, name) == VOLUME)
    missing: Array = own_series(dataset, name, "shed") - dataset["flow"].values[rows].sum(axis=0)
    if name in (stores := dataset["storage"].values.tolist()):
        level, start = dataset["level"].values[stores.index(name)], dataset["start_level"].values[stores.index(name)]
        missing -= np.diff(level, prepend=start if np.isfinite(start) else level[0]) / dataset.attrs["step_hours"]
    elif defers(dataset, name):
        # Waiting loses nothing, and no backlog is left at the end: what is missing then was lost in feeding back.
        fed_back = own_series(dataset, name, "discharge")
        return fed_back * (missing.sum() / fed_back.sum() if fed_back.any() else 0.0)
    return missing
