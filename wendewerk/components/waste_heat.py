"""Waste heat that a plant gives to a heat bus."""

from typing import Any

from wendewerk.components.base import Component
from wendewerk.components.fields import Share
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.sink import Sink
from wendewerk.components.system import System
from wendewerk.core.errors import InputError


class GivesWasteHeat(Component):
    """A component whose waste heat can be used."""

    waste_heat: Share = 0.0
    """The share of the losses that is usable heat."""
    waste_heat_bus: str = "district_heat"
    """The bus that gets the waste heat."""

    def waste_heat_flows(self, basis: Any) -> list[Flow]:
        """The flow of `waste_heat` times `basis`, if there is any."""
        power: Linear = self.waste_heat * basis
        return [Flow(self.waste_heat_bus, power, "waste_heat")] if self.waste_heat else []

    def bus_names(self) -> dict[str, str]:
        return super().bus_names() | ({"waste_heat_bus": self.waste_heat_bus} if self.waste_heat else {})

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if not self.waste_heat:
            return
        if system.buses[self.waste_heat_bus] in ("electricity", "hydrogen", "methane"):
            raise InputError(f"waste_heat_bus: '{self.waste_heat_bus}' does not carry heat.")
        neighbours = [system.components[name] for name, _ in system.flows_on(self.waste_heat_bus)]
        if not any(isinstance(other, Sink) or getattr(other, "spills", False) for other in neighbours):
            raise InputError(
                f"waste_heat_bus: '{self.waste_heat_bus}' needs a district_heat_storage or a sink for the heat "
                "that nobody uses. Without one, the demand for heat would hold this component back."
            )
