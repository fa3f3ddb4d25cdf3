"""The figures of the storage study. Each takes the study and optionally the axes to draw on, and returns the figure."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from wendewerk.core.units import readable_unit
from wendewerk.output import style
from wendewerk.output.style import BLUE, GREEN, GREY, clock, figure_of, over_time, thick_legend
from wendewerk.studies.storage.study import STORAGES, StorageStudy

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_BY_SIZE = ("renewable_share", "cycles", "curtailed_mwh", "peak_backup_mw")


def storage_figures(study: StorageStudy) -> Iterator[tuple[str, "Figure"]]:
    """The title and the figure of each plot that the data allows, drawn one at a time."""
    yield "Remaining load", remaining_load(study)
    yield "Storage levels", storage_levels(study)
    yield "Smaller storages", smaller_storages(study)
    if study.biomass.notna().any(axis=None):
        yield "Flexible biomass", flexible_biomass(study)


def remaining_load(study: StorageStudy, axes: Any = None) -> "Figure":
    """The load less all renewables. One axes per case."""
    found = _rows(study, axes, 1, "Remaining load", sharey=True)
    power, unit = _scaled(study.dataset["remaining_load"])
    for panel, values in zip(found, power, strict=True):
        panel.plot(clock(study._time.index), values, color=BLUE, linewidth=0.4)
        panel.axhline(0, color=GREY, linewidth=0.6)
    return over_time(found, tuple(f"{name}\nRemaining load, {unit}" for name in _names(study)))


def storage_levels(study: StorageStudy, axes: Any = None) -> "Figure":
    """The level of each storage in year one and two. A row of two axes per case."""
    found = _rows(study, axes, 2, "Storage levels in year one (left) and two (right)", sharey="row")
    labels: list[str] = []
    for row, name in enumerate(_names(study)):
        levels, unit = _scaled(study.dataset["level"][row])
        for year, panel in enumerate(found[2 * row : 2 * row + 2]):
            for level in levels[:, year]:
                panel.plot(clock(study._time.index), level, linewidth=0.7, label=level["size"].item())
        labels += [f"{name}\nLevel, {unit}", ""]
    thick_legend(found[0])
    return over_time(found, tuple(labels))


def smaller_storages(study: StorageStudy, axes: Any = None) -> "Figure":
    """Renewable share, cycles, curtailment and backup in year two, against the size. Two by two axes."""
    found = style.panels(axes, 2, 2, height=6.5, title="Smaller storages, year two", origin=study._origin, sharex=True)
    second = study.dataset.sel(year=2)
    sizes, size_unit = _scaled(second["size_mwh"])
    for panel, key in zip(found, _BY_SIZE, strict=True):
        values, unit = (second[key] * 100, "%") if key == "renewable_share" else _scaled(second[key])
        for row, name in enumerate(_names(study)):
            order, marker = sizes[row].to_numpy().argsort(), style.MARKERS[row % len(style.MARKERS)]
            panel.plot(sizes[row][order], values[row][order], marker=marker, markersize=4, label=name)
        panel.set(xlabel=f"Size, {size_unit}", ylabel=STORAGES[key][1] + ("" if unit == "1" else f", {unit}"))
        if (sizes > 0).all():
            panel.set_xscale("log")
    style.name_legend(found[1], zip(study.summary.index, found[1].lines, strict=True))
    return figure_of(found[0])


def flexible_biomass(study: StorageStudy, axes: Any = None) -> "Figure":
    """The output of biomass that follows the load, and its gas store, in year two. A row of two axes per case."""
    found = _rows(study, axes, 2, "Biomass that follows the load, year two")
    labels = []
    for row, name in enumerate(_names(study)):
        parts = (("biomass_output", f"{name}\nOutput", GREEN), ("gas_level", "Gas store", BLUE))
        for panel, (key, label, colour) in zip(found[2 * row : 2 * row + 2], parts, strict=True):
            values, unit = _scaled(study.dataset[key][row])
            panel.plot(clock(study._time.index), values, color=colour, linewidth=0.6)
            labels.append(f"{label}, {unit}")
    return over_time(found, tuple(labels))


def _names(study: StorageStudy) -> list[str]:
    """The cases' names, safe from being read as a formula."""
    return [style.plain(name) for name in study.summary.index]


def _rows(study: StorageStudy, axes: Any, columns: int, title: str, **shared: Any) -> list["Axes"]:
    rows = study.dataset.sizes["case"]
    height = 1.5 + 2 * rows
    return style.panels(axes, rows, columns, height=height, title=title, origin=study._origin, sharex=True, **shared)


def _scaled(values: "xr.DataArray") -> tuple["xr.DataArray", str]:
    unit, scale = readable_unit(float(abs(values).max()), values.attrs["units"])
    return values / scale, unit
