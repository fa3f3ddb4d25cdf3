"""A scenario at longer steps, and one with the sizes that a run chose."""

from dataclasses import replace
from typing import Any

from wendewerk.components.system import System
from wendewerk.core.errors import InputError, place
from wendewerk.core.quantities import Number, Size
from wendewerk.model.embedded import embed, unembed
from wendewerk.model.result import Result
from wendewerk.model.scenario import Scenario


def coarsened(scenario: Scenario, system: System, step: Any) -> tuple[Scenario, System]:
    """The same horizon, with each series averaged over steps of this length."""
    time = system.time
    with place("step: "):
        hours = Number("h", positive=True).read(step)
        count = round(hours / time.step_hours)
        if count < 1 or abs(count * time.step_hours - hours) > 1e-9 * hours:
            raise InputError(f"{step} is not a whole number of the scenario's steps of {time.step_hours:g} h.")
        if time.steps % count:
            raise InputError(f"{step} does not divide the horizon of {time.steps * time.step_hours:g} h.")
    dated = unembed(*embed(scenario, system), time.index)
    coarse = dated.with_values({"time.step": hours, "time.steps": time.steps // count})
    return coarse, replace(coarse.resolved(), provenance=system.provenance)


def sizes_of(result: Result, scenario: Scenario) -> dict[str, Any]:
    """The changes that fix each chosen size of a scenario at its value in a result."""
    changes: dict[str, Any] = {}
    for name, component in scenario.components.items():
        if not all(size.fixed for size in component.sizes().values()):
            found = {key: float(result.dataset[key].sel(component=name)) for key in component.sizes()}
            values = component.stating({key: Size(size, size) for key, size in found.items()})
            changes |= {f"components.{name}.{key}": value for key, value in values.items()}
    return changes
