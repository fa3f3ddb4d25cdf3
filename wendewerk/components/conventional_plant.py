"""Power plants that burn a fuel from outside the system."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal

from wendewerk.components.blocks import horizon_sum
from wendewerk.components.fields import OptionalShare, Share
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.source import Source
from wendewerk.components.system import System
from wendewerk.components.waste_heat import GivesWasteHeat
from wendewerk.core.errors import InputError


class ConventionalPlant(GivesWasteHeat, Source):
    """A power plant whose fuel is part of its `variable_cost`.

    0 <= output[t] <= availability[t] capacity
    waste heat[t] = waste_heat output[t]
    sum(emissions output dt) <= co2_share CO2 cap
    """

    type: ClassVar[str] = "conventional_plant"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("electricity",)}

    bus: str = "power"
    """The bus it feeds."""
    waste_heat: Share = 0.0
    """Usable heat as a share of the output."""
    co2_share: OptionalShare = None
    """The share of the scenario's CO2 cap that it may emit."""
    priority: int = 0
    """For the rules: lower numbers run first; equal ones in the order they are written."""
    position: Literal["before_storage", "after_storage"] = "after_storage"
    """For the rules: whether it covers a deficit before the storages do, or what they leave."""

    def flows(self, system: System) -> list[Flow]:
        return super().flows(system) + self.waste_heat_flows(Linear("output"))

    def couple(self, block: Any, system: System) -> None:
        if self.co2_share is not None:
            from pyomo.core import Constraint

            emitted = horizon_sum([(block, self.emission_rate(system) * system.time.step_hours)], system.time.steps)
            block.co2_share = Constraint(expr=emitted <= self.co2_share * block.model().co2.allowance)

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.co2_share is None:
            return
        if system.co2_cap is None:
            raise InputError("co2_share: is a share of limits.co2, which is not set.")
        shared = sum(
            other.co2_share or 0 for other in system.components.values() if isinstance(other, ConventionalPlant)
        )
        if shared > 1 + 1e-9:
            raise InputError(f"co2_share: the plants' shares add up to {100 * shared:g} %, more than the cap.")
