"""The rules' records as values of the components' variables, the same ones that the LP has."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from wendewerk.components import DistrictHeating, SmartGrid
from wendewerk.components.heater import Heater
from wendewerk.core.errors import InfeasibleError
from wendewerk.core.time import Array
from wendewerk.core.units import readable
from wendewerk.model.collect import Schedule
from wendewerk.model.rules.dispatch import Dispatch
from wendewerk.model.rules.state import heat_of, power_limit, store_names
from wendewerk.model.shortfall import describe_shortfall


def schedule_of(dispatch: Dispatch, capacities: Mapping[str, float]) -> Schedule:
    """Raises InfeasibleError where the rules leave a demand unmet."""
    layout, s, dt = dispatch.layout, dispatch.state, dispatch.dt
    system, parts = layout.system, layout.components
    schedule: Schedule = {name: {key: size.min for key, size in item.sizes().items()} for name, item in parts.items()}

    def put(name: str | None, **variables: Any) -> None:
        if name is not None:
            schedule[name] |= variables

    stores = [*s.gas_stores.T, s.district_store, *s.buffers.T, *s.electric_stores.T]
    for name, store, start in zip(store_names(layout), stores, s.start_levels, strict=True):
        level = np.clip(store["level"], 0, store["size"])  # takes off rounding only; the audit would see more
        put(
            name,
            charge=store["charged"] / dt,
            discharge=store["discharged"] / dt,
            level=level,
            start_level=start,
        )
    put(layout.district_store, spill=(s.ledgers["waste_heat"] - s.district_store["charged"]) / dt)
    names = [layout.electrolysis, layout.methanation, layout.district_heater]
    plants = [s.electrolysis, s.methanation, s.district_heater, *s.generators.T, *s.boilers.T, *s.heaters.T]
    for name, plant in zip([*names, *layout.generators, *layout.boilers, *layout.heaters], plants, strict=True):
        put(name, input=plant["drawn"] / dt)
    for name, item in layout.of(DistrictHeating).items():
        put(name, input=heat_of(item, layout) / item.efficiency)
    for name, plant in zip(layout.conventional, s.conventional.T, strict=True):
        put(name, output=plant["output"] / dt)
    for name, grid in layout.of(SmartGrid).items():
        put(name, **_shifts(dispatch.shifted[name], grid.reach(system)))

    residual = s.ledgers["residual"] / dt
    missing = {bus: system.demand(bus) for bus in layout.heat_buses if not layout.heaters_on(bus)}
    if layout.district is not None and layout.district_heater is None:
        missing[layout.district] = s.district_heater["drawn"] / dt
        residual = residual + missing[layout.district]
    needs = [np.maximum(-residual, 0), *(gas["imported"] / dt for gas in s.gases.T)]
    for bus, name, need in zip(
        [layout.power, *layout.gas_buses], [layout.power_import, *layout.gas_imports], needs, strict=True
    ):
        imported = np.minimum(need, power_limit(parts.get(name or "")))
        put(name, output=imported)
        if bus is not None:
            missing[bus] = need - imported

    surplus = np.maximum(residual, 0)
    exported = np.minimum(surplus, power_limit(parts.get(layout.power_export or "")))
    put(layout.power_export, input=exported)
    available = {name: capacities[name] * share for name, share in dispatch.usable.items()}
    used = 1 - (surplus - exported) / np.maximum(sum(available.values()), 1e-300)
    for name, power in available.items():
        put(name, capacity=capacities[name], output=power * np.maximum(used, 0))

    noise = 1e-9 * max(float(system.demand(bus).max()) for bus in system.buses)
    causes = [
        describe_shortfall(bus, np.where(short > noise, short, 0), system.time)
        for bus, short in missing.items()
        if short.max() > noise
    ]
    for name, heater in layout.of(Heater).items():
        rate = heater.rate().value(schedule[name])
        with np.errstate(divide="ignore"):
            needed = np.divide(rate, heater.availability, out=np.zeros_like(rate), where=rate > 0)
        if needed.max() > heater.capacity.max + noise or np.isinf(needed.max()):
            step = int(needed.argmax())
            causes.append(
                f"{name} must run at {readable(rate[step], 'MW')} at {system.time.label(step)}, "
                "more than its capacity and availability allow."
            )
        put(name, capacity=float(np.clip(needed.max(), heater.capacity.min, heater.capacity.max)))
    if causes:
        raise InfeasibleError("The rules cannot meet the demand.\n" + "\n".join(causes))
    return schedule


def _shifts(shifted: Array, reach: int) -> dict[str, Array]:
    variables = {
        "less": np.maximum(shifted, 0),
        "more": np.maximum(-shifted, 0),
        "backlog": np.cumsum(shifted),
    }
    for key in ("less", "more"):
        total = np.cumsum(variables[key])
        variables[f"recent_{key}"] = total - np.concatenate([np.zeros(min(reach, len(total))), total[:-reach]])
    return variables
