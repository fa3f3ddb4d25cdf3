"""Storage of electricity."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.linear import Flow, Linear
from wendewerk.components.storage import Storage
from wendewerk.components.system import System
from wendewerk.components.waste_heat import GivesWasteHeat


class ElectricStorage(GivesWasteHeat, Storage):
    """A storage on an electricity bus."""

    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("electricity",)}

    bus: str = "power"
    """The electricity bus."""
    priority: int = 0
    """For the rules: lower numbers charge and discharge first; equal ones in the order they are written."""

    def flows(self, system: System) -> list[Flow]:
        into, out_of = self.efficiencies()
        losses = (1 - into) * Linear("charge") + (1 / out_of - 1) * Linear("discharge")
        return super().flows(system) + self.waste_heat_flows(losses)


class Battery(ElectricStorage):
    """A `storage` for electricity.

    waste heat[t] = waste_heat ((1 - eta_in) charge[t] + (1 / eta_out - 1) discharge[t])
    """

    type: ClassVar[str] = "battery"


class PumpedHydro(ElectricStorage):
    """A pumped-storage plant, which works like a `battery`."""

    type: ClassVar[str] = "pumped_hydro"
