import itertools

import numpy as np
import pytest
import scipy.sparse as sp
from stepping import played

from discviz import InputError, certify, drain, gallery
from discviz.spencer import (
    gram_schmidt_steps,
    local_search_steps,
    round_nearly_tight_steps,
    self_balancing_steps,
    split_columns,
)


def test_lemma_22_has_mean_zero_and_leaves_nothing_nearly_tight():
    x, matrix = np.tile([0.9, -0.85, 0.3, 1.0], 2000), np.ones((1, 8000))
    run = played(round_nearly_tight_steps(matrix, x, 0.2))
    rounded = run.result.reshape(-1, 4)
    assert rounded.mean(axis=0) == pytest.approx(x[:4], abs=0.015)
    assert np.all((np.abs(rounded) == 1) | (np.abs(rounded) < 0.8))
    assert np.mean(run[0].frozen[run[0].move != 0]) >= 1 / 3


def test_the_reductions_find_light_and_heavy_columns():
    matrix = gallery.random_sets(400, density=0.1)
    matrix[:, 0], matrix[3:, 1] = 1, 0
    for form in (matrix, sp.csr_array(matrix)):
        light, heavy = split_columns(form)
        assert list(np.flatnonzero(light)) == [1] and list(np.flatnonzero(heavy)) == [0]
    assert split_columns(np.ones((5, 400)))[0].all()
    assert split_columns(np.ones((26, 5)))[1].all()


@pytest.mark.parametrize("seed", range(3))
def test_the_walk_balances_with_our_constant_and_not_with_the_proofs(seed):
    matrix = gallery.random_signs(1024, 16, seed=seed)
    ours, proofs = (
        certify.discrepancy(matrix, drain(self_balancing_steps(matrix, c=c, seed=9)))
        for c in (0.1, 30 * np.log(matrix.size))
    )
    assert ours < proofs / 2


def test_the_gram_schmidt_walk_is_within_banaszczyks_scale():
    matrix = gallery.random_signs(200, 9)
    assert certify.discrepancy(matrix, played(gram_schmidt_steps(matrix)).result) <= 3 * 9**0.5


@pytest.mark.parametrize("form", [np.asarray, sp.csr_array])
def test_local_search_finds_the_optimum_of_a_small_real_system(form):
    matrix = np.random.default_rng(0).standard_normal((10, 10))
    every = np.array(list(itertools.product([-1, 1], repeat=10)))
    signs = played(local_search_steps(form(matrix), np.ones(10))).result
    assert np.abs(matrix @ signs).max() == pytest.approx(np.abs(every @ matrix.T).max(axis=1).min())


def test_local_search_needs_whole_signs():
    with pytest.raises(InputError, match="±1"):
        drain(local_search_steps(np.eye(2), [1, 0.5]))
