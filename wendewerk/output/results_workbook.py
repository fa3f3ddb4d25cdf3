"""A result or a comparison as a workbook.

openpyxl writes all text and structure. It takes some 10 s for a million cells, so the rows of the series, which
hold nothing but numbers, are streamed into its file afterwards.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.core.files import PathLike, replacing
from wendewerk.core.time import Array
from wendewerk.model.compare import Comparison
from wendewerk.model.figures import unit_of
from wendewerk.model.measures import bus_measure, component_measure
from wendewerk.model.regional import regional_frames
from wendewerk.model.result import Result

#: The steps and the series that fit on one of Excel's sheets, beside three rows of heads and two columns of times.
MOST_STEPS, MOST_SERIES = 1_048_576 - 3, 16_384 - 2
#: Keeps a sheet below the 2 GB that a plain zip entry holds.
_MOST_CELLS = 50_000_000
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CELLS_AT_ONCE = 200_000
#: The units of the accounts whose columns do not state them.
_UNITS = {"investment": "_eur_per_a", "replacement": "_eur_per_a", "land": "_km2", "materials": "_t"}
_DAY_ZERO = pd.Timestamp("1899-12-30")


def to_excel(subject: Result | Comparison, path: PathLike) -> None:
    """Save the summary, components, costs, regions, accounts and series as a workbook, whole or not at all."""
    from openpyxl import Workbook

    if not isinstance(subject, Result | Comparison):
        raise InputError(f"to_excel: expected a Result or a Comparison, but got {type(subject).__name__}.")
    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(f"{Path(path)}: the name of a workbook must end in .xlsx.")
    results = subject._results() if isinstance(subject, Comparison) else {"": subject}
    with replacing(path) as temporary:
        book = Workbook(write_only=True)
        for title, frame in _frames(subject, results).items():
            _add_frame(book, title, frame)
        numbers = dict(part for mode, result in results.items() for part in _add_series(book, mode, result))
        about = [
            next(iter(results.values()))._heading(),
            *subject._table().notes,
            "Series are means over the step that starts at the time given; levels are those at its end.",
            "A flow is positive into its bus. Series that are 0 throughout are left out.",
            *(["The series go on over several sheets, being too many for one."] * (len(numbers) > len(results))),
        ]
        _add_frame(book, "About", pd.DataFrame(index=pd.Index(about, name="About these results")))
        skeleton = io.BytesIO()
        book.save(skeleton)
        _fill(skeleton, numbers, temporary)


def _frames(subject: Result | Comparison, results: Mapping[str, Result]) -> dict[str, pd.DataFrame]:
    summary = pd.DataFrame({mode or "value": result.summary for mode, result in results.items()})
    summary = summary.reindex(list(dict.fromkeys(name for result in results.values() for name in result.summary.index)))
    summary.insert(0, "unit", [unit_of(name) for name in summary.index])
    frames = {"Summary": summary.rename_axis("figure")}
    if isinstance(subject, Comparison):
        frames["Difference"] = subject.difference
    by_title: dict[str, dict[str, pd.DataFrame]] = {}
    for mode, result in results.items():
        costs = result.costs.assign(total=result.costs.sum(axis=1)).add_suffix("_eur")
        own = {"components": result.components, "costs": costs, **regional_frames(result.dataset)}
        for name, frame in (own | result.accounts.frames()).items():
            by_title.setdefault(name.replace("_", " ").capitalize(), {})[mode] = frame.add_suffix(_UNITS.get(name, ""))
    return frames | {
        title: parts[""] if "" in parts else pd.concat(parts, names=["mode"]) for title, parts in by_title.items()
    }


def _cells(sheet: Any, values: Iterable[Any], *, bold: bool = False) -> list[Any]:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    def cell(value: Any) -> Any:
        if isinstance(value, str):
            made = WriteOnlyCell(sheet, _NOT_IN_XML.sub("\ufffd", value))
            made.data_type = "s"  # never a formula or an error code
            made.quotePrefix = value.startswith(("=", "+", "-", "@"))  # nor after it has been edited
            if bold:
                made.font = Font(name="Calibri", size=11, bold=True)
            return made
        if pd.isna(value) or not math.isfinite(value):
            return None
        made = WriteOnlyCell(sheet, value)
        made.number_format = _number_format(abs(value))
        return made

    return [cell(value) for value in values]


def _number_format(size: float) -> str:
    """About four digits, so that rounding noise does not show as a long number with its exponent far to the right."""
    if size >= 10_000:
        return "#,##0"
    if size % 1 == 0:
        return "General"  # it may be a year
    return "0." + "0" * max(3 - math.floor(math.log10(size)), 1) if size >= 1e-5 else "0.00E+00"


def _new_sheet(book: Any, title: str, widths: Iterable[int], frozen: str) -> Any:
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(title[:31])
    sheet.freeze_panes = frozen
    for column, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(column)].width = min(max(width + 2, 17), 120)
    return sheet


def _add_frame(book: Any, title: str, frame: pd.DataFrame) -> None:
    header = [*(name or "" for name in frame.index.names), *map(str, frame.columns)]
    rows = [[*(key if isinstance(key, tuple) else [key]), *values] for key, *values in frame.itertuples(name=None)]
    widths = [max(len(cell) for cell in column if isinstance(cell, str)) for column in zip(header, *rows, strict=True)]
    sheet = _new_sheet(book, title, widths, "A2")
    sheet.append(_cells(sheet, header, bold=True))
    for row in rows:
        sheet.append(_cells(sheet, row))


def _series(result: Result) -> Iterator[tuple[tuple[str, str, str], Array]]:
    """Each series with its owner, its meaning and its unit."""
    data = result.dataset

    def rows(*keys: str) -> Iterator[tuple[Any, ...]]:
        return zip(*(data[key].values for key in keys), strict=True)

    for name, bus, values in rows("connection_component", "connection_bus", "flow"):
        yield (name, f"flow into {bus}", bus_measure(data, bus).rate), values
    for name, values in rows("storage", "level"):
        yield (name, "level", component_measure(data, name).amount), values
    if "price" in data:
        yield from (((bus, "price", bus_measure(data, bus).price), values) for bus, values in rows("bus", "price"))
    for name, key, values in rows("variable_component", "variable_name", "schedule"):
        yield (name, key, data["schedule"].attrs["units"].replace("MW", component_measure(data, name).rate)), values


def _add_series(book: Any, mode: str, result: Result) -> Iterator[tuple[str, Iterator[bytes]]]:
    """Add sheets with heads only. Gives each one's place in the file, and the rows that belong there."""
    from openpyxl.cell import WriteOnlyCell

    series = [(head, values) for head, values in _series(result) if values.any()]
    clocks = (result.index.tz_localize(None), result.index.tz_convert(None))
    times = [((clock - _DAY_ZERO) / pd.Timedelta(days=1)).to_numpy() for clock in clocks]
    time_heads = [("time", "start of the step", zone) for zone in (result.dataset.attrs["zone"], "UTC")]
    steps = min(MOST_STEPS, _MOST_CELLS // (min(len(series), MOST_SERIES) + 2))
    corners = [(c, r) for c in range(0, len(series) or 1, MOST_SERIES) for r in range(0, len(times[0]), steps)]
    for count, (column, row) in enumerate(corners, start=1):
        part = series[column : column + MOST_SERIES]
        heads = [*time_heads, *(head for head, _ in part)]
        title = " ".join(filter(None, ["Series", mode, str(count) if count > 1 else ""]))
        sheet = _new_sheet(book, title, (max(map(len, head[:2])) for head in heads), "C4")
        for line in zip(*heads, strict=True):
            sheet.append(_cells(sheet, map(str, line), bold=True))
        dated = WriteOnlyCell(sheet)
        dated.number_format = "yyyy-mm-dd hh:mm"
        columns = [values[row : row + steps] for values in (*times, *(values for _, values in part))]
        yield f"xl/worksheets/sheet{len(book.worksheets)}.xml", _number_rows(columns, dated.style_id)


def _number_rows(columns: list[Array], date_style: int) -> Iterator[bytes]:
    date, number = b'<c s="%d"><v>%%.15g</v></c>' % date_style, b"<c><v>%.10g</v></c>"
    line = b'<row r="%d">' + date * 2 + number * (len(columns) - 2) + b"</row>"
    steps, batch = len(columns[0]), _CELLS_AT_ONCE // len(columns) + 1
    for start in range(0, steps, batch):
        rows = np.arange(start, min(start + batch, steps))
        block = np.column_stack([rows + 4, *(values[start : start + batch] for values in columns)]) + 0.0
        block[~np.isfinite(block)] = np.nan
        yield ((line * len(rows)) % tuple(block.ravel().tolist())).replace(b"<v>nan</v>", b"")


def _fill(skeleton: io.BytesIO, numbers: Mapping[str, Iterator[bytes]], target: Path) -> None:
    with (
        zipfile.ZipFile(skeleton) as source,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name in source.namelist():
            head, end, tail = source.read(name).partition(b"</sheetData>")
            with archive.open(name, "w") as part:
                part.write(head)
                part.writelines(numbers.get(name, ()))
                part.write(end + tail)
