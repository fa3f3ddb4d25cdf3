"""The heat that buildings need, by the BDEW's standard load profiles for gas as demandlib gives them."""

import datetime
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from wendewerk.core.time import Array, TimeAxis

#: The BDEW's name for each kind of building.
BUILDINGS = {"single_family": "EFH", "multi_family": "MFH", "commercial": "GHD"}
#: The daily means that the tables cover [°C]. The sigmoid has its pole at 40.
COLDEST, WARMEST = -20.0, 39.0


@dataclass(frozen=True)
class Building:
    """What picks a profile."""

    kind: str
    #: The BDEW's class of age, 1 to 11, for homes; otherwise 0.
    age_class: int
    windy: bool
    hot_water: bool
    holidays: tuple[datetime.date, ...] = ()


def heat_load_shape(time: TimeAxis, air_temperature: Array, building: Building) -> Array:
    """The mean load in each step, on a scale that is the same for any horizon: about 1 on a day of 8 °C.

        load = (A / (1 + (B / (T - 40))^C) + D) weekday factor 24 hour factor

    T is the mean air temperature [°C] of the day and the three before, weighted 8:4:2:1. Days before the horizon
    count as like its first. Days and hours are those of the clock, so a day may have 23 or 25 hours.
    """
    # Pieces that lie within one step and one hour of the clock.
    seconds = math.gcd(int(time.step.total_seconds()), 3600, time.start.minute * 60 + time.start.second)
    parts = int(time.step.total_seconds()) // seconds
    clock = TimeAxis(time.start, pd.Timedelta(seconds=seconds), time.steps * parts).index.tz_localize(None)
    first = clock[0].normalize()
    day = (clock.normalize() - first).days.to_numpy()
    daily = np.bincount(day, np.repeat(air_temperature, parts)) / np.bincount(day)
    table = _by_day_and_hour(first, tuple(daily.tolist()), building)
    return np.asarray(table[day, clock.hour].reshape(-1, parts).mean(axis=1))


@lru_cache(maxsize=32)
def _by_day_and_hour(first: pd.Timestamp, daily: tuple[float, ...], building: Building) -> Array:
    """demandlib takes only days of 24 hours, and would scale any span to a year's energy; so ask for its parts."""
    from demandlib.bdew import HeatBuilding

    felt = np.convolve(np.pad(daily, (3, 0), mode="edge"), np.array([8, 4, 2, 1]) / 15, mode="valid")
    # The hour factors change at whole degrees, where rounding noise must not pick the side.
    hourly = np.repeat(np.clip(felt.round(9), COLDEST, WARMEST), 24)
    model = HeatBuilding(
        pd.date_range(first, periods=len(hourly), freq="h"),
        temperature=hourly,
        shlp_type=BUILDINGS[building.kind],
        building_class=building.age_class,
        wind_class=int(building.windy),
        ww_incl=building.hot_water,
        holidays=list(building.holidays) or None,
    )
    model.df["temperature"] = model.df["temperature_geo"] = hourly
    a, b, c, d = model.get_sigmoid_parameters()
    load = (a / (1 + (b / (hourly - 40)) ** c) + d) * model.get_weekday_parameters() * 24 * model.get_sf_values()
    return np.asarray(load.reshape(-1, 24))
