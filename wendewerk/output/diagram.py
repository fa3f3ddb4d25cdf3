"""The layout of a whole system's Sankey diagram, in a unit square with y downwards. It draws nothing.

Buses stand in every other column, in the order in which most energy passes them, and components between them. A link
has a lane of its own in each column it crosses. One that runs against the order, such as a storage's discharge, turns
below its source and comes back along such lanes. Water has a scale of its own.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

import numpy as np
import xarray as xr

from wendewerk.core.measures import ENERGY, VOLUME
from wendewerk.model.figures import by_component, level_gains
from wendewerk.model.measures import ambient_label, bus_measure, component_measure, is_water
from wendewerk.output.colours import AMBIENT, LOSS, carrier_colour, colours_of

NODE_WIDTH = 0.008
WATER_NOTE = "Water is drawn to a scale of its own."
#: Flows below this share of the largest are rounding, and are left out.
_NOISE = 1e-6
_LABEL_HEIGHT, _NODE_GAP, _LANE_GAP = 0.042, 0.012, 0.002

Kind = Literal["component", "bus", "loss"]
Point = tuple[float, float]


@dataclass(frozen=True)
class Node:
    """A bar whose top left corner is x, y. The kind "loss" is all that is outside: also ambient heat and stocks."""

    name: str
    kind: Kind
    x: float
    y: float
    height: float
    colour: str
    #: What passes it, in `unit`: MWh, or m3 if it gives out water or takes nothing else.
    energy: float
    unit: str
    width: float = NODE_WIDTH


@dataclass(frozen=True)
class Link:
    """A band. `source` and `target` are positions in `Diagram.nodes`, as a bus and a component may share a name."""

    source: int
    target: int
    #: Over the horizon, in `unit`: MWh or m3.
    energy: float
    unit: str
    colour: str
    #: The outline, a polygon.
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Diagram:
    """What carries energy; idle components are left out. Labels fit to the right of the nodes, two lines each."""

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]


@dataclass(eq=False)
class _Slot:
    """A node, or without a kind a link's lane through a column."""

    column: int
    energy: float = 0.0
    name: str = ""
    kind: Kind | None = None
    colour: str = ""
    middle: float = 0.5
    #: Where it belongs: at the foot of its column, or right below a node.
    low: bool = False
    below: "_Slot | None" = None
    neighbours: list[tuple["_Slot", float]] = field(default_factory=list)


@dataclass(eq=False)
class _Route:
    source: _Slot
    target: _Slot
    energy: float
    colour: str
    unit: str = ENERGY.amount
    #: What it carries, in `unit`. For water, `energy` is the MWh that are drawn as wide.
    amount: float = 0.0
    lanes: list[_Slot] = field(default_factory=list)
    #: The top of the band at its source and its target.
    ends: list[float] = field(default_factory=list)

    @property
    def back(self) -> bool:
        return self.target.column <= self.source.column


def flow_diagram(dataset: xr.Dataset) -> Diagram:
    """The energy that flows over the horizon between components, buses and the surroundings."""
    routes = _routes(dataset)
    if not routes:
        return Diagram((), ())
    nodes = list(dict.fromkeys(end for route in routes for end in (route.source, route.target)))
    used = sorted({node.column for node in nodes})
    for node in nodes:
        node.column = used.index(node.column)
        node.energy = max(sum(r.energy for r in routes if getattr(r, end) is node) for end in ("source", "target"))
    for route in routes:
        _add_lanes(route)
    slots = [*nodes, *(lane for route in routes for lane in route.lanes)]
    scale = _arrange([[slot for slot in slots if slot.column == column] for column in range(len(used))])
    _attach(nodes, routes, scale)
    # The margins are room for turns on the left and for labels on the right.
    xs = np.linspace(0.03 if any(r.back and not r.target.column for r in routes) else 0, 0.91, len(used)).tolist()
    return Diagram(
        tuple(
            Node(
                n.name, n.kind or "loss", xs[n.column], _top(n, scale), n.energy * scale, n.colour, *_passing(n, routes)
            )
            for n in nodes
        ),
        tuple(
            Link(nodes.index(r.source), nodes.index(r.target), r.amount, r.unit, r.colour, _band(r, xs, scale))
            for r in routes
        ),
    )


def _passing(node: _Slot, routes: list[_Route]) -> tuple[float, str]:
    sides = [[route for route in routes if getattr(route, end) is node] for end in ("source", "target")]
    unit = VOLUME.amount if any(route.unit == VOLUME.amount for route in sides[0]) else (sides[0] or sides[1])[0].unit
    return max(sum(route.amount for route in side if route.unit == unit) for side in sides), unit


def _water_scale(dataset: xr.Dataset, feeds: np.ndarray, draws: np.ndarray) -> float:
    """The MWh that a m3 is drawn as: the widest band of water is half as wide as the widest of energy."""
    water, widths = is_water(dataset, "flow"), np.maximum(feeds, draws)
    return float(widths[~water].max(initial=0) / 2 or 1.0) / float(widths[water].max(initial=0) or 1.0)


def _routes(dataset: xr.Dataset) -> list[_Route]:
    """The links, between nodes that know their column."""
    table, colours, dt = by_component(dataset), colours_of(dataset), dataset.attrs["step_hours"]
    feeds, draws = (np.maximum(sign * dataset["flow"].values, 0).sum(axis=1) * dt for sign in (1, -1))
    per_m3 = _water_scale(dataset, feeds, draws)
    feeds, draws = (amounts * np.where(is_water(dataset, "flow"), per_m3, 1.0) for amounts in (feeds, draws))
    least = _NOISE * max(feeds.max(initial=0), draws.max(initial=0))
    inputs: dict[str, dict[str, float]] = {name: {} for name in colours}
    outputs: dict[str, dict[str, float]] = {name: {} for name in colours}
    owners, joined = (dataset[key].values.tolist() for key in ("connection_component", "connection_bus"))
    for name, bus, fed, drawn in zip(owners, joined, feeds.tolist(), draws.tolist(), strict=True):
        outputs[name] |= {bus: fed} if fed > least else {}
        inputs[name] |= {bus: drawn} if drawn > least else {}
    main = {name: max(own, key=own.__getitem__) for name, own in inputs.items() if own}
    carriers = dict(zip(dataset["bus"].values.tolist(), dataset["carrier"].values.tolist(), strict=True))
    ranks = _ranks(list(carriers), [(main[n], bus, energy) for n in main for bus, energy in outputs[n].items()])
    buses = {bus: _Slot(2 * ranks[bus] + 1, 0, bus, "bus", carrier_colour(carriers[bus])) for bus in carriers}
    last = 2 * max(ranks.values()) + 3
    lost, kept, leaked, water_kept = (
        _Slot(last, 0, name, "loss", LOSS, low=True)
        for name in ("Losses", "Left in storage", "Water losses", "Water left in storage")
    )
    gained, units = level_gains(dataset), {bus: bus_measure(dataset, bus).amount for bus in buses}
    routes = []
    for name, colour in colours.items():
        first_fed = min((buses[bus].column for bus in outputs[name]), default=1)
        node = _Slot(buses[main[name]].column + 1 if name in main else first_fed - 1, 0, name, "component", colour)
        routes += [_Route(buses[bus], node, size, buses[bus].colour, units[bus]) for bus, size in inputs[name].items()]
        routes += [_Route(node, buses[bus], size, colour, units[bus]) for bus, size in outputs[name].items()]
        gain = float(gained[name]) if table.at[name, "category"] == "storage" else 0.0
        ambient = _Slot(node.column - 1, 0, ambient_label(dataset, [name]), "loss", AMBIENT)
        stock = _Slot(node.column - 1, 0, "From storage", "loss", LOSS)
        if component_measure(dataset, name) == VOLUME:
            routes += [
                _Route(stock, node, -gain * per_m3, LOSS, VOLUME.amount),
                _Route(node, water_kept, gain * per_m3, LOSS, VOLUME.amount),
                _Route(node, leaked, float(table.at[name, "losses_m3"]) * per_m3, LOSS, VOLUME.amount),
            ]
            continue
        routes += [
            _Route(ambient, node, float(table.at[name, "ambient_mwh"]), AMBIENT),
            _Route(stock, node, -gain, LOSS),
            _Route(node, kept, gain, LOSS),
            _Route(node, lost, float(table.at[name, "losses_mwh"]), LOSS),
        ]
    routes = [route for route in routes if route.energy > least]
    for route in routes:
        route.amount = route.energy / (per_m3 if route.unit == VOLUME.amount else 1.0)
    ends = [end.column for r in routes for end in (r.source, r.target) if not end.low]
    for sink in (lost, kept, leaked, water_kept):
        sink.column = max([*ends, *(r.source.column + 1 for r in routes if r.target.low)], default=0)
    return routes


def _ranks(buses: list[str], transfers: list[tuple[str, str, float]]) -> dict[str, int]:
    """How many conversions lie before each bus. A cycle is entered at the bus that gives most more than it gets."""
    ranks: dict[str, int] = {}
    while waiting := [bus for bus in buses if bus not in ranks]:
        among = [(a, b, energy) for a, b, energy in transfers if a != b and a in waiting and b in waiting]
        gets = {bus: sum(energy for _, b, energy in among if b == bus) for bus in waiting}
        gives = {bus: sum(energy for a, _, energy in among if a == bus) for bus in waiting}
        bus = max(waiting, key=lambda bus: (gets[bus] == 0, gives[bus] - gets[bus]))
        ranks[bus] = max((ranks[a] + 1 for a, b, _ in transfers if b == bus and a in ranks), default=0)
    return ranks


def _add_lanes(route: _Route) -> None:
    start, end = route.source.column, route.target.column
    columns = range(start, end - 1, -1) if route.back else range(start + 1, end)
    route.lanes = [_Slot(column, route.energy, low=route.target.low) for column in columns]
    if route.back:
        route.lanes[0].below, route.lanes[-1].below = route.source, route.target
    for a, b in pairwise([route.source, *route.lanes, route.target]):
        if a.column != b.column:
            a.neighbours.append((b, route.energy * (0.3 if b.low and not a.low else 1)))
            b.neighbours.append((a, route.energy))


def _arrange(columns: list[list[_Slot]]) -> float:
    """Order each column and move its slots towards their neighbours. Gives the height of one MWh."""
    fixed = max(sum(_LABEL_HEIGHT + _NODE_GAP if s.kind else _LANE_GAP for s in column) for column in columns)
    squeeze = min(1.0, 0.7 / fixed)

    def room(slot: _Slot, scale: float) -> float:
        if slot.kind:
            return max(slot.energy * scale, _LABEL_HEIGHT * squeeze) + _NODE_GAP * squeeze
        return slot.energy * scale + _LANE_GAP * squeeze

    scale = 0.7 / max(sum(slot.energy for slot in column) for column in columns)
    while max(sum(room(slot, scale) for slot in column) for column in columns) > 0.97:
        scale *= 0.97
    for sweep in range(24):
        for column in columns[:: -1 if sweep % 2 else 1]:
            wish = {slot: _wish(slot) for slot in column}
            column.sort(key=lambda s: (s.low, wish[s.below or s], s.below is not None, wish[s]))
            _spread(column, [wish[slot] for slot in column], [room(slot, scale) for slot in column])
    return scale


def _wish(slot: _Slot) -> float:
    if not slot.neighbours:
        return slot.middle
    mean = sum(other.middle * weight for other, weight in slot.neighbours) / sum(w for _, w in slot.neighbours)
    return mean + 0.15 * (1 - mean) if slot.low else mean


def _spread(column: list[_Slot], wishes: list[float], rooms: list[float]) -> None:
    """The positions nearest to the wishes that keep the order and do not overlap."""
    from scipy.optimize import isotonic_regression

    packed = np.cumsum(rooms) - np.array(rooms) / 2
    shifts = isotonic_regression(np.array(wishes) - packed, weights=rooms).x.clip(0, 1 - sum(rooms))
    for slot, middle in zip(column, (packed + shifts).tolist(), strict=True):
        slot.middle = middle


def _top(slot: _Slot, scale: float) -> float:
    return slot.middle - slot.energy * scale / 2


def _attach(nodes: list[_Slot], routes: list[_Route], scale: float) -> None:
    """Stack the bands on both sides of each node so that they do not cross there."""
    for side, end in ((0, "source"), (-1, "target")):
        for node in nodes:
            own = [route for route in routes if getattr(route, end) is node]
            far = {r: r.lanes[side] if r.lanes else r.source if side else r.target for r in own}
            y = _top(node, scale)
            for _, _, index in sorted((r.back, far[r].middle * (-1 if r.back else 1), i) for i, r in enumerate(own)):
                own[index].ends.append(y)
                y += own[index].energy * scale


def _band(route: _Route, xs: list[float], scale: float) -> tuple[Point, ...]:
    """One edge from the source to the target, and the other edge back."""
    thickness, t = route.energy * scale, np.linspace(0, 1, 15)
    start, end = xs[route.source.column] + NODE_WIDTH, xs[route.target.column]

    def edge(offset: float) -> list[Point]:
        first, last = (y + offset for y in route.ends)
        # On the way back, the edge that left on top lies below.
        lanes = [(xs[s.column], _top(s, scale) + (thickness - offset if route.back else offset)) for s in route.lanes]
        sides = (NODE_WIDTH, 0) if route.back else (0, NODE_WIDTH)
        stops = [(start, first), *((x + side, y) for x, y in lanes for side in sides), (end, last)]
        points: list[Point] = []
        for index, ((x0, y0), (x1, y1)) in enumerate(zip(stops[::2], stops[1::2], strict=True)):
            x, y = x0 + (x1 - x0) * t, y0 + (y1 - y0) * (1 - np.cos(np.pi * t)) / 2
            if route.back and index in (0, len(lanes)):
                reach = min(0.008 + 0.6 * (thickness - offset), 0.03)
                x = x + reach * np.sin(np.pi * t) * (-1 if index else 1)
            points += zip(x.tolist(), y.tolist(), strict=True)
        return points

    return (*edge(0), *edge(thickness)[::-1])
