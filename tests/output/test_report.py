import base64
import zlib

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from builders import demand, source, system
from hypothesis import given
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.output.report import report_html, store, studies

ONE_CASE = {"renewables_factor": [1], "window": [24], "surplus_price": [0], "below_min": [0], "above_max": [0]}


def command(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    return stop.value.code


def unpacked(text):
    planes = np.frombuffer(zlib.decompress(base64.b64decode(text)), "u1").reshape(3, -1)
    return np.column_stack([np.zeros_like(planes[0]), *planes]).view("<f4").ravel()


def small():
    return system({"homes": demand([1, 2]), "grid": source(10)})


def test_run_saves_everything_and_report_repeats_the_page(tmp_path, capsys):
    assert command("run", "germany-2050", "--set", "time.steps=24", "--out", tmp_path) == 0
    assert {path.name for path in tmp_path.iterdir()} == {"rules.nc", "optimal.nc", "report.html", "results.xlsx"}
    assert command("report", tmp_path, "--out", tmp_path / "again.html") == 0
    page = (tmp_path / "again.html").read_text(encoding="utf-8")
    assert page == (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("synthetic data", "default-src &#39;none&#39;", "Accounts", "Audit"))

    ww.optimize(small()).to_netcdf(tmp_path / "optimal.nc")
    assert command("report", tmp_path) == 2
    assert "not the two runs of one comparison" in capsys.readouterr().err
    assert command("report", tmp_path / "optimal.nc") == 0
    assert "30 EUR" in (tmp_path / "optimal.html").read_text(encoding="utf-8")


def test_bad_input_is_refused_and_nothing_written(tmp_path):
    for subject, cause in ((3, "but got int"), (tmp_path, "holds none of"), (xr.Dataset(), "not that of")):
        with pytest.raises(ww.InputError, match=cause):
            ww.report(subject, tmp_path / "report.html")
    with pytest.raises(ww.InputError, match="must end in .html"):
        ww.report(ww.optimize(small()), tmp_path / "result.nc")
    assert not list(tmp_path.iterdir())


def test_a_national_hourly_year_fits_without_averaging():
    page = report_html(ww.simulate(ww.load("germany-2050")))
    assert len(page.encode()) < 2.5e6
    assert '"joined": 1,' in page


def test_further_costs_and_figures_appear():
    data = ww.optimize(small()).dataset.assign_coords(cost_kind=["investment", "fixed", "toll", "co2"])
    data["component_figure"] = xr.DataArray([[np.nan], [7.0]], dims=("component", "figure"))
    page = report_html(data.assign_coords(figure=["reserve_held_mw"]))
    assert '<td>Reserve held</td><td class="n">7 MW</td>' in page
    assert '<td>  Toll</td><td class="n">30 EUR</td>' in page


@given(st.lists(st.floats(-1e12, 1e12).filter(lambda value: abs(value) > 1e-20 or not value), min_size=1))
def test_each_value_keeps_its_digits_beside_any_other(values):
    kept = store.Store(pd.date_range("2024", periods=len(values), freq="h", tz="UTC"), 1)
    kept.add(np.array(values))
    assert unpacked(kept.packed()["series"][0]) == pytest.approx(values, rel=2e-5, abs=0)


def test_too_many_steps_become_means_and_last_levels(monkeypatch):
    monkeypatch.setattr(store, "_MOST_VALUES", 6)
    kept = store.Store(pd.date_range("2024", periods=5, freq="h", tz="UTC"), 1)
    for level in (False, True):
        kept.add(np.array([1.0, 3, 5, 7, 9]), level=level)
    packed = kept.packed()
    assert [unpacked(text).tolist() for text in packed["series"]] == [[2, 6, 9], [3, 7, 9]]
    assert (packed["joined"], packed["stepHours"], packed["hours"]) == (2, 2, 5)


def test_a_sweep_shows_plots_and_the_cases_without_result(tmp_path):
    with pytest.warns(ww.ResultWarning, match="1 of 3"):
        ww.sweep(small(), {"grid.capacity": [1, 2, 3]}, mode="lp", out=tmp_path)
    page = report_html(tmp_path)
    assert all(text in page for text in ("2 of 3 runs have a result", "No result (grid.capacity = 1", "<img", "30.00"))


@pytest.mark.parametrize(
    ("make", "plots", "saved_plots"),
    [(ww.market_study, 4, 4), (ww.storage_study, 4, 4), (lambda: ww.tariff_study(grid=ONE_CASE), 9, 2)],
)
def test_a_study_gives_the_same_tables_when_saved(make, plots, saved_plots, tmp_path, monkeypatch):
    # Drawing is slow, and is covered by the sweep above and by the studies' commands.
    monkeypatch.setattr(studies, "pictures", lambda figures: [studies.Picture(title, "") for title, _ in figures])
    study = make()
    study.to_netcdf(tmp_path / "study.nc")
    fresh, saved = report_html(study), report_html(tmp_path / "study.nc")
    assert (fresh.count("<img"), saved.count("<img")) == (plots, saved_plots)
    assert "<td" in fresh.partition("<h2>Plots")[0]
    assert fresh.partition("<h2>Plots")[0] == saved.partition("<h2>Plots")[0]
