"""Checking every case, and turning it into a job that needs no file."""

import logging
import os
import time
from dataclasses import dataclass, field
from typing import Any

from wendewerk.components.system import Provenance, System
from wendewerk.core.errors import InputError, place
from wendewerk.core.limits import MAX_RESULT_VALUES
from wendewerk.core.time import TimeAxis
from wendewerk.core.version import __version__
from wendewerk.data.dataset import Data
from wendewerk.model.embedded import embed
from wendewerk.model.rules.simulate import rule_refusals
from wendewerk.model.scenario import Scenario
from wendewerk.scenarios.sweeps.cases import Cases
from wendewerk.scenarios.sweeps.fingerprint import fingerprint
from wendewerk.scenarios.sweeps.work import Inputs, Job

log = logging.getLogger("wendewerk")
_MOST_PROBLEMS = 10


@dataclass
class Plan:
    """A job and the origin of its series for each case, and what the jobs share."""

    inputs: Inputs
    jobs: list[Job] = field(default_factory=list)
    origins: list[Provenance] = field(default_factory=list)


def plan(scenario: Scenario, cases: Cases, mode: str | None, series: bool, time_limit: float | None) -> Plan:
    """Raises one InputError for the cases that cannot run."""
    planned = Plan(Inputs(mode or "compare", series, time_limit))
    problems: dict[str, list[int]] = {}
    loaded: dict[Any, list[Data]] = {}
    hashes: dict[type, str] = {}
    ready, told, widest = [], -float("inf"), 0
    for number, changes in enumerate(cases.changes):
        if time.monotonic() - told > 2:
            log.info("Checking the cases: %s of %s", f"{number + 1:,}", f"{len(cases.changes):,}")
            told = time.monotonic()
        try:
            case = _changed(scenario, changes, loaded)
            system = case.resolved()
            if planned.inputs.mode != "lp" and (refusals := rule_refusals(case, system)):
                if mode:
                    raise InputError(f"cannot run by the rules, only as an LP. {' '.join(refusals)}")
                log.info("Running as an LP only (%s)", refusals[0].rstrip("."))
                planned.inputs.mode = "lp"
        except InputError as error:
            problems.setdefault(str(error), []).append(number)
            if len(problems) == _MOST_PROBLEMS:
                break
            continue
        ready.append((*_portable(case, system, planned.inputs, hashes), system.time))
        planned.origins.append(system.provenance)
        widest = max(widest, sum(map(len, system.flows.values())))
    if problems:
        raise InputError("\n".join(_problem(cases, text, numbers) for text, numbers in problems.items()))
    for document, arrays, classes, axis in ready:
        content = {key: value for key, value in document.items() if key not in ("name", "description")}
        key = fingerprint([__version__, planned.inputs.mode, series, content, arrays, classes])
        planned.jobs.append(Job(key, document, arrays, classes, axis))
    if series:
        with place("series: "):
            _check_axes([job.time for job in planned.jobs], widest * len(planned.inputs.modes))
    return planned


def _problem(cases: Cases, text: str, numbers: list[int]) -> str:
    return f"{cases.title(numbers[0])}{f' and {len(numbers) - 1:,} more' * (len(numbers) > 1)}: {text}"


def _changed(scenario: Scenario, changes: dict[str, Any], loaded: dict[Any, list[Data]]) -> Scenario:
    """The scenario of a case. Cases with the same data share it, so it is read once."""
    case, given = scenario.with_values(changes), changes.get("data", scenario)
    sources = given if isinstance(given, list | tuple) else [given]
    key = (case.time.zone, *(item if isinstance(item, str | os.PathLike) else id(item) for item in sources))
    case._data = loaded.setdefault(key, case._data)
    if "data" in changes:
        case.loaded_data()
    return case


def _portable(
    case: Scenario, system: System, inputs: Inputs, hashes: dict[type, str]
) -> tuple[dict[str, Any], dict[str, str], dict[str, str]]:
    """The case's values, and the hashes of its series and own classes. These two go into `inputs`, each once."""
    document, series = embed(case, system)
    arrays = {label: fingerprint(values) for label, values in series.items()}
    inputs.arrays |= {arrays[label]: values for label, values in series.items()}
    classes = {}
    for name, component in case.components.items():
        if (kind := type(component)).__module__.startswith("wendewerk."):
            continue
        if kind not in hashes:
            try:
                hashes[kind] = fingerprint(kind)
            except Exception as error:  # whatever pickling one of its values raises
                raise InputError(f"{name}: its class uses a value that cannot be copied ({error}).") from None
        classes[component.type] = hashes[kind]
        inputs.classes[hashes[kind]] = kind
    return document, arrays, classes


def _check_axes(axes: list[TimeAxis], rows: int) -> None:
    """All series share one time axis. Horizons may differ, but their steps must line up."""
    first = axes[0]
    for number, axis in enumerate(axes):
        if axis.step != first.step or (axis.start - first.start).value % first.step.value:
            raise InputError(
                f"the steps of case {number} ({axis.step_hours:g} h from {axis.start}) do not line up with those of "
                f"case 0 ({first.step_hours:g} h from {first.start}). Sweep them apart, or without series."
            )
    span = (max(axis.end for axis in axes) - min(axis.start for axis in axes)) // first.step
    if (size := min(span, sum(axis.steps for axis in set(axes))) * rows * len(axes)) > MAX_RESULT_VALUES:
        raise InputError(f"{size:,} values are past the limit of {MAX_RESULT_VALUES:,}. Sweep fewer cases at a time.")
