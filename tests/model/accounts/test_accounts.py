"""The accounts against answers worked by hand and published."""

from pathlib import Path

import pytest
from builders import demand, source, store, system

import wendewerk as ww
from wendewerk.data.costs import table_rows

CARS = {"type": "mobility", "bus": "power", "count": 1000, "share": 0.5, "distance": 0, "consumption": 0}


@pytest.fixture(scope="module")
def result():
    components = {
        "load": demand(1),
        "wind": source(capacity=10, costs_from="wind_onshore"),
        "battery": store(2, capacity=4, costs_from="battery", materials={"lithium": "100 g/kWh"}),
        "cars": CARS | {"materials_from": "electric_car"},
        "grid": source(100),
    }
    return ww.optimize(system(components, steps=2, interest_rate="5 %", population=100, households=40))


def test_the_accounts_worked_by_hand(result):
    frames = result.accounts.frames()
    assert frames["investment"].loc["wind"].tolist() == pytest.approx([9e6 / 30, 16e6 / 20])
    # By power the battery costs 3.2 to 5.36 million and by energy 1 to 2.68; only the larger counts.
    assert frames["investment"].loc["battery"].tolist() == pytest.approx([3.2e6 / 20, 5.36e6 / 12])
    assert frames["replacement"].loc["wind"].tolist() == pytest.approx([180e3, 320e3])
    assert frames["land"].loc["battery"].tolist() == pytest.approx([400e-6, 4000e-6])
    assert frames["materials"].loc["lithium", "cars"].tolist() == pytest.approx([1.6, 5.6])
    assert frames["shares"]["low"]["material: lithium", "world resources"] == pytest.approx(1.8 / 1e8)
    assert frames["shares"]["low"]["land", "Germany"] == pytest.approx(0.5004 / 357_600)
    low = frames["totals"].loc["investment and replacement", ["low_per_head", "low_per_household", "low_per_kwh"]]
    assert low.tolist() == pytest.approx([6400, 16_000, 640e3 / 8784e3])


def test_without_a_factor_it_is_not_counted(result):
    assert result.accounts.frames()["land"].loc["grid"].isna().all()
    assert "Not counted, for want of a factor: load, cars, grid." in repr(result.accounts)
    assert "cobalt in battery" in repr(result.accounts)


def test_a_saved_result_has_the_same_accounts(result, tmp_path):
    result.to_netcdf(tmp_path / "r.nc")
    assert repr(ww.open_result(tmp_path / "r.nc").accounts) == repr(result.accounts)


def test_a_result_without_factors_still_has_its_balance():
    frames = ww.open_result(Path(__file__).parents[2] / "samples/result-format-1.nc").accounts.frames()
    assert frames["totals"]["low"].isna().all()
    assert "low_per_head" not in frames["totals"]
    assert frames["balance"]["used_mwh"].sum() == 3


def test_a_stated_cost_replaces_the_range_of_the_table():
    plant = source(capacity=1, costs_from="solar", invest_cost="100 EUR/kW", lifetime=10)
    accounts = ww.optimize(system({"load": demand(1), "pv": plant}, steps=1, interest_rate=0)).accounts
    assert accounts.frames()["investment"].loc["pv"].tolist() == [10_000, 10_000]


@pytest.mark.parametrize("run", [ww.simulate, ww.optimize])
def test_the_balance_closes(run):
    week = run(ww.load("germany-2050").with_values({"time.step": "6 h", "time.steps": 28}))
    total = week.accounts.frames()["balance"].sum()
    assert total.iloc[:3].sum() == pytest.approx(total.iloc[3:].sum(), rel=1e-7)
    assert total["losses_mwh"] == pytest.approx(week.summary["losses_mwh"])


@pytest.mark.parametrize(
    ("values", "message"),
    [({"land": {"low": 2, "high": 1}}, "is above high"), ({"materials": {"tin": 1}}, "energy capacity")],
)
def test_senseless_factors_are_refused(values, message):
    with pytest.raises(ww.InputError, match=message):
        system({"plant": source(capacity=1, **values)})


def test_every_factor_has_a_source_or_is_an_assumption():
    for row in (*table_rows("footprints"), *table_rows("yardsticks")):
        assert row["source"].startswith(("Assumption: ", "Energiewendeplaner thesis")), row


def test_the_sizes_of_the_source_give_its_land():
    sizes = {"wind_onshore": "1188 GW", "wind_offshore": "85 GW", "solar": "544383 MW"}
    plants = {name: source(capacity=size, costs_from=name) for name, size in sizes.items()}
    accounts = ww.optimize(system({"load": demand(1), **plants}, steps=1, interest_rate=0)).accounts
    # The published figures also hold the storages and other plants.
    assert accounts.frames()["shares"]["low"]["land"].tolist() == pytest.approx([0.1879, 1.9695], rel=0.005)


def test_the_validation_page_has_the_land_of_both_scenarios(shared):
    years = {"time.start": "2015-01-01", "time.end": "2020-01-01"}
    second = ww.load("germany-2050", data=shared / "data/germany/2015-2024").with_values(years)
    first = second.with_values({"components": dict(ww.load("germany-2050-current-demand").components)})
    page = (Path(__file__).parents[3] / "docs/validation.md").read_text(encoding="utf-8")
    for scenario in (first, second):
        germany, state = 100 * ww.simulate(scenario).accounts.frames()["shares"]["low"]["land"]
        assert f"| {germany:.2f} |" in page
        assert f"| {state:.2f} |" in page
