"""What the studies share: a dataset that names its data, and tables to print."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from wendewerk.core.files import PathLike
from wendewerk.core.netcdf import write_dataset
from wendewerk.core.time import TimeAxis, stamp, zone_name
from wendewerk.core.units import readable_unit
from wendewerk.core.version import __version__
from wendewerk.data.dataset import Data
from wendewerk.data.synthetic import synthetic_notice
from wendewerk.model.tables import Table, number
from wendewerk.studies.series import origin_line

#: The version of the file format that is written.
FORMAT = 1
#: By name: the unit and the label of a figure.
Figures = Mapping[str, tuple[str, str]]


class Printable(ABC):
    """A study that shows as tables, with footnotes below the last."""

    @abstractmethod
    def _bare_tables(self) -> list[Table]:
        """The tables to print, without the footnotes."""

    @abstractmethod
    def _footnotes(self) -> list[str]:
        """The lines below the last table."""

    def _tables(self) -> list[Table]:
        *tables, last = self._bare_tables()
        return [*tables, replace(last, notes=self._footnotes())]

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in self._tables())


class Report(Printable):
    """A study's figures, with what was done to the data and where it is from."""

    def __init__(
        self,
        kind: str,
        dataset: xr.Dataset,
        time: TimeAxis,
        data: Data,
        used: Iterable[str],
        notes: list[str],
        warnings: list[str],
    ) -> None:
        synthetic = bool(data.synthetic.intersection(used))
        self._time, self._origin = time, origin_line(data.label, data.credits, synthetic)
        #: What was done to the data, and what is left out.
        self.notes = notes
        #: What may make the results mislead.
        self.warnings = warnings
        utc = time.index.tz_convert(None).as_unit("ns")
        #: Everything, with units. Times are UTC; the attribute `zone` names the data's zone.
        self.dataset = dataset.assign_coords(time=("time", utc, {"long_name": "start of the step, UTC"}))
        self.dataset.attrs |= {
            f"wendewerk_{kind}_format": FORMAT,
            "wendewerk_version": __version__,
            "data_source": data.label,
            "credits": "\n".join(data.credits),
            "start": stamp(time.start),
            "end": stamp(time.end),
            "zone": zone_name(time.start),
            "step_hours": time.step_hours,
            "notes": "\n".join(notes),
            "warnings": "\n".join(warnings),
            **({"synthetic": synthetic_notice(data.label)} if synthetic else {}),
        }

    def to_netcdf(self, path: PathLike) -> None:
        """Save `dataset`; `xarray.open_dataset` reads it."""
        write_dataset(self.dataset, path)

    def _frame(self, figures: Figures) -> pd.DataFrame:
        return self.dataset[list(figures)].to_dataframe()

    def _span(self) -> str:
        time = self._time
        return f"{time.start:%Y-%m-%d} to {time.index[-1]:%Y-%m-%d}, in steps of {time.step_hours:g} h"

    def _footnotes(self) -> list[str]:
        return [*self.notes, *(f"Warning: {warning}" for warning in self.warnings), self._origin]


def variables(figures: Figures, dimensions: tuple[str, ...], values: Mapping[str, Any]) -> dict[str, Any]:
    """The figures as the variables of a dataset."""
    return {
        name: (dimensions, np.asarray(values[name], dtype=float), {"units": unit, "long_name": label})
        for name, (unit, label) in figures.items()
    }


def ratio(part: float, whole: float) -> float:
    """A quotient that is missing, not infinite, where there is nothing to divide by."""
    return float(part / whole) if whole > 0 else np.nan


def figure_table(title: str, frame: pd.DataFrame, figures: Figures, *, across: bool = False) -> Table:
    """A column per figure, or with `across` a row, each in the unit that suits it. Empty ones are left out."""
    lines = [["" if across else str(frame.index.name).capitalize(), *map(str, frame.index)]]
    for name, (unit, label) in figures.items():
        if frame[name].notna().any():
            largest = float(frame[name].abs().max())
            shown, scale = ("%", 0.01) if name.endswith(("share", "efficiency")) else (unit, 1.0)
            if unit in ("MW", "MWh"):
                shown, scale = readable_unit(largest, unit)
            cells = [number(value, scale, min(largest, 100 * abs(value)) or largest) for value in frame[name]]
            lines.append([label if shown == "1" else f"{label}, {shown}", *cells])
    header, *rows = lines if across else map(list, zip(*lines, strict=True))
    return Table(title, header, rows)
