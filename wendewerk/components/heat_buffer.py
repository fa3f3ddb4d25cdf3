"""The buffer tank behind gas boilers."""

from collections.abc import Mapping
from typing import Any, ClassVar

from wendewerk.components.linear import Flow
from wendewerk.components.storage import InlineStorage, Storage


class HeatBuffer(InlineStorage, Storage):
    """A `storage` for heat that the boilers on its bus fill.

    charge[t] = the heat of all boilers on the bus [t], with pass_through
    """

    type: ClassVar[str] = "heat_buffer"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("heat",)}
    buffers_boilers: ClassVar[bool] = True

    def takes(self, supplier: Any, flow: Flow) -> bool:
        return flow.role == "output" and getattr(supplier, "buffered", False)
