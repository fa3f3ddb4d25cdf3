"""The compiled loop that fills each window along its hours' lower convex envelopes, in order of slope.

Filling up to a slope puts each hour where `bill - slope * load` is least. So no segment is stored or sorted:
the slope at which a window holds its energy is found by bisection. Positions are residual loads, counted in steps
of the price table; in these steps, an hour's load is its position plus its `offset`.
"""

import math

import numpy as np

from wendewerk.core.compiling import compiled
from wendewerk.core.time import Array

#: The slope is sought as sinh(u) EUR/MWh above the surplus price, for u within this distance of 0.
_REACH = 40.0
#: Slopes count as equal after this many halvings: within 6e-7 EUR/MWh, or that share of a large slope.
_HALVINGS = 27


@compiled
def _reach_slope(table: Array, offset: float, low: float, high: float, slope: float) -> float:
    """Where the bill has this slope, on a stretch on which it is convex; else the nearer end."""
    if high <= low:
        return low
    left, right = int(low), int(high) + 1
    while right - left > 1:
        middle = (left + right) >> 1
        if table[middle, 0] + table[middle, 1] * (middle + offset) < slope:
            left = middle
        else:
            right = middle
    before = table[left, 0] + table[left, 1] * (left + offset)
    after = table[right, 0] + table[right, 1] * (right + offset)
    if slope <= before:
        return max(float(left), low)
    if slope >= after:
        return min(float(right), high)
    return float(min(max(left + (slope - before) / (after - before), low), high))


@compiled
def _net_bill(table: Array, offset: float, position: float, slope: float) -> float:
    row = int(position)
    part = position - row
    price = table[row, 0] + part * (table[row, 1] + part * (table[row + 1, 1] - table[row, 1]) / 2)
    return float((price - slope) * (position + offset))


@compiled
def fill(table: Array, offset: Array, low: Array, high: Array, bend: Array, energy: Array, out: Array) -> None:
    """Fill each window (a row of `offset`, `low` and `high`) until its positions add up to its `energy`.

    `table` has a row of price and rise for each position. The bill is concave from `bend[0]` to `bend[1]` and
    convex elsewhere. `low` and `high` are narrowed in place to the positions that cost the same. `out` receives
    the window's slope, and the best position below and above the bend at that slope.
    """
    windows, hours = offset.shape
    trial = np.empty(hours)
    for w in range(windows):
        for t in range(hours):
            out[1, w, t], out[2, w, t] = low[w, t], high[w, t]
        # Off centre by half a last step, so that all slopes next to the surplus price fall in one class.
        u, width = _REACH / 2**_HALVINGS, _REACH
        for _ in range(_HALVINGS):
            slope, total = math.sinh(u), 0.0
            for t in range(hours):
                a, b, e = low[w, t], high[w, t], offset[w, t]
                if b <= bend[0, w, t] or a >= bend[1, w, t]:
                    best = _reach_slope(table, e, a, b, slope)
                else:
                    best = _reach_slope(table, e, a, bend[0, w, t], slope)
                    other = _reach_slope(table, e, min(b, bend[1, w, t]), b, slope)
                    if _net_bill(table, e, other, slope) < _net_bill(table, e, best, slope):
                        best = other
                trial[t] = best
                total += best
            width /= 2
            side = low if total < energy[w] else high
            u += width if total < energy[w] else -width
            for t in range(hours):
                side[w, t] = trial[t]
        slope = math.sinh(u)
        for t in range(hours):
            a, b, e = out[1, w, t], out[2, w, t], offset[w, t]
            out[0, w, t] = slope
            out[1, w, t] = _reach_slope(table, e, a, min(b, bend[0, w, t]), slope)
            out[2, w, t] = _reach_slope(table, e, min(b, max(a, bend[1, w, t])), b, slope)
