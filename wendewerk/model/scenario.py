"""The description of an energy system."""

import os
from collections.abc import Mapping
from typing import Annotated, Any, Literal

import pandas as pd
from pydantic import PrivateAttr

from wendewerk.components.base import Component, component_from
from wendewerk.components.system import System, region_of
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.limits import MAX_COMPONENTS
from wendewerk.core.parameters import FrozenDict, Parameters
from wendewerk.core.quantities import Amount, Number, Reader, Section, TotalOrYearly
from wendewerk.data.dataset import Data
from wendewerk.model.changes import with_changes
from wendewerk.model.horizon import Horizon
from wendewerk.model.regions import RegionNames, refuse_shared_defaults, written_out
from wendewerk.model.resolve import resolve
from wendewerk.model.tables import Table

#: The version of the scenario format that is written.
FORMAT = 1


class Limits(Parameters):
    """Limits on the system as a whole."""

    co2: Annotated[Amount | None, TotalOrYearly("t")] = None
    """The cap on all emissions. A yearly cap is scaled to the horizon and holds for it as a whole."""


def _names(value: Any, example: str) -> dict[str, Any]:
    if not isinstance(value, Mapping) or not value:
        raise InputError(f"expected names with a value each, as in {example}.")
    if len(value) > MAX_COMPONENTS:
        raise InputError(f"{len(value):,} entries are past the limit of {MAX_COMPONENTS:,}.")
    for name in value:
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise InputError(f"{name!r} cannot be a name; a name is printable text.")
    return dict(value)


class _Buses(Reader):
    def read(self, value: Any) -> FrozenDict:
        buses = _names(value, "{power: electricity}")
        for name, carrier in buses.items():
            if not isinstance(carrier, str) or not carrier:
                raise InputError(f".{name}: expected its carrier, such as electricity, hydrogen or heat.")
        return FrozenDict(buses)

    def schema(self) -> dict[str, Any]:
        return {"type": "object", "additionalProperties": {"type": "string"}}


class _Components(Reader):
    def read(self, value: Any) -> FrozenDict:
        components, problems = {}, []
        for name, item in _names(value, "{homes: {type: demand, bus: power, power: 4 MW}}").items():
            try:
                with place(f".{name}"):
                    components[name] = component_from(item)
            except InputError as error:
                problems.append(str(error))
        if problems:
            raise InputError("\n".join(problems[:20]))
        return FrozenDict(components)

    def schema(self) -> dict[str, Any]:
        return {"type": "object"}


class _DataSource(Reader):
    def read(self, value: Any) -> Any:
        if isinstance(value, list | tuple) and value:
            return [self.read(item) for item in value]
        if not isinstance(value, str | os.PathLike | pd.DataFrame | Data):
            raise InputError("expected 'synthetic', a file, a folder, a DataFrame or a list of these.")
        return value.copy() if isinstance(value, pd.DataFrame) else value

    def schema(self) -> dict[str, Any]:
        return {"type": ["string", "array"], "items": {"type": "string"}}


class Scenario(Parameters):
    """An energy system: buses, the components between them, and the time it covers. It never changes."""

    name: str = "scenario"
    """What results are called."""
    description: str = ""
    """What it is about."""
    data: Annotated[Any, _DataSource()] = "synthetic"
    """Where `{column: ...}` series come from: `synthetic`, a file, a folder of exports, or a list."""
    time: Annotated[Horizon, Section(Horizon)] = Horizon()
    """The horizon."""
    interest_rate: Annotated[float, Number("1", high=0.99, also="1/a")] = 0.0
    """The yearly interest on investments."""
    co2_price: Annotated[float, Number("EUR/t")] = 0.0
    """What each tonne emitted costs."""
    population: Annotated[float | None, Number("1", positive=True)] = None
    """For the accounts: the people that the system serves."""
    households: Annotated[float | None, Number("1", positive=True)] = None
    """For the accounts: the households that it serves."""
    rules: Literal["priority", "merit_order"] = "priority"
    """Which rules a run by rules follows: the published priorities, or the hourly merit order of a local system."""
    mip_gap: Annotated[float, Number("1", high=0.5)] = 1e-3
    """With on-off decisions: by what share the cost may lie above the least possible."""
    regions: Annotated[tuple[str, ...], RegionNames()] = ()
    """Each region with its `template`, `buses` and `components`. A name in it is `region.name` elsewhere."""
    buses: Annotated[dict[str, str], _Buses()]
    """Each bus's name and its carrier: electricity, hydrogen, methane, heat or any other word."""
    components: Annotated[dict[str, Component], _Components()]
    """Each component by its name."""
    limits: Annotated[Limits, Section(Limits)] = Limits()
    """Limits on the system as a whole."""

    #: Holds the data once it is read. Copies with the same data share it.
    _data: list[Data] = PrivateAttr(default_factory=list)

    def __init__(self, /, **values: Any) -> None:
        """Beside its fields it takes `templates`, which only serve to write out the regions."""
        super().__init__(**written_out(values))

    def check_values(self) -> None:
        for region in self.regions:
            if not any(name.startswith(f"{region}.") for name in (*self.buses, *self.components)):
                raise InputError(f"regions.{region}: has no bus and no component.")
        for name, component in self.components.items():
            with place(f"components.{name}."):
                component.check_buses(self.buses)
                refuse_shared_defaults(component, region_of(name, self.regions), self.buses)
                for key in component.references:
                    if unknown := [other for other in component.referred(key) if other not in self.components]:
                        hint = suggest(unknown[0], self.components)
                        raise InputError(f"{key}: there is no component '{unknown[0]}'. {hint}")

    def with_values(self, values: Mapping[str, Any]) -> "Scenario":
        """A copy with other values, such as `{"battery.capacity": "5 GW", "limits.co2": "10 Mt/a"}`.

        None takes a value back to its default, or removes a component. A new name adds one.
        `*` stands for each region that has the component, as in `*.battery.capacity`.
        """
        current = self.given() | {"components": dict(self.components)}
        changed = Scenario(**with_changes(current, values, type(self).model_fields))
        if not any(key == "data" for key in values) and changed.time.zone == self.time.zone:
            changed._data = self._data
        return changed

    def check(self) -> None:
        """Read every series and raise an InputError for anything that would stop a run before it starts."""
        self.resolved()

    def resolved(self) -> System:
        """Private: the scenario with its time axis and its series as arrays."""
        return resolve(self)

    def loaded_data(self) -> Data:
        """Private: the data, read once."""
        if not self._data:
            from wendewerk.data.sources import load_data

            self._data.append(load_data(self.data, zone=self.time.zone))
        return self._data[0]

    def _table(self) -> Table:
        rows = []
        for name, component in self.components.items():
            given, buses = component.given(), component.bus_names()
            sizes = [_written(given[key]) for key in ("capacity", "energy_capacity", "energy") if key in given]
            rows.append([name, component.type, ", ".join(buses.values()), ", ".join(sizes)])
        return Table(f"Scenario {self.name}", ["Component", "Type", "Buses", "Size"], rows, text_columns=4)

    def __repr__(self) -> str:
        return self._table().text()

    __str__ = __repr__

    def _repr_html_(self) -> str:
        return self._table().html()


def _written(size: Any) -> str:
    if not isinstance(size, Mapping):
        return str(size)
    return f"chosen: {size.get('min', 0)} to {size['max']}" if size.get("max") is not None else "chosen"


def require_scenario(value: object) -> Scenario:
    """The argument, if it is a Scenario."""
    if not isinstance(value, Scenario):
        raise InputError(f"Expected a Scenario, but got {value!r:.60}. load() reads one by name or from a file.")
    return value
