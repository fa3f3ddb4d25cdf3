"""Investment grants."""

from collections.abc import Mapping
from typing import Any, ClassVar

from wendewerk.components.base import Component
from wendewerk.components.equipment import INVEST_KEYS
from wendewerk.components.fields import Share
from wendewerk.components.linear import Linear
from wendewerk.components.system import System
from wendewerk.components.transfer import Transfer
from wendewerk.core.errors import InputError


class Grant(Transfer):
    """Pays a share of another component's investment, whether its size is fixed or chosen.

        yearly cost = -share invest_cost size annuity(interest_rate, lifetime)

    The component's own investment stays whole in the results, and its upkeep is not granted.
    """

    type: ClassVar[str] = "grant"

    share: Share
    """The share of the investment that is paid."""
    kind: str = "grant"
    """The kind of cost under which results show it."""

    def check_system(self, system: System) -> None:
        subject = self.subject(system)
        if key := lumped_cost(subject):
            raise InputError(
                f"component: {self.component} has an {key}, in which the investment cannot be told from the upkeep. "
                "Give it an invest_cost and a lifetime."
            )
        if all(getattr(subject, key, None) is None for key in INVEST_KEYS):
            raise InputError(f"component: {self.component} has no invest_cost, so there is nothing to grant.")
        if (total := granted_share(self.component, system)) > 1 + 1e-9:
            raise InputError(f"share: the grants for {self.component} add up to {100 * total:.10g} %, above 100 %.")

    def build(self, block: Any, system: System) -> None:
        from pyomo.core import Var

        for key in self._chosen_sizes(system):
            block.add_component(f"granted_{key}", Var(bounds=(0, None)))

    def couple(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        other = block.model().components[self.component]
        for key in self._chosen_sizes(system):
            same = block.component(f"granted_{key}") == other.component(key)
            block.add_component(f"same_{key}", Constraint(expr=same))

    def annual_costs(self, system: System) -> dict[str, Linear]:
        subject = self.subject(system)
        sizes = {key: size.min if size.fixed else Linear(f"granted_{key}") for key, size in subject.sizes().items()}
        return {self.kind: Linear() - self.share * subject.annual_costs(system)["investment"].value(sizes)}

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        yearly = self.annual_costs(system)[self.kind].value(variables)
        return {f"{self.kind}_eur": float(yearly) * system.time.years}

    def _chosen_sizes(self, system: System) -> list[str]:
        return [key for key, size in self.subject(system).sizes().items() if not size.fixed]


def lumped_cost(component: Component) -> str | None:
    """The parameter that gives investment and upkeep as one yearly cost, if there is one."""
    return next((key for key in ("annual_cost", "energy_annual_cost") if getattr(component, key, None)), None)


def granted_share(name: str, system: System) -> float:
    """The share of a component's investment that all its grants pay."""
    return sum(item.share for item in system.components.values() if isinstance(item, Grant) and item.component == name)
