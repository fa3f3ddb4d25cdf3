"""The generated year of the sunny site, and the scenarios that run on it."""

import numpy as np
import pandas as pd
import pytest

import wendewerk as ww
from wendewerk.data.sources import load_data
from wendewerk.data.synthetic.sunny import generate_sunny_year


@pytest.fixture(scope="module")
def year():
    return pd.DataFrame(load_data("synthetic:sunny").columns)


def test_it_has_the_figures_of_the_manual(year):
    sums = year[["irradiance", "diffuse_irradiance", "direct_normal_irradiance"]].sum() / 1000
    assert sums.round().tolist() == [1872, 547, 2244]
    assert (len(year), str(year.index.tz)) == (8784, "Europe/Madrid")
    assert year[["temperature", "wind_speed"]].mean().tolist() == pytest.approx([19, 3.5])


@pytest.mark.parametrize("seed", [1, 2])
def test_the_light_adds_up_under_the_sun_of_pvlib(seed):
    from pvlib.solarposition import get_solarposition

    year = pd.DataFrame(generate_sunny_year(seed).columns)[::7]
    zenith = get_solarposition(year.index + pd.Timedelta("30min"), 37.2, -3.1)["zenith"].to_numpy()
    assert (year >= 0).all(axis=None)
    assert np.allclose(year["direct_irradiance"] + year["diffuse_irradiance"], year["irradiance"])
    beam = year["direct_normal_irradiance"] * np.cos(np.radians(zenith))
    assert (beam - year["direct_irradiance"]).abs().max() < 10  # W/m2: about half a degree
    assert not year["irradiance"][zenith > 91].any()


def test_a_misspelt_name_is_no_file():
    with pytest.raises(ww.InputError, match="Did you mean 'synthetic:sunny'"):
        load_data("synthetic:suny")


@pytest.mark.parametrize("name", ["desalination-ro", "desalination-med", "solar-cooling"])
def test_a_bundled_scenario_runs_on_it_and_says_so(name, tmp_path):
    ww.save(ww.load(name).with_values({"time.start": "2024-07-01", "time.steps": 24}), tmp_path / "day.yaml")
    scenario = ww.load(tmp_path / "day.yaml")
    assert scenario.data == "synthetic:sunny"
    result = ww.optimize(scenario)
    assert result.synthetic
    assert "synthetic weather of a sunny site" in repr(result)
    assert result.summary["renewable_mwh"] > 0
