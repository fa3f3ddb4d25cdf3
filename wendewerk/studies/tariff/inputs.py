"""The hourly load, renewables and prices that the study draws from the data."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.core.limits import MAX_STEPS
from wendewerk.core.time import HOUR, Array, TimeAxis, average_onto, stamp
from wendewerk.data.dataset import SYNTHETIC_NOTICE, Data

RENEWABLES = ("wind_onshore", "wind_offshore", "solar", "biomass", "hydro", "other_renewables")


@dataclass(frozen=True, eq=False)
class Inputs:
    """Hourly means in MW and EUR/MWh. Only the price may have missing values."""

    time: TimeAxis
    load: Array
    renewables: Array
    price: Array
    source: str
    credits: tuple[str, ...]
    synthetic: bool
    notes: tuple[str, ...]

    def scaled_renewables(self, factor: float) -> Array:
        """e_min + f (e - e_min)."""
        least = self.renewables.min()
        return np.asarray(least + factor * (self.renewables - least))

    @property
    def origin(self) -> str:
        """The synthetic notice, or the data's name and credits."""
        credits = "".join(f" {credit}." for credit in self.credits)
        return SYNTHETIC_NOTICE + credits if self.synthetic else f"Data: {self.source}.{credits}"


def read_inputs(data: Data, *, needs_price: bool) -> Inputs:
    """The whole hours that the load and the renewables have in common. A gap within them is refused."""
    present = [name for name, series in data.columns.items() if series.notna().any()]
    parts = _renewable_columns(present)
    has = f"{data.label or 'The data'} has: {', '.join(present) or 'no values'}."
    if "load" not in present:
        raise InputError(f"data: the tariff study needs the column 'load'. {has}")
    if not parts:
        raise InputError(f"data: the tariff study needs 'renewables', or any of {', '.join(RENEWABLES)}. {has}")
    if needs_price and "price" not in present:
        raise InputError(f"data: fitting the price curve needs the column 'price'. {has}")
    used = ["load", *parts]
    for name, unit in (dict.fromkeys(used, "MW") | ({"price": "EUR/MWh"} if needs_price else {})).items():
        if data.units.get(name, unit) != unit:
            raise InputError(f"data: '{name}' is in {data.units[name]}, but must be in {unit}.")

    series = {name: _trimmed(name, data.columns[name]) for name in used}
    time = _common_hours({name: axis for name, (_, axis) in series.items()})
    hourly = {name: average_onto(values, axis, time) for name, (values, axis) in series.items()}
    for name, values in hourly.items():
        if len(gaps := np.flatnonzero(~np.isfinite(values))):
            raise InputError(
                f"data: '{name}' lacks values in {len(gaps):,} of {time.steps:,} hours, first at "
                f"{time.label(gaps[0])}. Fill them (in Python: ww.read_series(path).interpolate()) or cut them off."
            )
    if hourly["load"].min() < 0:
        raise InputError(f"data: 'load' is negative at {time.label(int(hourly['load'].argmin()))}.")

    notes = [f"{name}: {note}" for name in used for note in data.notes.get(name, ())]
    if parts != ["renewables"] and set(parts) != set(RENEWABLES):
        notes.append(f"The renewables are only: {', '.join(parts)}.")
    if longer := [name for name, (_, axis) in series.items() if axis.end - axis.start > time.steps * HOUR]:
        notes.append(f"Cut to the whole hours that all series have in common: {', '.join(longer)}.")
    if coarse := [name for name, (_, axis) in series.items() if axis.step > HOUR]:
        notes.append(f"Held constant over steps of more than an hour: {', '.join(coarse)}.")
    if abs(time.years - 1) > 0.005:
        notes.append(
            f"The data covers {time.years:.3g} years. Costs, savings and the minimum of the renewables are those "
            "of this span; only the break-even battery price is scaled to years."
        )
    # Generated prices say nothing about a measured load, so they stand beside it only when asked for.
    synthetic = bool(data.synthetic.intersection([*used, "price"] if needs_price else used))
    with_price = "price" in present and (synthetic or "price" not in data.synthetic)
    price = _price(data.columns["price"], time) if with_price else np.full(time.steps, np.nan)
    renewables = np.sum([hourly[name] for name in parts], axis=0)
    return Inputs(time, hourly["load"], renewables, price, data.label, data.credits, synthetic, tuple(notes))


def _renewable_columns(present: list[str]) -> list[str]:
    """The columns to add up. A total stands in for its parts."""
    if "renewables" in present:
        return ["renewables"]
    names = ("wind", *RENEWABLES[2:]) if "wind" in present else RENEWABLES
    return [name for name in names if name in present]


def _trimmed(name: str, series: pd.Series) -> tuple[Array, TimeAxis]:
    """The values from the first that is there to the last."""
    steps = (series.index[1:] - series.index[:-1]).unique()
    if len(steps) != 1:
        raise InputError(f"data: '{name}' needs at least two rows and steps of one length, such as hours.")
    series = series.loc[series.first_valid_index() : series.last_valid_index()]
    return series.to_numpy(dtype=float), TimeAxis(series.index[0], steps[0], len(series))


def _common_hours(axes: dict[str, TimeAxis]) -> TimeAxis:
    last, first = max(axes, key=lambda name: axes[name].start), min(axes, key=lambda name: axes[name].end)
    start = axes[last].start.tz_convert(axes["load"].start.tz)
    clock = start.tz_localize(None)
    start += clock.ceil("h") - clock
    hours = int((axes[first].end - start) // HOUR)
    if hours < 1:
        raise InputError(
            f"data: the series have no whole hour in common: '{last}' starts at {stamp(axes[last].start)} "
            f"and '{first}' ends at {stamp(axes[first].end)}."
        )
    if hours > MAX_STEPS:
        raise InputError(f"data: {hours:,} hours are past the limit of {MAX_STEPS:,}.")
    return TimeAxis(start, HOUR, hours)


def _price(series: pd.Series, time: TimeAxis) -> Array:
    """The price in the hours that it covers."""
    price = np.full(time.steps, np.nan)
    values, axis = _trimmed("price", series)
    first, end = max(-((time.start - axis.start) // HOUR), 0), min((axis.end - time.start) // HOUR, time.steps)
    if end > first:
        price[first:end] = average_onto(values, axis, TimeAxis(time.start + first * HOUR, HOUR, end - first))
    return price
