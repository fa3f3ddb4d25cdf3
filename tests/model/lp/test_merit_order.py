import numpy as np
import pytest
from builders import demand, source, store, system, values, violations
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.model.compare import same_system
from wendewerk.model.lp.basis import is_optimal
from wendewerk.model.lp.windows import Windows


def local(parts, **more):
    return system(parts, rules="merit_order", **more)


def test_the_cheapest_plants_run_first_counting_all_their_products():
    parts = {
        "heat": demand([6, 6], "heat"),
        "gas": source(30, "methane"),
        "chp": {"type": "converter", "input": "methane", "outputs": {"heat": 0.5, "power": 0.25}, "capacity": 4},
        "boiler": {"type": "converter", "input": "methane", "outputs": {"heat": 1}},
        "market": {"type": "sink", "bus": "power", "variable_cost": [-50, -70]},
    }
    # Heat costs 30 from the boiler, and 60 - 25 or 60 - 35 from the CHP unit.
    assert values(ww.simulate(local(parts)).flow("chp", "heat")) == [0, 4]


@pytest.mark.parametrize(("threshold", "levels"), [(50, [2, 2, 1, 0]), (None, [0, 0, 0, 0]), (80, [2, 2, 2, 1])])
def test_a_storage_follows_its_threshold(threshold, levels):
    parts = {"load": demand(1), "grid": source([10, 40, 60, 90]), "tank": store(2, stored_value=threshold)}
    assert values(ww.simulate(local(parts)).level("tank")) == levels


def test_the_default_threshold_is_the_mean_of_the_past():
    parts = {"load": demand(1), "grid": source([60, 20, 30, 50]), "tank": store(1)}
    assert values(ww.simulate(local(parts)).level("tank")) == [0, 1, 1, 0]


def test_a_cap_is_rationed_evenly():
    parts = {"load": demand(10), "coal": source(20, emissions=1), "clean": source([50, 50, 90])}
    assert values(ww.simulate(local(parts, limits={"co2": 6})).flow("coal")) == [2, 2, 2]


def test_what_needs_foresight_is_an_error_that_says_so():
    scenario = local({"load": demand([1, 3]), "grid": source(5, capacity=2), "tank": store(1)})
    with pytest.raises(ww.InfeasibleError, match=r"(?s)1 MW at 2024-01-01 01:00.*without foresight"):
        ww.simulate(scenario)
    assert ww.optimize(scenario).total_cost == pytest.approx(20)


def test_chosen_sizes_are_refused():
    with pytest.raises(ww.InputError, match="tank.energy_capacity: the merit order needs a fixed size"):
        ww.simulate(local({"load": demand([1]), "grid": source(), "tank": store({"min": 0})}))


@pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")
@settings(max_examples=20)
@given(st.integers(0, 10**6))
def test_its_schedule_is_feasible_in_the_lp_and_the_optimum_costs_no_more(seed):
    random = np.random.default_rng(seed)
    parts = {
        "load": demand(random.uniform(0, 10, 12)),
        "grid": source(random.uniform(10, 90, 12)),
        "coal": source(30, capacity=6, ramp_limit=0.3, emissions=1),
        "dump": {"type": "sink", "bus": "power"},
        "tank": store(9, capacity=4, charge_efficiency=0.9, self_discharge=0.01, min_level=0.1),
        "shift": {"type": "load_shift", "window": 4, "above_max": 1},
    }
    comparison = ww.compare(local(parts, limits={"co2": random.uniform(0, 40)}))
    cost, broken = violations(comparison.rules, same_system(comparison.rules))
    assert broken == []
    assert comparison.optimal.total_cost <= cost + 1e-6


@pytest.mark.parametrize(
    ("status", "demand", "expected"),
    [
        ([1, 0, 0], 3, ([3, 0, 3], 10)),
        ([1, 0, 0], 5, None),  # the cheap plant would exceed its 4 MW
        ([0, 1, 0], 5, ([4, 1, 5], 30)),  # its reduced cost takes it to its upper bound
        ([0, 1, 0], 3, None),
        ([1, 1, 0], 3, None),  # no basis
    ],
)
def test_a_basis_of_two_plants_is_judged_by_bounds_and_prices(status, demand, expected):
    found, price = np.zeros(3), np.zeros(3)
    program = np.array([[1.0, 1, -1]]), *np.array([[10.0, 30, 0], [0, 0, demand], [4, np.inf, demand]])
    optimal = is_optimal(np.array(status), *program, (1e-9, 1e-9), found, price)
    assert ((list(found), price[0]) if optimal else None) == expected


@pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")
@pytest.mark.parametrize("seed", range(5))
def test_known_bases_give_what_highs_gives_in_every_step(seed, monkeypatch):
    random, steps = np.random.default_rng(seed), 200
    scale = 10.0 ** (2 * seed - 4)
    parts = {
        "load": demand(scale * random.uniform(0, 10, steps)),
        "homes": demand(scale * random.uniform(0, 5, steps), "heat"),
        "grid": source(random.uniform(10, 90, steps)),
        "coal": source(30, capacity=6 * scale, ramp_limit=0.3),
        "dump": {"type": "sink", "bus": "power"},
        "pump": {
            "type": "heat_pump",
            "output": "heat",
            "source_temperature": random.uniform(-5, 20, steps),
            "supply_temperature": 45,
            "capacity": 8 * scale,
        },
        "battery": store(9 * scale, capacity=4 * scale, charge_efficiency=0.9, min_level=0.1),
        "tank": store(6 * scale, "heat", self_discharge=0.01, stored_value=random.uniform(5, 25, steps)),
    }
    solved, solve = [], Windows.solve
    monkeypatch.setattr(Windows, "solve", lambda self, t, *more: solved.append(t) or solve(self, t, *more))
    quick = ww.simulate(local(parts))
    assert len(solved) < steps / 3
    monkeypatch.setattr(Windows, "timeline", lambda *_: None)
    np.testing.assert_allclose(quick.dataset["flow"], ww.simulate(local(parts)).dataset["flow"], atol=1e-7 * scale)
    assert solved[-steps:] == list(range(steps))
