"""Heat pumps. Temperatures are in °C."""

import numpy as np
import numpy.typing as npt

from wendewerk.core.time import Array

ZERO_CELSIUS = 273.15


def carnot_cop(
    supply_temperature: npt.ArrayLike,
    source_temperature: npt.ArrayLike,
    quality_grade: float,
    least_lift: float = 10.0,
) -> Array:
    """Heat per unit of electricity: the share `quality_grade` of the Carnot limit T_supply / lift.

    The lift counts as at least `least_lift` kelvin (an assumption), since the limit grows without bound as
    the lift nears zero and no real machine follows it there.
    """
    supply = np.asarray(supply_temperature, dtype=float)
    lift = np.maximum(supply - np.asarray(source_temperature, dtype=float), least_lift)
    return np.asarray(quality_grade * (supply + ZERO_CELSIUS) / lift)
