"""Small tables that read well as plain text, in a terminal and in a notebook."""

import html
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """Cells of text. The first `text_columns` are set left and the others, being numbers, right."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    #: Lines below the table.
    notes: Sequence[str] = ()

    def text(self) -> str:
        rows = [self.header, *self.rows]
        widths = [max(len(row[column]) for row in rows) for column in range(len(self.header))]
        lines = [
            "  ".join(
                cell.ljust(width) if column < self.text_columns else cell.rjust(width)
                for column, (cell, width) in enumerate(zip(row, widths, strict=True))
            ).rstrip()
            for row in [self.header, ["-" * width for width in widths], *self.rows]
        ]
        return "\n".join([self.title, *lines, *self.notes])

    def html(self) -> str:
        def line(row: Sequence[str], tag: str) -> str:
            cells = (
                f'<{tag} style="text-align:{"left" if column < self.text_columns else "right"}">'
                f"{html.escape(cell)}</{tag}>"
                for column, cell in enumerate(row)
            )
            return f"<tr>{''.join(cells)}</tr>"

        body = "".join(line(row, "td") for row in self.rows)
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self.notes)
        # The two classes keep MathJax from reading a name such as $x$ as a formula.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{html.escape(self.title)}</b></p>'
            f"<table><thead>{line(self.header, 'th')}</thead><tbody>{body}</tbody></table>{notes}</div>"
        )


def number(value: float, scale: float = 1.0, largest: float | None = None) -> str:
    """A value in multiples of `scale`, with the decimals that suit the `largest` value in its row."""
    if value != value:
        return ""
    size = abs((value if largest is None else largest) / scale)
    decimals = 0 if size >= 1000 or size == 0 else 1 if size >= 100 else 2
    return f"{round(value / scale, decimals) + 0.0:,.{decimals}f}"
