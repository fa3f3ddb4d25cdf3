import numpy as np
import pytest

from wendewerk.physics import pipes


def test_streams_mix_by_mass_flow():
    assert pipes.mixed_temperature([0.9, 0.1], [60, 40]) == pytest.approx(58)


def test_standing_water_is_as_cold_as_the_ground_and_needs_no_pressure():
    assert pipes.outlet_temperature(90, 10, [0, 5], 0).tolist() == [10, 10]
    assert pipes.mixed_temperature([0, 0], [60, 40], standing=10) == 10
    assert pipes.friction_pressure_drop(0, 0.1, 100) == pipes.friction_pressure_drop(0, 0.1, 100, 1e-4) == 0


def test_laminar_flow_follows_hagen_and_poiseuille():
    expected = 128 * 0.00035 * 100 * (0.01 / 971.78) / (np.pi * 0.05**4)
    assert pipes.friction_pressure_drop(0.01, 0.05, 100) == pytest.approx(expected)


@pytest.mark.parametrize("roughness", [0, 1e-5, 5e-3])
def test_the_friction_factor_solves_colebrook(roughness):
    reynolds = np.geomspace(2300, 1e8, 20)
    root = pipes.friction_factor(reynolds, 0.02, roughness) ** -0.5
    assert root == pytest.approx(-2 * np.log10(roughness / (3.71 * 0.02) + 2.51 * root / reynolds), rel=1e-10)
