"""L D L' of a system that is a wide band in time, as that of several regions with their storages is.

The minimum-degree order of `qdldl` eliminates along each storage's chain of steps. With many chains side by side,
that joins thousands of rows. Going through time instead keeps the front as narrow as a step is.
"""

from typing import Any

import numpy as np

from wendewerk.core.compiling import compiled
from wendewerk.core.time import Array


class BandFactor:
    """The factor of a quasi-definite matrix in a given order, with the methods of `qdldl.Solver`."""

    def __init__(self, matrix: Any, order: Any) -> None:
        """`matrix` is the upper triangle, by columns."""
        self._order, size = order, len(order)
        place = np.argsort(order)
        ends = place[matrix.indices], np.repeat(place, np.diff(matrix.indptr))
        rows, columns = np.minimum(*ends), np.maximum(*ends)
        self._entries = np.lexsort((rows, columns))
        self._pattern = np.searchsorted(columns[self._entries], np.arange(size + 1)), rows[self._entries]
        self._parent, counts = _tree(*self._pattern)
        starts = np.concatenate([[0], np.cumsum(counts)])
        self._factor = starts, np.zeros(starts[-1], np.uint32), np.zeros(starts[-1]), np.zeros(size)
        self.update(matrix)

    def update(self, matrix: Any, upper: bool = True) -> None:
        """Factorise other values on the same pattern."""
        if not _factorise(*self._pattern, matrix.data[self._entries], self._parent, *self._factor):
            raise RuntimeError("A pivot is 0.")

    def solve(self, side: Array) -> Array:
        found = np.empty(len(side))
        found[self._order] = _substituted(side[self._order], *self._factor)
        return found


@compiled
def _tree(starts: Any, rows: Any) -> tuple[Any, Any]:
    """Each column's parent in the elimination tree, and its number of entries in L."""
    size = len(starts) - 1
    parent, seen, counts = np.full(size, -1), np.full(size, -1), np.zeros(size, np.int64)
    for k in range(size):
        seen[k] = k
        for entry in range(starts[k], starts[k + 1]):
            i = rows[entry]
            while seen[i] != k:
                if parent[i] < 0:
                    parent[i] = k
                counts[i] += 1
                seen[i] = k
                i = parent[i]
    return parent, counts


@compiled
def _factorise(
    starts: Any, rows: Any, values: Array, parent: Any, l_starts: Any, l_rows: Any, l_values: Array, pivots: Array
) -> bool:
    """Row by row: row k of L solves a triangular system, on the columns that the tree reaches from its entries."""
    size = len(pivots)
    work, seen, reached, ends = np.zeros(size), np.full(size, -1), np.zeros(size, np.int64), l_starts[:-1].copy()
    for k in range(size):
        seen[k], top = k, size
        for entry in range(starts[k], starts[k + 1]):
            i, length = rows[entry], 0
            work[i] = values[entry]
            while seen[i] != k:
                reached[length], seen[i] = i, k
                length += 1
                i = parent[i]
            for back in range(length - 1, -1, -1):
                top -= 1
                reached[top] = reached[back]
        pivot, work[k] = work[k], 0.0
        for i in reached[top:]:
            value, work[i] = work[i], 0.0
            for entry in range(np.uint64(l_starts[i]), np.uint64(ends[i])):  # unsigned indices need no check
                work[l_rows[entry]] -= l_values[entry] * value
            l_rows[ends[i]], l_values[ends[i]] = k, value / pivots[i]
            pivot -= value * l_values[ends[i]]
            ends[i] += 1
        if pivot == 0:
            return False
        pivots[k] = pivot
    return True


@compiled
def _substituted(x: Array, starts: Any, rows: Any, values: Array, pivots: Array) -> Array:
    for i in range(len(x)):
        value = x[i]
        for entry in range(np.uint64(starts[i]), np.uint64(starts[i + 1])):
            x[rows[entry]] -= values[entry] * value
    for i in range(len(x) - 1, -1, -1):
        value = x[i] / pivots[i]
        for entry in range(np.uint64(starts[i]), np.uint64(starts[i + 1])):
            value -= values[entry] * x[rows[entry]]
        x[i] = value
    return x
