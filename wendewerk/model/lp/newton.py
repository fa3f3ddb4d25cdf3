"""The linear system of an interior-point step."""

from typing import Any

import numpy as np
import scipy.sparse as sparse

from wendewerk.core.time import Array
from wendewerk.model.lp.ordering import factorised

#: A column with more entries, such as a chosen size, would fill A D A'. It gets a row of its own instead.
DENSE = 50
#: Added to the diagonal, absolutely and relatively, so that no pivot cancels to 0 near the optimum.
ABSOLUTE, RELATIVE = 1e-10, 2e-15


class NewtonSystem:
    """Solves A dx = r and A' dy - D dx = g for a diagonal D that changes while the pattern stays.

    Steps are tied only to their neighbours in time, so the factor of A D^-1 A' has few entries per row.
    """

    def __init__(self, matrix: Any) -> None:
        matrix = sparse.csc_array(matrix)
        matrix.sort_indices()
        self.matrix, self.transposed = matrix.tocsr(), matrix.T
        (self.rows, columns), counts = matrix.shape, np.diff(matrix.indptr)
        self.dense = np.flatnonzero(counts > DENSE)
        size, border = self.rows + len(self.dense), matrix[:, self.dense].tocoo()
        # Each entry of the system is a fixed sum over the vector (D^-1, ABSOLUTE, -D[dense], 1).
        diagonal = np.arange(size)
        parts: list[tuple[Any, ...]] = [
            (diagonal, diagonal, columns + np.maximum(diagonal - self.rows + 1, 0), np.ones(size)),
            (border.row, self.rows + border.col, np.full(border.nnz, columns + 1 + len(self.dense)), border.data),
        ]
        for count in np.unique(counts[counts <= DENSE]):
            chosen = np.flatnonzero(counts == count)
            first, second = ((matrix.indptr[chosen, None] + pair).ravel() for pair in np.triu_indices(count))
            sources = np.repeat(chosen, count * (count + 1) // 2)
            parts.append(
                (matrix.indices[first], matrix.indices[second], sources, matrix.data[first] * matrix.data[second])
            )
        row, column, source, weight = map(np.concatenate, zip(*parts, strict=True))
        places, entry = np.unique(column.astype(np.int64) * size + row, return_inverse=True)
        self._sums = sparse.csr_array((weight, (entry, source)), shape=(len(places), columns + len(self.dense) + 2))
        starts = np.searchsorted(places // size, np.arange(size + 1))
        self._upper = sparse.csc_matrix((np.ones(len(places)), places % size, starts), shape=(size, size))
        self._factor: Any = None
        #: More makes a step safer and less exact.
        self.relative = RELATIVE

    def factorise(self, diagonal: Array) -> None:
        self._inverse = 1 / (diagonal + ABSOLUTE)
        self._upper.data = self._sums @ np.concatenate([self._inverse, [ABSOLUTE], -1 / self._inverse[self.dense], [1]])
        self._upper.data[self._upper.indptr[1 : self.rows + 1] - 1] *= 1 + self.relative
        self._inverse[self.dense] = 0.0
        if self._factor is None:
            self._factor = factorised(self._upper, self.rows)
        else:
            self._factor.update(self._upper, upper=True)

    def solve(self, r: Array, g: Array) -> tuple[Array, Array]:
        """dx and dy."""
        both = self._factor.solve(np.concatenate([r + self.matrix @ (self._inverse * g), g[self.dense]]))
        dy = both[: self.rows]
        dx = self._inverse * (self.transposed @ dy - g)
        dx[self.dense] = both[self.rows :]
        return dx, dy
