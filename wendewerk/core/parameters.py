"""The base of everything a user describes by keywords: checked on creation, and never changed after."""

import datetime
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NoReturn, Self

import numpy as np
import pandas as pd
from pydantic import BaseModel, ConfigDict, PrivateAttr, ValidationError

from wendewerk.core.errors import InputError, suggest

_FROZEN = "A scenario cannot be changed in place; with_values() gives a changed copy."


class FrozenDict(dict[str, Any]):
    """A dict that cannot be changed."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError(_FROZEN)

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)


def detached(value: Any) -> Any:
    """A copy of nested dicts, lists and series that shares nothing changeable with the original."""
    if isinstance(value, Parameters):
        return value.given()
    if isinstance(value, Mapping):
        return {key: detached(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [detached(item) for item in value]
    if isinstance(value, np.ndarray | pd.Series | pd.DataFrame):
        return value.copy()
    return value.item() if isinstance(value, np.generic) else value


@contextmanager
def as_value_error() -> Iterator[None]:
    """Inside a validator: hand an InputError to pydantic, which adds the key and goes on to the next."""
    try:
        yield
    except InputError as error:
        raise ValueError(str(error)) from None


def _describe(problem: Mapping[str, Any]) -> str:
    where = ".".join(str(part) for part in problem["loc"])
    if problem["type"] == "missing":
        return f"{where}: is required."
    if problem["type"] == "value_error":
        lines = str(problem["ctx"]["error"]).splitlines()
        # A line that starts with a dot continues the path of keys.
        return "\n".join(where + (line if line.startswith(".") else f": {line}") for line in lines)
    return f"{where}: {problem['msg'].removeprefix('Input ')}, but is {problem['input']!r:.60}."


class Parameters(BaseModel):
    """Named values, which remember how they were written. A value of None means the default."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        arbitrary_types_allowed=True,
        use_attribute_docstrings=True,
        defer_build=True,
        coerce_numbers_to_str=True,  # a scenario, a bus or a column may be called 2030
    )
    _given: dict[str, Any] = PrivateAttr(default_factory=dict)

    def __init__(self, /, **values: Any) -> None:
        known = type(self).model_fields
        if unknown := [key for key in values if key not in known]:
            raise InputError("\n".join(f"{key}: unknown key. {suggest(key, known)}" for key in unknown))
        given = {key: detached(value) for key, value in values.items() if value is not None}
        try:
            super().__init__(**self._completed({key: values[key] for key in given}))
        except ValidationError as error:
            raise InputError("\n".join(_describe(problem) for problem in error.errors())) from None
        self._given = given
        self.check_values()

    @classmethod
    def from_mapping(cls, values: object) -> Self:
        """Private: from the mapping that a scenario file holds."""
        if isinstance(values, cls):
            return values
        if not isinstance(values, Mapping):
            raise InputError(f"expected keys with values, but got {values!r:.60}.")
        try:
            return cls(**{str(key): value for key, value in values.items()})
        except InputError as error:
            raise InputError("\n".join("." + line for line in str(error).splitlines())) from None

    @classmethod
    def _completed(cls, values: dict[str, Any]) -> dict[str, Any]:
        return values

    def check_values(self) -> None:
        """Raise an InputError that starts with a key, if the values do not go together."""

    def given(self) -> dict[str, Any]:
        """Private: the values as they were written, without defaults."""
        return {key: detached(value) for key, value in self._given.items()}

    def __setattr__(self, key: str, value: Any) -> None:
        if not key.startswith("_"):
            raise TypeError(_FROZEN)
        super().__setattr__(key, value)

    def __repr__(self) -> str:
        shown = (f"{key}={value!r:.70}" for key, value in self._given.items())
        return f"{type(self).__name__}({', '.join(shown)})"

    __str__ = __repr__

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parameters) and type(other) is type(self) and _same(self._given, other._given)


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, pd.Series | pd.DataFrame) or isinstance(other, pd.Series | pd.DataFrame):
        return type(one) is type(other) and bool(one.equals(other))
    if isinstance(one, np.ndarray) and isinstance(other, np.ndarray):
        return _same(one.tolist(), other.tolist())
    if isinstance(one, float) and isinstance(other, float) and np.isnan(one):
        return bool(np.isnan(other))
    return one is other or bool(np.array_equal(one, other))


def plain(value: Any) -> Any:
    """Nested values with times, paths and arrays as the text and lists that YAML and JSON can hold."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray | pd.Series):
        return [plain(item) for item in value]
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, os.PathLike):
        return Path(value).as_posix()
    return value.item() if isinstance(value, np.generic) else value
