"""More edges never give a clearly worse result, and the default never loses to its baselines.

``benchmarks/cliffs.py`` sweeps more finely, and also measures the time.
"""

import re
import warnings

import networkx as nx
import numpy as np
import pytest
from chimeras import chimera

import discviz
from discviz import (
    Graph,
    WeakResultWarning,
    as_graph,
    certify,
    gallery,
    record,
    sparsify,
    sparsify_steps,
)
from discviz.practical.pruning import Polished, Pruned
from discviz.sparsifiers import Recipe

pytestmark = pytest.mark.filterwarnings("ignore::discviz.WeakResultWarning")


def log_normal(graph, sigma):
    return graph.with_weights(np.random.default_rng(0).lognormal(0, sigma, graph.m))


def tree_and_chords(n, chords):
    rng = np.random.default_rng(0)
    tree = [(vertex, rng.integers(vertex)) for vertex in range(1, n)]
    return Graph(n, tree + [rng.choice(n, 2, replace=False) for _ in range(chords)])


VECTORS = np.random.default_rng(0).standard_normal((90, 10))
FAMILIES = {
    "sparse": as_graph(nx.gnm_random_graph(30, 80, seed=0)),
    "dense": as_graph(nx.gnp_random_graph(24, 0.7, seed=0)),
    "log-normal": log_normal(gallery.complete(20), 3),
    "mesh": gallery.grid(6),
    "cycle": as_graph(nx.cycle_graph(30)),
    "tree and chords": tree_and_chords(40, 8),
    "disconnected": chimera(4),
    "bundles": gallery.bundles(10, 6),
    "vectors": VECTORS,
    "uneven vectors": VECTORS * np.random.default_rng(1).lognormal(0, 1.5, (90, 1)),
}


def budgets(source):
    """From a tree to all but one, and on both sides of 2n, where the search changes."""
    n, m = (source.rank, source.m) if isinstance(source, Graph) else source.shape[::-1]
    ladder = {n, n + n // 6, 2 * n - 1, 2 * n, 4 * n, (n + m) // 2, m - 3, m - 1}
    return sorted(budget for budget in ladder if n <= budget < m)


def error(source, budget, **arguments):
    entry = sparsify if isinstance(source, Graph) else discviz.sparsify_matrices
    return entry(source, budget, **arguments).epsilon


def rounds(run):
    """The work is in the descent, whose steps come at equal intervals."""
    return sum(isinstance(step, Pruned | Polished) for step in run)


def afford_nothing(monkeypatch):
    for module in ("practical.search_choice", "setting.problem"):
        monkeypatch.setattr(f"discviz.{module}.affordable", lambda *_: False)


def assert_falling(errors):
    assert np.all(errors <= 1.1 * np.minimum.accumulate(errors) + 0.01), errors


@pytest.mark.parametrize("name", FAMILIES)
def test_the_error_falls_with_the_budget_and_stays_below_the_baselines(name):
    source = FAMILIES[name]
    ours, bss, sampled = (
        np.array([error(source, budget, method=method) for budget in budgets(source)])
        for method in ("discrepancy", "bss", "sampling")
    )
    assert_falling(ours)
    best = np.minimum(bss, sampled)
    assert np.all(ours[1:] <= 1.02 * best[1:]), (ours, bss, sampled)
    assert ours[0] <= best[0] + 0.15  # which bare tree a run ends on is much a matter of luck


@pytest.mark.parametrize("name", ["sparse", "dense", "log-normal", "disconnected"])
def test_the_error_falls_with_exact_degrees_too(name):
    graph = FAMILIES[name]
    enough = [budget for budget in budgets(graph) if budget >= 2 * graph.rank - 1]
    errors = np.array([error(graph, budget, preserve_degrees=True) for budget in enough])
    assert_falling(errors)
    assert errors.max() < 0.9


def test_a_long_cycle_is_measured_exactly_but_searched_by_a_sketch(monkeypatch):
    monkeypatch.setattr("discviz.practical.dense_search.schatten_error", None)
    result = sparsify(nx.cycle_graph(550), 549)
    assert result.exact and result.epsilon == pytest.approx(1 - 2 / 551, abs=2e-4)


@pytest.mark.parametrize("per_vertex", [1.5, 4])
def test_the_sketch_that_takes_over_comes_close_to_exact_gradients(per_vertex, monkeypatch):
    graph = gallery.nearest_neighbors(260, 24)
    exact = sparsify(graph, int(per_vertex * graph.n))
    afford_nothing(monkeypatch)
    sketched = sparsify(graph, int(per_vertex * graph.n))
    assert not np.array_equal(exact.weights, sketched.weights)
    assert sketched.exact and sketched.epsilon <= 1.12 * exact.epsilon


def test_polishing_by_a_sketch_holds_on_uneven_weights():
    assert sparsify(log_normal(gallery.nearest_neighbors(700, 30), 2), 2100).epsilon < 0.265


@pytest.mark.parametrize("orders", [2, 10, 60])
def test_awkward_graphs_get_a_search_that_takes_their_weights(orders, monkeypatch):
    afford_nothing(monkeypatch)
    graph = chimera(3, size=7, orders=orders)
    assert sparsify(graph, graph.rank + 20).epsilon < 0.4


def test_a_dense_graph_is_measured_exactly_at_a_size_where_a_sparse_one_is_not():
    assert certify.Yardstick(gallery.complete(1200)).exact
    assert not certify.Yardstick(gallery.grid(30, 40)).exact


@pytest.mark.parametrize("name", ["dense", "log-normal"])
def test_an_epsilon_takes_under_three_runs_of_work_on_average_and_its_progress_rises(name):
    work, waste = [], []
    for seed, epsilon in enumerate([0.1, 0.2, 0.3, 0.5, 0.7]):
        searched = record(sparsify_steps(FAMILIES[name], epsilon=epsilon, seed=seed), max_depth=1)
        direct = record(sparsify_steps(FAMILIES[name], searched.result.graph.m), max_depth=0)
        work.append(rounds(searched) / rounds(direct))
        waste.append(epsilon / direct.result.epsilon)
        assert searched.result.epsilon <= epsilon
        shares = [step.progress for step in searched if step.progress is not None]
        assert shares == sorted(shares) and shares[-1] == 1 and np.diff(shares).max() < 0.5
    assert np.mean(work) <= 3 and np.mean(waste) <= 1.2


@pytest.mark.parametrize(
    ("source", "arguments"),
    [
        (gallery.complete(60), {"edges": 59, "method": "sampling"}),
        (gallery.complete(40), {"edges": 39, "options": Recipe.only("aim", "rough")}),
        (gallery.gaussian_kernel(40), {"edges": 44, "preserve_degrees": True}),
        (nx.cycle_graph(300), {"edges": 299, "matrix_free": True}),
        (
            gallery.nearest_neighbors(150, 12),
            {"edges": 170, "preserve_degrees": True, "matrix_free": True},
        ),
    ],
)
def test_a_result_that_promises_nothing_warns_with_advice_that_works(source, arguments):
    with pytest.warns(WeakResultWarning, match="next to nothing") as caught:
        assert sparsify(source, **arguments).epsilon >= 0.99
    (warning,) = caught
    advice = str(warning.message)
    assert warning.filename == __file__
    assert ("default method" in advice) == bool({"method", "options"} & arguments.keys())
    same = {key: arguments[key] for key in arguments.keys() - {"edges", "method", "options"}}
    enough = int(re.findall(r"edges=(\d+)", advice)[-1])
    with warnings.catch_warnings(action="error"):
        assert sparsify(source, enough, **same).epsilon < 0.9
        fewest = sparsify(source, epsilon=0.9, **same)
    assert fewest.epsilon <= 0.9 and fewest.graph.m <= enough


def test_a_sum_of_matrices_warns_in_its_own_words():
    vectors = np.random.default_rng(0).standard_normal((400, 40))
    with pytest.warns(WeakResultWarning, match="terms=160 gives"):
        discviz.sparsify_matrices(vectors, 40, method="sampling")
    assert error(vectors, 160) < 0.9
