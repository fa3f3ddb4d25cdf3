"""From a nearly optimal point to a basis for the simplex method."""

from typing import Any

import highspy
import numpy as np
import scipy.sparse as sparse

from wendewerk.model.lp.interior import Point, interior_point
from wendewerk.model.lp.newton import DENSE
from wendewerk.model.lp.program import Program
from wendewerk.model.lp.session import Deadline, Highs

_Basis = highspy.HighsBasisStatus


def starting_basis(lp: Any, deadline: Deadline) -> Any:
    """A nearly optimal basis of one of HiGHS's programs, or None if none is found."""
    program, ranged = _with_slacks(lp)
    if (point := interior_point(program, deadline.left)) is None:
        return None
    _settle_idle_limits(program, point, ranged)
    start = highspy.HighsSolution()
    start.col_value, start.col_dual = point.values, point.duals
    start.row_value, start.row_dual = program.row_lower, point.row_duals
    start.value_valid = start.dual_valid = True
    highs = Highs()
    highs.load(program)
    deadline.run(highs, lambda: highs.crossover(start))
    found = highs.getBasis()
    if not found.valid:
        return None
    columns, rows = found.col_status, found.row_status
    for row, slack in zip(ranged.tolist(), columns[lp.num_col_ :], strict=True):
        if rows[row] != _Basis.kBasic:
            rows[row] = slack
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status, basis.valid, basis.alien = columns[: lp.num_col_], rows, True, False
    return basis


def _with_slacks(lp: Any) -> tuple[Program, Any]:
    """The program with equations only, and the rows that got a slack column.

    HiGHS's crossover drops the dual of an inequality that misses its bound by a hair; a slack can lie exactly on it.
    """
    low, high, entries = np.array(lp.row_lower_), np.array(lp.row_upper_), lp.a_matrix_
    ranged = np.flatnonzero(low < high)
    matrix = sparse.csc_array((entries.value_, entries.index_, entries.start_), shape=(lp.num_row_, lp.num_col_))
    slacks = sparse.csc_array(
        (-np.ones(len(ranged)), ranged, np.arange(len(ranged) + 1)), shape=(len(low), len(ranged))
    )
    sides = np.where(low < high, 0.0, low)
    program = Program(
        np.concatenate([lp.col_cost_, np.zeros(len(ranged))]),
        np.concatenate([lp.col_lower_, low[ranged]]),
        np.concatenate([lp.col_upper_, high[ranged]]),
        sparse.hstack([matrix, slacks], format="csr"),
        sides,
        sides,
    )
    return program, ranged


def _settle_idle_limits(program: Program, point: Point, ranged: Any) -> None:
    """Where a size is 0, each step's variable lies on two bounds at once. Leave a dual on only one of them.

    The crossover would do the same, but one step at a time, and take minutes over it.
    """
    first_slack = len(program.cost) - len(ranged)
    limits = program.matrix[ranged][:, :first_slack]
    dense = np.bincount(program.matrix.indices)[:first_slack] > DENSE
    idle = point.duals[:first_slack] != 0
    pattern = limits.astype(bool).astype(int)
    chosen = np.flatnonzero((pattern @ ~dense == 1) & (pattern @ ~idle == 0) & (point.duals[first_slack:] != 0))
    entries = limits[chosen].tocoo()
    own = ~dense[entries.col]
    columns, first = np.unique(entries.col[own], return_index=True)
    chosen, weights = chosen[entries.row[own][first]], entries.data[own][first]
    duals = point.duals[first_slack + chosen]
    # The share of the row's dual that can go before the variable's own dual reaches 0.
    share = -point.duals[columns] / (weights * duals)
    share = np.where((share > 0) & (share < 1), share, 1.0)
    change = np.zeros(len(point.row_duals))
    change[ranged[chosen]] = -share * duals
    moved = point.duals - program.matrix.T @ change
    moved[columns[share < 1]] = moved[first_slack + chosen[share == 1]] = 0.0
    point.duals, point.row_duals = np.where(moved * point.duals > 0, moved, 0.0), point.row_duals + change
