import numpy as np
import pandas as pd
import pytest
from samples.small_scenarios import BERLIN, dated, load_of, refused, supplied

QUARTERS = {"start": 2024, "step": "15 min"}


@pytest.mark.parametrize(
    ("power", "time", "load"),
    [
        ([1, "2000 kW"], QUARTERS, [1, 2]),
        (np.array([1, 2]), QUARTERS, [1, 2]),
        ({"values": [1000, 2000], "unit": "kW"}, QUARTERS, [1, 2]),
        ({"values": [1000, 2000], "unit": "kWh"}, QUARTERS, [4, 8]),
        ({"values": [1, 2], "unit": "MWh", "max": 5}, QUARTERS, [4, 5]),
        ({"values": dated([1, 2], step="30min"), "unit": "MWh"}, QUARTERS, [2, 2, 4, 4]),
        ({"values": [1, 5], "scale": -1, "offset": 3, "min": 0}, QUARTERS, [2, 0]),
        ({"values": [1, None, 3], "fill": "interpolate"}, QUARTERS, [1, 2, 3]),
        ({"values": pd.Series([1, None, 3], dtype="Int64"), "fill": "zero"}, QUARTERS, [1, 0, 3]),
        (dated([1, 2], zone=None), {"zone": "UTC"}, [1, 2]),
        (dated([1, 2, 3], zone="UTC"), {"start": "2024-01-01 02:00", "zone": BERLIN}, [2, 3]),
        (dated([1, 2, 3])[::-1], None, [1, 2, 3]),
        (dated([1, 3, 5, 7], step="30min"), {"step": 1}, [2, 6]),
        (dated([1], step="15min"), {"step": "5 min"}, [1, 1, 1]),
        (dated([1, np.nan, 3]), {"steps": 1}, [1]),
    ],
)
def test_ways_to_write_a_series(power, time, load):
    assert load_of(supplied(power, time)) == pytest.approx(load)


@pytest.mark.parametrize(
    ("start", "step", "hours"),
    [
        ("2025-03-29", "D", [24, 23, 24]),
        ("2025-10-24", "D", [24, 24, 25]),
        ("2025-03-30", "D", [23, 24]),
        ("2025-03-30", "D", [23]),
        ("2025-01-01", "MS", [744, 672]),
        ("2025-07-01", "MS", [744, 744, 720]),
        ("2024-01-01", "YS", [8784]),
    ],
)
def test_days_and_months_have_their_own_lengths(start, step, hours):
    values = np.arange(1.0, len(hours) + 1)
    assert load_of(supplied(dated(values, start, step), {"step": 1})) == np.repeat(values, hours).tolist()
    energy = {"values": dated(hours, start, step), "unit": "MWh"}
    assert load_of(supplied(energy, {"step": 1})) == [1] * sum(hours)


@pytest.mark.parametrize(
    ("power", "time", "cause"),
    [
        ([1, np.nan, 1], {"start": 2024}, "homes.power: has 1 missing value, first at 2024-01-01 01:00"),
        ([1, -1], {"start": 2024}, "homes.power: at 2024-01-01 01:00.*at least 0"),
        ([1, np.inf], {"start": 2024}, "homes.power: at 2024-01-01 01:00"),
        ([1, "x"], {"start": 2024}, "value 2"),
        ([1, 2], {"start": 2024, "steps": 3}, "has 2 values, but the horizon has 3"),
        ([], None, "is empty"),
        ({"values": [1], "unit": "EUR"}, {"start": 2024}, "MW is needed"),
        (dated([1, 2], zone=None), None, "without a zone"),
        (dated([1] * 5, "2025-03-30", zone=None), {"zone": BERLIN}, "do not fit the clocks"),
        (dated([1] * 4).iloc[[0, 1, 3]], None, "missing value, first at 2024-01-01 02:00"),
        (dated([1] * 6).iloc[[0, 2, 5]], None, "uneven steps"),
        (dated([1] * 2).iloc[[0, 1, 1]], None, "two values"),
        (dated([1] * 4, step="ME"), None, "ends of its periods"),
        (dated([1, 2], "2011"), {"start": 2016, "steps": 2}, "redate: true"),
        (dated([1, 2], "2011"), {"start": 2016}, "redate: true"),
    ],
)
def test_faulty_series(power, time, cause):
    with refused(cause):
        supplied(power, time).check()


def test_2011_on_2016_keeps_the_dates_and_says_so():
    year = dated(np.repeat(np.arange(365.0), 24), "2011")
    scenario = supplied({"values": year, "redate": True}, {"start": 2016, "end": 2017})
    assert load_of(scenario)[12::24] == [*range(59), *range(58, 365)]  # 28 February comes twice
    assert "moved from 2011 to 2016" in scenario.resolved().provenance.notes[0]


def test_a_series_that_covers_the_horizon_is_not_moved():
    years = {"values": dated([1, 2, 3], "2015", "YS"), "redate": True}
    assert load_of(supplied(years, {"start": 2016, "steps": 1})) == [2]


@pytest.mark.parametrize("year", ["2011", "2015"])
def test_a_winter_day_gets_its_share_of_the_year_whether_moved_or_not(year):
    profile = {"values": dated([1.0] * 876 + [0.0] * 7884, year), "redate": True}
    scenario = supplied(time={"start": 2015, "steps": 24}, demand={"energy": "876 MWh/a", "profile": profile})
    assert load_of(scenario) == pytest.approx([1] * 24)


@pytest.mark.parametrize(
    ("text", "unit", "load"),
    [
        ("load\n1\n2\n", None, [1, 2]),
        ("load [kW]\n1000\n2000\n", None, [1, 2]),
        ("load [MWh]\n1\n2\n", None, [4, 8]),
        ("load\n1000\n2000\n", "kWh", [4, 8]),
        ("time;load [MWh]\n2024-01-01 00:00;0,5\n2024-01-01 00:30;1,5\n", None, [1, 1, 3, 3]),
        ("time,load\n2024-01-01 00:00,500\n2024-01-01 00:30,1500\n", "kWh", [1, 1, 3, 3]),
    ],
)
def test_files_with_power_or_energy(tmp_path, text, unit, load):
    (file := tmp_path / "load.csv").write_text(text)
    power = {"file": file, "column": "load", "unit": unit}
    assert load_of(supplied(power, QUARTERS | {"zone": BERLIN})) == pytest.approx(load)


def test_a_doubt_about_a_files_column_reaches_the_notes(tmp_path):
    (file := tmp_path / "load.csv").write_text("load_kw,other_kw\n1,1\n2,2\n")
    scenario = supplied({"file": file, "column": "load_kw"}, QUARTERS)
    (note,) = scenario.resolved().provenance.notes
    assert note.startswith("load_kw: The name suggests")
    assert not scenario.with_values({"homes.power.unit": "kW"}).resolved().provenance.notes


def test_columns_of_the_data():
    scenario = supplied({"column": "load"}, data=dated([1, 2]).to_frame("load"))
    assert load_of(scenario) == [1, 2]
    with refused("homes.power: .*Did you mean 'load'"):
        scenario.with_values({"homes.power.column": "laod"}).check()


def test_equal_notes_share_a_line():
    gappy = {"values": [1, None], "fill": "zero"}
    scenario = supplied(gappy, QUARTERS).with_values({"grid.variable_cost": gappy})
    (note,) = scenario.resolved().provenance.notes
    assert note.startswith("homes.power, grid.variable_cost: 1 missing value")
