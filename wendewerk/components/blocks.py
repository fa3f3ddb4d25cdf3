"""Helpers for writing Pyomo blocks. Pyomo is imported when first needed, as the rules run without it."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wendewerk.components.linear import Linear
from wendewerk.core.errors import InputError


def add_variable(block: Any, name: str, upper: Any = None, lower: Any = 0.0) -> None:
    """Add a variable with a value for each step. The bounds are numbers, arrays or None."""
    from pyomo.core import Var

    steps = block.model().steps
    lows, highs = (
        [None] * len(steps) if bound is None else np.broadcast_to(bound, len(steps)).astype(float).tolist()
        for bound in (lower, upper)
    )
    if len(set(lows)) == len(set(highs)) == 1:
        block.add_component(name, Var(steps, bounds=(lows[0], highs[0])))
    else:
        block.add_component(name, Var(steps, bounds=lambda _, t: (lows[t], highs[t])))


def add_switch(block: Any, name: str) -> None:
    """Add a variable that is 0 or 1 in each step. This makes the model a MILP."""
    from pyomo.core import Binary, Var

    block.add_component(name, Var(block.model().steps, within=Binary))


def add_sized_variable(block: Any, name: str, size: str, most: Any = 1.0, least: Any = 0.0) -> None:
    """Add a variable that stays between `least` and `most` times a size, be it fixed, chosen or absent."""
    size_variable = block.component(size)
    if size_variable is None:
        add_variable(block, name)
    elif size_variable.fixed:
        add_variable(block, name, upper=most * size_variable.value, lower=least * size_variable.value)
    else:
        add_variable(block, name)
        add_rows(block, f"{name}_limit", [(block, Linear(name) - most * Linear(size))], "<=")
        if np.any(least):
            add_rows(block, f"{name}_floor", [(block, least * Linear(size) - Linear(name))], "<=")


def add_rows(owner: Any, name: str, parts: Iterable[tuple[Any, Linear]], sense: str = "==") -> None:
    """Add a constraint for each step: the sum of the parts is 0 ("==") or at most 0 ("<=").

    Each part is a block with an expression in that block's variables.
    """
    from pyomo.core import Constraint

    steps = owner.model().steps
    bodies, constants = step_expressions(parts, len(steps))
    if sense == "==":
        owner.add_component(name, Constraint(steps, rule=lambda _, t: bodies[t] == -constants[t]))
    else:
        owner.add_component(name, Constraint(steps, rule=lambda _, t: bodies[t] <= -constants[t]))


def step_expressions(parts: Iterable[tuple[Any, Linear]], steps: int) -> tuple[list[Any], list[float]]:
    """The sum of the parts in each step: its variable terms as a Pyomo expression, and its constant."""
    from pyomo.core.expr import LinearExpression

    columns, constants = [], np.zeros(steps)
    for block, linear in parts:
        constants += linear.constant
        columns += [_terms(block, name, weight, steps) for name, weight in linear.weights.items()]
    rows = zip(*columns, strict=True) if columns else [()] * steps
    return [LinearExpression(list(row)) for row in rows], constants.tolist()


def horizon_sum(parts: Iterable[tuple[Any, Linear]], steps: int) -> Any:
    """The sum of the parts over all steps, as a Pyomo expression."""
    from pyomo.core.expr import LinearExpression

    terms, constant = [], 0.0
    for block, linear in parts:
        constant += float(np.broadcast_to(linear.constant, steps).sum())
        for name, weight in linear.weights.items():
            if np.any(weight):
                terms += _terms(block, name, weight, steps)
    return LinearExpression([constant, *terms])


def _terms(block: Any, name: str, weight: Any, steps: int) -> list[Any]:
    from pyomo.core.expr import MonomialTermExpression

    variable = block.component(name)
    if variable is None:
        raise InputError(f"{block.index()}: uses the variable '{name}', which its build() does not add.")
    values = list(variable.values()) if variable.is_indexed() else [variable] * steps
    if np.all(weight == 1):
        return values
    weights = np.broadcast_to(weight, steps).tolist()
    return list(map(MonomialTermExpression, zip(weights, values, strict=True)))
