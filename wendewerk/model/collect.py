"""From the variables that either mode found to the dataset of a result. Knows no technology."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import xarray as xr

from wendewerk.components.linear import Linear
from wendewerk.components.system import System
from wendewerk.core.time import Array, zone_name
from wendewerk.core.version import __version__
from wendewerk.data.synthetic import synthetic_notice
from wendewerk.model.accounts.factors import factor_variables
from wendewerk.model.embedded import embed
from wendewerk.model.measures import with_water_units
from wendewerk.model.scenario import Scenario

#: The version of the result format that is written.
FORMAT = 1

#: For each component, the value of each variable of its block: a number, or an array over the steps.
Schedule = dict[str, dict[str, Any]]


@dataclass
class Solution:
    """What a mode found."""

    mode: str
    schedule: Schedule
    #: The solver's own figure, which the costs by component must add up to.
    total_cost: float | None = None
    prices: Mapping[str, Array] | None = None
    co2_price: float | None = None
    #: For each limit of a component: what a unit less of it would cost, and in what unit.
    shadow_prices: dict[str, tuple[float, str]] = field(default_factory=dict)
    #: Further figures for the summary.
    figures: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def report_gap(self, gap: float, wanted: float, subject: str) -> None:
        """Say how far from the least a cost with on-off decisions may be."""
        self.figures["mip_gap"] = gap
        self.notes.append(
            f"With on-off decisions, {subject} is within {100 * gap:.2g} % of the least possible. "
            "Prices are those of the LP with these decisions fixed."
        )
        if gap > wanted + 1e-6:
            self.warnings.append(
                f"Time ran out at a gap of {100 * gap:.2g} %, above the mip_gap of {100 * wanted:g} %."
            )


def hourly_costs(name: str, system: System) -> dict[str, Linear]:
    """A component's running costs in EUR per hour by kind, with the price of its emissions."""
    component = system.components[name]
    return component.running_costs(system) | {"co2": system.co2_price * component.emission_rate(system)}


def collect(scenario: Scenario, system: System, solution: Solution) -> xr.Dataset:
    """Everything about a run, in MW, MWh, EUR and t; water in m3/h and m3."""
    time, schedule, names = system.time, solution.schedule, list(system.components)

    def series(name: str, linear: Linear) -> Array:
        return np.asarray(np.broadcast_to(linear.value(schedule[name]), time.steps) + 0.0)

    def total(name: str, linear: Linear) -> float:
        return float(series(name, linear).sum() * time.step_hours)

    flows: dict[tuple[str, str], Array] = {}
    variables: dict[tuple[str, str], Array] = {}
    costs: dict[str, dict[str, float]] = {name: {} for name in names}
    for name, component in system.components.items():
        for flow in system.flows[name]:
            flows[name, flow.bus] = flows.get((name, flow.bus), 0.0) + series(name, flow.power)
        variables |= {(name, key): value for key, value in schedule[name].items() if np.ndim(value) and key != "level"}
        variables |= {(name, key): series(name, linear) for key, linear in component.reports(system).items()}
        for kind, linear in component.annual_costs(system).items():
            costs[name][kind] = float(linear.value(schedule[name])) * time.years
        for kind, linear in hourly_costs(name, system).items():
            costs[name][kind] = costs[name].get(kind, 0.0) + total(name, linear)
    kinds = list(dict.fromkeys(["investment", "fixed", "variable", "co2", *(k for c in costs.values() for k in c)]))
    stores = [name for name in names if np.ndim(schedule[name].get("level", 0))]
    emissions = [total(name, component.emission_rate(system)) for name, component in system.components.items()]
    cost = np.array([[costs[name].get(kind, 0.0) for kind in kinds] for name in names]) + 0.0
    figures = {name: component.figures(system, schedule[name]) for name, component in system.components.items()}
    figure_names = list(dict.fromkeys(key for own in figures.values() for key in own))
    document, inputs = embed(scenario, system)

    def rows(arrays: Any) -> Array:
        return np.array(list(arrays), dtype=float).reshape(-1, time.steps)

    def numbers(key: str, among: Sequence[str]) -> Array:
        values = (schedule[name].get(key, np.nan) for name in among)
        return np.array([np.nan if np.ndim(value) else value for value in values], dtype=float)

    content = {
        "flow": (("connection", "time"), rows(flows.values()), "MW", "mean power into the bus"),
        "level": (
            ("storage", "time"),
            rows(schedule[n]["level"] for n in stores),
            "MWh",
            "level after the step",
        ),
        "start_level": ("storage", numbers("start_level", stores), "MWh", "level before the first step"),
        "schedule": (
            ("variable", "time"),
            rows(variables.values()),
            "MW, or as the component says",
            "variables of the components' blocks",
        ),
        "capacity": ("component", numbers("capacity", names), "MW", "installed power"),
        "energy_capacity": ("component", numbers("energy_capacity", names), "MWh", "installed energy"),
        "emissions": ("component", emissions, "t", "CO2 over the horizon"),
        "cost": (("component", "cost_kind"), cost, "EUR", "cost over the horizon"),
        "total_cost": (
            (),
            cost.sum() if solution.total_cost is None else solution.total_cost,
            "EUR",
            "total cost",
        ),
        "input": (
            ("parameter", "time"),
            rows(inputs.values()),
            "that of the parameter",
            "series of the scenario",
        ),
    }
    if figure_names:
        table = [[figures[name].get(key, np.nan) for key in figure_names] for name in names]
        content["component_figure"] = (("component", "figure"), table, "as its name ends", "further key figures")
    if solution.prices is not None:
        prices = rows(solution.prices[bus] for bus in system.buses)
        content["price"] = (("bus", "time"), prices, "EUR/MWh", "marginal cost")
    if solution.co2_price is not None:
        content["co2_price"] = ((), solution.co2_price, "EUR/t", "shadow price of the CO2 cap")
    labels = {
        "component": ("component", names),
        "type": ("component", [component.type for component in system.components.values()]),
        "category": ("component", [component.category for component in system.components.values()]),
        "bus": ("bus", list(system.buses)),
        "carrier": ("bus", list(system.buses.values())),
        "connection_component": ("connection", [name for name, _ in flows]),
        "connection_bus": ("connection", [bus for _, bus in flows]),
        "variable_component": ("variable", [name for name, _ in variables]),
        "variable_name": ("variable", [key for _, key in variables]),
        "storage": ("storage", stores),
        "cost_kind": ("cost_kind", kinds),
        "parameter": ("parameter", list(inputs)),
    }
    labels |= {"figure": ("figure", figure_names)} if figure_names else {}
    if solution.shadow_prices:
        shadow, units = zip(*solution.shadow_prices.values(), strict=True)
        content["shadow_price"] = ("limit", list(shadow), "as limit_unit says", "cost of a limit one unit tighter")
        labels |= {"limit": ("limit", list(solution.shadow_prices)), "limit_unit": ("limit", list(units))}
    if system.regions:
        labels["region"] = ("region", list(system.regions))
        labels |= {f"{dim}_region": (dim, list(map(system.region_of, labels[dim][1]))) for dim in ("component", "bus")}
    factors, factor_labels = factor_variables(scenario)
    content |= factors
    labels |= factor_labels
    provenance = system.provenance
    dataset = xr.Dataset(
        {
            key: (dims, values, {"units": unit, "long_name": text})
            for key, (dims, values, unit, text) in content.items()
        },
        coords={key: (dim, np.array(values, dtype=str)) for key, (dim, values) in labels.items()}
        | {
            "time": (
                "time",
                time.index.tz_convert(None).as_unit("ns"),
                {"long_name": "start of the step, UTC"},
            )
        },
        attrs={
            "wendewerk_format": FORMAT,
            "wendewerk_version": __version__,
            "name": scenario.name,
            "mode": solution.mode,
            "zone": zone_name(time.start),
            "step_hours": time.step_hours,
            "years": time.years,
            "data_source": provenance.source,
            "synthetic": synthetic_notice(provenance.source) if provenance.synthetic else "",
            "credits": json.dumps(provenance.credits),
            "notes": json.dumps([*provenance.notes, *solution.notes]),
            "scenario": json.dumps(document),
        },
    )
    return with_water_units(dataset, system)
