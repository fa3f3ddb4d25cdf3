"""Whether a basis is optimal for a small dense program, and the optimum if it is.

The program is: minimise cost z, with matrix z = 0 and lower <= z <= upper. Each row has a slack among the columns.
"""

from typing import Any

import numpy as np

from wendewerk.core.compiling import compiled
from wendewerk.core.time import Array

#: The status of a column, in HiGHS's numbers.
BASIC, AT_UPPER = 1, 2
_SMALLEST_PIVOT = 1e-7


@compiled
def is_optimal(
    status: Any, matrix: Array, cost: Array, lower: Array, upper: Array, tolerance: Any, values: Array, duals: Array
) -> bool:
    """Fill in `values` and `duals`, and say whether they meet the conditions of an optimum.

    `tolerance` holds what a bound and a reduced cost may be missed by. A column outside the basis goes to the bound
    that its reduced cost asks for, so one basis serves many programs.
    """
    rows, columns = matrix.shape
    basic, count = np.empty(columns, np.int64), 0
    for j in range(columns):
        if status[j] == BASIC:
            basic[count] = j
            count += 1
        if lower[j] > upper[j]:
            return False
    if count != rows:
        return False
    system = np.empty((rows, rows + 1))
    for k in range(rows):
        for i in range(rows):
            system[k, i] = matrix[i, basic[k]]
        system[k, rows] = cost[basic[k]]
    if not _solve(system):
        return False
    for i in range(rows):
        duals[i] = system[i, rows]
        system[i, rows] = 0.0
        for k in range(rows):
            system[i, k] = matrix[i, basic[k]]

    for j in range(columns):
        if status[j] != BASIC:
            reduced = cost[j]
            for i in range(rows):
                reduced -= matrix[i, j] * duals[i]
            at_upper = reduced < 0 if abs(reduced) > tolerance[1] else status[j] == AT_UPPER
            values[j] = upper[j] if at_upper else lower[j]
            if abs(values[j]) == np.inf:
                return False
            for i in range(rows):
                system[i, rows] -= matrix[i, j] * values[j]
    if not _solve(system):
        return False
    for k in range(rows):
        j, value = basic[k], system[k, rows]
        if not lower[j] - tolerance[0] <= value <= upper[j] + tolerance[0]:
            return False
        values[j] = lower[j] if value < lower[j] else upper[j] if value > upper[j] else value
    return True


@compiled
def _solve(system: Array) -> bool:
    """Gauss-Jordan elimination in place, which leaves the solution in the last column. False if it is singular.

    At this size, a call of LAPACK takes longer than all of this, and numba takes seconds to compile one.
    """
    size = len(system)
    for k in range(size):
        best = k
        for i in range(k + 1, size):
            if abs(system[i, k]) > abs(system[best, k]):
                best = i
        pivot = system[best, k]
        if abs(pivot) < _SMALLEST_PIVOT:
            return False
        for j in range(k, size + 1):
            chosen = system[best, j] / pivot
            system[best, j] = system[k, j]
            system[k, j] = chosen
        for i in range(size):
            factor = system[i, k]
            if i != k and factor != 0:
                for j in range(k, size + 1):
                    system[i, j] -= factor * system[k, j]
    return True
