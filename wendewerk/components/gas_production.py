"""What electrolysis and methanation share."""

from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.blocks import add_rows, add_variable
from wendewerk.components.converter import ConversionPlant
from wendewerk.components.fields import Share
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.quantities import Number


class GasProduction(ConversionPlant):
    """A plant that makes a gas and feeds it into a grid."""

    without_rule: ClassVar[tuple[str, ...]] = ("feed_in_efficiency", "auxiliary_power", "wear_cost")

    feed_in_efficiency: Annotated[float, Number("1", high=1, positive=True)] = 1.0
    """The share of the gas made that reaches the bus. Capacity and costs refer to what arrives."""
    auxiliary_power: Share = 0.0
    """Electricity for pumps, cooling and compression, per output."""
    power_bus: str = "power"
    """The bus that gives the auxiliary power."""
    wear_cost: Annotated[float, Number("EUR/MW")] = 0.0
    """The cost per MW by which the load changes, up or down. The first step is free."""

    def yields(self) -> dict[str, Any]:
        return {self.output: self.efficiency * self.feed_in_efficiency}

    def flows(self, system: System) -> list[Flow]:
        auxiliary = Flow(self.power_bus, -self.auxiliary_power * self.main_yield() * Linear("input"), "auxiliary")
        return super().flows(system) + ([auxiliary] if self.auxiliary_power else [])

    def bus_names(self) -> dict[str, str]:
        return super().bus_names() | ({"power_bus": self.power_bus} if self.auxiliary_power else {})

    def build(self, block: Any, system: System) -> None:
        super().build(block, system)
        if not self.wear_cost:
            return
        later, per_input = np.arange(system.time.steps) > 0, self.rate().weights["input"]
        for key in ("rise", "fall"):
            add_variable(block, key, upper=np.where(later, np.inf, 0.0))
        change = self.rate() - np.roll(per_input, 1) * Linear.before("input")
        add_rows(block, "change", [(block, later * change - Linear("rise") + Linear("fall"))])

    def running_costs(self, system: System) -> dict[str, Linear]:
        wear = self.wear_cost / system.time.step_hours * (Linear("rise") + Linear("fall"))
        return super().running_costs(system) | ({"wear": wear} if self.wear_cost else {})
