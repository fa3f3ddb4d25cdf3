"""Sweeps in real processes, some of which are killed."""

import json
import os
import signal
import subprocess
import sys

import pytest
import xarray as xr
from builders import demand, source, system

import wendewerk as ww
from wendewerk.scenarios.sweeps import run

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")

#: No main guard, and a class of its own, which notes each run and kills its process once, in the case of 3 MW.
SCRIPT = """
import json, os, signal, sys
import wendewerk as ww

class Plant(ww.components.Source):
    def build(self, block, system):
        size = self.sizes()["capacity"].max
        if size == 3 and not os.path.exists("killed"):
            open("killed", "w").close()
            os.kill(os.getpid(), signal.SIGKILL)
        with open("runs", "a") as runs:
            runs.write(f"{size:g} ")
        super().build(block, system)

scenario = ww.Scenario(
    time={"start": "2024-01-01"},
    buses={"power": "electricity"},
    components={
        "town": {"type": "demand", "bus": "power", "power": [10]},
        "gas": {"type": "source", "bus": "power", "variable_cost": 1},
        "plant": Plant(bus="power"),
    },
)
found = ww.sweep(scenario, {"plant.capacity": [1, 2, 3, 4]}, mode="lp", out="out", workers=int(sys.argv[1]))
print(json.dumps({key: found[key].values.tolist() for key in ("status", "reason", "total_cost_eur")}))
"""


def script(folder, workers):
    (folder / "study.py").write_text(SCRIPT)
    command = [sys.executable, "study.py", str(workers)]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=200, check=False)


def test_killed_sweep_resumes_with_nothing_lost_or_repeated(tmp_path):
    assert script(tmp_path, 1).returncode == -signal.SIGKILL
    assert (tmp_path / "runs").read_text() == "1 2 "
    assert json.loads(script(tmp_path, 1).stdout)["total_cost_eur"] == pytest.approx([9, 8, 7, 6])
    assert (tmp_path / "runs").read_text() == "1 2 3 4 "


def test_script_without_main_guard_loses_only_the_case_of_a_dead_worker(tmp_path):
    done = script(tmp_path, 2)
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    assert found["status"] == ["ok", "ok", "failed", "ok"], found["reason"]
    assert "worker died" in found["reason"][2]
    assert [found["total_cost_eur"][case] for case in (0, 1, 3)] == pytest.approx([9, 8, 6])
    assert len(list((tmp_path / "out" / "cases").iterdir())) == 3  # the fourth is left for the next run


def test_cluster_gives_the_serial_results_also_when_a_worker_is_killed(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    town = system({"town": demand([4, 9, 6]), "coal": source(20, capacity=5), "gas": source(50)})
    grid, options = {"coal.capacity": range(1, 11)}, {"mode": "lp", "series": True}
    serial = ww.sweep(town, grid, workers=1, **options)
    private = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    private["scheduler_kwargs"]["dashboard"] = False
    with distributed.LocalCluster(n_workers=0, **private) as cluster:
        address = cluster.scheduler_address
        command = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--host=127.0.0.1", "--nthreads=1"]
        command += ["--no-nanny", "--no-dashboard", "--dashboard-address=127.0.0.1:0", f"--local-directory={tmp_path}"]
        workers = [subprocess.Popen(command, cwd=tmp_path) for _ in range(2)]
        try:
            with distributed.Client(address, set_as_default=False) as client:
                client.wait_for_workers(2, timeout=100)
                xr.testing.assert_identical(ww.sweep(town, grid, client=client, **options), serial)
            keep = run.keep
            monkeypatch.setattr(run, "keep", lambda *arguments: (workers[0].kill(), keep(*arguments)))
            xr.testing.assert_identical(ww.sweep(town, grid, scheduler=address, out=tmp_path, **options), serial)
            assert workers[0].wait(10) == -signal.SIGKILL
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
