"""Heat pumps, chillers and stratified tanks in systems small enough to work by hand."""

import math

import numpy as np
import pytest
from builders import BUSES, demand, source, store, system
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.components import Linear, StratifiedTank
from wendewerk.model.audit import audit

PUMP = {"type": "heat_pump", "output": "heat", "source_temperature": 10, "supply_temperature": 90}
BANDED = PUMP | {"return_temperature": 50, "bands": 4}
ABSORBER = {"type": "absorption_chiller", "drive_temperature": 85, "sink_temperature": 30, "supply_temperature": 15}
TANK = {
    "type": "stratified_tank",
    "bus": "heat",
    "volume": "1000 m3",
    "diameter": "10 m",
    "hot_temperature": 100,
    "cold_temperature": 50,
    "air_temperature": 10,
    "u_value": "1 W/m2/K",
}
FULL = TANK | {"initial_level": "100 %", "cyclic": False}
SIZE, BETA, GAMMA, DELTA = 56.628, 3.5318e-4, 2.8255e-4, 0.010210  # oemof.thermal's, for this tank


def scenario(parts, steps=1, step=1, **settings):
    time = {"start": "2024-01-01", "steps": steps, "step": step}
    return ww.Scenario(buses=BUSES | {"cold": "cold"}, components=parts, time=time, **settings)


def solve(parts, steps=1, step=1):
    return ww.optimize(scenario(parts, steps, step))


def cop(outlet):
    return 0.4 * (outlet + 273.15) / (outlet - 10)


@pytest.mark.parametrize("run", [ww.simulate, ww.optimize])
def test_icing_and_a_heating_curve_hold_in_both_modes(run):
    air = [-15, 0, 20]
    pump = {"type": "heat_pump", "output": "heat", "source_temperature": air, "air_temperature": air}
    pump |= {"heating_curve": {"max_supply": 55, "min_supply": 35}, "icing_factor": "80 %", "min_lift": "20 K"}
    parts = {"load": demand([1, 1, 1], "heat"), "pump": pump, "grid": {"type": "import", "bus": "power"}}
    cops = 1 / run(system(parts, rules="priority")).flow("grid").to_numpy()
    assert cops == pytest.approx([0.32 * 328.15 / 70, 0.32 * 318.15 / 45, 0.4 * 308.15 / 20])


@pytest.mark.parametrize(
    ("name", "supply", "back"),
    [
        ("district_2020", [130, 110], [80, 60]),
        ("district_2030", [110, 97], [70, 57]),
        ("district_2040", [90, 83], [60, 53]),
        ("district_2050", [70, 70], [50, 50]),
        ("local_2020", [100, 90], [70, 60]),
        ("local_2030", [90, 83], [60, 53]),
        ("local_2040", [80, 77], [55, 52]),
        ("local_2050", [70, 70], [50, 50]),
    ],
)
def test_the_heating_curves_of_museko(name, supply, back):
    pump = PUMP | {"supply_temperature": None, "heating_curve": name, "air_temperature": [-10, 10]}
    assert np.array(scenario({"pump": pump}, 2).resolved().components["pump"].water()).tolist() == [supply, back]


@pytest.mark.parametrize(("capacity", "outlet"), [(1, 60), (2, 70), (3, 80), (4, 90)])
def test_a_heat_pump_in_series_has_the_cop_of_its_outlet(capacity, outlet):
    parts = {"load": demand(4, "heat"), "pump": BANDED | {"capacity": capacity}}
    result = solve(parts | {"grid": source(10), "oil": source(90, "heat")})
    assert result.flow("pump", "heat").item() == pytest.approx(capacity)
    assert result.flow("grid").item() == pytest.approx(capacity / cop(outlet))


def test_a_heat_pump_in_series_stops_where_the_next_band_costs_more_than_the_boiler():
    # The four bands add 0.375, 0.499, 0.612 and 0.716 MW of electricity.
    parts = {"load": demand(4, "heat"), "pump": BANDED, "grid": source(100), "oil": source(55, "heat")}
    assert solve(parts).flow("pump", "heat").item() == pytest.approx(2)
    merit = scenario(parts | {"pump": BANDED | {"capacity": 2, "capacity_on": "input"}}, rules="merit_order")
    assert ww.simulate(merit).flow("pump", "heat").item() == pytest.approx(2)


def test_a_storage_cannot_finish_the_lift_and_cheap_power_cannot_be_burnt():
    parts = {"load": demand(4, "heat"), "pump": BANDED | {"capacity": 1}}
    tank = store(3, "heat", initial_level=3, cyclic=False)
    assert solve(parts | {"tank": tank, "grid": source(10)}).flow("grid").item() == pytest.approx(1 / cop(90))
    assert solve(parts | {"oil": source(9, "heat"), "grid": source(-10)}).flow("grid").item() == pytest.approx(
        1 / cop(90)
    )


def test_shares_hold_with_bands():
    heater = {"type": "boiler", "input": "methane", "output": "heat", "efficiency": 1, "share": 0.5}
    parts = {"load": demand(4, "heat"), "pump": BANDED | {"share": 0.5}, "boiler": heater}
    assert solve(parts | {"grid": source(10), "gas": source(1, "methane")}).flow("grid").item() == pytest.approx(
        2 / cop(70)
    )


def test_the_priority_rules_refuse_bands():
    parts = {"load": demand([4], "heat"), "pump": BANDED, "grid": {"type": "import", "bus": "power"}}
    with pytest.raises(ww.InputError, match="pump.bands: has no rule"):
        ww.simulate(system(parts, rules="priority"))


def test_the_audit_sees_water_that_nobody_reheats():
    parts = {"load": demand(4, "heat"), "pump": BANDED | {"capacity": 1}, "grid": source(10), "oil": source(90, "heat")}
    dataset = solve(parts).dataset.copy(deep=True)
    dataset["flow"].values[dataset["connection_component"].values == "oil"] = 1
    with pytest.raises(ww.AuditError, match="pump leaves water below the supply temperature by 2 MW"):
        audit(scenario(parts).resolved(), dataset)


def test_a_chiller_and_the_heat_it_rejects():
    chiller = {"type": "chiller", "supply_temperature": 17, "sink_temperature": 35, "quality_grade": 0.45}
    chiller |= {"waste_heat": "50 %", "waste_heat_bus": "heat"}
    parts = {"load": demand(7.25375, "cold"), "grid": source(1), "air": {"type": "sink", "bus": "heat"}}
    result = solve(parts | {"chiller": chiller})
    assert result.flow("grid").item() == pytest.approx(1)
    assert result.flow("chiller", "heat").item() == pytest.approx(8.25375 / 2)


@pytest.mark.parametrize("size", [{"capacity": 16.44}, {"capacity": 20.87, "capacity_on": "input"}])
def test_an_absorption_chiller_weakens_with_its_drive(size):
    absorber = ABSORBER | size | {"drive_temperature": [95, 85, 58, 45, 20], "pump_power": "5 %"}
    parts = {"absorber": absorber, "load": demand(20, "cold"), "ice": source(99, "cold"), "sun": source(1, "heat")}
    result = solve(parts | {"grid": source(1)}, 5)
    assert result.flow("absorber", "cold").tolist()[1:] == pytest.approx([16.44, 5.1, 0, 0])  # x = 37, 10, -3, -28
    assert result.flow("sun").tolist()[1:] == pytest.approx([20.87, 7.1, 0, 0])
    assert result.variable("absorber", "input").iloc[0] <= 20.87 + 1e-9
    assert result.flow("grid").iloc[1] == pytest.approx(0.05 * 16.44)


def test_a_tank_loses_all_three_terms_in_an_hour():
    result = solve({"tank": FULL})
    lost = result.energy_capacity("tank") - result.level("tank").item()
    assert lost == pytest.approx((BETA + GAMMA) * SIZE + DELTA, rel=5e-5)
    assert result.summary["losses_mwh"] == pytest.approx(lost)
    assert result.summary["tank_volume_m3"] == pytest.approx(1000)


@pytest.mark.parametrize("step", [0.25, 1, 6, 24])
def test_a_tank_cools_and_empties_alike_at_any_step(step):
    level = solve({"tank": FULL, "load": demand(1, "heat")}, int(24 / step), step).level("tank").iloc[-1]
    hour_by_hour = 1000 * 971.803 * 4195.52 * 50 / 3.6e9
    for _ in range(24):
        hour_by_hour -= BETA * hour_by_hour + GAMMA * SIZE + DELTA + 1
    assert level == pytest.approx(hour_by_hour, rel=1e-6)


@settings(max_examples=8)
@given(st.floats(2, 30), st.floats(2, 30), st.floats(0.05, 0.5), st.sampled_from(["heat", "cold"]))
def test_a_full_tank_loses_what_passes_its_walls(diameter, height, thickness, bus):
    air, hot, cold = (0, 90, 60) if bus == "heat" else (30, 12, 6)
    tank = FULL | {"volume": None, "diameter": diameter, "height": height, "bus": bus, "min_level": 1}
    tank |= {"hot_temperature": hot, "cold_temperature": cold, "air_temperature": air}
    tank |= {"u_value": None, "insulation_thickness": f"{100 * thickness} cm"}
    side, lids = (90, 90 + 60) if bus == "heat" else (24, 24 + 18)
    watts = math.pi * diameter * (height * side + diameter / 4 * lids) / (0.041 + thickness / 0.04)
    assert solve({"tank": tank, "top_up": source(1, bus)}, 2, 3).flow("top_up").tolist() == pytest.approx(
        [watts / 1e6] * 2
    )


def test_a_chosen_tank_loses_as_a_fixed_one_and_nothing_if_none_is_built(tmp_path):
    parts = {"load": demand([0, 10], "heat"), "oil": source([1, 100], "heat")}
    tank = TANK | {"volume": {"min": 0}, "height": 12, "energy_annual_cost": "10 EUR/m3/a"}
    for shape in (tank, tank | {"height": None, "volume": {"min": 1}}):
        chosen = solve(parts | {"tank": shape}, 2)
        assert chosen.flow("oil").iloc[1] == pytest.approx(0, abs=1e-9)
        chosen.to_netcdf(tmp_path / "r.nc")
        volume = chosen.summary["tank_volume_m3"]
        fixed = ww.optimize(ww.open_result(tmp_path / "r.nc").scenario.with_values({"tank.volume": volume}))
        assert fixed.total_cost == pytest.approx(chosen.total_cost)
        assert chosen.total_cost == pytest.approx(chosen.flow("oil").iloc[0] + 10 * volume * 2 / 8784)
    assert solve(parts | {"tank": tank | {"energy_annual_cost": "1e6 EUR/m3/a"}}, 2).total_cost == pytest.approx(1000)


def test_a_tank_in_the_merit_order_and_a_rolling_horizon():
    cooling = scenario({"tank": FULL, "load": demand(1, "heat")}, 6, rules="merit_order")
    levels = ww.optimize(cooling).level("tank").tolist()
    assert ww.simulate(cooling).level("tank").tolist() == pytest.approx(levels)
    assert ww.optimize(cooling, window=2).level("tank").tolist() == pytest.approx(levels)


def test_the_audit_sees_a_tank_that_forgets_its_standing_loss(monkeypatch):
    monkeypatch.setattr(StratifiedTank, "standing_loss", lambda self, system: Linear())
    with pytest.raises(ww.AuditError, match="tank is out of balance by 0.0262"):
        solve({"tank": FULL})


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ({"type": "heat_pump", "output": "heat", "cop": 3, "icing_factor": 0.8}, "icing_factor: has no effect"),
        (PUMP | {"bands": 3}, "return_temperature: is required"),
        (BANDED | {"bands": 2.5}, "bands: 2.5 is not a whole number"),
        (PUMP | {"return_temperature": 50}, "return_temperature: has no effect without bands"),
        (PUMP | {"heating_curve": "local_2030", "air_temperature": 0}, "supply_temperature: follows from"),
        (PUMP | {"heating_curve": "local_2035"}, "heating_curve: 'local_2035' is not the name"),
        (PUMP | {"heating_curve": {"max_supply": 35, "min_supply": 55}}, "heating_curve.min_supply: must be below"),
        (PUMP | {"supply_temperature": None, "heating_curve": "local_2030"}, "air_temperature: is required"),
        ({"type": "chiller", "eer": 3, "output": "heat"}, "output: 'heat' carries heat, but cold"),
        ({"type": "chiller", "supply_temperature": 6}, "sink_temperature: is required"),
        (ABSORBER | {"drive_temperature": 40}, "drive_temperature: is too low"),
        (ABSORBER | {"rated_drive_temperature": 40}, "no cold at the rated temperatures"),
        (ABSORBER | {"waste_heat": 1, "waste_heat_bus": "heat"}, "waste_heat_bus"),
        (TANK | {"volume": {"min": 0}}, "height: is required if the size may be 0"),
        (TANK | {"volume": None}, "volume: is required"),
        (TANK | {"energy_capacity": 5}, "volume: stands for energy_capacity"),
        (TANK | {"hot_temperature": 40}, "hot_temperature: must be above"),
        (TANK | {"cold_temperature": None}, "cold_temperature: is required"),
        (TANK | {"self_discharge": "1 %/d"}, "self_discharge: follows from"),
        (TANK | {"insulation_thickness": "10 cm"}, "insulation_thickness: has no effect"),
        (TANK | {"u_value": None, "insulation_thickness": 100}, "insulation_thickness: 100 is above"),
    ],
)
def test_refusals(part, message):
    with pytest.raises(ww.InputError, match=message):
        scenario({"it": part}).resolved()
