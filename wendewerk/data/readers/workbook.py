"""The cells of one sheet of an Excel workbook, as text."""

import io
import warnings
from datetime import datetime, time, timedelta
from typing import Any

from wendewerk.core import limits
from wendewerk.core.errors import InputError, suggest
from wendewerk.data.readers.archive import checked_archive

_ROWS_SEARCHED_FOR_FORMATS = 100


class StoredNumber(str):
    """A cell that the workbook holds as a number, so that its point is a decimal point in any language."""

    __slots__ = ()


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK") and b"xl/workbook" in content


def workbook_rows(name: str, content: bytes, sheet: str | int | None) -> list[list[str]]:
    """All rows of the sheet, from row 1."""
    checked_archive(name, content).close()
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return _rows(name, _choose_sheet(name, book, sheet))
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(f"{name}: the workbook is damaged ({error}). Save or download it again.") from None


def _choose_sheet(name: str, book: Any, wanted: str | int | None) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    for sheet in sheets.values():
        sheet.reset_dimensions()  # some programs record a wrong size, which would cut the table short
    if isinstance(wanted, int) and 0 <= wanted < len(sheets):
        return book.worksheets[wanted]
    if wanted is not None:
        if wanted not in sheets:
            raise InputError(f"{name}: has no sheet {wanted!r}. {suggest(wanted, sheets)}")
        return sheets[wanted]
    tables = [title for title, sheet in sheets.items() if sheet.sheet_state == "visible" and _has_data(sheet)]
    if len(tables) > 1:
        raise InputError(f"{name}: has several sheets with data ({', '.join(tables)}). Choose with `sheet`.")
    return sheets[tables[0]] if tables else book.worksheets[0]


def _has_data(sheet: Any) -> bool:
    """Whether the sheet is more than a cover with words on it."""
    rows = sheet.iter_rows(max_row=_ROWS_SEARCHED_FOR_FORMATS, values_only=True)
    return any(_text(cell).lstrip(" +-")[:1].isdigit() for row in rows for cell in row)


def _rows(name: str, sheet: Any) -> list[list[str]]:
    percent_columns = {
        cell.column - 1
        for row in sheet.iter_rows(max_row=_ROWS_SEARCHED_FOR_FORMATS)
        for cell in row
        if isinstance(cell.value, int | float) and cell.number_format.endswith("0%")
    }
    rows, cells = [], 0
    for values in sheet.iter_rows(values_only=True):
        row = [_text(value) for value in values]
        for column in percent_columns:
            if column < len(row) and isinstance(row[column], StoredNumber):
                row[column] = StoredNumber(f"{float(row[column]) * 100:.15g}%")
        rows.append(row)
        cells += len(row) + 1
        if cells > limits.MAX_DATA_FILE_BYTES // 10:
            raise InputError(f"{name}: has more than {limits.MAX_DATA_FILE_BYTES // 10:,} cells.")
    return rows


def _text(value: object) -> str:
    if type(value) in (float, int):
        return StoredNumber(value)
    if isinstance(value, datetime):  # stored as a fraction of a day, so a little off
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, time):
        return _text(datetime.combine(datetime.min, value)).partition(" ")[2]
    return "" if value is None else str(value)
