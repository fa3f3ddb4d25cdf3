"""Heat from a district heat network."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.fields import VaryingEfficiency
from wendewerk.components.heater import SimpleHeater


class DistrictHeating(SimpleHeater):
    """The network and house stations that bring district heat to another heat bus.

    heat[t] = efficiency[t] input[t] <= availability[t] capacity
    heat[t] = share demand[t]
    """

    type: ClassVar[str] = "district_heating"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("heat",), "output": ("heat",)}

    input: str = "district_heat"
    """The district heat bus."""
    efficiency: VaryingEfficiency = 1.0
    """Heat delivered per heat drawn."""
