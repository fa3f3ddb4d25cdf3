"""What the name of a download asks for."""

import re
from dataclasses import dataclass
from typing import TypeGuard

import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.readers.options import GERMAN_TIME

EXAMPLES = "smard:2024, smard:2015-2019, energy-charts:2024 or open-meteo:52.52,13.41:2024"

_FIRST_YEARS = {"smard": 2015, "energy-charts": 2015, "open-meteo": 1941}
_NAME = re.compile(r"\s*(smard|energy[-_]?charts|open[-_]?meteo):(.*)", re.IGNORECASE | re.DOTALL)
_YEARS = re.compile(r"([0-9]{4})(?:[-–]([0-9]{4}))?")
_DEGREES = r"([-+]?[0-9]{1,3}(?:\.[0-9]{1,15})?)"


@dataclass(frozen=True)
class Request:
    """Whole calendar years in German time, and for weather a place."""

    label: str
    publisher: str
    years: range
    latitude: float = 0.0
    longitude: float = 0.0

    @property
    def start(self) -> pd.Timestamp:
        return first_of(self.years.start)

    @property
    def end(self) -> pd.Timestamp:
        return first_of(self.years.stop)


def now() -> pd.Timestamp:
    return pd.Timestamp.now(GERMAN_TIME)


def first_of(year: int, month: int = 1) -> pd.Timestamp:
    return pd.Timestamp(year=year, month=month, day=1, tz=GERMAN_TIME)


def is_download(source: object) -> TypeGuard[str]:
    """Whether the source is text that starts with a publisher and a colon. The rest may still be faulty."""
    return isinstance(source, str) and _NAME.fullmatch(source) is not None


def parse_request(source: str) -> Request:
    named = _NAME.fullmatch(source)
    if named is None:
        raise InputError(f"is no download. Write {EXAMPLES}.")
    publisher = next(name for name in _FIRST_YEARS if name[0] == named[1].casefold()[0])
    span, latitude, longitude = "".join(named[2].split()), 0.0, 0.0
    if publisher == "open-meteo":
        located = re.fullmatch(f"{_DEGREES},{_DEGREES}:(.*)", span)
        if located is None:
            raise InputError("expected latitude, longitude and year, as in open-meteo:52.52,13.41:2024.")
        latitude, longitude, span = float(located[1]), float(located[2]), located[3]
        if abs(latitude) > 90 or abs(longitude) > 180:
            raise InputError("the latitude must be within ±90 degrees, and the longitude within ±180.")
    years = _YEARS.fullmatch(span)
    if years is None:
        raise InputError("expected a year such as 2024, or years such as 2015-2019, after the colon.")
    first, last = int(years[1]), int(years[2] or years[1])
    if last < first:
        raise InputError(f"the earlier year comes first: {last}-{first}.")
    if first < _FIRST_YEARS[publisher] or last > now().year:
        raise InputError(f"there is data for the years {_FIRST_YEARS[publisher]} to {now().year} only.")
    return Request(source.strip(), publisher, range(first, last + 1), latitude, longitude)
