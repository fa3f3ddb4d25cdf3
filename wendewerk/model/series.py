"""One series on its way from where the user keeps it to an array on the scenario's time axis."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wendewerk.core import limits, units
from wendewerk.core.errors import InputError
from wendewerk.core.series import SeriesSource, Varying
from wendewerk.core.time import Array, TimeAxis, average_onto, stamp
from wendewerk.model.horizon import checked_zone


@dataclass
class RawSeries:
    """A series as found, with its own time axis if it has dates."""

    values: Array
    span: TimeAxis | None
    source: SeriesSource
    reader: Varying
    #: What was done to it.
    notes: list[str] = field(default_factory=list)

    def onto(self, time: TimeAxis) -> Array:
        """The mean in each step, checked against the parameter's range."""
        values, span = self.values, self.span or time
        if self.span is None and len(values) != time.steps:
            raise InputError(f"has {len(values)} values, but the horizon has {time.steps} steps.")
        if self.source.redate and self.span is not None:
            values, span = self._redated(span, time)
        if span.start > time.start or span.end < time.end:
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
        missing = (
            f"{len(gaps)} missing value{'s' * (len(gaps) > 1)}, first at {span.label(used.start + gaps[0])}"
        )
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

    def _redated(self, span: TimeAxis, time: TimeAxis) -> tuple[Array, TimeAxis]:
        """The same dates and standard times from the series' own years, which repeat if there are too few."""
        step = pd.Timedelta(
            seconds=int(np.gcd(int(span.step.total_seconds()), int(time.step.total_seconds())))
        )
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
            raise InputError(
                f"has no value for the date and time of {moved.label(outside[0])} in its own year."
            )
        self.notes.append(f"moved from {first_year} to {time.start.year} by date; weekdays are not matched.")
        return self.values[positions], moved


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
    span = None
    if isinstance(series.index, pd.DatetimeIndex):
        series, span = _even(series, checked_zone(source.zone) if source.zone else zone)
    values = series.to_numpy(dtype=float, na_value=np.nan) * _unit_factor(unit, source, reader)
    return RawSeries(values, span, source, reader)


def _unit_factor(stated: str | None, source: SeriesSource, reader: Varying) -> float:
    unit = stated or source.unit
    if unit is None or reader.shape:
        return 1.0
    factor = units.factor(unit, reader.unit)
    if factor is None and not (reader.unit == "1" and "scale" in source.model_fields_set):
        raise InputError(f"is in {units.describe(unit)}, but {units.describe(reader.unit)} is needed.")
    if stated and source.unit and units.factor(source.unit, stated) != 1:
        raise InputError(f"is read in {stated}, as its file states a unit. Leave out unit: {source.unit}.")
    return factor or 1.0


def _even(series: pd.Series, zone: str | None) -> tuple[pd.Series, TimeAxis]:
    """The series on evenly spaced, zoned times. Times that are left out become missing values."""
    if series.index.hasnans:
        raise InputError("has a value without a time.")
    if series.index.tz is None:
        if zone is None:
            raise InputError(
                "has times without a zone. Set time.zone, or give the Series one by tz_localize."
            )
        try:
            series = series.tz_localize(zone, ambiguous="infer")
        except Exception as error:  # the class depends on the version of pandas
            raise InputError(
                f"has times that do not fit the clocks in {zone} ({error}). Give its zone."
            ) from None
    series = series.sort_index()
    index = series.index
    if not index.is_unique:
        raise InputError(f"has two values for {stamp(index[index.duplicated()][0])}.")
    gaps = (index[1:] - index[:-1]).unique()
    step = gaps.min() if len(gaps) else pd.Timedelta(index.freq or "1h")
    if (
        len(gaps) > 1
        and (calendar := pd.infer_freq(index.tz_localize(None)) if len(index) > 2 else None)
        and step.days + (step.seconds >= 82800)
    ):
        # Days and months differ in length; each value holds for all hours of its own.
        if calendar.startswith(("ME", "YE", "QE")):
            raise InputError("is labelled by the ends of its periods. Label each by its start.")
        end = (index[-1].tz_localize(None) + pd.tseries.frequencies.to_offset(calendar)).tz_localize(index.tz)
        hours = TimeAxis(index[0], pd.Timedelta(hours=1), (end - index[0]) // pd.Timedelta(hours=1))
        return series.reindex(hours.index, method="ffill"), hours
    span = TimeAxis(index[0], step, (index[-1] - index[0]) // step + 1)
    if (gaps % step).any() or span.steps > min(10 * limits.MAX_STEPS, 2 * len(index) + 10_000):
        raise InputError("has uneven steps. Resample it to one step length.")
    return (series if len(gaps) <= 1 else series.reindex(span.index)), span
