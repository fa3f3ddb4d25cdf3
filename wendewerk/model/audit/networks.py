"""The audit's checks of lines, the gas grid and policies. Like the rest, they read only parameters and the dataset."""

from typing import TYPE_CHECKING, Any

import numpy as np

from wendewerk import components as c
from wendewerk.components.gas_production import GasProduction
from wendewerk.components.gas_reservoir import GasReservoir
from wendewerk.components.link import Link
from wendewerk.components.policy import Policy
from wendewerk.core.time import Array

if TYPE_CHECKING:
    from wendewerk.model.audit.check import Check


def check_link(check: "Check", name: str, link: Link) -> None:
    """What is sent arrives, less its losses, within the capacity and at its cost."""
    forward, backward = check.variables[name, "forward"], check.variables[name, "backward"]
    length = link.length or 0.0
    lost = getattr(link, "loss_per_length", 0.0) * length
    for bus, out, back in ((link.from_bus, forward, backward), (link.to_bus, backward, forward)):
        check.equal(f"{name} misses its losses at {bus}", check.flow(name, bus), back * (1 - lost) - out)
    check.at_most(f"{name} runs backwards", -np.minimum(forward, backward), 0.0)
    check.within_capacity(name, link, forward + backward)
    by_length = {
        f"{kind}_cost": (getattr(link, f"{kind}_cost") or 0.0)
        + (getattr(link, f"{kind}_cost_per_length") or 0.0) * length
        for kind in ("invest", "fixed")
    }
    check.cost(name, link.model_copy(update=by_length), forward + backward, 0.0)
    burnt = 2 * np.minimum(forward, backward) * (lost + getattr(link, "compression_per_length", 0.0) * length)
    check.warn_of_burning(name, burnt, "sending both ways")


def check_compressor(check: "Check", name: str, compressor: c.Compressor) -> None:
    """The compressors of a bus draw what the work of its pipelines and storages takes."""
    needed: Any = 0.0
    done: dict[str, Array] = {}
    for other, item in check.system.components.items():
        if isinstance(item, c.Pipeline) and compressor.bus in (item.from_bus, item.to_bus):
            sent = check.variables[other, "forward" if item.from_bus == compressor.bus else "backward"]
            needed = needed + item.compression_per_length * (item.length or 0.0) * sent
        elif isinstance(item, GasReservoir) and item.bus == compressor.bus:
            needed = needed + item.compression * check.variables[other, "charge"]
        elif isinstance(item, c.Compressor) and item.bus == compressor.bus:
            drives = ((item.power_bus, item.electrical_efficiency), (item.bus, item.gas_efficiency))
            done[other] = np.asarray(sum(-check.flow(other, bus) * share for bus, share in drives if share))
    check.equal(f"the compressors on {compressor.bus} miss the work needed", sum(done.values()), needed)
    check.within_capacity(name, compressor, done[name])
    check.cost(name, compressor, done[name], 0.0)


def check_gas_plant(check: "Check", name: str, plant: Any, rate: Array) -> float:
    """The side conditions of making, importing and blending gas. Gives the cost of wear."""
    time = check.system.time
    if isinstance(plant, c.GasImport) and plant.limit is not None:
        if plant.profile is None:
            check.total_at_most(f"{name} exceeds its limit", rate, plant.limit.over(time))
        else:  # a winter week may get more than a week's part of a yearly limit
            check.at_most(f"{name} exceeds its profile", rate, plant.limit.spread(plant.profile, time))
    elif isinstance(plant, c.HydrogenBlending):
        on_bus = [(item, check.flow(n, plant.output)) for n, item in check.joined_to(plant.output)]
        blended = sum(flow for item, flow in on_bus if isinstance(item, c.HydrogenBlending))
        demand = -sum(flow for item, flow in on_bus if item.category == "demand")
        check.at_most(f"{name} exceeds its share", blended, plant.max_share * demand)
    elif isinstance(plant, GasProduction):
        return float(plant.wear_cost * np.abs(np.diff(rate)).sum())
    return 0.0


def check_gas_demand(check: "Check", name: str, demand: c.GasDemand) -> None:
    """It gets its energy, in its shape or below its highest rate, and its sources feed enough."""
    drawn, time = -check.flow(name, demand.bus), check.system.time
    if demand.max_power is None:
        check.equal(f"{name} misses its demand", drawn, demand.energy.spread(demand.profile, time))
    else:
        check.at_most(f"{name} exceeds its highest rate", drawn, demand.max_power)
        check.total_at_most(f"{name} misses its demand", -drawn, -demand.energy.over(time))
    if demand.sources:
        fed = (np.maximum(check.flow(n, demand.bus), 0) for n in demand.sources)
        passed = (
            check.variables.get((n, key), 0.0) for n in demand.sources for key in ("charge", "forward", "backward")
        )
        check.at_most(f"{name} uses gas from other sources", drawn, sum(fed) + sum(passed))


def check_policy(check: "Check", name: str, policy: Policy) -> None:
    """Caps and shares hold, and a price is paid in full."""
    system, time = check.system, check.system.time
    if isinstance(policy, c.Co2Cap | c.Co2Price):
        tonnes = [check.by_component["emissions"][n] for n in system.components if policy.covers(n, system)]
        emitted, scale = sum(tonnes), float(np.abs(tonnes).sum()) + check.power * check.dt
        if isinstance(policy, c.Co2Cap):
            check.at_most(f"{name} is exceeded", emitted, policy.limit.over(time), "t", scale)
        else:
            paid = check.by_component["cost"][name].sum()
            check.equal(f"{name} has a wrong cost", paid, policy.price * emitted, "EUR", policy.price * scale)
        return
    assert isinstance(policy, c.ImportCap | c.RenewableShare)
    feeds = [
        (other, bus, system.components[other], flow)
        for (other, bus), flow in check.flows.items()
        if policy.covers(bus, system) and policy.carrier in (None, system.buses[bus])
    ]
    if isinstance(policy, c.ImportCap):
        counted = [flow for _, _, item, flow in feeds if item.category == "import"]
        for _, bus, item, flow in feeds:
            if isinstance(item, Link) and not policy.covers(
                item.to_bus if bus == item.from_bus else item.from_bus, system
            ):
                counted.append(np.maximum(flow, 0))
        check.total_at_most(f"{name} is exceeded", sum(counted), policy.limit.over(time))
    else:
        lacking = (
            np.maximum(flow, 0)
            * (policy.share - (item.category == "renewable" or other in (policy.also_renewable or ())))
            for other, _, item, flow in feeds
            if item.category in ("renewable", "supply", "import", "conversion")
            or other in (policy.also_renewable or ())
        )
        check.total_at_most(f"{name} is missed", sum(lacking), 0.0)
