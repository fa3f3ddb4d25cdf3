import numpy as np
import pytest
from builders import demand, source, values
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww

TIME = {"start": "2024-01-01"}
TEMPLATE = {
    "buses": {"power": "electricity"},
    "components": {"load": demand([4, 4]), "coal": source(20, emissions=1), "gas": source(50)},
}


def two_regions(north=None, south=None, **shared):
    regions = {"north": {"template": "state", "components": north}, "south": {"template": "state", "components": south}}
    return ww.Scenario(time=TIME, templates={"state": TEMPLATE}, regions=regions, components=shared or None)


def line(**more):
    return {"type": "power_line", "from_bus": "north.power", "to_bus": "south.power", **more}


def test_a_template_is_written_out_with_each_region_s_own_values():
    scenario = two_regions(south={"load": {"power": [1, 2]}, "coal": None})
    assert scenario.regions == ("north", "south")
    assert list(scenario.components) == ["north.load", "north.coal", "north.gas", "south.load", "south.gas"]
    table = ww.optimize(scenario).regions
    assert table["cost_eur"].to_dict() == pytest.approx({"north": 160, "south": 150})
    assert table["emissions_t"].tolist() == pytest.approx([8, 0])


def test_default_buses_outputs_and_references_point_into_the_region_and_the_rest_stays_shared():
    parts = {
        "stack": {"type": "electrolysis", "efficiency": 0.5},
        "both": {"type": "converter", "input": "power", "outputs": {"heat": 0.5, "hydrogen": 0.2}},
        "fee": {"type": "levy", "component": "both", "bus": "power", "rate": 1},
    }
    region = {"buses": {"power": "electricity", "heat": "heat"}, "components": parts}
    made = ww.Scenario(buses={"hydrogen": "hydrogen"}, regions={"west": region}).components
    assert (made["west.stack"].input, made["west.stack"].output) == ("west.power", "hydrogen")
    assert list(made["west.both"].outputs) == ["west.heat", "hydrogen"]
    assert (made["west.fee"].component, made["west.fee"].bus) == ("west.both", "west.power")


def test_files_give_each_region_its_series_and_can_be_extended_saved_and_reopened(tmp_path):
    (tmp_path / "loads.csv").write_text("time,north,south\n2024-01-01 00:00,1,3\n2024-01-01 01:00,2,4\n")
    (tmp_path / "base.yaml").write_text("""
time: {zone: Europe/Berlin}
templates:
  state:
    buses: {power: electricity}
    components:
      load: {type: demand, bus: power, power: {file: loads.csv, column: "{region}"}}
      gas: {type: source, bus: power, variable_cost: 50}
regions: {north: {template: state}, south: {template: state}}
""")
    (tmp_path / "child.yaml").write_text("""
extends: base.yaml
templates: {state: {components: {gas: {variable_cost: 10}}}}
regions: {south: {components: {gas: {variable_cost: 20}}}}
""")
    scenario = ww.load(tmp_path / "child.yaml")
    result = ww.optimize(scenario)
    assert result.total_cost == pytest.approx(3 * 10 + 7 * 20)
    for name in ("again.yaml", "again.xlsx"):
        ww.save(scenario, tmp_path / name)
        assert ww.optimize(ww.load(tmp_path / name)).regions.equals(result.regions)
    result.to_netcdf(tmp_path / "result.nc")
    opened = ww.open_result(tmp_path / "result.nc")
    assert opened.regions.equals(result.regions)
    assert ww.optimize(opened.scenario).regions.equals(result.regions)


def test_a_star_changes_each_region_that_has_the_component():
    scenario = two_regions(south={"coal": None}).with_values({"*.coal.variable_cost": 1, "*.gas.variable_cost": 2})
    assert ww.optimize(scenario).total_cost == pytest.approx(8 * 1 + 8 * 2)
    added = scenario.with_values({"south.wind": source(0, bus="south.power")})
    assert ww.optimize(added).regions["cost_eur"].tolist() == pytest.approx([8, 0])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: two_regions(north={"cole": {"capacity": 1}}), "regions.north.components.cole: has no type.*coal"),
        (lambda: two_regions(north={"coal": {"capcity": 1}}), "regions.north.components.coal.capcity: unknown key"),
        (lambda: ww.Scenario(regions={"a": {"template": "x"}}), "regions.a.template: there is no template 'x'"),
        (lambda: ww.Scenario(regions={"a.b": {}}), "without a dot"),
        (lambda: ww.Scenario(templates={"state": TEMPLATE}), "no region uses them"),
        (lambda: two_regions(**{"north.coal": source()}), "its region has it already"),
        (lambda: two_regions().with_values({"*.cole.capacity": 1}), "no region has a component 'cole'.*coal"),
        (lambda: two_regions().with_values({"north.cole.capacity": 1}), "no component 'north.cole'.*north.coal"),
        (lambda: two_regions().with_values({"templates.state.x": 1}), "written out"),
        (lambda: two_regions(link=line(loss_per_length="1 %/100km")), "length: is required"),
        (lambda: two_regions(link=line(loss_per_length=1, length=300)), "loses 30000 %"),
        (lambda: two_regions(cap={"type": "co2_cap", "limit": 1, "regions": ["nord"]}).check(), "no region 'nord'"),
    ],
)
def test_faults_name_their_place(make, message):
    with pytest.raises(ww.InputError, match=message):
        make()


def test_a_line_loses_by_length_and_serves_both_ways_on_one_capacity():
    cheap = {"north": [10, 90], "south": [90, 10]}
    parts = {name: {"coal": None, "gas": {"variable_cost": costs}} for name, costs in cheap.items()}
    result = ww.optimize(two_regions(**parts, link=line(capacity=2, length="500 km", loss_per_length="2 %/100km")))
    assert values(result.flow("link", "south.power")) == [1.8, -2]
    assert result.total_cost == pytest.approx(2 * (6 * 10 + 2.2 * 90))
    row = result.links.loc["link"]
    assert [row.forward_mwh, row.backward_mwh, row.losses_mwh] == pytest.approx([2, 2, 0.4])
    assert result.regions.loc["south", ["received_mwh", "sent_mwh"]].tolist() == pytest.approx([1.8, 2])
    assert result.summary["losses_mwh"] == pytest.approx(0.4)


@pytest.mark.parametrize(("per_km", "built"), [(1000, 4), (2000, 0)])
def test_a_line_is_built_if_it_saves_more_than_its_length_costs(per_km, built):
    # A MW saves 30 EUR/h, or 263,520 EUR in 2024. It costs (100,000 + 1500 km x per_km) / 10 years.
    link = line(capacity={"min": 0}, length=1500, invest_cost="100 EUR/kW", invest_cost_per_length=per_km, lifetime=10)
    result = ww.optimize(two_regions(south={"coal": None}, link=link).with_values({"interest_rate": 0}))
    assert result.capacity("link") == pytest.approx(built)
    assert result.costs.loc["link", "investment"] == pytest.approx(built * 160_000 * 2 / 8784)


def test_burning_energy_in_a_line_is_flagged():
    paid = {"gas": {"variable_cost": -100}}
    with pytest.warns(ww.ResultWarning, match="link destroys .* by sending both ways"):
        ww.optimize(two_regions(paid, paid, link=line(capacity=10, length=100, loss_per_length="10 %/100km")))


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.integers(2, 4))
def test_regions_joined_by_unlimited_lossless_lines_cost_the_same_as_one_node(seed, count):
    rng, names = np.random.default_rng(seed), [f"r{n}" for n in range(count)]
    parts = {
        name: {
            "load": demand(rng.uniform(0, 9, 12)),
            "wind": source(0, capacity={"min": 0}, annual_cost=rng.uniform(5e4, 3e5), availability=rng.random(12)),
            "gas": source(rng.uniform(30, 90), emissions=rng.uniform(0.3, 1)),
            "tank": {"type": "battery", "energy_capacity": rng.uniform(0, 9), "charge_efficiency": 0.9},
        }
        for name in names
    }
    lines = {
        f"to {name}": {"type": "power_line", "from_bus": "r0.power", "to_bus": f"{name}.power"} for name in names[1:]
    }
    common, buses = {"time": TIME, "limits": {"co2": 12}}, {"power": "electricity"}
    joined = ww.Scenario(
        regions={n: {"buses": buses, "components": parts[n]} for n in names}, components=lines, **common
    )
    flat = {f"{name} {key}": item for name in names for key, item in parts[name].items()}
    result = ww.optimize(joined)
    assert result.total_cost == pytest.approx(
        ww.optimize(ww.Scenario(buses=buses, components=flat, **common)).total_cost
    )
    totals = result.regions.sum()
    assert totals["cost_eur"] == pytest.approx(result.total_cost)
    assert totals["sent_mwh"] == pytest.approx(totals["received_mwh"])


def test_a_cap_in_a_region_holds_there_alone_and_has_its_shadow_price(tmp_path):
    result = ww.optimize(two_regions(north={"cap": {"type": "co2_cap", "limit": "3 t"}}))
    assert result.regions["emissions_t"].tolist() == pytest.approx([3, 8])
    result.to_netcdf(tmp_path / "result.nc")
    assert ww.open_result(tmp_path / "result.nc").shadow_prices.loc["north.cap"].tolist() == [
        pytest.approx(30),
        "EUR/t",
    ]
    assert "Shadow price of north.cap" in repr(result)


def test_a_regional_cap_holds_over_all_windows_of_a_rolling_horizon():
    result = ww.optimize(two_regions(north={"cap": {"type": "co2_cap", "limit": "3 t"}}), window="1 h")
    assert result.regions["emissions_t"].tolist() == pytest.approx([3, 8])


def test_a_regional_price_moves_that_region_and_is_charged_to_it():
    def run(price):
        return ww.optimize(two_regions(north={"tax": {"type": "co2_price", "price": price}})).regions

    assert run(10)["cost_eur"].tolist() == pytest.approx([8 * 30, 8 * 20])
    assert run(40)["emissions_t"].tolist() == pytest.approx([0, 8])


@pytest.mark.parametrize(("regions", "green"), [(None, 4), (["north"], 2)])
def test_a_renewable_share_is_met_and_priced_like_a_certificate(regions, green):
    wind = {"wind": {"type": "renewable", "capacity": 9, "variable_cost": 32}}
    result = ww.optimize(two_regions(wind, quota={"type": "renewable_share", "share": "25 %", "regions": regions}))
    assert result.summary["renewable_mwh"] == pytest.approx(green)
    assert result.shadow_prices.loc["quota", "price"] == pytest.approx(32 - 20)


def test_an_import_cap_counts_imports_and_what_arrives_from_other_regions():
    south = {"coal": None, "abroad": {"type": "import", "bus": "power", "variable_cost": 5, "capacity": 1}}
    south["cap"] = {"type": "import_cap", "limit": "5 MWh"}
    result = ww.optimize(two_regions(south=south, link=line()))
    assert result.regions.loc["south", ["import_mwh", "received_mwh"]].tolist() == pytest.approx([2, 3])
    assert result.shadow_prices.loc["south.cap", "price"] == pytest.approx(50 - 20)


def test_a_limit_that_cannot_be_met_is_named_with_the_amount():
    with pytest.raises(ww.InfeasibleError, match="limit of north.cap cannot be met: it is missed by 5 t"):
        ww.optimize(two_regions(north={"gas": None, "cap": {"type": "co2_cap", "limit": "3 t"}}))


@pytest.mark.parametrize(("direction", "paid"), [("drawn", 4), ("fed", 8)])
def test_a_levy_on_a_line_counts_one_way(direction, paid):
    fee = {"type": "levy", "component": "line", "bus": "north.power", "direction": direction, "rate": 1}
    north = {"coal": {"variable_cost": [10, 40]}, "load": {"power": [4, 8]}}
    assert ww.optimize(two_regions(north, line=line(), fee=fee)).summary["levy_eur"] == pytest.approx(paid)


def test_an_investment_per_length_can_be_granted_and_asks_for_an_interest_rate():
    cable = line(capacity=1, length=10, invest_cost_per_length=8784, lifetime=1)  # 10 EUR per hour
    scenario = two_regions(line=cable, aid={"type": "grant", "component": "line", "share": 0.25})
    with pytest.warns(ww.ResultWarning, match="No interest_rate"):
        assert ww.optimize(scenario).summary["grant_eur"] == pytest.approx(-5)


def test_a_default_bus_that_comes_into_use_later_does_not_leave_the_region_unnoticed():
    scenario = two_regions().with_values({"buses.power": "electricity"})
    with pytest.raises(ww.InputError, match="north.cell.bus: is required, as it could be the region's 'north.power'"):
        scenario.with_values({"north.cell": {"type": "battery", "energy_capacity": 1}})
