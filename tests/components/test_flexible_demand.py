import numpy as np
import pytest
from builders import demand, source, system, values
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

import wendewerk as ww


def response(load, prices, step="1 h", **more):
    parts = {"load": demand(load), "mains": source(prices), "flex": {"type": "demand_response", **more}}
    return system(parts, step=step)


@pytest.mark.parametrize(("step", "repeat"), [("1 h", 1), ("15 min", 4)])
def test_shifts_do_not_chain(step, repeat):
    load, prices = (np.repeat(row, repeat) for row in ([1, 0, 0, 0], [100, 80, 60, 0]))
    assert ww.optimize(response(load, prices, step, max_delay="1 h")).total_cost == pytest.approx(80)


def test_load_comes_early_within_the_capacity_and_the_dear_rest_is_shed():
    scenario = response([0, 0, 5], [0, 10, 100], max_advance=1, capacity=4, variable_cost=1, shed_cost=5, max_shed=0.2)
    result = ww.optimize(scenario)
    assert values(result.flow("mains")) == [0, 3, 1]
    assert result.costs.loc["flex", ["variable", "shedding"]].tolist() == pytest.approx([3, 5])


def test_a_rolling_horizon_leaves_no_shift_open():
    scenario = response([1, 1, 1, 1], [90, 10, 80, 0], max_delay=3)
    assert ww.optimize(scenario).total_cost == pytest.approx(0)
    assert ww.optimize(scenario, window="2 h").total_cost == pytest.approx(20)


def test_no_load_is_moved_twice():
    scenario = response([1, 1], [1, 2], max_delay=1).with_values({"again": {"type": "load_shift", "window": 2}})
    with pytest.raises(ww.InputError, match="more is to be moved than the demand"):
        scenario.check()


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.integers(1, 4), st.integers(0, 4))
def test_it_costs_what_a_plan_with_a_variable_for_each_pair_of_hours_costs(seed, delay, advance):
    rng = np.random.default_rng(seed)
    load, prices = rng.uniform(0, 5, 9), rng.uniform(0, 99, 9)
    pairs = [(t, u) for t in range(9) for u in range(9) if t != u and -advance <= u - t <= delay]
    leaves, arrives = (np.array([[pair[end] == t for pair in pairs] for t in range(9)]) for end in (0, 1))
    gains = [prices[u] - prices[t] + 2 for t, u in pairs]
    best = linprog(gains, np.vstack([leaves, arrives]), np.append(np.minimum(load, 3), [3] * 9)).fun
    scenario = response(load, prices, max_delay=delay, max_advance=advance, capacity=3, variable_cost=2)
    assert ww.optimize(scenario).total_cost == pytest.approx(load @ prices + best)


#: 100 cars of 100 kWh and 20 kW drive away 3 MWh in the first of four hours, and are plugged in for the rest.
CARS = {
    "type": "electric_vehicles",
    "count": 100,
    "distance": 8784 * 7.5,
    "consumption": "1 kWh/km",
    "battery_capacity": "100 kWh",
    "charging_power": "20 kW",
    "profile": {"values": [4, 0, 0, 0], "normalise": False},
    "plugged_in": [0, 1, 1, 1],
}


def fleet(prices=(0, 90, 50, 10), cars=None, **control):
    parts = {"mains": source(list(prices)), "cars": CARS | (cars or {})}
    return system(parts | ({"smart": {"type": "controlled_charging", "fleet": "cars", **control}} if control else {}))


def test_uncontrolled_cars_charge_at_full_power_as_soon_as_they_are_plugged_in():
    assert values(ww.optimize(fleet()).flow("cars")) == [0, -2, -1, 0]
    assert values(ww.optimize(fleet(cars={"charge_efficiency": 0.6})).flow("cars")) == [0, -2, -2, -1]


@pytest.mark.parametrize(("capacity", "drawn"), [(2, [0, 0, 1, 2]), (1, [0, 1, 1, 1])])
def test_the_controlled_share_waits_for_the_cheap_hours(capacity, drawn):
    assert values(ww.optimize(fleet(capacity=capacity)).flow("mains")) == drawn


def test_control_keeps_a_reserve_for_unplanned_trips():
    assert values(ww.optimize(fleet(capacity=2, min_level="80 %")).flow("mains")) == [0, 1, 0, 2]


@pytest.mark.parametrize(("cost_per_hour", "built"), [(19, 2), (21, 0)])
def test_control_is_bought_if_it_pays_and_for_no_more_than_the_fleet(cost_per_hour, built):
    # All 2 MW save 230 - 70 EUR in four hours: 20 EUR per MW and hour.
    result = ww.optimize(fleet(capacity={"min": 0}, annual_cost=cost_per_hour * 8784))
    assert result.capacity("smart") == pytest.approx(built)


@pytest.mark.parametrize(
    ("wear", "fed", "paid"), [(5, 2, 10), (45, 0, 0), ([5, *[45] * 9], 1, 5), ([5, *[9] * 9], 2, 14)]
)
def test_cars_feed_back_as_deep_as_the_wear_allows(wear, fed, paid):
    scenario = fleet((0, 50, 10, 10), {"distance": 0}, capacity=2, vehicle_to_grid=True, wear_cost=wear)
    result = ww.optimize(scenario.with_values({"town": demand(5)}))
    assert result.flow("smart").iloc[1] == pytest.approx(fed)
    assert result.costs.loc["smart", "wear"] == pytest.approx(paid)
    assert result.total_cost == pytest.approx(350 - 40 * fed + paid)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (lambda: fleet(cars={"charging_power": "5 kW"}), "cars.charging_power: gives the fleet a mean of 375 kW"),
        (lambda: fleet(cars={"battery_capacity": "20 kWh"}), "run empty at 2024-01-01 00:00"),
        (lambda: fleet(capacity=3), "smart.capacity: 3 MW are under control, but cars has 2 MW"),
        (lambda: fleet(capacity=1, wear_cost=4), "needs vehicle_to_grid"),
        (lambda: fleet(capacity=1, vehicle_to_grid=True, wear_cost=[4, 3]), "rise with the depth"),
    ],
)
def test_an_impossible_fleet_is_refused(scenario, message):
    with pytest.raises(ww.InputError, match=message):
        scenario().check()


@pytest.mark.parametrize("step", ["15 min", "1 h", "4 h"])
def test_the_usual_week_uses_a_week_s_energy_at_any_step(step):
    cars = {key: value for key, value in CARS.items() if key not in ("profile", "plugged_in")}
    scenario = system({"mains": source(1), "cars": cars}, step=step).with_values({"time.end": "2024-01-08"})
    assert ww.optimize(scenario).summary["demand_mwh"] == pytest.approx(0.75 * 168)


def test_demand_response_takes_the_load_that_controlled_charging_leaves():
    more = {"town": demand(5), "flex": {"type": "demand_response", "shed_cost": 60}}
    assert values(ww.optimize(fleet(capacity=2).with_values(more)).variable("flex", "shed")) == [0, 5, 0, 0]


def test_what_a_smart_grid_moves_is_not_moved_again():
    parts = {"grid": {"type": "smart_grid", "share": 0.5, "period": 1}, "sale": {"type": "sink", "bus": "power"}}
    scenario = response([4, 4], [90, 10], max_delay=1).with_values(parts | {"sale.variable_cost": [-80, 0]})
    assert values(ww.optimize(scenario).flow("mains")) == [0, 8]  # not 10, of which 2 were sold before
    with pytest.raises(ww.InputError, match="grid.share: more is to be moved than the demand"):
        fleet(capacity=2).with_values(parts).check()


def test_a_delay_that_is_shorter_than_a_step_is_flagged():
    with pytest.warns(ww.ResultWarning, match="flex.max_delay is shorter than a step, 2 h"):
        ww.optimize(response([1, 0, 0, 0], [9, 9, 1, 1], max_delay=1), step="2 h")


@pytest.mark.parametrize(
    ("own", "paid"),
    [
        (None, [30, 0]),  # the fleet's levy is on all 3 MWh
        ({"direction": "drawn"}, [15, 6]),  # half of them are under control, and pay 4 EUR in place of 10
        ({"direction": "drawn", "kind": "grid_fee"}, [30, 6]),
        ({"direction": "fed"}, [30, 0]),
    ],
)
def test_what_a_fleet_charges_pays_each_kind_of_levy_once(own, paid):
    levies = {"tax": {"type": "levy", "component": "cars", "rate": 10}}
    if own:
        levies["reduced"] = {"type": "levy", "component": "smart", "rate": 4, **own}
    costs = ww.optimize(fleet(capacity=1).with_values(levies)).costs.sum(axis=1)
    assert [costs["tax"], costs.get("reduced", 0)] == pytest.approx(paid)


def test_a_bonus_for_feeding_back_is_not_paid_for_charging_later():
    bonus = {"type": "levy", "component": "smart", "direction": "fed", "rate": -1}
    assert ww.optimize(fleet(capacity=2).with_values({"bonus": bonus})).summary["levy_eur"] == 0


@pytest.mark.parametrize(
    "mover", [{"type": "load_shift", "window": 2}, {"type": "smart_grid", "share": 1, "period": 1}]
)
def test_shifted_load_is_neither_supplied_nor_used_in_the_accounts(mover):
    result = ww.optimize(system({"load": demand([3, 1]), "mains": source([9, 1]), "mover": mover}))
    balance = result.accounts.frames()["balance"].sum()
    assert result.flow("mover").iloc[0] > 0
    assert balance[["supplied_mwh", "used_mwh", "losses_mwh"]].tolist() == pytest.approx([4, 4, 0])
