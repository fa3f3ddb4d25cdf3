"""The merit order: a tiny LP in each step, with a threshold for each storage.

A house has thousands of steps but only dozens of optimal bases. So each step first tries those that HiGHS has found
before, in a compiled loop, and HiGHS is called only if none of them is optimal.
"""

import itertools
from typing import Any, NamedTuple

import numpy as np

from wendewerk.components.system import System
from wendewerk.core.compiling import compiled
from wendewerk.core.time import Array
from wendewerk.model.collect import Solution
from wendewerk.model.lp.basis import is_optimal
from wendewerk.model.lp.session import Deadline
from wendewerk.model.lp.stepwise import Stepwise, open_ended
from wendewerk.model.lp.windows import Ending, Timeline

#: Stored energy is by default worth its bus's mean marginal cost over so many past hours.
MEMORY_HOURS = 24
#: With more rows and columns in a step, or more bases than this, trying them takes longer than HiGHS does.
MAX_SIZE, MAX_BASES = 150, 200
#: What a bound or a reduced cost may be missed by, as a share of the usual one. HiGHS allows more.
_TOLERANCE = 1e-10


class _Stores(NamedTuple):
    #: For each storage, the column of its level and the row of its bus's balance in the first step.
    levels: Any
    balances: Any
    #: By storage and step. NaN where the threshold follows the past prices.
    given: Array
    memory: int
    step_hours: float


def merit_order(system: System, gap: float) -> Solution:
    """In each step, run the cheapest plants first. A storage charges below its threshold and discharges above it."""
    stepwise = Stepwise(open_ended(system, keep_cycle=False), gap, Deadline(None))
    windows, time, items = stepwise.windows, system.time, stepwise.stores.values()
    given = np.full((len(items), time.steps), np.nan)
    for store, item in enumerate(items):
        if item.stored_value is not None:
            given[store] = item.stored_value
    stores = _Stores(
        np.array(list(stepwise.levels.values()), dtype=np.int64),
        np.array([stepwise.problem.balance(item.bus).start for item in items], dtype=np.int64),
        given,
        max(round(MEMORY_HOURS / time.step_hours), 1),
        float(time.step_hours),
    )

    def thresholds(t: int) -> Ending:
        return Ending({column + t: _threshold(stores, windows.duals, at, t) for at, column in enumerate(stores.levels)})

    timeline = windows.timeline([column + t for column in stepwise.debts for t in range(time.steps)])
    if timeline is None:
        return stepwise.run("rules", 1, 1, thresholds)

    # A row of `bases` has the numbers of rows and columns, then the status of each column and row.
    bases = np.zeros((MAX_BASES, 2 + MAX_SIZE), dtype=np.int64)
    tolerance = (_TOLERANCE * windows.typical, _TOLERANCE * windows.usual_cost)
    calls = itertools.count()

    def first_open(t: int) -> int:
        if next(calls) > MAX_BASES + t / 5:  # so few steps share a basis that the search does not pay
            return t
        columns, rows = windows.last_basis()
        if 0 < len(columns) + len(rows) <= MAX_SIZE:
            bases[1:] = bases[:-1]
            bases[0, : 2 + len(columns) + len(rows)] = [len(rows), len(columns), *columns, *rows]
        return _advance(timeline, stores, bases, tolerance, t)

    return stepwise.run("rules", 1, 1, thresholds, first_open)


@compiled
def _threshold(stores: _Stores, duals: Array, store: int, t: int) -> float:
    if not np.isnan(stores.given[store, t]):
        return float(stores.given[store, t])
    count, total = t if t < stores.memory else stores.memory, 0.0
    for past in range(t - count, t):
        total += duals[stores.balances[store] + past]
    return total / count / stores.step_hours if count else 0.0


@compiled
def _advance(line: Timeline, stores: _Stores, bases: Any, tolerance: Any, start: int) -> int:
    """Settle the steps from `start` on by known bases. Gives the first step that none is optimal for."""
    steps = len(line.first_row) - 1
    for t in range(start, steps):
        left, top = line.first_column[t], line.first_row[t]
        columns, rows = line.first_column[t + 1] - left, line.first_row[t + 1] - top
        if rows + columns > MAX_SIZE:
            return t
        matrix, vectors = np.empty((rows, columns + rows)), np.empty((5, columns + rows))
        cost, lower, upper, values, duals = vectors[0], vectors[1], vectors[2], vectors[3], vectors[4]
        for j in range(columns):
            column = line.columns[left + j]
            cost[j], lower[j], upper[j] = line.cost[column], line.lower[column], line.upper[column]
            for store in range(len(stores.levels)):
                if column == stores.levels[store] + t:
                    cost[j] -= _threshold(stores, line.duals, store, t)
        for i in range(rows):
            for j in range(columns + rows):
                matrix[i, j] = -1.0 if j == columns + i else 0.0
            done, row, j = 0.0, line.rows[top + i], columns + i
            for entry in range(line.starts[top + i], line.starts[top + i + 1]):
                if line.places[entry] < left:
                    done += line.entries[entry] * line.known[line.places[entry]]
                else:
                    matrix[i, line.places[entry] - left] += line.entries[entry]
            cost[j], lower[j], upper[j] = 0.0, line.row_lower[row] - done, line.row_upper[row] - done

        found = -1
        for k in range(len(bases)):
            fits = bases[k, 0] == rows and bases[k, 1] == columns
            if fits and is_optimal(bases[k, 2:], matrix, cost, lower, upper, tolerance, values, duals):
                found = k
                break
        if found < 0:
            return t
        for j in range(bases.shape[1]):  # the most useful bases drift to the front
            bases[found, j], bases[found // 2, j] = bases[found // 2, j], bases[found, j]
        for j in range(columns):
            line.known[left + j] = line.values[line.columns[left + j]] = values[j] + 0.0
        for i in range(rows):
            line.duals[line.rows[top + i]] = duals[i] + 0.0
    return steps
