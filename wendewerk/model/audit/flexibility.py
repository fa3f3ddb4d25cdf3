"""The audit's checks of demand response and controlled charging, from parameters and the dataset alone."""

from typing import TYPE_CHECKING

import numpy as np

from wendewerk import components as c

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
        so_far, settled, reach = np.cumsum(opened), np.cumsum(closed), int(hours / check.dt + 1e-9)
        deadline = np.minimum(np.arange(len(opened)) + reach, len(opened) - 1)
        check.at_most(f"{name} settles a shift before it is made", settled, so_far)
        check.at_most(f"{name} shifts for too long", so_far, settled[deadline])
    check.cost(name, item, more, 0.0, float((item.shed_cost or 0.0) * shed.sum() * check.dt))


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
