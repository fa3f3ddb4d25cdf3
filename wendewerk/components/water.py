"""Demand, supply and storage of water: the general kinds with their amounts in m3."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.demand import BaseDemand
from wendewerk.components.equipment import Equipment, Plant
from wendewerk.components.footprint import LowToHigh, Span
from wendewerk.components.sink import Sink
from wendewerk.components.source import Source
from wendewerk.components.storage import BaseStorage
from wendewerk.core.errors import InputError
from wendewerk.core.measures import WATER
from wendewerk.core.quantities import Amount, EnergyOrPercent, FixedOrChosen, Level, Number, Size, TotalOrYearly
from wendewerk.core.series import Varying
from wendewerk.core.time import Array, TimeAxis
from wendewerk.core.units import readable

FlowCapacity = Annotated[Size | None, FixedOrChosen("m3/h")]
WaterPrice = Annotated[Any, Varying("EUR/m3", low=-math.inf)]
WaterLevel = Annotated[Level | None, EnergyOrPercent("m3")]


class WaterDemand(BaseDemand):
    """A demand for water, given as a flow or as a volume with a shape.

    flow into the bus [t] = -flow[t],  or  -volume profile[t] / sum(profile dt)
    """

    type: ClassVar[str] = "water_demand"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": (WATER,)}

    bus: str = "water"
    """The water bus it draws from."""
    flow: Annotated[Any, Varying("m3/h")] = None
    """The demand in each step."""
    volume: Annotated[Amount | None, TotalOrYearly("m3")] = None
    """The demand over the horizon or per year, in place of `flow`."""

    def check_values(self) -> None:
        if self.flow is None and self.volume is None:
            raise InputError("flow: is required, unless volume is given.")
        if self.flow is not None and (self.volume is not None or self.profile is not None):
            raise InputError("flow: cannot be combined with volume or profile.")

    def load(self, time: TimeAxis) -> Array:
        return np.asarray(self.flow) if self.volume is None else self.volume.spread(self.profile, time)


class WaterEquipment(Equipment):
    """Equipment whose sizes and costs refer to water. The keys are the usual ones, with m3 for MWh and m3/h for MW."""

    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": (WATER,)}

    bus: str = "water"
    """Its water bus."""
    capacity: FlowCapacity = None
    """The largest flow. A range lets the model choose; without one, there is no limit."""
    variable_cost: WaterPrice = 0.0
    """Cost per m3 delivered, or for a sink taken. A revenue is negative."""
    invest_cost: Annotated[float | None, Number("EUR/(m3/h)")] = None
    """Investment per capacity, paid off over the lifetime. A fixed size is charged too."""
    fixed_cost: Annotated[float | None, Number("EUR/(m3/h)/a", also="EUR/(m3/h)")] = None
    """Yearly upkeep per capacity."""
    annual_cost: Annotated[float | None, Number("EUR/(m3/h)/a", also="EUR/(m3/h)")] = None
    """The whole yearly cost per capacity, in place of `invest_cost`, `lifetime` and `fixed_cost`."""
    invest_range: Annotated[Span | None, LowToHigh("EUR/(m3/h)")] = None
    """For the accounts: the low and high investment per capacity. Default: `invest_cost`."""
    energy_invest_range: Annotated[Span | None, LowToHigh("EUR/m3")] = None
    """For the accounts of a tank: the same per volume. Default: `energy_invest_cost`."""
    land: Annotated[Span | None, LowToHigh("m2/(m3/h)")] = None
    """For the accounts: the area per capacity."""
    energy_land: Annotated[Span | None, LowToHigh("m2/m3")] = None
    """For the accounts of a tank: the area per volume."""

    @classmethod
    def _completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        for key in ("costs_from", "materials"):
            if key in values:
                raise InputError(f"{key}: gives amounts per MW or MWh, but a {cls.type} is counted in m3.")
        return values


class WaterPlant(WaterEquipment, Plant):
    """A plant whose rate of operation is a flow of water."""

    emissions: Annotated[Any, Varying("t/m3", low=-math.inf)] = 0.0
    """CO2 per m3."""

    def check_values(self) -> None:
        super().check_values()
        if self.startup_cost and self.startup_cost.per_capacity:
            raise InputError(f"startup_cost: is per MW, but a {self.type} is counted in m3. Give it in EUR per start.")


class WaterSource(WaterPlant, Source):
    """Feeds a water bus: a well, the mains or deliveries.

    flow[t] = output[t]
    0 <= output[t] <= availability[t] capacity
    """

    type: ClassVar[str] = "water_source"
    category: ClassVar[str] = "supply"


class WaterSink(WaterPlant, Sink):
    """Takes as much water as pays, or as must be got rid of.

    flow[t] = -input[t]
    0 <= input[t] <= availability[t] capacity
    """

    type: ClassVar[str] = "water_sink"
    category: ClassVar[str] = "sink"


class WaterTank(WaterEquipment, BaseStorage):
    """Stores water. As for any storage, `energy_capacity` is the most it holds, here in m3.

    flow[t] = discharge[t] - charge[t]
    level[t] = level[t-1] (1 - loss per hour)^dt + (charge[t] - discharge[t]) dt
    min_level[t] energy_capacity <= level[t] <= energy_capacity
    """

    type: ClassVar[str] = "water_tank"
    category: ClassVar[str] = "storage"

    energy_capacity: Annotated[Size | None, FixedOrChosen("m3")] = None
    """The volume it holds. A range lets the LP choose."""
    initial_level: WaterLevel = None
    """The level at the start. Default: chosen if it is cyclic, else empty."""
    final_level: WaterLevel = None
    """The least level at the end."""
    stored_value: WaterPrice = None
    """For runs that cannot see the whole horizon: what a m3 left in it is worth. It is no part of the cost."""
    energy_invest_cost: Annotated[float | None, Number("EUR/m3")] = None
    """Investment per volume."""
    energy_fixed_cost: Annotated[float | None, Number("EUR/m3/a", also="EUR/m3")] = None
    """Yearly upkeep per volume."""
    energy_annual_cost: Annotated[float | None, Number("EUR/m3/a", also="EUR/m3")] = None
    """The whole yearly cost per volume, in place of the two above and `lifetime`."""

    def efficiencies(self) -> tuple[Any, Any]:
        return 1.0, 1.0

    def check_values(self) -> None:
        size = self.sizes().get("energy_capacity")
        for key in ("initial_level", "final_level"):
            if size and (level := getattr(self, key)) and level.energy > size.max * (1 + 1e-12):
                raise InputError(
                    f"{key}: {readable(level.energy, 'm3')} is more than it holds, {readable(size.max, 'm3')}."
                )
        super().check_values()
