"""What sources, sinks, converters and storages share: a size, and its cost."""

import math
from typing import Annotated, Any

from wendewerk.components.base import Component
from wendewerk.components.blocks import add_sized_variable, step_expressions
from wendewerk.components.fields import Capacity, VaryingPrice, VaryingShare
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


class Plant(Equipment):
    """Equipment with one rate of operation P, to which capacity, costs and emissions refer.

    0 <= P[t] <= availability[t] capacity
    |P[t] - P[t-1]| <= ramp_limit dt capacity
    """

    emissions: Annotated[Any, Varying("t/MWh", low=-math.inf)] = 0.0
    """CO2 per MWh."""
    ramp_limit: Annotated[float | None, Number("1/h")] = None
    """The largest change per hour, as a share of the capacity. The first step is free."""

    def check_values(self) -> None:
        super().check_values()
        if self.ramp_limit is not None and self.capacity is None:
            raise InputError("ramp_limit: is a share of the capacity, but there is no capacity.")

    def rate(self) -> Linear:
        """P, in terms of the block's variable."""
        raise NotImplementedError

    def usable_share(self, system: System) -> Any:
        """The share of the capacity that P may reach in each step."""
        return self.availability

    def build(self, block: Any, system: System) -> None:
        ((variable, weight),) = self.rate().weights.items()
        add_sized_variable(block, variable, "capacity", most=self.usable_share(system) / weight)
        if self.ramp_limit is not None:
            from pyomo.core import Constraint

            rate, _ = step_expressions([(block, self.rate())], system.time.steps)
            most = self.ramp_limit * system.time.step_hours * block.capacity
            later = range(1, system.time.steps)
            block.ramp_up = Constraint(later, rule=lambda _, t: rate[t] - rate[t - 1] <= most)
            block.ramp_down = Constraint(later, rule=lambda _, t: rate[t - 1] - rate[t] <= most)

    def running_costs(self, system: System) -> dict[str, Linear]:
        return {"variable": self.variable_cost * self.rate()}

    def emission_rate(self, system: System) -> Linear:
        return self.emissions * self.rate()  # type: ignore[no-any-return]
