"""The nodes of a Sankey diagram in their columns, and what passes between them. diagram.py lays them out."""

from dataclasses import dataclass, field
from typing import Literal

import xarray as xr

from wendewerk.core.measures import ENERGY, VOLUME
from wendewerk.model.measures import ambient_label
from wendewerk.output.colours import AMBIENT, LOSS, SHED, carrier_colour
from wendewerk.output.ledger import Ledger, ledger

#: Flows below this share of the largest are rounding, and are left out.
_NOISE = 1e-6

Kind = Literal["component", "bus", "loss"]


@dataclass(eq=False)
class Slot:
    """A node, or without a kind a link's lane through a column."""

    column: int
    energy: float = 0.0
    name: str = ""
    kind: Kind | None = None
    colour: str = ""
    #: The components or buses behind it.
    members: tuple[str, ...] = ()
    middle: float = 0.5
    #: Where it belongs: at the foot of its column, or right below a node.
    low: bool = False
    below: "Slot | None" = None
    neighbours: list[tuple["Slot", float]] = field(default_factory=list)


@dataclass(eq=False)
class Route:
    source: Slot
    target: Slot
    energy: float
    colour: str
    unit: str = ENERGY.amount
    #: What it carries, in `unit`. For water, `energy` is the MWh that are drawn as wide.
    amount: float = 0.0
    lanes: list[Slot] = field(default_factory=list)
    #: The top of the band at its source and its target.
    ends: list[float] = field(default_factory=list)

    @property
    def back(self) -> bool:
        return self.target.column <= self.source.column


def routes_of(dataset: xr.Dataset, region: str | None) -> list[Route]:
    """The links, between nodes that know their column."""
    book = ledger(dataset, region)
    units, (per_m3, least) = {name: bus.unit for name, bus in book.buses.items()}, _scales(book)

    def widths(amounts: dict[str, float]) -> dict[str, float]:
        scaled = {bus: amount * (per_m3 if units[bus] == VOLUME.amount else 1.0) for bus, amount in amounts.items()}
        return {bus: width for bus, width in scaled.items() if width > least}

    sides = [(widths(part.inputs), widths(part.outputs)) for part in book.parts]
    transfers = [(_main(drawn), bus, size) for drawn, fed in sides if drawn for bus, size in fed.items()]
    ranks = _ranks(list(units), transfers)
    buses = {
        name: Slot(2 * ranks[name] + 1, 0, name, "bus", carrier_colour(bus.carrier), tuple(bus.members))
        for name, bus in book.buses.items()
    }
    lost, kept, leaked, water_kept = (
        Slot(0, 0, name, "loss", LOSS, low=True)
        for name in ("Losses", "Left in storage", "Water losses", "Water left in storage")
    )
    routes = []
    for part, (drawn, fed) in zip(book.parts, sides, strict=True):
        if drawn and fed:
            column = buses[_main(drawn)].column + 1
        elif drawn:
            column = max(buses[bus].column for bus in drawn) + 1
        else:
            column = min((buses[bus].column for bus in fed), default=1) - 1
        node = Slot(column, 0, part.name, "component", part.colour, tuple(part.members))
        routes += [Route(buses[bus], node, size, buses[bus].colour, units[bus]) for bus, size in drawn.items()]
        routes += [Route(node, buses[bus], size, part.colour, units[bus]) for bus, size in fed.items()]
        stock = Slot(column - 1, 0, "From storage", "loss", LOSS)
        if part.water:
            routes += [
                Route(stock, node, -part.gain * per_m3, LOSS, VOLUME.amount),
                Route(node, water_kept, part.gain * per_m3, LOSS, VOLUME.amount),
                Route(node, leaked, part.losses * per_m3, LOSS, VOLUME.amount),
            ]
            continue
        ambient = Slot(column - 1, 0, ambient_label(dataset, part.members), "loss", AMBIENT)
        routes += [
            Route(ambient, node, part.ambient, AMBIENT),
            Route(Slot(column - 1, 0, "Demand shed", "loss", SHED), node, part.shed, SHED),
            Route(stock, node, -part.gain, LOSS),
            Route(node, kept, part.gain, LOSS),
            Route(node, lost, part.losses, LOSS),
        ]
    routes = [route for route in routes if route.energy > least]
    for route in routes:
        route.amount = route.energy / (per_m3 if route.unit == VOLUME.amount else 1.0)
    ends = [end.column for r in routes for end in (r.source, r.target) if not end.low]
    for sink in (lost, kept, leaked, water_kept):
        sink.column = max([*ends, *(r.source.column + 1 for r in routes if r.target.low)], default=0)
    return routes


def _scales(book: Ledger) -> tuple[float, float]:
    """The MWh that a m3 is drawn as, so that the widest band of water is half that of energy, and the least drawn."""
    widest = {ENERGY.amount: 0.0, VOLUME.amount: 0.0}
    for part in book.parts:
        for bus, amount in (*part.inputs.items(), *part.outputs.items()):
            widest[book.buses[bus].unit] = max(widest[book.buses[bus].unit], amount)
    energy, water = widest.values()
    return (energy / 2 or 1.0) / (water or 1.0), _NOISE * (energy or 1.0)


def _main(amounts: dict[str, float]) -> str:
    return max(amounts, key=amounts.__getitem__)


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
