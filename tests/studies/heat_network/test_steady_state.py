import numpy as np
import pandas as pd
import pytest
import xarray as xr
from builders import source

import wendewerk as ww

DRAW = 0.34 * 4190 * 10 / 1e6
NODES = pd.DataFrame(
    {
        "name": ["plant", "tee", "a", "b"],
        "type": ["producer", "fork", "consumer", "consumer"],
        "demand": [None, None, DRAW, DRAW],
    }
)
PIPES = pd.DataFrame(
    {
        "from": ["plant", "tee", "b"],
        "to": ["tee", "a", "tee"],
        "length": [200, 100, 100],
        "diameter": [0.125, 0.04, 0.04],
        "u_value": 0.21,
        "zeta": [0.75, 2, 2],
    }
)
QUARTERS = pd.date_range("2024-10-27 01:00", periods=8, freq="15min", tz="Europe/Berlin")


def solved(nodes=NODES, pipes=PIPES, **changes):
    settings = {"supply_temperature": 130, "temperature_drop": "10 K", "pump_efficiency": 1}
    return ww.heat_network(nodes, pipes, **settings | changes)


def test_the_check_values_of_dhnx():
    network = solved()
    step = network.series.iloc[0]
    supply = network.dataset["node_supply_temperature"].values[:, 0]
    assert supply == pytest.approx([130, 129.307, 129.087, 129.087], abs=5e-4)
    assert step["return_temperature"] == pytest.approx(118.256, abs=5e-4)
    assert step["loss"] * 1e6 == pytest.approx(4968.5, abs=0.05)
    assert step["pressure_drop"] == pytest.approx(5602.3, abs=0.05)
    assert step["pump_power"] * 1e6 == pytest.approx(3.92, abs=0.005)
    assert network.pipes["from"].tolist() == ["plant", "tee", "tee"]
    assert "4.968 kWh" in network._repr_html_()


def test_the_pump_serves_the_worst_path_and_the_substation():
    network = solved(demand=pd.Series({"a": DRAW, "b": 0}), consumer_pressure_drop="0.5 bar", pump_efficiency="50 %")
    drops = network.pipes["max_pressure_drop"].to_numpy()
    assert drops[2] == 0
    assert network.pump_power.iloc[0] * 1e6 == pytest.approx(0.34 * (drops.sum() + 5e4) / 971.78 / 0.5)
    assert network.dataset["node_pressure_difference"].sel(node="a").item() == pytest.approx(5e4)


def test_a_u_value_per_metre_is_the_same_pipe():
    per_metre = PIPES.drop(columns="u_value").assign(**{"u_value [W/mK]": 0.21 * np.pi * PIPES["diameter"]})
    assert solved(pipes=per_metre).loss.iloc[0] * 1e6 == pytest.approx(4968.5, abs=0.05)


@pytest.mark.parametrize("mode", [{}, {"temperature_drop": None, "return_temperature": 60}])
def test_without_demand_nothing_flows_and_nothing_is_lost(mode):
    network = solved(demand=[0, 2 * DRAW], consumer_pressure_drop="1 bar", **mode)
    assert network.series.iloc[0].tolist() == [0, 0, 0, 0, 0, 0, 130, 10]
    assert network.series.iloc[1].tolist() == pytest.approx(solved(consumer_pressure_drop=1e5, **mode).series.iloc[0])
    assert network.summary["min_supply_temperature_degc"] > 120
    assert "1 of 2 steps" in network.notes[0]


def test_a_bypass_keeps_the_pipes_warm_without_demand():
    # Each branch carries half of the trunk's flow m, so ln(120 / 60) = (trunk + 2 branch) / (c m).
    flow = 0.21 * np.pi * (0.125 * 200 + 2 * 0.04 * 100) / 4190 / np.log(2)
    step = solved(demand=0, min_supply_temperature=70).series.iloc[0]
    assert step["mass_flow"] == pytest.approx(flow)
    assert step["return_temperature"] == pytest.approx(10 + 120 / 4)
    assert step[["loss", "feed_in"]].tolist() == pytest.approx([4190 * flow * 90 / 1e6] * 2)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "mode",
    [
        {"return_temperature": 50},
        {"return_temperature": 50, "min_supply_temperature": 70},
        {"temperature_drop": 30, "min_supply_temperature": 70},
    ],
)
def test_each_consumer_draws_just_enough_in_any_tree(seed, mode):
    random, size = np.random.default_rng(seed), 16
    types = ["producer", *random.choice(["consumer", "fork"], size - 2), "consumer"]
    pipes = {"from": random.integers(np.arange(1, size)), "to": range(1, size), "diameter": 0.2, "u_value": 0.5}
    demand = {at: 10 ** random.uniform(-6, -1, 30) * (random.random(30) > 0.4) for at in range(size)}
    network = ww.heat_network(
        {"name": range(size), "type": types},
        pipes | {"length": 10 ** random.uniform(0, 3, size - 1)},
        demand={at: values for at, values in demand.items() if types[at] == "consumer"},
        supply_temperature=85,
        **mode,
    )
    data, ends = network.dataset, network.pipes
    for name in network.nodes.query("type == 'consumer'").index:
        flow = ((ends["to"] == name).astype(int) - (ends["from"] == name)).to_numpy() @ data["pipe_mass_flow"].values
        supply, heat = (data[key].sel(node=name).values for key in ("node_supply_temperature", "node_demand"))
        spare = 4190 * flow * mode.get("temperature_drop", supply - 50) - heat * 1e6
        warmer = supply - mode.get("min_supply_temperature", -np.inf)
        assert min(spare.min(), warmer.min()) > -1e-4
        assert np.minimum(spare, warmer).max() < 1e-4
    series = network.series
    assert series["feed_in"].to_numpy() == pytest.approx(series["demand"] + series["loss"])


def test_dated_series_are_matched_by_time_and_units_are_converted():
    hourly = pd.Series([1, 130, 120], pd.date_range("2024-10-26 22:00", periods=3, freq="h", tz="UTC"))
    demand = pd.DataFrame({"a [kW]": DRAW * 1e3, "b [kWh]": DRAW * 1e3 / 4}, QUARTERS)
    network = solved(demand=demand, supply_temperature=hourly)
    assert network.series["supply_temperature"].tolist() == [130] * 4 + [120] * 4
    assert network.loss.index.equals(QUARTERS)
    assert network.summary["demand_mwh"] == pytest.approx(4 * DRAW)
    assert solved(demand=[2 * DRAW] * 8, step="15 min").summary["demand_mwh"] == pytest.approx(4 * DRAW)


def test_a_file_of_demands_and_a_saved_result(tmp_path):
    (tmp_path / "load.csv").write_text("time;a [kW];b [kW]\n2024-01-01 00:00;10,5;0\n2024-01-01 01:00;20;30\n")
    solved(demand=tmp_path / "load.csv", zone="UTC").to_netcdf(tmp_path / "network.nc")
    with xr.open_dataset(tmp_path / "network.nc") as saved:
        assert saved["demand"].values == pytest.approx([0.0105, 0.05])


@pytest.mark.parametrize("demand", [pd.Series(2 * DRAW, QUARTERS), [2 * DRAW] * 8, None])
def test_the_components_load_a_scenario(demand):
    parts = solved(demand=demand).components() | {"boiler": source(10, "heat"), "grid": source(100)}
    time = {"start": QUARTERS[0], "steps": 8, "step": "15 min"}
    result = ww.optimize(ww.Scenario(buses={"heat": "heat", "power": "electricity"}, components=parts, time=time))
    assert result.total_cost == pytest.approx(2 * (10 * (2 * DRAW + 4968.5e-6) + 100 * 3.92e-6), rel=1e-5)


def with_pipe(first, second):
    return pd.concat([PIPES, PIPES[:1].assign(**{"from": first, "to": second})])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pipes": with_pipe("a", "b")}, "'a - b', 'tee - a', 'b - tee' form a loop"),
        ({"pipes": with_pipe("plant", "tee")}, "form a loop"),
        ({"pipes": with_pipe("a", "a")}, "to itself"),
        ({"pipes": with_pipe("a", "plnat")}, "row 3: the node 'plnat' is unknown. Did you mean 'plant'"),
        ({"pipes": PIPES[:2]}, "none lead from 'plant' to 'b'"),
        ({"pipes": None}, "pipes: is required"),
        ({"pipes": PIPES.assign(diameter=40)}, r"write \[mm\]"),
        ({"pipes": PIPES.assign(length=[1, None, 1])}, "row 1: has no 'length'"),
        ({"pipes": PIPES.rename(columns={"zeta": "zetta"})}, "Did you mean 'zeta'"),
        ({"nodes": NODES.replace("fork", "producer")}, "'plant', 'tee' are producers"),
        ({"nodes": NODES.replace("producer", "fork")}, "none has the type producer"),
        ({"nodes": NODES.replace("b", "a")}, "already taken"),
        ({"nodes": NODES.assign(demand=1)}, "has a demand, but is a producer"),
        ({"demand": [0.03, 1e-5]}, "too cold for 'a' in step 1"),
        ({"demand": 30}, "a bare demand is in MW"),
        ({"demand": [0.03, np.nan]}, "in step 1, there is no finite value"),
        ({"demand": [0.03, -1]}, "must be at least 0"),
        ({"demand": {"a": 0.01}}, "nothing for 'b'"),
        ({"demand": {"a": 0.01, "tee": 0}}, "'tee' is no consumer"),
        ({"demand": [1, 1], "ground_temperature": [1, 2, 3]}, "has 3 values, but there are 2 steps"),
        ({"demand": pd.Series(0.03, QUARTERS).drop(QUARTERS[3])}, "01:45.*no finite value"),
        ({"demand": pd.Series(0.03, QUARTERS), "step": "1 h"}, "steps of 0.25 h"),
        ({"demand": pd.Series(0.03, QUARTERS), "ground_temperature": pd.Series(5, QUARTERS[1:])}, "covers"),
        ({"return_temperature": 50}, "either"),
        ({"return_temperature": [50, 130], "temperature_drop": None}, "130 °C in step 1, but must be above"),
        ({"consumer_pressure_drop": 0.5}, "0.5 bar"),
    ],
)
def test_what_cannot_be_solved_is_refused(changes, message):
    with pytest.raises(ww.InputError, match=message):
        solved(**changes)


def test_a_narrow_pipe_is_warned_of():
    with pytest.warns(ww.ResultWarning, match="m/s in 'tee - a'"):
        solved(demand={"a": 0.22, "b": 0})
