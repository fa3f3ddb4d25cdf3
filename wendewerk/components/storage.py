"""Storage of any carrier."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.blocks import add_rows, add_sized_variable, at_end
from wendewerk.components.equipment import Equipment
from wendewerk.components.fields import (
    Capacity,
    EnergyCapacity,
    HourlyLoss,
    StorageLevel,
    VaryingEfficiency,
    VaryingPrice,
    VaryingShare,
)
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Level, Loss, Number, Size
from wendewerk.core.units import readable


class BaseStorage(Equipment):
    """Holds energy from one step to the next."""

    category: ClassVar[str] = "storage"

    bus: str
    """The bus it charges from and discharges to."""
    energy_capacity: EnergyCapacity = None
    """The most it holds. A range lets the LP choose."""
    capacity: Capacity = None
    """The most it charges or discharges, at the bus. A range lets the LP choose; without one, no limit."""
    hours: Annotated[float | None, Number("h", positive=True)] = None
    """Ties the two sizes: energy_capacity = hours capacity."""
    self_discharge: HourlyLoss = Loss()
    """The share of the level that is lost per period, such as 4 %/month."""
    cyclic: bool = True
    """Whether it must end at the level it started with."""
    initial_level: StorageLevel = None
    """The level at the start. Default: chosen if it is cyclic, else empty."""
    final_level: StorageLevel = None
    """The least level at the end."""
    min_level: VaryingShare = 0.0
    """The least level at the end of each step, as a share of the energy capacity."""
    variable_cost: VaryingPrice = 0.0
    """Cost per MWh discharged."""
    stored_value: VaryingPrice = None
    """For runs that cannot see the whole horizon: what a MWh left in it is worth. It is no part of the cost."""
    energy_invest_cost: Annotated[float | None, Number("EUR/MWh")] = None
    """Investment per energy capacity."""
    energy_fixed_cost: Annotated[float | None, Number("EUR/MWh/a", also="EUR/MWh")] = None
    """Yearly upkeep per energy capacity."""
    energy_annual_cost: Annotated[float | None, Number("EUR/MWh/a", also="EUR/MWh")] = None
    """The whole yearly cost per energy capacity, in place of the two above and `lifetime`."""

    def efficiencies(self) -> tuple[Any, Any]:
        """The share of the energy that is left after charging, and after discharging."""
        raise NotImplementedError

    def decay(self, system: System) -> tuple[Any, Any]:
        """For each step: the share of the level that is kept, and the hours that flows in and out count for."""
        return self.self_discharge.kept(system.time), system.time.step_hours

    def standing_loss(self, system: System) -> Linear:
        """MW that it loses whatever its level, in terms of its sizes."""
        return Linear()

    def sizes(self) -> dict[str, Size]:
        energy, power = self.energy_capacity, self.capacity
        if self.hours is not None and (energy or power):
            # Each size is bound by its own range and, through `hours`, by the other's.
            energy, power = energy or Size(0.0), power or Size(0.0)
            low, high = max(energy.min, power.min * self.hours), min(energy.max, power.max * self.hours)
            energy = Size(high if math.isclose(low, high) else low, high)
            power = Size(energy.min / self.hours, energy.max / self.hours)
        return {name: size for name, size in (("capacity", power), ("energy_capacity", energy)) if size}

    def stating(self, sizes: Mapping[str, Size]) -> dict[str, Any]:
        return super().stating(sizes) | ({"capacity": None} if self.hours is not None else {})

    def check_values(self) -> None:
        energy = self.sizes().get("energy_capacity")
        if energy is None:
            raise InputError("energy_capacity: is required. Use {min: 0} to have it chosen.")
        if energy.min > energy.max:
            raise InputError("hours: does not fit capacity and energy_capacity. Give two of the three.")
        for key in ("initial_level", "final_level"):
            if (level := getattr(self, key)) and level.energy > energy.max * (1 + 1e-12):
                raise InputError(
                    f"{key}: {readable(level.energy, 'MWh')} is more than it holds, {readable(energy.max, 'MWh')}."
                )
        super().check_values()

    def build(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint, Var

        add_sized_variable(block, "charge", "capacity", most=self.availability)
        add_sized_variable(block, "discharge", "capacity", most=self.availability)
        add_sized_variable(block, "level", "energy_capacity", least=self.min_level)
        block.start_level = Var(bounds=(0, None))

        (kept, dt), (into, out_of) = self.decay(system), self.efficiencies()
        gain = into * Linear("charge") - Linear("discharge") / out_of - self.standing_loss(system)
        before = Linear.before("level", first="start_level")
        add_rows(block, "balance", [(block, Linear("level") - kept * before - dt * gain)])

        size = block.energy_capacity
        if self.cyclic:
            block.cycle = Constraint(expr=block.start_level == at_end(block, "level"))
        if self.initial_level is not None or not self.cyclic:
            block.initial_level = Constraint(expr=block.start_level == (self.initial_level or Level()).of(size))
            block.start_fits = Constraint(expr=block.start_level <= size)
        if self.final_level is not None:
            block.final_level = Constraint(expr=at_end(block, "level") >= self.final_level.of(size))
        if self.hours is not None and not size.fixed:
            block.hours = Constraint(expr=size == self.hours * block.capacity)

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, Linear("discharge") - Linear("charge"), "storage")]

    def running_costs(self, system: System) -> dict[str, Linear]:
        return {"variable": self.variable_cost * Linear("discharge")}

    def effort(self, system: System) -> Linear:
        return Linear("charge") + Linear("discharge")


class Storage(BaseStorage):
    """Stores what its bus carries. The level is that at the end of a step.

    flow[t] = discharge[t] - charge[t]
    level[t] = level[t-1] (1 - loss per hour)^dt + (charge[t] eta_in - discharge[t] / eta_out) dt
    min_level[t] energy_capacity <= level[t] <= energy_capacity
    0 <= charge[t], discharge[t] <= availability[t] capacity
    """

    type: ClassVar[str] = "storage"

    charge_efficiency: VaryingEfficiency = 1.0
    """eta_in: the share of the charge that reaches the level."""
    discharge_efficiency: VaryingEfficiency = 1.0
    """eta_out: the share of what leaves the level that reaches the bus."""

    def efficiencies(self) -> tuple[Any, Any]:
        return self.charge_efficiency, self.discharge_efficiency


class InlineStorage(BaseStorage):
    """A storage that can stand between some of its bus's suppliers and the consumers."""

    pass_through: bool = True
    """Whether all that these suppliers feed passes through it, as the rules assume."""

    def takes(self, supplier: Any, flow: Flow) -> bool:
        """Whether this flow is one of those that pass through."""
        raise NotImplementedError

    def intake(self) -> Linear:
        """What those flows add up to."""
        return Linear("charge")

    def feeds(self, block: Any, system: System) -> list[tuple[Any, Linear]]:
        """Those flows, each with its block."""
        return [
            (block.model().components[name], flow.power)
            for name, flow in system.flows_on(self.bus)
            if self.takes(system.components[name], flow)
        ]

    def couple(self, block: Any, system: System) -> None:
        if self.pass_through:
            add_rows(block, "pass_through", [(block, -self.intake()), *self.feeds(block, system)])

    def check_system(self, system: System) -> None:
        super().check_system(system)
        neighbours = [system.components[name] for name, flow in system.flows_on(self.bus) if flow.role == "storage"]
        if (
            self.pass_through
            and sum(other.type == self.type and getattr(other, "pass_through", False) for other in neighbours) > 1
        ):
            raise InputError(f"pass_through: only one {self.type} on '{self.bus}' can have it.")
