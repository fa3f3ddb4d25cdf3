"""The five parameters of a case, and the grid of their values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from wendewerk.core import units
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.limits import MAX_CASES
from wendewerk.core.quantities import Number
from wendewerk.studies.values import listed


@dataclass(frozen=True)
class Parameter:
    """What a parameter means, how it is read, and its values in the source."""

    meaning: str
    reader: Number
    values: tuple[float, ...]
    case_50: float


PARAMETERS = {
    "renewables_factor": Parameter("factor on renewables above their minimum", Number("1"), (1, 1.78416, 2.5), 1.78416),
    "window": Parameter("length of the windows", Number("h", positive=True), (24, 48, 96), 48),
    "surplus_price": Parameter("price at a very large surplus", Number("EUR/MWh", low=-math.inf), (-30, 0, 10), 0),
    "below_min": Parameter("room below the window's lowest load", Number("MW"), (0, 5e3, 10e3), 10e3),
    "above_max": Parameter("room above the window's highest load", Number("MW"), (0, 4e3, 8e3), 8e3),
}
_IN_THE_SOURCE = {
    "f": "renewables_factor",
    "s": "window",
    "k0": "surplus_price",
    "dsm": "below_min",
    "res": "above_max",
}


def read_value(key: str, value: object) -> float:
    """One value of a parameter, in EUR/MWh, h or MW."""
    with place(f"{key}: "):
        if key not in PARAMETERS:
            meant = _IN_THE_SOURCE.get(str(key).lower(), key)
            raise InputError(f"unknown key. {suggest(meant, PARAMETERS)}")
        number = float(PARAMETERS[key].reader.read(value))
        if key == "window" and not number.is_integer():
            raise InputError(f"{value} is not a whole number of hours.")
    return number


def read_grid(grid: Mapping[str, object]) -> dict[str, list[float]]:
    """The values of all five parameters: those given, and the source's for the rest."""
    axes = {key: [float(value) for value in parameter.values] for key, parameter in PARAMETERS.items()}
    for key, values in grid.items():
        with place("grid."):
            axes[key] = [read_value(key, value) for value in listed(values)]
            if not axes[key]:
                raise InputError(f"{key}: the list is empty.")
            if len(set(axes[key])) < len(axes[key]):
                raise InputError(f"{key}: has the same value twice.")
    if (count := math.prod(map(len, axes.values()))) > MAX_CASES:
        raise InputError(f"grid: has {count:,} cases, which is past the limit of {MAX_CASES:,}.")
    return axes


def unit_doubts(grid: Mapping[str, object], mean_load: float) -> list[str]:
    """A warning for each bound that is a bare number, and so small beside the load that GW may be meant."""
    return [
        f"{key}: the bare number {number:g} means {number:g} MW, beside a mean load of "
        f"{units.readable(mean_load, 'MW')}. Write '{number:g} GW' if that is meant."
        for key in ("below_min", "above_max")
        for number, unit in map(units.split, listed(grid.get(key, [])))
        if not unit and 0 < number < mean_load / 1000
    ]


def describe(case: Mapping[str, float]) -> str:
    """A case in one line."""
    below, above = (units.readable(case[key], "MW") for key in ("below_min", "above_max"))
    return (
        f"renewables × {case['renewables_factor']:g}, windows of {case['window']:g} h, "
        f"surplus price {case['surplus_price']:g} EUR/MWh, {below} below and {above} above"
    )
