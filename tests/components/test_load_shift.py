import numpy as np
import pandas as pd
import pytest
from builders import demand, source, system, values
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.physics.price_curve import PriceCurve


def shift(**more):
    return {"type": "load_shift", "window": 2, **more}


def shifted(result):
    return values(result.variable("shift", "shifted_load"))


def test_against_the_systems_own_costs_on_any_bus():
    parts = {"load": demand([4, 2, 4, 2], "heat"), "plant": source([9, 1, 1, 9], "heat")}
    result = ww.optimize(system(parts | {"shift": shift(bus="heat", below_min=1, above_max=3)}))
    assert shifted(result) == values(result.flow("plant")) == [1, 5, 5, 1]


def test_against_a_given_price_with_a_short_last_window():
    tariff = shift(window=3, below_min=9, above_max=1, price=[100, 80, 60, 50, 0], load=[1, 1, 1, 2, 2])
    result = ww.optimize(system({"load": demand(5), "grid": source(), "shift": tariff}))
    assert shifted(result) == [0, 1, 2, 1, 3]
    assert result.costs.loc["shift", "tariff"] == pytest.approx(80 + 120 + 50)


def test_shifts_do_not_chain_from_window_to_window():
    parts = {"load": demand([1, 0, 0, 0]), "grid": source([100, 80, 60, 0]), "shift": shift(above_max=9)}
    assert ww.optimize(system(parts)).total_cost == pytest.approx(80)


def test_nothing_moves_for_no_gain():
    parts = {"load": demand([4, 2]), "grid": source(5), "shift": shift(below_min=2, above_max=2)}
    assert shifted(ww.optimize(system(parts))) == [4, 2]


def reacting(load, renewables, **more):
    tariff = shift(renewables=renewables, **{"price_curve": {}} | more)
    return ww.optimize(system({"load": demand(load), "grid": source(), "shift": tariff}))


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.sampled_from([2, 8, 60]), st.sampled_from([-30, 0, 10]))
def test_the_error_bound_covers_the_optimum_found_by_trying_every_split(seed, segments, surplus_price):
    random = np.random.default_rng(seed)
    load, renewables = random.uniform(40e3, 70e3, 2), random.uniform(15e3, 90e3, 2)
    curve = PriceCurve(surplus_price=surplus_price)
    result = reacting(load, renewables, below_min=5e3, above_max=5e3, segments=segments, price_curve=curve)
    first = np.linspace(load.min() - 5e3, load.max() + 5e3, 200_001)
    splits = np.column_stack([first, load.sum() - first])
    best = (curve(splits - renewables) * splits).sum(axis=1).min()
    schedule = result.variable("shift", "shifted_load").to_numpy()
    bound = result.summary["cost_error_bound_eur"] + 1e-3
    assert abs(result.total_cost - best) <= bound
    assert curve(schedule - renewables) @ schedule - best <= bound


@pytest.mark.parametrize(
    ("factor", "window", "surplus_price", "below", "above"),
    [(1.78416, 48, 0, 10e3, 8e3), (1, 24, -30, 0, 0), (2.5, 96, 10, 5e3, 4e3), (2.5, 24, -30, 10e3, 0)],
)
def test_the_block_and_the_tariff_studys_fast_path_agree(factor, window, surplus_price, below, above):
    from wendewerk.data.synthetic import synthetic_year

    year = pd.DataFrame(synthetic_year().columns)["2024-03-01":"2024-03-08"]
    data = pd.DataFrame({"load": year["load"], "solar": year["solar"] + year["wind_onshore"] + 9e3})
    grid = {"renewables_factor": factor, "window": window, "surplus_price": surplus_price}
    grid |= {"below_min": below, "above_max": above}
    study = ww.tariff_study(data=data, grid={key: [value] for key, value in grid.items()}).dataset.squeeze()
    renewables = data["solar"].min() + factor * (data["solar"] - data["solar"].min())
    result = reacting(
        data["load"].to_numpy(),
        renewables.to_numpy(),
        **{"window": window, "below_min": below, "above_max": above, "segments": 300},
        price_curve={"surplus_price": surplus_price},
    )
    fast, bound = float(study["cost_after_eur"]), result.summary["cost_error_bound_eur"]
    assert abs(result.total_cost - fast) <= bound + float(study["gap_eur"])
    assert result.total_cost == pytest.approx(fast, rel=1e-5)


def test_it_survives_saving(tmp_path):
    result = reacting([50e3, 60e3], [45e3, 20e3], price_curve=PriceCurve(surplus_price=-30))
    result.to_netcdf(tmp_path / "result.nc")
    ww.save(result.scenario, tmp_path / "scenario.yaml")
    assert ww.open_result(tmp_path / "result.nc").summary.equals(result.summary)
    for scenario in (ww.open_result(tmp_path / "result.nc").scenario, ww.load(tmp_path / "scenario.yaml")):
        assert ww.optimize(scenario).total_cost == pytest.approx(result.total_cost)


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ({"window": 1.5}, "shift.window: is not a whole number of steps"),
        ({"load": 6}, "shift.load: more is to be moved than the demand"),
        ({"price_curve": {}}, "shift.renewables: is needed"),
        ({"price_curve": {"surplus_price": 20}, "renewables": 0}, "shift.price_curve.surplus_price: must be below"),
        ({"price_curve": {}, "renewables": 0, "above_max": "200 GW"}, "not made for a residual load of this size"),
    ],
)
def test_what_makes_no_sense_is_refused(more, message):
    with pytest.raises(ww.InputError, match=message):
        system({"load": demand([5, 5]), "shift": shift(**more)}).check()
