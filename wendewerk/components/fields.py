"""The kinds of parameter that components share. Each has a unit and a range."""

import math
from typing import Annotated, Any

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
