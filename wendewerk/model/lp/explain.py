"""Why a model has no optimum, found by solving relaxed copies of it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import scipy.sparse as sparse

from wendewerk.core.errors import InfeasibleError, SolverError
from wendewerk.core.measures import measure_of
from wendewerk.core.time import Array
from wendewerk.core.units import readable
from wendewerk.model.lp.highs import Solver
from wendewerk.model.lp.problem import Problem
from wendewerk.model.lp.program import Program
from wendewerk.model.lp.session import Deadline
from wendewerk.model.shortfall import describe_shortfall


class Diagnosis:
    """The search for the cause."""

    def __init__(self, problem: Problem, program: Program, deadline: Deadline) -> None:
        self.model, self.compiled, self.system = problem.model, problem.compiled, problem.system
        self.program, self.typical, self.deadline = program, problem.typical, deadline
        self.limits = {rows.start: (name, unit) for name, unit, rows in problem.limits() if rows.stop}

    def error(self, status: str) -> SolverError:
        """The error that explains the solver's status."""
        if "unbounded" in status and self._relaxed(self._rows(lambda group: False)) is not None:
            return SolverError(self._unbounded())
        return InfeasibleError("The scenario is infeasible.\n" + "\n".join(self._causes()))

    def _causes(self) -> list[str]:
        limits = self._rows(lambda group: group.parent_block() is self.model)
        limits[list(self.limits)] = True
        buses = self._rows(lambda group: group.parent_block().parent_component() is self.model.buses)
        if limits.any() and (missed := self._relaxed(limits)) is not None and missed.any():
            return self._missed_rows(missed)
        if (missed := self._relaxed(buses, ignored=limits)) is not None and missed.any():
            return [
                describe_shortfall(bus, short, self.system.time, measure_of(self.system.buses[bus]))
                for bus in self.system.buses
                if (short := missed[self.compiled.where(self.model.buses[bus].balance)]).any()
            ]
        if (missed := self._relaxed(~limits & ~buses, ignored=limits | buses)) is not None and missed.any():
            return self._missed_rows(missed)
        crossed = np.flatnonzero(self.program.lower > self.program.upper)[:3]
        return [f"{self.compiled.variables[c].name} has a lower bound above its upper bound." for c in crossed] or [
            "It misses by less than can be measured. Loosen the tightest limit a little."
        ]

    def _rows(self, chosen: Callable[[Any], bool]) -> Any:
        mask = np.zeros(len(self.program.row_lower), dtype=bool)
        for group, rows in self.compiled.row_groups:
            mask[rows] = chosen(group)
        return mask

    def _relaxed(self, soft: Any, ignored: Any = False) -> Array | None:
        """The least that must be added to each `soft` row for a solution to exist; None if none would."""
        program, rows = self.program, np.flatnonzero(soft)
        picks = sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), shape=(len(soft), len(rows)))
        # Missing later is a little cheaper, so that a storage runs empty before a shortfall is reported.
        lateness = np.zeros(len(soft))
        for _, span in self.compiled.row_groups:
            lateness[span] = np.linspace(0, 1e-3, span.stop - span.start)
        weights, extra = np.tile(1 - lateness[rows], 2), 2 * len(rows)
        relaxed = Program(
            np.concatenate([np.zeros(len(program.cost)), weights]),
            np.concatenate([program.lower, np.zeros(extra)]),
            np.concatenate([program.upper, np.full(extra, np.inf)]),
            sparse.hstack([program.matrix, picks, -picks], format="csr"),
            np.where(ignored, -np.inf, program.row_lower),
            np.where(ignored, np.inf, program.row_upper),
            integer=None if program.integer is None else np.concatenate([program.integer, np.zeros(extra, bool)]),
        )
        answer = Solver(relaxed, self.typical, self.deadline).solve()
        if answer.status != "optimal":
            return None
        added, taken = np.split(answer.values[len(program.cost) :], 2)
        missed = picks @ (added - taken)
        return np.where(np.abs(missed) > 1e-9 * self.typical, missed, 0.0)

    def _missed_rows(self, missed: Array) -> list[str]:
        texts = []
        for group, rows in self.compiled.row_groups:
            amounts = np.abs(missed[rows])
            if not amounts.any():
                continue
            first, block = int(np.flatnonzero(amounts)[0]), group.parent_block()
            if group is self.model.component("co2_cap"):
                cap = self.system.co2_cap or 0.0
                texts.append(
                    f"The CO2 cap (limits.co2) of {readable(cap, 't')} cannot be met: it is "
                    f"{readable(amounts[0], 't')} too low. The least that works is {readable(cap + amounts[0], 't')}."
                )
                continue
            if rows.start in self.limits:
                name, unit = self.limits[rows.start]
                texts.append(f"The limit of {name} cannot be met: it is missed by {readable(amounts[0], unit)}.")
                continue
            owner = f" of {block.index()}" if block.parent_component() is self.model.components else ""
            when = f" at {self.system.time.label(first)}" if len(amounts) == self.system.time.steps > 1 else ""
            texts.append(f"The constraint '{group.local_name}'{owner} is missed by {amounts[first]:.6g}{when}.")
        return texts

    def _unbounded(self) -> str:
        """Find a direction in which the cost falls for ever, and name the components that move along it."""
        program = self.program

        def cone(bounds: Array, open_end: float) -> Array:
            return np.where(np.isfinite(bounds), 0.0, open_end)

        rays = replace(
            program,
            lower=cone(program.lower, -1.0),
            upper=cone(program.upper, 1.0),
            row_lower=cone(program.row_lower, -np.inf),
            row_upper=cone(program.row_upper, np.inf),
            integer=None,
        )
        ray = Solver(rays, 1.0, self.deadline).solve(effort=np.where(rays.lower == 0, 1.0, 0.0)).values
        names = [
            str(block.index())
            if (block := group.parent_block()).parent_component() is self.model.components
            else group.name
            for group, columns in self.compiled.column_groups
            if np.abs(ray[columns]).max(initial=0) > 1e-6 and group.parent_block() is not self.model.component("co2")
        ]
        return (
            f"The scenario is unbounded: the cost falls without limit through {', '.join(dict.fromkeys(names))}. "
            "Give one of them a capacity, or a max to its range."
        )
