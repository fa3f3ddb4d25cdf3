"""Running a scenario as a linear program."""

import logging
import numbers
from dataclasses import replace
from typing import Any

import numpy as np

from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.time import Array
from wendewerk.model.collect import Schedule, Solution
from wendewerk.model.finish import finish
from wendewerk.model.lp.build import build, collector_paused
from wendewerk.model.lp.explain import Diagnosis
from wendewerk.model.lp.highs import Answer, Solver
from wendewerk.model.lp.matrix import Compiled
from wendewerk.model.lp.session import Deadline
from wendewerk.model.result import Result
from wendewerk.model.scenario import Scenario, require_scenario

log = logging.getLogger("wendewerk")


def build_model(scenario: Scenario) -> Any:
    """The Pyomo model of a scenario, to add constraints to before passing it to `optimize`.

    It has `steps` (0, 1, ...), a block for each component in `components[name]`, the rows
    `buses[name].balance[t]`, the expression `cost` and the `objective`. Units are MW, MWh, EUR and t.
    """
    system = require_scenario(scenario).resolved()
    log.info("Building the model")
    with collector_paused():
        model = build(system, scenario.name)
    model._wendewerk = (scenario, system)
    return model


def optimize(scenario: Any, *, time_limit: float | None = None) -> Result:
    """The schedule and sizes of least cost, for a Scenario or a model from `build_model`.

    `time_limit` is in seconds of solving. Raises InfeasibleError, with the cause, if no schedule exists, and
    SolverError if the cost has no lower bound or time runs out. With on-off decisions, running out of time
    gives the best schedule so far, with a warning.
    """
    check_time_limit(time_limit)
    own_model = hasattr(scenario, "_wendewerk")
    model = scenario if own_model else build_model(scenario)
    scenario, system = model._wendewerk
    with collector_paused():
        compiled = Compiled(model)
        solution, values = _solve(model, compiled, system, Deadline(time_limit), scenario.mip_gap)
    if own_model:
        for variable, value in zip(compiled.variables, values.tolist(), strict=True):
            variable.set_value(value, skip_validation=True)
        solution.notes.append("The model may hold constraints of your own, which the saved scenario does not.")
    return finish(scenario, system, solution)


def check_time_limit(seconds: object) -> None:
    """Refuse a time limit that is not a positive number."""
    if seconds is not None and not (isinstance(seconds, numbers.Real) and float(seconds) > 0):
        raise InputError(f"time_limit: {seconds!r} is not a number of seconds above 0.")


def _solve(model: Any, compiled: Compiled, system: System, deadline: Deadline, gap: float) -> tuple[Solution, Array]:
    program, typical = compiled.program, _typical_power(system, compiled)
    log.info("Solving %s rows by %s columns", *(f"{size:,}" for size in program.matrix.shape))

    def checked(answer: Answer) -> Answer:
        if answer.status != "optimal":
            log.info("The model is %s; looking for the cause", answer.status)
            raise Diagnosis(model, compiled, system, typical, deadline).error(answer.status)
        return answer

    least = None
    if program.integer is not None:
        answer, least = Solver(program, typical, deadline).whole_numbers(gap)
        decided = np.round(checked(answer).values)
        lower, upper = (np.where(program.integer, decided, bound) for bound in (program.lower, program.upper))
        program, deadline = replace(program, lower=lower, upper=upper, integer=None), Deadline(None)
    answer = checked(Solver(program, typical, deadline).solve(_effort(model, compiled, system)))
    values, dt = answer.values, system.time.step_hours
    prices = {bus: answer.duals[compiled.where(model.buses[bus].balance)] / dt for bus in system.buses}
    solution = Solution("lp", _schedule(model, compiled, values, system), prices=prices)
    if system.co2_cap is not None:
        solution.co2_price = 0.0 - float(answer.duals[compiled.where(model.co2_cap)].sum())
    objective = model.component("objective")
    if objective is not None and objective.active and objective.expr is model.cost and objective.is_minimizing():
        solution.total_cost = float(program.cost @ values + program.offset)
    else:
        solution.warnings.append("The objective is your own: the cost need not be the least, and prices refer to it.")
    if least is not None:
        _report_gap(solution, float(program.cost @ values + program.offset), least, gap)
    return solution, values


def _report_gap(solution: Solution, cost: float, least: float, wanted: float) -> None:
    gap = max(cost - least, 0.0) / max(abs(cost), 1e-9)
    solution.figures["mip_gap"] = gap
    solution.notes.append(
        f"With on-off decisions, the cost is within {100 * gap:.2g} % of the least possible. "
        "Prices are those of the LP with these decisions fixed."
    )
    if gap > wanted + 1e-6:
        solution.warnings.append(
            f"Time ran out at a gap of {100 * gap:.2g} %, above the mip_gap of {100 * wanted:g} %."
        )


def _typical_power(system: System, compiled: Compiled) -> float:
    """MW that stand for the size of the system: its highest demand, or else a middling bound."""
    demand = max(float(system.demand(bus).max()) for bus in system.buses)
    bounds = np.abs(np.concatenate([compiled.program.upper, compiled.program.row_upper]))
    bounds = bounds[(bounds > 0) & np.isfinite(bounds)]
    return demand or (float(np.median(bounds)) if len(bounds) else 1.0)


def _effort(model: Any, compiled: Compiled, system: System) -> Array:
    """A weight on each column that is best kept small where the cost does not care: throughput and sizes."""
    effort = np.zeros(len(compiled.variables))
    for name, component in system.components.items():
        block = model.components[name]
        for key, weight in component.effort(system).weights.items():
            effort[compiled.where(block.component(key))] += weight
        for key in component.sizes():
            effort[compiled.where(block.component(key))] += 1.0
    return effort


def _schedule(model: Any, compiled: Compiled, values: Array, system: System) -> Schedule:
    schedule: Schedule = {name: {} for name in system.components}
    for group, columns in compiled.column_groups:
        block = group.parent_block()
        if block.parent_component() is not model.components:
            continue
        if not group.is_indexed():
            schedule[block.index()][group.local_name] = float(values[columns][0])
        elif len(group) == system.time.steps and list(group) == list(range(len(group))):
            schedule[block.index()][group.local_name] = values[columns]
    return schedule
