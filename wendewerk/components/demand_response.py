"""Load that can wait, come early, or be dropped."""

from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.blocks import add_rows, add_running_total, add_variable
from wendewerk.components.equipment import Equipment
from wendewerk.components.fields import Capacity, Share, VaryingPrice
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.movable_load import MovableLoad
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number

#: For each direction: the variable that opens a shift, the one that closes it, and the energy under way.
_WAYS = {"max_delay": ("delayed", "made_up", "backlog"), "max_advance": ("advanced", "spared", "lead")}


class DemandResponse(MovableLoad, Equipment):
    """Shifts demand by no more than a given time, or sheds it at a price.

        flow[t] = delayed[t] - made_up[t] + spared[t] - advanced[t] + shed[t]
        backlog[t] = backlog[t-1] + (delayed[t] - made_up[t]) dt <= the energy delayed in the last max_delay
        lead[t] = lead[t-1] + (advanced[t] - spared[t]) dt <= the energy advanced in the last max_advance
        delayed[t] + spared[t] + shed[t] <= load[t]

    Only a step's own load can leave it, so shifts never chain. Nothing is under way at the start or at the end.
    Shifts go by whole steps: a longest shift is rounded down to them.
    """

    type: ClassVar[str] = "demand_response"
    debts: ClassVar[tuple[str, ...]] = ("backlog", "lead")

    max_delay: Annotated[float, Number("h", high=336)] = 0.0
    """How long demand can wait."""
    max_advance: Annotated[float, Number("h", high=336)] = 0.0
    """How much earlier it can be met."""
    capacity: Capacity = None
    """The most by which the load falls, and the most by which it rises. A range lets the LP choose."""
    variable_cost: VaryingPrice = 0.0
    """Cost per MWh shifted."""
    shed_cost: Annotated[float | None, Number("EUR/MWh")] = None
    """Cost per MWh that is dropped for good. Without it, none is."""
    max_shed: Share = 1.0
    """The share of the load that can be dropped in a step."""

    def check_values(self) -> None:
        if not (self.max_delay or self.max_advance) and self.shed_cost is None:
            raise InputError("max_delay: is required, unless max_advance or shed_cost is given.")
        if "max_shed" in self.model_fields_set and self.shed_cost is None:
            raise InputError("shed_cost: is required with max_shed.")
        super().check_values()

    def reach(self, key: str, system: System) -> int:
        """`max_delay` or `max_advance` in whole steps."""
        return int(getattr(self, key) / system.time.step_hours + 1e-9)

    def build(self, block: Any, system: System) -> None:
        load = self.movable(system)
        for key, names in _WAYS.items():
            self._add_shift(block, system, *names, self.reach(key, system))
        add_variable(block, "shed", upper=0.0 if self.shed_cost is None else self.max_shed * load)
        add_rows(block, "own_load", [(block, self._less() - load)], "<=")
        if self.capacity is not None:
            for key, change in (("less", self._less()), ("more", self._more())):
                add_rows(block, f"{key}_limit", [(block, change - self.availability * Linear("capacity"))], "<=")

    @staticmethod
    def _add_shift(block: Any, system: System, opens: str, closes: str, pending: str, reach: int) -> None:
        steps, dt = system.time.steps, system.time.step_hours
        for name in (opens, closes):
            add_variable(block, name, upper=None if reach else 0.0)
        add_variable(block, pending, upper=np.where((np.arange(steps) < steps - 1) & (reach > 0), np.inf, 0.0))
        if reach:
            add_running_total(block, pending, dt * (Linear(opens) - Linear(closes)))
            recent = sum((Linear.before(opens, back) for back in range(1, reach)), Linear(opens))
            add_rows(block, f"{pending}_limit", [(block, Linear(pending) - dt * recent)], "<=")

    @staticmethod
    def _less() -> Linear:
        return Linear("delayed") + Linear("spared") + Linear("shed")

    @staticmethod
    def _more() -> Linear:
        return Linear("made_up") + Linear("advanced")

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, self._less() - self._more(), "storage")]

    def running_costs(self, system: System) -> dict[str, Linear]:
        return {"variable": self.variable_cost * self._more(), "shedding": (self.shed_cost or 0.0) * Linear("shed")}

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if np.min(self.variable_cost) < 0:
            raise InputError("variable_cost: is negative, which would pay for shifting by no time at all.")

    def effort(self, system: System) -> Linear:
        return self._less() + self._more()
