"""Heat from electric resistance."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.heater import SimpleHeater


class ElectricHeater(SimpleHeater):
    """An infrared, direct or district heater.

    heat[t] = efficiency[t] input[t] <= availability[t] capacity
    heat[t] = share demand[t]
    """

    type: ClassVar[str] = "electric_heater"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("electricity",), "output": ("heat",)}

    input: str = "power"
    """The electricity bus."""
