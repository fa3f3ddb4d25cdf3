"""What each part of a system, or of one region, takes and gives over the horizon, with namesakes summed."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import xarray as xr

from wendewerk.core.errors import InputError, suggest
from wendewerk.core.measures import VOLUME
from wendewerk.model.figures import by_component, level_gains
from wendewerk.model.measures import bus_measure, component_measure
from wendewerk.model.namesakes import common_names, regions_of
from wendewerk.model.regional import has_regions
from wendewerk.output.colours import LOSS, RECEIVED, SENT, colours_of

TRANSPORT_LOSSES = "Transport losses"


def _amounts() -> dict[str, float]:
    return defaultdict(float)


@dataclass
class Part:
    """A component, its namesakes together, or an exchange with what is outside a region. In MWh, or m3 of water."""

    name: str
    colour: str
    #: Whether its level and losses are in m3.
    water: bool = False
    #: The components behind it.
    members: list[str] = field(default_factory=list)
    #: What it draws and feeds, by the name of the bus in the ledger.
    inputs: dict[str, float] = field(default_factory=_amounts)
    outputs: dict[str, float] = field(default_factory=_amounts)
    ambient: float = 0.0
    shed: float = 0.0
    losses: float = 0.0
    #: By how much its level rises, or falls if negative.
    gain: float = 0.0
    #: Whether it stands for what is beyond the region's border.
    exchange: bool = False


@dataclass
class Bus:
    """A bus, or its namesakes together."""

    carrier: str
    unit: str
    members: list[str] = field(default_factory=list)


@dataclass
class Ledger:
    """Each bus gets what it gives, and so does each part that passes energy on."""

    parts: list[Part]
    buses: dict[str, Bus]


def check_region(dataset: xr.Dataset, region: str | None) -> None:
    """Refuse a region that the result or the pathway does not have."""
    if region is not None and not has_regions(dataset):
        raise InputError("region: this scenario has no regions.")
    if region is not None and region not in (known := dataset["region"].values.tolist()):
        raise InputError(f"region: there is no region '{region}'. {suggest(region, known)}")


def ledger(dataset: xr.Dataset, region: str | None = None) -> Ledger:
    """The whole system, in which a link between namesakes shows only its losses, or one region with its exchanges."""
    check_region(dataset, region)
    book = _Book(dataset, region)
    for name in book.flows:
        if region is None or book.homes[name] == region:
            book.add_own(name)
        else:
            book.add_foreign(name)
    book.close_foreign_buses()
    return Ledger(list(book.parts.values()), book.buses())


class _Book:
    def __init__(self, dataset: xr.Dataset, region: str | None) -> None:
        self.data, self.region, self.colours = dataset, region, colours_of(dataset)
        self.table, self.gains = by_component(dataset).to_dict("index"), level_gains(dataset)
        self.names, self.bus_names = (common_names(dataset, key, region) for key in ("component", "bus"))
        self.homes, self.bus_homes = (regions_of(dataset, key) for key in ("component", "bus"))
        self.parts: dict[tuple[str, bool], Part] = {}
        #: By component and bus: what is fed and what is drawn.
        self.flows: dict[str, dict[str, tuple[float, float]]] = {name: {} for name in self.names}
        flow, hours = dataset["flow"].values, dataset.attrs["step_hours"]
        sums = ((np.maximum(sign * flow, 0).sum(axis=1) * hours).tolist() for sign in (1, -1))
        ends = (dataset[key].values.tolist() for key in ("connection_component", "connection_bus"))
        for name, bus, fed, drawn in zip(*ends, *sums, strict=True):
            self.flows[name][bus] = fed, drawn

    def add_own(self, name: str) -> None:
        row, flows = self.table[name], self.flows[name]
        buses = {self.bus_names[bus] for bus in flows}
        if row["category"] == "transport" and len(buses) == 1:
            part = self._part(TRANSPORT_LOSSES, LOSS, name, made_up=True)
            part.inputs[buses.pop()] += row["losses_mwh"]
            part.losses += row["losses_mwh"]
            return
        part = self._part(self.names[name], self.colours[name], name)
        for bus, (fed, drawn) in flows.items():
            part.outputs[self.bus_names[bus]] += fed
            part.inputs[self.bus_names[bus]] += drawn
        part.water = component_measure(self.data, name) == VOLUME
        part.ambient += row["ambient_mwh"]
        part.shed += row.get("shed_mwh", 0.0)
        part.losses += row["losses_m3" if part.water else "losses_mwh"]
        part.gain += float(self.gains[name]) if row["category"] == "storage" else 0.0

    def add_foreign(self, name: str) -> None:
        """What a link or any other component from outside does on the region's buses."""
        flows = self.flows[name]
        beyond = [self.bus_homes[bus] or bus for bus in flows if self.bus_homes[bus] != self.region]
        other = beyond[0] if beyond and self.table[name]["category"] == "transport" else self.names[name]
        for bus, (fed, drawn) in flows.items():
            if self.bus_homes[bus] == self.region:
                self._exchange(other, self.bus_names[bus], fed, drawn, name)

    def close_foreign_buses(self) -> None:
        """Where the region's components use a bus outside it, the rest of the system takes up the difference."""
        for bus, home in self.bus_homes.items():
            if self.region not in (None, home):
                label = self.bus_names[bus]
                net = sum(part.inputs.get(label, 0.0) - part.outputs.get(label, 0.0) for part in self.parts.values())
                self._exchange("elsewhere", label, max(net, 0.0), max(-net, 0.0), None)

    def buses(self) -> dict[str, Bus]:
        found: dict[str, Bus] = {}
        for (bus, label), carrier in zip(self.bus_names.items(), self.data["carrier"].values.tolist(), strict=True):
            found.setdefault(label, Bus(carrier, bus_measure(self.data, bus).amount)).members.append(bus)
        return found

    def _exchange(self, other: str, bus: str, fed: float, drawn: float, name: str | None) -> None:
        # One for each bus, so that it stands beside it.
        for word, amount, colour in (("from", fed, RECEIVED), ("to", drawn, SENT)):
            if amount:
                part = self._part(f"{bus} {word} {other}", colour, name, made_up=True)
                part.name, part.exchange = f"{word.capitalize()} {other}", True
                (part.outputs if word == "from" else part.inputs)[bus] += amount

    def _part(self, label: str, colour: str, member: str | None, *, made_up: bool = False) -> Part:
        part = self.parts.setdefault((label, made_up), Part(label, colour))
        part.members += [] if member is None else [member]
        return part
