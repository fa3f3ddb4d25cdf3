"""An upright cylinder of water with a hot layer above a cold one.

Reference: oemof_heat report, chapter 3; oemof.thermal 0.0.8, which also gives the properties of water at 80 °C.
"""

import math

import numpy as np
import numpy.typing as npt

from wendewerk.core.errors import InputError
from wendewerk.core.time import Array

DENSITY = 971.803  # kg/m3
HEAT_CAPACITY = 4195.52  # J/(kg K)
#: Wh/(m3 K)
VOLUME_HEAT = DENSITY * HEAT_CAPACITY / 3600


def wall_u_value(
    thickness: float, conductivity: float, inner_transfer: float = 1000.0, outer_transfer: float = 25.0
) -> float:
    """The heat that passes an insulated wall [W/(m2 K)]: 1 / (1/inner + thickness/conductivity + 1/outer).

    Args:
        thickness: Of the insulation [m].
        conductivity: Of the insulation [W/(m K)].
        inner_transfer: From the water to the wall [W/(m2 K)]. The default is an assumption for still water.
        outer_transfer: From the wall to the air [W/(m2 K)]. The default is an assumption for outdoors.
    """
    if thickness < 0 or min(conductivity, inner_transfer, outer_transfer) <= 0:
        raise InputError("thickness: must be at least 0, and the conductivity and both transfers above 0.")
    return 1 / (1 / inner_transfer + thickness / conductivity + 1 / outer_transfer)


def tank_energy(volume: float, hot_temperature: float, cold_temperature: float) -> float:
    """The energy capacity [MWh] of a `volume` [m3] of water between two temperatures [°C]."""
    return volume * VOLUME_HEAT * _spread(hot_temperature, cold_temperature) / 1e6


def tank_losses(
    u_value: float, diameter: float, hot_temperature: float, cold_temperature: float, air_temperature: npt.ArrayLike
) -> tuple[float, Array, Array]:
    """beta [1/h], gamma [1/h] and delta [MW] in: loss [MW] = beta level + gamma energy capacity + delta.

    Gamma is what the side would lose if all water were cold, beta what the hot layer adds to that, and delta what
    lid and floor lose.

    Args:
        u_value: Of all walls [W/(m2 K)].
        diameter: [m].
        hot_temperature: Of the upper layer [°C].
        cold_temperature: Of the lower layer [°C].
        air_temperature: Around the tank [°C].
    """
    if not diameter > 0:
        raise InputError("diameter: must be above 0 m.")
    air = np.asarray(air_temperature, dtype=float)
    beta = 4 * u_value / (diameter * VOLUME_HEAT)
    gamma = beta * (cold_temperature - air) / _spread(hot_temperature, cold_temperature)
    delta = u_value * math.pi * diameter**2 / 4 * (hot_temperature + cold_temperature - 2 * air) / 1e6
    return beta, np.asarray(gamma), np.asarray(delta)


def _spread(hot_temperature: float, cold_temperature: float) -> float:
    if not hot_temperature > cold_temperature:
        raise InputError("hot_temperature: must be above cold_temperature.")
    return hot_temperature - cold_temperature
