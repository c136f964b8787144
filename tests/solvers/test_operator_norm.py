import numpy as np
import pytest
import scipy.linalg
from stepping import played

from discviz import InputError, drain, gallery, linalg

FAMILY = linalg.isotropic(gallery.gaussian_kernel(40, 0.3))
X = np.random.default_rng(0).uniform(-1, 1, FAMILY.size)


@pytest.mark.parametrize("seed", range(5))
def test_erratum_a_ritz_value_is_too_small_until_divided_by_one_minus_c(seed):
    half = np.random.default_rng(seed).standard_normal((150, 150))
    norm = np.linalg.norm(half + half.T, 2)
    run = played(linalg.block_krylov_steps(half + half.T, 0.1, seed=seed))
    assert len(run[-1].ritz_values) < 150 / 2
    assert run[-1].largest < norm * (1 - 1e-9)
    assert 0.9 * run.result <= norm <= run.result


@pytest.mark.parametrize(
    "matrix", [np.zeros((5, 5)), np.eye(30), np.ones((9, 9)), [[-2.0]], np.empty((0, 0))]
)
def test_krylov_stops_on_an_invariant_space(matrix):
    norm = np.abs(np.linalg.eigvalsh(matrix)).max(initial=0)
    assert played(linalg.block_krylov_steps(matrix, 1e-6)).result == pytest.approx(norm, rel=2e-6)


def test_krylov_refuses_an_asymmetric_matrix():
    with pytest.raises(InputError, match="symmetric"):
        drain(linalg.block_krylov_steps(np.tri(3)))


def test_log_trace_exp_is_its_definition():
    image, mu = FAMILY.combine(X) + 0.1 * np.eye(39), 0.05
    plus, minus = scipy.linalg.expm(image / mu), scipy.linalg.expm(-image / mu)
    smoothed = linalg.log_trace_exp(FAMILY, X, mu, offset=0.1 * np.eye(39))
    assert smoothed.value == pytest.approx(mu * np.log(np.trace(plus + minus)))
    assert smoothed.gradient == pytest.approx(FAMILY.adjoint(plus - minus) / np.trace(plus + minus))


def test_the_sandwich_and_the_gradient_hold_at_every_temperature():
    assert len(played(linalg.smoothing_steps(FAMILY, X, [10, 0.1, 1e-3, 1e-5]))) == 4


def test_erratum_smoothness_grows_with_the_square_of_the_sum():
    doubled, mu = linalg.isotropic(gallery.complete(2)).select(np.array([0]), np.array([2.0])), 0.5
    step = 0.01
    rise = np.subtract(*(linalg.log_trace_exp(doubled, [x], mu).value for x in (step, 0)))
    assert step**2 / (2 * mu) < rise <= 4 * step**2 / (2 * mu)


@pytest.mark.parametrize("mu", [0.3, 0.03])
def test_the_sketch_improves_like_the_root_of_its_probes(mu):
    exact = linalg.log_trace_exp(FAMILY, X, mu).gradient

    def error(probes):
        sketches = (
            linalg.sketched_gradient(FAMILY, X, mu, probes=probes, seed=s) for s in range(6)
        )
        return np.mean([np.abs(sketch - exact).sum() for sketch in sketches])

    assert error(200) < error(2) / 5 and error(200) < 0.1
