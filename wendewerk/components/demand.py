"""Demand that must be met."""

from typing import ClassVar

import numpy as np

from wendewerk.components.base import Component
from wendewerk.components.fields import Energy, Profile, VaryingPower
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.time import Array, TimeAxis


class BaseDemand(Component):
    """A fixed draw from a bus."""

    category: ClassVar[str] = "demand"

    bus: str
    """The bus it draws from."""
    profile: Profile = None
    """The shape in time, in any unit. Without one, the demand is constant."""

    def load(self, time: TimeAxis) -> Array:
        """The demand in MW in each step."""
        raise NotImplementedError

    def flows(self, system: System) -> list[Flow]:
        return [Flow(self.bus, Linear(constant=-self.load(system.time)), "demand")]

    def check_system(self, system: System) -> None:
        if not np.isfinite(self.load(system.time)).all():
            raise InputError("profile: is 0 throughout the horizon, so the demand cannot be spread over it.")


class Demand(BaseDemand):
    """A demand, given as power or as an energy with a shape.

    flow[t] = -power[t],  or  -energy profile[t] / sum(profile dt)

    With a yearly energy, the profile is scaled over the whole calendar years that it covers, so a winter
    week of a heat profile gets a winter week's heat.
    """

    type: ClassVar[str] = "demand"

    power: VaryingPower = None
    """The demand in each step."""
    energy: Energy = None
    """The demand over the horizon or per year, in place of `power`."""

    def check_values(self) -> None:
        if self.power is None and self.energy is None:
            raise InputError("power: is required, unless energy is given.")
        if self.power is not None and (self.energy is not None or self.profile is not None):
            raise InputError("power: cannot be combined with energy or profile.")

    def load(self, time: TimeAxis) -> Array:
        return np.asarray(self.power) if self.energy is None else self.energy.spread(self.profile, time)
