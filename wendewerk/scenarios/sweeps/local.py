"""Running jobs on this machine: in this process, or in workers that need no `__main__` guard."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, wait
from typing import Any

import loky

from wendewerk.scenarios.sweeps.work import Inputs, Job, Outcome, failure, pack, run_batch, run_packed

Finish = Callable[[Job, Outcome], None]

#: About what it takes a worker to import the libraries.
START_SECONDS = 4.0
#: Quick cases go in batches of about this length, so a kill loses little.
BATCH_SECONDS = 0.25
_LIBRARIES = ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR")
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in _LIBRARIES} | {"VECLIB_MAXIMUM_THREADS": "1"}
#: In a worker: the packed inputs.
_received: list[bytes] = []


def run_locally(inputs: Inputs, jobs: list[Job], workers: int | None, finish: Finish) -> None:
    """Without a number of workers, they start as soon as the work left seems worth their start."""
    left, cores = deque(jobs), workers or loky.cpu_count()
    each = sum(_guessed_seconds(job, inputs.mode) for job in jobs) / len(jobs)
    durations: list[float] = []
    while left:
        count = min(cores, len(left))
        if cores > 1 and (workers or each * len(left) * (1 - 1 / count) > START_SECONDS):
            _run_in_workers(pack(inputs), left, count, finish)
            return
        job, started = left.popleft(), time.monotonic()
        finish(job, run_batch(inputs, [job])[0])
        durations.append(time.monotonic() - started)
        if len(durations) > 1:  # the first one also loads the compiled rules
            each = sum(durations[1:]) / (len(durations) - 1)


def _guessed_seconds(job: Job, mode: str) -> float:
    size = job.time.steps * len(job.document["components"])
    return 0.03 + size * (1e-6 if mode == "rules" else 5e-5)


def _run_in_workers(packed: bytes, left: deque[Job], count: int, finish: Finish) -> None:
    """Each worker has a pool of its own, because a pool gives up all its work when one process dies."""

    def start() -> Any:
        return loky.ProcessPoolExecutor(1, initializer=_prepare, initargs=(os.getpid(),), env=_ONE_THREAD)

    pools: list[Any] = [None] * count
    running: dict[Any, tuple[int, list[Job], float]] = {}
    suspects: deque[Job] = deque()
    idle, size, ordered = list(range(count)), 1, list(left)
    # Each worker keeps to a lane of neighbouring cases, and then takes from the far end of the longest.
    lanes = [deque(ordered[len(left) * slot // count : len(left) * (slot + 1) // count]) for slot in range(count)]

    def take(slot: int) -> list[Job]:
        if not lanes[slot]:
            longest = max(lanes, key=len)
            lanes[slot].extend(longest.pop() for _ in range(-(-len(longest) // 2)))
        return [lanes[slot].popleft() for _ in range(min(size, len(lanes[slot])))]

    try:
        while any(lanes) or suspects or running:
            while idle and (any(lanes) or suspects):
                slot = idle.pop()
                batch = [suspects.popleft()] if suspects else take(slot)
                try:
                    future = pools[slot].submit(_work, batch) if pools[slot] else None
                except loky.BrokenProcessPool:  # it died while it had nothing to do
                    future = None
                if future is None:
                    pools[slot] = start()
                    future = pools[slot].submit(_work, batch, packed)
                running[future] = (slot, batch, time.monotonic())
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                slot, batch, started = running.pop(future)
                idle.append(slot)
                if (error := future.exception()) is None:
                    size = max(1, int(BATCH_SECONDS * len(batch) / max(time.monotonic() - started, 1e-3)))
                    for job, outcome in zip(batch, future.result(), strict=True):
                        finish(job, outcome)
                    continue
                pools[slot].shutdown(kill_workers=True)
                pools[slot] = None
                if len(batch) > 1:
                    suspects += batch
                elif isinstance(error, loky.process_executor.TerminatedWorkerError):
                    finish(batch[0], Outcome("failed", "Its worker died: it crashed, was killed or ran out of memory."))
                else:
                    finish(batch[0], failure(error))
    finally:
        for pool in filter(None, pools):
            pool.shutdown(kill_workers=True)


def _prepare(parent: int) -> None:
    """A worker leaves Ctrl-C to its parent, and ends when that is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # loky would replace a worker whose memory has grown, and the new one would lack the inputs.
    loky.process_executor._USE_PSUTIL = False
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


def _work(jobs: list[Job], packed: bytes | None = None) -> list[Outcome]:
    if packed is not None:
        _received[:] = [packed]
    return run_packed(_received[0], jobs)
