"""`wendewerk convert`."""

from pathlib import Path
from typing import Annotated

import typer

from wendewerk.cli.console import tell
from wendewerk.core.errors import InputError


def convert(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A bundled name, a YAML file or a workbook.")],
    target: Annotated[Path, typer.Argument(metavar="TARGET", help="The file to write: .xlsx or .yaml.")],
    force: Annotated[bool, typer.Option("--force", help="Replace TARGET if it exists.")] = False,
) -> None:
    """Write a scenario as an Excel workbook, or a workbook as YAML."""
    from wendewerk.scenarios.reading import load
    from wendewerk.scenarios.writing import save

    if target.suffix.lower() not in (".xlsx", ".yaml", ".yml"):
        raise InputError(f"{target}: must end in .xlsx or .yaml.")
    if target.expanduser().exists() and not force:
        raise InputError(f"{target}: exists already. Use --force to replace it.")
    save(load(source), target)
    tell(f"Wrote {target}")
