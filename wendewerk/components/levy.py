"""Levies, taxes, grid fees and bonuses."""

from collections.abc import Container, Iterator, Mapping
from typing import Any, ClassVar, Literal

import numpy as np

from wendewerk.components.blocks import add_rows, add_variable
from wendewerk.components.controlled_charging import ControlledCharging
from wendewerk.components.fields import VaryingPrice
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.components.transfer import Transfer
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.measures import WATER


class Levy(Transfer):
    """A charge per MWh that another component draws from a bus or feeds into it. A negative one is a bonus.

        levied[t] = what the component draws or feeds
        cost = sum(rate[t] levied[t] dt)

    Results keep each `kind` apart: as a column of the costs, and in the summary as `<kind>_eur`.
    On `electric_vehicles`, it leaves out the share of the fleet whose `controlled_charging` pays that kind itself.
    """

    type: ClassVar[str] = "levy"

    rate: VaryingPrice
    """The charge per MWh. A bonus is negative."""
    bus: str | None = None
    """The bus of the flow. It may be left out if the component has only one."""
    direction: Literal["drawn", "fed"] | None = None
    """Which way counts. It is required only for what goes both ways, such as a storage."""
    variable: str | None = None
    """In place of a flow: a series that the component reports, such as a CHP plant's `cogenerated_power`."""
    kind: str = "levy"
    """The kind of cost under which results show it, such as tax, grid_fee or chp_bonus."""

    def check_values(self) -> None:
        super().check_values()
        if self.variable is not None and (self.bus or self.direction):
            raise InputError("variable: cannot be combined with bus or direction.")

    def bus_names(self) -> dict[str, str]:
        return {} if self.bus is None else {"bus": self.bus}

    def levied(self, system: System) -> Linear:
        """The MW that are charged, in the other component's variables."""
        subject, flows = self.subject(system), system.flows[self.component]
        if self.variable is not None:
            if any(system.buses[flow.bus] == WATER for flow in flows):
                raise InputError(f"variable: {self.component} moves water, in m3, but a levy is per MWh.")
            if self.variable not in (reports := subject.reports(system)):
                hint = suggest(self.variable, reports)
                raise InputError(f"variable: {self.component} reports no '{self.variable}'. {hint}")
            return reports[self.variable]
        buses = list(dict.fromkeys(flow.bus for flow in flows))
        if not buses:
            raise InputError(f"component: {self.component} neither draws nor feeds anything.")
        if self.bus is None and len(buses) > 1:
            raise InputError(f"bus: is required, as {self.component} is joined to several: {', '.join(buses)}.")
        if (bus := self.bus or buses[0]) not in buses:
            raise InputError(f"bus: {self.component} is not joined to '{bus}'. {suggest(bus, buses)}")
        if system.buses[bus] == WATER:
            raise InputError(f"component: {self.component} moves water, in m3, but a levy is per MWh.")
        ways: dict[str, Linear] = {}
        for way, power in (part for flow in flows if flow.bus == bus for part in _one_way_parts(flow, subject.sizes())):
            ways[way] = ways.get(way, Linear()) + power
        if self.direction is None and len(ways) > 1:
            raise InputError(f"direction: is required, as {self.component} goes both ways. Choose drawn or fed.")
        if self.direction is not None and self.direction not in ways:
            raise InputError(f"direction: nothing is {self.direction} by {self.component} on '{bus}'.")
        return ways[self.direction] if self.direction else next(iter(ways.values()))

    def metered_apart(self, system: System) -> dict[str, ControlledCharging]:
        """The chargers of the levied fleet that have a levy of this kind on what they draw."""
        paying = (
            item.component
            for item in system.components.values()
            if isinstance(item, Levy) and (item.kind, item.direction) == (self.kind, "drawn")
        )
        return {
            name: item
            for name in paying
            if isinstance(item := system.components[name], ControlledCharging) and item.fleet == self.component
        }

    def check_system(self, system: System) -> None:
        self.levied(system)

    def build(self, block: Any, system: System) -> None:
        add_variable(block, "levied", lower=None)  # it measures, and must bound nothing

    def couple(self, block: Any, system: System) -> None:
        blocks = block.model().components
        apart = [(blocks[name], -item.taken_over(system)) for name, item in self.metered_apart(system).items()]
        add_rows(block, "metering", [(block, -Linear("levied")), (blocks[self.component], self.levied(system)), *apart])

    def running_costs(self, system: System) -> dict[str, Linear]:
        return {self.kind: self.rate * Linear("levied")}

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        return {f"{self.kind}_eur": float(np.sum(self.rate * variables["levied"]) * system.time.step_hours)}


def _one_way_parts(flow: Flow, sizes: Container[str]) -> Iterator[tuple[str, Linear]]:
    """What a flow feeds and what it draws, each as a power that is not negative.

    A term in a size is the load that it takes over from a demand, which passes no meter.
    """
    factors = [*flow.power.weights.values(), flow.power.constant]
    feeds, draws = (any(np.any(sign * factor > 0) for factor in factors) for sign in (1, -1))
    if feeds and draws and flow.role in ("storage", "transport"):
        for way, sign in (("fed", 1), ("drawn", -1)):
            part = Linear(constant=np.maximum(sign * flow.power.constant, 0))
            part.weights = {key: np.maximum(sign * w, 0) for key, w in flow.power.weights.items() if key not in sizes}
            yield way, part
    elif feeds if feeds != draws else flow.role in ("output", "waste_heat"):
        yield "fed", flow.power
    else:
        yield "drawn", -flow.power
