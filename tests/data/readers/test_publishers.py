import io
import json
import struct
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from publisher_samples import SAMPLES

from wendewerk.core.errors import InputError
from wendewerk.data.readers import read_series
from wendewerk.data.readers.open_meteo import from_json

NAN = np.nan
#: The first start in UTC, the step in minutes, and all columns, worked by hand.
EXPECTED = {
    "entsoe_old.csv": ("2030-03-30 23:00", 60, {"price": [10.5, NAN, -3.25]}),
    "entsoe_new.csv": ("2030-10-27 00:00", 60, {"solar": [NAN, 2.5, NAN], "gas": [1200.5, 1300.25, NAN]}),
    "apg.csv": (
        "2030-10-27 00:30",
        15,
        {"wind_onshore": [1200.5, 2, 3], "pumped_storage": [0, 30.5, 0], "pumping": [20, 0, 0]},
    ),
    "opsd.csv": ("2030-01-20 23:00", 60, {"load": [6000, 6100, 6200], "price_at": [20.5, NAN, 22.25]}),
    "dwd.csv": ("2030-01-20 00:00", 60, {"temperature": [-1.5, NAN, 2.5], "relative_humidity": [0.9, 0.8, 0.7]}),
    # 100, 200 and 400 W/m2 from 09:15 on: a quarter of one and three quarters of the next.
    "dwd_solar.csv": ("2030-06-20 10:00", 60, {"irradiance": [175, 350]}),
    "open_meteo.csv": (
        "2030-01-20 08:00",
        60,
        {"temperature": [1.5, 2.5, NAN], "wind_speed": [10, 5, 2], "irradiance": [200, 300, NAN]},
    ),
    "open_meteo.json": ("2030-01-20 10:00", 60, {"temperature": [100, NAN], "diffuse_irradiance": [7.5, NAN]}),
    "pvgis.csv": (
        "1990-01-31 22:00",
        60,
        {"temperature": [1.5, 2.5, 3.5], "irradiance": [0, 1, 2], "pressure": [990, 991, 992]},
    ),
    "pvgis.json": ("2020-06-20 10:00", 60, {"pv_power": [0.0005, 0.002]}),
    "411_DE_quarterhour_1893456000000.json": ("2030-01-01 00:00", 15, {"load_forecast": [40, NAN]}),
    "energy_charts.json": ("2030-01-01 00:00", 60, {"price": [1.5, -2]}),
}


def check(frame, start, minutes, columns):
    assert list(frame) == list(columns)
    assert list(frame.index) == list(pd.date_range(start, periods=len(frame), freq=f"{minutes}min", tz="UTC"))
    for name, values in columns.items():
        np.testing.assert_allclose(frame[name], values, rtol=1e-12)


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=8)
@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    german=st.booleans(),
)
def test_each_publisher_in_any_dialect(tmp_path_factory, name, encoding, end, german):
    text = SAMPLES[name]
    if german and name in ("opsd.csv", "open_meteo.csv", "pvgis.csv"):
        text = text.replace(",", ";").replace(".", ",")
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(text.replace("\n", end).encode(encoding))
    frame = read_series(path)
    check(frame, *EXPECTED[name])
    assert frame.attrs["credit"]
    assert set(frame.attrs["units"]) == set(frame)


DAMAGEABLE = {name: text.encode() for name, text in SAMPLES.items()}
DAMAGEABLE["dwd.zip"] = zipped({"produkt_tu.txt": SAMPLES["dwd.csv"]})
SCRAPS = st.sampled_from(
    [b"", b"\n", b",", b";", b'"', b"9", b"0", b"-", b"null", b"[]", b"\0", b"\xff", b"1e999", b"("]
)


@pytest.mark.parametrize("name", DAMAGEABLE)
@settings(max_examples=40)
@given(
    edits=st.lists(st.tuples(st.integers(0, 999), st.sampled_from([0, 1, 4, 30, 999]), SCRAPS), min_size=1, max_size=3)
)
def test_a_damaged_file_gives_a_sound_table_or_an_error_that_names_it(tmp_path_factory, name, edits):
    content = DAMAGEABLE[name]
    for position, length, scrap in edits:
        at = position % (len(content) + 1)
        content = content[:at] + scrap + content[at + length :]
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(content)
    try:
        index = read_series(path).index
        is_sound = len(index) > 0 and index.is_monotonic_increasing and index.is_unique and index.tz is not None
    except InputError as error:
        is_sound = str(error).startswith(str(path))
    assert is_sound


def test_entsoe_prices_that_change_from_hours_to_half_hours_with_two_auctions(write):
    frame = read_series(
        write(
            "MTU (UTC),Area,Sequence,Day-ahead Price (EUR/MWh)",
            "01/02/2030 00:00 - 01/02/2030 01:00,BZN|DE-LU,Sequence 1,1",
            "01/02/2030 00:00 - 01/02/2030 01:00,BZN|DE-LU,Sequence 2,7",
            "01/02/2030 01:00 - 01/02/2030 01:30,BZN|DE-LU,Sequence 1,2",
            "01/02/2030 01:30 - 01/02/2030 02:00,BZN|DE-LU,Sequence 1,3",
        )
    )
    check(frame, "2030-02-01", 30, {"price": [1, 1, 2, 3], "price_sequence_2": [7, 7, NAN, NAN]})
    assert "their means are repeated" in frame.attrs["notes"][0]


def test_entsoe_areas_side_by_side_in_eastern_time(write):
    path = write(
        "Time (EET/EEST),Actual Total Load [MW] - BZN|FI,Actual Total Load [MW] - BZN|EE",
        "01.02.2030 02:00 - 01.02.2030 03:00,9,1",
    )
    check(read_series(path), "2030-02-01", 60, {"load_fi": [9], "load_ee": [1]})


def test_entsoe_areas_that_differ_in_spaces_are_one(write):
    frame = read_series(
        write(
            '"Area","MTU (UTC)","Solar - Actual Aggregated [MW]"',
            '" North Land (NL) ","20.01.2030 00:00 - 20.01.2030 01:00","1"',
            '"North\u00a0Land (NL)","20.01.2030 01:00 - 20.01.2030 02:00","2"',
        )
    )
    check(frame, "2030-01-20 00:00", 60, {"solar": [1, 2]})


ENTSOE_LOAD = ("Time (UTC)", "Actual Total Load [MW] - BZN|CH", "20.01.2030 00:00 - 20.01.2030 01:00")
SMARD_GERMAN = ("Datum von;Datum bis", "Netzlast [MWh] Originalauflösungen", "20.01.2030 00:00;20.01.2030 01:00")
SMARD_ENGLISH = (
    "Start date;End date",
    "Grid load [MWh] Original resolutions",
    "Jan 20, 2030 1:00 AM;Jan 20, 2030 2:00 AM",
)


def one_value(write, layout, delimiter, cell):
    times, name, stamp = layout
    return write(f"{times}{delimiter}{name}", f'{stamp}{delimiter}"{cell}"')


@pytest.mark.parametrize(
    ("layout", "delimiter", "cell", "value"),
    [(ENTSOE_LOAD, ",", "7.125", 7.125), (SMARD_GERMAN, ";", "7.125", 7125), (SMARD_ENGLISH, ";", "7,125", 7125)],
)
def test_the_publishers_own_way_settles_an_open_number(write, layout, delimiter, cell, value):
    assert list(read_series(one_value(write, layout, delimiter, cell))["load"]) == [value]


@pytest.mark.parametrize(
    ("layout", "delimiter", "cell"),
    [
        (ENTSOE_LOAD, ";", "7.125"),
        (ENTSOE_LOAD, ";", "7,125"),
        (ENTSOE_LOAD, ",", "7,125"),
        (SMARD_GERMAN, ";", "7,125"),
        (SMARD_ENGLISH, ";", "7.125"),
    ],
)
def test_an_export_saved_in_another_language_is_not_misread_by_a_thousand(write, layout, delimiter, cell):
    path = one_value(write, layout, delimiter, cell)
    with pytest.raises(InputError, match=r"line 2, .* may be 7\.125 or 7125.*`decimal`"):
        read_series(path)
    assert list(read_series(path, decimal="," if "." in cell else ".")["load"]) == [7125]


def test_dwd_sums_of_ten_minutes_are_stamped_at_their_end(write):
    path = write("STATIONS_ID;MESS_DATUM;QN;GS_10;eor", "1;203006201010;3;6.0;eor", "1;203006201020;3;12.0;eor")
    check(read_series(path), "2030-06-20 10:00", 10, {"irradiance": [100, 200]})


def test_open_meteo_without_its_first_lines_needs_a_zone_and_notes_the_units(write):
    path = write("time,wind_speed_10m", "2030-01-01 01:00,36", "2030-01-01 02:00,18")
    with pytest.raises(InputError, match="Set `zone`"):
        read_series(path)
    frame = read_series(path, zone="UTC+1")
    check(frame, "2030-01-01", 60, {"wind_speed": [10, 5]})
    assert "default, km/h" in frame.attrs["notes"][0]
    assert list(read_series(path, zone="UTC", unit="m/s")["wind_speed"]) == [36, 18]


def test_open_meteo_notes_the_daily_table_it_leaves_out(write):
    frame = read_series(write(SAMPLES["open_meteo.csv"], "time,temperature_2m_max (°C)", "2030-01-20,4.0"))
    check(frame, *EXPECTED["open_meteo.csv"])
    assert "further tables" in frame.attrs["notes"][0]


def test_a_column_of_remarks_is_left_out_with_a_note(write):
    frame = read_series(write(SAMPLES["dwd.csv"].replace("eor", "remark")))
    check(frame, *EXPECTED["dwd.csv"])
    assert "'remark' holds no numbers" in frame.attrs["notes"][0]


def test_a_reply_of_open_meteo_equals_its_file(write):
    frame, saved = from_json(json.loads(SAMPLES["open_meteo.json"])), read_series(write(SAMPLES["open_meteo.json"]))
    pd.testing.assert_frame_equal(frame, saved)
    assert frame.attrs == saved.attrs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SAMPLES["entsoe_old.csv"].replace('"EUR"', '"PLN"'), "line 2: the currency is 'PLN'"),
        (SAMPLES["entsoe_old.csv"][:-10], "line 5.*cut off"),
        (SAMPLES["dwd.csv"] + "2;2030012003;3;1;1;eor", "mixes the stations"),
        (SAMPLES["open_meteo.json"][:-9], "not valid JSON"),
        (SAMPLES["open_meteo.json"].replace("5, 7.5", "5"), "one value for each of the 2 times"),
        ('{"error": true, "reason": "No such place"}', "only the message 'No such place'"),
        ('{"timestamps": [1893456000000]}', "index of chunks"),
        ('{"inputs": {}, "outputs": {"monthly": []}}', "no hourly series"),
        ("[" * 100_000, "JSON"),
    ],
    ids=range(9),
)
def test_faults_are_named(write, text, message):
    with pytest.raises(InputError, match=message):
        read_series(write(text))


def test_a_zip_file_of_the_dwd_equals_its_text(tmp_path):
    (tmp_path / "a.zip").write_bytes(zipped({"Metadaten.txt": "x", "produkt_tu.txt": SAMPLES["dwd.csv"]}))
    check(read_series(tmp_path / "a.zip"), *EXPECTED["dwd.csv"])


@pytest.mark.parametrize("member", ["produkt_tu.txt", "xl/workbook.xml"])
def test_zip_bombs_are_refused_whatever_size_they_claim(tmp_path, member):
    bomb, path = zipped({member: b"0" * 6_000_000}), tmp_path / "bomb"
    path.write_bytes(bomb)
    with pytest.raises(InputError, match="unpacks to 6,000,000 bytes"):
        read_series(path)
    path.write_bytes(bomb.replace(struct.pack("<I", 6_000_000), struct.pack("<I", 100)))
    with pytest.raises(InputError, match="damaged"):
        read_series(path)
