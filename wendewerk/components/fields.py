"""The kinds of parameter that components share. Each has a unit and a range."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any

from wendewerk.core import units
from wendewerk.core.errors import InputError
from wendewerk.core.parameters import Parameters
from wendewerk.core.quantities import (
    Amount,
    EnergyOrPercent,
    FixedOrChosen,
    Level,
    Loss,
    LossRate,
    Number,
    Size,
    TotalOrYearly,
)
from wendewerk.core.series import Varying

#: More output per input than any heat pump gives. It catches 90 written for 90 %.
HIGHEST_YIELD = 20.0

Share = Annotated[float, Number("1", high=1)]
OptionalShare = Annotated[float | None, Number("1", high=1)]
Capacity = Annotated[Size | None, FixedOrChosen("MW")]
EnergyCapacity = Annotated[Size | None, FixedOrChosen("MWh")]
Energy = Annotated[Amount | None, TotalOrYearly("MWh")]
StorageLevel = Annotated[Level | None, EnergyOrPercent()]
HourlyLoss = Annotated[Loss, LossRate()]

# Once a model is being built, each of these is an array with one value per step.
VaryingPower = Annotated[Any, Varying("MW")]
VaryingShare = Annotated[Any, Varying("1", high=1)]
VaryingEfficiency = Annotated[Any, Varying("1", high=1, positive=True)]
VaryingPrice = Annotated[Any, Varying("EUR/MWh", low=-math.inf)]
VaryingTemperature = Annotated[Any, Varying("degC", low=-90, high=200)]
Profile = Annotated[Any, Varying("1", shape=True)]
VaryingIrradiance = Annotated[Any, Varying("W/m2", high=1500)]


@dataclass(frozen=True)
class SheetNumber(Number):
    """A value from a data sheet. It may also be written with K for a difference of temperature, or in mm or cm."""

    def _parse(self, value: Any) -> tuple[float, str]:
        number, unit = units.split(value)
        if unit in ("mm", "cm"):
            number, unit = number / (1000 if unit == "mm" else 100), "m"
        if unit:
            scale = units.factor(_with_celsius(unit), _with_celsius(self.unit))
            if scale is None:
                raise InputError(f"'{value}' has the wrong dimension. Give it in {self.unit}.")
            number *= scale
        if self.outside(number):
            raise InputError(self.complaint(number, value))
        return number, self.unit


def _with_celsius(unit: str) -> str:
    return re.sub(r"K(?![A-Za-z])([2²]?)", lambda found: " (degC*degC)" if found[1] else " degC", unit).strip()


@dataclass(frozen=True)
class Angle(Number):
    """An angle in degrees: a bare number, 30° or 30 deg."""

    unit: str = "degrees"

    def _parse(self, value: Any) -> tuple[float, str]:
        number, unit = units.split(value)
        if unit not in ("", "°", "deg", "degrees"):
            raise InputError(f"'{value}' is not an angle. Give it in degrees, as in {number:g}°.")
        if self.outside(number):
            raise InputError(self.complaint(number, value))
        return number, self.unit


Temperature = Annotated[float, Number("degC", low=-90, high=200)]
LeastLift = Annotated[float, SheetNumber("K", low=1, high=100)]
QualityGrade = Annotated[float, Number("1", high=1, positive=True)]


def refuse(owner: Parameters, keys: Iterable[str], reason: str) -> None:
    """Raise an InputError for the first of these keys that is given, since it would have no effect."""
    for key in keys:
        if key in owner.model_fields_set:
            raise InputError(f"{key}: {reason}")


def require(owner: Parameters, keys: Iterable[str], reason: str) -> None:
    """Raise an InputError for the first of these keys that has no value."""
    for key in keys:
        if getattr(owner, key) is None:
            raise InputError(f"{key}: is required{reason}")
