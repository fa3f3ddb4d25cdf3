"""Wind, solar and other renewable plants."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.fields import Share, VaryingShare
from wendewerk.components.linear import Linear
from wendewerk.components.source import Source
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Loss, LossRate
from wendewerk.core.series import Varying
from wendewerk.physics.wear import worn_share


class Renewable(Source):
    """A renewable plant. What it could deliver and does not is reported as curtailment.

    usable[t] = min(availability[t] / worn[t], clip)
    0 <= output[t] <= usable[t] capacity

    Capacity factors measured on an ageing fleet understate what a kept-up fleet gives. With `wear`, worn[t]
    is the share of `measured_capacity` that still works, counted from the start of the horizon.
    """

    type: ClassVar[str] = "renewable"
    category: ClassVar[str] = "renewable"

    bus: str = "power"
    """The bus it feeds."""
    clip: Share = 1.0
    """The highest share of the capacity that is ever fed in. What is cut off is not counted as curtailed."""
    wear: Annotated[Loss | None, LossRate("a")] = None
    """How fast the measured fleet lost capacity: typically 2 %/a for wind and 0.5 %/a for solar."""
    measured_capacity: Annotated[Any, Varying("MW", positive=True)] = None
    """The installed capacity that `availability` was measured on, for `wear`. Default: constant."""

    def check_values(self) -> None:
        if self.capacity is None:
            raise InputError("capacity: is required. Use {min: 0} to have it chosen.")
        super().check_values()

    def usable_share(self, system: System) -> Any:
        factor = self.availability
        if self.wear is not None:
            fleet = np.ones(system.time.steps) if self.measured_capacity is None else self.measured_capacity
            factor = factor / worn_share(fleet, self.wear.kept(system.time))
        return np.minimum(factor, self.clip)

    def reports(self, system: System) -> dict[str, Linear]:
        return {"curtailment": self.usable_share(system) * Linear("capacity") - Linear("output")}


class WeatherDriven(Renewable):
    """A renewable plant that cannot do without a capacity factor."""

    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("electricity",)}

    availability: VaryingShare
    """The capacity factor."""


class Wind(WeatherDriven):
    """Wind turbines on land or at sea: a `renewable` whose capacity factor is required."""

    type: ClassVar[str] = "wind"


class Solar(WeatherDriven):
    """Photovoltaics: a `renewable` whose capacity factor is required."""

    type: ClassVar[str] = "solar"
