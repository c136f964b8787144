import numpy as np
import pytest
from scipy import special, stats
from stepping import failures, played

from discviz import InputError, drain, gallery, linalg
from discviz.coloring import (
    BallBody,
    MaxNormBody,
    OperatorNormBody,
    distance_condition_steps,
    gaussian_measure,
    gaussian_measure_steps,
    project,
)


def log_slab(width):
    return np.log(special.erf(width / 2**0.5))


CLOSED_FORMS = {
    "cube": (MaxNormBody(np.eye(20)), 0.1, 20 * log_slab(0.1)),
    "wide cube": (MaxNormBody(np.eye(40)), 1.0, 40 * log_slab(1.0)),
    "nearly everything": (MaxNormBody(np.eye(3)), 4.5, 3 * log_slab(4.5)),
    "slanted slab": (MaxNormBody(np.full((1, 4), 0.5)), 1e-22, log_slab(1e-22)),
    "ball": (BallBody(30), 0.6, stats.chi.logcdf(0.6, 30)),
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_the_interval_covers_the_closed_form_and_is_narrow(name, seed):
    body, rho, truth = CLOSED_FORMS[name]
    measure = gaussian_measure(body, rho, seed=seed)
    assert measure.log_low <= truth <= measure.log_high
    assert measure.log_high - measure.log_low < 0.1 * abs(truth) + 0.1


def test_the_operator_norm_body_agrees_with_plain_sampling():
    body = OperatorNormBody(linalg.isotropic(gallery.complete(5)))
    points = np.random.default_rng(1).standard_normal((40_000, 10))
    images = np.tensordot(points, [body.apply(unit) for unit in np.eye(10)], 1)
    share = np.mean(np.abs(np.linalg.eigvalsh(images)).max(axis=1) <= 0.5)
    low, high = played(gaussian_measure_steps(body, 0.5)).result.interval
    assert 0 < low < share < high < 0.1


def test_lemma_21_holds_at_its_radius_and_not_at_a_third_of_it():
    body, rho = MaxNormBody(gallery.random_signs(64)), (8 * 64 * np.log(3)) ** 0.5
    assert not failures(gaussian_measure_steps(body, rho, max_rate=1 / 40))
    assert failures(gaussian_measure_steps(body, rho / 3, max_rate=1 / 40)) == {"−log γ / m ≤ C"}


def test_a_measure_below_every_float_is_still_printed():
    measure = gaussian_measure(BallBody(10), 1e-33, particles=200, moves=2)
    assert measure.value == 0 and "e-33" in repr(measure)


def test_projection_on_a_ball_is_a_scaling():
    assert project(BallBody(2), np.array([0.6, 0.8]), 0.5).x == pytest.approx([0.3, 0.4])


def test_distances_to_a_cube_match_the_closed_form():
    gaussians = np.random.default_rng(2).standard_normal((15, 30))
    for step in played(distance_condition_steps(MaxNormBody(np.eye(30)), 0.5, seed=2)):
        excess = np.maximum(np.abs(gaussians) - 0.5 / step.alpha, 0)
        assert step.distances == pytest.approx(np.linalg.norm(excess, axis=1) / 30**0.5, abs=5e-3)


def test_the_distance_condition_holds_at_the_radius_of_corollary_2_and_not_far_below():
    body, rho = OperatorNormBody(linalg.isotropic(gallery.complete(10))), (9 / 45) ** 0.5
    assert played(distance_condition_steps(body, rho, samples=5)).result
    assert not drain(distance_condition_steps(body, rho / 20, samples=5, alphas=[0.3]))


def test_a_body_off_centre_is_refused():
    with pytest.raises(InputError, match="centred"):
        gaussian_measure(MaxNormBody(np.eye(2), np.ones(2)), 1.0)
