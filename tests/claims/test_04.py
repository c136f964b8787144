"""What the prose of notebook 04 says about its runs."""

import numpy as np
import pytest
from stepping import definitions, failures, of_kind

import discviz
from discviz import gallery
from discviz.spencer import SpencerOptions

SEEDS = range(3)


@pytest.fixture(scope="module")
def nb():
    return definitions("04")


@pytest.mark.parametrize("seed", SEEDS)
def test_the_first_phase_does_most_and_has_a_flat_top(nb, seed):
    run = nb.spencer(seed=seed)
    first, rounded = of_kind(run, "PartiallyColored")[0], of_kind(run, "PhaseRounded")
    assert not failures(run) and first.rho / 128**0.5 == pytest.approx(1.05, abs=0.005)
    assert rounded[0].frozen.mean() > 0.5
    assert np.mean(np.abs(first.row_sums) > 0.97 * first.rho) > 0.15
    assert np.diff([step.discrepancy for step in rounded]).max() < rounded[0].discrepancy / 2


@pytest.mark.parametrize("seed", SEEDS)
def test_about_half_land_at_each_toss(nb, seed):
    run = nb.round_off(seed=seed)
    landed = np.concatenate([step.frozen[step.move != 0] for step in run])
    assert 0.4 < landed.mean() < 0.6 and not failures(run)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_batch_closes_the_gap_and_weight_gathers_at_the_extremes(nb, seed):
    single, batch = (nb.game(size, seed) for size in (1, 1000))
    assert batch.result.gap <= 0.05 and 3 * batch.result.iterations < single.result.iterations
    for last in (single[-1], batch[-1]):
        extreme = np.abs(last.image_spectrum) > 0.7 * last.value
        assert np.abs(last.attention[extreme]).sum() > 0.5


def test_the_walk_levels_off_and_coins_climb(nb):
    def halves(steps):
        curve = [step.discrepancy for step in steps]
        return np.mean(curve[16:32]), np.mean(curve[48:])

    walk = np.mean([halves(nb.self_balancing_steps(nb.wide, seed=s)) for s in SEEDS], axis=0)
    coins = [halves(discviz.color_steps(nb.wide, method="random", seed=s)) for s in SEEDS]
    early, late = np.mean(coins, axis=0)
    assert walk[1] < 1.2 * walk[0] and late > 1.3 * early and walk[1] < late / 4


def test_the_race(nb):
    coins, *middle, ours = (runs.mean() for runs in nb.scores.values())
    assert ours + 0.4 < min(middle) and max(middle) < coins and np.ptp(middle) < 0.6


def test_one_phase_leaves_the_coins_too_much(nb):
    patient, hasty = ([nb.impatient(switch, seed) for seed in SEEDS] for switch in (False, True))
    assert not any(failures(run) for run in patient)
    assert all(failures(run) == {"their cost ≤ √(n log(m/n + 2))"} for run in hasty)
    ratio = sum(run[-1].discrepancy for run in hasty) / sum(run[-1].discrepancy for run in patient)
    assert 1 < ratio < 1.5


def test_frozen_elements_stay_and_free_ones_may_change_sides():
    steps = discviz.color_steps(gallery.random_signs(128), method="paper")
    xs = np.array([step.x for step in of_kind(discviz.record(steps, max_depth=0), "PhaseRounded")])
    frozen = np.abs(xs[:-1]) == 1
    assert np.array_equal(xs[1:][frozen], xs[:-1][frozen]) and np.any(xs[1:] * xs[:-1] < 0)


def test_stretching_the_gaussian_by_four_freezes_more():
    def first_phase(stretch):
        options = SpencerOptions(stretch=stretch, phases=1)
        steps = discviz.color_steps(gallery.random_signs(128), method="paper", options=options)
        return of_kind(discviz.record(steps, max_depth=0), "PartiallyColored")[0].frozen.mean()

    assert SpencerOptions().stretch == 4
    assert first_phase(4) > 1.5 * first_phase(1)
