"""Plots of a pathway, from its dataset alone."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.core.units import readable_unit
from wendewerk.model.namesakes import common_names, regions_of
from wendewerk.output import style
from wendewerk.output.colours import colours_of
from wendewerk.output.ledger import check_region
from wendewerk.output.plots.common import NO_PLANTS, in_stack_order, stacked_bars

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from wendewerk.studies.pathway.study import PathwayStudy

_SOURCES = ("renewable", "supply", "import")


def capacities(study: "PathwayStudy", axes: Any = None, *, energy: bool = False, region: str | None = None) -> "Figure":
    """The installed power in each year, or with `energy` the storage sizes. Imports and links are left out."""
    label, key, unit = (
        ("Storage size", "energy_capacity_mwh", "MWh") if energy else ("Installed power", "capacity_mw", "MW")
    )
    plants = ~study.dataset["category"].isin(NO_PLANTS)
    sizes = study.dataset[f"component_{key}"].where(plants)
    if not sizes.notnull().any():
        raise InputError(f"{label}: no component of this pathway has one.")
    return _bars(study, axes, sizes, label, unit, region)


def supply(study: "PathwayStudy", axes: Any = None, *, region: str | None = None) -> "Figure":
    """The energy that sources and imports feed in each year."""
    fed = study.dataset["component_fed_mwh"].where(study.dataset["category"].isin(_SOURCES))
    return _bars(study, axes, fed, "Energy supplied", "MWh", region)


def costs(study: "PathwayStudy", axes: Any = None, *, region: str | None = None) -> "Figure":
    """Each year's cost by component, with the annuities of older plants. Revenue is negative."""
    return _bars(study, axes, study.dataset["component_cost_eur"], "Cost", "EUR", region)


def course(study: "PathwayStudy", axes: Any = None) -> "Figure":
    """Emissions, total cost and the CO2 shadow price over the years, with a line for each path. Three axes.

    A year without a cap on CO2 has no shadow price.
    """
    data = study.dataset
    found = _panels(study, axes, 3, "Emissions and cost", 3.8)
    subjects = (
        ("emissions_t", "Emissions", "t"),
        ("total_cost_eur", "Total cost", "EUR"),
        ("co2_price_eur_per_t", "CO2 shadow price", "EUR/t"),
    )
    years, lines = data["year"].values, {}
    for panel, (key, label, base) in zip(found, subjects, strict=True):
        values = data[key].values if key in data else np.full(data["emissions_t"].shape, np.nan)
        unit, scale = readable_unit(float(np.abs(np.nan_to_num(values)).max()), base)
        for count, (path, row) in enumerate(zip(data["path"].values.tolist(), values, strict=True)):
            look: dict[str, Any] = {"marker": style.MARKERS[count % len(style.MARKERS)], "markersize": 4}
            (lines[path],) = panel.plot(years, row / scale, color=style.PALETTE[count % len(style.PALETTE)], **look)
        if key not in data:
            panel.text(0.5, 0.5, "No cap on CO2", ha="center", fontsize=style.FONT_SIZE, transform=panel.transAxes)
            panel.set(yticks=[], xlim=found[0].get_xlim())
        panel.axhline(0, color=style.BLACK, linewidth=0.6)
        panel.set(ylabel=f"{label}, {unit}", xticks=years[:: -(-len(years) // 5)])
    style.name_legend(found[-1], lines.items() if len(lines) > 1 else ())
    return style.figure_of(found[0])


def pathway_figures(study: "PathwayStudy") -> Iterator[tuple[str, "Figure"]]:
    """Each figure that has something to show, with its title."""
    data = study.dataset
    plants = data.isel(component=~data["category"].isin(NO_PLANTS).values)
    yield "Emissions and cost", course(study)
    if (plants["component_capacity_mw"] > 0).any():
        yield "Installed power", capacities(study)
    if (plants["component_energy_capacity_mwh"] > 0).any():
        yield "Storage size", capacities(study, energy=True)
    yield "Energy supplied", supply(study)
    yield "Cost by component", costs(study)


def _panels(study: "PathwayStudy", axes: Any, columns: int, subject: str, height: float) -> list["Axes"]:
    attrs = study.dataset.attrs
    origin = " ".join([attrs.get("synthetic") or f"Data: {attrs['data_source']}.", *attrs["credits"].splitlines()])
    title = f"{subject}\n{attrs['name']}, each year on the series of {attrs['start'][:10]} to {attrs['end'][:10]}"
    return style.panels(axes, 1, columns, height=height, title=title, origin=origin)


def _bars(study: "PathwayStudy", axes: Any, values: Any, label: str, unit: str, region: str | None) -> "Figure":
    """A stacked bar for each year, and the years of each path side by side."""
    data = study.dataset
    check_region(data, region)
    common, homes, names = common_names(data), regions_of(data, "component"), in_stack_order(data)
    each = pd.DataFrame(values.transpose("component", "path", "year").values.reshape(len(common), -1), list(common))
    table = each.loc[[name for name in names if region in (None, homes[name])]].groupby(common, sort=False).sum().T
    paths, years = data["path"].values.tolist(), data["year"].values.tolist()
    places = [count * (len(years) + 0.6) + step for count in range(len(paths)) for step in range(len(years))]
    (ax,) = _panels(study, axes, 1, f"{label} by year" + (f", {region}" if region else ""), 5.5)
    colours = {common[name]: colour for name, colour in colours_of(data).items()}
    unit = stacked_bars(ax, table, colours, unit, places=places, totals=unit != "MW")
    ax.set_xticks(places, list(map(str, years)) * len(paths), rotation=90 * (len(places) > 12))
    if len(paths) > 1:
        top = ax.secondary_xaxis("top")
        top.set_xticks(np.reshape(places, (len(paths), -1)).mean(axis=1), [style.plain(path) for path in paths])
        top.tick_params(length=0, labelsize=style.FONT_SIZE)
        top.spines["top"].set_visible(False)
    ax.set_ylabel(f"{label}, {unit}")
    return style.figure_of(ax)
