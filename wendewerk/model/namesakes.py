"""Which components or buses are one thing in several regions or years of building, by their names."""

import json
import re
from collections.abc import Sequence

import xarray as xr

_YEAR_OF_BUILDING = re.compile(r" \(\d{4}\)$")


def without_year(names: Sequence[str]) -> dict[str, str]:
    """`solar (2030)` is `solar`, where there is one. All else keeps its name."""
    known = set(names)
    return {name: stem if (stem := _YEAR_OF_BUILDING.sub("", name)) in known else name for name in names}


def regions_of(dataset: xr.Dataset, dimension: str) -> dict[str, str]:
    """The region of each component or bus, or "" if it is in none."""
    names, key = dataset[dimension].values.tolist(), f"{dimension}_region"
    return dict(zip(names, dataset[key].values.tolist() if key in dataset.coords else [""] * len(names), strict=True))


def common_names(dataset: xr.Dataset, dimension: str = "component", region: str | None = None) -> dict[str, str]:
    """The name of each without its region and year: `north.solar (2030)` and `south.solar` are both `solar`.

    Namesakes that differ in category or first carrier are not one thing, and have that after their name. With
    `region`, only what is in it loses the region's name.
    """
    regions = regions_of(dataset, dimension)
    stems = without_year(list(regions)) if dimension == "component" else {name: name for name in regions}
    short = {
        n: stems[n].removeprefix(f"{own}.") if own and region in (None, own) else stems[n] for n, own in regions.items()
    }
    if region is not None:  # what is shared must not pass for the region's own
        taken = {short[name] for name, own in regions.items() if own == region}
        short |= {n: f"{short[n]} (shared)" for n, own in regions.items() if not own and short[n] in taken}
    if len(set(short.values())) == len(short):
        return short
    if dimension == "bus":
        return _told_apart(short, dataset["carrier"].values.tolist())
    carriers = [own[0] if own else "" for own in carriers_of(dataset).values()]
    return _told_apart(_told_apart(short, dataset["category"].values.tolist()), carriers)


def _told_apart(common: dict[str, str], kinds: Sequence[str]) -> dict[str, str]:
    found: dict[str, set[str]] = {}
    for stem, kind in zip(common.values(), kinds, strict=True):
        found.setdefault(stem, set()).add(kind)
    pairs = zip(common.items(), kinds, strict=True)
    return {name: stem if len(found[stem]) == 1 else f"{stem} ({kind})" for (name, stem), kind in pairs}


def carriers_of(dataset: xr.Dataset) -> dict[str, list[str]]:
    """The carrier of each bus of each component of a result or a pathway, in the order of its flows."""
    names = dataset["component"].values.tolist()
    if "carriers" in dataset.coords:
        return dict(zip(names, map(json.loads, dataset["carriers"].values.tolist()), strict=True))
    carrier = dict(zip(dataset["bus"].values.tolist(), dataset["carrier"].values.tolist(), strict=True))
    found: dict[str, list[str]] = {name: [] for name in names}
    for name, bus in zip(*(dataset[f"connection_{key}"].values.tolist() for key in ("component", "bus")), strict=True):
        found[name].append(carrier[bus])
    return found


def members(common: dict[str, str]) -> dict[str, list[str]]:
    """For each common name, those who bear it."""
    found: dict[str, list[str]] = {}
    for name, stem in common.items():
        found.setdefault(stem, []).append(name)
    return found
