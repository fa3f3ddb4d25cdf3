import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr
from builders import demand, system

import wendewerk as ww


@pytest.fixture(scope="module")
def home():
    return ww.optimize(ww.load("home").with_values({"time.start": "2024-10-26", "time.steps": 72}))


def test_solve_save_open_in_a_new_process_and_solve_again(home, tmp_path):
    home.to_netcdf(tmp_path / "home.nc")
    script = (
        "import json, wendewerk as ww; saved = ww.open_result('home.nc'); again = ww.optimize(saved.scenario); "
        "print(json.dumps([saved.total_cost, again.total_cost, again.level('tank').tolist(), str(again.index[30]), "
        "str(again.index.tz), again.synthetic]))"
    )
    output = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, check=True).stdout
    saved, again, level, moment, zone, synthetic = json.loads(output)
    assert saved == home.total_cost
    assert again == pytest.approx(saved, rel=1e-12)
    assert level == pytest.approx(home.level("tank").tolist(), abs=1e-12)
    assert (moment, zone, synthetic) == (str(home.index[30]), "Europe/Berlin", True)


@pytest.mark.parametrize("mode", [ww.simulate, ww.optimize])
@pytest.mark.parametrize("name", ["grid", "Wärme/Süd 1.5", "<script>", "$x$"])
def test_a_saved_result_opens_whole(mode, name, tmp_path):
    result = mode(system({"load": demand(1), name: {"type": "import", "bus": "power", "variable_cost": 3}}, steps=1))
    result.to_netcdf(tmp_path / "result.nc")
    opened = ww.open_result(tmp_path / "result.nc")
    xr.testing.assert_identical(opened.dataset, result.dataset)
    pd.testing.assert_series_equal(opened.flow(name), result.flow(name))
    assert mode(opened.scenario).total_cost == 3
    assert "<script>" not in opened._repr_html_() + opened.scenario._repr_html_()


def test_the_sample_of_format_1_opens():
    result = ww.open_result(Path(__file__).parents[1] / "samples/result-format-1.nc")
    assert result.total_cost == pytest.approx(70)
    assert result.level("tank").tolist() == pytest.approx([0, 1])
    assert result.price("power").tolist() == pytest.approx([50, 10])
    assert result.summary["emissions_t"] == pytest.approx(1.5)
    assert ww.optimize(result.scenario).total_cost == pytest.approx(70)


def test_other_files_are_refused(home, tmp_path):
    (tmp_path / "text.nc").write_text("hello")
    xr.Dataset({"a": 1}).to_netcdf(tmp_path / "other.nc")
    home.dataset.assign_attrs(wendewerk_format=99).to_netcdf(tmp_path / "newer.nc")
    home.to_netcdf(tmp_path / "cut.nc")
    (tmp_path / "cut.nc").write_bytes((tmp_path / "cut.nc").read_bytes()[:5000])
    causes = {
        "text": "cannot be read",
        "other": "not the result",
        "newer": "format 99",
        "cut": "damaged",
        "none": "no such",
    }
    for name, cause in causes.items():
        with pytest.raises(ww.InputError, match=f"{name}.nc: .*{cause}"):
            ww.open_result(tmp_path / f"{name}.nc")


def test_results_of_the_built_in_year_say_so(home):
    for text in (repr(home), home._repr_html_(), home.dataset.attrs["synthetic"]):
        assert "synthetic" in text
        assert "--data" in text


def test_every_variable_has_a_unit(home):
    assert all("units" in variable.attrs for variable in home.dataset.data_vars.values())
    assert home.flows("power").sum(axis=1).abs().max() < 1e-12


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda result: result.flow("batery"), "Did you mean 'battery'"),
        (lambda result: result.flow("heat_pump"), "Name one of: power, heat"),
        (lambda result: result.flow("pv", "heat"), "not joined to a bus 'heat'"),
        (lambda result: result.level("pv"), "no storage 'pv'"),
        (lambda result: result.price("gas"), "no bus 'gas'"),
    ],
)
def test_wrong_names_get_help(home, ask, message):
    with pytest.raises(ww.InputError, match=message):
        ask(home)
