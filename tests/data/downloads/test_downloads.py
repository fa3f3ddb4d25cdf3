import json
import re

import pandas as pd
import pytest

import wendewerk as ww
from wendewerk.cli.main import main
from wendewerk.data.downloads import download, transport
from wendewerk.data.sources import load_data

WEATHER = "open-meteo:52.52,13.41:2024"
FIRST_LOAD = "410_DE_quarterhour_1704063600000"


def at(text):
    return pd.Timestamp(text, tz="Europe/Berlin")


def date_cache(server, day):
    for file in server.cache.rglob("*.json"):
        file.write_text(json.dumps(json.loads(file.read_text()) | {"fetched": at(day).timestamp()}))


def command(*arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, arguments)))
    return stop.value.code


def test_germany_2050_runs_by_rules_from_smard(server):
    server.mondays = pd.date_range("2023-12-25", periods=55, freq="7D", tz="Europe/Berlin")
    scenario = ww.load("germany-2050", data="smard:2024")
    data = scenario.loaded_data()
    assert data.columns["load"].sum() / 4 == 50_000 * 8784
    assert (len(data.columns["price"]), data.columns["price"].mean()) == (8784, 80)
    assert {"pumping", "pumped_storage", "lignite", "gas", "other_renewables"} <= set(data.columns)
    assert "nuclear" not in data.columns
    assert data.columns["wind_onshore_capacity_factor"].iloc[0] == pytest.approx(12_000 / 59_841)
    result = ww.simulate(scenario)
    assert result.summary["balance_error_mwh"] == pytest.approx(0, abs=1e-3)
    assert result.dataset.attrs["data_source"] == "smard:2024"
    assert json.loads(result.dataset.attrs["credits"]) == ["Bundesnetzagentur | SMARD.de (CC BY 4.0)"]


def test_nulls_and_missing_chunks_stay_gaps(server, caplog):
    server.nulls = {int(at("2024-01-02 12:00").timestamp())}
    server.faults = {"4068_DE_quarterhour_1704063600000": [404], "/4071/DE/index": [404]}
    data = download("smard:2024")
    assert data.columns["load"].count() == 14 * 96 - 1
    assert "first at 2024-01-02 12:00" in data.notes["load"][0]
    assert data.columns["solar"].index[0] == at("2024-01-01")
    assert data.columns["solar"].first_valid_index() == at("2024-01-08")
    assert "no values of gas" in caplog.text


def test_capacities_of_the_user_replace_the_built_in_ones(server):
    own = pd.DataFrame({"solar_capacity [MW]": [80_000.0] * 2}, pd.DatetimeIndex([at("2024"), at("2025")]))
    assert load_data(["smard:2024", own]).columns["solar_capacity_factor"].max() == pytest.approx(0.1)


def test_an_interrupted_download_resumes(server):
    last = "4169_DE_hour_1704668400000"
    server.faults = {last: ["hang up"] * 5}
    with pytest.raises(ww.InputError, match="smard:2024: SMARD broke off its reply .5 attempts"):
        download("smard:2024")
    server.asked.clear()
    assert download("smard:2024").columns["price"].count() == 14 * 24
    assert server.asked == [f"/smard/4169/DE/{last}.json"]


@pytest.mark.parametrize(
    ("faults", "waits"),
    [
        ([(429, {"Retry-After": "31"}, b"")], [31]),
        ([(503, {"Retry-After": "Mon, 01 Jan 2024 00:00:00 GMT"}, b"")], [0]),
        ([(429, {"Retry-After": "soon"}, b""), 500, 502], [1, 2, 4]),
        (["cut", "cut, no length", "hang up"], [1, 2, 4]),
        ([(200, {}, b"<html>Log in</html>")], [1]),
    ],
)
def test_passing_faults_are_retried(server, faults, waits):
    server.faults = {"meteo": list(faults)}
    assert download(WEATHER).columns["temperature"].count() == 8784
    assert server.waits == waits


@pytest.mark.parametrize(
    ("faults", "message"),
    [
        ([404], "has no data for this time"),
        ([(400, {}, b'{"reason": "No such place"}')], "HTTP 400.*No such place"),
        ([(429, {"Retry-After": "3600"}, b"")], "pause of 60 minutes"),
        ([(200, {}, b'{"hourly": 3}')], "faulty reply"),
        (["silent"] * 5, "did not answer in time"),
    ],
)
def test_lasting_faults_are_named(server, monkeypatch, faults, message):
    if "silent" in faults:
        monkeypatch.setattr(transport, "READ_SECONDS", 0.02)
    server.faults = {"meteo": list(faults)}
    with pytest.raises(ww.InputError, match=message):
        download(WEATHER)
    assert len(server.waits) == len(faults) - 1
    assert all(json.loads(file.read_text())["reply"] is None for file in server.cache.rglob("*.json"))


def test_without_network_or_cache_the_command_stops_at_once(server, capfd):
    server.stop()
    assert command("run", "germany-2050", "--data", "smard:2024") == 2
    assert "cannot reach SMARD at http://127.0.0.1" in capfd.readouterr().err
    assert server.waits == []


def test_the_cache_works_offline(server):
    online = download("smard:2024")
    server.stop()
    assert download("smard:2024").notes == online.notes
    date_cache(server, "2024-01-20 12:00")
    offline = download("smard:2024")
    pd.testing.assert_series_equal(offline.columns["load"], online.columns["load"])
    assert "cached on 2024-01-20 is not refreshed" in offline.notes["load"][-1]
    with pytest.raises(ww.InputError, match="cannot reach"):
        download("smard:2024", refresh=True)


def test_only_recent_data_is_refreshed_unless_asked(server):
    download("smard:2024")
    server.power[410] = 60_000
    date_cache(server, "2024-04-10")  # 93 days after the first week, 86 after the second
    load = download("smard:2024").columns["load"]
    assert (load[at("2024-01-07")], load[at("2024-01-08")]) == (50_000, 60_000)
    assert download("smard:2024", refresh=True).columns["load"].min() == 60_000


def test_a_damaged_cache_is_fetched_again(server):
    download("smard:2024")
    next(server.cache.rglob(f"{FIRST_LOAD}.json")).write_text('{"fetched": 17')
    server.asked.clear()
    assert download("smard:2024").columns["load"].iloc[0] == 50_000
    assert server.asked == [f"/smard/410/DE/{FIRST_LOAD}.json"]


def test_energy_charts_with_mixed_steps(server, caplog):
    server.deprecated = True
    data = download("energy-charts:2025")
    assert data.columns["price"].value_counts().to_dict() == {80: 4 * (273 * 24 - 1), 100: 4 * (92 * 24 + 1)}
    assert data.columns["pumping"].sum() / 4 == 500 * 8760
    assert "nuclear" not in data.columns
    assert "Energy-Charts.info, Fraunhofer ISE (Terms)" in data.credits
    assert "will remove this interface" in caplog.text


def test_energy_charts_follows_the_split_of_the_bidding_zone(server):
    price = download("energy-charts:2018").columns["price"]
    assert (price[at("2018-09-30 23:00")], price[at("2018-10-01")], price.count()) == (30, 80, 8760)


def test_weather_covers_the_german_year_and_radiation_is_moved_back(server):
    data = download(WEATHER)
    noon = pd.Timestamp("2024-06-01 12:00", tz="UTC")
    assert (data.columns["temperature"][noon], data.columns["irradiance"][noon]) == (12, 130)
    assert data.columns["irradiance"].count() == 8784
    assert data.columns["irradiance"].index[0] == at("2024-01-01")
    assert data.notes["temperature"] == ()
    assert data.notes["irradiance"][0].endswith("moved to its start.")
    assert re.search("latitude=52.5200&longitude=13.4100.*timezone=GMT", server.asked[0])


def test_fetch_saves_a_file_that_reads_back(server, tmp_path, capfd):
    assert command("data", "fetch", "smard:2024", "--out", tmp_path / "new" / "smard.csv") == 0
    assert "Credit: Bundesnetzagentur" in capfd.readouterr().out
    frame = ww.read_series(tmp_path / "new" / "smard.csv")
    assert frame[["load", "price"]].agg(["mean", "count"]).to_numpy().tolist() == [[50_000, 80], [14 * 96] * 2]
    assert frame.attrs["units"]["solar_capacity_factor"] == "1"


def test_a_scenario_file_may_name_a_download(server, tmp_path):
    (tmp_path / "own.yaml").write_text(f"extends: home\ndata: '{WEATHER}'\n")
    assert ww.load(tmp_path / "own.yaml").loaded_data().label == WEATHER


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("smard:24", "expected a year"),
        ("SMARD:2019-2015", "earlier year comes first"),
        ("energy-charts:2014", "years 2015 to"),
        ("smard:2999", "years 2015 to"),
        ("open-meteo:2024", "expected latitude"),
        ("open-meteo:95,13:2024", "latitude must be"),
        ("entsoe:2024", "is no download"),
    ],
)
def test_faulty_names_are_refused_before_any_request(server, capfd, source, message):
    assert command("data", "fetch", source) == 2
    assert message in capfd.readouterr().err
    assert server.asked == []
