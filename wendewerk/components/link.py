"""What power lines and pipelines share."""

from typing import Annotated, Any, ClassVar

from wendewerk.components.blocks import add_rows, add_variable
from wendewerk.components.equipment import Equipment
from wendewerk.components.fields import Capacity, VaryingPrice
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number


class Link(Equipment):
    """Carries energy between two buses of one carrier, either way."""

    category: ClassVar[str] = "transport"

    from_bus: str
    """The bus at one end. What leaves it goes `forward`."""
    to_bus: str
    """The bus at the other end. What leaves it goes `backward`."""
    length: Annotated[float | None, Number("km", high=40_000)] = None
    """The length of the route."""
    capacity: Capacity = None
    """The most that is sent, in both directions together. A range lets the LP choose; without one, no limit."""
    variable_cost: VaryingPrice = 0.0
    """Cost per MWh sent."""
    invest_cost_per_length: Annotated[float | None, Number("EUR/MW/km")] = None
    """Investment per capacity and length, on top of `invest_cost` for the stations at its ends."""
    fixed_cost_per_length: Annotated[float | None, Number("EUR/MW/km/a", also="EUR/MW/km")] = None
    """Yearly upkeep per capacity and length, on top of `fixed_cost`."""

    def arriving(self) -> float:
        """The share of what is sent that arrives."""
        return 1.0

    def check_values(self) -> None:
        for key in type(self).model_fields:
            if key.endswith("_per_length") and getattr(self, key) and self.length is None:
                raise InputError(f"length: is required with {key}.")
        if self.from_bus == self.to_bus:
            raise InputError(f"to_bus: is the same as from_bus, '{self.to_bus}'.")
        super().check_values()

    def check_system(self, system: System) -> None:
        if (one := system.buses[self.from_bus]) != (other := system.buses[self.to_bus]):
            raise InputError(f"to_bus: '{self.to_bus}' carries {other}, but '{self.from_bus}' carries {one}.")

    def bus_names(self) -> dict[str, str]:
        return {"from_bus": self.from_bus, "to_bus": self.to_bus}

    def build(self, block: Any, system: System) -> None:
        add_variable(block, "forward")
        add_variable(block, "backward")
        if self.capacity is not None:
            add_rows(block, "limit", [(block, self.effort(system) - self.availability * Linear("capacity"))], "<=")

    def flows(self, system: System) -> list[Flow]:
        forward, backward, share = Linear("forward"), Linear("backward"), self.arriving()
        return [
            Flow(self.from_bus, share * backward - forward, "transport"),
            Flow(self.to_bus, share * forward - backward, "transport"),
        ]

    def running_costs(self, system: System) -> dict[str, Linear]:
        return {"variable": self.variable_cost * self.effort(system)}

    def effort(self, system: System) -> Linear:
        return Linear("forward") + Linear("backward")

    def _size_costs(self, prefix: str) -> list[float | None]:
        costs = super()._size_costs(prefix)
        for place, rate in enumerate((self.invest_cost_per_length, self.fixed_cost_per_length)):
            if rate and not prefix:
                costs[place] = (costs[place] or 0.0) + rate * (self.length or 0.0)
        return costs
