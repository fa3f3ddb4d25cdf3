"""The cost table is complete, consistent in its units, and says where each value comes from."""

import pytest

from wendewerk.data.costs import cost_rows, technology_costs

UNITS = {
    "invest_cost": "EUR/kW",
    "energy_invest_cost": "EUR/kWh",
    "fixed_cost": "EUR/kW/a",
    "energy_fixed_cost": "EUR/kWh/a",
    "invest_cost_per_length": "EUR/MW/km",
    "fixed_cost_per_length": "EUR/MW/km/a",
    "lifetime": "a",
    "variable_cost": "EUR/MWh",
}
PLANTS = {
    "wind_onshore",
    "wind_offshore",
    "solar",
    "renewable_base",
    "gas_plant",
    "electrolysis",
    "methanation",
    "fuel_cell",
    "hydrogen_plant",
    "methane_plant",
    "hydrogen_turbine",
    "district_heat_pump",
    "heat_pump",
    "infrared_heater",
    "electric_heater",
    "district_heater",
    "district_heating",
    "hydrogen_boiler",
    "methane_boiler",
    "home_solar",
    "home_heat_pump",
}
STORAGES = {
    "battery",
    "battery_projected",
    "pumped_hydro",
    "hydrogen_storage",
    "methane_storage",
    "heat_buffer",
    "district_heat_storage",
    "home_battery",
    "home_heat_storage",
}
LINKS = {"power_line", "hydrogen_pipeline", "methane_pipeline"}
TRADE = {"power_import", "hydrogen_import", "methane_import", "power_export"}
SOURCES = ("PyPSA technology-data", "Energiewendeplaner thesis", "Fraunhofer ISE")

VALUES = {(row.technology, row.parameter): row.value for row in cost_rows()}


def test_values_are_written_as_in_a_scenario_file():
    costs = technology_costs()
    assert costs["electrolysis"]["invest_cost"] == "800 EUR/kW"
    assert costs["methane_storage"]["energy_fixed_cost"] == "0.0013 EUR/kWh/a"
    for row in cost_rows():
        number, unit = costs[row.technology][row.parameter].split(" ")
        assert (float(number), unit) == (row.value, row.unit)


def test_a_caller_cannot_change_the_table_for_others():
    technology_costs()["solar"].clear()
    assert "invest_cost" in technology_costs()["solar"]


def test_no_parameter_is_given_twice():
    assert len(VALUES) == len(cost_rows())


def test_every_technology_has_the_parameters_of_its_kind():
    costs = technology_costs()
    assert set(costs) == PLANTS | STORAGES | LINKS | TRADE
    for name in PLANTS:
        assert {"invest_cost", "lifetime"} <= set(costs[name]), name
        assert not {"energy_invest_cost", "energy_fixed_cost"} & set(costs[name]), name
    for name in STORAGES:
        assert {"energy_invest_cost", "lifetime"} <= set(costs[name]), name
    for name in LINKS:
        assert set(costs[name]) == {"invest_cost_per_length", "fixed_cost_per_length", "lifetime"}, name
    for name in TRADE:
        assert set(costs[name]) == {"variable_cost"}, name


def test_every_row_has_a_source_or_is_an_assumption_with_a_reason():
    for row in cost_rows():
        reasoned = row.source.startswith("Assumption: ") and len(row.source.split()) > 3
        assert reasoned or any(source in row.source for source in SOURCES), row


def test_every_value_lies_in_its_range_and_has_its_unit():
    for row in cost_rows():
        assert row.low <= row.value <= row.high, row
        assert row.unit == UNITS[row.parameter], row
        assert row.low >= 0 or row.technology == "power_export", row


@pytest.mark.parametrize("key", ["{}_cost", "energy_{}_cost", "{}_cost_per_length"])
def test_yearly_upkeep_is_a_few_percent_of_the_investment(key):
    """A misplaced decimal point in either figure leaves this band."""
    shares = {
        name: value / VALUES[name, key.format("invest")]
        for (name, parameter), value in VALUES.items()
        if parameter == key.format("fixed")
    }
    assert shares
    assert {name: share for name, share in shares.items() if not 0.005 < share < 0.07} == {}


def test_imports_are_dearer_the_more_refined_they_are():
    hydrogen, methane, power, export = (
        VALUES[name, "variable_cost"] for name in ("hydrogen_import", "methane_import", "power_import", "power_export")
    )
    # Methanation is 80 % efficient, a combined-cycle plant 60 %.
    assert hydrogen / 0.8 < methane
    assert methane / 0.6 < power
    assert -10 <= export <= 0
