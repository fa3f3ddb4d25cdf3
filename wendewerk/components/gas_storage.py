"""Storage of hydrogen or methane."""

from collections.abc import Mapping
from typing import Any, ClassVar

from wendewerk.components.fields import Share
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.storage import InlineStorage
from wendewerk.components.system import System


class GasStorage(InlineStorage):
    """A `storage` that loses no gas on the way in or out, but needs electricity to pump it.

        level[t] = level[t-1] (1 - loss per hour)^dt + (charge[t] - discharge[t]) dt
        electricity[t] = pump_power (charge[t] + discharge[t])
        charge[t] = all gas made or imported [t], with pass_through

    The published tool gives the pump power as an efficiency: its 99 % is a `pump_power` of 1 %.
    """

    type: ClassVar[str] = "gas_storage"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "bus": ("hydrogen", "methane"),
        "power_bus": ("electricity",),
    }

    pump_power: Share = 0.0
    """Electricity per gas moved, in or out."""
    power_bus: str = "power"
    """The bus that the pumps draw from."""

    def efficiencies(self) -> tuple[Any, Any]:
        return 1.0, 1.0

    def takes(self, supplier: Any, flow: Flow) -> bool:
        return flow.role == "output"

    def flows(self, system: System) -> list[Flow]:
        pumps = Flow(self.power_bus, -self.pump_power * (Linear("charge") + Linear("discharge")), "auxiliary")
        return super().flows(system) + ([pumps] if self.pump_power else [])

    def bus_names(self) -> dict[str, str]:
        return super().bus_names() | ({"power_bus": self.power_bus} if self.pump_power else {})
