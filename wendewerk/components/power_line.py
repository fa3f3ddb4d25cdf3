"""Electricity between regions."""

from collections.abc import Mapping
from typing import Annotated, ClassVar

from wendewerk.components.link import Link
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number


class PowerLine(Link):
    """Carries electricity either way, as far as its capacity allows. It knows no voltage angles.

    0 <= forward[t] + backward[t] <= availability[t] capacity
    flow into to_bus [t] = (1 - loss_per_length length) forward[t] - backward[t], and likewise into from_bus
    investment = capacity (invest_cost + invest_cost_per_length length)
    """

    type: ClassVar[str] = "power_line"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"from_bus": ("electricity",), "to_bus": ("electricity",)}

    loss_per_length: Annotated[float, Number("1/km")] = 0.0
    """The share of what is sent that is lost per length, such as 1 %/100km."""

    def arriving(self) -> float:
        return 1 - self.loss_per_length * (self.length or 0.0)

    def check_values(self) -> None:
        super().check_values()
        if self.arriving() <= 0:
            raise InputError(f"loss_per_length: loses {100 * (1 - self.arriving()):g} % over {self.length:g} km.")
