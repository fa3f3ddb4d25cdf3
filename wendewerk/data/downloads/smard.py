"""Germany's load, generation and prices from SMARD: for each series an index, then one chunk a week."""

from collections import defaultdict
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError, place
from wendewerk.data.dataset import Data
from wendewerk.data.downloads.assembly import assemble
from wendewerk.data.downloads.client import Client, Piece, Service
from wendewerk.data.downloads.request import Request, first_of
from wendewerk.data.readers.numbers import Floats
from wendewerk.data.readers.options import GERMAN_TIME
from wendewerk.data.replies import SMARD_FILTERS, Seconds, smard_frame, smard_pairs

SERVICE = Service("SMARD", "WENDEWERK_SMARD_URL", "https://www.smard.de/app/chart_data", connections=4)

_FILTERS = {number: name for number, name in SMARD_FILTERS.items() if not name.endswith("_forecast")}
_QUARTER_HOUR_PRICES = first_of(2025, 10)
_WEEK = pd.DateOffset(days=7)


def fetch(request: Request, client: Client) -> Data:
    resolutions = {
        number: "hour" if name == "price" and request.end <= _QUARTER_HOUR_PRICES else "quarterhour"
        for number, name in _FILTERS.items()
    }
    indexes = [
        Piece(f"{number}_DE_{resolution}_index", f"/{number}/DE/index_{resolution}.json", _starts, request.end)
        for number, resolution in resolutions.items()
    ]
    chunks, numbers = [], []
    for (number, resolution), starts in zip(resolutions.items(), client.get(indexes, "the index"), strict=True):
        if starts is None:
            continue
        for start in starts[(starts > request.start - _WEEK) & (starts < request.end)]:
            key, end = f"{number}_DE_{resolution}_{int(start.timestamp()) * 1000}", start + _WEEK
            chunks.append(Piece(key, f"/{number}/DE/{key}.json", partial(_week, start=start, end=end), end))
            numbers.append(number)
    weeks = defaultdict(list)
    for number, week in zip(numbers, client.get(chunks, "weekly series"), strict=True):
        if week is not None:
            weeks[number].append(week)
    replies = []
    for number, found in weeks.items():  # a frame for each week would take several times as long
        seconds, values = (np.concatenate(arrays) for arrays in zip(*found, strict=True))
        with place(f"{_FILTERS[number]}: "):
            replies.append((smard_frame(seconds, values, number), request.start, request.end))
    # The last nuclear plants closed in 2023.
    return assemble(request, client, replies, [name for name in _FILTERS.values() if name != "nuclear"])


def _week(document: Any, start: pd.Timestamp, end: pd.Timestamp) -> tuple[Seconds, Floats]:
    seconds, values = smard_pairs(document)
    inside = (seconds >= start.timestamp()) & (seconds < end.timestamp())
    if not inside.any() or (seconds % 900).any() or (np.diff(seconds) <= 0).any():
        raise InputError("the times are not the quarter-hours of that week, in order.")
    return seconds[inside], values[inside]


def _starts(document: Any) -> pd.DatetimeIndex:
    stamps = document.get("timestamps") if isinstance(document, dict) else None
    if not isinstance(stamps, list) or not all(type(stamp) is int and 0 <= stamp < 7e12 for stamp in stamps):
        raise InputError("'timestamps' must be a list of times in milliseconds.")
    return pd.to_datetime(sorted(set(stamps)), unit="ms", utc=True).tz_convert(GERMAN_TIME)
