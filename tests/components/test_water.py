"""Water buses, on systems that are worked by hand."""

import matplotlib.pyplot as plt
import numpy as np
import openpyxl
import pandas as pd
import pytest
from builders import values

import wendewerk as ww
from wendewerk.core.units import readable
from wendewerk.output.diagram import flow_diagram

BUSES = {"power": "electricity", "heat": "heat", "water": "water"}
TOWN = {"type": "water_demand", "flow": "100 m3/h"}
PLANT = {"type": "desalination", "electricity_use": "4 kWh/m3", "capacity": "300 m3/h"}
TANK = {"type": "water_tank", "energy_capacity": "500 m3"}


def works(steps=2, step="1 h", settings=None, **components):
    time = {"start": "2024-01-01", "steps": steps, "step": step}
    return ww.Scenario(buses=BUSES, components=components, time=time, **settings or {})


def grid(prices):
    return {"type": "import", "bus": "power", "variable_cost": prices}


@pytest.fixture(scope="module")
def leaky():
    """Half of the tank's level is lost each hour, so 200 m3 are stored for the 100 m3 of the dear hour.

    300 m3 take 1.2 MWh at 50 EUR/MWh, and a m3 in the second hour costs as much as two in the first.
    """
    tank = TANK | {"self_discharge": "50 %/h", "cyclic": False}
    battery = {"type": "battery", "energy_capacity": "1 MWh", "capacity": 0, "initial_level": "1 MWh"}
    plant = PLANT | {"capacity": "400 m3/h"}
    return ww.optimize(works(town=TOWN, plant=plant, tank=tank, grid=grid([50, 200]), battery=battery))


def test_a_tank_moves_the_making_of_water_into_the_cheap_hour(leaky):
    assert values(leaky.flow("plant", "water")) == [300, 0]
    assert values(leaky.flow("plant", "power")) == [-1.2, 0]
    assert values(leaky.level("tank")) == [200, 0]
    assert values(leaky.price("water")) == [0.2, 0.4]
    assert (leaky.capacity("plant"), leaky.energy_capacity("tank")) == (400, 500)


def test_figures_keep_water_and_energy_apart(leaky):
    expected = {
        "water_cost_eur_per_m3": 0.3,
        "water_demand_m3": 200,
        "water_losses_m3": 100,
        "energy_for_water_mwh": 1.2,
        "import_mwh": 1.2,
        **dict.fromkeys(["demand_mwh", "losses_mwh", "storage_output_mwh"], 0),
    }
    assert leaky.summary[list(expected)].to_dict() == pytest.approx(expected)
    plant = leaky.components.loc["plant"]
    assert plant[["capacity_m3_per_h", "fed_m3", "fed_mwh", "ambient_mwh"]].tolist() == pytest.approx([400, 300, 0, 0])
    assert np.isnan(plant["capacity_mw"])
    frames = leaky.accounts.frames()
    assert frames["balance"].sum().tolist() == pytest.approx([1.2, 0, 0, 1.2, 0, 0])
    assert frames["water_balance"].sum().tolist() == pytest.approx([300, 0, 200, 100, 0])
    assert "Water balance over the horizon, m³" in repr(leaky.accounts)
    assert ["Cost of water", "EUR/m³", "0.30"] in leaky._table().rows


def test_the_diagram_labels_water_in_m3(leaky):
    diagram = flow_diagram(leaky.dataset)
    assert {node.name: (round(node.energy, 6), node.unit) for node in diagram.nodes} == {
        "grid": (1.2, "MWh"),
        "power": (1.2, "MWh"),
        "plant": (300, "m3"),
        "water": (400, "m3"),
        "tank": (200, "m3"),
        "town": (200, "m3"),
        "Water losses": (100, "m3"),
    }


def test_plots_give_water_its_own_axis(leaky):
    def labels(ax, side="y"):
        return [getattr(panel, f"get_{side}label")() for panel in ax.figure.axes]

    assert labels(ww.plot.levels(leaky)) == ["Level, MWh", "Level of water, m³"]
    assert labels(ww.plot.prices(leaky)) == ["Price, EUR/MWh", "Price of water, EUR/m³"]
    assert labels(ww.plot.capacities(leaky, energy=True), "x") == ["Storage size, MWh", "Water, m³"]
    assert labels(ww.plot.dispatch(leaky, "water")) == labels(ww.plot.duration(leaky, "water"))
    assert labels(ww.plot.duration(leaky, "water")) == ["Drawn (−) and fed (+), m³/h"]
    assert labels(ww.plot.heatmap(leaky, "town"))[1] == "Drawn, m³/h"
    balance = ww.plot.energy_balance(leaky)
    assert [text.get_text() for text in balance.get_legend().get_texts()] == ["grid", "plant"]
    assert balance.dataLim.intervaly == pytest.approx([-1.2, 1.2])
    plt.close("all")


def test_files_state_the_units(leaky, tmp_path):
    leaky.to_netcdf(tmp_path / "r.nc")
    again = ww.open_result(tmp_path / "r.nc")
    assert again.dataset["flow"].attrs["units"] == "MW, or m3/h for water"
    assert again.dataset["flow_unit"].values.tolist() == ["m3/h", "m3/h", "MW", "m3/h", "MW", "MW"]
    pd.testing.assert_frame_equal(again.components, leaky.components)
    ww.to_excel(again, tmp_path / "r.xlsx")
    heads = set(
        zip(*openpyxl.load_workbook(tmp_path / "r.xlsx")["Series"].iter_rows(max_row=3, values_only=True), strict=True)
    )
    assert {("tank", "level", "m3"), ("water", "price", "EUR/m3"), ("plant", "flow into water", "m3/h")} <= heads
    assert ("plant", "flow into power", "MW") in heads
    ww.report(again, tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ('data-unit="m3/h"', 'data-unit="EUR/m3"', "0.3 EUR/m³", "plant → water: 300 m³")
    )
    for name in ("s.yaml", "s.xlsx"):
        ww.save(again.scenario, tmp_path / name)
        assert ww.optimize(ww.load(tmp_path / name)).total_cost == pytest.approx(60)


def test_distillation_draws_heat_and_never_falls_below_its_least_load():
    """Without must_run all 400 m3 would be made in the first step; 2 h at 60 m3/h are made in the second."""
    plant = PLANT | {"electricity_use": "1.5 kWh/m3", "heat_use": "80 kWh/m3", "must_run": "20 %"}
    steam = {"type": "source", "bus": "heat", "variable_cost": [10, 20]}
    result = ww.optimize(works(step="2 h", town=TOWN, plant=plant, tank=TANK, grid=grid(100), steam=steam))
    assert values(result.flow("plant", "water")) == [140, 60]
    assert values(result.flow("plant", "heat")) == [-11.2, -4.8]
    assert result.total_cost == pytest.approx(280 * 0.95 + 120 * 1.75)


def test_sizes_are_chosen_at_their_cost_per_m3():
    """A flow of 0 and then 200 m3/h: 100 m3/h and 100 m3 cost 100 (3 + 1) EUR, against 200 3 EUR without a tank."""
    per_year = 8784 / 2
    well = {"type": "water_source", "capacity": {"min": 0}, "annual_cost": f"{3 * per_year / 24} EUR/(m3/d)/a"}
    tank = TANK | {"energy_capacity": {"min": 0}, "energy_invest_cost": f"{10 * per_year} EUR/m3", "lifetime": 10}
    town = {"type": "water_demand", "volume": "200000 l", "profile": [0, 1]}
    result = ww.optimize(works(town=town, well=well, tank=tank, settings={"interest_rate": 0}))
    assert [result.capacity("well"), result.energy_capacity("tank"), result.total_cost] == pytest.approx(
        [100, 100, 400]
    )
    assert result.accounts.frames()["totals"].loc["investment", "low_per_m3"] == pytest.approx(0.5)


def test_water_is_sold_and_has_no_cost_per_m3_beside_other_demand():
    sale = {"type": "water_sink", "variable_cost": "-2 EUR/m3"}
    homes = {"type": "demand", "bus": "power", "power": 1}
    plant = PLANT | {"emissions": "1 kg/m3"}
    summary = ww.optimize(works(1, town=TOWN, plant=plant, sale=sale, homes=homes, grid=grid(100))).summary
    assert summary[["total_cost_eur", "emissions_t", "demand_mwh"]].tolist() == pytest.approx([220 - 400, 0.3, 1])
    assert "water_cost_eur_per_m3" not in summary


def test_volumes_per_step_become_flows():
    town = {"type": "water_demand", "flow": {"values": [100, 300], "unit": "m3"}}
    assert values(ww.optimize(works(step="2 h", town=town, well={"type": "water_source"})).flow("well")) == [50, 150]


def test_both_balances_close_in_every_mode():
    random = np.random.default_rng(4)
    for _ in range(2):
        tank = TANK | {"self_discharge": random.uniform(0, 0.1), "initial_level": "40 %", "cyclic": False}
        town = {"type": "water_demand", "flow": random.uniform(40, 200, 6).tolist()}
        parts = {"town": town, "plant": PLANT | {"must_run": 0.1}, "tank": tank, "grid": grid(random.uniform(0, 99, 6))}
        both = ww.compare(works(6, settings={"rules": "merit_order"}, **parts), window="2 h")
        for result in (both.rules, both.rolling, both.optimal):
            water, energy = (result.accounts.frames()[key].sum().to_numpy() for key in ("water_balance", "balance"))
            assert water[:2].sum() == pytest.approx(water[2:].sum())
            assert energy[0] == pytest.approx(energy[3]) == pytest.approx(0.004 * water[0])


@pytest.mark.parametrize(
    ("component", "message"),
    [
        ({"type": "demand", "bus": "power", "power": "100 m3/h"}, r"x\.power: .* Give it in MW.* use water_demand"),
        ({"type": "demand", "bus": "water", "power": 100}, r"x\.bus: 'water' carries water.* use water_demand"),
        ({"type": "converter", "input": "power", "outputs": {"water": 1}}, r"x\.outputs\.water: .* desalination"),
        ({"type": "electrolysis", "output": "water", "efficiency": 0.7}, r"x\.output: 'water' carries water"),
        (TOWN | {"flow": "3 MW"}, r"x\.flow: '3 MW' has the wrong dimension. Give it in m3/h"),
        (TOWN | {"bus": "heat"}, r"x\.bus: 'heat' carries heat, but water is needed"),
        (TOWN | {"volume": 5}, r"x\.flow: cannot be combined"),
        (TANK | {"initial_level": "1 MWh"}, r"x\.initial_level: .* Give it in m3"),
        (TANK | {"initial_level": "600 m3"}, r"600 m³ is more than it holds, 500 m³"),
        (TANK | {"costs_from": "battery"}, r"x\.costs_from: gives amounts per MW"),
        (PLANT | {"invest_cost": "9 EUR/kW"}, r"x\.invest_cost: .* Give it in EUR/\(m3/h\)"),
        (PLANT | {"electricity_use": 4}, r"x\.electricity_use: 4 is above"),
        (PLANT | {"power_bus": "water"}, r"x\.power_bus: 'water' carries water"),
        (PLANT | {"heat_bus": "heat"}, r"x\.heat_use: is required"),
        (PLANT | {"min_load": 0.5, "startup_cost": "5 EUR/MW"}, r"x\.startup_cost: is per MW"),
    ],
)
def test_energy_and_water_are_not_mistaken_for_each_other(component, message):
    with pytest.raises(ww.InputError, match=message):
        works(x=component)


def test_a_lack_of_water_is_told_in_m3():
    with pytest.raises(ww.InfeasibleError, match=r"Bus 'water' is short of supply: 40 m³/h at"):
        ww.optimize(works(town=TOWN, well={"type": "water_source", "capacity": 60}))


def test_a_chiller_gains_cold_not_heat():
    parts = {"rooms": {"type": "demand", "bus": "cold", "power": 4}, "chiller": {"type": "chiller", "eer": 4}}
    buses, time = {"power": "electricity", "cold": "cold"}, {"start": "2024-07-01", "steps": 1}
    result = ww.optimize(ww.Scenario(buses=buses, time=time, components=parts | {"grid": grid(50)}))
    assert {node.name: node.energy for node in flow_diagram(result.dataset).nodes}["Ambient cold"] == pytest.approx(3)


def test_power_reads_up_to_terawatts():
    assert (readable(2.5e6, "MW"), readable(0, "m3"), readable(0.02, "m3/h")) == ("2.5 TW", "0 m³", "20 l/h")
