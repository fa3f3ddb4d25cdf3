"""Parameters that give a value to each of several other components."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from wendewerk.core.errors import InputError
from wendewerk.core.parameters import FrozenDict
from wendewerk.core.series import Varying, VaryingByBus


@dataclass(frozen=True)
class VaryingByComponent(VaryingByBus):
    """One varying quantity for each of several components."""

    @property
    def label(self) -> str:
        return f"by component: {Varying(self.unit, self.low, self.high).label}"

    def read(self, value: Any) -> FrozenDict:
        if not isinstance(value, Mapping) or not value:
            raise InputError("expected components with a value each, as in {boiler: 1}.")
        return super().read(value)
