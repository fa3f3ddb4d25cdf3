"""Dispatch without full foresight: a system solved window by window, and the rolling horizon."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from wendewerk.components.storage import BaseStorage
from wendewerk.components.system import System, chosen_sizes
from wendewerk.core.errors import InputError, SolverError, place
from wendewerk.core.quantities import Level, Number
from wendewerk.model.collect import Schedule, Solution
from wendewerk.model.lp.build import build, collector_paused
from wendewerk.model.lp.explain import Diagnosis
from wendewerk.model.lp.problem import Problem
from wendewerk.model.lp.session import Deadline
from wendewerk.model.lp.windows import Ending, Windows


def open_ended(system: System, keep_cycle: bool) -> System:
    """The system with a known start for each storage. With `keep_cycle`, a cyclic one must end no lower."""
    components = dict(system.components)
    for name, item in components.items():
        if isinstance(item, BaseStorage) and item.cyclic:
            start = item.initial_level or Level(share=float(item.min_level[-1]))
            changes: dict[str, Any] = {"cyclic": False, "initial_level": start}
            if keep_cycle:
                size = item.sizes()["energy_capacity"].max
                changes["final_level"] = max(start, item.final_level or start, key=lambda level: level.of(size))
            components[name] = item.model_copy(update=changes)
    return replace(system, components=components)


class Stepwise:
    """A system of fixed sizes, to be solved window by window."""

    def __init__(self, system: System, gap: float, deadline: Deadline) -> None:
        self.system, self.gap, self.deadline = system, gap, deadline
        with collector_paused():
            model = build(system, "stepwise")
            if system.co2_cap is not None:
                model.co2.allowance.fix(system.co2_cap)
            self.problem = problem = Problem(model, system)
        self.windows = Windows(problem.compiled, system.time.steps, problem.effort(), problem.typical)
        self.stores = {name: item for name, item in system.components.items() if isinstance(item, BaseStorage)}
        self.debts = [
            problem.columns(name, key).start for name, item in system.components.items() for key in item.debts
        ]
        #: The column of each storage's level in the first step.
        self.levels = {name: problem.columns(name, "level").start for name in self.stores}

    def run(
        self,
        mode: str,
        keep: int,
        see: int,
        at_end: Callable[[int], Ending],
        first_open: Callable[[int], int] = lambda t: t,
    ) -> Solution:
        """Plan `see` steps and keep `keep`, over and over.

        `at_end` says how a plan that ends in a step must end. `first_open` may settle steps from the given one on
        by other means, and gives the first that is left.
        """
        steps, windows = self.system.time.steps, self.windows

        gaps: list[float] = []

        def work() -> tuple[str, int, int]:
            first = end = 0
            while (first := first_open(first)) < steps:
                end = min(first + see, steps)
                ending = at_end(end - 1)
                ending.zeros = [column + end - 1 for column in self.debts]
                answer = windows.solve(first, min(first + keep, steps), end, ending, self.deadline, self.gap)
                if answer.status != "optimal":
                    return answer.status, first, end
                gaps.extend([] if answer.gap is None else [answer.gap])
                first += keep
            return "optimal", first, end

        status, first, end = self.deadline.watch(work)
        if status != "optimal":
            error: SolverError = Diagnosis(self.problem, windows.as_it_stands(first, end), self.deadline).error(status)
            raise type(error)(
                f"{error}\nThat is without foresight, from where the steps before {self.system.time.label(first)} "
                "left the system. With full foresight there may be a solution."
            )
        program = windows.program
        cost = float(program.cost @ windows.values + program.offset)
        solution = Solution(mode, self.problem.schedule(windows.values), total_cost=cost)
        if gaps and mode == "rolling":
            solution.report_gap(max(gaps), self.gap, "each window's cost")
        return solution


def rolling(
    system: System, window: Any, look_ahead: Any, gap: float, deadline: Deadline, guide: Schedule | None = None
) -> Solution:
    """Optimise `window` plus `look_ahead`, keep the window, and move on.

    With a `guide`, each plan leaves the storages no lower than that schedule, and leaves it its part of each limit.
    """
    keep, extra = plan_steps(system, window, look_ahead)
    if chosen := chosen_sizes(system):
        raise InputError(f"window: a rolling horizon cannot choose sizes. Fix {', '.join(chosen)}.")
    steps = system.time.steps
    stepwise = Stepwise(system if keep + extra >= steps else open_ended(system, keep_cycle=True), gap, deadline)
    problem = stepwise.problem
    if guide is not None:
        stepwise.windows.guide = np.zeros(len(stepwise.windows.values))
        for name, variables in guide.items():
            for key, values in variables.items():
                if (columns := problem.columns(name, key)).stop:
                    stepwise.windows.guide[columns] = values

    def ending(t: int) -> Ending:
        if t == steps - 1:
            return Ending()
        valued = {name: item.stored_value[t] for name, item in stepwise.stores.items() if item.stored_value is not None}
        floors = {column + t: guide[name]["level"][t] for name, column in stepwise.levels.items()} if guide else {}
        return Ending({stepwise.levels[name] + t: value for name, value in valued.items()}, floors)

    solution = stepwise.run("rolling", keep, keep + extra, ending)
    solution.prices = problem.prices(stepwise.windows.duals)
    hours = system.time.step_hours
    solution.notes.append(
        f"Rolling horizon: windows of {keep * hours:g} h with {extra * hours:g} h of look-ahead. "
        "Its prices are those that each window saw."
    )
    if len(strained := np.flatnonzero(stepwise.windows.strained)):
        solution.warnings.append(
            f"In {len(strained):,} step{'s' * (len(strained) > 1)}, first at {system.time.label(strained[0])}, "
            "a window could not keep to its part of a limit. Prices there may hold a penalty that is no real cost."
        )
    return solution


def plan_steps(system: System, window: Any, look_ahead: Any) -> tuple[int, int]:
    """The window and the look-ahead in steps."""
    counts = []
    for key, value in (("window", window), ("look_ahead", look_ahead or 0)):
        with place(f"{key}: "):
            count = Number("h", positive=key == "window").read(value) / system.time.step_hours
            if abs(count - round(count)) > 1e-9 * count:
                raise InputError(f"{value} is not a whole number of steps of {system.time.step_hours:g} h.")
        counts.append(round(count))
    return counts[0], counts[1]
