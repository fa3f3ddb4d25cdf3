"""What a bus is counted in: energy or, if it carries water, volume."""

from typing import NamedTuple

#: The one carrier that is counted by volume.
WATER = "water"
WATER_ADVICE = "For water, use water_demand, water_source, water_sink, water_tank or desalination on a water bus."


class Measure(NamedTuple):
    """The units of a flow, of its sum over time, and of its price."""

    rate: str
    amount: str
    price: str


ENERGY = Measure("MW", "MWh", "EUR/MWh")
VOLUME = Measure("m3/h", "m3", "EUR/m3")


def measure_of(carrier: str) -> Measure:
    """The units on a bus of this carrier."""
    return VOLUME if carrier == WATER else ENERGY
