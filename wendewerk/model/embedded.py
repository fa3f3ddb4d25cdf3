"""A scenario inside its result: plain values and arrays that need no other file."""

from typing import Any

import pandas as pd

from wendewerk.components.system import System
from wendewerk.core.parameters import plain
from wendewerk.core.series import SeriesSource
from wendewerk.core.time import Array
from wendewerk.model.horizon import stated_horizon
from wendewerk.model.resolve import varying_values
from wendewerk.model.scenario import FORMAT, Scenario


def embed(scenario: Scenario, system: System) -> tuple[dict[str, Any], dict[str, Array]]:
    """The scenario as values that JSON can hold, and apart from them its series, as the run used them."""
    inputs: dict[str, Array] = {}
    components = {}
    for name, component in scenario.components.items():
        values = components[name] = component.spelled_out()
        arrays = {keys: array for keys, array, _ in varying_values(system.components[name])}
        for keys, value, reader in varying_values(component):
            if isinstance(value, SeriesSource):
                label = ".".join([name, *keys])
                inputs[label] = arrays[keys]
                entry: dict[str, Any] = {"input": label}
                entry |= {"normalise": False} if reader.shape else {}
                entry |= {"synthetic": True} if system.provenance.synthetic else {}
                (values[keys[0]] if len(keys) > 1 else values)[keys[-1]] = entry
    horizon = stated_horizon(system.time)
    document = {key: value for key, value in scenario.given().items() if key != "data"}
    return plain({"format": FORMAT, **document, "time": horizon, "components": components}), inputs


def unembed(document: dict[str, Any], inputs: dict[str, Array], index: pd.DatetimeIndex) -> Scenario:
    """The scenario that `embed` took apart."""

    def restored(value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        if isinstance(value.get("input"), str) and value["input"] in inputs and "type" not in value:
            rest = {key: item for key, item in value.items() if key != "input"}
            values = inputs[value["input"]]
            # One value says nothing of its step's length, so it stays a list.
            return {"values": pd.Series(values, index=index) if len(index) > 1 else list(values), **rest}
        return {key: restored(item) for key, item in value.items()}

    values = {key: value for key, value in document.items() if key != "format"}
    return Scenario(**values | {"components": restored(document["components"])})
