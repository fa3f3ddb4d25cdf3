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

from wendewerk.core.errors import InputError
from wendewerk.core.time import Array
from wendewerk.model.lp.program import Program

_NUMBERS = (float, int, np.float64)
_VARIABLES = (VarData, ScalarVar)


class Compiled:
    """The program of a model, and where each Pyomo variable and constraint is in it."""

    def __init__(self, model: Any) -> None:
        self.variables: list[Any] = []
        #: Each indexed or single variable, and each constraint, with its range of columns or rows.
        self.column_groups: list[tuple[Any, slice]] = []
        self.row_groups: list[tuple[Any, slice]] = []
        for group in model.component_objects(Var, active=None):
            start = len(self.variables)
            self.variables += group.values()
            self.column_groups.append((group, slice(start, len(self.variables))))
        self._column = {id(variable): column for column, variable in enumerate(self.variables)}
        self._ranges = {id(group): columns for group, columns in self.column_groups}
        objectives = list(model.component_data_objects(Objective, active=True))
        if len(objectives) != 1:
            raise InputError(f"The model needs one active objective, but has {len(objectives)}.")
        sign = -1.0 if objectives[0].sense == maximize else 1.0
        cost, offset = self.vector(objectives[0].expr, "The objective")
        lower, upper, integer = self._bounds()
        self.program = Program(sign * cost, lower, upper, *self._rows(model), sign * offset, integer)

    def where(self, group: Any) -> slice:
        """The columns of a variable or the rows of a constraint."""
        return self._ranges.get(id(group), slice(0, 0))

    def vector(self, expression: Any, name: str) -> tuple[Array, float]:
        """The weight of each column in a linear expression, and its constant."""
        columns: list[int] = []
        weights: list[float] = []
        constant = self._add(expression, 1.0, columns, weights, name)
        dense = np.bincount(np.array(columns, dtype=int), np.array(weights), len(self.variables))
        return dense.astype(float), constant

    def _bounds(self) -> tuple[Array, Array, Any]:
        bounds = np.empty((len(self.variables), 2))
        integer = np.zeros(len(self.variables), dtype=bool)
        shared: dict[tuple[int, int, int], tuple[float, float, bool]] = {}
        rows = []
        for variable in self.variables:
            if variable.fixed:
                rows.append((variable.value, variable.value, False))
                continue
            # Most variables share their bounds with thousands of others, and Pyomo is slow to work them out.
            key = (id(variable._lb), id(variable._ub), id(variable._domain))
            if key not in shared:
                low, high = variable.bounds
                shared[key] = (
                    -np.inf if low is None else low,
                    np.inf if high is None else high,
                    variable.is_integer(),
                )
            rows.append(shared[key])
        if rows:
            table = np.array(rows, dtype=float)
            bounds, integer = table[:, :2], table[:, 2] > 0
        return bounds[:, 0].copy(), bounds[:, 1].copy(), integer if integer.any() else None

    def _rows(self, model: Any) -> tuple[Any, Array, Array]:
        columns: list[int] = []
        weights: list[float] = []
        lower: list[float] = []
        upper: list[float] = []
        starts, add = [0], self._add
        for group in model.component_objects(Constraint, active=True):
            first = len(lower)
            for row in group.values():
                relation = row.expr
                if not row.active:  # kept as a free row, so that rows and steps still match
                    low, high = -np.inf, np.inf
                elif relation.__class__ is EqualityExpression or relation.__class__ is InequalityExpression:
                    left, right = relation.args
                    high = -add(left, 1.0, columns, weights, row) - add(right, -1.0, columns, weights, row)
                    low = high if relation.__class__ is EqualityExpression else -np.inf
                else:
                    constant = add(row.body, 1.0, columns, weights, row)
                    low = -np.inf if row.lb is None else row.lb - constant
                    high = np.inf if row.ub is None else row.ub - constant
                lower.append(low)
                upper.append(high)
                starts.append(len(columns))
            self.row_groups.append((group, slice(first, len(lower))))
            self._ranges[id(group)] = self.row_groups[-1][1]
        arrays = (
            np.array(weights, dtype=float),
            np.array(columns, dtype=np.int32),
            np.array(starts, dtype=np.int32),
        )
        matrix = sparse.csr_array(arrays, shape=(len(lower), len(self.variables)))
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        if not np.isfinite(matrix.data).all() or np.isnan(lower).any() or np.isnan(upper).any():
            raise InputError("A constraint of the model holds a number that is not finite.")
        return matrix, np.array(lower, dtype=float), np.array(upper, dtype=float)

    def _add(self, node: Any, factor: float, columns: list[int], weights: list[float], owner: Any) -> float:
        """Append the terms of `factor` times `node`, and return its constant."""
        kind, column = node.__class__, self._column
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
                    constant += self._add(term, factor, columns, weights, owner)
                elif hasattr(term, "is_named_expression_type") and term.is_named_expression_type():
                    constant += self._add(term.expr, factor, columns, weights, owner)
                else:
                    constant += self._add_general(term, factor, columns, weights, owner)
        except KeyError:
            raise InputError(f"{owner} uses a variable that is not part of the model.") from None
        return constant

    def _add_general(self, node: Any, factor: float, columns: list[int], weights: list[float], owner: Any) -> float:
        from pyomo.repn import generate_standard_repn

        form = generate_standard_repn(node, quadratic=False)
        if not form.is_linear():
            raise InputError(f"{owner} is not linear.")
        columns += [self._column[id(variable)] for variable in form.linear_vars]
        weights += [factor * weight for weight in form.linear_coefs]
        return float(factor * form.constant)
