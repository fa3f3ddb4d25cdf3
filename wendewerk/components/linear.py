"""Linear expressions in a component's variables, which mean the same to the rules and to the LP."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from wendewerk.core.errors import InputError


class Earlier(str):
    """The name of a variable's value some steps before."""

    variable: str
    steps: int
    #: The single variable that stands for it before the first step, or None for 0.
    first: str | None


class Linear:
    """A weighted sum of a component's variables, plus a constant.

    `Linear("output")` stands for the variable of that name in the component's block. Add, subtract and
    multiply by numbers, or by arrays with a value for each step.
    """

    __array_ufunc__ = None  # so that `array * linear` is handled here and not element by element

    def __init__(self, variable: str | None = None, *, constant: Any = 0.0) -> None:
        self.weights: dict[str, Any] = {} if variable is None else {variable: 1.0}
        self.constant = constant

    @staticmethod
    def before(variable: str, steps: int = 1, *, first: str | None = None) -> "Linear":
        """For `add_rows`: the variable so many steps earlier. Before the first step it is 0, or else `first`."""
        if steps < 0:
            raise InputError(f"Linear.before: steps is {steps}, but a row can only look back in time.")
        name = Earlier(f"{variable}[t-{steps}]" + f" from {first}" * bool(first))
        name.variable, name.steps, name.first = variable, steps, first
        return Linear(name)

    def __add__(self, other: Any) -> "Linear":
        if not isinstance(other, Linear):
            other = Linear(constant=other)
        total = Linear(constant=self.constant + other.constant)
        for name in self.weights | other.weights:
            total.weights[name] = self.weights.get(name, 0.0) + other.weights.get(name, 0.0)
        return total

    def __mul__(self, factor: Any) -> "Linear":
        if isinstance(factor, Linear):
            raise TypeError("The product of two variables is not linear.")
        product = Linear(constant=self.constant * factor)
        product.weights = {name: weight * factor for name, weight in self.weights.items()}
        return product

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Linear":
        return self * -1.0

    def __sub__(self, other: Any) -> "Linear":
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> "Linear":
        return (-self).__add__(other)

    def __truediv__(self, divisor: Any) -> "Linear":
        return self.__mul__(1 / divisor)

    def value(self, variables: Mapping[str, Any]) -> Any:
        """The value for the given values of the variables."""
        return sum((weight * variables[name] for name, weight in self.weights.items()), self.constant)


@dataclass(frozen=True)
class Flow:
    """What a component feeds into a bus in each step, in MW. What it draws is negative."""

    bus: str
    power: Linear
    #: What the flow is for. Storages that pass everything through pick their feeds by it.
    role: Literal["output", "input", "demand", "storage", "waste_heat", "auxiliary", "transport"] = "output"
