"""The storage that collects waste heat."""

from collections.abc import Mapping
from typing import Any, ClassVar

from wendewerk.components.blocks import add_rows, add_variable
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.storage import InlineStorage, Storage
from wendewerk.components.system import System


class DistrictHeatStorage(InlineStorage, Storage):
    """A `storage` for district heat. It lets go of the waste heat that nobody can use, as a loss.

    flow[t] = discharge[t] - charge[t] - spill[t]
    charge[t] + spill[t] = all waste heat on the bus [t], with pass_through
    spill[t] <= all waste heat on the bus [t], without
    """

    type: ClassVar[str] = "district_heat_storage"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("heat",)}
    spills: ClassVar[bool] = True

    bus: str = "district_heat"
    """The district heat bus."""

    def takes(self, supplier: Any, flow: Flow) -> bool:
        return flow.role == "waste_heat"

    def intake(self) -> Linear:
        return Linear("charge") + Linear("spill")

    def build(self, block: Any, system: System) -> None:
        super().build(block, system)
        add_variable(block, "spill")

    def couple(self, block: Any, system: System) -> None:
        super().couple(block, system)
        if not self.pass_through:
            waste = [(supplier, -power) for supplier, power in self.feeds(block, system)]
            add_rows(block, "spill_limit", [(block, Linear("spill")), *waste], "<=")

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, Linear("discharge") - self.intake(), "storage")]
