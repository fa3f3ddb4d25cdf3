"""Which part each component plays in the rules, and what has no rule."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from wendewerk import components as c
from wendewerk.components.equipment import BasePlant
from wendewerk.components.heater import Heater
from wendewerk.components.storage import BaseStorage, InlineStorage

#: Exactly these classes have a rule. A subclass may change their equations, so it has none.
RULED: tuple[type[c.Component], ...] = (
    *(
        c.Demand,
        c.Mobility,
        c.SmartGrid,
        c.Renewable,
        c.Wind,
        c.Solar,
        c.ConventionalPlant,
        c.Import,
        c.Export,
    ),
    *(c.Battery, c.PumpedHydro, c.Electrolysis, c.Methanation, c.GasStorage, c.FuelCell, c.GasToPower),
    *(c.Boiler, c.HeatPump, c.ElectricHeater, c.DistrictHeating, c.HeatBuffer, c.DistrictHeatStorage),
)
GASES = ("hydrogen", "methane")


class Layout:
    """The components of a system by their part in the rules. `refusals` says what does not fit."""

    def __init__(self, system: c.System) -> None:
        self.system = system
        self.refusals = [
            f"{name}: the type {item.type} has no rule."
            for name, item in system.components.items()
            if type(item) not in RULED
        ]
        self.components: dict[str, Any] = {n: item for n, item in system.components.items() if type(item) in RULED}
        used = [bus for bus in system.buses if any(name in self.components for name, _ in system.flows_on(bus))]
        by_carrier = {kind: [bus for bus in used if system.buses[bus] == kind] for kind in ("electricity", *GASES)}
        self.power, *self.gas_buses = (self._one(buses, f"{kind} bus") for kind, buses in by_carrier.items())
        self.district = self._one(
            [item.input for item in self.of(c.DistrictHeating).values()]
            + [item.bus for item in self.of(c.DistrictHeatStorage).values()],
            "district heat bus",
        )
        self.heat_buses = [bus for bus in used if system.buses[bus] == "heat" and bus != self.district]
        self.refusals += [
            f"{bus}: the rules know no carrier '{system.buses[bus]}', only electricity, hydrogen, methane and heat."
            for bus in used
            if system.buses[bus] not in (*by_carrier, "heat")
        ]

        self.electrolysis = self._one(list(self.of(c.Electrolysis)), "electrolysis")
        self.methanation = self._one(list(self.of(c.Methanation)), "methanation")
        self.gas_stores = [self._on(c.GasStorage, bus) for bus in self.gas_buses]
        self.gas_imports = [self._on(c.Import, bus) for bus in self.gas_buses]
        self.power_import, self.power_export = self._on(c.Import, self.power), self._on(c.Export, self.power)
        self.district_store = self._on(c.DistrictHeatStorage, self.district)
        self.buffers = [self._on(c.HeatBuffer, bus) for bus in self.heat_buses]
        electric = self.of(c.HeatPump, c.ElectricHeater)
        self.heaters = [name for name, item in electric.items() if item.output != self.district]
        self.district_heater = self._one([n for n in electric if n not in self.heaters], "district heater")
        self.boilers = list(self.of(c.Boiler))
        self.renewables = list(self.of(c.Renewable))
        self.electric_stores = self._by_priority(self.of(c.Battery, c.PumpedHydro))
        self.conventional = self._by_priority(self.of(c.ConventionalPlant))
        turbines = self.of(c.GasToPower)
        self.generators = [
            *self.of(c.FuelCell),
            *sorted(turbines, key=lambda n: system.buses[turbines[n].input]),
        ]
        for name, item in self.components.items():
            self.refusals += [f"{name}.{problem}" for problem in self._problems(item)]
        for bus in self.heat_buses:
            heaters = self.heaters_on(bus)
            if len(heaters) > 1 and any(item.share is None for item in heaters.values()):
                self.refusals.append(f"{', '.join(heaters)}: the rules need each one's share of the heat on '{bus}'.")

    def of(self, *classes: type[c.Component]) -> dict[str, Any]:
        """The components of these classes."""
        return {name: item for name, item in self.components.items() if isinstance(item, classes)}

    def heaters_on(self, bus: str) -> dict[str, Any]:
        return {name: item for name, item in self.of(Heater).items() if item.output == bus}

    def _on(self, kind: type[c.Component], bus: str | None) -> str | None:
        return self._one([name for name, item in self.of(kind).items() if item.bus == bus], f"{kind.type} on a bus")

    def _one(self, names: list[str], what: str) -> str | None:
        if len(set(names)) > 1:
            self.refusals.append(f"{', '.join(dict.fromkeys(names))}: the rules know only one {what}.")
        return names[0] if names else None

    @staticmethod
    def _by_priority(components: Mapping[str, Any]) -> list[str]:
        return sorted(components, key=lambda name: components[name].priority)

    def _problems(self, item: Any) -> Iterator[str]:
        if not isinstance(item, c.Renewable | Heater):
            yield from (f"{key}: the rules need a fixed size." for key, size in item.sizes().items() if not size.fixed)
        if getattr(item, "ramp_limit", None) is not None:
            yield "ramp_limit: has no rule."
        defaults = type(item).model_fields
        yield from (f"{key}: has no rule." for key in item.without_rule if getattr(item, key) != defaults[key].default)
        if isinstance(item, BasePlant):
            yield from (f"{key}: has no rule." for key in item.on_off_keys())
        if getattr(item, "waste_heat", 0) and (item.waste_heat_bus != self.district or not self.district_store):
            yield "waste_heat_bus: the rules need a district_heat_storage there."
        places: dict[Any, list[Any]] = {
            (c.Renewable, c.SmartGrid, c.Export): [self.power],
            (c.Import,): [self.power, *self.gas_buses],
            (c.HeatBuffer,): self.heat_buses,
        }
        for classes, buses in places.items():
            if isinstance(item, classes) and item.bus not in buses:
                yield f"bus: has no rule on '{item.bus}'."
        if isinstance(item, Heater) and item.output == self.district:
            if isinstance(item, c.Boiler | c.DistrictHeating):
                yield "output: on the district heat bus, only an electric heater or a heat pump has a rule."
            if item.share is not None:
                yield "share: the district heater covers what waste heat does not, so it takes no share."
        if isinstance(item, BaseStorage):
            if np.any(item.min_level):
                yield "min_level: has no rule."
            if item.final_level is not None:
                yield "final_level: has no rule."
            if isinstance(item, InlineStorage) and not item.pass_through:
                yield "pass_through: the rules need it to be true."
            if isinstance(item, c.GasStorage | c.HeatBuffer) and "capacity" in item.sizes():
                yield "capacity: the rules pass everything through this storage, so its power cannot be limited."
