"""Methane from hydrogen."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.converter import ConversionPlant


class Methanation(ConversionPlant):
    """Makes methane from hydrogen. The CO2 it binds is set free when the methane burns, so neither counts.

    output[t] = efficiency[t] input[t] <= availability[t] capacity
    waste heat[t] = waste_heat (input[t] - output[t])
    """

    type: ClassVar[str] = "methanation"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("hydrogen",), "output": ("methane",)}

    input: str = "hydrogen"
    """The hydrogen bus."""
    output: str = "methane"
    """The methane bus."""
