"""Seeded sweeps of the budget, from a tree to nearly everything: the default has no cliff."""

import warnings

import numpy as np
import pytest
from awkward import spread
from stepping import played

from discviz import certify, gallery, sparsify, ultrasparsify, ultrasparsify_steps


def lognormal(graph, sigma):
    return graph.with_weights(np.random.default_rng(0).lognormal(0, sigma, graph.m))


FAMILIES = {
    "kernel": gallery.gaussian_kernel(30),
    "log-normal": lognormal(gallery.complete(28), 2),
    "uneven grid": lognormal(gallery.grid(6), 1),
}


def kappas(graph, extra, **arguments):
    """Of the default, of sampling, and of ``sparsify`` at as many edges."""
    with warnings.catch_warnings(action="ignore"):  # so few edges may promise no ε
        sparsified = sparsify(graph, edges=graph.rank + extra, **arguments)
    return (
        ultrasparsify(graph, extra, **arguments).kappa,
        ultrasparsify(graph, extra, method="sampling", **arguments).kappa,
        certify.kappa(graph, sparsified.graph),
    )


@pytest.mark.parametrize(
    ("name", "matrix_free"), [*((name, False) for name in FAMILIES), ("log-normal", True)]
)
def test_more_edges_do_better_and_no_baseline_wins(name, matrix_free):
    graph, least = FAMILIES[name], np.inf
    for share in (0.1, 0.4, 0.9) if matrix_free else (0, 0.04, 0.15, 0.4, 0.7, 0.95):
        extra = int(share * (graph.m - graph.rank))
        seeds = range(1 if extra else 3)  # a bare tree's κ varies twofold from seed to seed
        runs = [kappas(graph, extra, matrix_free=matrix_free, seed=seed) for seed in seeds]
        ours, sampled, sparsified = np.median(runs, axis=0)
        assert ours <= 1.05 * least and ours <= 1.001 * sampled, extra
        assert ours <= (1.15 if extra else 2) * sparsified, extra
        least = min(least, ours)


@pytest.mark.parametrize("orders", [0, 8])
def test_a_sketch_is_nearly_as_good_as_every_eigenvector(orders):
    graph = spread(gallery.nearest_neighbors(80, 8), orders)
    exact, sketched = (
        np.median([ultrasparsify(graph, 12, matrix_free=free, seed=s).kappa for s in range(3)])
        for free in (False, True)
    )
    assert sketched <= 1.25 * exact


@pytest.mark.parametrize("extra", [5, 200])
def test_every_route_explains_itself_and_reports_its_progress(extra):
    run = played(ultrasparsify_steps(FAMILIES["kernel"], extra))
    shares = [step.progress for step in run if step.progress is not None]
    assert shares == sorted(shares) and shares[-1] == 1 and np.diff([0, *shares]).max() < 0.4
    assert run.result.extra_edges <= extra
