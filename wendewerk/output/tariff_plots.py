"""The figures of the tariff study.

Each function takes the study and optionally the axes to draw on, and returns the figure. Those that show one
case take it as `case`; the default is `study.case()`.
"""

import calendar
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wendewerk.core.units import readable_unit
from wendewerk.output import style
from wendewerk.output.style import (
    BLUE,
    FONT_SIZE,
    GREEN,
    GREY,
    VERMILION,
    clock,
    figure_of,
    legend,
    over_time,
    thick_legend,
)
from wendewerk.studies.tariff.case import BATTERY_YEARS, FIGURES, WEEKDAYS, TariffCase
from wendewerk.studies.tariff.grid import describe
from wendewerk.studies.tariff.study import TariffStudy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_BEFORE_AND_AFTER = (("before", GREY), ("after", VERMILION))
#: The weeks that the source shows, one in each season.
_WEEKS = (2, 15, 28, 41)


def tariff_figures(study: TariffStudy, case: TariffCase | None = None) -> Iterator[tuple[str, "Figure"]]:
    """The title and the figure of each plot, drawn one at a time."""
    case = case or study.case()
    yield "Input series", input_series(study)
    yield "Price curve", price_curve(study)
    yield "Shifted load", shifted_load(study, case=case)
    yield "Sample weeks", sample_weeks(study, case=case)
    yield "Daily profiles", daily_profiles(study, case=case)
    yield "Largest shifts", largest_shifts(study, case=case)
    yield "Prices and costs", prices_and_costs(study, case=case)
    yield "Results by window", results_by_window(study)
    yield "Saving and storage", saving_and_storage(study)


def input_series(study: TariffStudy, axes: Any = None) -> "Figure":
    """Load, renewables at each factor, residual load and market price. Four axes."""
    inputs = study._inputs
    found = _panels(study, axes, (4, 1), 8, "Input series", sharex=True)
    time, (unit, scale) = clock(inputs.time.index), _power_unit(study)
    found[0].plot(time, inputs.load / scale, color=GREY, linewidth=0.4)
    for index, factor in enumerate(sorted(study._axes["renewables_factor"])):
        values = inputs.scaled_renewables(factor) / scale
        found[1].plot(time, values, linewidth=0.4, label=f"× {factor:g}", zorder=2 + 1 / (index + 1))
    found[2].plot(time, (inputs.load - inputs.renewables) / scale, linewidth=0.4)
    found[3].plot(time, inputs.price, linewidth=0.4)
    if np.isnan(inputs.price).all():
        found[3].text(0.5, 0.5, "The data has no prices.", ha="center", transform=found[3].transAxes)
    labels = (f"Load, {unit}", f"Renewables, {unit}", f"Residual load, {unit}", "Market price, EUR/MWh")
    thick_legend(found[1], 8)
    return over_time(found, labels)


def price_curve(study: TariffStudy, axes: Any = None) -> "Figure":
    """The curve at each surplus price, over the data's prices. One axes."""
    fitted = "" if study.r_squared is None else f", fitted with R² = {study.r_squared:.2f}"
    (panel,) = _panels(study, axes, (1, 1), 5, f"Price curve{fitted}")
    inputs, (unit, scale) = study._inputs, _power_unit(study)
    residual = inputs.load - inputs.renewables
    if np.isfinite(inputs.price).any():
        panel.plot(residual / scale, inputs.price, ".", color=GREY, markersize=2, alpha=0.4, label="Hours of the data")
    span = np.linspace(min(residual.min(), 0) - 0.15 * np.ptp(residual), residual.max(), 400)
    for index, price in enumerate(study._axes["surplus_price"]):
        dashes = style.DASHES[index % len(style.DASHES)]
        panel.plot(span / scale, study._curve(price)(span), linestyle=dashes, label=f"Surplus price {price:g}")
    panel.set(xlabel=f"Residual load, {unit}", ylabel="Price, EUR/MWh")
    legend(panel)
    return figure_of(panel)


def shifted_load(study: TariffStudy, axes: Any = None, *, case: TariffCase | None = None) -> "Figure":
    """Load, residual load and storage level over the whole span. Three axes."""
    case = case or study.case()
    found = _panels(study, axes, (3, 1), 7.5, "Shifted load", case, sharex=True)
    hourly, (unit, scale) = case.hourly, _power_unit(study)
    _draw_loads(found[0], hourly, scale, 0.35)
    _draw_pair(found[1], hourly, "residual_{}_mw", scale, 0.35)
    energy_unit = _draw_level(found[2], hourly, case)
    thick_legend(found[0])
    return over_time(found, (f"Load, {unit}", f"Residual load, {unit}", f"Storage level, {energy_unit}"))


def sample_weeks(study: TariffStudy, axes: Any = None, *, case: TariffCase | None = None) -> "Figure":
    """Load and storage level in a week of each season; for less than a year, in four stretches. Four by two axes."""
    case = case or study.case()
    found = _panels(study, axes, (4, 2), 8.5, "Sample weeks", case, sharey="col", width_ratios=(3, 2))
    hourly, (unit, scale) = case.hourly, _power_unit(study)
    starts = [(week - 1) * 168 for week in _WEEKS]
    length = min(168, max(len(hourly) // 4, 1))
    if starts[-1] + length > len(hourly):
        starts = [quarter * len(hourly) // 4 for quarter in range(4)]
    for start, left, right in zip(starts, found[::2], found[1::2], strict=True):
        week = hourly.iloc[start : start + length]
        _draw_loads(left, week, scale, 1.1)
        energy_unit = _draw_level(right, week, case)
        over_time([left, right], (f"From {week.index[0]:%Y-%m-%d}\nLoad, {unit}", f"Storage, {energy_unit}"))
    thick_legend(found[0])
    return figure_of(found[0])


def daily_profiles(study: TariffStudy, axes: Any = None, *, case: TariffCase | None = None) -> "Figure":
    """The mean day by day type and quarter, and over all quarters. Two by five axes."""
    case = case or study.case()
    found = _panels(study, axes, (2, 5), 5.5, "Mean daily profiles", case, sharex=True, sharey=True)
    profiles, hourly, (unit, scale) = case.daily_profiles(), case.hourly, _power_unit(study)
    days = {key: day.droplevel([0, 1]) for key, day in profiles.groupby(level=["day_type", "quarter"])}
    for row, day_type in enumerate(("workday", "weekend")):
        hours = hourly[(hourly.index.day_of_week >= 5) == (day_type == "weekend")]
        days[day_type, 5] = hours.groupby(hours.index.hour).mean()
        for quarter, panel in enumerate(found[5 * row : 5 * row + 5], start=1):
            for when, colour in _BEFORE_AND_AFTER:
                if (day := days.get((day_type, quarter))) is not None:
                    panel.plot(day.index, day[f"load_{when}_mw"] / scale, color=colour, label=when.capitalize())
            panel.set_title(f"Quarter {quarter}" if quarter < 5 else "All", fontsize=FONT_SIZE)
            panel.set(xticks=range(0, 24, 6), xlabel="Hour" if row else "")
        found[5 * row].set_ylabel(f"{day_type.capitalize()} load, {unit}")
    found[-1].legend(frameon=False, fontsize=FONT_SIZE - 1)
    return figure_of(found[0])


def largest_shifts(study: TariffStudy, axes: Any = None, *, case: TariffCase | None = None) -> "Figure":
    """The largest decrease and increase of the load by month and weekday. Two axes."""
    case = case or study.case()
    found = _panels(study, axes, (1, 2), 5.5, "Largest shifts", case)
    shifts = case.largest_shifts()
    unit, scale = readable_unit(float(shifts.max(axis=None)), "MW")
    top = float(shifts.max(axis=None)) / scale or 1.0
    for panel, kind in zip(found, ("decrease", "increase"), strict=True):
        values = shifts[f"{kind}_mw"].to_numpy() / scale
        panel.imshow(values, cmap=style.COLOUR_MAP, vmin=0, vmax=top, aspect="auto")
        for row, column in np.argwhere(np.isfinite(values)):
            value = values[row, column]
            colour = "black" if value > 0.55 * top else "white"
            panel.text(column, row, f"{abs(value):.1f}", ha="center", va="center", color=colour, fontsize=FONT_SIZE - 1)
        panel.set_xticks(range(7), WEEKDAYS)
        panel.set_yticks(range(len(values)), [calendar.month_abbr[month] for month in shifts.index])
        panel.set_title(f"Largest {kind} of the load, {unit}", fontsize=FONT_SIZE)
        panel.grid(visible=False)
    return figure_of(found[0])


def prices_and_costs(study: TariffStudy, axes: Any = None, *, case: TariffCase | None = None) -> "Figure":
    """The price and the cumulated cost, before and after. Two axes."""
    case = case or study.case()
    found = _panels(study, axes, (2, 1), 6, "Prices and costs", case, sharex=True)
    unit, scale = readable_unit(float(case.hourly["cumulated_cost_before_eur"].abs().max()), "EUR")
    _draw_pair(found[0], case.hourly, "price_{}_eur_per_mwh", 1, 0.4)
    _draw_pair(found[1], case.hourly, "cumulated_cost_{}_eur", scale, 1.5)
    thick_legend(found[0])
    return over_time(found, ("Price, EUR/MWh", f"Cumulated cost, {unit}"))


def results_by_window(study: TariffStudy, axes: Any = None) -> "Figure":
    """Eight figures of the cases against the window's length. Three by three axes; the last holds the legend."""
    title = "Results by window\nmean and range over below_min and above_max"
    *found, key = _panels(study, axes, (3, 3), 8.5, title)
    names = ["peak_load_after_mw", "peak_residual_after_mw", "storage_mwh", "cost_before_eur", "cost_after_eur"]
    names += ["peak_price_after_eur_per_mwh", "saving_eur", "saving_share"]
    for panel, name in zip(found, names, strict=True):
        label, scale = _axis(study, name)
        for cases, look in _families(study):
            mean, spread = _mean_and_range(cases[name] / scale)
            panel.errorbar(cases["window"], mean, yerr=spread, **look)
        panel.set(xlabel="Window, h", ylabel=label)
        if len(study._axes["window"]) <= 6:
            panel.set_xticks(study._axes["window"])
    _key(key, found[0])
    return figure_of(key)


def saving_and_storage(study: TariffStudy, axes: Any = None) -> "Figure":
    """Storage, backup and break-even battery price against the saving. Two by two axes; the last holds the legend."""
    title = "Saving and storage\na point per window; mean and range over below_min and above_max"
    *found, key = _panels(study, axes, (2, 2), 7, title)
    saving_label, saving_scale = _axis(study, "saving_eur")
    quantities = {name: _axis(study, name) for name in ("storage_mwh", "peak_residual_after_mw")}
    quantities["break_even_battery_price_eur_per_mwh"] = (f"Battery price paid in {BATTERY_YEARS} years, EUR/kWh", 1e3)
    for panel, (name, (label, scale)) in zip(found, quantities.items(), strict=True):
        for cases, look in _families(study):
            x, x_spread = _mean_and_range(cases["saving_eur"] / saving_scale)
            y, y_spread = _mean_and_range(cases[name] / scale)
            panel.errorbar(x, y, xerr=x_spread, yerr=y_spread, **look)
        panel.set(xlabel=saving_label, ylabel=label)
    _key(key, found[0])
    return figure_of(key)


def _panels(
    study: TariffStudy,
    axes: Any,
    shape: tuple[int, int],
    height: float,
    title: str,
    case: TariffCase | None = None,
    **shared: Any,
) -> list["Axes"]:
    title += f"\n{describe(case.parameters)}" if case else ""
    return style.panels(axes, *shape, height=height, title=title, origin=study._inputs.origin, **shared)


def _power_unit(study: TariffStudy) -> tuple[str, float]:
    return readable_unit(float(study._inputs.load.max()), "MW")


def _draw_pair(panel: "Axes", hourly: pd.DataFrame, column: str, scale: float, width: float) -> None:
    for when, colour in _BEFORE_AND_AFTER:
        values = hourly[column.format(when)] / scale
        panel.plot(clock(hourly.index), values, color=colour, linewidth=width, label=when.capitalize())


def _draw_loads(panel: "Axes", hourly: pd.DataFrame, scale: float, width: float) -> None:
    time, lowest, highest = clock(hourly.index), hourly["lowest_mw"] / scale, hourly["highest_mw"] / scale
    panel.fill_between(time, lowest, highest, color=style.SKY, alpha=0.2, linewidth=0, label="Allowed")
    panel.plot(time, hourly["renewables_mw"] / scale, color=GREEN, linewidth=width * 0.6, alpha=0.7, label="Renewables")
    _draw_pair(panel, hourly, "load_{}_mw", scale, width)


def _draw_level(panel: "Axes", hourly: pd.DataFrame, case: TariffCase) -> str:
    unit, scale = readable_unit(case.summary["storage_mwh"], "MWh")
    panel.plot(clock(hourly.index), hourly["storage_level_mwh"] / scale, color=BLUE, linewidth=0.7)
    return unit


def _axis(study: TariffStudy, name: str) -> tuple[str, float]:
    """The label and the scale of a figure."""
    unit, meaning = FIGURES[name]
    unit, scale = ("%", 0.01) if unit == "1" else readable_unit(float(abs(study.dataset[name]).median()), unit)
    return f"{meaning}, {unit}", scale


def _families(study: TariffStudy) -> Iterator[tuple[Any, dict[str, Any]]]:
    """The cases of each renewables factor (a colour) and surplus price (a marker and dashes)."""
    for i, factor in enumerate(study._axes["renewables_factor"]):
        for j, price in enumerate(study._axes["surplus_price"]):
            look = {
                "color": style.PALETTE[i % len(style.PALETTE)],
                "marker": style.MARKERS[j % len(style.MARKERS)],
                "linestyle": style.DASHES[j % len(style.DASHES)],
                "label": f"× {factor:g}, {price:g} EUR/MWh",
            }
            cases = study.dataset.isel(renewables_factor=i, surplus_price=j).sortby("window")
            yield cases, look | {"markersize": 4, "linewidth": 1, "elinewidth": 0.5, "capsize": 2}


def _mean_and_range(values: Any) -> tuple[Any, Any]:
    rows = pd.DataFrame(values.to_numpy().reshape(values.sizes["window"], -1))
    mean = rows.mean(axis=1).to_numpy()
    return mean, np.abs([mean - rows.min(axis=1), rows.max(axis=1) - mean])


def _key(panel: "Axes", source: "Axes") -> None:
    panel.set_axis_off()
    handles, labels = source.get_legend_handles_labels()
    size, title = FONT_SIZE - 1, "Renewables, surplus price"
    box = panel.legend(handles, labels, loc="center", frameon=False, fontsize=size, title=title, title_fontsize=size)
    box.set_in_layout(False)
