"""Choosing the reader for a file.

To add a publisher, write a module with a `FORMAT` (see `energy_charts.py` for a short one) and list it here.
"""

from dataclasses import replace

from wendewerk.core.errors import InputError
from wendewerk.core.files import PathLike
from wendewerk.data.readers import (
    apg,
    district_heat,
    dwd,
    energy_charts,
    entsoe,
    open_meteo,
    opsd,
    plain,
    pvgis,
    saved_replies,
    smard,
)
from wendewerk.data.readers.document import Document
from wendewerk.data.readers.options import Options
from wendewerk.data.readers.table import Table

#: The first that recognises a file reads it. The plain table takes any file.
FORMATS = (
    saved_replies.SMARD,
    saved_replies.ENERGY_CHARTS,
    smard.FORMAT,
    energy_charts.FORMAT,
    entsoe.FORMAT,
    apg.FORMAT,
    opsd.FORMAT,
    dwd.FORMAT,
    pvgis.FORMAT,
    open_meteo.FORMAT,
    district_heat.FORMAT,
    plain.FORMAT,
)


def read_file(path: PathLike, options: Options, *, must_be_dated: bool) -> Table:
    document = Document.open(path, options)
    chosen = next(candidate for candidate in FORMATS if candidate.recognises(document))
    table = chosen.read(document)
    if must_be_dated and not table.is_dated:
        raise InputError(
            f"{document.name}: has no time column. Add one with the start of each interval, such as "
            "2024-01-01T00:00+01:00."
        )
    return replace(table, format=chosen.name, credit=table.credit or chosen.credit)
