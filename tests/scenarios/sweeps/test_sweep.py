"""A town needs 4, 9 and 6 MW. Coal costs 20 EUR/MWh and gas 50, so each cost can be worked by hand."""

import csv
import json
import sys
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from builders import demand, source, store, system

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.model.lp.neighbour import Neighbour
from wendewerk.scenarios.sweeps import local, work
from wendewerk.scenarios.sweeps.cases import read_cases
from wendewerk.scenarios.sweeps.fingerprint import fingerprint

pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")
TOWN = system({"town": demand([4, 9, 6]), "coal": source(20, capacity=5), "gas": source(50, capacity=10)})


@pytest.fixture
def ran(monkeypatch):
    """The jobs that have run in this process."""
    seen = []
    monkeypatch.setattr(local, "run_batch", lambda inputs, jobs: seen.extend(jobs) or work.run_batch(inputs, jobs))
    return seen


def cli(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    return stop.value.code or 0


def test_grid(tmp_path, ran):
    found = ww.sweep(TOWN, {"coal.capacity": ["5 MW", "9 MW"], "gas.variable_cost": [50, 80]}, mode="lp", out=tmp_path)
    assert found["total_cost_eur"].values == pytest.approx(np.array([[530, 680], [380, 380]]))
    case = found.sel({"coal.capacity": "5 MW", "gas.variable_cost": 80})
    assert case["cost"].values == pytest.approx([0, 280, 400])
    assert found["total_cost_eur"].attrs["units"] == "EUR"
    assert len(ran) == 4  # too small for workers
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "sweep.nc"), found)


def test_compare_is_the_default_and_equals_a_single_run():
    home = ww.load("home").with_values({"time.steps": 48, "tank": None})
    found = ww.sweep(home, {"battery.energy_capacity": ["3 kWh"]}, series=True).isel({"battery.energy_capacity": 0})
    both = ww.compare(home.with_values({"battery.energy_capacity": "3 kWh"}))
    for mode, result in (("rules", both.rules), ("optimal", both.optimal)):
        assert {key: found[key].sel(mode=mode).item() for key in result.summary.index} == result.summary.to_dict()
        assert found["level"].sel(mode=mode, storage="battery").values.tolist() == result.level("battery").tolist()
    assert "synthetic" in found.attrs["synthetic"]


def test_infeasible_case_is_recorded_and_not_run_again(tmp_path, ran):
    for _ in range(2):
        with pytest.warns(ww.ResultWarning, match="1 of 2 cases have no result"):
            found = ww.sweep(TOWN, [{"gas": None}, {"tank": store(0)}], mode="lp", out=tmp_path, series=True)
        assert found["status"].values.tolist() == ["infeasible", "ok"]
        assert "power" in found["reason"].values[0]
        assert found["total_cost_eur"].values == pytest.approx([np.nan, 530], nan_ok=True)
        assert found["flow"].sel(case=1, connection="gas:power").values == pytest.approx([0, 4, 1])
    assert len(ran) == 2


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ({"coal.capacity": [5, "6 t"]}, {}, r"case 1 \(coal.capacity=6 t\)"),
        ({"cole.capacity": [5, 6]}, {}, "and 1 more.*Did you mean 'coal'"),
        ({"coal.capacity": "5 MW"}, {}, "expected a list"),
        ({"coal.capacity": [5, 5.0]}, {}, "twice"),
        ({"coal.capacity": range(1000), "gas.capacity": range(1000)}, {}, "past the limit"),
        ({"data": ["synthetic", "missing.csv"]}, {}, "missing.csv"),
        ({"time.step": ["1 h", "2 h"]}, {"series": True}, "do not line up"),
        ([{}], {"mode": "rule"}, "Did you mean 'rules'"),
        ([{}], {"workers": 0}, "workers"),
    ],
)
def test_bad_input_is_refused_before_any_run(values, options, message, ran):
    with pytest.raises(ww.InputError, match=message):
        ww.sweep(TOWN, values, **options)
    assert not ran


def test_data_years_keep_their_own_times():
    years = [
        pd.DataFrame({"load": load}, index=pd.date_range(start, periods=2, freq="h", tz="UTC"))
        for start, load in (("2024", [1.0, 2.0]), ("2023", [3.0, 4.0]))
    ]
    scenario = TOWN.with_values({"time": None, "town.power": {"column": "load"}})
    found = ww.sweep(scenario, {"data": years}, mode="lp", series=True)
    assert found["time"].dt.year.values.tolist() == [2023, 2023, 2024, 2024]
    np.testing.assert_allclose(
        found["flow"].sel(connection="coal:power"), [[np.nan] * 2 + [1, 2], [3, 4] + [np.nan] * 2]
    )


def test_changed_series_damaged_file_and_time_limit_are_run_again(tmp_path, ran):
    def cost(scenario, **options):
        return ww.sweep(scenario, [{}], mode="lp", out=tmp_path, **options)["total_cost_eur"].item()

    assert np.isnan(cost(TOWN, time_limit=1e-9))
    assert cost(TOWN) == cost(TOWN, time_limit=100) == pytest.approx(530)
    next((tmp_path / "cases").iterdir()).write_bytes(b"PK\x03\x04")
    assert cost(TOWN) == pytest.approx(530)
    assert cost(TOWN.with_values({"town.power": [4, 9, 7]})) == pytest.approx(580)
    assert len(ran) == 4


def test_hash_follows_own_code_and_the_globals_it_uses():
    def hashed(rate, sign):
        namespace = {"__name__": "notebook"}
        exec(f"RATE = {rate}\nclass Plant:\n    def cost(self): return 1 {sign} RATE", namespace)
        return fingerprint(namespace["Plant"])

    assert hashed(2, "+") == hashed(2, "+")
    assert len({hashed(2, "+"), hashed(3, "+"), hashed(2, "-")}) == 3


def test_odd_names_save_and_stay_text(tmp_path):
    scenario = TOWN.with_values({"=a/b": source(90)})
    ww.sweep(scenario, {"=a/b.capacity": ["+1 MW"], "gas.variable_cost": [-1]}, mode="lp", out=tmp_path)
    header, row = csv.reader((tmp_path / "cases.csv").read_text().splitlines())
    assert (header[0], row[:3]) == ("set_=a_b.capacity", ["'+1 MW", "-1", "ok"])


def test_command_reads_paths_relative_to_the_file(tmp_path, capsys):
    ww.save(TOWN, tmp_path / "town.yaml")
    (tmp_path / "low.csv").write_text("step,load\n0,1\n1,2\n2,3\n")
    file = tmp_path / "sweep.yaml"
    file.write_text("scenario: town.yaml\nmode: lp\ncases: [{}, {town.power: {file: low.csv, column: load}}]")
    assert cli("sweep", file, "--json") == 0
    cases = json.loads(capsys.readouterr().out)["cases"]
    assert [case["total_cost_eur"] for case in cases] == pytest.approx([530, 120])
    assert cases[1]["town.power"] == "{file: low.csv, column: load}"
    assert cli("sweep", file) == 0
    assert "530.0" in capsys.readouterr().out
    file.write_text("scenario: town.yaml\ngrids: {}")
    assert cli("sweep", file) == 2
    assert "Did you mean 'grid'" in capsys.readouterr().err


def test_bundled_sweeps(monkeypatch, capsys):
    calls = []
    monkeypatch.setitem(sys.modules, "wendewerk.cli.tariff", SimpleNamespace(run_study=lambda *a: calls.append(a)))
    assert cli("sweep", "tariff-grid") == cli("list") == 0
    assert [len(values) for values in calls[0][0].values()] == [3] * 5
    assert "germany-2050-sizes" in capsys.readouterr().out


def test_missing_extra_gives_the_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ww.InputError, match=r'pip install "wendewerk\[cluster\]"'):
        ww.sweep(TOWN, [{}], scheduler="tcp://127.0.0.1:8786")


def test_a_grid_is_walked_from_neighbour_to_neighbour():
    cases = read_cases({"a": [0, 1, 2], "b": [0, 1], "c": [0, 1, 2]})
    points = np.array([list(cases.changes[number].values()) for number in cases.walk()])
    assert sorted(cases.walk()) == list(range(18))
    assert (np.abs(np.diff(points, axis=0)).sum(axis=1) == 1).all()


def test_cases_that_start_from_their_neighbour_give_what_separate_runs_give(monkeypatch):
    home = ww.load("home").with_values({"time.steps": 1100})
    sizes, starts = ["4 kWh", "5 kWh", "6 kWh"], []
    note = Neighbour.note
    monkeypatch.setattr(Neighbour, "note", lambda self, helped: (starts.append(helped), note(self, helped)))
    swept = ww.sweep(home, {"battery.energy_capacity": sizes}, mode="lp", workers=1)
    assert starts == [True, True]
    for position, size in enumerate(sizes):
        alone = ww.optimize(home.with_values({"battery.energy_capacity": size})).summary
        for key in ("total_cost_eur", "import_mwh", "export_mwh", "losses_mwh"):
            assert swept[key].values[position] == pytest.approx(alone[key], rel=1e-6)


def test_a_neighbour_that_keeps_failing_is_tried_ever_more_seldom():
    neighbour, tries = Neighbour((9, 9), "basis"), []
    for case in range(30):
        if neighbour.start_for((9, 9)):
            tries.append(case)
            neighbour.note(helped=False)
    assert tries == [0, 1, 5, 21]
