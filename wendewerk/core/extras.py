"""Libraries that only an extra of the package installs."""

from importlib import import_module
from typing import Any

from wendewerk.core.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """The module, or an InputError with the command that installs it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"{purpose} needs the extra '{extra}' ({error}). Install it with: pip install \"wendewerk[{extra}]\""
        ) from None
