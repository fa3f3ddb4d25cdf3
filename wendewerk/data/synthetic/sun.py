"""The sun's position over a site that keeps Central European Time, by default the middle of Germany.

Short textbook approximations, good to about a degree. They stand in for pvlib, whose import alone takes many
times as long as generating the year.
"""

import numpy as np

from wendewerk.data.synthetic.signals import Array

LATITUDE = 51.0  # degrees north
LONGITUDE = 10.0  # degrees east
ZONE_MERIDIAN = 15.0  # degrees east: Central European Time


def cos_incidence(day: Array, tilt: float = 0.0, latitude: float = LATITUDE, longitude: float = LONGITUDE) -> Array:
    """Cosine of the angle between the sun and the normal of a plane tilted south by `tilt` degrees.

    `day` counts days since New Year in Central European Time. For a level plane this is the sine of the sun's
    elevation, negative at night.
    """
    orbit = 2 * np.pi * (day - 79.2) / 365.24  # 0 at the spring equinox
    ecliptic_longitude = orbit + 0.0334 * (np.sin(orbit + 1.32) - np.sin(1.32))
    declination = np.arcsin(np.sin(np.radians(23.44)) * np.sin(ecliptic_longitude))
    equation_of_time = 9.87 * np.sin(2 * orbit) - 7.53 * np.cos(orbit) - 1.5 * np.sin(orbit)  # minutes
    hour_angle = np.radians(360 * (day % 1 - 0.5) + longitude - ZONE_MERIDIAN + equation_of_time / 4)
    # A plane tilted south is parallel to level ground that many degrees further south.
    parallel = np.radians(latitude - tilt)
    return np.asarray(
        np.sin(parallel) * np.sin(declination) + np.cos(parallel) * np.cos(declination) * np.cos(hour_angle)
    )


def clear_sky(sin_elevation: Array) -> Array:
    """Global horizontal irradiance in W/m2 under a cloudless sky, by Haurwitz's model."""
    height = np.maximum(sin_elevation, 0.0)
    return np.asarray(1098 * height * np.exp(-0.059 / np.maximum(height, 1e-3)))
