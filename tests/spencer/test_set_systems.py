import numpy as np
import pytest
import scipy.sparse as sp

from discviz import InputError, certify, gallery


def as_sets(matrix):
    return [frozenset(np.flatnonzero(row)) for row in matrix]


def test_hadamard_rows_are_orthogonal():
    matrix = gallery.hadamard(32)
    assert np.array_equal(matrix @ matrix.T, 32 * np.eye(32))


def test_alternating_signs_balance_every_interval():
    assert certify.discrepancy(gallery.intervals(9), (-1) ** np.arange(9)) == 1


def test_each_progression_appears_once():
    n = 9
    every = {
        frozenset(range(a, b + 1, d)) for b in range(n) for a in range(b + 1) for d in range(1, n)
    }
    found = as_sets(gallery.arithmetic_progressions(n))
    assert set(found) == every and len(found) == len(every)


def test_half_planes_are_all_the_cuts_by_a_line():
    points, angles = np.random.default_rng(4).random((6, 2)), np.linspace(0, 2 * np.pi, 5000)
    orders = np.argsort(np.column_stack([np.cos(angles), np.sin(angles)]) @ points.T)
    every = {frozenset(order[:k]) for order in orders for k in range(1, 7)}
    found = as_sets(gallery.half_planes(6, seed=4))
    assert set(found) == every and len(found) == len(every)


def test_a_low_density_gives_a_sparse_matrix():
    matrix = gallery.random_signs(2000, 1000, density=0.01)
    assert sp.issparse(matrix) and matrix.shape == (1000, 2000)
    assert matrix.nnz == pytest.approx(20_000, rel=0.03) and set(matrix.data) == {-1, 1}


@pytest.mark.parametrize(
    ("build", "n"),
    [
        (gallery.hadamard, 12),
        (gallery.intervals, 10**4),
        (gallery.arithmetic_progressions, 2000),
        (gallery.random_sets, 10**6),
        (gallery.half_planes, 0),
    ],
)
def test_impossible_sizes_are_refused(build, n):
    with pytest.raises(InputError):
        build(n)
