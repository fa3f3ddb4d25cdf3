"""The targets and the sizes of a storage study, from what the user wrote."""

from collections.abc import Mapping
from dataclasses import dataclass

from wendewerk.core import units
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.quantities import Number
from wendewerk.studies.values import listed

#: The case in which nothing is scaled.
OWN = "data"
#: Germany's statutory path in MW and the projected demand in MWh a year, as in Poetzsch (2025), 7.1 and 7.21.
PATH = {
    "2030": {"wind_onshore": 115e3, "wind_offshore": 30e3, "solar": 215e3, "demand": 658e6},
    "2035": {"wind_onshore": 157e3, "wind_offshore": 40e3, "solar": 309e3, "demand": 670.4e6},
}
SIZES = (0.8, 0.5, 0.2, 0.1, 0.04, 0.01)
MOST_LEVELS = 100_000_000
EFFICIENCY = Number("1", high=1, positive=True)
_READERS = {name: Number("MW") for name in ("wind_onshore", "wind_offshore", "solar")} | {
    "demand": Number("MWh", positive=True, also="MWh/a")
}


@dataclass(frozen=True)
class Size:
    """A share of the size that is needed, or an energy in MWh."""

    value: float
    relative: bool

    @property
    def label(self) -> str:
        return f"{self.value * 100:.10g} %" if self.relative else units.readable(self.value, "MWh")


def read_sizes(sizes: object) -> list[Size]:
    """The size that is needed, and then those given."""
    found = {"100 %": Size(1.0, relative=True)}
    with place("sizes: "):
        for given in listed(SIZES if sizes is None else sizes):
            value, unit = units.parse(given, ["1", "MWh"])
            if not 0 <= value < float("inf"):
                raise InputError(f"{given} must be finite and at least 0.")
            if value > 1 and not units.split(given)[1]:
                raise InputError(f"{given} may be a share or an energy. Write '{given} %' or '{given} MWh'.")
            size = Size(value, relative=unit == "1")
            if found.setdefault(size.label, size) != size:
                raise InputError(f"two sizes both read {size.label}. Leave one out.")
    return list(found.values())


def read_targets(targets: object) -> tuple[dict[str, dict[str, float]], set[str]]:
    """The statutory path with the user's changes, and the names of the cases that these concern."""
    example = "as in {'2030': {'solar': '250 GW'}}"
    if not isinstance(targets, Mapping | None):
        raise InputError(f"targets: expected cases with values, {example}, but got {targets!r:.60}.")
    cases = {name: dict(values) for name, values in PATH.items()}
    given = {str(name): values for name, values in (targets or {}).items()}
    for name, values in given.items():
        if name == OWN:
            raise InputError(f"targets.{name}: this name stands for the data as it is. Choose another.")
        if values is None:
            if cases.pop(name, None) is None:
                raise InputError(f"targets.{name}: there is no such case to remove. {suggest(name, PATH)}")
            continue
        if not isinstance(values, Mapping):
            raise InputError(f"targets.{name}: expected keys with values, {example}, but got {values!r:.60}.")
        case = cases.setdefault(name, {})
        for key, value in values.items():
            with place(f"targets.{name}.{key}: "):
                if key not in _READERS:
                    raise InputError(f"unknown key. {suggest(str(key), _READERS)}")
                if value is None:
                    case.pop(key, None)
                else:
                    case[key] = float(_READERS[key].read(value))
    return cases, set(given)
