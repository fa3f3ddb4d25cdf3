"""Absorption chillers by their characteristic equation."""

from typing import Literal

import numpy as np
import numpy.typing as npt

from wendewerk.core.errors import InputError, suggest
from wendewerk.core.time import Array

Machine = Literal["kuehn", "rotartica", "safarik", "broad_double_effect"]
#: a [1], e [1], s_E [kW/K], r_E [kW], s_G [kW/K], r_G [kW]. Broad's single-effect machine is left out: its published
#: row repeats two coefficients, so that its COP would always be 1.
MACHINES = {
    "kuehn": (2.5, 1.8, 0.42, 0.9, 0.51, 2.0),
    "rotartica": (2.704, 1.883, 0.196, 2.476, 0.232, 4.271),
    "safarik": (2.138, 2.252, 0.452, -8.037, 0.489, -4.913),
    "broad_double_effect": (2.162, 4.499, 15.459, -911.572, 10.807, -603.85),
}


def absorption_cold_and_heat(
    machine: Machine,
    drive_temperature: npt.ArrayLike,
    sink_temperature: npt.ArrayLike,
    supply_temperature: npt.ArrayLike,
) -> tuple[Array, Array]:
    """The cold that one machine gives at full load and the heat that it then takes [kW], neither below 0.

        x = drive - a sink + e supply
        cold = s_E x + r_E,  heat = s_G x + r_G

    Args:
        machine: Whose coefficients to take.
        drive_temperature: The mean of the hot water in the generator [°C].
        sink_temperature: The mean of the cooling water in absorber and condenser [°C].
        supply_temperature: The mean of the chilled water in the evaporator [°C].

    Reference: Kühn and Ziegler 2005 and Puig-Arnavat et al. 2010, as given by oemof.thermal 0.0.8.
    """
    if machine not in MACHINES:
        raise InputError(f"machine: '{machine}' is not known. {suggest(machine, MACHINES)}")
    a, e, cold_slope, cold_offset, heat_slope, heat_offset = MACHINES[machine]
    drive, sink, supply = (
        np.asarray(value, dtype=float) for value in (drive_temperature, sink_temperature, supply_temperature)
    )
    x = drive - a * sink + e * supply
    return np.maximum(cold_slope * x + cold_offset, 0.0), np.maximum(heat_slope * x + heat_offset, 0.0)
