import numpy as np
import pytest
from builders import demand, source, store, system, values
from hypothesis import given, settings
from hypothesis import strategies as st
from random_systems import random_scenario

import wendewerk as ww

pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")


def test_levels_carry_over_from_window_to_window():
    parts = {"load": demand(1), "tank": store(10, initial_level=10, cyclic=False), "unserved": source(1000)}
    result = ww.optimize(system(parts, steps=12), window="4 h")
    assert (result.flow("tank").sum(), result.flow("unserved").sum()) == pytest.approx((10, 2))
    assert result.mode == "rolling"


def test_a_cap_holds_over_all_windows_together():
    parts = {"load": demand([2, 2, 10, 10]), "coal": source(20, emissions=1), "clean": source(50)}
    result = ww.optimize(system(parts, limits={"co2": 6}), window=2)
    assert result.flow("coal").groupby([0, 0, 1, 1]).sum().tolist() == pytest.approx([3, 3])


def test_a_window_exceeds_its_part_of_a_cap_only_if_it_must():
    parts = {
        "load": demand([5, 4]),
        "coal": source(20, emissions=1),
        "clean": source(50, capacity=4, availability=[0, 1]),
    }
    assert values(ww.optimize(system(parts, limits={"co2": 6}), window=1).flow("coal")) == [5, 1]
    with pytest.raises(ww.InfeasibleError, match="without foresight"):
        ww.optimize(system(parts, limits={"co2": 4}), window=1)


@pytest.mark.parametrize(("look_ahead", "cost"), [(0, 90), (1, 50), (2, 10)])
def test_each_step_of_look_ahead_finds_a_cheaper_hour(look_ahead, cost):
    parts = {"load": demand([0, 0, 1]), "grid": source([10, 50, 90]), "tank": store(1, cyclic=False)}
    assert ww.optimize(system(parts), window=1, look_ahead=look_ahead).total_cost == pytest.approx(cost)


def test_a_stored_value_stands_in_for_the_future():
    parts = {"load": demand([0, 0, 1]), "grid": source([10, 50, 90]), "tank": store(1, stored_value=30)}
    assert ww.optimize(system(parts), window=1).total_cost == pytest.approx(10)


def test_a_ramp_limit_holds_across_windows():
    parts = {"load": demand([0, 9, 9]), "slow": source(1, capacity=10, ramp_limit=0.2), "dear": source(9)}
    assert values(ww.optimize(system(parts), window=1).flow("slow")) == [0, 2, 4]


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.integers(1, 6), st.integers(0, 3))
def test_it_costs_no_less_than_full_foresight_and_the_same_with_one_window(seed, window, look_ahead):
    random = np.random.default_rng(seed)
    parts = {
        "load": demand(random.uniform(1, 10, 12)),
        "grid": source(random.uniform(10, 90, 12)),
        "coal": source(5, capacity=6, emissions=1),
        "tank": store(9, capacity=4, charge_efficiency=0.9, cyclic=bool(seed % 2)),
        "shift": {"type": "smart_grid", "share": 0.2, "period": 3},
    }
    scenario = system(parts, limits={"co2": random.uniform(0, 40)})
    best = ww.optimize(scenario).total_cost
    assert ww.optimize(scenario, window=window, look_ahead=look_ahead).total_cost >= best - 1e-6
    assert ww.optimize(scenario, window=12).total_cost == pytest.approx(best, rel=1e-6)


@settings(max_examples=25)
@given(st.integers(0, 10**9))
def test_in_a_comparison_it_costs_no_less_than_the_optimum(seed):
    comparison = ww.compare(random_scenario(seed), window="4 h", look_ahead="2 h")
    least = comparison.optimal.total_cost
    assert comparison.rolling.total_cost >= least - 1e-7 * abs(least)


def test_a_comparison_tells_how_much_of_the_gain_needs_foresight():
    parts = {
        "load": demand([0, 0, 1]),
        "battery": {"type": "battery", "energy_capacity": 1},
        "grid": {"type": "import", "bus": "power", "variable_cost": [10, 30, 90]},
    }
    comparison = ww.compare(system(parts), window=1, look_ahead=1)
    assert comparison.summary.loc["total_cost_eur"].to_dict() == pytest.approx(
        {"rules": 90, "rolling": 30, "optimal": 10}
    )
    assert comparison.foresight_share == pytest.approx(0.25)
    assert "25 % needs more foresight" in repr(comparison)


@pytest.mark.parametrize(
    ("size", "options", "message"),
    [
        ({"min": 0}, {"window": 1}, "cannot choose sizes. Fix tank.energy_capacity"),
        (1, {"window": "90 min"}, "window: 90 min is not a whole number of steps"),
        (1, {"window": 0}, "window: 0 must be above 0"),
        (1, {"look_ahead": 1}, "look_ahead: needs a window"),
    ],
)
def test_what_cannot_roll_is_refused(size, options, message):
    with pytest.raises(ww.InputError, match=message):
        ww.optimize(system({"load": demand([1, 1]), "grid": source(), "tank": store(size)}), **options)


def test_prices_of_windows_with_on_off_decisions_are_labelled_so():
    parts = {"load": demand([1, 8, 8, 1]), "block": source(10, capacity=10, min_load=0.5), "peak": source(50)}
    result = ww.optimize(system(parts), window="2 h")
    assert result.total_cost == pytest.approx(2 * 50 + 16 * 10)
    assert result.summary["mip_gap"] < 1e-3
    assert "decisions fixed" in result.dataset["price"].attrs["long_name"]


def test_a_ramp_is_not_rationed_like_a_limit_on_a_horizon_of_two_steps():
    parts = {"load": demand([9, 9]), "slow": source(1, capacity=10, ramp_limit=0.2), "dear": source(9)}
    assert values(ww.optimize(system(parts), window=1).flow("slow")) == [9, 9]


def test_what_a_window_brings_forward_is_made_up_while_there_is_room():
    parts = {"load": demand([1, 2, 2, 1, 1, 1]), "grid": source([1, 9, 9, 9, 9, 9])}
    parts["shift"] = {"type": "load_shift", "window": 6}
    assert values(ww.optimize(system(parts), window=1, look_ahead=1).flow("shift"))[3:] == [0, 0, 0]


def test_prices_that_hold_a_penalty_are_flagged():
    parts = {"load": demand([5, 4]), "coal": source(20, emissions=1)}
    scenario = system(parts | {"clean": source(50, capacity=4, availability=[0, 1])}, limits={"co2": 6})
    (warning,) = ww.optimize(scenario, window=1).warnings
    assert warning.startswith("In 1 step, first at 2024-01-01 00:00")
    assert not ww.optimize(scenario.with_values({"limits.co2": 10}), window=1).warnings
