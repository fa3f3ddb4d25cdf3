"""Temperatures, losses and pressures of a tree of pipes in each step."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.errors import AuditError, InputError
from wendewerk.core.time import Array, zone_name
from wendewerk.core.version import __version__
from wendewerk.physics import pipes as physics
from wendewerk.studies.heat_network.conditions import Conditions
from wendewerk.studies.heat_network.flows import NEGLIGIBLE, consumer_flows
from wendewerk.studies.heat_network.graph import Tree
from wendewerk.studies.heat_network.tables import Remarks

#: In m/s. Above the first there is a warning; above the second a unit must be wrong.
FAST, IMPOSSIBLE = 4.0, 30.0
#: In Pa: the pressure rating PN 25.
HIGH_PRESSURE = 25e5
#: By name: the dimension besides time, the unit and the label.
VARIABLES = {
    "demand": (None, "MW", "Heat that the consumers take"),
    "loss": (None, "MW", "Heat lost to the ground"),
    "feed_in": (None, "MW", "Heat that the producer gives"),
    "pump_power": (None, "MW", "Electricity for the pump"),
    "mass_flow": (None, "kg/s", "Water through the producer"),
    "pressure_drop": (None, "Pa", "Pressure that the pump adds"),
    "supply_temperature": (None, "degC", "Supply at the producer"),
    "return_temperature": (None, "degC", "Return at the producer"),
    "node_demand": ("node", "MW", "Heat taken"),
    "node_supply_temperature": ("node", "degC", "Supply"),
    "node_return_temperature": ("node", "degC", "Return, after mixing"),
    "node_pressure_difference": ("node", "Pa", "Supply less return pressure"),
    "pipe_mass_flow": ("pipe", "kg/s", "Water in each direction"),
    "pipe_loss": ("pipe", "MW", "Heat lost by supply and return"),
    "pipe_pressure_drop": ("pipe", "Pa", "Pressure lost by supply and return"),
}


def steady_state(
    tree: Tree, conditions: Conditions, efficiency: float, consumer_drop: float, remarks: Remarks
) -> xr.Dataset:
    """All VARIABLES. `consumer_drop` is the pressure in Pa that the furthest consumer needs."""
    pipes, temperatures = tree.graph.links, conditions.temperatures
    conductance = physics.conductance(pipes["u_value"], pipes["diameter"], pipes["length"])
    heat, ground = conditions.demand * 1e6, temperatures["ground_temperature"]
    heat[heat < NEGLIGIBLE] = 0.0
    drawn = consumer_flows(tree, conductance, heat, temperatures)
    flow = tree.downstream(drawn)
    _check_speed(tree, conditions, flow[1:], remarks)

    supply, loss = np.empty_like(flow), np.empty_like(flow[1:])
    supply[0] = temperatures["supply_temperature"]
    for pipe, parent in enumerate(tree.parents):
        supply[pipe + 1] = physics.outlet_temperature(supply[parent], ground, conductance[pipe], flow[pipe + 1])
        loss[pipe] = supply[parent] - supply[pipe + 1]
    back = np.where(drawn > 0, supply - heat / (physics.HEAT_CAPACITY * np.where(drawn > 0, drawn, 1.0)), ground)
    _check_warmth(tree, conditions, supply, back)
    gathered = drawn  # the water that has joined each node's return so far
    for pipe, parent in reversed(list(enumerate(tree.parents))):
        arriving = physics.outlet_temperature(back[pipe + 1], ground, conductance[pipe], flow[pipe + 1])
        loss[pipe] += back[pipe + 1] - arriving
        back[parent] = physics.mixed_temperature([gathered[parent], flow[pipe + 1]], [back[parent], arriving], ground)
        gathered[parent] += flow[pipe + 1]
    loss = np.maximum(loss, 0.0) * flow[1:] * (physics.HEAT_CAPACITY / 1e6)

    drops = np.array([_pressure_drop(pipe, flow[at]) for at, pipe in enumerate(pipes.itertuples(), 1)])
    lost = tree.along(drops)
    head = lost.max(axis=0) + consumer_drop * (flow[0] > 0)
    if head.max() > HIGH_PRESSURE:
        remarks.warnings.append(
            f"The pump must add {head.max() / 1e5:.3g} bar {conditions.when(int(head.argmax()))}, more than pipes "
            f"rated for {HIGH_PRESSURE / 1e5:g} bar can take."
        )
    if idle := int((flow[0] == 0).sum()):
        remarks.notes.append(
            f"In {idle:,} of {len(head):,} steps no water flows: it has the temperature of the ground and loses "
            "nothing. With min_supply_temperature the pipes are kept warm."
        )
    values = {
        "demand": conditions.demand.sum(axis=0),
        "loss": loss.sum(axis=0),
        "feed_in": physics.HEAT_CAPACITY * flow[0] * (supply[0] - back[0]) / 1e6,
        "pump_power": physics.pump_power(flow[0], head, efficiency) / 1e6,
        "mass_flow": flow[0],
        "pressure_drop": head,
        "supply_temperature": supply[0],
        "return_temperature": back[0],
        "node_demand": conditions.demand,
        "node_supply_temperature": supply,
        "node_return_temperature": back,
        "node_pressure_difference": head - lost,
        "pipe_mass_flow": flow[1:],
        "pipe_loss": loss,
        "pipe_pressure_drop": drops,
    }
    error = np.abs(values["feed_in"] - values["demand"] - values["loss"])
    if not (error <= 1e-8 * values["feed_in"] + len(flow) * NEGLIGIBLE / 1e6).all():
        raise AuditError(f"The heat network's feed-in is off its demand and loss by up to {error.max():g} MW.")
    return _dataset(tree, conditions, values)


def _pressure_drop(pipe: Any, flow: Array) -> Array:
    """Friction acts in the supply and in the return; `zeta` is the sum for both."""
    roughness = None if np.isnan(pipe.roughness) else pipe.roughness
    friction = physics.friction_pressure_drop(flow, pipe.diameter, pipe.length, roughness)
    return 2 * friction + physics.local_pressure_drop(flow, pipe.diameter, np.nan_to_num(pipe.zeta))


def _check_speed(tree: Tree, conditions: Conditions, flow: Array, remarks: Remarks) -> None:
    speeds = physics.velocity(flow.max(axis=1), tree.graph.links["diameter"])
    pipe = int(speeds.argmax())
    fact = (
        f"water flows at {speeds[pipe]:.3g} m/s in '{tree.graph.links.index[pipe]}' "
        f"{conditions.when(int(flow[pipe].argmax()))}"
    )
    if speeds[pipe] > IMPOSSIBLE:
        raise InputError(
            f"pipes: {fact}, which no pipe can carry. Check the temperatures and units: a bare demand is in MW."
        )
    if speeds[pipe] > FAST:
        remarks.warnings.append(f"The {fact}. Pipes that pass {FAST:g} m/s: {(speeds > FAST).sum()}.")


def _check_warmth(tree: Tree, conditions: Conditions, supply: Array, back: Array) -> None:
    """Refuse a consumer that could only get its heat by cooling the water below the ground's temperature."""
    ground = conditions.temperatures["ground_temperature"]
    too_cold = back < ground - 1e-6
    for step in np.flatnonzero(too_cold.any(axis=0))[:1]:
        node = int(back[:, step].argmin())
        raise InputError(
            f"supply_temperature: is too cold for '{tree.graph.nodes.index[node]}' {conditions.when(step)}. The water "
            f"arrives at {supply[node, step]:.1f} °C and would leave at {back[node, step]:.1f} °C, below the ground's "
            f"{ground[step]:g} °C. A small flow cools on its way: set a higher min_supply_temperature, or give "
            "return_temperature in place of temperature_drop."
        )


def _dataset(tree: Tree, conditions: Conditions, values: dict[str, Array]) -> xr.Dataset:
    index = conditions.index
    attrs = {"wendewerk_heat_network_format": 1, "wendewerk_version": __version__, "step_hours": conditions.step_hours}
    time = ("time", index, {"long_name": "number of the step"})
    if isinstance(index, pd.DatetimeIndex):
        attrs["zone"] = zone_name(index[0])
        time = ("time", index.tz_convert(None).as_unit("ns"), {"long_name": "start of the step, UTC"})
    variables = {
        name: ((kind, "time") if kind else ("time",), values[name], {"units": unit, "long_name": label})
        for name, (kind, unit, label) in VARIABLES.items()
    }
    names = {"node": list(tree.graph.nodes.index), "pipe": list(tree.graph.links.index)}
    return xr.Dataset(variables, {"time": time, **names}, attrs)
