"""What the policies share: the regions they hold for."""

from collections.abc import Iterable, Iterator
from typing import Any

from wendewerk.components.base import Component
from wendewerk.components.blocks import horizon_sum
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, suggest


class Policy(Component):
    """A rule for the whole system or for some of its regions. It feeds no bus."""

    regions: list[str] | None = None
    """The regions it holds for, taken together. Default: the region it stands in, or else the whole system."""

    def covers(self, name: str, system: System) -> bool:
        """Whether it holds for a bus or a component."""
        own = system.region_of(system.name_of(self))
        scope = self.regions or ([own] if own else None)
        return scope is None or system.region_of(name) in scope

    def feeds(self, system: System, carrier: str | None) -> Iterator[tuple[str, Flow]]:
        """Each flow on the buses it covers, with its component's name."""
        for bus, kind in system.buses.items():
            if carrier in (None, kind) and self.covers(bus, system):
                yield from system.flows_on(bus)

    def total(self, block: Any, system: System, rates: Iterable[tuple[str, Linear]]) -> Any:
        """The sum over the horizon of hourly rates, each in the variables of the component named."""
        blocks, time = block.model().components, system.time
        return horizon_sum([(blocks[name], rate * time.step_hours) for name, rate in rates], time.steps)

    def flows(self, system: System) -> list[Flow]:
        return []

    def check_system(self, system: System) -> None:
        if self.regions == []:
            raise InputError("regions: is empty. Leave it out for the whole system.")
        for region in self.regions or ():
            if region not in system.regions:
                raise InputError(f"regions: there is no region '{region}'. {suggest(region, system.regions)}")
        carrier = getattr(self, "carrier", None)
        if carrier and not any(self.feeds(system, carrier)):
            raise InputError(
                f"carrier: no bus in its regions carries '{carrier}'. {suggest(carrier, system.buses.values())}"
            )
