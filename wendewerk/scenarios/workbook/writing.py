"""From the values of a scenario to a workbook. The columns come from the classes."""

import math
import re
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import pandas as pd
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from wendewerk.components.footprint import ByMaterial
from wendewerk.core.errors import InputError
from wendewerk.core.files import replacing
from wendewerk.core.parameters import Parameters, plain
from wendewerk.core.quantities import Number, Section, reader_of
from wendewerk.core.series import VaryingByBus
from wendewerk.model.scenario import Scenario
from wendewerk.scenarios.workbook import layout
from wendewerk.scenarios.workbook.layout import column_of, key_of, map_series, to_cell
from wendewerk.scenarios.workbook.series import series_tables

Rows = list[list[Any]]


def write_workbook(scenario: Scenario, document: dict[str, Any], target: Path) -> None:
    """Write the values of a scenario, in which series are still lists, arrays or pandas Series."""
    series: dict[str, Any] = {}

    def referred(value: Any, label: str) -> Any:
        if not isinstance(value, list | np.ndarray | pd.Series):
            return value
        label = label.strip()
        while label in series:
            label += "+"
        series[label] = value
        return f"{layout.REFERENCE} {label}"

    by_class: dict[Any, list[dict[str, Any]]] = {}
    for order, (name, values) in enumerate(document["components"].items(), start=1):
        owner = type(scenario.components[name])
        own = {
            key: map_series(reader_of(owner, key), value, f"{name}.{key}", referred)
            for key, value in values.items()
            if key != "type"
        }
        by_class.setdefault(owner, []).append({"#name": name, "#order": order, **_flat(owner, plain(own))})
    sheets: dict[str, Rows] = {
        layout.SETTINGS: _settings(document),
        layout.BUSES: [["name", "carrier"], *([to_cell(n), to_cell(c)] for n, c in document["buses"].items())],
    }
    for owner, rows in by_class.items():
        fits = re.fullmatch(r"\w{1,31}", owner.type) and not key_of(owner.type).startswith(("series", "history"))
        fits = fits and key_of(owner.type) not in map(key_of, sheets)
        sheets[owner.type if fits else f"Components {len(sheets)}"] = _components(owner, rows, with_type=not fits)
    sheets |= {f"{layout.SERIES} {number}": rows for number, rows in enumerate(series_tables(series), start=1)}
    if sum(len(rows) * len(rows[0]) for rows in sheets.values()) > layout.MAX_CELLS or any(
        len(rows) > layout.MAX_ROWS for rows in sheets.values()
    ):
        raise InputError(f"{target}: the series are too long for a workbook. Save the scenario as YAML.")
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, table in sheets.items():
        _fill(book.create_sheet(title), table, target)
    with replacing(target) as temporary:
        book.save(temporary)


def _flat(owner: type[Parameters], values: Mapping[str, Any]) -> dict[str, Any]:
    """A column for each part of a nested value, unless its keys are the user's own names, whose order counts."""
    flat: dict[str, Any] = {}
    for key, value in values.items():
        reader = reader_of(owner, key)
        fixed_keys = isinstance(reader, Number | Section) and not isinstance(reader, VaryingByBus | ByMaterial)
        if fixed_keys and isinstance(value, Mapping) and value and all(item is not None for item in value.values()):
            flat |= {f"{key}.{part}": item for part, item in value.items()}
        else:
            flat[key] = value
    return flat


def _settings(document: dict[str, Any]) -> Rows:
    rows: Rows = [["setting", "value", "unit", "help"]]
    rows.append(["format", document["format"], None, "The version of the format."])
    for key in Scenario.model_fields:
        if key not in ("buses", "components"):
            reader, value = reader_of(Scenario, key), plain(document.get(key))
            parts = {key: value}
            if isinstance(reader, Section):
                parts = {f"{key}.{part}": (value or {}).get(part) for part in reader.owner.model_fields}
            rows += [[path, to_cell(item), *column_of(Scenario, path)[:2]] for path, item in parts.items()]
    return rows


def _components(owner: Any, rows: list[dict[str, Any]], with_type: bool) -> Rows:
    used = list(dict.fromkeys(path for row in rows for path in row))
    # What is filled in comes first.
    keys = sorted(owner.model_fields, key=lambda key: not any(path.partition(".")[0] == key for path in used))
    paths = [path for key in keys for path in (key, *(part for part in used if part.startswith(f"{key}.")))]
    columns, kind = [column_of(owner, path) for path in paths], [owner.type] * with_type
    order = "#order" if "order" in owner.model_fields else "order"
    return [
        ["name", order, *["type"] * with_type, *paths],
        [layout.UNIT_ROW, None, *[None] * with_type, *(column.unit for column in columns)],
        [layout.HELP_ROW, "Place among all components. Empty: last.", *[None] * with_type, *(c.help for c in columns)],
        *([to_cell(row["#name"]), row["#order"], *kind, *(to_cell(row.get(path)) for path in paths)] for row in rows),
    ]


def _fill(sheet: Any, rows: Rows, target: Path) -> None:
    for number, row in enumerate(rows, start=1):
        for column, value in enumerate(row, start=1):
            if value is None or value == "":
                continue
            cell = sheet.cell(number, column)
            if isinstance(value, float) and math.isfinite(value):
                cell.value, cell.data_type = repr(value), "n"  # openpyxl would round to 16 digits
            elif isinstance(value, int):
                cell.value = value
            elif len(text := str(value)) > layout.MAX_TEXT:
                raise InputError(f"{target}: '{text:.30}...' is too long for a cell. Save the scenario as YAML.")
            else:
                cell.value, cell.data_type = text, "s"  # never a formula or an error
                if text[0] in "=+-@":
                    cell.quotePrefix = True  # nor when the cell is edited
    described = len(rows) > 2 and rows[1][0] == layout.UNIT_ROW
    for cell in sheet[1]:
        cell.font, cell.fill = Font("Calibri", 11, bold=True), PatternFill("solid", fgColor="DDE6F0")
        lengths = (len(str(row[cell.column - 1] or "")) for row in [rows[0], *rows[3 if described else 1 : 50]])
        sheet.column_dimensions[get_column_letter(cell.column)].width = min(70, max(18, max(lengths) + 3))
    sheet.freeze_panes = "B4" if described else "B2"
    if described:
        _style_help_and_values(sheet)


def _style_help_and_values(sheet: Any) -> None:
    """For a sheet with rows of units and help, once its columns have their widths."""
    for cell in (*sheet[2], *sheet[3]):
        cell.font, cell.alignment = Font("Calibri", 9, color="595959"), Alignment(wrap_text=True, vertical="top")
    widths = sheet.column_dimensions
    lines = (textwrap.wrap(cell.value or "", int(widths[cell.column_letter].width)) for cell in sheet[3])
    sheet.row_dimensions[3].height = 12 * max(map(len, lines)) + 4  # not every program fits a row to wrapped text
    left = Alignment(horizontal="left")  # set to the right, 4 beside 8 kW would read as 48 kW
    for row in sheet.iter_rows(min_row=4):
        for cell in row:
            cell.alignment = left
