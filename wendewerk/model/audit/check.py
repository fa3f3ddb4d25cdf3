"""The means of every check, and the checks of buses, plants, storages and totals."""

from typing import Any

import numpy as np
import xarray as xr

from wendewerk.components.chp import Chp
from wendewerk.components.converter import BaseConverter
from wendewerk.components.demand import BaseDemand
from wendewerk.components.equipment import BasePlant, Equipment
from wendewerk.components.gas_production import GasProduction
from wendewerk.components.heat_demand import HeatDemand
from wendewerk.components.heat_pump import HeatPump
from wendewerk.components.part_load_converter import PartLoadConverter
from wendewerk.components.sink import Sink
from wendewerk.components.source import Source
from wendewerk.components.storage import BaseStorage
from wendewerk.components.stratified_tank import StratifiedTank
from wendewerk.components.system import System
from wendewerk.core.time import Array
from wendewerk.core.units import readable
from wendewerk.model.audit.commitment import check_operation, check_plant_with_curve
from wendewerk.model.audit.heat import check_bands, check_side_flows, tank_levels, unscaled_demand
from wendewerk.model.audit.networks import check_gas_plant

#: The largest error that passes, relative to the size of what is checked.
TOLERANCE = 1e-6


class Check:
    def __init__(self, system: System, dataset: xr.Dataset) -> None:
        self.system, self.data, self.dt = system, dataset, system.time.step_hours
        self.flows = _rows(dataset, "flow", "connection_component", "connection_bus")
        self.variables = _rows(dataset, "schedule", "variable_component", "variable_name")
        self.by_component = {
            key: dict(zip(dataset["component"].values, dataset[key].values, strict=True))
            for key in ("capacity", "energy_capacity", "emissions", "cost")
        }
        #: MW that stand for the size of the system: the highest demand, or else the highest flow.
        demand = max((system.demand(bus).max() for bus in system.buses), default=0.0)
        self.power = float(demand or np.abs(dataset["flow"].values).max(initial=0.0) or 1.0)
        self.failures: list[str] = []
        self.warnings: list[str] = []
        self.imbalance = 0.0

    def flow(self, name: str, bus: str) -> Array:
        return self.flows[name, bus]

    def at_most(self, fault: str, value: Any, limit: Any, unit: str = "MW", scale: Any = None) -> None:
        size = np.maximum(self.power, np.abs(limit) * 1e-2) if scale is None else scale
        excess = np.atleast_1d(value - limit)
        if len(wrong := np.flatnonzero(~(excess <= TOLERANCE * size))):
            when = f", first at {self.system.time.label(wrong[0])}" if np.ndim(value - limit) else ""
            self.failures.append(f"{fault} by {excess[wrong[0]]:.6g} {unit}{when}")

    def equal(self, fault: str, one: Any, other: Any, unit: str = "MW", scale: Any = None) -> None:
        scale = np.maximum(self.power, np.abs(other) * 1e-2) if scale is None else scale
        self.at_most(fault, np.abs(one - other), 0.0, unit, scale)

    def total_at_most(self, fault: str, power: Any, limit: float) -> None:
        energy = float(np.sum(power) * self.dt)
        self.at_most(fault, energy, limit, "MWh", float(np.sum(np.abs(power)) * self.dt) + self.noise(1.0))

    def within_capacity(self, name: str, equipment: Equipment, power: Array) -> None:
        if "capacity" in equipment.sizes():
            most = equipment.availability * self.by_component["capacity"][name]
            self.at_most(f"{name} exceeds its capacity", power, most)

    def joined_to(self, bus: str) -> list[tuple[str, Any]]:
        return [(name, self.system.components[name]) for name, own in self.flows if own == bus]

    def warn_of_burning(self, name: str, burnt: Array, how: str = "charging and discharging") -> None:
        if len(steps := np.flatnonzero(burnt > TOLERANCE * self.power)):
            self.warnings.append(
                f"{name} destroys {readable(burnt.sum() * self.dt, 'MWh')} by {how} at once, "
                f"in {len(steps)} step{'s' * (len(steps) > 1)} from {self.system.time.label(steps[0])}. "
                "The LP does this where getting rid of energy pays; real equipment may not be able to."
            )

    def demand(self, name: str, demand: BaseDemand) -> None:
        self.equal(f"{name} misses its demand", -self.flow(name, demand.bus), demand.load(self.system.time))
        if isinstance(demand, HeatDemand):
            self.warnings += unscaled_demand(name, demand, self.system)

    def buses(self) -> None:
        net = {bus: np.zeros(self.system.time.steps) for bus in self.system.buses}
        for (_, bus), flow in self.flows.items():
            net[bus] += flow
        for bus, rest in net.items():
            self.equal(f"bus {bus} is out of balance", rest, 0.0)
            self.imbalance = max(self.imbalance, float(np.abs(rest).max()) * self.dt)

    def sizes(self, name: str) -> None:
        for key, size in self.system.components[name].sizes().items():
            if key in self.by_component:
                value, unit = self.by_component[key][name], self.data[key].attrs["units"]
                self.at_most(f"{name}.{key} is too small", size.min, value, unit)
                self.at_most(f"{name}.{key} is too large", value, min(size.max, 1e300), unit)

    def plant(self, name: str, plant: BasePlant) -> None:
        if isinstance(plant, Chp | PartLoadConverter):
            rate, charged = check_plant_with_curve(self, name, plant)
        else:
            rate = charged = self._rate(name, plant)
        check_side_flows(self, name, plant)
        self.at_most(f"{name} runs backwards", -rate, 0.0)
        if plant.capacity is not None:
            capacity = self.by_component["capacity"][name]
            self.at_most(f"{name} exceeds its capacity", rate, plant.usable_share(self.system) * capacity)
        further = check_operation(self, name, plant, rate) + check_gas_plant(self, name, plant, rate)
        emitted = float(np.sum(plant.emissions * charged) * self.dt)
        tonnes = self.noise(plant.emissions) + abs(emitted)
        self.equal(f"{name} has wrong emissions", self.by_component["emissions"][name], emitted, "t", tonnes)
        if (share := getattr(plant, "co2_share", None)) is not None and self.system.co2_cap is not None:
            self.at_most(f"{name} exceeds its share of CO2", emitted, share * self.system.co2_cap, "t", tonnes)
        self.cost(name, plant, charged, emitted, further)

    def _rate(self, name: str, plant: BasePlant) -> Array:
        if not isinstance(plant, BaseConverter):
            assert isinstance(plant, Source | Sink)
            return self.flow(name, plant.bus) * (1 if isinstance(plant, Source) else -1)
        drawn, outputs = -self.flow(name, plant.input), plant.yields()
        if isinstance(plant, GasProduction) and plant.auxiliary_power:
            auxiliary = plant.auxiliary_power * self.flow(name, plant.output)
            if plant.power_bus == plant.input:
                drawn = drawn - auxiliary
            else:
                self.equal(f"{name} misses its auxiliary power", -self.flow(name, plant.power_bus), auxiliary)
        if isinstance(plant, HeatPump) and plant.bands > 1:
            check_bands(self, name, plant)
        else:
            for bus, factor in outputs.items():
                self.equal(f"{name} misses its efficiency into {bus}", self.flow(name, bus), factor * drawn)
        return drawn if plant.capacity_on == "input" else self.flow(name, next(iter(outputs)))

    def storage(self, name: str, store: BaseStorage) -> None:
        charge, discharge = self.variables[name, "charge"], self.variables[name, "discharge"]
        spill = self.variables.get((name, "spill"), 0.0)
        level = self.data["level"].sel(storage=name).values
        start, size = (
            float(self.data["start_level"].sel(storage=name)),
            self.by_component["energy_capacity"][name],
        )
        into, out_of = store.efficiencies()
        self.equal(f"{name} feeds other than it discharges", self.flow(name, store.bus), discharge - charge - spill)
        before, net = np.append(start, level[:-1]), charge * into - discharge / out_of
        if isinstance(store, StratifiedTank):
            expected = tank_levels(store, self.system, size, before, net)
        else:
            expected = before * store.self_discharge.kept(self.system.time) + net * self.dt
        energy = self.power * max(self.dt, 1) + level.max() * 1e-2
        self.equal(f"{name} is out of balance", level, expected, "MWh", energy)
        self.imbalance = max(self.imbalance, float(np.abs(level - expected).max()))
        self.at_most(f"{name} is overfull", np.maximum(level, start), size, "MWh", energy)
        self.at_most(f"{name} is below its least level", store.min_level * size, level, "MWh", energy)
        self.at_most(f"{name} runs backwards", -np.minimum(np.minimum(charge, discharge), spill), 0.0)
        self.within_capacity(name, store, np.maximum(charge, discharge))
        if store.hours is not None:
            self.equal(f"{name} misses its hours", self.by_component["capacity"][name] * store.hours, size, "MWh")
        if store.cyclic:
            self.equal(f"{name} does not end as it started", level[-1], start, "MWh", energy)
        if store.initial_level is not None or not store.cyclic:
            wanted = store.initial_level.of(size) if store.initial_level else 0.0
            self.equal(f"{name} misses its initial level", start, wanted, "MWh", energy)
        if store.final_level is not None:
            self.at_most(f"{name} misses its final level", store.final_level.of(size), level[-1], "MWh", energy)
        self.cost(name, store, discharge, 0.0)
        if not getattr(store, "pass_through", False):
            # What the same change of level would have spared at the bus, had it gone one way only.
            both = np.minimum(charge, discharge / (into * out_of))
            own_use = 2 * getattr(store, "pump_power", 0.0) + getattr(store, "compression", 0.0)
            self.warn_of_burning(name, both * (1 - into * out_of + own_use))

    def cost(self, name: str, equipment: Equipment, rate: Array, emitted: float, further: float = 0.0) -> None:
        interest, life = self.system.interest_rate, equipment.lifetime or 1.0
        present_value = life if interest < 1e-9 else (1 - (1 + interest) ** -life) / interest
        parts = [float(np.sum(equipment.variable_cost * rate) * self.dt), self.system.co2_price * emitted, further]
        for prefix in ("", "energy_"):
            invest, fixed, annual = (
                getattr(equipment, f"{prefix}{kind}_cost", None) or 0.0 for kind in ("invest", "fixed", "annual")
            )
            size = np.nan_to_num(self.by_component[f"{prefix}capacity"][name])
            parts.append(size * (invest / present_value + fixed + annual) * self.system.time.years)
        scale = sum(map(abs, parts)) + self.noise(equipment.variable_cost)
        self.equal(f"{name} has a wrong cost", self.by_component["cost"][name].sum(), sum(parts), "EUR", scale)

    def totals(self) -> None:
        costs, total = self.data["cost"].values, float(self.data["total_cost"])
        self.equal(
            "the costs do not add up to the total",
            costs.sum(),
            total,
            "EUR",
            np.abs(costs).sum() + self.noise(1.0),
        )
        if self.system.co2_cap is not None:
            emitted = self.data["emissions"].values
            scale = np.abs(emitted).sum() + self.noise(1.0)
            self.at_most("the CO2 cap is exceeded", emitted.sum(), self.system.co2_cap, "t", scale)

    def noise(self, per_mwh: Any) -> float:
        """What one step at the system's size amounts to: the floor for a relative check of a sum."""
        return float(self.power * self.dt * np.abs(per_mwh).max())


def _rows(dataset: xr.Dataset, name: str, *labels: str) -> dict[tuple[str, ...], Array]:
    keys = zip(*(dataset[label].values.tolist() for label in labels), strict=True)
    return dict(zip(keys, dataset[name].values, strict=True))
