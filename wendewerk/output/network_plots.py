"""A map of a heat network or of its plan."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from wendewerk.core.errors import InputError, suggest
from wendewerk.core.units import readable, readable_unit
from wendewerk.output import style
from wendewerk.studies.heat_network.geojson import metres_per_degree
from wendewerk.studies.heat_network.graph import Graph, Tree
from wendewerk.studies.heat_network.planning import HeatNetworkPlan
from wendewerk.studies.heat_network.steady_state import HeatNetwork

#: The columns of `.pipes` that can be shown, with label and unit. The first is the default.
_OF_NETWORK = {
    "max_velocity": ("Peak speed", "m/s"),
    "max_mass_flow": ("Peak mass flow", "kg/s"),
    "max_pressure_drop": ("Peak pressure drop", "Pa"),
    "loss": ("Loss", "MWh"),
    "diameter": ("Diameter", "m"),
}
_OF_PLAN = {
    "capacity": ("Capacity", "MW"),
    "loss": ("Loss", "MW"),
    "investment": ("Investment", "EUR"),
    "diameter": ("Diameter", "m"),
}
#: With more consumers than this, their names would hide the map.
_MOST_NAMES = 25


def heat_network(network: HeatNetwork | HeatNetworkPlan, colour: str | None = None, *, ax: Axes | None = None) -> Axes:
    """A map of the pipes, as wide as their diameters and coloured by the column `colour` of `network.pipes`.

    A plan's unused routes are dotted. Unless all nodes have coordinates, it is a diagram of the branches.
    """
    if isinstance(network, HeatNetworkPlan):
        choices, origin = _OF_PLAN, f"Within {100 * network.summary['mip_gap']:.2f} % of the least cost."
        title = f"Heat network plan: {readable(network.summary['total_cost_eur_per_a'], 'EUR')}/a"
    elif isinstance(network, HeatNetwork):
        choices, origin = _OF_NETWORK, f"Steady state, {network._span()}."
        title = f"Heat network: {readable(network.summary['loss_mwh'], 'MWh')} lost"
    else:
        raise InputError(f"This plot needs a HeatNetwork or a HeatNetworkPlan, but got a {type(network).__name__}.")
    colour = next(iter(choices)) if colour is None else colour
    if colour not in choices:
        raise InputError(f"colour: '{colour}' is not a figure of the pipes. {suggest(colour, choices)}")
    with style.shown():
        axes = style.panels(ax, 1, 1, height=6, title=title, origin=f"{origin} Width: diameter.")[0]

    graph, pipes = network._tree.graph, network.pipes
    is_map = bool(graph.nodes[["x", "y"]].notna().all(axis=None))
    places = graph.nodes[["x", "y"]] if is_map else _branches(network._tree)
    if is_map and isinstance(network, HeatNetworkPlan):
        candidates = network._candidates
        if unused := _lines(candidates.links.drop(pipes.index), candidates.nodes[["x", "y"]]):
            axes.add_collection(LineCollection(unused, colors=style.GREY, linestyles=":", lw=1, label="unused route"))
    label, unit = choices[colour]
    unit, scale = readable_unit(pipes[colour].max(), unit)
    shapes = _lines(graph.links, places) if is_map else _elbows(graph, places)
    widths = 1 + 5 * pipes["diameter"] / pipes["diameter"].max()
    values = pipes[colour].to_numpy() / scale
    lines = LineCollection(shapes, array=values, linewidths=widths.tolist(), cmap=style.COLOUR_MAP, capstyle="round")
    lines.set_clim(0, pipes[colour].max() / scale or 1)
    axes.add_collection(lines)
    # An edge keeps the light end of the colour map visible on white.
    axes.add_collection(LineCollection(shapes, colors="#333333", lw=(widths + 1).tolist(), capstyle="round", zorder=1))
    bar = style.figure_of(axes).colorbar(lines, ax=axes, shrink=0.7)
    bar.set_label(f"{label}, {unit}", fontsize=style.FONT_SIZE)
    bar.ax.tick_params(labelsize=style.FONT_SIZE - 1)
    _draw_nodes(axes, graph, places)
    _frame(axes, graph, is_map)
    style.legend(axes)
    return axes


def _lines(links: pd.DataFrame, places: pd.DataFrame) -> list[Any]:
    """Each link's own shape, or else the straight line between its ends."""
    ends = np.stack([places.loc[links[end]].to_numpy() for end in ("from", "to")], axis=1)
    lines = [straight if shape is None else shape for shape, straight in zip(links["shape"], ends, strict=True)]
    return [line for line in lines if np.isfinite(line).all()]


def _branches(tree: Tree) -> pd.DataFrame:
    """Places at the distance from the producer, with a row for each end of a branch."""
    is_end = ~np.isin(np.arange(len(tree.parents) + 1), tree.parents)
    ends, rows = tree.downstream(is_end), np.zeros(len(is_end))
    free = rows.copy()
    for node, parent in enumerate(tree.parents, 1):
        rows[node] = free[node] = free[parent]
        free[parent] += ends[node]
    distance = tree.along(tree.graph.links["length"].to_numpy())
    return pd.DataFrame({"x": distance, "y": -rows}, tree.graph.nodes.index)


def _elbows(graph: Graph, places: pd.DataFrame) -> list[Any]:
    starts, ends = (places.loc[graph.links[end]].to_numpy() for end in ("from", "to"))
    return [[start, (start[0], end[1]), end] for start, end in zip(starts, ends, strict=True)]


def _draw_nodes(axes: Axes, graph: Graph, places: pd.DataFrame) -> None:
    few = len(graph.consumers) <= _MOST_NAMES
    looks = {"producer": ("s", style.VERMILION, 80), "consumer": ("o", style.GREEN, 36 if few else 12)}
    for kind, (marker, colour, size) in looks.items():
        chosen = places[graph.nodes["type"] == kind]
        axes.scatter(chosen["x"], chosen["y"], size, colour, marker=marker, edgecolors="white", zorder=3, label=kind)
        for name, x, y in chosen.itertuples() if few or kind == "producer" else ():
            look: dict[str, Any] = {"fontsize": style.FONT_SIZE - 1, "parse_math": False}
            axes.annotate(name, (x, y), (5, 6), textcoords="offset points", **look)


def _frame(axes: Axes, graph: Graph, is_map: bool) -> None:
    axes.margins(0.1)
    axes.autoscale_view()
    axes.ticklabel_format(useOffset=False, style="plain")
    if not is_map:
        axes.set(xlabel="Distance from the producer, m", yticks=[])
        axes.spines["left"].set_visible(False)
    elif graph.in_degrees:
        east, north = metres_per_degree(graph.nodes["y"].mean())
        axes.set(xlabel="Longitude, °", ylabel="Latitude, °")
        axes.set_aspect(north / east, adjustable="datalim")
    else:
        axes.set(xlabel="x, m", ylabel="y, m")
        axes.set_aspect(1, adjustable="datalim")
