import pytest
from builders import demand, source, system, values

import wendewerk as ww


def town(**more):
    base = source(10, capacity={"min": 0}, annual_cost=8784)  # 1 EUR per MW and hour
    return system({"load": demand([2, 6, 4, 4]), "base": base, **more})


def test_longer_steps_average_the_series_over_the_same_horizon():
    result = ww.optimize(town(), step="2 h")
    assert values(result.flow("base")) == [4, 4]
    assert result.total_cost == pytest.approx(160 + 4 * 4)


def test_the_sizes_then_run_at_full_resolution_and_the_difference_is_reported():
    result = ww.optimize(town(peak=source(100)), step="2 h", redispatch=True)
    assert (result.capacity("base"), values(result.flow("peak"))) == (4, [0, 2, 0, 0])
    assert result.summary[["coarse_cost_eur", "coarse_error_eur"]].tolist() == pytest.approx([176, 2 * 90])
    assert "they cost 180 EUR more (+102.27 %)" in result.notes[-1]


def test_sizes_that_miss_a_peak_are_explained():
    with pytest.raises(ww.InfeasibleError, match="(?s)2 MW.*sizes chosen at steps of 2 h"):
        ww.optimize(town(), step="2 h", redispatch=True)


def test_the_origin_of_the_data_and_sizes_tied_by_hours_carry_over():
    battery = {"battery.energy_capacity": {"max": "20 kWh"}, "battery.capacity": None, "battery.hours": 2}
    home = ww.load("home").with_values({"time.steps": 48, **battery})
    assert ww.optimize(home, step="4 h").dataset.attrs["data_source"] == home.resolved().provenance.source
    assert ww.optimize(home, step="1 h", redispatch=True).summary["coarse_error_eur"] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"step": "3 h"}, "does not divide the horizon of 4 h"),
        ({"step": "90 min"}, "not a whole number"),
        ({"redispatch": True}, "needs a step"),
        ({"step": 2, "window": 2}, "cannot be combined"),
    ],
)
def test_a_step_that_does_not_fit_is_refused(options, message):
    with pytest.raises(ww.InputError, match=message):
        ww.optimize(town(), **options)


def test_sizes_that_miss_a_firm_peak_are_explained_likewise():
    floor = {"type": "firm_capacity", "bus": "power", "shares": {"base": 1}, "redundancy": 0}
    with pytest.raises(ww.InfeasibleError, match="(?s)6.* MW must be firm.*sizes chosen at steps of 2 h"):
        ww.optimize(town(floor=floor, peak=source(100)), step="2 h", redispatch=True)
