"""Puts the built-in year together."""

from functools import cache

import numpy as np
import pandas as pd

from wendewerk.data.dataset import Data
from wendewerk.data.synthetic.calendar import make_calendar
from wendewerk.data.synthetic.generation import CAPACITY, make_generation
from wendewerk.data.synthetic.load import make_load
from wendewerk.data.synthetic.price import make_price
from wendewerk.data.synthetic.signals import Array, Noise
from wendewerk.data.synthetic.weather import make_weather

#: Part of the calibration: chosen from a thousand seeds for statistics close to those of 2024.
SEED = 289


@cache
def synthetic_year() -> Data:
    """A generated hourly year, 2024 in Europe/Berlin, with the statistics of Germany's power system.

    All callers share one object, and must not change it.
    """
    return generate_year(SEED)


def generate_year(seed: int) -> Data:
    """The year for any seed. Energies and means are the same for all; the weather differs."""
    calendar = make_calendar()
    noise = Noise(seed, len(calendar.index))
    weather = make_weather(calendar.day, noise)
    load = make_load(calendar, weather, noise)
    generation = make_generation(calendar, weather, noise)

    table: dict[str, tuple[Array, str]] = {"load": (load, "MW")}
    table |= {name: (power, "MW") for name, power in generation.items()}
    for name, capacity in CAPACITY.items():
        table[f"{name}_capacity"] = (np.full(noise.steps, capacity), "MW")
        table[f"{name}_capacity_factor"] = (generation[name] / capacity, "1")
    table["temperature"] = (weather.temperature, "degC")
    table["irradiance"] = (weather.irradiance, "W/m2")
    table["wind_speed"] = (weather.wind_speed, "m/s")
    table["price"] = (make_price(load - sum(generation.values()), noise), "EUR/MWh")

    columns = {}
    for name, (values, _) in table.items():
        values.flags.writeable = False
        columns[name] = pd.Series(values, calendar.index, name=name, copy=False)
    return Data(
        columns=columns,
        units={name: unit for name, (_, unit) in table.items()},
        label="synthetic",
        synthetic=frozenset(table),
    )
