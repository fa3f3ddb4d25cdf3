"""What all commands share: tables on standard output; progress and errors on standard error."""

import json
import logging
import math
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from wendewerk.core.errors import ResultWarning

if TYPE_CHECKING:
    from wendewerk.model.tables import Table


def show(table: "Table") -> None:
    """Print a table. Its cells are plain text and are never read as markup."""
    from rich.box import SIMPLE_HEAD
    from rich.console import Console
    from rich.table import Table as RichTable
    from rich.text import Text

    grid = RichTable(box=SIMPLE_HEAD, pad_edge=False)
    for column, name in enumerate(table.header):
        grid.add_column(Text(name), justify="left" if column < table.text_columns else "right", overflow="fold")
    for row in table.rows:
        grid.add_row(*map(Text, row), style="dim" if row[0].startswith(" ") else None)
    console = Console(width=None if sys.stdout.isatty() else 200)
    console.print(Text(table.title, style="bold"))
    console.print(grid)
    for note in table.notes:
        console.print(Text(note, style="yellow" if note.startswith("Warning") else ""), soft_wrap=True)


def show_json(content: dict[str, Any]) -> None:
    """Print one JSON object. What is not a finite number becomes null."""

    def finite(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: finite(item) for key, item in value.items()}
        if isinstance(value, list):
            return [finite(item) for item in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    print(json.dumps(finite(content), indent=2))


def tell(message: str) -> None:
    """A line for the user that is not part of the output."""
    print(message, file=sys.stderr)


@contextmanager
def progress() -> Iterator[None]:
    """Show what the package logs: a line for each stage, and in a terminal a spinner with the time."""
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    console, started = Console(stderr=True), time.monotonic()
    columns = (SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    spinner = Progress(*columns, console=console, transient=True, redirect_stdout=False)
    task = spinner.add_task("Starting")

    class Handler(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if console.is_terminal and record.levelno <= logging.INFO:
                spinner.update(task, description=record.getMessage())
            else:
                tell(f"[{time.monotonic() - started:5.1f} s] {record.getMessage()}")

    log, handler = logging.getLogger("wendewerk"), Handler()
    level = log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    if console.is_terminal:
        spinner.start()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ResultWarning)  # they are printed with the result
            yield
    finally:
        if console.is_terminal:
            spinner.stop()
        log.removeHandler(handler)
        log.setLevel(level)
