"""Road transport."""

from typing import Annotated, Any, ClassVar

from wendewerk.components.demand import BaseDemand
from wendewerk.components.fields import Share
from wendewerk.components.footprint import Footprint, LowToHigh, Materials, Span
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.quantities import Amount, Number
from wendewerk.core.time import Array, TimeAxis
from wendewerk.data.costs import footprint_of, table_rows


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
    battery_capacity: Annotated[Span | None, LowToHigh("MWh", high=10)] = None
    """For the accounts: what the battery of one vehicle holds."""
    materials: Materials = None
    """For the accounts: critical materials per battery capacity, such as {lithium: 100 g/kWh}."""
    materials_from: str | None = None
    """`electric_car` or `electric_truck`: takes the two above from the built-in table, unless they are stated."""

    @classmethod
    def _completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        if (name := values.get("materials_from")) is None:
            return values
        known = [row["technology"] for row in table_rows("footprints") if row["parameter"] == "battery_capacity"]
        if not isinstance(name, str) or name not in known:
            raise InputError(f"materials_from: the table has no vehicle '{name}'. {suggest(name, known)}")
        return footprint_of(name) | {key: value for key, value in values.items() if key != "materials_from"}

    def check_values(self) -> None:
        if self.materials and self.battery_capacity is None:
            raise InputError("battery_capacity: is required with materials.")

    def footprint(self) -> Footprint:
        holds = self.battery_capacity and Span(*(self.count * self.share * end for end in self.battery_capacity))
        return Footprint(materials=self.materials, holds=holds)

    def load(self, time: TimeAxis) -> Array:
        yearly = self.count * self.share * self.distance * self.consumption
        return Amount(yearly, per_year=True).spread(self.profile, time)
