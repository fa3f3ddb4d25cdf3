"""Changing values of a scenario by dotted keys."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.components.base import Component
from wendewerk.core.errors import InputError, suggest
from wendewerk.core.parameters import detached


def with_changes(document: dict[str, Any], changes: Mapping[str, Any], top_keys: Collection[str]) -> dict[str, Any]:
    """The scenario's values with the changes made. A key not in `top_keys` starts with a component."""
    if not isinstance(changes, Mapping):
        raise InputError(f"Changes are keys with values, as in {{'battery.capacity': '5 GW'}}, not {changes!r:.60}.")
    components = document["components"]
    for key, value in _in_each_region(changes, document):
        head, _, rest = str(key).partition(".")
        if head in top_keys and not (head == "components" and rest):
            # Bus names may hold dots; nothing lies below them.
            _put(document, [head, rest] if head == "buses" and rest else str(key).split("."), value)
            if value is not None and (other := {"time.end": "steps", "time.steps": "end"}.get(key)):
                document["time"].pop(other, None)
            if not isinstance(components := document.get("components", {}), Mapping):
                raise InputError(f"{key}: expected names with a component each.")
            components = document["components"] = dict(components)
            continue
        path = rest if head == "components" else str(key)
        names = [name for name in components if path == name or path.startswith(f"{name}.")]
        is_whole = isinstance(value, Component) or (isinstance(value, Mapping) and "type" in value)
        region, _, local = path.partition(".")
        if not names and is_whole and "." not in (local if region in (document.get("regions") or ()) else path):
            components[path] = value
        elif not names:
            first = f"{region}.{local.partition('.')[0]}" if region in (document.get("regions") or ()) else region
            hint = suggest(first, [*components, *top_keys])
            hint += " A new one needs a type." if isinstance(value, Mapping) and path == first else ""
            raise InputError(f"{key}: there is no component '{first}'. {hint}")
        elif (name := max(names, key=len)) == path:
            _put(components, [name], value)
        else:
            components[name] = detached(components[name])
            if not isinstance(components[name], dict):
                raise InputError(f"{key}: '{name}' is not a component with keys.")
            _put(components[name], path[len(name) + 1 :].split("."), value, keep_none=True)
    return document


def _in_each_region(changes: Mapping[str, Any], document: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    """The changes, with one that starts with `*.` repeated for each region that has the component."""
    for key, value in changes.items():
        head, _, rest = str(key).partition(".")
        regions, names = document.get("regions") or (), document.get("components", ())
        if head == "templates" or (head == "regions" and (rest or isinstance(value, Mapping))):
            raise InputError(f"{key}: the regions are written out by now. Use REGION.COMPONENT.KEY or *.COMPONENT.KEY.")
        if head != "*" or not regions:
            yield key, value
            continue
        paths = [f"{region}.{rest}" for region in regions]
        found = [path for path in paths if any(f"{path}.".startswith(f"{name}.") for name in names)]
        if not found:
            hint = suggest(rest.partition(".")[0], {name.partition(".")[2] for name in names})
            raise InputError(f"{key}: no region has a component '{rest.partition('.')[0]}'. {hint}")
        if isinstance(value, Component) or (isinstance(value, Mapping) and "type" in value):
            raise InputError(f"{key}: a whole component names the buses of one region. Set it region by region.")
        yield from ((f"components.{path}", detached(value)) for path in found)


def _put(target: dict[str, Any], keys: list[str], value: Any, keep_none: bool = False) -> None:
    """Set a nested value. With `keep_none`, a None at the top stays, so a misspelt key is noticed."""
    key, *rest = keys
    if rest:
        inner = detached(target.get(key))
        if isinstance(inner, list | np.ndarray | pd.Series):
            inner = {"values": inner}
        target[key] = inner if isinstance(inner, dict) else {}
        _put(target[key], rest, value)
    elif value is None and not keep_none and key in target:
        del target[key]
    else:
        target[key] = value
