"""The Pyomo model of a system: a block for each component, joined by the balances of the buses."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from wendewerk.components.blocks import add_rows, horizon_sum
from wendewerk.components.system import System
from wendewerk.model.collect import hourly_costs


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector, which would go through the growing model again and again for nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def build(system: System, name: str, deferred: bool = True) -> Any:
    """The model in MW, MWh, EUR and t.

    minimise    years sum(annual costs) + dt sum(running costs + co2_price emissions)
    such that   the flows into each bus add up to 0 in each step
                dt sum(emissions) <= allowance <= CO2 cap

    A `deferred` model makes Pyomo's object for each step only where a component asks for it.
    """
    import pyomo.core as pyo

    time = system.time
    model = pyo.ConcreteModel(name)
    model._defers = deferred
    model.steps = pyo.RangeSet(0, time.steps - 1)
    model.components = pyo.Block(list(system.components))
    blocks = {name: model.components[name] for name in system.components}
    for name, component in system.components.items():
        for key, size in component.sizes().items():
            variable = pyo.Var(bounds=(size.min, size.max))
            blocks[name].add_component(key, variable)
            if size.fixed:
                variable.fix(size.min)
        component.build(blocks[name], system)

    model.buses = pyo.Block(list(system.buses))
    for bus in system.buses:
        add_rows(model.buses[bus], "balance", [(blocks[name], flow.power) for name, flow in system.flows_on(bus)])

    if system.co2_cap is not None:
        # Shares of the cap refer to the allowance, so the price of the one row `co2_cap` covers them too.
        model.co2 = pyo.Block()
        model.co2.allowance = pyo.Var(bounds=(0, None))
        rates = [
            (blocks[name], item.emission_rate(system) * time.step_hours) for name, item in system.components.items()
        ]
        model.co2.emissions = pyo.Constraint(expr=horizon_sum(rates, time.steps) <= model.co2.allowance)
        model.co2_cap = pyo.Constraint(expr=model.co2.allowance <= system.co2_cap)

    for name, component in system.components.items():
        component.couple(blocks[name], system)

    running = [
        (blocks[name], cost * time.step_hours) for name in blocks for cost in hourly_costs(name, system).values()
    ]
    annual = [
        (blocks[name], cost * time.years)
        for name, component in system.components.items()
        for cost in component.annual_costs(system).values()
    ]
    model.cost = pyo.Expression(expr=horizon_sum(running, time.steps) + horizon_sum(annual, 1))
    model.objective = pyo.Objective(expr=model.cost)
    return model
