"""From the values that a user gives to a list of cases, and the labels that they go by."""

import itertools
import json
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError
from wendewerk.core.limits import MAX_CASES
from wendewerk.core.parameters import detached, plain
from wendewerk.data.dataset import Data
from wendewerk.scenarios.sweeps.fingerprint import fingerprint

_EXAMPLE = "{'battery.capacity': ['5 GW', '10 GW']}"


class WrittenPath(str):
    """An absolute path that is labelled as a sweep file wrote it."""

    written: str


@dataclass(frozen=True)
class Cases:
    """The changes of each case. In a grid, the last key varies fastest."""

    changes: list[dict[str, Any]]
    #: By key: the labels along its dimension or, for a list of cases, one for each case.
    labels: dict[str, np.ndarray]
    is_grid: bool

    def walk(self) -> list[int]:
        """The cases in an order in which each is next to the one before: to and fro through a grid."""
        if not self.is_grid:
            return list(range(len(self.changes)))
        order = [0]
        for size in map(len, self.labels.values()):
            order = [
                at * size + (size - 1 - k if turn % 2 else k) for turn, at in enumerate(order) for k in range(size)
            ]
        return order

    def title(self, number: int) -> str:
        """How a message names a case."""
        values = ", ".join(f"{key}={label(value)}" for key, value in self.changes[number].items())
        return f"case {number} ({values or 'unchanged'})"


def read_cases(values: Any) -> Cases:
    """The cases of a grid (keys with lists) or of a list of changes."""
    if isinstance(values, Mapping) and values:
        axes = {str(key): _axis(key, items) for key, items in values.items()}
        _check_count(math.prod(map(len, axes.values())))
        labels = {key: _labels(items) for key, items in axes.items()}
        for key, along in labels.items():
            if len(twice := along[pd.Index(along).duplicated()]):
                raise InputError(f"{key}: has the value {twice[0]} twice.")
        return Cases([dict(zip(axes, row, strict=True)) for row in itertools.product(*axes.values())], labels, True)
    if not isinstance(values, list | tuple) or not values:
        raise InputError(f"Expected a grid such as {_EXAMPLE} or a list of cases, but got {values!r:.60}.")
    _check_count(len(values))
    for number, case in enumerate(values):
        if not isinstance(case, Mapping):
            raise InputError(f"case {number}: expected keys with values, but got {case!r:.60}.")
    changes = [{str(key): value for key, value in case.items()} for case in values]
    keys = dict.fromkeys(key for case in changes for key in case)
    return Cases(changes, {key: _labels([case.get(key, ...) for case in changes]) for key in keys}, False)


def _axis(key: object, items: Any) -> list[Any]:
    if not isinstance(items, Iterable) or isinstance(items, str | bytes | Mapping | Set | pd.DataFrame):
        raise InputError(f"{key}: expected a list of values, as in {_EXAMPLE}, but got {items!r:.60}.")
    if not (found := list(itertools.islice(items, MAX_CASES + 1))):
        raise InputError(f"{key}: has no values.")
    return found


def _check_count(count: int) -> None:
    if count > MAX_CASES:
        raise InputError(f"{count:,} cases are past the limit of {MAX_CASES:,}.")


def _labels(values: Sequence[Any]) -> np.ndarray:
    """Numbers if all are numbers, else text. `...` stands for a case that leaves the key as it is."""
    if all(isinstance(value, bool | np.bool_) for value in values):
        return np.array(values)
    if all(value is ... or (isinstance(value, numbers.Real) and not isinstance(value, bool)) for value in values):
        array = np.array([np.nan if value is ... else value for value in values])
        return array.astype(float) if array.dtype == object else array
    return np.array(["" if value is ... else label(value) for value in values], dtype=str)


def label(value: Any) -> str:
    """A value as it was written. What is too long for that goes by its name and a hash of its content."""
    if isinstance(value, WrittenPath):
        return value.written
    if isinstance(value, pd.Series | pd.DataFrame | Data) or (
        isinstance(value, list | tuple | np.ndarray) and len(value) > 24
    ):
        name = value.name if isinstance(value, pd.Series) else None
        return f"{name or type(value).__name__} {fingerprint(value)[:8]}"
    value = detached(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {label(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | np.ndarray):
        return f"[{', '.join(map(label, value))}]"
    return json.dumps(value) if value is None or isinstance(value, bool) else str(plain(value))
