"""Libraries that only an extra of the package installs."""

import shlex
import sys
from importlib import import_module
from typing import Any

from wendewerk.core.errors import InputError


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """The module, or an InputError with the command that installs it."""
    try:
        return import_module(module)
    except ImportError as error:
        # Only this interpreter's pip knows the installed package; any other would look for the name elsewhere.
        command = f'{shlex.quote(sys.executable)} -m pip install "wendewerk[{extra}]"'
        raise InputError(f"{purpose} needs the extra '{extra}' ({error}). Install it with: {command}") from None
