"""Sizes and costs that are written in m2 or m3, turned into the MW and MWh that all components share."""

import math
from typing import Any

from wendewerk.core import units
from wendewerk.core.errors import InputError, place, under
from wendewerk.core.quantities import FixedOrChosen


def with_size_from(values: dict[str, Any], key: str, measure: str, size: str, worth: float) -> dict[str, Any]:
    """The values with `size` worked out from `key`, which is in `measure`. One `measure` is `worth` MW or MWh."""
    if key not in values:
        return values
    if size in values:
        raise InputError(f"{key}: stands for {size}; give either.")
    with under(key):
        given = FixedOrChosen(measure).read(values[key])
    return values | {size: {"min": given.min * worth, "max": given.max * worth if given.max < math.inf else None}}


def with_costs_from(values: dict[str, Any], prefix: str, measure: str, unit: str, worth: float) -> dict[str, Any]:
    """The values with each cost that is written per `measure` turned into one per `unit`."""
    changed = dict(values)
    for kind, periods in (("invest", [""]), ("fixed", ["/a", ""]), ("annual", ["/a", ""])):
        if (key := f"{prefix}{kind}_cost") in values:
            with place(f"{key}: "):
                choices = [f"EUR/{per}{period}" for per in (unit, measure) for period in periods]
                cost, found = units.parse(values[key], choices)
            if measure in found:
                changed[key] = cost / worth
    return changed
