"""The JSON Schema of scenario files, generated from the classes."""

from typing import Any

from wendewerk.components.base import TYPES
from wendewerk.core.quantities import json_schema_of
from wendewerk.core.series import series_schema
from wendewerk.model.regions import part_schema
from wendewerk.model.scenario import FORMAT, Scenario


def json_schema() -> dict[str, Any]:
    """The schema for editors to complete and check scenario files. It has your own component types too."""
    definitions = {"series": series_schema()}
    for name, component in TYPES.items():
        schema = definitions[f"type-{name}"] = json_schema_of(component)
        schema["description"] = (component.__doc__ or "").partition("\n")[0]
        schema["properties"] = {"type": {"const": name}, **schema["properties"]}
    definitions["component"] = {
        "type": "object",
        "required": ["type"],
        "properties": {"type": {"enum": sorted(TYPES)}},
        "allOf": [
            {"if": {"properties": {"type": {"const": name}}}, "then": {"$ref": f"#/$defs/type-{name}"}}
            for name in TYPES
        ],
    }
    keys = {name: ["type", *component.model_fields] for name, component in TYPES.items()}
    definitions["component-changes"] = {
        "type": ["object", "null"],
        "properties": {"type": {"enum": sorted(TYPES)}},
        "propertyNames": {"enum": sorted({key for known in keys.values() for key in known})},
        "allOf": [
            {
                "if": {"required": ["type"], "properties": {"type": {"const": name}}},
                "then": {"propertyNames": {"enum": known}},
            }
            for name, known in keys.items()
        ],
    }
    scenario = json_schema_of(Scenario)
    buses, scenario["properties"]["buses"] = scenario["properties"]["buses"], {"type": "object"}
    scenario["properties"] = {
        "format": {"const": FORMAT, "description": "The version of the file format."},
        "extends": {
            "type": "string",
            "description": "A bundled scenario or a file whose values this one changes.",
        },
        "templates": {
            "type": "object",
            "additionalProperties": part_schema(),
            "description": "Buses and components that regions start from.",
        },
        **scenario["properties"],
    }
    # A scenario that extends another may give any part of a component, so there only the keys are checked.
    whole = {
        "anyOf": [{"required": scenario.pop("required")}, {"required": ["regions"]}],
        "properties": {"buses": buses, "components": {"additionalProperties": {"$ref": "#/$defs/component"}}},
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Wendewerk scenario",
        **scenario,
        "if": {"not": {"required": ["extends"]}},
        "then": whole,
        "else": {"properties": {"components": {"additionalProperties": {"$ref": "#/$defs/component-changes"}}}},
        "$defs": definitions,
    }
