"""The cells of a workbook as values, meaning what they show in a spreadsheet program."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from wendewerk.core.errors import InputError, place
from wendewerk.data.readers.archive import checked_archive
from wendewerk.data.readers.workbook import is_workbook
from wendewerk.scenarios.workbook.layout import MAX_BYTES, MAX_CELLS, MAX_ROWS

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


@dataclass
class Sheet:
    """The cells that are not empty, by row and column, both counted from 1."""

    title: str
    rows: dict[int, dict[int, Any]]
    #: Merged ranges, such as A1:C1.
    merged: list[str]

    def at(self, row: int, column: int) -> str:
        return f"sheet '{self.title}', cell {get_column_letter(column)}{row}"

    def refuse_merged(self, below: int) -> None:
        """A merged cell seems to hold for several, but only the first has the value."""
        for cells in self.merged:
            left, top, _, _ = range_boundaries(cells)
            if top and top > below and left in self.rows.get(top, {}):
                raise InputError(f"sheet '{self.title}', cells {cells}: are merged. Give each its own value.")


def read_sheets(path: Path) -> list[Sheet]:
    """Every sheet but those whose title starts with #."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path}: is larger than {MAX_BYTES:,} bytes. Keep long series in CSV files.")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from None
    if not is_workbook(content):
        raise InputError(f"{path}: is not an Excel workbook, or has a password. Save it as .xlsx without one.")
    with checked_archive(str(path), content) as archive, place(f"{path}: "), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which do not matter here
        try:
            return list(_sheets(content, archive))
        except (InputError, MemoryError):
            raise
        except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
            raise InputError(f"the workbook is damaged ({error}). Save it again.") from None


def _sheets(content: bytes, archive: Any) -> Iterator[Sheet]:
    written, cached = (openpyxl.load_workbook(io.BytesIO(content), True, data_only=only) for only in (False, True))
    # Libraries that cannot calculate store 0 for each formula and ask for a calculation on opening.
    uncalculated = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
    count = 0
    sources: list[Any] = list(zip(written.worksheets, cached.worksheets, strict=True))
    for source, results in sources:
        if source.title.lstrip().startswith("#"):
            continue
        merged = re.findall(rb'mergeCell ref="([A-Z0-9:]+)"', archive.read(source._worksheet_path))
        sheet, formulas = Sheet(source.title, {}, [cells.decode() for cells in merged]), set()
        source.reset_dimensions()  # some programs record a wrong size, which would cut the table short
        for number, row in enumerate(source.iter_rows(), start=1):
            count += len(row)
            if count > MAX_CELLS or number > MAX_ROWS:
                raise InputError(f"has more than {MAX_CELLS:,} cells or {MAX_ROWS:,} rows.")
            for cell in row:
                if cell.data_type == "f":
                    formulas.add((cell.row, cell.column))
                elif cell.value is not None:
                    _put(sheet, cell)
        results.reset_dimensions()
        for cell in (cell for row in (results.iter_rows() if formulas else ()) for cell in row):
            if (getattr(cell, "row", 0), getattr(cell, "column", 0)) in formulas:
                if (cell.value is None and cell.data_type == "n") or (uncalculated and cell.value == 0):
                    raise InputError(
                        f"{sheet.at(cell.row, cell.column)}: has a formula without a stored result. Open the "
                        "workbook in Excel or LibreOffice, recalculate and save it, or type the value."
                    )
                _put(sheet, cell)
        sheet.rows = {number: dict(sorted(row.items())) for number, row in sorted(sheet.rows.items())}
        yield sheet


def _put(sheet: Sheet, cell: Any) -> None:
    value = cell.value
    if cell.data_type == "e":
        raise InputError(f"{sheet.at(cell.row, cell.column)}: shows the error {value}.")
    if isinstance(value, str):
        value = value.strip().strip("\u200b\ufeff").replace("\u00a0", " ") or None
    elif isinstance(value, datetime.datetime):  # stored as a fraction of a day, so a little off
        value = (value + datetime.timedelta(seconds=0.5)).replace(microsecond=0)
    elif isinstance(value, datetime.time):
        value = f"{value.hour * 3600 + value.minute * 60 + value.second} s"
    elif isinstance(value, datetime.timedelta):
        value = f"{round(value.total_seconds())} s"
    elif type(value) in (int, float):
        scale, unit = _shown_unit(cell.number_format)
        value = f"{value * scale:.15g} {unit}" if unit else value
    if value is not None:
        sheet.rows.setdefault(cell.row, {})[cell.column] = value


@lru_cache(256)
def _shown_unit(number_format: str) -> tuple[int, str]:
    """The factor and the unit with which a format such as 0% or 0.0 "GW" shows a number."""
    positive = number_format.partition(";")[0]
    words = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive)).strip()
    if "%" in _LITERAL.sub("", positive):
        return 100, f"%{words}"
    if re.search(r",$", _LITERAL.sub("", positive).strip()):
        return 1, ""  # shown in thousands, so the words are not the unit of the stored number
    return 1, words if re.search(r"[A-Za-z%]", words) else ""
