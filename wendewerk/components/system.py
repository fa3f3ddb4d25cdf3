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


def chosen_sizes(system: System) -> list[str]:
    """The sizes that are left to the model, as `component.key`."""
    return [
        f"{name}.{key}"
        for name, item in system.components.items()
        for key, size in item.sizes().items()
        if not size.fixed
    ]
