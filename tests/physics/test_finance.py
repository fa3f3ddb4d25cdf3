import math

import pytest

from wendewerk.physics.finance import net_present_value, payback_time


def test_net_present_value_is_the_sum_of_the_discounted_years():
    assert net_present_value(100, 60, 0.1, 2) == pytest.approx(-100 + 60 / 1.1 + 60 / 1.21)
    assert net_present_value(100, 60, 0.1, 0) == -100


def test_payback():
    assert payback_time(100, 40) == 2.5
    assert payback_time(121 / 1.1 + 121 / 1.21, 121, 0.1) == pytest.approx(2)
    assert payback_time(100, 10, 0.1) == payback_time(100, -1) == math.inf
