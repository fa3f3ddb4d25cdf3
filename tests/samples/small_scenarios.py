"""Small scenarios for the tests of input."""

from pathlib import Path

import pandas as pd
import pytest

import wendewerk as ww

VILLAGE = Path(__file__).with_name("village-format-1.yaml")
BERLIN = "Europe/Berlin"


def supplied(power=None, time=None, demand=None, **others):
    """A demand and a grid at 50 EUR/MWh."""
    components = {
        "homes": {"type": "demand", "bus": "power", **(demand or {"power": power})},
        "grid": {"type": "source", "bus": "power", "variable_cost": 50},
    }
    return ww.Scenario(time=time, buses={"power": "electricity"}, components=components, **others)


def load_of(scenario):
    """The demand in MW in each step."""
    system = scenario.resolved()
    return system.components["homes"].load(system.time).tolist()


def dated(values, start="2024-01-01", step="h", zone=BERLIN):
    return pd.Series(values, index=pd.date_range(start, periods=len(values), freq=step, tz=zone))


def refused(pattern):
    return pytest.raises(ww.InputError, match=pattern)
