"""The audit's checks of the components that move demand, from parameters and the dataset alone."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wendewerk import components as c
from wendewerk.core.time import Array

if TYPE_CHECKING:
    from wendewerk.model.audit.check import Check


def check_demand_response(check: "Check", name: str, item: c.DemandResponse) -> None:
    """Taken in order, each MWh that is shifted is settled in time, and only a step's own load leaves it."""
    delayed, made_up, advanced, spared, shed = (
        check.variables[name, key] for key in ("delayed", "made_up", "advanced", "spared", "shed")
    )
    less, more, load = delayed + spared + shed, made_up + advanced, item.movable(check.system)
    check.equal(f"{name} feeds other than it shifts", check.flow(name, item.bus), less - more)
    check.at_most(f"{name} moves more than its load", less, load)
    check.at_most(f"{name} sheds too much", shed, 0.0 if item.shed_cost is None else item.max_shed * load)
    check.within_capacity(name, item, np.maximum(less, more))
    for opened, closed, key in ((delayed, made_up, "max_delay"), (advanced, spared, "max_advance")):
        if 0 < (hours := getattr(item, key)) / check.dt < 1 - 1e-9:
            check.warnings.append(f"{name}.{key} is shorter than a step, {check.dt:g} h, so it has no effect.")
        check.at_most(f"{name} settles a shift before it is made", np.cumsum(closed), np.cumsum(opened))
        _check_settled(check, name, opened, closed, hours)
    check.cost(name, item, more, 0.0, float((item.shed_cost or 0.0) * shed.sum() * check.dt))


def check_smart_grid(check: "Check", name: str, item: c.SmartGrid) -> None:
    """No step falls or rises by more than the share, and each MWh is made up for within the period."""
    less, more = check.variables[name, "less"], check.variables[name, "more"]
    check.equal(f"{name} feeds other than it shifts", check.flow(name, item.bus), less - more)
    most = item.share * check.system.demand(item.bus)
    check.at_most(f"{name} moves more than its share", np.maximum(less, more), most)
    _check_settled(check, name, less, more, item.period)
    _check_settled(check, name, more, less, item.period)


def check_load_shift(check: "Check", name: str, item: c.LoadShift) -> None:
    """Each window keeps its energy and its bounds, and a given price is paid in full."""
    load = pd.Series(item.movable(check.system))
    shifted, window = load - check.flow(name, item.bus), load.index // round(item.window / check.dt)
    low, high, mean = (load.groupby(window).transform(key).to_numpy() for key in ("min", "max", "mean"))
    check.equal(f"{name} misses a window's energy", shifted.groupby(window).transform("mean").to_numpy(), mean)
    check.at_most(f"{name} falls too low", np.maximum(low - item.below_min, 0), shifted.to_numpy())
    check.at_most(f"{name} rises too high", shifted.to_numpy(), high + item.above_max)
    if item.price is not None:
        bills = item.price * shifted.to_numpy() * check.dt
        scale = np.abs(bills).sum() + check.noise(item.price)
        check.equal(f"{name} has a wrong cost", check.by_component["cost"][name].sum(), bills.sum(), "EUR", scale)


def _check_settled(check: "Check", name: str, opened: Array, closed: Array, hours: float) -> None:
    deadline = np.minimum(np.arange(len(opened)) + int(hours / check.dt + 1e-9), len(opened) - 1)
    check.at_most(f"{name} shifts for too long", np.cumsum(opened), np.cumsum(closed)[deadline])


def check_controlled_charging(check: "Check", name: str, item: c.ControlledCharging) -> None:
    """The batteries under control stay within their bounds while they cover the driving, and end as they began."""
    fleet, time = item.vehicles(check.system), check.system.time
    capacity, size = check.by_component["capacity"][name], fleet.count * fleet.battery_capacity
    share, (load, uncontrolled) = capacity / (fleet.count * fleet.charging_power), fleet.charging(time)
    charge, discharge = check.variables[name, "charge"], check.variables[name, "discharge"]
    check.equal(f"{name} feeds other than it charges", check.flow(name, fleet.bus), share * load - charge + discharge)
    check.at_most(
        f"{name} exceeds its chargers", charge + discharge, item.availability * fleet.plugged(time) * capacity
    )
    check.at_most(f"{name} feeds back", discharge * (not item.vehicle_to_grid), 0.0)
    gain = fleet.charge_efficiency * charge - discharge / item.discharge_efficiency - share * fleet.driving(time)
    level, scale = share * uncontrolled[-1] + np.cumsum(gain) * check.dt, check.power * max(check.dt, 1) + size * 1e-2
    check.at_most(f"{name} overfills the batteries", level, share * size, "MWh", scale)
    least = share * np.minimum(item.min_level * size, uncontrolled)
    check.at_most(f"{name} drains the batteries too far", least, level, "MWh", scale)
    check.equal(f"{name} does not end as it started", level[-1], share * uncontrolled[-1], "MWh", scale)
    layers = [check.variables.get((name, f"discharge_{n + 1}"), discharge) for n in range(len(item.wear_cost))]
    check.cost(name, item, discharge, 0.0, float(np.dot(item.wear_cost, np.sum(layers, axis=1)) * check.dt))
    both = np.minimum(charge, discharge / (fleet.charge_efficiency * item.discharge_efficiency))
    check.warn_of_burning(name, both * (1 - fleet.charge_efficiency * item.discharge_efficiency))
