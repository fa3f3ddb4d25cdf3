"""Optional consumption."""

from typing import ClassVar

from wendewerk.components.equipment import Plant
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System


class Sink(Plant):
    """Takes from a bus as much as pays, or as must be got rid of. Costs are per MWh taken.

    flow[t] = -input[t]
    0 <= input[t] <= availability[t] capacity
    """

    type: ClassVar[str] = "sink"
    category: ClassVar[str] = "sink"

    bus: str
    """The bus it draws from."""

    def rate(self) -> Linear:
        return Linear("input")

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, -Linear("input"), "input")]

    def effort(self, system: System) -> Linear:
        return Linear("input")
