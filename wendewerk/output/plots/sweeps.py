"""Plots of a sweep's dataset. A case without a result is a gap."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wendewerk.core.errors import InputError, suggest
from wendewerk.core.units import readable_unit
from wendewerk.model.figures import UNITS
from wendewerk.output import style
from wendewerk.output.plots.common import canvas, origin_of
from wendewerk.output.plots.series import colour_bar

_OVERVIEW = ("total_cost_eur", "emissions_t", "import_mwh", "curtailment_mwh")
_MOST_LINES = 24


def sweep_lines(
    sweep: xr.Dataset, figure: str = "total_cost_eur", x: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """A figure against one dimension, by default the first, with a line for each value of the others."""
    values, label = _figure(sweep, figure)
    x = _dimension(values, "x", x, [])
    others = [str(dim) for dim in values.dims if dim != x]
    if (count := values.size // values.sizes[x]) > _MOST_LINES:
        raise InputError(f"That would be {count} lines. Choose among {', '.join(others)} with sweep.sel().")
    ax, lines = canvas(ax, sweep, _title(sweep, figure)), []
    numeric = x != "case" and values[x].dtype.kind in "iuf"
    values = values.sortby(x) if numeric else values
    positions = values[x].values if numeric else np.arange(values.sizes[x])
    for at in product(*(range(values.sizes[dim]) for dim in others)):
        chosen = dict(zip(others, at, strict=True))
        first, rest = (at[0], sum(at[1:])) if at else (0, 0)
        (line,) = ax.plot(
            positions,
            values.isel(chosen),
            color=style.PALETTE[first % len(style.PALETTE)],
            marker=style.MARKERS[(first + rest) % len(style.MARKERS)],
            linestyle="" if x == "case" else style.DASHES[rest % len(style.DASHES)],
        )
        lines.append((", ".join(f"{dim} = {_ticks(values, dim)[i]}" for dim, i in chosen.items()), line))
    if not numeric:
        _label_ticks(ax.xaxis, values, x)
    style.name_legend(ax, lines if others else [])
    ax.set(xlabel=style.plain(x), ylabel=style.plain(label))
    ax.ticklabel_format(axis="y", useOffset=False)
    return ax


def sweep_map(
    sweep: xr.Dataset,
    figure: str = "total_cost_eur",
    x: str | None = None,
    y: str | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """A figure over two dimensions as a heat map. Choose a value of any further one with `sweep.sel`."""
    values, label = _figure(sweep, figure)
    x = _dimension(values, "x", x, [y])
    y = _dimension(values, "y", y, [x])
    if further := [str(dim) for dim in values.dims if dim not in (x, y) and values.sizes[dim] > 1]:
        raise InputError(f"A map has two dimensions. Choose one value of {', '.join(further)} with sweep.sel().")
    cells = values.transpose(y, x, ...).to_numpy().reshape(values.sizes[y], values.sizes[x])
    ax = canvas(ax, sweep, _title(sweep, figure), 5)
    image = ax.imshow(cells, origin="lower", aspect="auto", cmap=style.COLOUR_MAP)
    colour_bar(ax, image, label)
    if max(cells.shape) <= 12:
        status = sweep["status"].broadcast_like(values).transpose(y, x, ...).to_numpy().reshape(cells.shape)
        for (row, column), value in np.ndenumerate(cells):
            text = f"{value:,.5g}" if np.isfinite(value) else str(status[row, column]).replace("ok", "–")
            colour = "white" if np.isfinite(value) and np.asarray(image.norm(value)) < 0.55 else "black"
            ax.text(column, row, text, ha="center", va="center", color=colour, fontsize=style.FONT_SIZE - 1)
    _label_ticks(ax.xaxis, values, x)
    _label_ticks(ax.yaxis, values, y)
    ax.set(xlabel=style.plain(x), ylabel=style.plain(y))
    return ax


def sweep_figures(sweep: xr.Dataset) -> Iterator[tuple[str, Figure]]:
    """The title and the figure of each plot of an overview, drawn one at a time and without pyplot."""
    _figure(sweep, "total_cost_eur")
    dims = [dim for dim in sweep["status"].dims if sweep.sizes[dim] > 1] or list(sweep["status"].dims)
    # As many dimensions as fit into one plot are shown, the mode first; the title names the value of the others.
    kept = dims[:1]
    for dim in sorted(dims[1:], key=lambda dim: dim != "mode"):
        kept += [dim] if np.prod([sweep.sizes[d] for d in [*kept[1:], dim]]) <= _MOST_LINES else []
    plane = [dim for dim in dims if dim != "mode"][:2]
    for figure in _OVERVIEW:
        if figure != "total_cost_eur" and not (figure in sweep and sweep[figure].fillna(0).any()):
            continue
        for draw, shown, suffix in ((sweep_lines, kept, ""), (sweep_map, plane, " as a map")):
            if draw is sweep_lines or len(plane) == 2:
                part = sweep.isel({d: -1 if d == "mode" else 0 for d in sweep["status"].dims if d not in shown})
                (ax,) = style.panels(None, 1, 1, height=5, title=_title(part, figure), origin=origin_of(sweep))
                yield _name(figure) + suffix, style.figure_of(draw(part, figure, ax=ax))


def _figure(sweep: xr.Dataset, figure: str) -> tuple[xr.DataArray, str]:
    """The values in a readable unit, and their label."""
    if not isinstance(sweep, xr.Dataset) or "wendewerk_sweep_format" not in sweep.attrs:
        raise InputError(f"This plot needs the dataset of a sweep, which this {type(sweep).__name__} is not.")
    names = [str(name) for name, values in sweep.items() if values.dtype.kind == "f" and "time" not in values.dims]
    if figure not in names:
        raise InputError(f"The sweep has no figure '{figure}'. {suggest(str(figure), names)}")
    values = sweep[figure]
    unit, scale = readable_unit(float(abs(values).fillna(0).max()), values.attrs.get("units", "1"))
    return values / scale, _name(figure) + ("" if unit == "1" else f", {unit}")


def _name(figure: str) -> str:
    ending = next((ending for ending in UNITS if figure.endswith(ending)), "")
    return figure.removesuffix(ending).replace("_", " ").capitalize()


def _title(sweep: xr.Dataset, figure: str) -> str:
    fixed = [f"{name} = {values.item()}" for name, values in sweep.coords.items() if not values.ndim]
    mode = [] if "mode" in sweep.coords else [f"mode = {sweep.attrs['mode']}"]
    return f"{_name(figure)}\n{sweep.attrs['name']}: {', '.join(fixed + mode)}".removesuffix(": ")


def _dimension(values: xr.DataArray, key: str, chosen: str | None, taken: list[str | None]) -> str:
    free = [str(dim) for dim in values.dims if dim not in taken]
    if not free:
        raise InputError(f"{key}: the sweep has too few dimensions for this plot.")
    if chosen is not None and chosen not in free:
        raise InputError(f"{key}: '{chosen}' is not a free dimension of the sweep. {suggest(str(chosen), free)}")
    return chosen or next((dim for dim in free if values.sizes[dim] > 1), free[0])


def _ticks(values: xr.DataArray, dim: str) -> list[str]:
    return [f"{value:g}" if isinstance(value, float) else str(value) for value in values[dim].values.tolist()]


def _label_ticks(axis: Any, values: xr.DataArray, dim: str) -> None:
    every = -(-values.sizes[dim] // 12)
    axis.set_ticks(range(0, values.sizes[dim], every), [style.plain(tick) for tick in _ticks(values, dim)[::every]])
