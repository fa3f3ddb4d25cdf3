"""Demand for gas that may be free in time, or choosy about its source."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.base import Component
from wendewerk.components.blocks import add_rows, add_variable, horizon_sum
from wendewerk.components.fields import Profile
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Amount, Number, TotalOrYearly
from wendewerk.core.units import readable


class GasDemand(Component):
    """An amount of gas, drawn in the shape of a profile, or whenever it suits at no more than a highest rate.

        input[t] = energy profile[t] / sum(profile dt),  or  sum(input dt) = energy and input[t] <= max_power
        input[t] = sum of what it takes from each of its sources [t]
        what all gas demands take from a source [t] <= what that source feeds [t]

    A storage among the sources passes on whatever gas it holds.
    """

    type: ClassVar[str] = "gas_demand"
    category: ClassVar[str] = "demand"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("hydrogen", "methane")}
    references: ClassVar[tuple[str, ...]] = ("sources",)

    bus: str
    """The bus it draws from."""
    energy: Annotated[Amount, TotalOrYearly("MWh")]
    """The demand over the horizon or per year."""
    profile: Profile = None
    """The shape in time, in any unit. Without it and `max_power`, the demand is constant."""
    max_power: Annotated[float | None, Number("MW")] = None
    """The highest rate, in place of `profile`. The LP then chooses when to draw."""
    sources: list[str] | None = None
    """The components on its bus whose gas it may use. Default: all."""

    def check_values(self) -> None:
        if self.profile is not None and self.max_power is not None:
            raise InputError("max_power: cannot be combined with profile.")
        if self.sources is not None and (not self.sources or len(set(self.sources)) < len(self.sources)):
            raise InputError("sources: needs at least one name, and each only once.")

    def check_system(self, system: System) -> None:
        time = system.time
        if self.max_power is None and not np.isfinite(self.energy.spread(self.profile, time)).all():
            raise InputError("profile: is 0 throughout the horizon, so the energy cannot be spread over it.")
        mean = self.energy.over(time) / (time.steps * time.step_hours)
        if self.max_power is not None and mean > self.max_power * (1 + 1e-9):
            raise InputError(f"max_power: is below the mean demand, {readable(mean, 'MW')}.")
        for name in self.sources or ():
            if not self._offer(name, system).weights:
                raise InputError(f"sources: '{name}' feeds nothing into '{self.bus}'.")

    def flows(self, system: System) -> list[Flow]:
        if self.max_power is None:
            return [Flow(self.bus, Linear(constant=-self.energy.spread(self.profile, system.time)), "demand")]
        return [Flow(self.bus, -Linear("input"), "input")]

    def build(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        if self.max_power is not None:
            add_variable(block, "input", upper=self.max_power)
            drawn = horizon_sum([(block, Linear("input") * system.time.step_hours)], system.time.steps)
            block.energy = Constraint(expr=drawn == self.energy.over(system.time))
        if self.sources:
            shares = [f"from_source_{number}" for number in range(1, len(self.sources) + 1)]
            for key in shares:
                add_variable(block, key)
            add_rows(block, "sourcing", [(block, sum(map(Linear, shares), self.flows(system)[0].power))])

    def couple(self, block: Any, system: System) -> None:
        blocks = block.model().components
        for number, source in enumerate(self.sources or (), start=1):
            takers = {
                name: Linear(f"from_source_{item.sources.index(source) + 1}")
                for name, item in system.components.items()
                if isinstance(item, GasDemand) and item.bus == self.bus and item.sources and source in item.sources
            }
            if next(iter(takers)) == system.name_of(self):  # one row serves them all
                taken = [(blocks[name], share) for name, share in takers.items()]
                add_rows(block, f"source_{number}", [*taken, (blocks[source], -self._offer(source, system))], "<=")

    def _offer(self, source: str, system: System) -> Linear:
        """What a component feeds into the bus, without what it draws from it."""
        offer = Linear()
        for flow in system.flows[source]:
            for key, weight in flow.power.weights.items() if flow.bus == self.bus else ():
                offer += np.maximum(weight, 0) * Linear(key) if np.any(weight > 0) else 0.0
        return offer
