"""The books of each plant: what it makes, what that costs, and whether the investment pays."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.components.grant import granted_share, lumped_cost
from wendewerk.components.system import System
from wendewerk.components.transfer import Transfer
from wendewerk.core.errors import InfeasibleError, InputError
from wendewerk.core.measures import WATER
from wendewerk.core.time import Array
from wendewerk.model.result import Result
from wendewerk.model.scenario import Scenario
from wendewerk.physics.finance import annuity_factor, net_present_value, payback_time
from wendewerk.studies.report import ratio

#: The categories of the components that count as plants.
PLANT_CATEGORIES = ("supply", "renewable", "conversion", "storage")
#: Powers below this share of the largest in the system are the solver's rounding.
NOISE = 1e-6


@dataclass(frozen=True)
class Books:
    """The figures of all plants."""

    #: A row per plant.
    figures: pd.DataFrame
    #: EUR per MWh of product, by plant and kind of cost.
    levelised: pd.DataFrame
    notes: list[str]


def products(system: System) -> dict[str, str]:
    """Each plant for energy, with the bus of its product: the first it feeds that has a demand, or else the first."""
    found = {}
    for name, component in system.components.items():
        fed = [flow.bus for flow in system.flows[name] if flow.role in ("output", "storage")]
        if component.category in PLANT_CATEGORIES and fed and WATER not in (system.buses[bus] for bus in fed):
            found[name] = next((bus for bus in fed if system.demand(bus).any()), fed[0])
    return found


def costs_by_payer(result: Result, system: System) -> pd.DataFrame:
    """EUR by component and kind, with each levy and grant booked to the component that it applies to."""
    payers = [item.component if isinstance(item, Transfer) else name for name, item in system.components.items()]
    return result.costs.groupby(pd.Index(payers, name="component"), sort=False).sum()


def keep_books(result: Result, system: System, solve: Callable[[Scenario], Result]) -> Books:
    """The figures of each plant. `solve` runs the system once more for each plant that has an investment."""
    dt, costs, notes = system.time.step_hours, costs_by_payer(result, system), list[str]()
    noise = NOISE * float(np.abs(result.dataset["flow"].values).max(initial=0.0))
    if WATER in system.buses.values():
        notes.append("Plants for water are in the costs, but not among the plants, whose figures are per MWh.")
    rows, levelised = {}, {}
    for name, product in products(system).items():
        made = _energy(result.flow(name, product).to_numpy(), noise) * dt
        parts = pd.concat([costs.loc[name], _traded(result, system, name, product)])
        levelised[name] = parts * ratio(1, made)
        # A storage only passes on what others have made.
        makers = [other for other, flow in system.flows_on(product) if flow.role != "storage"]
        supply = sum(_energy(result.flow(other, product).to_numpy(), noise) for other in dict.fromkeys(makers)) * dt
        rows[name] = {
            "capacity_mw": result.capacity(name) if "capacity" in system.components[name].sizes() else np.nan,
            "energy_capacity_mwh": float(result.dataset["energy_capacity"].sel(component=name)),
            "output_mwh": made,
            "supply_share": ratio(made, supply) if name in makers else np.nan,
            **_operation(result, system, name, product, noise),
            "levelised_cost_eur_per_mwh": ratio(parts.sum(), made),
            **_appraisal(result, system, name, solve, noise, notes),
        }
    return Books(pd.DataFrame(rows).T, pd.DataFrame(levelised).T, notes)


def _energy(power: Array, noise: float) -> float:
    return float(power[power > noise].sum())


def _traded(result: Result, system: System, name: str, product: str) -> pd.Series:
    """What a plant draws, and what it feeds beside its product, at the marginal prices of the buses."""
    worth = {"purchases": 0.0, "sales": 0.0}
    for bus in dict.fromkeys(flow.bus for flow in system.flows[name]):
        flow, price = result.flow(name, bus).to_numpy(), result.price(bus).to_numpy() * system.time.step_hours
        worth["purchases"] -= float(np.minimum(flow, 0) @ price)
        worth["sales"] -= float(np.maximum(flow, 0) @ price) if bus != product else 0.0
    return pd.Series(worth)


def _operation(result: Result, system: System, name: str, product: str, noise: float) -> dict[str, float]:
    """Full-load hours and starts, by the power that the plant's capacity refers to."""
    component: Any = system.components[name]
    own = result.dataset["variable_name"].values[result.dataset["variable_component"].values == name].tolist()
    variables = {key: result.variable(name, key).to_numpy() for key in own}
    rate = component.rate().value(variables) if hasattr(component, "rate") else result.flow(name, product).to_numpy()
    running, capacity = rate > noise, result.capacity(name)
    # With on-off decisions, the starts are those that were paid for.
    starts = variables["start"] if "start" in variables and capacity > noise else running[1:] & ~running[:-1]
    hours = _energy(rate, noise) * system.time.step_hours / capacity if noise < capacity < math.inf else np.nan
    return {"full_load_hours": hours, "starts": float(np.round(starts.sum()))}


def _appraisal(
    result: Result, system: System, name: str, solve: Callable[[Scenario], Result], noise: float, notes: list[str]
) -> dict[str, float]:
    """The investment, against the best that the operator could do without the plant."""
    component, interest, years = system.components[name], system.interest_rate, system.time.years
    keys = ("lifetime_years", "investment_eur", "granted_eur", "yearly_return_eur", "net_present_value_eur")
    found = dict.fromkeys((*keys, "payback_years", "discounted_payback_years"), np.nan)
    lifetime, paid = getattr(component, "lifetime", None), float(result.costs.at[name, "investment"])
    sizes = result.dataset[["capacity", "energy_capacity"]].sel(component=name).to_array().fillna(0)
    if key := lumped_cost(component):
        notes.append(f"{name}: has no net present value, as its {key} does not tell the investment.")
        return found
    if not lifetime or paid <= 0 or float(sizes.max()) <= noise:
        return found
    investment = paid / years / annuity_factor(interest, lifetime)
    share = granted_share(name, system)
    found |= {"lifetime_years": lifetime, "investment_eur": investment, "granted_eur": share * investment}
    try:
        saving = solve(_without(result.scenario, name)).total_cost - result.total_cost
    except (InfeasibleError, InputError) as error:
        notes.append(
            f"{name}: has no net present value, as the system cannot do without it ({str(error).splitlines()[0]}) "
            "Add what would take its place, such as an import at the price of its product."
        )
        return found
    own, returned = (1 - share) * investment, (saving + (1 - share) * paid) / years
    simple, discounted = (payback_time(own, returned, rate) for rate in (0.0, interest))
    return found | {
        "yearly_return_eur": returned,
        "net_present_value_eur": net_present_value(own, returned, interest, lifetime),
        "payback_years": simple if simple < math.inf else np.nan,
        "discounted_payback_years": discounted if discounted < math.inf else np.nan,
    }


def _without(scenario: Scenario, name: str) -> Scenario:
    """The scenario less a plant and its levies and grants; or, if others name the plant, with it at size 0."""
    transfers = [
        key for key, item in scenario.components.items() if isinstance(item, Transfer) and item.component == name
    ]
    try:
        reduced = scenario.with_values({f"components.{key}": None for key in (name, *transfers)})
        reduced.check()
    except InputError:
        return scenario.with_values({f"components.{name}.{key}": 0 for key in scenario.components[name].sizes()})
    return reduced
