"""A least share of renewable energy."""

from collections.abc import Mapping
from typing import Any, ClassVar

from wendewerk.components.fields import Share
from wendewerk.components.policy import Policy
from wendewerk.components.system import System


class RenewableShare(Policy):
    """Makes a share of what is produced or imported of a carrier renewable. Its shadow price is a certificate's.

        sum(renewable output dt) >= share sum(all output dt)

    Output is what plants and imports feed into the carrier's buses in its regions. Storages and lines only pass
    energy on, and do not count. The shadow price is what it costs to ask for one more renewable MWh.
    """

    type: ClassVar[str] = "renewable_share"
    shadow_prices: ClassVar[Mapping[str, str]] = {"limit": "MWh"}
    references: ClassVar[tuple[str, ...]] = ("also_renewable",)

    share: Share
    """The least share over the horizon."""
    carrier: str = "electricity"
    """The carrier it is a share of."""
    also_renewable: list[str] | None = None
    """Further components whose output counts as renewable, such as a plant that burns green hydrogen."""

    def couple(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        def renewable(name: str) -> bool:
            return system.components[name].category == "renewable" or name in (self.also_renewable or ())

        outputs = [
            (n, flow.power) for n, flow in self.feeds(system, self.carrier) if flow.role in ("output", "waste_heat")
        ]
        lacking = [(name, power * (self.share - renewable(name))) for name, power in outputs]
        block.limit = Constraint(expr=self.total(block, system, lacking) <= 0)
