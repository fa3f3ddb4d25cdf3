"""Heat pumps."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.blocks import add_rows, add_variable
from wendewerk.components.fields import (
    HIGHEST_YIELD,
    LeastLift,
    QualityGrade,
    Temperature,
    VaryingTemperature,
    refuse,
    require,
)
from wendewerk.components.heater import Heater, heaters_on
from wendewerk.components.heating_water import WarmsWater, preheaters, reheaters
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number
from wendewerk.core.series import Varying
from wendewerk.core.time import Array
from wendewerk.physics.heat_pumps import carnot_cop


class HeatPump(WarmsWater, Heater):
    """Lifts heat from the surroundings with electricity.

        heat[t] = cop[t] input[t] <= availability[t] capacity
        heat[t] = share demand[t]
        cop[t] = quality_grade T_supply / max(T_supply - T_source, min_lift), in kelvin, unless it is given
        cop[t] is multiplied by icing_factor while T_source < icing_temperature

    With n `bands` it stands in series ahead of the bus's other plants. It may stop at the top of any band k, at a
    better COP, if those plants do the rest of the lift in the same step. Storages and collectors cannot do that. Its
    inlet is the return flow, or the outlet of a collector that `preheats`.

        T_k = T_inlet + k / n (T_supply - T_inlet)
        heat[t] = sum(band_k[t]),  input[t] = sum(band_k[t] / cop at T_k)
        sum(band_k[t] (n - k) / k) <= heat of the other plants [t]
    """

    type: ClassVar[str] = "heat_pump"
    without_rule: ClassVar[tuple[str, ...]] = ("bands",)
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("electricity",), "output": ("heat",)}

    input: str = "power"
    """The electricity bus."""
    cop: Annotated[Any, Varying("1", high=HIGHEST_YIELD, positive=True)] = None
    """Heat per electricity, in place of the temperatures."""
    source_temperature: VaryingTemperature = None
    """The temperature of the air, ground or water that it cools."""
    quality_grade: QualityGrade = 0.4
    """The share of the Carnot limit that it reaches. The default is an assumption for air as the source."""
    min_lift: LeastLift = 10.0
    """A smaller lift counts as this. The default is an assumption."""
    icing_factor: Annotated[float, Number("1", high=1, positive=True)] = 1.0
    """The share of the COP that is left while the evaporator ices up, such as 80 % with air as the source."""
    icing_temperature: Temperature = 2.0
    """It ices up when the source is colder than this."""
    bands: Annotated[float, Number("1", low=1, high=20)] = 1
    """The number of equal bands between return and supply temperature. With more than one it is in series, which the
    priority rules refuse."""

    def check_values(self) -> None:
        super().check_values()
        if self.cop is not None:
            if self.model_fields_set & {"source_temperature", "supply_temperature", "quality_grade"}:
                raise InputError("cop: cannot be combined with temperatures or quality_grade.")
            keys = [*WarmsWater.model_fields, "min_lift", "icing_factor", "icing_temperature", "bands"]
            refuse(self, keys, "has no effect, as cop is given.")
            return
        require(self, ["source_temperature"], ", unless cop is given.")
        if self.heating_curve is None:
            require(self, ["supply_temperature"], ", unless cop or heating_curve is given.")
            refuse(self, ["air_temperature"], "has no effect without heating_curve. Is it the source_temperature?")
        if self.bands % 1:
            raise InputError(f"bands: {self.bands:g} is not a whole number.")
        self.check_water(with_return=self.bands > 1)
        for key, needed in (("return_temperature", "bands"), ("icing_temperature", "icing_factor")):
            if needed not in self.model_fields_set:
                refuse(self, [key], f"has no effect without {needed}.")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.bands == 1:
            return
        banded = [name for name, item in heaters_on(self.output, system).items() if getattr(item, "bands", 1) > 1]
        if len(banded) > 1:
            raise InputError(f"bands: only one heat pump on '{self.output}' can be first, not {' and '.join(banded)}.")
        for name, collector in preheaters(self.output, system).items():
            if not np.allclose(collector.water(), self.water()):
                raise InputError(f"bands: {name} warms the same water, so it needs the same supply and return.")

    def yields(self) -> dict[str, Any]:
        return {self.output: self._cop_at(self.water()[0]) if self.cop is None else self.cop}

    def band_cops(self, system: System) -> list[Array]:
        """The COP when it lifts the water to the top of each band."""
        supply, inlet = self.water()
        for collector in preheaters(self.output, system).values():
            inlet = inlet + collector.lift(system) * (supply - inlet)
        return [self._cop_at(inlet + k / self.bands * (supply - inlet)) for k in range(1, int(self.bands) + 1)]

    def heat(self) -> Linear:
        return Linear("output") if self.bands > 1 else super().heat()

    def rate(self) -> Linear:
        return Linear(self.capacity_on) if self.bands > 1 else super().rate()

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.input, -Linear("input"), "input"), Flow(self.output, self.heat())]

    def most_fed(self, bus: str, system: System) -> Any:
        # Only the full lift counts, as that needs no other plant.
        return (bus == self.output) * self.availability * (self.main_yield() if self.capacity_on == "input" else 1.0)

    def build(self, block: Any, system: System) -> None:
        super().build(block, system)
        if self.bands == 1:
            return
        add_variable(block, "input" if self.capacity_on == "output" else "output")
        heat, drawn = -Linear("output"), -Linear("input")
        for k, cop in enumerate(self.band_cops(system), start=1):
            add_variable(block, f"band_{k}")
            heat, drawn = heat + Linear(f"band_{k}"), drawn + Linear(f"band_{k}") / cop
        add_rows(block, "heat_of_bands", [(block, heat)])
        add_rows(block, "input_of_bands", [(block, drawn)])

    def couple(self, block: Any, system: System) -> None:
        super().couple(block, system)
        if (n := int(self.bands)) > 1:
            rest = sum((Linear(f"band_{k}") * (n - k) / k for k in range(1, n)), Linear())
            others = [(block.model().components[name], -heat) for name, heat in reheaters(self, self.output, system)]
            add_rows(block, "reheating", [(block, rest), *others], "<=")

    def _cop_at(self, outlet: Array) -> Array:
        return carnot_cop(
            outlet,
            self.source_temperature,
            self.quality_grade,
            self.min_lift,
            self.icing_factor,
            self.icing_temperature,
        )
