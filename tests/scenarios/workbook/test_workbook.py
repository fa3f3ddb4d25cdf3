"""Scenarios to and from a workbook, and what people do to it in between."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from builders import demand, source, store, system
from hypothesis import given, settings
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.scenarios.reading import BUNDLED, bundled_names


def round_trip(scenario, folder):
    ww.save(scenario, folder / "x.xlsx")
    back = ww.load(folder / "x.xlsx")
    assert list(back.components) == list(scenario.components)
    assert list(back.buses.items()) == list(scenario.buses.items())
    return back


# Those that read a file of the package come back with its values instead; test_bundled.py has them.
@pytest.mark.parametrize(
    "name", [n for n in bundled_names() if ".csv" not in (BUNDLED / f"{n}.yaml").read_text("utf-8")]
)
def test_bundled_scenarios_come_back_equal(name, tmp_path):
    # with_values drops the nulls by which a file takes inherited values back to their defaults.
    assert round_trip(ww.load(name), tmp_path) == ww.load(name).with_values({})


AUTUMN = pd.date_range("2024-10-27 01:00", periods=4, freq="h", tz="Europe/Berlin")


@pytest.mark.parametrize(
    "power",
    [
        [1, 0.1 + 0.2, "3 kW", None],
        np.array([1.5, 2.5]),
        pd.Series([1, 2, 3]),
        pd.Series([1 / 3, 2, np.nan, 4], AUTUMN),
        pd.Series([1.0, 2, 3, 4], AUTUMN.tz_convert("UTC")),
        pd.Series([1.0, 2, 3, 4], AUTUMN.tz_localize(None)),
        pd.Series([1.0], AUTUMN[:1]),
        {"values": [1, 2], "unit": "kW", "scale": 2},
    ],
)
def test_series_in_memory_come_back_equal(power, tmp_path):
    stack = {"type": "converter", "input": "power", "outputs": {"hydrogen": [0.7, 0.6], "heat": "10 %"}}
    scenario = system({"load": demand(power), "stack": stack})
    back = round_trip(scenario, tmp_path)
    assert back.components == scenario.components
    assert list(back.components["stack"].outputs) == ["hydrogen", "heat"]
    assert [file.name for file in tmp_path.iterdir()] == ["x.xlsx"]


def test_data_in_memory_goes_into_the_workbook(tmp_path):
    frame = pd.DataFrame({"load": [1.0, 2, 3, 4]}, AUTUMN)
    components = {"load": demand({"column": "load", "scale": 2}), "grid": source(10)}
    scenario = ww.Scenario(buses={"power": "electricity"}, components=components, data=frame)
    assert ww.optimize(round_trip(scenario, tmp_path)).total_cost == pytest.approx(200)


ODD = ["=1+1", "#N/A", "# unit", " a ", '"q"', "{a}", "007", "Wärme/Süd", "name", "_x000D_", "series: a", "true"]
NAMES = st.sampled_from(ODD) | st.text(min_size=1, max_size=6).filter(lambda t: t.isprintable() and t.strip())
NUMBERS = st.floats(0, 1e9)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.data(), st.lists(NAMES, min_size=1, max_size=5, unique=True), NAMES, st.text(max_size=9))
def test_any_scenario_comes_back_equal(tmp_path_factory, data, names, bus, text):
    kinds = st.one_of(
        st.lists(NUMBERS, min_size=1, max_size=3).map(lambda values: demand(values, bus)),
        NUMBERS.map(lambda size: store({"min": size}, bus, cyclic=False)),
        NUMBERS.map(lambda cost: source(f"{-cost} EUR/MWh", bus, capacity={})),
        st.just({"type": "converter", "input": "the input", "outputs": {bus: [0.5, 1]}}),
    )
    components = {name: data.draw(kinds) for name in names}
    buses = {bus: "heat", "the input": "electricity"}
    scenario = ww.Scenario(name=bus, description=text, buses=buses, components=components)
    folder = tmp_path_factory.mktemp("any")
    assert round_trip(scenario, folder) == scenario
    book = openpyxl.load_workbook(folder / "x.xlsx")
    assert not {"f", "e"} & {cell.data_type for sheet in book for row in sheet for cell in row}


@pytest.fixture
def book(tmp_path):
    components = {"load": demand([1, 2]), "grid": source(10, capacity=5), "tank": store(10, initial_level=1)}
    ww.save(system(components), tmp_path / "x.xlsx")
    return openpyxl.load_workbook(tmp_path / "x.xlsx")


def cell(sheet, key, row=4):
    return sheet.cell(row, [head.value for head in sheet[1]].index(key) + 1)


def loaded(book, folder):
    book.save(folder / "x.xlsx")
    return ww.load(folder / "x.xlsx")


def test_cells_mean_what_they_show(book, tmp_path):
    level, size = cell(book["storage"], "initial_level"), cell(book["storage"], "energy_capacity")
    level.value, level.number_format, size.number_format = 0.7, "0 %", '0 "GWh"'
    cell(book["source"], "capacity", 2).value = "GW"
    cell(book["source"], "bus").value = "power\u00a0 "
    cell(book["source"], "variable_cost", 1).value = " Variable Cost"
    book["source"].insert_rows(4, 2)
    book["source"].title = "Source "
    next(row for row in book["Settings"] if row[0].value == "time.start")[1].value = datetime.date(2024, 3, 1)
    book["Series 1"]["A1"] = "Time (Europe/Berlin)"
    book["Series 1"]["A2"], book["Series 1"]["A3"] = (datetime.datetime(2024, 3, 1, hour) for hour in (0, 1))
    book.create_sheet("# notes")["A1"] = "=1+1"
    scenario = loaded(book, tmp_path)
    tank = scenario.components["tank"]
    assert tank.initial_level.of(tank.energy_capacity.max) == pytest.approx(7000)
    assert scenario.components["grid"].capacity.max == 5000
    assert scenario.components["grid"].variable_cost == 10
    assert scenario.resolved().components["load"].power.tolist() == [1, 2]
    assert scenario.time.start == pd.Timestamp("2024-03-01")


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("capacity", "5 MWh", "wrong dimension"),
        ("capacity", "=2+3", "formula without a stored result"),
        ("capacity", "#REF!", "shows the error"),
        ("availability", 70, "Did you mean 70 %"),
        ("availability", "series: sun", "no sheet of series has a column 'sun'"),
        ("bus", None, "is required"),
        ("bus", "powr", "Did you mean 'power'"),
        ("name", "load", "used twice"),
    ],
)
def test_errors_name_sheet_and_cell(book, tmp_path, key, value, message):
    wrong = cell(book["source"], key)
    wrong.value = value
    with pytest.raises(ww.InputError, match=f"sheet 'source', cell {wrong.coordinate}: .*{message}"):
        loaded(book, tmp_path)


def test_a_misspelt_sheet_is_not_dropped(book, tmp_path):
    book["source"].title = "sorce"
    with pytest.raises(ww.InputError, match="Did you mean 'source'"):
        loaded(book, tmp_path)


def test_a_merged_cell_is_refused(book, tmp_path):
    book["source"].merge_cells("C4:C5")
    with pytest.raises(ww.InputError, match="C4:C5: are merged"):
        loaded(book, tmp_path)


def test_a_formula_gives_its_stored_result(book, tmp_path):
    cell(book["source"], "capacity").value = "=3+4"
    book.save(tmp_path / "x.xlsx")
    with zipfile.ZipFile(tmp_path / "x.xlsx") as old, zipfile.ZipFile(tmp_path / "y.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"3+4</f>", b"3+4</f><v>7</v>"))
    assert ww.load(tmp_path / "y.xlsx").components["grid"].capacity.max == 7


def test_bombs_and_oversized_files_are_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "x.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(20_000_000))
    with pytest.raises(ww.InputError, match="unpacks to"):
        ww.load(tmp_path / "x.xlsx")
    with (tmp_path / "x.xlsx").open("wb") as file:
        file.truncate(100_000_001)
    with pytest.raises(ww.InputError, match="is larger than"):
        ww.load(tmp_path / "x.xlsx")


def test_convert_goes_both_ways_and_replaces_nothing_unasked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for names, status in ((["home", "a.xlsx"], 0), (["a.xlsx", "a.yaml"], 0), (["home", "a.xlsx"], 2)):
        with pytest.raises(SystemExit) as stop:
            main(["convert", *names])
        assert stop.value.code == status
    assert ww.load("a.yaml").components["pv"].footprint() == ww.load("home").components["pv"].footprint()
