"""What the prose of notebook 09 says about its runs."""

from dataclasses import replace

import numpy as np
import pytest
from stepping import failures, of_kind

import discviz
from discviz import gallery
from discviz.sparsifiers import PaperConstants, Recipe, recursion_steps

SNUG = PaperConstants(c_set=0.05, warm_start=10)
SWITCHES = ["warm_start", "recentre", "aim", "rough", "polish", "prune"]


@pytest.mark.parametrize("seed", range(3))
def test_sampling_leaves_a_bundle_short_and_the_colouring_does_not(seed):
    G = gallery.bundles(64, 16)
    steps = discviz.sparsify_steps(G, 256, method="paper", options=SNUG, seed=seed)
    run = discviz.record(steps, max_depth=2)
    coloured = run.result
    sampled = discviz.sparsify(G, coloured.graph.m, method="sampling", seed=seed)
    assert np.count_nonzero(sampled.weights.reshape(64, 16), axis=1).min() == 1
    assert coloured.epsilon < sampled.epsilon / 2
    shares = coloured.weights.reshape(64, 16).sum(axis=1) / 16
    assert np.allclose(np.sort(shares), run[-1].spectrum)
    assert type(run[4]).__name__ == "LambdaTested"
    assert [step.source for step in run].count("Thm 5") == 2
    sizes = [np.count_nonzero(step.w) for step in of_kind(run, "PhaseEnded")[:8]]
    assert 0.8 < (sizes[-1] / sizes[0]) ** (1 / 7) < 0.92
    assert not failures(run)


def test_more_bundles_make_sampling_worse():
    counts = np.random.default_rng(0).binomial(16, 0.25, (20, 64_000))
    assert np.mean(counts[:, :64].min(axis=1) == 0) < 0.8
    assert np.all(counts.min(axis=1) == 0)


def test_a_bundle_obliges_with_probability_068():
    means = np.random.default_rng(0).standard_normal((50_000, 16)).mean(axis=1)
    assert np.mean(np.abs(means) <= 0.25) == pytest.approx(0.68, abs=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_dropping_a_large_small_part_loses_weight(seed):
    def last_step(beta, levels):
        constants = replace(SNUG, beta=beta, levels=levels)
        steps = recursion_steps(gallery.bundles(15, 16), 60, constants=constants, seed=seed)
        return discviz.record(steps, max_depth=0)[-1]

    assert not failures([last_step(0.1, 2)])
    broken = last_step(0.6, 1)
    assert failures([broken]) == {"‖small part‖ ≤ 0.1"}
    assert broken.spectrum[-1] < 1


@pytest.mark.parametrize("seed", range(5))
def test_on_a_small_complete_graph_the_paper_loses_to_sampling(seed):
    paper = discviz.sparsify(gallery.complete(24), 120, method="paper", seed=seed)
    sampled = discviz.sparsify(paper.original, paper.graph.m, method="sampling", seed=seed)
    assert paper.epsilon > sampled.epsilon


@pytest.mark.parametrize("seed", range(3))
def test_recentring_and_aiming_do_the_most_and_the_default_wins(seed):
    G = gallery.gaussian_kernel(32, sigma=0.25)
    recipes = [Recipe.only(*SWITCHES[:k]) for k in range(7)]
    results = [discviz.sparsify(G, 160, options=recipe, seed=seed) for recipe in recipes]
    assert [result.graph.m == 160 for result in results] == [recipe.aim for recipe in recipes]
    ladder = [result.epsilon for result in results]
    gains = dict(zip(SWITCHES, -np.diff(ladder), strict=True))
    assert gains["warm_start"] == 0
    assert set(sorted(gains, key=gains.get)[-2:]) == {"recentre", "aim"}
    for method in ("sampling", "bss"):
        assert ladder[-1] < discviz.sparsify(G, 160, method=method, seed=seed).epsilon


def test_the_default_makes_at_most_three_phases_and_then_descends():
    steps = discviz.sparsify_steps(gallery.gaussian_kernel(32, sigma=0.25), 160)
    run = discviz.record(steps, max_depth=0)
    phases = of_kind(run, "Projected")
    assert 1 <= len(phases) <= 3 and phases[-1].kept > 160
    assert any(step.returned for step in of_kind(run, "Pruned"))
