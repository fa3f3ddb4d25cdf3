"""Running jobs on a Dask cluster."""

import logging
import threading
import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from wendewerk.core.errors import InputError, SolverError
from wendewerk.core.extras import import_extra
from wendewerk.scenarios.sweeps.local import Finish
from wendewerk.scenarios.sweeps.work import Inputs, Job, Outcome, failure, pack, run_packed

log = logging.getLogger("wendewerk")
CONNECT_SECONDS = 10


def _distributed() -> Any:
    return import_extra("distributed", "cluster", "A sweep on a cluster")


@contextmanager
def connected(client: Any, scheduler: str | None) -> Iterator[Any]:
    """The user's client, which stays open, or one for the scheduler's address."""
    if client is not None:
        if not isinstance(client, _distributed().Client):
            raise InputError(f"client: expected a Dask Client, but got {client!r:.60}. An address goes in scheduler.")
        yield client
        return
    try:
        own = _distributed().Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"scheduler: cannot connect to {scheduler} ({error}).") from None
    with own:
        yield own


def run_on_cluster(client: Any, inputs: Inputs, jobs: list[Job], finish: Finish) -> None:
    """Dask gives the job of a worker that dies to another."""
    distributed, left, ended = _distributed(), deque(jobs), threading.Event()
    running: dict[Any, Job] = {}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        # The result of a task, unlike scattered data, outlives the workers that hold it.
        shared = client.submit(bytes, pack(inputs), pure=False)
    try:
        if not client.nthreads():
            log.warning("The cluster has no workers yet; waiting for one")
        while left or running:
            for _ in range(min(len(left), 2 * max(len(client.nthreads()), 1) - len(running))):
                job = left.popleft()
                future = client.submit(run_packed, shared, [job], pure=False)
                future.add_done_callback(lambda _: ended.set())
                running[future] = job
            ended.wait(2)  # no longer, to see whether workers have joined
            ended.clear()
            for future in [future for future in running if future.done()]:
                if future.cancelled():
                    raise ConnectionError("its work was cancelled")
                finish(running.pop(future), _outcome(future))
    except (OSError, distributed.CancelledError) as error:
        raise SolverError(f"The cluster was lost ({error}). With `out`, the finished cases are kept.") from None
    finally:
        for future in (*running, shared):
            future.release()


def _outcome(future: Any) -> Outcome:
    try:
        outcome: Outcome = future.result()[0]
    except _distributed().KilledWorker:
        return Outcome("failed", "Each worker that tried it died: it crashed, was killed or ran out of memory.")
    except Exception as error:  # such as a library that the worker lacks
        return failure(error)
    return outcome
