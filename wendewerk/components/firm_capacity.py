"""A floor on the capacity that can be relied on."""

from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.base import Component
from wendewerk.components.by_component import VaryingByComponent
from wendewerk.components.equipment import BasePlant
from wendewerk.components.fields import VaryingPower
from wendewerk.components.linear import Flow
from wendewerk.components.storage import BaseStorage
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number
from wendewerk.core.time import Array
from wendewerk.core.units import readable


class FirmCapacity(Component):
    """Demands that some plants together could feed a bus with a given power, whether or not they ever do.

        sum(shares[c] most[c][t] capacity[c]) >= power[t],  or  (1 + redundancy) demand[t]

    most[c][t] is what c can feed into the bus per capacity, with its efficiency and availability in that step.
    """

    type: ClassVar[str] = "firm_capacity"
    references: ClassVar[tuple[str, ...]] = ("shares",)

    bus: str
    """The bus to be secured."""
    shares: Annotated[dict[str, Any], VaryingByComponent("1", high=1)]
    """The plants and storages that count, each with the share of its capacity that is firm."""
    power: VaryingPower = None
    """The floor."""
    redundancy: Annotated[float | None, Number("1", high=2)] = None
    """In place of `power`: by how much the floor lies above the bus's demand."""

    def flows(self, system: System) -> list[Flow]:
        return []

    def couple(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        sizes = [block.model().components[name].capacity for name in self.shares]
        # Of the steps in which the plants can do the same, only that with the highest floor matters.
        cases, case_of = np.unique(self._weights(system), axis=0, return_inverse=True)
        floors = np.zeros(len(cases))
        np.maximum.at(floors, case_of.ravel(), self._floor(system))
        block.floor = Constraint(
            np.flatnonzero(floors > 0).tolist(),
            rule=lambda _, case: (
                sum(w * size for w, size in zip(cases[case].tolist(), sizes, strict=True)) >= float(floors[case])
            ),
        )

    def check_values(self) -> None:
        if (self.power is None) == (self.redundancy is None):
            raise InputError("power: give either power or redundancy.")

    def check_system(self, system: System) -> None:
        for name in self.shares:
            item = system.components[name]
            if not isinstance(item, BasePlant | BaseStorage) or "capacity" not in item.sizes():
                raise InputError(f"shares.{name}: has no capacity that could count.")
            if not np.any(self._most_fed(name, system) > 0):
                raise InputError(f"shares.{name}: does not feed '{self.bus}'.")
        if self.redundancy is not None and not system.demand(self.bus).any():
            raise InputError(f"redundancy: is a share of the demand on '{self.bus}', but there is none. Give power.")
        weights, floor = self._weights(system), self._floor(system)
        largest = [system.components[name].sizes()["capacity"].max for name in self.shares]
        most = (weights * np.where(weights > 0, largest, 0.0)).sum(axis=1)
        if np.any(most < floor * (1 - 1e-9)):
            worst = int(np.argmax(floor - most))
            raise InputError(
                f"shares: these give at most {readable(most[worst], 'MW')} at {system.time.label(worst)}, "
                f"but {readable(floor[worst], 'MW')} must be firm."
            )

    def _floor(self, system: System) -> Array:
        return np.asarray(self.power if self.redundancy is None else (1 + self.redundancy) * system.demand(self.bus))

    def _weights(self, system: System) -> Array:
        """Firm MW per capacity: a row for each step and a column for each component."""
        return np.column_stack([share * self._most_fed(name, system) for name, share in self.shares.items()])

    def _most_fed(self, name: str, system: System) -> Any:
        item = system.components[name]
        if isinstance(item, BaseStorage):
            return item.availability * (item.bus == self.bus)
        assert isinstance(item, BasePlant)
        return item.most_fed(self.bus, system) * (item.usable_share(system) >= item.min_load)
