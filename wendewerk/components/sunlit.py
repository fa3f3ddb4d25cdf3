"""What collectors and PV plants share: a place, and the light that falls there."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from wendewerk.components.fields import Angle, Capacity, Share, SheetNumber, VaryingIrradiance, refuse, require
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.measures import with_costs_from, with_size_from
from wendewerk.components.pump import Pumped
from wendewerk.components.source import Source
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, place
from wendewerk.core.quantities import FixedOrChosen, Number, Size
from wendewerk.core.time import Array
from wendewerk.physics.sun import Sun, beam_and_diffuse, on_plane, sun_over

#: MW of capacity per m2 of collector: the convention of the IEA's solar heat statistics.
RATED_POWER = 0.7e-3
#: Hours. Longer means hide too much of the clouds, on which the yield depends more than in proportion.
LONGEST_STEP = 6.0
_PARTS = ("diffuse_irradiance", "direct_irradiance", "direct_normal_irradiance")


class Sunlit(Source):
    """A plant that lives on sunlight. The sun is taken in the middle of each step, or of each hour of a longer one."""

    category: ClassVar[str] = "renewable"

    latitude: Annotated[float, Angle(low=-90, high=90)]
    """North is positive."""
    longitude: Annotated[float, Angle(low=-180, high=180)]
    """East is positive."""
    irradiance: VaryingIrradiance = None
    """Global, on the horizontal. Without one of the next three, it is split by the Erbs model."""
    diffuse_irradiance: VaryingIrradiance = None
    """Its diffuse part."""
    direct_irradiance: VaryingIrradiance = None
    """Its direct part, on the horizontal."""
    direct_normal_irradiance: VaryingIrradiance = None
    """The direct part on a plane that faces the sun."""

    def sun(self, system: System) -> Sun:
        """The sun's course over the horizon."""
        return sun_over(system.time, self.latitude, self.longitude)

    def light(self, sun: Sun) -> tuple[Array, Array]:
        """The normal beam and the horizontal diffuse irradiance in W/m2."""
        return beam_and_diffuse(sun, self.irradiance, *(getattr(self, key) for key in _PARTS))

    def reports(self, system: System) -> dict[str, Linear]:
        return {"curtailment": self.usable_share(system) * Linear("capacity") - Linear("output")}

    def check_values(self) -> None:
        super().check_values()
        if len(given := [key for key in _PARTS if getattr(self, key) is not None]) > 1:
            raise InputError(f"{given[1]}: follows from irradiance and {given[0]}; give one of the two parts.")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        time = system.time
        if time.step_hours > LONGEST_STEP:
            raise InputError(
                f"irradiance: means over {time.step_hours:g} h hide too much of the weather for a yield. "
                f"Use a time.step of at most {LONGEST_STEP:g} h."
            )
        for key in ("irradiance", "plane_irradiance", *_PARTS):
            if (values := getattr(self, key, None)) is not None:
                with place(f"{key}: "):
                    self.sun(system).check_daylight(values)
        for key in _PARTS[:2]:
            part = getattr(self, key)
            # Two sensors may disagree by some per cent.
            if part is not None and self.irradiance is not None and np.any(over := part > 1.1 * self.irradiance + 20):
                raise InputError(f"{key}: is above the global irradiance at {time.label(int(np.argmax(over)))}.")


class Tilted(Sunlit):
    """A sunlit plane that does not move."""

    tilt: Annotated[float, Angle(high=90)] = 35.0
    """From the horizontal. The default is an assumption for central Europe."""
    azimuth: Annotated[float | None, Angle(high=360)] = None
    """Where it faces, clockwise from north: 90 is east and 180 is south. Default: the equator."""
    albedo: Share = 0.25
    """The share of the light that the ground reflects. The default is pvlib's."""
    sky_model: Literal["haydavies", "isotropic"] = "haydavies"
    """Whether diffuse light is brighter around the sun, after Hay and Davies, or even."""
    plane_irradiance: VaryingIrradiance = None
    """The irradiance on the plane itself, in place of all other irradiances and of the four keys above."""

    def on_plane(self, sun: Sun) -> tuple[Array, Array, Array]:
        """Direct and diffuse irradiance on the plane in W/m2, and the angle of incidence."""
        if self.plane_irradiance is not None:
            light = sun.repeated(self.plane_irradiance) if sun.parts == 1 else sun.shared_out(self.plane_irradiance)
            return np.zeros(len(light)), light, np.zeros(len(light))
        azimuth = (180.0 if self.latitude >= 0 else 0.0) if self.azimuth is None else self.azimuth
        return on_plane(sun, *self.light(sun), self.tilt, azimuth, self.albedo, self.sky_model)

    def check_values(self) -> None:
        super().check_values()
        if self.plane_irradiance is None:
            require(self, ["irradiance"], ", as in {column: irradiance}, unless plane_irradiance is given.")
        else:
            keys = ["irradiance", *_PARTS, "tilt", "azimuth", "albedo", "sky_model"]
            refuse(self, keys, "has no effect with plane_irradiance.")


class Collector(Pumped, Sunlit):
    """A field of solar collectors. Its costs may be written per m2, as in 300 EUR/m2.

    capacity = 0.7 kW/m2 area
    0 <= output[t] <= availability[t] area (1 - peripheral_loss) heat per m2 [t]
    electricity[t] = pump_power output[t]
    """

    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("heat",)}

    area: Annotated[Size | None, FixedOrChosen("m2")] = None
    """The area that the data sheet refers to. A range lets the LP choose."""
    capacity: Capacity = None
    """In place of `area`, at 0.7 kW/m2. Results give both."""
    optical_efficiency: Annotated[float, Number("1", high=1, positive=True)]
    """eta_0 of the data sheet."""
    linear_loss: Annotated[float | None, SheetNumber("W/m2/K", high=50)] = None
    """The data sheet's first coefficient of heat loss."""
    quadratic_loss: Annotated[float, SheetNumber("W/m2/K2", high=1)] = 0.0
    """Its second."""
    peripheral_loss: Share = 0.0
    """The share of the collected heat that pipes and heat exchangers lose."""

    @classmethod
    def _completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        values = with_size_from(super()._completed(values), "area", "m2", "capacity", RATED_POWER)
        return with_costs_from(values, "", "m2", "MW", RATED_POWER)

    def stating(self, sizes: Mapping[str, Size]) -> dict[str, Any]:
        return super().stating(sizes) | {"area": None}

    def spelled_out(self) -> dict[str, Any]:
        return {key: value for key, value in super().spelled_out().items() if key != "capacity" or self.area is None}

    def check_values(self) -> None:
        if self.capacity is None:
            raise InputError("area: is required. Use {min: 0} to have it chosen.")
        super().check_values()

    def share_of_capacity(self, collected: Array) -> Array:
        """The heat delivered per capacity, for the W/m2 that the collectors give."""
        return np.asarray(self.availability * (1 - self.peripheral_loss) * collected / 1e6 / RATED_POWER)

    def flows(self, system: System) -> list[Flow]:
        return super().flows(system) + self.pump_flows(Linear("output"))

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        return super().figures(system, variables) | {"collector_area_m2": float(variables["capacity"]) / RATED_POWER}
