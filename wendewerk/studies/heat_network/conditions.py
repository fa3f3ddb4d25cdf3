"""What a network runs under: the demand of each consumer and the temperatures, all on the same steps."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core import limits
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.quantities import Number
from wendewerk.core.series import Varying
from wendewerk.core.time import HOUR, Array, TimeAxis, average_onto, stamp
from wendewerk.data.readers import read_table
from wendewerk.data.readers.document import tidy
from wendewerk.data.readers.frames import read_frame
from wendewerk.data.readers.options import Options
from wendewerk.data.readers.units import find_unit, split_unit
from wendewerk.studies.heat_network.columns import POWER, TEMPERATURE_DROP
from wendewerk.studies.heat_network.graph import Graph, listing
from wendewerk.studies.heat_network.tables import Remarks, require

#: Nodes times steps. Each takes about 120 bytes while the network is solved.
MAX_NODE_STEPS = limits.MAX_COMPONENT_STEPS // 2
WATER = Number("degC", high=200)
GROUND = Number("degC", low=-50, high=50)
_ORDER = ("supply_temperature", "min_supply_temperature", "return_temperature", "ground_temperature")


@dataclass(frozen=True)
class _Given:
    """One number, or one for each step, which may be dated."""

    values: Array
    number: Number
    span: TimeAxis | None = None


@dataclass(frozen=True)
class Conditions:
    index: pd.Index
    step_hours: float
    #: In MW, by node and step.
    demand: Array
    #: In each step, by the name of the argument. Those that were not given are absent.
    temperatures: Mapping[str, Array]

    def when(self, step: int) -> str:
        return _when(self.index, step)


def _when(index: pd.Index, step: int) -> str:
    return f"at {stamp(index[step])}" if isinstance(index, pd.DatetimeIndex) else f"in step {step}"


def read_conditions(
    graph: Graph, demand: Any, temperatures: Mapping[str, Any], step: Any, options: Options, remarks: Remarks
) -> Conditions:
    """The steps are those of the first dated series, with the demand first. Other dated ones must cover them."""
    given, shares = _demands(graph, demand, options, remarks)
    for key, value in temperatures.items():
        if key == "temperature_drop" and isinstance(value, str):
            value = TEMPERATURE_DROP.read(key, value)
        if value is not None:
            number = {"ground_temperature": GROUND, "temperature_drop": TEMPERATURE_DROP.number}.get(key, WATER)
            given[key] = _series(key, value, number, options)
    time = next((item.span for item in given.values() if item.span), None)
    with place("step: "):
        hours = Number("h", positive=True).read(1 if step is None else step)
        if time and step is not None and abs(hours - time.step_hours) > 1e-9:
            raise InputError(f"is {hours:g} h, but the dated series have steps of {time.step_hours:g} h.")
    steps = time.steps if time else next((len(item.values) for item in given.values() if item.values.ndim), 1)
    if steps * len(graph.nodes) > MAX_NODE_STEPS:
        raise InputError(
            f"demand: {steps:,} steps at {len(graph.nodes):,} nodes are past the limit of {MAX_NODE_STEPS:,} for "
            "their product. Steps do not depend on each other, so solve them in parts."
        )
    index = time.index if time else pd.RangeIndex(steps, name="time")
    values = {key: _on_steps(key, item, time, index, remarks) for key, item in given.items()}
    by_node = np.zeros((len(graph.nodes), steps))
    for name, (key, share) in shares.items():
        by_node[graph.nodes.index.get_loc(name)] = values[key] * share
    found = {key: values[key] for key in temperatures if key in values}
    check_order(found, index)
    return Conditions(index, time.step_hours if time else hours, by_node, found)


def check_order(temperatures: Mapping[str, Array], index: pd.Index | None = None) -> None:
    """Refuse temperatures that do not fall from the supply to the ground."""
    keys = [key for key in _ORDER if key in temperatures]
    for warm, cold in pairwise(keys):
        for step in np.flatnonzero(temperatures[warm] <= temperatures[cold])[:1]:
            raise InputError(
                f"{warm}: is {temperatures[warm][step]:g} °C{'' if index is None else ' ' + _when(index, step)}, "
                f"but must be above the {cold} of {temperatures[cold][step]:g} °C."
            )


def _demands(
    graph: Graph, demand: Any, options: Options, remarks: Remarks
) -> tuple[dict[str, _Given], dict[str, tuple[str, float]]]:
    """The series of the demand by their keys, and for each consumer its key and its factor on that."""
    consumers = graph.nodes.loc[graph.consumers]
    if isinstance(demand, str | os.PathLike) and not _is_quantity(demand):
        demand = read_table(demand, zone=options.zone, decimal=options.decimal, encoding=options.encoding)
        remarks.notes += [f"demand: {note}" for note in demand.attrs["notes"]]
    by_name = isinstance(demand, pd.Series) and demand.index.inferred_type == "string"
    if not by_name and not isinstance(demand, pd.DataFrame | Mapping):
        require(consumers, ["demand"], {"demand": "Add it, or pass `demand` with a column for each consumer."})
        weights = consumers["demand"] if demand is None else consumers["demand"] / consumers["demand"].sum()
        if weights.isna().any():
            raise InputError("demand: cannot be shared among the consumers, as their own demands are all 0.")
        total = _series("demand", 1.0 if demand is None else demand, POWER.number, options)
        return {"demand": total}, {name: ("demand", weight) for name, weight in weights.items()}
    given, shares = {}, {}
    for label, value in demand.items():
        text = tidy(str(label))
        name, unit = (text, None) if text in consumers.index else split_unit(text)
        if name not in consumers.index:
            raise InputError(f"demand: '{name}' is no consumer. {suggest(name, consumers.index)}")
        if name in shares:
            raise InputError(f"demand: '{name}' is there twice.")
        key = f"demand of '{name}'"
        given[key], shares[name] = _series(key, value, POWER.number, options, unit.text if unit else None), (key, 1.0)
    if lacking := [name for name in consumers.index if name not in shares]:
        raise InputError(f"demand: has nothing for {listing(lacking)}. Give every consumer a demand, if only 0.")
    return given, shares


def _is_quantity(value: object) -> bool:
    return isinstance(value, str) and value.strip()[:1] in set("-0123456789") and value.strip()[-1:] in "W0123456789"


def _series(key: str, value: Any, number: Number, options: Options, unit: str | None = None) -> _Given:
    with place(f"{key}: "):
        if isinstance(value, Mapping | pd.DataFrame):
            raise InputError("expected a number, a list or a pandas Series.")
        if isinstance(value, pd.Series) and not unit:
            named = split_unit(str(value.name))[1]
            unit = value.attrs.get("units", {}).get(value.name) or (named.text if named else None)
        # Ranges are checked later, in the standard unit.
        read = Varying(unit or number.unit, low=-np.inf).read(value)
        series = None if isinstance(read, float) else read.values
        values, span = np.asarray(read if series is None else series, dtype=float), None
        if series is not None and isinstance(series.index, pd.DatetimeIndex):
            frame = read_frame("the series", series.to_frame("value"), options.zone).frame
            lengths = (frame.index[1:] - frame.index[:-1]).unique()
            if len(lengths) > 1:
                raise InputError("needs steps of one length, such as hours.")
            values = frame["value"].to_numpy()
            span = TimeAxis(frame.index[0], lengths[0] if len(lengths) else HOUR, len(frame))
        if unit and unit != number.unit:
            found = find_unit(unit)
            if found is None or found.target != number.unit or (found.per_interval and not span):
                raise InputError(f"is in {unit}, but must be in {number.unit}.")
            values = (values * found.factor + found.shift) / (span.step_hours if span and found.per_interval else 1)
        return _Given(values, number, span)


def _on_steps(key: str, item: _Given, time: TimeAxis | None, index: pd.Index, remarks: Remarks) -> Array:
    values, span = item.values, item.span
    with place(f"{key}: "):
        if span and time and span != time:
            if span.start > time.start or span.end < time.end:
                raise InputError(
                    f"covers {stamp(span.start)} to {stamp(span.end)}, but the steps are {stamp(time.start)} to "
                    f"{stamp(time.end)}."
                )
            values = average_onto(values, span, time)
            remarks.notes.append(
                f"{key}: taken as its mean in each step from {stamp(time.start)} to {stamp(time.end)}."
            )
        if values.ndim and len(values) != len(index):
            raise InputError(f"has {len(values)} values, but there are {len(index)} steps.")
        values = np.broadcast_to(values, len(index))
        for step in np.flatnonzero(~np.isfinite(values) | item.number.outside(values))[:1]:
            cause = item.number.complaint(values[step]) if np.isfinite(values[step]) else "there is no finite value."
            raise InputError(f"{_when(index, step)}, {cause}" if item.values.ndim else cause)
    return values
