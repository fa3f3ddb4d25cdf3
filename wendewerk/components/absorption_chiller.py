"""Absorption chillers."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from wendewerk.components.chiller import BaseChiller
from wendewerk.components.fields import Temperature, VaryingTemperature
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.pump import Pumped
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.time import Array
from wendewerk.physics.absorption import Machine, absorption_cold_and_heat


class AbsorptionChiller(Pumped, BaseChiller):
    """Makes cold with heat. It behaves as one of four measured machines, scaled to its capacity.

        x = T_drive - a T_sink + e T_supply, in °C
        E = max(s_E x + r_E, 0),  G = max(s_G x + r_G, 0)
        cold[t] = E[t] / G[t] input[t] <= availability[t] min(E[t] / E at the rated temperatures, 1) capacity
        electricity[t] = pump_power cold[t]

    So it gives less when the drive is cooler or the sink warmer than rated, and at some point nothing.
    """

    type: ClassVar[str] = "absorption_chiller"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("heat",), "output": ("cold",)}

    input: str = "heat"
    """The heat bus."""
    machine: Machine = "kuehn"
    """Whose coefficients to take. All but the last are single-effect machines."""
    drive_temperature: VaryingTemperature
    """The mean temperature of the hot water that drives it."""
    sink_temperature: VaryingTemperature
    """The mean temperature of the cooling water that takes its heat."""
    supply_temperature: VaryingTemperature
    """The mean temperature of the chilled water."""
    rated_drive_temperature: Temperature = 85.0
    """The drive temperature that `capacity` refers to. This default and the next two are assumptions."""
    rated_sink_temperature: Temperature = 30.0
    """The sink temperature that it refers to."""
    rated_supply_temperature: Temperature = 15.0
    """The chilled water's temperature that it refers to."""

    def check_values(self) -> None:
        super().check_values()
        if not self._full_load("rated_")[0] > 0:
            raise InputError(f"rated_drive_temperature: {self.machine} gives no cold at the rated temperatures.")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if not self._full_load()[0].any():
            raise InputError(f"drive_temperature: is too low for {self.machine} to give any cold with this sink.")

    def yields(self) -> dict[str, Any]:
        cold, heat = self._full_load()
        # Where it cannot run, its usable share is 0 and any yield will do.
        return {self.output: np.divide(cold, heat, out=np.ones(np.shape(cold)), where=cold > 0)}

    def usable_share(self, system: System) -> Any:
        now, side = self._full_load(), 0 if self.capacity_on == "output" else 1
        return self.availability * np.minimum(now[side] / self._full_load("rated_")[side], 1.0) * (now[0] > 0)

    def flows(self, system: System) -> list[Flow]:
        return super().flows(system) + self.pump_flows(Linear("input") * self.main_yield())

    def _full_load(self, prefix: str = "") -> tuple[Array, Array]:
        temperatures = (getattr(self, f"{prefix}{water}_temperature") for water in ("drive", "sink", "supply"))
        return absorption_cold_and_heat(self.machine, *temperatures)
