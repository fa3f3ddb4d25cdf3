"""Flat-plate collectors."""

from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.blocks import add_rows
from wendewerk.components.fields import SheetNumber, VaryingTemperature
from wendewerk.components.heating_water import WarmsWater, preheaters, reheaters
from wendewerk.components.linear import Linear
from wendewerk.components.sunlit import Collector, Tilted
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.time import Array
from wendewerk.physics.collectors import collector_efficiency
from wendewerk.physics.sun import Sun


class FlatPlateCollector(WarmsWater, Collector, Tilted):
    """Solar heat from weather and a data sheet. G is the irradiance on the plane.

        heat per m2 = max(optical_efficiency G - linear_loss dT - quadratic_loss dT², 0)
        dT = (T_return + T_outlet) / 2 - T_air

    The outlet is at the supply temperature. With `preheats`, the whole return flow passes through the field, and other
    plants do the rest of the lift. The field then runs cooler and yields more, as far as those plants run.

        T_outlet = T_return + min(heat / demand, 1) (T_supply - T_return)
    """

    type: ClassVar[str] = "flat_plate_collector"

    air_temperature: VaryingTemperature
    """Outdoors."""
    linear_loss: Annotated[float, SheetNumber("W/m2/K", high=50)]
    """a1 of the data sheet."""
    preheats: bool = False
    """Whether it lifts the return flow first, ahead of the bus's other plants. This needs a fixed area."""

    def check_values(self) -> None:
        super().check_values()
        self.check_water(with_return=True)
        if self.preheats and not self.sizes()["capacity"].fixed:
            raise InputError("preheats: needs a fixed area, as the yield per m2 then depends on it. Sweep over areas.")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.preheats and len(first := preheaters(self.bus, system)) > 1:
            raise InputError(f"preheats: only one field on '{self.bus}' can be first, not {' and '.join(first)}.")
        if self.preheats and not system.demand(self.bus).any():
            raise InputError(f"preheats: there is no demand on '{self.bus}', so no return flow.")

    def usable_share(self, system: System) -> Any:
        return self._share_at(self.lift(system), *self._sun_and_light(system))

    def lift(self, system: System) -> Array:
        """The share of the way from return to supply temperature that the field takes the water, in each step."""
        low, high = np.zeros(system.time.steps), np.ones(system.time.steps)
        if not self.preheats:
            return high
        weather, demand, capacity = self._sun_and_light(system), system.demand(self.bus), self.sizes()["capacity"].max
        for _ in range(45):  # The yield falls as the lift grows, so halving finds where it is that share of the demand.
            middle = (low + high) / 2
            enough = capacity * self._share_at(middle, *weather) >= middle * demand
            low, high = np.where(enough, middle, low), np.where(enough, high, middle)
        return high

    def couple(self, block: Any, system: System) -> None:
        if not self.preheats:
            return
        # Water that is only part way up serves nobody: the gain over the full lift needs the other plants' heat.
        capacity = self.sizes()["capacity"].max
        alone = capacity * self._share_at(1.0, *self._sun_and_light(system))
        most = capacity * self.usable_share(system)
        rest = system.demand(self.bus) - most
        gain = np.divide(most - alone, rest, out=np.zeros(len(rest)), where=rest > 0)
        others = [(block.model().components[name], -gain * heat) for name, heat in reheaters(self, self.bus, system)]
        add_rows(block, "reheating", [(block, Linear("output") - alone), *others], "<=")

    def _sun_and_light(self, system: System) -> tuple[Sun, Array]:
        sun = self.sun(system)
        direct, diffuse, _ = self.on_plane(sun)
        return sun, direct + diffuse

    def _share_at(self, lift: Any, sun: Sun, light: Array) -> Array:
        supply, back = self.water()
        excess = sun.repeated(back + lift * (supply - back) / 2 - self.air_temperature)
        efficiency = collector_efficiency(light, excess, self.optical_efficiency, self.linear_loss, self.quadratic_loss)
        return self.share_of_capacity(sun.mean(efficiency * light))
