"""The parts that a page is made of, and their way into HTML. The template has a macro for each kind of block."""

import base64
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

from wendewerk.core.units import readable
from wendewerk.core.version import __version__
from wendewerk.model.tables import Table
from wendewerk.output.link_map import LinkMap


@dataclass(frozen=True)
class Text:
    """A paragraph. Its `tone` is lead, note, warning or nothing."""

    text: str
    tone: str = ""


@dataclass(frozen=True)
class Cards:
    """Figures in large type: label, value and a remark."""

    cards: Sequence[tuple[str, str, str]]


@dataclass(frozen=True)
class Picture:
    """A PNG file in base 64."""

    title: str
    png: str


@dataclass(frozen=True)
class Chart:
    """Series over time. Each line has a `label`, a `colour` and the number of its `series` in the page's store.

    `style` is lines, stack, level (values at the ends of the steps, from each line's `start`) or cumulated.
    """

    title: str
    unit: str
    lines: Sequence[dict[str, Any]]
    style: str = "lines"


@dataclass(frozen=True)
class Drawing:
    """The flow diagram. A node that has a `panel` opens it."""

    width: float
    height: float
    bands: Sequence[dict[str, Any]]
    nodes: Sequence[dict[str, Any]]


@dataclass(frozen=True)
class Maps:
    """What passes between regions. An arrow opens the panel of its first link, whose key is in `panels`."""

    maps: Sequence[LinkMap]
    panels: dict[str, str]


@dataclass(frozen=True)
class Buttons:
    """Buttons that open panels: the text of each by the panel's key."""

    title: str
    panels: dict[str, str]


@dataclass(frozen=True)
class RegionSwitch:
    """Buttons that choose one of the page's regions, or all together."""


@dataclass(frozen=True)
class Group:
    """Blocks that are shown only in one mode, only for one region, or only after a click on their title."""

    blocks: Sequence["Block"]
    mode: str = ""
    folded: str = ""
    #: The region's name, or "" for all regions together.
    region: str | None = None


@dataclass(frozen=True)
class Panel:
    """What a click on a component or a bus shows."""

    key: str
    name: str
    group: str
    colour: str
    blocks: Sequence["Block"]
    #: Its button has this text, and is shown while this region is chosen; "" is all regions together.
    label: str = ""
    region: str = ""


@dataclass(frozen=True)
class Explorer:
    """Panels of which one is shown at a time, with the controls of their common time axis."""

    panels: Sequence[Panel]


Block = Table | Text | Cards | Picture | Chart | Drawing | Maps | Buttons | RegionSwitch | Group | Explorer


@dataclass(frozen=True)
class Section:
    """A heading with its blocks. It is left out if there are none."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Page:
    """A whole report."""

    title: str
    subtitle: str
    #: What must be seen before any figure, such as that the data is synthetic.
    notices: Sequence[str]
    sections: Sequence[Section]
    #: The titles of the modes to switch between, by key. The last is shown first.
    modes: dict[str, str] = field(default_factory=dict)
    #: What the script needs: the time axis and the series.
    data: dict[str, Any] = field(default_factory=dict)
    regions: Sequence[str] = ()


def render(page: Page) -> str:
    """The HTML. Its policy allows the page's own style and script, by their hashes, and no request."""
    from jinja2 import Environment, StrictUndefined

    def asset(name: str) -> str:
        return files(__package__).joinpath(name).read_text(encoding="utf-8")

    def digest(text: str) -> str:
        return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"

    style, script = asset("page.css"), asset("chart.js") + asset("page.js")
    policy = (
        f"default-src 'none'; img-src data:; style-src {digest(style)}; script-src {digest(script)}; "
        "base-uri 'none'; form-action 'none'"
    )
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["readable"] = readable
    sections = [section for section in page.sections if section.blocks]
    template = environment.from_string(asset("page.html.jinja"))
    return template.render(page=page, sections=sections, style=style, script=script, policy=policy, version=__version__)
