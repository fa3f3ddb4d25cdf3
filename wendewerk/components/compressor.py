"""The compressors of a node in a gas grid."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from wendewerk.components.base import Component
from wendewerk.components.blocks import add_rows, add_variable
from wendewerk.components.equipment import Equipment
from wendewerk.components.fields import Capacity, VaryingPrice
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number

Efficiency = Annotated[float | None, Number("1", high=1, positive=True)]


class NeedsCompression(Component):
    """A component whose gas the compressors of a bus must push."""

    def compression_work(self) -> dict[str, Linear]:
        """The shaft power in MW that it needs, by gas bus."""
        raise NotImplementedError

    def check_system(self, system: System) -> None:
        super().check_system(system)
        for bus in self.compression_work():
            if not compressors_on(bus, system):
                key = next(key for key in type(self).model_fields if key.startswith("compression"))
                raise InputError(f"{key}: needs a compressor on '{bus}'. Add one, or set this to 0.")


class Compressor(Equipment):
    """Does the work for the pipelines that leave its bus and the storages on it, by electricity or by the gas.

        by_power[t] + by_gas[t] <= availability[t] capacity
        by_power[t] + by_gas[t] of all compressors on the bus = the work needed there [t]
        electricity drawn [t] = by_power[t] / electrical_efficiency,  gas drawn [t] = by_gas[t] / gas_efficiency

    With both efficiencies, the LP chooses the drive in each step. For drives of separate sizes, use two compressors.
    """

    type: ClassVar[str] = "compressor"
    category: ClassVar[str] = "conversion"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("hydrogen", "methane"), "power_bus": ("electricity",)}

    bus: str
    """The gas bus it serves."""
    power_bus: str = "power"
    """The bus that its electric drive draws from."""
    electrical_efficiency: Efficiency = None
    """Work per electricity. Without it, there is no electric drive."""
    gas_efficiency: Efficiency = None
    """Work per gas burnt. Without it, there is no gas drive."""
    capacity: Capacity = None
    """The most work it does. A range lets the LP choose; without one, there is no limit."""
    variable_cost: VaryingPrice = 0.0
    """Cost per MWh of work."""

    def check_values(self) -> None:
        if self.electrical_efficiency is None and self.gas_efficiency is None:
            raise InputError("electrical_efficiency: is required, unless gas_efficiency is given.")
        super().check_values()

    def bus_names(self) -> dict[str, str]:
        return super().bus_names() | ({"power_bus": self.power_bus} if self.electrical_efficiency else {})

    def drives(self) -> dict[str, tuple[str, float]]:
        """The bus and the efficiency of each of its variables."""
        both = {"by_power": (self.power_bus, self.electrical_efficiency), "by_gas": (self.bus, self.gas_efficiency)}
        return {key: (bus, efficiency) for key, (bus, efficiency) in both.items() if efficiency}

    def build(self, block: Any, system: System) -> None:
        for key in self.drives():
            add_variable(block, key)
        if self.capacity is not None:
            add_rows(block, "limit", [(block, self.effort(system) - self.availability * Linear("capacity"))], "<=")

    def couple(self, block: Any, system: System) -> None:
        blocks, compressors = block.model().components, compressors_on(self.bus, system)
        if next(iter(compressors.values())) is self:  # one row serves them all
            on_bus = {name: system.components[name] for name, _ in system.flows_on(self.bus)}
            needs = {n: item.compression_work() for n, item in on_bus.items() if isinstance(item, NeedsCompression)}
            parts = [(blocks[name], -work[self.bus]) for name, work in needs.items() if self.bus in work]
            add_rows(block, "work", parts + [(blocks[name], item.effort(system)) for name, item in compressors.items()])

    def flows(self, system: System) -> list[Flow]:
        return [Flow(bus, -Linear(key) / efficiency, "input") for key, (bus, efficiency) in self.drives().items()]

    def running_costs(self, system: System) -> dict[str, Linear]:
        return {"variable": self.variable_cost * self.effort(system)}

    def effort(self, system: System) -> Linear:
        return sum(map(Linear, self.drives()), Linear())


def compressors_on(bus: str, system: System) -> dict[str, Compressor]:
    """The compressors that serve a bus."""
    return {name: item for name, item in system.components.items() if isinstance(item, Compressor) and item.bus == bus}
