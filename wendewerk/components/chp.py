"""Combined heat and power."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from wendewerk.components.blocks import add_rows, add_switch, add_variable
from wendewerk.components.commitment import add_switched_capacity, require_limit
from wendewerk.components.equipment import BasePlant
from wendewerk.components.fields import VaryingEfficiency, VaryingShare
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number
from wendewerk.physics.chp import power_share_of_emissions

#: Power and heat per fuel at the most: hydrogen's higher heating value over its lower.
HIGHEST_TOTAL = 1.19
_REFERENCES = ("reference_electrical_efficiency", "reference_thermal_efficiency")
_SUPPLEMENTARY = ("supplementary_thermal_efficiency", "supplementary_electrical_efficiency")


class Chp(BasePlant):
    """Burns a fuel for power and heat: in a fixed ratio (back-pressure), or with heat given up for power (extraction).

        power[t] = eta_el (input[t] - condensing[t]) + eta_cond condensing[t] + eta_el_s supplementary[t]
        heat[t]  = eta_th (input[t] - condensing[t]) + eta_th_s supplementary[t]
        fuel[t]  = input[t] + supplementary[t]
        0 <= condensing[t] <= input[t], and 0 without a condensing_efficiency
        P[t] = k input[t] <= availability[t] capacity
        0 <= supplementary[t] <= supplementary_firing input[t], and 0 unless P[t] is at that limit

    k is the most power per fuel (eta_cond, or else eta_el), or eta_th, or 1, as `capacity_on` says.
    `variable_cost` and `emissions` are per MWh of k fuel[t], so they follow the fuel whatever is made of it.
    """

    type: ClassVar[str] = "chp"
    category: ClassVar[str] = "conversion"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "input": ("hydrogen", "methane"),
        "output": ("electricity",),
        "heat_bus": ("heat",),
    }

    input: str
    """The fuel bus."""
    output: str = "power"
    """The electricity bus."""
    heat_bus: str
    """The heat bus."""
    capacity_on: Literal["output", "heat", "input"] = "output"
    """Whether capacity, costs and emissions refer to the most power, to the most heat or to the fuel."""
    electrical_efficiency: VaryingEfficiency
    """eta_el: power per fuel when it gives all the heat it can."""
    thermal_efficiency: VaryingEfficiency
    """eta_th: heat per fuel when it gives all the heat it can."""
    condensing_efficiency: VaryingEfficiency = None
    """eta_cond: power per fuel when it gives no heat. With it, the plant is an extraction plant."""
    supplementary_firing: Annotated[float, Number("1", high=2)] = 0.0
    """Further fuel that it can burn at full load, as a share of the fuel at full load. This makes the model a MILP."""
    supplementary_thermal_efficiency: VaryingEfficiency = None
    """eta_th_s: heat per supplementary fuel."""
    supplementary_electrical_efficiency: VaryingShare = 0.0
    """eta_el_s: power per supplementary fuel."""
    emission_allocation: Literal["iea", "efficiency", "finnish"] | None = None
    """How to split its `emissions` into the figures `chp_power_emissions_t` and `chp_heat_emissions_t`."""
    reference_electrical_efficiency: Annotated[float, Number("1", high=1, positive=True)] = 0.525
    """For the Finnish method: that of a plant that makes only power. The default is oemof.thermal's, for gas."""
    reference_thermal_efficiency: Annotated[float, Number("1", high=1, positive=True)] = 0.82
    """For the Finnish method: that of a boiler. The default is oemof.thermal's, for gas."""

    def build(self, block: Any, system: System) -> None:
        super().build(block, system)
        if self.condensing_efficiency is not None:
            add_variable(block, "condensing")
            add_rows(block, "extraction", [(block, Linear("condensing") - Linear("input"))], "<=")
        if self.supplementary_firing:
            add_variable(block, "supplementary")
            add_switch(block, "full_load")
            full = (
                self.availability
                / self._per_fuel()
                * add_switched_capacity(block, "full_load", self.sizes()["capacity"])
            )
            add_rows(block, "at_full_load", [(block, full - Linear("input"))], "<=")
            add_rows(block, "firing", [(block, Linear("supplementary") - self.supplementary_firing * full)], "<=")

    def flows(self, system: System) -> list[Flow]:
        ways = self._ways()
        return [
            Flow(self.input, -self._fuel(), "input"),
            Flow(self.output, sum((power * fuel for fuel, power, _ in ways), Linear())),
            Flow(self.heat_bus, sum((heat * fuel for fuel, _, heat in ways), Linear())),
        ]

    def rate(self) -> Linear:
        return Linear("input") * self._per_fuel()  # type: ignore[no-any-return]

    def most_fed(self, bus: str, system: System) -> Any:
        per_fuel = {
            self.output: (self._best_power(), self.supplementary_electrical_efficiency),
            self.heat_bus: (self.thermal_efficiency, self.supplementary_thermal_efficiency),
        }
        main, further = per_fuel.get(bus, (0.0, 0.0))
        total = main + self.supplementary_firing * further if self.supplementary_firing else main
        return total / self._per_fuel() * self.availability

    def running_costs(self, system: System) -> dict[str, Linear]:
        return super().running_costs(system) | {"variable": self._fuel() * (self.variable_cost * self._per_fuel())}

    def emission_rate(self, system: System) -> Linear:
        return self._fuel() * (self.emissions * self._per_fuel())  # type: ignore[no-any-return]

    def effort(self, system: System) -> Linear:
        return self._fuel()

    def reports(self, system: System) -> dict[str, Linear]:
        cogenerated = (power * fuel for fuel, power, heat in self._ways() if np.any(heat))
        return {"cogenerated_power": sum(cogenerated, Linear())}

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        figures = super().figures(system, variables)
        if self.emission_allocation is None:
            return figures
        references = [getattr(self, key) for key in _REFERENCES]
        for_power = for_heat = 0.0
        for fuel, power, heat in self._ways():
            tonnes = fuel.value(variables) * self.emissions * self._per_fuel() * system.time.step_hours
            share = power_share_of_emissions(self.emission_allocation, power, heat, *references)
            # Fuel that makes only one product belongs to it. The efficiency method would say the opposite.
            share = np.where(power * heat > 0, share, power > 0)
            for_power += float(np.sum(share * tonnes))
            for_heat += float(np.sum((1 - share) * tonnes))
        return figures | {"chp_power_emissions_t": for_power, "chp_heat_emissions_t": for_heat}

    def bus_names(self) -> dict[str, str]:
        return super().bus_names() | {"heat_bus": self.heat_bus}

    def check_values(self) -> None:
        super().check_values()
        given = self.model_fields_set
        if len({self.input, self.output, self.heat_bus}) < 3:
            raise InputError("heat_bus: input, output and heat_bus must be three different buses.")
        if self.supplementary_firing:
            require_limit(self.capacity, "supplementary_firing")
            if self.supplementary_thermal_efficiency is None:
                raise InputError("supplementary_thermal_efficiency: is required with supplementary_firing.")
        elif "supplementary_firing" not in given and (idle := given.intersection(_SUPPLEMENTARY)):
            raise InputError(f"{min(idle)}: has no effect without supplementary_firing.")
        if self.emission_allocation != "finnish" and (idle := given.intersection(_REFERENCES)):
            raise InputError(f"{min(idle)}: has no effect without emission_allocation: finnish.")
        if self.emission_allocation and "emissions" not in given:
            raise InputError("emission_allocation: splits this plant's emissions, so give them here, not on its fuel.")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        totals = {"thermal_efficiency": self.electrical_efficiency + self.thermal_efficiency}
        if self.supplementary_firing:
            totals[_SUPPLEMENTARY[0]] = self.supplementary_electrical_efficiency + self.supplementary_thermal_efficiency
        for key, total in totals.items():
            if (most := np.max(total)) > HIGHEST_TOTAL:
                raise InputError(f"{key}: power and heat add up to {100 * most:.4g} % of the fuel, more than it holds.")
        if np.any(wrong := self._best_power() < self.electrical_efficiency):
            raise InputError(
                f"condensing_efficiency: is below electrical_efficiency at {system.time.label(int(np.argmax(wrong)))}, "
                "but giving up heat cannot cost power."
            )

    def _ways(self) -> list[tuple[Linear, Any, Any]]:
        """Each way to burn fuel: how much goes that way, and the power and heat per fuel."""
        ways, both = [], Linear("input")
        if self.condensing_efficiency is not None:
            both -= Linear("condensing")
            ways.append((Linear("condensing"), self.condensing_efficiency, 0.0))
        if self.supplementary_firing:
            yields = self.supplementary_electrical_efficiency, self.supplementary_thermal_efficiency
            ways.append((Linear("supplementary"), *yields))
        return [(both, self.electrical_efficiency, self.thermal_efficiency), *ways]

    def _fuel(self) -> Linear:
        return Linear("input") + Linear("supplementary") if self.supplementary_firing else Linear("input")

    def _best_power(self) -> Any:
        return self.electrical_efficiency if self.condensing_efficiency is None else self.condensing_efficiency

    def _per_fuel(self) -> Any:
        """k."""
        return {"output": self._best_power(), "heat": self.thermal_efficiency, "input": 1.0}[self.capacity_on]
