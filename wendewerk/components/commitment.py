"""On-off decisions of a plant: least load, starts and least running time.

    min_load capacity on[t] <= P[t] <= availability[t] capacity on[t]
    start[t] = max(on[t] - on[t-1], 0)
    sum(start over the last ceil(min_up_time / dt) steps) <= on[t]

Every row looks only backwards in time, so it holds across the windows of a rolling horizon too.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from wendewerk.components.blocks import add_rows, add_switch, add_variable, step_expressions
from wendewerk.components.linear import Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number, Reader, Size

if TYPE_CHECKING:
    from wendewerk.components.equipment import BasePlant

#: The parameters that make a plant's model a MILP, or belong to those that do.
ON_OFF_KEYS = ("min_load", "startup_cost", "min_up_time", "initially_on")


@dataclass(frozen=True)
class StartCost:
    """What one start costs: `amount` EUR, or that per MW of capacity."""

    amount: float
    per_capacity: bool


class PerStart(Reader):
    """EUR, or EUR per MW of capacity. Gives a StartCost."""

    label = "EUR or EUR/MW"

    def read(self, value: Any) -> StartCost:
        amount, unit = Number("EUR", also="EUR/MW")._parse(value)
        return StartCost(amount, per_capacity=unit != "EUR")


def require_limit(capacity: Size | None, key: str) -> None:
    """Refuse an on-off decision, asked for by `key`, on a capacity that has no upper end."""
    if capacity is None:
        raise InputError(f"{key}: refers to the capacity, but there is no capacity.")
    if math.isinf(capacity.max):
        raise InputError(f"{key}: needs on-off decisions, so capacity must be fixed or have a max.")


def switched_capacity(switch: str, capacity: Size) -> Linear:
    """The capacity times a variable that is 0 or 1."""
    return capacity.max * Linear(switch) if capacity.fixed else Linear(f"{switch}_capacity")


def add_switched_capacity(block: Any, switch: str, capacity: Size) -> Linear:
    """`switched_capacity`, with the rows that make that product exact where the capacity is chosen."""
    product = switched_capacity(switch, capacity)
    if not capacity.fixed:
        add_variable(block, f"{switch}_capacity", upper=capacity.max)
        on, rest = Linear(switch), Linear("capacity") - product
        for name, row in {
            "high": product - capacity.max * on,
            "low": capacity.min * on - product,
            "rest_high": rest - capacity.max * (1 - on),
            "rest_low": capacity.min * (1 - on) - rest,
        }.items():
            add_rows(block, f"{switch}_{name}", [(block, row)], "<=")
    return product


def add_commitment(block: Any, plant: "BasePlant", system: System) -> None:
    """Add the variables `on` and `start`, and the rows above."""
    from pyomo.core import Constraint, quicksum

    capacity, steps = plant.sizes()["capacity"], block.model().steps
    add_switch(block, "on")
    running = add_switched_capacity(block, "on", capacity)
    add_rows(block, "min_load", [(block, plant.min_load * running - plant.rate())], "<=")
    add_rows(block, "off", [(block, plant.rate() - plant.usable_share(system) * running)], "<=")

    add_switch(block, "start")
    # In MW like all other rows, so that the solver's scaling suits a house and a country alike.
    scale = capacity.max or 1.0
    on, start = ([scale * switch for switch in group.values()] for group in (block.on, block.start))
    before = [scale * plant.initially_on, *on]
    span = max(math.ceil(plant.min_up_time / system.time.step_hours - 1e-9), 1)
    block.started = Constraint(steps, rule=lambda _, t: on[t] - before[t] <= start[t])
    block.was_off = Constraint(steps, rule=lambda _, t: start[t] + before[t] <= scale)
    block.min_up_time = Constraint(steps, rule=lambda _, t: quicksum(start[max(t - span + 1, 0) : t + 1]) <= on[t])
    if plant.ramp_limit is not None or (plant.startup_cost and plant.startup_cost.per_capacity):
        add_switched_capacity(block, "start", capacity)


def add_ramps(block: Any, plant: "BasePlant", system: System, ramp_limit: float) -> None:
    """Limit the change of P. A start may always reach the least load, and a stop may always leave it."""
    from pyomo.core import Constraint

    def each_step(linear: Linear) -> list[Any]:
        return step_expressions([(block, linear)], system.time.steps)[0]

    share, later = ramp_limit * system.time.step_hours, range(1, system.time.steps)
    rate, most = each_step(plant.rate()), share * block.capacity
    up = down = [0.0] * system.time.steps
    if (jump := plant.min_load - share) > 0:
        up, on = (each_step(jump * switched_capacity(key, plant.sizes()["capacity"])) for key in ("start", "on"))
        down = [0.0, *(up[t] + on[t - 1] - on[t] for t in later)]
    block.ramp_up = Constraint(later, rule=lambda _, t: rate[t] - rate[t - 1] <= most + up[t])
    block.ramp_down = Constraint(later, rule=lambda _, t: rate[t - 1] - rate[t] <= most + down[t])


def cost_of_starts(cost: StartCost, capacity: Size, system: System) -> Linear:
    """EUR per hour in each step."""
    started = switched_capacity("start", capacity) if cost.per_capacity else Linear("start")
    return cost.amount / system.time.step_hours * started


def count_starts(variables: Mapping[str, Any], capacity: Size) -> float:
    """The starts over the horizon. A plant that is not built has none, whatever its switch says."""
    return float(np.sum(variables["start"])) if variables["capacity"] > 1e-9 * capacity.max else 0.0
