"""From the frames of single replies to series over the years that were asked for."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence

import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.dataset import Data
from wendewerk.data.downloads.client import Client
from wendewerk.data.downloads.request import Request, now
from wendewerk.data.readers.axis import Step, moment
from wendewerk.data.readers.joining import Part, join
from wendewerk.data.readers.options import GERMAN_TIME

_LOG = logging.getLogger("wendewerk")

#: A reply, and the start and end of the period that it was asked for.
Reply = tuple[pd.DataFrame | None, pd.Timestamp, pd.Timestamp]


def assemble(request: Request, client: Client, replies: Iterable[Reply], expected: Sequence[str]) -> Data:
    """Each series on its finest step, with its gaps noted. A series without any value is left out."""
    parts: defaultdict[str, list[Part]] = defaultdict(list)
    credits = []
    for frame, start, end in replies:
        if frame is None or len(frame) < 2:  # a single row does not show how long it lasts
            continue
        attrs, frame.attrs = frame.attrs, {}  # pandas would copy them at every step
        step = Step(int((frame.index[1] - frame.index[0]).total_seconds()))
        inside = (frame.index >= max(start, request.start)) & (frame.index < min(end, request.end))
        for name, series in frame[inside].tz_convert(GERMAN_TIME).items():
            if series.notna().any():
                own = _notes_on(name, attrs["notes"], frame.columns)
                parts[name].append(Part(client.name, series, step, attrs["units"].get(name), own))
                credits.append(attrs["credit"])
    if not parts:
        raise InputError(f"{client.name} has no data for this time.")
    if absent := [name for name in expected if name not in parts]:
        _LOG.warning("Warning: %s has no values of %s for this time.", client.name, ", ".join(absent))
    for note in client.notes:
        _LOG.warning("Warning: %s", note)
    columns, units, notes = {}, {}, {}
    for name, found in parts.items():
        part = join(name, found)
        columns[name], gaps = _over_whole_span(part, request)
        notes[name] = (*part.notes, *gaps, *client.notes)
        if part.unit:
            units[name] = part.unit
    return Data(columns, units, request.label, notes=notes, credits=tuple(dict.fromkeys(credits)))


def _notes_on(name: str, notes: Sequence[str], columns: Iterable[str]) -> tuple[str, ...]:
    """A frame's notes are about all columns, or start with the name of one."""
    others = tuple(f"{column}: " for column in columns if column != name)
    return tuple(note.removeprefix(f"{name}: ") for note in notes if not note.startswith(others))


def _over_whole_span(part: Part, request: Request) -> tuple[pd.Series, list[str]]:
    """What is missing at either end is a gap too, except for the future."""
    step, notes = pd.Timedelta(seconds=part.step.count), []
    if (part.series.index[0] - request.start) % step:
        raise InputError(f"'{part.series.name}' has steps of {part.step} that do not fit the calendar year.")
    end = request.end
    if end > now():
        end = part.series.last_valid_index() + step
        notes.append(f"The year is not over; the values end at {moment(end)}.")
    series = part.series.reindex(pd.date_range(request.start, end, freq=step, inclusive="left", unit="ns", name="time"))
    if count := int(series.isna().sum()):
        notes.append(f"{count:,} of {len(series):,} values are missing, first at {moment(series.isna().idxmax())}.")
    return series, notes
