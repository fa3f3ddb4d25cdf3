"""`wendewerk data inspect`: what is understood of a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from wendewerk.cli.console import show, show_json
from wendewerk.cli.options import AsJson
from wendewerk.core.errors import InputError

if TYPE_CHECKING:
    from wendewerk.model.tables import Table


def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV file, a workbook, or a publisher's export.")],
    zone: Annotated[
        str | None, typer.Option("--zone", metavar="ZONE", help="Of stamps that name none: Europe/Berlin, UTC+1.")
    ] = None,
    unit: Annotated[
        list[str] | None,
        typer.Option("--unit", metavar="[COLUMN=]UNIT", help="Of columns that name none. Repeatable by column."),
    ] = None,
    day_first: Annotated[bool | None, typer.Option("--day-first/--month-first", help="How to read 01/02/2024.")] = None,
    decimal: Annotated[str | None, typer.Option("--decimal", metavar="MARK", help="'.' or ','.")] = None,
    encoding: Annotated[str | None, typer.Option("--encoding", metavar="NAME", help="Such as cp1250.")] = None,
    sheet: Annotated[str | None, typer.Option("--sheet", metavar="NAME", help="The sheet of a workbook.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show what is understood of a file: format, zone, step, units, sums and gaps."""
    from wendewerk.data.readers.formats import read_file
    from wendewerk.data.readers.options import Options, parse_zone
    from wendewerk.data.readers.summary import summary

    options = Options(parse_zone(zone), _units(unit or []), day_first, decimal, encoding, sheet)
    found = {"file": str(file), **summary(read_file(file, options, must_be_dated=False), options.zone)}
    if as_json:
        show_json(found)
    else:
        show(_table(found))


def _units(given: list[str]) -> str | dict[str, str] | None:
    if len(given) == 1 and "=" not in given[0]:
        return given[0]
    if not all("=" in entry for entry in given):
        raise InputError("--unit: give one unit for all columns, or COLUMN=UNIT for each.")
    return {column.strip(): unit.strip() for column, _, unit in (entry.rpartition("=") for entry in given)} or None


def _number(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:,.5g}"


def _table(found: dict[str, Any]) -> "Table":
    from wendewerk.model.tables import Table

    axis = f"{found['steps']:,} rows without times"
    if found["start"]:
        axis = f"one row at {found['start']}, zone {found['zone']}"
    if found["step"]:
        axis = f"{found['steps']:,} steps of {found['step']}, {found['start']} to {found['end']}, zone {found['zone']}"
    rows = [
        [
            name,
            column["unit"] or "not stated",
            *(_number(column[key]) for key in ("min", "mean", "max")),
            f"{_number(column['sum'])} {column['sum_unit'] or ''}".strip(),
            f"{column['gaps']:,}",
            column["first_gap"] or "",
        ]
        for name, column in found["columns"].items()
    ]
    return Table(
        f"{found['file']}\nFormat: {found['format']}\nTime: {axis}",
        ["Column", "Unit", "Min", "Mean", "Max", "Sum", "Gaps", "First gap"],
        rows,
        text_columns=2,
        notes=[*found["notes"], *([f"Source: {found['credit']}"] if found["credit"] else [])],
    )
