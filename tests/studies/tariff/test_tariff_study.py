import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.cli.main import main

ONE = {"renewables_factor": 1, "window": 2, "surplus_price": 0, "below_min": "10 GW", "above_max": "10 GW"}
pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")


def frame(**columns):
    data = pd.DataFrame(columns, dtype=float)
    return data.set_axis(pd.date_range("2024-01-01", periods=len(data), freq="h", tz="Europe/Berlin"))


def test_a_straight_price_gives_the_schedule_worked_by_hand():
    # With k = r / 1000, the marginal bills (2 p - e) / 1000 are equal at 45 and 55 GW.
    data, curve = (
        frame(load=[5e4] * 3, solar=[0, 2e4, 0]),
        ww.PriceCurve(centre_load=1e4, centre_price=20, slope=1e-3, tail=0),
    )
    case = ww.tariff_study(data, grid=ONE, price_curve=curve).case()
    assert list(case.hourly["load_after_mw"]) == pytest.approx([45e3, 55e3])
    assert case.summary[["saving_eur", "storage_mwh"]].tolist() == pytest.approx([5e4, 5e3])
    assert case.summary["break_even_battery_price_eur_per_mwh"] == pytest.approx(15 * 4392 * 10)
    assert case.largest_shifts().loc[1, ("increase_mw", "Mon")] == pytest.approx(5e3)
    assert case.daily_profiles().loc[(1, "workday", 0), "shift_mw"] == pytest.approx(-5e3)
    assert ww.tariff_study(data, grid=ONE, keep_last_window=True).case().summary["hours"] == 3


def test_nothing_is_shifted_where_the_price_is_flat():
    study = ww.tariff_study(frame(load=[4e4, 5e4], solar=[9e4, 12e4]), grid=ONE | {"surplus_price": 10})
    assert study.dataset["storage_mwh"].item() == pytest.approx(0, abs=1e-6)


@settings(max_examples=60)
@given(st.lists(st.floats(-8e3, 8e3), min_size=2, max_size=2), st.sampled_from([-30, 0, 10]))
def test_bound_and_schedule_enclose_an_exhaustive_search_where_the_bill_is_not_convex(residual, price):
    solar, curve = 5e4 - np.array(residual), ww.PriceCurve(surplus_price=price)
    found = ww.tariff_study(
        frame(load=[5e4] * 2, solar=solar), grid=ONE | {"surplus_price": price, "renewables_factor": 1}
    ).dataset
    p = np.linspace(4e4, 6e4, 20001)
    best = (curve(p - solar[0]) * p + curve(1e5 - p - solar[1]) * (1e5 - p)).min()
    assert found["lower_bound_eur"].item() <= best + 1e-6
    assert found["cost_after_eur"].item() == pytest.approx(best, rel=1e-4, abs=10)


def test_the_fit_finds_a_known_curve():
    residual = np.linspace(0, 46280, 200)
    data = frame(load=residual + 2e4, solar=[2e4] * 200, price=ww.PriceCurve()(residual))
    study = ww.tariff_study(data, grid=ONE, price_curve="fit")
    assert (study.r_squared, study.price_curve.steepness) == pytest.approx((1, 0.377e-3), rel=1e-4)


@pytest.mark.parametrize(
    ("columns", "grid", "message"),
    [
        ({"load": [1, np.nan, 1], "solar": [0] * 3}, {}, "'load' lacks values in 1 of 3 hours"),
        ({"load": [1, 1]}, {}, "needs 'renewables'"),
        ({"load": [1, 1], "solar": [0, 0]}, {"window": 3}, "longer than the data"),
        ({"load": [1, 1], "solar": [0, 0]}, {"DSM": 3}, "Did you mean 'below_min'"),
        ({"load": [1, 1], "solar": [0, 0]}, {"surplus_price": 11}, "grid.surplus_price: must be below"),
        ({"load": [5e5, 5e5], "solar": [0, 0]}, {}, "not made for a residual load"),
    ],
)
def test_bad_input_is_named(columns, grid, message):
    with pytest.raises(ww.InputError, match=message):
        ww.tariff_study(frame(**columns), grid=ONE | grid)


def test_a_bare_bound_that_looks_like_gigawatts_is_doubted():
    with pytest.warns(ww.ResultWarning, match="Write '5 GW'"):
        ww.tariff_study(frame(load=[5e4] * 2, solar=[1e4, 2e4]), grid=ONE | {"below_min": [5]})


def test_germany_2024_agrees_with_the_independent_and_the_published_results(shared):
    study = ww.tariff_study(shared / "data/germany/2024")
    published = pd.read_csv(shared / "spec/tariff-published.csv")
    keys = list(published.columns[:5])
    ours = study.cases.set_index(keys)
    assert list(study.cases) == list(published)
    costs = ours.loc[[(1.78416, 48, 0, 10, 8), (1, 24, 0, 0, 0)], ["cost_before_bn_eur", "cost_after_bn_eur"]]
    assert costs.to_numpy().ravel() == pytest.approx([21.049, 16.300, 39.619, 37.788], abs=0.002)
    assert ((ours - published.set_index(keys))["saving_bn_eur"].abs() < 0.45).sum() == 243
    assert (study.dataset["gap_eur"] < 1e-5 * abs(study.dataset["cost_after_eur"])).all()
    assert len(study.averages()) == 27
    built_in = ww.tariff_study(grid=ONE).case(**study.case().parameters)
    assert built_in.summary["saving_eur"] == pytest.approx(study.case().summary["saving_eur"], rel=0.2)


def test_the_command_writes_tables_and_figures(tmp_path, capsys):
    frame(load=[5e4] * 48, solar=np.arange(48) % 24 * 2e3).to_csv(tmp_path / "in.csv", index_label="time")
    options = ["--data", tmp_path / "in.csv", "--out", tmp_path / "out", "--hourly", tmp_path / "hourly.csv"]
    with pytest.raises(SystemExit, match="0"):
        main(["tariff", "--json", "--grid", "window=12,1 d", *map(str, options)])
    savings = [case["saving_eur"] for case in json.loads(capsys.readouterr().out)["cases"]]
    assert list(pd.read_csv(tmp_path / "out/cases.csv")["saving_bn_eur"] * -1e9) == pytest.approx(savings)
    assert list(xr.load_dataset(tmp_path / "out/tariff.nc")["saving_eur"].values.ravel()) == savings
    assert (len(pd.read_csv(tmp_path / "hourly.csv")), len(list(tmp_path.glob("out/*.png")))) == (48, 9)
