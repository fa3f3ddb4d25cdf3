"""The output of PV modules and their inverter, by pvlib."""

import numpy as np

from wendewerk.core.time import Array


def reflection_modifier(angle: Array) -> Array:
    """The share of a beam that passes a module's glass at an `angle` of incidence [degrees], relative to 0°."""
    from pvlib import iam

    return np.asarray(iam.physical(angle))


def pv_output(
    irradiance: Array,
    air_temperature: Array,
    wind_speed: Array,
    temperature_coefficient: float,
    system_loss: float,
    inverter_efficiency: float,
    inverter_size: float,
) -> Array:
    """Alternating current per peak power [1], by the PVWatts model (Dobos 2014) with Faiman's cell temperature.

    Args:
        irradiance: What reaches the cells [W/m2].
        air_temperature: [°C].
        wind_speed: At the modules [m/s].
        temperature_coefficient: The change of power with the cells' temperature [1/K].
        system_loss: The share lost to dirt, shade, mismatch and wiring [1].
        inverter_efficiency: Nominal [1].
        inverter_size: Its highest output per peak power [1].
    """
    from pvlib import inverter, pvsystem, temperature

    cells = temperature.faiman(irradiance, air_temperature, wind_speed)
    direct_current = pvsystem.pvwatts_dc(irradiance, cells, 1.0, temperature_coefficient) * (1 - system_loss)
    return np.asarray(inverter.pvwatts(direct_current, inverter_size / inverter_efficiency, inverter_efficiency))
