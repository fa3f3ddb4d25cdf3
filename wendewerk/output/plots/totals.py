"""Plots of totals over the horizon: the flow diagram, costs, sizes, and the rules beside the optimum."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Polygon, Rectangle

from wendewerk.core.errors import InputError
from wendewerk.core.measures import ENERGY, VOLUME
from wendewerk.core.units import readable, readable_unit
from wendewerk.model.compare import Comparison
from wendewerk.model.measures import has_water, is_water
from wendewerk.model.namesakes import common_names
from wendewerk.model.result import MODE_TITLES, Result
from wendewerk.output import style
from wendewerk.output.diagram import WATER_NOTE, flow_diagram
from wendewerk.output.plots.common import active, canvas, expect, second_scale, short, titled
from wendewerk.output.summing import summed

#: The room of a letter and of a whole label in the flow diagram.
_LETTER_INCHES, _LABEL_INCHES = 0.062, 0.27


def sankey(result: Result, *, region: str | None = None, ax: Axes | None = None) -> Axes:
    """The energy that flows over the horizon, with losses and ambient heat: in one region, or summed over all."""
    expect(result, Result)
    diagram = flow_diagram(result.dataset, region)
    width = max(style.WIDTH_INCHES, diagram.letters * _LETTER_INCHES)
    height = max(5 if len(diagram.nodes) < 20 else 7.5, diagram.rows * _LABEL_INCHES + 1.1)
    water = has_water(result.dataset)
    title = titled(result, "Energy and water flows" if water else "Energy flows", region) + f". {WATER_NOTE}" * water
    ax = canvas(ax, result.dataset, title, height, width=width)
    for link in diagram.links:
        ax.add_patch(Polygon(link.points, color=link.colour, alpha=0.38, linewidth=0.2))
    for node in diagram.nodes:
        unit, scale = readable_unit(max(other.energy for other in diagram.nodes if other.unit == node.unit), node.unit)
        ax.add_patch(Rectangle((node.x, node.y), node.width, node.height, color=node.colour, linewidth=0.4))
        ax.text(
            node.x + node.width + 0.003,
            node.y + node.height / 2,
            f"{node.label}\n{short(node.energy / scale)} {unit}",
            va="center",
            fontsize=style.FONT_SIZE - 1.5,
            fontweight="bold" if node.kind == "bus" else "normal",
            parse_math=False,
        )
    if not diagram.nodes:
        ax.text(0.5, 0.5, "No energy flows.", ha="center")
    ax.set(xlim=(-0.005, 1), ylim=(1, 0))
    ax.set_axis_off()
    return ax


def costs(result: Result, *, region: str | None = None, ax: Axes | None = None) -> Axes:
    """Each component's cost over the horizon by kind, with its sum. Revenue is negative."""
    expect(result, Result)
    table = summed(result.dataset, result.costs, region)[0]
    title = titled(result, f"Costs, {readable(table.to_numpy().sum(), 'EUR')} in all", region)
    table = active(active(table).T).T
    table = table.loc[table.sum(axis=1).sort_values(ascending=False).index]
    unit, scale = readable_unit(float(table.abs().sum(axis=1).max()), "EUR")
    ax = _rows(ax, result, title, table.index)
    right, left, entries = np.zeros(len(table)), np.zeros(len(table)), {}
    for kind in table:
        values = table[kind].to_numpy() / scale
        colour = style.PALETTE[result.costs.columns.get_loc(kind) % len(style.PALETTE)]
        entries[kind] = ax.barh(range(len(table)), values, left=np.where(values < 0, left, right), color=colour)
        right, left = right + values.clip(min=0), left + values.clip(max=0)
    for row, (end, total) in enumerate(zip(right, right + left, strict=True)):
        ax.text(end, row, f" {short(total)}", va="center", fontsize=style.FONT_SIZE - 1)
    style.name_legend(ax, entries.items())
    ax.set_xlabel(f"Cost, {unit}")
    return ax


def capacities(result: Result, *, energy: bool = False, region: str | None = None, ax: Axes | None = None) -> Axes:
    """The installed power of all that has a limit, or with `energy` the size of each storage.

    Beside energy, water has an axis of its own at the top.
    """
    expect(result, Result)
    sizes = result.dataset["energy_capacity" if energy else "capacity"].to_pandas()
    common = common_names(result.dataset, region=region)
    water = [common[name] for name in sizes.index[is_water(result.dataset, "capacity")]]
    sizes, colours = summed(result.dataset, sizes[np.isfinite(sizes)], region)
    label = "Storage size" if energy else "Installed power"
    if sizes.empty:
        raise InputError(f"{label}: no component of this result has one.")
    sizes = sizes[(sizes > 0) | (sizes.max() == 0)].sort_values(ascending=False)
    parts = {ENERGY: sizes[~sizes.index.isin(water)], VOLUME: sizes[sizes.index.isin(water)]}
    parts = {measure: part for measure, part in parts.items() if len(part)}
    names = pd.concat(parts.values()).index
    ax = _rows(ax, result, titled(result, "Capacity" if VOLUME in parts and not energy else label, region), names)
    for count, (measure, part) in enumerate(parts.items()):
        panel = second_scale(ax, "top") if count else ax
        unit, scale = readable_unit(float(part.max()), measure.amount if energy else measure.rate)
        bars = panel.barh(names.get_indexer(part.index), part / scale, color=[colours[name] for name in part.index])
        texts = [short(size / scale) + f" {unit}" * (len(parts) > 1) for size in part]
        panel.bar_label(bars, texts, padding=3, fontsize=style.FONT_SIZE - 1)
        panel.set_xlabel(f"{'Water' if measure == VOLUME else label}, {unit}")
        panel.margins(x=0.1 * len(parts))
        panel.set_xlim(left=0)
    return ax


def comparison(comparison: Comparison, *, ax: Axes | None = None) -> Axes:
    """The cost by the rules and in the optimum, of each component for which they differ."""
    expect(comparison, Comparison)
    table, rules = comparison.difference, comparison.rules
    change = table["saving_eur"].abs()
    differs = change > max(1e-3 * change.max(), 1e-9 * table["rules_eur"].abs().max())
    table = table[differs] if differs.any() else table
    unit, scale = readable_unit(float(table.abs().max(axis=None)), "EUR")
    title = f"The optimum saves {readable(max(comparison.saving, 0), 'EUR')}\n{rules._heading()}"
    ax, entries = _rows(ax, rules, title, table.index, 0.45), {}
    for mode, column, shift, colour in (
        ("rules", "rules_eur", -0.2, "#AAAAAA"),
        ("lp", "optimal_eur", 0.2, style.BLUE),
    ):
        values = table[column] / scale
        bars = ax.barh(np.arange(len(table)) + shift, values, 0.4, color=colour)
        ax.bar_label(bars, [short(value) for value in values], padding=3, fontsize=style.FONT_SIZE - 1)
        entries[MODE_TITLES[mode]] = Patch(color=colour)
    style.name_legend(ax, entries.items())
    ax.set_xlabel(f"Cost, {unit}")
    return ax


def _rows(ax: Axes | None, result: Result, title: str, names: pd.Index, inches: float = 0.22) -> Axes:
    """Axes for horizontal bars, with the first name on top."""
    ax = canvas(ax, result.dataset, title, 2 + inches * len(names))
    ax.set_yticks(range(len(names)), [style.plain(name) for name in names])
    ax.set_ylim(max(len(names), 1) - 0.4, -0.6)
    ax.axvline(0, color=style.BLACK, linewidth=0.6)
    ax.grid(visible=False, axis="y")
    ax.use_sticky_edges = False
    ax.margins(x=0.1)
    return ax
