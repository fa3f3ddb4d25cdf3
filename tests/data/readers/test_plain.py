from datetime import datetime

import numpy as np
import pandas as pd
import pytest

from wendewerk.core import limits
from wendewerk.core.errors import InputError
from wendewerk.data.readers import read_series, read_table

T0, T1 = "2030-01-01T00:00Z", "2030-01-01T00:30Z"


@pytest.mark.parametrize(
    ("header", "value", "unit"),
    [
        ("x [kW]", 0.09, "MW"),
        ("x (GW)", 90_000, "MW"),
        ("x [kWh]", 0.18, "MW"),
        ("x [MW_th]", 90, "MW"),
        ("x [ct/kWh]", 900, "EUR/MWh"),
        ("x [€/MWh]", 90, "EUR/MWh"),
        ("x (°C)", 90, "degC"),
        ("x [K]", -183.15, "degC"),
        ("x [km/h]", 25, "m/s"),
        ("x [Wh/m²]", 180, "W/m2"),
        ("x [%]", 0.9, "1"),
        ("x", 90, None),
    ],
)
def test_a_unit_in_brackets_converts_and_leaves_the_name(write, header, value, unit):
    frame = read_series(write(f"time,{header}", f"{T0},90", f"{T1},90"))
    assert list(frame["x"]) == pytest.approx([value, value])
    assert frame.attrs["units"].get("x") == unit


def test_other_brackets_are_part_of_the_name(write):
    assert list(read_table(write("pv (east),pv (1),pv (west) [kW]", "1,2,3"))) == [
        "pv (east)",
        "pv (1)",
        "pv (west)",
    ]


def test_units_may_have_a_row_of_their_own(write):
    assert read_series(write("time,a,b", ",kW,", f"{T0},500,1")).to_dict("list") == {"a": [0.5], "b": [1]}


def test_the_unit_option_fills_in_but_never_overrules(write):
    path = write("a,b [GW]", "1,1")
    assert list(read_table(path, unit="kW").iloc[0]) == [0.001, 1000]
    with pytest.raises(InputError, match="the file says GW, but `unit` says kW"):
        read_table(path, unit={"b": "kW"})


def test_suspect_columns_are_noted(write):
    notes = " ".join(read_table(write("load_kw,t,site", "1,-999,north", "2,3,south")).attrs["notes"])
    assert "suggests kw" in notes
    assert "1 values are -999" in notes
    assert "'site' holds text" in notes


def test_without_times_energy_stays_energy(write):
    frame = read_table(write("use [kWh]", "500"))
    assert (frame["use"].item(), frame.attrs["units"]) == (0.5, {"use": "MWh"})


@pytest.mark.parametrize(
    ("lines", "values"),
    [
        (["x;y", "1.234,5;0", "1.234;0"], [1234.5, 1234]),
        (["x;y", "1,234.5;0", "1,234;0"], [1234.5, 1234]),
        (["x;y", "1.234;0,5"], [1234]),
        (["x;y", "1.234;0.125"], [1.234]),
        (['"x","y"', "1.234,1"], [1.234]),
        (["x,y", '"1,5",1'], [1.5]),
        (["x\ty", "1\u00a0234,5\t1", "\u22121e3\t1"], [1234.5, -1000]),
        (["x", "0,5", "1,25"], [0.5, 1.25]),
        (["x", "50 %", "2.5%"], [0.5, 0.025]),
        (["x", "1", "", "n/a", "4", ""], [1, np.nan, np.nan, 4]),
        ([",x", "0,7", "1,8"], [7, 8]),
        (["My site", "", "x;y", "# checked", "1;2", "", "3;4"], [1, 3]),
    ],
)
def test_numbers(write, lines, values):
    frame = read_table(write(*lines))
    np.testing.assert_array_equal(frame["x"], values)
    assert isinstance(frame.index, pd.RangeIndex)


def test_an_ambiguous_number_needs_the_decimal_option(write):
    path = write("x;y", "7;1", "1.234;1")
    with pytest.raises(InputError, match="line 3, column 'x': '1.234' may be 1.234 or 1234.*`decimal`"):
        read_table(path)
    assert read_table(path, decimal=",")["x"][1] == 1234
    assert read_table(path, decimal=".")["x"][1] == 1.234


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings_and_line_ends(write, encoding, end):
    frame = read_table(write("Wärme [€/MWh];b", "1,5;2", encoding=encoding, end=end))
    assert frame.to_dict("list") == {"Wärme": [1.5], "b": [2]}


def test_the_encoding_option(write):
    assert list(read_table(write("мощность", "1", encoding="cp1251"), encoding="cp1251")) == ["мощность"]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([], "is empty"),
        (["a,b"], "a header but no data"),
        (["1,2", "3,4"], "line 1: values come before any header"),
        (["a,b", "1,2", "x,4"], "line 3, column 'a': 'x' is not a number"),
        (["a,b", "x,2", "3,4"], "line 2, column 'a': 'x' is not a number"),
        (["a", "x", "3"], "line 2, column 'a': 'x' is not a number"),
        (["a,b", "1,2", "inf,4"], "'inf' is not a number"),
        (["a,b", "1,1e999"], "too large"),
        (["a,b", "1,2", "3"], "line 3.*cut off"),
        (["time,a", f"{T0},1,5"], "line 2.*decimal comma"),
        (["a;b", "1,5;1", "2,5;1", "2.5;1"], "line 4.*does not fit the decimal mark ','"),
        (["a", "5%", "5"], "percent sign"),
        (["a [kW],a [MW]", "1,2"], "2 columns are named 'a'"),
        (["a,,b", "1,2,3"], "column 2 has no name"),
        (['{"a": [1, 2]}'], "JSON"),
        (["PK\x03\x04"], "archive"),
        (["a,b\0", "1,2"], "not text"),
    ],
)
def test_faults_name_place_and_cause(write, lines, message):
    with pytest.raises(InputError, match=f"data.csv.*{message}"):
        read_table(write(*lines))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"zone": "Europe/Berln"}, "Did you mean 'Europe/Berlin'"),
        ({"decimal": ";"}, "decimal"),
        ({"day_first": "no"}, "day_first"),
        ({"encoding": "morse"}, "encoding"),
        ({"unit": "hp"}, "'hp' is unknown"),
        ({"unit": {"z": "kW"}}, "no column"),
    ],
)
def test_bad_options(write, options, message):
    with pytest.raises(InputError, match=message):
        read_table(write("a", "1"), **options)


def test_missing_undated_and_oversized_files(write, tmp_path, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read_series(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="no time column"):
        read_series(write("a", "1"))
    monkeypatch.setattr(limits, "MAX_DATA_FILE_BYTES", 3)
    with pytest.raises(InputError, match="larger than the limit"):
        read_table(write("a", "1"))


def test_a_workbook_with_dates_and_percent_formats(write_workbook):
    rows = [["time", "share [%]", "b"], [datetime(2030, 1, 1, 0, 59, 59, 999_000), 0.25, 1.234]]
    frame = read_series(write_workbook(formats=[("B2", "0%")], a=rows), zone="UTC")
    assert frame.to_dict("index") == {pd.Timestamp("2030-01-01T01:00Z"): {"share": 0.25, "b": 1.234}}


def test_one_of_several_sheets_must_be_chosen(write_workbook):
    path = write_workbook(cover=[["About"]], one=[["x"], [1]], two=[["x"], [2]])
    with pytest.raises(InputError, match=r"several sheets with data \(one, two\)"):
        read_table(path)
    with pytest.raises(InputError, match="Did you mean 'two'"):
        read_table(path, sheet="twoo")
    assert read_table(path, sheet="two")["x"].item() == read_table(path, sheet=2)["x"].item() == 2


def test_damaged_and_inflating_workbooks(write_workbook, monkeypatch):
    path = write_workbook(a=[["x"], [1]])
    with monkeypatch.context() as patch:
        patch.setattr(limits, "MAX_DATA_FILE_BYTES", path.stat().st_size)
        with pytest.raises(InputError, match="unpacks to more than"):
            read_table(path)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="damaged"):
        read_table(path)


def test_real_plain_files(shared):
    heat = shared / "data/heat/flensburg-sonderborg-heat-load.csv"
    assert read_series(heat, zone="UTC+1").loc["2024", "Flensburg"].sum() == pytest.approx(1060e3, abs=500)
    series = read_table(shared / "benchmark/series.csv")
    expected = pd.read_csv(shared / "benchmark/series.csv", index_col=0)
    np.testing.assert_allclose(series, expected, rtol=1e-12)
    assert list(series.index) == list(pd.to_datetime(expected.index, utc=True))
