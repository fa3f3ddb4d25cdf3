"""The layout of a whole system's Sankey diagram, in a unit square with y downwards. It draws nothing.

Buses stand in every other column, in the order in which most energy passes them, and components between them. A link
has a lane of its own in each column it crosses. One that runs against the order, such as a storage's discharge, turns
below its source and comes back along such lanes. Water has a scale of its own.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import xarray as xr

from wendewerk.core.measures import VOLUME
from wendewerk.output.routes import Kind, Route, Slot, routes_of

NODE_WIDTH = 0.008
WATER_NOTE = "Water is drawn to a scale of its own."
_LABEL_HEIGHT, _NODE_GAP, _LANE_GAP = 0.042, 0.012, 0.002
#: In letters: the longest label, the room for an amount, that for a node's bar and a gap, and the least width of all.
_LONGEST_LABEL, _AMOUNT, _BAR, _NARROWEST = 28, 9, 3, 175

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
    #: The components or buses that it sums up.
    members: tuple[str, ...]
    width: float = NODE_WIDTH

    @property
    def label(self) -> str:
        return self.name if len(self.name) <= _LONGEST_LABEL else self.name[: _LONGEST_LABEL - 1] + "…"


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
    #: No label touches another if the picture is this many letters wide and this many labels high.
    letters: float = _NARROWEST
    rows: float = 1.0


def flow_diagram(dataset: xr.Dataset, region: str | None = None) -> Diagram:
    """The energy that flows between components, buses and the surroundings, in one region or summed over all."""
    routes = routes_of(dataset, region)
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
    # The margin on the left is room for turns.
    xs, letters = _columns(nodes, 0.03 if any(r.back and not r.target.column for r in routes) else 0)
    middles = sorted((node.column, node.middle) for node in nodes)
    closest = min((below - y for (x, y), (other, below) in pairwise(middles) if x == other), default=1.0)

    def placed(n: Slot) -> Node:
        box = xs[n.column], _top(n, scale), n.energy * scale
        return Node(n.name, n.kind or "loss", *box, n.colour, *_passing(n, routes), n.members)

    return Diagram(
        tuple(map(placed, nodes)),
        tuple(
            Link(nodes.index(r.source), nodes.index(r.target), r.amount, r.unit, r.colour, _band(r, xs, scale))
            for r in routes
        ),
        letters,
        1 / closest,
    )


def _columns(nodes: list[Slot], margin: float) -> tuple[list[float], float]:
    """The x of each column, and the width of all in letters. Each has room for its labels, and a share of the rest."""
    needs = np.zeros(max(node.column for node in nodes) + 1)
    for node in nodes:
        needs[node.column] = max(needs[node.column], min(max(len(node.name), _AMOUNT), _LONGEST_LABEL) + _BAR)
    letters = max(needs.sum() / (1 - margin), _NARROWEST)
    gaps = needs[:-1] + (letters * (1 - margin) - needs.sum()) / (len(needs) - 1)
    return (margin + np.cumsum([0, *gaps]) / letters).tolist(), float(letters)


def _passing(node: Slot, routes: list[Route]) -> tuple[float, str]:
    sides = [[route for route in routes if getattr(route, end) is node] for end in ("source", "target")]
    unit = VOLUME.amount if any(route.unit == VOLUME.amount for route in sides[0]) else (sides[0] or sides[1])[0].unit
    return max(sum(route.amount for route in side if route.unit == unit) for side in sides), unit


def _add_lanes(route: Route) -> None:
    start, end = route.source.column, route.target.column
    columns = range(start, end - 1, -1) if route.back else range(start + 1, end)
    route.lanes = [Slot(column, route.energy, low=route.target.low) for column in columns]
    if route.back:
        route.lanes[0].below, route.lanes[-1].below = route.source, route.target
    for a, b in pairwise([route.source, *route.lanes, route.target]):
        if a.column != b.column:
            a.neighbours.append((b, route.energy * (0.3 if b.low and not a.low else 1)))
            b.neighbours.append((a, route.energy))


def _arrange(columns: list[list[Slot]]) -> float:
    """Order each column and move its slots towards their neighbours. Gives the height of one MWh."""
    fixed = max(sum(_LABEL_HEIGHT + _NODE_GAP if s.kind else _LANE_GAP for s in column) for column in columns)
    squeeze = min(1.0, 0.7 / fixed)

    def room(slot: Slot, scale: float) -> float:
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


def _wish(slot: Slot) -> float:
    if not slot.neighbours:
        return slot.middle
    mean = sum(other.middle * weight for other, weight in slot.neighbours) / sum(w for _, w in slot.neighbours)
    return mean + 0.15 * (1 - mean) if slot.low else mean


def _spread(column: list[Slot], wishes: list[float], rooms: list[float]) -> None:
    """The positions nearest to the wishes that keep the order and do not overlap."""
    from scipy.optimize import isotonic_regression

    packed = np.cumsum(rooms) - np.array(rooms) / 2
    shifts = isotonic_regression(np.array(wishes) - packed, weights=rooms).x.clip(0, 1 - sum(rooms))
    for slot, middle in zip(column, (packed + shifts).tolist(), strict=True):
        slot.middle = middle


def _top(slot: Slot, scale: float) -> float:
    return slot.middle - slot.energy * scale / 2


def _attach(nodes: list[Slot], routes: list[Route], scale: float) -> None:
    """Stack the bands on both sides of each node so that they do not cross there."""
    for side, end in ((0, "source"), (-1, "target")):
        for node in nodes:
            own = [route for route in routes if getattr(route, end) is node]
            far = {r: r.lanes[side] if r.lanes else r.source if side else r.target for r in own}
            y = _top(node, scale)
            for _, _, index in sorted((r.back, far[r].middle * (-1 if r.back else 1), i) for i, r in enumerate(own)):
                own[index].ends.append(y)
                y += own[index].energy * scale


def _band(route: Route, xs: list[float], scale: float) -> tuple[Point, ...]:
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
