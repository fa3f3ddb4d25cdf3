"""A user's own table: a header, perhaps a time column, and columns of numbers that keep their names."""

import re
from collections.abc import Sequence
from datetime import timezone, tzinfo

from wendewerk.core.errors import InputError
from wendewerk.data.readers.document import Body, Document, shown
from wendewerk.data.readers.numbers import Numbers, holds_no_numbers, is_missing, is_number, read_numbers
from wendewerk.data.readers.numeric_stamps import numeric_form, with_iso_stamps
from wendewerk.data.readers.options import GERMAN_TIME, fixed_offset
from wendewerk.data.readers.stamps import Stamps, is_clock, is_stamp, read_stamps
from wendewerk.data.readers.table import (
    Column,
    Format,
    Table,
    dated_table,
    slug,
    undated_table,
    with_given_units,
)
from wendewerk.data.readers.units import find_unit, split_unit

#: The whole name must speak of time: `real_time_load` holds values, which may look like day numbers.
_TIME_NAME = re.compile(
    r"((utc|local|unix|start)_?)?((time|stamp|date|zeit|stempel|punkt|datum)_?)+(utc(_\d+)?|local|start|von)?"
)
_END_NAME = re.compile(r"(^|_)(end|ende|ending|bis|to|until|endtime|endzeit)($|_)")
_UTC_IN_NAME = re.compile(r"(?<![a-z])(?:utc|gmt)(?: ?[+-][\d:]+)?(?![a-z])", re.IGNORECASE)
_UNIT_IN_NAME = re.compile(r"(?:^|[ _/])([kg]?wh?|mwh|ct[/_]kwh|eur[/_]kwh|%)$", re.IGNORECASE)
_QUOTED_NUMBER = re.compile(r'"[+-]?\d+[.,][\d.,]+"')
_MARKERS_OF_MISSING = (-999, -9999)


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_stamp(cell) or is_clock(cell)


def _find_header(document: Document) -> tuple[int, int]:
    """The row of names, and the row of units below it (the same row if there is none)."""
    rows = {
        position: row
        for position, row in enumerate(document.head)
        if row and not (re.match(r"# |sep=", row[0]) or (row[0].startswith("#") and len(row) == 1))
    }
    width = max((len(row) for row in list(rows.values())[len(rows) // 2 :]), default=0)
    above: list[int] = []
    for position, row in rows.items():
        is_data = any(map(_is_value, row)) and all(_is_value(cell) or is_missing(cell) for cell in row)
        follows_names = bool(above) and len(rows[above[-1]]) >= max(len(row), width)
        if is_data or (follows_names and any(map(_is_value, row)) and not any(map(_is_value, rows[above[-1]]))):
            if above:
                break
            if len(row) < width:  # a year or a date as the title
                continue
            raise InputError(
                f"{document.name}, line {position + 1}: values come before any header. Add a first line "
                "with the names of the columns."
            )
        if not all(map(is_missing, row)):
            above.append(position)
    else:
        cause = "has a header but no data" if len(rows) == 1 else "is not a table with a header and numbers"
        raise InputError(f"{document.name}: {cause}.")
    last = rows[above[-1]]
    units = [cell for cell in last[1:] or last if cell]
    if len(above) > 1 and len(rows[above[-2]]) >= len(last):
        if any(find_unit(cell.strip("[]()")) or (split_unit(cell)[1] and not last[0]) for cell in units):
            return above[-2], above[-1]
        if len(last) == 1 and above[-2] + 1 == above[-1]:  # a title, or a header above a faulty value?
            return above[-2], above[-2]
    return above[-1], above[-1]


def _sample(cells: Sequence[str]) -> list[str]:
    """Some filled cells from the start and from all over the column."""
    spread = [*cells[:10], *cells[10 :: len(cells) // 20 + 1]]
    filled = [cell for cell in spread if not is_missing(cell)]
    return filled or [cell for cell in dict.fromkeys(cells) if not is_missing(cell)][:20]


def _kind(name: str, cells: Sequence[str]) -> str:
    sample = _sample(cells)
    if any(map(is_stamp, sample)) and 2 * sum(map(is_number, sample)) < len(sample):
        return "stamp"
    if any(map(is_clock, sample)):
        return "clock"
    if sample and _TIME_NAME.fullmatch(slug(name)) and all(re.search(r"\d", cell) for cell in sample):
        return "stamp" if numeric_form(sample) or not any(map(is_number, sample)) else "number"
    if sample and holds_no_numbers(cells):
        return "text"
    return "number" if name or sample else "blank"


def _read(document: Document) -> Table:
    document.require_table()
    header, below = _find_header(document)
    options = document.options
    is_dated = any(is_stamp(cell) for row in document.head[below + 1 :] for cell in row)
    # Without times, only its position says where a row belongs, so an empty one is a gap.
    body = document.body(header, skip=below - header, keep_empty=not is_dated)
    kinds = [_kind(name, cells) for name, cells in zip(body.header, body.columns, strict=True)]
    positions = [position for position, kind in enumerate(kinds) if kind == "number"]
    if positions and not body.header[positions[0]] and _counts_rows(body.columns[positions[0]]):
        del positions[0]
    if not positions:
        raise InputError(f"{document.name}: has no column of numbers. Separate columns by , or ; or tabs.")
    # Between commas, a number outside quotes can only have a decimal point.
    is_english = document.delimiter == "," and len(body.header) > 1 and not _QUOTED_NUMBER.search(document.text)
    numbers = read_numbers(body, positions, decimal=options.decimal, usual="." if is_english else None)
    units = dict(enumerate(document.head[below])) if below > header else {}
    columns = [_column(document, body, at, units.get(at, ""), numbers[at]) for at in positions]
    columns = [_with_warnings(column) for column in with_given_units(document.name, columns, options.unit)]
    notes = [
        f"The column {shown(name)} holds text and is left out."
        for name, kind in zip(body.header, kinds, strict=True)
        if kind == "text"
    ]
    times = _times(body, kinds, options.day_first)
    if times is None:
        return undated_table(document.name, columns, notes)
    position, stamps = times
    zone = _zone_in_name(f"{body.header[position]} {units.get(position, '')}") or options.zone
    return dated_table(document.name, body.place, stamps, columns, zone=zone, notes=notes)


def _counts_rows(cells: Sequence[str]) -> bool:
    return any(all(cell.strip() == str(n) for n, cell in enumerate(cells, start)) for start in (0, 1))


def _column(document: Document, body: Body, position: int, unit_below: str, numbers: Numbers) -> Column:
    label = body.header[position]
    if not label:
        raise InputError(f"{document.name}: column {position + 1} has no name in the header.")
    name, unit = split_unit(label)
    unit = unit or find_unit(unit_below.strip("[]()")) or split_unit(unit_below)[1]
    notes = []
    if numbers.in_percent:
        if unit not in (None, find_unit("%")):
            raise InputError(f"{body.place(0, position)}: the cells are in percent, unlike the header.")
        unit = find_unit("%")
    if unit is None and unit_below:
        notes.append(f"The unit {shown(unit_below)} is unknown; values are as written.")
    if document.encoding_is_assumed and not label.isascii():
        notes.append("The file is not UTF-8 and is read as Windows-1252. Set `encoding` if this name is wrong.")
    return Column(name, numbers.values, unit, tuple(notes))


def _with_warnings(column: Column) -> Column:
    notes = list(column.notes)
    if column.unit is None and (match := _UNIT_IN_NAME.search(column.name)):
        notes.append(
            f"The name suggests {match[1]}, but values are as written. To convert them, put the unit in "
            "brackets or set `unit`."
        )
    for marker in _MARKERS_OF_MISSING:
        count = int((column.values == marker).sum())
        if count and (column.values < marker / 2).sum() == count:
            notes.append(f"{count:,} values are {marker} and count as numbers. If missing, leave them empty.")
    return Column(column.name, column.values, column.unit, tuple(notes))


def _times(body: Body, kinds: Sequence[str], day_first: bool | None) -> tuple[int, Stamps] | None:
    """The column that says when each interval starts, and its stamps."""

    def starts(wanted: str) -> list[int]:
        found = [position for position, kind in enumerate(kinds) if kind == wanted]
        kept = [position for position in found if not _END_NAME.search(slug(body.header[position]))]
        if found and not kept:
            raise InputError(
                f"{body.name}, column {shown(body.header[found[0]])}: by its name, this is the end of each "
                "interval. The start is needed."
            )
        return kept

    candidates = starts("stamp")
    if not candidates:
        return None
    position = candidates[0]
    if form := numeric_form(_sample(body.columns[position])):
        body = with_iso_stamps(body, position, form)
    clock = None
    if all(":" not in cell or cell.endswith(" 00:00:00") for cell in _sample(body.columns[position])):
        clock = next(iter(starts("clock")), None)
    return position if clock is None else clock, read_stamps(body, position, clock, day_first=day_first)


def _zone_in_name(name: str) -> tzinfo | None:
    """`CET` alone settles nothing: it is written for winter time and for clock time alike."""
    if re.search(r"cet_cest|mez_mesz|europe_berlin", slug(name)):
        return GERMAN_TIME
    if (match := _UTC_IN_NAME.search(name)) and (offset := fixed_offset(match[0])) is not None:
        return timezone(offset)
    return None


FORMAT = Format(name="table", credit="", recognises=lambda document: True, read=_read)
