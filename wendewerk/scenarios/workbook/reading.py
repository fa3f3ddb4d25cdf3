"""From a workbook to the values of a scenario, and the cell that each came from."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from wendewerk.components.base import TYPES
from wendewerk.core import units
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.parameters import Parameters, plain
from wendewerk.core.quantities import reader_of
from wendewerk.model.scenario import Scenario
from wendewerk.scenarios.workbook import layout
from wendewerk.scenarios.workbook.cells import Sheet, read_sheets
from wendewerk.scenarios.workbook.layout import Column, column_of, from_cell, key_of, map_series
from wendewerk.scenarios.workbook.series import read_series

#: For each header: the value in a row, and where it stands.
Record = dict[str, tuple[Any, str]]


def read_workbook(path: Path, places: dict[str, str]) -> dict[str, Any]:
    """The values as a YAML file would hold them. `places` gets the cell for each path of keys."""
    sheets = [sheet for sheet in read_sheets(path) if sheet.rows]
    with place(f"{path}: "):
        return _Reading(places).document(sheets)


def _records(sheet: Sheet, first: str) -> Iterator[Record]:
    """The rows below the header, which is the first row that has the cell `first`. Titles may stand above it."""
    top = next((number for number, row in sheet.rows.items() if first in map(key_of, row.values())), None)
    if top is None:
        raise InputError(f"sheet '{sheet.title}': needs a header row with a column '{first}'.")
    sheet.refuse_merged(top)
    header: dict[int, str] = {}
    for column, text in sheet.rows[top].items():
        key, dot, rest = str(text).partition(".")
        if (name := key_of(key) + dot + rest.strip()) in header.values():
            raise InputError(f"{sheet.at(top, column)}: there is another column '{name}'.")
        header[column] = name
    for number, row in sheet.rows.items():
        if number < top and len(row) > 2:
            raise InputError(f"{sheet.at(number, min(row))}: this row stands above the header. Move it below.")
        if number > top:
            if stray := row.keys() - header.keys():
                raise InputError(f"{sheet.at(number, min(stray))}: has a value, but its column has no header.")
            yield {name: (row.get(column), sheet.at(number, column)) for column, name in header.items()}


def _name(record: Record, key: str, taken: Any = ()) -> str:
    value, where = record[key]
    if value is None:
        raise InputError(f"{where}: the {key} is missing.")
    if (name := str(from_cell(value, is_text=True))) in taken:
        raise InputError(f"{where}: the {key} '{name}' is used twice.")
    return name


def _value(cell: Any, column: Column, unit: Any) -> Any:
    """A cell's value. A bare number is in the unit that the sheet shows, even if the user changed that."""
    value = from_cell(plain(cell), column.is_text)
    if unit is not None and column.unit not in (str(unit), key_of(unit)) and not column.is_text:
        if isinstance(value, dict | list) or str(value).lower().startswith(layout.REFERENCE):
            raise InputError(f"the unit was changed to '{unit}', which works for single numbers only. Change it back.")
        if not units.split(value)[1]:
            return f"{value} {unit}"
    return value


class _Reading:
    def __init__(self, places: dict[str, str]) -> None:
        self.places = places
        self.series: dict[str, tuple[Any, str]] = {}
        self.components: dict[str, tuple[float, dict[str, Any]]] = {}

    def document(self, sheets: list[Sheet]) -> dict[str, Any]:
        document: dict[str, Any] = {}
        of_series = [sheet for sheet in sheets if key_of(sheet.title).startswith(key_of(layout.SERIES))]
        for sheet in of_series:
            for label, found in read_series(sheet).items():
                if self.series.setdefault(label, found) is not found:
                    raise InputError(f"{found[1]}: there is another series '{label}'.")
        for sheet in sheets:
            if key_of(sheet.title) == key_of(layout.SETTINGS):
                self.settings(sheet, document)
            elif key_of(sheet.title) == key_of(layout.BUSES):
                self.buses(sheet, document.setdefault("buses", {}))
            elif sheet not in of_series:
                self.component_sheet(sheet)
        ordered = sorted(self.components.items(), key=lambda item: item[1][0])
        return document | ({"components": {name: values for name, (_, values) in ordered}} if ordered else {})

    def settings(self, sheet: Sheet, document: dict[str, Any]) -> None:
        for record in _records(sheet, "setting"):
            path, (cell, where) = key_of(_name(record, "setting")), _column(sheet, record, "value")
            if cell is not None:
                known = ["format", "extends", *(k for k in Scenario.model_fields if k not in ("buses", "components"))]
                if (key := path.partition(".")[0]) not in known:
                    raise InputError(f"{record['setting'][1]}: '{key}' is not a setting. {suggest(key, known)}")
                with place(f"{where}: "):
                    _nest(document, path, _value(cell, column_of(Scenario, path), record.get("unit", [None])[0]))
                self.places[path] = where

    def buses(self, sheet: Sheet, buses: dict[str, Any]) -> None:
        for record in _records(sheet, "name"):
            name, (cell, where) = _name(record, "name", buses), _column(sheet, record, "carrier")
            buses[name], self.places[f"buses.{name}"] = from_cell(cell, is_text=True), where

    def component_sheet(self, sheet: Sheet) -> None:
        own = _type_named(sheet.title)
        if own is None and not any("type" in map(key_of, row.values()) for row in sheet.rows.values()):
            raise InputError(
                f"sheet '{sheet.title}': is not a type of component. Start its title with # to have it skipped. "
                + suggest(sheet.title, [layout.SETTINGS, layout.BUSES, layout.SERIES, *sorted(TYPES)])
            )
        records = list(_records(sheet, "name"))
        shown = next((record for record in records if key_of(record["name"][0]) == key_of(layout.UNIT_ROW)), {})
        for record in records:
            if key_of(record["name"][0]) not in (key_of(layout.UNIT_ROW), key_of(layout.HELP_ROW)):
                stated, where = record.pop("type", (None, record["name"][1]))
                if (kind := own if stated is None else _type_named(str(stated))) is None:
                    raise InputError(f"{where}: '{stated or ''}' is not a type. {suggest(stated, sorted(TYPES))}")
                self.component(record, kind, shown)

    def component(self, record: Record, kind: str, shown: Record) -> None:
        name, owner, values = _name(record, "name", self.components), TYPES[kind], {"type": kind}
        self.places[f"components.{name}"] = record.pop("name")[1]
        order, where = record.pop("#order" if "order" in owner.model_fields else "order", (None, ""))
        with place(f"{where}: "):
            position = float("inf") if order is None else units.split(order)[0]
        for header, (cell, where) in record.items():
            path = _path(owner, header)
            if cell is not None or f"components.{name}.{path}" not in self.places:
                self.places[f"components.{name}.{path}"] = where
            if cell is not None and not header.startswith("#"):
                key = path.partition(".")[0]
                with place(f"{where}: "):
                    if key not in owner.model_fields:
                        raise InputError(f"a {kind} has no parameter '{key}'. {suggest(key, owner.model_fields)}")
                    _nest(values, path, _value(cell, column_of(owner, path), shown.get(header, [None])[0]))
                    values[key] = map_series(reader_of(owner, key), values[key], "", self.referred)
                self.places[f"components.{name}.{key}"] = where
        self.components[name] = position, values

    def referred(self, value: Any, _: str) -> Any:
        if not isinstance(value, str) or not value.lower().startswith(layout.REFERENCE):
            return value
        label = value[len(layout.REFERENCE) :].strip()
        alike = [label] if label in self.series else [name for name in self.series if key_of(name) == key_of(label)]
        if len(alike) != 1:
            raise InputError(f"no sheet of series has a column '{label}'. {suggest(label, self.series)}")
        return self.series[alike[0]][0]


def _column(sheet: Sheet, record: Record, key: str) -> tuple[Any, str]:
    if key not in record:
        raise InputError(f"sheet '{sheet.title}': needs a column '{key}'.")
    return record[key]


def _type_named(text: str) -> str | None:
    return text if text in TYPES else next((name for name in TYPES if key_of(name) == key_of(text)), None)


def _path(owner: type[Parameters], header: str) -> str:
    """The keys that a header stands for. A bus keeps its case."""
    key, dot, rest = header.partition(".")
    key = next((name for name in owner.model_fields if key_of(name) == key), key)
    reader = reader_of(owner, key) if key in owner.model_fields else None
    return key + dot + (rest if reader and reader.label.startswith("by bus") else key_of(rest))


def _nest(values: dict[str, Any], path: str, value: Any) -> None:
    *parents, last = path.split(".")
    for key in parents:
        values = values.setdefault(key, {})
        if not isinstance(values, dict):
            break
    if not isinstance(values, dict) or last in values:
        raise InputError(f"{path} is given twice, or both whole and in parts. Empty one of the cells.")
    values[last] = value
