"""The audit finds what does not belong to a scenario's parameters."""

import pytest
from builders import demand, source, store, system

import wendewerk as ww
from wendewerk.model.audit import audit


@pytest.mark.parametrize(
    ("variable", "factor", "message"),
    [
        ("flow", 1.01, "load misses its demand"),
        ("level", 1.01, "tank is out of balance"),
        ("cost", 1.01, "grid has a wrong cost"),
        ("total_cost", 1.0001, "do not add up"),
        ("capacity", 0.5, "grid exceeds its capacity"),
        ("energy_capacity", 0.5, "tank is overfull"),
        ("emissions", 2, "CO2 cap is exceeded"),
        ("flow", float("nan"), "bus power is out of balance"),
    ],
)
def test_the_audit_finds_a_falsified_result(variable, factor, message):
    parts = {"load": demand([2, 1]), "grid": source([50, 10], capacity=2, emissions=0.5), "tank": store(1)}
    scenario = system(parts, limits={"co2": 2})
    dataset = ww.optimize(scenario).dataset
    dataset[variable].values = dataset[variable].values * factor
    with pytest.raises(ww.AuditError, match=message):
        audit(scenario.resolved(), dataset)


TOWN = {
    "load": demand([4, 6, 4, 6]),
    "grid": source([90, 80, 10, 20]),
    "gas": source(5, "methane"),
    "homes": demand(2, "heat"),
    "fuel": demand(1, "hydrogen"),
    "cooler": {"type": "sink", "bus": "district_heat"},
    "stack": {"type": "electrolysis", "efficiency": 0.7, "capacity": 2, "waste_heat": 0.5},
    "cavern": {"type": "gas_storage", "bus": "hydrogen", "energy_capacity": 2, "pump_power": 0.01},
    "coal": {"type": "conventional_plant", "capacity": 1, "waste_heat": 0.2},
    "battery": {"type": "battery", "energy_capacity": 1, "charge_efficiency": 0.9, "waste_heat": 0.5},
    "old": {"type": "boiler", "input": "methane", "output": "heat", "efficiency": 0.8, "share": 0.2},
    "new": {"type": "boiler", "input": "methane", "output": "heat", "efficiency": 0.9, "share": 0.5},
    "rod": {"type": "electric_heater", "output": "heat", "efficiency": 1, "share": 0.3},
    "buffer": {"type": "heat_buffer", "bus": "heat", "energy_capacity": 1},
    "smart": {"type": "smart_grid", "share": 0.1, "period": 3},
    "shift": {"type": "load_shift", "load": [2, 3, 2, 3], "window": 4, "below_min": 1, "above_max": 1, "price": 7},
}


@pytest.fixture(scope="module")
def town():
    return ww.optimize(system(TOWN))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"stack.waste_heat": 0.4}, "stack misses its waste heat"),
        ({"coal.waste_heat": 0.3}, "coal misses its waste heat"),
        ({"battery.waste_heat": 0.4}, "battery misses its waste heat"),
        ({"cavern.pump_power": 0.02}, "cavern misses its pump power"),
        ({"old.share": 0.3, "new.share": 0.4}, "old misses its share"),
        ({"rod.share": 0.4, "new.share": 0.4}, "rod misses its share"),
        ({"smart.share": 0.05}, "smart moves more than its share"),
        ({"smart.period": 1}, "smart shifts for too long"),
        ({"shift.window": 2}, "shift misses a window's energy"),
        ({"shift.below_min": 0.5}, "shift falls too low"),
        ({"shift.above_max": 0.5}, "shift rises too high"),
        ({"shift.price": 8}, "shift has a wrong cost"),
    ],
)
def test_the_audit_refuses_the_result_of_other_parameters(town, changes, message):
    with pytest.raises(ww.AuditError, match=message):
        audit(town.scenario.with_values(changes).resolved(), town.dataset)
