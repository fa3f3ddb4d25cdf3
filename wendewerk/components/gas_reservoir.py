"""Caverns, pore storages and tanks, which a node's compressors fill."""

from collections.abc import Mapping
from typing import Any, ClassVar

from wendewerk.components.compressor import NeedsCompression
from wendewerk.components.fields import EnergyCapacity, Share
from wendewerk.components.linear import Linear
from wendewerk.components.storage import Storage


class GasReservoir(NeedsCompression, Storage):
    """A storage that gas is pressed into."""

    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("hydrogen", "methane")}
    #: The `hours` that hold unless they or a capacity are stated.
    usual_hours: ClassVar[float | None] = None

    energy_capacity: EnergyCapacity = None
    """The working gas, without the cushion. A range lets the LP choose; its max is the site's potential."""
    compression: Share = 0.0
    """The work per gas charged, which the `compressor` on its bus does by electricity or gas."""

    @classmethod
    def _completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        usual = {} if "capacity" in values or cls.usual_hours is None else {"hours": cls.usual_hours}
        return usual | super()._completed(values)

    def compression_work(self) -> dict[str, Linear]:
        return {self.bus: self.compression * Linear("charge")} if self.compression else {}


class GasCavern(GasReservoir):
    """A `storage` in a salt cavern. Unless `hours` or `capacity` is given, it is assumed to empty in 30 days.

    work[t] = compression charge[t]
    """

    type: ClassVar[str] = "gas_cavern"
    usual_hours: ClassVar[float | None] = 720.0


class PoreStorage(GasReservoir):
    """A `storage` in porous rock. Unless `hours` or `capacity` is given, it is assumed to empty in 90 days.

    work[t] = compression charge[t]
    """

    type: ClassVar[str] = "pore_storage"
    usual_hours: ClassVar[float | None] = 2160.0


class GasTank(GasReservoir):
    """A `storage` in a pressure vessel, whose rate has no limit unless one is given.

    work[t] = compression charge[t]
    """

    type: ClassVar[str] = "gas_tank"
