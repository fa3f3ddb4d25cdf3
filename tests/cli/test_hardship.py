"""Full disks, kills and oversized input, in real processes."""

import re
import subprocess
import sys

import pytest

import wendewerk as ww
from wendewerk.cli.main import main

resource = pytest.importorskip("resource")
RUN = ["run", "home", "--mode", "lp", "--set"]


def command(arguments, prelude="", **options):
    code = f"{prelude}\nfrom wendewerk.cli.main import main\nmain({list(map(str, arguments))!r})"
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if not file.name.startswith(".")}


@pytest.fixture
def earlier(tmp_path):
    with pytest.raises(SystemExit):
        main([*RUN, "time.steps=24", "--out", str(tmp_path)])
    assert set(contents(tmp_path)) == {"result.nc", "report.html", "results.xlsx"}
    return contents(tmp_path)


def test_a_full_disk_leaves_the_earlier_results_and_nothing_else(tmp_path, earlier):
    """No file may grow past a size that the new result fits into, but its report does not."""
    fill = (
        "import resource, wendewerk.output.saving as s; report = s.report\n"
        "s.report = lambda *a: (resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)), report(*a))"
    )
    ended = command([*RUN, "time.steps=48", "--out", tmp_path], fill)
    assert (ended.returncode, "report.html: cannot be written" in ended.stderr) == (2, True)
    assert contents(tmp_path) == earlier
    assert len(list(tmp_path.iterdir())) == 3


def test_a_netcdf_file_that_does_not_fit_leaves_the_earlier_one(tmp_path, earlier):
    result, limits = ww.open_result(tmp_path / "result.nc"), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (9000, limits[1]))
    try:
        with pytest.raises(ww.InputError, match="result.nc: cannot be written"):
            result.to_netcdf(tmp_path / "result.nc")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert contents(tmp_path) == earlier


def test_a_kill_while_saving_leaves_the_earlier_results(tmp_path, earlier):
    kill = "import os, wendewerk.output.saving as s; s.report = lambda *a: os.kill(os.getpid(), 9)"
    assert command([*RUN, "time.steps=48", "--out", tmp_path], kill).returncode == -9
    assert contents(tmp_path) == earlier


@pytest.mark.parametrize("arguments", [["run", "home"], ["pathway"], ["operator", "home"]])
def test_an_unwritable_folder_is_noticed_before_the_solve(arguments, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("wendewerk.model.lp.highs.Solver.__init__", lambda *_: pytest.fail("it was solved"))
    (tmp_path / "file").touch()
    with pytest.raises(SystemExit) as stop:
        main([*arguments, "--out", str(tmp_path / "file" / "out")])
    assert (stop.value.code, "cannot write to this folder" in capsys.readouterr().err) == (2, True)


def test_input_past_the_limits_is_refused_within_two_gigabytes(tmp_path):
    code = """
import resource; resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9, 2 * 10**9))
import wendewerk as ww
load = {"type": "demand", "bus": "b", "power": 1}
def scenario(count=1, steps=1, **more):
    parts = {f"c{n}": load for n in range(count)}
    time = {"start": "2024", "steps": steps, "step": "1 min"}
    return ww.Scenario(buses={"b": "heat"}, components=parts, time=time, **more)
with open("huge.csv", "wb") as file:
    file.truncate(10**10)
open("bomb.yaml", "w").write("a0: &a0 [1, 1]\\n" + "".join(f"a{n}: &a{n} [*a{n-1}, *a{n-1}]\\n" for n in range(1, 25)))
template = {"t": {"components": {f"c{n}": load for n in range(100)}}}
for attempt in (
    lambda: scenario(steps=10**9),
    lambda: scenario(count=10**5),
    lambda: ww.optimize(scenario(count=100, steps=2 * 10**6)),
    lambda: scenario(templates=template, regions={f"r{n}": {"template": "t"} for n in range(10**4)}),
    lambda: ww.sweep(scenario(), {key: range(1, 2000) for key in ("c0.power", "co2_price", "population")}),
    lambda: ww.read_series("huge.csv"),
    lambda: ww.load("huge.csv"),
    lambda: ww.load("bomb.yaml"),
):
    try:
        attempt()
    except ww.InputError as error:
        print(str(error).splitlines()[0])
"""
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=tmp_path)
    lines = ended.stdout.splitlines()
    assert len(lines) == 8, ended.stderr
    assert [line for line in lines if not re.search("limit|highest possible|larger than|more than", line)] == []
