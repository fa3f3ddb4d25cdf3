"""A scenario made ready to run: its time axis is known and every series is an array."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from wendewerk.components.linear import Flow
from wendewerk.core.time import Array, TimeAxis

if TYPE_CHECKING:
    from wendewerk.components.base import Component


@dataclass(frozen=True)
class Provenance:
    """Where the series came from and what was done to them."""

    source: str = ""
    synthetic: bool = False
    notes: tuple[str, ...] = ()
    credits: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class System:
    """What a component may know of the system around it."""

    time: TimeAxis
    #: The carrier of each bus.
    buses: Mapping[str, str]
    components: Mapping[str, "Component"]
    interest_rate: float = 0.0
    #: In t over the horizon, or None.
    co2_cap: float | None = None
    #: In EUR/t.
    co2_price: float = 0.0
    provenance: Provenance = field(default_factory=Provenance)
    regions: tuple[str, ...] = ()

    def region_of(self, name: str) -> str:
        """The region of a bus or a component, or "" if it is in none."""
        return region_of(name, self.regions)

    def name_of(self, component: "Component") -> str:
        """What one of its components is called."""
        return self._names[id(component)]

    @cached_property
    def _names(self) -> dict[int, str]:
        return {id(component): name for name, component in self.components.items()}

    @cached_property
    def flows(self) -> dict[str, list[Flow]]:
        """The flows of each component."""
        return {name: component.flows(self) for name, component in self.components.items()}

    def flows_on(self, bus: str) -> Iterator[tuple[str, Flow]]:
        """Each flow into or out of a bus, with its component's name."""
        return iter(self._flows_by_bus.get(bus, ()))

    def demand(self, bus: str) -> Array:
        """The fixed demand on a bus in MW."""
        fixed = (-flow.power.constant for _, flow in self.flows_on(bus) if flow.role == "demand")
        return np.asarray(sum(fixed, np.zeros(self.time.steps)))

    @cached_property
    def _flows_by_bus(self) -> dict[str, list[tuple[str, Flow]]]:
        by_bus: dict[str, list[tuple[str, Flow]]] = {}
        for name, flows in self.flows.items():
            for flow in flows:
                by_bus.setdefault(flow.bus, []).append((name, flow))
        return by_bus


def region_of(name: str, regions: tuple[str, ...]) -> str:
    """The region whose name and a dot start this name, or ""."""
    head, dot, _ = name.partition(".")
    return head if dot and head in regions else ""


def chosen_sizes(system: System) -> list[str]:
    """The sizes that are left to the model, as `component.key`."""
    return [
        f"{name}.{key}"
        for name, item in system.components.items()
        for key, size in item.sizes().items()
        if not size.fixed
    ]
