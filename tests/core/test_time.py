import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wendewerk.core.time import TimeAxis, average_onto

MINUTES = st.sampled_from([5, 10, 15, 20, 45, 60, 90, 180])


@given(st.lists(st.floats(0, 1e5), min_size=80, max_size=100), MINUTES, MINUTES, st.integers(0, 100))
def test_averaging_keeps_the_energy_of_every_step(values, old, new, late):
    start, minute = pd.Timestamp("2025-03-30", tz="Europe/Berlin"), pd.Timedelta(minutes=1)
    steps = (len(values) * old - late) // new
    source, target = (
        TimeAxis(start, old * minute, len(values)),
        TimeAxis(start + late * minute, new * minute, steps),
    )
    by_minute = np.repeat(values, old)[late : late + steps * new].reshape(steps, new)
    assert average_onto(np.array(values), source, target) == pytest.approx(by_minute.mean(axis=1), abs=1e-3)
