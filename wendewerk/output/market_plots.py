"""The figures of the market study. Each takes the study and optionally the axes to draw on, and returns the figure."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from wendewerk.core.errors import InputError
from wendewerk.core.units import readable_unit
from wendewerk.output import style
from wendewerk.output.style import BLACK, BLUE, FONT_SIZE, GREEN, GREY, VERMILION, clock, figure_of, legend, over_time
from wendewerk.studies.market.study import SERIES, MarketStudy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LOADS = {"load": BLACK, "residual_load": BLUE, "remaining_load": VERMILION}
_COLOURS = {
    **dict.fromkeys(("wind", "wind_onshore"), BLUE),
    **dict.fromkeys(("hydro", "hydro_run_of_river"), "#332288"),
    **dict.fromkeys(("other_renewables", "geothermal", "renewables", "rest_of_renewables"), "#99DDAA"),
    "wind_offshore": style.SKY,
    "solar": style.ORANGE,
    "biomass": GREEN,
    "hydro_reservoir": "#8877DD",
    "nuclear": style.PURPLE,
    "lignite": "#8C510A",
    "hard_coal": "#444444",
    "gas": VERMILION,
    "oil": "#882255",
    "waste": "#999933",
    "pumped_storage": style.YELLOW,
}


def market_figures(study: MarketStudy) -> Iterator[tuple[str, "Figure"]]:
    """The title and the figure of each plot that the data allows, drawn one at a time."""
    yield "Generation", generation(study)
    yield "Course by month", course_by_month(study)
    yield "Duration curves", duration_curves(study)
    if "load" in study.series:
        yield "Residual load", residual_load(study)
    if "pumping" in study.series:
        yield "Origin of pumped power", pumped_power(study)


def generation(study: MarketStudy, axes: Any = None) -> "Figure":
    """The share of generation and the full-load hours of each technology. Two axes."""
    found = _panels(study, axes, (1, 2), 4.5, "Generation", sharey=True)
    table = study.technologies[::-1]
    bars = {"Share of generation, %": table["generation_share"] * 100, "Full-load hours": table["full_load_hours"]}
    for panel, (label, values), form in zip(found, bars.items(), (".1f", ",.0f"), strict=True):
        drawn = panel.barh(list(map(_label, table.index)), values.fillna(0), color=list(map(_colour, table.index)))
        texts = ["–" if np.isnan(value) else format(value, form) for value in values]
        panel.bar_label(drawn, texts, padding=3, fontsize=FONT_SIZE - 1)
        panel.set_xlabel(label)
        panel.margins(x=0.12)
    return figure_of(found[0])


def course_by_month(study: MarketStudy, axes: Any = None) -> "Figure":
    """Each month's generation by technology, and its load. One axes."""
    (panel,) = _panels(study, axes, (1, 1), 5.5, "Course by month")
    monthly, names = study.monthly, study.technologies.index
    energies = monthly.reindex(columns=names).fillna(0)
    unit, scale = readable_unit(float(energies.sum(axis=1).max()), "MWh")
    months, tops = np.arange(len(monthly)), energies.cumsum(axis=1)
    for name in names:
        bottom = (tops[name] - energies[name]) / scale
        panel.bar(months, energies[name] / scale, bottom=bottom, color=_colour(name), label=_label(name))
    if "load" in monthly:
        panel.plot(months, monthly["load"] / scale, "o-", color=BLACK, markersize=4, label="Load")
    every = -(-len(months) // 12)
    panel.set_xticks(months[::every], monthly.index.astype(str)[::every])
    panel.use_sticky_edges = False
    panel.set(ylabel=f"Energy, {unit}", ylim=(0, None))
    legend(panel, 5)
    return figure_of(panel)


def duration_curves(study: MarketStudy, axes: Any = None) -> "Figure":
    """For how many hours each load and each technology's output is reached. Two axes."""
    found = _panels(study, axes, (2, 1), 8, "Duration curves", sharex=True)
    curves, (unit, scale) = study.duration_curves, _power_unit(study)
    groups = (_LOADS | {"renewables": GREEN}, {name: _colour(name) for name in study.technologies.index})
    for panel, colours in zip(found, groups, strict=True):
        for name, colour in colours.items():
            if name in curves:
                panel.plot(curves.index, curves[name] / scale, color=colour, label=_label(name))
        panel.axhline(0, color=GREY, linewidth=0.6)
        panel.set_ylabel(f"Power, {unit}")
        panel.margins(x=0)
        legend(panel, 6)
    found[1].set_xlabel("Hours")
    return figure_of(found[0])


def residual_load(study: MarketStudy, axes: Any = None) -> "Figure":
    """The load, less wind and solar, and less all renewables. Three axes."""
    _require(study, "load")
    found = _panels(study, axes, (3, 1), 7, "Load, residual load and remaining load", sharex=True, sharey=True)
    unit, scale = _power_unit(study)
    for panel, (name, colour) in zip(found, _LOADS.items(), strict=True):
        panel.plot(clock(study._time.index), study.dataset[name] / scale, color=colour, linewidth=0.4)
        panel.axhline(0, color=GREY, linewidth=0.6)
    return over_time(found, tuple(f"{SERIES[name][1]}, {unit}" for name in _LOADS))


def pumped_power(study: MarketStudy, axes: Any = None) -> "Figure":
    """Each day's pumping by its marginal origin: renewable where the remaining load is not positive. One axes."""
    _require(study, "pumping")
    (panel,) = _panels(study, axes, (1, 1), 4.5, "Marginal origin of pumped power")
    series = study.series.reindex(columns=["pumping", "remaining_load"])
    remaining, energy = series["remaining_load"], series["pumping"] * study._time.step_hours
    origins = {"Renewable": remaining <= 0, "Conventional": remaining > 0, "Not known": remaining.isna()}
    days = {name: energy.where(steps).resample("D").sum() for name, steps in origins.items() if steps.any()}
    total = energy.resample("D").sum()
    unit, scale = readable_unit(float(total.max()), "MWh")
    colours = dict(zip(origins, (GREEN, "#AAAAAA", style.SKY), strict=True))
    layers = [values / scale for values in days.values()]
    panel.stackplot(clock(total.index), *layers, labels=list(days), colors=[colours[n] for n in days], step="post")
    legend(panel)
    return over_time([panel], (f"Pumping per day, {unit}",))


def _panels(
    study: MarketStudy, axes: Any, shape: tuple[int, int], height: float, title: str, **shared: Any
) -> list["Axes"]:
    return style.panels(axes, *shape, height=height, title=f"{title}\n{study._span()}", origin=study._origin, **shared)


def _require(study: MarketStudy, column: str) -> None:
    if column not in study.series:
        raise InputError(f"The study's data has no {column}, which this plot needs.")


def _power_unit(study: MarketStudy) -> tuple[str, float]:
    return readable_unit(float(study.summary.fillna(0)["peak_load_mw"] or study.dataset["peak_mw"].max()), "MW")


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _colour(name: str) -> str:
    return _COLOURS.get(name, "#AAAAAA")
