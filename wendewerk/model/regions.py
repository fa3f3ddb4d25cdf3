"""Regions written as templates, turned into plain buses and components whose names start with `region.`."""

from collections.abc import Mapping
from typing import Any

from wendewerk.components.base import Component, component_from
from wendewerk.core.errors import InputError, place, suggest
from wendewerk.core.limits import MAX_COMPONENTS
from wendewerk.core.parameters import detached
from wendewerk.core.quantities import Reader

#: In the `column` or `file` of a series, this stands for the region's name.
PLACEHOLDER = "{region}"
SECTIONS = ("buses", "components")


class RegionNames(Reader):
    """The regions once they are written out."""

    def read(self, value: Any) -> tuple[str, ...]:
        if not isinstance(value, list | tuple):
            raise InputError("expected regions with their content, as in {north: {template: state}}, or a list.")
        names = tuple(_region_name(name) for name in value)
        if len(set(names)) < len(names):
            raise InputError("a name is used twice.")
        return names

    def schema(self) -> dict[str, Any]:
        region = part_schema()
        region["properties"]["template"] = {"type": "string"}
        return {"type": ["object", "array", "null"], "additionalProperties": region, "items": {"type": "string"}}


def part_schema() -> dict[str, Any]:
    """The JSON Schema of a template."""
    sections = {
        "buses": {"type": "object", "additionalProperties": {"type": ["string", "null"]}},
        "components": {"type": "object", "additionalProperties": {"$ref": "#/$defs/component-changes"}},
    }
    return {"type": ["object", "null"], "properties": sections, "additionalProperties": False}


def written_out(values: dict[str, Any]) -> dict[str, Any]:
    """A scenario's values with each region's buses and components among the others, and `regions` as a list."""
    values = dict(values)
    templates, regions = values.pop("templates", None) or {}, values.get("regions")
    if not isinstance(regions, Mapping):
        if templates:
            raise InputError("templates: no region uses them. Add regions: {north: {template: ...}}.")
        return values
    if not isinstance(templates, Mapping):
        raise InputError("templates: expected names with buses and components each.")
    known = {str(name): _part(part, f"templates.{name}", SECTIONS) for name, part in templates.items()}
    with place("regions: "):
        values["regions"] = list(RegionNames().read(list(regions)))
    found: dict[str, dict[str, Any]] = {section: {} for section in SECTIONS}
    for region, content in zip(values["regions"], regions.values(), strict=True):
        own = _part(content, f"regions.{region}", ("template", *SECTIONS))
        with place(f"regions.{region}."):
            buses, components = _on_template(own, known)
            if len(found["components"]) + len(components) > MAX_COMPONENTS:
                raise InputError(f"components: the regions have more than the limit of {MAX_COMPONENTS:,}.")
            found["buses"] |= {f"{region}.{bus}": carrier for bus, carrier in buses.items()}
            for name, item in components.items():
                with place(f"components.{name}"):
                    found["components"][f"{region}.{name}"] = _placed(item, region, buses, components)
    for section, regional in found.items():
        shared = values.get(section) or {}
        if not isinstance(shared, Mapping):
            raise InputError(f"{section}: expected names with a value each.")
        if twice := [name for name in shared if name in regional]:
            raise InputError(f"{section}.{twice[0]}: its region has it already. Change it there.")
        values[section] = {**regional, **shared}
    return values


def refuse_shared_defaults(component: Component, region: str, buses: Mapping[str, str]) -> None:
    """A default bus that comes into use after the regions are written out must not pass for the region's own."""
    unstated = type(component).model_fields.keys() - component.model_fields_set if region else ()
    for key, bus in component.bus_names().items():
        if key in unstated and (own := f"{region}.{bus}") in buses:
            raise InputError(f"{key}: is required, as it could be the region's '{own}' or the shared '{bus}'.")


def _region_name(name: Any) -> str:
    text = str(name) if isinstance(name, str | int) and not isinstance(name, bool) else ""
    if not text.strip() or not text.isprintable() or "." in text or text == "*":
        raise InputError(f"{name!r} cannot be the name of a region; that is printable text without a dot.")
    return text


def _part(content: Any, where: str, keys: tuple[str, ...]) -> dict[str, Any]:
    if content is not None and not isinstance(content, Mapping):
        raise InputError(f"{where}: expected {', '.join(keys)}, but got {content!r:.60}.")
    for key, value in (content or {}).items():
        if key not in keys:
            raise InputError(f"{where}.{key}: unknown key. {suggest(key, keys)}")
        if key in SECTIONS and value is not None and not isinstance(value, Mapping):
            raise InputError(f"{where}.{key}: expected names with a value each.")
    return {key: value for key, value in (content or {}).items() if value is not None}


def _on_template(own: dict[str, Any], templates: dict[str, dict[str, Any]]) -> list[dict[str, Any]]:
    """The region's buses and components. Its own values replace the template's key by key; None removes."""
    name = own.get("template")
    if name is not None and str(name) not in templates:
        raise InputError(f"template: there is no template '{name}'. {suggest(name, templates)}")
    template, merged = {} if name is None else templates[str(name)], []
    for section in SECTIONS:
        items = {key: detached(item) for key, item in template.get(section, {}).items() if item is not None}
        for key, item in own.get(section, {}).items():
            old = items.get(key)
            if item is None:
                if key not in items:
                    raise InputError(f"{section}.{key}: there is none to remove. {suggest(key, items)}")
                del items[key]
            elif section == "buses" or not isinstance(item, Mapping):
                items[key] = item
            elif isinstance(old, dict) and item.get("type", old.get("type")) == old.get("type"):
                items[key] = old | dict(item)
            elif "type" in item:
                items[key] = item
            else:
                raise InputError(f"{section}.{key}: has no type and is not in the template. {suggest(key, items)}")
        merged.append(items)
    return merged


def _placed(item: Any, region: str, buses: Mapping[str, Any], components: Mapping[str, Any]) -> Component:
    """The component, with each name that its region knows pointing into the region."""
    component = component_from(_with_region(detached(item), region))

    def local(names: Mapping[str, Any]) -> dict[str, str]:
        return {str(name): f"{region}.{name}" for name in names}

    with place("."):
        return component.renamed(local(buses), local(components))


def _with_region(value: Any, region: str) -> Any:
    if not isinstance(value, dict):
        return value
    return {
        key: str(item).replace(PLACEHOLDER, region)
        if key in ("column", "file") and PLACEHOLDER in str(item)
        else _with_region(item, region)
        for key, item in value.items()
    }
