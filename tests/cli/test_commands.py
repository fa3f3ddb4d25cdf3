import json
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from samples.small_scenarios import VILLAGE

import wendewerk as ww
from wendewerk.cli.main import main

COMMAND = [sys.executable, "-m", "wendewerk"]


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Runs a command in an empty folder, and gives its status, output and messages."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return stop.value.code, *capfd.readouterr()

    return run


def test_run_prints_one_json_object_and_saves(cli):
    settings = ["--set", "grid.variable_cost=20 ct/kWh", "--set", "store=null"]
    status, out, _ = cli("run", VILLAGE, "--mode", "lp", "--json", "--out", "a/b", *settings)
    assert status == 0
    assert json.loads(out)["total_cost_eur"] == pytest.approx(5.5 * 200)
    assert ww.open_result("a/b/result.nc").total_cost == pytest.approx(5.5 * 200)


def test_run_compares_where_there_are_rules(cli):
    status, out, _ = cli("run", "germany-2050", "--set", "time.steps=24", "--json", "--out", "out")
    outcome = json.loads(out)
    assert status == 0
    assert "synthetic" in outcome["optimal"]["data_source"]
    for name in ("rules", "optimal"):
        assert ww.open_result(f"out/{name}.nc").total_cost == outcome[name]["total_cost_eur"]


def test_run_prints_a_table(cli):
    status, out, messages = cli("run", VILLAGE, "--mode", "lp")
    assert status == 0
    assert "400" in out
    assert "Solving" in messages
    assert "Solving" not in out


@pytest.mark.parametrize(
    ("arguments", "expected", "cause"),
    [
        (["hom"], 2, "Did you mean 'home'"),
        (["gone.yaml"], 2, "no such file"),
        ([VILLAGE, "--set", "pv.capacty=1"], 2, "Did you mean 'capacity'"),
        ([VILLAGE, "--set", "pv.capacity"], 2, "KEY=VALUE"),
        ([VILLAGE, "--set", "pv.capacity=1,5 MW"], 2, "decimal point"),
        ([VILLAGE, "--set", "homes.power=[1"], 2, "--set homes.power"),
        ([VILLAGE, "--data", "gone"], 2, "gone"),
        ([VILLAGE, "--out", VILLAGE], 2, "it is a file"),
        ([VILLAGE, "--mode", "best"], 2, "--mode"),
        ([VILLAGE, "--time-limit", "0"], 2, "above 0"),
        ([VILLAGE, "--mode", "lp", "--time-limit", "1e-9"], 3, "time limit"),
        ([VILLAGE, "--mode", "lp", "--set", "grid=null"], 3, "power"),
    ],
)
def test_failures_give_a_status_and_a_message(cli, arguments, expected, cause):
    status, out, messages = cli("run", *arguments, "--json")
    assert (status, out) == (expected, "")
    assert cause in messages


def test_init_writes_a_valid_file_and_never_overwrites(cli):
    assert cli("init", "mine")[0] == 0
    status, out, _ = cli("check", "mine.yaml")
    assert status == 0
    assert all(word in out for word in ("Scenario mine", "is valid", "synthetic"))
    Path("mine.yaml").write_text("edited")
    assert cli("init", "mine")[0] == cli("check", "mine.yaml")[0] == cli("init", "x", "--from", "y")[0] == 2
    assert Path("mine.yaml").read_text() == "edited"


def test_list_and_schema(cli):
    assert "germany-2050-optimal" in cli("list")[1]
    assert json.loads(cli("schema")[1]) == ww.json_schema()


def test_a_new_process_prints_nothing_but_the_json():
    out = subprocess.check_output([*COMMAND, "run", VILLAGE, "--mode=lp", "--json"])
    assert json.loads(out)["total_cost_eur"] == pytest.approx(400)


def test_help_loads_no_heavy_library():
    code = "import sys, wendewerk.cli.main; print({'pandas', 'pydantic', 'pyomo'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_during_a_solve(tmp_path):
    with subprocess.Popen(
        [*COMMAND, "run", "germany-2050-optimal", "--mode=lp", "--set=time.steps=1500", f"--out={tmp_path}"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        assert any("Solving" in line for line in process.stderr)
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stdout.read(), process.stderr.read()) == (130, "", "Interrupted.\n")
    assert not list(tmp_path.iterdir())


def test_a_file_without_its_ending_is_not_mistaken(cli):
    assert cli("init", "my house")[1].endswith("wendewerk run 'my house.yaml'\n")
    status, _, messages = cli("check", "my house")
    assert (status, "Did you mean 'my house.yaml'?" in messages) == (2, True)
    assert "is a folder" in cli("check", ".")[2]
    assert "not your file" not in cli("check", "home")[2]
    cli("init", "home")
    assert "is the bundled scenario, not your file. For that, write home.yaml." in cli("check", "home")[2]


@pytest.mark.parametrize("option", [["--time-limit", "5"], ["--redispatch"]])
def test_options_of_the_lp_are_refused_for_the_rules(cli, option):
    status, _, messages = cli("run", VILLAGE, "--mode", "rules", *option)
    assert (status, f"Error: {option[0]}: " in messages) == (2, True)
