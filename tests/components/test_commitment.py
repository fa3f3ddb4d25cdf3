"""Least load, starts and least running time."""

import itertools

import numpy as np
import pytest
from builders import demand, source, system, values

import wendewerk as ww
from wendewerk.core.errors import AuditError
from wendewerk.model.audit import audit

DUMP = {"type": "sink", "bus": "power"}


def town(load, step="1 h", backup=50, settings=None, **plant):
    """A plant of 10 MW at 10 EUR/MWh that runs at 4 MW or more, a dearer backup, and a free dump."""
    parts = {
        "town": demand(list(load)),
        "plant": source(10, **{"capacity": 10, "min_load": 0.4} | plant),
        "backup": source(backup),
        "dump": DUMP,
    }
    return system(parts, step=step, mip_gap=0, **settings or {})


def test_a_plant_is_off_or_at_its_least_load_and_prices_are_those_with_that_fixed():
    result = ww.optimize(town([0.5, 2, 6]))
    # 0.5 MW cost 25 EUR from the backup against 40 at least load; 2 MW cost 100 against 40.
    assert values(result.flow("plant")) == [0, 4, 6]
    assert result.total_cost == pytest.approx(25 + 40 + 60)
    assert values(result.price("power")) == [50, 0, 10]  # without the decisions, 10 throughout
    assert "decisions fixed" in result.dataset["price"].attrs["long_name"]
    assert any("Prices are those of the LP with these decisions fixed" in note for note in result.notes)
    assert result.summary["mip_gap"] == pytest.approx(0, abs=1e-9)


def test_without_a_least_load_the_model_stays_an_lp():
    assert not {"mip_gap", "starts"} & set(ww.optimize(town([1, 2], min_load=0)).summary.index)


@pytest.mark.parametrize(("step", "each"), [("2 h", 1), ("15 min", 8)])
@pytest.mark.parametrize(("cost", "starts", "total"), [("70 EUR", 2, 200 + 140), ("9 EUR/MW", 1, 200 + 80 + 90)])
def test_a_start_is_weighed_against_idling_at_any_step_length(step, each, cost, starts, total):
    # Idling through the two empty hours costs 80 EUR.
    result = ww.optimize(town(np.repeat([5, 0, 5], each), step, startup_cost=cost))
    assert result.total_cost == pytest.approx(total)
    assert result.summary["starts"] == result.variable("plant", "start").sum() == starts
    assert result.costs.loc["plant", "startup"] == pytest.approx(140 if starts == 2 else 90)


@pytest.mark.parametrize(("step", "each"), [("1 h", 1), ("20 min", 3)])
def test_least_running_time_holds_at_any_step_length_until_the_horizon_ends(step, each):
    result = ww.optimize(town(np.repeat([8, 0, 0, 0, 0, 0, 0, 8], each), step, min_up_time="3 h"))
    assert values(result.flow("plant")) == np.repeat([8, 4, 4, 0, 0, 0, 0, 8], each).tolist()


def test_least_running_time_is_rounded_up_to_whole_steps():
    assert values(ww.optimize(town([8, 0, 0], "2 h", min_up_time="2.5 h")).flow("plant")) == [8, 4, 0]


def test_a_plant_that_is_initially_on_needs_no_start_and_may_stop_at_once():
    result = ww.optimize(town([8, 0, 0], startup_cost=100, min_up_time=3, initially_on=True))
    assert (result.total_cost, result.summary["starts"]) == (pytest.approx(80), 0)


def test_a_slow_plant_can_still_start_and_stop():
    result = ww.optimize(town([0, 6, 6, 6, 0], backup=15, ramp_limit="10 %/h"))
    assert values(result.flow("plant")) == [0, 4, 5, 4, 0]


def test_least_load_and_start_cost_follow_a_chosen_size():
    # Each MW above 2 saves 40 EUR in the first hour and costs 5 in the second and 3 at the start: all 8 are built.
    chosen = {"capacity": {"max": 100}, "min_load": 0.5, "startup_cost": "3 EUR/MW", "min_up_time": 2}
    result = ww.optimize(town([8, 1, 0], **chosen))
    assert result.capacity("plant") == pytest.approx(8)
    assert values(result.flow("plant")) == [8, 4, 0]
    assert result.total_cost == pytest.approx(120 + 24)


def test_a_plant_that_is_not_built_has_no_starts():
    result = ww.optimize(town([8, 1, 3], backup=5, capacity={"max": 100}, annual_cost=1000))
    assert (result.capacity("plant"), result.summary["starts"]) == (0, 0)


def least_cost_by_trying(load, start_cost, up_steps):
    costs = []
    for on in itertools.product([0, 1], repeat=len(load)):
        starts = [t for t in range(len(on)) if on[t] and not (t and on[t - 1])]
        if all(all(on[t : t + up_steps]) for t in starts):
            hourly = np.where(on, 10 * np.clip(load, 4, 10) + 50 * np.maximum(load - 10, 0), 50 * load)
            costs.append(hourly.sum() + start_cost * len(starts))
    return min(costs)


@pytest.mark.parametrize("seed", range(1, 4))
def test_the_optimum_is_the_best_of_all_schedules_for_a_house_as_for_a_country(seed):
    random, size = np.random.default_rng(seed), [1e-3, 1, 1e4][seed % 3]
    load, cost, up = random.uniform(0, 12, 8) * (random.random(8) < 0.6), random.uniform(0, 150), seed % 4 + 1
    result = ww.optimize(town(load * size, capacity=10 * size, startup_cost=cost * size, min_up_time=up))
    assert result.total_cost == pytest.approx(size * least_cost_by_trying(load, cost, up), rel=1e-7)


@pytest.mark.parametrize("run", [ww.simulate, lambda scenario: ww.optimize(scenario, window="2 h")])
def test_the_merit_order_and_a_rolling_horizon_carry_the_state_on(run):
    result = run(town([0, 8, 0, 0, 0, 0], startup_cost=30, min_up_time=3, settings={"rules": "merit_order"}))
    assert values(result.flow("plant")) == [0, 8, 4, 4, 0, 0]
    assert result.total_cost == pytest.approx(160 + 30)


def test_the_priority_rules_refuse_each_parameter_by_name():
    plant = {"capacity": 10, "min_load": 0.4, "startup_cost": 5, "min_up_time": 2, "initially_on": True}
    with pytest.raises(ww.InputError) as error:
        ww.simulate(system({"town": demand([5, 5]), "coal": {"type": "conventional_plant", **plant}}))
    for key in list(plant)[1:]:
        assert f"coal.{key}: has no rule" in str(error.value)


@pytest.mark.parametrize(
    ("stricter", "fault"),
    [
        ({"min_load": 0.6}, "runs below its least load by 1 MW"),
        ({"min_up_time": 3}, "stops before its least running time by 2 h"),
        ({"startup_cost": 7}, "has a wrong cost by 7 EUR"),
        ({"ramp_limit": 0.1}, "exceeds its ramp limit by 1 MW"),
    ],
)
def test_the_audit_finds_a_schedule_that_breaks_them(stricter, fault):
    with pytest.raises(AuditError, match=fault):
        audit(town([0, 5, 0], **stricter).resolved(), ww.optimize(town([0, 5, 0])).dataset)


@pytest.mark.parametrize(
    ("plant", "message"),
    [
        ({"capacity": {"min": 1}}, "min_load: .* must be fixed or have a max"),
        ({"capacity": None}, "min_load: .* there is no capacity"),
        ({"min_load": 0, "startup_cost": 5}, "startup_cost: needs a min_load"),
        ({"min_load": 0, "min_up_time": 5}, "min_up_time: needs a min_load"),
        ({"min_load": 40}, "Did you mean 40 %"),
        ({"startup_cost": "5 EUR/MWh"}, "startup_cost"),
        ({"availability": 0.3}, "could never run"),
    ],
)
def test_bad_input_is_refused(plant, message):
    with pytest.raises(ww.InputError, match=message):
        town([1, 2], **plant).resolved()
