"""A generated year of weather at one sunny site, with the sun of southern Spain and the air of its coast."""

from functools import cache

import numpy as np
import pandas as pd

from wendewerk.data.dataset import SYNTHETIC_NOTICE, Data
from wendewerk.data.synthetic.calendar import make_calendar
from wendewerk.data.synthetic.signals import Noise, bump, logistic, season, smooth
from wendewerk.data.synthetic.sun import clear_sky, cos_incidence

NAME = "synthetic:sunny"
SEED = 1
LATITUDE, LONGITUDE, ZONE = 37.2, -3.1, "Europe/Madrid"
MEAN_TEMPERATURE = 19.0  # degC
MEAN_WIND_SPEED = 3.5  # m/s at 10 m
#: The diffuse share of the light from a cloudless sky, with the sun overhead and at the horizon.
CLEAR_DIFFUSE = (0.13, 0.7)
#: The share of the beam that a cloud passes on as diffuse light.
SCATTERED = 0.4


def synthetic_notice(source: str) -> str:
    """The label of results from generated data, with the way to real data of the same kind."""
    if NAME not in source:
        return SYNTHETIC_NOTICE
    real = f"open-meteo:{LATITUDE},{LONGITUDE}:2024"
    return (
        f"Based on synthetic weather of a sunny site, not on measurements. For real data, pass --data {real} "
        f"(in Python: data='{real}')."
    )


@cache
def sunny_year() -> Data:
    """The hours of 2024 at the sunny site. All callers share one object, and must not change it."""
    return generate_sunny_year(SEED)


def generate_sunny_year(seed: int) -> Data:
    """The year for any seed."""
    calendar = make_calendar()  # Madrid's clocks are Berlin's
    day, noise = calendar.day, Noise(seed, len(calendar.index))
    height = np.maximum(cos_incidence(day, latitude=LATITUDE, longitude=LONGITUDE), 0.0)

    # The sky is mostly clear or mostly covered, seldom in between. Fronts come in winter and last a day or two.
    cloudiness = noise.series("cloud", {1.5: 0.25, 10: 0.6, 50: 0.15})
    cover = logistic(3.0 * (cloudiness - 0.62 + 0.45 * season(day, peak=15)))
    overhead, horizon = CLEAR_DIFFUSE
    cloudless = clear_sky(height)
    beam = cloudless * (1 - overhead - (horizon - overhead) * (1 - height) ** 4)
    direct = beam * (1 - cover)
    diffuse = cloudless - beam + SCATTERED * beam * cover
    irradiance = direct + diffuse

    sun_today = np.roll(smooth(irradiance, 1.5) - smooth(irradiance, 24), 2)
    temperature = (
        -7.0 * season(day, peak=28) + 0.012 * sun_today + 1.8 * noise.series("temperature", {12: 0.3, 60: 0.7})
    )
    # A sea breeze rises in the afternoon, and fronts bring wind.
    gusts = 0.9 * noise.series("wind", {2.5: 0.2, 12: 0.8}) + 0.4 * cloudiness
    wind = np.maximum(1 + 0.22 * gusts + 0.25 * bump(24 * (day % 1), at=16, width=3), 0.0) ** 2

    table = {
        "temperature": (temperature - temperature.mean() + MEAN_TEMPERATURE, "degC"),
        "wind_speed": (MEAN_WIND_SPEED * wind / wind.mean(), "m/s"),
        "irradiance": (irradiance, "W/m2"),
        "direct_irradiance": (direct, "W/m2"),
        "diffuse_irradiance": (diffuse, "W/m2"),
        "direct_normal_irradiance": (direct / np.maximum(height, 1e-9), "W/m2"),
    }
    index, columns = calendar.index.tz_convert(ZONE), {}
    for name, (values, _) in table.items():
        values.flags.writeable = False
        columns[name] = pd.Series(values, index, name=name, copy=False)
    units = {name: unit for name, (_, unit) in table.items()}
    return Data(columns=columns, units=units, label=NAME, synthetic=frozenset(table))
