"""Water tanks whose losses follow from their shape and insulation."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.fields import SheetNumber, Temperature, VaryingTemperature, refuse, require
from wendewerk.components.linear import Linear
from wendewerk.components.measures import with_costs_from, with_size_from
from wendewerk.components.storage import Storage
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, place
from wendewerk.core.quantities import FixedOrChosen, Number, Size, reader_of
from wendewerk.core.time import Array
from wendewerk.physics.tanks import tank_energy, tank_losses, wall_u_value

_WALL = ("insulation_thickness", "insulation_conductivity", "inner_transfer", "outer_transfer")


class StratifiedTank(Storage):
    """An upright water tank with a hot layer above a cold one. Its costs may be written per m3, as in 200 EUR/m3.

        energy_capacity = volume rho c (T_hot - T_cold)
        beta = 4 U / (diameter rho c)
        gamma = beta (T_cold - T_air) / (T_hot - T_cold)
        delta = U pi diameter² / 4 (T_hot + T_cold - 2 T_air), for each tank
        gain[t] = charge[t] eta_in - discharge[t] / eta_out - gamma[t] energy_capacity - delta[t]
        level[t] = level[t-1] (1 - beta)^dt + gain[t] (1 - (1 - beta)^dt) / beta

    In an hour it loses beta level + gamma energy_capacity + delta, and steps of any length agree with that. The last
    two terms go on when it is empty, so the bus must make up for them. On a `cold` bus the cold layer is what it
    stores, and the heat that leaks in is the loss.
    """

    type: ClassVar[str] = "stratified_tank"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("heat", "cold")}

    volume: Annotated[Size | None, FixedOrChosen("m3")] = None
    """The water it holds, in place of `energy_capacity`. A range lets the LP choose. Default: one tank of `height`."""
    diameter: Annotated[float, SheetNumber("m", positive=True)]
    """Of one tank."""
    height: Annotated[float | None, SheetNumber("m", positive=True)] = None
    """Of one tank; the size then says how many there are, also in fractions. Default: one tank, as high as needed."""
    hot_temperature: Temperature
    """Of the upper layer."""
    cold_temperature: Temperature
    """Of the lower layer."""
    air_temperature: VaryingTemperature
    """Around the tank."""
    u_value: Annotated[float | None, SheetNumber("W/m2/K", high=50)] = None
    """U, the heat that passes its walls, in place of the next four."""
    insulation_thickness: Annotated[float | None, SheetNumber("m", high=3)] = None
    """On side, lid and floor."""
    insulation_conductivity: Annotated[float, SheetNumber("W/m/K", high=5, positive=True)] = 0.04
    """The default is an assumption for mineral wool."""
    inner_transfer: Annotated[float, SheetNumber("W/m2/K", positive=True)] = 1000.0
    """From the water to the wall. The default is an assumption for still water."""
    outer_transfer: Annotated[float, SheetNumber("W/m2/K", positive=True)] = 25.0
    """From the wall to the air. The default is an assumption for outdoors."""

    @classmethod
    def _completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        def number(key: str) -> float:
            if key not in values:
                raise InputError(f"{key}: is required.")
            reader = reader_of(cls, key)
            assert isinstance(reader, Number)
            with place(f"{key}: "):
                return float(reader.read(values[key]))

        per_m3 = tank_energy(1.0, number("hot_temperature"), number("cold_temperature"))
        values = with_size_from(super()._completed(values), "volume", "m3", "energy_capacity", per_m3)
        if "height" in values and "energy_capacity" not in values and not {"hours", "capacity"} <= values.keys():
            values = values | {"energy_capacity": math.pi * number("diameter") ** 2 / 4 * number("height") * per_m3}
        return with_costs_from(values, "energy_", "m3", "MWh", per_m3)

    def stating(self, sizes: Mapping[str, Size]) -> dict[str, Any]:
        return super().stating(sizes) | {"volume": None}

    def spelled_out(self) -> dict[str, Any]:
        stated = "energy_capacity" in self.given()
        return {key: value for key, value in super().spelled_out().items() if key != "energy_capacity" or stated}

    def check_values(self) -> None:
        if "energy_capacity" not in self.sizes():
            raise InputError("volume: is required, or height or energy_capacity. Use {min: 0} to have it chosen.")
        super().check_values()
        refuse(self, ["self_discharge"], "follows from the tank's walls; leave it out, or use the type storage.")
        if self.u_value is None:
            require(self, _WALL[:1], ", unless u_value is given.")
        else:
            refuse(self, _WALL, "has no effect, as u_value is given.")
        size = self.sizes()["energy_capacity"]
        if self.height is None and size.min == 0 < size.max:
            raise InputError(
                "height: is required if the size may be 0, or lid and floor would lose heat with no tank built. "
                "Give the height of one tank, or a least size above 0."
            )
        if self._losses(0.0, of_cold=False)[0] >= 1:
            raise InputError("diameter: is so small for these walls that it would lose everything within an hour.")

    def decay(self, system: System) -> tuple[Any, Any]:
        beta, dt = self._losses(0.0, of_cold=False)[0], system.time.step_hours
        lost = -math.expm1(dt * math.log1p(-beta))
        return 1 - lost, lost / beta if beta else dt

    def standing_loss(self, system: System) -> Linear:
        _, gamma, delta = self._losses(self.air_temperature, of_cold=system.buses[self.bus] == "cold")
        size = Linear("energy_capacity")
        if self.height is None:
            return size * gamma + delta * (self.sizes()["energy_capacity"].max > 0)
        one = tank_energy(math.pi * self.diameter**2 / 4 * self.height, self.hot_temperature, self.cold_temperature)
        return size * (gamma + delta / one)

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        per_m3 = tank_energy(1.0, self.hot_temperature, self.cold_temperature)
        return {"tank_volume_m3": float(variables["energy_capacity"]) / per_m3}

    def _losses(self, air: Any, of_cold: bool) -> tuple[float, Array, Array]:
        u_value = wall_u_value(*(getattr(self, key) for key in _WALL)) if self.u_value is None else self.u_value
        if of_cold:  # the same tank with all temperatures mirrored
            return tank_losses(u_value, self.diameter, -self.cold_temperature, -self.hot_temperature, -air)
        return tank_losses(u_value, self.diameter, self.hot_temperature, self.cold_temperature, air)
