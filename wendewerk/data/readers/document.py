"""A file as rows of text cells: the one place that deals with encodings, delimiters and line numbers."""

import codecs
import csv
import io
import json
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

from wendewerk.core import limits
from wendewerk.core.confinement import require_allowed
from wendewerk.core.errors import InputError
from wendewerk.core.files import PathLike
from wendewerk.data.readers.options import Options
from wendewerk.data.readers.workbook import is_workbook, workbook_rows

_HEAD_ROWS = 200
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_KINDS = {
    b"PK\x03\x04": "an archive or a damaged workbook. Unpack it, or save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed. Unpack it first",
    b"\xd0\xcf\x11\xe0": "an old or encrypted workbook. Save it as .xlsx or CSV",
    b"%PDF": "a PDF document, not a table",
}
_LOOKALIKES = str.maketrans("（）［］", "()[]", "\ufeff\u200b\u200e\u200f\u00ad")


def tidy(cell: str) -> str:
    """A label with single plain spaces and composed accents."""
    return " ".join(unicodedata.normalize("NFC", cell).translate(_LOOKALIKES).split())


def shown(cell: str) -> str:
    """A cell in quotes, short enough for a message."""
    return repr(cell if len(cell) <= 60 else cell[:57] + "...")


@dataclass(frozen=True)
class Body:
    """The cells below a header, by column."""

    name: str
    header: Sequence[str]
    columns: Sequence[Sequence[str]]
    #: The number of each row in the file, from 1.
    lines: Sequence[int]
    in_workbook: bool = False
    delimiter: str = ""

    def place(self, row: int, column: int | None = None) -> str:
        place = f"{self.name}, {'row' if self.in_workbook else 'line'} {self.lines[row]}"
        if column is None:
            return place
        return f"{place}, column {shown(self.header[column]) if self.header[column] else column + 1}"

    def select(self, positions: Sequence[int]) -> "Body":
        header, columns = [self.header[at] for at in positions], [self.columns[at] for at in positions]
        return replace(self, header=header, columns=columns)


class Document:
    """A file whose content is decoded and split only when a reader asks for that."""

    def __init__(self, name: str, content: bytes, options: Options) -> None:
        self.name = name
        self.content = content
        self.options = options
        self.is_workbook = is_workbook(content)
        self.encoding_is_assumed = False

    @classmethod
    def open(cls, path: PathLike, options: Options) -> "Document":
        try:
            file = Path(path).expanduser()
        except (TypeError, RuntimeError):
            raise InputError(f"{shown(str(path))} is not the path of a file.") from None
        require_allowed(file)
        try:
            if not file.is_file():
                cause = "is not a file" if file.exists() else "there is no such file"
                cause += ". Name one of its files; a whole folder serves as the `data` of a scenario" * file.is_dir()
                raise InputError(f"{file}: {cause}.")
            if file.stat().st_size > limits.MAX_DATA_FILE_BYTES:
                raise InputError(f"{file}: is larger than the limit of {limits.MAX_DATA_FILE_BYTES:,} bytes.")
            return cls(str(file), file.read_bytes(), options)
        except OSError as error:
            raise InputError(f"{file}: cannot be read ({error.strerror}).") from None

    @cached_property
    def text(self) -> str:
        """The decoded content, with plain line ends."""
        if re.match(rb'\s*(\{\s*"|\[\s*[{\[]|<[!?a-zA-Z][^,;\t]*>\s*<)', self.content):
            raise InputError(f"{self.name}: is JSON, XML or a web page, not a table. Export it as CSV.")
        for start, kind in _OTHER_KINDS.items():
            if self.content.startswith(start):
                raise InputError(f"{self.name}: is {kind}.")
        text = self._decode().replace("\ufeff", "").rstrip("\x1a")
        if "\0" in text:
            raise InputError(f"{self.name}: is not text. If it is, name its encoding with `encoding`.")
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        return text

    @cached_property
    def json(self) -> Any:
        """The parsed content if it begins like JSON, else None."""
        start = self.content[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
        if not re.match(rb'\s*(\{\s*["}]|\[\s*[{\[])', start):
            return None
        try:
            return json.loads(self._decode().lstrip("\ufeff"))
        except json.JSONDecodeError as error:
            raise InputError(
                f"{self.name}, line {error.lineno}: is not valid JSON ({error.msg}). Is it cut off?"
            ) from None
        except InputError:
            raise
        except (RecursionError, ValueError):
            raise InputError(f"{self.name}: is JSON with too deep a nesting or too long a number.") from None

    def _decode(self) -> str:
        marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if self.content.startswith(mark))
        encoding = next(marked, self.options.encoding)
        if encoding is None and self.content[:40].count(0) > 0.4 * len(self.content[:40]):
            encoding = "utf-16-be" if self.content[0] == 0 else "utf-16-le"
        try:
            return self.content.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            line = self.content.count(b"\n", 0, error.start) + 1
            if encoding is None:
                # Text in a Windows code page hardly ever holds a valid sequence of UTF-8 by chance.
                if not self.content.decode(errors="ignore").isascii():
                    message = f"{self.name}, line {line}: is not UTF-8, unlike the rest. Mend it, or set `encoding`."
                    raise InputError(message) from None
                self.encoding_is_assumed = True
                return self.content.decode("cp1252", errors="replace")
            raise InputError(f"{self.name}, line {line}: is not valid {encoding}. Check `encoding`.") from None

    @cached_property
    def delimiter(self) -> str:
        """A comma may also be a decimal mark, so it is the delimiter only if nothing else is."""
        if self.is_workbook:
            return ""
        if declared := re.match(r'"?sep=(.)"?\n', self.text):
            return declared[1]
        # ENTSO-E writes areas like BZN|FI.
        lines = re.sub(r'"[^"]*"|\b(?:BZN|CTA|CTY|MBA)\|', "x", self.text[:200_000]).split("\n")[:_HEAD_ROWS]
        lines = [line for line in lines if re.search(r"[;\t|,]", line) and not line.startswith("#")]
        for mark in ";|\t":
            if lines and 2 * sum(mark in line for line in lines) >= len(lines):
                return mark
        return ","

    @cached_property
    def _sheet(self) -> list[list[str]]:
        return workbook_rows(self.name, self.content, self.options.sheet)

    def _rows(self) -> Iterator[tuple[int, list[str]]]:
        if self.is_workbook:
            yield from enumerate(self._sheet, 1)
            return
        reader = csv.reader(io.StringIO(self.text), delimiter=self.delimiter, skipinitialspace=True)
        try:
            for row in reader:
                yield reader.line_num, row
        except csv.Error as error:
            raise InputError(f"{self.name}, line {reader.line_num}: is not CSV ({error}).") from None

    @cached_property
    def head(self) -> list[list[str]]:
        """The first rows, tidied and without empty cells at their ends; empty if the file is no table."""
        try:
            rows = [[tidy(cell) for cell in row] for _, row in islice(self._rows(), _HEAD_ROWS)]
        except InputError:
            if self.is_workbook:
                raise
            return []
        for row in rows:
            while row and not row[-1]:
                row.pop()
        return rows

    def require_table(self) -> None:
        """Say why the file has no rows, if it has none."""
        if not any(self.head):
            list(islice(self._rows(), _HEAD_ROWS))
            raise InputError(f"{self.name}: is empty.")

    def body(
        self,
        header: int,
        *,
        skip: int = 0,
        keep_empty: bool = False,
        optional: int = 0,
        until: Callable[[list[str]], bool] | None = None,
    ) -> Body:
        """The table below `head[header]` and `skip` further rows.

        Comment lines and repeats of the header are passed over, and so are empty rows unless `keep_empty`.
        A row that lacks more than the last `optional` cells is an error: the file may have been cut off there.
        The table ends at the first row that `until` accepts; it is not asked about rows that look like data.
        """
        names = self.head[header]
        width = len(names)
        source = islice(self._rows(), header, None)
        headings = [row for _, row in islice(source, 1 + skip)]
        lines: list[int] = []
        cells: list[str] = []  # one list for all rows, which spares the garbage collector
        for line, row in source:
            if len(row) != width or not row[0][:1].isdigit():
                if row in headings or (row and re.match(r"#(?![A-Z/0]+[!?]?$)", row[0])):
                    continue
                if until and row and until(row):
                    break
                is_empty = not "".join(row).strip()
                if is_empty and not (keep_empty and (len(row) > 1 or width == 1)):
                    continue
                row = self._fit(row, width, line, pad=len(row) >= width - optional or is_empty or self.is_workbook)
            lines.append(line)
            cells += row
        while lines and not "".join(cells[-width:]).strip():
            del cells[-width:], lines[-1]
        if not lines:
            raise InputError(f"{self.name}: has a header but no data.")
        if len(lines) > limits.MAX_STEPS:
            raise InputError(f"{self.name}: has more than the limit of {limits.MAX_STEPS:,} rows.")
        columns = [cells[at::width] for at in range(width)]
        return Body(self.name, names, columns, lines, self.is_workbook, self.delimiter)

    def _fit(self, row: list[str], width: int, line: int, *, pad: bool) -> list[str]:
        if width == 1 and len(row) > 1 and self.delimiter == "," and row[-1].strip():
            return [",".join(row)]  # in a single column, a comma is part of the number
        if "".join(row[width:]).strip() or (len(row) < width and not pad):
            cause = "Is the line cut off?" if len(row) < width else "Is a name missing in the header?"
            if len(row) > width and self.delimiter == ",":
                cause = "Numbers with a decimal comma need quotes, or semicolons between them."
            raise InputError(
                f"{self.name}, {'row' if self.is_workbook else 'line'} {line}: the header has {width} cells, "
                f"but {shown((self.delimiter or ';').join(row))} has {len(row)}. {cause}"
            )
        return row[:width] + [""] * (width - len(row))
