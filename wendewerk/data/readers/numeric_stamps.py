"""Times written as one number. Only the name of its column tells such a time from a value."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from wendewerk.core.errors import InputError
from wendewerk.data.readers.document import Body, shown


@dataclass(frozen=True)
class NumericForm:
    pattern: re.Pattern[str]
    to_iso: Callable[[str], str]


def _from_digits(cell: str) -> str:
    digits = cell.ljust(14, "0")
    return f"{digits[:4]}-{digits[4:6]}-{digits[6:8]} {digits[8:10]}:{digits[10:12]}:{digits[12:]}"


def _from_unix(cell: str) -> str:
    return datetime.fromtimestamp(int(cell[:10]), UTC).isoformat()


def _from_spreadsheet(cell: str) -> str:
    # To the minute, as a spreadsheet writes only five decimals or so of a day.
    return str(datetime(1899, 12, 30) + timedelta(minutes=round(float(cell.replace(",", ".")) * 1440)))


DIGITS = NumericForm(re.compile(r"(18|19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}"), _from_digits)
UNIX_SECONDS = NumericForm(
    re.compile(r"-?\d{1,10}"),
    lambda cell: (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=int(cell))).isoformat(),
)

_FORMS = (
    NumericForm(re.compile(r"(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}"), _from_digits),
    NumericForm(re.compile(r"1\d{9}(000)?"), _from_unix),
    NumericForm(re.compile(r"[3-5]\d{4}([.,]\d+)?"), _from_spreadsheet),
)


def numeric_form(cells: Sequence[str]) -> NumericForm | None:
    """What all the cells are: `YYYYMMDD[hh[mm[ss]]]`, Unix time, or the day numbers of a spreadsheet."""
    return next((form for form in _FORMS if all(form.pattern.fullmatch(cell.strip()) for cell in cells)), None)


def with_iso_stamps(body: Body, position: int, form: NumericForm) -> Body:
    stamps = []
    for row, cell in enumerate(map(str.strip, body.columns[position])):
        if not form.pattern.fullmatch(cell):
            raise InputError(f"{body.place(row, position)}: {shown(cell)} is not a time like the others.")
        stamps.append(form.to_iso(cell))
    return replace(body, columns=[*body.columns[:position], stamps, *body.columns[position + 1 :]])
