"""The check values of oemof.thermal 0.0.8 and MuSeKo's table 3-1, and what must hold for any input."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk import physics


def test_tank():
    assert physics.tank_energy(1000, 100, 50) == pytest.approx(56.628, abs=5e-4)
    beta, gamma, delta = physics.tank_losses(1, 10, 100, 50, 10)
    assert (beta, gamma) == pytest.approx((3.5318e-4, 2.8255e-4), abs=5e-9)
    assert delta == pytest.approx(0.010210, abs=5e-7)
    assert physics.wall_u_value(0.1, 0.05, 10, 2.5) == pytest.approx(1 / (0.1 + 2 + 0.4))


def test_flat_plate():
    efficiency = physics.collector_efficiency([99.8423, 10, 0], 30 - 9, 0.73, 1.7, 0.016)
    assert efficiency == pytest.approx([0.301765, 0, 0], abs=5e-7)


def test_trough():
    assert physics.incidence_modifier([50, -50], [-0.00159, 9.77e-5]) == pytest.approx([0.83525, 0.83525])
    assert physics.incidence_modifier(10, [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8]) == pytest.approx(0.94)
    assert physics.incidence_modifier(80, [0, 1e-3]) == 0
    janotte = physics.collector_efficiency(50, (235 + 300) / 2 - 30, 0.816 * 0.95, 0.0622, 0.00023)
    assert janotte == pytest.approx(0.220281, abs=5e-7)
    assert physics.collector_efficiency(100, 0, 0.816 * 0.95, constant_loss=64) == pytest.approx(0.1352)


def test_compression():
    assert physics.carnot_cop(40, 12, 0.4) == pytest.approx(4.47357, abs=5e-6)
    assert physics.carnot_cop(40, [1.3, 2], 0.5, icing_factor=0.8) == pytest.approx(
        [3.23669, 0.5 * 313.15 / 38], abs=5e-6
    )
    assert physics.carnot_eer(17, 35, 0.45) == pytest.approx(7.25375)


def test_no_lift_gives_neither_an_endless_nor_a_negative_cop():
    assert physics.carnot_cop(30, [29.99, 30, 35], 0.4) == pytest.approx([0.4 * 303.15 / 10] * 3)
    assert physics.carnot_eer(17, [17, -5], 0.45, min_lift=15) == pytest.approx([0.45 * 290.15 / 15] * 2)


@pytest.mark.parametrize(
    ("machine", "cold", "heat"),
    [
        ("kuehn", 16.44, 16.44 / 0.78773),  # x = 37
        ("rotartica", 8.7725, 11.724),  # x = 32.125
        ("safarik", 16.66028, 21.80596),  # x = 54.64
        ("broad_double_effect", 443.0229, 343.1134),  # x = 87.625
    ],
)
def test_absorption(machine, cold, heat):
    assert physics.absorption_cold_and_heat(machine, 85, 30, 15) == pytest.approx((cold, heat), rel=1e-5)
    assert physics.absorption_cold_and_heat(machine, 30, 45, 5) == (0, 0)


@pytest.mark.parametrize(("method", "tonnes"), [("iea", 75), ("efficiency", 125), ("finnish", 96.755)])
def test_emissions_of_chp(method, tonnes):
    assert 200 * physics.power_share_of_emissions(method, 0.3, 0.5, 0.525, 0.82) == pytest.approx(tonnes, abs=5e-4)


def test_heating_curve():
    assert physics.heating_curve([-20, -10, 0, 5, 10, 30], 130, 110) == pytest.approx([130, 130, 120, 115, 110, 110])


@pytest.mark.parametrize(
    ("function", "arguments", "cause"),
    [
        (physics.tank_energy, (1, 50, 50), "hot_temperature"),
        (physics.tank_losses, (1, 0, 90, 50, 10), "diameter"),
        (physics.wall_u_value, (0.1, 0), "conductivity"),
        (physics.carnot_cop, (40, 40, 0.4, 0), "min_lift"),
        (physics.heating_curve, (0, 90, 70, 10, -10), "cold_air"),
        (physics.absorption_cold_and_heat, ("broad_single_effect", 85, 30, 15), "machine"),
        (physics.power_share_of_emissions, ("exergy", 0.3, 0.5), "method"),
        (physics.power_share_of_emissions, ("iea", 0, 0), "both be 0"),
    ],
)
def test_refusals(function, arguments, cause):
    with pytest.raises(ww.InputError, match=cause):
        function(*arguments)


@settings(max_examples=40)
@given(st.floats(20, 120), st.floats(-30, 60), st.floats(0, 1200))
def test_a_warmer_day_never_does_harm(water, air, light):
    airs = np.array([air, air + 1])
    assert np.diff(physics.carnot_cop(water, airs, 0.4, icing_factor=0.8)) >= 0
    efficiency = physics.collector_efficiency(light + 1e-3, water + 61 - airs, 0.8, 3, 0.01)
    assert 0 <= efficiency[0] <= efficiency[1] <= 0.8
