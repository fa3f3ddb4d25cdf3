"""The operator study's figures. Each takes the study and optionally the axes to draw on, and returns the figure."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.core.units import readable_unit
from wendewerk.output import style
from wendewerk.output.colours import colours_of
from wendewerk.output.style import BLACK, BLUE, GREEN, GREY, figure_of
from wendewerk.physics.finance import net_present_value
from wendewerk.studies.operator.study import OperatorStudy

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_KIND_COLOURS = (*style.PALETTE[:-1], GREY, "#332288", "#8C510A", "#99C945", "#882255")
#: Beyond so many steps, the course of a schedule is shown in means of days.
_MOST_STEPS = 800


def operator_figures(study: OperatorStudy) -> Iterator[tuple[str, "Figure"]]:
    """The title and the figure of each plot that the study allows, drawn one at a time."""
    if len(_running(study)):
        yield "Levelised costs", levelised_costs(study)
        yield "Duration curves", duration_curves(study)
    if study.plants["net_present_value_eur"].notna().any():
        yield "Payback", payback(study)
    if len(study.departures):
        yield "Departures", departures(study)
    if len(study.search):
        yield "Search", search(study)


def levelised_costs(study: OperatorStudy, axes: Any = None) -> "Figure":
    """The levelised cost of each plant that runs, by kind of cost, and its sum."""
    plants = _running(study)
    (panel,) = _panels(study, axes, 1, 1, "Levelised costs", 2.4 + 0.45 * len(plants))
    parts, entries = study.levelised_costs.loc[plants.index], list[tuple[str, Any]]()
    rows, ends = np.arange(len(parts)), np.zeros((2, len(parts)))
    for number, (kind, values) in enumerate(parts.loc[:, parts.any()].items()):
        side = (values < 0).to_numpy(dtype=int)
        colour = _KIND_COLOURS[number % len(_KIND_COLOURS)]
        entries.append((kind, panel.barh(rows, values, 0.6, ends[side, rows], color=colour)))
        ends[side, rows] += values
    totals = plants["levelised_cost_eur_per_mwh"]
    entries.append(("sum", panel.scatter(totals, rows, marker="D", color=BLACK, edgecolor="white", zorder=3)))
    # A plant that hardly runs costs far more per MWh than the rest, and must not squeeze them out of sight.
    reach = float(np.minimum(np.abs(ends).max(), 4 * np.median(np.abs(ends).max(axis=0)))) or 1.0
    look: dict[str, Any] = {"textcoords": "offset points", "va": "center", "fontsize": style.FONT_SIZE - 1}
    for row, total in enumerate(totals):
        if ends[0, row] <= reach:
            panel.annotate(f"{total:,.1f}", (ends[0, row], row), (8, 0), **look)
        else:
            box = {"facecolor": "white", "linewidth": 0}
            panel.annotate(f"{total:,.0f}, cut off", (reach, row), (0, 0), ha="right", bbox=box, **look)
    panel.axvline(0, color=BLACK, linewidth=0.6)
    panel.set_yticks(rows, [style.plain(f"{name} ({bus})") for name, bus in plants["product"].items()])
    panel.set_xlim(max(ends[1].min(), -reach) - 0.03 * reach, min(ends[0].max(), reach) + 0.15 * reach)
    panel.invert_yaxis()
    panel.set_xlabel("EUR per MWh of the product")
    style.name_legend(panel, entries)
    return figure_of(panel)


def duration_curves(study: OperatorStudy, axes: Any = None) -> "Figure":
    """The output of each plant that runs, in falling order."""
    (panel,) = _panels(study, axes, 1, 1, "Output in falling order", 4.2)
    output, colours = study.dataset["output"].to_pandas().loc[_running(study).index], colours_of(study.dataset)
    unit, scale = readable_unit(float(np.abs(output.to_numpy()).max(initial=0.0)), "MW")
    hours, entries = np.arange(study._time.steps + 1) * study._time.step_hours, []
    for number, (name, values) in enumerate(output.iterrows()):
        ordered, dash = -np.sort(-values.to_numpy()) / scale, style.DASHES[number % len(style.DASHES)]
        (line,) = panel.step(hours, [*ordered, ordered[-1]], where="post", color=colours[name], linestyle=dash)
        entries.append((name, line))
    panel.set(xlabel="Hours", ylabel=f"Output, {unit}")
    panel.margins(x=0)
    style.name_legend(panel, entries)
    return figure_of(panel)


def payback(study: OperatorStudy, axes: Any = None) -> "Figure":
    """The net present value of each investment, year by year to the end of its lifetime."""
    plants, interest = study.plants.dropna(subset="net_present_value_eur"), study.dataset.attrs["interest_rate"]
    if plants.empty:
        raise InputError("No plant of this study has a net present value.")
    (panel,) = _panels(study, axes, 1, 1, f"Payback at {100 * interest:g} % interest", 4.2)
    own, colours, entries = plants["investment_eur"] - plants["granted_eur"], colours_of(study.dataset), []
    unit, scale = readable_unit(float(max(own.max(), plants["net_present_value_eur"].abs().max())), "EUR")
    for number, (name, plant) in enumerate(plants.iterrows()):
        years = [*np.arange(plant["lifetime_years"]), plant["lifetime_years"]]
        values = [net_present_value(own[name], plant["yearly_return_eur"], interest, year) / scale for year in years]
        marker = style.MARKERS[number % len(style.MARKERS)]
        entries.append((name, panel.plot(years, values, color=colours[name], marker=marker, markersize=3)[0]))
    panel.axhline(0, color=BLACK, linewidth=0.6)
    panel.locator_params(axis="x", integer=True)
    panel.set(xlabel="Years of operation", ylabel=f"Net present value, {unit}")
    style.name_legend(panel, entries)
    return figure_of(panel)


def departures(study: OperatorStudy, axes: Any = None) -> "Figure":
    """The operator's output beside the national one, over time and in falling order. A row of two axes per pair."""
    if study.departures.empty:
        raise InputError("No plant of this study is set against a national one. Give it a national run and plants.")
    data, time, names = study.dataset, study._time, study.departures.index
    found = _panels(study, axes, len(names), 2, "The operator against the national run", 1.8 + 2.2 * len(names))
    daily = time.steps > _MOST_STEPS and time.step_hours < 24
    for name, course, ordered in zip(names, found[::2], found[1::2], strict=True):
        lines = {"national, scaled": (data["national_output"].sel(pair=name), GREY, 2.2)}
        lines["operator"] = (data["output"].sel(plant=name), BLUE, 1.0)
        if "closest_output" in data:
            lines["with support"] = (data["closest_output"].sel(pair=name), GREEN, 1.0)
        unit, scale = readable_unit(max(float(abs(values).max()) for values, *_ in lines.values()), "MW")
        for label, (values, colour, width) in lines.items():
            series = pd.Series(values.to_numpy() / scale, time.index)
            shown = series.resample("D").mean() if daily else series
            look: dict[str, Any] = {"color": colour, "linewidth": width}
            course.step(style.clock(shown.index), shown, where="post", **look)
            ordered.step(np.arange(time.steps) * time.step_hours, -np.sort(-series), where="post", label=label, **look)
        course.set_ylabel(f"{style.plain(name)}\n{'Daily mean' if daily else 'Output'}, {unit}")
        style.date_axis(course, "UTC")
        course.tick_params(axis="x", labelrotation=45)
        ordered.set(xlabel="Hours", ylabel=f"In falling order, {unit}")
    style.thick_legend(found[1])
    return figure_of(found[0])


def search(study: OperatorStudy, axes: Any = None) -> "Figure":
    """The departure, and what the operator pays by the instrument, against the support. Two axes side by side."""
    if study.search.empty:
        raise InputError("This study has no search. Give it a national run and an instrument.")
    name, tried, summary = study.dataset.attrs["instrument"], study.search, study.summary
    left, right = _panels(study, axes, 1, 2, f"Support by {name}", 4.0)
    is_share = study.dataset["support"].attrs["units"] == "1"
    support, best = (
        (100 * tried.index, 100 * summary["support_share"])
        if is_share
        else (tried.index, summary["support_eur_per_mwh"])
    )
    unit, scale = readable_unit(float(tried["transfer_eur"].abs().max()), "EUR")
    curves = (
        (left, 100 * tried["departure_share"], "Departure from the national schedules, %"),
        (right, tried["transfer_eur"] / scale, f"Paid by the operator, {unit}"),
    )
    for panel, values, label in curves:
        panel.plot(support, values, color=BLUE, marker="o", markersize=4, label="tried")
        panel.axvline(best, color=GREEN, linestyle="--", label=f"closest: {best:.3g}")
        panel.set(xlabel="Further grant, %" if is_share else "Rebate or bonus, EUR/MWh", ylabel=label)
    left.set_ylim(-3, 103)
    style.legend(left)
    return figure_of(left)


def _running(study: OperatorStudy) -> pd.DataFrame:
    return study.plants[study.plants["output_mwh"] > 0]


def _panels(study: OperatorStudy, axes: Any, rows: int, columns: int, title: str, height: float) -> list["Axes"]:
    title = f"{title}\n{study.dataset.attrs['name']}, {study._span()}"
    return style.panels(axes, rows, columns, height=height, title=title, origin=study._origin)
