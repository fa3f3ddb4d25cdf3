"""Electricity for the pumps and fans of a plant."""

from wendewerk.components.base import CARRIERS, Component
from wendewerk.components.fields import Share, refuse
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError


class Pumped(Component):
    """A plant whose pumps and fans draw electricity in proportion to what it delivers."""

    pump_power: Share = 0.0
    """Electricity per heat or cold delivered."""
    power_bus: str = "power"
    """The bus that the pumps draw from."""

    def pump_flows(self, delivered: Linear) -> list[Flow]:
        """The flow of `pump_power` times what is delivered, if there is any."""
        return [Flow(self.power_bus, -self.pump_power * delivered, "auxiliary")] if self.pump_power else []

    def bus_names(self) -> dict[str, str]:
        return super().bus_names() | ({"power_bus": self.power_bus} if self.pump_power else {})

    def check_values(self) -> None:
        super().check_values()
        if "pump_power" not in self.model_fields_set:
            refuse(self, ["power_bus"], "has no effect without pump_power.")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if not self.pump_power:
            return
        carrier, others = system.buses[self.power_bus], self.bus_names()
        del others["power_bus"]
        if (carrier != "electricity" and carrier in (*CARRIERS, "cold")) or self.power_bus in others.values():
            raise InputError(f"power_bus: '{self.power_bus}' carries {carrier}, but electricity is needed.")
