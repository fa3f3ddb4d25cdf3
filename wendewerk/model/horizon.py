"""The horizon of a scenario: what the user states, completed from the series that are used."""

import datetime
import zoneinfo
from collections.abc import Mapping
from typing import Annotated, Any

import pandas as pd

from wendewerk.core import limits
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.parameters import Parameters
from wendewerk.core.quantities import Number, Reader
from wendewerk.core.time import TimeAxis, stamp, zone_name

DEFAULT_ZONE = "Europe/Berlin"


class _Moment(Reader):
    def read(self, value: Any) -> pd.Timestamp:
        try:
            if not isinstance(value, datetime.date):
                text = str(value).strip()
                value = datetime.datetime.fromisoformat(f"{text}-01-01" if len(text) == 4 else text)
            if 1800 <= value.year <= 2200:
                return pd.Timestamp(value)
        except ValueError:
            pass
        raise InputError(f"'{value}' is not a time from 1800 to 2200, written like 2024-01-31 or 2024-01-31 06:00.")


class _Count(Number):
    def read(self, value: Any) -> int:
        number = super().read(value)
        if number != int(number):
            raise InputError(f"{value} is not a whole number.")
        return int(number)


def checked_zone(zone: str) -> str:
    """The name of a time zone, if there is such a zone."""
    try:
        pd.Timestamp(0, tz=zone)
    except (KeyError, ValueError, OSError, TypeError):
        names = sorted(zoneinfo.available_timezones())
        hint = suggest(zone, names)
        hint = hint if hint.startswith("Did") else f"Use a name like {DEFAULT_ZONE} or UTC."
        raise InputError(f"zone: '{zone}' is not a time zone. {hint}") from None
    return zone


class Horizon(Parameters):
    """The time that a scenario covers. What is left out comes from the series that it uses."""

    start: Annotated[Any, _Moment()] = None
    """The start of the first step. Default: where all dated series have begun."""
    end: Annotated[Any, _Moment()] = None
    """The end of the last step, in place of `steps`. Default: where the first dated series ends."""
    steps: Annotated[int | None, _Count("1", low=1, high=limits.MAX_STEPS)] = None
    """The number of steps."""
    step: Annotated[float | None, Number("h", low=1 / 3600, high=8784)] = None
    """The length of a step. Default: that of the finest dated series, or else 1 h."""
    zone: str | None = None
    """The time zone. Default: that of the dated series, or else Europe/Berlin."""

    def check_values(self) -> None:
        if self.end is not None and self.steps is not None:
            raise InputError("end: cannot be combined with steps.")
        if self.zone is not None:
            checked_zone(self.zone)

    def axis(self, spans: Mapping[str, TimeAxis], lengths: Mapping[str, int]) -> TimeAxis:
        """The time axis, given the spans of the dated series and the lengths of the others, by place."""
        zones = [span.start.tz for span in spans.values()]
        named = [zone for zone in zones if "/" in str(zone)]
        stated = [self.start.tz] if self.start is not None and self.start.tz else []
        zone = self.zone or next(iter(named + zones + stated), DEFAULT_ZONE)
        if self.step is not None:
            step = pd.Timedelta(seconds=round(self.step * 3600))
        else:
            step = min((span.step for span in spans.values()), default=pd.Timedelta(hours=1))
        if self.start is not None:
            with place("time.start: "):
                start = _zoned(self.start, zone)
        elif spans:
            start = max(span.start for span in spans.values()).tz_convert(zone)
        else:
            raise InputError("time.start: is required, as no series has dates. Add time: {start: 2024-01-01}.")
        steps = self.steps or self._count(start, step, spans, lengths)
        if steps > limits.MAX_STEPS or step.total_seconds() * steps > 200 * 366 * 86400:
            raise InputError(f"time: {steps:,} steps are past the limit of {limits.MAX_STEPS:,} or 200 years.")
        return TimeAxis(start, step, steps)

    def _count(
        self,
        start: pd.Timestamp,
        step: pd.Timedelta,
        spans: Mapping[str, TimeAxis],
        lengths: Mapping[str, int],
    ) -> int:
        if self.end is not None:
            with place("time.end: "):
                steps = (_zoned(self.end, start.tz) - start) / step
                if steps <= 0:
                    raise InputError(f"is not after the start, {stamp(start)}.")
                if steps != int(steps):
                    raise InputError(f"is {steps:g} steps after the start, which is not a whole number.")
            return int(steps)
        if spans:
            where, first_to_end = min(spans.items(), key=lambda item: item[1].end)
            if first_to_end.end < start + step:
                raise InputError(
                    f"{where}: ends at {stamp(first_to_end.end)}, but the horizon cannot start before "
                    f"{stamp(start)}. To move a series by whole years, add redate: true."
                )
            return int((first_to_end.end - start) // step)
        if lengths:
            return next(iter(lengths.values()))
        raise InputError("time.steps: is required, or time.end, as no series gives the length.")


def stated_horizon(time: TimeAxis) -> dict[str, Any]:
    """The values of a horizon that gives this axis, whatever the series."""
    return {"start": time.start, "steps": time.steps, "step": time.step_hours, "zone": zone_name(time.start)}


def _zoned(moment: pd.Timestamp, zone: Any) -> pd.Timestamp:
    if moment.tz is not None:
        return moment.tz_convert(zone)
    zoned = moment.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    if zoned is pd.NaT:
        raise InputError(f"the clocks in {zone} skip or repeat {moment}. Add the offset, as in +01:00.")
    return zoned
