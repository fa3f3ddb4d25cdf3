"""Hydrogen from electricity."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.gas_production import GasProduction


class Electrolysis(GasProduction):
    """Makes hydrogen from electricity.

    output[t] = feed_in_efficiency efficiency[t] input[t] <= availability[t] capacity
    waste heat[t] = waste_heat (1 - efficiency[t]) input[t]
    auxiliary electricity [t] = auxiliary_power output[t]
    wear = wear_cost sum(|output[t] - output[t-1]|)
    """

    type: ClassVar[str] = "electrolysis"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("electricity",), "output": ("hydrogen",)}

    input: str = "power"
    """The electricity bus."""
    output: str = "hydrogen"
    """The hydrogen bus."""
