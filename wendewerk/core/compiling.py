"""Compiling loops with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Compile on first use, and keep the result on disk for later runs if there is a place for it."""
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}  # the last saves compiling time
    try:
        return cast(_Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder for the cache can be written to
        return cast(_Function, numba.njit(**options)(function))
