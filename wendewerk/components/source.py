"""Supply."""

from typing import ClassVar

from wendewerk.components.equipment import Plant
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System


class Source(Plant):
    """Feeds a bus. Costs and emissions are per MWh delivered.

    flow[t] = output[t]
    0 <= output[t] <= availability[t] capacity
    |output[t] - output[t-1]| <= ramp_limit dt capacity
    """

    type: ClassVar[str] = "source"
    category: ClassVar[str] = "supply"

    bus: str
    """The bus it feeds."""

    def rate(self) -> Linear:
        return Linear("output")

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, Linear("output"))]
