"""Plots of a result by region, and of what passes between the regions."""

from typing import Any, Literal

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch, Polygon

from wendewerk.core.errors import InputError, suggest
from wendewerk.core.measures import ENERGY
from wendewerk.model.measures import ambient_label
from wendewerk.model.namesakes import carriers_of, common_names, regions_of
from wendewerk.model.regional import SHARED
from wendewerk.model.result import Result
from wendewerk.output import style
from wendewerk.output.colours import AMBIENT, LOSS, RECEIVED, SENT, SHED, carrier_colour, colours_of
from wendewerk.output.ledger import ledger
from wendewerk.output.link_map import FONT, LinkMap, link_maps
from wendewerk.output.plots.common import NO_PLANTS, canvas, expect, in_stack_order, origin_of, stacked_bars, titled

#: For each choice: the column of `Result.components`, its label and its unit.
_SUBJECTS = {
    "capacity": ("capacity_mw", "Installed power", "MW"),
    "energy_capacity": ("energy_capacity_mwh", "Storage size", "MWh"),
    "cost": ("cost_eur", "Cost", "EUR"),
    "emissions": ("emissions_t", "Emissions", "t"),
}
_PIXELS_PER_INCH = 100


def regions(
    result: Result,
    of: Literal["energy", "capacity", "energy_capacity", "cost", "emissions"] = "energy",
    *,
    ax: Axes | None = None,
) -> Axes:
    """A bar for each region, stacked by component: its energy balance, or its sizes, cost or emissions.

    Sizes leave out imports, exports and links.
    """
    expect(result, Result)
    if of not in (kinds := ["energy", *_SUBJECTS]):
        raise InputError(f"of: there is no '{of}'. {suggest(str(of), kinds)}")
    data, names = result.dataset, result.regions.index
    common = common_names(data)
    colours = {common[name]: colour for name, colour in colours_of(data).items()}
    if of == "energy":
        title, label, unit = "Energy balance", "Used (−) and supplied (+)", "MWh"
        table = pd.DataFrame({name: _balance(result, name, colours) for name in data["region"].values.tolist()}).T
        own = [name for name in dict.fromkeys(map(common.get, in_stack_order(data))) if name in table]
        table = table[[*own, *table.columns.difference(own)]]
    else:
        column, title, unit = _SUBJECTS[of]
        parts, label = result.components, title
        counted = ~parts["category"].isin(NO_PLANTS) | (of in ("cost", "emissions"))
        values = parts.loc[in_stack_order(data), column][counted].dropna()
        for name in parts.index[parts["category"] == "transport"]:  # each has a name of its own, so they go by type
            common[name] = str(parts["type"][name])
            colours[common[name]] = carrier_colour(carriers_of(data)[name][0])
        homes = {name: region or SHARED for name, region in regions_of(data, "component").items()}
        table = values.groupby([homes, common]).sum().unstack()[values.index.map(common).unique()]
        table = table.reindex([name for name in names if name != SHARED or name in table.index])
    ax = canvas(ax, data, titled(result, f"{title} by region"), 5.5)
    unit = stacked_bars(ax, table, colours, unit, totals=of in ("cost", "emissions"))
    ax.set_xticks(range(len(table)), [style.plain(name) for name in table.index])
    if sum(map(len, table.index)) > 55:
        ax.tick_params(axis="x", labelrotation=90)
    ax.set_ylabel(f"{label}, {unit}")
    return ax


def _balance(result: Result, region: str, colours: dict[str, str]) -> pd.Series:
    """What enters the region and, negative, where it goes. It adds up to 0. Adds the colours of its own entries."""
    book, common, entries = ledger(result.dataset, region), common_names(result.dataset), []
    for part in book.parts:
        fed, drawn = (
            sum(amount for bus, amount in side.items() if book.buses[bus].unit == ENERGY.amount)
            for side in (part.outputs, part.inputs)
        )
        if part.exchange:
            entries += [("Received", fed, RECEIVED), ("Sent", -drawn, SENT)]
            continue
        if not part.water:
            inner = [
                (ambient_label(result.dataset, part.members), part.ambient, AMBIENT),
                ("Demand shed", part.shed, SHED),
                ("Change of storage levels", -part.gain, style.PURPLE),
                ("Losses", -part.losses, LOSS),
            ]
            entries, fed = entries + inner, fed - sum(amount for _, amount, _ in inner)
        entries.append((common[part.members[0]], fed - drawn, part.colour))
    colours |= {label: colour for label, _, colour in entries}
    amounts = pd.Series([amount for _, amount, _ in entries], [label for label, _, _ in entries], dtype=float)
    return amounts.groupby(level=0, sort=False).sum()


def links(result: Result, carrier: str | None = None, *, ax: Any = None) -> Any:
    """Arrows for the energy that the regions send each other, with a panel for each carrier.

    With one carrier it takes and returns axes, with several an array of them.
    """
    expect(result, Result)
    maps = link_maps(result.dataset)
    if not maps:
        raise InputError("This result has no link from one region to another.")
    if carrier is not None and carrier not in (known := [one.carrier for one in maps]):
        raise InputError(f"carrier: no link carries '{carrier}'. {suggest(carrier, known)}")
    maps = [one for one in maps if carrier in (None, one.carrier)]
    width, height = maps[0].width / _PIXELS_PER_INCH, maps[0].height / _PIXELS_PER_INCH
    rows, columns = (len(maps), 1) if width * len(maps) > 14 else (1, len(maps))
    with style.shown():
        panels = style.panels(
            ax,
            rows,
            columns,
            height=rows * (height + 0.3) + 0.9,
            width=max(columns * width, 6.5),
            title=titled(result, "Energy sent between regions"),
            origin=origin_of(result.dataset),
        )
    for panel, one in zip(panels, maps, strict=True):
        _draw(panel, one)
    return panels[0] if len(panels) == 1 else np.array(panels)


def _draw(ax: Axes, picture: LinkMap) -> None:
    text: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": FONT * 0.7, "parse_math": False}
    for ends in picture.idle:
        ax.plot(*zip(*ends, strict=True), color=LOSS, linestyle=":", linewidth=1, zorder=0)
    for arrow in picture.arrows:
        ax.add_patch(Polygon(arrow.points, facecolor=picture.colour, linewidth=0, label=arrow.text))
        ax.text(arrow.text_at[0], arrow.text_at[1], arrow.text, **text)
    for place in picture.places:
        corner = place.x - place.width / 2, place.y - place.height / 2
        look: dict[str, Any] = {"facecolor": "#F4F6F9", "edgecolor": "#566170", "linewidth": 0.8}
        ax.add_patch(FancyBboxPatch(corner, place.width, place.height, "round,pad=0,rounding_size=6", **look))
        ax.text(place.x, place.y, place.label, **text)
    ax.set_title(f"{picture.carrier.capitalize()}, {picture.unit}", fontsize=style.FONT_SIZE + 1, parse_math=False)
    ax.set(xlim=(0, picture.width), ylim=(picture.height, 0), aspect="equal")
    ax.set_axis_off()
