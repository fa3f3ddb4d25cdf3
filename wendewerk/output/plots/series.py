"""Plots of a result's series."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib import dates
from matplotlib.axes import Axes

from wendewerk.core.errors import InputError, suggest
from wendewerk.core.measures import ENERGY, VOLUME, Measure
from wendewerk.core.time import Array
from wendewerk.core.units import readable_unit
from wendewerk.model.figures import passes_energy_on
from wendewerk.model.measures import ambient_label, bus_measure, component_measure, is_water
from wendewerk.model.namesakes import common_names, regions_of
from wendewerk.model.result import Result
from wendewerk.output import style
from wendewerk.output.colours import AMBIENT, LOSS, SHED, carrier_colour, colours_of
from wendewerk.output.losses import defers, loss_series, own_series
from wendewerk.output.plots.common import (
    NOISE,
    Moment,
    active,
    buses_of,
    canvas,
    expect,
    period,
    second_scale,
    stack,
    titled,
)
from wendewerk.output.summing import summed, summed_flows, sums

Names = str | Sequence[str] | None


def dispatch(
    result: Result, bus: str | None = None, start: Moment = None, end: Moment = None, *, ax: Axes | None = None
) -> Axes:
    """What feeds a bus, stacked above the axis, and what draws from it below. The default is the first bus."""
    bus, buses = buses_of(result, bus)
    steps, edges = period(result, start, end)
    flows, colours = summed_flows(result, buses, colours_of(result.dataset))
    # What must be taken or met lies at the axis, and what balances it further out.
    home = regions_of(result.dataset, "bus")[buses[0]] if len(buses) == 1 else None
    labels = common_names(result.dataset, region=home or None).values()
    category = dict(zip(labels, result.dataset["category"].values.tolist(), strict=True))
    rank = {"renewable": 0, "demand": 0, "supply": 1, "conversion": 2, "import": 4, "export": 4}
    flows = flows[sorted(flows, key=lambda name: rank.get(category.get(name, ""), 3))].iloc[steps]
    ax = canvas(ax, result.dataset, titled(result, f"Dispatch of {bus}"), 5)
    unit = bus_measure(result.dataset, buses[0]).rate
    unit = stack(ax, edges, pd.concat([flows, flows.iloc[-1:]]), colours, unit, "post")
    return _over_time(ax, result, f"Drawn (−) and fed (+), {unit}")


def levels(
    result: Result,
    storages: Names = None,
    start: Moment = None,
    end: Moment = None,
    *,
    relative: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """The levels of storages, by default of all that are used. With `relative`, as shares of their sizes.

    Beside energy, water has an axis of its own on the right.
    """
    names = _names(result, "storage", storages)
    steps, edges = period(result, start, end)
    before = result.dataset["start_level"].to_pandas()
    table = pd.DataFrame({name: [before[name], *result.level(name)] for name in names})
    sizes, colours = pd.Series({name: result.energy_capacity(name) for name in table}), colours_of(result.dataset)
    measures = {name: ENERGY if relative else component_measure(result.dataset, name) for name in names}
    if storages is None:
        common = common_names(result.dataset)
        table = sums(table.T, common).T
        table = table if active(table).empty else active(table)
        sizes = sums(sizes, common)[table.columns]
        colours, measures = {common[n]: colours[n] for n in names}, {common[n]: measures[n] for n in names}
    peaks = table.abs().max()
    if relative and not np.isfinite(sizes).all():
        raise InputError(f"relative: {sizes.index[~np.isfinite(sizes)][0]} has no size.")
    ax = canvas(ax, result.dataset, titled(result, "Storage levels"))
    # The large ones move slowly, and lie on top.
    order, lines = peaks.sort_values(ascending=False).index, {}
    measures, dashes = {name: measures[name] for name in order}, _dashes({name: colours[name] for name in order})
    for panel, measure, group in _by_measure(ax, measures):
        unit, scale = ("% of the size", sizes / 100) if relative else readable_unit(peaks[group].max(), measure.amount)
        shown = (table / scale).iloc[steps.start : steps.stop + 1]
        for rank, name in enumerate(group):
            look: dict[str, Any] = {"color": colours[name], "linewidth": _width(edges), "zorder": 3 - rank / len(group)}
            (lines[name],) = panel.plot(edges, shown[name], linestyle=dashes[name], **look)
        _over_time(panel, result, f"{'Level' if panel is ax else 'Level of water'}, {unit}")
    return _with_legend(ax, lines, measures)


def prices(
    result: Result, buses: Names = None, start: Moment = None, end: Moment = None, *, ax: Axes | None = None
) -> Axes:
    """The marginal cost on buses, by default on all. Only the LP has prices. Water has an axis of its own."""
    table = {name: result.price(name) for name in _names(result, "bus", buses)}
    steps, edges = period(result, start, end)
    ax = canvas(ax, result.dataset, titled(result, "Prices"))
    carriers, lines = result.dataset["carrier"].to_pandas(), {}
    colours = {name: carrier_colour(str(carriers[name])) for name in table}
    dashes = _dashes(colours)
    measures = {name: bus_measure(result.dataset, name) for name in table}
    for panel, measure, group in _by_measure(ax, measures):
        for name in group:
            values = table[name].to_numpy()[steps]
            look: dict[str, Any] = {"color": colours[name], "linestyle": dashes[name], "linewidth": _width(edges)}
            (lines[name],) = panel.step(edges, [*values, values[-1]], where="post", **look)
        unit = readable_unit(1, measure.price)[0]
        _over_time(panel, result, f"{'Price' if panel is ax else 'Price of water'}, {unit}")
    return _with_legend(ax, lines, measures)


def duration(result: Result, bus: str | None = None, components: Names = None, *, ax: Axes | None = None) -> Axes:
    """Each component's flow into a bus, in falling order: for how many hours it is reached."""
    (bus, buses), colours = buses_of(result, bus), colours_of(result.dataset)
    if components is None:
        flows, colours = summed_flows(result, buses, colours)
        flows = active(flows)
    else:
        flows = pd.DataFrame({name: result.flow(name, bus) for name in _names(result, "component", components)})
    rate, dashes = bus_measure(result.dataset, buses[0]).rate, _dashes({name: colours[name] for name in flows})
    unit, scale = readable_unit(float(np.abs(flows.to_numpy()).max(initial=0)), rate)
    hours = np.arange(len(flows) + 1) * result.dataset.attrs["step_hours"]
    ax, lines = canvas(ax, result.dataset, titled(result, f"Duration curves of {bus}"), 5), {}
    for name in flows:
        values = np.sort(flows[name].to_numpy())[::-1] / scale
        (lines[name],) = ax.step(hours, [*values, values[-1]], where="post", color=colours[name], ls=dashes[name])
    style.name_legend(ax, lines.items())
    ax.set(xlabel="Hours", ylabel=f"Drawn (−) and fed (+), {unit}", xlim=(0, hours[-1]))
    return ax


def heatmap(
    result: Result,
    name: str,
    bus: str | None = None,
    *,
    of: Literal["flow", "level", "price"] = "flow",
    ax: Axes | None = None,
) -> Axes:
    """A component's flow, a storage's level or a bus's price, by day and local time of day.

    The hour that the clock skips is blank, and the one that it repeats shows the mean of both.
    """
    expect(result, Result)
    if of not in (kinds := ["flow", "level", "price"]):
        raise InputError(f"of: there is no '{of}'. {suggest(str(of), kinds)}")
    series = result.flow(name, bus) if of == "flow" else getattr(result, of)(name)
    peak, label = float(series.abs().max()), of.capitalize()
    gives, takes = series.max() > NOISE * peak, series.min() < -NOISE * peak
    if of == "flow":
        label = "Drawn (−) and fed (+)" if gives and takes else "Drawn" if takes else "Fed"
        series = -series if label == "Drawn" else series
    data = result.dataset
    if of == "flow":
        unit = bus_measure(data, bus or data["connection_bus"].values[data["connection_component"] == name][0]).rate
    else:
        unit = component_measure(data, name).amount if of == "level" else bus_measure(data, name).price
    unit, scale = readable_unit(peak, unit)
    table = _by_day(series / scale, result.dataset.attrs["step_hours"])
    look: dict[str, Any] = {"cmap": style.COLOUR_MAP}
    if gives and takes:
        look = {"cmap": "PuOr_r", "vmin": -peak / scale, "vmax": peak / scale}
    ax = canvas(ax, result.dataset, titled(result, f"{of.capitalize()} of {name}" + (f" on {bus}" if bus else "")), 4)
    first = float(dates.date2num(table.columns[0]))  # type: ignore[no-untyped-call]
    extent = (first, first + table.shape[1], 0, 24)
    image = ax.imshow(table.to_numpy(), origin="lower", aspect="auto", interpolation="nearest", extent=extent, **look)
    colour_bar(ax, image, f"{label}, {unit}")
    ax.set(ylabel="Hour of the day", yticks=range(0, 25, 6))
    style.date_axis(ax)
    return ax


def colour_bar(ax: Axes, image: Any, label: str) -> None:
    bar = ax.figure.colorbar(image, ax=ax, pad=0.02)
    bar.set_label(label, fontsize=style.FONT_SIZE, parse_math=False)
    bar.ax.tick_params(labelsize=style.FONT_SIZE - 1)
    ax.grid(visible=False)


def _by_day(series: pd.Series, step_hours: float) -> pd.DataFrame:
    """A row for each time of day and a column for each day. Steps are cut into cells that fit the clock."""
    step, start = round(step_hours * 3600), series.index[0]
    cell = math.gcd(step, 3600, start.minute * 60 + start.second)
    values = np.repeat(series.to_numpy(), step // cell)
    clock = pd.date_range(start, periods=len(values), freq=f"{cell}s").tz_localize(None)
    days = clock.normalize()
    table = pd.Series(values).groupby([(clock - days) // pd.Timedelta(seconds=cell), days]).mean().unstack()
    return table.reindex(index=range(86400 // cell), columns=pd.date_range(days[0], days[-1]))


def energy_balance(result: Result, *, ax: Axes | None = None) -> Axes:
    """The energy that has entered the system since the start, above the axis, and below where it has gone."""
    expect(result, Result)
    data = result.dataset
    if not (rows := ~is_water(data, "flow")).any():
        raise InputError("This result has no energy, only water. Its balance is in the accounts.")

    def cumulated(series: Iterable[Array]) -> Array:
        return np.cumsum(sum(series, np.zeros(data.sizes["time"]))) * float(data.attrs["step_hours"])

    flows = pd.DataFrame(data["flow"].values[rows]).groupby(data["connection_component"].values[rows], sort=False).sum()
    inner = flows.index[passes_energy_on(data)[flows.index]]
    missing, category = {name: loss_series(data, name) for name in inner}, data["category"].to_pandas()
    harvesters = [name for name in inner if category[name] == "conversion" and missing[name].sum() < 0]
    shed = {name: own_series(data, name, "shed") for name in inner}
    held = {name: flows.loc[name].to_numpy() + missing[name] - shed[name] for name in inner}
    waiting = [name for name in inner if defers(data, name)]
    outside = {
        ambient_label(data, harvesters): (-cumulated(missing[name] for name in harvesters), AMBIENT),
        "Losses": (-cumulated(missing[name] for name in inner.difference(harvesters)), LOSS),
        "Change of storage levels": (cumulated(held[name] for name in inner.difference(waiting)), style.PURPLE),
        "Demand shifted": (cumulated(held[name] for name in waiting), style.SKY),
        "Demand shed": (cumulated(shed.values()), SHED),
    }
    table, colours = summed(data, flows.drop(index=inner))
    table = table.T.cumsum() * data.attrs["step_hours"]
    for label, (values, colour) in outside.items():
        free = f"{label} (all)" if label in table else label
        table[free], colours[free] = values, colour
    ax = canvas(ax, data, titled(result, "Cumulated energy balance"), 5)
    unit = stack(ax, period(result, None, None)[1], table.reindex(range(-1, len(table)), fill_value=0), colours, "MWh")
    return _over_time(ax, result, f"Used (−) and supplied (+), {unit}")


def _names(result: Result, dimension: str, chosen: Names) -> list[str]:
    expect(result, Result)
    if chosen is None:
        chosen = result.dataset[dimension].values.tolist()
    names = list(chosen) if np.iterable(chosen) and not isinstance(chosen, str) else [str(chosen)]
    if not names:
        raise InputError(f"There is no {dimension} to show.")
    for name in names:
        result._position(dimension, name)
    return names


def _by_measure(ax: Axes, measures: Mapping[str, Measure]) -> Iterator[tuple[Axes, Measure, list[str]]]:
    """The names that share a unit, with the axes for them."""
    for count, measure in enumerate(kind for kind in (ENERGY, VOLUME) if kind in measures.values()):
        group = [name for name in measures if measures[name] == measure]
        yield second_scale(ax, "right") if count else ax, measure, group


def _with_legend(ax: Axes, lines: Mapping[str, Any], measures: Mapping[str, Measure]) -> Axes:
    mixed = len(set(measures.values())) > 1
    style.name_legend(
        ax, ((name + " (right)" * (mixed and measures[name] == VOLUME), line) for name, line in lines.items())
    )
    if mixed and (box := ax.get_legend()):
        box.set_bbox_to_anchor((1.11, 1))
    return ax


def _dashes(colours: Mapping[str, str]) -> dict[str, Any]:
    """Lines of one colour, such as those of namesakes, get different dashes."""
    ranks = {name: list(colours.values())[:count].count(colours[name]) for count, name in enumerate(colours)}
    return {
        name: style.DASHES[rank] if rank < 4 else (0, (5, 1.5, *(1, 1.5) * (rank - 2))) for name, rank in ranks.items()
    }


def _width(edges: Any) -> float:
    return 1.4 if len(edges) < 1000 else 0.7


def _over_time(ax: Axes, result: Result, label: str) -> Axes:
    ax.set_ylabel(label)
    style.date_axis(ax, result.index.tz)
    return ax
