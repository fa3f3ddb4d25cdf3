"""Solving a program with HiGHS: scaled, with settings that suit its size, and open to Ctrl-C."""

import logging
import math
import threading
import time
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np

from wendewerk.core.errors import SolverError
from wendewerk.core.time import Array
from wendewerk.model.lp.matrix import Program

log = logging.getLogger("wendewerk")
Status = highspy.HighsModelStatus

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
_ANSWERS = {
    Status.kOptimal: "optimal",
    Status.kModelEmpty: "optimal",
    Status.kInfeasible: "infeasible",
    Status.kUnbounded: "unbounded",
    Status.kUnboundedOrInfeasible: "infeasible or unbounded",
}
#: The cost of effort, relative to a typical cost. It only picks among optima, as it is taken off again.
TIE_BREAK = 1e-4


class Deadline:
    """A limit on the time for all solves of one run."""

    def __init__(self, seconds: float | None) -> None:
        self.seconds = seconds
        self._end = time.monotonic() + (math.inf if seconds is None else seconds)

    def left(self) -> float:
        """The seconds left. Raises a SolverError if there are none."""
        if (seconds := self._end - time.monotonic()) <= 0:
            raise self.passed()
        return seconds

    def passed(self) -> SolverError:
        return SolverError(
            f"Not solved within the time limit of {self.seconds:g} s. Allow more time, or use longer steps."
        )


@dataclass
class Answer:
    """`status` is optimal, infeasible, unbounded, or "infeasible or unbounded". Only an optimum has values."""

    status: str
    values: Array
    #: By how much the cost changes per unit of each row's bound.
    duals: Array


class _QuietHighs(highspy.Highs):  # type: ignore[misc]
    def enableCallbacks(self) -> Any:
        """The constructor calls this, and it would print a banner before any option could be set."""
        self.setOptionValue("output_flag", False)
        return super().enableCallbacks()


def _power_of_two(size: float) -> float:
    return float(2.0 ** round(math.log2(size))) if 0 < size < math.inf else 1.0


class Solver:
    """A program in HiGHS.

    HiGHS has absolute tolerances, so the program is scaled until `typical` (MW that stand for the size of the
    system) and the usual cost are both about 64. Powers of two keep that free of rounding.
    """

    def __init__(self, program: Program, typical: float, deadline: Deadline) -> None:
        self.program, self.deadline = program, deadline
        self.unit = _power_of_two(typical / 64)
        self.column_units = np.full(len(program.cost), self.unit)
        if program.integer is not None:
            self.column_units[program.integer] = 1.0
        costs = np.abs(program.cost * self.column_units)[(program.cost != 0) & (program.lower < program.upper)]
        self.cost_unit = _power_of_two(float(np.median(costs)) / 64) if len(costs) else self.unit
        self.highs = _QuietHighs()
        self.highs.HandleUserInterrupt = True
        matrix = program.matrix
        integrality = np.zeros(len(program.cost), np.int32) if program.integer is None else program.integer
        status = self.highs.passModel(
            *matrix.shape[::-1],
            matrix.nnz,
            int(highspy.MatrixFormat.kRowwise),
            int(highspy.ObjSense.kMinimize),
            program.offset / self.cost_unit,
            self._scaled(program.cost),
            program.lower / self.column_units,
            program.upper / self.column_units,
            program.row_lower / self.unit,
            program.row_upper / self.unit,
            matrix.indptr,
            matrix.indices,
            matrix.data * (self.column_units / self.unit)[matrix.indices],
            integrality.astype(np.int32),
        )
        if status == highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused the model: its numbers span too many orders of magnitude.")

    def solve(self, effort: Array | None = None) -> Answer:
        """The optimum. Among equal ones, that with little `effort`, so that nothing runs for no reason."""
        program = self.program
        if not len(program.cost):
            feasible = np.all((program.row_lower <= 0) & (program.row_upper >= 0))
            return Answer("optimal" if feasible else "infeasible", np.zeros(0), np.zeros(len(program.row_lower)))
        if effort is not None:
            self._set_costs(self._scaled(program.cost) + 64 * TIE_BREAK * effort)
        status = self._from_scratch()
        if effort is not None and status == "optimal":
            self._set_costs(self._scaled(program.cost))
            self._set(solver="simplex", simplex_strategy=4)  # primal, as the basis is still feasible
            status = self._run() or self._from_scratch()
        solution = self.highs.getSolution()
        if status != "optimal":
            return Answer(status, np.zeros(0), np.zeros(0))
        values = np.clip(np.array(solution.col_value) * self.column_units, program.lower, program.upper)
        return Answer(status, values + 0.0, np.array(solution.row_dual) * self.cost_unit / self.unit + 0.0)

    def _from_scratch(self) -> str:
        for method in self._methods():
            self.highs.clearSolver()
            self._set(simplex_strategy=1, **method)
            if status := self._run():
                return status
            log.info("HiGHS's method %s failed; trying the next", method["solver"])
        outcome = self.highs.modelStatusToString(self.highs.getModelStatus())
        raise SolverError(f"HiGHS could not solve the model by any method ({outcome}).")

    def _methods(self) -> list[dict[str, str]]:
        """Fastest first, for this program. If one fails numerically, the next is tried."""
        matrix = self.program.matrix
        if matrix.shape[0] < SIMPLEX_ROWS:
            return [_SIMPLEX, _IPX]
        dense = np.bincount(matrix.indices).max(initial=0) > DENSE_COLUMN
        return [_HIPO, _IPX, _SIMPLEX] if dense else [_HIPO_SPARSE, _HIPO, _IPX, _SIMPLEX]

    def _run(self) -> str | None:
        """Run in a thread, as Python only sees Ctrl-C while its main thread is free."""
        self._set(time_limit=self.highs.getRunTime() + self.deadline.left())
        done = threading.Event()

        def work() -> None:
            try:
                self.highs.run()
            finally:
                done.set()

        threading.Thread(target=work, daemon=True).start()
        try:
            while not done.wait(0.1):
                pass
        except KeyboardInterrupt:
            self.highs.cancelSolve()
            done.wait(2)
            raise
        status = self.highs.getModelStatus()
        if status == Status.kTimeLimit:
            raise self.deadline.passed()
        return _ANSWERS.get(status)

    def _scaled(self, cost: Array) -> Array:
        return np.asarray(cost * self.column_units / self.cost_unit)

    def _set_costs(self, cost: Array) -> None:
        self.highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost)

    def _set(self, **options: Any) -> None:
        for name, value in options.items():
            if self.highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise SolverError(
                    f"HiGHS refused the option {name}={value}. "
                    "Install its extras with: pip install --force-reinstall 'highspy[extras]'"
                )
