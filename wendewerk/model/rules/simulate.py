"""Running a scenario by the priority rules."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np

from wendewerk.components.storage import BaseStorage
from wendewerk.components.system import System
from wendewerk.core.errors import InfeasibleError, InputError
from wendewerk.core.quantities import Level, Size
from wendewerk.core.units import readable
from wendewerk.model.collect import Schedule, Solution
from wendewerk.model.finish import finish
from wendewerk.model.result import Result
from wendewerk.model.rules.dispatch import Dispatch
from wendewerk.model.rules.layout import Layout
from wendewerk.model.rules.schedule import schedule_of
from wendewerk.model.rules.sizing import size_and_dispatch
from wendewerk.model.scenario import Scenario, require_scenario

log = logging.getLogger("wendewerk")


def simulate(scenario: Scenario) -> Result:
    """The schedule that the priority rules give, with the renewables that have a range sized by them.

    Raises InputError, by name, for what has no rule, and InfeasibleError if a demand is left unmet.
    """
    system = require_scenario(scenario).resolved()
    layout = Layout(system)
    if layout.refusals:
        raise InputError("This scenario cannot run by the rules, only as an LP.\n" + "\n".join(layout.refusals))
    log.info("Running the rules")
    dispatch = Dispatch(layout)
    sizing = size_and_dispatch(dispatch)
    schedule = schedule_of(dispatch, sizing.capacities)
    _check_cap(system, schedule)
    warnings = sizing.warnings + _drained(system, schedule)
    solution = Solution("rules", schedule, warnings=warnings, notes=sizing.notes)
    return finish(scenario, _as_run(system, schedule, layout), solution)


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
            if end < start * (1 - 1e-6):
                warnings.append(
                    f"{name} is cyclic, but the rules leave it {readable(start - end, 'MWh')} below its start."
                )
    return warnings


def _as_run(system: System, schedule: Schedule, layout: Layout) -> System:
    """The system that the rules promise to keep: storages open-ended, and maxima raised where they were."""
    components = dict(system.components)
    for name, item in components.items():
        changes: dict[str, Any] = {}
        if isinstance(item, BaseStorage):
            changes = {
                "cyclic": False,
                "initial_level": item.initial_level or Level(schedule[name]["start_level"]),
            }
        elif name in layout.renewables and not (size := item.sizes()["capacity"]).fixed:
            changes = {"capacity": Size(size.min, max(size.max, schedule[name]["capacity"]))}
        components[name] = item.model_copy(update=changes)
    return replace(system, components=components)
