"""The audit's checks of on-off decisions, CHP plants and part-load curves.

Like the rest of the audit they read only parameters and flows: whether a plant is on is told from its flow, not from
its switch.
"""

from typing import TYPE_CHECKING, Any

import numpy as np

from wendewerk.components.chp import Chp
from wendewerk.components.equipment import BasePlant
from wendewerk.components.part_load_converter import PartLoadConverter
from wendewerk.core.time import Array

if TYPE_CHECKING:
    from wendewerk.model.audit.check import Check


def check_operation(check: "Check", name: str, plant: BasePlant, rate: Array) -> float:
    """Check the ramps, the least load and the least running time of P. Returns what the starts cost in EUR."""
    if plant.capacity is None:
        return 0.0
    capacity = float(check.by_component["capacity"][name])
    least = plant.min_load * capacity
    on = rate > least / 2
    if plant.min_load and capacity <= 1e-9 * plant.capacity.max:
        on = check.variables[name, "on"] > 0.5  # a plant that is not built has no flow to tell by
    before = np.append(plant.initially_on, on[:-1])
    if plant.ramp_limit is not None:
        most = np.maximum(plant.ramp_limit * check.dt * capacity, least * (on != before))
        check.at_most(f"{name} exceeds its ramp limit", np.abs(np.diff(rate, prepend=rate[0])), most)
    if not plant.min_load:
        return 0.0
    check.at_most(f"{name} runs below its least load", np.where(on, least - rate, rate), 0.0)
    starts, steps = on & ~before, np.arange(len(on))
    last_start = np.maximum.accumulate(np.where(starts, steps, -np.inf))
    missing = np.where(before & ~on, plant.min_up_time - (steps - last_start) * check.dt, 0.0)
    check.at_most(f"{name} stops before its least running time", missing, 0.0, "h", check.dt)
    if (cost := plant.startup_cost) is None:
        return 0.0
    return float(starts.sum() * cost.amount * (capacity if cost.per_capacity else 1.0))


def check_plant_with_curve(check: "Check", name: str, plant: Chp | PartLoadConverter) -> tuple[Array, Array]:
    """Check the flows of a plant that are not in a fixed ratio. Returns P, and what its costs are charged on."""
    if isinstance(plant, Chp):
        return _chp(check, name, plant)
    first = next(iter(plant.efficiencies))
    drawn, capacity = -check.flow(name, plant.input), check.by_component["capacity"][name]
    rate = drawn if plant.capacity_on == "input" else check.flow(name, first)
    loads = np.array(plant.loads) * capacity
    inputs = loads if plant.capacity_on == "input" else loads / plant.efficiencies[first]
    curves = [(drawn, inputs), *((check.flow(name, bus), inputs * each) for bus, each in plant.efficiencies.items())]
    off = np.max([np.abs(flow - np.interp(rate, [0, *loads], [0, *points])) for flow, points in curves], axis=0)
    hint = " (wasting input pays here, so leave convex out)" if plant.convex else ""
    check.at_most(f"{name} leaves its part-load curve{hint}", off, 0.0)
    return rate, rate


def _chp(check: "Check", name: str, plant: Chp) -> tuple[Array, Array]:
    fuel, power, heat = -check.flow(name, plant.input), check.flow(name, plant.output), check.flow(name, plant.heat_bus)
    electrical, thermal = plant.electrical_efficiency, plant.thermal_efficiency
    best = electrical if plant.condensing_efficiency is None else plant.condensing_efficiency
    per_fuel: Any = {"output": best, "heat": thermal, "input": 1.0}[plant.capacity_on]
    main = fuel
    if plant.supplementary_firing:
        # Whatever it burns beyond full load is supplementary, and nothing below.
        full = plant.availability * check.by_component["capacity"][name] / per_fuel
        main = np.minimum(fuel, full)
        check.at_most(f"{name} exceeds its supplementary firing", fuel - main, plant.supplementary_firing * full)
        power = power - plant.supplementary_electrical_efficiency * (fuel - main)
        heat = heat - plant.supplementary_thermal_efficiency * (fuel - main)
    if plant.condensing_efficiency is None:
        check.equal(f"{name} misses its thermal efficiency", heat, thermal * main)
    else:
        check.at_most(f"{name} gives more heat than it can", heat, thermal * main)
        check.at_most(f"{name} draws heat", -heat, 0.0)
    check.equal(f"{name} misses its electrical efficiency", power + (best - electrical) / thermal * heat, best * main)
    return per_fuel * main, per_fuel * fuel
