"""Trade across the system's border."""

from typing import ClassVar

from wendewerk.components.sink import Sink
from wendewerk.components.source import Source


class Import(Source):
    """A source that results count as an import. Its price is the `variable_cost`."""

    type: ClassVar[str] = "import"
    category: ClassVar[str] = "import"


class Export(Sink):
    """A sink that results count as an export. What it earns is a negative `variable_cost`."""

    type: ClassVar[str] = "export"
    category: ClassVar[str] = "export"
