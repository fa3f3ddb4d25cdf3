"""The operator study, on systems that are worked by hand."""

import json

import numpy as np
import pytest
from builders import demand, source, store, system, values
from matplotlib import pyplot

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.scenarios.sweeps.reading import read_sweep

pytestmark = pytest.mark.filterwarnings("ignore::wendewerk.ResultWarning")
#: Four of these steps are the year 2024.
HOURS = 2196
ANNUITY = 0.1 / (1 - 1.1**-2)


def town(**changes):
    """Heat costs 40 from the boiler. From the pump, with the levy of 60, it costs 30, 50, 30 and 35."""
    pump = {"type": "heat_pump", "output": "heat", "cop": 3, "capacity": 3, "invest_cost": 50_000, "lifetime": 2}
    parts = {
        "town": demand(4, "heat"),
        "grid": {"type": "import", "bus": "power", "variable_cost": [30, 90, 30, 45]},
        "boiler": source(40, "heat"),
        "pump": pump | {"fixed_cost": 1000},
        "fee": {"type": "levy", "component": "pump", "bus": "power", "rate": 60},
        "aid": {"type": "grant", "component": "pump", "share": 0.2},
    }
    scenario = system(parts, steps=4, step=f"{HOURS} h", interest_rate=0.1)
    return scenario.with_values({key.replace("__", "."): value for key, value in changes.items()})


@pytest.fixture(scope="module")
def nation():
    """A thousand such towns without levies. Power costs 30, 90, 150 and 75, so the pumps rest in the third step."""
    prices = {"grid__variable_cost": [30, 90, 150, 75]}
    return ww.optimize(town(town__power=4000, pump__capacity=3000, fee=None, aid=None, **prices))


@pytest.fixture(scope="module")
def searched(nation):
    return ww.operator_study(town(), nation, plants={"pump": "pump"}, instrument="fee")


def test_the_books_of_a_plant():
    study = ww.operator_study(town())
    made, returned = 9 * HOURS, 3 * HOURS * (10 + 10 + 5) - 3000
    expected = {
        "output_mwh": made,
        "supply_share": 9 / 16,
        "full_load_hours": 3 * HOURS,
        "starts": 1,
        "levelised_cost_eur_per_mwh": (120_000 * ANNUITY + 3000) / made + 95 / 3,
        "investment_eur": 150_000,
        "granted_eur": 30_000,
        "yearly_return_eur": returned,
        "net_present_value_eur": -120_000 + returned / 1.1 + returned / 1.21,
        "payback_years": 120_000 / returned,
        "discounted_payback_years": -np.log(1 - 12_000 / returned) / np.log(1.1),
    }
    assert study.plants.loc["pump", list(expected)].to_dict() == pytest.approx(expected)
    assert study.levelised_costs.loc["pump", ["levy", "purchases"]].tolist() == pytest.approx([20, 35 / 3])
    assert study.costs.at["pump", "levy"] == pytest.approx(3 * HOURS * 60)
    assert study.costs.to_numpy().sum() == pytest.approx(study.result.total_cost)
    assert study.summary["cost_eur_per_mwh"] == pytest.approx(study.result.total_cost / (16 * HOURS))
    assert not study.warnings


def test_a_plant_that_never_pays_and_one_that_cannot_be_spared():
    idle = ww.operator_study(town(fee__rate=500)).plants.loc["pump"]
    assert idle["net_present_value_eur"] == pytest.approx(-120_000 - 3000 / ANNUITY)
    assert idle[["payback_years", "levelised_cost_eur_per_mwh"]].isna().all()
    needed = ww.operator_study(town(boiler__capacity=2))
    assert np.isnan(needed.plants.at["pump", "net_present_value_eur"])
    assert "cannot do without it" in needed.notes[0]


def test_a_chp_plant_is_credited_with_its_power_and_a_storage_pays_for_its_charge():
    chp = {"type": "chp", "input": "methane", "heat_bus": "heat"}
    parts = {
        "town": demand([5, 5], "heat"),
        "gas": {"type": "import", "bus": "methane", "variable_cost": 30},
        "chp": chp | {"electrical_efficiency": 0.4, "thermal_efficiency": 0.5, "capacity": 10},
        "sale": {"type": "export", "bus": "power", "variable_cost": [-50, -10]},
        "tank": store(2, "heat", cyclic=False, energy_invest_cost=1, lifetime=1),
    }
    # Heat costs 60 - 0.8 price: 20, then 52. The tank moves 2 MWh.
    with pytest.warns(ww.ResultWarning, match="for the whole lifetime"):
        study = ww.operator_study(system(parts, interest_rate=0))
    assert study.plants.at["chp", "product"] == "heat"
    assert study.plants.at["chp", "levelised_cost_eur_per_mwh"] == pytest.approx((7 * 20 + 3 * 52) / 10)
    assert study.plants.at["chp", "full_load_hours"] == pytest.approx(0.8)
    assert study.levelised_costs.at["tank", "purchases"] == pytest.approx(20)
    assert study.plants.at["tank", "yearly_return_eur"] == pytest.approx(2 * 32 * 8784 / 2)


def test_the_operator_departs_from_the_national_schedule(searched):
    # At national prices and the levy, its heat costs 30, 50, 70 and 45: the pump runs in one step of three.
    assert values(searched.result.price("power")) == [30, 90, 150, 75]
    found = searched.departures.loc["pump", ["national_capacity_mw", "above_mwh", "below_mwh", "departure_share"]]
    assert values(found) == [3, 0, 6 * HOURS, 6 / (3 + 9)]


def test_the_search_finds_the_least_rebate(searched):
    # The second step needs more than 30 off the levy. The search resolves 60 / 64.
    assert 30 <= searched.summary["support_eur_per_mwh"] <= 30 + 60 / 64
    assert searched.summary["closest_departure_share"] == pytest.approx(0)
    assert values(searched.closest.flow("pump", "heat")) == [3, 3, 0, 3]
    assert searched.search.at[60, "transfer_eur"] == 0


def test_the_search_finds_a_valley_between_too_little_and_too_much(nation):
    # Above a rebate of 90, the pump runs in the third step too.
    study = ww.operator_study(town(), nation, plants={"pump": "pump"}, instrument="fee", max_support="400 EUR/MWh")
    assert 30 <= study.summary["support_eur_per_mwh"] <= 30 + 400 / 64
    assert study.search.at[400, "departure_share"] == pytest.approx(3 / 21)


def test_the_search_finds_the_least_grant(nation):
    # A MW saves 30 + 10 + 15 a step, less upkeep, and takes a million to build. It is scaled by the demand.
    scenario = town(pump__capacity={"max": 3}, pump__invest_cost=1e6, fee=None)
    study = ww.operator_study(scenario, nation, plants={"pump": "pump"}, instrument="aid")
    needed = 1 - (55 * HOURS - 1000) / (1e6 * ANNUITY) - 0.2
    assert values(study.departures.loc["pump", ["own_capacity_mw", "national_capacity_mw"]]) == [0, 3]
    assert needed <= study.summary["support_share"] <= needed + 0.8 / 64


def test_sizes_and_schedules_are_taken_over(nation, searched):
    options = {"plants": {"pump": "pump"}, "scale": "0.05 %"}
    assert ww.operator_study(town(), nation, follow="sizes", **options).result.capacity("pump") == pytest.approx(1.5)
    bound = ww.operator_study(town(), nation, plants={"pump": "pump"}, follow="schedules")
    assert bound.result.total_cost - searched.result.total_cost == pytest.approx(3 * HOURS * (10 + 5))
    with pytest.raises(ww.InfeasibleError, match="with pump on the national schedule"):
        ww.operator_study(town(), nation, plants={"pump": "pump"}, scale=0.01, follow="schedules")


def test_national_prices_are_averaged_onto_longer_steps_and_earned_by_exports(nation):
    parts = {"wind": source(0, capacity=1), "sale": {"type": "export", "bus": "power"}}
    study = ww.operator_study(system(parts, steps=2, step=f"{2 * HOURS} h"), nation)
    assert study.result.total_cost == pytest.approx(-HOURS * (30 + 90 + 150 + 75))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"national": None, "instrument": "fee"}, "instrument: needs a national run"),
        ({"national": 5}, "national: expected a Result"),
        ({"follow": "size"}, "Did you mean 'sizes'"),
        ({"prices": {"boiler": "heat"}}, "no import or export 'boiler'"),
        ({"prices": {"grid": "heat"}}, "trades electricity, but 'heat' carries heat"),
        ({"plants": ["pump"]}, "plants: expected own names"),
        ({"plants": {"pump": "pumps"}}, "no component 'pumps'"),
        ({"plants": {"pump": "grid"}}, "makes heat, but"),
        ({"plants": {}, "instrument": "fee"}, "Pair them"),
        ({"instrument": "pump"}, "no levy or grant 'pump'"),
        ({"instrument": "aid"}, "whose size is fixed"),
        ({"instrument": "fee", "max_support": "5 MW"}, "max_support: "),
        ({"instrument": "fee", "follow": "schedules"}, "nothing to change"),
        ({"scale": 0}, "scale: "),
    ],
)
def test_refusals(nation, options, message):
    with pytest.raises(ww.InputError, match=message):
        ww.operator_study(town(), **{"national": nation} | options)


def test_a_national_run_must_cover_the_horizon_and_have_prices(nation):
    with pytest.raises(ww.InputError, match="national: covers 2024-01-01"):
        ww.operator_study(town(time__start="2025-01-01"), nation)
    with pytest.raises(ww.InputError, match="run by rules"):
        ww.operator_study(town(), ww.simulate(town(rules="merit_order")))


def test_plots_take_the_study(searched):
    pyplot.switch_backend("agg")
    left, _ = ww.plot.operator_search(searched)
    assert left.lines[0].get_ydata()[[0, -1]].tolist() == pytest.approx([50, 0])
    curve = ww.plot.operator_payback(searched).lines[0].get_ydata()
    assert curve[-1] / curve[0] == pytest.approx(searched.plants.at["pump", "net_present_value_eur"] / -120_000)
    pyplot.close("all")


def test_the_command_saves_what_the_report_can_be_made_from_again(nation, tmp_path, capsys):
    ww.save(town(**{"=spare": source(99, "heat")}), tmp_path / "town.yaml")
    nation.to_netcdf(tmp_path / "nation.nc")
    coupling = ["--national", str(tmp_path / "nation.nc"), "--plant", "pump=pump"]
    with pytest.raises(SystemExit, match="0"):
        main(["operator", str(tmp_path / "town.yaml"), *coupling, "--json", "--out", str(tmp_path / "out")])
    assert json.loads(capsys.readouterr().out)["summary"]["departure_share"] == pytest.approx(0.5)
    assert "\n'=spare," in (tmp_path / "out/operator-plants.csv").read_text()
    ww.report(tmp_path / "out", tmp_path / "again.html")
    assert "Against the national run" in (tmp_path / "again.html").read_text(encoding="utf-8")


def test_the_bundled_variants_have_the_published_charges_and_prices():
    sweep = read_sweep("district-heat-variants")
    cases = {case["name"]: case for case in sweep.values}
    assert len(cases) == 15
    published = {
        "SQ-Std-200": (5, 120, 34, 36),
        "FF-70": (22.5, 101.1, 34, 18),
        "FF-Mean-150-Std-150": (30, 93, 51, 27),
    }
    for name, expected in published.items():
        found = sweep.scenario.with_values(cases[name]).resolved()
        parts, price = found.components, found.components["purchase"].variable_cost
        on_gas = parts["gas_levy"].rate[0] + found.co2_price * parts["gas_supply"].emissions[0]
        assert (on_gas, parts["heat_pump_levy"].rate[0], price.mean(), price.std()) == pytest.approx(expected, abs=0.01)
        assert np.array_equal(parts["sale"].variable_cost, -price)
