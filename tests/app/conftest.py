import os
import re
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import wendewerk as ww


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    """`wendewerk app` in a process of its own, in an empty folder that has a secret beside it."""
    around = tmp_path_factory.mktemp("around")
    (folder := around / "work").mkdir()
    (around / "secret.csv").write_text("time,hush\n2024-01-01 00:00,1\n2024-01-01 01:00,2\n")
    (around / "secret.yaml").write_text("hush: hush\n")
    # An empty NUMBA_CACHE_DIR keeps to the rules that the other tests have compiled.
    environment = os.environ | {"PYTHONPATH": str(Path(ww.__file__).parents[1]), "NUMBA_CACHE_DIR": ""}
    command = [sys.executable, "-m", "wendewerk", "app", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            port = int(re.search(r"127\.0\.0\.1:(\d+)", process.stdout.readline())[1])
            yield SimpleNamespace(port=port, address=f"http://127.0.0.1:{port}", folder=folder, pid=process.pid)
        finally:
            process.send_signal(signal.SIGINT)
            process.wait(20)
    assert list((folder / ".wendewerk" / "tmp").iterdir()) == []
