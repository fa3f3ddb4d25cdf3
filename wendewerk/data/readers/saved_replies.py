"""Replies of the interfaces of SMARD and Energy-Charts that were saved as files."""

import re
from dataclasses import replace
from pathlib import PurePath

import pandas as pd

from wendewerk.core.errors import InputError, place
from wendewerk.data.readers.document import Document
from wendewerk.data.readers.table import Column, Format, Table, dated_table, with_given_units
from wendewerk.data.readers.units import Unit

#: A chunk does not say what it holds; only the name that SMARD gives it does.
_CHUNK_NAME = re.compile(r"(\d{1,9})_[\w-]+_[a-z]+_\d{13}")


def _keys(document: Document) -> set[str]:
    return set(document.json) if isinstance(document.json, dict) else set()


def _is_smard(document: Document) -> bool:
    return {"meta_data", "series"} <= _keys(document) or _keys(document) == {"timestamps"}


def _is_energy_charts(document: Document) -> bool:
    return "unix_seconds" in _keys(document) or {"schema_version", "series"} <= _keys(document)


def _read_smard(document: Document) -> Table:
    from wendewerk.data.replies import smard_chunk  # it imports this package

    if "series" not in document.json:
        raise InputError(
            f"{document.name}: is SMARD's index of chunks. It lists when each week begins, but holds no values."
        )
    named = _CHUNK_NAME.match(PurePath(document.name).name)
    with place(f"{document.name}: "):
        frame = smard_chunk(document.json, int(named[1]) if named else None)
    return _table(document, frame)


def _read_energy_charts(document: Document) -> Table:
    from wendewerk.data.replies import energy_charts_reply

    with place(f"{document.name}: "):
        frame = energy_charts_reply(document.json)
    return _table(document, frame)


def _table(document: Document, frame: pd.DataFrame) -> Table:
    units = {name: Unit(unit, text=unit) for name, unit in frame.attrs["units"].items()}
    columns = [Column(name, series.to_numpy(), units.get(name)) for name, series in frame.items()]
    table = dated_table(
        document.name,
        lambda row: f"{document.name}, entry {row + 1}",
        frame.index,
        with_given_units(document.name, columns, document.options.unit),
        zone=None,
        notes=frame.attrs["notes"],
    )
    return replace(table, credit=frame.attrs["credit"])


#: Each reply brings its own credit line.
SMARD = Format(name="SMARD API", credit="", recognises=_is_smard, read=_read_smard)
ENERGY_CHARTS = Format(name="Energy-Charts API", credit="", recognises=_is_energy_charts, read=_read_energy_charts)
