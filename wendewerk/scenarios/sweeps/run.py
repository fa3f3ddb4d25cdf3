"""A sweep from start to end: check all cases, run those not yet on disk, and gather them."""

import logging
import numbers
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import xarray as xr

from wendewerk.core.errors import InputError, ResultWarning, suggest
from wendewerk.core.files import PathLike, prepare_folder, together, write_text
from wendewerk.core.netcdf import write_dataset
from wendewerk.model.lp.optimize import check_time_limit
from wendewerk.model.scenario import Scenario, require_scenario
from wendewerk.scenarios.sweeps.assemble import assemble
from wendewerk.scenarios.sweeps.cases import read_cases
from wendewerk.scenarios.sweeps.cluster import connected, run_on_cluster
from wendewerk.scenarios.sweeps.local import run_locally
from wendewerk.scenarios.sweeps.plan import Plan, plan
from wendewerk.scenarios.sweeps.progress import counting
from wendewerk.scenarios.sweeps.store import keep, recall
from wendewerk.scenarios.sweeps.table import case_table, csv_text
from wendewerk.scenarios.sweeps.work import Job, Outcome

log = logging.getLogger("wendewerk")
MODES = ("rules", "lp", "compare")


def sweep(
    scenario: Scenario,
    values: Mapping[str, Iterable[Any]] | Sequence[Mapping[str, Any]],
    *,
    mode: str | None = None,
    out: PathLike | None = None,
    series: bool = False,
    workers: int | None = None,
    client: Any = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
) -> xr.Dataset:
    """Run a scenario for many values, and give the figures of all cases.

    `values` is a grid, `{"battery.capacity": ["5 GW", "10 GW"]}`, with a dimension for each key, or a list of
    changes, with the dimension `case`. Keys are those of `Scenario.with_values`. `mode` is "rules", "lp" or
    "compare" (the default, if all cases have rules). `series` adds flows, levels and prices.

    In the folder `out`, each case is saved as it ends and is never run again; sweep.nc and cases.csv follow.
    Cases run in `workers` processes (default: all cores, if that is quicker), or on the Dask cluster of a `client`
    or of a `scheduler` address. `time_limit` is in seconds of solving for each case.

    Raises InputError before the first run if any case is at fault. A case that is infeasible or fails has NaN
    for its figures, and says so in `status` and `reason`.
    """
    require_scenario(scenario)
    _check_options(mode, series, workers, client, scheduler)
    check_time_limit(time_limit)
    cases = read_cases(values)
    planned = plan(scenario, cases, mode, series, time_limit)
    folder = None if out is None else prepare_folder(out)
    outcomes = _outcomes(
        planned, cases.walk(), prepare_folder(folder / "cases") if folder else None, workers, client, scheduler
    )
    dataset = assemble(scenario.name, cases, planned, outcomes)
    if folder:
        with together():
            write_dataset(dataset, folder / "sweep.nc")
            write_text(folder / "cases.csv", csv_text(case_table(dataset)))
    if bad := [number for number, outcome in enumerate(outcomes) if outcome.status != "ok"]:
        first = f"{cases.title(bad[0])}: {outcomes[bad[0]].reason}"
        text = f"{len(bad):,} of {len(outcomes):,} cases have no result; see `status` and `reason`. First {first}"
        warnings.warn(text, ResultWarning, stacklevel=2)
    if texts := [text for outcome in outcomes for run in outcome.runs for text in run["warnings"]]:
        warnings.warn(f"Some cases have warnings; see `warnings`. First: {texts[0]}", ResultWarning, stacklevel=2)
    return dataset


def _check_options(mode: object, series: object, workers: object, client: object, scheduler: object) -> None:
    if mode is not None and mode not in MODES:
        raise InputError(f"mode: {mode!r:.60} is not a mode. {suggest(mode, MODES)}")
    if not isinstance(series, bool):
        raise InputError(f"series: must be true or false, but is {series!r:.60}.")
    if workers is not None and not (isinstance(workers, numbers.Integral) and int(workers) > 0):
        raise InputError(f"workers: {workers!r:.60} is not a whole number above 0.")
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise InputError(f"scheduler: expected an address such as tcp://127.0.0.1:8786, but got {scheduler!r:.60}.")
    if sum(option is not None for option in (workers, client, scheduler)) > 1:
        raise InputError("Give only one of workers, client and scheduler.")


def _outcomes(
    planned: Plan, order: list[int], store: Path | None, workers: int | None, client: Any, scheduler: str | None
) -> list[Outcome]:
    """The outcome of each case. Cases with the same inputs run once."""
    jobs = {planned.jobs[number].key: planned.jobs[number] for number in order}
    copies = Counter(job.key for job in planned.jobs)
    known = {key: outcome for key in jobs if store and (outcome := recall(store, key))}
    total, done = len(planned.jobs), sum(copies[key] for key in known)
    log.info("%s cases: %s on disk, %s to run", f"{total:,}", f"{done:,}", f"{total - done:,}")
    if left := [job for key, job in jobs.items() if key not in known]:
        with counting(total, done) as advance:

            def finish(job: Job, outcome: Outcome) -> None:
                known[job.key] = outcome
                if store and outcome.final:
                    keep(store, job.key, outcome)
                for _ in range(copies[job.key]):
                    advance()

            if client is None and scheduler is None:
                run_locally(planned.inputs, left, workers, finish)
            else:
                with connected(client, scheduler) as cluster:
                    run_on_cluster(cluster, planned.inputs, left, finish)
    return [known[job.key] for job in planned.jobs]
