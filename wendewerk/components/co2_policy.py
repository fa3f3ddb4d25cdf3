"""A cap or a price on the emissions of some regions."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.blocks import add_rows, add_variable
from wendewerk.components.linear import Linear
from wendewerk.components.policy import Policy
from wendewerk.components.system import System
from wendewerk.core.quantities import Amount, Number, TotalOrYearly


class EmissionPolicy(Policy):
    """A policy on what the components in its regions emit."""

    def emitters(self, system: System) -> list[tuple[str, Linear]]:
        """Tonnes per hour, by component."""
        return [(n, item.emission_rate(system)) for n, item in system.components.items() if self.covers(n, system)]


class Co2Cap(EmissionPolicy):
    """Caps the emissions of its regions, beside the scenario's `limits.co2`. Its shadow price is in EUR/t.

    sum(emissions dt) <= limit
    """

    type: ClassVar[str] = "co2_cap"
    shadow_prices: ClassVar[Mapping[str, str]] = {"limit": "t"}

    limit: Annotated[Amount, TotalOrYearly("t")]
    """The most that is emitted. A yearly cap is scaled to the horizon and holds for it as a whole."""

    def couple(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        emitted = self.total(block, system, self.emitters(system))
        block.limit = Constraint(expr=emitted <= self.limit.over(system.time))


class Co2Price(EmissionPolicy):
    """Charges for the emissions of its regions, on top of the scenario's `co2_price`. The cost is its own.

    cost = price sum(emitted dt)
    """

    type: ClassVar[str] = "co2_price"

    price: Annotated[float, Number("EUR/t")]
    """What each tonne costs."""

    def build(self, block: Any, system: System) -> None:
        add_variable(block, "emitted", lower=None)  # t per hour

    def couple(self, block: Any, system: System) -> None:
        rates = [(block.model().components[name], rate) for name, rate in self.emitters(system)]
        add_rows(block, "count", [(block, -Linear("emitted")), *rates])

    def running_costs(self, system: System) -> dict[str, Linear]:
        return {"co2_levy": self.price * Linear("emitted")}
