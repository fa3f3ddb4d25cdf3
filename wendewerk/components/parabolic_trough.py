"""Parabolic troughs."""

from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from wendewerk.components.fields import Angle, Share, VaryingTemperature, refuse, require
from wendewerk.components.sunlit import Collector
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number
from wendewerk.core.series import Varying
from wendewerk.physics.collectors import collector_efficiency, incidence_modifier
from wendewerk.physics.sun import on_trough

FluidTemperature = Annotated[Any, Varying("degC", high=700)]
_JANOTTE_KEYS = ("linear_loss", "supply_temperature", "return_temperature", "air_temperature")


class ParabolicTrough(Collector):
    """Heat from mirrors that follow the sun about one axis. They use only the beam.

    E = beam on the aperture cleanliness^1.5
    K = 1 - a1 theta - a2 theta² - ..., with the angle of incidence theta in degrees
    janotte: heat per m2 = max(optical_efficiency K E - linear_loss dT - quadratic_loss dT², 0)
    andasol: heat per m2 = max(optical_efficiency K E - constant_loss, 0)
    dT = (T_return + T_supply) / 2 - T_air
    """

    type: ClassVar[str] = "parabolic_trough"

    method: Literal["janotte", "andasol"] = "janotte"
    """Whether the heat loss depends on the temperatures or is constant."""
    incidence_coefficients: tuple[float, ...]
    """a1, a2, ... of the data sheet, as a list: two for `janotte` and six for `andasol`."""
    constant_loss: Annotated[float | None, Number("W/m2", high=1000)] = None
    """The heat loss, for `andasol`."""
    supply_temperature: FluidTemperature = None
    """The fluid at the outlet, for `janotte`."""
    return_temperature: FluidTemperature = None
    """The fluid at the inlet, for `janotte`."""
    air_temperature: VaryingTemperature = None
    """Outdoors, for `janotte`."""
    cleanliness: Share = 1.0
    """The share of the light that dirt on the mirrors lets pass."""
    tilt: Annotated[float, Angle(high=90)] = 0.0
    """The slope of the axis, downwards in the direction of `azimuth`."""
    azimuth: Annotated[float, Angle(high=360)] = 180.0
    """The direction of the axis, clockwise from north: 180 is north to south, 90 is west to east."""
    ground_cover: Share = 0.0
    """The width of the aperture per distance between rows, which shade each other. Default: no shade."""

    def check_values(self) -> None:
        super().check_values()
        if self.direct_irradiance is None and self.direct_normal_irradiance is None:
            require(self, ["irradiance"], ", unless direct_normal_irradiance or direct_irradiance is given.")
        if self.method == "janotte":
            require(self, _JANOTTE_KEYS, " by the method janotte.")
            refuse(self, ["constant_loss"], "belongs to the method andasol.")
        else:
            require(self, ["constant_loss"], " by the method andasol.")
            refuse(self, [*_JANOTTE_KEYS, "quadratic_loss"], "belongs to the method janotte.")
        if (count := len(self.incidence_coefficients)) != (wanted := 2 if self.method == "janotte" else 6):
            raise InputError(f"incidence_coefficients: the method {self.method} takes {wanted}, not {count}.")
        angles = np.arange(90.0)
        passed = incidence_modifier(angles, self.incidence_coefficients) * np.cos(np.radians(angles))
        if len(wrong := np.flatnonzero(~(self.optical_efficiency * passed <= 1))):
            raise InputError(
                f"incidence_coefficients: give more heat than there is light at {wrong[0]}°. They are per degree, "
                "and are subtracted from 1."
            )

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.method == "janotte" and np.any(wrong := self.return_temperature > self.supply_temperature):
            when = system.time.label(int(np.argmax(wrong)))
            raise InputError(f"return_temperature: is above supply_temperature at {when}.")

    def usable_share(self, system: System) -> Any:
        sun = self.sun(system)
        beam, angle = on_trough(sun, self.light(sun)[0], self.tilt, self.azimuth, self.ground_cover)
        light = beam * self.cleanliness**1.5
        optics = self.optical_efficiency * incidence_modifier(angle, self.incidence_coefficients)
        if self.method == "janotte":
            excess = sun.repeated((self.supply_temperature + self.return_temperature) / 2 - self.air_temperature)
            efficiency = collector_efficiency(light, excess, optics, self.linear_loss or 0.0, self.quadratic_loss)
        else:
            efficiency = collector_efficiency(light, 0.0, optics, constant_loss=self.constant_loss or 0.0)
        return self.share_of_capacity(sun.mean(efficiency * light))
