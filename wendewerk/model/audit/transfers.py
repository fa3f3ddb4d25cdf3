"""The audit of levies and grants, from their parameters and the finished dataset."""

from typing import Any

import numpy as np

from wendewerk.components.controlled_charging import ControlledCharging
from wendewerk.components.grant import Grant
from wendewerk.components.levy import Levy


def check_transfer(check: Any, name: str, item: Levy | Grant) -> None:
    """Hold a levy to the flow that it is on, and a grant to the investment."""
    if isinstance(item, Grant):
        due = -item.share * float(check.data["cost"].sel(component=item.component, cost_kind="investment"))
        scale = abs(due) + check.noise(1.0)
    else:
        levied = check.variables[name, "levied"]
        if item.variable is not None:
            check.equal(f"{name} misses what it is levied on", levied, check.variables[item.component, item.variable])
        elif isinstance(check.system.components[item.component], ControlledCharging):
            metered = check.variables[item.component, "discharge" if item.direction == "fed" else "charge"]
            check.equal(f"{name} misses what it is levied on", levied, metered)
        else:
            flow = check.flow(item.component, item.bus or next(b for c, b in check.flows if c == item.component))
            for other, chargers in item.metered_apart(check.system).items():
                replaced = check.variables[other, "charge"] - check.variables[other, "discharge"]
                flow = flow + check.flow(other, chargers.vehicles(check.system).bus) + replaced
            if item.direction is None:
                check.equal(f"{name} misses what it is levied on", levied, np.abs(flow))
            else:  # what goes both ways at once is more than the net flow shows
                net = np.maximum(flow if item.direction == "fed" else -flow, 0)
                check.at_most(f"{name} misses what it is levied on", net, levied)
        due = float(np.sum(item.rate * levied) * check.dt)
        scale = float(np.sum(np.abs(item.rate * levied)) * check.dt) + check.noise(item.rate)
    check.equal(f"{name} has a wrong cost", check.by_component["cost"][name].sum(), due, "EUR", scale)
