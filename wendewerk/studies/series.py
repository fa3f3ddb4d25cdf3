"""What all studies do with the data: choose columns, put them on one time axis, and say what was done."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.core.limits import MAX_STEPS
from wendewerk.core.time import HOUR, Array, TimeAxis, average_onto, stamp
from wendewerk.data.dataset import Data
from wendewerk.data.synthetic import synthetic_notice

RENEWABLES = ("wind_onshore", "wind_offshore", "solar", "biomass", "hydro", "other_renewables")
#: Mean loads in MW between which a German default is taken to fit the data.
GERMAN_LOAD = (25e3, 110e3)


def present_columns(data: Data) -> list[str]:
    """The columns that have any value. One on which the sources disagree counts, and is refused when it is used."""
    disputed = getattr(data.columns, "disputed", ())
    return [name for name in data.columns if name in disputed or data.columns[name].notna().any()]


def contents(data: Data) -> str:
    """What the data has, for a message on what it lacks."""
    return f"{data.label or 'The data'} has: {', '.join(present_columns(data)) or 'no values'}."


def renewable_parts(present: Sequence[str]) -> list[str]:
    """The renewable technologies, each once: a total, such as `wind`, stands in for its parts."""
    wind = ["wind"] if "wind" in present else ["wind_onshore", "wind_offshore"]
    hydro = ["hydro"] if "hydro" in present else ["hydro_run_of_river", "hydro_reservoir"]
    return [name for name in (*wind, "solar", "biomass", *hydro, "geothermal", "other_renewables") if name in present]


def renewable_columns(present: Sequence[str]) -> list[str]:
    """The columns that add up to all renewables."""
    return ["renewables"] if "renewables" in present else renewable_parts(present)


def load_and_renewables(data: Data, study: str) -> list[str]:
    """`load` and the columns of the renewables, without which `study` cannot run."""
    present = present_columns(data)
    if "load" not in present:
        raise InputError(f"data: the {study} study needs the column 'load'. {contents(data)}")
    if not (parts := renewable_columns(present)):
        raise InputError(
            f"data: the {study} study needs 'renewables', or any of {', '.join(RENEWABLES)}. {contents(data)}"
        )
    return ["load", *parts]


def check_unit(data: Data, name: str, unit: str) -> None:
    """Refuse a column that is known to be in another unit."""
    if data.units.get(name, unit) != unit:
        raise InputError(f"data: '{name}' is in {data.units[name]}, but must be in {unit}.")


def on_common_axis(data: Data, names: Sequence[str], *, hourly: bool) -> tuple[TimeAxis, dict[str, Array], list[str]]:
    """Powers over their common span, in whole hours or else on their longest step, with notes. Gaps stay."""
    for name in names:
        check_unit(data, name, "MW")
    series = {name: _trimmed(name, data.columns[name]) for name in names}
    axes = {name: axis for name, (_, axis) in series.items()}
    time = _common_axis(axes, hourly)
    values = {name: average_onto(column, axis, time) for name, (column, axis) in series.items()}
    if "load" in values and (values["load"] < 0).any():
        raise InputError(f"data: 'load' is negative at {time.label(int(np.nanargmin(values['load'])))}.")

    notes = column_notes(data, names)
    parts = [name for name in names if name != "load"]
    if parts and parts != ["renewables"] and not set(parts) >= set(RENEWABLES):
        notes.append(f"The renewables are only: {', '.join(parts)}.")
    # Empty rows at either end are gaps too, so they count as part of a series' span.
    if longer := [name for name in names if len(data.columns[name]) * axes[name].step > time.end - time.start]:
        notes.append(f"Cut to the whole {_steps(time)} that all series have in common: {', '.join(longer)}.")
    if coarse := [name for name in names if axes[name].step > time.step]:
        notes.append(f"Held constant over steps of more than an hour: {', '.join(coarse)}.")
    if not hourly and (fine := [name for name in names if axes[name].step < time.step]):
        notes.append(f"Averaged to steps of {time.step_hours:g} h: {', '.join(fine)}.")
    return time, values, notes


def where_known(data: Data, name: str, time: TimeAxis) -> Array:
    """A column in the steps that it covers, and missing in the others."""
    result = np.full(time.steps, np.nan)
    values, axis = _trimmed(name, data.columns[name])
    first = max(-((time.start - axis.start) // time.step), 0)
    end = min((axis.end - time.start) // time.step, time.steps)
    if end > first:
        result[first:end] = average_onto(values, axis, TimeAxis(time.start + first * time.step, time.step, end - first))
    return result


def describe_gaps(name: str, values: Array, time: TimeAxis) -> str:
    """How many values are missing, and from when; empty if none is."""
    if not len(gaps := np.flatnonzero(~np.isfinite(values))):
        return ""
    return f"'{name}' lacks values in {len(gaps):,} of {time.steps:,} {_steps(time)}, first at {time.label(gaps[0])}."


def refuse_gaps(columns: Mapping[str, Array], time: TimeAxis) -> None:
    """For studies in which each step depends on others."""
    for name, values in columns.items():
        if gaps := describe_gaps(name, values, time):
            raise InputError(f"data: {gaps} Fill them (in Python: ww.read_series(path).interpolate()) or cut them off.")


def column_notes(data: Data, names: Iterable[str]) -> list[str]:
    """What the readers did to these columns. Columns with the same note share a line."""
    concerned = defaultdict(list)
    for name in names:
        for note in data.notes.get(name, ()):
            concerned[note].append(name)
    return [f"{', '.join(columns)}: {note}" for note, columns in concerned.items()]


def is_one_year(time: TimeAxis) -> bool:
    """Whether the span is a year, give or take two days."""
    return abs(time.years - 1) <= 0.005


def origin_line(source: str, credits: Iterable[str], synthetic: bool) -> str:
    """The synthetic notice, or the data's name and credits."""
    lines = "".join(f" {credit}." for credit in credits)
    return synthetic_notice(source) + lines if synthetic else f"Data: {source}.{lines}"


def _steps(time: TimeAxis) -> str:
    return "hours" if time.step == HOUR else "steps"


def _trimmed(name: str, series: pd.Series) -> tuple[Array, TimeAxis]:
    """The values from the first that is there to the last."""
    steps = (series.index[1:] - series.index[:-1]).unique()
    if len(steps) != 1:
        raise InputError(f"data: '{name}' needs at least two rows and steps of one length, such as hours.")
    series = series.loc[series.first_valid_index() : series.last_valid_index()]
    return series.to_numpy(dtype=float), TimeAxis(series.index[0], steps[0], len(series))


def _common_axis(axes: Mapping[str, TimeAxis], hourly: bool) -> TimeAxis:
    last, first = max(axes, key=lambda name: axes[name].start), min(axes, key=lambda name: axes[name].end)
    start = axes[last].start.tz_convert(next(iter(axes.values())).start.tz)
    coarsest = max(axes.values(), key=lambda axis: axis.step)
    step, word = (HOUR, "hour") if hourly else (coarsest.step, "step")
    clock = start.tz_localize(None)
    start += clock.ceil("h") - clock if hourly else (coarsest.start - start) % step
    steps = int((axes[first].end - start) // step)
    if steps < 1:
        raise InputError(
            f"data: the series have no whole {word} in common: '{last}' starts at {stamp(axes[last].start)} "
            f"and '{first}' ends at {stamp(axes[first].end)}."
        )
    if steps > MAX_STEPS:
        raise InputError(f"data: {steps:,} {word}s are past the limit of {MAX_STEPS:,}.")
    return TimeAxis(start, step, steps)
