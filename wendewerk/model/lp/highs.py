"""Solving a program with HiGHS: scaled, and by the method that suits it."""

import logging
import math
from dataclasses import dataclass, replace

import highspy
import numpy as np

from wendewerk.core.errors import SolverError
from wendewerk.core.time import Array
from wendewerk.model.lp.crossover import solved_from_interior
from wendewerk.model.lp.interior import TYPICAL
from wendewerk.model.lp.neighbour import Neighbour
from wendewerk.model.lp.program import Program
from wendewerk.model.lp.session import DUAL, PRIMAL, Deadline, Highs

log = logging.getLogger("wendewerk")

#: Below this many rows the simplex method is as quick as any.
SIMPLEX_ROWS = 4000
#: A column with more entries than this, such as a chosen size, would fill the normal equations.
DENSE_COLUMN = 500
_SIMPLEX = {"solver": "simplex"}
_IPX = {"solver": "ipx"}
_HIPO = {"solver": "hipo", "hipo_system": "choose", "hipo_factor": "choose", "hipo_ordering": "choose"}
_HIPO_SPARSE = {
    "solver": "hipo",
    "hipo_system": "normaleq",
    "hipo_factor": "uplooking",
    "hipo_ordering": "amd",
}
_REDUCED = (highspy.HighsPresolveStatus.kReduced, highspy.HighsPresolveStatus.kNotReduced)
#: The cost of effort, relative to a typical cost. It only picks among optima, as it is taken off again.
TIE_BREAK = 1e-5


@dataclass
class Answer:
    """`status` is optimal, infeasible, unbounded, or "infeasible or unbounded". Only an optimum has values."""

    status: str
    values: Array
    #: By how much the cost changes per unit of each row's bound.
    duals: Array
    #: With whole numbers: the cost below which there is no solution.
    least_cost: float | None = None
    #: Likewise: the share by which this cost may lie above the least.
    gap: float | None = None


def _power_of_two(size: float) -> float:
    return float(2.0 ** round(math.log2(size))) if 0 < size < math.inf else 1.0


class Solver:
    """A program in HiGHS.

    HiGHS has absolute tolerances, so the program is scaled until `typical` (MW that stand for the size of the
    system) and the usual cost are both about TYPICAL. Powers of two keep that free of rounding.
    """

    def __init__(
        self, program: Program, typical: float, deadline: Deadline, gap: float = 0.01, highs: Highs | None = None
    ) -> None:
        """`gap` is the share by which a cost with whole numbers may lie above the least. `highs` is one to reuse."""
        self.program, self.typical, self.deadline, self.gap = program, typical, deadline, gap
        self.unit = _power_of_two(typical / TYPICAL)
        self.column_units = np.full(len(program.cost), self.unit)
        if program.integer is not None:
            self.column_units[program.integer] = 1.0
        costs = np.abs(program.cost * self.column_units)[(program.cost != 0) & (program.lower < program.upper)]
        self.cost_unit = _power_of_two(float(np.median(costs)) / TYPICAL) if len(costs) else self.unit
        matrix = program.matrix.copy()
        matrix.data *= (self.column_units / self.unit)[matrix.indices]
        bounds = (program.lower / self.column_units, program.upper / self.column_units)
        sides = (program.row_lower / self.unit, program.row_upper / self.unit)
        self.highs = highs or Highs()
        self.highs.load(
            Program(
                self._scaled(program.cost), *bounds, matrix, *sides, program.offset / self.cost_unit, program.integer
            )
        )

    def solve(self, effort: Array | None = None, neighbour: Neighbour | None = None) -> Answer:
        """The optimum. Among equal ones, that with little `effort`, so that nothing runs for no reason."""
        return self.deadline.watch(lambda: self.solve_here(effort, neighbour))

    def _decide(self, effort: Array | None) -> Answer:
        """Search for the whole numbers, then solve the LP with them fixed. If time runs out, the best so far serves."""
        program = self.program
        self.highs.set(solver="choose", mip_rel_gap=self.gap, mip_abs_gap=0.0)
        try:
            status = self.deadline.run(self.highs)
        except SolverError:
            if not self.highs.getSolution().value_valid:
                raise
            status = "optimal"
        if status is None:
            raise SolverError("HiGHS could not solve the model with its on-off decisions.")
        if status != "optimal":
            return Answer(status, np.zeros(0), np.zeros(0))
        decided, least = np.round(self.highs.getSolution().col_value), self.highs.getInfo().mip_dual_bound
        lower, upper = (np.where(program.integer, decided, bound) for bound in (program.lower, program.upper))
        fixed = Solver(replace(program, lower=lower, upper=upper, integer=None), self.typical, Deadline(None))
        answer, least = fixed.solve_here(effort), least * self.cost_unit
        if answer.status != "optimal":
            raise SolverError("HiGHS's on-off decisions hold only within its tolerance. Lower the max of the sizes.")
        cost = float(program.cost @ answer.values + program.offset)
        return replace(answer, least_cost=least, gap=max(cost - least, 0.0) / max(abs(cost), 1e-9))

    def solve_here(self, effort: Array | None = None, neighbour: Neighbour | None = None) -> Answer:
        """`solve`, for a caller that is inside `deadline.watch` already."""
        program = self.program
        if program.integer is not None and program.integer.any():
            return self._decide(effort)
        if not len(program.cost):
            feasible = np.all((program.row_lower <= 0) & (program.row_upper >= 0))
            return Answer("optimal" if feasible else "infeasible", np.zeros(0), np.zeros(len(program.row_lower)))
        if effort is not None:
            self._set_costs(self._scaled(program.cost) + TYPICAL * TIE_BREAK * effort)
        large = program.matrix.shape[0] >= SIMPLEX_ROWS
        status = self._from_neighbour(neighbour) if neighbour and large else self._from_scratch()
        if effort is not None and status == "optimal":
            self._set_costs(self._scaled(program.cost))
            self.highs.set(**PRIMAL)
            status = self.deadline.run(self.highs) or self._from_scratch()
        solution = self.highs.getSolution()
        if status != "optimal":
            return Answer(status, np.zeros(0), np.zeros(0))
        values = np.clip(np.array(solution.col_value) * self.column_units, program.lower, program.upper)
        return Answer(status, values + 0.0, np.array(solution.row_dual) * self.cost_unit / self.unit + 0.0)

    def _from_neighbour(self, neighbour: Neighbour) -> str:
        """Try the neighbour's basis, for about as long as a fresh start would take."""
        shape, status = self.program.matrix.shape, None
        if (basis := neighbour.start_for(shape)) is not None:
            # A step of the simplex method takes far longer where a chosen size ties all steps together.
            limit = shape[0] // (100 if self._has_dense_column() else 10)
            self.highs.setBasis(basis)
            self.highs.set(simplex_iteration_limit=limit, **DUAL)
            status = self.deadline.run(self.highs)
            self.highs.set(simplex_iteration_limit=highspy.kHighsIInf)
            neighbour.note(status == "optimal")
        if status != "optimal":
            self.highs.clearSolver()
            status = self._from_scratch()
        if status == "optimal":
            neighbour.shape, neighbour.basis = shape, self.highs.getBasis()
        return status

    def _has_dense_column(self) -> bool:
        program = self.program
        counts = np.bincount(program.matrix.indices, minlength=len(program.cost))
        return bool(counts[program.lower < program.upper].max(initial=0) > DENSE_COLUMN)

    def _from_interior(self) -> str | None:
        """Presolve, find a nearly optimal point, and have HiGHS finish from there. None if any of that fails."""
        self.deadline.run(self.highs, self.highs.presolve)
        reduced = self.highs.getPresolvedLp()
        if self.highs.getModelPresolveStatus() not in _REDUCED or reduced.num_row_ < SIMPLEX_ROWS // 4:
            return None
        if (finisher := solved_from_interior(reduced, self.deadline)) is None:
            return None
        self.highs.set(**PRIMAL)
        solution, basis = finisher.getSolution(), finisher.getBasis()
        status = self.deadline.run(self.highs, lambda: self.highs.postsolve(solution, basis))
        return status if status == "optimal" else None

    def _from_scratch(self) -> str:
        if self.program.matrix.shape[0] >= SIMPLEX_ROWS and (status := self._from_interior()):
            return status
        for method in self._methods():
            self.highs.clearSolver()
            self.highs.set(simplex_strategy=1, **method)
            if status := self.deadline.run(self.highs):
                return status
            log.info("HiGHS's method %s failed; trying the next", method["solver"])
        outcome = self.highs.modelStatusToString(self.highs.getModelStatus())
        raise SolverError(f"HiGHS could not solve the model by any method ({outcome}).")

    def _methods(self) -> list[dict[str, str]]:
        """Fastest first, for this program. If one fails numerically, the next is tried."""
        if self.program.matrix.shape[0] < SIMPLEX_ROWS:
            return [_SIMPLEX, _IPX]
        dense = self._has_dense_column()
        return [_HIPO, _IPX, _SIMPLEX] if dense else [_HIPO_SPARSE, _HIPO, _IPX, _SIMPLEX]

    def _scaled(self, cost: Array) -> Array:
        return np.asarray(cost * self.column_units / self.cost_unit)

    def _set_costs(self, cost: Array) -> None:
        self.highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)
