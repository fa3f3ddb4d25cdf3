"""Whole runs by the rules, worked by hand."""

import numpy as np
import pytest
from builders import demand, source, system, values

import wendewerk as ww

GRID = {"type": "import", "bus": "power", "variable_cost": 100}


def wind(output, **more):
    return {"type": "wind", "capacity": 100, "availability": [value / 100 for value in output], **more}


def battery(size, **more):
    return {"type": "battery", "energy_capacity": size, **more}


def plant(**more):
    return {"type": "conventional_plant", "capacity": 100, **more}


def test_storages_go_by_priority_not_by_their_order():
    parts = {
        "load": demand([0, 4]),
        "wind": wind([6, 0]),
        "b": battery(5, priority=2),
        "a": battery(5, priority=1),
    }
    result = ww.simulate(system(parts))
    assert (values(result.level("a")), values(result.level("b"))) == ([5, 1], [1, 1])


@pytest.mark.parametrize(("position", "output", "level"), [("before_storage", [0, 8], 5), ("after_storage", [0, 3], 0)])
def test_conventional_plants_before_or_after_the_storages(position, output, level):
    parts = {
        "load": demand([0, 8]),
        "wind": wind([5, 0]),
        "battery": battery(5),
        "gas": plant(position=position),
    }
    result = ww.simulate(system(parts))
    assert values(result.flow("gas")) == output
    assert result.level("battery").iloc[-1] == level


@pytest.mark.parametrize("position", ["before_storage", "after_storage"])
def test_each_plant_is_scaled_by_one_factor_to_its_share_of_the_cap(position):
    parts = {
        "load": demand([4, 12]),
        "second": plant(emissions=0.5, co2_share="25 %", priority=2, position=position),
        "first": plant(capacity=8, emissions=1, co2_share="75 %", priority=1, position=position),
        "grid": GRID,
    }
    result = ww.simulate(system(parts, limits={"co2": 8}))
    # The first wants 4 + 8 t and may emit 6; the second then wants (2 + 8) / 2 t and may emit 2.
    assert values(result.flow("first")) == [2, 4]
    assert values(result.flow("second")) == [0.8, 3.2]
    assert result.summary["emissions_t"] == pytest.approx(8)


def test_plants_without_a_share_use_the_cap_in_order():
    parts = {
        "load": demand([10, 10]),
        "a": plant(capacity=2, emissions=1),
        "b": plant(emissions=1),
        "grid": GRID,
    }
    result = ww.simulate(system(parts, limits={"co2": 10}))
    assert (values(result.flow("a")), values(result.flow("b"))) == ([2, 2], [3, 3])


def test_imports_that_break_the_cap_are_an_error():
    with pytest.raises(ww.InfeasibleError, match=r"exceed the CO2 cap .* by 4 t \(grid 10 t\)"):
        ww.simulate(system({"load": demand([10]), "grid": GRID | {"emissions": 1}}, limits={"co2": 6}))


def test_smart_grid_moves_load_within_period_and_allowance():
    parts = {
        "load": demand([10, 10, 10, 10]),
        "wind": wind([5, 11, 30, 30]),
        "shift": {"type": "smart_grid", "share": "30 %", "period": "2 h"},
        "grid": GRID,
    }
    result = ww.simulate(system(parts))
    assert values(result.flow("shift")) == [3, -1, -2, 0]
    assert values(result.flow("grid")) == [2, 0, 0, 0]


def test_surplus_beyond_the_export_is_curtailed():
    parts = {
        "load": demand([4]),
        "wind": wind([10]),
        "out": {"type": "export", "bus": "power", "capacity": 1},
    }
    summary = ww.simulate(system(parts)).summary
    assert (summary["export_mwh"], summary["curtailment_mwh"]) == pytest.approx((1, 5))


def test_hydrogen_is_imported_before_methane_and_never_made_from_imported_power():
    parts = {
        "gas": demand([10], "methane"),
        "electrolysis": {"type": "electrolysis", "efficiency": 0.7},
        "methanation": {"type": "methanation", "efficiency": 0.8, "capacity": 4},
        "grid": GRID,
        "h2": {"type": "import", "bus": "hydrogen"},
        "ch4": {"type": "import", "bus": "methane"},
    }
    result = ww.simulate(system(parts))
    assert [result.flow(name).iloc[0] for name in ("grid", "h2", "ch4")] == pytest.approx([0, 5, 6])


def test_waste_heat_is_used_a_step_later_and_heaters_are_as_large_as_their_peak():
    parts = {
        "load": demand([10, 0]),
        "heat": demand([3, 8], "district_heat"),
        "gas": plant(waste_heat="50 %", position="before_storage"),
        "tank": {"type": "district_heat_storage", "energy_capacity": 4},
        "heater": {
            "type": "electric_heater",
            "output": "district_heat",
            "efficiency": 1,
            "availability": 0.8,
        },
        "grid": GRID,
    }
    result = ww.simulate(system(parts))
    assert values(result.flow("heater", "district_heat")) == [3, 4]
    assert values(result.variable("tank", "spill")) == [1, 0]
    assert result.capacity("heater") == pytest.approx(5)


def test_boilers_fill_the_buffer_a_step_ahead():
    parts = {
        "heat": demand([2, 6, 4], "heat"),
        "boiler": {"type": "boiler", "input": "methane", "output": "heat", "efficiency": 0.5},
        "buffer": {"type": "heat_buffer", "bus": "heat", "energy_capacity": 5},
        "gas": {"type": "import", "bus": "methane"},
    }
    result = ww.simulate(system(parts))
    assert values(result.level("buffer")) == [5, 4, 2]
    assert values(result.flow("gas")) == [10, 10, 4]


def test_wear_raises_the_measured_capacity_factor():
    parts = {"wind": {"type": "wind", "capacity": 1, "availability": 0.49, "wear": "2 %/a"}}
    parts["out"] = {"type": "export", "bus": "power"}
    output = ww.simulate(system(parts, steps=367, step="24 h")).flow("wind")
    assert (output.iloc[0], output.iloc[-1]) == pytest.approx((0.49, 0.5))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"load": demand([5, 12, 5]), "grid": GRID | {"capacity": 10}}, r"'power'.*2 MW at 2024-01-01 01:00"),
        ({"gas": demand([1], "hydrogen")}, "'hydrogen' is short"),
        ({"heat": demand([1], "heat")}, "'heat' is short"),
        (
            {
                "heat": demand([4], "heat"),
                "pump": {"type": "heat_pump", "output": "heat", "cop": 3, "capacity": 2},
                "grid": GRID,
            },
            "pump must run at 4 MW",
        ),
    ],
)
def test_unmet_demand_is_an_error(parts, message):
    with pytest.raises(ww.InfeasibleError, match=message):
        ww.simulate(system(parts))


@pytest.mark.parametrize(
    ("part", "message"),
    [
        (source(), "odd: the type source has no rule"),
        (plant(ramp_limit=0.1), "odd.ramp_limit: has no rule"),
        (battery({"min": 0}), "odd.energy_capacity: the rules need a fixed size"),
        (battery(5, min_level=0.1), "odd.min_level: has no rule"),
        (GRID, "grid, odd: the rules know only one import"),
        ({"type": "export", "bus": "hydrogen"}, "odd.bus: has no rule on 'hydrogen'"),
    ],
)
def test_what_has_no_rule_is_refused_by_name(part, message):
    with pytest.raises(ww.InputError, match=message):
        ww.simulate(system({"load": demand([1]), "grid": GRID, "odd": part}))


def test_a_cyclic_storage_that_the_rules_drain_is_flagged():
    with pytest.warns(ww.ResultWarning, match="2 MWh below its start"):
        ww.simulate(system({"load": demand([2]), "battery": battery(5, initial_level=5)}))


def test_hours_and_quarter_hours_agree_on_constant_hours():
    hourly = np.tile([30, 0, 12, 2], 6)

    def run(repeat):
        parts = {"load": demand(10), "wind": wind(np.repeat(hourly, repeat)), "grid": GRID}
        return ww.simulate(system(parts | {"battery": battery(12, capacity=6, charge_efficiency=0.9)}, step=1 / repeat))

    assert run(4).total_cost == pytest.approx(run(1).total_cost)
    assert run(1).total_cost > 0
