"""Compression chillers, and what all chillers share."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.converter import BaseConverter
from wendewerk.components.fields import (
    HIGHEST_YIELD,
    Capacity,
    LeastLift,
    QualityGrade,
    Share,
    VaryingTemperature,
    refuse,
    require,
)
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.components.waste_heat import GivesWasteHeat
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Size
from wendewerk.core.series import Varying
from wendewerk.physics.heat_pumps import carnot_eer


class BaseChiller(GivesWasteHeat, BaseConverter):
    """A converter that feeds a bus of the carrier `cold`. Cold counts as positive: it is the heat taken away.

    waste heat[t] = waste_heat (input[t] + cold[t])
    """

    output: str = "cold"
    """The cold bus."""
    capacity: Capacity = Size(0.0)
    """Installed power. By default it is chosen."""
    waste_heat: Share = 0.0
    """The share of the rejected heat that is usable."""

    def flows(self, system: System) -> list[Flow]:
        return super().flows(system) + self.waste_heat_flows(Linear("input") * (1 + self.main_yield()))

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.waste_heat and self.waste_heat_bus in (self.input, self.output):
            raise InputError(f"waste_heat_bus: the heat that it rejects cannot go back into '{self.waste_heat_bus}'.")


class Chiller(BaseChiller):
    """Makes cold with electricity.

    cold[t] = eer[t] input[t] <= availability[t] capacity
    eer[t] = quality_grade T_supply / max(T_sink - T_supply, min_lift), in kelvin, unless it is given
    """

    type: ClassVar[str] = "chiller"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("electricity",), "output": ("cold",)}

    input: str = "power"
    """The electricity bus."""
    eer: Annotated[Any, Varying("1", high=HIGHEST_YIELD, positive=True)] = None
    """Cold per electricity, in place of the temperatures."""
    supply_temperature: VaryingTemperature = None
    """The temperature of the chilled water."""
    sink_temperature: VaryingTemperature = None
    """The temperature of the air or cooling water that takes its heat."""
    quality_grade: QualityGrade = 0.3
    """The share of the Carnot limit that it reaches. The default is an assumption for air as the sink."""
    min_lift: LeastLift = 10.0
    """A smaller lift counts as this. The default is an assumption."""

    def check_values(self) -> None:
        super().check_values()
        temperatures = ["supply_temperature", "sink_temperature"]
        if self.eer is None:
            require(self, temperatures, ", unless eer is given.")
        else:
            refuse(self, [*temperatures, "quality_grade", "min_lift"], "has no effect, as eer is given.")

    def yields(self) -> dict[str, Any]:
        if self.eer is not None:
            return {self.output: self.eer}
        eer = carnot_eer(self.supply_temperature, self.sink_temperature, self.quality_grade, self.min_lift)
        return {self.output: eer}
