"""What a network and a plan share: remarks, and tables to print."""

import warnings
from collections.abc import Mapping

import pandas as pd

from wendewerk.core.errors import ResultWarning
from wendewerk.model.tables import Table, number
from wendewerk.studies.heat_network.graph import Tree
from wendewerk.studies.heat_network.tables import Remarks
from wendewerk.studies.report import Printable

#: So many pipes are printed.
_SHOWN = 15


class Displayed(Printable):
    def __init__(self, tree: Tree, remarks: Remarks) -> None:
        self._tree = tree
        #: What was done to the input, and what is left out.
        self.notes = remarks.notes
        #: What may make the results mislead.
        self.warnings = remarks.warnings
        for text in self.warnings:
            warnings.warn(text, ResultWarning, stacklevel=4)

    def _footnotes(self) -> list[str]:
        return [*self.notes, *(f"Warning: {text}" for text in self.warnings)]


def pipe_table(pipes: pd.DataFrame, columns: Mapping[str, tuple[str, float]]) -> Table:
    """The pipes nearest to the producer. `columns` gives each figure's label and the size of its unit."""
    first = pipes.head(_SHOWN)
    cells = [[number(value, scale, first[key].max()) for value in first[key]] for key, (_, scale) in columns.items()]
    title = "Pipes" if len(pipes) <= _SHOWN else f"The first {_SHOWN} of {len(pipes):,} pipes; all are in .pipes"
    header = ["Pipe", "From", "To", *(label for label, _ in columns.values())]
    return Table(title, header, list(zip(first.index, first["from"], first["to"], *cells, strict=True)), 3)
