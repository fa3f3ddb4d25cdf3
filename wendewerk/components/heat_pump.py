"""Heat pumps."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.fields import HIGHEST_YIELD, VaryingTemperature
from wendewerk.components.heater import Heater
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number
from wendewerk.core.series import Varying
from wendewerk.physics.heat_pumps import carnot_cop


class HeatPump(Heater):
    """Lifts heat from the surroundings with electricity.

        heat[t] = cop[t] input[t] <= availability[t] capacity
        heat[t] = share demand[t]
        cop[t] = quality_grade T_supply / (T_supply - T_source), in kelvin, unless it is given

    The lift counts as at least 10 K.
    """

    type: ClassVar[str] = "heat_pump"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("electricity",), "output": ("heat",)}

    input: str = "power"
    """The electricity bus."""
    cop: Annotated[Any, Varying("1", high=HIGHEST_YIELD, positive=True)] = None
    """Heat per electricity, in place of the temperatures."""
    source_temperature: VaryingTemperature = None
    """The temperature of the air, ground or water that it cools."""
    supply_temperature: VaryingTemperature = None
    """The temperature that it delivers."""
    quality_grade: Annotated[float, Number("1", high=1, positive=True)] = 0.4
    """The share of the Carnot limit that it reaches. The default is an assumption for air as the source."""

    def check_values(self) -> None:
        super().check_values()
        for key in ("source_temperature", "supply_temperature"):
            if self.cop is None and getattr(self, key) is None:
                raise InputError(f"{key}: is required, unless cop is given.")
        if self.cop is not None and self.model_fields_set & {
            "source_temperature",
            "supply_temperature",
            "quality_grade",
        }:
            raise InputError("cop: cannot be combined with temperatures or quality_grade.")

    def yields(self) -> dict[str, Any]:
        if self.cop is not None:
            return {self.output: self.cop}
        return {self.output: carnot_cop(self.supply_temperature, self.source_temperature, self.quality_grade)}
