import numpy as np
import pytest
import scipy.sparse as sparse
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, milp

from wendewerk.model.lp.interior import interior_point
from wendewerk.model.lp.program import Program


def random_program(seed):
    """Feasible and bounded by construction, with every kind of row and column, and one dense column."""
    random = np.random.default_rng(seed)
    rows, columns = 60, 90
    matrix = random.normal(size=(rows, columns)) * (random.random((rows, columns)) < 0.06)
    matrix[:, 0] = random.normal(size=rows)
    matrix[np.arange(rows), np.arange(rows) + 1] = 1
    x = random.uniform(-60, 60, columns)

    def around(values):
        low, high = (values + sign * random.uniform(1, 60, len(values)) for sign in (-1, 1))
        low[random.random(len(values)) < 0.3], high[random.random(len(values)) < 0.3] = -np.inf, np.inf
        return low, high, 30 * random.random(len(values)) * (np.isfinite(low) - 0.5 * np.isfinite(high))

    (lower, upper, reduced), (row_lower, row_upper, duals) = around(x), around(matrix @ x)
    equal = (random.random(rows) < 0.5) | (np.isinf(row_lower) & np.isinf(row_upper))
    row_lower[equal] = row_upper[equal] = (matrix @ x)[equal]
    return Program(matrix.T @ duals + reduced, lower, upper, sparse.csc_array(matrix), row_lower, row_upper)


@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_it_finds_the_simplex_methods_optimum(seed):
    program = random_program(seed)
    point = interior_point(program, lambda: None)
    rows = LinearConstraint(program.matrix, program.row_lower, program.row_upper)
    best = milp(program.cost, constraints=rows, bounds=(program.lower, program.upper)).fun
    assert program.cost @ point.columns == pytest.approx(best, abs=1e-5 * np.abs(program.cost) @ np.abs(point.columns))
    assert program.matrix.T @ point.row_duals + point.column_duals == pytest.approx(program.cost, abs=0.1)


def test_it_gives_up_on_an_infeasible_program():
    program = Program(np.ones(2), np.zeros(2), np.ones(2), sparse.csc_array([[1.0, 1.0]]), *np.full((2, 1), 3.0))
    assert interior_point(program, lambda: None) is None
