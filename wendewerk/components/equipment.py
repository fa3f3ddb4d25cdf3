"""What sources, sinks, converters and storages share: a size, and its cost."""

import math
from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np

from wendewerk.components import commitment
from wendewerk.components.base import Component
from wendewerk.components.blocks import add_sized_variable
from wendewerk.components.fields import Capacity, Share, VaryingPrice, VaryingShare
from wendewerk.components.footprint import Footprint, LowToHigh, Materials, Span, around
from wendewerk.components.linear import Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.quantities import Number, Size
from wendewerk.core.series import Varying
from wendewerk.data.costs import RANGES, footprint_of, technology_costs
from wendewerk.physics.finance import annuity_factor

#: The prefix of the cost parameters that belong to each size.
COST_PREFIXES = {"capacity": "", "energy_capacity": "energy_"}
#: The parameters that state an investment.
INVEST_KEYS = ("invest_cost", "energy_invest_cost", "invest_cost_per_length")


class Equipment(Component):
    """A component with a size.

    yearly cost = capacity (invest_cost annuity(interest_rate, lifetime) + fixed_cost)
    """

    capacity: Capacity = None
    """Installed power. A range lets the model choose; without one, there is no limit."""
    availability: VaryingShare = 1.0
    """The share of the capacity that can be used."""
    variable_cost: VaryingPrice = 0.0
    """Cost per MWh. A revenue is negative."""
    invest_cost: Annotated[float | None, Number("EUR/MW")] = None
    """Investment per capacity, paid off over the lifetime. A fixed size is charged too."""
    lifetime: Annotated[float | None, Number("a", high=200, positive=True)] = None
    """The years over which investments are paid off."""
    fixed_cost: Annotated[float | None, Number("EUR/MW/a", also="EUR/MW")] = None
    """Yearly upkeep per capacity."""
    annual_cost: Annotated[float | None, Number("EUR/MW/a", also="EUR/MW")] = None
    """The whole yearly cost per capacity, in place of `invest_cost`, `lifetime` and `fixed_cost`."""
    costs_from: str | None = None
    """A technology of the built-in cost table, which gives the costs and factors that are not stated here."""
    invest_range: Annotated[Span | None, LowToHigh("EUR/MW")] = None
    """For the accounts: the low and high investment per capacity. Default: `invest_cost`."""
    energy_invest_range: Annotated[Span | None, LowToHigh("EUR/MWh")] = None
    """For the accounts of a storage: the same per energy capacity. Default: `energy_invest_cost`."""
    lifetime_range: Annotated[Span | None, LowToHigh("a", high=200, positive=True)] = None
    """For the accounts: the shortest and longest depreciation period. Default: `lifetime`."""
    replacement: Annotated[Span | None, LowToHigh("1", high=1, also="1/a")] = None
    """For the accounts: the share that wears out and is built anew each year."""
    land: Annotated[Span | None, LowToHigh("m2/MW")] = None
    """For the accounts: the area per capacity."""
    energy_land: Annotated[Span | None, LowToHigh("m2/MWh")] = None
    """For the accounts of a storage: the area per energy capacity."""
    materials: Materials = None
    """For the accounts of a storage: critical materials per energy capacity, such as {lithium: 100 g/kWh}."""

    @classmethod
    def _completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        name, table = values.get("costs_from"), technology_costs
        if name is None:
            return values
        if not isinstance(name, str) or name not in table():
            raise InputError(f"costs_from: the cost table has no '{name}'. {suggest(name, table())}")
        if unfit := [key for key in table()[name] if key not in cls.model_fields]:
            raise InputError(f"costs_from: '{name}' has {unfit[0]}, which a {cls.type} does not have.")
        replaced = [
            prefix + key
            for prefix in COST_PREFIXES.values()
            if f"{prefix}annual_cost" in values
            for key in ("invest_cost", "fixed_cost")
        ]
        taken = {key: value for key, value in table()[name].items() if key not in [*replaced, *values]}
        # The table's range says nothing about a cost that is stated here.
        stated = [span for key, span in RANGES.items() if key not in taken]
        taken |= {key: value for key, value in footprint_of(name).items() if key not in [*stated, *values]}
        return {key: value for key, value in values.items() if key != "costs_from"} | taken

    def check_values(self) -> None:
        if "availability" in self.model_fields_set and "capacity" not in self.sizes():
            raise InputError("availability: is a share of the capacity, but there is no capacity.")
        for key in ("energy_invest_range", "energy_land", "materials"):
            if getattr(self, key) and "energy_capacity" not in self.sizes():
                raise InputError(f"{key}: refers to an energy capacity, but there is none.")
        if (self.invest_range or self.energy_invest_range) and not (self.lifetime or self.lifetime_range):
            raise InputError("lifetime: is required with a range of investment, unless lifetime_range is given.")
        for size, prefix in COST_PREFIXES.items():
            invest, fixed, annual = self._size_costs(prefix)
            if annual is not None and (invest, fixed) != (None, None):
                raise InputError(
                    f"{prefix}annual_cost: stands for {prefix}invest_cost and {prefix}fixed_cost; give either."
                )
            if invest and self.lifetime is None:
                raise InputError(f"lifetime: is required with {prefix}invest_cost.")
            if (invest or fixed or annual) and size not in self.sizes():
                raise InputError(f"{size}: is required, since it has a cost. Use {{min: 0}} to have it chosen.")

    def sizes(self) -> dict[str, Size]:
        return {} if self.capacity is None else {"capacity": self.capacity}

    def annual_costs(self, system: System) -> dict[str, Linear]:
        annuity = annuity_factor(system.interest_rate, self.lifetime) if self.lifetime else 0.0
        costs = {"investment": Linear(), "fixed": Linear()}
        for size in self.sizes():
            invest, fixed, annual = (cost or 0.0 for cost in self._size_costs(COST_PREFIXES[size]))
            costs["investment"] += (invest * annuity + annual) * Linear(size)
            costs["fixed"] += fixed * Linear(size)
        return costs

    def footprint(self) -> Footprint:
        return Footprint(
            investment={
                size: around(self._size_costs(prefix)[0], getattr(self, f"{prefix}invest_range"))
                for size, prefix in COST_PREFIXES.items()
            },
            land={"capacity": self.land, "energy_capacity": self.energy_land},
            depreciation=around(self.lifetime, self.lifetime_range),
            replacement=self.replacement,
            materials=self.materials,
        )

    def _size_costs(self, prefix: str) -> list[float | None]:
        return [getattr(self, prefix + key, None) for key in ("invest_cost", "fixed_cost", "annual_cost")]


class BasePlant(Equipment):
    """Equipment with one rate of operation P, to which capacity, costs and emissions refer.

    0 <= P[t] <= availability[t] capacity
    |P[t] - P[t-1]| <= ramp_limit dt capacity
    P[t] = 0  or  P[t] >= min_load capacity
    """

    emissions: Annotated[Any, Varying("t/MWh", low=-math.inf)] = 0.0
    """CO2 per MWh."""
    ramp_limit: Annotated[float | None, Number("1/h")] = None
    """The largest change per hour, as a share of the capacity. The first step is free."""
    min_load: Share = 0.0
    """The least share of the capacity at which it runs, unless it is off. This makes the model a MILP."""
    startup_cost: Annotated[commitment.StartCost | None, commitment.PerStart()] = None
    """With `min_load`: the cost of each start, in all or per capacity."""
    min_up_time: Annotated[float, Number("h")] = 0.0
    """With `min_load`: how long it stays on after a start, unless the horizon ends first."""
    initially_on: bool = False
    """With `min_load`: whether it has been running for its `min_up_time` before the first step."""

    def check_values(self) -> None:
        super().check_values()
        if self.ramp_limit is not None and self.capacity is None:
            raise InputError("ramp_limit: is a share of the capacity, but there is no capacity.")
        if self.min_load:
            commitment.require_limit(self.capacity, "min_load")
        elif keys := self.on_off_keys():
            raise InputError(f"{keys[0]}: needs a min_load above 0, or the plant could stay on without running.")

    def check_system(self, system: System) -> None:
        super().check_system(system)
        if self.min_load > (most := float(np.max(self.usable_share(system)))) > 0:
            raise InputError(
                f"min_load: is above the share of the capacity that is ever available, {100 * most:.3g} %, "
                "so the plant could never run."
            )

    def on_off_keys(self) -> list[str]:
        """Those of its parameters that ask for on-off decisions."""
        return [key for key in commitment.ON_OFF_KEYS if getattr(self, key)]

    def rate(self) -> Linear:
        """P, in terms of the block's variable."""
        raise NotImplementedError

    def usable_share(self, system: System) -> Any:
        """The share of the capacity that P may reach in each step."""
        return self.availability

    def most_fed(self, bus: str, system: System) -> Any:
        """The most it can feed into a bus in each step, per capacity."""
        raise NotImplementedError

    def build(self, block: Any, system: System) -> None:
        ((variable, weight),) = self.rate().weights.items()
        add_sized_variable(block, variable, "capacity", most=self.usable_share(system) / weight)
        if self.min_load:
            commitment.add_commitment(block, self, system)
        if self.ramp_limit is not None:
            commitment.add_ramps(block, self, system, self.ramp_limit)

    def running_costs(self, system: System) -> dict[str, Linear]:
        costs = {"variable": self.variable_cost * self.rate()}
        if self.startup_cost:
            costs["startup"] = commitment.cost_of_starts(self.startup_cost, self.sizes()["capacity"], system)
        return costs

    def emission_rate(self, system: System) -> Linear:
        return self.emissions * self.rate()  # type: ignore[no-any-return]

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        return {"starts": commitment.count_starts(variables, self.sizes()["capacity"])} if self.min_load else {}


class Plant(BasePlant):
    """A plant whose flows are all in proportion to P."""

    def most_fed(self, bus: str, system: System) -> Any:
        ((variable, weight),) = self.rate().weights.items()
        fed = sum(flow.power.weights.get(variable, 0.0) for flow in self.flows(system) if flow.bus == bus)
        return fed / weight * self.usable_share(system)
