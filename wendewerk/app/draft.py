"""A scenario while it is edited. It is always one that can be saved, though it may not run yet."""

from collections.abc import Mapping
from typing import Any

from wendewerk.app.forms import changes_of, component_form, settings_form, short_path
from wendewerk.app.sketch import sketch
from wendewerk.components.base import TYPES, Component
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, suggest
from wendewerk.model.rules.simulate import rule_refusals
from wendewerk.model.scenario import Scenario

_PRIORITY_TITLES = {"storage": "Storages", "supply": "Plants"}
_MOST_UNDONE = 100


class Draft:
    """The scenario, the steps that led to it, and why it cannot run, if it cannot."""

    def __init__(self, scenario: Scenario) -> None:
        self.earlier: list[Scenario] = []
        self._adopt(scenario)

    def view(self, region: str | None) -> dict[str, Any]:
        """What the page shows of it."""
        scenario, system = self.scenario, self.system
        regions = list(scenario.regions)
        regions += [""] * any(bus.partition(".")[0] not in regions for bus in scenario.buses) if regions else []
        region = (region if region in regions else regions[0]) if regions else None
        sources = scenario.data if isinstance(scenario.data, list) else [scenario.data]
        return {
            "name": scenario.name,
            "description": scenario.description,
            "problem": self.problem,
            "refusals": rule_refusals(scenario, system)[:3] if system else [],
            "span": f"{system.time.steps:,} steps of {system.time.step_hours:g} h from {system.time.start:%Y-%m-%d}"
            if system
            else "",
            "synthetic": bool(system and system.provenance.synthetic),
            "data": [short_path(source) for source in sources],
            "columns": self.columns,
            "buses": [{"name": name, "carrier": carrier} for name, carrier in scenario.buses.items()],
            "regions": regions,
            "region": region,
            "priorities": [{"title": title, "names": names} for title, names in self._priorities().items()],
            "sketch": sketch(scenario, system, region),
            "undo": bool(self.earlier),
        }

    def form(self, name: str | None, kind: str | None = None) -> dict[str, Any]:
        """The form of the settings, of a component, or of a new one of the type `kind`."""
        if kind is not None:
            if kind not in TYPES:
                raise InputError(f"type: '{kind}' is not a type of component. {suggest(kind, sorted(TYPES))}")
            return component_form(TYPES[kind], None, self.scenario)
        if name is None:
            return settings_form(self.scenario)
        return component_form(type(component := self._component(name)), component, self.scenario)

    def edit(self, name: str | None, texts: Mapping[str, Any]) -> None:
        """Take a whole form, or raise an InputError whose lines start with the keys at fault."""
        if name is None:
            self._change(changes_of(Scenario, texts, self.form(None)))
            return
        component = self._component(name)
        changes = changes_of(type(component), texts, self.form(name))
        self._put(name, type(component), component.given() | changes if changes else None)

    def add(self, name: str, kind: str, texts: Mapping[str, Any]) -> None:
        """Add a component from its form."""
        form = self.form(None, kind)
        if not name.strip() or name in self.scenario.components:
            raise InputError(f"name: {'is taken' if name.strip() else 'is required'}.")
        self._put(name, TYPES[kind], changes_of(TYPES[kind], texts, form) | {"type": kind})

    def remove(self, name: str) -> None:
        """Remove a component, unless another needs it."""
        self._component(name)
        self._change({f"components.{name}": None})

    def set_bus(self, name: str, carrier: str | None) -> None:
        """Add a bus, or with None remove one."""
        if not name.strip() or (carrier is not None and name in self.scenario.buses):
            raise InputError("A new bus needs a name that no other has.")
        self._change({f"buses.{name}": carrier})

    def set_data(self, sources: list[str]) -> None:
        """Take other data, if it can be read."""
        changed = self.scenario.with_values({"data": sources[0] if len(sources) == 1 else sources})
        changed.loaded_data()
        self._advance(changed)

    def reorder(self, names: list[str]) -> None:
        """Give the storages, or the plants, priorities in this order."""
        if sorted(names) not in map(sorted, self._priorities().values()):
            raise InputError("The order must name each of the storages, or each of the plants, once.")
        self._change({f"components.{name}.priority": number for number, name in enumerate(names, start=1)})

    def undo(self) -> None:
        """Go back by one change."""
        if self.earlier:
            self._adopt(self.earlier.pop())

    def _component(self, name: str) -> Component:
        if name not in self.scenario.components:
            raise InputError(f"There is no component '{name}'.")
        return self.scenario.components[name]

    def _put(self, name: str, owner: type[Component], values: dict[str, Any] | None) -> None:
        if values is None:
            return
        made = owner(**{key: value for key, value in values.items() if key != "type"})
        made.check_buses(self.scenario.buses)
        self._change({"components": {**self.scenario.components, name: made}})

    def _change(self, changes: dict[str, Any]) -> None:
        if changes:
            self._advance(self.scenario.with_values(changes))

    def _advance(self, scenario: Scenario) -> None:
        before = self.scenario
        self._adopt(scenario)
        self.earlier = [*self.earlier, before][-_MOST_UNDONE:]

    def _adopt(self, scenario: Scenario) -> None:
        system: System | None = None
        problem, columns = "", []
        try:
            columns = list(scenario.loaded_data().columns)
            system = scenario.resolved()
        except InputError as error:
            problem = str(error)
        self.scenario, self.system, self.problem, self.columns = scenario, system, problem, columns

    def _priorities(self) -> dict[str, list[str]]:
        if self.scenario.rules != "priority":
            return {}
        ranked: dict[str, Any] = {n: item for n, item in self.scenario.components.items() if hasattr(item, "priority")}
        groups: dict[str, list[str]] = {}
        for name in sorted(ranked, key=lambda name: ranked[name].priority):
            groups.setdefault(_PRIORITY_TITLES.get(ranked[name].category, "Others"), []).append(name)
        return groups
