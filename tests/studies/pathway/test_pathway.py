import pytest
from builders import demand, source, store, system

import wendewerk as ww

HOUR = 8784  # a yearly cost of this much is 1 EUR per hour


def town(**more):
    wind = source(0, capacity={"max": 20}, invest_cost=20 * 10 * HOUR, lifetime=20)  # 10 EUR per MW and hour
    return system({"load": demand(10), "wind": wind, "gas": source(50, emissions=1), **more}, steps=1, interest_rate=0)


def test_plants_stay_at_the_price_they_were_built_for_and_retire_after_their_lifetime():
    years = {2030: {}, 2040: {"load.power": 14, "wind.invest_cost": 20 * 4 * HOUR}, 2050: {}}
    study = ww.pathway_study(town(), years)
    wind = study.components.xs("wind", level="component")
    assert wind["capacity_mw"].tolist() == pytest.approx([10, 14, 14])
    assert wind["built_capacity_mw"].tolist() == pytest.approx([10, 4, 10])
    assert wind["retired_capacity_mw"].tolist() == pytest.approx([0, 0, 10])
    assert study.summary["total_cost_eur"].tolist() == pytest.approx([100, 100 + 16, 16 + 40])
    assert study.result(2050).capacity("wind (2040)") == pytest.approx(4)
    assert "Installed" in repr(study)


def test_old_plants_keep_their_efficiency_but_pay_the_year_s_running_costs_and_levies():
    stack = {"type": "electrolysis", "efficiency": 0.5, "capacity": {}, "annual_cost": 100 * HOUR, "lifetime": 30}
    parts = {"mains": source(10), "works": demand(1, "hydrogen"), "stack": stack}
    parts["fee"] = {"type": "levy", "component": "stack", "bus": "power", "rate": 1}
    later = {"works.power": 2, "stack.efficiency": 0.8, "stack.variable_cost": 3, "fee.rate": 2}
    study = ww.pathway_study(system(parts, steps=1), {2030: {}, 2040: later})
    assert study.result(2040).total_cost == pytest.approx(200 + (2 + 1.25) * (10 + 2) + 2 * 3)


def test_existing_plants_count_against_the_potential_and_retire_too():
    study = ww.pathway_study(
        town(), {2030: {"load.power": 25}, 2040: {}}, existing={"wind": {2005: 9, 2015: "6000 kW"}}
    )
    wind = study.components.xs("wind", level="component")
    assert wind["built_capacity_mw"].tolist() == pytest.approx([14, 6])
    assert wind["capacity_mw"].tolist() == pytest.approx([20, 20])


def test_each_path_has_its_caps_and_a_common_year_is_solved_once():
    dear = town().with_values({"wind.invest_cost": 20 * 80 * HOUR})
    paths = {"loose": {2040: {"limits.co2": 8}}, "strict": {2040: {"limits.co2": 1}}}
    study = ww.pathway_study(dear, {2030: {}, 2040: {}}, paths=paths)
    assert study.summary["emissions_t"].tolist() == pytest.approx([10, 8, 10, 1])
    assert study.summary.loc[("strict", 2040), "co2_price_eur_per_t"] == pytest.approx(30)
    assert study.result(2030, "loose") is study.result(2030, "strict")


def test_a_storage_tied_by_hours_is_carried_and_a_removed_plant_is_retired():
    tank = store({"min": 0}, hours=2, energy_annual_cost=HOUR, lifetime=30)
    parts = {"load": demand([0, 3]), "sun": source(0, capacity=9, availability=[1, 0]), "gas": source(50), "tank": tank}
    study = ww.pathway_study(system(parts), {2030: {}, 2040: {}, 2050: {"tank": None}})
    sizes = study.components.xs("tank", level="component")
    assert sizes["energy_capacity_mwh"].tolist() == pytest.approx([6, 6, 0])
    assert sizes["retired_capacity_mw"].tolist() == pytest.approx([0, 0, 3])


@pytest.mark.parametrize(
    ("years", "options", "message"),
    [
        ({}, {}, "years: is required"),
        ({"soon": {}}, {}, "'soon' is not a year"),
        ({2030: {}, 2040: {"wnid.capacity": 1}}, {}, "years.2040: wnid.capacity: .*wind"),
        ({2030: {}}, {"paths": {"a": {2035: {}}}}, "paths.a.2035: is not one of the years"),
        ({2030: {}}, {"existing": {"wind": {2030: 1}}}, "not before the first year"),
        ({2030: {}}, {"existing": {"wind": {2020: "1 MWh"}}}, "existing.wind.2020.capacity"),
        ({2030: {}}, {"existing": {"gas": {2020: 1}}}, "gas.lifetime: is required"),
        ({2030: {}, 2040: {"wind.capacity.max": 5}}, {}, "year 2040: wind.capacity: may be at most 5, but 10 still"),
    ],
)
def test_faults_name_their_place(years, options, message):
    with pytest.raises(ww.InputError, match=message):
        ww.pathway_study(town(), years, **options)


def test_an_infeasible_year_is_named():
    with pytest.raises(ww.InfeasibleError, match="(?s)year 2040.*CO2 cap"):
        ww.pathway_study(town(), {2030: {}, 2040: {"load.power": 30, "limits.co2": 0}})


def test_a_fixed_size_stays_when_a_later_year_may_add_to_it():
    later = {"wind.capacity": {"max": 20}, "wind.invest_cost": 20 * 4 * HOUR}
    study = ww.pathway_study(town(), {2030: {"wind.capacity": 6}, 2040: later})
    assert study.components.xs("wind", level="component")["built_capacity_mw"].tolist() == pytest.approx([6, 4])
    assert study.result(2040).total_cost == pytest.approx(60 + 16)


def test_a_grant_stays_with_what_it_paid_for_and_existing_plants_get_none():
    aided = town(aid={"type": "grant", "component": "wind", "share": 0.5})
    study = ww.pathway_study(aided, {2030: {}, 2035: {"aid": None, "load.power": 12}}, existing={"wind": {2020: 4}})
    assert study.components.xs("aid", level="component")["cost_eur"].tolist() == pytest.approx([-30, -30])
    assert study.dataset["component"].values.tolist() == ["load", "wind", "gas", "aid"]


LASTING = {"capacity": {}, "annual_cost": HOUR, "lifetime": 30}  # 1 EUR per MW and hour


def test_an_old_heat_pump_feeds_the_network_of_the_year():
    pump = {"type": "heat_pump", "output": "heat", "source_temperature": 0, "supply_temperature": 80, **LASTING}
    parts = {"homes": demand(1, "heat"), "mains": source(10), "pump": pump}
    later = {"pump.supply_temperature": 40, "pump.quality_grade": 0.41}
    result = ww.pathway_study(system(parts, steps=1), {2030: {}, 2040: later}).result(2040)
    assert result.flow("mains").item() == pytest.approx(40 / (0.4 * 313.15))


def test_an_old_connection_imports_the_mix_of_the_year():
    parts = {"load": demand(10), "grid": {"type": "import", "bus": "power", "emissions": 0.5, **LASTING}}
    study = ww.pathway_study(system(parts, steps=1), {2030: {}, 2040: {"grid.emissions": 0.1}})
    assert study.summary["emissions_t"].tolist() == pytest.approx([5, 1])


def test_old_blending_plants_do_not_hold_the_share_down():
    parts = {"town": demand(10, "methane"), "gas": source(50, "methane"), "green": source(0, "hydrogen")}
    parts["mixer"] = {"type": "hydrogen_blending", "max_share": 0.1, **LASTING}
    study = ww.pathway_study(system(parts, steps=1), {2030: {}, 2040: {"mixer.max_share": 0.3}})
    assert study.result(2040).flow("green").item() == pytest.approx(3)


def shifting(**tank):
    parts = {"load": demand([0, 9]), "sun": source(0, capacity=9, availability=[1, 0]), "gas": source(50)}
    return system(parts | {"tank": {"type": "storage", "bus": "power", **LASTING, **tank}})


def test_the_potential_of_a_storage_holds_when_its_hours_change():
    study = ww.pathway_study(shifting(capacity={"max": 4}, hours=2), {2030: {}, 2040: {"tank.hours": 4}})
    assert study.components.xs("tank", level="component")["capacity_mw"].tolist() == pytest.approx([4, 4])


def test_what_old_plants_would_escape_or_use_up_is_refused():
    with pytest.raises(ww.InputError, match="tank.capacity: is fixed beside a chosen size"):
        ww.pathway_study(shifting(capacity=4, energy_capacity={}), {2030: {}, 2040: {}})
    coal = {"type": "conventional_plant", "emissions": 1, **LASTING}
    with pytest.raises(ww.InputError, match="year 2040: coal.co2_share: holds for the component as a whole"):
        ww.pathway_study(
            town(coal=coal), {2030: {}, 2040: {"coal.capacity": 10, "coal.co2_share": 0, "limits.co2": 99}}
        )
    cavern = {"type": "gas_cavern", "bus": "methane", "energy_capacity": {}, "lifetime": 50}
    sizes = {"capacity": 9, "energy_capacity": 9}
    with pytest.raises(ww.InputError, match="existing.cavern.2000.capacity: follows from the component's 720 hours"):
        ww.pathway_study(town(cavern=cavern), {2030: {}}, existing={"cavern": {2000: sizes}})
