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
OF_THE_YEAR = ("variable_cost", "availability")
#: Parameters that hold for a component as a whole, and would count twice if it were split by year of building.
_OF_THE_WHOLE = ("share", "co2_share", "pass_through", "limit", "preheats", "max_delay", "max_advance", "shed_cost")


@dataclass(frozen=True)
class Vintage:
    """What was built of a component in one year."""

    name: str
    year: int
    sizes: Mapping[str, float]
    #: The scenario of the year whose technology it has.
    scenario: Scenario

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
    return True


def require_divisible(name: str, component: Component) -> None:
    """Refuse a component that cannot stand beside older ones of itself."""
    if getattr(component, "lifetime", None) is None:
        raise InputError(f"{name}.lifetime: is required, as it says when what is built retires.")
    whole = [key for key in _OF_THE_WHOLE if getattr(component, key, None)]
    whole += [key for key in ("initial_level", "final_level") if (getattr(component, key, None) or Level()).energy]
    if whole:
        raise InputError(
            f"{name}.{whole[0]}: holds for the component as a whole, but a pathway splits it by year of building. "
            "Leave it out or set it to false, or give each year a fixed size."
        )


def with_vintages(scenario: Scenario, vintages: Iterable[Vintage]) -> Scenario:
    """The year's scenario with the old plants beside the new. Its sizes and ranges hold for old and new together."""
    by_name: dict[str, list[Vintage]] = {}
    for vintage in vintages:
        by_name.setdefault(vintage.name, []).append(vintage)
    components: dict[str, Any] = {}
    for name, component in scenario.components.items():
        olds = by_name.get(name, [])
        for old in olds:
            if old.label in scenario.components:
                raise InputError(f"{old.label}: this name is needed for what was built of {name} in {old.year}.")
            components[old.label] = _as_built(old, component)
            components |= _followers(old, scenario)
        with place(f"{name}."):
            components[name] = _remainder(component, olds) if olds else component.given()
    for values in components.values():
        _extend_references(values, by_name)
    return scenario.with_values({"components": components})


def _as_built(old: Vintage, present: Component) -> dict[str, Any]:
    built, now = old.scenario.components[old.name], present.spelled_out()
    values = built.spelled_out() | {key: now.get(key) for key in OF_THE_YEAR if key in type(built).model_fields}
    return values | built.stating({key: Size(size, size) for key, size in old.sizes.items()})


def _remainder(component: Component, olds: list[Vintage]) -> dict[str, Any]:
    """What may still be built."""
    left = {}
    for key, size in component.sizes().items():
        standing = sum(old.sizes.get(key, 0.0) for old in olds)
        if standing > size.max * (1 + 1e-6):
            raise InputError(
                f"{key}: may be at most {size.max:.6g}, but {standing:.6g} still stand from earlier years."
            )
        left[key] = Size(max(size.min - standing, 0.0), max(size.max - standing, 0.0))
    return component.given() | component.stating(left)


def _followers(old: Vintage, scenario: Scenario) -> dict[str, Any]:
    """For an old plant: the grants of the year it was built, and today's levies."""
    found = {}
    for source, of_building in ((old.scenario, True), (scenario, False)):
        for name, item in source.components.items():
            keys = [key for key in item.references if getattr(item, key) == old.name]
            if keys and isinstance(item, Grant) == of_building:
                found[f"{name} ({old.year})"] = item.given() | dict.fromkeys(keys, old.label)
    return found


def _extend_references(values: dict[str, Any], by_name: Mapping[str, list[Vintage]]) -> None:
    """Where a list or a mapping names a component, name its old plants too."""
    for key in TYPES[values["type"]].references:
        named = values.get(key)
        if isinstance(named, list):
            values[key] = named + [old.label for name in named for old in by_name.get(name, ())]
        elif isinstance(named, dict):
            values[key] = named | {old.label: named[name] for name in named for old in by_name.get(name, ())}
