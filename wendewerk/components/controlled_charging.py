"""Chargers that wait for cheap electricity, and may feed it back."""

from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.blocks import add_rows, add_running_total, add_variable
from wendewerk.components.electric_vehicles import ElectricVehicles
from wendewerk.components.equipment import Equipment
from wendewerk.components.fields import VaryingPrice, VaryingShare
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import QUANTITY_SCHEMA, FixedOrChosen, Number, Size
from wendewerk.core.units import readable


class _RisingCosts(Number):
    @property
    def label(self) -> str:
        return f"{self.unit}, or a rising list"

    def read(self, value: Any) -> tuple[float, ...]:
        costs = tuple(map(super().read, value if isinstance(value, list | tuple) else [value]))
        if not 0 < len(costs) <= 20 or list(costs) != sorted(costs):
            raise InputError("expected one cost, or up to 20 that rise with the depth of discharge.")
        return costs

    def schema(self) -> dict[str, Any]:
        return {"anyOf": [QUANTITY_SCHEMA, {"type": "array", "items": QUANTITY_SCHEMA}]}


class ControlledCharging(Equipment):
    """Takes over the charging of the share f = capacity / (count charging_power) of a fleet of `electric_vehicles`.

        flow[t] = f load[t] - charge[t] + discharge[t], where load is the fleet's uncontrolled charging
        backlog[t] = backlog[t-1] + (eta_in (f load[t] - charge[t]) + discharge[t] / eta_out) dt
        0 <= backlog[t] <= f (uncontrolled level[t] - min_level[t] count battery_capacity)
        charge[t] + discharge[t] <= availability[t] plugged_in[t] capacity

    The backlog is what the batteries hold less than without control. It is 0 at the start and at the end.
    With a list of wear costs, the batteries are cut into as many equal layers, and feeding back from each has its
    cost. A layer gives no more than it holds until charging has refilled it, so deep cycles cost more per MWh.
    """

    type: ClassVar[str] = "controlled_charging"
    category: ClassVar[str] = "storage"
    debts: ClassVar[tuple[str, ...]] = ("backlog",)
    references: ClassVar[tuple[str, ...]] = ("fleet",)

    fleet: str
    """The `electric_vehicles` that it charges."""
    capacity: Annotated[Size, FixedOrChosen("MW")]
    """The power of the chargers under control, at most that of the whole fleet. A range lets the LP choose."""
    min_level: VaryingShare = 0.0
    """The share of the batteries that control never goes below, kept for unplanned trips."""
    vehicle_to_grid: bool = False
    """Whether the chargers can feed back."""
    discharge_efficiency: Annotated[float, Number("1", high=1, positive=True)] = 1.0
    """eta_out: the share of what leaves the batteries that reaches the bus."""
    variable_cost: VaryingPrice = 0.0
    """Cost per MWh fed back, apart from wear."""
    wear_cost: Annotated[tuple[float, ...], _RisingCosts("EUR/MWh")] = (0.0,)
    """Battery wear per MWh fed back: one cost, or a list from shallow to deep discharge."""

    def check_values(self) -> None:
        for key in ("discharge_efficiency", "variable_cost", "wear_cost"):
            if key in self.model_fields_set and not self.vehicle_to_grid:
                raise InputError(f"{key}: is about feeding back, so it needs vehicle_to_grid: true.")
        super().check_values()

    def vehicles(self, system: System) -> ElectricVehicles:
        """The fleet."""
        if not isinstance(fleet := system.components[self.fleet], ElectricVehicles):
            raise InputError(f"fleet: '{self.fleet}' is a {fleet.type}, but electric_vehicles are needed.")
        return fleet

    def check_system(self, system: System) -> None:
        fleet = self.vehicles(system)
        least, most = (
            sum(item.capacity.min for item in self._rivals(system).values()),
            fleet.count * fleet.charging_power,
        )
        if least > most * (1 + 1e-9):
            raise InputError(
                f"capacity: {readable(least, 'MW')} are under control, but {self.fleet} has {readable(most, 'MW')}."
            )

    def build(self, block: Any, system: System) -> None:
        fleet, time, dt = self.vehicles(system), system.time, system.time.step_hours
        (load, level), share = fleet.charging(time), self._share(system)
        size, last = fleet.count * fleet.battery_capacity, np.arange(time.steps) == time.steps - 1
        add_variable(block, "charge")
        add_variable(block, "discharge", upper=None if self.vehicle_to_grid else 0.0)
        add_variable(block, "backlog", upper=np.where(last, 0.0, np.inf))
        chargers = self.availability * fleet.plugged(time) * Linear("capacity")
        add_rows(block, "power_limit", [(block, self.effort(system) - chargers)], "<=")
        room = np.maximum(level - self.min_level * size, 0) * share
        add_rows(block, "backlog_limit", [(block, Linear("backlog") - room)], "<=")
        left_out = fleet.charge_efficiency * (load * share - Linear("charge"))
        add_running_total(block, "backlog", (left_out + Linear("discharge") / self.discharge_efficiency) * dt)
        layers = self._layers()
        for layer in layers:
            for part in ("discharge", "refill", "depth"):
                add_variable(block, f"{part}_{layer}")
            drop = Linear(f"discharge_{layer}") / self.discharge_efficiency - Linear(f"refill_{layer}")
            add_running_total(block, f"depth_{layer}", drop * dt)
            add_rows(
                block, f"depth_{layer}_limit", [(block, Linear(f"depth_{layer}") - size / len(layers) * share)], "<="
            )
        if layers:
            fed, refilled = (sum(Linear(f"{part}_{n}") for n in layers) for part in ("discharge", "refill"))
            add_rows(block, "layers", [(block, fed - Linear("discharge"))])
            add_rows(block, "refills", [(block, refilled - fleet.charge_efficiency * Linear("charge"))], "<=")

    def couple(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        fleet, rivals = self.vehicles(system), self._rivals(system)
        if next(iter(rivals.values())) is self:
            controlled = sum(block.model().components[name].capacity for name in rivals)
            block.whole_fleet = Constraint(expr=controlled <= fleet.count * fleet.charging_power)

    def movable(self, system: System) -> Any:
        """Its part of the uncontrolled load that may be taken over, in MW."""
        fleet, rivals = self.vehicles(system), self._rivals(system).values()
        share = min(sum(item.capacity.max for item in rivals) / (fleet.count * fleet.charging_power), 1)
        return fleet.load(system.time) * share / len(rivals)

    def taken_over(self, system: System) -> Linear:
        """The MW of the fleet's uncontrolled charging that it replaces."""
        return self._share(system) * self.vehicles(system).load(system.time)

    def flows(self, system: System) -> list[Flow]:
        power = self.taken_over(system) - Linear("charge") + Linear("discharge")
        return [Flow(self.vehicles(system).bus, power, "storage")]

    def running_costs(self, system: System) -> dict[str, Linear]:
        parts = [f"discharge_{layer}" for layer in self._layers()] or ["discharge"]
        wear = sum((cost * Linear(part) for cost, part in zip(self.wear_cost, parts, strict=True)), Linear())
        return {"variable": self.variable_cost * Linear("discharge"), "wear": wear}

    def effort(self, system: System) -> Linear:
        return Linear("charge") + Linear("discharge")

    def _layers(self) -> range:
        return range(1, len(self.wear_cost) + 1) if len(self.wear_cost) > 1 else range(0)

    def _share(self, system: System) -> Linear:
        fleet = self.vehicles(system)
        return Linear("capacity") / (fleet.count * fleet.charging_power)

    def _rivals(self, system: System) -> dict[str, "ControlledCharging"]:
        """All that control a part of the same fleet, this one among them."""
        items = system.components.items()
        return {n: item for n, item in items if isinstance(item, ControlledCharging) and item.fleet == self.fleet}
