"""From stamps to an evenly spaced, zoned time axis: clock changes, the step and gaps."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, timedelta, timezone, tzinfo
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wendewerk.core import limits
from wendewerk.core.errors import InputError
from wendewerk.data.readers.options import GERMAN_TIME
from wendewerk.data.readers.stamps import Stamps

#: Names the place of a row in a message.
Place = Callable[[int], str]

#: So many equal gaps in a row are no gaps but a longer step.
_RUN_OF_ANOTHER_STEP = 8


@dataclass(frozen=True)
class Step:
    """The length of an interval. Days and months follow the calendar, so their hours vary."""

    count: int
    kind: Literal["second", "day", "month"] = "second"

    @property
    def follows_calendar(self) -> bool:
        return self.kind != "second"

    def ticks(self, index: pd.DatetimeIndex) -> NDArray[np.int64]:
        """Each time as a whole number of seconds, days or months."""
        if not self.follows_calendar:
            return seconds_of(index)
        wall = index.tz_localize(None).to_numpy()
        return np.asarray(wall.astype(f"datetime64[{self.kind[0].upper()}]"), dtype=np.int64)

    def edges(self, start: pd.Timestamp, steps: int) -> pd.DatetimeIndex:
        """The starts of so many intervals, and the end of the last."""
        if not self.follows_calendar:
            return pd.date_range(start, periods=steps + 1, freq=pd.Timedelta(seconds=self.count), unit="ns")
        frequency = f"{self.count}{'D' if self.kind == 'day' else 'MS'}"
        wall = pd.date_range(start.tz_localize(None), periods=steps + 1, freq=frequency, unit="ns")
        return wall.tz_localize(start.tz, ambiguous=np.ones(len(wall), bool), nonexistent="shift_forward")

    def __str__(self) -> str:
        if self.follows_calendar:
            count, word = (self.count, str(self.kind))
            if word == "month" and count % 12 == 0:
                count, word = count // 12, "year"
            return f"{count} {word}{'s' if count > 1 else ''}"
        size, word = next(pair for pair in ((3600, "h"), (60, "min"), (1, "s")) if self.count % pair[0] == 0)
        return f"{self.count // size} {word}"


def seconds_of(index: pd.DatetimeIndex) -> NDArray[np.int64]:
    """Seconds since 1970 in UTC."""
    return np.asarray(index.tz_convert(None).to_numpy().astype("datetime64[s]"), dtype=np.int64)


def moment(time: pd.Timestamp) -> str:
    """A time as messages show it."""
    return str(time.isoformat(" ", "seconds" if time.second else "minutes"))


def localize(stamps: Stamps, zone: tzinfo | None, place: Place) -> tuple[pd.DatetimeIndex, list[str]]:
    """The instants that the stamps mean, in the file's order, with notes. NaT where the clock skipped."""
    if stamps.offsets is not None:
        return _from_offsets(stamps.wall, stamps.offsets), []
    if zone is None:
        raise InputError(
            f"{place(0)}: the time has no zone. Set `zone`: 'Europe/Berlin' for German clock time, 'UTC+1' "
            "for winter time all year, or 'UTC'. Or add the offset to each stamp: 2024-01-01T00:00+01:00."
        )
    wall = pd.DatetimeIndex(stamps.wall)
    early, late = (
        wall.tz_localize(zone, ambiguous=np.full(len(wall), summer), nonexistent="NaT") for summer in (True, False)
    )
    doubled = np.asarray((early != late) & early.notna())
    if not doubled.any():
        return early, []
    is_late, notes = _second_pass(stamps.wall, doubled, place)
    return early.where(~is_late, late), notes


def _from_offsets(wall: NDArray[np.datetime64], offsets: NDArray[np.int64]) -> pd.DatetimeIndex:
    """Offsets name no zone. German time is taken where they all fit it, else the one offset, else UTC."""
    index = pd.DatetimeIndex(wall - offsets.astype("timedelta64[s]")).tz_localize(UTC)
    german = index.tz_convert(GERMAN_TIME)
    if (german.tz_localize(None).to_numpy() == wall).all():
        return german
    if offsets[0] and (offsets == offsets[0]).all():
        return index.tz_convert(timezone(timedelta(seconds=int(offsets[0]))))
    return index


def _second_pass(
    wall: NDArray[np.datetime64], doubled: NDArray[np.bool_], place: Place
) -> tuple[NDArray[np.bool_], list[str]]:
    """Which stamps of the doubled autumn hours are from after the clock went back, told by their order."""
    changes = np.diff(wall[~doubled].astype(np.int64))
    descending = len(changes) > 0 and bool((changes <= 0).all())
    in_order = descending or bool((changes >= 0).all())
    is_late, notes = np.zeros(len(wall), bool), []
    days = wall.astype("datetime64[D]")
    for day in np.unique(days[doubled]):
        rows = np.flatnonzero(doubled & (days == day))
        if not in_order and (rows[-1] - rows[0] >= len(rows) or (changes < 0).mean() > 0.1):
            raise InputError(
                f"{place(int(rows[0]))}: this time occurs twice as the clock goes back, and the rows are not "
                "in order, so it is open which is meant. Sort the rows, or add the offset to each stamp."
            )
        rows = rows[::-1] if descending else rows
        steps_back = np.flatnonzero(np.diff(wall[rows].astype(np.int64)) <= 0)
        if len(steps_back) == 1:
            is_late[rows[steps_back[0] + 1 :]] = True
        elif len(steps_back) > 1:  # sorted by the clock: 02:00, 02:00, 02:15, 02:15
            is_late[rows] = pd.Index(wall[rows]).duplicated()
        elif wall[rows[0]] == wall.min() and wall[rows[-1]] < wall.max():
            is_late[rows] = True
        elif wall[rows[-1]] < wall.max():
            notes.append(
                f"The hour that is doubled on {day} is there only once; it is taken as the first, and the "
                "second is a gap. If the file has no clock changes, set `zone` to an offset such as 'UTC+1'."
            )
    return is_late, notes


def find_step(index: pd.DatetimeIndex, place: Place) -> Step | None:
    """The step of sorted, distinct times that may have gaps. None for a single time."""
    if len(index) < 2:
        return None
    wall = index.tz_localize(None)
    time_of_day = wall - wall.normalize()
    unit = Step(1)
    if (time_of_day == time_of_day[0]).all() and wall.is_unique:
        unit = Step(1, "month" if (wall.day == 1).all() else "day")
    distances = np.diff(unit.ticks(index))
    lengths, counts = np.unique(distances, return_counts=True)
    # A stray stamp must not pass for a short step with gaps nearly everywhere.
    common = lengths[counts >= min(0.2 * len(distances), counts.max())]
    step = Step(int(common[0]), unit.kind)
    starts = np.flatnonzero(np.diff(distances, prepend=0))
    runs = np.diff(starts, append=len(distances))
    for row in starts[(runs >= _RUN_OF_ANOTHER_STEP) & (distances[starts] != step.count)]:
        other = Step(int(distances[row]), unit.kind)
        raise InputError(
            f"{place(int(row))}: from {moment(index[row])} the step is {other}, but elsewhere it is {step}. "
            "Split the file where the step changes."
        )
    return step


def positions_on_grid(index: pd.DatetimeIndex, step: Step, place: Place) -> NDArray[np.int64]:
    """For each of the sorted times, the number of steps since the first."""
    ticks = step.ticks(index)
    positions, rest = np.divmod(ticks - ticks[0], step.count)
    if rest.any():
        row = int(rest.astype(bool).argmax())
        raise InputError(
            f"{place(row)}: {moment(index[row])} follows {moment(index[row - 1])}, which does not fit the "
            f"step of {step}. Times must be evenly spaced, apart from gaps."
        )
    if positions[-1] >= limits.MAX_STEPS:
        row = int(np.diff(positions).argmax()) + 1
        raise InputError(
            f"{place(row)}: with {moment(index[row])}, the series has more than the limit of "
            f"{limits.MAX_STEPS:,} steps of {step}. Is the date right?"
        )
    return np.asarray(positions, dtype=np.int64)
