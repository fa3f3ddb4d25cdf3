"""CHP plants, part-load curves, firm capacity and the primary energy cap."""

import numpy as np
import pytest
from builders import demand, source, store, system, values

import wendewerk as ww
from wendewerk.core.errors import AuditError
from wendewerk.model.audit import audit

CHP = {"type": "chp", "input": "methane", "heat_bus": "heat", "electrical_efficiency": 0.3, "thermal_efficiency": 0.5}
BOILER = {"type": "boiler", "input": "methane", "output": "heat", "efficiency": 1}
FIRING = {"supplementary_firing": 0.2, "supplementary_thermal_efficiency": 0.9}


def market(price):
    return {"type": "export", "bus": "power", "variable_cost": (-np.array(price)).tolist()}


def works(heat, price, more=None, step="1 h", **chp):
    """A CHP plant on gas at 20 EUR/MWh that sells its power."""
    parts = {"town": demand(heat, "heat"), "gas": source(20, "methane"), "market": market(price), "chp": CHP | chp}
    return system(parts | (more or {}), step=step, mip_gap=0)


def flows(result, name="chp"):
    return [values(result.flow(name, bus)) for bus in ("methane", "power", "heat")]


@pytest.mark.parametrize(("on", "size"), [("output", 3), ("heat", 5), ("input", 10)])
def test_back_pressure_with_gas_and_electric_boilers_on_one_network(on, size):
    # Heat from the CHP plant costs 40 - 0.6 price, from the boiler 20, and from the heater the price.
    more = {
        "boiler": BOILER,
        "heater": {"type": "electric_heater", "output": "heat", "efficiency": 1},
        "grid": source([100, 30, 5]),
    }
    result = ww.optimize(works([8, 8, 8], [100, 30, 5], more, capacity=size, capacity_on=on))
    assert flows(result) == [[-10, 0, 0], [3, 0, 0], [5, 0, 0]]
    assert values(result.flow("boiler", "heat")) == [3, 8, 0]
    assert values(result.flow("heater", "heat")) == [0, 0, 8]


def test_extraction_gives_up_power_for_heat_between_its_two_limits():
    # Each MW of heat costs (0.5 - 0.3) / 0.5 = 0.4 MW of power. Condensing pays above 40 EUR/MWh.
    result = ww.optimize(works([0, 2, 2, 5], [60, 60, 30, 60], capacity=5, condensing_efficiency=0.5))
    assert flows(result) == [[-10, -10, -4, -10], [5, 4.2, 1.2, 3], [0, 2, 2, 5]]
    assert values(result.variable("chp", "cogenerated_power")) == [0, 1.2, 1.2, 3]
    assert values(result.price("heat"))[1:3] == [0.4 * 60, 40 - 0.6 * 30]


@pytest.mark.parametrize("capacity", [3, {"min": 3, "max": 30}])
def test_supplementary_firing_waits_for_full_load(capacity):
    # Its heat is the cheaper, so without the condition it would run in the first hour too.
    chp = {"capacity": capacity, "annual_cost": 1e6, "emissions": 1, "variable_cost": 2, **FIRING}
    result = ww.optimize(works([4, 5.9, 6.8], [0, 0, 0], **chp))
    assert flows(result) == [[-8, -11, -12], [2.4, 3, 3], [4, 5.9, 6.8]]
    assert result.summary["emissions_t"] == pytest.approx(0.3 * 31)
    assert result.costs.loc["chp", "variable"] == pytest.approx(2 * 0.3 * 31)


@pytest.mark.parametrize(("method", "tonnes"), [("iea", 75), ("efficiency", 125), ("finnish", 96.755)])
def test_emissions_are_split_as_by_oemof_thermal_and_condensing_counts_for_power(method, tonnes):
    chp = {"capacity_on": "input", "capacity": 3000, "emissions": 0.2, "emission_allocation": method}
    summary = ww.optimize(works([1000], [0], step="30 min", **chp)).summary
    assert summary["chp_power_emissions_t"] == pytest.approx(tonnes, abs=1e-3)
    assert summary["chp_heat_emissions_t"] == pytest.approx(200 - tonnes, abs=1e-3)
    summary = ww.optimize(works([1000], [60], step="30 min", condensing_efficiency=0.5, **chp)).summary
    assert summary["chp_power_emissions_t"] == pytest.approx(tonnes + 100, abs=1e-3)
    assert summary["chp_heat_emissions_t"] == pytest.approx(200 - tonnes, abs=1e-3)


@pytest.mark.parametrize("seed", range(2))
def test_a_chp_plant_with_every_option_passes_the_audit_and_its_emissions_add_up(seed):
    random = np.random.default_rng(seed)
    chp = {
        "capacity": [5, {"max": 8}][seed % 2],
        "annual_cost": 1e4,
        "availability": random.uniform(0.7, 1, 5).tolist(),
        "electrical_efficiency": random.uniform(0.25, 0.4, 5).tolist(),
        "condensing_efficiency": 0.5,
        "supplementary_electrical_efficiency": 0.05,
        "min_load": 0.3,
        "startup_cost": "4 EUR/MW",
        "ramp_limit": 0.25,
        "emissions": 0.4,
        "emission_allocation": "finnish",
    }
    more = {"backup": source(70, "heat"), "tank": store(4, "heat")}
    summary = ww.optimize(works(random.uniform(0, 9, 5), random.uniform(-20, 90, 5), more, **chp, **FIRING)).summary
    assert summary["chp_power_emissions_t"] + summary["chp_heat_emissions_t"] == pytest.approx(summary["emissions_t"])
    assert summary["emissions_t"] > 0


def test_the_audit_finds_supplementary_firing_below_full_load():
    found = ww.optimize(works([5.9], [0], capacity=3, **FIRING)).dataset
    found["capacity"].values[-1] = 4
    with pytest.raises(AuditError, match="chp misses its thermal efficiency"):
        audit(works([5.9], [0], capacity=4, **FIRING).resolved(), found)


@pytest.mark.parametrize(
    ("chp", "message"),
    [
        ({"thermal_efficiency": 0.95}, "add up to 125 %"),
        ({"condensing_efficiency": 0.2}, "condensing_efficiency: is below"),
        ({"supplementary_firing": 0.2, "capacity": 3}, "supplementary_thermal_efficiency: is required"),
        ({"supplementary_thermal_efficiency": 0.9}, "no effect without supplementary_firing"),
        ({**FIRING, "capacity": {"min": 0}}, "supplementary_firing: .* have a max"),
        ({"emission_allocation": "iea"}, "give them here"),
        ({"reference_thermal_efficiency": 0.9}, "no effect without emission_allocation"),
        ({"heat_bus": "hydrogen"}, "heat is needed"),
    ],
)
def test_a_bad_chp_plant_is_refused(chp, message):
    with pytest.raises(ww.InputError, match=message):
        works([1, 1], [0, 0], **chp).resolved()


def engine(load, gas=20, efficiencies=(0.25, 0.4), more=None, **keys):
    """An engine of 10 MW. With the default efficiencies it draws 20 MW at half load and 25 MW at full load."""
    curve = {"loads": [0.5, 1], "efficiencies": {"power": list(efficiencies)}, "capacity": 10}
    parts = {
        "town": demand(load),
        "gas": source(gas, "methane"),
        "engine": {"type": "part_load_converter", "input": "methane"} | curve | keys,
    }
    return system(parts | (more or {}), mip_gap=0)


@pytest.mark.parametrize("gas", [20, -20])
@pytest.mark.parametrize("capacity", [10, {"min": 0, "max": 40}])
@pytest.mark.parametrize(("curve", "drawn"), [((0.25, 0.4), [8, 20, 22, 25]), ((0.5, 0.4), [4, 10, 16, 25])])
def test_a_part_load_curve_is_kept_whatever_its_shape_and_the_price(gas, capacity, curve, drawn):
    result = ww.optimize(engine([2, 5, 7, 10], gas, curve, capacity=capacity, annual_cost=1e7))
    assert values(-result.flow("engine", "methane")) == drawn


def test_a_curve_with_two_outputs_and_a_least_load():
    curve = {"loads": [0.5, 1], "efficiencies": {"power": [0.3, 0.4], "heat": [0.6, 0.5]}, "capacity_on": "input"}
    more = {"grid": source(500), "cooler": {"type": "sink", "bus": "heat"}}
    scenario = engine([1, 1.5, 2.75], more=more, min_load=0.5).with_values({f"engine.{k}": v for k, v in curve.items()})
    assert flows(ww.optimize(scenario), "engine") == [[0, -5, -7.5], [0, 1.5, 2.75], [0, 3, 4]]


def test_a_convex_curve_can_stay_an_lp_but_never_gives_a_result_off_the_curve():
    result = ww.optimize(engine([2, 7], efficiencies=(0.5, 0.4), convex=True, capacity={"min": 10}, annual_cost=1e7))
    assert values(-result.flow("engine", "methane")) == [4, 16]
    assert "mip_gap" not in result.summary
    with pytest.raises(AuditError, match=r"leaves its part-load curve .*leave convex out"):
        ww.optimize(engine([2, 7], -20, (0.5, 0.4), convex=True))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"convex": True}, "convex: the curve is not, .* above 50 %"),
        ({"loads": [0.5, 0.9]}, "end at 100 %"),
        ({"loads": [1]}, "has 2 values for 1 loads"),
        ({"loads": [50, 100]}, "value 1: .* Did you mean 50 %"),
        ({"efficiencies": (0.1, 0.4)}, "the input would fall as the load rises to 100 %"),
        ({"efficiencies": (2.5, 4)}, "more than there is"),
        ({"capacity": {"min": 1}}, "have a max"),
    ],
)
def test_a_bad_curve_is_refused(keys, message):
    with pytest.raises(ww.InputError, match=message):
        engine([1, 1], **keys).resolved()


def secured(**firm):
    more = {
        "boiler": BOILER | {"annual_cost": 1000, "capacity": {"max": 20}},
        "pump": {"type": "heat_pump", "output": "heat", "cop": [2, 4], "capacity": 1, "capacity_on": "input"},
        "tank": store(1, "heat", capacity=2),
        "firm": {"type": "firm_capacity", "bus": "heat", "shares": {"chp": 1, "boiler": 0.8}} | firm,
    }
    return works([6, 4], [100, 100], more, capacity=3)


@pytest.mark.parametrize(
    ("firm", "boiler"),
    [
        ({"power": 9}, (9 - 5) / 0.8),
        ({"redundancy": "50 %"}, (9 - 5) / 0.8),
        ({"power": [9, 10], "shares": {"chp": 1, "boiler": 1, "pump": 1, "tank": 0.25}}, 9 - 5 - 2 - 0.5),
    ],
)
def test_firm_capacity_is_built_though_it_never_runs(firm, boiler):
    result = ww.optimize(secured(**firm))
    assert result.capacity("boiler") == pytest.approx(boiler)
    assert values(result.flow("boiler", "heat")) == [0, 0]


def test_a_plant_that_cannot_reach_its_least_load_is_not_firm():
    scenario = secured(power=9).with_values({"chp.min_load": 0.5, "chp.availability": [1, 0.4]})
    assert ww.optimize(scenario).capacity("boiler") == pytest.approx(9 / 0.8)


@pytest.mark.parametrize(
    ("firm", "message"),
    [
        ({"power": 22}, "at most 21 MW .* but 22 MW must be firm"),
        ({"power": 9, "shares": {"boiller": 1}}, "Did you mean 'boiler'"),
        ({"power": 9, "shares": {"gas": 1}}, "has no capacity"),
        ({"power": 1, "bus": "power"}, "shares.boiler: does not feed 'power'"),
        ({}, "either power or redundancy"),
    ],
)
def test_a_bad_floor_is_refused(firm, message):
    with pytest.raises(ww.InputError, match=message):
        secured(**firm).resolved()


def rated(heat=(5, 5), step="1 h", more=None, **cap):
    """Heat from the boiler costs 20 EUR/MWh at a factor of 1.1; from the CHP plant 34 at 2 x 1.1 - 0.6 x 2.8 = 0.52."""
    keys = {"type": "primary_energy_cap", "bus": "heat", "factors": {"chp": 1.1, "boiler": 1.1}}
    parts = {"boiler": BOILER | {"capacity": 10}, "cap": keys | {"credits": {"market": 2.8}} | cap} | (more or {})
    return works(list(heat), [10] * len(heat), parts, step, capacity=6)


@pytest.mark.parametrize(("heat", "step"), [([5, 5], "1 h"), ([5] * 8, "15 min")])
@pytest.mark.parametrize("credited", ["market", "chp"])
def test_a_primary_energy_cap_halfway_between_two_plants_gives_each_half_the_heat(heat, step, credited):
    result = ww.optimize(rated(heat, step, max_factor=0.81, credits={credited: 2.8}))
    assert result.total_cost == pytest.approx(5 * 20 + 5 * 34)
    assert result.summary[["primary_energy_factor", "primary_energy_mwh"]].tolist() == pytest.approx([0.81, 8.1])


def test_without_a_cap_the_factor_is_only_reported():
    assert ww.optimize(rated()).summary["primary_energy_factor"] == pytest.approx(1.1)


def test_each_window_of_a_rolling_horizon_aims_at_the_factor():
    result = ww.optimize(rated([8, 8, 1, 1], max_factor=0.81), window="2 h")
    assert result.flow("chp", "heat").to_numpy().reshape(2, 2).sum(axis=1) == pytest.approx([8, 1])


def test_a_cap_that_cannot_be_met_is_named_with_its_shortfall():
    with pytest.raises(ww.InfeasibleError, match=r"limit of cap cannot be met: it is missed by 1\.2 MWh"):
        ww.optimize(rated(max_factor=0.4))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"factors": {"chp": 1.1}}, "factors.boiler: is required"),
        ({"factors": {"chp": 1, "boiler": 1, "town": 1}}, "factors.town: is not a plant"),
        ({"more": {"grid": source(5)}}, "would reward power from grid"),
        ({"credits": {"market": 2.8, "chp": 2.8}}, "a second time"),
        ({"credits": {"boiler": 2.8}}, "neither a plant that makes electricity"),
        ({"bus": "district_heat"}, "has no demand"),
    ],
)
def test_a_cap_with_a_loophole_is_refused(keys, message):
    with pytest.raises(ww.InputError, match=message):
        rated(**keys).resolved()


def test_the_quarter_pays_for_its_cap_by_exporting_more():
    capped = ww.load("quarter").with_values({"time.start": "2024-04-15", "time.steps": 48})
    tight, free = ww.optimize(capped), ww.optimize(capped.with_values({"primary_energy.max_factor": None}))
    assert tight.summary["primary_energy_factor"] == pytest.approx(0.5)
    assert free.total_cost < tight.total_cost
    assert -free.flow("chp_feed_in").sum() < -tight.flow("chp_feed_in").sum()


@pytest.mark.parametrize("suffix", ["yaml", "xlsx", "nc"])
def test_they_survive_saving(tmp_path, suffix):
    curve = {"loads": ["50 %", 1], "efficiencies": {"heat": ["80 %", 0.9]}, "min_load": 0.2, "startup_cost": "1 EUR/kW"}
    more = {
        "stove": {"type": "part_load_converter", "input": "methane", "capacity": 2, **curve},
        "firm": {"type": "firm_capacity", "bus": "heat", "redundancy": 0.1, "shares": {"stove": [1, 0.5], "chp": 1}},
    }
    scenario = rated(more=more, max_factor=0.81, factors={"chp": 1.1, "boiler": [1.1, 1.2], "stove": 0.2})
    result, path = ww.optimize(scenario), tmp_path / f"saved.{suffix}"
    if suffix == "nc":
        result.to_netcdf(path)
    else:
        ww.save(scenario, path)
    again = ww.open_result(path).scenario if suffix == "nc" else ww.load(path)
    assert again.components["stove"].efficiencies == {"heat": (0.8, 0.9)}
    assert ww.optimize(again).total_cost == pytest.approx(result.total_cost)


def test_waste_heat_of_a_battery_may_count_as_free_of_primary_energy():
    parts = {"homes": demand([2], "district_heat"), "dump": {"type": "sink", "bus": "district_heat"}}
    parts |= {"cell": {"type": "battery", "energy_capacity": 1, "waste_heat": 1}, "fire": source(1, "district_heat")}
    parts["cap"] = {"type": "primary_energy_cap", "bus": "district_heat", "factors": {"fire": 1.1, "cell": 0}}
    assert ww.optimize(system(parts)).summary["primary_energy_factor"] == pytest.approx(1.1)
