"""What a national run hands down to an operator: prices, sizes and schedules."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.components.blocks import add_rows
from wendewerk.components.linear import Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.time import Array, TimeAxis, average_onto, stamp
from wendewerk.model.lp.optimize import build_model
from wendewerk.model.result import Result, open_result
from wendewerk.model.scenario import Scenario
from wendewerk.studies.operator.plants import NOISE, products
from wendewerk.studies.report import ratio

#: The sign that turns the price on a bus into the `variable_cost` of trade, by category.
_TRADE = {"import": 1.0, "export": -1.0}


@dataclass(frozen=True)
class Target:
    """A national plant, scaled down to the operator's."""

    counterpart: str
    #: The operator's bus that the plant's product goes to.
    bus: str
    scale: float
    sizes: dict[str, float]
    #: MW into the bus, in the operator's steps.
    output: Array


@dataclass
class Coupling:
    """The national run as the operator sees it."""

    national: Result
    targets: dict[str, Target] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def open(cls, national: object) -> "Coupling":
        """From a result, or the file of one."""
        with place("national: "):
            if isinstance(national, str | os.PathLike):
                return cls(open_result(national))
            if not isinstance(national, Result):
                raise InputError(f"expected a Result or its file, but got {type(national).__name__}.")
        return cls(national)

    @property
    def time(self) -> TimeAxis:
        """The national run's steps."""
        index, hours = self.national.index, self.national.dataset.attrs["step_hours"]
        return TimeAxis(index[0], pd.Timedelta(seconds=round(hours * 3600)), len(index))

    def check_horizon(self, time: TimeAxis) -> None:
        """Refuse an operator's horizon that the national run does not cover."""
        own = self.time
        if time.start < own.start or time.end > own.end:
            raise InputError(
                f"national: covers {stamp(own.start)} to {stamp(own.end)}, but the scenario runs from "
                f"{stamp(time.start)} to {stamp(time.end)}. Run both on the same data, or set time.start and time.end."
            )

    def priced(self, scenario: Scenario, system: System, prices: Mapping[str, str] | None) -> Scenario:
        """The scenario with national prices on its trade. By default that is all trade in electricity."""
        buses = self._buses()
        trade = {name: item for name, item in system.components.items() if item.category in _TRADE}
        carriers = {name: system.buses[system.flows[name][0].bus] for name in trade}
        if prices is None:
            prices = {}
            for name in (name for name in trade if carriers[name] == "electricity"):
                fitting = [bus for bus, carrier in buses.items() if carrier == "electricity"]
                if (bus := _namesake(system.flows[name][0].bus, fitting)) is None:
                    raise InputError(f"prices: say which national bus prices {name}. Choose from: {', '.join(buses)}.")
                prices[name] = bus
            if not prices:
                raise InputError(
                    "prices: the scenario has no import or export of electricity to take the national price. "
                    "Add one, name other trade, or keep the scenario's own prices with prices={} (--own-prices)."
                )
        if prices and "price" not in self.national.dataset:
            raise InputError("national: is a run by rules, which has no prices. Run it as an LP.")
        changes, data = {}, self.national.dataset
        prices_carbon = float(data.get("co2_price", 0.0)) > 0 or bool(self.national.costs["co2"].any())
        for name, bus in prices.items():
            if name not in trade:
                raise InputError(f"prices: there is no import or export '{name}'. {suggest(name, trade)}")
            if bus not in buses:
                raise InputError(f"prices.{name}: the national run has no bus '{bus}'. {suggest(bus, buses)}")
            if buses[bus] != carriers[name]:
                raise InputError(f"prices.{name}: trades {carriers[name]}, but '{bus}' carries {buses[bus]}.")
            price = self._onto(self.national.price(bus), system.time)
            cost = {"values": _TRADE[trade[name].category] * price, "synthetic": self.national.synthetic}
            changes[f"components.{name}.variable_cost"] = cost
            self.notes.append(f"{name}: trades at the national price of {bus}, {price.mean():,.2f} EUR/MWh on average.")
            if prices_carbon and system.co2_price and np.any(getattr(trade[name], "emissions", 0.0)):
                self.warnings.append(
                    f"{name} pays the co2_price on its emissions, but the national price may hold their cost already."
                )
        return scenario.with_values(changes)

    def pair(self, system: System, plants: Mapping[str, str] | None, scale: float | None) -> None:
        """Find each plant's national counterpart, by default its namesake, and scale that down."""
        own, names = products(system), self.national.dataset["component"].values.tolist()
        for name, other in ({name: name for name in own if name in names} if plants is None else plants).items():
            if name not in own:
                raise InputError(f"plants: there is no plant '{name}'. {suggest(name, own)}")
            with place(f"plants.{name}: "):
                if other not in names:
                    raise InputError(f"the national run has no component '{other}'. {suggest(other, names)}")
                self.targets[name] = target = self._target(system, name, own[name], other, scale)
            self.notes.append(f"{name}: is set against the national {other}, times {target.scale:.4g}.")

    def sized(self, scenario: Scenario) -> Scenario:
        """The scenario with the sizes of the national plants."""
        changes: dict[str, float | None] = {}
        for name, target in self.targets.items():
            sizes = dict(target.sizes)
            if not sizes:
                raise InputError(f"follow: {name} and the national {target.counterpart} have no size in common.")
            changes |= {f"components.{name}.{key}": size for key, size in sizes.items()}
            if len(sizes) == 2 and getattr(scenario.components[name], "hours", None):
                changes[f"components.{name}.hours"] = None  # the national run says how the two relate
        return scenario.with_values(changes)

    def departures(self, result: Result) -> pd.DataFrame:
        """A row for each paired plant: its size and output beside the national ones."""
        dt, rows = result.dataset.attrs["step_hours"], {}
        for name, target in self.targets.items():
            output = result.flow(name, target.bus).to_numpy()
            sizes = result.dataset[["capacity", "energy_capacity"]].sel(component=name)
            rows[name] = {
                "own_capacity_mw": float(sizes["capacity"]),
                "national_capacity_mw": target.sizes.get("capacity", np.nan),
                "own_energy_capacity_mwh": float(sizes["energy_capacity"]),
                "national_energy_capacity_mwh": target.sizes.get("energy_capacity", np.nan),
                "own_output_mwh": np.maximum(output, 0).sum() * dt,
                "national_output_mwh": np.maximum(target.output, 0).sum() * dt,
                "above_mwh": np.maximum(output - target.output, 0).sum() * dt,
                "below_mwh": np.maximum(target.output - output, 0).sum() * dt,
                "pair_departure_share": self.departure(result, [name]),
            }
        return pd.DataFrame(rows).T

    def departure(self, result: Result, names: list[str] | None = None) -> float:
        """sum |own - national| / sum(|own| + |national|): 0 for the same schedules, 1 if they never run together."""
        targets = {name: self.targets[name] for name in names or self.targets}
        own = np.array([result.flow(name, target.bus).to_numpy() for name, target in targets.items()])
        wanted = np.array([target.output for target in targets.values()])
        whole = np.abs(own) + np.abs(wanted)
        idle = whole.max() <= NOISE * np.abs(result.dataset["flow"].values).max()
        return 0.0 if idle else ratio(np.abs(own - wanted).sum(), whole.sum())

    def _target(self, system: System, name: str, bus: str, other: str, scale: float | None) -> Target:
        data, buses = self.national.dataset, self._buses()
        joined = data["connection_bus"].values[data["connection_component"].values == other].tolist()
        fitting = [key for key in joined if buses[key] == system.buses[bus]]
        # Of two buses with the same carrier, the product is on the one that is fed.
        fitting = [key for key in fitting if self.national.flow(other, key).max() > 0] or fitting
        if (theirs := _namesake(bus, fitting)) is None:
            raise InputError(f"makes {system.buses[bus]}, but the national {other} has no single bus of that carrier.")
        output = self._onto(self.national.flow(other, theirs), system.time).to_numpy()
        own_sizes, their_sizes = system.components[name].sizes(), data.sel(component=other)
        sizes = {key: float(their_sizes[key]) for key in own_sizes if key in data and their_sizes[key].notnull()}
        if "capacity" in sizes:
            both = (system.components[name], self.national.scenario.components[other])
            basis, their_basis = (getattr(item, "capacity_on", "output") for item in both)
            if basis != their_basis:
                raise InputError(
                    f"its capacity is that of its {basis}, but the national one that of its {their_basis}."
                )
        if scale is None:
            key = next((key for key in sizes if own_sizes[key].fixed and own_sizes[key].min * sizes[key] > 0), None)
            demands = data["component"].values[data["category"].values == "demand"]
            flows = self.national.flows(theirs)
            demand = -self._onto(flows[flows.columns.intersection(demands)].sum(axis=1), system.time).sum()
            scale = own_sizes[key].min / sizes[key] if key else ratio(system.demand(bus).sum(), demand)
            if not scale > 0:
                raise InputError("has neither a fixed size nor a demand to scale the national plant by. Give a scale.")
        return Target(other, bus, scale, {key: scale * max(size, 0.0) for key, size in sizes.items()}, scale * output)

    def _buses(self) -> dict[str, str]:
        data = self.national.dataset
        return dict(zip(data["bus"].values.tolist(), data["carrier"].values.tolist(), strict=True))

    def _onto(self, series: pd.Series, time: TimeAxis) -> pd.Series:
        return pd.Series(average_onto(series.to_numpy(dtype=float), self.time, time), time.index)


def on_schedules(scenario: Scenario, targets: Mapping[str, Target]) -> Any:
    """The scenario's model, in which these plants must give the national output."""
    model = build_model(scenario)
    _, system = model._wendewerk
    for name, target in targets.items():
        block, own = model.components[name], (flow.power for flow in system.flows[name] if flow.bus == target.bus)
        add_rows(block, "national_schedule", [(block, sum(own, Linear()) - target.output)])
    return model


def _namesake(name: str, choices: list[str]) -> str | None:
    """The choice of that name, or else the only one."""
    return name if name in choices else choices[0] if len(choices) == 1 else None
