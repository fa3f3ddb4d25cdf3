"""Demand that can come a little earlier or later."""

from typing import Annotated, Any, ClassVar

from wendewerk.components.base import Component
from wendewerk.components.blocks import add_variable
from wendewerk.components.fields import Share
from wendewerk.components.linear import Flow, Linear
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

    def allowance(self, system: System) -> Array:
        """By how many MW each step may fall or rise."""
        return self.share * system.demand(self.bus)

    def check_system(self, system: System) -> None:
        if self.reach(system) < 1:
            raise InputError(f"period: is shorter than a step, {system.time.step_hours:g} h.")
        if (
            sum(
                other.share
                for other in system.components.values()
                if isinstance(other, SmartGrid) and other.bus == self.bus
            )
            > 1
        ):
            raise InputError(f"share: the smart grids on '{self.bus}' together move more than all demand.")

    def build(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        steps, reach = block.model().steps, self.reach(system)
        for name in ("less", "more"):
            add_variable(block, name, upper=self.allowance(system))
            add_variable(block, f"recent_{name}")
        add_variable(block, "backlog", lower=None)
        block.backlog[steps.last()].fix(0)

        def earlier(variable: Any, t: int) -> Any:
            return variable[t] if t >= 0 else 0

        def window(recent: Any, moved: Any) -> Any:
            return Constraint(
                steps,
                rule=lambda _, t: recent[t] == earlier(recent, t - 1) + moved[t] - earlier(moved, t - reach),
            )

        block.less_window = window(block.recent_less, block.less)
        block.more_window = window(block.recent_more, block.more)
        block.balance = Constraint(
            steps, rule=lambda b, t: b.backlog[t] == earlier(b.backlog, t - 1) + b.less[t] - b.more[t]
        )
        block.delay = Constraint(steps, rule=lambda b, t: b.backlog[t] <= b.recent_less[t])
        block.advance = Constraint(steps, rule=lambda b, t: -b.backlog[t] <= b.recent_more[t])

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, Linear("less") - Linear("more"), "storage")]

    def effort(self, system: System) -> Linear:
        return Linear("less") + Linear("more")
