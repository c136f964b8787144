import tracemalloc

import networkx as nx
import numpy as np
import pytest
from chimeras import chimera, same_components
from stepping import played

from discviz import Graph, InputError, certify, gallery, sparsify, sparsify_steps
from discviz.algebra.approximate_cholesky import ApproximateCholesky
from discviz.algebra.edge_passes import best_forest
from discviz.linalg import LaplacianSolver, isotropic, sketched_leverages
from discviz.sparsifiers import Recipe

EXPANDER = gallery.random_regular(300, 60)
NEIGHBORS = gallery.nearest_neighbors(600, 60)


def spread(graph, orders, scale=1.0):
    return graph.with_weights(scale * 10 ** np.random.default_rng(0).uniform(0, orders, graph.m))


def two_expanders(link):
    half = gallery.random_regular(400, 12)
    ends = np.vstack([half.ends, half.ends + 400, [(0, 400)]])
    return Graph(803, ends, np.r_[np.ones(2 * half.m), link])


@pytest.mark.parametrize(
    ("graph", "kind"),
    [
        (EXPANDER, "jacobi"),
        (NEIGHBORS, "approximate Cholesky"),
        (gallery.nearest_neighbors(500, 50, dimension=3), "factorisation"),
        (chimera(0, parts=6), "factorisation"),
        (two_expanders(1), "approximate Cholesky"),
        (two_expanders(1e-12), "approximate Cholesky"),
        (spread(two_expanders(1), 12, 1e-300), "approximate Cholesky"),
        (spread(gallery.grid(15), 8, 1e280), "factorisation"),
        (spread(gallery.grid(15), 12, 1e280), "approximate Cholesky"),
    ],
)
def test_the_solver_and_its_sketches_match_dense_algebra(graph, kind):
    solver, leverages = LaplacianSolver(graph), isotropic(graph).traces
    assert solver.kind == kind
    for edge in (0, graph.m - 1):
        voltages = solver.solve(graph.incidence()[[edge]].toarray()[0] * graph.weights[edge])
        assert -np.diff(voltages[graph.ends[edge]]) == pytest.approx(leverages[edge], rel=1e-4)
    ratios = sketched_leverages(solver) / leverages
    assert 0.3 < ratios.min() <= ratios.max() < 2.2
    weights = graph.weights * np.random.default_rng(1).uniform(0.7, 1.3, graph.m)
    weights[-1] = 0.5 * graph.weights[-1]
    exact, bound = (
        certify.epsilon(graph, graph.with_weights(weights), exact=exact) for exact in (True, False)
    )
    assert exact <= bound <= 1.03 * exact


@pytest.mark.parametrize("graph", [EXPANDER, NEIGHBORS], ids=["expander", "neighbors"])
def test_it_beats_sampling_and_marks_its_bound(graph):
    result = played(sparsify_steps(graph, 10 * graph.n, matrix_free=True)).result
    exact = certify.epsilon(graph, result.graph)
    assert not result.exact and "upper bound" in repr(result)
    assert result.graph.m <= 10 * graph.n
    assert exact <= result.epsilon <= 1.03 * exact
    assert exact <= 0.6 * sparsify(graph, 10 * graph.n, method="sampling").epsilon


def test_the_epsilon_asked_for_truly_holds():
    result = sparsify(NEIGHBORS, epsilon=0.4, matrix_free=True)
    assert 0.3 < result.epsilon <= 0.4
    assert certify.epsilon(NEIGHBORS, result.graph) <= 0.4


@pytest.mark.parametrize("method", ["discrepancy", "sampling"])
@pytest.mark.parametrize(("seed", "orders"), [(0, 0), (1, 2), (2, 12), (3, 12)])
@pytest.mark.filterwarnings("ignore::discviz.WeakResultWarning")
def test_awkward_graphs(method, seed, orders):
    graph = chimera(seed, parts=5, orders=orders)
    for budget in (graph.rank, (graph.rank + graph.m) // 2):
        result = sparsify(graph, budget, method=method, matrix_free=True)
        assert result.graph.m <= budget and same_components(graph, result.graph)
        assert result.epsilon == pytest.approx(certify.epsilon(graph, result.graph), rel=0.03)


def test_a_large_graph_goes_matrix_free_and_nothing_is_n_by_n():
    graph = gallery.nearest_neighbors(3000, 8)
    tracemalloc.start()
    result = sparsify(graph, 10_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert not result.exact
    assert peak < 4 * graph.n**2


def test_what_it_cannot_do_is_refused():
    with pytest.raises(InputError, match="13 orders"):
        sparsify(two_expanders(1e-20), 3000, matrix_free=True)
    with pytest.raises(InputError, match="no projection phases"):
        sparsify(EXPANDER, 3000, matrix_free=True, options=Recipe(aim=False))
    with pytest.raises(InputError, match="limited to 6,000"):
        sparsify(gallery.grid(80), 9000, matrix_free=False)
    large = gallery.grid(101)
    for measure in (certify.epsilon, certify.kappa, certify.relative_spectrum):
        with pytest.raises(InputError, match="exact=True is limited to 10,000 vertices"):
            measure(large, large, exact=True)


def ego_network(seed):
    """Hubs with circles of friends of very different sizes, whose cuts are small and stiff."""
    rng, ends, n = np.random.default_rng(seed), [(0, 1), (1, 2)], 3
    for circle, size in enumerate([70, 60, 50, *rng.integers(2, 30, 25)]):
        friends = np.argwhere(np.triu(rng.random((size, size)) < 0.8, 1)) + n
        ends += [*friends, *((circle % 3, friend) for friend in range(n, n + size))]
        n += size
    return Graph(n, ends)


BALL = gallery.nearest_neighbors(300, 40, dimension=3)


@pytest.mark.parametrize(
    ("graph", "share"),
    [
        (gallery.random_regular(300, 100), 0.2),
        (BALL, 0.45),
        (BALL, 0.9),
        (BALL.with_weights(np.random.default_rng(0).lognormal(0, 2, BALL.m)), 0.4),
        (gallery.grid(17), 0.8),
        (ego_network(0), 0.4),
    ],
    ids=["expander", "ball", "nearly all", "log-normal", "mesh", "ego network"],
)
def test_it_comes_close_to_the_dense_path(graph, share):
    free, dense = (sparsify(graph, int(share * graph.m), matrix_free=f) for f in (True, False))
    assert certify.epsilon(graph, free.graph) <= 1.2 * dense.epsilon


def test_edges_that_are_alike_do_not_fade_together():
    assert sparsify(gallery.bundles(30, 16), 240, matrix_free=True).epsilon < 0.01


def test_a_link_between_cliques_does_not_swallow_its_ends_degrees():
    graph = nx.connected_caveman_graph(140, 15)
    assert (
        sparsify(graph, 11_000).epsilon < 0.4 * sparsify(graph, 11_000, method="sampling").epsilon
    )


@pytest.mark.parametrize("graph", [NEIGHBORS, gallery.grid(20), chimera(1, parts=5, orders=3)])
def test_the_approximate_factors_are_right_on_average(graph):
    weights, rng = graph.weights / graph.weights.max(), np.random.default_rng(0)
    demands = graph.laplacian() @ rng.standard_normal((graph.n, 16)) / graph.weights.max()
    exact = LaplacianSolver(graph.with_weights(weights)).solve(demands)
    rough = ApproximateCholesky(graph.n, graph.ends, weights, rng).solve(demands)
    assert np.sum(rough * demands) == pytest.approx(np.sum(exact * demands), rel=0.1)


@pytest.mark.parametrize("seed", range(4))
def test_the_compiled_forest_is_scipys(seed):
    graph = chimera(seed, parts=5)
    priority = np.random.default_rng(seed).random(graph.m)
    assert list(best_forest(graph.n, graph.ends, priority)) == list(graph.spanning_forest(priority))


@pytest.mark.parametrize("shape", [(), (0,), (1,), (5,), (16,), (37,)])
def test_any_number_of_columns_is_solved(shape):
    wanted = np.random.default_rng(0).standard_normal((NEIGHBORS.n, *shape))
    laplacian = NEIGHBORS.laplacian()
    demands = np.asfortranarray(laplacian @ wanted)
    assert laplacian @ LaplacianSolver(NEIGHBORS).solve(demands) == pytest.approx(demands, abs=1e-4)
