"""Road transport."""

from typing import Annotated, ClassVar

from wendewerk.components.demand import BaseDemand
from wendewerk.components.fields import Share
from wendewerk.core.quantities import Amount, Number
from wendewerk.core.time import Array, TimeAxis


class Mobility(BaseDemand):
    """The vehicles of a fleet that run on one carrier.

    energy per year = count share distance consumption
    """

    type: ClassVar[str] = "mobility"

    count: Annotated[float, Number("1")]
    """The number of vehicles in the whole fleet."""
    share: Share = 1.0
    """The share of the fleet that draws on this bus."""
    distance: Annotated[float, Number("km/a", also="km")]
    """How far a vehicle goes in a year."""
    consumption: Annotated[float, Number("MWh/km", high=0.1)]
    """The energy per distance, such as 20 kWh/100km."""

    def load(self, time: TimeAxis) -> Array:
        yearly = self.count * self.share * self.distance * self.consumption
        return self.spread(Amount(yearly, per_year=True), time)
