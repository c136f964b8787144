"""What the prose of notebook 05 says about its runs."""

import numpy as np
import pytest

import discviz
from discviz import certify, gallery
from discviz.sparsifiers import leverage_sampling_steps

SEEDS = range(10)  # the range of the notebook's seed sliders
K60 = gallery.complete(60)
BARBELL = gallery.barbell(50)


def last_step(graph, draws, seed, uniform=False):
    return discviz.record(leverage_sampling_steps(graph, draws, uniform=uniform, seed=seed))[-1]


def failing(step):
    return [check.name for check in step.checks() if not check.holds]


def test_the_sizes_quoted():
    assert (K60.m, BARBELL.m, BARBELL.rank) == (1770, 2451, 99)
    assert pytest.approx(0.61, abs=0.005) == (1 - 1 / 2451) ** 1200


@pytest.mark.parametrize("seed", SEEDS)
def test_four_times_the_draws_about_halves_epsilon(seed):
    assert 0.35 < last_step(K60, 3600, seed).epsilon / last_step(K60, 900, seed).epsilon < 0.67


@pytest.mark.parametrize("seed", SEEDS)
def test_most_eigenvalues_are_well_inside_the_band(seed):
    step = last_step(K60, 900, seed)
    assert np.median(np.abs(step.spectrum - 1)) < step.epsilon / 2


@pytest.mark.parametrize("seed", SEEDS)
def test_the_first_step_leaves_a_vertex_out(seed):
    first = next(leverage_sampling_steps(K60, 900, seed=seed))
    assert failing(first) == ["components cut off"]
    assert K60.with_weights(first.weights).degrees.min() == 0
    assert first.spectrum[0] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_halves_are_off_a_little_vertices_a_lot_and_all_stay_in_the_band(seed):
    step = last_step(K60, 900, seed)
    H = K60.with_weights(step.weights)
    halves = np.random.default_rng(seed).permuted(np.tile(np.arange(60) < 30, (60, 1)), axis=1)
    cuts = np.sum((halves @ H.laplacian()) * halves, axis=1) / 900
    pairs = K60.incidence().toarray()
    R_H = np.sum(pairs @ np.linalg.pinv(H.laplacian().toarray()) * pairs, axis=1)
    assert 0.015 < np.median(np.abs(cuts - 1)) < 0.035
    assert 0.3 <= np.abs(H.degrees / 59 - 1).max() < step.epsilon
    assert np.abs(np.r_[cuts, 2 / 60 / R_H] - 1).max() < step.epsilon


@pytest.mark.parametrize("seed", SEEDS)
def test_leverages_keep_the_bridge(seed):
    step = last_step(BARBELL, 1200, seed)
    assert not failing(step)
    assert abs(step.weights[-1] - 1) <= step.epsilon < 1


def test_equal_odds_fail_on_every_seed_and_in_both_ways():
    steps = [last_step(BARBELL, 1200, seed, uniform=True) for seed in SEEDS]
    for step in steps:
        assert step.epsilon >= 1 - 1e-9
        assert "K × the largest draw ≤ rank" in failing(step)
        assert step.checks()[1].left == pytest.approx(2451)
        assert np.abs(step.spectrum - step.weights[-1]).min() < 1e-9
    bridges = np.array([step.weights[-1] for step in steps])
    assert 0 < np.count_nonzero(bridges) < len(steps)
    assert bridges[bridges > 0].min() >= 2.04


@pytest.mark.parametrize("seed", range(3))
def test_the_default_beats_sampling_at_equal_edges(seed):
    ours, sampled = (
        discviz.sparsify(K60, edges=480, method=method, seed=seed).graph
        for method in ("discrepancy", "sampling")
    )
    assert ours.m == sampled.m == 480
    assert certify.epsilon(K60, ours) < 0.75 * certify.epsilon(K60, sampled)
