"""A cap on imports."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.linear import Linear
from wendewerk.components.link import Link
from wendewerk.components.policy import Policy
from wendewerk.components.system import System
from wendewerk.core.quantities import Amount, TotalOrYearly


class ImportCap(Policy):
    """Caps what its regions import, and what reaches them by lines and pipelines from the others.

        sum((imports + arrivals) dt) <= limit

    Exports are not taken off. Its shadow price is in EUR/MWh.
    """

    type: ClassVar[str] = "import_cap"
    shadow_prices: ClassVar[Mapping[str, str]] = {"limit": "MWh"}

    limit: Annotated[Amount, TotalOrYearly("MWh")]
    """The most that comes in. A yearly cap is scaled to the horizon and holds for it as a whole."""
    carrier: str | None = None
    """The carrier it holds for. Default: all together."""

    def couple(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        imported = self.total(block, system, self._imports(system))
        block.limit = Constraint(expr=imported <= self.limit.over(system.time))

    def _imports(self, system: System) -> Iterator[tuple[str, Linear]]:
        for name, flow in self.feeds(system, self.carrier):
            item = system.components[name]
            if item.category == "import":
                yield name, flow.power
            elif isinstance(item, Link):
                start, way = (item.from_bus, "forward") if flow.bus == item.to_bus else (item.to_bus, "backward")
                if not self.covers(start, system):
                    yield name, item.arriving() * Linear(way)
