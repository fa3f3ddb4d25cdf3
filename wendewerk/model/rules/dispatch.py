"""One dispatch by the rules, for given sizes of the renewables."""

from collections.abc import Mapping

import numpy as np

from wendewerk.components import DistrictHeating, SmartGrid
from wendewerk.core.time import Array
from wendewerk.model.rules.layout import Layout
from wendewerk.model.rules.state import heat_of, initial_state
from wendewerk.model.rules.steps import run_steps, shift_load

_MOST_PASSES = 30


def co2_factor(wanted: float, budget: float) -> float:
    """The one factor on a plant's output that keeps the tonnes it `wanted` to emit within its `budget`."""
    return budget / wanted if wanted > budget else 1.0


class Dispatch:
    """The state of the rules, which can be run again with other renewables. Series here are in MW."""

    def __init__(self, layout: Layout) -> None:
        self.layout, self.state = layout, initial_state(layout)
        system = layout.system
        self.dt = system.time.step_hours
        self.usable = {name: layout.components[name].usable_share(system) for name in layout.renewables}
        self.power_demand = system.demand(layout.power or "")
        #: By smart grid: how much less is drawn in each step.
        self.shifted: dict[str, Array] = {}

    def run(self, capacities: Mapping[str, float], tolerance: float = 1e-9) -> None:
        """Dispatch. A plant's waste heat bears on later deficits, so its CO2 factor is found by repeating."""
        system, budgets = self.layout.system, self.state.budgets
        residual = sum((capacities[name] * share for name, share in self.usable.items()), -self.power_demand)
        for name, grid in self.layout.of(SmartGrid).items():
            self.shifted[name] = np.zeros(system.time.steps)
            shift_load(residual, grid.movable(system), grid.reach(system), self.shifted[name])
        allowed = self._budgets()
        for _ in range(_MOST_PASSES):
            self.state.ledgers["residual"] = residual * self.dt
            # The budget in the loop is a hard stop, so the cap holds even if the factor has not settled.
            budgets["left"], budgets["wanted"] = allowed, 0.0
            run_steps(self.state)
            before = [*budgets["factor"], *allowed]
            allowed = self._budgets()
            budgets["factor"] = list(map(co2_factor, budgets["wanted"], allowed))
            if np.allclose(before, [*budgets["factor"], *allowed], rtol=tolerance, atol=0):
                return

    def _budgets(self) -> list[float]:
        """Tonnes for each plant: its share of the cap. Those without one take what is unshared, in order."""
        cap, plants = (
            self.layout.system.co2_cap,
            [self.layout.components[n] for n in self.layout.conventional],
        )
        if cap is None:
            return [np.inf] * len(plants)
        unshared, budgets = cap * max(1 - sum(plant.co2_share or 0 for plant in plants), 0), []
        for plant, wanted in zip(plants, self.state.budgets["wanted"], strict=True):
            budgets.append(unshared if plant.co2_share is None else plant.co2_share * cap)
            if plant.co2_share is None:
                unshared -= min(max(wanted, 0.0), unshared)
        return budgets

    def feedback(self) -> tuple[Array, Array, Array]:
        """What the sizing must know of the last run: losses, conventional output and used waste heat."""
        stations = self.layout.of(DistrictHeating).values()
        network = sum(heat_of(item, self.layout) * (1 / item.efficiency - 1) for item in stations)
        return (
            self.state.ledgers["losses"] / self.dt + network,
            self.state.conventional["output"].sum(axis=1) / self.dt,
            self.state.district_store["discharged"] / self.dt,
        )
