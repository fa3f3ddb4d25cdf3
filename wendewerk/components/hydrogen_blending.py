"""Hydrogen in the methane grid."""

from collections.abc import Mapping
from typing import Any, ClassVar

from wendewerk.components.blocks import add_rows
from wendewerk.components.converter import BaseConverter
from wendewerk.components.fields import Share, VaryingEfficiency
from wendewerk.components.system import System
from wendewerk.core.errors import InputError


class HydrogenBlending(BaseConverter):
    """Feeds hydrogen into a methane bus, up to a share of the demand there in each step.

        output[t] = efficiency[t] input[t] <= max_share demand[t]

    The demand is that of the bus's demand components; plants and storages that draw gas do not count.
    """

    type: ClassVar[str] = "hydrogen_blending"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"input": ("hydrogen",), "output": ("methane",)}

    input: str = "hydrogen"
    """The hydrogen bus."""
    output: str = "methane"
    """The methane bus."""
    max_share: Share
    """The highest share by energy. A tenth of the volume is about 3 % of the energy."""
    efficiency: VaryingEfficiency = 1.0
    """The share that is left after feeding in."""

    def yields(self) -> dict[str, Any]:
        return {self.output: self.efficiency}

    def couple(self, block: Any, system: System) -> None:
        blocks = block.model().components
        blended = [(blocks[name], flow.power) for name, flow in self._on_bus(system, HydrogenBlending)]
        demands = [(blocks[name], self.max_share * flow.power) for name, flow in self._on_bus(system, None)]
        add_rows(block, "max_share", [*blended, *demands], "<=")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if not self._on_bus(system, None):
            raise InputError(f"max_share: is a share of the demand on '{self.output}', but there is none.")

    def _on_bus(self, system: System, kind: Any) -> list[Any]:
        """The flows on the methane bus of a class of components, or else of the demands."""
        return [
            (name, flow)
            for name, flow in system.flows_on(self.output)
            if (isinstance(system.components[name], kind) if kind else system.components[name].category == "demand")
        ]
