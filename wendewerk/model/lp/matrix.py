"""A Pyomo model as one sparse matrix, which HiGHS takes in a single call."""

from typing import Any

import numpy as np
import scipy.sparse as sparse
from pyomo.core import Constraint, Objective, Var, maximize
from pyomo.core.base.var import ScalarVar, VarData
from pyomo.core.expr import (
    EqualityExpression,
    InequalityExpression,
    LinearExpression,
    MonomialTermExpression,
    SumExpression,
)

from wendewerk.components.blocks import variable_of
from wendewerk.components.deferred import DeferredRows, DeferredSum, DeferredVariable, Parts
from wendewerk.components.linear import Earlier
from wendewerk.core.errors import InputError
from wendewerk.core.time import Array
from wendewerk.model.lp.program import Program

_NUMBERS = (float, int, np.float64)
_VARIABLES = (VarData, ScalarVar)


class _Terms:
    """Entries of a matrix: one by one from Pyomo's expressions, or as whole arrays from what is deferred."""

    def __init__(self) -> None:
        self.rows: list[int] = []
        self.columns: list[int] = []
        self.weights: list[float] = []
        self.arrays: list[tuple[Any, Any, Any]] = []

    def close_row(self, row: int) -> None:
        self.rows += [row] * (len(self.columns) - len(self.rows))

    def matrix(self, shape: tuple[int, int]) -> Any:
        single = (np.array(self.rows, dtype=np.int32), np.array(self.columns, dtype=np.int32), np.array(self.weights))
        rows, columns, weights = map(np.concatenate, zip(single, *self.arrays, strict=True))
        matrix = sparse.csr_array((weights, (rows.astype(np.int32), columns.astype(np.int32))), shape=shape)
        matrix.eliminate_zeros()
        return matrix


class Compiled:
    """The program of a model, and where each Pyomo variable and constraint is in it."""

    def __init__(self, model: Any) -> None:
        #: Each indexed or single variable, and each constraint, with its range of columns or rows.
        self.column_groups: list[tuple[Any, slice]] = []
        self.row_groups: list[tuple[Any, slice]] = []
        self._column: dict[int, int] = {}
        self._size = 0
        for group in model.component_objects(Var, active=None):
            start = self._size
            if isinstance(group, DeferredVariable):
                self._size += len(group.index_set())
            else:
                self._size += len(group)
                self._column.update(zip(map(id, group.values()), range(start, self._size), strict=True))
            self.column_groups.append((group, slice(start, self._size)))
        self._ranges = {id(group): columns for group, columns in self.column_groups}
        objectives = list(model.component_data_objects(Objective, active=True))
        if len(objectives) != 1:
            raise InputError(f"The model needs one active objective, but has {len(objectives)}.")
        sign, terms = -1.0 if objectives[0].sense == maximize else 1.0, _Terms()
        offset = self._add(objectives[0].expr, sign, terms, 0, "The objective")
        terms.close_row(0)
        lower, upper, integer = self._bounds()
        cost = terms.matrix((1, self._size)).toarray()[0]
        if not np.isfinite(cost).all() or not np.isfinite(offset):
            raise InputError("A cost of the model is not a finite number.")
        self.program = Program(cost, lower, upper, *self._rows(model), offset, integer)

    @property
    def variables(self) -> list[Any]:
        """The Pyomo variable of each column."""
        return [variable for group, _ in self.column_groups for variable in group.values()]

    def where(self, group: Any) -> slice:
        """The columns of a variable or the rows of a constraint."""
        return self._ranges.get(id(group), slice(0, 0))

    def _bounds(self) -> tuple[Array, Array, Any]:
        table = np.zeros((3, self._size))
        shared: dict[tuple[int, int, int], tuple[float, float, bool]] = {}

        def bounds(variable: Any) -> tuple[float, float, bool]:
            if variable.fixed:
                return variable.value, variable.value, False
            # Most variables share their bounds with thousands of others, and Pyomo is slow to work them out.
            key = (id(variable._lb), id(variable._ub), id(variable._domain))
            if key not in shared:
                low, high = variable.bounds
                shared[key] = -np.inf if low is None else low, np.inf if high is None else high, variable.is_integer()
            return shared[key]

        for group, columns in self.column_groups:
            if isinstance(group, DeferredVariable):
                table[:2, columns] = group.step_bounds
            elif len(group):
                table[:, columns] = np.array(list(map(bounds, group.values())), dtype=float).T
        return table[0], table[1], table[2] > 0 if table[2].any() else None

    def _rows(self, model: Any) -> tuple[Any, Array, Array]:
        terms, sides, count = _Terms(), [np.zeros((2, 0))], 0
        for group in model.component_objects(Constraint, active=True):
            if isinstance(group, DeferredRows):
                high = -self._add_parts(group.parts, 1.0, terms, count + np.arange(len(group.index_set())))
                sides.append(np.array([high if group.sense == "==" else np.full(len(high), -np.inf), high]))
            else:
                pairs = [self._row(row, terms, count + number) for number, row in enumerate(group.values())]
                sides.append(np.array(pairs, dtype=float).reshape(-1, 2).T)
            self.row_groups.append((group, slice(count, count := count + sides[-1].shape[1])))
            self._ranges[id(group)] = self.row_groups[-1][1]
        matrix, (lower, upper) = terms.matrix((count, self._size)), np.hstack(sides)
        if not np.isfinite(matrix.data).all() or np.isnan(lower).any() or np.isnan(upper).any():
            raise InputError("A constraint of the model holds a number that is not finite.")
        return matrix, np.ascontiguousarray(lower), np.ascontiguousarray(upper)

    def _row(self, row: Any, terms: _Terms, number: int) -> tuple[float, float]:
        relation = row.expr
        if not row.active:  # kept as a free row, so that rows and steps still match
            return -np.inf, np.inf
        if relation.__class__ is EqualityExpression or relation.__class__ is InequalityExpression:
            left, right = relation.args
            high = -self._add(left, 1.0, terms, number, row) - self._add(right, -1.0, terms, number, row)
            low = high if relation.__class__ is EqualityExpression else -np.inf
        else:
            constant = self._add(row.body, 1.0, terms, number, row)
            low = -np.inf if row.lb is None else row.lb - constant
            high = np.inf if row.ub is None else row.ub - constant
        terms.close_row(number)
        return low, high

    def _add_parts(self, parts: Parts, factor: float, terms: _Terms, rows: Any) -> Array:
        """Append the terms of `factor` times the parts, each step's to its row, and return each step's constant."""
        steps, constants = np.arange(len(rows)), np.zeros(len(rows))
        for block, linear in parts:
            constants += factor * linear.constant
            for name, weight in linear.weights.items():
                if not np.any(weight):
                    continue
                variable = variable_of(block, name)
                span, weights = self.where(variable), np.broadcast_to(factor * weight, len(rows))
                if variable.is_indexed() and span.stop - span.start != len(rows):
                    raise InputError(f"{block.index()}: the variable '{name}' does not have one value for each step.")
                columns = span.start + steps * variable.is_indexed()
                if isinstance(name, Earlier):
                    first = self.where(variable_of(block, name.first)).start if name.first else -1
                    columns = np.where(steps >= name.steps, columns - name.steps * variable.is_indexed(), first)
                used = (columns >= 0) & (weights != 0)
                terms.arrays.append((rows[used], columns[used], weights[used]))
        return constants

    def _add(self, node: Any, factor: float, terms: _Terms, row: int, owner: Any) -> float:
        """Append the terms of `factor` times `node`, and return its constant."""
        kind, column, columns, weights = node.__class__, self._column, terms.columns, terms.weights
        constant = 0.0
        try:
            for term in node.args if kind is LinearExpression or kind is SumExpression else (node,):
                kind = term.__class__
                if kind is MonomialTermExpression and (pair := term.args)[0].__class__ in _NUMBERS:
                    columns.append(column[id(pair[1])])
                    weights.append(factor * pair[0])
                elif kind in _VARIABLES:
                    columns.append(column[id(term)])
                    weights.append(factor)
                elif kind in _NUMBERS:
                    constant += factor * term
                elif kind is LinearExpression or kind is SumExpression:
                    constant += self._add(term, factor, terms, row, owner)
                elif kind is DeferredSum:
                    constant += float(self._add_parts(term.parts, factor, terms, np.full(term.steps, row)).sum())
                elif hasattr(term, "is_named_expression_type") and term.is_named_expression_type():
                    constant += self._add(term.expr, factor, terms, row, owner)
                else:
                    constant += self._add_general(term, factor, terms, owner)
        except KeyError:
            raise InputError(f"{owner} uses a variable that is not part of the model.") from None
        return constant

    def _add_general(self, node: Any, factor: float, terms: _Terms, owner: Any) -> float:
        from pyomo.repn import generate_standard_repn

        form = generate_standard_repn(node, quadratic=False)
        if not form.is_linear():
            raise InputError(f"{owner} is not linear.")
        terms.columns.extend(self._column[id(variable)] for variable in form.linear_vars)
        terms.weights.extend(factor * weight for weight in form.linear_coefs)
        return float(factor * form.constant)
