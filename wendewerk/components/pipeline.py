"""Gas between regions."""

from collections.abc import Mapping
from typing import Annotated, ClassVar

from wendewerk.components.compressor import NeedsCompression
from wendewerk.components.linear import Linear
from wendewerk.components.link import Link
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number


class Pipeline(NeedsCompression, Link):
    """Carries gas either way and loses none. The `compressor` of the bus that sends it does the work.

    0 <= forward[t] + backward[t] <= availability[t] capacity
    work at from_bus [t] = compression_per_length length forward[t], and likewise at to_bus
    investment = capacity (invest_cost + invest_cost_per_length length)
    """

    type: ClassVar[str] = "pipeline"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = dict.fromkeys(("from_bus", "to_bus"), ("hydrogen", "methane"))

    compression_per_length: Annotated[float, Number("1/km")] = 0.0
    """The work per gas sent and length, such as 0.1 %/100km."""

    def check_values(self) -> None:
        super().check_values()
        if (work := self.compression_per_length * (self.length or 0.0)) >= 1:
            raise InputError(f"compression_per_length: takes {100 * work:g} % of the gas sent over {self.length:g} km.")

    def compression_work(self) -> dict[str, Linear]:
        work = self.compression_per_length * (self.length or 0.0)
        return {self.from_bus: work * Linear("forward"), self.to_bus: work * Linear("backward")} if work else {}
