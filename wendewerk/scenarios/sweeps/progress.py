"""Telling how far a sweep is."""

import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from importlib.util import find_spec

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

log = logging.getLogger("wendewerk")


@contextmanager
def counting(total: int, done: int) -> Iterator[Callable[[], None]]:
    """Give a function to call for each finished case. There is a bar unless a handler shows the log."""
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=console, transient=True, redirect_stdout=False, redirect_stderr=False)
    task, told = bar.add_task("Sweep", total=total, completed=done), time.monotonic()

    def advance() -> None:
        nonlocal done, told
        done += 1
        bar.advance(task)
        if done == total or time.monotonic() - told >= 1:
            told = time.monotonic()
            log.info("Finished %s of %s cases", f"{done:,}", f"{total:,}")

    # In a notebook Rich needs ipywidgets for a bar, and would warn at every update without it.
    can_draw = find_spec("ipywidgets") is not None if console.is_jupyter else console.is_terminal
    with bar if can_draw and not log.handlers else nullcontext():
        yield advance
