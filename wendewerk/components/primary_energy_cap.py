"""A cap on the primary energy behind a network's heat."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar

import numpy as np

from wendewerk.components.base import Component
from wendewerk.components.blocks import add_rows, add_variable, horizon_sum
from wendewerk.components.by_component import VaryingByComponent
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError
from wendewerk.core.quantities import Number

#: Far above any fuel's factor. It catches 110 written for 1.1.
HIGHEST_FACTOR = 10.0


class PrimaryEnergyCap(Component):
    """Caps the primary energy factor of the heat that a bus delivers, with a credit for power from CHP.

        primary_energy[t] = sum(factors[c][t] used[c][t]) - sum(credits[c][t] exported[c][t])
        sum(primary_energy dt) <= max_factor sum(demand dt)

    used[c] is what c draws or, if it is a source, what it feeds. exported[c] is the power that a sink takes, or
    all the power that a plant makes.
    """

    type: ClassVar[str] = "primary_energy_cap"
    references: ClassVar[tuple[str, ...]] = ("factors", "credits")
    shadow_prices: ClassVar[Mapping[str, str]] = {"limit": "MWh"}
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {"bus": ("heat",)}

    bus: str
    """The bus whose demand the factor refers to."""
    max_factor: Annotated[float | None, Number("1", low=-HIGHEST_FACTOR, high=HIGHEST_FACTOR)] = None
    """The most primary energy per heat delivered, over the horizon. Without it, the factor is only reported."""
    factors: Annotated[dict[str, Any], VaryingByComponent("1", high=HIGHEST_FACTOR)]
    """Primary energy per MWh used. Each plant that feeds the bus needs one, if only 0."""
    credits: Annotated[dict[str, Any] | None, VaryingByComponent("1", high=HIGHEST_FACTOR)] = None
    """Primary energy displaced per MWh of power: for a plant in `factors`, or for a sink that only such plants feed."""

    def flows(self, system: System) -> list[Flow]:
        return []

    def build(self, block: Any, system: System) -> None:
        add_variable(block, "primary_energy", lower=None)
        if self.max_factor is not None:
            add_variable(block, "excess", lower=None)

    def couple(self, block: Any, system: System) -> None:
        from pyomo.core import Constraint

        model, time = block.model(), system.time
        parts = [(model.components[name], energy) for name, energy in self._primary_energy(system)]
        add_rows(block, "account", [*parts, (block, -Linear("primary_energy"))])
        if self.max_factor is None:
            return
        # Summing the excess lets each window of a rolling horizon aim at the factor, whatever its demand.
        allowed = self.max_factor * system.demand(self.bus)
        add_rows(block, "allowance", [(block, Linear("primary_energy") - allowed - Linear("excess"))])
        total = horizon_sum([(block, time.step_hours * Linear("excess"))], time.steps)
        block.limit = Constraint(expr=total <= 0)

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        energy = float(np.sum(variables["primary_energy"]))
        figures = {"primary_energy_mwh": energy * system.time.step_hours}
        # The summary adds figures up, and the sum of two factors would mean nothing.
        if sum(isinstance(item, PrimaryEnergyCap) for item in system.components.values()) == 1:
            figures["primary_energy_factor"] = energy / float(system.demand(self.bus).sum())
        return figures

    def check_system(self, system: System) -> None:
        if not system.demand(self.bus).any():
            raise InputError(f"bus: '{self.bus}' has no demand in the horizon for the factor to refer to.")
        for name in _feeders(self.bus, system):
            if name not in self.factors:
                raise InputError(f"factors.{name}: is required, as it feeds '{self.bus}'. Write 0 if it uses none.")
        for name, factor in self.factors.items():
            if not _used(name, system) and np.any(factor):
                raise InputError(f"factors.{name}: is not a plant, so it uses nothing that could count.")
        for name in self.credits or ():
            self._check_credit(name, system)

    def _check_credit(self, name: str, system: System) -> None:
        """Power earns a credit only if its fuel is counted, and only once."""
        flows = _exported(name, system)
        heating = {maker for bus in system.buses if system.buses[bus] == "heat" for maker in _feeders(bus, system)}
        if not flows:
            raise InputError(f"credits.{name}: is neither a plant that makes electricity nor a sink for it.")
        for flow in flows:
            makers = _feeders(flow.bus, system) if flow.role == "input" else [name]
            for maker in makers:
                if maker not in self.factors or maker not in heating:
                    raise InputError(
                        f"credits.{name}: would reward power from {maker}, which is not a CHP plant in factors. "
                        "Give the CHP plants an electricity bus of their own with this sink, or credit them directly."
                    )
                if maker != name and maker in (self.credits or ()):
                    raise InputError(f"credits.{name}: would reward the power of {maker} a second time.")

    def _primary_energy(self, system: System) -> Iterator[tuple[str, Linear]]:
        for weights, pick, sign in ((self.factors, _used, 1), (self.credits or {}, _exported, -1)):
            for name, weight in weights.items():
                for flow in pick(name, system):
                    yield name, flow.power * (sign * weight * (-1 if flow.role == "input" else 1))


def _feeders(bus: str, system: System) -> list[str]:
    return [name for name, flow in system.flows_on(bus) if flow.role in ("output", "waste_heat")]


def _used(name: str, system: System) -> list[Flow]:
    drawn, fed = ([flow for flow in system.flows[name] if flow.role == role] for role in ("input", "output"))
    return drawn or fed


def _exported(name: str, system: System) -> list[Flow]:
    flows = system.flows[name]
    role = "output" if any(flow.role == "output" for flow in flows) else "input"
    return [flow for flow in flows if flow.role == role and system.buses[flow.bus] == "electricity"]
