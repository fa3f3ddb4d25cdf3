"""What every component is."""

from collections.abc import Mapping
from typing import Any, ClassVar

from wendewerk.components.footprint import Footprint
from wendewerk.components.linear import Flow, Linear
from wendewerk.components.system import System
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.measures import WATER, WATER_ADVICE
from wendewerk.core.parameters import Parameters
from wendewerk.core.quantities import Size

#: The carriers whose meaning the named technologies know. A bus may carry any other, too.
CARRIERS = ("electricity", "hydrogen", "methane", "heat", "cold")
#: Every class that has a `type`, by that name.
TYPES: dict[str, "type[Component]"] = {}


class Component(Parameters):
    """A part of an energy system: its parameters, its Pyomo block, and what it feeds, costs and emits.

    In scenario files a subclass goes by its `type`, or else by its class name. When the methods that take a
    `system` are called, each parameter that may vary in time is an array with one value per step.
    """

    #: The name in scenario files.
    type: ClassVar[str] = ""
    #: How results group it: demand, supply, renewable, import, export, sink, conversion, storage, transport
    #: or other.
    category: ClassVar[str] = "other"
    #: Its variables that count what is still owed. A plan that cannot see the future must end with them at 0.
    debts: ClassVar[tuple[str, ...]] = ()
    #: For each parameter that names a bus: the carriers that make sense there. Water must be named to be allowed.
    carriers: ClassVar[Mapping[str, tuple[str, ...]]] = {}
    #: Its parameters that name other components: by a name, a list of names, or the keys of a mapping.
    references: ClassVar[tuple[str, ...]] = ()
    #: Its single constraints whose shadow price the result gives, each with the unit of its bound.
    shadow_prices: ClassVar[Mapping[str, str]] = {}
    #: Private: its parameters that the priority rules cannot honour.
    without_rule: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        super().__pydantic_init_subclass__(**options)
        if "type" not in cls.__dict__ and not cls.__module__.startswith("wendewerk."):
            cls.type = cls.__name__  # never the parent's, or a saved scenario would lose the subclass
        if name := cls.__dict__.get("type"):
            if name in TYPES and TYPES[name].__module__.startswith("wendewerk."):
                raise InputError(f"{cls.__name__}: the type name '{name}' is taken by a built-in component.")
            TYPES[name] = cls

    def flows(self, system: System) -> list[Flow]:
        """What it feeds into buses and draws from them."""
        raise InputError(f"type: {type(self).__name__} does not define flows().")

    def build(self, block: Any, system: System) -> None:
        """Add its variables and constraints to its Pyomo block. Each of its `sizes` is there already."""

    def couple(self, block: Any, system: System) -> None:
        """Add the constraints that involve other components, all of which have been built."""

    def sizes(self) -> dict[str, Size]:
        """Its sizes by variable name: `capacity` in MW, `energy_capacity` in MWh."""
        return {}

    def annual_costs(self, system: System) -> dict[str, Linear]:
        """EUR per year, by kind of cost, in terms of its sizes."""
        return {}

    def running_costs(self, system: System) -> dict[str, Linear]:
        """EUR per hour in each step, by kind of cost."""
        return {}

    def emission_rate(self, system: System) -> Linear:
        """Tonnes of CO2 per hour in each step."""
        return Linear()

    def reports(self, system: System) -> dict[str, Linear]:
        """Further series for the result, in MW, such as `curtailment`."""
        return {}

    def figures(self, system: System, variables: Mapping[str, Any]) -> dict[str, float]:
        """Further key figures from the values of its variables. Names end in the unit; the summary adds them up."""
        return {}

    def footprint(self) -> Footprint:
        """Private: its factors for the accounts: investment, wear, land and materials."""
        return Footprint()

    def effort(self, system: System) -> Linear:
        """What to keep small among schedules of equal cost, so that nothing runs for no reason."""
        return Linear()

    def check_system(self, system: System) -> None:
        """Raise an InputError that starts with a key, if it does not fit into the system."""

    def check_buses(self, buses: Mapping[str, str]) -> None:
        """Private: raise an InputError if it names a bus that is not there, or one with the wrong carrier."""
        for key, bus in self.bus_names().items():
            if bus not in buses:
                raise InputError(f"{key}: there is no bus '{bus}'. {suggest(bus, buses)}")
            wanted = self.carriers.get(key)
            if buses[bus] == WATER and WATER not in (wanted or ()):
                raise InputError(f"{key}: '{bus}' carries water, in m3, but here energy is needed. {WATER_ADVICE}")
            if wanted and (buses[bus] in CARRIERS or WATER in wanted) and buses[bus] not in wanted:
                raise InputError(f"{key}: '{bus}' carries {buses[bus]}, but {' or '.join(wanted)} is needed.")

    def bus_names(self) -> dict[str, str]:
        """The buses it uses, by the key that names them."""
        keys = [key for key in ("bus", "input", "output") if key in type(self).model_fields]
        return {key: getattr(self, key) for key in keys}

    def referred(self, key: str) -> list[str]:
        """Private: the components that one of its `references` names."""
        value = getattr(self, key)
        return [value] if isinstance(value, str) else list(value or ())

    def renamed(self, buses: Mapping[str, str], components: Mapping[str, str]) -> "Component":
        """Private: a copy that calls these buses and components by their new names."""
        values = super().given()
        stated = {key: value for key, value in values.items() if key.endswith("_bus") and isinstance(value, str)}
        for path, bus in (stated | self.bus_names()).items():
            key, dot, _ = path.partition(".")
            if bus in buses:
                values[key] = _renamed(values[key] if dot else bus, buses)
        values |= {key: _renamed(values[key], components) for key in self.references if key in values}
        return type(self)(**values)

    def stating(self, sizes: Mapping[str, Size]) -> dict[str, Any]:
        """Private: the parameters that give it these sizes. None takes one back to its default."""
        return {key: size.written() for key, size in sizes.items()}

    def given(self) -> dict[str, Any]:
        return {"type": self.type, **super().given()}

    def spelled_out(self) -> dict[str, Any]:
        """Private: `given`, with the values taken from the cost table, so that it outlasts changes to that table."""
        return {"type": self.type, **self._completed(super().given())}


def _renamed(value: Any, names: Mapping[str, str]) -> Any:
    if isinstance(value, Mapping):
        return {_renamed(name, names): item for name, item in value.items()}
    return [_renamed(name, names) for name in value] if isinstance(value, list) else names.get(str(value), value)


def component_from(values: object) -> Component:
    """The component that a mapping with a `type` describes."""
    if isinstance(values, Component):
        return values
    if not isinstance(values, Mapping):
        raise InputError(f": expected a component, as in {{type: source, ...}}, but got {values!r:.60}.")
    name = values.get("type")
    if name is None:
        raise InputError(f".type: is required. Choose from: {', '.join(sorted(TYPES))}.")
    if not isinstance(name, str) or name not in TYPES:
        raise InputError(f".type: '{name}' is not a type of component. {suggest(name, sorted(TYPES))}")
    return TYPES[name].from_mapping({key: value for key, value in values.items() if key != "type"})
