import numpy as np
import pytest
import scipy.linalg

from discviz import InputError, gallery, sparsify, sparsify_matrices

METHODS = ["discrepancy", "paper", "sampling", "bss"]


def mixed_ranks(seed, m=80, n=7):
    """Ranks 0 to 3, inside a subspace one dimension short."""
    rng = np.random.default_rng(seed)
    factors = rng.standard_normal((m, 3, n - 1)) @ rng.standard_normal((n - 1, n))
    factors *= (np.arange(3) < rng.integers(0, 4, (m, 1)))[:, :, None]
    return factors.transpose(0, 2, 1) @ factors


def textbook_epsilon(matrices, weights):
    total, kept = matrices.sum(axis=0), np.tensordot(weights, matrices, 1)
    basis = scipy.linalg.orth(total, rcond=1e-10)
    return np.abs(scipy.linalg.eigvalsh(basis.T @ kept @ basis, basis.T @ total @ basis) - 1).max()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("terms", [6, 20])
@pytest.mark.parametrize("seed", range(2))
def test_matrices_of_any_rank(method, terms, seed):
    matrices = mixed_ranks(seed)
    result = sparsify_matrices(matrices, terms, method=method, seed=seed)
    assert np.count_nonzero(result.weights) <= terms and result.weights.min() >= 0
    assert result.epsilon == pytest.approx(textbook_epsilon(matrices, result.weights), abs=1e-7)
    assert result.epsilon < 1


@pytest.mark.parametrize("seed", range(3))
def test_the_default_beats_bss_on_matrices_too(seed):
    matrices = mixed_ranks(seed)
    ours, bss = (sparsify_matrices(matrices, 20, method=m).epsilon for m in ("discrepancy", "bss"))
    assert ours <= 0.92 * bss


@pytest.mark.parametrize("method", METHODS)
def test_by_epsilon(method):
    matrices = mixed_ranks(5, m=150, n=4)
    result = sparsify_matrices(matrices, epsilon=0.4, method=method)
    assert textbook_epsilon(matrices, result.weights) <= 0.4
    assert np.count_nonzero(result.weights) < 100


@pytest.mark.parametrize("method", METHODS)
def test_degenerate_sums(method):
    assert sparsify_matrices(np.zeros((4, 2)), 2, method=method).epsilon == 0
    assert sparsify_matrices(np.zeros((4, 2)), epsilon=0.5, method=method).epsilon == 0
    lone = np.r_[np.zeros((5, 2)), np.eye(2)]
    assert sparsify_matrices(lone, 4, method=method).epsilon < (1 if method == "paper" else 0.3)
    full_rank = np.arange(1, 6)[:, None, None] * np.eye(3)
    assert sparsify_matrices(full_rank, 1, method=method).epsilon < 1e-9


def test_a_graphs_edge_vectors_do_as_well_as_the_graph():
    graph = gallery.complete(20)
    as_vectors = sparsify_matrices(graph.incidence().toarray(), 100).epsilon
    assert as_vectors == pytest.approx(sparsify(graph, 100).epsilon, rel=0.15)


def test_a_coordinate_in_tiny_units_still_counts():
    vectors = np.random.default_rng(0).standard_normal((60, 3))
    matrices = vectors[:, :, None] * vectors[:, None, :]
    units = np.array([1e6, 1, 1e-6])
    for terms in (vectors * units, matrices * np.outer(units, units)):
        result = sparsify_matrices(terms, 5, method="sampling")
        assert result.epsilon == pytest.approx(textbook_epsilon(matrices, result.weights))


@pytest.mark.parametrize(
    ("matrices", "cause"),
    [
        ([[[1, 0], [0, -1]]], "Matrix 0 is not positive semidefinite"),
        ([np.eye(2), [[1, 1], [0, 1]]], "Matrix 1 is not symmetric"),
        ([[1, 2], [np.nan, 0]], "Term 1 holds NaN"),
        ([[1, 2], [3]], "same shape"),
        ([["a"]], "real numbers"),
        (np.ones((2, 2, 3)), "shape"),
        (np.eye(3), "takes 3 terms"),
    ],
)
def test_bad_matrices_are_named(matrices, cause):
    with pytest.raises(InputError, match=cause):
        sparsify_matrices(matrices, 2)
