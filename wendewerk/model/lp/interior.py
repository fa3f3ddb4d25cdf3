"""A nearly optimal point for HiGHS to start from, by Mehrotra's method with Gondzio's corrections.

It is only a start: HiGHS turns it into a basis and proves that optimal, or else solves the program without it.
HiGHS's own interior-point solvers are made for any pattern and take several times as long on these chains of steps.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wendewerk.core.time import Array
from wendewerk.model.lp.newton import NewtonSystem
from wendewerk.model.lp.program import Program

#: The relative gap at which to stop, and the largest that is still of use if the method stalls.
GAP, USABLE_GAP = 1e-10, 1e-6
MOST_ITERATIONS = 200
#: The size of a typical value and a typical cost in the programs that come here.
TYPICAL = 64.0


@dataclass
class Point:
    """Values and duals of the columns, and duals of the rows. Where a dual is not 0, the value is at its bound."""

    values: Array
    duals: Array
    row_duals: Array


class _Iterate(NamedTuple):
    """`slack` is x, then upper - x for the x that have an upper bound; `dual` goes with it."""

    slack: Array
    dual: Array
    y: Array


def interior_point(program: Program, each_iteration: Callable[[], object]) -> Point | None:
    """The point of a program of equations, or None if there is none to find, as in an infeasible one."""
    with np.errstate(all="ignore"):
        form = _StandardForm(program)
        try:
            best = _iterate(form, each_iteration)
        except (RuntimeError, ValueError):  # a pivot of exactly 0
            return None
        return None if best is None else form.point(best)


class _StandardForm:
    """Minimise c x + offset with A x = b and 0 <= x, and x <= upper for the first len(upper). Equilibrated."""

    def __init__(self, program: Program) -> None:
        matrix, cost, self.low, self.high = program.matrix.tocsc(), program.cost, program.lower, program.upper
        # Each x counts away from a bound of its column; a free column is the difference of two.
        has_low, has_high = np.isfinite(self.low), np.isfinite(self.high)
        self.base = np.where(has_low, self.low, np.where(has_high, self.high, 0.0))
        groups = [np.flatnonzero(mask) for mask in (has_low & has_high, ~has_high, ~has_low)]
        self.origin, sign = np.concatenate(groups), np.repeat([1.0, 1.0, -1.0], list(map(len, groups)))
        self.halves = (~has_low & ~has_high)[self.origin]
        b = program.row_lower - matrix @ self.base
        matrix = matrix[:, self.origin].tocoo()

        self.row_scale, self.scale = np.full(len(b), 1 / TYPICAL), sign * TYPICAL
        for _ in range(3):
            sizes = np.abs(matrix.data * self.row_scale[matrix.row] * self.scale[matrix.col])
            for scale, index in ((self.row_scale, matrix.row), (self.scale, matrix.col)):
                largest = np.zeros(len(scale))
                np.maximum.at(largest, index, sizes)
                scale /= np.sqrt(np.where(largest > 0, largest, 1.0))
        matrix.data = matrix.data * self.row_scale[matrix.row] * self.scale[matrix.col]
        self.newton = NewtonSystem(matrix)
        self.b, self.c = b * self.row_scale, cost[self.origin] * self.scale / TYPICAL**2
        self.upper = (self.high - self.low)[groups[0]] / self.scale[: len(groups[0])]

    def both(self, values: Array) -> Array:
        """For a change of x, that of all slacks."""
        return np.concatenate([values, -values[: len(self.upper)]])

    def net(self, values: Array, sign: float = -1.0) -> Array:
        """For a value per slack, that of each x's lower bound plus `sign` times that of its upper one."""
        total = values[: len(self.c)].copy()
        total[: len(self.upper)] += sign * values[len(self.c) :]
        return total

    def point(self, iterate: _Iterate) -> Point:
        """Back in the program's terms, with each pair of slack and dual reduced to the larger of the two."""
        size, bounded = len(self.c), len(self.upper)
        pressure = iterate.dual / iterate.slack
        at_upper = np.zeros(size, dtype=bool)
        at_upper[:bounded] = pressure[size:] > np.maximum(pressure[:bounded], 1)
        at_zero = (pressure[:size] > 1) & ~at_upper & ~self.halves
        net = self.net(iterate.dual)
        net = np.where(at_zero, np.maximum(net, 0), np.where(at_upper, np.minimum(net, 0), 0.0))
        values: Array = self.base + np.bincount(self.origin, np.where(at_zero, 0, iterate.slack[:size] * self.scale))
        values[self.origin[at_upper]] = self.high[self.origin[at_upper]]
        values = np.clip(values, self.low, self.high)
        duals = np.bincount(self.origin, net * TYPICAL**2 / self.scale).astype(float)
        return Point(values, duals, iterate.y * self.row_scale * TYPICAL**2)


def _iterate(form: _StandardForm, each_iteration: Callable[[], object]) -> _Iterate | None:
    newton, size = form.newton, len(form.c)
    now, best, best_error, best_iteration = _start(form), None, np.inf, 0
    for iteration in range(MOST_ITERATIONS):
        each_iteration()
        x = now.slack[:size]
        primal, dual = form.b - newton.matrix @ x, form.c - newton.transposed @ now.y - form.net(now.dual)
        gap = _dot(now.slack, now.dual) / (1 + _dot(np.abs(form.c), x))
        missed = max(np.abs(rest).max() / (1 + np.abs(of).max()) for rest, of in ((primal, form.b), (dual, form.c)))
        if (error := max(gap, missed / 10)) < best_error:
            best, best_error, best_iteration = now, error, iteration
        patience = 3 if best_error < USABLE_GAP else 30
        if gap < GAP or not np.isfinite(error) or iteration > best_iteration + patience:
            break
        now = _advance(form, now, primal, dual)
    return best if best_error < USABLE_GAP else None


def _dot(one: Array, other: Array) -> float:
    """Without BLAS, whose threads would take a second core for nothing and make the sum depend on their number."""
    return float(np.einsum("i,i", one, other))


def _start(form: _StandardForm) -> _Iterate:
    """The least-squares solutions, moved well inside the bounds."""
    size, bounded = len(form.c), len(form.upper)
    form.newton.factorise(np.ones(size))
    x, _ = form.newton.solve(form.b, np.zeros(size))
    less, y = form.newton.solve(np.zeros(len(form.b)), form.c)
    x = np.abs(x) + 10
    x[:bounded] = np.minimum(x[:bounded], form.upper / 2)
    slack = np.concatenate([x, form.upper - x[:bounded]])
    dual = np.concatenate([np.maximum(-less, 0), np.zeros(bounded)]) + 10
    return _Iterate(slack, np.maximum(dual, 0.1 * np.mean(x * dual[:size]) / slack), y)


def _advance(form: _StandardForm, now: _Iterate, primal: Array, dual: Array) -> _Iterate:
    slack, ratio = now.slack, now.dual / now.slack
    diagonal = form.net(ratio, 1.0)
    # The two halves of a free column may drift apart at no cost, which would ruin the accuracy.
    diagonal[form.halves] = np.maximum(diagonal[form.halves], 1e-6)

    def direction(change: Array) -> tuple[_Iterate, float, float]:
        """The step that changes each product of slack and dual by `change` times the slack, and how far it can go."""
        dx, dy = form.newton.solve(primal, dual - form.net(change))
        moved = form.both(dx)
        step = _Iterate(moved, change - ratio * moved, dy)
        reach = (1 / max(-float((step[i] / now[i]).min()), 1e-9) for i in (0, 1))
        return step, next(reach), next(reach)

    def products(step: _Iterate, far: float, dual_far: float) -> Array:
        return (slack + min(far, 1) * step.slack) * (now.dual + min(dual_far, 1) * step.dual)

    mean = _dot(slack, now.dual) / len(slack)
    for _ in range(4):
        form.newton.factorise(diagonal)
        step, far, dual_far = direction(-now.dual)
        if np.abs(form.newton.matrix @ step.slack[: len(form.c)] - primal).max() < 1e-5 + np.abs(primal).max():
            break
        form.newton.relative *= 30  # a pivot has cancelled
    target = mean * min(max((products(step, far, dual_far).mean() / mean) ** 2, 0.01), 0.3)
    change = (target - step.slack * step.dual) / slack - now.dual
    step, far, dual_far = direction(change)
    for _ in range(2):
        if min(far, dual_far) > 0.9:
            break
        trial = products(step, 1.5 * far + 0.2, 1.5 * dual_far + 0.2)
        centred = change + np.maximum(np.clip(trial, target / 10, target * 10) - trial, -10 * target) / slack
        better = direction(centred)
        if min(better[1], 1) + min(better[2], 1) < 1.02 * (min(far, 1) + min(dual_far, 1)):
            break
        change, (step, far, dual_far) = centred, better
    far, dual_far = min(0.9 * far, 1), min(0.9 * dual_far, 1)
    return _Iterate(slack + far * step.slack, now.dual + dual_far * step.dual, now.y + dual_far * step.y)
