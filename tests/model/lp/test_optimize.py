"""Small LPs worked by hand. Most stand for a fault that other tools have had."""

import numpy as np
import pyomo.environ as pyo
import pytest
from builders import demand, source, store, system, values
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.model.lp import highs, interior


def solve(parts, **settings):
    return ww.optimize(system(parts, **settings))


@pytest.mark.parametrize(("step", "steps"), [("15 min", 16), ("1 h", 4), ("4 h", 1)])
def test_self_discharge_compounds_at_any_step(step, steps):
    parts = {"tank": store(100, initial_level=100, cyclic=False, self_discharge="10 %/h")}
    assert solve(parts, step=step, steps=steps).level("tank").iloc[-1] == pytest.approx(65.61)


@pytest.mark.parametrize(("ramp", "output"), [("10 %/h", [0, 20, 40]), (None, [0, 100, 100])])
def test_ramp_limit_scales_with_the_step(ramp, output):
    parts = {
        "load": demand([0, 100, 100]),
        "slow": source(1, capacity=100, ramp_limit=ramp),
        "dear": source(9),
    }
    assert values(solve(parts, step="2 h").flow("slow")) == output


def test_energy_and_cost_of_quarter_hours():
    result = solve({"load": demand([4] * 4), "grid": source(50)}, step="15 min")
    assert (result.summary["demand_mwh"], result.total_cost) == pytest.approx((4, 200))
    assert values(result.price("power")) == [50] * 4


@pytest.mark.parametrize("size", [10, {"min": 0}])
def test_levels_are_those_at_the_end_of_the_step(size):
    parts = {"paid": source(-1, capacity=1), "tank": store(size, cyclic=False)}
    assert values(solve(parts, steps=2).level("tank")) == [1, 2]


@pytest.mark.parametrize(("cyclic", "cost"), [(True, 10), (False, 100)])
def test_cyclic_or_started_empty(cyclic, cost):
    parts = {"load": demand([1, 0]), "grid": source([100, 10]), "tank": store(5, cyclic=cyclic)}
    assert solve(parts).total_cost == pytest.approx(cost)


def test_cyclic_store_with_a_start_level():
    result = solve({"load": demand([1, 0]), "grid": source([100, 10]), "tank": store(10, initial_level=5)})
    assert values(result.level("tank")) == [4, 5]


def test_burning_energy_in_a_store_is_flagged():
    lossy = store(10, capacity=10, initial_level=10, charge_efficiency=0.9, discharge_efficiency=0.9)
    with pytest.warns(ww.ResultWarning, match="tank destroys 1.9 MWh"):
        result = solve({"paid": source(-100), "tank": lossy}, steps=1)
    assert result.total_cost == pytest.approx(-190)
    assert len(result.warnings) == 1


@pytest.mark.parametrize("steps", [1, 2100])
def test_surplus_is_curtailed_and_the_store_stays_idle(steps):
    lossy = store(10, capacity=10, initial_level=10, charge_efficiency=0.9, discharge_efficiency=0.9)
    parts = {"load": demand(4), "pv": {"type": "solar", "capacity": 10, "availability": 1}, "tank": lossy}
    result = solve(parts, steps=steps)
    assert result.summary["curtailment_mwh"] == pytest.approx(6 * steps)
    assert result.variable("tank", "charge").max() == result.variable("tank", "discharge").max() == 0


@pytest.mark.parametrize(("rate", "annuity"), [("0 %", 50), ("5 %", 80.243), ("7 %", 94.393)])
def test_a_leap_year_costs_exactly_one_annuity(rate, annuity):
    parts = {"load": demand(1), "plant": source(capacity={"min": 0}, invest_cost=1000, lifetime="20 a")}
    result = solve(parts, steps=366, step="24 h", interest_rate=rate)
    assert result.total_cost == pytest.approx(annuity, abs=5e-4)
    assert result.summary["demand_mwh"] == 8784


def test_investment_without_an_interest_rate_is_flagged():
    with pytest.warns(ww.ResultWarning, match="No interest_rate"):
        solve({"load": demand([1]), "plant": source(capacity=1, invest_cost=1000, lifetime=20)})


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
@pytest.mark.parametrize("steps", [1, 4])
def test_co2_cap_and_its_prices_at_any_step_and_size(steps, scale):
    parts = {"load": demand(10 * scale), "a": source(20, emissions=1), "b": source(50)}
    result = solve(parts, steps=steps, step=1 / steps, limits={"co2": 6 * scale})
    assert result.total_cost == pytest.approx(320 * scale)
    assert result.summary["co2_price_eur_per_t"] == pytest.approx(30)
    assert values(result.price("power")) == [50] * steps


def test_co2_price_is_a_cost_of_its_own():
    result = solve({"load": demand([10]), "a": source(20, emissions=1), "b": source(50)}, co2_price="25 EUR/t")
    assert result.costs.loc["a"].to_dict() == pytest.approx({"investment": 0, "fixed": 0, "variable": 200, "co2": 250})


def test_shadow_price_counts_the_plants_shares():
    coal = {"type": "conventional_plant", "variable_cost": 20, "emissions": 1, "co2_share": "50 %"}
    result = solve({"load": demand([10]), "coal": coal, "b": source(50)}, limits={"co2": 6})
    assert values(result.flow("coal")) == [3]
    assert result.summary["co2_price_eur_per_t"] == pytest.approx(15)


def test_least_and_final_levels():
    tank = store(10, initial_level=10, cyclic=False, min_level=[0.8, 0.2], final_level="50 %")
    result = solve({"load": demand([9, 9]), "grid": source([9, 1]), "tank": tank})
    assert values(result.level("tank")) == [8, 5]


@pytest.mark.parametrize(("side", "capacity"), [("output", 7), ("input", 10)])
def test_the_side_that_a_converters_size_and_cost_refer_to(side, capacity):
    stack = {
        "type": "converter",
        "input": "power",
        "outputs": {"hydrogen": 0.7, "heat": 0.1},
        "capacity_on": side,
    }
    stack |= {"capacity": {"min": 0}, "annual_cost": 8784, "variable_cost": 2}
    parts = {
        "load": demand([7], "hydrogen"),
        "grid": source(),
        "stack": stack,
        "dump": {"type": "sink", "bus": "heat"},
    }
    result = solve(parts)
    assert (result.capacity("stack"), result.total_cost) == pytest.approx((capacity, 3 * capacity))
    assert result.components.loc["stack", "losses_mwh"] == pytest.approx(2)


def test_hours_tie_a_chosen_storages_sizes():
    tank = store({"min": 0}, hours=4, energy_annual_cost=8784)
    result = solve({"load": demand([0, 3]), "grid": source([0, 100]), "tank": tank})
    assert (result.capacity("tank"), result.energy_capacity("tank"), result.total_cost) == pytest.approx((3, 12, 24))


@pytest.mark.parametrize(
    ("parts", "limits", "message"),
    [
        (
            {"load": demand([5, 12, 5]), "grid": source(capacity=10)},
            None,
            r"'power' is short of supply: 2 MW at 2024-01-01 01:00\+01:00 \(step 2\)\.$",
        ),
        (
            {"load": demand([1, 1, 1]), "tank": store(2, initial_level=2, cyclic=False)},
            None,
            r"supply: 1 MW at \S+ 02:00",
        ),
        (
            {"load": demand([10]), "a": source(emissions=1), "b": source(capacity=2)},
            {"co2": 6},
            "of 6 t cannot be met: it is 2 t too low",
        ),
        ({"load": demand([1], "hydrogen")}, None, "'hydrogen' is short"),
        (
            {
                "load": demand([1]),
                "gas": source(bus="methane"),
                "chp": {"type": "converter", "input": "methane", "outputs": {"power": 0.25, "heat": 0.5}},
            },
            None,
            "'power' is short of supply: 1 MW",
        ),
        (
            {"grid": source([1]), "tank": store(9, capacity=2, cyclic=False, final_level=5)},
            None,
            "of tank is missed by 3",
        ),
    ],
)
def test_infeasibility_is_explained(parts, limits, message):
    with pytest.raises(ww.InfeasibleError, match=message):
        solve(parts, limits=limits)


def test_infeasibility_is_explained_in_a_large_model():
    load = np.full(5000, 5.0)
    load[30] = 15
    with pytest.raises(ww.InfeasibleError, match=r"2 MW at 2024-01-02 06:00"):
        solve({"load": demand(load), "grid": source(1, capacity=10), "tank": store(3)})


def test_unboundedness_names_the_components():
    parts = {
        "load": demand([1]),
        "grid": source(10),
        "other": source(90),
        "sale": {"type": "sink", "bus": "power", "variable_cost": -20},
    }
    with pytest.raises(ww.SolverError, match=r"unbounded.* through grid, sale\. ") as caught:
        solve(parts)
    assert not isinstance(caught.value, ww.InfeasibleError)


def test_time_limit():
    with pytest.raises(ww.SolverError, match="time limit"):
        ww.optimize(ww.load("home").with_values({"time.steps": 2000}), time_limit=1e-3)
    with pytest.raises(ww.InputError, match="time_limit"):
        ww.optimize(ww.load("home"), time_limit=-1)


def test_a_failing_method_gives_way_to_the_next(monkeypatch):
    scenario = ww.load("home").with_values({"time.steps": 1100})
    expected = ww.optimize(scenario).total_cost
    monkeypatch.setattr(interior, "MOST_ITERATIONS", 2)
    monkeypatch.setitem(highs._HIPO_SPARSE, "ipm_iteration_limit", 1)
    assert ww.optimize(scenario).total_cost == pytest.approx(expected, rel=1e-9)


def test_own_constraint():
    model = ww.build_model(system({"load": demand([4, 4]), "a": source(10), "b": source(30)}))
    cheap = model.components["a"].output
    model.quota = pyo.Constraint(expr=2 * (cheap[0] + cheap[1]) / 4 <= 2.5)
    model.band = pyo.Constraint(expr=(1, cheap[0], 1.5))
    assert ww.optimize(model).total_cost == pytest.approx(140)
    assert cheap[0].value + cheap[1].value == pytest.approx(5)
    model.too_much = pyo.Constraint(expr=model.components["b"].output[0] >= 6)
    with pytest.raises(ww.InfeasibleError, match="too_much"):
        ww.optimize(model)
    model.too_much.set_value(cheap[0] * cheap[1] <= 1)
    with pytest.raises(ww.InputError, match="too_much is not linear"):
        ww.optimize(model)


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_pyomos_own_interface_finds_the_same_cost_and_so_do_finer_steps_and_other_sizes(seed):
    random = np.random.default_rng(seed)
    load, price, sun = random.uniform(0, 10, 8), random.uniform(10, 90, 8), random.random(8)

    def scenario(repeat=1, scale=1.0):
        parts = {
            "load": demand(np.repeat(load, repeat) * scale),
            "grid": source(np.repeat(price, repeat), emissions=0.5),
            "pv": source(capacity={"min": 0}, availability=np.repeat(sun, repeat), annual_cost=2e5),
            "tank": store({"min": 0}, hours=2, energy_annual_cost=2e4, charge_efficiency=0.9),
        }
        return system(parts, step=1 / repeat, limits={"co2": 5 * scale})

    model = ww.build_model(scenario())
    pyo.SolverFactory("appsi_highs").solve(model)
    cost = pyo.value(model.cost)
    assert ww.optimize(scenario()).total_cost == pytest.approx(cost, rel=1e-8)
    assert ww.optimize(scenario(repeat=4)).total_cost == pytest.approx(cost, rel=1e-8)
    assert ww.optimize(scenario(scale=1e-5)).total_cost == pytest.approx(cost * 1e-5, rel=1e-8)
    assert ww.optimize(scenario(scale=1e5)).total_cost == pytest.approx(cost * 1e5, rel=1e-8)


def test_the_national_dispatch_benchmark(shared):
    result = ww.optimize(ww.load(shared / "benchmark/dispatch.yaml"))
    assert result.total_cost == pytest.approx(19_179_998_038, rel=1e-6)
    assert result.warnings == []


def test_prices_of_a_milp_are_those_with_the_integers_fixed_and_say_so():
    model = ww.build_model(system({"load": demand([3, 8]), "base": source(10, capacity=10), "peak": source(50)}))
    output = model.components["base"].output
    model.on = pyo.Var(model.steps, within=pyo.Binary)
    model.least = pyo.Constraint(model.steps, rule=lambda m, t: output[t] >= 5 * m.on[t])
    model.most = pyo.Constraint(model.steps, rule=lambda m, t: output[t] <= 10 * m.on[t])
    result = ww.optimize(model)
    assert (result.total_cost, result.summary["mip_gap"]) == pytest.approx((230, 0))
    assert values(result.price("power")) == [50, 10]
    assert "decisions fixed" in result.notes[0]
    assert "decisions fixed" in result.dataset["price"].attrs["long_name"]
