"""Methane from hydrogen."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.gas_production import GasProduction


class Methanation(GasProduction):
    """Makes methane from hydrogen. The CO2 it binds is set free when the methane burns, so neither counts.

    output[t] = feed_in_efficiency efficiency[t] input[t] <= availability[t] capacity
    waste heat[t] = waste_heat (1 - efficiency[t]) input[t]
    auxiliary electricity [t] = auxiliary_power output[t]
    wear = wear_cost sum(|output[t] - output[t-1]|)
    """

    type: ClassVar[str] = "methanation"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("hydrogen",), "output": ("methane",)}

    input: str = "hydrogen"
    """The hydrogen bus."""
    output: str = "methane"
    """The methane bus."""
