import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import wendewerk as ww
from wendewerk.data.downloads.capacities import with_capacities
from wendewerk.data.replies import energy_charts_reply, smard_chunk
from wendewerk.data.sources import load_data

START = 1_704_063_600  # 2024-01-01 in Germany


def test_smard_energy_becomes_power_and_prices_stay():
    chunk = {"series": [[1000 * (START + 900 * row), value] for row, value in enumerate([10, None, 30])]}
    assert smard_chunk(chunk, 410)["load"].fillna(-1).tolist() == [40, -1, 120]
    assert smard_chunk(chunk, 4169)["price"].sum() == 40
    assert smard_chunk(chunk).attrs["units"] == {}


def test_hours_are_repeated_but_a_missing_quarter_is_a_gap():
    reply = {"unix_seconds": [START + 900 * row for row in (0, 4, 5, 7)], "price": [1, 2, 3, 4]}
    assert energy_charts_reply(reply)["price"].fillna(-1).tolist() == [1, 1, 1, 1, 2, 3, -1, 4]


def test_saved_replies(shared):
    def saved(name):
        return json.loads(next((shared / "formats").glob(f"*-api/{name}*")).read_bytes())

    chunk, first, second = saved("411_"), saved("v1_"), saved("v2_")
    frame = smard_chunk(chunk, 411)
    assert (len(frame), frame["load_forecast"].sum()) == (169, sum(value for _, value in chunk["series"]))
    assert energy_charts_reply(first)["pumping"].tolist() == [-value for value in first["production_types"][0]["data"]]
    frame = energy_charts_reply(second)
    assert frame["wind_onshore"].tolist() == [row["values"]["wind_onshore"] for row in second["data"]]
    assert (len(frame), frame.index[0]) == (100, pd.Timestamp("2025-10-26", tz="Europe/Berlin"))


def test_built_in_capacities_are_the_published_ones(shared):
    published = ww.read_series(next((shared / "data/germany/2024").glob("Installierte*")))
    built_in = with_capacities(load_data(published.rename(columns=lambda name: name.removesuffix("_capacity"))), ())
    for name in ("wind_onshore_capacity", "wind_offshore_capacity", "solar_capacity"):
        assert built_in.columns[name].to_dict() == published[name].to_dict()


VALUES = st.sampled_from([None, True, "x", 1.5, 10**400, float("inf"), [], {}, START, START + 900, 1000 * START])
LISTS = VALUES | st.lists(VALUES | st.lists(VALUES, max_size=2), max_size=3)


@given(st.fixed_dictionaries({}, optional=dict.fromkeys(["series", "data", "unix_seconds", "price", "unit"], LISTS)))
def test_damaged_replies_give_only_input_errors(document):
    for read in (energy_charts_reply, lambda reply: smard_chunk(reply, 410)):
        try:
            frame = read(document)
        except ww.InputError:
            continue
        assert frame.index.is_monotonic_increasing


def test_a_short_list_is_refused():
    with pytest.raises(ww.InputError, match="'price' must have one value for each of the 2 times"):
        energy_charts_reply({"unix_seconds": [START, START + 3600], "price": [1]})
