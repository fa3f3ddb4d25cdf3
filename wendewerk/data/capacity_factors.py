"""Installed capacity over time, and generation as a share of it. Private."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.readers.axis import seconds_of
from wendewerk.data.readers.joining import Part, on_fixed_step

WEATHER_DRIVEN = ("wind_onshore", "wind_offshore", "solar")

#: A trend says little about the time beyond this.
_YEARS_EXTRAPOLATED = 2


def with_capacity_factors(parts: Mapping[str, Part]) -> dict[str, Part]:
    """Put all series on fixed steps, capacities by interpolation, and add the capacity factors."""
    yearly = {name: part for name, part in parts.items() if name.endswith("_capacity") and part.step.kind == "month"}
    result = {name: on_fixed_step(part) for name, part in parts.items() if name not in yearly}
    fallback = next((result[name] for name in (*WEATHER_DRIVEN, "load") if name in result), None)
    for name, part in yearly.items():
        result[name] = _interpolated(part, result.get(name.removesuffix("_capacity"), fallback) or on_fixed_step(part))
    for name in WEATHER_DRIVEN:
        if name in result and f"{name}_capacity" in result and f"{name}_capacity_factor" not in result:
            result[f"{name}_capacity_factor"] = _factor(name, result[name], result[f"{name}_capacity"])
    return result


def _interpolated(capacity: Part, like: Part) -> Part:
    """Capacity at the start of each step of `like`, from values that hold at the start of their period."""
    index = like.series.index
    times, values = seconds_of(index), np.full(len(index), np.nan)
    known = capacity.series.dropna()
    notes = list(capacity.notes)
    if len(known):
        knots, levels, last = seconds_of(known.index), known.to_numpy(), known.index[-1]
        limit = last + pd.DateOffset(years=_YEARS_EXTRAPOLATED)
        if last < capacity.series.index[-1]:  # the file lists a later period without a value
            limit = capacity.edges[capacity.series.index.get_loc(last) + 1]
        between = (times >= knots[0]) & (times <= knots[-1])
        beyond = (times > knots[-1]) & (times < limit.timestamp())
        slope = (levels[-1] - levels[-2]) / (knots[-1] - knots[-2]) if len(known) > 1 else 0.0
        values[between] = np.interp(times[between], knots, levels)
        values[beyond] = np.maximum(levels[-1] + slope * (times[beyond] - knots[-1]), 0.0)
        if count := int((between & ~np.isin(times, knots)).sum()):
            notes.append(f"Installed capacity is interpolated between its start values in {count:,} steps.")
        if beyond.any() and len(known) > 1:
            notes.append(
                f"Installed capacity is extrapolated beyond its last value, of {last:%Y-%m-%d}, in "
                f"{beyond.sum():,} steps, at the rate of the period before."
            )
        elif beyond.any():
            notes.append(
                f"Installed capacity is held at its only value, of {last:%Y-%m-%d}, in {beyond.sum():,} "
                "steps. Add the capacities of the next year to account for growth."
            )
    if count := int(np.isnan(values).sum()):
        notes.append(f"Installed capacity is not known for {count:,} steps, which are gaps.")
    series = pd.Series(values, index, name=capacity.series.name)
    return replace(capacity, series=series, step=like.step, notes=tuple(notes))


def _factor(name: str, generation: Part, capacity: Part) -> Part:
    if generation.unit != capacity.unit:
        raise InputError(
            f"'{name}' in {generation.origin} has the unit {generation.unit or 'none'}, but "
            f"'{name}_capacity' in {capacity.origin} has {capacity.unit or 'none'}. State both in the "
            f"header, like '{name} [MW]'."
        )
    index = generation.series.index
    rows = (seconds_of(index) - seconds_of(capacity.series.index[:1])[0]) // capacity.step.count
    inside = (rows >= 0) & (rows < len(capacity.series))
    installed = np.full(len(index), np.nan)
    installed[inside] = capacity.series.to_numpy()[rows[inside]]
    factor = generation.series.to_numpy() / np.where(installed > 0, installed, np.nan)
    notes = [*generation.notes, *capacity.notes]
    if count := int((factor > 1).sum()):
        if count > 0.25 * np.isfinite(factor).sum() and np.nanmax(factor) > 2:
            raise InputError(
                f"'{name}' in {generation.origin} is up to {np.nanmax(factor):.3g} times the capacity in "
                f"{capacity.origin}. Are both for the same region and in the right unit?"
            )
        notes.append(f"{count:,} capacity factors above 1 (up to {np.nanmax(factor):.3f}) are clipped to 1.")
    if count := int((factor < 0).sum()):
        notes.append(f"{count:,} capacity factors below 0 (down to {np.nanmin(factor):.3g}) are clipped to 0.")
    series = pd.Series(np.clip(factor, 0, 1), index, name=f"{name}_capacity_factor")
    return Part(generation.origin, series, generation.step, "1", tuple(notes))
