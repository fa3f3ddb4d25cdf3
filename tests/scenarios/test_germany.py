"""The bundled German regions and pathway run on a short horizon, and are what docs/germany.md says."""

import pytest

import wendewerk as ww

GERMAN = ("north", "east", "west", "south")
#: Four days.
SHORT = {"time.start": "2024-02-01", "time.steps": 12}


def test_the_regions_add_up_to_germany():
    parts = ww.load("germany-regions").components
    twh = {"power_demand": 700, "home_heat_pumps": 90, "heat_demand": 150, "hydrogen_demand": 220, "methane_demand": 40}
    found = {name: sum(parts[f"{region}.{name}"].energy.value for region in GERMAN) / 1e6 for name in twh}
    assert found == pytest.approx(twh)


def test_the_north_sends_power_and_the_west_receives_it():
    result = ww.optimize(ww.load("germany-regions").with_values(SHORT))
    assert result.warnings == []
    assert result.components["fed_mwh"].filter(like="unserved").sum() == pytest.approx(0, abs=1)
    assert result.flow("line_north_west", "west.power").sum() > 0
    assert result.price("north.power").mean() < result.price("south.power").mean()


def test_the_regions_need_no_more_than_the_grid_operators_data(shared):
    ww.load("germany-regions", data=shared / "data/germany/2024").with_values(SHORT).check()


def test_each_path_keeps_its_caps_and_starts_from_the_plants_of_today():
    study = ww.pathway_study("germany-pathway", values={"time.start": "2024-04-01", "time.steps": 6})
    for path, cuts in {"80 %": (0.55, 0.7, 0.8), "95 %": (0.65, 0.85, 0.95)}.items():
        for year, cut in zip((2030, 2040, 2050), cuts, strict=True):
            cap = 990e6 * (1 - cut) * 48 / 8784
            assert study.result(year, path).scenario.limits.co2.value == pytest.approx(990e6 * (1 - cut))
            assert study.summary.loc[(path, year), "emissions_t"] <= cap * (1 + 1e-6)
    assert study.result(2030, "80 %").capacity("wind_onshore (2007)") == pytest.approx(37_700)
    assert "wind_onshore (2007)" not in study.result(2040, "80 %").scenario.components
