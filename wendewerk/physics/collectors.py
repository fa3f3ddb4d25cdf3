"""Solar collectors. Reference: oemof_heat report, chapter 3; oemof.thermal 0.0.8."""

from collections.abc import Sequence

import numpy as np
import numpy.typing as npt

from wendewerk.core.time import Array


def collector_efficiency(
    irradiance: npt.ArrayLike,
    excess_temperature: npt.ArrayLike,
    optical_efficiency: npt.ArrayLike,
    linear_loss: float = 0.0,
    quadratic_loss: float = 0.0,
    constant_loss: float = 0.0,
) -> Array:
    """The share of the irradiance that becomes heat [1]; at least 0, and 0 in the dark.

        eta = optical_efficiency - (constant_loss + linear_loss dT + quadratic_loss dT²) / irradiance

    A flat plate has no constant loss. For a trough, multiply the optical efficiency by `incidence_modifier`; the
    Janotte method then has no constant loss, and the Andasol method no other.

    Args:
        irradiance: On the collector's plane; for a trough, only the beam that clean mirrors would get [W/m2].
        excess_temperature: dT, the mean of the fluid less the air [K].
        optical_efficiency: eta_0, from the data sheet [1].
        linear_loss: a1 or c1, from the data sheet [W/(m2 K)].
        quadratic_loss: a2 or c2, from the data sheet [W/(m2 K2)].
        constant_loss: c1 of the Andasol method [W/m2].
    """
    light, excess = np.asarray(irradiance, dtype=float), np.asarray(excess_temperature, dtype=float)
    loss = constant_loss + linear_loss * excess + quadratic_loss * excess**2
    efficiency = np.asarray(optical_efficiency, dtype=float) - loss / np.where(light <= 0, 1.0, light)
    return np.where(light <= 0, 0.0, np.maximum(efficiency, 0.0))


def incidence_modifier(angle: npt.ArrayLike, coefficients: Sequence[float]) -> Array:
    """K, what is left of a trough's optical efficiency when the sun is off its normal [1]; at least 0.

        K = 1 - a1 |angle| - a2 |angle|² - ...

    Args:
        angle: Of incidence on the aperture [degrees].
        coefficients: a1, a2, ... from the data sheet [1/degree, 1/degree², ...]. The Janotte method has two, the
            Andasol method six.
    """
    size = np.abs(np.asarray(angle, dtype=float))
    return np.asarray(np.maximum(1 - np.polynomial.polynomial.polyval(size, [0.0, *coefficients]), 0.0))
