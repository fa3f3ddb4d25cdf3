"""Solving a model one window of time after the other, each blind to what lies beyond it.

This works on the matrix, so levels, ramps and whatever else ties a step to earlier ones carry over for any component.
"""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sparse

from wendewerk.components.deferred import DeferredVariable
from wendewerk.core.time import Array
from wendewerk.model.lp.highs import TIE_BREAK, Answer, Solver
from wendewerk.model.lp.matrix import Compiled
from wendewerk.model.lp.program import Program
from wendewerk.model.lp.session import Deadline, Highs

#: What it costs to exceed a window's part of a limit, in multiples of the highest cost in the model.
PENALTY = 1e3


@dataclass
class Ending:
    """What stands in for the future at the end of a plan, by column."""

    #: Taken off the cost.
    worth: dict[int, float] = field(default_factory=dict)
    #: Extra lower bounds.
    floors: dict[int, float] = field(default_factory=dict)
    zeros: list[int] = field(default_factory=list)


class Timeline(NamedTuple):
    """The arrays of `Windows`, for a compiled loop. A place is a position in the order of time."""

    #: The column and the row at each place, and the first place of each step.
    columns: Any
    rows: Any
    first_column: Any
    first_row: Any
    #: The matrix by rows, and the values so far, both by place.
    starts: Any
    places: Any
    entries: Array
    known: Array
    #: The rest is by column or row.
    cost: Array
    lower: Array
    upper: Array
    row_lower: Array
    row_upper: Array
    values: Array
    duals: Array


def _fixed_columns_moved(program: Program) -> Program:
    """The same program with the terms of fixed columns in the rows' bounds, as they belong to no window."""
    fixed = program.lower == program.upper
    given = program.matrix @ np.where(fixed, program.lower, 0.0)
    matrix = program.matrix.copy()
    matrix.data[fixed[matrix.indices]] = 0.0
    matrix.eliminate_zeros()
    return replace(program, matrix=matrix, row_lower=program.row_lower - given, row_upper=program.row_upper - given)


def _extremes_from(matrix: Any, lower: Array, upper: Array) -> tuple[list[Any], list[list[Array]]]:
    """Each row's columns, and the least and the most that its terms from each of these on add up to."""
    rows = matrix.tocsr().sorted_indices()
    ends = np.sort(rows.data * np.array([lower[rows.indices], upper[rows.indices]]), axis=0)
    return np.split(rows.indices, rows.indptr[1:-1]), [
        [np.append(np.cumsum(terms[::-1])[::-1], 0.0) for terms in np.split(side, rows.indptr[1:-1])] for side in ends
    ]


def _is_for_each_step(group: Any, count: int, steps: int) -> bool:
    """Whether a constraint has a row for each step or, like a ramp, for each pair of neighbours."""
    if count != steps - 1:
        return count >= steps
    return count > 2 or list(group) == list(range(1, steps))


class Windows:
    """A program ordered by time. A column belongs to its step, and a row to the last step that it involves.

    A row that sums over many steps, such as a CO2 cap, gives each window a part of what is left of its bound, in
    proportion to the steps in it. Only the last window must keep to that strictly, so the limit holds in the end.
    """

    def __init__(self, compiled: Compiled, steps: int, effort: Array, typical: float) -> None:
        program = _fixed_columns_moved(compiled.program)
        self.program, self.typical, self.steps = program, typical, steps
        self.values, self.duals = np.zeros(len(program.cost)), np.zeros(len(program.row_lower))
        #: A schedule to plan on for the steps beyond a window, in place of the proportions.
        self.guide: Array | None = None
        #: The steps whose plan could not keep to its part of a limit, so that their duals hold the penalty.
        self.strained = np.zeros(steps, dtype=bool)
        step_of = np.zeros(len(program.cost), dtype=int)
        for group, columns in compiled.column_groups:
            if isinstance(group, DeferredVariable):
                step_of[columns] = np.arange(steps)
            elif group.is_indexed():
                firsts = [key[0] if isinstance(key, tuple) else key for key in group]
                step_of[columns] = firsts if set(firsts) == set(range(steps)) else 0
        sizes = np.abs(program.cost[(program.cost != 0) & (program.lower < program.upper)])
        usual, highest = (float(np.median(sizes)), float(sizes.max())) if len(sizes) else (1.0, 1.0)
        self.usual_cost, self._penalty = usual, PENALTY * highest
        self._cost = program.cost + TIE_BREAK * usual * effort

        self._columns = np.argsort(step_of, kind="stable")
        self._place = np.argsort(self._columns)
        self._first_column = np.searchsorted(step_of[self._columns], np.arange(steps + 1))
        matrix = program.matrix[:, self._columns].tocsr()
        owner = np.repeat(np.arange(matrix.shape[0]), np.diff(matrix.indptr))
        last = np.zeros(matrix.shape[0], dtype=int)
        np.maximum.at(last, owner, step_of[self._columns][matrix.indices])
        spanning = np.zeros(len(last), dtype=bool)
        for group, rows in compiled.row_groups:
            spanning[rows] = not _is_for_each_step(group, rows.stop - rows.start, steps)
        self._rows = np.argsort(last, kind="stable")
        self._first_row = np.searchsorted(last[self._rows], np.arange(steps + 1))
        self._matrix, self._last = matrix[self._rows], last
        self._sums = np.flatnonzero(spanning & (np.diff(matrix.indptr) > 1))
        self._sum_matrix = matrix[self._sums].tocsc()
        self._sum_weights = abs(self._sum_matrix)
        self._sum_columns, self._sum_extremes = _extremes_from(
            self._sum_matrix, program.lower[self._columns], program.upper[self._columns]
        )
        self._known = np.zeros(len(program.cost))  # the values so far, in the order of time
        self._sum_done, self._sum_left = np.zeros(len(self._sums)), self._sum_weights.sum(axis=1)
        self._highs = Highs()
        self._highs.set(presolve="off")  # it takes longer than a small window does

    def solve(self, first: int, keep: int, see: int, ending: Ending, deadline: Deadline, gap: float) -> Answer:
        """Plan the steps from `first` up to `see`, and keep those before `keep`. Call it inside `deadline.watch`."""
        start, kept, end = self._first_column[[first, keep, see]]
        columns, rows = self._columns[start:end], self._rows[self._first_row[first] : self._first_row[see]]
        matrix, done = self._slice(self._first_row[first], self._first_row[see], start, end)
        whole = self.program
        part = Program(
            self._cost[columns],
            whole.lower[columns],
            whole.upper[columns],
            matrix,
            whole.row_lower[rows] - done,
            whole.row_upper[rows] - done,
            integer=None if whole.integer is None else whole.integer[columns],
        )
        for column, value in ending.worth.items():
            part.cost[self._place[column] - start] -= value
        for column, value in ending.floors.items():
            place = self._place[column] - start
            part.lower[place] = np.clip(value, part.lower[place], part.upper[place])
        for column in ending.zeros:
            part.lower[self._place[column] - start] = part.upper[self._place[column] - start] = 0.0
        if (unfinished := self._last[self._sums] >= see).any():
            part = self._with_parts_of_limits(part, unfinished, start, end)
        answer = Solver(part, self.typical, deadline, gap, self._highs).solve_here()
        if answer.status == "optimal":
            self._known[start:kept] = self.values[columns[: kept - start]] = answer.values[: kept - start]
            self.duals[rows] = answer.duals[: len(rows)]
            self.strained[first:keep] = (np.abs(answer.duals[len(rows) :]) > 0.99 * self._penalty).any()
            if len(self._sums):
                self._sum_done += self._sum_matrix[:, start:kept] @ self._known[start:kept]
                self._sum_left -= self._sum_weights[:, start:kept].sum(axis=1)
        return answer

    def timeline(self, zeros: list[int]) -> Timeline | None:
        """With the columns `zeros` held at 0. None if steps have whole numbers or parts of a limit."""
        whole, matrix = self.program, self._matrix
        if len(self._sums) or (whole.integer is not None and whole.integer.any()):
            return None
        lower, upper = whole.lower.copy(), whole.upper.copy()
        lower[zeros] = upper[zeros] = 0.0
        return Timeline(
            self._columns,
            self._rows,
            self._first_column,
            self._first_row,
            matrix.indptr.astype(np.int64),
            matrix.indices.astype(np.int64),
            matrix.data,
            self._known,
            self._cost,
            lower,
            upper,
            whole.row_lower,
            whole.row_upper,
            self.values,
            self.duals,
        )

    def last_basis(self) -> tuple[list[int], list[int]]:
        """The status of each column and row in the window that was solved last, if there is one."""
        basis = self._highs.getBasis()
        return (list(map(int, basis.col_status)), list(map(int, basis.row_status))) if basis.valid else ([], [])

    def as_it_stands(self, first: int, see: int) -> Program:
        """The whole program with the past fixed and the rows beyond `see` left out, to explain a failed window."""
        past, whole = self._place < self._first_column[first], self.program
        hidden = (self._last >= see) | (self._last < first)
        return replace(
            whole,
            lower=np.where(past, self.values, whole.lower),
            upper=np.where(past, self.values, whole.upper),
            row_lower=np.where(hidden, -np.inf, whole.row_lower),
            row_upper=np.where(hidden, np.inf, whole.row_upper),
        )

    def _slice(self, first_row: int, end_row: int, start: int, end: int) -> tuple[Any, Array]:
        """These rows on these columns, and what the earlier columns add to each. Quicker than SciPy's slicing."""
        pointers = self._matrix.indptr[first_row : end_row + 1]
        indices, data = (array[pointers[0] : pointers[-1]] for array in (self._matrix.indices, self._matrix.data))
        count, inside = len(pointers) - 1, indices >= start
        owner = np.repeat(np.arange(count), np.diff(pointers))
        done = np.bincount(owner, data * self._known[indices], count).astype(float)
        starts = np.searchsorted(owner[inside], np.arange(count + 1))
        return sparse.csr_array((data[inside], indices[inside] - start, starts), shape=(count, end - start)), done

    def _later_range(self, chosen: Any, end: int) -> tuple[Array, Array]:
        """The least and the most that the columns from `end` on can add to these sums."""
        least, most = (
            [extremes[row][np.searchsorted(self._sum_columns[row], end)] for row in chosen]
            for extremes in self._sum_extremes
        )
        return np.array(least), np.array(most)

    def _with_parts_of_limits(self, part: Program, unfinished: Any, start: int, end: int) -> Program:
        inside = self._sum_weights[:, start:end].sum(axis=1)
        chosen = np.flatnonzero(unfinished & (inside > 0))
        if not (count := len(chosen)):
            return part
        low, high = (
            bound[self._sums[chosen]] - self._sum_done[chosen]
            for bound in (self.program.row_lower, self.program.row_upper)
        )
        if self.guide is None:
            share = inside[chosen] / self._sum_left[chosen]
            # Never leave more to the later steps than their bounds let them make up for.
            least, most = self._later_range(chosen, end)
            low, high = np.clip([low * share, high * share], low - most, high - least)
        else:
            later = (self._sum_matrix[:, end:] @ self.guide[self._columns[end:]])[chosen]
            low, high = low - later, high - later
        misses = sparse.hstack([sparse.eye_array(count), -sparse.eye_array(count)])
        matrix = sparse.block_array(
            [[part.matrix, None], [self._sum_matrix[:, start:end][chosen], misses]], format="csr"
        )
        return Program(
            np.append(part.cost, np.full(2 * count, self._penalty)),
            np.append(part.lower, np.zeros(2 * count)),
            np.append(part.upper, np.full(2 * count, np.inf)),
            matrix,
            np.append(part.row_lower, low),
            np.append(part.row_upper, high),
            integer=None if part.integer is None else np.append(part.integer, np.zeros(2 * count, dtype=bool)),
        )
