"""Levies and grants, worked by hand."""

import numpy as np
import pytest
from builders import demand, source, store, system, values
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.model.audit.check import Check
from wendewerk.model.audit.transfers import check_transfer

RUNS = {
    "lp": ww.optimize,
    "merit order": lambda scenario: ww.simulate(scenario.with_values({"rules": "merit_order"})),
    "rolling": lambda scenario: ww.optimize(scenario, window="1 h", look_ahead="1 h"),
}


def levy(component, rate, **more):
    return {"type": "levy", "component": component, "rate": rate, **more}


def grant(component, share):
    return {"type": "grant", "component": component, "share": share}


def network(step="1 h", **more):
    """Heat costs 40 from the boiler, and a third of the power price from the heat pump."""
    pump = {"type": "heat_pump", "output": "heat", "cop": 3, "capacity": 3, "invest_cost": 87840, "lifetime": 10}
    parts = {"town": demand(3, "heat"), "grid": source([30, 60, 90]), "boiler": source(40, "heat"), "pump": pump}
    return system(parts | more, step=step, interest_rate=0)


@pytest.mark.parametrize("run", RUNS.values(), ids=RUNS)
def test_levies_and_a_grant_steer_and_are_kept_apart(run, tmp_path):
    # With 45 on its power, the pump's heat costs 25, 35 and 45, so the boiler takes the third step.
    # Its 3 MW cost 87,840 / 10 / 8784 = 1 EUR per MW and hour, of which 40 % are granted.
    hours = 0.25
    result = run(
        network(
            f"{hours} h",
            tax=levy("pump", 20, bus="power", kind="tax"),
            fee=levy("pump", "2.5 ct/kWh", bus="power", kind="grid_fee"),
            aid=grant("pump", "40 %"),
        )
    )
    result.to_netcdf(tmp_path / "result.nc")
    for found in (result, run(ww.open_result(tmp_path / "result.nc").scenario)):
        assert values(found.flow("pump", "heat")) == [3, 3, 0]
        kinds = found.costs.sum()[["tax", "grid_fee", "investment", "grant", "variable"]] / hours
        assert values(kinds) == [40, 50, 9, -3.6, 30 + 60 + 120]
        assert values(found.summary[["tax_eur", "grid_fee_eur", "grant_eur"]] / hours) == [40, 50, -3.6]


@pytest.mark.parametrize("run", RUNS.values(), ids=RUNS)
def test_a_bonus_is_paid_on_the_power_of_a_chp_plant(run):
    # A MWh of heat takes 2 of gas (60) and gives 0.8 of power: 60 - 0.8 (price + 20) is 36 and 28, against 30.
    chp = {"type": "chp", "input": "methane", "heat_bus": "heat", "capacity": 10}
    parts = {
        "town": demand(5, "heat"),
        "gas": source(30, "methane"),
        "boiler": source(30, "heat"),
        "chp": chp | {"electrical_efficiency": 0.4, "thermal_efficiency": 0.5},
        "sale": {"type": "export", "bus": "power", "variable_cost": [-10, -20]},
        "bonus": levy("chp", -20, bus="power", kind="chp_bonus"),
    }
    result = run(system(parts))
    assert values(result.flow("chp", "power")) == [0, 4]
    assert result.costs.at["bonus", "chp_bonus"] == pytest.approx(-80)
    assert result.total_cost == pytest.approx(5 * 30 + 5 * 28)


def test_a_bonus_on_cogenerated_power_is_not_paid_for_condensing():
    # The heat takes 10 MWh of gas and gives 4 of power. The other 10 that it may burn give 5 more, without a bonus.
    chp = {"type": "chp", "input": "methane", "heat_bus": "heat", "capacity": 10, "condensing_efficiency": 0.5}
    parts = {
        "town": demand([5], "heat"),
        "gas": source(30, "methane"),
        "chp": chp | {"electrical_efficiency": 0.4, "thermal_efficiency": 0.5},
        "sale": {"type": "export", "bus": "power", "variable_cost": -100},
        "bonus": levy("chp", -20, variable="cogenerated_power"),
    }
    result = ww.optimize(system(parts))
    assert (result.flow("chp", "power").sum(), result.summary["levy_eur"]) == pytest.approx((9, -80))


@pytest.mark.parametrize(("direction", "paid"), [("drawn", 2 * 5), ("fed", 1 * 5)])
def test_a_storage_pays_on_one_way_only(direction, paid):
    parts = {"town": demand([0, 1]), "grid": source([10, 100]), "cell": store(5, charge_efficiency=0.5)}
    result = ww.optimize(system(parts | {"fee": levy("cell", 5, direction=direction)}))
    assert result.summary["levy_eur"] == pytest.approx(paid)
    assert result.total_cost == pytest.approx(20 + paid)


def test_a_varying_levy_on_a_fixed_demand():
    result = ww.optimize(system({"town": demand([2, 3]), "grid": source(), "fee": levy("town", [10, 100])}))
    assert result.total_cost == pytest.approx(320)


@pytest.mark.parametrize(("share", "size"), [(0.4, 0), (0.6, 3)])
def test_a_grant_tips_an_investment(share, size):
    # A MW saves 30 + 20 + 10 in the three hours and costs 3 * 40: it pays from a grant of a half.
    changes = {"pump.capacity": {"min": 0}, "pump.invest_cost": 40 * 87840}
    result = ww.optimize(network(aid=grant("pump", share)).with_values(changes))
    assert result.capacity("pump") == pytest.approx(size)
    assert result.summary["grant_eur"] == pytest.approx(-share * 120 * size)


def test_a_grant_covers_both_sizes_of_a_storage_but_not_its_upkeep():
    costs = {"invest_cost": 8784, "energy_invest_cost": 2 * 8784, "fixed_cost": 8784, "lifetime": 1}
    cell = store({"min": 0}, capacity=3, **costs)
    parts = {"town": demand([0, 2]), "grid": source([0, 100]), "cell": cell, "aid": grant("cell", 0.5)}
    result = ww.optimize(system(parts, interest_rate=0))
    assert result.summary["grant_eur"] == pytest.approx(-0.5 * 2 * (3 * 1 + 2 * 2))


@settings(max_examples=5)
@given(st.lists(st.integers(-50, 100), min_size=3, max_size=3), st.integers(0, 100))
def test_they_cost_the_same_as_when_written_into_the_plant(rates, percent):
    chosen = {"pump.capacity": {"min": 0, "max": 5}}
    apart = network(fee=levy("pump", rates, bus="power"), aid=grant("pump", percent / 100)).with_values(chosen)
    inside = {"pump.variable_cost": np.array(rates) / 3, "pump.invest_cost": 87840 * (1 - percent / 100)}
    expected = ww.optimize(network().with_values(chosen | inside)).total_cost
    assert ww.optimize(apart).total_cost == pytest.approx(expected)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"x": levy("pumpe", 1)}, "x.component: there is no component 'pumpe'. Did you mean 'pump'"),
        ({"x": levy("pump", 1)}, "x.bus: is required, as pump is joined to several"),
        ({"x": levy("pump", 1, bus="methane")}, "x.bus: pump is not joined to 'methane'"),
        ({"x": levy("pump", 1, bus="heat", direction="drawn")}, "x.direction: nothing is drawn"),
        ({"cell": store(1), "x": levy("cell", 1)}, "x.direction: is required"),
        ({"x": levy("pump", 1, variable="power")}, "x.variable: pump reports no 'power'"),
        ({"x": levy("x", 1)}, "x neither draws nor feeds"),
        ({"x": levy("grid", 1, kind="co2")}, "kind: 'co2' has another meaning"),
        ({"x": levy("grid", 1, kind="Grid fee")}, "kind: 'Grid fee' is not a word"),
        ({"x": grant("boiler", 0.5)}, "boiler has no invest_cost"),
        ({"x": grant("pump", 0.7), "y": grant("pump", 0.4)}, "add up to 110 %"),
        ({"new": source(capacity=1, annual_cost=5), "x": grant("new", 0.5)}, "new has an annual_cost"),
    ],
)
def test_refusals(more, message):
    with pytest.raises(ww.InputError, match=message):
        network(**more).check()


def test_the_audit_holds_them_to_their_parameters():
    scenario = network(fee=levy("pump", 45, bus="power"), aid=grant("pump", 0.4))
    dataset = ww.optimize(scenario).dataset

    def failures(changes):
        check = Check(scenario.with_values(changes).resolved(), dataset)
        for name in ("fee", "aid"):
            check_transfer(check, name, check.system.components[name])
        return [text.partition(" by ")[0] for text in check.failures]

    assert failures({}) == []
    assert failures({"fee.bus": "heat"}) == ["fee misses what it is levied on"]
    assert failures({"fee.rate": 46, "aid.share": 0.5}) == ["fee has a wrong cost", "aid has a wrong cost"]


def test_the_priority_rules_refuse_them_by_name():
    with pytest.raises(ww.InputError, match="fee"):
        ww.simulate(system({"town": demand([1]), "grid": {"type": "import", "bus": "power"}, "fee": levy("grid", 1)}))
