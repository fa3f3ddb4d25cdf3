"""Conversion from one bus to others."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from wendewerk.components.base import CARRIERS
from wendewerk.components.equipment import Plant
from wendewerk.components.fields import HIGHEST_YIELD, VaryingEfficiency
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.components.waste_heat import GivesWasteHeat
from wendewerk.core.errors import InputError
from wendewerk.core.series import VaryingByBus


class BaseConverter(Plant):
    """Draws `input` from one bus and feeds multiples of it to others."""

    category: ClassVar[str] = "conversion"

    input: str
    """The bus it draws from."""
    capacity_on: Literal["output", "input"] = "output"
    """Whether capacity, costs and emissions refer to the (first) output or to the input."""

    def yields(self) -> dict[str, Any]:
        """The output per input, by bus."""
        raise NotImplementedError

    def main_yield(self) -> Any:
        """The first output per input."""
        return next(iter(self.yields().values()))

    def rate(self) -> Linear:
        return Linear("input") * (self.main_yield() if self.capacity_on == "output" else 1.0)

    def flows(self, system: System) -> list[Flow]:
        outputs = [Flow(bus, factor * Linear("input")) for bus, factor in self.yields().items()]
        return [Flow(self.input, -Linear("input"), "input"), *outputs]

    def effort(self, system: System) -> Linear:
        return Linear("input")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.input in self.yields():
            raise InputError(f"input: '{self.input}' is also an output.")


class Converter(BaseConverter):
    """Turns what it draws from one bus into one or more outputs.

    flow into bus b [t] = outputs[b][t] input[t]
    0 <= P[t] <= availability[t] capacity, where P is the first output, or the input
    |P[t] - P[t-1]| <= ramp_limit dt capacity
    """

    type: ClassVar[str] = "converter"

    outputs: Annotated[dict[str, Any], VaryingByBus("1", high=HIGHEST_YIELD)]
    """The output per input for each bus it feeds."""

    def yields(self) -> dict[str, Any]:
        return self.outputs

    def bus_names(self) -> dict[str, str]:
        return super().bus_names() | {f"outputs.{bus}": bus for bus in self.outputs}

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.capacity_on == "output" and not np.all(self.main_yield() > 0):
            raise InputError(
                f"outputs.{next(iter(self.outputs))}: is 0 at {system.time.label(int(np.argmin(self.main_yield())))}, "
                "so the capacity cannot refer to it. Use capacity_on: input."
            )
        refuse_gain("outputs", self.input, self.outputs, system)


def refuse_gain(key: str, drawn_from: str, yields: Mapping[str, Any], system: System) -> None:
    """Heat may come from the surroundings; electricity and gas cannot."""
    made = [np.asarray(factor) for bus, factor in yields.items() if system.buses[bus] in CARRIERS[:3]]
    if system.buses[drawn_from] in CARRIERS and (most := np.max(sum(made))) > 1 + 1e-9:
        raise InputError(
            f"{key}: give {most:g} MWh of electricity or gas per MWh drawn, more than there is. "
            f"Did you mean {most:g} %?"
        )


class ConversionPlant(GivesWasteHeat, BaseConverter):
    """A converter with one product, whose losses are partly usable as heat.

    output[t] = efficiency[t] input[t]
    waste heat[t] = waste_heat (input[t] - output[t])
    """

    output: str
    """The bus it feeds."""
    efficiency: VaryingEfficiency
    """Output per input."""

    def yields(self) -> dict[str, Any]:
        return {self.output: self.efficiency}

    def flows(self, system: System) -> list[Flow]:
        return super().flows(system) + self.waste_heat_flows((1 - self.efficiency) * Linear("input"))
