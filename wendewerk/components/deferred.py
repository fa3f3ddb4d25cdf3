"""Pyomo variables, constraints and sums that make their object for each step only when something asks for one.

A year has hundreds of thousands of such objects. They take longer to make than the solver needs, and the matrix can be
had without them, from the arrays kept here. On the first look inside, each turns into the plain Pyomo class.
"""

from collections.abc import Sequence
from typing import Any

from pyomo.core.base.constraint import IndexedConstraint
from pyomo.core.base.expression import ExpressionData
from pyomo.core.base.var import IndexedVar

from wendewerk.components.linear import Linear

#: Each is a block with an expression in that block's variables.
Parts = Sequence[tuple[Any, Linear]]


def _postpone(self: Any, data: Any = None) -> None:
    """Pyomo calls this when the component joins a block. With `_data` gone, any use of its members ends up below."""
    self._constructed = True
    self.__dict__.pop("_data", None)


def _catch_up(self: Any, name: str) -> Any:
    if name != "_data":
        raise AttributeError(name)
    self.__class__, self._constructed, self._data = type(self).__base__, False, {}
    self.construct()
    return self._data


class DeferredVariable(IndexedVar):  # type: ignore[misc]
    """A variable for each step."""

    construct, __getattr__ = _postpone, _catch_up
    #: The lower and the upper bound in each step.
    step_bounds: tuple[Any, Any]


class DeferredRows(IndexedConstraint):  # type: ignore[misc]
    """A constraint for each step: the parts add up to 0, or to at most 0."""

    construct, __getattr__ = _postpone, _catch_up
    parts: Parts
    sense: str


class DeferredSum(ExpressionData):  # type: ignore[misc]
    """The sum of the parts over so many steps. It may be added to and compared, but not multiplied."""

    __slots__ = ("parts", "steps")

    def __init__(self, parts: Parts, steps: int) -> None:
        super().__init__()
        self.parts, self.steps = parts, steps
