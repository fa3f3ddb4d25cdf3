"""What all suppliers of heat share: they may be bound to a share of the demand."""

from typing import Any, ClassVar

from wendewerk.components.blocks import add_rows
from wendewerk.components.converter import BaseConverter
from wendewerk.components.fields import Capacity, OptionalShare, VaryingEfficiency
from wendewerk.components.linear import Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Size


class Heater(BaseConverter):
    """A converter that feeds a heat bus."""

    #: Whether its heat goes through the bus's heat buffer, if there is one.
    buffered: ClassVar[bool] = False

    output: str
    """The heat bus."""
    capacity: Capacity = Size(0.0)
    """Installed power. By default it is chosen: by the rules, as the peak that is reached."""
    share: OptionalShare = None
    """Its share of the bus's demand in every step. Without shares, the LP chooses the supply."""

    def heat(self) -> Linear:
        """What it feeds into the heat bus."""
        heat: Linear = Linear("input") * self.main_yield()
        return heat

    def couple(self, block: Any, system: System) -> None:
        if self.share is None:
            return
        heat = self.heat()
        buffer = buffer_on(self.output, system) if self.buffered else None
        if buffer is None:
            add_rows(block, "share", [(block, heat - self.share * system.demand(self.output))])
            return
        buffered = sum(other.share or 0 for other in heaters_on(self.output, system).values() if other.buffered)
        part = self.share / buffered if buffered else 0.0
        add_rows(block, "share", [(block, heat), (block.model().components[buffer], -part * Linear("charge"))])

    def check_system(self, system: System) -> None:
        super().check_system(system)
        shares = {name: heater.share for name, heater in heaters_on(self.output, system).items()}
        if self.share is None:
            return
        if missing := [name for name, share in shares.items() if share is None]:
            raise InputError(f"share: either all heaters on '{self.output}' have one, or none; {missing[0]} has none.")
        total = sum(share or 0 for share in shares.values())
        if abs(total - 1) > 1e-9:
            raise InputError(
                f"share: the shares on '{self.output}' ({', '.join(shares)}) add up to {100 * total:.10g} %, not 100 %."
            )


class SimpleHeater(Heater):
    """A heater that gives no more heat than it draws."""

    efficiency: VaryingEfficiency
    """Heat per input."""

    def yields(self) -> dict[str, Any]:
        return {self.output: self.efficiency}


def heaters_on(bus: str, system: System) -> dict[str, Heater]:
    """The heaters that feed a bus."""
    neighbours = {name: system.components[name] for name, _ in system.flows_on(bus)}
    return {name: other for name, other in neighbours.items() if isinstance(other, Heater) and other.output == bus}


def buffer_on(bus: str, system: System) -> str | None:
    """The name of the storage that all boilers on a bus feed, if there is one."""
    for name, _ in system.flows_on(bus):
        other = system.components[name]
        if getattr(other, "buffers_boilers", False) and getattr(other, "pass_through", False):
            return name
    return None
