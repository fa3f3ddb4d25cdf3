import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wendewerk.core.errors import InputError
from wendewerk.data.readers import read_series, read_table

BERLIN = "Europe/Berlin"


def numbered(*stamps):
    return ["time;x", *(f"{stamp};{n}" for n, stamp in enumerate(stamps))]


@pytest.mark.parametrize(
    "stamp",
    [
        "2030-03-14 13:00",
        "2030-03-14T13:00:00.000",
        "2030-03-14T12:00Z",
        "2030-03-14 07:00:00-0500",
        "2030-03-14 13:00 CET",
        "14.03.2030 13:00",
        "Do, 14.3.30 13:00 Uhr",
        "14/03/2030 13:00",
        "3/14/2030 1:00 PM",
        "14. März 2030 13:00",
        "Mar 14, 2030 1:00 pm",
        "203003141300",
        "1899720000",
        "47556,54167",
    ],
)
def test_spellings_of_one_time(write, stamp):
    frame = read_series(write(*numbered(stamp)), zone=BERLIN)
    assert str(frame.index[0]) == "2030-03-14 13:00:00+01:00"


def test_date_and_time_in_two_columns_beside_an_end(write):
    frame = read_series(write("day,to,from,x", "2030-01-01,02:00,01:00,5"), zone="UTC")
    assert frame.to_dict("index") == {pd.Timestamp("2030-01-01T01:00Z"): {"x": 5}}


def test_a_zone_is_never_assumed(write):
    path = write(*numbered("2030-07-01 12:00"))
    with pytest.raises(InputError, match="line 2: the time has no zone. Set `zone`"):
        read_table(path)
    assert read_series(path, zone="UTC+1").index[0] == pd.Timestamp("2030-07-01T11:00Z")
    assert read_series(path, zone=BERLIN).index[0] == pd.Timestamp("2030-07-01T10:00Z")


def test_a_zone_in_the_header_counts(write):
    assert read_series(write("time (UTC),x", "2030-07-01 12:00,1"), zone=BERLIN).index[0].hour == 14


def test_day_or_month_first_needs_the_option(write):
    path = write(*numbered("01/02/2030 00:00"))
    with pytest.raises(InputError, match="line 2.*`day_first`"):
        read_series(path, zone="UTC")
    assert read_series(path, zone="UTC", day_first=True).index[0].month == 2
    assert read_series(path, zone="UTC", day_first=False).index[0].month == 1


def test_rows_are_sorted_and_gaps_stay(write):
    frame = read_series(write(*numbered("2030-01-01 03:00", "2030-01-01 00:00", "2030-01-01 01:00")), zone="UTC")
    np.testing.assert_array_equal(frame["x"], [1, 2, np.nan, 0])


@pytest.mark.parametrize(
    ("clocks", "values"),
    [
        ("01:30 02:00 02:30 02:00 02:30 03:00", [0, 1, 2, 3, 4, 5]),
        ("03:00 02:30 02:00 02:30 02:00 01:30", [5, 4, 3, 2, 1, 0]),
        ("01:30 02:00 02:00 02:30 02:30 03:00", [0, 1, 3, 2, 4, 5]),
        ("01:30 02:30 02:00 02:30 03:00", [0, np.nan, 1, 2, 3, 4]),
        ("02:00 02:30 03:00", [0, 1, 2]),
    ],
)
def test_the_doubled_hour_in_any_sorted_order(write, clocks, values):
    frame = read_series(write(*numbered(*(f"2030-10-27 {clock}" for clock in clocks.split()))), zone=BERLIN)
    np.testing.assert_array_equal(frame["x"], values)


def test_a_doubled_hour_given_once_leaves_a_gap_and_a_note(write):
    frame = read_series(write(*numbered(*(f"2030-10-27 0{hour}:00" for hour in (1, 2, 3)))), zone=BERLIN)
    np.testing.assert_array_equal(frame["x"], [0, 1, np.nan, 2])
    assert "only once" in frame.attrs["notes"][0]


def test_an_empty_row_for_the_skipped_hour_is_no_gap(write):
    path = write("time;x", "2030-03-31 01:00;1", "2030-03-31 02:00;", "2030-03-31 03:00;2")
    assert list(read_series(path, zone=BERLIN)["x"]) == [1, 2]


def test_monthly_energy_follows_the_calendar(write):
    frame = read_series(write("month,x [MWh]", "2030-02,672", "2030-03,743", "2030-05,744"), zone=BERLIN)
    np.testing.assert_array_equal(frame["x"], [1, 1, np.nan, 1])


HOURS = [f"2030-01-01 {hour:02}:00" for hour in range(20)]


@pytest.mark.parametrize(
    ("stamps", "message"),
    [
        (["2030-03-31 01:00", "2030-03-31 02:00"], "line 3: this time does not exist.*UTC\\+1"),
        ([*HOURS, HOURS[3]], "line 22.*already in line 5"),
        ([*HOURS, "2030-01-01 19:01"], "line 22.*does not fit the step of 1 h"),
        ([*HOURS, *(f"2030-01-01 2{n // 4}:{n % 4 * 15:02}" for n in range(16))], "the step is 1 h.*15 min"),
        (["2030-01-01 00:00:00", "2030-01-01 00:00:01", "2130-01-01 00:00"], "line 4.*limit"),
        (["2030-01-01 23:00", "2030-01-01 24:00"], "line 3.*end of each interval"),
        (["2030-02-28 00:00", "2030-02-30 00:00"], "line 3.*not a valid date"),
        (["2030-01-01T00:00Z", "2030-01-01T01:00"], "line 3.*no offset"),
        (["2030-01-01 00:00", ""], "line 3.*the time is missing"),
        ([f"2030-10-27 0{hour}:00" for hour in (2, 4, 0, 2, 3, 1)], "not in order"),
    ],
)
def test_faulty_times(write, stamps, message):
    with pytest.raises(InputError, match=message):
        read_series(write(*numbered(*stamps)), zone=BERLIN)


@settings(max_examples=80)
@given(
    day=st.sampled_from(["2030-03-30", "2030-10-26", "2028-02-28", "2030-12-31"]),
    minutes=st.sampled_from([15, 30, 60]),
    cents=st.lists(st.integers(-(10**9), 10**9), min_size=24, max_size=40),
    gaps=st.sets(st.integers(2, 20), max_size=3),
    form=st.sampled_from(["%d.%m.%Y %H:%M", "%Y-%m-%d %H:%M:%S", "%b %d, %Y %I:%M %p", "%Y-%m-%dT%H:%M%z"]),
    marks=st.sampled_from([",.", ".,", " ,"]),
    newest_first=st.booleans(),
)
def test_what_is_written_is_read(tmp_path_factory, day, minutes, cents, gaps, form, marks, newest_first):
    index = pd.date_range(f"{day} 23:00", periods=len(cents), freq=f"{minutes}min", tz=BERLIN)
    gaps = {gap for gap in gaps if index[gap].hour != 2}
    rows = [
        f"{time:{form}};" + f"{value / 100:,.2f}".translate(str.maketrans(",.", marks))
        for n, (time, value) in enumerate(zip(index, cents, strict=True))
        if n not in gaps
    ]
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_text("\n".join(["time;x [kWh]", *(rows[::-1] if newest_first else rows)]))
    frame = read_series(path, zone=BERLIN)
    assert list(frame.index.tz_convert("UTC")) == list(index.tz_convert("UTC"))
    expected = [np.nan if n in gaps else value / 1e5 * 60 / minutes for n, value in enumerate(cents)]
    np.testing.assert_allclose(frame["x"], expected, rtol=1e-12)


TOKENS = st.sampled_from(
    [
        *[
            "",
            "1",
            "1,5",
            "1.234",
            "-",
            "x",
            '"',
            "5%",
            "#",
            "time",
            "a [kWh]",
            "00:00",
            "24:00",
            "Power (MW)",
        ],
        *["2030-01-01", "2030-10-27 02:00", "31.03.2030 02:00", "01.01.2031", "2030-01-01T01:00Z", "45000"],
    ]
)
HEADERS = [
    "",
    "time;a",
    "Datum von;Datum bis;Biomasse [MWh]",
    "Datum;Anfang;Ende;Erdgas [MW]",
    "Date (GMT+1);Solar",
]


@settings(max_examples=300)
@given(header=st.sampled_from(HEADERS), data=st.data())
def test_any_file_gives_a_table_or_an_error_that_names_it(tmp_path_factory, header, data):
    width = header.count(";") + 1
    rows = data.draw(
        st.lists(st.lists(TOKENS, min_size=width, max_size=width) | st.lists(TOKENS, max_size=3), max_size=4)
    )
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join([header, *map(";".join, rows)]))
    try:
        index = read_table(path, zone=BERLIN).index
        is_sound = len(index) > 0 and index.is_monotonic_increasing and index.is_unique
    except InputError as error:
        is_sound = str(error).startswith(str(path))
    assert is_sound


def test_values_that_look_like_day_numbers_stay_values(write):
    assert list(read_table(write("real_time_load", "45000", "45001"))["real_time_load"]) == [45000, 45001]
