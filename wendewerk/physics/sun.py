"""From measured irradiance to the light on a plane, by pvlib. Series are means over steps labelled by their start."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from wendewerk.core.errors import InputError
from wendewerk.core.time import Array, TimeAxis

#: Degrees from the zenith beyond which a horizontal beam is too uncertain to turn into a normal one; pvlib's limit.
LOWEST_SUN = 87.0
#: Degrees from the zenith at which no part of an hour has daylight, and the share of the light that may fall there.
NIGHT, MOST_AT_NIGHT = 100.0, 0.02


@dataclass(frozen=True, eq=False)
class Sun:
    """The sun in the middle of each part of each step. A step is cut into parts of at most an hour."""

    parts: int
    #: Degrees; the zenith angle includes refraction, and the azimuth runs clockwise from north.
    zenith: Array
    azimuth: Array
    #: Normal irradiance above the atmosphere [W/m2].
    extraterrestrial: Array
    day_of_year: Any
    #: For steps below an hour: the number of the clock's hour that each lies in. Otherwise None.
    hour: Any

    @property
    def height(self) -> Array:
        """The sine of its elevation, and 0 at night."""
        return np.asarray(np.maximum(np.cos(np.radians(self.zenith)), 0.0))

    def repeated(self, values: Any) -> Array:
        """A value per step, in each of its parts."""
        return np.repeat(np.broadcast_to(values, len(self.zenith) // self.parts), self.parts)

    def mean(self, values: Array) -> Array:
        """The mean of each step's parts."""
        return np.asarray(values.reshape(-1, self.parts).mean(axis=1))

    def shared_out(self, values: Any, normal: bool = False) -> Array:
        """Each step's irradiance over its parts, in the shape of a clear day by Haurwitz's model. Energy is kept.

        So is an hourly mean that is repeated over shorter steps: held level, it would be a strong beam at a low sun.
        """
        shape = np.exp(-0.059 / np.maximum(self.height, 1e-3)) * (1.0 if normal else self.height) + 1e-9
        if self.parts > 1:
            return np.asarray(self.repeated(values / self.mean(shape)) * shape)
        given = self.repeated(values)
        if self.hour is None:
            return given
        count = np.bincount(self.hour)
        mean_shape, mean = (np.bincount(self.hour, each)[self.hour] / count[self.hour] for each in (shape, given))
        is_level = np.bincount(self.hour, np.abs(given - mean))[self.hour] < 1e-6
        return np.where(is_level, given * shape / mean_shape, given)

    def check_daylight(self, irradiance: Any) -> None:
        """Raise an InputError if the light comes at night, as it does with a wrong place or time zone."""
        dark = self.zenith.reshape(-1, self.parts).min(axis=1) > NIGHT
        # The floor lets a sensor's few W/m2 pass on a horizon that is nearly all night.
        at_night, total = float(np.sum(irradiance * dark)), float(np.sum(irradiance))
        if at_night > MOST_AT_NIGHT * total and np.max(irradiance * dark) > 20:
            raise InputError(
                f"{100 * at_night / total:.0f} % of it comes at night. Check latitude, longitude (east is positive) "
                "and the time zone of the series."
            )


@lru_cache(maxsize=8)
def sun_over(time: TimeAxis, latitude: float, longitude: float) -> Sun:
    """The sun's course over a place [degrees north and east], by NREL's solar position algorithm."""
    from pvlib import irradiance, solarposition

    parts = math.ceil(time.step_hours - 1e-9)
    part = time.step.as_unit("ns") / parts
    middles = TimeAxis(time.start + part / 2, part, time.steps * parts).index
    position = solarposition.get_solarposition(middles, latitude, longitude)
    day = middles.day_of_year.to_numpy()
    zenith, azimuth = position["apparent_zenith"].to_numpy(), position["azimuth"].to_numpy()
    hour = np.cumsum(np.diff(middles.hour, prepend=middles.hour[0]) != 0) if time.step_hours < 1 else None
    return Sun(parts, zenith, azimuth, irradiance.get_extra_radiation(day), day, hour)


def beam_and_diffuse(
    sun: Sun, total: Any = None, diffuse: Any = None, direct: Any = None, direct_normal: Any = None
) -> tuple[Array, Array]:
    """The normal beam and the horizontal diffuse irradiance in each part of each step [W/m2].

    Args:
        sun: From `sun_over`.
        total: Global horizontal irradiance in each step [W/m2]. Alone, it is split by the model of Erbs et al. 1982.
        diffuse: Horizontal [W/m2].
        direct: Horizontal [W/m2].
        direct_normal: Facing the sun [W/m2].

    Give `total` with at most one of the others, or one of the two direct ones alone. What a low sun cannot have sent
    as a beam counts as diffuse, so the two always add up to `total`.
    """
    from pvlib import irradiance

    height = np.maximum(sun.height, 1e-9)
    if direct_normal is not None:
        beam = np.where(sun.height > 0, sun.shared_out(direct_normal, normal=True), 0.0)
    elif direct is not None or diffuse is not None:
        level = np.maximum(total - diffuse, 0.0) if direct is None else direct
        beam = np.where(sun.zenith < LOWEST_SUN, sun.shared_out(level) / height, 0.0)
    else:
        beam = irradiance.erbs(sun.shared_out(total), sun.zenith, sun.day_of_year, max_zenith=LOWEST_SUN)["dni"]
    beam = np.minimum(beam, sun.extraterrestrial)
    if total is None:
        return beam, np.zeros(len(beam))
    whole = sun.shared_out(total)
    beam = np.minimum(beam, whole / height)
    return beam, np.maximum(whole - beam * sun.height, 0.0)


def on_plane(
    sun: Sun, beam: Array, diffuse: Array, tilt: float, azimuth: float, albedo: float, sky_model: str
) -> tuple[Array, Array, Array]:
    """Direct and diffuse irradiance on a fixed plane [W/m2], and the angle of incidence [degrees].

    Args:
        sun: From `sun_over`.
        beam: Normal, from `beam_and_diffuse` [W/m2].
        diffuse: Horizontal, from the same [W/m2].
        tilt: From the horizontal [degrees].
        azimuth: Where the plane faces, clockwise from north [degrees].
        albedo: The share of the light that the ground reflects [1].
        sky_model: pvlib's name for how diffuse light is spread over the sky.
    """
    from pvlib import irradiance

    angles = (tilt, azimuth, sun.zenith, sun.azimuth)
    light = irradiance.get_total_irradiance(
        *angles, beam, beam * sun.height + diffuse, diffuse, sun.extraterrestrial, albedo=albedo, model=sky_model
    )
    return light["poa_direct"], light["poa_diffuse"], irradiance.aoi(*angles)


def on_trough(sun: Sun, beam: Array, tilt: float, azimuth: float, ground_cover: float) -> tuple[Array, Array]:
    """The beam on an aperture that turns with the sun about one axis [W/m2], and the angle of incidence [degrees].

    Args:
        sun: From `sun_over`.
        beam: Normal, from `beam_and_diffuse` [W/m2].
        tilt: Of the axis [degrees].
        azimuth: Of the axis, clockwise from north [degrees].
        ground_cover: Width of the aperture per distance between rows, which shade each other [1]. 0 for one row.
    """
    from pvlib import tracking

    pose = tracking.singleaxis(sun.zenith, sun.azimuth, tilt, azimuth, max_angle=90, backtrack=False)
    angle, turn = (np.nan_to_num(pose[key], nan=90.0) for key in ("aoi", "tracker_theta"))
    lit = np.minimum(np.cos(np.radians(turn)) / ground_cover, 1.0) if ground_cover else 1.0
    return np.where(angle < 90, beam * np.cos(np.radians(angle)) * lit, 0.0), angle
