"""What a parameter says about itself, for the reference and for forms."""

import math
import re
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from wendewerk.core.parameters import Parameters
from wendewerk.core.quantities import Loss, Size, reader_of

_PLAIN_TYPES = {str: "text", bool: "true or false", int: "whole number", Path: "path"}


def choices_of(annotation: Any) -> list[str]:
    """The words that it must be one of, if any."""
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in choices_of(part)]


def unit_text(owner: type[Parameters], key: str) -> str:
    """A parameter's unit, or else what to write for it."""
    if reader := reader_of(owner, key):
        return re.sub(r"\b1\b(?!/)", "number", reader.label)
    return _kind_of(owner.model_fields[key].annotation)


def _kind_of(annotation: Any) -> str:
    if get_origin(annotation) is Literal:
        return " or ".join(f"`{choice}`" for choice in get_args(annotation))
    if get_origin(annotation) is list:
        return "list of names"
    return _PLAIN_TYPES.get(annotation) or " or ".join(filter(None, map(_kind_of, get_args(annotation))))


def default_text(owner: type[Parameters], key: str) -> str:
    """The default as a scenario file would state it, or "" if there is none to state."""
    value = owner.model_fields[key].get_default(call_default_factory=True)
    if isinstance(value, Size):
        value = value.min if value.fixed else f"{{min: {value.min:g}}}"
    if isinstance(value, Loss):
        value = value.share
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return f"{value:g}" if math.isfinite(value) else ""
    return value if isinstance(value, str) else ""
