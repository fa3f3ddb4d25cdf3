import numpy as np
import pytest
from builders import demand, system
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

import wendewerk as ww
from wendewerk.model.rules import sizing
from wendewerk.model.rules.sizing import best_mix

TRADE = {"grid": {"type": "import", "bus": "power"}, "out": {"type": "export", "bus": "power"}}


def sized(availability, **ends):
    return {"type": "wind", "capacity": {"min": 0, **ends}, "availability": availability}


def test_a_mix_that_matches_the_load_is_found():
    parts = {"load": demand([3, 5, 3, 5]), "day": sized([1, 0, 1, 0]), "night": sized([0, 0.5, 0, 0.5])}
    result = ww.simulate(system(parts | TRADE))
    assert (result.capacity("day"), result.capacity("night")) == pytest.approx((3, 10))


def test_losses_are_supplied_too():
    battery = {"type": "battery", "energy_capacity": 100, "charge_efficiency": 0.8}
    result = ww.simulate(system({"load": demand([0, 8]), "wind": sized([1, 0]), "battery": battery} | TRADE))
    assert result.capacity("wind") == pytest.approx(10, rel=1e-3)


def test_maxima_that_are_too_small_are_raised_by_one_factor_and_it_is_said():
    parts = {"load": demand([9, 9]), "a": sized([1, 1], max=2), "b": sized([1, 1], max=4)}
    with pytest.warns(ww.ResultWarning, match="raised them all by 50 %"):
        result = ww.simulate(system(parts | TRADE))
    assert (result.capacity("a"), result.capacity("b")) == pytest.approx((3, 6))


def test_it_is_said_if_the_iteration_does_not_settle(monkeypatch):
    monkeypatch.setattr(sizing, "MOST_ROUNDS", 2)
    battery = {"type": "battery", "energy_capacity": 100, "charge_efficiency": 0.5}
    with pytest.warns(ww.ResultWarning, match="did not settle"):
        ww.simulate(system({"load": demand([0, 8]), "wind": sized([1, 0]), "battery": battery} | TRADE))


@given(st.integers(0, 10**6))
def test_no_other_solver_finds_a_better_mix(seed):
    random = np.random.default_rng(seed)
    shares, load = random.random((3, 50)) ** 2, 1 + random.random(50)
    lower, upper = random.random(3), 2.5 + 3 * random.random(3)
    mix, raised = best_mix(shares, load, lower, upper)

    def norm(capacities):
        return np.linalg.norm(np.cumsum(capacities @ shares - load))

    equal = {"type": "eq", "fun": lambda capacities: (capacities @ shares - load).sum()}
    other = minimize(norm, upper, bounds=list(zip(lower, upper * raised, strict=True)), constraints=[equal])
    assert equal["fun"](mix) == pytest.approx(0, abs=1e-8)
    assert np.all((mix >= lower) & (mix <= upper * raised * (1 + 1e-12)))
    assert norm(mix) <= other.fun + 1e-4
