"""What the components that move demand in time share."""

from typing import Any

import numpy as np

from wendewerk.components.base import Component
from wendewerk.components.fields import VaryingPower
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.time import Array


class MovableLoad(Component):
    """Acts on a part of its bus's demand. No part can be moved twice."""

    bus: str = "power"
    """The bus whose demand it moves."""
    load: VaryingPower = None
    """The part of the bus's demand that can move. Default: all that others do not claim."""

    def movable(self, system: System) -> Array:
        """The load before shifting, in MW."""
        if self.load is not None:
            return np.asarray(self.load)
        claimed = (item.movable(system) for item in _movers(self.bus, system) if getattr(item, "load", 0) is not None)
        return np.maximum(system.demand(self.bus) - sum(claimed), 0.0)

    def check_system(self, system: System) -> None:
        super().check_system(system)
        refuse_moving_twice("load", self.bus, system)


def refuse_moving_twice(key: str, bus: str, system: System) -> None:
    """Raise an InputError if the components on a bus together move more than its demand."""
    moved = sum(item.movable(system) for item in _movers(bus, system))
    if np.max(excess := moved - system.demand(bus) * (1 + 1e-9)) > 0:
        when = system.time.label(int(np.argmax(excess)))
        raise InputError(f"{key}: more is to be moved than the demand on '{bus}' at {when}.")


def _movers(bus: str, system: System) -> list[Any]:
    neighbours = (system.components[name] for name in dict(system.flows_on(bus)))
    return [item for item in neighbours if hasattr(item, "movable")]
