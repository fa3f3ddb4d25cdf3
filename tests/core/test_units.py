import pandas as pd
import pytest
from samples.small_scenarios import BERLIN, refused

from wendewerk.core import units
from wendewerk.core.quantities import FixedOrChosen, LossRate, Number
from wendewerk.core.time import TimeAxis


@pytest.mark.parametrize(
    ("written", "unit", "value"),
    [
        (3, "MW", 3),
        ("1.5GW", "MW", 1500),
        ("4000 kwh", "MWh", 4),
        ("3.6 GJ", "MWh", 1),
        ("35 ct/kWh", "EUR/MWh", 350),
        ("−5 €/MWh", "EUR/MWh", -5),
        ("800 EUR/kW", "EUR/MW", 800_000),
        ("380 g/kWh", "t/MWh", 0.38),
        ("100 Mt/a", "t/a", 1e8),
        ("90%", "1", 0.9),
        ("15min", "h", 0.25),
        ("10 %/min", "1/h", 6),
    ],
)
def test_quantities_are_converted(written, unit, value):
    assert units.parse(written, [unit])[0] == pytest.approx(value, rel=1e-13)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("5 MWh", "wrong dimension. Give it in MW"),
        ("5 MWh/a", "wrong dimension"),
        ("1,5 MW", "decimal point"),
        ("1 000 MW", "thousands"),
        ("1.000.000", "thousands"),
        ("5 mW", "not a known unit"),
        ("5 MW**9**9", "cannot be read"),
        ("5 MW/", "cannot be read"),
        ("-1 MW", "at least 0"),
        ("1e999", "finite"),
        (float("nan"), "finite"),
        (True, "expected a number"),
    ],
)
def test_faulty_quantities_name_the_cause(written, cause):
    with refused(cause):
        Number("MW").read(written)


def test_90_for_90_percent_is_caught():
    with refused("Did you mean 90 %"):
        Number("1", high=1).read(90)


def test_a_range_must_be_in_order():
    with refused("above max"):
        FixedOrChosen("MW").read({"min": "1 GW", "max": 5})


@pytest.mark.parametrize("minutes", [15, 60, 240])
@pytest.mark.parametrize(
    ("rate", "hours", "kept"),
    [
        ("10 %/h", 4, 0.6561),
        (0.1, 4, 0.6561),
        ("0.1/h", 4, 0.6561),
        ("50 %/d", 48, 0.25),
        ("4 %/month", 8784, 0.96**12),
        ("6 %/a", 8784, 0.94),
    ],
)
def test_losses_compound_whatever_the_step(rate, hours, kept, minutes):
    time = TimeAxis(pd.Timestamp("2024", tz=BERLIN), pd.Timedelta(minutes=minutes), hours * 60 // minutes)
    assert LossRate().read(rate).kept(time).prod() == pytest.approx(kept)


def test_a_loss_in_percent_needs_its_period():
    with refused("needs a period"):
        LossRate().read("4 %")
