"""A fleet of battery vehicles."""

from collections.abc import Mapping
from typing import Annotated, ClassVar

import numpy as np

from wendewerk.components.demand import BaseDemand
from wendewerk.components.fields import Profile, VaryingShare
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Amount, Number
from wendewerk.core.time import Array, TimeAxis
from wendewerk.core.units import readable
from wendewerk.physics.vehicles import uncontrolled_charging, usual_driving, usual_plugged_in


class ElectricVehicles(BaseDemand):
    """Vehicles that charge as soon as they are plugged in, until they are full. `controlled_charging` changes that.

        driving[t] = count distance consumption, in the shape of the profile
        lacking[t] = lacking[t-1] + (driving[t] - charge_efficiency load[t]) dt >= 0
        load[t] = as much as that allows, and at most plugged_in[t] count charging_power

    The fleet's batteries count as one. They lack as much at the start as at the end.
    """

    type: ClassVar[str] = "electric_vehicles"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("electricity",)}

    bus: str = "power"
    """The bus they charge from."""
    count: Annotated[float, Number("1", positive=True)]
    """The number of vehicles."""
    distance: Annotated[float, Number("km/a", also="km")]
    """How far a vehicle goes in a year."""
    consumption: Annotated[float, Number("MWh/km", high=0.1)]
    """The energy per distance from the battery, such as 18 kWh/100km."""
    battery_capacity: Annotated[float, Number("MWh", high=10, positive=True)]
    """What the battery of one vehicle holds."""
    charging_power: Annotated[float, Number("MW", high=5, positive=True)]
    """What the charger of one vehicle draws at most."""
    charge_efficiency: Annotated[float, Number("1", high=1, positive=True)] = 1.0
    """The share of what is drawn that reaches the battery."""
    profile: Profile = None
    """The shape of driving in time, in any unit. Default: an assumed week of private cars."""
    plugged_in: VaryingShare = None
    """The share of the vehicles at a charger. Default: an assumed week, from 35 % at noon to 80 % at night."""

    def driving(self, time: TimeAxis) -> Array:
        """MW out of the batteries."""
        yearly = Amount(self.count * self.distance * self.consumption, per_year=True)
        return yearly.spread(usual_driving(time) if self.profile is None else self.profile, time)

    def plugged(self, time: TimeAxis) -> Array:
        """The share at a charger."""
        return usual_plugged_in(time) if self.plugged_in is None else np.asarray(self.plugged_in)

    def charging(self, time: TimeAxis) -> tuple[Array, Array]:
        """MW drawn without control, and the MWh in the batteries at the end of each step."""
        stored, lacking = uncontrolled_charging(self.driving(time), self._most(time), time.step_hours)
        return stored / self.charge_efficiency, self.count * self.battery_capacity - lacking

    def load(self, time: TimeAxis) -> Array:
        return self.charging(time)[0]

    def check_system(self, system: System) -> None:
        super().check_system(system)
        time = system.time
        if (needed := self.driving(time).mean()) > (most := self._most(time).mean()) * (1 + 1e-9):
            raise InputError(
                f"charging_power: gives the fleet a mean of {readable(most, 'MW')} while it is plugged in, "
                f"but driving takes {readable(needed, 'MW')}."
            )
        if (empty := self.charging(time)[1] < -1e-9 * self.count * self.battery_capacity).any():
            raise InputError(f"battery_capacity: the batteries run empty at {time.label(int(empty.argmax()))}.")

    def _most(self, time: TimeAxis) -> Array:
        return self.plugged(time) * self.count * self.charging_power * self.charge_efficiency
