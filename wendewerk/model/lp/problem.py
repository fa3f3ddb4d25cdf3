"""A system's Pyomo model as a matrix, and the way back from columns and rows to components and buses."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wendewerk.components.deferred import DeferredVariable
from wendewerk.components.system import System
from wendewerk.core.time import Array
from wendewerk.model.collect import Schedule
from wendewerk.model.lp.matrix import Compiled


class Problem:
    """A model that is ready to be solved."""

    def __init__(self, model: Any, system: System) -> None:
        self.model, self.system, self.compiled = model, system, Compiled(model)
        demand = max(float(system.demand(bus).max()) for bus in system.buses)
        bounds = np.abs(np.concatenate([self.compiled.program.upper, self.compiled.program.row_upper]))
        bounds = bounds[(bounds > 0) & np.isfinite(bounds)]
        #: MW that stand for the size of the system: its highest demand, or else a middling bound.
        self.typical = demand or (float(np.median(bounds)) if len(bounds) else 1.0)

    def columns(self, component: str, variable: str) -> slice:
        """Where a variable of a component is."""
        return self.compiled.where(self.model.components[component].component(variable))

    def balance(self, bus: str) -> slice:
        """The rows of a bus's balance."""
        return self.compiled.where(self.model.buses[bus].balance)

    def limits(self) -> Iterator[tuple[str, str, slice]]:
        """Each constraint that has a shadow price: its name, the unit of its bound, and its row."""
        for name, component in self.system.components.items():
            for key, unit in component.shadow_prices.items():
                if (group := self.model.components[name].component(key)) is not None:
                    yield (
                        name if len(component.shadow_prices) == 1 else f"{name}.{key}",
                        unit,
                        self.compiled.where(group),
                    )

    def effort(self) -> Array:
        """A weight on each column that is best kept small where the cost does not care: throughput and sizes."""
        effort = np.zeros(len(self.compiled.program.cost))
        for name, component in self.system.components.items():
            for key, weight in component.effort(self.system).weights.items():
                effort[self.columns(name, key)] += weight
            for key in component.sizes():
                effort[self.columns(name, key)] += 1.0
        return effort

    def prices(self, duals: Array) -> dict[str, Array]:
        """EUR/MWh on each bus."""
        return {bus: duals[self.balance(bus)] / self.system.time.step_hours for bus in self.system.buses}

    def schedule(self, values: Array) -> Schedule:
        """The components' variables that are one number, or one for each step."""
        schedule: Schedule = {name: {} for name in self.system.components}
        for group, columns in self.compiled.column_groups:
            block = group.parent_block()
            if block.parent_component() is not self.model.components:
                continue
            if not group.is_indexed():
                schedule[block.index()][group.local_name] = float(values[columns][0])
            elif isinstance(group, DeferredVariable) or list(group) == list(range(self.system.time.steps)):
                schedule[block.index()][group.local_name] = values[columns]
        return schedule
