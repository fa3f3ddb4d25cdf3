"""Combined heat and power."""

from typing import Literal

import numpy as np
import numpy.typing as npt

from wendewerk.core.errors import InputError, suggest
from wendewerk.core.time import Array


def power_share_of_emissions(
    method: Literal["iea", "efficiency", "finnish"],
    electrical_efficiency: npt.ArrayLike,
    thermal_efficiency: npt.ArrayLike,
    reference_electrical_efficiency: float = 0.525,
    reference_thermal_efficiency: float = 0.82,
) -> Array:
    """The share of a CHP plant's emissions that is put down to its power, from 0 to 1. The rest is the heat's.

        iea:         eta_el / (eta_el + eta_th)
        efficiency:  eta_th / (eta_el + eta_th)
        finnish:     as iea, with each efficiency divided by its reference

    Args:
        method: How the emissions are shared.
        electrical_efficiency: eta_el, power per fuel [1].
        thermal_efficiency: eta_th, heat per fuel [1].
        reference_electrical_efficiency: That of a plant that makes only power [1]; for the Finnish method.
        reference_thermal_efficiency: That of a boiler [1]; for the Finnish method.

    The methods follow the oemof_heat report, chapter 3. The default references are those of the check values of
    oemof.thermal 0.0.8.
    """
    if method not in (methods := ("iea", "efficiency", "finnish")):
        raise InputError(f"method: '{method}' is not known. {suggest(method, methods)}")
    power, heat = (np.asarray(value, dtype=float) for value in (electrical_efficiency, thermal_efficiency))
    if not np.all((power >= 0) & (heat >= 0) & (power + heat > 0)):
        raise InputError("electrical_efficiency, thermal_efficiency: neither may be negative, nor may both be 0.")
    if method == "finnish":
        if not (reference_electrical_efficiency > 0 and reference_thermal_efficiency > 0):
            raise InputError("reference_electrical_efficiency, reference_thermal_efficiency: must be above 0.")
        power, heat = power / reference_electrical_efficiency, heat / reference_thermal_efficiency
    return np.asarray((heat if method == "efficiency" else power) / (power + heat))
