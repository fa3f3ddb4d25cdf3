"""The series of a page, packed small. page.js unpacks them."""

import base64
import zlib
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.measures import ENERGY, VOLUME
from wendewerk.core.time import Array
from wendewerk.core.units import readable_unit

#: The room for all series on a page, in characters.
MOST_CHARACTERS = 3_500_000
#: More values than this seldom fit, so packing them is not tried.
_MOST_VALUES = 4_000_000


class Store:
    """Series on one time axis. Equal ones are kept once."""

    def __init__(self, index: pd.DatetimeIndex, step_hours: float) -> None:
        self._index, self._step_hours = index, step_hours
        self._series: list[tuple[Array, bool]] = []
        self._numbers: dict[tuple[bytes, bool], int] = {}

    def add(self, values: Array, *, level: bool = False) -> int:
        """The number by which a chart finds the series."""
        number = self._numbers.setdefault(((values + 0.0).astype("f4").tobytes(), level), len(self._series))
        if number == len(self._series):
            self._series.append((values, level))
        return number

    def packed(self) -> dict[str, Any]:
        """The time axis and the series. Where they would take too much room, `joined` steps become one."""
        steps = len(self._index)
        joined = 1
        while len(self._series) * steps / joined > _MOST_VALUES:
            joined *= 2
        while sum(map(len, series := self._texts(joined))) > MOST_CHARACTERS and joined < steps:
            joined *= 2
        starts = self._index[::joined]
        offsets = ((starts.tz_localize(None) - starts.tz_convert(None)) / pd.Timedelta(milliseconds=1)).to_numpy()
        changes = np.flatnonzero(np.diff(offsets, prepend=np.inf))
        return {
            "start": starts[0].timestamp() * 1000,
            "stepHours": self._step_hours * joined,
            "hours": self._step_hours * steps,
            "steps": len(starts),
            "joined": joined,
            "offsets": [[int(step), float(offsets[step])] for step in changes],
            "units": {
                unit: sorted({readable_unit(10.0**power, unit) for power in range(-9, 13)}, key=lambda rung: rung[1])
                for unit in (*ENERGY, *VOLUME)
            },
            "series": series,
        }

    def _texts(self, joined: int) -> list[str]:
        starts = np.arange(0, len(self._index), joined)
        ends = np.minimum(starts + joined, len(self._index))
        return [
            _text(values[ends - 1] if level else np.add.reduceat(values, starts) / (ends - starts))
            for values, level in self._series
        ]


def _text(values: Array) -> str:
    """The upper three bytes of each float32, which hold almost five digits however large the other values are."""
    rounded = ((values + 0.0).astype("<f4").view("<u4") + 0x80).astype("<u4")
    planes = rounded.view("u1").reshape(-1, 4).T[1:]
    return base64.b64encode(zlib.compress(planes.tobytes(), 3)).decode()
