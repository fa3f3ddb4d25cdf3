"""Eliminating through time solves the same systems as any other order, and keeps a wide band sparse."""

import numpy as np
import pytest
import scipy.sparse as sparse

from wendewerk.model.lp.band import BandFactor
from wendewerk.model.lp.ordering import factorised, through_time


def chains(count, steps, seed):
    """Cyclic chains, all joined within each step, and one size with a negative diagonal that bounds them all."""
    random, size = np.random.default_rng(seed), count * steps
    following = sparse.eye(steps, k=1) + sparse.eye(steps, k=1 - steps)
    links = sparse.kron(following, sparse.eye(count)) + sparse.kron(sparse.eye(steps), np.tri(count, k=-1))
    links = sparse.csr_array(links)
    links.data = random.uniform(-1, 1, links.nnz)
    border = random.uniform(-1, 1, (size, 1))
    whole = sparse.bmat([[links + links.T + 4 * count * sparse.eye(size), border], [border.T, [[-1.0]]]])
    return sparse.csc_matrix(sparse.triu(whole)), whole.tocsr()


@pytest.mark.parametrize(("count", "steps"), [(1, 3), (2, 40), (30, 12)])
def test_it_solves_the_system_in_its_own_order_and_in_a_random_one_and_after_an_update(count, steps):
    (upper, whole), (other_upper, other) = chains(count, steps, 0), chains(count, steps, 1)
    random = np.random.default_rng(2)
    x = random.normal(size=count * steps + 1)
    for order in (through_time(upper, count * steps)[0], random.permutation(len(x))):
        factor = BandFactor(upper, order)
        assert factor.solve(whole @ x) == pytest.approx(x, abs=1e-9)
        factor.update(other_upper)
        assert factor.solve(other @ x) == pytest.approx(x, abs=1e-9)


def test_the_band_is_two_steps_wide_however_long_the_horizon_and_the_size_comes_last():
    for steps in (20, 200):
        order, width = through_time(chains(30, steps, 0)[0], 30 * steps)
        assert 30 < width < 3 * 30  # a cycle is walked both ways at once
        assert order[-1] == 30 * steps


def test_only_a_wide_band_is_taken_through_time():
    assert isinstance(factorised(chains(30, 20, 0)[0], 600), BandFactor)
    assert not isinstance(factorised(chains(3, 200, 0)[0], 600), BandFactor)


def test_a_pivot_of_zero_is_an_error():
    with pytest.raises(RuntimeError, match="pivot"):
        BandFactor(sparse.csc_matrix([[1.0, 1.0], [0.0, 1.0]]), np.arange(2))
