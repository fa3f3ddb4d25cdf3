"""Electricity from hydrogen, without combustion."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.converter import ConversionPlant


class FuelCell(ConversionPlant):
    """Makes electricity from hydrogen. The rules use it before any gas-to-power plant.

    output[t] = efficiency[t] input[t] <= availability[t] capacity
    waste heat[t] = waste_heat (input[t] - output[t])
    """

    type: ClassVar[str] = "fuel_cell"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("hydrogen",), "output": ("electricity",)}

    input: str = "hydrogen"
    """The hydrogen bus."""
    output: str = "power"
    """The electricity bus."""
