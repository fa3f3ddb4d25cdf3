"""Reading series from files: publishers' exports, and plain tables.

The modules of this package are private.
"""

from collections.abc import Mapping
from datetime import tzinfo

import pandas as pd

from wendewerk.core.files import PathLike
from wendewerk.data.readers.formats import read_file
from wendewerk.data.readers.options import Options, parse_zone
from wendewerk.data.readers.table import as_frame

__all__ = ["read_series", "read_table"]


def read_series(
    path: PathLike,
    *,
    zone: str | tzinfo | None = None,
    unit: str | Mapping[str, str] | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> pd.DataFrame:
    """Read a CSV file, a workbook, or a publisher's JSON or zip file. The publisher is recognised by the content.

    Args:
        path: The file.
        zone: The zone of stamps that the file leaves open, and of the index returned: a name such as
            `Europe/Berlin` or a fixed offset such as `UTC+1`.
        unit: The unit of the columns whose header names none, or units by column.
        day_first: Whether 01/02/2024 is the first of February.
        decimal: The decimal mark, `.` or `,`.
        encoding: The encoding of a file without a byte-order mark that is not UTF-8.
        sheet: The sheet of a workbook, by name or by position from 0.

    Returns:
        A frame on a zoned, sorted, evenly spaced index of interval starts, with NaN in the gaps. Power is in
        MW (energy per interval is converted) and prices are in EUR/MWh. `attrs` holds `units` (by column,
        where known), `format`, `credit` and `notes` (a tuple of sentences).

    Raises:
        InputError: The file is faulty, or ambiguous in a way that one of the options settles.
    """
    options = Options(parse_zone(zone), unit, day_first, decimal, encoding, sheet)
    return as_frame(read_file(path, options, must_be_dated=True), options.zone)


def read_table(
    path: PathLike,
    *,
    zone: str | tzinfo | None = None,
    unit: str | Mapping[str, str] | None = None,
    day_first: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> pd.DataFrame:
    """As `read_series`, but a file without a time column gets a RangeIndex, and its energy stays in MWh."""
    options = Options(parse_zone(zone), unit, day_first, decimal, encoding, sheet)
    return as_frame(read_file(path, options, must_be_dated=False), options.zone)
