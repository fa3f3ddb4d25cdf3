"""What the plots of results share: checked arguments, a titled figure, a period and stacks."""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any, Literal

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes

from wendewerk.core.errors import InputError
from wendewerk.core.time import stamp
from wendewerk.core.units import readable_unit
from wendewerk.model.compare import Comparison
from wendewerk.model.namesakes import common_names, members
from wendewerk.model.result import MODE_TITLES, Result
from wendewerk.output import style

Moment = str | date | None
#: Series below this share of the largest are rounding, and get no place in a legend.
NOISE = 1e-6
#: The categories whose capacity is not that of a plant.
NO_PLANTS = ("import", "export", "transport")
_STACK_ORDER = ("renewable", "supply", "import", "conversion", "storage")


def expect(value: object, kind: type) -> None:
    """Refuse what the plot cannot show."""
    if not isinstance(value, kind):
        hint = " Take its .rules or .optimal." if kind is Result and isinstance(value, Comparison) else ""
        raise InputError(f"This plot needs a {kind.__name__}, but got a {type(value).__name__}.{hint}")


def origin_of(dataset: xr.Dataset) -> str:
    """The footer: the synthetic notice or the source, and the credits."""
    attrs = dataset.attrs
    return " ".join([attrs["synthetic"] or f"Data: {attrs['data_source']}.", *json.loads(attrs["credits"])])


def canvas(ax: Axes | None, dataset: xr.Dataset, title: str, height: float = 4.5, **size: float) -> Axes:
    """The caller's axes, or those of a new figure of pyplot."""
    with style.shown():
        return style.panels(ax, 1, 1, height=height, title=title, origin=origin_of(dataset), **size)[0]


def second_scale(ax: Axes, side: Literal["right", "top"]) -> Axes:
    """Axes over the same area, for water beside energy."""
    twin: Any = ax.twinx() if side == "right" else ax.twiny()
    style.apply_style(twin)
    twin.grid(visible=False)
    twin.spines[side].set_visible(True)
    return twin  # type: ignore[no-any-return]


def titled(result: Result, subject: str, region: str | None = None) -> str:
    return f"{subject}{f', {region}' if region else ''} ({MODE_TITLES[result.mode].lower()})\n{result._heading()}"


def buses_of(result: Result, bus: str | None) -> tuple[str, list[str]]:
    """The bus named, or else the scenario's first. A name without its region stands for that bus in all regions."""
    expect(result, Result)
    names, alike = result.dataset["bus"].values.tolist(), members(common_names(result.dataset, "bus"))
    bus = next(iter(alike)) if bus is None else bus
    if bus in alike and bus not in names:
        return bus, alike[bus]
    return bus, [names[result._position("bus", bus)]]


def period(result: Result, start: Moment, end: Moment) -> tuple[slice, Any]:
    """The steps that touch the period, and their edges in UTC. `end` is exclusive."""
    index = result.index
    edges = index.append(index[-1:] + pd.Timedelta(hours=result.dataset.attrs["step_hours"]))
    first = edges[0] if start is None else _moment("start", start, index.tz)
    last = edges[-1] if end is None else _moment("end", end, index.tz)
    steps = np.flatnonzero((edges[1:] > first) & (edges[:-1] < last))
    if last <= first or not len(steps):
        raise InputError(
            f"start, end: no step lies from {stamp(first)} to {stamp(last)}. "
            f"The result covers {stamp(edges[0])} to {stamp(edges[-1])}, and the end is exclusive."
        )
    return slice(steps[0], steps[-1] + 1), edges[steps[0] : steps[-1] + 2].tz_convert(None).to_numpy()


def _moment(key: str, value: object, zone: Any) -> pd.Timestamp:
    try:
        moment = pd.Timestamp(value) if isinstance(value, str | date | np.datetime64) else pd.NaT
    except ValueError:
        moment = pd.NaT
    if moment is pd.NaT:
        raise InputError(f"{key}: {value!r} is not a time. Write it as 2024-06-01 or 2024-06-01 12:00.")
    return moment if moment.tz else moment.tz_localize(zone, ambiguous=True, nonexistent="shift_forward")


def active(table: pd.DataFrame) -> pd.DataFrame:
    """The columns that are not zero throughout."""
    peaks = table.abs().max()
    return table.loc[:, peaks > NOISE * peaks.max()]


def stack(ax: Axes, x: Any, table: pd.DataFrame, colours: Mapping[Any, str], unit: str, step: Any = None) -> str:
    """Stack what is positive above the axis and what is negative below. Gives the unit that it chose."""
    table = active(table)
    unit, scale = readable_unit(float(table.clip(lower=0).sum(axis=1).max()), unit)
    sides: list[list[tuple[Any, Any]]] = [[], []]
    for sign, entries in zip((1, -1), sides, strict=True):
        base = np.zeros(len(x))
        for name, values in table.items():
            part = sign * np.maximum(sign * values.to_numpy(), 0) / scale
            if part.any():
                look: dict[str, Any] = {"color": colours[name], "linewidth": 0, "rasterized": len(x) > 2000}
                entries.append((name, ax.fill_between(x, base, base + part, step=step, label=str(name), **look)))
                base = base + part
    ax.axhline(0, color=style.BLACK, linewidth=0.6)
    style.name_legend(ax, dict([*sides[0][::-1], *sides[1]]).items())
    return unit


def in_stack_order(dataset: xr.Dataset) -> list[str]:
    """The components, with sources first and what balances them later."""
    ranks = {category: rank for rank, category in enumerate(_STACK_ORDER)}
    category = dict(zip(dataset["component"].values.tolist(), dataset["category"].values.tolist(), strict=True))
    return sorted(category, key=lambda name: ranks.get(category[name], len(ranks)))


def stacked_bars(
    ax: Axes,
    table: pd.DataFrame,
    colours: Mapping[Any, str],
    unit: str,
    *,
    places: Sequence[float] | None = None,
    totals: bool = True,
) -> str:
    """A bar for each row, with what is negative below the axis and its sum on top. Gives the unit that it chose."""
    table, x = active(table.fillna(0.0)), list(places or range(len(table)))
    largest = float(np.abs(table.to_numpy()).max(initial=0.0))
    unit, scale = readable_unit(largest, unit)
    least = NOISE * largest / scale
    sides: list[list[tuple[Any, Any]]] = [[], []]
    for sign, entries in zip((1, -1), sides, strict=True):
        base = np.zeros(len(table))
        for name, values in table.items():
            part = sign * np.maximum(sign * values.to_numpy(), 0) / scale
            if (abs(part) > least).any():
                look: dict[str, Any] = {"color": colours[name], "edgecolor": "white", "linewidth": 0.3}
                entries.append((name, ax.bar(x, part, 0.75, bottom=base, label=style.plain(name), **look)))
                base = base + part
        if totals and sign > 0:
            for place, top, total in zip(x, base, table.sum(axis=1) / scale, strict=True):
                ax.text(place, top, short(total), ha="center", va="bottom", fontsize=style.FONT_SIZE - 1)
    ax.use_sticky_edges = False
    ax.axhline(0, color=style.BLACK, linewidth=0.6)
    ax.grid(visible=False, axis="x")
    style.name_legend(ax, dict([*sides[0][::-1], *sides[1]]).items())
    return unit


def short(value: float) -> str:
    """A number beside a bar."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{round(value, 6) + 0.0:.3g}"
