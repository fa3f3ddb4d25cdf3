"""Demand that can come a little earlier or later."""

from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.base import Component
from wendewerk.components.blocks import add_rows, add_running_total, add_variable
from wendewerk.components.fields import Share
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.movable_load import refuse_moving_twice
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number
from wendewerk.core.time import Array


class SmartGrid(Component):
    """Moves a share of a bus's demand to steps at most `period` earlier or later. Energy is kept.

    flow[t] = less[t] - more[t]
    0 <= less[t], more[t] <= share demand[t]
    backlog[t] = backlog[t-1] + less[t] - more[t], and 0 at the start and the end
    -(more within the last period)[t] <= backlog[t] <= (less within the last period)[t]
    """

    type: ClassVar[str] = "smart_grid"
    debts: ClassVar[tuple[str, ...]] = ("backlog",)

    bus: str = "power"
    """The bus whose demand it moves."""
    share: Share
    """The share of each step's demand by which that step may fall or rise."""
    period: Annotated[float, Number("h", positive=True)]
    """How far demand may move."""

    def reach(self, system: System) -> int:
        """The period in steps."""
        return int(self.period / system.time.step_hours + 1e-9)

    def movable(self, system: System) -> Array:
        """By how many MW each step may fall or rise."""
        return self.share * system.demand(self.bus)

    def check_system(self, system: System) -> None:
        if self.reach(system) < 1:
            raise InputError(f"period: is shorter than a step, {system.time.step_hours:g} h.")
        refuse_moving_twice("share", self.bus, system)

    def build(self, block: Any, system: System) -> None:
        steps, reach = system.time.steps, self.reach(system)
        for name in ("less", "more"):
            add_variable(block, name, upper=self.movable(system))
            add_variable(block, f"recent_{name}")
            add_running_total(block, f"recent_{name}", Linear(name) - Linear.before(name, reach))
        room = np.where(np.arange(steps) < steps - 1, np.inf, 0.0)
        add_variable(block, "backlog", upper=room, lower=-room)
        add_running_total(block, "backlog", Linear("less") - Linear("more"))
        add_rows(block, "delay", [(block, Linear("backlog") - Linear("recent_less"))], "<=")
        add_rows(block, "advance", [(block, -Linear("backlog") - Linear("recent_more"))], "<=")

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, Linear("less") - Linear("more"), "storage")]

    def effort(self, system: System) -> Linear:
        return Linear("less") + Linear("more")
