"""From a nearly optimal point to a basis for the simplex method."""

from typing import Any

import highspy
import numpy as np
import scipy.sparse as sparse

from wendewerk.model.lp.interior import TYPICAL, interior_point
from wendewerk.model.lp.newton import DENSE
from wendewerk.model.lp.program import Program
from wendewerk.model.lp.session import DUAL, PRIMAL, Deadline, Highs

_Basis = highspy.HighsBasisStatus
SLIVER = TYPICAL / 2000


def solved_from_interior(lp: Any, deadline: Deadline) -> Highs | None:
    """HiGHS at the optimum of one of its programs, or None if this way does not lead there quickly."""
    program, ranged = _with_slacks(lp)
    # At a size of 0, every step's variables lie on two bounds at once, and the crossover would take minutes to
    # choose between them. A sliver of each size settles that, and the basis hardly changes when it goes again.
    sizes = np.bincount(program.matrix.indices, minlength=len(program.cost)) > DENSE
    raised = np.flatnonzero(sizes & (program.lower == 0) & (program.upper > 2 * SLIVER)).astype(np.int32)
    program.lower[raised] = SLIVER
    basis, feasible = _basis(program, ranged, deadline)
    if basis is None:
        return None
    highs = Highs()
    highs.passModel(lp)
    highs.set(simplex_iteration_limit=5000 + lp.num_row_ // 10)
    highs.changeColsBounds(len(raised), raised, program.lower[raised], program.upper[raised])
    highs.setBasis(basis)
    highs.set(**PRIMAL if feasible else DUAL)
    status = deadline.run(highs)
    if status == "optimal" and len(raised):
        highs.changeColsBounds(len(raised), raised, np.zeros(len(raised)), program.upper[raised])
        highs.set(**DUAL)
        status = deadline.run(highs)
    return highs if status == "optimal" else None


def _basis(program: Program, ranged: Any, deadline: Deadline) -> tuple[Any, bool]:
    """A nearly optimal basis, with each slack's status given to its row, and whether it is feasible."""
    if (point := interior_point(program, deadline.left)) is None:
        return None, False
    start = highspy.HighsSolution()
    start.col_value, start.col_dual = point.values, point.duals
    start.row_value, start.row_dual = program.row_lower, point.row_duals
    start.value_valid = start.dual_valid = True
    highs = Highs()
    highs.load(program)
    deadline.run(highs, lambda: highs.crossover(start))
    found = highs.getBasis()
    if not found.valid:
        return None, False
    columns, rows, own = found.col_status, found.row_status, len(program.cost) - len(ranged)
    for row, slack in zip(ranged.tolist(), columns[own:], strict=True):
        if rows[row] != _Basis.kBasic:
            rows[row] = slack
    basis = highspy.HighsBasis()
    basis.col_status, basis.row_status, basis.valid, basis.alien = columns[:own], rows, True, False
    return basis, highs.getInfo().num_primal_infeasibilities == 0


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
