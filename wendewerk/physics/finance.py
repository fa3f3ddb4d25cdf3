"""Costs over time."""

import math


def annuity_factor(interest_rate: float, lifetime: float) -> float:
    """The share of an investment to pay each year so that it is paid off, with interest, in its lifetime.

    r / (1 - (1 + r)^-n), or 1 / n without interest. `interest_rate` is a fraction per year and `lifetime`
    is in years.
    """
    if interest_rate == 0:
        return 1 / lifetime
    return interest_rate / -math.expm1(-lifetime * math.log1p(interest_rate))
