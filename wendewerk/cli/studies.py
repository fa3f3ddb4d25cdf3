"""What the commands of the studies share: settings, the JSON footer and saving."""

import logging
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from wendewerk.cli.console import progress, show, show_json, tell
from wendewerk.core.errors import InputError, place
from wendewerk.core.files import together, write_text

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from wendewerk.studies.pathway.study import PathwayStudy
    from wendewerk.studies.report import Report


def pairs(option: str, settings: list[str] | None, example: str) -> dict[str, str]:
    """The keys and values of a repeatable option."""
    found: dict[str, str] = {}
    for setting in settings or []:
        key, equals, value = (part.strip() for part in setting.partition("="))
        with place(f"{option} {setting}: "):
            if not (key and equals and value):
                raise InputError(f"expected KEY=VALUE, as in '{example}'.")
            if key in found:
                raise InputError(f"'{key}' is given twice.")
        found[key] = value.removeprefix("[").removesuffix("]")
    return found


def about(attrs: Mapping[Any, Any]) -> dict[str, Any]:
    """The end of a study's JSON object, from the attributes of its dataset."""
    return {
        "data_source": attrs["data_source"] + (f". {attrs['synthetic']}" if "synthetic" in attrs else ""),
        **{key: attrs[key].splitlines() for key in ("credits", "notes", "warnings")},
    }


def show_study(study: "Report | PathwayStudy", content: dict[str, Any] | None) -> None:
    """Print the tables, or else `content` as JSON with the footnotes on standard error."""
    if content is None:
        for table in study._tables():
            show(table)
        return
    show_json(content | about(study.dataset.attrs))
    for line in study._footnotes():
        tell(line)


def save_study(
    study: Any, name: str, tables: Mapping[str, "pd.DataFrame"], figures: Iterable[tuple[str, "Figure"]], folder: Path
) -> None:
    """Save the tables as CSV, the dataset as netCDF, the figures as PNG, and the report."""
    from wendewerk.output.report.page import render
    from wendewerk.output.report.studies import picture, study_page
    from wendewerk.output.style import save_figure

    with together(), progress():
        for stem, table in tables.items():
            text = table.apply(lambda column: column if column.dtype.kind in "biuf" else column.map(_as_text))
            write_text(folder / f"{stem}.csv", text.to_csv(index=False, float_format="%.10g", lineterminator="\n"))
        study.to_netcdf(folder / f"{name}.nc")
        logging.getLogger("wendewerk").info("Drawing the figures")
        pictures = []
        for title, figure in figures:
            file = folder / f"{re.sub(r'[^a-z]+', '-', title.lower())}.png"
            pictures.append(picture(title, save_figure(figure, file)))
        write_text(folder / "report.html", render(study_page(name, study, pictures)))
    tell(f"Saved {''.join(f'{stem}.csv, ' for stem in tables)}{name}.nc, report.html and the figures in {folder}")


def _as_text(cell: Any) -> Any:
    """A name that a spreadsheet would take for a formula gets an apostrophe before it."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
