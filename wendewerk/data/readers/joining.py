"""Joining the parts of one series that several files hold."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wendewerk.core import limits
from wendewerk.core.errors import InputError
from wendewerk.data.readers.axis import Step, moment, seconds_of
from wendewerk.data.readers.numbers import Floats

#: Differences up to this share of the largest value are rounding: between equal steps, and between a
#: published mean and the mean of the finer values.
_SAME_STEP_TOLERANCE = 1e-6
_MEAN_TOLERANCE = 1e-4


class DisagreementError(InputError):
    """Two sources give different values for the same time."""


@dataclass(frozen=True, eq=False)
class DisputedColumns(Mapping[str, pd.Series]):
    """Columns by name. One on which the sources disagree is listed, but taking it is an error."""

    agreed: Mapping[str, pd.Series]
    #: The message for each of the others.
    disputed: Mapping[str, str]

    def __getitem__(self, name: str) -> pd.Series:
        if name in self.disputed:
            raise DisagreementError(self.disputed[name])
        return self.agreed[name]

    def __contains__(self, name: object) -> bool:
        return name in self.agreed or name in self.disputed

    def __iter__(self) -> Iterator[str]:
        return iter([*self.agreed, *self.disputed])

    def __len__(self) -> int:
        return len(self.agreed) + len(self.disputed)


@dataclass(frozen=True)
class Part:
    """A series from one origin, on an evenly spaced index."""

    origin: str
    series: pd.Series
    step: Step
    unit: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def edges(self) -> pd.DatetimeIndex:
        return self.step.edges(self.series.index[0], len(self.series))


def held_over(part: Part, step: Step) -> Part:
    """The same mean values on a finer step that divides the part's own."""
    if part.step == step:
        return part
    counts = np.diff(seconds_of(part.edges)) // step.count
    _check_size(str(part.series.name), [part], int(counts.sum()), step)
    index = step.edges(part.series.index[0], int(counts.sum()))[:-1].rename("time")
    series = pd.Series(np.repeat(part.series.to_numpy(), counts), index, name=part.series.name)
    note = f"Values from {part.origin} are means over {part.step}, repeated in each step of {step}."
    return replace(part, series=series, step=step, notes=(*part.notes, note))


def on_fixed_step(part: Part) -> Part:
    """Days and months differ in length, so their means are repeated hour by hour."""
    if not part.step.follows_calendar:
        return part
    return held_over(part, Step(int(np.gcd.reduce(np.diff(seconds_of(part.edges)), initial=3600))))


def join(name: str, parts: Sequence[Part]) -> Part:
    """One series over the span of all parts, on their finest step. Where they overlap they must agree."""
    if len(parts) == 1:
        return parts[0]
    _check_units(name, parts)
    notes: list[str] = []
    if name.endswith("_capacity") and all(part.step.kind == "month" for part in parts):
        parts, notes = _without_revised_values(parts)
    parts = sorted(parts, key=lambda part: (part.step.follows_calendar, part.step.count, part.series.index[0]))
    step = _common_step(name, parts)
    zone = parts[0].series.index.tz
    start = min(part.series.index[0] for part in parts).tz_convert(zone)
    origin = int(step.ticks(pd.DatetimeIndex([start]))[0])
    edges = [(step.ticks(part.edges) - origin) // step.count for part in parts]
    steps = max(int(positions[-1]) for positions in edges)
    _check_size(name, parts, steps, step)

    values, owner = np.full(steps, np.nan), np.full(steps, -1)
    for number, (part, positions) in enumerate(zip(parts, edges, strict=True)):
        span = slice(positions[0], positions[-1])
        if (row := _first_disagreement(part, values[span], positions - positions[0])) is not None:
            overlap = slice(positions[row], positions[row + 1])
            raise DisagreementError(
                f"{parts[owner[overlap][0]].origin} and {part.origin} disagree on '{name}' at "
                f"{moment(part.series.index[row])}: {values[overlap].mean():.10g} and "
                f"{part.series.iloc[row]:.10g}{' ' + part.unit if part.unit else ''}. Remove one of them."
            )
        own = np.repeat(part.series.to_numpy(), np.diff(positions))
        fills = np.isnan(values[span]) & ~np.isnan(own)
        values[span][fills], owner[span][fills] = own[fills], number
        if fills.any():
            notes += part.notes
            if part.step != step:
                notes.append(f"Values from {part.origin} are means over {part.step}, repeated in each step of {step}.")
    series = pd.Series(values, step.edges(start, steps)[:-1].rename("time"), name=name)
    return Part(f"{len(parts)} sources", series, step, parts[0].unit, tuple(dict.fromkeys(notes)))


def _without_revised_values(parts: Sequence[Part]) -> tuple[list[Part], list[str]]:
    """Installed capacities are revised for years. Of two lists, the one that reaches further is the later."""
    kept, notes = [], []
    for part in parts:
        series = part.series
        for later in sorted(parts, key=lambda other: other.edges[-1], reverse=True):
            if later.edges[-1] <= part.edges[-1] or later.step != part.step:
                continue
            revised = later.series.reindex(series.index)
            differs = (series - revised).abs() > _SAME_STEP_TOLERANCE * revised.abs()
            if differs.any():
                first = differs.idxmax()
                notes.append(
                    f"The capacity of {first:%Y-%m-%d} is {revised[first]:.10g} in {later.origin} and "
                    f"{series[first]:.10g} in {part.origin}. The former reaches further and is taken as the "
                    "later revision, wherever they differ."
                )
                series = series.mask(differs)
        kept.append(replace(part, series=series))
    return kept, notes


def _check_units(name: str, parts: Sequence[Part]) -> None:
    for part in parts:
        if part.unit != parts[0].unit:
            raise InputError(
                f"'{name}' has {_unit_phrase(parts[0])} and {_unit_phrase(part)}, so they cannot be joined. "
                f"State the unit in both headers, like '{name} [MW]', or rename one column."
            )


def _unit_phrase(part: Part) -> str:
    return f"{f'the unit {part.unit}' if part.unit else 'no unit'} in {part.origin}"


def _check_size(name: str, parts: Sequence[Part], steps: int, step: Step) -> None:
    if steps > limits.MAX_STEPS:
        raise InputError(
            f"'{name}' from {', '.join(part.origin for part in parts[:3])} spans more than the limit of "
            f"{limits.MAX_STEPS:,} steps of {step}."
        )


def _common_step(name: str, parts: Sequence[Part]) -> Step:
    """The step on whose grid all intervals start and end."""
    first = parts[0]
    if all(part.step == first.step and part.series.index.tz == first.series.index.tz for part in parts):
        step = first.step
    elif first.step.follows_calendar:
        step = Step(3600)
    else:
        step = first.step
    origin = step.ticks(first.series.index[:1])[0]
    for part in parts:
        if ((step.ticks(part.edges) - origin) % step.count).any():
            raise InputError(
                f"'{name}' has steps of {first.step} from {moment(first.series.index[0])} in {first.origin} "
                f"and of {part.step} from {moment(part.series.index[0])} in {part.origin}. They do not fit."
            )
    return step


def _first_disagreement(part: Part, joined: Floats, edges: np.ndarray) -> int | None:
    """The first interval of the part whose value is not the mean of what is already there."""
    own = part.series.to_numpy()
    means = np.add.reduceat(joined, edges[:-1]) / np.diff(edges)
    both = ~np.isnan(own) & ~np.isnan(means)
    if not both.any():
        return None
    tolerance = _SAME_STEP_TOLERANCE if len(joined) == len(own) else _MEAN_TOLERANCE
    differs = np.abs(own - means) > tolerance * np.abs(own[both]).max()
    return int(differs.argmax()) if differs.any() else None
