"""Time stamps from text.

A column has thousands of stamps but few dates and times of day, so each of those is parsed only once.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wendewerk.core.errors import InputError
from wendewerk.data.readers.document import Body, shown, tidy
from wendewerk.data.readers.options import fixed_offset

_T = TypeVar("_T")

_MONTH_NAMES = (
    "january januar jänner",
    "february februar",
    "march märz maerz mrz",
    "april",
    "may mai",
    "june juni",
    "july juli",
    "august",
    "september sept",
    "october oktober",
    "november",
    "december dezember",
)
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_ZONE_ABBREVIATIONS = {"CET": "+1", "MEZ": "+1", "CEST": "+2", "MESZ": "+2"}
_YEARS = range(1800, 2201)

_TIME_PART = re.compile(r"(?:[T\s_]\d\d?:.*)?")
_PARTS = re.compile(rf"([^:]*)({_TIME_PART.pattern})")
_WEEKDAY = re.compile(r"^(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*\.?,? ", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)(?:\2(?P<day>\d\d?))?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|(?<!-)\d\d)")
_WITH_MONTH_NAME = (
    re.compile(r"(?P<month>[^\W\d]+)\.? (?P<day>\d\d?),? (?P<year>\d{4})"),
    re.compile(r"(?P<day>\d\d?)\.?[ -]?(?P<month>[^\W\d]+)\.?[ -](?P<year>\d{4}|\d\d)"),
)
_CLOCK = re.compile(
    r"(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?|uhr)? ?\(?([a-z]*[-+\d:]*)\)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Stamps:
    #: What the clock showed.
    wall: NDArray[np.datetime64]
    #: Seconds ahead of UTC, if the stamps say so.
    offsets: NDArray[np.int64] | None = None


def is_stamp(cell: str) -> bool:
    """Whether the cell looks like a date, with or without a time of day."""
    parts = _PARTS.fullmatch(cell.strip())
    if parts is None:
        return False
    text = _bare_date(parts[1])
    return bool(_YEAR_LAST.fullmatch(text) or _named_fields(text))


def is_clock(cell: str) -> bool:
    return bool(_CLOCK.fullmatch(tidy(cell)))


def read_stamps(body: Body, column: int, clock: int | None = None, *, day_first: bool | None) -> Stamps:
    """The stamps in a column; `clock` is the column with the time of day, if that stands apart."""
    dates, clocks = _split(body, column)
    if clock is not None:
        clocks = body.columns[clock]
    if day_first is None:
        day_first = _day_comes_first(body, column, dates)

    codes, days = _parse_distinct(body, column, dates, lambda text: _date(text, day_first))
    wall = np.array(days, dtype="datetime64[D]")[codes].astype("datetime64[s]")
    if clock is None:
        clock = column
    elif blank := [row for row, cell in enumerate(clocks) if not cell.strip()]:
        raise _not_a_stamp(body, blank[0], clock)
    codes, times = _parse_distinct(body, clock, clocks, _clock)
    seconds = np.array([seconds for seconds, _ in times])[codes]
    if seconds.max() == 86_400 and "24:00" in clocks[row := int(seconds.argmax())]:
        raise InputError(
            f"{body.place(row, clock)}: 24:00 shows that the stamps mark the end of each interval. They must "
            "mark its start."
        )
    wall = wall + seconds.astype("timedelta64[s]")
    has_offset = np.array([offset is not None for _, offset in times])[codes]
    if not has_offset.any():
        return Stamps(wall)
    if not has_offset.all():
        raise InputError(
            f"{body.place(int(has_offset.argmin()), clock)}: this stamp has no offset from UTC, but others "
            "have. Write it in all or none."
        )
    return Stamps(wall, np.array([offset for _, offset in times], dtype=np.int64)[codes])


def _split(body: Body, column: int) -> tuple[Sequence[str], Sequence[str]]:
    """The date and the time of day in each cell."""
    cells = body.columns[column]
    if first := _PARTS.fullmatch(cells[0]):  # mostly, all cells divide where the first does
        cut = first.end(1)
        dates, clocks = [cell[:cut] for cell in cells], [cell[cut:] for cell in cells]
        if ":" not in "".join(set(dates)) and all(map(_TIME_PART.fullmatch, set(clocks))):
            return dates, clocks
    dates, clocks = [], []
    for row, cell in enumerate(cells):
        if (parts := _PARTS.fullmatch(cell.strip())) is None:
            raise _not_a_stamp(body, row, column)
        dates.append(parts[1])
        clocks.append(parts[2])
    return dates, clocks


def _parse_distinct(
    body: Body, column: int, texts: Sequence[str], parse: Callable[[str], _T | None]
) -> tuple[NDArray[np.intp], list[_T]]:
    codes, distinct = pd.factorize(np.array(texts, dtype=object))
    values = []
    for text in distinct:
        if (value := parse(text)) is None:
            raise _not_a_stamp(body, texts.index(text), column)
        values.append(value)
    return codes, values


def _not_a_stamp(body: Body, row: int, column: int) -> InputError:
    cell = body.columns[column][row].strip()
    fault = f"{shown(cell)} is not a valid date or time" if cell else "the time is missing"
    hint = "Write it like 2024-12-31 23:00."
    if _YEAR_LAST.match(cell):
        hint = "Check it, and the order of day and month (`day_first`)."
    return InputError(f"{body.place(row, column)}: {fault}. {hint}")


def _bare_date(text: str) -> str:
    return _WEEKDAY.sub("", tidy(text).rstrip(","))


def _day_comes_first(body: Body, column: int, dates: Sequence[str]) -> bool:
    """Dates with points put the day first. With slashes or dashes, a number above 12 has to show it."""
    matches = {text: _YEAR_LAST.fullmatch(_bare_date(text)) for text in dict.fromkeys(dates)}
    pairs = {text: (int(m[1]), int(m[3])) for text, m in matches.items() if m and m[2] != "."}
    for first, second in pairs.values():
        if max(first, second) > 12:
            return first > 12
    for text, (first, second) in pairs.items():
        if first != second:
            raise InputError(
                f"{body.place(dates.index(text), column)}: {shown(text)} may have the day or the month "
                "first, and no other date shows which. Set `day_first` to true or false."
            )
    return True


def _named_fields(text: str) -> tuple[str, int, int] | None:
    """Year, month and day of a date whose order is beyond doubt."""
    match = _YEAR_FIRST.fullmatch(text)
    if match and (match["day"] or match[2] == "-"):  # 2024.05 is a number
        return match["year"], int(match["month"]), int(match["day"] or 1)
    for pattern in _WITH_MONTH_NAME:
        if (match := pattern.fullmatch(text)) and match["month"].lower() in _MONTHS:
            return match["year"], _MONTHS[match["month"].lower()], int(match["day"])
    return None


def _date(text: str, day_first: bool) -> date | None:
    text = _bare_date(text)
    if match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        fields = (match[4], second, first) if day_first else (match[4], first, second)
    elif named := _named_fields(text):
        fields = named
    else:
        return None
    year = int(fields[0])
    if len(fields[0]) == 2:
        year += 2000 if year < 70 else 1900
    try:
        return date(year, fields[1], fields[2]) if year in _YEARS else None
    except ValueError:
        return None


def _clock(text: str) -> tuple[int, int | None] | None:
    """Seconds since midnight, and the offset from UTC if there is one."""
    match = _CLOCK.fullmatch(tidy(text).lstrip("T_") or "0:00")
    if match is None:
        return None
    hour, half, zone = int(match[1]), match[5], match[6]
    if half:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if half.lower() == "p" else 0)
    seconds = 3600 * hour + 60 * int(match[2]) + round(float(f"{match[3] or 0}.{match[4] or 0}"))
    offset = fixed_offset(_ZONE_ABBREVIATIONS.get(zone.upper(), zone))
    if seconds > 86_400 or (zone and offset is None):
        return None
    return seconds, None if offset is None else int(offset.total_seconds())
