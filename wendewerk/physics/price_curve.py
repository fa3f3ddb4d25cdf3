"""The price of electricity as a function of the residual load."""

import math
from typing import Annotated

import numpy as np
import numpy.typing as npt

from wendewerk.core.errors import InputError
from wendewerk.core.parameters import Parameters
from wendewerk.core.quantities import Number
from wendewerk.core.time import Array


class PriceCurve(Parameters):
    """The price k in EUR/MWh at a residual load r (load minus renewables) in MW.

        r >= 0:  k = centre_price + slope (r - centre_load) + tail sinh(steepness (r - centre_load))
        r < 0:   k = surplus_price + B exp(r k'(0) / B),  B = k(0) - surplus_price

    Value and slope join at 0. The defaults are the fit to Germany in 2024 by M. J. Löffler, "Dynamische
    Stromtarife zur Regelung EE-versorgten Stromverbrauchs", version 1.2, 2025.
    """

    centre_load: Annotated[float, Number("MW", low=-math.inf)] = 23_140.0
    """The residual load at which the curve is flattest."""
    centre_price: Annotated[float, Number("EUR/MWh", low=-math.inf)] = 79.575
    """The price there."""
    slope: Annotated[float, Number("EUR/MWh/MW")] = 2.871e-3
    """The rise of the straight part."""
    tail: Annotated[float, Number("EUR/MWh")] = 712.8e-6
    """The size of the part that bends at both ends."""
    steepness: Annotated[float, Number("1/MW")] = 0.377e-3
    """How quickly it bends."""
    surplus_price: Annotated[float, Number("EUR/MWh", low=-math.inf)] = 0.0
    """The price that a very large surplus tends to, k0 in the source."""

    def check_values(self) -> None:
        at_zero = float(self._deficit_price(np.zeros(())))
        if not -math.inf < self.surplus_price < at_zero < math.inf:
            raise InputError(f"surplus_price: must be below the price at no residual load, {at_zero:.4g} EUR/MWh.")

    def __call__(self, residual: npt.ArrayLike) -> Array:
        """EUR/MWh at each residual load in MW."""
        r = np.asarray(residual, dtype=float)
        height = self._deficit_price(np.zeros(())) - self.surplus_price
        rise = self.slope + self.tail * self.steepness * math.cosh(self.steepness * self.centre_load)
        surplus = self.surplus_price + height * np.exp(np.minimum(r, 0) * rise / height)
        return np.where(r >= 0, self._deficit_price(np.maximum(r, 0)), surplus)

    def _deficit_price(self, residual: Array) -> Array:
        distance = residual - self.centre_load
        with np.errstate(over="ignore"):
            return np.asarray(
                self.centre_price + self.slope * distance + self.tail * np.sinh(self.steepness * distance)
            )
