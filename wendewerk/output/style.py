"""What all plots share: colours, a style fit for print, the footer that names the data, and saving.

Figures are made without pyplot, except within `shown`, and nothing here changes matplotlib's global settings.
"""

import io
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from wendewerk.core.errors import InputError
from wendewerk.core.files import PathLike, replacing

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

#: The palette of Okabe and Ito, which stays distinct under the common kinds of colour blindness.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#F0E442", "#000000")
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, YELLOW, BLACK = PALETTE
GREY = "#808080"
#: For more things than the palette has colours.
MANY_COLOURS = (*PALETTE[:6], "#332288", "#999933", "#882255", "#88CCAA", GREY, "#8C510A")
COLOUR_MAP = "cividis"
#: Shapes that tell lines apart where print has no colour.
MARKERS = ("o", "s", "^", "D", "v", "P")
DASHES = ("-", "--", ":", "-.")

WIDTH_INCHES = 9.0
FONT_SIZE = 9
_FOOTER = "wendewerk-footer"
_SHOWN = ContextVar("shown", default=False)


@contextmanager
def shown() -> Iterator[None]:
    """New figures belong to pyplot, so that a notebook or `pyplot.show` displays them."""
    token = _SHOWN.set(True)
    try:
        yield
    finally:
        _SHOWN.reset(token)


def plain(name: object) -> str:
    """A name that matplotlib will not read as a formula."""
    return str(name).replace("$", r"\$")


def panels(
    axes: Any,
    rows: int,
    columns: int,
    *,
    height: float,
    title: str,
    origin: str,
    width: float = WIDTH_INCHES,
    **shared: Any,
) -> list["Axes"]:
    """Styled axes to draw on: the caller's, or else those of a new figure. Either figure gets the footer."""
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    if axes is None:
        new: Any = Figure
        if _SHOWN.get():
            from matplotlib.pyplot import figure as new
        figure = new(figsize=(width, height), layout="constrained", facecolor="white")
        figure.suptitle(title, fontsize=FONT_SIZE + 2, parse_math=False)
        axes = figure.subplots(rows, columns, **shared)
    found = list(np.ravel(axes))
    if not all(isinstance(panel, Axes) for panel in found):
        raise InputError(f"axes: expected matplotlib axes, but got {type(axes).__name__}.")
    if len(found) != rows * columns:
        raise InputError(f"axes: this plot needs {rows * columns} ({rows} by {columns}), but got {len(found)}.")
    for panel in found:
        apply_style(panel)
    add_footer(figure_of(found[0]), origin)
    return found


def figure_of(axes: "Axes") -> "Figure":
    """The whole figure that the axes are part of."""
    return axes.figure.figure


def apply_style(axes: "Axes") -> None:
    """Light frame and grid, small type and the palette."""
    axes.set_prop_cycle(color=PALETTE)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#E4E4E4", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.tick_params(labelsize=FONT_SIZE - 1)
    for label in (axes.xaxis.label, axes.yaxis.label):
        label.set_fontsize(FONT_SIZE)


def add_footer(figure: "Figure", origin: str) -> None:
    """Say where the data is from, once per figure: the synthetic notice, or the credits."""
    text = textwrap.fill(origin, int(figure.get_figwidth() * 17))
    if any(item.get_gid() == _FOOTER and item.get_text() == text for item in figure.texts):
        return
    style: dict[str, Any] = {"fontsize": FONT_SIZE - 2, "color": "#555555", "gid": _FOOTER, "parse_math": False}
    if figure.get_supxlabel():  # taken, by the footer of other data or by the caller
        if any(item.get_gid() == _FOOTER and item.get_text() == figure.get_supxlabel() for item in figure.texts):
            earlier = figure.get_supxlabel()
            figure.supxlabel(earlier if text in earlier else f"{earlier}\n{text}", x=0.01, ha="left", **style)
        else:
            figure.text(0.01, 0, text, va="top", **style)
    else:  # as a label, it is given room by the layout
        figure.supxlabel(text, x=0.01, ha="left", **style)


def legend(axes: "Axes", columns: int = 4) -> None:
    """A legend above the axes, where it hides nothing."""
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, frameon=False, fontsize=FONT_SIZE - 1)


def name_legend(axes: "Axes", entries: Iterable[tuple[object, Any]]) -> None:
    """A legend beside the axes, from names and their artists. Names stay text, and may start with an underscore."""
    pairs = list(entries)
    if not pairs:
        return
    look: dict[str, Any] = {"frameon": False, "fontsize": FONT_SIZE - 1, "ncols": -(-len(pairs) // 22)}
    box = axes.legend(
        [artist for _, artist in pairs], ["."] * len(pairs), loc="upper left", bbox_to_anchor=(1, 1), **look
    )
    for text, (name, _) in zip(box.get_texts(), pairs, strict=True):
        text.set(text=str(name), parse_math=False)
    for line in box.get_lines():
        line.set_linewidth(2)


def date_axis(axes: "Axes", zone: Any = None) -> None:
    """Short labels for dates along the x axis. With a zone, the axis is in UTC and the labels are local."""
    from matplotlib import dates

    locator = dates.AutoDateLocator(zone, minticks=3, maxticks=13)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    formatter = dates.ConciseDateFormatter(locator, zone, show_offset=False)  # type: ignore[no-untyped-call]
    if zone is not None:  # any period may be shown, so days need their month
        formatter.formats[2] = formatter.zero_formats[2] = formatter.zero_formats[3] = "%d %b"
    axes.xaxis.set_major_formatter(formatter)
    axes.margins(x=0)


def clock(index: "pd.DatetimeIndex") -> Any:
    """Zoned times as the local clock shows them."""
    return index.tz_localize(None).to_numpy()


def thick_legend(panel: "Axes", columns: int = 4) -> None:
    """A legend whose lines are thick enough to show their colour."""
    legend(panel, columns)
    if (box := panel.get_legend()) is not None:
        for line in box.get_lines():
            line.set_linewidth(2)


def over_time(found: list["Axes"], labels: tuple[str, ...]) -> "Figure":
    """Give each axes its label and dates, and return their figure."""
    for panel, label in zip(found, labels, strict=True):
        panel.set_ylabel(label)
        date_axis(panel)
    return figure_of(found[0])


def save_figure(figure: "Figure", path: PathLike) -> bytes:
    """Save in the format of the file's ending, whole or not at all. Gives what was saved."""
    kind, known = Path(path).suffix.lower().lstrip("."), figure.canvas.get_supported_filetypes()
    if kind not in known:
        raise InputError(f"{Path(path)}: the ending names no picture format. Use .png, .svg or .pdf.")
    picture = io.BytesIO()
    figure.savefig(picture, format=kind, dpi=150)
    with replacing(path) as temporary:
        temporary.write_bytes(picture.getvalue())
    return picture.getvalue()
