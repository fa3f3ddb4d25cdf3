"""The audit's checks of tanks, pumps, waste heat and heaters, from parameters and the dataset alone."""

from typing import TYPE_CHECKING

import numpy as np

from wendewerk.components.chiller import BaseChiller
from wendewerk.components.conventional_plant import ConventionalPlant
from wendewerk.components.converter import ConversionPlant
from wendewerk.components.desalination import Desalination
from wendewerk.components.equipment import BasePlant
from wendewerk.components.gas_storage import GasStorage
from wendewerk.components.heat_buffer import HeatBuffer
from wendewerk.components.heat_demand import HeatDemand, whole_years
from wendewerk.components.heat_pump import HeatPump
from wendewerk.components.heater import Heater
from wendewerk.components.pump import Pumped
from wendewerk.components.storage import Storage
from wendewerk.components.stratified_tank import StratifiedTank
from wendewerk.components.sunlit import Collector
from wendewerk.components.system import System
from wendewerk.components.waste_heat import GivesWasteHeat
from wendewerk.core.time import Array
from wendewerk.physics.tanks import DENSITY, HEAT_CAPACITY

if TYPE_CHECKING:
    from wendewerk.model.audit.check import Check


def tank_levels(tank: StratifiedTank, system: System, size: float, before: Array, net: Array) -> Array:
    """The level after each step, from the areas and temperatures of the walls and the `net` MW that it gets."""
    u_value = tank.u_value
    if u_value is None:
        insulation = (tank.insulation_thickness or 0.0) / tank.insulation_conductivity
        u_value = 1 / (1 / tank.inner_transfer + insulation + 1 / tank.outer_transfer)
    spread, lid = tank.hot_temperature - tank.cold_temperature, np.pi * tank.diameter**2 / 4
    metres_per_mwh = 3.6e9 / (DENSITY * HEAT_CAPACITY * spread) / lid
    tanks = size * metres_per_mwh / tank.height if tank.height else float(size > 0)
    hot, cold = tank.hot_temperature - tank.air_temperature, tank.cold_temperature - tank.air_temperature
    full, empty = (-cold, -hot) if system.buses[tank.bus] == "cold" else (hot, cold)
    side = np.pi * tank.diameter * metres_per_mwh * (before * full + (size - before) * empty)
    loss = u_value * (side + tanks * lid * (full + empty)) / 1e6
    # The loss follows the level, so each hour's change is this much smaller than the one before.
    slowing = u_value * np.pi * tank.diameter * metres_per_mwh * spread / 1e6
    dt = system.time.step_hours
    hours = (1 - (1 - slowing) ** dt) / slowing if slowing > 1e-9 else dt
    return np.asarray(before + (net - loss) * hours)


def check_side_flows(check: "Check", name: str, plant: BasePlant) -> None:
    """Check the electricity of a plant's pumps, and what desalination draws."""
    if isinstance(plant, Desalination):
        water = check.flow(name, plant.bus)
        for bus, use in ((plant.power_bus, plant.electricity_use), (plant.heat_bus, plant.heat_use)):
            if use is not None:
                check.equal(f"{name} misses what it draws from {bus}", -check.flow(name, bus), use * water)
        least = plant.must_run * plant.availability * np.nan_to_num(check.by_component["capacity"][name])
        check.at_most(f"{name} runs below must_run", least, water, "m3/h")
    if not isinstance(plant, Collector | BaseChiller):
        return
    delivered = check.flow(name, plant.bus if isinstance(plant, Collector) else plant.output)
    if isinstance(plant, Pumped) and plant.pump_power:
        check.equal(f"{name} misses its pump power", -check.flow(name, plant.power_bus), plant.pump_power * delivered)


def check_storage_pumps(check: "Check", name: str, store: GasStorage) -> None:
    """All gas that goes in or out is pumped."""
    if store.pump_power:
        moved = check.variables[name, "charge"] + check.variables[name, "discharge"]
        check.equal(f"{name} misses its pump power", -check.flow(name, store.power_bus), store.pump_power * moved)


def check_waste_heat(check: "Check", name: str, item: GivesWasteHeat) -> None:
    """It is the stated share of the losses, of the heat that a chiller rejects, or of a power plant's output."""
    if not item.waste_heat:
        return
    if isinstance(item, BaseChiller):
        basis = check.flow(name, item.output) - check.flow(name, item.input)
    elif isinstance(item, ConversionPlant):
        basis = check.flow(name, item.output) * (1 / item.efficiency - 1)
    elif isinstance(item, Storage):
        charge, discharge = check.variables[name, "charge"], check.variables[name, "discharge"]
        basis = charge * (1 - item.charge_efficiency) + discharge * (1 / item.discharge_efficiency - 1)
    else:
        assert isinstance(item, ConventionalPlant)
        basis = check.flow(name, item.bus)
    check.equal(f"{name} misses its waste heat", check.flow(name, item.waste_heat_bus), item.waste_heat * basis)


def check_heat_share(check: "Check", name: str, heater: Heater) -> None:
    """A heater meets its share of the demand. Boilers behind a buffer fill it in the ratio of their shares."""
    if heater.share is None:
        return
    on_bus = check.joined_to(heater.output)
    buffers = [other for other, item in on_bus if isinstance(item, HeatBuffer) and item.pass_through]
    due = heater.share * check.system.demand(heater.output)
    if heater.share and heater.buffered and buffers:
        together = sum(item.share or 0.0 for _, item in on_bus if isinstance(item, Heater) and item.buffered)
        due = heater.share / together * check.variables[buffers[0], "charge"]
    check.equal(f"{name} misses its share", check.flow(name, heater.output), due)


def check_bands(check: "Check", name: str, pump: HeatPump) -> None:
    """Check a heat pump in series: its bands add up, and all water that it warms part way is warmed to the end."""
    count, heat = int(pump.bands), check.flow(name, pump.output)
    bands = np.array([check.variables[name, f"band_{k + 1}"] for k in range(count)])
    check.at_most(f"{name} runs a band backwards", -bands.min(axis=0), 0.0)
    check.equal(f"{name} gives other heat than its bands", heat, bands.sum(axis=0))
    drawn = (bands / np.array(pump.band_cops(check.system))).sum(axis=0)
    check.equal(f"{name} misses the COP of its bands", -check.flow(name, pump.input), drawn)
    plants = [
        other
        for other, item in check.system.components.items()
        if (other, pump.output) in check.flows and not isinstance(item, Collector)
    ]
    # A storage's own flow is no heat from a plant, but the waste heat of its inverters is.
    made = sum(
        np.maximum(check.flow(other, pump.output), 0.0)
        for other in plants
        if (other, "charge") not in check.variables or getattr(check.system.components[other], "bus", "") != pump.output
    )
    full_lift = (bands * count / np.arange(1, count + 1)[:, None]).sum(axis=0)
    check.at_most(f"{name} leaves water below the supply temperature", full_lift, made)


def unscaled_demand(name: str, demand: HeatDemand, system: System) -> list[str]:
    """A warning if a part of a year is scaled by a climate that is neither its own nor the user's choice."""
    if demand.mean_temperature is not None or not demand.energy.per_year:
        return []
    if whole_years(system.time) or "synthetic" in system.provenance.source.split(", "):
        return []
    return [
        f"{name}: the horizon is less than a year, so its yearly energy is taken to be that of an average place in "
        "Germany. Give mean_temperature, the yearly mean of this place."
    ]
