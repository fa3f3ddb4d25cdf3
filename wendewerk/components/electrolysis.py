"""Hydrogen from electricity."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.converter import ConversionPlant


class Electrolysis(ConversionPlant):
    """Makes hydrogen from electricity.

    output[t] = efficiency[t] input[t] <= availability[t] capacity
    waste heat[t] = waste_heat (input[t] - output[t])
    """

    type: ClassVar[str] = "electrolysis"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("electricity",), "output": ("hydrogen",)}

    input: str = "power"
    """The electricity bus."""
    output: str = "hydrogen"
    """The hydrogen bus."""
