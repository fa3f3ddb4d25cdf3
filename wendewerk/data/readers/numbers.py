"""Numbers as they are written in German and in English.

A column has thousands of cells but few shapes (`9.999,99`), so only the shapes are checked one by one.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wendewerk.core.errors import InputError
from wendewerk.data.readers.document import Body, shown
from wendewerk.data.readers.workbook import StoredNumber

Floats = NDArray[np.float64]

MISSING = frozenset(["", "-", "--", "–", "—", "nan", "na", "n/a", "n.a.", "n/e", "k.a.", "#n/a", "#nv", "null", "none"])

_OTHER = {".": ",", ",": "."}
_TO_SHAPE = str.maketrans("012345678", "9" * 9)
_LOOKALIKES = {"\u2212": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"}
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?:(?:9+|9{{1,3}}([{other} '])999(?:\1(?:999))*)(?:[{mark}]9*)?|[{mark}]9+)"
        r"(?:[eE][+-]?9+)?(?: ?%)?"
    )
    for mark, other in _OTHER.items()
}
#: No group of thousands begins with a zero, so `0.125` shows which mark is the decimal one.
_BELOW_ONE = {mark: re.compile(rf"\0[+-]?0[{mark}]\d") for mark in _OTHER}


@dataclass(frozen=True)
class Numbers:
    values: Floats
    #: Whether the cells carry a percent sign. The values are as written.
    in_percent: bool = False


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def is_number(cell: str) -> bool:
    return bool(_marks_that_fit(_plain(cell.strip()).translate(_TO_SHAPE)))


def holds_no_numbers(cells: Sequence[str]) -> bool:
    """Whether no cell even begins like a number. A column with a few bad cells is not one of remarks."""
    return not any(re.match(r"\W*\d", cell) for cell in cells)


def read_numbers(
    body: Body, columns: Iterable[int], *, decimal: str | None, usual: str | None = None, grouped: bool = False
) -> dict[int, Numbers]:
    """The columns as numbers, NaN where missing.

    One decimal mark holds for the file: `decimal` if given, else the one that the cells show. `usual` is the
    mark of this kind of file, and `grouped` says whether its publisher marks thousands. The usual mark gives way
    only if most cells speak against it. It settles `1.234` only if the file does not look saved anew by a spreadsheet.
    """
    parsed = [_Column(body, column) for column in columns]
    mark = decimal or _decimal_mark(parsed, usual, grouped)
    return {column.position: column.numbers(mark) for column in parsed}


def _plain(text: str) -> str:
    if not text.isascii():
        for lookalike, character in _LOOKALIKES.items():
            text = text.replace(lookalike, character)
    return text


def _marks_that_fit(shape: str) -> str:
    return "".join(mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(shape))


def _as_published(columns: Sequence["_Column"], usual: str, grouped: bool) -> bool:
    """Whether a file whose cells all leave the mark open is as its publisher would write it."""
    shapes = "".join(shape for column in columns for shape in column.open_shapes)
    if grouped:  # these publishers never write three decimals
        return usual not in shapes
    return "," not in shapes and all(column.body.delimiter == "," for column in columns)


def _decimal_mark(columns: Sequence["_Column"], usual: str | None, grouped: bool) -> str:
    proofs = {mark: sum(column.proofs(mark) for column in columns) for mark in _OTHER}
    shown_most = max(proofs, key=proofs.__getitem__)
    open_cells = sum(column.shapes[shape] for column in columns for shape in column.open_shapes)
    if usual is not None and (proofs[shown_most] or _as_published(columns, usual, grouped)):
        other = _OTHER[usual]
        return other if proofs[other] > proofs[usual] and 4 * proofs[other] > open_cells else usual
    if proofs[shown_most] or not open_cells:
        return shown_most
    column = next(column for column in columns if column.open_shapes)
    place, cell = column.first(column.open_shapes.__contains__)
    raise InputError(
        f"{place}: {shown(cell)} may be {cell.replace(',', '.')} or {re.sub('[.,]', '', cell)}, and no other "
        "cell shows which. Set `decimal` to '.' or ','."
    )


class _Column:
    def __init__(self, body: Body, position: int) -> None:
        self.body, self.position = body, position
        cells = body.columns[position]
        self.stored: dict[int, str] = {}
        if body.in_workbook:
            self.stored = {row: cell for row, cell in enumerate(cells) if type(cell) is StoredNumber}
            cells = ["" if type(cell) is StoredNumber else cell for cell in cells]
        self.text = _plain("\0".join(map(str.strip, cells)))
        self.shapes = Counter(self.text.translate(_TO_SHAPE).split("\0"))
        self.marks = {shape: _marks_that_fit(shape) for shape in self.shapes if not is_missing(shape)}
        #: The shapes whose value depends on the decimal mark.
        self.open_shapes = {
            shape for shape, marks in self.marks.items() if len(marks) == 2 and re.search("[.,]", shape)
        }

    def proofs(self, mark: str) -> int:
        """How many cells can only be read with this decimal mark."""
        count = sum(self.shapes[shape] for shape, marks in self.marks.items() if marks == mark)
        return count or len(self._below_one(mark))

    def _below_one(self, mark: str) -> list[re.Match[str]]:
        if not any(mark in shape for shape in self.open_shapes):
            return []
        return list(_BELOW_ONE[mark].finditer("\0" + self.text))

    def first(self, has_shape: Callable[[str], bool]) -> tuple[str, str]:
        shapes = self.text.translate(_TO_SHAPE).split("\0")
        return self._cell(next(row for row, shape in enumerate(shapes) if has_shape(shape)))

    def _cell(self, row: int) -> tuple[str, str]:
        return self.body.place(row, self.position), self.body.columns[self.position][row].strip()

    def _check(self, mark: str) -> None:
        if unfit := {shape for shape, marks in self.marks.items() if mark not in marks}:
            place, cell = self.first(unfit.__contains__)
        elif below_one := self._below_one(_OTHER[mark]):
            place, cell = self._cell(self.text.count("\0", 0, below_one[0].start()))
        else:
            return
        if not is_number(cell):
            raise InputError(f"{place}: {shown(cell)} is not a number. Leave a missing value empty.")
        raise InputError(
            f"{place}: {shown(cell)} does not fit the decimal mark '{mark}'. Use one mark throughout the "
            "file, or set `decimal`."
        )

    def numbers(self, mark: str) -> Numbers:
        self._check(mark)
        text = self.text
        for character in (_OTHER[mark], " ", "'", "%"):
            text = text.replace(character, "")
        cells = text.replace(mark, ".").split("\0")
        if len(self.marks) < len(self.shapes):
            cells = [cell if cell[-1:].isdigit() or cell[-2:-1].isdigit() else "nan" for cell in cells]
        for row, cell in self.stored.items():
            cells[row] = cell.removesuffix("%")
        values = np.array(cells, dtype=np.float64)
        if np.isinf(values).any():
            place, cell = self._cell(int(np.isinf(values).argmax()))
            raise InputError(f"{place}: {shown(cell)} is too large to be a measured value.")
        in_percent = {shape.endswith("%") for shape in (*self.marks, *self.stored.values())}
        if len(in_percent) > 1:
            raise InputError(
                f"{self.body.name}, column {shown(self.body.header[self.position])}: only some cells have a "
                "percent sign. Write it in all or none."
            )
        return Numbers(values, True in in_percent)
