"""Gas compressors in pipelines and at storages."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.converter import BaseConverter
from wendewerk.components.demand import Demand
from wendewerk.components.fields import Share
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number
from wendewerk.core.time import Array
from wendewerk.core.units import readable


class CompressorStation(Demand):
    """A demand for shaft power, which electric and gas drives meet, with capacity to spare.

        flow[t] = -power[t]
        sum(most[t] of all drives) >= (1 + redundancy) power[t]
        sum(most[t] of the gas drives) >= min_gas_share power[t]

    The drives are the converters that feed its bus, each with its own efficiency, costs, levies and fixed or chosen
    size. `most` is the shaft power that a drive could give. A gas drive is one that draws methane or hydrogen.
    After MuGriFlex (MuSeKo final report, section 3.2.5).
    """

    type: ClassVar[str] = "compressor_station"

    bus: str
    """The bus of its shaft power, which no other demand may share."""
    redundancy: Annotated[float, Number("1", high=3)] = 0.0
    """The spare capacity, as a share of the need: 50 % lets one of three equal units fail."""
    min_gas_share: Share = 0.0
    """The share of the need that the gas drives must be able to meet alone, should the power grid fail."""

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if sum(flow.role == "demand" for _, flow in system.flows_on(self.bus)) > 1:
            raise InputError(f"bus: '{self.bus}' has another demand. Give each station a bus of its own.")
        if not self._drives(system):
            raise InputError(f"bus: no drive feeds '{self.bus}'. Add a converter from power or gas to it.")
        for key, drives, need in self._requirements(system):
            if unsized := [name for name in drives if "capacity" not in system.components[name].sizes()]:
                raise InputError(f"{key}: the drive {unsized[0]} has no capacity. Use {{min: 0}} to have it chosen.")
            most = np.zeros(system.time.steps)
            for name, share in drives.items():
                most += np.where(share > 0, system.components[name].sizes()["capacity"].max, 0.0) * share
            if (need - most).max() > 1e-9 * need.max():
                step = int(np.argmax(need - most))
                raise InputError(
                    f"{key}: needs {readable(need[step], 'MW')} at {system.time.label(step)}, but the "
                    f"{'gas ' * (key == 'min_gas_share')}drives ({', '.join(drives) or 'there are none'}) give at most "
                    f"{readable(most[step], 'MW')}."
                )

    def couple(self, block: Any, system: System) -> None:
        from pyomo.core import ConstraintList

        for key, drives, need in self._requirements(system):
            sizes = [block.model().components[name].capacity for name in drives]
            if all(size.fixed for size in sizes):
                continue  # check_system has seen to it
            # Of the steps in which the drives are equally available, only the one of the highest need binds.
            peaks: dict[tuple[float, ...], float] = {}
            for value, *shares in np.column_stack([need, *drives.values()]).tolist():
                peaks[tuple(shares)] = max(value, peaks.get(tuple(shares), 0.0))
            block.add_component(key, rows := ConstraintList())
            for weights, peak in peaks.items():
                if peak > 0:
                    rows.add(sum(weight * size for weight, size in zip(weights, sizes, strict=True)) >= peak)

    def _requirements(self, system: System) -> Iterator[tuple[str, dict[str, Array], Array]]:
        """The key of each, the MW that each of its drives gives per MW of capacity, and the MW needed."""
        drives, need = self._drives(system), self.load(system.time)
        most = {}
        for name, drive in drives.items():
            per_rate = drive.yields()[self.bus] / drive.rate().weights["input"]
            most[name] = np.broadcast_to(per_rate * drive.usable_share(system), system.time.steps)
        if self.redundancy:
            yield "redundancy", most, (1 + self.redundancy) * need
        if self.min_gas_share:
            by_gas = [name for name, drive in drives.items() if system.buses[drive.input] in ("methane", "hydrogen")]
            yield "min_gas_share", {name: most[name] for name in by_gas}, self.min_gas_share * need

    def _drives(self, system: System) -> dict[str, BaseConverter]:
        return {
            name: item
            for name, item in system.components.items()
            if isinstance(item, BaseConverter) and self.bus in item.yields()
        }
