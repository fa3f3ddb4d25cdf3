"""The components' factors as variables of a result, so that its accounts need nothing else."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wendewerk.components.footprint import Span
from wendewerk.core.time import Array
from wendewerk.data.costs import yardsticks
from wendewerk.model.scenario import Scenario

SIZES = {"capacity": "MW", "energy_capacity": "MWh"}


def _spans(spans: Iterable[Span | None]) -> Array:
    return np.array([span or (np.nan, np.nan) for span in spans], dtype=float)


def factor_variables(scenario: Scenario) -> tuple[dict[str, Any], dict[str, Any]]:
    """Variables as (dimensions, values, unit, description) and labels as (dimension, names). NaN: no factor."""
    prints, dims = [component.footprint() for component in scenario.components.values()], ("component", "estimate")
    areas = yardsticks("area")
    content: dict[str, Any] = {
        "depreciation": (dims, _spans(p.depreciation for p in prints), "a", "depreciation period"),
        "replacement": (dims, _spans(p.replacement for p in prints), "1/a", "share built anew"),
        "reference_area": ("territory", list(areas.values()), "km2", "area to set land against"),
    }
    labels = {"estimate": ("estimate", list(Span._fields)), "territory": ("territory", list(areas))}
    for size, unit in SIZES.items():
        investment, land = _spans(p.investment.get(size) for p in prints), _spans(p.land.get(size) for p in prints)
        content[f"investment_per_{size}"] = (dims, investment, f"EUR/{unit}", "specific investment")
        content[f"land_per_{size}"] = (dims, land, f"m2/{unit}", "specific area")
    if materials := list(dict.fromkeys(name for p in prints for name in p.materials or ())):
        shares = np.array([_spans((p.materials or {}).get(name) for p in prints) for name in materials])
        resources = [yardsticks("resource").get(name.lower(), np.nan) for name in materials]
        content["material_content"] = (("material", *dims), shares, "t/MWh", "material per energy held")
        content["energy_held"] = (dims, _spans(p.holds for p in prints), "MWh", "energy held, if not a storage")
        content["world_resources"] = ("material", resources, "t", "the world's resources")
        labels["material"] = ("material", materials)
    for key in ("population", "households"):
        if count := getattr(scenario, key):
            content[key] = ((), count, "1", f"{key} served")
    return content, labels
