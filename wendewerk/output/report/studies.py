"""The pages of studies and sweeps: their tables, and their matplotlib figures as pictures."""

import base64
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd
import xarray as xr

from wendewerk.core.units import readable_unit
from wendewerk.model.tables import Table, number
from wendewerk.output.report.page import Block, Group, Page, Picture, Section, Text
from wendewerk.output.report.panels import label_of
from wendewerk.scenarios.sweeps.table import case_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: The rows of a table of cases that a page takes.
MOST_CASES = 2000


def picture(title: str, png: bytes) -> Picture:
    """With 256 colours, which is enough for a plot and takes far less room."""
    from PIL import Image

    smaller = io.BytesIO()
    image = Image.open(io.BytesIO(png)).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    # The quick method leaves white a little grey.
    image.putpalette([255 if value >= 252 else value for value in image.getpalette() or []])
    image.save(smaller, "png")
    return Picture(title, base64.b64encode(smaller.getvalue()).decode())


def pictures(figures: Iterable[tuple[str, "Figure"]]) -> Iterator[Picture]:
    """Each figure, drawn."""
    for title, figure in figures:
        drawn = io.BytesIO()
        figure.savefig(drawn, format="png", dpi=130, pil_kwargs={"compress_level": 0})
        yield picture(title, drawn.getvalue())


def study_page(kind: str, study: Any, shown: Iterable[Block]) -> Page:
    """The page of the tariff, market, storage, operator or pathway study."""
    attrs = study.dataset.attrs
    tables: list[Block]
    if kind == "tariff":
        from wendewerk.studies.tariff.tables import overview

        cases = study.dataset.to_dataframe().reset_index()
        tables = [overview(study.dataset, []), Group([_cases(cases, study.dataset)], folded="All cases")]
    else:
        tables = [replace(table, notes=()) for table in study._bare_tables()]
    subtitle = f"{attrs['start']} to {attrs['end']}"
    if kind == "pathway":
        tables += [Text(study._footnotes()[0], "note"), *_turnover(study.dataset)]
        subtitle = f"{attrs['name']}: {', '.join(map(str, study.dataset['year'].values))}"
    about = _about(attrs, *(attrs[key].splitlines() for key in ("warnings", "notes", "credits")))
    sections = [Section("Key figures", tables), Section("Plots", list(shown)), *about]
    notices = _notices(attrs, attrs["warnings"].splitlines())
    return Page(f"{kind.capitalize()} study", subtitle, notices, sections)


def _turnover(dataset: xr.Dataset) -> list[Block]:
    from wendewerk.studies.pathway.tables import size_table

    tables = {
        "Built in each year": size_table(dataset, "built_"),
        "Retired by each year": size_table(dataset, "retired_"),
    }
    if "region" in dataset.coords:
        tables["Installed in each region"] = size_table(dataset, summed=False)
    return [Group([table], folded=title) for title, table in tables.items() if table.rows]


def sweep_page(dataset: xr.Dataset) -> Page:
    """The page of a sweep."""
    from wendewerk.output.plots.sweeps import sweep_figures

    attrs, cases = dataset.attrs, case_table(dataset)
    keys, lines = list(cases.columns[: cases.columns.get_loc("status")]), []
    for kind, column in (("No result", "reason"), ("Warning", "warnings")):
        for text, rows in cases[cases[column] != ""].groupby(column, sort=False):
            where = ", ".join(f"{key} = {value}" for key, value in rows[keys].iloc[0].dropna().items())
            lines.append(f"{kind} ({where}{f' and {len(rows) - 1:,} more' * (len(rows) > 1)}): {text}")
    table = _cases(cases.drop(columns=["reason", "warnings", "synthetic", "data_source"]), dataset)
    solved = int((cases["status"] == "ok").sum())
    sections = [
        Section("Plots", list(pictures(sweep_figures(dataset))) if solved else []),
        Section("Cases", [table]),
        *_about(attrs, lines[:MOST_CASES], json.loads(attrs["notes"]), json.loads(attrs["credits"])),
    ]
    subtitle = f"Sweep in mode {attrs['mode']}: {solved:,} of {len(cases):,} runs have a result"
    return Page(attrs["name"], subtitle, _notices(attrs, lines), sections)


def _cases(cases: pd.DataFrame, dataset: xr.Dataset) -> Table:
    columns = []
    for key, values in cases[:MOST_CASES].items():
        unit = dataset[key].attrs.get("units", "1")
        if key in dataset.data_vars and values.dtype.kind == "f":
            largest = values.abs().max()
            unit, scale = readable_unit(largest, unit)
            label, cells = label_of(key), [number(value, scale, largest) for value in values]
            label = dataset[key].attrs.get("long_name", label)
        else:
            label, cells = key, [f"{v:.10g}" if isinstance(v, float) else str(v) for v in values.fillna("")]
        columns.append([label if unit == "1" else f"{label}, {unit}", *cells])
    header, *rows = zip(*columns, strict=True)
    notes = [f"These are the first {MOST_CASES:,} of {len(cases):,} rows."] * (len(cases) > MOST_CASES)
    return Table("", header, rows, text_columns=sum(key in dataset.coords for key in cases), notes=notes)


def _notices(attrs: dict[Any, Any], warnings: Sequence[str]) -> list[str]:
    return list(filter(None, [attrs.get("synthetic"), "Read the warnings below." * bool(warnings)]))


def _about(attrs: dict[Any, Any], warnings: list[str], notes: list[str], credits: list[str]) -> list[Section]:
    found = [Text(text, "warning") for text in warnings] or [Text("There are no warnings.")]
    origin = filter(None, [f"Data: {attrs['data_source']}.", attrs.get("synthetic"), *credits])
    return [
        Section("Warnings", [*found, *(Text(text, "note") for text in notes)]),
        Section("Data", [Text(line) for line in origin]),
    ]
