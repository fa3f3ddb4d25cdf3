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


def net_present_value(investment: float, yearly_return: float, interest_rate: float, years: float) -> float:
    """What an investment is worth today, if it returns the same at the end of each year.

    yearly_return / annuity_factor - investment, in the currency of the two. `interest_rate` is a fraction per year.
    """
    return (yearly_return / annuity_factor(interest_rate, years) if years else 0.0) - investment


def payback_time(investment: float, yearly_return: float, interest_rate: float = 0.0) -> float:
    """The years after which the net present value reaches 0; infinite if it never does.

    -ln(1 - r investment / yearly_return) / ln(1 + r), or investment / yearly_return without interest.
    """
    if yearly_return <= interest_rate * investment:
        return math.inf
    if interest_rate == 0:
        return investment / yearly_return
    return -math.log1p(-interest_rate * investment / yearly_return) / math.log1p(interest_rate)
