"""Heat from gas."""

from collections.abc import Mapping
from typing import ClassVar

from wendewerk.components.heater import SimpleHeater


class Boiler(SimpleHeater):
    """Burns hydrogen or methane for heat.

        heat[t] = efficiency[t] input[t] <= availability[t] capacity
        heat[t] = share demand[t]

    Where the bus has a `heat_buffer`, the buffer meets the boilers' shares of the demand, and the boilers
    fill it in the ratio of their shares.
    """

    type: ClassVar[str] = "boiler"
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "input": ("hydrogen", "methane"),
        "output": ("heat",),
    }
    buffered: ClassVar[bool] = True
