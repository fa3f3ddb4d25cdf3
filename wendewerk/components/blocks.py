"""Helpers for writing Pyomo blocks. Pyomo is imported when first needed, as the rules run without it.

In a model that only the solver will see, what these helpers add is `deferred`.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np

from wendewerk.components.linear import Earlier, Linear
from wendewerk.core.errors import InputError


def add_variable(block: Any, name: str, upper: Any = None, lower: Any = 0.0) -> None:
    """Add a variable with a value for each step. The bounds are numbers, arrays or None."""
    from pyomo.core import Var

    from wendewerk.components.deferred import DeferredVariable

    steps = block.model().steps
    low, high = (
        np.broadcast_to(np.array(open_end if bound is None else bound, dtype=float), len(steps))
        for bound, open_end in ((lower, -np.inf), (upper, np.inf))
    )
    if np.isnan(low).any() or np.isnan(high).any():
        raise InputError(f"{block.index()}: a bound of the variable '{name}' is not a number.")
    even = (low == low[0]).all() and (high == high[0]).all()
    bounds = (float(low[0]), float(high[0])) if even else lambda _, t: (float(low[t]), float(high[t]))
    if _defers(block):
        variable = DeferredVariable(steps, bounds=bounds)
        variable.step_bounds = low, high
    else:
        variable = Var(steps, bounds=bounds)
    block.add_component(name, variable)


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

    from wendewerk.components.deferred import DeferredRows

    if sense not in ("==", "<="):
        raise InputError(f"{owner.index()}: the sense of '{name}' must be '==' or '<=', but is {sense!r}.")
    steps, parts = owner.model().steps, list(parts)
    written_out = cache(lambda: step_expressions(parts, len(steps)))

    def rule(_: Any, t: int) -> Any:
        bodies, constants = written_out()
        return bodies[t] == -constants[t] if sense == "==" else bodies[t] <= -constants[t]

    if _defers(owner):
        rows = DeferredRows(steps, rule=rule)
        rows.parts, rows.sense = parts, sense
    else:
        rows = Constraint(steps, rule=rule)
    owner.add_component(name, rows)


def add_running_total(block: Any, name: str, gain: Linear) -> None:
    """Make a variable start from 0 and grow by `gain` in each step."""
    add_rows(block, f"{name}_balance", [(block, Linear(name) - Linear.before(name) - gain)])


def step_expressions(parts: Iterable[tuple[Any, Linear]], steps: int) -> tuple[list[Any], list[float]]:
    """The sum of the parts in each step: its variable terms as a Pyomo expression, and its constant."""
    from pyomo.core.expr import LinearExpression

    columns, constants = [], np.zeros(steps)
    for block, linear in parts:
        constants += linear.constant
        columns += [_terms(block, name, weight, steps) for name, weight in linear.weights.items()]
    rows = zip(*columns, strict=True) if columns else [()] * steps
    return [LinearExpression([term for term in row if term is not None]) for row in rows], constants.tolist()


def horizon_sum(parts: Iterable[tuple[Any, Linear]], steps: int) -> Any:
    """The sum of the parts over all steps, as a Pyomo expression to add to or compare."""
    from pyomo.core.expr import LinearExpression

    from wendewerk.components.deferred import DeferredSum

    parts = list(parts)
    if parts and _defers(parts[0][0]):
        return DeferredSum(parts, steps)
    terms, constant = [], 0.0
    for block, linear in parts:
        constant += float(np.broadcast_to(linear.constant, steps).sum())
        for name, weight in linear.weights.items():
            if np.any(weight):
                every, used = _terms(block, name, weight, steps), np.flatnonzero(np.broadcast_to(weight, steps))
                terms += [every[t] for t in used.tolist() if every[t] is not None]
    return LinearExpression([constant, *terms])


def at_end(block: Any, name: str) -> Any:
    """A variable's value in the last step, as a Pyomo expression."""
    steps = len(block.model().steps)
    return horizon_sum([(block, Linear(name) * (np.arange(steps) == steps - 1))], steps)


def variable_of(block: Any, name: str) -> Any:
    """The variable that an expression calls by this name."""
    variable = block.component(name.variable if isinstance(name, Earlier) else name)
    if variable is None:
        raise InputError(f"{block.index()}: uses the variable '{name}', which its build() does not add.")
    return variable


def _defers(block: Any) -> bool:
    return bool(getattr(block.model(), "_defers", False))


def _terms(block: Any, name: str, weight: Any, steps: int) -> list[Any]:
    """A term for each step, or None where it would lie before the first."""
    from pyomo.core.expr import MonomialTermExpression

    variable = variable_of(block, name)
    values = list(variable.values()) if variable.is_indexed() else [variable] * steps
    if isinstance(name, Earlier):
        values = ([name.first and variable_of(block, name.first)] * min(name.steps, steps) + values)[:steps]
    if np.all(weight == 1):
        return values
    weights = np.broadcast_to(weight, steps).tolist()
    return [None if pair[1] is None else MonomialTermExpression(pair) for pair in zip(weights, values, strict=True)]
