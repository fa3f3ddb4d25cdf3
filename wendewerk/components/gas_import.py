"""Gas from outside the system, under contract."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.blocks import add_rows, horizon_sum
from wendewerk.components.fields import Profile
from wendewerk.components.system import System
from wendewerk.components.trade import Import
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Amount, TotalOrYearly


class GasImport(Import):
    """An `import` of one gas, with its own cost and emissions, within a yearly and an hourly limit.

        output[t] <= availability[t] capacity
        sum(output dt) <= limit,  or  output[t] <= the limit spread in the shape of the profile [t]

    The limit's shadow price is in EUR/MWh.
    """

    type: ClassVar[str] = "gas_import"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("hydrogen", "methane")}
    shadow_prices: ClassVar[Mapping[str, str]] = {"limit": "MWh"}

    limit: Annotated[Amount | None, TotalOrYearly("MWh")] = None
    """The most that is imported over the horizon, or per year."""
    profile: Profile = None
    """The seasonal shape, in any unit, in which `limit` is on offer. What is not taken in its step is gone."""

    def check_values(self) -> None:
        if self.profile is not None and self.limit is None:
            raise InputError("limit: is required with profile.")
        super().check_values()

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.profile is not None and not np.isfinite(self._offer(system)).all():
            raise InputError("profile: is 0 throughout the horizon, so the limit cannot be spread over it.")

    def build(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        super().build(block, system)
        if self.profile is not None:
            add_rows(block, "offer", [(block, self.rate() - self._offer(system))], "<=")
        elif self.limit is not None:
            taken = horizon_sum([(block, self.rate() * system.time.step_hours)], system.time.steps)
            block.limit = Constraint(expr=taken <= self.limit.over(system.time))

    def _offer(self, system: System) -> Any:
        assert self.limit is not None
        return self.limit.spread(self.profile, system.time)
