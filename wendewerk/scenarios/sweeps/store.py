"""Finished cases on disk: a file for each, named by the hash of its inputs. Reading one runs no code."""

import json
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from wendewerk.core.files import replacing
from wendewerk.scenarios.sweeps.work import Outcome


def keep(folder: Path, key: str, outcome: Outcome) -> None:
    """Save an outcome, whole or not at all."""
    rows: list[np.ndarray] = []

    def set_aside(array: np.ndarray) -> list[int]:
        rows.append(array)
        return [len(rows) - 1]

    text = json.dumps(vars(outcome), default=set_aside)
    with replacing(folder / f"{key}.npz") as temporary:
        np.savez(temporary, outcome=np.frombuffer(text.encode(), np.uint8), series=np.array(rows))


def recall(folder: Path, key: str) -> Outcome | None:
    """A saved outcome; None if there is none, or if its file is damaged."""
    try:
        with (folder / f"{key}.npz").open("rb") as file, np.load(file) as stored:
            content: dict[str, Any] = json.loads(stored["outcome"].tobytes())
            rows = stored["series"]
        for run in content["runs"]:
            for name in run.keys() & {"flow", "level", "price"}:
                run[name] = {label: rows[row] for label, (row,) in run[name].items()}
        return Outcome(**content)
    except (OSError, ValueError, LookupError, TypeError, EOFError, BadZipFile):
        return None
