"""Fresh water from sea water."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.blocks import add_rows
from wendewerk.components.fields import Share
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.components.water import WaterSource
from wendewerk.core.errors import InputError
from wendewerk.core.measures import WATER
from wendewerk.core.series import Varying

# Boiling water off takes 0.63 MWh/m3, so the bound catches 4 written for 4 kWh/m3.
SpecificEnergy = Annotated[Any, Varying("MWh/m3", high=0.99)]


class Desalination(WaterSource):
    """Makes water with electricity, as reverse osmosis does, or with heat and electricity, as distillation does.

    flow into the water bus [t] = output[t]
    electricity drawn [t] = electricity_use[t] output[t]
    heat drawn [t] = heat_use[t] output[t]
    must_run availability[t] capacity <= output[t] <= availability[t] capacity

    Sea water is free and brine is not counted. With `must_run` it never stops, so the model stays an LP.
    """

    type: ClassVar[str] = "desalination"
    category: ClassVar[str] = "conversion"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "bus": (WATER,),
        "power_bus": ("electricity",),
        "heat_bus": ("heat",),
    }

    electricity_use: SpecificEnergy
    """Electricity per m3 of water, such as 4 kWh/m3."""
    heat_use: SpecificEnergy = None
    """Heat per m3 of water, such as 80 kWh/m3."""
    power_bus: str = "power"
    """The bus it draws electricity from."""
    heat_bus: str = "heat"
    """The bus it draws heat from, if it has a `heat_use`."""
    must_run: Share = 0.0
    """The least output in every step, as a share of the available capacity."""

    def check_values(self) -> None:
        super().check_values()
        if self.must_run and self.capacity is None:
            raise InputError("must_run: is a share of the capacity, but there is no capacity.")
        if "heat_bus" in self.model_fields_set and self.heat_use is None:
            raise InputError("heat_use: is required with heat_bus.")

    def bus_names(self) -> dict[str, str]:
        heat = {} if self.heat_use is None else {"heat_bus": self.heat_bus}
        return super().bus_names() | {"power_bus": self.power_bus} | heat

    def build(self, block: Any, system: System) -> None:
        super().build(block, system)
        if self.must_run:
            least = self.must_run * self.availability * Linear("capacity")
            add_rows(block, "must_run", [(block, least - Linear("output"))], "<=")

    def flows(self, system: System) -> list[Flow]:
        uses = [(self.power_bus, self.electricity_use), (self.heat_bus, self.heat_use)]
        drawn = [Flow(bus, -use * Linear("output"), "input") for bus, use in uses if use is not None]
        return super().flows(system) + drawn

    def effort(self, system: System) -> Linear:
        return Linear("output")
