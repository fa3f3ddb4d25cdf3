"""Load that moves within windows of time."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.blocks import add_variable
from wendewerk.components.fields import VaryingPower, VaryingPrice
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.movable_load import MovableLoad
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number, Section
from wendewerk.core.time import Array
from wendewerk.physics.load_windows import window_bounds
from wendewerk.physics.price_curve import PriceCurve

#: Into how many parts each segment is cut, to measure how far the pieces rise above the true cost.
_PROBES = 16


class LoadShift(MovableLoad):
    """Moves demand within windows that start at the first step. A short last window is like any other.

        p[t] = load[t] + more[t] - less[t],  flow[t] = less[t] - more[t]
        sum(p) = sum(load) in each window
        max(min(load) - below_min, 0) <= p[t] <= max(load) + above_max, with the window's min and max

    By default it works against the system's own costs. With `price`, the shifted load pays price[t] p[t] on top
    of them. With `price_curve`, it pays k(p[t] - renewables[t]) p[t]. That cost is not convex, so the LP takes its
    lower convex envelope in `segments` straight pieces, and the result's `cost_error_bound_eur` bounds how far
    both the reported cost and the schedule's true cost can be from the true optimum.
    """

    type: ClassVar[str] = "load_shift"

    window: Annotated[float, Number("h", positive=True)]
    """The length of the windows, S in the tariff study."""
    below_min: Annotated[float, Number("MW")] = 0.0
    """How far the load may fall below the window's lowest, DSM in the tariff study."""
    above_max: Annotated[float, Number("MW")] = 0.0
    """How far the load may rise above the window's highest, RES in the tariff study."""
    price: VaryingPrice = None
    """A given price that the shifted load pays."""
    price_curve: Annotated[PriceCurve | None, Section(PriceCurve)] = None
    """A price that reacts to the residual load; `{}` is the published curve for Germany."""
    renewables: VaryingPower = None
    """What is taken off the shifted load to give the residual load, for `price_curve`."""
    segments: Annotated[float, Number("1", low=1, high=1000)] = 24
    """The number of pieces per step, for `price_curve`. Twice as many leave about a quarter of the error."""

    def check_values(self) -> None:
        if self.price is not None and self.price_curve is not None:
            raise InputError("price: cannot be combined with price_curve.")
        if (self.renewables is None) != (self.price_curve is None):
            raise InputError("renewables: is needed with price_curve, and only with it.")
        if self.segments != int(self.segments):
            raise InputError(f"segments: {self.segments:g} is not a whole number.")

    def check_system(self, system: System) -> None:
        steps = self.window / system.time.step_hours
        if abs(steps - round(steps)) > 1e-9 or steps < 0.5:
            raise InputError(f"window: is not a whole number of steps of {system.time.step_hours:g} h.")
        super().check_system(system)
        if self.price_curve is not None:
            highest = self.bounds(system)[1]
            prices = self.price_curve(highest - self.renewables)
            if not prices.max() < 1e7:
                raise InputError(
                    f"price_curve: gives {prices.max():.3g} EUR/MWh at {system.time.label(int(prices.argmax()))}, "
                    "so it was not made for a residual load of this size."
                )

    def window_steps(self, system: System) -> int:
        return round(self.window / system.time.step_hours)

    def bounds(self, system: System) -> tuple[Array, Array]:
        """The lowest and highest shifted load."""
        return window_bounds(self.movable(system), self.window_steps(system), self.below_min, self.above_max)

    def build(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint, Var, quicksum

        load, (lowest, highest) = self.movable(system), self.bounds(system)
        add_variable(block, "less", upper=load - lowest)
        add_variable(block, "more", upper=highest - load)
        steps, length = range(system.time.steps), self.window_steps(system)
        block.energy = Constraint(
            steps[::length],
            rule=lambda b, first: quicksum(b.more[t] - b.less[t] for t in steps[first : first + length]) == 0,
        )
        if self.price_curve is None:
            return
        # The slopes rise from piece to piece, so the pieces fill in order by themselves.
        points, corners = self._envelope(system)
        pieces, widths = range(int(self.segments)), (points[:, 1] - points[:, 0]).tolist()
        slopes = (np.diff(corners) / np.maximum(np.diff(points), 1e-300)).tolist()
        block.piece = Var(steps, pieces, bounds=lambda _, t, i: (0, widths[t]))
        add_variable(block, "bill", lower=None)  # EUR per hour
        room, least_bill = (load - lowest).tolist(), corners[:, 0].tolist()
        block.filling = Constraint(
            steps, rule=lambda b, t: quicksum(b.piece[t, i] for i in pieces) == room[t] + b.more[t] - b.less[t]
        )
        block.billing = Constraint(
            steps, rule=lambda b, t: b.bill[t] == least_bill[t] + quicksum(slopes[t][i] * b.piece[t, i] for i in pieces)
        )

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, Linear("less") - Linear("more"), "storage")]

    def reports(self, system: System) -> dict[str, Linear]:
        return {"shifted_load": Linear("more") - Linear("less") + self.movable(system)}

    def running_costs(self, system: System) -> dict[str, Linear]:
        if self.price_curve is not None:
            return {"tariff": Linear("bill")}
        return {} if self.price is None else {"tariff": self.price * self.reports(system)["shifted_load"]}

    def effort(self, system: System) -> Linear:
        return Linear("less") + Linear("more")

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        if self.price_curve is None:
            return {}
        # The true optimum is at most this schedule's true cost, and at least the LP's less what the pieces
        # can rise above the true cost.
        shifted = self.reports(system)["shifted_load"].value(variables)
        shortfall = np.abs(self._bill(shifted[:, None])[:, 0] - variables["bill"]).sum()
        points, corners = self._envelope(system)
        overshoot = np.zeros(len(points))
        for part in np.arange(1, _PROBES) / _PROBES:
            between = [values[:, :-1] + part * np.diff(values) for values in (points, corners)]
            overshoot = np.maximum(overshoot, (between[1] - self._bill(between[0])).max(axis=1))
        return {"cost_error_bound_eur": float(shortfall + overshoot.sum()) * system.time.step_hours}

    def _bill(self, shifted: Array) -> Array:
        """EUR per hour; a row for each step."""
        assert self.price_curve is not None
        return np.asarray(self.price_curve(shifted - self.renewables[:, None]) * shifted)

    def _envelope(self, system: System) -> tuple[Array, Array]:
        """Evenly spaced loads for each step, and the lower convex envelope of the bill at them."""
        from scipy.optimize import isotonic_regression

        points = np.linspace(*self.bounds(system), int(self.segments) + 1, axis=1)
        bills = self._bill(points)
        rises = np.diff(bills)
        for row in np.flatnonzero((np.diff(rises) < 0).any(axis=1)):
            rises[row] = isotonic_regression(rises[row]).x
        return points, np.cumsum(np.column_stack([bills[:, 0], rises]), axis=1)
