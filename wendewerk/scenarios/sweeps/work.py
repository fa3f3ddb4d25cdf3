"""What a worker gets, does and gives back."""

import logging
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import cloudpickle

from wendewerk.components.base import TYPES, Component
from wendewerk.core.errors import InfeasibleError, ResultWarning, SolverError, WendewerkError
from wendewerk.core.time import Array, TimeAxis
from wendewerk.core.version import __version__
from wendewerk.model.compare import compare
from wendewerk.model.embedded import unembed
from wendewerk.model.lp.neighbour import Neighbour, starting_from
from wendewerk.model.lp.optimize import optimize
from wendewerk.model.result import Result
from wendewerk.model.rules.simulate import simulate
from wendewerk.scenarios.sweeps.fingerprint import is_own

log = logging.getLogger("wendewerk")
#: Pyomo is not made for threads, and a cluster's worker may have several.
_ONE_AT_A_TIME = threading.RLock()


@dataclass
class Inputs:
    """What all jobs of a sweep share. Series and the user's component classes go by their hash."""

    mode: str
    series: bool
    time_limit: float | None
    arrays: dict[str, Array] = field(default_factory=dict)
    classes: dict[str, type[Component]] = field(default_factory=dict)
    #: What the last job in this process leaves to the next. It is not sent to others.
    neighbour: Neighbour = field(default_factory=Neighbour)

    @property
    def modes(self) -> list[str]:
        """The runs that each case consists of."""
        return ["rules", "optimal"] if self.mode == "compare" else [self.mode]


@dataclass(frozen=True)
class Job:
    """One case. `key` is the hash of all that its outcome depends on."""

    key: str
    document: dict[str, Any]
    #: The hash of each series by its label, and of each own class by its type.
    arrays: dict[str, str]
    classes: dict[str, str]
    time: TimeAxis


@dataclass(frozen=True)
class Outcome:
    """How a job ended: "ok", "infeasible", "not solved" or "failed"."""

    status: str
    reason: str = ""
    #: For each mode, if it is ok: `warnings`, `figures`, and each variable's values by label.
    runs: list[dict[str, Any]] = field(default_factory=list)

    @property
    def final(self) -> bool:
        """Whether another try would end the same way."""
        return self.status in ("ok", "infeasible")


def run_batch(inputs: Inputs, jobs: list[Job]) -> list[Outcome]:
    """Run neighbouring cases, one after the other, in this process."""
    outcomes = []
    for job in jobs:
        try:
            with _setting(inputs, job), starting_from(inputs.neighbour):
                outcomes.append(Outcome("ok", runs=[_extract(run, inputs.series) for run in _run(inputs, job)]))
        except Exception as error:  # a user's component may raise anything, and the other cases go on
            outcomes.append(failure(error))
    return outcomes


def failure(error: BaseException) -> Outcome:
    """The outcome of a case that ended with an error."""
    if isinstance(error, SolverError):
        return Outcome("infeasible" if isinstance(error, InfeasibleError) else "not solved", str(error))
    return Outcome("failed", str(error) if isinstance(error, WendewerkError) else f"{type(error).__name__}: {error}")


def _run(inputs: Inputs, job: Job) -> list[Result]:
    scenario = unembed(job.document, {label: inputs.arrays[key] for label, key in job.arrays.items()}, job.time.index)
    if inputs.mode == "compare":
        both = compare(scenario, time_limit=inputs.time_limit)
        return [both.rules, both.optimal]
    return [simulate(scenario) if inputs.mode == "rules" else optimize(scenario, time_limit=inputs.time_limit)]


@contextmanager
def _setting(inputs: Inputs, job: Job) -> Iterator[None]:
    """The job's own classes are known, and its stages and warnings are not shown."""

    def matters(record: logging.LogRecord) -> bool:
        return record.levelno > logging.INFO

    with _ONE_AT_A_TIME, warnings.catch_warnings():
        warnings.simplefilter("ignore", ResultWarning)
        before = dict(TYPES)
        TYPES.update({name: inputs.classes[key] for name, key in job.classes.items()})
        log.addFilter(matters)
        try:
            yield
        finally:
            log.removeFilter(matters)
            TYPES.update(before)


def _extract(result: Result, series: bool) -> dict[str, Any]:
    dataset, table = result.dataset, result.components
    run = {
        "warnings": result.warnings,
        "figures": result.summary.to_dict(),
        "capacity": table["capacity_mw"].to_dict(),
        "energy_capacity": table["energy_capacity_mwh"].to_dict(),
        "cost": table["cost_eur"].to_dict(),
    }
    run |= {key: table[key].to_dict() for key in ("capacity_m3_per_h", "volume_m3") if key in table}
    if series:
        pairs = zip(dataset["connection_component"].values, dataset["connection_bus"].values, strict=True)
        labels = {
            "flow": [f"{component}\n{bus}" for component, bus in pairs],  # no name holds a line break
            "level": dataset["storage"].values.tolist(),
            "price": dataset["bus"].values.tolist(),
        }
        run |= {key: dict(zip(labels[key], dataset[key].values, strict=True)) for key in labels if key in dataset}
    return run


def pack(inputs: Inputs) -> bytes:
    """The inputs for another process. The user's classes go as code, as it may not have their files."""
    names = {base.__module__ for kind in inputs.classes.values() for base in kind.__mro__}
    names -= cloudpickle.list_registry_pickle_by_value()
    with ExitStack() as stack:
        for module in (sys.modules[name] for name in names if is_own(name) and name in sys.modules):
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        return bytes(cloudpickle.dumps((__version__, replace(inputs, neighbour=Neighbour()))))


@lru_cache(maxsize=1)
def _unpack(packed: bytes) -> Inputs:
    inputs: Inputs
    version, inputs = cloudpickle.loads(packed)
    if version != __version__:
        raise WendewerkError(f"A worker has Wendewerk {__version__}, but the sweep has {version}. Install the same.")
    return inputs


def run_packed(packed: bytes, jobs: list[Job]) -> list[Outcome]:
    """`run_batch` in a worker."""
    return run_batch(_unpack(packed), jobs)
