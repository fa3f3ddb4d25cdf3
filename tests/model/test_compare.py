"""The rules' schedule is a feasible point of the LP, so the optimum never costs more."""

import numpy as np
import pytest
from builders import demand, system, violations
from hypothesis import given, settings
from hypothesis import strategies as st
from random_systems import random_scenario

import wendewerk as ww
from wendewerk.model.compare import same_system
from wendewerk.model.rules.dispatch import Dispatch
from wendewerk.model.rules.layout import Layout

pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")


def assert_feasible_and_no_cheaper(comparison):
    cost, broken = violations(comparison.rules, same_system(comparison.rules))
    assert broken == []
    assert cost == pytest.approx(comparison.rules.total_cost, rel=1e-9)
    assert comparison.optimal.total_cost <= cost + 1e-7 * abs(cost)
    assert comparison.difference["saving_eur"].sum() == pytest.approx(comparison.saving, abs=1e-7 * abs(cost))


@settings(max_examples=40)
@given(st.integers(0, 10**9))
def test_on_random_systems(seed):
    assert_feasible_and_no_cheaper(ww.compare(random_scenario(seed)))


@pytest.mark.parametrize("name", ["germany-2050", "germany-2050-current-demand"])
def test_on_the_bundled_scenarios(name):
    assert_feasible_and_no_cheaper(ww.compare(ww.load(name).with_values({"time.step": "12 h"})))


def test_on_a_whole_hourly_year():
    hourly = ww.simulate(ww.load("germany-2050"))
    assert violations(hourly, same_system(hourly))[1] == []


@settings(max_examples=40)
@given(st.integers(0, 10**9))
def test_the_rules_book_every_loss(seed):
    """Supply, less demand, losses and what stays in the storages, is what is traded. The sizing relies on it."""
    resolved = random_scenario(seed).resolved()
    dispatch = Dispatch(Layout(resolved))
    capacities = {name: resolved.components[name].capacity.max / 3 for name in dispatch.usable}
    dispatch.run(capacities)
    state, (losses, conventional, waste_heat) = dispatch.state, dispatch.feedback()
    supply = sum(capacities[name] * share for name, share in dispatch.usable.items()) + conventional + waste_heat
    demands = sum(resolved.demand(bus) for bus in resolved.buses)
    stored = sum(group["level"][-1].sum() for group in (state.gas_stores, state.buffers, state.electric_stores))
    stored -= np.delete(state.start_levels, 2).sum()
    traded = state.ledgers["residual"].sum() - state.gases["imported"].sum()
    assert (supply - demands - losses).sum() * dispatch.dt - stored == pytest.approx(traded, abs=1e-9 * demands.sum())


def test_the_saving_is_traced_to_its_component():
    parts = {
        "load": demand([0, 5, 5]),
        "wind": {"type": "wind", "capacity": 5, "availability": [1, 0, 0]},
        "battery": {"type": "battery", "energy_capacity": 5},
        "grid": {"type": "import", "bus": "power", "variable_cost": [50, 10, 100]},
    }
    comparison = ww.compare(system(parts))
    assert (comparison.rules.total_cost, comparison.optimal.total_cost) == pytest.approx((500, 50))
    assert comparison.difference["saving_eur"].to_dict() == pytest.approx(
        {"grid": 450, "load": 0, "wind": 0, "battery": 0}
    )
    assert "saves 450 EUR on grid" in repr(comparison)
    assert comparison.summary.loc["total_cost_eur"].to_dict() == pytest.approx({"rules": 500, "optimal": 50})
