"""The hours of 2024 in Germany, and how much work is done on each day."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from wendewerk.data.synthetic.signals import Array

YEAR = 2024
EASTER = date(YEAR, 3, 31)

#: The public holidays of all German states.
HOLIDAYS = frozenset(
    [date(YEAR, month, day) for month, day in [(1, 1), (5, 1), (10, 3), (12, 25), (12, 26)]]
    # Good Friday, Easter Monday, Ascension Day, Whit Monday
    + [EASTER + timedelta(days) for days in (-2, 1, 39, 50)]
)
#: Corpus Christi, Reformation Day and All Saints' Day, each a holiday in a large part of the country.
REGIONAL_HOLIDAYS = frozenset([EASTER + timedelta(60), date(YEAR, 10, 31), date(YEAR, 11, 1)])

#: From Monday to Sunday.
WEEKDAY_ACTIVITY = (0.97, 1.0, 1.0, 1.0, 0.93, 0.22, 0.0)


@dataclass(frozen=True, eq=False)
class Calendar:
    """The hourly steps of the year. Times are those of the middle of each step."""

    index: pd.DatetimeIndex
    #: Days since New Year, without clock changes.
    day: Array
    #: Hour of the day as the clocks show it.
    hour: Array
    #: Business activity: 1 on a full working day, 0 on a Sunday, below 0 when continuous plants close too.
    activity: Array


def activity(day: date) -> float:
    """How much of a full working day's business is done on `day`."""
    usual = WEEKDAY_ACTIVITY[day.weekday()]
    if day in HOLIDAYS:
        usual = 0.0
    elif day in REGIONAL_HOLIDAYS:
        usual *= 0.6
    elif day.weekday() == 4 and day - timedelta(1) in HOLIDAYS:  # many take the bridge day off
        usual *= 0.7
    christmas_break = not date(YEAR, 1, 3) <= day <= date(YEAR, 12, 22)
    return 0.6 * usual - 0.2 if christmas_break else usual


def make_calendar() -> Calendar:
    """The 8784 hours of 2024 in the zone Europe/Berlin."""
    index = pd.date_range(f"{YEAR}-01-01", f"{YEAR + 1}-01-01", freq="h", tz="Europe/Berlin", inclusive="left")
    day_number = index.day_of_year.to_numpy() - 1
    by_day = np.array([activity(date(YEAR, 1, 1) + timedelta(n)) for n in range(day_number[-1] + 1)])
    return Calendar(
        index=index,
        day=(np.arange(len(index), dtype=np.float64) + 0.5) / 24,
        hour=index.hour.to_numpy() + 0.5,
        activity=by_day[day_number],
    )
