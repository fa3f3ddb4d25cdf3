import numpy as np
import pandas as pd
import pytest

from wendewerk.core.errors import InputError
from wendewerk.data.readers import read_series

LOAD = "Datum von;Datum bis;Netzlast [MWh] Originalauflösungen;Pumpspeicher [MWh] Originalauflösungen"


def utc_clock(frame):
    return list(frame.index.tz_convert("UTC").strftime("%H:%M"))


def test_energy_per_quarter_hour_becomes_power_and_a_dash_is_a_gap(write):
    frame = read_series(
        write(LOAD, "01.06.2030 00:00;01.06.2030 00:15;1.000,25;-", "01.06.2030 00:15;01.06.2030 00:30;2;3")
    )
    np.testing.assert_array_equal(frame, [[4001, np.nan], [8, 12]])
    assert frame.attrs["units"] == {"load": "MW", "pumping": "MW"}
    assert frame.attrs["format"] == "SMARD"
    assert "SMARD.de" in frame.attrs["credit"]
    assert str(frame.index.tz) == "Europe/Berlin"


def test_the_spring_hour_is_absent_and_its_end_is_a_day_wrong(write):
    frame = read_series(write(LOAD, "31.03.2030 01:45;30.03.2030 02:00;1;0", "31.03.2030 03:00;31.03.2030 03:15;2;0"))
    assert utc_clock(frame) == ["00:45", "01:00"]
    assert list(frame["load"]) == [4, 8]


def test_the_doubled_autumn_hour_is_told_by_its_order(write):
    rows = [f"27.10.2030;0{hour}:00;0{hour + 1}:00;{n}" for n, hour in enumerate([1, 2, 2, 3])]
    frame = read_series(write("Datum;Anfang;Ende;Gesamt (Netzlast) [MWh] Berechnete Auflösungen", *rows))
    assert utc_clock(frame) == ["23:00", "00:00", "01:00", "02:00"]
    assert list(frame["load"]) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "lines",
    [
        ["Datum;Uhrzeit;Biomasse[MWh];Pumpspeicher[MWh]", "02.01.2030;00:00;1.250;7", "02.01.2030;01:00;9;7"],
        [
            "Date;Time of day;Biomass[MWh];Hydro pumped storage[MWh]",
            "Jan 2, 2030;12:00 AM;1,250;7",
            "Jan 2, 2030;1:00 AM;9;7",
        ],
        [
            "Note;Pumpspeicher [MWh];Biomasse [MWh];Datum bis;Datum von",
            "checked;7;1.250;02.01.2030 01:00;02.01.2030 00:00",
            ";7;9;02.01.2030 02:00;02.01.2030 01:00",
        ],
    ],
)
def test_thousands_follow_the_language_of_the_header(write, lines):
    frame = read_series(write(*lines))
    assert frame.to_dict("list") == {"biomass": [1250, 9], "pumped_storage": [7, 7]}
    assert frame.index[0] == pd.Timestamp("2030-01-02", tz="Europe/Berlin")


def test_a_zone_converts_the_index_but_does_not_move_the_data(write):
    frame = read_series(write(LOAD, "01.06.2030 02:00;01.06.2030 03:00;5;0"), zone="UTC")
    assert str(frame.index[0]) == "2030-06-01 00:00:00+00:00"


def test_daily_energy_is_divided_by_the_hours_of_that_day(write):
    frame = read_series(write(LOAD, "30.03.2030;31.03.2030;48;0", "31.03.2030;01.04.2030;46;0"))
    assert list(frame["load"]) == [2, 2]


def test_a_part_of_a_month_is_refused(write):
    with pytest.raises(InputError, match="line 3: this row covers only a part"):
        read_series(write(LOAD, "01.01.2030;01.02.2030;744;0", "01.02.2030;10.02.2030;216;0"))


def test_megawatts_of_technologies_are_capacities(write):
    frame = read_series(
        write("Start date;End date;Photovoltaics [MW] Original resolutions", "Jan 1, 2030;Jan 1, 2031;1,500")
    )
    assert frame.to_dict("list") == {"solar_capacity": [1500]}


def test_a_forecast_does_not_pass_for_generation(write):
    header = "Datum von;Datum bis;Photovoltaik und Wind [MWh];Photovoltaik [MWh]"
    frame = read_series(write(header, "01.06.2030 00:00;01.06.2030 01:00;5;2"))
    assert list(frame) == ["wind_and_solar_forecast", "solar_forecast"]


def test_pumped_storage_alone_needs_the_file_name(write):
    lines = ["Datum von;Datum bis;Pumpspeicher [MWh]", "01.06.2030 00:00;01.06.2030 01:00;5"]
    assert list(read_series(write(*lines, name="Realisierter_Stromverbrauch.csv"))) == ["pumping"]
    with pytest.raises(InputError, match="generation or consumption"):
        read_series(write(*lines))


def test_germanys_price_comes_from_the_zone_it_was_in(write):
    header = "Datum;Uhrzeit;Deutschland/Luxemburg[€/MWh];DE/AT/LU[€/MWh];Dänemark 1[€/MWh]"
    frame = read_series(write(header, "30.09.2018;23:00;-;-1,5;3", "01.10.2018;00:00;2,5;-;4"))
    assert list(frame["price"]) == [-1.5, 2.5]
    assert list(frame["price_dk1"]) == [3, 4]
    assert "1 prices are those of DE/AT/LU" in frame.attrs["notes"][0]


def test_a_workbook_holds_numbers_of_no_language(write_workbook):
    rows = [
        ["(c) SMARD.de"],
        [],
        ["Datum von", "Datum bis", "Wind Onshore [MWh]"],
        ["01.06.2030 00:00", "01.06.2030 00:15", 1.125],
        ["01.06.2030 00:15", "01.06.2030 00:30", "1.125"],
        ["01.06.2030 00:30", "01.06.2030 00:45", "-"],
    ]
    np.testing.assert_array_equal(read_series(write_workbook(a=rows))["wind_onshore"], [4.5, 4500, np.nan])


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Keine Daten für gegebene Anfrage", "holds no data"),
        ("01.06.2030 00:15;01.06.2030 00:30;1.0", "line 3.*cut off"),
        ("01.06.2030 00:15;01.06.2030 00:30;12.5;0", "line 3.*'12.5' does not fit"),
        ("01.06.2030 00:00;01.06.2030 00:15;1;0", "line 3.*already in line 2"),
    ],
)
def test_faults_are_named(write, row, message):
    with pytest.raises(InputError, match=message):
        read_series(write(LOAD, "01.06.2030 00:00;01.06.2030 00:15;1.000,5;0", row))


def test_a_users_file_with_a_date_column_keeps_its_names(write):
    frame = read_series(write("Datum;Uhrzeit;Haus [kW]", "01.06.2030;00:00;1,5"), zone="UTC")
    assert frame.to_dict("list") == {"Haus": [0.0015]}


def test_english_twins_equal_the_german_files(shared):
    german, english = shared / "data/germany/2023", shared / "formats/smard"
    pd.testing.assert_frame_equal(
        read_series(next(german.glob("Gro*"))), read_series(next(english.glob("Day-ahead_prices_2023*")))
    )
    pd.testing.assert_frame_equal(
        read_series(next(german.glob("Inst*"))), read_series(next(english.glob("Installed*")))
    )


def test_each_row_of_each_real_layout_is_one_step(shared):
    files = [file for file in (shared / "formats/smard").iterdir() if file.stat().st_size > 200]
    assert len(files) >= 10
    for file in files:
        frame = read_series(file)
        assert frame.attrs["format"] == "SMARD"
        assert len(frame) == len(file.read_bytes().splitlines()) - 1
        assert set(frame.attrs["units"]) == set(frame)
