"""The shape of an hour's bill c(p) = k(p - e) p, for the load p, the renewables e and the price curve k."""

import math
from collections.abc import Callable

import numpy as np
import numpy.typing as npt

from wendewerk.core.time import Array
from wendewerk.physics.price_curve import PriceCurve

#: Prices and their derivatives are cut off here, far beyond any schedule, so that nothing overflows.
HUGE = 1e100


def derivatives(curve: PriceCurve, residual: Array) -> tuple[Array, Array]:
    """k' and k'' at each residual load; at 0, those to its right."""
    height = float(curve(0.0)) - curve.surplus_price
    angle = np.clip(curve.steepness * (np.maximum(residual, 0) - curve.centre_load), -700, math.log(HUGE))
    first = curve.slope + curve.tail * curve.steepness * np.cosh(angle)
    second = curve.tail * curve.steepness**2 * np.sinh(angle)
    decay = np.exp(np.minimum(residual, 0) * first / height)
    return first * decay, np.where(residual < 0, first**2 / height * decay, second)


def concave_stretch(curve: PriceCurve, renewables: Array) -> Array:
    """The residual loads between which each hour's bill is concave, as two rows; they are equal if it never is.

    c'' = k'' p + 2 k' is negative only between 0 and the curve's centre, where p > -2 k' / k''. That limit is
    convex in the residual load and p is linear, so there is one such stretch at most. It includes the point at
    which the limit rises as fast as p, where 2 k' k''' = 3 k''².
    """

    def before_deepest(residual: Array) -> npt.NDArray[np.bool_]:
        first, second = derivatives(curve, residual)
        return 2 * first * curve.steepness**2 * (first - curve.slope) < 3 * second**2

    def concave(residual: Array) -> npt.NDArray[np.bool_]:
        first, second = derivatives(curve, residual)
        return second * (residual + renewables) + 2 * first < 0

    centre = max(curve.centre_load, 0.0)
    deepest = np.full(len(renewables), _edge(before_deepest, np.zeros(1), centre)[0])
    return np.where(concave(deepest), [_edge(concave, deepest, 0.0), _edge(concave, deepest, centre)], deepest)


def _edge(holds: Callable[[Array], npt.NDArray[np.bool_]], start: Array, limit: float) -> Array:
    """How far a condition holds on the way from `start` to `limit`."""
    position, step = start, limit - start
    for _ in range(40):
        step = step / 2
        position = np.where(holds(position + step), position + step, position)
    return position + step


def least_net_bill(curve: PriceCurve, renewables: Array, slope: Array, low: Array, high: Array, guess: Array) -> Array:
    """A lower bound on c(p) - slope p for p from `low` to `high`, where c must be convex.

    A convex function lies above each tangent, so the bound holds for any `guess`. Newton steps make it tight.
    """
    bound, load = np.full(guess.shape, -np.inf), np.clip(guess, low, high)
    for _ in range(3):
        margin = np.minimum(curve(load - renewables), HUGE) - slope
        first, second = derivatives(curve, load - renewables)
        rise = margin + first * load
        bound = np.maximum(bound, margin * load + np.minimum(rise * (low - load), rise * (high - load)))
        load = np.clip(load - rise / np.maximum(second * load + 2 * first, 1 / HUGE), low, high)
    return bound
