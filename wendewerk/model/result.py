"""What a run gives, in either mode."""

import json
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.files import PathLike
from wendewerk.core.netcdf import read_dataset, write_dataset
from wendewerk.core.time import stamp
from wendewerk.model import figures, regional
from wendewerk.model.accounts import Accounts
from wendewerk.model.collect import FORMAT
from wendewerk.model.embedded import unembed
from wendewerk.model.regional_text import link_table, region_table
from wendewerk.model.scenario import Scenario
from wendewerk.model.tables import Table

MODE_TITLES = {"rules": "Rules", "rolling": "Rolling", "lp": "Optimum"}


class Result:
    """An audited run of a scenario. It comes from `simulate`, `optimize` or `open_result`."""

    def __init__(self, dataset: xr.Dataset, scenario: Scenario | None = None) -> None:
        #: Everything, with units. Times are UTC; the attribute `zone` names the scenario's zone.
        self.dataset = dataset
        self._scenario = scenario

    @property
    def scenario(self) -> Scenario:
        """The scenario that was run. From a saved result it comes with its series and needs no other file."""
        if self._scenario is None:
            inputs = dict(zip(self.dataset["parameter"].values.tolist(), self.dataset["input"].values, strict=True))
            with place("The scenario in this result: "):
                self._scenario = unembed(json.loads(self.dataset.attrs["scenario"]), inputs, self.index)
        return self._scenario

    @property
    def mode(self) -> str:
        """How it was run: "rules", "lp" or "rolling"."""
        return str(self.dataset.attrs["mode"])

    @cached_property
    def index(self) -> pd.DatetimeIndex:
        """The start of each step, in the scenario's zone."""
        utc = pd.DatetimeIndex(self.dataset["time"].values, name="time", tz="UTC")
        return utc.tz_convert(self.dataset.attrs["zone"])

    @property
    def total_cost(self) -> float:
        """EUR over the horizon."""
        return float(self.dataset["total_cost"])

    @property
    def summary(self) -> pd.Series:
        """The key figures over the horizon. Each name ends in its unit."""
        return figures.summary(self.dataset)

    @property
    def components(self) -> pd.DataFrame:
        """A row for each component: sizes, energy fed and drawn, curtailment, losses, emissions and cost.

        Water has columns of its own, in m3 and m3/h, where there is any.
        """
        return figures.by_component(self.dataset)

    @property
    def costs(self) -> pd.DataFrame:
        """EUR over the horizon, by component and kind of cost."""
        return self.dataset["cost"].to_pandas()

    @property
    def regions(self) -> pd.DataFrame:
        """The key figures of each region, with what it receives from the others and sends to them."""
        return regional.by_region(self.dataset)

    @property
    def links(self) -> pd.DataFrame:
        """A row for each power line and pipeline: its ends, its capacity, and the energy sent each way."""
        return regional.by_link(self.dataset)

    @property
    def shadow_prices(self) -> pd.DataFrame:
        """For each cap or quota: what it would cost to make it one unit tighter. Only the full LP has them."""
        return figures.shadow_prices(self.dataset)

    @property
    def accounts(self) -> Accounts:
        """Yearly investment, land, critical materials and the energy balance."""
        return Accounts(self.dataset)

    @property
    def warnings(self) -> list[str]:
        """What a reader should know before trusting the figures."""
        return list(json.loads(self.dataset.attrs["warnings"]))

    @property
    def notes(self) -> list[str]:
        """What was done to the data, and how the run went."""
        return list(json.loads(self.dataset.attrs["notes"]))

    @property
    def synthetic(self) -> bool:
        """Whether any series behind it was generated, not measured."""
        return bool(self.dataset.attrs["synthetic"])

    def flow(self, component: str, bus: str | None = None) -> pd.Series:
        """MW, or m3/h of water, that a component feeds into a bus; negative where it draws. One bus needs no name."""
        self._position("component", component)
        rows = np.flatnonzero(self.dataset["connection_component"].values == component)
        buses = self.dataset["connection_bus"].values[rows].tolist()
        if bus is None and len(buses) != 1:
            raise InputError(f"{component} is joined to several buses. Name one of: {', '.join(buses)}.")
        if bus is not None and bus not in buses:
            raise InputError(f"{component} is not joined to a bus '{bus}'. {suggest(bus, buses)}")
        return self._series("flow", rows[buses.index(bus) if bus else 0], component)

    def flows(self, bus: str) -> pd.DataFrame:
        """MW, or m3/h of water, that each component feeds into a bus. Each row adds up to 0."""
        self._position("bus", bus)
        rows = self.dataset["connection_bus"].values == bus
        columns = self.dataset["connection_component"].values[rows].tolist()
        return pd.DataFrame(self.dataset["flow"].values[rows].T, index=self.index, columns=columns)

    def level(self, component: str) -> pd.Series:
        """MWh, or m3 of water, in a storage at the end of each step."""
        return self._series("level", self._position("storage", component), component)

    def price(self, bus: str) -> pd.Series:
        """EUR/MWh, or EUR/m3 of water, that a little more demand on a bus would cost in each step."""
        if "price" not in self.dataset:
            raise InputError("Prices come from the LP; a run by rules has none. Use optimize().")
        return self._series("price", self._position("bus", bus), bus)

    def variable(self, component: str, name: str) -> pd.Series:
        """A series of a component's own, such as a storage's `charge` or a renewable's `curtailment`."""
        self._position("component", component)
        rows = np.flatnonzero(self.dataset["variable_component"].values == component)
        names = self.dataset["variable_name"].values[rows].tolist()
        if name not in names:
            raise InputError(f"{component} has no variable '{name}'. {suggest(name, names)}")
        return self._series("schedule", rows[names.index(name)], name)

    def capacity(self, component: str) -> float:
        """Installed MW, or m3/h of water, fixed or chosen. Infinite where there is no limit."""
        size = float(self.dataset["capacity"].values[self._position("component", component)])
        return np.inf if np.isnan(size) else size

    def energy_capacity(self, component: str) -> float:
        """Installed MWh of a storage, or m3 of a water tank, fixed or chosen."""
        self._position("storage", component)
        return float(self.dataset["energy_capacity"].values[self._position("component", component)])

    def to_netcdf(self, path: PathLike) -> None:
        """Save it, with its scenario and series. An earlier file stays whole if this fails."""
        write_dataset(self.dataset, path)

    def _position(self, dimension: str, name: str) -> int:
        names: list[str] = self.dataset[dimension].values.tolist()
        if name not in names:
            raise InputError(f"There is no {dimension} '{name}'. {suggest(name, names)}")
        return names.index(name)

    def _series(self, variable: str, row: Any, name: str) -> pd.Series:
        return pd.Series(self.dataset[variable].values[row], index=self.index, name=name, copy=True)

    def _heading(self) -> str:
        attrs = self.dataset.attrs
        end = self.index[-1] + pd.Timedelta(hours=attrs["step_hours"])
        span = " to ".join(stamp(moment)[:16].removesuffix(" 00:00") for moment in (self.index[0], end))
        return f"{attrs['name']}: {span}, {len(self.index):,} steps of {attrs['step_hours']:g} h"

    def _footnotes(self) -> list[str]:
        attrs = self.dataset.attrs
        data = attrs["synthetic"] or f"Data: {attrs['data_source']}."
        credits = [f"Credit: {credit}" for credit in json.loads(attrs["credits"])]
        return [
            *(f"Warning: {text}" for text in self.warnings),
            *(f"Note: {n}" for n in self.notes),
            data,
            *credits,
        ]

    def _table(self) -> Table:
        title = MODE_TITLES[self.mode]
        rows = list(figures.key_rows({title: self.dataset}))
        return Table(self._heading(), ["", "Unit", title], rows, text_columns=2, notes=self._footnotes())

    def _tables(self) -> list[Table]:
        first = self._table()
        *tables, last = [replace(first, notes=()), *region_table(self.dataset), *link_table(self.dataset)]
        return [*tables, replace(last, notes=first.notes)]

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in self._tables())


_VARIABLES = ("flow", "level", "start_level", "schedule", "capacity", "energy_capacity", "cost", "total_cost")


def open_result(path: PathLike) -> Result:
    """A saved result. Nothing in the file is ever run as code."""
    dataset = read_dataset(path)
    version = dataset.attrs.get("wendewerk_format")
    if version is not None and (not isinstance(version, int | np.integer) or version > FORMAT):
        raise InputError(f"{Path(path)}: has result format {version}; this version reads up to {FORMAT}. Upgrade.")
    if version is None or "scenario" not in dataset.attrs or any(name not in dataset for name in _VARIABLES):
        raise InputError(f"{Path(path)}: is a netCDF file, but not the result of a Wendewerk run.")
    return Result(dataset)
