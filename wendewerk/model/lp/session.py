"""Calls into HiGHS: silent, with every option checked, within a time limit and open to Ctrl-C."""

import math
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

import highspy
import numpy as np

from wendewerk.core.errors import SolverError
from wendewerk.model.lp.program import Program

_Status = highspy.HighsModelStatus
_ANSWERS = {
    _Status.kOptimal: "optimal",
    _Status.kModelEmpty: "optimal",
    _Status.kInfeasible: "infeasible",
    _Status.kUnbounded: "unbounded",
    _Status.kUnboundedOrInfeasible: "infeasible or unbounded",
}
#: Exact edge weights take minutes on a large program. HiGHS reads this option at an instance's first run only, so it
#: must be there even if that run is by the primal method.
_DEVEX = {"solver": "simplex", "simplex_dual_edge_weight_strategy": 1}
#: For a nearly optimal basis that is still feasible, or whose prices still are. Nothing may lead away from it.
PRIMAL = {**_DEVEX, "simplex_strategy": 4, "primal_simplex_bound_perturbation_multiplier": 0.0}
DUAL = {**_DEVEX, "simplex_strategy": 1, "dual_simplex_cost_perturbation_multiplier": 0.0}
_Value = TypeVar("_Value")


class Deadline:
    """A limit on the time for all solves of one run."""

    def __init__(self, seconds: float | None) -> None:
        self.seconds = seconds
        self._end = time.monotonic() + (math.inf if seconds is None else seconds)
        self._running: Highs | None = None

    def left(self) -> float:
        """The seconds left. Raises a SolverError if there are none."""
        if (seconds := self._end - time.monotonic()) <= 0:
            raise self._passed()
        return seconds

    def run(self, highs: "Highs", task: Callable[[], object] | None = None) -> str | None:
        """Run HiGHS, or one of its stages. Gives its answer, if it has one."""
        self._running = highs
        highs.set(time_limit=highs.getRunTime() + self.left())
        (task or highs.run)()
        if (status := highs.getModelStatus()) == _Status.kTimeLimit:
            raise self._passed()
        return _ANSWERS.get(status)

    def watch(self, work: Callable[[], _Value]) -> _Value:
        """Do the work in a thread, as Python only sees Ctrl-C while its main thread is free.

        All stages of a solve must share that thread: HiGHS keeps its scheduler there, and crashes without it.
        """
        outcome: dict[str, Any] = {}
        done = threading.Event()

        def attempt() -> None:
            try:
                outcome["value"] = work()
            except BaseException as error:
                outcome["error"] = error
            done.set()

        threading.Thread(target=attempt, daemon=True).start()
        try:
            while not done.wait(0.1):
                pass
        except KeyboardInterrupt:
            self._end = -math.inf
            if self._running is not None:
                self._running.cancelSolve()
            done.wait(2)
            raise
        if "error" in outcome:
            raise outcome["error"]
        value: _Value = outcome["value"]
        return value

    def _passed(self) -> SolverError:
        return SolverError(f"Not solved within the time limit of {self.seconds} s. Allow more, or use longer steps.")


class Highs(highspy.Highs):  # type: ignore[misc]
    """One thread, so that every run gives the same answer and a sweep can use each core for a case."""

    def __init__(self) -> None:
        super().__init__()
        self.HandleUserInterrupt = True
        self.set(threads=1)

    def load(self, program: Program) -> None:
        """Hand over a program whose matrix is stored by rows, in one call."""
        matrix = program.matrix
        integer = np.zeros(len(program.cost)) if program.integer is None else program.integer
        status = self.passModel(
            *(*matrix.shape[::-1], matrix.nnz, int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)),
            *(program.offset, program.cost, program.lower, program.upper, program.row_lower, program.row_upper),
            *(matrix.indptr, matrix.indices, matrix.data, integer.astype(np.int32)),
        )
        if status == highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused the model: its numbers span too many orders of magnitude.")

    def set(self, **options: Any) -> None:
        for name, value in options.items():
            if self.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise SolverError(
                    f"HiGHS refused the option {name}={value}. "
                    "Install its extras with: pip install --force-reinstall 'highspy[extras]'"
                )

    def enableCallbacks(self) -> Any:
        """The constructor calls this, and it would print a banner before any option could be set."""
        self.setOptionValue("output_flag", False)
        return super().enableCallbacks()
