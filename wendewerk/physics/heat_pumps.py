"""Compression heat pumps and chillers, and the temperatures that they must deliver. Temperatures are in °C."""

import numpy as np
import numpy.typing as npt

from wendewerk.core.errors import InputError
from wendewerk.core.time import Array

ZERO_CELSIUS = 273.15


def carnot_cop(
    supply_temperature: npt.ArrayLike,
    source_temperature: npt.ArrayLike,
    quality_grade: float,
    min_lift: float = 10.0,
    icing_factor: float = 1.0,
    icing_temperature: float = 2.0,
) -> Array:
    """A heat pump's heat per electricity [1]: quality_grade T_supply / lift, in kelvin.

    Args:
        supply_temperature: What it delivers [°C].
        source_temperature: The air, ground or water that it cools [°C].
        quality_grade: The share of the Carnot limit that it reaches [1].
        min_lift: The lift counts as at least this [K], since the limit grows without bound as the lift nears zero
            and no real machine follows it there. The default is an assumption.
        icing_factor: The share of the COP that is left while the evaporator ices up [1]. Default: no icing.
        icing_temperature: It ices up when the source is colder than this [°C]. The default is oemof.thermal's.

    Reference: oemof_heat report, chapter 3; oemof.thermal 0.0.8.
    """
    supply, source = np.asarray(supply_temperature, dtype=float), np.asarray(source_temperature, dtype=float)
    cop = quality_grade * (supply + ZERO_CELSIUS) / _lift(supply, source, min_lift)
    return np.asarray(cop * np.where(source < icing_temperature, icing_factor, 1.0))


def carnot_eer(
    supply_temperature: npt.ArrayLike, sink_temperature: npt.ArrayLike, quality_grade: float, min_lift: float = 10.0
) -> Array:
    """A chiller's cold per electricity [1]: quality_grade T_supply / lift, in kelvin.

    Args:
        supply_temperature: The chilled water that it delivers [°C].
        sink_temperature: The air or cooling water that takes its heat [°C].
        quality_grade: The share of the Carnot limit that it reaches [1].
        min_lift: The lift counts as at least this [K]. The default is an assumption.

    Reference: oemof_heat report, chapter 3; oemof.thermal 0.0.8.
    """
    supply, sink = np.asarray(supply_temperature, dtype=float), np.asarray(sink_temperature, dtype=float)
    return np.asarray(quality_grade * (supply + ZERO_CELSIUS) / _lift(sink, supply, min_lift))


def heating_curve(
    air_temperature: npt.ArrayLike, highest: float, lowest: float, cold_air: float = -10.0, warm_air: float = 10.0
) -> Array:
    """The supply or return temperature of a heating system [°C]: linear in the air's between two points, then flat.

    Args:
        air_temperature: Outdoors [°C].
        highest: The water's temperature at `cold_air` and below [°C].
        lowest: The water's temperature at `warm_air` and above [°C].
        cold_air: [°C]. The default is the reference's.
        warm_air: [°C]. The default is the reference's.

    Reference: MuSeKo report, section 3.2 and table 3-1.
    """
    if not cold_air < warm_air:
        raise InputError("cold_air: must be below warm_air.")
    return np.asarray(np.interp(np.asarray(air_temperature, dtype=float), [cold_air, warm_air], [highest, lowest]))


def _lift(high: Array, low: Array, min_lift: float) -> Array:
    if not min_lift > 0:
        raise InputError("min_lift: must be above 0 K.")
    return np.asarray(np.maximum(high - low, min_lift))
