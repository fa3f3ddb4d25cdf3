"""What the readers of weather share: named variables, and values that are stamped at their interval's end."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.data.readers.document import Body, shown
from wendewerk.data.readers.numbers import holds_no_numbers, read_numbers
from wendewerk.data.readers.table import Column, Table, slug
from wendewerk.data.readers.units import Unit, find_unit


def unit_or_own(text: str) -> Unit | None:
    """A known unit, or one such as hPa that is kept as it is."""
    if text == "Pa":
        return Unit("hPa", 0.01, text=text)
    return find_unit(text) or (Unit(text, text=text) if text else None)


def named_columns(
    body: Body, positions: Sequence[int], variables: Mapping[str, tuple[str, str]], decimal: str | None
) -> list[Column]:
    """`variables` gives name and unit by the slug of a label. Other columns keep their label and values."""
    remarks = [at for at in positions if slug(body.header[at]) not in variables and holds_no_numbers(body.columns[at])]
    left_out = tuple(f"The column {shown(body.header[at])} holds no numbers and is left out." for at in remarks)
    positions = [at for at in positions if at not in remarks]
    if not positions:
        raise InputError(f"{body.name}: has no column of numbers.")
    numbers = read_numbers(body, positions, decimal=decimal, usual=".")
    columns = []
    for position in positions:
        label = body.header[position]
        if not slug(label):
            raise InputError(f"{body.name}: column {position + 1} has no name in the header.")
        name, unit = variables.get(slug(label), (slug(label), ""))
        notes = () if slug(label) in variables else (f"The unit of {shown(label)} is unknown; values are as written.",)
        columns.append(Column(name, numbers[position].values, unit_or_own(unit), notes))
    return [replace(columns[0], notes=(*columns[0].notes, *left_out)), *columns[1:]]


def moved_to_starts(table: Table, ending: Collection[str]) -> Table:
    """Move the columns whose values are for the step before their stamp. Days are stamped by their date."""
    names = [name for name in table.frame if name in ending]
    if not names or (table.step is not None and table.step.follows_calendar):
        return table
    step = pd.Timedelta(seconds=table.step.count if table.step else 3600)
    note = "The file stamps these values at the end of their interval; they are moved to its start."
    frame = table.frame.copy()
    if len(names) == len(frame.columns):
        frame.index = frame.index - step
    else:
        frame[names] = frame[names].shift(-1)
        note += " The first lies before the other columns and is left out, and the last step is a gap."
    notes = {name: (*table.column_notes.get(name, ()), note) for name in names}
    return replace(table, frame=frame, column_notes={**table.column_notes, **notes})
