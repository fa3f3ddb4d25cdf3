"""The command that makes a report from saved results."""

import logging
from pathlib import Path
from typing import Annotated

import typer

import wendewerk as ww
from wendewerk.cli.console import progress, tell


def report(
    result: Annotated[
        Path, typer.Argument(metavar="RESULT", help="The netCDF file of a run, study or sweep, or its --out folder.")
    ],
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="FILE", help="Default: report.html in a folder, or a file's name with .html."),
    ] = None,
) -> None:
    """Make an HTML report from saved results."""
    target = out or (result / "report.html" if result.expanduser().is_dir() else result.with_suffix(".html"))
    with progress():
        logging.getLogger("wendewerk").info("Making the report")
        ww.report(result, target)
    tell(f"Saved {target}")
