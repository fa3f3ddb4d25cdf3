"""Running a scenario by rules: the published priorities, or a local system's merit order."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np

from wendewerk.components.renewable import Renewable
from wendewerk.components.storage import BaseStorage
from wendewerk.components.system import System, chosen_sizes
from wendewerk.core.errors import InfeasibleError, InputError
from wendewerk.core.quantities import Level, Size
from wendewerk.core.units import readable
from wendewerk.model.collect import Schedule, Solution
from wendewerk.model.finish import finish
from wendewerk.model.result import Result
from wendewerk.model.rules.layout import Layout
from wendewerk.model.scenario import Scenario, require_scenario

log = logging.getLogger("wendewerk")


def simulate(scenario: Scenario) -> Result:
    """The schedule that the scenario's `rules` give. The priority rules size the renewables that have a range.

    Raises InputError, by name, for what has no rule, and InfeasibleError if a demand is left unmet.
    """
    system = require_scenario(scenario).resolved()
    if reasons := rule_refusals(scenario, system):
        raise InputError("This scenario cannot run by the rules, only as an LP.\n" + "\n".join(reasons))
    log.info("Running the rules")
    solution = _by_priority(system) if scenario.rules == "priority" else _by_merit_order(system, scenario.mip_gap)
    solution.warnings += _drained(system, solution.schedule)
    return finish(scenario, _as_run(system, solution.schedule), solution)


def rule_refusals(scenario: Scenario, system: System) -> list[str]:
    """What in a scenario has no rule."""
    if scenario.rules == "priority":
        return Layout(system).refusals
    return [f"{place}: the merit order needs a fixed size." for place in chosen_sizes(system)]


def _by_priority(system: System) -> Solution:
    from wendewerk.model.rules.dispatch import Dispatch
    from wendewerk.model.rules.schedule import schedule_of
    from wendewerk.model.rules.sizing import size_and_dispatch

    dispatch = Dispatch(Layout(system))
    sizing = size_and_dispatch(dispatch)
    schedule = schedule_of(dispatch, sizing.capacities)
    _check_cap(system, schedule)
    return Solution("rules", schedule, warnings=sizing.warnings, notes=sizing.notes)


def _by_merit_order(system: System, gap: float) -> Solution:
    from wendewerk.model.lp.merit import merit_order

    return merit_order(system, gap)


def _check_cap(system: System, schedule: Schedule) -> None:
    if system.co2_cap is None:
        return
    tonnes = {
        name: float(np.sum(item.emission_rate(system).value(schedule[name]))) * system.time.step_hours
        for name, item in system.components.items()
    }
    if (excess := sum(tonnes.values()) - system.co2_cap) > 1e-9 * sum(map(abs, tonnes.values())):
        emitters = ", ".join(f"{name} {readable(amount, 't')}" for name, amount in tonnes.items() if amount > 0)
        raise InfeasibleError(
            f"The rules exceed the CO2 cap (limits.co2) of {readable(system.co2_cap, 't')} by {readable(excess, 't')} "
            f"({emitters}). They hold back only conventional plants: lower those plants' co2_share."
        )


def _drained(system: System, schedule: Schedule) -> list[str]:
    """The rules do not look ahead, so they cannot promise that a cyclic storage ends where it began."""
    warnings = []
    for name, item in system.components.items():
        if isinstance(item, BaseStorage) and item.cyclic:
            start, end = schedule[name]["start_level"], schedule[name]["level"][-1]
            if end < start - 1e-6 * schedule[name]["energy_capacity"]:
                warnings.append(
                    f"{name} is cyclic, but the rules leave it {readable(start - end, 'MWh')} below its start."
                )
    return warnings


def _as_run(system: System, schedule: Schedule) -> System:
    """The system that the rules promise to keep: storages open-ended, and maxima raised where they were."""
    components = dict(system.components)
    for name, item in components.items():
        changes: dict[str, Any] = {}
        if isinstance(item, BaseStorage):
            changes = {
                "cyclic": False,
                "initial_level": item.initial_level or Level(schedule[name]["start_level"]),
            }
        elif isinstance(item, Renewable) and not (size := item.sizes()["capacity"]).fixed:
            changes = {"capacity": Size(size.min, max(size.max, schedule[name]["capacity"]))}
        components[name] = item.model_copy(update=changes)
    return replace(system, components=components)
