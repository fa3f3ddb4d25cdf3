"""When a fleet of cars drives, stands at a charger, and charges if nobody controls it."""

import numpy as np

from wendewerk.core.time import Array, TimeAxis, average_onto

# Assumptions in the usual shape of private car travel: by hour of the clock, per cent of a working day's distance.
_WORKING_DAY = (0.3, 0.2, 0.1, 0.2, 0.7, 2.5, 6, 8.5, 6, 4.5, 4.5, 4.5, 5, 5.5, 6, 7, 9, 9, 7, 5, 3.5, 2.5, 1.7, 0.8)
_WEEKEND = (0.8, 0.5, 0.3, 0.2, 0.3, 0.6, 1, 1.5, 3, 5, 6.5, 6.5, 6, 6, 6.5, 6, 6, 6.5, 6, 4.5, 3, 2.3, 2, 1.5)
# Likewise, per cent of the fleet at a charger.
_PLUGGED_WORKING_DAY = (80, 80, 80, 80, 79, 74, 62, 46, 38, 36, 35, 35, 35, 35, 36, 38, 42, 49, 57, 65, 71, 75, 78, 79)
_PLUGGED_WEEKEND = (78, 79, 80, 80, 80, 79, 78, 75, 69, 61, 55, 52, 52, 51, 50, 50, 52, 56, 61, 67, 71, 74, 76, 77)


def usual_driving(time: TimeAxis) -> Array:
    """The distance driven in each step, relative to the mean of a week."""
    return np.asarray(_by_clock(time, _WORKING_DAY, _WEEKEND) * 168 / (5 * sum(_WORKING_DAY) + 2 * sum(_WEEKEND)))


def usual_plugged_in(time: TimeAxis) -> Array:
    """The share of the fleet that is at a charger in each step."""
    return _by_clock(time, _PLUGGED_WORKING_DAY, _PLUGGED_WEEKEND) / 100


def _by_clock(time: TimeAxis, working_day: tuple[float, ...], weekend: tuple[float, ...]) -> Array:
    import pandas as pd

    quarter = pd.Timedelta(minutes=15)  # every zone's clock changes its hour on one
    start = time.start.tz_convert("UTC").floor(quarter).tz_convert(time.start.tz)
    fine = TimeAxis(start, quarter, -((start - time.end) // quarter))
    table = np.array([working_day, weekend], dtype=float)
    return average_onto(table[(fine.index.day_of_week >= 5).astype(int), fine.index.hour], fine, time)


def uncontrolled_charging(driving: Array, most: Array, step_hours: float) -> tuple[Array, Array]:
    """Charging as early as possible: the MW into the batteries, and the MWh they lack at the end of each step.

    `driving` is the MW taken from the batteries, and `most` the MW that the chargers in use can put in. The
    horizon repeats: it starts with what is lacking at its end.
    """
    rise = np.cumsum(np.tile(driving - most, 2) * step_hours)
    lacking = (rise - np.minimum(np.minimum.accumulate(rise), 0))[len(driving) - 1 :]
    return np.maximum(driving - np.diff(lacking) / step_hours, 0), lacking[1:]
