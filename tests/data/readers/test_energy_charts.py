import numpy as np
import pandas as pd
import pytest

from wendewerk.core.errors import InputError
from wendewerk.data.readers import read_series

SOLAR = ("Date (GMT+1),Solar", ",Power (MW)")


def test_names_and_units_come_from_two_rows(write):
    prices = '"Preis (EUR/MWh, EUR/tCO2)"'
    frame = read_series(
        write(
            "Datum (MEZ),Last,Pumpspeicher Verbrauch,Day Ahead Auktion (DE-LU),Day Ahead Auktion (FR),CO2 DE",
            f",Leistung (GW),Leistung (MW),{prices},{prices},{prices}",
            "2030-01-01T00:00+01:00,1.234,-5,-7,8,90",
            "2030-01-01T00:15+01:00,,,,,",
        )
    )
    assert frame.iloc[0].to_dict() == {"load": 1234, "pumping": 5, "price": -7, "price_fr": 8, "co2_de": 90}
    assert frame.iloc[1].isna().all()
    assert list(frame.attrs["units"].values()) == ["MW", "MW", "EUR/MWh", "EUR/MWh", "EUR/t"]


def test_hydro_is_rivers_and_reservoirs(write):
    header = "Date (GMT+1),Hydro Run-of-River,Hydro water reservoir"
    assert read_series(write(header, ",Power (MW),Power (MW)", "2030-01-01T00:00+01:00,3,4"))["hydro"].item() == 7


@pytest.mark.parametrize(
    "stamps",
    [
        ["2030-03-31T01:00+01:00", "2030-03-31T03:00+02:00", "2030-03-31T04:00+02:00"],
        ["2030-10-27T02:00+02:00", "2030-10-27T02:00+01:00", "2030-10-27T03:00+01:00"],
    ],
)
def test_each_rows_offset_counts_not_the_headers(write, stamps):
    frame = read_series(write(*SOLAR, *(f"{stamp},{n}" for n, stamp in enumerate(stamps))))
    assert list(frame.index) == [pd.Timestamp(stamp) for stamp in stamps]
    assert list(frame["solar"]) == [0, 1, 2]
    assert str(frame.index.tz) == "Europe/Berlin"


def test_an_offset_that_collides_with_another_hour_is_mended_and_noted(write):
    rows = [f"2030-02-01T0{hour}:00+0{int(hour != 3)}:00,{hour}" for hour in range(8)]
    frame = read_series(write(*SOLAR, *rows))
    assert list(frame.index.hour) == list(frame["solar"]) == list(range(8))
    assert "line 6" in frame.attrs["notes"][0]


def test_an_unknown_unit_is_refused(write):
    with pytest.raises(InputError, match="'Solar': the unit 'Power .hp.' is unknown"):
        read_series(write("Date (GMT+1),Solar", ",Power (hp)", "2030-01-01T00:00+01:00,1"))


def test_a_heat_map_is_refused_with_the_reason(write):
    with pytest.raises(InputError, match="heat-map.*no date"):
        read_series(write("Date,y,value", ",Time,", "March,7,1.5"))


def test_real_exports(shared):
    folder = shared / "formats/energy-charts"
    year = read_series(next(folder.glob("*2023.csv")))
    assert len(year) == 365 * 96
    assert np.isfinite(year["price"]).all()
    assert any("EXAA" in note for note in year.attrs["notes"])
    assert list(read_series(next(folder.glob("*week_39*")))) == ["non_renewable", "renewable", "price"]
    with pytest.raises(InputError, match="heat-map"):
        read_series(next(folder.glob("*temperature*")))
