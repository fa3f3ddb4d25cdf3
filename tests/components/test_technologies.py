"""Each named technology in a system small enough to work by hand."""

from typing import Annotated

import pytest
from builders import demand, source, system, values

import wendewerk as ww
from wendewerk.components import Battery, Component, Flow, Linear, Source, Varying, add_variable


def solve(parts, **settings):
    return ww.optimize(system(parts, **settings))


@pytest.mark.parametrize(("pass_through", "pumping"), [(True, 0.4), (False, 0)])
def test_gas_is_pumped_in_and_out(pass_through, pumping):
    cavern = {"type": "gas_storage", "bus": "hydrogen", "energy_capacity": 50, "pump_power": "1 %"}
    parts = {"load": demand([10, 10], "hydrogen"), "h2": source(5, "hydrogen"), "grid": source(100)}
    result = solve(parts | {"cavern": cavern | {"pass_through": pass_through}})
    assert result.flow("grid").sum() == pytest.approx(pumping)


def test_heat_shares_hold_and_without_them_the_cheaper_heater_runs():
    pump = {"type": "heat_pump", "output": "heat", "cop": 4}
    boiler = {"type": "boiler", "input": "methane", "output": "heat", "efficiency": 0.8}
    parts = {"load": demand([8], "heat"), "grid": source(100), "gas": source(40, "methane")}
    assert solve(parts | {"pump": pump, "boiler": boiler}).total_cost == pytest.approx(200)
    shared = {"pump": pump | {"share": "25 %"}, "boiler": boiler | {"share": "75 %"}}
    assert solve(parts | shared).total_cost == pytest.approx(50 + 300)


def test_heat_pump_from_temperatures():
    pump = {
        "type": "heat_pump",
        "output": "heat",
        "source_temperature": [12, 39],
        "supply_temperature": "40 °C",
    }
    result = solve({"load": demand(1, "heat"), "grid": source(1), "pump": pump})
    assert (1 / result.flow("grid")).tolist() == pytest.approx([4.47357, 0.4 * 313.15 / 10], abs=1e-5)
    assert result.summary["losses_mwh"] == 0


def test_waste_heat_beyond_demand_is_let_go():
    stack = {"type": "electrolysis", "efficiency": "70 %", "waste_heat": "50 %"}
    tank = {"type": "district_heat_storage", "energy_capacity": 0}
    parts = {"load": demand([7], "hydrogen"), "heat": demand([1], "district_heat"), "grid": source(1)}
    result = solve(parts | {"stack": stack, "tank": tank})
    assert values(result.flow("stack", "district_heat")) == [1.5]
    assert result.summary["losses_mwh"] == pytest.approx(2)


def test_mobility():
    cars = {"type": "mobility", "bus": "power", "count": 1000, "share": "50 %", "distance": "10000 km/a"}
    result = solve({"cars": cars | {"consumption": "20 kWh/100km"}, "grid": source()}, steps=366, step=24)
    assert result.summary["demand_mwh"] == pytest.approx(1000)


def test_clipped_output_is_not_counted_as_curtailed():
    wind = {"type": "wind", "capacity": 10, "availability": [1, 0.5], "clip": "70 %"}
    result = solve({"load": demand([9, 1]), "wind": wind, "grid": source(1)})
    assert (values(result.flow("wind")), values(result.variable("wind", "curtailment"))) == ([7, 1], [0, 4])


def test_smart_grid_does_not_move_load_further_than_its_period():
    shift = {"type": "smart_grid", "share": 1, "period": 1}
    result = solve({"load": demand([1, 1, 1]), "grid": source([100, 80, 0]), "shift": shift})
    assert values(result.flow("grid")) == [0, 1, 2]


def test_costs_from_the_table_give_way_to_stated_ones():
    stated = Battery(energy_capacity=1, hours=2, costs_from="battery_projected", energy_annual_cost=5, lifetime=3)
    assert (stated.energy_invest_cost, stated.energy_annual_cost, stated.lifetime) == (None, 5, 3)
    assert stated.invest_cost > 0


class Interruptible(Component):
    type = "test_interruptible"
    bus: str
    power: Annotated[object, Varying("MW")]

    def build(self, block, system):
        add_variable(block, "shed", upper=self.power)

    def flows(self, system):
        return [Flow(self.bus, Linear("shed") - self.power)]

    def running_costs(self, system):
        return {"compensation": 60 * Linear("shed")}


def test_a_users_own_component_works_like_any_other(tmp_path):
    parts = {"smelter": Interruptible(bus="power", power=["2 MW", "3 MW"]), "grid": source([50, 90])}
    solve(parts).to_netcdf(tmp_path / "own.nc")
    result = ww.open_result(tmp_path / "own.nc")
    assert result.costs.loc["smelter", "compensation"] == pytest.approx(180)
    assert values(result.variable("smelter", "shed")) == [0, 3]
    assert ww.optimize(result.scenario).total_cost == pytest.approx(280)


def test_a_subclass_keeps_its_equations_through_with_values():
    class Taxed(Source):
        def running_costs(self, system):
            return {"tax": 7 * Linear("output")}

    scenario = system({"load": demand([2]), "grid": Taxed(bus="power")}).with_values({"grid.capacity": 5})
    assert ww.optimize(scenario).total_cost == pytest.approx(14)


PUMP = {"type": "heat_pump", "output": "heat", "cop": 3}


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"x": source(annual_cost=5)}, "x.capacity: is required, since it has a cost"),
        ({"x": source(capacity=1, invest_cost=5)}, "x.lifetime: is required"),
        ({"x": source(capacity=1, annual_cost=5, fixed_cost=1)}, "x.annual_cost: stands for"),
        ({"x": source(availability=0.5)}, "x.availability: is a share of the capacity"),
        ({"x": source(costs_from="electrolisis")}, "Did you mean 'electrolysis'"),
        (
            {"x": {"type": "battery", "energy_capacity": 8, "capacity": 1, "hours": 4}},
            "x.hours: does not fit",
        ),
        (
            {"x": {"type": "battery", "energy_capacity": 8, "initial_level": 9}},
            "x.initial_level: 9 MWh is more",
        ),
        ({"x": {"type": "battery", "capacity": 8}}, "x.energy_capacity: is required"),
        ({"x": {"type": "electrolysis", "efficiency": 90}}, "x.efficiency: .*Did you mean 90 %"),
        ({"x": {"type": "electrolysis", "efficiency": float("nan")}}, "x.efficiency: .*not a finite"),
        (
            {"x": {"type": "electrolysis", "efficiency": 0.7, "output": "methane"}},
            "carries methane, but hydrogen",
        ),
        (
            {"x": {"type": "electrolysis", "efficiency": 0.7, "waste_heat": 0.1}},
            "needs a district_heat_storage or a sink",
        ),
        ({"x": {"type": "converter", "input": "power", "outputs": {"hydrogen": 7}}}, "x.outputs: give 7 MWh"),
        (
            {"x": {"type": "converter", "input": "power", "outputs": {"heat": 90}}},
            "x.outputs.heat: .*Did you mean 90 %",
        ),
        (
            {"x": {"type": "converter", "input": "power", "outputs": {"heat": [1, 0]}}},
            "x.outputs.heat: is 0 at",
        ),
        ({"x": PUMP | {"share": 0.5}, "y": PUMP | {"share": 0.4}}, "add up to 90 %"),
        ({"x": PUMP | {"share": 0.5}, "y": PUMP}, "y has none"),
        ({"x": {"type": "conventional_plant", "co2_share": 0.5}}, "limits.co2, which is not set"),
        (
            {"x": {"type": "demand", "bus": "power", "energy": 5, "profile": [0, 0]}},
            "x.profile: is 0 throughout",
        ),
    ],
)
def test_values_that_make_no_sense_are_refused(parts, message):
    with pytest.raises(ww.InputError, match=message):
        system(parts, steps=2).check()
