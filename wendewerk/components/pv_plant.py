"""Photovoltaics from weather."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.fields import Capacity, Share, SheetNumber, VaryingTemperature
from wendewerk.components.sunlit import Tilted
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number
from wendewerk.core.series import Varying
from wendewerk.physics.photovoltaics import pv_output, reflection_modifier


class PvPlant(Tilted):
    """PV modules and their inverter, by the PVWatts model. For a known capacity factor, use `solar`.

    G = direct irradiance on the plane, less what the glass reflects + diffuse irradiance
    T_cell = T_air + G / (25 + 6.84 wind_speed)
    dc = G / 1000 (1 + temperature_coefficient (T_cell - 25)) (1 - system_loss)
    0 <= output[t] <= availability[t] min(inverter efficiency at that load dc[t], clip) capacity
    """

    type: ClassVar[str] = "pv_plant"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("electricity",)}

    bus: str = "power"
    """The bus it feeds."""
    capacity: Capacity = None
    """The peak power of the modules. A range lets the LP choose."""
    air_temperature: VaryingTemperature
    """Outdoors."""
    wind_speed: Annotated[Any, Varying("m/s", high=75)] = 1.0
    """At the modules, which it cools. The default is pvlib's."""
    temperature_coefficient: Annotated[float, SheetNumber("1/K", low=-0.01, high=0)] = -0.0037
    """The change of power with temperature, such as -0.35 %/K. The default is an assumption for silicon."""
    system_loss: Share = 0.14
    """The share lost to dirt, shade, mismatch, wiring and outages. The default is that of PVWatts."""
    inverter_efficiency: Annotated[float, Number("1", high=1, positive=True)] = 0.96
    """Nominal. The default is that of PVWatts."""
    clip: Annotated[float, Number("1", high=1, positive=True)] = 1.0
    """The inverter's highest output as a share of the capacity. What is cut off is not counted as curtailed."""

    def check_values(self) -> None:
        if self.capacity is None:
            raise InputError("capacity: is required. Use {min: 0} to have it chosen.")
        super().check_values()

    def usable_share(self, system: System) -> Any:
        sun = self.sun(system)
        direct, diffuse, angle = self.on_plane(sun)
        output = pv_output(
            direct * reflection_modifier(angle) + diffuse,
            sun.repeated(self.air_temperature),
            sun.repeated(self.wind_speed),
            self.temperature_coefficient,
            self.system_loss,
            self.inverter_efficiency,
            self.clip,
        )
        return self.availability * sun.mean(output)
