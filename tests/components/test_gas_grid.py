import pytest
from builders import demand, source, system, values

import wendewerk as ww
from wendewerk.model.rules.simulate import rule_refusals


def grid(compressor, power_prices=(10, 200), **more):
    """10 MW of gas at 20 EUR/MWh go 500 km, which takes 1 MW of work."""
    parts = {
        "field": source(20, "here"),
        "town": demand(10, "there"),
        "tanker": source(100, "there"),
        "mains": source(list(power_prices)),
        "pipe": {"type": "pipeline", "from_bus": "there", "to_bus": "here", "length": 500},
        "station": compressor and {"type": "compressor", "bus": "here", **compressor},
        "other_end": {"type": "compressor", "bus": "there", "gas_efficiency": 0.25},
    }
    parts["pipe"] |= {"compression_per_length": "2 %/100km", **more}
    buses = {"power": "electricity", "here": "methane", "there": "methane"}
    return ww.Scenario(time={"start": "2024"}, buses=buses, components={k: v for k, v in parts.items() if v})


def test_the_sending_node_compresses_by_power_or_gas_whichever_is_cheaper():
    result = ww.optimize(grid({"electrical_efficiency": 0.8, "gas_efficiency": 0.25}))
    assert values(result.flow("station", "power")) == [-1.25, 0]
    assert values(result.flow("station", "here")) == [0, -4]
    assert result.total_cost == pytest.approx(400 + 12.5 + 80)
    assert result.summary["losses_mwh"] == pytest.approx(5.25)


def test_the_compressor_s_capacity_limits_the_transport():
    result = ww.optimize(grid({"electrical_efficiency": 1, "capacity": 0.6}))
    assert values(result.flow("pipe", "there")) == [6, 6]


def test_compression_without_a_compressor_is_refused():
    with pytest.raises(ww.InputError, match="pipe.compression_per_length: needs a compressor on 'here'"):
        grid(None).check()


@pytest.mark.parametrize(("kind", "rate"), [("gas_cavern", 3), ("pore_storage", 1), ("gas_tank", 10)])
def test_a_reservoir_is_built_up_to_its_potential_and_filled_by_the_compressor(kind, rate):
    parts = {
        "field": source([10, 90], "methane"),
        "town": demand([0, 10], "methane"),
        "mains": source(50),
        "site": {"type": kind, "bus": "methane", "energy_capacity": {"max": 2160}, "compression": "2 %"},
        "station": {"type": "compressor", "bus": "methane", "electrical_efficiency": 1},
    }
    result = ww.optimize(system(parts))
    assert values(result.flow("site")) == [-rate, rate]
    assert result.total_cost == pytest.approx(rate * (10 + 0.02 * 50) + (10 - rate) * 90)


def electrolysis(step="1 h", repeat=1, **more):
    parts = {
        "mains": source([cost for cost in (10, 14) for _ in range(repeat)]),
        "works": {"type": "gas_demand", "bus": "hydrogen", "energy": 4, "max_power": 4},
        "stack": {"type": "electrolysis", "efficiency": 0.5, **more},
    }
    return system(parts, step=step)


@pytest.mark.parametrize(("step", "repeat"), [("1 h", 1), ("15 min", 4)])
@pytest.mark.parametrize(("wear", "cost"), [(3, 80 + 4 * 3), (5, 40 + 56)])
def test_wear_on_load_changes_flattens_the_load_once_it_outweighs_the_price_gap(wear, cost, step, repeat):
    assert ww.optimize(electrolysis(step, repeat, wear_cost=wear)).total_cost == pytest.approx(cost)


def test_auxiliary_power_and_feed_in_losses_add_to_the_electricity():
    scenario = electrolysis(feed_in_efficiency=0.8, auxiliary_power="5 %")
    assert values(ww.optimize(scenario).flow("stack", "power")) == [-(4 / 0.4 + 0.2), 0]
    refusals = rule_refusals(scenario, scenario.resolved())
    assert {"stack.feed_in_efficiency: has no rule.", "stack.auxiliary_power: has no rule."} <= set(refusals)


def test_blending_is_limited_in_each_hour_to_a_share_of_the_demand():
    parts = {
        "green": source(1, "hydrogen"),
        "fossil": source(30, "methane"),
        "town": demand([10, 50], "methane"),
        "blend": {"type": "hydrogen_blending", "max_share": "10 %", "efficiency": 0.5},
    }
    result = ww.optimize(system(parts))
    assert values(result.flow("blend", "methane")) == [1, 5]
    assert result.total_cost == pytest.approx(12 + 54 * 30)


def imports(**more):
    contract = {"type": "gas_import", "bus": "methane", "variable_cost": 10, "emissions": 0.2, **more}
    return ww.optimize(system({"town": demand(5, "methane"), "spot": source([40, 30, 20], "methane"), "gas": contract}))


def test_an_import_keeps_its_yearly_and_hourly_limit_and_the_limit_has_a_price():
    result = imports(limit="6 MWh", capacity=4)
    assert values(result.flow("gas")) == [4, 2, 0]
    assert result.shadow_prices.loc["gas", "price"] == pytest.approx(30 - 10)
    assert result.summary[["emissions_t", "import_mwh"]].tolist() == pytest.approx([1.2, 6])
    assert imports(limit="8784 MWh/a").flow("gas").sum() == pytest.approx(3)


def test_a_seasonal_profile_spreads_the_limit():
    assert values(imports(limit="12 MWh", profile=[1, 1, 4]).flow("gas")) == [2, 2, 5]


def test_a_gas_demand_follows_its_profile_or_takes_the_cheap_hours_at_its_highest_rate():
    def drawn(**more):
        works = {"type": "gas_demand", "bus": "methane", "energy": 6, **more}
        return values(-ww.optimize(system({"spot": source([40, 30, 20], "methane"), "works": works})).flow("works"))

    assert drawn(profile=[3, 2, 1]) == [3, 2, 1]
    assert drawn(max_power=4) == [0, 2, 4]
    with pytest.raises(ww.InputError, match="works.max_power: is below the mean demand, 2 MW"):
        drawn(max_power=1)


def test_demands_that_share_a_source_cannot_count_its_gas_twice():
    def choosy(*sources):
        return {"type": "gas_demand", "bus": "methane", "energy": 3, "sources": list(sources)}

    parts = {
        "fossil": source(10, "methane"),
        "bio": source(20, "methane", capacity=4),
        "synthetic": source(70, "methane"),
        "steel": choosy("bio", "synthetic"),
        "glass": choosy("bio"),
        "town": demand(5, "methane"),
    }
    assert ww.optimize(system(parts, steps=1)).total_cost == pytest.approx(5 * 10 + 4 * 20 + 2 * 70)
    with pytest.raises(ww.InputError, match="glass.sources: there is no component 'boi'"):
        system(parts | {"glass": choosy("boi")})


def test_a_winter_hour_gets_its_seasonal_part_of_a_yearly_limit():
    season = {"values": [3, 1], "normalise": False}
    contract = {"type": "gas_import", "bus": "methane", "limit": "8784 MWh/a", "profile": season}
    result = ww.optimize(system({"town": demand(5, "methane"), "contract": contract, "spot": source(9, "methane")}))
    assert values(result.flow("contract")) == [3, 1]
