"""The records of the time loop, filled from the components' own parameters."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from wendewerk.components import DistrictHeating, HeatBuffer
from wendewerk.core.time import Array
from wendewerk.model.rules import records
from wendewerk.model.rules.layout import GASES, Layout
from wendewerk.model.rules.steps import level_needed


def power_limit(component: Any) -> Any:
    """The MW that a component of fixed size can reach in each step; 0 if it is absent."""
    if component is None:
        return 0.0
    size = component.sizes().get("capacity")
    return np.inf if size is None else size.max * component.availability


def heat_of(heater: Any, layout: Layout) -> Array:
    """The MW of heat that a heater must give. The only one on its bus needs no share."""
    return np.asarray((1.0 if heater.share is None else heater.share) * layout.system.demand(heater.output))


def initial_state(layout: Layout) -> records.State:
    """Every parameter in its record. An absent component is one of size 0."""
    system, parts = layout.system, layout.components
    steps, dt = system.time.steps, system.time.step_hours

    def table(dtype: Any, names: Sequence[Any], fields: Callable[[Any], dict[str, Any]]) -> Any:
        array = np.zeros((steps, len(names)), dtype)
        for column, name in enumerate(names):
            for key, values in fields(parts.get(name)).items():
                array[key][:, column] = values
        return array

    def store(item: Any) -> dict[str, Any]:
        if item is None:
            return {"kept": 1.0, "eta_in": 1.0, "eta_out": 1.0}
        return {
            "size": item.sizes()["energy_capacity"].max,
            "kept": item.self_discharge.kept(system.time),
            **dict(zip(("eta_in", "eta_out"), item.efficiencies(), strict=True)),
            "pump": getattr(item, "pump_power", 0.0),
            "limit": power_limit(item) * dt,
            "waste_share": getattr(item, "waste_heat", 0.0),
        }

    def gas_of(item: Any) -> int:
        return GASES.index(system.buses[item.input]) if system.buses[item.input] in GASES else 0

    def plant(item: Any) -> dict[str, Any]:
        if item is None:
            return {"efficiency": 1.0}
        limit = power_limit(item) * dt * (item.main_yield() if item.capacity_on == "input" else 1.0)
        return {
            "efficiency": item.main_yield(),
            "limit": limit,
            "waste_share": item.waste_heat,
            "gas": gas_of(item),
        }

    def heater(item: Any) -> dict[str, Any]:
        if item is None:
            return {"efficiency": 1.0}
        return {"efficiency": item.main_yield(), "demand": heat_of(item, layout) * dt}

    def boiler(item: Any) -> dict[str, Any]:
        shares = [other.share or 0 for other in layout.heaters_on(item.output).values() if other.buffered]
        part = 1.0 if item.share is None else item.share / (sum(shares) or 1)
        return heater(item) | {
            "part": part,
            "gas": gas_of(item),
            "buffer": layout.heat_buses.index(item.output),
        }

    def conventional(item: Any) -> dict[str, Any]:
        return {"limit": power_limit(item) * dt, "emissions": item.emissions, "waste_share": item.waste_heat}

    def demand(bus: str | None) -> Any:
        return 0.0 if bus is None else system.demand(bus) * dt

    ledgers = np.zeros(steps, records.LEDGER)
    stations = (heat_of(item, layout) / item.efficiency for item in layout.of(DistrictHeating).values())
    ledgers["district_demand"] = demand(layout.district) + sum(stations) * dt
    gases = table(records.GAS, layout.gas_imports, lambda item: {"import_limit": power_limit(item) * dt})
    for column, bus in enumerate(layout.gas_buses):
        gases["demand"][:, column] = demand(bus)
    boilers = table(records.PLANT, layout.boilers, boiler)
    buffers = table(records.STORE, layout.buffers, store)
    buffer_demands = np.zeros(buffers.shape)
    for column, buffer in enumerate(boilers["buffer"][0]):
        buffer_demands[:, buffer] += boilers["demand"][:, column]
    budgets = np.zeros(len(layout.conventional), records.BUDGET)
    budgets["factor"] = 1.0
    budgets["before_storage"] = [parts[name].position == "before_storage" for name in layout.conventional]

    def start_level(name: str | None) -> float:
        item = parts.get(name or "")
        if item is not None and item.initial_level is not None:
            return float(item.initial_level.of(item.sizes()["energy_capacity"].max))
        if isinstance(item, HeatBuffer) and item.cyclic:
            column = layout.buffers.index(name)
            return level_needed(buffers[0, column], buffer_demands[0, column])
        return 0.0

    return records.State(
        ledgers,
        gases,
        table(records.STORE, layout.gas_stores, store),
        table(records.STORE, [layout.district_store], store).ravel(),
        buffers,
        buffer_demands,
        table(records.STORE, layout.electric_stores, store),
        table(records.PLANT, [layout.electrolysis], plant).ravel(),
        table(records.PLANT, [layout.methanation], plant).ravel(),
        table(records.PLANT, layout.generators, plant),
        boilers,
        table(records.PLANT, layout.heaters, heater),
        table(records.PLANT, [layout.district_heater], heater).ravel(),
        table(records.CONVENTIONAL, layout.conventional, conventional),
        budgets,
        np.array([start_level(name) for name in store_names(layout)]),
    )


def store_names(layout: Layout) -> list[str | None]:
    """The storages in the order of the state's start levels."""
    return [*layout.gas_stores, layout.district_store, *layout.buffers, *layout.electric_stores]
