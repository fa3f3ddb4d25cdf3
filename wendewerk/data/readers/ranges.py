"""Rows that state their start and their end in clock time, as those of ENTSO-E and APG do."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import tzinfo

import numpy as np
import pandas as pd

from wendewerk.core import limits
from wendewerk.core.errors import InputError
from wendewerk.data.readers.axis import Step, localize
from wendewerk.data.readers.document import Body
from wendewerk.data.readers.stamps import Stamps, read_stamps
from wendewerk.data.readers.table import Column, Table, dated_table

_HOUR = 3600


def ranged_table(
    times: Body, in_summer: Sequence[bool | None], columns: Sequence[Column], *, zone: tzinfo, day_first: bool | None
) -> Table:
    """`times` has the starts and the ends. `in_summer` tells the doubled hour apart where the file marks it.

    Where hours give way to quarter-hours, as prices did in October 2025, the hourly means are repeated.
    """
    starts, ends = (read_stamps(times, column, day_first=day_first).wall for column in (0, 1))
    wall = pd.DatetimeIndex(starts)
    doubled = np.flatnonzero(wall.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").isna())
    notes: list[str] = []
    if all(in_summer[row] is not None for row in doubled.tolist()):
        index = wall.tz_localize(zone, ambiguous=np.array(in_summer, dtype=bool), nonexistent="NaT")
    else:
        index, notes = localize(Stamps(starts), zone, times.place)
    lengths = (ends - starts).astype(np.int64)
    if np.median(lengths) > 2 * _HOUR:
        return dated_table(times.name, times.place, index, columns, zone=zone, notes=notes)

    lengths = (lengths - 1) % _HOUR + 1  # a clock change adds or takes a whole hour
    step = int(lengths.min())
    if (unfit := (lengths % step != 0) | (_HOUR % lengths != 0) | (lengths < 60)).any():
        raise InputError(f"{times.place(int(unfit.argmax()))}: the length of this interval does not fit the others.")
    counts = lengths // step
    if counts.sum() > limits.MAX_STEPS:
        raise InputError(f"{times.name}: has more than the limit of {limits.MAX_STEPS:,} steps.")
    rows = np.repeat(np.arange(len(index)), counts)
    if len(rows) > len(index):
        within = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
        index = index[rows] + pd.to_timedelta(within * step, unit="s")
        columns = [
            replace(column, values=(column.values / (counts if column.unit and column.unit.per_interval else 1))[rows])
            for column in columns
        ]
        notes.append(f"{(counts > 1).sum():,} rows span several steps of {Step(step)}; their means are repeated.")
    return dated_table(
        times.name, lambda row: times.place(int(rows[row])), index, columns, zone=zone, step=Step(step), notes=notes
    )
