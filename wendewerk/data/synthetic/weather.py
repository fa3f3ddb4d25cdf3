"""Wind, cloud and temperature as means over Germany: seasons, daily cycles and linked random processes."""

from dataclasses import dataclass

import numpy as np

from wendewerk.data.synthetic.signals import Array, Noise, logistic, season, smooth
from wendewerk.data.synthetic.sun import clear_sky, cos_incidence

MEAN_TEMPERATURE = 10.8  # degC
MEAN_WIND_SPEED = 3.7  # m/s at 10 m over land

#: Calm dark spells ("Dunkelflauten") under a winter high: middle in days since New Year, length in days.
CALM_DARK_SPELLS = ((23.0, 4.0), (318.5, 8.0), (345.0, 3.5))


@dataclass(frozen=True, eq=False)
class Weather:
    """Hourly weather."""

    #: m/s at 10 m over land.
    wind_speed: Array
    #: The wind speed at sea as a multiple of its yearly mean.
    sea_wind: Array
    #: Irradiance as a share of that under a cloudless sky.
    clearness: Array
    #: Global horizontal, W/m2.
    irradiance: Array
    #: degC.
    temperature: Array


def make_weather(day: Array, noise: Noise) -> Weather:
    """The weather at the hourly times `day`, in days since New Year."""
    spell = _spell(day)
    winter = season(day, peak=10)
    sin_elevation = cos_incidence(day)

    # Passing lows last a day or two, weather regimes a week or two. A spell overrides both.
    storminess = noise.series("wind", {2.5: 0.05, 8: 0.58, 60: 0.37})
    land = _blend(0.86 * storminess + 0.6 * winter, -1.35 + 0.4 * storminess, spell)
    at_sea = 0.53 * storminess + 0.85 * noise.series("sea wind", {1.5: 0.12, 7: 0.88})
    sea = _blend(0.94 * at_sea + 0.42 * winter, -1.0 + 0.7 * at_sea, spell)

    # Windy days are cloudier, and so is winter.
    sunshine = 0.9 * noise.series("cloud", {3: 0.1, 12: 0.7, 60: 0.2}) - 0.45 * storminess
    sunshine = _blend(sunshine + 0.15 - 0.7 * season(day, peak=10), -0.8 + 0.3 * sunshine, spell)
    clearness = 0.15 + 0.83 * logistic(sunshine)
    irradiance = clearness * clear_sky(sin_elevation)

    # Wind from the Atlantic is mild in winter and cool in summer. The air follows the sun two hours late.
    sun_today = np.roll(smooth(irradiance, 1.5) - smooth(irradiance, 24), 2)
    anomaly = 3.0 * noise.series("temperature", {12: 0.3, 60: 0.7}) + 1.5 * winter * smooth(storminess, 12)
    temperature = -8.8 * season(day, peak=18) + 0.017 * sun_today + anomaly - 4 * spell

    return Weather(
        wind_speed=MEAN_WIND_SPEED * _relative_speed(land, spread=0.19),
        sea_wind=_relative_speed(sea, spread=0.19),
        clearness=clearness,
        irradiance=irradiance,
        temperature=temperature - temperature.mean() + MEAN_TEMPERATURE,
    )


def _spell(day: Array) -> Array:
    """1 during a calm dark spell and 0 far from one; it comes and goes within a day."""
    inside = [logistic((length / 2 - np.abs(day - middle)) / 0.25) for middle, length in CALM_DARK_SPELLS]
    return np.asarray(np.max(inside, axis=0))


def _blend(usual: Array, in_spell: Array, spell: Array) -> Array:
    return usual + spell * (in_spell - usual)


def _relative_speed(gaussian: Array, spread: float) -> Array:
    """Wind speed over its mean. Squaring gives the skew of real wind speeds."""
    speed = np.maximum(1 + spread * gaussian, 0.0) ** 2
    return np.asarray(speed / speed.mean())
