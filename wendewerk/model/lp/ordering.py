"""Which order of elimination suits the linear system of an interior-point step."""

from typing import Any

import numpy as np
import qdldl
import scipy.sparse as sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

#: A row with more neighbours, such as a yearly limit, spans the horizon and comes last.
SPANNING = 200
#: A row with no more neighbours than this goes first, as that fills in little.
FEW = 10
#: From this width of the band on, going through time beats the minimum-degree order.
WIDE = 40


def factorised(upper: Any, rows: int) -> Any:
    """The factor of a matrix, given by its upper triangle. Its diagonal is positive in the first `rows` only."""
    order, width = through_time(upper, rows)
    if width < WIDE:
        return qdldl.Solver(upper, upper=True)
    from wendewerk.model.lp.band import BandFactor  # numba takes a while to load

    return BandFactor(upper, order)


def through_time(upper: Any, rows: int) -> tuple[Any, float]:
    """An order: rows with few neighbours, the rest as a band, then those that span it. And the band's mean width."""
    pattern = sparse.csr_array((np.ones(upper.nnz, dtype=bool), upper.indices, upper.indptr), shape=upper.shape)
    graph = (pattern + pattern.T).tocsr()
    last = np.diff(graph.indptr) > SPANNING
    last[rows:] = True
    left, first = np.flatnonzero(~last), []
    graph = graph[left][:, left]
    for _ in range(8):
        if not len(left):
            break
        degree = np.diff(graph.indptr).astype(np.int64)
        rank = degree * len(left) + np.arange(len(left))
        # No two of these are neighbours, so they can go at once.
        going = (np.minimum.reduceat(rank[graph.indices], graph.indptr[:-1]) == rank) & (degree <= FEW)
        first.append(left[going])
        staying = graph[~going]
        joined = staying[:, going]
        graph, left = (staying[:, ~going] + joined @ joined.T).tocsr(), left[~going]
    if not len(left):
        return np.concatenate([*first, np.flatnonzero(last)]), 0.0
    band = reverse_cuthill_mckee(graph, symmetric_mode=True)
    place = np.argsort(band)
    width = float(np.mean(place - np.minimum.reduceat(place[graph.indices], graph.indptr[:-1])))
    return np.concatenate([*first, left[band], np.flatnonzero(last)]), width
