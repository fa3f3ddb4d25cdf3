import numpy as np
import pytest
import scipy.sparse as sparse
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, milp

from wendewerk.model.lp.interior import interior_point
from wendewerk.model.lp.program import Program


def random_program(seed):
    """Feasible and bounded by construction, with every kind of bound, and one dense column."""
    random = np.random.default_rng(seed)
    rows, columns = 60, 90
    matrix = random.normal(size=(rows, columns)) * (random.random((rows, columns)) < 0.06)
    matrix[:, 0] = random.normal(size=rows)
    matrix[np.arange(rows), np.arange(rows) + 1] = 1
    x = random.uniform(-60, 60, columns)

    lower, upper = (x + sign * random.uniform(1, 60, columns) for sign in (-1, 1))
    lower[random.random(columns) < 0.3], upper[random.random(columns) < 0.3] = -np.inf, np.inf
    reduced = 30 * random.random(columns) * (np.isfinite(lower) - 0.5 * np.isfinite(upper))
    cost = matrix.T @ random.normal(0, 30, rows) + reduced
    return Program(cost, lower, upper, sparse.csr_array(matrix), matrix @ x, matrix @ x)


@settings(max_examples=30)
@given(st.integers(0, 10**6))
def test_it_finds_the_simplex_methods_optimum(seed):
    program = random_program(seed)
    point = interior_point(program, lambda: None)
    rows = LinearConstraint(program.matrix, program.row_lower, program.row_upper)
    best = milp(program.cost, constraints=rows, bounds=(program.lower, program.upper)).fun
    assert program.cost @ point.values == pytest.approx(best, abs=1e-5 * np.abs(program.cost) @ np.abs(point.values))
    assert program.matrix.T @ point.row_duals + point.duals == pytest.approx(program.cost, abs=0.1)


def test_it_gives_up_on_an_infeasible_program():
    program = Program(np.ones(2), np.zeros(2), np.ones(2), sparse.csc_array([[1.0, 1.0]]), *np.full((2, 1), 3.0))
    assert interior_point(program, lambda: None) is None
