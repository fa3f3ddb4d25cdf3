import pickle

import numpy as np
import pytest
from samples.small_scenarios import VILLAGE, dated, load_of, refused, supplied

import wendewerk as ww


def test_constructors_suggest_the_right_key():
    with refused("capacty: unknown key. Did you mean 'capacity'"):
        ww.components.Source(bus="power", capacty=5)
    with refused("Did you mean 'interest_rate'"):
        supplied(1, intrest_rate=0.05)


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("pv.capacty", 1, "pv.capacty: unknown key. Did you mean 'capacity'"),
        ("pv.capacty", None, "Did you mean 'capacity'"),
        ("pv.capacity.mx", 1, "Did you mean 'max'"),
        ("pv.availability.colum", "x", "Did you mean 'column'"),
        ("stor.hours", 1, "Did you mean 'store'"),
        ("limts", {"co2": 1}, "Did you mean 'limits'"),
        ("limits.co", 1, "Did you mean 'co2'"),
        ("time.stepps", None, "Did you mean 'steps'"),
        ("pv.type", "sorce", "Did you mean 'source'"),
        ("pv.bus", "powr", "Did you mean 'power'"),
        ("store.charge_efficiency", 90, "store.charge_efficiency: .*Did you mean 90 %"),
        ("store.charge_efficiency", np.nan, "store.charge_efficiency: .*finite"),
        ("interest_rate", 5, "Did you mean 5 %"),
        ("components", 5, "components: expected"),
    ],
)
def test_faulty_changes(key, value, cause):
    with refused(cause):
        ww.load(VILLAGE).with_values({key: value})


def test_changes_add_remove_and_reset_in_a_copy():
    village = ww.load(VILLAGE)
    changes = {"store": None, "limits.co2": None, "homes.power.scale": 2, "time.end": "2024-06-01 14:00"}
    changed = village.with_values(changes | {"dump": ww.components.Sink(bus="power"), "name": 2030})
    assert list(changed.components) == ["homes", "pv", "grid", "dump"]
    assert (changed.limits.co2, changed.name, load_of(changed)) == (None, "2030", [4, 4, 6, 9])
    assert village == ww.load(VILLAGE) != changed


def test_a_scenario_cannot_be_changed():
    village = ww.load(VILLAGE)
    for owner, key in [(village, "name"), (village.time, "steps"), (village.components["pv"], "capacity")]:
        with pytest.raises(TypeError, match="with_values"):
            setattr(owner, key, 1)
    with pytest.raises(TypeError, match="with_values"):
        del village.components["pv"]


def test_a_scenario_keeps_its_own_copy_of_series_and_data():
    series, frame = dated([1.0, 2.0]), dated([1.0, 2.0]).to_frame("load")
    scenarios = [supplied(series), supplied({"column": "load"}, data=frame)]
    series.iloc[0] = frame.iloc[0, 0] = 99
    for scenario in scenarios:
        assert load_of(scenario.with_values({"name": "copy"})) == load_of(scenario) == [1, 2]


@pytest.mark.parametrize("kind", [list, np.array, dated])
def test_pickling(kind):
    scenario = supplied({"values": kind([1, np.nan]), "fill": "zero"}, {"start": 2024})
    copy = pickle.loads(pickle.dumps(scenario))
    assert copy == scenario
    assert load_of(copy) == [1, 0]


def test_names_stay_text_in_a_notebook():
    assert "&lt;script&gt;" in supplied(1, name="<script>")._repr_html_()
