"""Electricity from burning the system's own gas."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.converter import ConversionPlant


class GasToPower(ConversionPlant):
    """A turbine or engine on hydrogen or methane from a bus.

    output[t] = efficiency[t] input[t] <= availability[t] capacity
    waste heat[t] = waste_heat (input[t] - output[t])
    """

    type: ClassVar[str] = "gas_to_power"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "input": ("hydrogen", "methane"),
        "output": ("electricity",),
    }

    input: str
    """The gas bus."""
    output: str = "power"
    """The electricity bus."""
