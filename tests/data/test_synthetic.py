"""The built-in year has the statistics of Germany in 2024 and behaves like weather and people do."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from wendewerk.data.synthetic import synthetic_year
from wendewerk.data.synthetic.calendar import HOLIDAYS, make_calendar
from wendewerk.data.synthetic.signals import Noise
from wendewerk.data.synthetic.sun import LATITUDE, LONGITUDE, cos_incidence
from wendewerk.data.synthetic.year import SEED, generate_year

WEATHER_DRIVEN = ["wind_onshore", "wind_offshore", "solar"]
RENEWABLES = [*WEATHER_DRIVEN, "biomass", "hydro", "other_renewables"]
TWH = dict(zip(["load", *RENEWABLES], [462.4, 111.9, 25.7, 63.3, 36.0, 17.2, 0.9], strict=True))


@pytest.fixture(scope="module")
def year():
    return pd.DataFrame(synthetic_year().columns)


@pytest.fixture(scope="module")
def sun_elevation(year):
    """In degrees in the middle of each hour, by pvlib."""
    from pvlib.solarposition import get_solarposition

    middle = year.index + pd.Timedelta(minutes=30)
    return get_solarposition(middle, LATITUDE, LONGITUDE)["elevation"].to_numpy()


def test_columns_have_units_and_are_marked_synthetic():
    data = synthetic_year()
    assert data.units == {
        **dict.fromkeys(TWH, "MW"),
        **{f"{name}_capacity": "MW" for name in WEATHER_DRIVEN},
        **{f"{name}_capacity_factor": "1" for name in WEATHER_DRIVEN},
        "temperature": "degC",
        "irradiance": "W/m2",
        "wind_speed": "m/s",
        "price": "EUR/MWh",
    }
    assert set(data.columns) == set(data.units) == data.synthetic
    assert data.label == "synthetic"


def test_every_hour_of_2024_has_a_value(year):
    assert len(year) == 8784
    assert str(year.index.tz) == "Europe/Berlin"
    assert year.index[0] == pd.Timestamp("2024-01-01 00:00+01:00")
    assert set(year.index[1:] - year.index[:-1]) == {pd.Timedelta(hours=1)}
    assert np.isfinite(year.to_numpy()).all()
    assert (year.drop(columns=["temperature", "price"]).to_numpy() >= 0).all()


@pytest.mark.parametrize("seed", [SEED, 1, 2])
def test_energies_and_means_hold_for_any_seed(seed):
    columns = generate_year(seed).columns
    assert {name: columns[name].sum() / 1e6 for name in TWH} == pytest.approx(TWH, rel=1e-9)
    assert columns["temperature"].mean() == pytest.approx(10.8)
    assert columns["price"].mean() == pytest.approx(78.51)


def test_load_range_is_within_three_percent(year):
    assert year["load"].min() == pytest.approx(32_100, rel=0.03)
    assert year["load"].max() == pytest.approx(75_500, rel=0.03)


@pytest.mark.parametrize(("lag", "real", "tolerance"), [(1, 0.99, 0.005), (24, 0.54, 0.03), (72, 0.34, 0.03)])
def test_onshore_wind_is_as_persistent_as_the_real_one(year, lag, real, tolerance):
    assert year["wind_onshore"].autocorr(lag) == pytest.approx(real, abs=tolerance)


def test_onshore_wind_varies_and_goes_with_offshore_like_the_real_one(year):
    onshore = year["wind_onshore"]
    assert onshore.std() / onshore.mean() == pytest.approx(0.79, abs=0.03)
    assert onshore.corr(year["wind_offshore"]) == pytest.approx(0.59, abs=0.03)


def test_the_weakest_96_hours_are_within_five_percent_and_in_the_dark_season(year):
    supply = year[WEATHER_DRIVEN].sum(axis=1).rolling(96).mean()
    assert supply.min() == pytest.approx(5200, rel=0.05)
    assert supply.idxmin().month in (11, 12, 1)


@pytest.mark.parametrize("name", WEATHER_DRIVEN)
def test_generation_is_capacity_times_a_factor_below_one(year, name):
    factor = year[f"{name}_capacity_factor"]
    np.testing.assert_allclose(factor * year[f"{name}_capacity"], year[name])
    assert 0.5 < factor.max() < 0.9


def test_the_sun_is_within_a_degree_of_where_pvlib_has_it(sun_elevation):
    elevation = np.degrees(np.arcsin(cos_incidence(make_calendar().day)))
    np.testing.assert_allclose(elevation, sun_elevation, atol=1.0)


@pytest.mark.parametrize("name", ["solar", "irradiance"])
def test_the_sun_shines_by_day_only(year, sun_elevation, name):
    assert (year[name][sun_elevation < -1] == 0).all()
    assert (year[name][sun_elevation > 1] > 0).all()


def test_winter_is_cold_windy_and_dark_and_needs_more_power(year):
    winter = year[year.index.month.isin([12, 1, 2])].mean()
    summer = year[year.index.month.isin([6, 7, 8])].mean()
    assert 0 < winter["temperature"] < 5
    assert 17 < summer["temperature"] < 21
    assert winter["wind_onshore"] > 1.5 * summer["wind_onshore"]
    assert winter["solar"] < 0.25 * summer["solar"]
    assert 1.1 < winter["load"] / summer["load"] < 1.25


def test_weather_at_the_ground_is_that_of_germany(year):
    assert 1000 < year["irradiance"].sum() / 1000 < 1200  # kWh/m2
    assert 3 < year["wind_speed"].mean() < 4.5
    july = year.loc["2024-07", "temperature"]
    assert july.groupby(july.index.hour).mean().idxmax() in (14, 15, 16)


def test_load_follows_the_working_week(year):
    load = year["load"]
    by_weekday = load.groupby(load.index.day_of_week).mean()
    assert by_weekday[6] < by_weekday[5] < 0.9 * by_weekday[:5].min()
    by_hour = load.groupby(load.index.hour).mean()
    assert by_hour.idxmin() in (2, 3)
    assert by_hour.idxmax() in (11, 12)


def test_holidays_are_those_of_2024_and_lower_the_load(year):
    movable = {date(2024, 3, 29), date(2024, 4, 1), date(2024, 5, 9), date(2024, 5, 20)}
    assert movable < HOLIDAYS
    daily = year["load"].groupby(year.index.date).mean()
    for holiday in HOLIDAYS:
        assert daily[holiday] < 0.92 * daily[[day.month == holiday.month for day in daily.index]].mean()


def test_the_morning_rise_follows_the_clock_change(year):
    for wednesday in ("2024-03-27", "2024-04-03"):
        assert year.loc[wednesday, "load"].diff().idxmax().hour in (6, 7)
    assert list(make_calendar().hour[year.index.date == date(2024, 3, 31)][:3]) == [0.5, 1.5, 3.5]


def test_price_follows_the_residual_load_and_is_sometimes_negative(year):
    residual = year["load"] - year[RENEWABLES].sum(axis=1)
    negative = year["price"] < 0
    assert year["price"].corr(residual) > 0.75
    assert negative.sum() == pytest.approx(457, rel=0.2)  # the hours of the real year
    assert residual[negative].mean() < 0
    assert 300 < year["price"].max() < 1000


def test_a_seed_always_gives_the_same_year(year):
    pd.testing.assert_frame_equal(pd.DataFrame(generate_year(SEED).columns), year, check_exact=True)
    assert not np.allclose(generate_year(SEED + 1).columns["wind_onshore"], year["wind_onshore"])


def test_the_year_is_the_same_on_every_installation(year):
    """Documented results rest on these series: the figures change only when the year is meant to."""
    hour = year.loc["2024-06-12 12:00", ["load", "wind_onshore", "wind_offshore", "solar", "price"]]
    assert list(hour) == pytest.approx([60696.22, 9103.73, 1430.89, 31107.39, 56.38], abs=0.01)


def test_noise_is_standardized_and_independent_between_names():
    noise = Noise(seed=1, steps=8784)
    first, second = noise.series("first", {2: 1.0}), noise.series("second", {2: 1.0})
    assert (first.mean(), first.std()) == pytest.approx((0, 1), abs=1e-12)
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.1


def test_the_year_is_cached_and_its_values_are_read_only():
    assert synthetic_year() is synthetic_year()
    for series in synthetic_year().columns.values():
        with pytest.raises(ValueError, match="read-only"):
            series.to_numpy()[0] = 0.0
