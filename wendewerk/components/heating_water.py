"""The water of a heating system: its two temperatures, and the plants that warm it one after the other."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from wendewerk.components.base import Component
from wendewerk.components.fields import Temperature, VaryingTemperature, refuse, require
from wendewerk.components.linear import Linear
from wendewerk.components.sunlit import Collector
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.parameters import Parameters
from wendewerk.core.quantities import Number, Section
from wendewerk.core.time import Array
from wendewerk.physics.heat_pumps import heating_curve

#: The highest and lowest supply, then return temperature of large and small networks: MuSeKo report, table 3-1.
CURVES = {
    "district_2020": (130, 110, 80, 60),
    "district_2030": (110, 97, 70, 57),
    "district_2040": (90, 83, 60, 53),
    "district_2050": (70, 70, 50, 50),
    "local_2020": (100, 90, 70, 60),
    "local_2030": (90, 83, 60, 53),
    "local_2040": (80, 77, 55, 52),
    "local_2050": (70, 70, 50, 50),
}


class HeatingCurve(Parameters):
    """Supply and return temperatures that fall in a line as the air warms, between two points."""

    max_supply: Temperature
    """At `cold_air` and below."""
    min_supply: Temperature
    """At `warm_air` and above."""
    max_return: Annotated[float | None, Number("degC", low=-90, high=200)] = None
    """At `cold_air` and below."""
    min_return: Annotated[float | None, Number("degC", low=-90, high=200)] = None
    """At `warm_air` and above."""
    cold_air: Temperature = -10.0
    """The air temperature at which the water is hottest."""
    warm_air: Temperature = 10.0
    """The air temperature from which the water gets no cooler."""

    def check_values(self) -> None:
        ordered = [("cold_air", "warm_air"), ("min_supply", "max_supply")]
        if (self.max_return, self.min_return) != (None, None):
            require(self, ["max_return", "min_return"], " with the other return temperature.")
            ordered += [("min_return", "max_return"), ("min_return", "min_supply"), ("max_return", "max_supply")]
        for low, high in ordered:
            gap, may_be_flat = getattr(self, high) - getattr(self, low), low[3:] == high[3:]
            if gap < 0 or (gap == 0 and not may_be_flat):
                raise InputError(f"{low}: must be below {high}.")


@dataclass(frozen=True)
class _CurveOrName(Section):
    label = "a name, or keys"

    def read(self, value: Any) -> Any:
        if isinstance(value, str):
            if value not in CURVES:
                raise InputError(f"'{value}' is not the name of a heating curve. {suggest(value, CURVES)}")
            value = dict(zip(HeatingCurve.model_fields, CURVES[value], strict=False))
        return super().read(value)

    def schema(self) -> dict[str, Any]:
        return {"anyOf": [super().schema(), {"enum": list(CURVES)}]}


class WarmsWater(Component):
    """A plant whose yield depends on the temperatures of the heating system."""

    supply_temperature: VaryingTemperature = None
    """The temperature that the consumers get."""
    return_temperature: VaryingTemperature = None
    """The temperature that comes back from them."""
    heating_curve: Annotated[HeatingCurve | None, _CurveOrName(HeatingCurve)] = None
    """In place of both: `max_supply`, `min_supply`, `max_return` and `min_return`, which hold at -10 and +10 °C
    (`cold_air`, `warm_air`). Or a name from `district_2020` to `district_2050` or `local_2020` to `local_2050`."""
    air_temperature: VaryingTemperature = None
    """Outdoors."""

    def water(self) -> tuple[Array, Any]:
        """The supply and the return temperature in each step. The second is None if it is not given."""
        curve = self.heating_curve
        if curve is None:
            return self.supply_temperature, self.return_temperature
        ends = (curve.cold_air, curve.warm_air)
        supply = heating_curve(self.air_temperature, curve.max_supply, curve.min_supply, *ends)
        if curve.max_return is None or curve.min_return is None:
            return supply, None
        return supply, heating_curve(self.air_temperature, curve.max_return, curve.min_return, *ends)

    def check_water(self, with_return: bool) -> None:
        """Raise an InputError unless the temperatures are given, and in one way only."""
        keys = ["supply_temperature", "return_temperature"]
        if self.heating_curve is None:
            require(self, keys[: 1 + with_return], ", unless heating_curve is given.")
            return
        refuse(self, keys, "follows from heating_curve; give either.")
        require(self, ["air_temperature"], " with heating_curve.")
        if with_return and self.heating_curve.max_return is None:
            raise InputError("heating_curve.max_return: is required here, with min_return.")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.return_temperature is not None and np.any(wrong := self.return_temperature > self.supply_temperature):
            when = system.time.label(int(np.argmax(wrong)))
            raise InputError(f"return_temperature: is above supply_temperature at {when}.")


def reheaters(plant: Component, bus: str, system: System) -> list[tuple[str, Linear]]:
    """The heat of the plants that can take the water on from `plant`. Storages and collectors cannot."""
    return [
        (name, flow.power)
        for name, flow in system.flows_on(bus)
        if flow.role in ("output", "waste_heat")
        and system.components[name] is not plant
        and not isinstance(system.components[name], Collector)
    ]


def preheaters(bus: str, system: System) -> dict[str, Any]:
    """The collectors that get the return flow of a bus first."""
    neighbours = {name: system.components[name] for name, _ in system.flows_on(bus)}
    return {
        name: item
        for name, item in neighbours.items()
        if isinstance(item, Collector) and getattr(item, "preheats", False)
    }
