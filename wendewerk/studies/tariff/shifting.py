"""The cheapest shift of an hourly load within windows, with a proven bound on what any shift can cost."""

import math
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

from wendewerk.core.time import Array
from wendewerk.physics.load_windows import window_bounds
from wendewerk.physics.price_curve import PriceCurve
from wendewerk.studies.tariff.bill import HUGE, concave_stretch, derivatives, least_net_bill

#: The steps of the price table, over all residual loads that a case allows.
_TABLE_STEPS = 8192
#: Branching stops at this gap, as a share of the cost, or after this many rounds.
_GAP, _ROUNDS = 8e-6, 12


@dataclass(frozen=True)
class Shift:
    """The shifted load and its bounds in MW, and a cost in EUR that no schedule is below."""

    load: Array
    lowest: Array
    highest: Array
    lower_bound: float


class Shifter:
    """Shifts one load against one price curve and one renewable supply, for any windows and bounds."""

    def __init__(self, load: Array, renewables: Array, curve: PriceCurve) -> None:
        self.load, self.renewables, self.curve = load, renewables, curve
        self._bend = concave_stretch(curve, renewables)

    def shift(self, window: int, below_min: float, above_max: float, *, keep_last_window: bool = False) -> Shift:
        """Shift within windows of this many hours. An incomplete last one is left out unless it is to be kept."""
        whole = len(self.load) // window * window
        end = len(self.load) if keep_last_window else whole
        lowest, highest = window_bounds(self.load[:end], window, below_min, above_max)
        spans = [(slice(0, whole), window), (slice(whole, end), end - whole)]
        parts = [self._windows(span, hours, lowest, highest) for span, hours in spans if span.stop > span.start]
        return Shift(np.concatenate([load for load, _ in parts]), lowest, highest, sum(bound for _, bound in parts))

    def _windows(self, span: slice, hours: int, lowest: Array, highest: Array) -> tuple[Array, float]:
        """The shifted load and the lower bound for windows of equal length."""
        load, renewables, lowest, highest = (
            values[span].reshape(-1, hours) for values in (self.load, self.renewables, lowest, highest)
        )
        highest = np.minimum(highest, load.sum(axis=1, keepdims=True))  # no hour takes more than its window has
        bend = self._bend[:, span].reshape(2, -1, hours) + renewables
        best, cost = load.copy(), (self.curve(load - renewables) * load).sum(axis=1)
        settled, rows = np.full(len(load), np.inf), np.arange(len(load))
        for _ in range(_ROUNDS):
            shifted, bound, worst = self._relax(load[rows], renewables[rows], bend[:, rows], lowest, highest)
            costs = (self.curve(shifted - renewables[rows]) * shifted).sum(axis=1)
            np.minimum.at(cost, rows, costs)
            best[rows[costs == cost[rows]]] = shifted[costs == cost[rows]]
            proven = settled.copy()
            np.minimum.at(proven, rows, bound)
            allowed = _GAP * abs(cost.sum()) + 1e-6
            split = cost[rows] - bound > allowed / len(load)
            if (cost - proven).sum() <= allowed or not 0 < split.sum() <= 20 * len(load):
                break
            # Branch and bound: cut the range of the hour that lies furthest above its envelope at its load.
            np.minimum.at(settled, rows[~split], bound[~split])
            nodes, hour = np.arange(split.sum()), worst[split]
            rows, lowest, highest = (np.concatenate([values[split]] * 2) for values in (rows, lowest, highest))
            highest[nodes, hour] = lowest[nodes + len(nodes), hour] = shifted[split][nodes, hour]
        return best.ravel(), float(proven.sum())

    def _relax(
        self, load: Array, renewables: Array, bend: Array, lowest: Array, highest: Array
    ) -> tuple[Array, Array, npt.NDArray[np.intp]]:
        """For each row: the envelope's schedule, a lower bound, and the hour that adds most to the gap."""
        from wendewerk.studies.tariff.filling import fill

        table, start, step = self._table(float((lowest - renewables).min()), float((highest - renewables).max()))
        offset = (renewables + start) / step
        low, high, out = lowest / step - offset, highest / step - offset, np.empty((3, *load.shape))
        edges = bend / step - offset
        fill(table, offset, low, high, edges, (load / step - offset).sum(axis=1), out)

        bridged = (low <= edges[0]) & (high >= edges[1]) & (edges[0] < edges[1])
        low, high = (np.clip((ends + offset) * step, lowest, highest) for ends in (low, high))
        shifted = _least_shift(load, low, high)
        for row in np.flatnonzero(bridged.sum(axis=1) > 1):
            # Between the ends of a bridge the bill lies above its envelope, so only one hour may stay there.
            at = np.flatnonzero(bridged[row])
            at = at[np.argsort(-load[row, at], kind="stable")]
            room, amount = (high - low)[row, at], (shifted - low)[row, at].sum()
            shifted[row, at] = low[row, at] + np.clip(amount - (np.cumsum(room) - room), 0, room)

        # For any slope, no schedule costs less than slope * energy plus each hour's least net bill. That least
        # value lies on one of the two convex stretches, as a concave one has its least value at an end.
        slope, guess, bend = out[0] + self.curve.surplus_price, (out[1:] + offset) * step, bend.clip(lowest, highest)
        # A window with no room to shift has any slope, and a huge one would drown the bill in rounding.
        marginal = self.curve(shifted - renewables) + derivatives(self.curve, shifted - renewables)[0] * shifted
        limit = 1e3 * np.abs(marginal).max(axis=1, keepdims=True)
        slope = slope.clip(-limit, limit)
        below = least_net_bill(self.curve, renewables, slope, lowest, bend[0], guess[0])
        above = least_net_bill(self.curve, renewables, slope, bend[1], highest, guess[1])
        least = np.minimum(below, above)
        excess = (self.curve(shifted - renewables) - slope) * shifted - least
        return shifted, (least + slope * load).sum(axis=1), excess.argmax(axis=1)

    def _table(self, least: float, most: float) -> tuple[Array, float, float]:
        """Rows of the price above the surplus price and its rise per step; the first residual load; the step."""
        step = max(most - least, 1e-6 * max(abs(least), abs(most)), 1e-9) / _TABLE_STEPS
        residual: Array = np.arange(math.floor(least / step) - 1, math.ceil(most / step) + 3, dtype=float) * step
        price = np.minimum(self.curve(residual), HUGE) - self.curve.surplus_price
        return np.column_stack([price, derivatives(self.curve, residual)[0] * step]), float(residual[0]), step


def _least_shift(load: Array, low: Array, high: Array) -> Array:
    """The schedule from `low` to `high` that keeps each row's sum and is nearest to the load.

    It adds one level to all hours, as far as their bounds allow. That is least in the sum of the shifts and in
    the sum of their squares. The energy is piecewise linear in the level, with a corner at each bound.
    """
    corners = np.concatenate([low - load, high - load], axis=1)
    order = np.argsort(corners, axis=1)
    free = np.cumsum(np.where(order < load.shape[1], 1, -1), axis=1)[:, :-1]
    corners = np.take_along_axis(corners, order, axis=1)
    gains = free * np.diff(corners)
    missing = (load - low).sum(axis=1, keepdims=True) - (np.cumsum(gains, axis=1) - gains)
    rises = np.clip(missing / np.maximum(free, 1e-9), 0, np.diff(corners))
    return np.asarray(np.clip(load + corners[:, :1] + rises.sum(axis=1, keepdims=True), low, high))
