"""The time axis: even steps in a time zone, each labelled by its start."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import numpy.typing as npt
import pandas as pd

Array = npt.NDArray[np.float64]
HOUR = pd.Timedelta(hours=1)


@dataclass(frozen=True)
class TimeAxis:
    """`steps` steps of length `step` from the zoned `start`."""

    start: pd.Timestamp
    step: pd.Timedelta
    steps: int

    @property
    def end(self) -> pd.Timestamp:
        """The end of the last step."""
        return self.start + self.step * self.steps

    @property
    def step_hours(self) -> float:
        """The length of a step in hours."""
        return float(self.step / HOUR)

    @cached_property
    def index(self) -> pd.DatetimeIndex:
        """The start of each step."""
        utc = pd.date_range(self.start.tz_convert("UTC"), periods=self.steps, freq=self.step, name="time")
        return utc.tz_convert(self.start.tz)

    @cached_property
    def step_years(self) -> Array:
        """The share of its calendar year that each step covers."""
        years = np.arange(self.start.year, self.end.year + 2)
        new_years = [(self.new_year(year) - self.start) / HOUR for year in years]
        edges = np.arange(self.steps + 1) * self.step_hours
        return np.asarray(np.diff(np.interp(edges, new_years, years - years[0])))

    @cached_property
    def years(self) -> float:
        """The length of the horizon in calendar years: all of 2024 is exactly 1."""
        return self._calendar_position(self.end) - self._calendar_position(self.start)

    def new_year(self, year: int) -> pd.Timestamp:
        """The start of a calendar year in this axis's zone."""
        return pd.Timestamp(year=int(year), month=1, day=1, tz=self.start.tz)

    def label(self, step: int) -> str:
        """The start of a step, for a message."""
        return stamp(self.start + self.step * int(step))

    def _calendar_position(self, moment: pd.Timestamp) -> float:
        first, following = self.new_year(moment.year), self.new_year(moment.year + 1)
        return float(moment.year - self.start.year + (moment - first) / (following - first))


def stamp(moment: pd.Timestamp) -> str:
    """A moment for a message, with its offset, as the autumn hour comes twice."""
    return str(moment.isoformat(sep=" ", timespec="minutes"))


def zone_name(moment: pd.Timestamp) -> str:
    """The name by which pandas finds a moment's zone again, such as Europe/Berlin or +01:00."""
    name = getattr(moment.tz, "key", None) or getattr(moment.tz, "zone", None)
    return str(name or ("UTC" if str(moment.tz) == "UTC" else stamp(moment)[-6:]))


def average_onto(values: Array, source: TimeAxis, target: TimeAxis) -> Array:
    """The mean of a series over each step of `target`, which must lie within `source`. Energy is kept.

    A step that touches a missing value is missing.
    """
    first = (target.start - source.start) / source.step
    width = target.step / source.step
    if first == int(first) and width == int(width):
        covered = values[int(first) : int(first) + int(width) * target.steps]
        return np.asarray(covered.reshape(target.steps, int(width)).mean(axis=1))
    # Cut time at the edges of both axes; each piece then has one value and belongs to one target step.
    edges = np.round(first + np.arange(target.steps + 1) * width, 9)
    cuts = np.union1d(edges, np.arange(np.ceil(edges[0]), edges[-1]))
    pieces = values[cuts[:-1].astype(int)] * np.diff(cuts)
    return np.asarray(np.add.reduceat(pieces, np.searchsorted(cuts, edges[:-1])) / np.diff(edges))
