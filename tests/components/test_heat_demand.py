"""Heat demand from temperature: against demandlib, over awkward horizons, and against a measured load."""

import numpy as np
import pandas as pd
import pytest
from builders import source, system

import wendewerk as ww

TOWN = {"type": "heat_demand", "energy": "8784 MWh/a", "air_temperature": {"column": "temperature"}}


def load(start="2024-01-01", steps=8784, step=1, **values):
    resolved = system({"town": TOWN | values}, steps, step, start).resolved()
    return pd.Series(resolved.demand("heat"), resolved.time.index)


@pytest.mark.parametrize(
    ("values", "theirs"),
    [
        ({}, {"shlp_type": "MFH", "building_class": 11, "wind_class": 0}),
        (
            {"building": "single_family", "building_class": 3, "windy": True, "hot_water": False},
            {"shlp_type": "EFH", "building_class": 3, "wind_class": 1, "ww_incl": False},
        ),
        (
            {"building": "commercial", "holidays": ["2023-01-06"]},
            {"shlp_type": "GHD", "wind_class": 0, "holidays": ["2023-01-06"]},
        ),
    ],
)
def test_it_is_demandlibs_profile(values, theirs):
    from demandlib.bdew import HeatBuilding

    hours = pd.date_range("2023-01-01", periods=24 * 28, freq="h")
    daily = np.random.default_rng(1).uniform(-15, 28, 28)
    daily[[0, -3, -2, -1]] = 3.3  # demandlib takes the days before the first from the end
    air = pd.Series(np.repeat(daily, 24) + 4 * np.sin(np.arange(len(hours)) * np.pi / 12), hours)
    expected = HeatBuilding(hours, temperature=air, annual_heat_demand=1, **theirs).get_bdew_profile()
    ours = load("2023-01-01", len(hours), air_temperature=air.tolist(), energy=1, **values)
    assert ours.to_numpy() == pytest.approx(expected.to_numpy() / expected.sum())


def test_a_week_is_a_slice_of_the_year():
    year = load()
    assert year.sum() == pytest.approx(8784)
    assert load(steps=168).to_numpy() == pytest.approx(year[:168].to_numpy())
    july = load("2024-07-01", 240)[72:]  # the days before the horizon are not known
    assert july.to_numpy() == pytest.approx(year[july.index].to_numpy())
    assert year[:168].mean() > 1.5 > 0.5 > july.mean()


@pytest.mark.parametrize(("start", "hours"), [("2024-03-30", 71), ("2024-10-26", 73)])
def test_it_follows_the_clock_when_that_changes(start, hours):
    hourly = load(start, hours, air_temperature=4)
    assert hourly.index[-1].hour == 23
    assert (hourly.round(9).groupby(hourly.index.hour).nunique() == 1).all()
    assert load(start, 4 * hours, 0.25, air_temperature=4).to_numpy() == pytest.approx(np.repeat(hourly.to_numpy(), 4))


@pytest.mark.parametrize(("start", "step"), [("2024-03-30", 0.25), ("2024-03-30", 6), ("2024-03-30 00:30", 1.5)])
def test_other_steps_keep_the_energy(start, step):
    fine = load(start, 96, 0.5, air_temperature=-3)
    assert load(start, int(48 / step), step, air_temperature=-3).sum() * step == pytest.approx(fine.sum() / 2)


def test_of_several_years_the_cold_one_takes_more():
    air = np.repeat([0.0, 12.0, 12.0], [365, 365, 100])
    daily = load("2021-01-01", 830, 24, air_temperature=air) * 24
    assert daily[:730].sum() == pytest.approx(2 * 8784)
    assert daily[:365].sum() > 2 * daily[365:730].sum()
    assert daily.iloc[-1] == pytest.approx(daily.iloc[500], rel=1e-3)


def test_extreme_weather_stays_finite():
    assert np.all(load(steps=10, step=24, air_temperature=[-45] * 5 + [48] * 5) > 0)


def test_a_part_of_a_year_asks_for_the_climate():
    def run(**values):
        return ww.optimize(system({"town": TOWN | {"air_temperature": 0} | values, "oil": source(1, "heat")}, 24))

    with pytest.warns(ww.ResultWarning, match="town: the horizon is less than a year"):
        usual = run()
    northern = run(mean_temperature=5)
    assert not northern.warnings
    assert northern.total_cost < 0.8 * usual.total_cost  # the same yearly energy must last more cold days


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"profile": [1]}, "profile: follows from air_temperature"),
        ({"building": "commercial", "building_class": 2}, "building_class: is for homes"),
        ({"building_class": 2.5}, "not a whole number"),
        ({"holidays": ["2024-01-01"]}, "holidays: have no effect"),
        ({"energy": 5, "mean_temperature": 9}, "mean_temperature: has no effect"),
        ({"air_temperature": 280}, "air_temperature: 280 is above"),
        ({"bus": "power"}, "heat is needed"),
    ],
)
def test_refusals(values, message):
    with pytest.raises(ww.InputError, match=message):
        load(steps=1, **values)


def test_against_the_measured_load_of_flensburg(shared):
    """The errors that docs/validation.md gives. Only the year's energy is taken from the measurement."""
    air = ww.read_series(shared / "data/weather/berlin-2015-2020.csv", zone="UTC+1")["temperature"]
    air = air.tz_convert("Europe/Berlin")  # people follow the clock
    measured = ww.read_series(shared / "data/heat/flensburg-sonderborg-heat-load.csv")["Flensburg"]["2019":"2019"]
    model = load("2019-01-01", 8760, air_temperature=air, energy=f"{measured.sum()} MWh/a")
    error = (model - measured.to_numpy()) / measured.mean()
    assert np.sqrt((error**2).mean()) == pytest.approx(0.282, abs=5e-4)
    assert np.sqrt((error.resample("D").mean() ** 2).mean()) == pytest.approx(0.177, abs=5e-4)
