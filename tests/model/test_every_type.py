"""One system with a component of every type, through each way of running it."""

import numpy as np
import pytest
from builders import BUSES, demand, source, store

import wendewerk as ww
from wendewerk.components.base import TYPES
from wendewerk.model.coarse import sizes_of

pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")

TIME = {"start": "2024-06-03 10:00", "steps": 4}
ALL_BUSES = BUSES | {"cold": "cold", "water": "water", "shaft": "shaft", "far": "electricity", "field": "methane"}
SIZE = {"capacity": {"max": 3}, "invest_cost": 1e5, "lifetime": 15}
HOLDS = {"energy_capacity": {"max": 3}, "energy_invest_cost": 1e4, "lifetime": 15}
SUN = {"latitude": 50, "longitude": 10, "irradiance": [300, 600, 700, 200], "air_temperature": 20}
WARM = {"supply_temperature": 60, "return_temperature": 40}
CAR = {"count": 100, "distance": 15000, "consumption": 2e-4}
LOSSY = {"charge_efficiency": 0.9, "discharge_efficiency": 0.9}
BY_TYPE = {
    "demand": demand([9, 12, 7, 14]),
    "source": source([90, 20, 10, 150], emissions=0.5),
    "sink": {"bus": "district_heat"},
    "storage": store(2, "cold", **LOSSY),
    "converter": {"input": "power", "outputs": {"shaft": 0.9}, **SIZE},
    "import": {"bus": "far", "variable_cost": 40, **SIZE},
    "export": {"bus": "far", "variable_cost": -5, "capacity": 1},
    "renewable": {"availability": 0.3, **SIZE},
    "wind": {"availability": [0.1, 0.9, 0.5, 0.2], **SIZE},
    "solar": {"availability": [0.3, 0.6, 0.7, 0.2], **SIZE},
    "pv_plant": SUN | SIZE,
    "conventional_plant": {"variable_cost": 30, "emissions": 1, "waste_heat": 0.2, "ramp_limit": 0.5, **SIZE},
    "battery": {"hours": 2, "waste_heat": 0.5, **LOSSY, **HOLDS},
    "pumped_hydro": {"capacity": {"max": 1}, **LOSSY, **HOLDS},
    "electrolysis": {"efficiency": 0.7, "auxiliary_power": 0.02, "wear_cost": 1, "waste_heat": 0.5, **SIZE},
    "methanation": {"efficiency": 0.8, "auxiliary_power": 0.02, **SIZE},
    "hydrogen_blending": {"max_share": 0.1, **SIZE},
    "fuel_cell": {"efficiency": 0.5, **SIZE},
    "gas_to_power": {"input": "methane", "efficiency": 0.5, **SIZE},
    "gas_storage": {"bus": "hydrogen", "pump_power": 0.01, "pass_through": False, **HOLDS},
    "gas_cavern": {"bus": "methane", "compression": 0.02, **HOLDS},
    "pore_storage": {"bus": "methane", **HOLDS},
    "gas_tank": {"bus": "methane", **HOLDS},
    "gas_import": {"bus": "field", "variable_cost": 10, "limit": 8},
    "pipeline": {"from_bus": "field", "to_bus": "methane", **SIZE},
    "compressor": {"bus": "methane", "electrical_efficiency": 0.9, "gas_efficiency": 0.3, **SIZE},
    "compressor_station": {"bus": "shaft", "power": 1, "redundancy": 0.5},
    "gas_demand": {"bus": "methane", "energy": 4, "max_power": 2, "sources": ["pipeline", "spot"]},
    "power_line": {"from_bus": "far", "to_bus": "power", "length": 100, "loss_per_length": 1e-4, **SIZE},
    "heat_demand": {"energy": 16, "air_temperature": 5},
    "boiler": {"input": "methane", "output": "heat", "efficiency": 0.9, **SIZE},
    "electric_heater": {"output": "heat", "efficiency": 1, "capacity": 9},
    "heat_pump": {"output": "heat", "source_temperature": 5, "supply_temperature": 60, **SIZE},
    "district_heating": {"output": "heat", **SIZE},
    "heat_buffer": {"bus": "heat", "pass_through": False, **HOLDS},
    "district_heat_storage": {"pass_through": False, **HOLDS},
    "stratified_tank": {"bus": "heat", "diameter": 3, "height": 5, "u_value": 0.3, "air_temperature": 10}
    | {"hot_temperature": 90, "cold_temperature": 50, "volume": {"max": 50}, "lifetime": 15},
    "flat_plate_collector": {"bus": "heat", "optical_efficiency": 0.8, "linear_loss": 3, "pump_power": 0.01}
    | {"area": {"max": 900}, "invest_cost": "90 EUR/m2", "lifetime": 15, **SUN, **WARM},
    "parabolic_trough": {"bus": "heat", "optical_efficiency": 0.8, "linear_loss": 0.1, **SUN, **WARM, **SIZE}
    | {"incidence_coefficients": [0, 1e-4]},
    "chp": {"input": "methane", "heat_bus": "heat", "electrical_efficiency": 0.4, "thermal_efficiency": 0.4}
    | {"condensing_efficiency": 0.5, **SIZE},
    "part_load_converter": {"input": "methane", "loads": [0.5, 1], "convex": True, **SIZE}
    | {"efficiencies": {"power": [0.5, 0.45], "heat": [0.2, 0.18]}},
    "chiller": {"eer": 4, "waste_heat": 0.5, **SIZE},
    "absorption_chiller": {"drive_temperature": 85, "sink_temperature": 30, "supply_temperature": 15}
    | {"pump_power": 0.02, **SIZE},
    "water_demand": {"flow": 2},
    "water_source": {"variable_cost": 5},
    "water_sink": {"capacity": 1},
    "water_tank": {"energy_capacity": {"max": 3}, "energy_invest_cost": 10, "lifetime": 15},
    "desalination": {"electricity_use": 0.004, "heat_use": 0.01, **SIZE, "invest_cost": 100},
    "mobility": {"bus": "hydrogen", **CAR},
    "electric_vehicles": {"battery_capacity": 0.05, "charging_power": 0.011, **CAR},
    "controlled_charging": {"fleet": "electric_vehicles", "vehicle_to_grid": True, "wear_cost": [1, 9], **SIZE},
    "smart_grid": {"share": 0.1, "period": 2},
    "load_shift": {"load": [1, 2, 1, 2], "window": 4},
    "demand_response": {"max_delay": 2, "capacity": 1, "shed_cost": 900},
    "levy": {"component": "heat_pump", "bus": "power", "rate": 5},
    "grant": {"component": "wind", "share": 0.2},
    "firm_capacity": {"bus": "power", "shares": {"chp": 1, "battery": 0.5}, "power": 1},
    "primary_energy_cap": {"bus": "district_heat", "max_factor": 9}
    | {"factors": dict.fromkeys(("battery", "chiller", "electrolysis"), 0) | {"conventional_plant": 0.1, "fire": 1}},
    "co2_cap": {"limit": 30},
    "co2_price": {"price": 10},
    "import_cap": {"limit": 6, "carrier": "electricity"},
    "renewable_share": {"share": 0.1, "also_renewable": ["fuel_cell"]},
}
PARTS = {name: {"type": name, **values} for name, values in BY_TYPE.items()} | {
    "spot": source(30, "methane", emissions=0.2),
    "fire": source(60, "district_heat"),
    "quarter": demand(1, "district_heat"),
    "offices": demand([1, 2, 2, 1], "cold"),
}


@pytest.fixture(scope="module")
def best():
    return ww.optimize(ww.Scenario(time=TIME, buses=ALL_BUSES, components=PARTS))


def test_no_type_is_left_out():
    assert {name for name, kind in TYPES.items() if kind.__module__.startswith("wendewerk.")} == set(BY_TYPE)


def test_each_of_two_regions_from_a_template_costs_what_the_system_does_alone(best):
    template = {"buses": ALL_BUSES, "components": PARTS}
    both = ww.Scenario(time=TIME, templates={"all": template}, regions={name: {"template": "all"} for name in "ab"})
    result = ww.optimize(both)
    assert result.regions["cost_eur"].tolist() == pytest.approx([best.total_cost] * 2)
    assert repr(result).count("Storage output") == 2  # in all, and by region


def test_a_pathway_on_which_nothing_changes_costs_the_same_each_year(best):
    study = ww.pathway_study(best.scenario, {2030: {}, 2040: {}})
    assert study.summary["total_cost_eur"].tolist() == pytest.approx([best.total_cost] * 2)
    assert np.nanmax(study.components.loc["base", 2040].filter(like="built_")) < 1e-6


def test_the_chosen_sizes_cost_the_same_when_they_are_fixed(best):
    again = ww.optimize(best.scenario, step="1 h", redispatch=True)
    assert (again.total_cost, again.summary["coarse_cost_eur"]) == pytest.approx([best.total_cost] * 2)


def test_less_foresight_costs_no_less(best):
    fixed = best.scenario.with_values(sizes_of(best, best.scenario))
    assert ww.optimize(fixed, window=1, look_ahead=3).total_cost == pytest.approx(best.total_cost, rel=1e-5)
    assert ww.optimize(fixed, window=1, look_ahead=1).total_cost >= best.total_cost
