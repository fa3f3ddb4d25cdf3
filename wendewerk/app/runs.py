"""The runs in the working folder: the one under way, the earlier ones, and two side by side."""

import json
import secrets
import shutil
import threading
import time
from dataclasses import asdict
from pathlib import Path
from typing import Any

from wendewerk.app.folder import OWN, RUNS, Folder
from wendewerk.app.worker import CancelledError, Worker
from wendewerk.core.errors import InputError, WendewerkError
from wendewerk.core.files import prepare_folder
from wendewerk.core.units import readable
from wendewerk.model.figures import key_rows
from wendewerk.model.result import MODE_TITLES, Result, open_result
from wendewerk.model.scenario import Scenario
from wendewerk.model.tables import Table
from wendewerk.output.report.panels import flat

MODES = ("rules", "lp", "compare")


class Runs:
    """Each finished run is a numbered folder in `runs`, so they outlast the app."""

    def __init__(self, folder: Folder, worker: Worker) -> None:
        self._folder, self._worker, self._guard = folder, worker, threading.Lock()
        self._status: dict[str, Any] = {"state": "idle"}
        self._started, self._stop = 0.0, threading.Event()

    def status(self) -> dict[str, Any]:
        """The state of the last run: idle, running, done, cancelled or failed."""
        running = self._status["state"] == "running"
        return self._status | ({"seconds": time.monotonic() - self._started} if running else {})

    def start(self, scenario: Scenario, mode: str) -> None:
        """Begin a run, unless one is under way."""
        if mode not in MODES:
            raise InputError(f"mode: must be one of {', '.join(MODES)}.")
        with self._guard:
            if self._status["state"] == "running":
                raise InputError("A run is under way. Wait for it, or cancel it.")
            prepare_folder(self._folder.path(RUNS))
            scratch = prepare_folder(self._folder.path(f"{OWN}/tmp/{secrets.token_hex(6)}"))
            self._status, self._started = {"state": "running", "message": "Starting"}, time.monotonic()
            self._stop.clear()
        threading.Thread(target=self._run, args=(scenario, mode, scratch), daemon=True).start()

    def cancel(self) -> None:
        """Stop the run that is under way. Nothing of it is kept."""
        if self._status["state"] == "running":
            self._stop.set()
            self._worker.cancel()

    def listed(self) -> list[dict[str, Any]]:
        """The finished runs, the newest first."""
        found = []
        for number in reversed(self._numbers()):
            try:
                about = json.loads(self.file(number, "run.json").read_text(encoding="utf-8"))
                costs = [f"{MODE_TITLES[mode]} {readable(cost, 'EUR')}" for mode, cost in about["costs"].items()]
                found.append({**about, "number": number, "costs": costs, "files": list(about["files"])})
            except (InputError, OSError, ValueError, KeyError, TypeError, AttributeError):
                continue  # a folder of the user's own
        return found

    def file(self, number: int, name: str) -> Path:
        """One of a run's files."""
        path = self._folder.path(f"{RUNS}/{number}/{name}")
        if Path(name).name != name or not path.is_file():
            raise InputError(f"Run {number} has no file {name}.")
        return path

    def side_by_side(self, first: int, second: int) -> list[dict[str, Any]]:
        """The key figures of two runs, mode by mode, and the values in which their scenarios differ."""
        ours, theirs = self._results(first), self._results(second)
        one, other = (self._values(next(iter(results.values()))) for results in (ours, theirs))
        pairs = [(ours[mode], theirs[mode]) for mode in ours if mode in theirs]
        tables = []
        for pair in pairs or [(ours.popitem()[1], theirs.popitem()[1])]:
            titles = [f"{number}: {MODE_TITLES[r.mode]}" for number, r in zip((first, second), pair, strict=True)]
            datasets = {
                title + " " * place: r.dataset for place, (title, r) in enumerate(zip(titles, pair, strict=True))
            }
            notes = list(dict.fromkeys(line for result in pair for line in result._footnotes()))
            if pair[0]._heading().rpartition(": ")[2] != pair[1]._heading().rpartition(": ")[2]:
                notes.insert(0, "Warning: the two runs differ in their horizon or their steps.")
            rows = list(key_rows(datasets, difference=True))
            tables.append(Table("Key figures", ["", "Unit", *titles, "Change"], rows, 2, notes))
        rows = [[key, one.get(key, "–"), other.get(key, "–")] for key in one | other if one.get(key) != other.get(key)]
        notes = [] if rows else ["They have the same values and series."]
        tables.append(Table("Where the scenarios differ", ["Key", f"Run {first}", f"Run {second}"], rows, 3, notes))
        return list(map(asdict, tables))

    def _run(self, scenario: Scenario, mode: str, scratch: Path) -> None:
        def tell(message: str) -> None:
            self._status = {"state": "running", "message": message}
            if self._stop.is_set():  # it came before the worker had the task
                self._worker.cancel()

        status: dict[str, Any] = {"state": "failed", "message": "The run ended with a fault; see the terminal."}
        try:
            self._worker.call("run", scenario, mode, scratch, tell=tell)
            number = max(self._numbers(), default=0) + 1
            shutil.move(scratch, self._folder.path(f"{RUNS}/{number}"))
            status = {"state": "done", "number": number}
        except (WendewerkError, OSError) as error:
            status = {"state": "cancelled" if isinstance(error, CancelledError) else "failed", "message": str(error)}
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
            self._status = status

    def _numbers(self) -> list[int]:
        folder = self._folder.path(RUNS)
        names = [path.name for path in folder.iterdir()] if folder.is_dir() else []
        return sorted(int(name) for name in names if name.isascii() and name.isdigit())

    def _results(self, number: int) -> dict[str, Result]:
        about = next((run for run in self.listed() if run["number"] == number), None)
        if about is None:
            raise InputError(f"There is no run {number}.")
        results = [open_result(self.file(number, name)) for name in about["files"] if name.endswith(".nc")]
        return {result.mode: result for result in results}

    @staticmethod
    def _values(result: Result) -> dict[str, str]:
        data = result.dataset
        document = json.loads(data.attrs["scenario"])
        values = {"data": data.attrs["data_source"], **dict(flat(document.pop("components")))}
        series = zip(data["parameter"].values.tolist(), data["input"].values, strict=True)
        described = {
            name: f"series from {row.min():.6g} to {row.max():.6g}, mean {row.mean():.6g}" for name, row in series
        }
        return {**dict(flat(document)), **values, **described}
