"""Collectors and PV plants, from the weather to the result."""

import numpy as np
import pandas as pd
import pytest
from builders import demand, source, system
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.core.time import HOUR, TimeAxis
from wendewerk.physics.sun import beam_and_diffuse, sun_over

NOON = "2024-06-21 12:00"
PLACE = {"latitude": "51°", "longitude": 10}
SKY = PLACE | {"irradiance": {"column": "irradiance"}, "air_temperature": {"column": "temperature"}}
PLATE = PLACE | {
    "type": "flat_plate_collector",
    "bus": "heat",
    "area": "1000 m2",
    "optical_efficiency": 0.8,
    "linear_loss": "4 W/(m² K)",
    "plane_irradiance": 800,
    "air_temperature": 20,
    "supply_temperature": 90,
    "return_temperature": 50,
}  # 640 - 4 * 50 = 440 W/m2
TROUGH = {
    "type": "parabolic_trough",
    "bus": "heat",
    "area": 1e6,
    "latitude": 23.44,  # the sun is overhead at noon on 21 June
    "longitude": 0.47,
    "direct_normal_irradiance": 900,
    "optical_efficiency": 0.8,
    "method": "andasol",
    "constant_loss": 64,
    "incidence_coefficients": [0] * 6,
}
SINK = {"type": "sink", "bus": "heat", "variable_cost": -10}


def usable(plant, start=NOON, steps=1, **settings):
    """MW; for a square kilometre that is W/m2."""
    resolved = system({"it": plant}, steps, start=start, **settings).resolved()
    item = resolved.components["it"]
    return item.capacity.max * item.usable_share(resolved)


def test_a_plate_delivers_less_its_pipes_and_pays_for_pumps_and_area(tmp_path):
    plate = PLATE | {"peripheral_loss": "10 %", "pump_power": "2 %", "annual_cost": "87.84 EUR/m2/a"}
    scenario = system({"sun": plate, "use": SINK, "grid": source(100)}, 1, start=NOON)
    result = ww.optimize(scenario)
    assert result.flow("sun", "heat").item() == pytest.approx(0.396)
    assert result.flow("sun", "power").item() == pytest.approx(-0.02 * 0.396)
    assert result.total_cost == pytest.approx(10 - 3.96 + 0.792)
    assert (result.capacity("sun"), result.summary["collector_area_m2"]) == pytest.approx((0.7, 1000))
    result.to_netcdf(tmp_path / "r.nc")
    doubled = ww.open_result(tmp_path / "r.nc").scenario.with_values({"sun.area": 2000})
    assert ww.optimize(doubled).total_cost == pytest.approx(2 * result.total_cost)


def test_the_area_is_chosen():
    plate = PLATE | {"area": {"max": "1 km2"}, "invest_cost": "100 EUR/m2", "lifetime": 20}
    result = ww.optimize(
        system(
            {"sun": plate, "load": demand(2.2, "heat"), "oil": source(90, "heat")}, 1, start=NOON, interest_rate=0.05
        )
    )
    assert result.summary["collector_area_m2"] == pytest.approx(5000)


def test_the_check_value_of_the_plate():
    plate = PLATE | {"optical_efficiency": 0.73, "linear_loss": 1.7, "quadratic_loss": "0.016 W/m2/K2", "area": 1e6}
    plate |= {"plane_irradiance": 99.8423, "air_temperature": 9, "return_temperature": 20, "supply_temperature": 40}
    assert usable(plate).item() == pytest.approx(99.8423 * 0.301765, rel=1e-5)


@pytest.mark.parametrize(
    "part", [{"diffuse_irradiance": 200}, {"direct_irradiance": 600}, {"direct_normal_irradiance": 600}]
)
def test_light_on_a_tilted_plane_by_hand(part):
    plate = PLATE | {"plane_irradiance": None, "optical_efficiency": 1, "linear_loss": 0, "area": 1e6} | part
    plate |= {"latitude": 23.44, "longitude": 0.47, "irradiance": 800, "tilt": 60, "sky_model": "isotropic"}
    # Under an overhead sun: half the beam, three quarters of the sky, and a quarter of the ground.
    expected = 600 / 2 + 200 * 0.75 + 800 * 0.25 * 0.25
    assert usable(plate, "2024-06-21 11:30+00:00").item() == pytest.approx(expected, rel=1e-3)


def test_hourly_light_on_quarter_hours_makes_no_beam_at_dawn():
    trough = TROUGH | PLACE | {"direct_normal_irradiance": None, "irradiance": {"column": "irradiance"}}
    hourly, fine = (usable(trough, "2024-05-01", int(480 / hours), step=hours).mean() for hours in (1, 0.25))
    assert fine == pytest.approx(hourly, rel=0.01)


def test_preheating_runs_cooler_but_only_if_a_plant_does_the_rest():
    # heat = 0.64 - 0.004 (30 + 20 heat / 2) MW, so 0.5 MW: a quarter of the lift.
    parts = {"sun": PLATE | {"preheats": True}, "load": demand(2, "heat"), "oil": source(90, "heat")}
    assert ww.optimize(system(parts, 1, start=NOON)).flow("sun").item() == pytest.approx(0.5)
    assert ww.simulate(system(parts, 1, start=NOON, rules="merit_order")).flow("sun").item() == pytest.approx(0.5)
    tank = {"type": "storage", "bus": "heat", "energy_capacity": 9, "initial_level": 9, "cyclic": False}
    assert ww.optimize(system(parts | {"tank": tank | {"variable_cost": 1}}, 1, start=NOON)).flow(
        "sun"
    ).item() == pytest.approx(0.44)
    small = parts | {"load": demand(0.1, "heat"), "use": SINK}
    assert ww.optimize(system(small, 1, start=NOON)).flow("sun").item() == pytest.approx(0.44)


def test_a_heat_pump_gets_the_water_after_the_sun():
    water = {"supply_temperature": 90, "return_temperature": 50}
    pump = {"type": "heat_pump", "output": "heat", "capacity": 0.5, "source_temperature": 10, "bands": 3} | water
    parts = {"sun": PLATE | {"preheats": True}, "pump": pump, "load": demand(2, "heat")}
    parts |= {"oil": source(90, "heat"), "grid": source(50)}
    # The sun lifts to 60 °C and the pump to 70.
    assert ww.optimize(system(parts, 1, start=NOON)).flow("grid").item() == pytest.approx(0.5 / (0.4 * 343.15 / 60))
    with pytest.raises(ww.InputError, match="pump.bands: sun warms the same water"):
        system(parts | {"pump": pump | {"return_temperature": 40}}, 1, start=NOON).resolved()


def test_both_methods_of_the_trough():
    overhead = "2024-06-21 11:30+00:00"
    assert usable(TROUGH | {"cleanliness": 0.81}, overhead).item() == pytest.approx(0.8 * 900 * 0.729 - 64, rel=1e-4)
    janotte = TROUGH | {"method": "janotte", "constant_loss": None, "incidence_coefficients": [-0.00159, 9.77e-5]}
    janotte |= {"linear_loss": 0.1, "quadratic_loss": 0.001, "air_temperature": 30, "latitude": 73.44}
    janotte |= {"supply_temperature": 300, "return_temperature": 160}
    # 50° further north, the sun is 50° off an axis from north to south, and square on one from west to east.
    assert usable(janotte, overhead).item() == pytest.approx(
        0.8 * 0.83525 * 900 * np.cos(np.radians(50)) - 60, rel=2e-3
    )
    assert usable(janotte | {"azimuth": 90}, overhead).item() == pytest.approx(0.8 * 900 - 60, rel=1e-4)
    # Turned by 50°, rows that touch get only what falls on the ground.
    shaded = usable(janotte | {"azimuth": 90, "ground_cover": 1}, overhead).item()
    assert shaded == pytest.approx(0.8 * 900 * np.cos(np.radians(50)) - 60, rel=2e-3)


def test_the_sun_is_taken_in_the_middle_of_the_step():
    morning, afternoon = usable(TROUGH | {"latitude": 60}, "2024-06-21 08:00+00:00", 8)[[0, -1]]
    assert morning == pytest.approx(afternoon, rel=1e-3)


def test_pv_by_hand():
    plant = PLACE | {"type": "pv_plant", "capacity": 1, "plane_irradiance": 1000, "wind_speed": 0}
    plant |= {"air_temperature": 10, "temperature_coefficient": "-0.4 %/K", "system_loss": 0}
    # Cells at 50 °C give 0.9 MW, which fills an inverter of 0.864 MW at its nominal 96 %.
    assert usable(plant | {"clip": 0.864}).item() == pytest.approx(0.864)
    load = 0.9 * 0.96
    assert usable(plant).item() == pytest.approx(0.9 * 0.96 / 0.9637 * (0.9858 - 0.0162 * load - 0.0059 / load))
    assert usable(plant | {"clip": "50 %", "availability": 0.9}).item() == pytest.approx(0.45)


def test_pv_follows_its_direction_and_not_the_step():
    plant = SKY | {"type": "pv_plant", "capacity": 1}
    east, west, south = (usable(plant | {"azimuth": side}, "2024-04-01", 240) for side in (90, 270, None))
    assert east.reshape(10, 24).sum(0).argmax() < 13 < west.reshape(10, 24).sum(0).argmax()
    assert south.sum() > max(east.sum(), west.sum())
    for hours in (0.25, 3):
        other = usable(plant, "2024-04-01", int(240 / hours), step=hours)
        assert other.sum() * hours == pytest.approx(south.sum(), rel=0.01)


@settings(max_examples=15)
@given(st.floats(-89, 89), st.integers(0, 365), st.sampled_from([1, 4]), st.integers(0, 99))
def test_beam_and_diffuse_add_up_and_stay_possible(latitude, day, hours, seed):
    time = TimeAxis(pd.Timestamp("2024-01-01", tz="UTC") + 24 * day * HOUR, hours * HOUR, 24)
    sun, random = sun_over(time, latitude, 0.0), np.random.default_rng(seed)
    total = random.uniform(0, 1000, 24)
    for key in (None, "diffuse", "direct", "direct_normal"):
        beam, diffuse = beam_and_diffuse(sun, total, **({key: total * random.random(24)} if key else {}))
        assert sun.mean(beam * sun.height + diffuse) == pytest.approx(total)
        assert np.all((beam >= 0) & (beam <= 1415) & (diffuse >= 0))


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        (PLATE | {"area": None}, "area: is required"),
        (PLATE | {"capacity": 1}, "area: stands for capacity"),
        (PLATE | {"area": "3 MW"}, "area: '3 MW' has the wrong dimension"),
        (PLATE | {"invest_cost": "3 EUR/m3", "lifetime": 9}, "invest_cost: .* wrong dimension"),
        (PLATE | {"linear_loss": "4 W/m2"}, "linear_loss: .* Give it in W/m2/K"),
        (PLATE | {"tilt": 20}, "tilt: has no effect with plane_irradiance"),
        (PLATE | {"latitude": "51 m"}, "latitude: .* not an angle"),
        (PLATE | {"longitude": -150}, "plane_irradiance: 100 % of it comes at night"),
        (PLATE | {"return_temperature": 95}, "return_temperature: is above"),
        (PLATE | {"return_temperature": None}, "return_temperature: is required"),
        (PLATE | {"area": {"min": 0}, "preheats": True}, "preheats: needs a fixed area"),
        (PLATE | {"preheats": True}, "preheats: there is no demand"),
        (PLATE | {"pump_power": 0.01, "power_bus": "methane"}, "power_bus: 'methane' carries"),
        (PLATE | {"plane_irradiance": None, "irradiance": 100, "diffuse_irradiance": 300}, "above the global"),
        (TROUGH | {"direct_irradiance": 5}, "give one of the two parts"),
        (TROUGH | {"linear_loss": 1}, "linear_loss: belongs to the method janotte"),
        (TROUGH | {"incidence_coefficients": [0, 0]}, "takes 6, not 2"),
        (TROUGH | {"incidence_coefficients": [-1] * 6}, "more heat than there is light"),
    ],
)
def test_refusals(plant, message):
    with pytest.raises(ww.InputError, match=message):
        usable(plant)


def test_daily_means_are_refused():
    with pytest.raises(ww.InputError, match="it.irradiance: means over 24 h"):
        usable(SKY | {"type": "pv_plant", "capacity": 1}, step=24)
