"""Fitting the price curve to prices and residual loads."""

import numpy as np

from wendewerk.core.errors import InputError
from wendewerk.core.time import Array
from wendewerk.physics.price_curve import PriceCurve

_FEWEST_HOURS = 24


def fit_price_curve(residual: Array, price: Array) -> tuple[PriceCurve, float]:
    """The least-squares curve and its R², over the hours that have a price.

    As in the source, the centre is the mean residual load and the mean price, and the line with its sinh term is
    fitted to all hours, those of surplus too. For a given steepness, the rest is a linear problem.
    """
    from scipy.optimize import minimize_scalar, nnls

    known = np.isfinite(price)
    residual, price = residual[known], price[known]
    if len(price) < _FEWEST_HOURS:
        raise InputError(f"price_curve: a fit needs {_FEWEST_HOURS} hours with a price, but there are {len(price)}.")
    if not np.ptp(residual) or not np.ptp(price):
        raise InputError("price_curve: a fit needs prices and residual loads that vary.")
    distance, excess = residual - residual.mean(), price - price.mean()
    reach = np.abs(distance).max()

    def fit(bend: float) -> tuple[Array, float]:
        weights, error = nnls(
            np.column_stack([distance / reach, np.sinh(bend * distance / reach) / np.sinh(bend)]), excess
        )
        return weights, float(error)

    rough = min(range(1, 41), key=lambda bend: fit(bend)[1])
    bend = minimize_scalar(lambda bend: fit(bend)[1], bounds=(max(rough - 1, 0.5), rough + 1), method="bounded").x
    (line, tail), error = fit(bend)
    if not line + tail > 0:
        raise InputError("price_curve: the prices do not rise with the residual load, so no curve fits them.")
    slope, tail, steepness = line / reach, tail / np.sinh(bend), bend / reach
    at_zero = price.mean() - slope * residual.mean() - tail * np.sinh(min(steepness * residual.mean(), 700))
    if at_zero < price.min() - 10 * np.ptp(price):
        raise InputError(
            f"price_curve: the fit falls to {at_zero:.3g} EUR/MWh at no residual load, far below any price in the "
            "data. Fit to data that has lower residual loads too, or give a PriceCurve."
        )
    curve = PriceCurve(
        centre_load=float(residual.mean()),
        centre_price=float(price.mean()),
        slope=float(slope),
        tail=float(tail),
        steepness=float(steepness),
        surplus_price=0.0 if at_zero > 0 else float(np.floor(at_zero)) - 10,
    )
    return curve, float(1 - error**2 / (excess @ excess))
