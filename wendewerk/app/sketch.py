"""The flow diagram of a scenario before it has run: a line for each bus, and a box for each component between them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from wendewerk.components.system import System, region_of
from wendewerk.model.scenario import Scenario
from wendewerk.output.colours import carrier_colour, colours_of


@dataclass
class _Joint:
    """How a component is joined to a bus."""

    feeds: bool = False
    draws: bool = False


def sketch(scenario: Scenario, system: System | None, region: str | None = None) -> dict[str, Any]:
    """Buses from left to right, and components in rows. Gap n lies to the left of bus n.

    Without a `system`, as while the scenario has a fault, the joints have no direction.
    """
    joints = {name: _joints(name, scenario, system) for name in scenario.components}
    buses = [bus for bus in scenario.buses if region is None or region_of(bus, scenario.regions) == region]
    colours, boxes = _colours(scenario, joints), []
    taken: list[set[int]] = []
    for name, component in scenario.components.items():
        own = {buses.index(bus): joint for bus, joint in joints[name].items() if bus in buses}
        if not own and region is not None and region_of(name, scenario.regions) != region:
            continue
        gap = _gap(own, len(buses))
        # Gaps have even places and buses odd ones. Two components share a row if their arrows do not meet.
        places = [2 * gap, *(2 * bus + 1 for bus in own)]
        span = set(range(min(places), max(places) + 1)) - {place for place in (min(places), max(places)) if place % 2}
        row = next((number for number, used in enumerate(taken) if not used & span), len(taken))
        taken += [set()] * (row == len(taken))
        taken[row] |= span
        boxes.append(
            {
                "name": name,
                "label": name.removeprefix(f"{region}."),
                "detail": _size(component.given()) or component.type,
                "colour": colours[name],
                "gap": gap,
                "row": row,
                "joints": [{"bus": bus, "feeds": joint.feeds, "draws": joint.draws} for bus, joint in own.items()],
            }
        )
    lines = [
        {"name": bus, "label": bus.removeprefix(f"{region}."), "colour": carrier_colour(scenario.buses[bus])}
        for bus in buses
    ]
    return {"buses": lines, "boxes": boxes, "rows": len(taken)}


def _joints(name: str, scenario: Scenario, system: System | None) -> dict[str, _Joint]:
    if system is None:
        return {bus: _Joint() for bus in scenario.components[name].bus_names().values()}
    joints: dict[str, _Joint] = {}
    for flow in system.flows[name]:
        joint, factors = joints.setdefault(flow.bus, _Joint()), [*flow.power.weights.values(), flow.power.constant]
        joint.feeds |= any(np.any(factor > 0) for factor in factors)
        joint.draws |= flow.role == "demand" or any(np.any(factor < 0) for factor in factors)
    return joints


def _gap(joints: dict[int, _Joint], count: int) -> int:
    """A supplier stands to the left of its bus, and all else beside the bus that it draws from."""
    if not joints:
        return count
    first, others = next(iter(joints)), list(joints)[1:]
    if joints[first].feeds and not joints[first].draws:
        return first
    return first if others and others[0] < first else first + 1


def _size(given: dict[str, Any]) -> str:
    size = next((given[key] for key in ("energy_capacity", "capacity", "energy") if key in given), "")
    return "size chosen" if isinstance(size, dict) else str(size)


def _colours(scenario: Scenario, joints: dict[str, dict[str, _Joint]]) -> dict[str, str]:
    """Those that the report will have."""
    items, pairs = scenario.components.values(), [(name, bus) for name in joints for bus in joints[name]]
    labels = {
        "component": ("component", list(scenario.components)),
        "type": ("component", [item.type for item in items]),
        "category": ("component", [item.category for item in items]),
        "bus": ("bus", list(scenario.buses)),
        "carrier": ("bus", list(scenario.buses.values())),
        "connection_component": ("connection", [name for name, _ in pairs]),
        "connection_bus": ("connection", [bus for _, bus in pairs]),
    }
    if scenario.regions:
        labels["region"] = ("region", list(scenario.regions))
        labels |= {
            f"{dim}_region": (dim, [region_of(n, scenario.regions) for n in labels[dim][1]])
            for dim in ("component", "bus")
        }
    return colours_of(
        xr.Dataset(coords={key: (dim, np.array(names, dtype=str)) for key, (dim, names) in labels.items()})
    )
