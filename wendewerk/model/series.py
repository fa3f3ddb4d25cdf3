"""One series on its way from where the user keeps it to an array on the scenario's time axis."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core import limits, units
from wendewerk.core.errors import InputError
from wendewerk.core.measures import ENERGY, VOLUME
from wendewerk.core.series import SeriesSource, Varying
from wendewerk.core.time import HOUR, Array, TimeAxis, average_onto, stamp
from wendewerk.model.horizon import checked_zone


@dataclass
class RawSeries:
    """A series as found, with its own time axis if it has dates."""

    values: Array
    span: TimeAxis | None
    source: SeriesSource
    reader: Varying
    #: Whether the values are MWh in each step of the horizon, still to be divided by its length.
    per_step: bool = False
    #: What was done to it.
    notes: list[str] = field(default_factory=list)

    def onto(self, time: TimeAxis) -> Array:
        """The mean in each step, checked against the parameter's range."""
        values, span = self.values, self.span or time
        if self.span is None and len(values) != time.steps:
            raise InputError(f"has {len(values)} values, but the horizon has {time.steps} steps.")
        if self.per_step:
            values = values / time.step_hours
        if self.source.redate and not _covers(span, time):
            values, span = self._moved(span, time)
        if not _covers(span, time):
            raise InputError(
                f"covers {stamp(span.start)} to {stamp(span.end)}, but the horizon is {stamp(time.start)} to "
                f"{stamp(time.end)}. To move it by whole years, add redate: true."
            )
        used = slice((time.start - span.start) // span.step, -((span.start - time.end) // span.step))
        values = self._adjusted(self._filled(values, span, used))
        wrong = np.flatnonzero(self.reader.outside(values[used]) | np.isinf(values[used]))
        if len(wrong):
            step = used.start + wrong[0]
            raise InputError(f"at {span.label(step)}: {self.reader.complaint(values[step])}")
        result = average_onto(values, span, time)
        if self.reader.shape and self.source.normalise:
            return np.asarray(result / (_mean_over_years(values, span, time) or np.nan))
        return result

    def _filled(self, values: Array, span: TimeAxis, used: slice) -> Array:
        gaps = np.flatnonzero(np.isnan(values[used]))
        if not len(gaps):
            return values
        missing = f"{len(gaps)} missing value{'s' * (len(gaps) > 1)}, first at {span.label(used.start + gaps[0])}"
        known = np.flatnonzero(~np.isnan(values))
        if not len(known):
            raise InputError("has no values at all.")
        if self.source.fill is None:
            raise InputError(f"has {missing}. To fill gaps, add fill: interpolate or fill: zero.")
        self.notes.append(f"{missing}, filled by the choice '{self.source.fill}'.")
        if self.source.fill == "zero":
            return np.where(np.isnan(values), 0.0, values)
        return np.interp(np.arange(len(values)), known, values[known])

    def _adjusted(self, values: Array) -> Array:
        source = self.source
        return np.clip(values * source.scale + source.offset, source.min, source.max)

    def _moved(self, span: TimeAxis, time: TimeAxis) -> tuple[Array, TimeAxis]:
        if self.reader.shape and self.source.normalise:
            # A profile is scaled over whole years, so these are moved too if it has them.
            start, end = time.new_year(time.start.year), time.new_year(time.end.year)
            end = end if end == time.end else time.new_year(time.end.year + 1)
            step = pd.Timedelta(seconds=math.gcd(int(time.step.total_seconds()), 3600))
            if (end - start) // step <= limits.MAX_STEPS:
                with suppress(InputError):
                    return self._redated(span, TimeAxis(start, step, (end - start) // step))
        return self._redated(span, time)

    def _redated(self, span: TimeAxis, time: TimeAxis) -> tuple[Array, TimeAxis]:
        """The same dates and standard times from the series' own years, which repeat if there are too few."""
        step = pd.Timedelta(seconds=int(np.gcd(int(span.step.total_seconds()), int(time.step.total_seconds()))))
        moved = TimeAxis(time.start, step, (time.end - time.start) // step)
        offset = time.new_year(time.start.year).utcoffset()
        wanted = moved.index.tz_convert(None) + offset
        first, last = ((moment.tz_convert(None) + offset) for moment in (span.start, span.end))
        # A series that starts or ends within a day of New Year does not count as covering the year beyond.
        first_year = (first + pd.Timedelta(days=1)).year
        years = max((last - pd.Timedelta(days=1)).year - first_year + 1, 1)
        positions = np.empty(moved.steps, dtype=int)
        for year in np.unique(wanted.year):
            shift = first_year + (year - time.start.year) % years - year
            positions[wanted.year == year] = (
                wanted[wanted.year == year] + pd.DateOffset(years=int(shift)) - first
            ) // span.step
        if len(outside := np.flatnonzero((positions < 0) | (positions >= span.steps))):
            raise InputError(f"has no value for the date and time of {moved.label(outside[0])} in its own year.")
        self.notes.append(f"moved from {first_year} to {time.start.year} by date; weekdays are not matched.")
        return self.values[positions], moved


def _covers(span: TimeAxis, time: TimeAxis) -> bool:
    return bool(span.start <= time.start and span.end >= time.end)


def _mean_over_years(values: Array, span: TimeAxis, time: TimeAxis) -> float:
    """The mean over the calendar years that the horizon touches; over the horizon if they are not covered."""
    start, end = time.new_year(time.start.year), time.new_year((time.end - time.step).year + 1)
    if span.start > start or span.end < end or end < time.end:
        return float(average_onto(values, span, time).mean())
    return float(np.nanmean(values[(start - span.start) // span.step : (end - span.start) // span.step]))


def raw_series(
    series: pd.Series, unit: str | None, source: SeriesSource, reader: Varying, zone: str | None
) -> RawSeries:
    """A series in the parameter's unit, on even steps. `unit` is the one that its file states."""
    if series.dtype.kind not in "iuf":
        raise InputError("does not hold numbers.")
    amount = _amount_per_step(unit or source.unit, reader)
    factor = _unit_factor(unit, source, reader, amount or reader.unit)
    span, hours = None, np.ones(1)
    if isinstance(series.index, pd.DatetimeIndex):
        series, span, hours = _even(series, checked_zone(source.zone) if source.zone else zone)
    values = series.to_numpy(dtype=float, na_value=np.nan) * factor / (hours if amount else 1.0)
    return RawSeries(values, span, source, reader, per_step=bool(amount) and span is None)


def _amount_per_step(unit: str | None, reader: Varying) -> str | None:
    """MWh or m3, if the values are such amounts per step, where a rate or its shape is wanted."""
    for rate, amount, _ in (ENERGY, VOLUME):
        with suppress(InputError):  # a shape may be in any unit, known or not
            if unit and (reader.shape or reader.unit == rate) and units.factor(unit, amount) is not None:
                return amount
    return None


def _unit_factor(stated: str | None, source: SeriesSource, reader: Varying, wanted: str) -> float:
    unit = stated or source.unit
    if unit is None or reader.shape:
        return 1.0
    factor = units.factor(unit, wanted)
    if factor is None and not (reader.unit == "1" and "scale" in source.model_fields_set):
        raise InputError(f"is in {units.describe(unit)}, but {units.describe(reader.unit)} is needed.")
    if stated and source.unit and units.factor(source.unit, stated) != 1:
        raise InputError(f"is read in {stated}, as its file states a unit. Leave out unit: {source.unit}.")
    return factor or 1.0


def _even(series: pd.Series, zone: str | None) -> tuple[pd.Series, TimeAxis, Array]:
    """The series on evenly spaced, zoned times, and the hours that each value was given for.

    Times that are left out become missing values.
    """
    frequency = series.index.freq
    if series.index.hasnans:
        raise InputError("has a value without a time.")
    if series.index.tz is None:
        if zone is None:
            raise InputError("has times without a zone. Set time.zone, or give the Series one by tz_localize.")
        try:
            series = series.tz_localize(zone, ambiguous="infer")
        except Exception as error:  # the class depends on the version of pandas
            raise InputError(f"has times that do not fit the clocks in {zone} ({error}). Give its zone.") from None
    series = series.sort_index()
    index = series.index
    if not index.is_unique:
        raise InputError(f"has two values for {stamp(index[index.duplicated()][0])}.")
    if (edges := _calendar_edges(index, frequency)) is not None:
        # Days and months differ in length; each value holds for all hours of its own.
        lengths = pd.Series((edges[1:] - edges[:-1]) / HOUR, index=index)
        if lengths.nunique() == 1:
            return series, TimeAxis(index[0], edges[1] - edges[0], len(index)), lengths.to_numpy()
        hours = TimeAxis(index[0], HOUR, (edges[-1] - edges[0]) // HOUR)
        lengths = lengths.reindex(hours.index, method="ffill")
        return series.reindex(hours.index, method="ffill"), hours, lengths.to_numpy()
    gaps = (index[1:] - index[:-1]).unique()
    step = gaps.min() if len(gaps) else index[0] + (frequency or HOUR) - index[0]
    span = TimeAxis(index[0], step, (index[-1] - index[0]) // step + 1)
    if (gaps % step != pd.Timedelta(0)).any() or span.steps > min(10 * limits.MAX_STEPS, 2 * len(index) + 10_000):
        raise InputError("has uneven steps. Resample it to one step length.")
    return (series if len(gaps) <= 1 else series.reindex(span.index)), span, np.array([span.step_hours])


def _calendar_edges(index: pd.DatetimeIndex, frequency: Any) -> pd.DatetimeIndex | None:
    """The start of each period and the end of the last, if the periods are days, weeks, months or years."""
    clock = pd.DatetimeIndex(index.tz_localize(None), freq=None)
    if (clock - clock.normalize()).nunique() > 1 or not clock.is_unique:
        return None
    months, days = np.unique(np.diff(clock.year * 12 + clock.month)), (clock[1:] - clock[:-1]).days.unique()
    if len(clock) == 1:
        if frequency is None or (clock + frequency)[0] - clock[0] < 24 * HOUR:
            return None
        offset = frequency
    elif len(months) == 1 and clock.is_month_start.all():
        offset = pd.DateOffset(months=int(months[0]))
    elif len(months) == 1 and clock.is_month_end.all():
        raise InputError("is labelled by the ends of its periods. Label each by its start.")
    elif len(days) == 1:
        offset = pd.DateOffset(days=int(days[0]))
    else:
        return None
    end = (clock[-1] + offset).tz_localize(index.tz, ambiguous=True, nonexistent="shift_forward")
    return index.append(pd.DatetimeIndex([end]))
