"""What was built in earlier years, as components of fixed size in a later year's scenario."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from wendewerk.components.base import TYPES, Component
from wendewerk.components.grant import Grant
from wendewerk.core.errors import InputError, place
from wendewerk.core.quantities import Level, Size
from wendewerk.model.scenario import Scenario

#: What an old plant takes from the present year. All else stays as it was when it was built.
OF_THE_YEAR = ("variable_cost", "availability", "max_share")
#: So do the weather and the temperatures of its network, which parameters with these endings state.
_SURROUNDINGS = (
    *(f"{medium}_temperature" for medium in ("air", "source", "sink", "drive", "supply", "return")),
    *("heating_curve", "irradiance", "wind_speed"),
)
#: Parameters that hold for a component as a whole, and would count twice if it were split by year of building.
#: Each with the value at which it does nothing.
_OF_THE_WHOLE = dict.fromkeys(("share", "co2_share", "limit", "shed_cost")) | {
    "pass_through": False,
    "preheats": False,
    "max_delay": 0,
    "max_advance": 0,
    "bands": 1,
}


@dataclass(frozen=True)
class Vintage:
    """What was built of a component in one year."""

    name: str
    year: int
    sizes: Mapping[str, float]
    #: The scenario of the year whose technology it has.
    scenario: Scenario
    #: Whether it stood before the first year.
    existing: bool = False

    @property
    def label(self) -> str:
        return f"{self.name} ({self.year})"

    def stands_in(self, year: int, scenario: Scenario) -> bool:
        """Whether it is neither past its lifetime nor taken out of the scenario."""
        lifetime: float = getattr(self.scenario.components[self.name], "lifetime")  # noqa: B009
        return self.name in scenario.components and year < self.year + lifetime


def is_carried(name: str, component: Component) -> bool:
    """Whether what is built of it stays for later years: it has a chosen size that costs something."""
    costs = [key for key in type(component).model_fields if key.endswith(("invest_cost", "annual_cost", "fixed_cost"))]
    costs += [key for key in type(component).model_fields if key.endswith("cost_per_length")]
    if all(size.fixed for size in component.sizes().values()):
        return False
    if getattr(component, "lifetime", None) is None and not any(getattr(component, key) for key in costs):
        return False
    require_divisible(name, component)
    if fixed := [key for key, size in component.sizes().items() if size.fixed and size.max]:
        raise InputError(
            f"{name}.{fixed[0]}: is fixed beside a chosen size. What is built first would take all of it, and nothing "
            "could be added later. Give it a range, or give hours in its place."
        )
    return True


def carried_in(year: int, plan: Mapping[int, Scenario]) -> set[str]:
    """What stays of a year: each component with a lifetime whose size is chosen then or in a later year."""
    later = [scenario.components for own, scenario in plan.items() if own >= year]
    return {
        name
        for name, component in plan[year].components.items()
        if getattr(component, "lifetime", None) and any(name in of and is_carried(name, of[name]) for of in later)
    }


def require_divisible(name: str, component: Component) -> None:
    """Refuse a component that cannot stand beside older ones of itself."""
    if getattr(component, "lifetime", None) is None:
        raise InputError(f"{name}.lifetime: is required, as it says when what is built retires.")
    _refuse_whole(name, component)


def _refuse_whole(name: str, component: Component) -> None:
    whole = [key for key, idle in _OF_THE_WHOLE.items() if getattr(component, key, idle) != idle]
    whole += [key for key in ("initial_level", "final_level") if (getattr(component, key, None) or Level()).energy]
    if whole:
        raise InputError(
            f"{name}.{whole[0]}: holds for the component as a whole, but a pathway splits it by year of building. "
            "Leave it out or set it to false, or give each year a fixed size."
        )


def with_vintages(scenario: Scenario, vintages: Iterable[Vintage]) -> tuple[Scenario, dict[str, str]]:
    """The year's scenario with the old plants beside the new. Its sizes and ranges hold for old and new together.

    Also gives the origin of each component that it adds.
    """
    by_name: dict[str, list[Vintage]] = {}
    for vintage in vintages:
        by_name.setdefault(vintage.name, []).append(vintage)
    components: dict[str, Any] = {}
    origins = {}
    for name, component in scenario.components.items():
        if olds := by_name.get(name, []):
            _refuse_whole(name, component)
        for old in olds:
            for origin, values in ({name: _as_built(old, component)} | _followers(old, scenario)).items():
                if (label := f"{origin} ({old.year})") in scenario.components:
                    raise InputError(f"{label}: this name is needed for what was built of {name} in {old.year}.")
                components[label], origins[label] = values, origin
        with place(f"{name}."):
            components[name] = _remainder(component, olds) if olds else component.given()
    for values in components.values():
        _extend_references(values, by_name)
    return scenario.with_values({"components": components}), origins


def _as_built(old: Vintage, present: Component) -> dict[str, Any]:
    built = old.scenario.components[old.name]
    values, now, fields = built.spelled_out(), present.spelled_out(), type(built).model_fields
    keys = [key for key in OF_THE_YEAR if key in fields] + ["emissions"] * (built.category == "import")
    if not getattr(built, "vehicle_to_grid", True):
        keys.remove("variable_cost")  # it is that of feeding back
    around = [key for key in fields if key.endswith(_SURROUNDINGS) and not key.startswith("rated_")]
    if values.keys() & around and now.keys() & around:  # else one of the two states its yield outright
        keys += around
    values |= {key: now.get(key) for key in keys}
    return values | built.stating({key: Size(size, size) for key, size in old.sizes.items()})


def _remainder(component: Component, olds: list[Vintage]) -> dict[str, Any]:
    """What may still be built."""
    left = {}
    for key, size in component.sizes().items():
        if getattr(component, "hours", None) is not None:
            size = getattr(component, key)  # only a stated size binds, as the old plants may have other hours
        if size is None:
            continue
        standing = sum(old.sizes.get(key, 0.0) for old in olds)
        if standing > size.max * (1 + 1e-6):
            raise InputError(
                f"{key}: may be at most {size.max:.6g}, but {standing:.6g} still stand from earlier years."
            )
        left[key] = Size(*(end - standing if end > standing * (1 + 1e-9) else 0.0 for end in (size.min, size.max)))
    return component.given() | component.stating(left) | {key: size.written() for key, size in left.items()}


def _followers(old: Vintage, scenario: Scenario) -> dict[str, Any]:
    """For an old plant: the grants of the year it was built, if the pathway built it, and today's levies."""
    grants = {name: item for name, item in old.scenario.components.items() if isinstance(item, Grant)}
    others = {name: item for name, item in scenario.components.items() if not isinstance(item, Grant)}
    return {
        name: item.given() | dict.fromkeys(keys, old.label)
        for name, item in (others if old.existing else grants | others).items()
        if (keys := [key for key in item.references if getattr(item, key) == old.name])
    }


def _extend_references(values: dict[str, Any], by_name: Mapping[str, list[Vintage]]) -> None:
    """Where a list or a mapping names a component, name its old plants too."""
    for key in TYPES[values["type"]].references:
        named = values.get(key)
        if isinstance(named, list):
            values[key] = named + [old.label for name in named for old in by_name.get(name, ())]
        elif isinstance(named, dict):
            values[key] = named | {old.label: named[name] for name in named for old in by_name.get(name, ())}
