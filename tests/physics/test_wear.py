import numpy as np
import pytest

from wendewerk.physics.wear import worn_share


def test_additions_are_new_and_closures_take_all_ages():
    # 10 wear to 5; 10 new ones make 15 of 20; these wear to 7.5, and closing half leaves the share as it is.
    share = worn_share(np.array([10.0, 20.0, 10.0]), np.full(3, 0.5))
    assert share == pytest.approx([1, 0.75, 0.375])
