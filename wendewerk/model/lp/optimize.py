"""Running a scenario as a linear program."""

import logging
import numbers
import warnings
from typing import Any

from wendewerk.components.system import System
from wendewerk.core.errors import InfeasibleError, InputError, ResultWarning
from wendewerk.core.time import Array
from wendewerk.core.units import readable
from wendewerk.model.coarse import coarsened, sizes_of
from wendewerk.model.collect import Schedule, Solution
from wendewerk.model.finish import finish
from wendewerk.model.lp import neighbour
from wendewerk.model.lp.build import build, collector_paused
from wendewerk.model.lp.explain import Diagnosis
from wendewerk.model.lp.highs import Solver
from wendewerk.model.lp.problem import Problem
from wendewerk.model.lp.session import Deadline
from wendewerk.model.lp.stepwise import open_ended, plan_steps, rolling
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
        model = build(system, scenario.name, deferred=False)
    model._wendewerk = (scenario, system)
    return model


def optimize(
    scenario: Any,
    *,
    time_limit: float | None = None,
    window: Any = None,
    look_ahead: Any = None,
    step: Any = None,
    redispatch: bool = False,
) -> Result:
    """The schedule and sizes of least cost, for a Scenario or a model from `build_model`.

    `time_limit` is in seconds of solving. Raises InfeasibleError, with the cause, if no schedule exists, and
    SolverError if the cost has no lower bound or time runs out. With on-off decisions, running out of time
    gives the best schedule so far, with a warning.

    With `window`, such as "24 h", it is a rolling horizon, which sees only that far and `look_ahead` further.

    With `step`, such as "4 h", the series are averaged over steps of that length. With `redispatch` too, the sizes
    chosen there then run at the scenario's own steps, and the result says what that changes in cost.
    """
    check_time_limit(time_limit)
    if step is not None:
        if window is not None or look_ahead is not None:
            raise InputError("step: cannot be combined with a rolling horizon. Set the scenario's time.step instead.")
        return _run_coarse(require_scenario(scenario), step, redispatch, Deadline(time_limit))
    if redispatch:
        raise InputError("redispatch: needs a step, at which the sizes are chosen first.")
    if window is not None:
        return run_rolling(require_scenario(scenario), window, look_ahead, time_limit)
    if look_ahead is not None:
        raise InputError("look_ahead: needs a window.")
    deadline = Deadline(time_limit)
    if not hasattr(scenario, "_wendewerk"):
        system = require_scenario(scenario).resolved()
        return finish(scenario, system, solved(scenario, system, deadline))
    model, (scenario, system) = scenario, scenario._wendewerk
    with collector_paused():
        problem = Problem(model, system)
        solution, values = _solve(problem, deadline, scenario.mip_gap)
    for variable, value in zip(problem.compiled.variables, values.tolist(), strict=True):
        variable.set_value(value, skip_validation=True)
    solution.notes.append("The model may hold constraints of your own, which the saved scenario does not.")
    return finish(scenario, system, solution)


def solved(scenario: Scenario, system: System, deadline: Deadline) -> Solution:
    """The optimum, not yet audited."""
    log.info("Building the model")
    with collector_paused():
        return _solve(Problem(build(system, scenario.name), system), deadline, scenario.mip_gap)[0]


def _run_coarse(scenario: Scenario, step: Any, redispatch: bool, deadline: Deadline) -> Result:
    coarse, system = coarsened(scenario, scenario.resolved(), step)
    with warnings.catch_warnings():
        if redispatch:  # that schedule is not the one that is handed out
            warnings.simplefilter("ignore", ResultWarning)
        rough = finish(coarse, system, solved(coarse, system, deadline))
    if not redispatch:
        return rough
    sized, chosen_at = scenario.with_values(sizes_of(rough, scenario)), f"steps of {system.time.step_hours:g} h"
    try:
        solution = solved(sized, system := sized.resolved(), deadline)
    except (InfeasibleError, InputError) as error:  # a floor on fixed sizes is checked before solving
        raise InfeasibleError(
            f"{error}\nThat is with the sizes chosen at {chosen_at}, which hide the peaks. "
            "Use shorter steps, or add a dear supply without a limit."
        ) from None
    gap = (solution.total_cost or 0.0) - rough.total_cost
    solution.figures |= {"coarse_cost_eur": rough.total_cost, "coarse_error_eur": gap}
    share = f" ({100 * gap / abs(rough.total_cost):+.2f} %)" if rough.total_cost else ""
    solution.notes.append(
        f"The sizes were chosen at {chosen_at}, for a cost of {readable(rough.total_cost, 'EUR')}. At steps of "
        f"{system.time.step_hours:g} h they cost {readable(abs(gap), 'EUR')} {'less' if gap < 0 else 'more'}{share}."
    )
    return finish(sized, system, solution)


def run_rolling(
    scenario: Scenario, window: Any, look_ahead: Any, time_limit: float | None, guide: Schedule | None = None
) -> Result:
    """A rolling horizon, audited against storages that have a known start."""
    system = scenario.resolved()
    log.info("Solving with a rolling horizon")
    solution = rolling(system, window, look_ahead, scenario.mip_gap, Deadline(time_limit), guide)
    whole = sum(plan_steps(system, window, look_ahead)) >= system.time.steps
    return finish(scenario, system if whole else open_ended(system, keep_cycle=True), solution)


def check_time_limit(seconds: object) -> None:
    """Refuse a time limit that is not a positive number."""
    if seconds is not None and not (isinstance(seconds, numbers.Real) and float(seconds) > 0):
        raise InputError(f"time_limit: {seconds!r} is not a number of seconds above 0.")


def _solve(problem: Problem, deadline: Deadline, gap: float) -> tuple[Solution, Array]:
    model, program = problem.model, problem.compiled.program
    log.info("Solving %s rows by %s columns", *(f"{size:,}" for size in program.matrix.shape))
    answer = Solver(program, problem.typical, deadline, gap).solve(problem.effort(), neighbour.CURRENT.get())
    if answer.status != "optimal":
        log.info("The model is %s; looking for the cause", answer.status)
        raise Diagnosis(problem, program, deadline).error(answer.status)
    solution = Solution("lp", problem.schedule(answer.values), prices=problem.prices(answer.duals))
    if problem.system.co2_cap is not None:
        solution.co2_price = 0.0 - float(answer.duals[problem.compiled.where(model.co2_cap)].sum())
    for name, unit, rows in problem.limits():
        solution.shadow_prices[name] = (0.0 - float(answer.duals[rows].sum()), f"EUR/{unit}")
    cost, objective = float(program.cost @ answer.values + program.offset), model.component("objective")
    if objective is not None and objective.active and objective.expr is model.cost and objective.is_minimizing():
        solution.total_cost = cost
    else:
        solution.warnings.append("The objective is your own: the cost need not be the least, and prices refer to it.")
    if answer.gap is not None:
        solution.report_gap(answer.gap, gap, "the cost")
    return solution, answer.values
