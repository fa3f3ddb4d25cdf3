"""Time and peak memory of a whole process."""

import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

#: The folder with data/germany and benchmark.
REFERENCE = Path(os.environ.get("WENDEWERK_REFERENCE", Path(__file__).resolve().parents[2] / "shared"))


@dataclass
class Run:
    seconds: float
    gigabytes: float
    output: str


def measure(command, **environment):
    """Run a command in an empty folder. It must succeed."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            cwd=folder,
            env=os.environ | environment,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        )
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        if status:
            errors.seek(0)
            raise SystemExit(f"{command} failed:\n{errors.read()[-3000:]}")
    return Run(seconds, usage.ru_maxrss * 1024 / 1e9, output)
