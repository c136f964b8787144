"""``sparsify(preserve_degrees=True)``, by all three methods."""

import itertools
import re
import warnings
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from awkward import AWKWARD, spread, with_leaves
from chimeras import chimera, same_components, textbook_epsilon
from stepping import at_line, badged, failures, played

import discviz
from discviz import Graph, InputError, certify, drain, gallery, record, sparsify, sparsify_steps
from discviz.coloring import Region
from discviz.practical.degree_repair import restore_degrees_steps
from discviz.practical.pivoting import pivot_down
from discviz.setting.problem import GraphProblem
from discviz.setting.same_degrees import SameDegrees, surely_enough
from discviz.sparsifiers import degree_phases_steps, expander_layers_steps


def assert_sound(graph, result, budget):
    assert certify.degree_error(graph, result.graph) < 1e-9
    assert result.graph.m <= budget and same_components(graph, result.graph)


@pytest.mark.parametrize("method", ["discrepancy", "paper", "expanders"])
@pytest.mark.parametrize("name", AWKWARD)
def test_degrees_are_exact_on_awkward_graphs(method, name):
    graph = AWKWARD[name]
    budget = 2 * graph.n if method == "discrepancy" else max(2 * graph.n, 2 * graph.m // 3)
    result = played(
        sparsify_steps(graph, budget, method=method, preserve_degrees=True), max_depth=0
    )
    assert_sound(graph, result.result, budget)
    assert result.result.epsilon == pytest.approx(
        certify.epsilon(graph, result.result.graph), abs=1e-9
    )


@pytest.mark.parametrize("matrix_free", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_the_default_never_refuses_twice_n(seed, matrix_free):
    graph = with_leaves(chimera(seed), 3) if seed % 2 else chimera(seed, orders=4)
    result = sparsify(graph, 2 * graph.n, preserve_degrees=True, matrix_free=matrix_free, seed=seed)
    assert_sound(graph, result, 2 * graph.n)
    assert result.epsilon == pytest.approx(textbook_epsilon(graph, result.graph), rel=0.03)


@pytest.mark.parametrize("seed", range(40))
def test_pivots_alone_reach_the_promised_budget(seed):
    graph = chimera(seed, orders=seed % 13)
    w = pivot_down(graph, graph.weights, np.random.default_rng(seed).random(graph.m), 0)
    kept = graph.with_weights(w)
    assert kept.m <= surely_enough(graph) < 2 * graph.n
    assert certify.degree_error(graph, kept) < 1e-12 and kept.rank == graph.rank


def test_compiled_pivots_keep_the_degrees_of_a_large_graph():
    graph = gallery.nearest_neighbors(3000, 10)
    kept = graph.with_weights(pivot_down(graph, graph.weights, np.ones(graph.m), 0))
    assert kept.m <= surely_enough(graph)
    assert certify.degree_error(graph, kept) < 1e-11 and kept.rank == graph.rank


@pytest.mark.parametrize("method", ["discrepancy", "paper", "expanders"])
def test_a_budget_out_of_reach_gets_one_that_works(method):
    graph = gallery.complete(9)  # a tree is bipartite, and nine equal degrees cannot balance
    with pytest.raises(InputError, match="edges=17") as error:
        sparsify(graph, 8, method=method, preserve_degrees=True)
    budget = int(re.search(r"edges=(\d+)", str(error.value))[1])
    assert_sound(graph, sparsify(graph, budget, method=method, preserve_degrees=True), budget)


def test_one_vast_multiplier_does_not_stall_the_repair():
    graph = gallery.gaussian_kernel(60)
    problem = GraphProblem(graph)
    w = sparsify(graph, 400).weights / graph.weights
    faintest = np.argmin(problem.leverages)
    w[faintest] = 0.01 / problem.leverages[faintest]
    restored = drain(restore_degrees_steps(problem, w))
    assert_sound(graph, SimpleNamespace(graph=graph.with_weights(restored * graph.weights)), 401)


def test_on_a_roomy_budget_exact_degrees_cost_little():
    graph = gallery.gaussian_kernel(200)
    free, fixed = (sparsify(graph, 2000, preserve_degrees=keep).epsilon for keep in (False, True))
    assert fixed <= 1.08 * free


def test_a_requested_epsilon_is_met():
    graph = gallery.gaussian_kernel(40)
    result = sparsify(graph, epsilon=0.3, preserve_degrees=True)
    assert textbook_epsilon(graph, result.graph) <= 0.3
    assert_sound(graph, result, graph.m // 2)


@pytest.mark.parametrize(
    ("file", "weight", "budget"),
    [
        ("ant-colony.graphml", None, 960),
        ("sp_school_day1.gexf.gz", "duration", 1237),
        ("jazz.net", None, 1132),
        ("miles1500.col", None, 768),
        ("football.gml", None, 400),
        ("soc-dolphins.mtx", None, 140),
        ("asoiaf-book1-edges.csv", None, 450),
    ],
)
def test_real_graphs_keep_their_degrees_at_little_cost(shared, file, weight, budget):
    with warnings.catch_warnings(action="ignore", category=discviz.RepairWarning):
        graph = discviz.read_graph(shared / "data" / file, weight=weight)
    result = sparsify(graph, budget, preserve_degrees=True)
    assert_sound(graph, result, budget)
    if budget > 5 * graph.n:
        assert result.epsilon <= 1.15 * sparsify(graph, budget).epsilon
    assert_sound(graph, sparsify(graph, 2 * graph.n, preserve_degrees=True), 2 * graph.n)


@pytest.mark.parametrize("bipartite", [False, True])
def test_the_matrix_free_path_forms_nothing_n_by_n(bipartite, monkeypatch):
    graph = gallery.nearest_neighbors(600, 24)
    graph = Graph(1200, graph.ends + np.array([0, 600])) if bipartite else graph
    monkeypatch.setattr("discviz.setting.problem.isotropic", None)
    monkeypatch.setattr("discviz.setting.same_degrees.adjacency", None)
    result = sparsify(graph, 5 * graph.n, preserve_degrees=True, matrix_free=True)
    assert_sound(graph, result, 5 * graph.n)
    assert not result.exact and result.epsilon < 0.7


@pytest.mark.parametrize("method", ["paper", "expanders"])
def test_half_of_k60_goes_and_real_cycles_cancel(method):
    graph = gallery.complete(60)
    steps = sparsify_steps(graph, 885, method=method, preserve_degrees=True)
    run = record(steps, max_steps=100_000)
    assert_sound(graph, run.result, 885)
    assert textbook_epsilon(graph, run.result.graph) < 0.6
    assert len(badged(run, "Lem 16", "cycle")) >= 5 or method == "expanders"
    assert not badged(run, "ours", "removed")
    assert not failures(step for step in run if not hasattr(step, "dual_spectrum"))


def test_the_papers_own_solver_runs_from_end_to_end():
    graph = gallery.complete(20)
    steps = sparsify_steps(graph, 160, method="paper", preserve_degrees=True, solver="frank-wolfe")
    run = played(steps, max_steps=100_000)
    assert_sound(graph, run.result, 160)
    assert badged(run, "Lem 12") and badged(run, "Lem 13–15")


def test_our_projection_empties_light_edges_that_hold_no_cycle():
    graph = gallery.complete(24)
    run = record(degree_phases_steps(graph, 170))
    assert any("no cycle" in step.caption() for step in badged(run, "Thm 2", "bound"))
    assert any(step.died for step in badged(run, "ours", "died"))
    removed = [step.died for step in badged(run, "Thm 2", "bound")]
    assert sum(removed) < 0.1 * (graph.m - 170) and np.count_nonzero(run.result) <= 170


def test_exact_degrees_still_beat_free_sampling():
    graph = gallery.complete(40)
    exact = sparsify(graph, 240, method="paper", preserve_degrees=True)
    sampled = [sparsify(graph, exact.graph.m, method="sampling", seed=s).epsilon for s in range(8)]
    assert_sound(graph, exact, 240)
    assert exact.epsilon < np.mean(sampled)


def test_erratum_the_last_phase_has_a_finite_radius():
    run = played(degree_phases_steps(gallery.complete(14), 90))
    assert 0 < badged(run, "Thm 2", "rho")[-1].rho < 1


def test_erratum_the_search_starts_from_a_circulation():
    opened = at_line(record(degree_phases_steps(gallery.complete(14), 90)), "bracket")[0]
    assert opened.region.violation(opened.x) < 1e-9 < opened.region.violation(opened.g.clip(-1, 1))


def test_without_a_bipartition_degrees_drift():
    run = record(degree_phases_steps(gallery.complete(14), 85, bipartition=False), max_depth=0)
    assert "largest change in a degree" in failures(run)


@pytest.mark.parametrize("dense", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_the_fast_projection_is_the_general_one(seed, dense):
    graph, rng = chimera(seed, orders=1), np.random.default_rng(seed)
    metric = 1 + rng.random(graph.m)
    fast = SameDegrees(graph, metric=metric, dense=dense)
    plain = Region(metric=metric, constraints=abs(graph.incidence().T) * graph.weights)
    for point in rng.standard_normal((3, graph.m)):
        assert np.allclose(fast.nearest(point), plain.nearest(point), atol=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_erratum_each_piece_has_its_conductance_over_edges_with_one_end_inside(seed):
    graph = spread(gallery.block_model(12, 2, 0.9, 0.1, seed=seed), seed)
    pieces = played(expander_layers_steps(graph, 0.2, seed=seed)).result
    assert sorted(np.concatenate([piece.edges for piece in pieces])) == list(range(graph.m))
    for piece in pieces:
        part = Graph(graph.n, graph.ends[piece.edges], graph.weights[piece.edges]).to_networkx()
        part = part.subgraph(piece.vertices.tolist())
        sets = [s for k in range(1, len(part) // 2 + 1) for s in itertools.combinations(part, k)]
        least = min(nx.conductance(part, s, weight="weight") for s in sets)
        assert nx.is_bipartite(part) and 0.2 <= piece.conductance <= least + 1e-9
    for layer in {piece.layer for piece in pieces}:
        used = np.concatenate([piece.vertices for piece in pieces if piece.layer == layer])
        assert len(set(used)) == len(used)


@pytest.mark.parametrize("name", AWKWARD)
def test_layers_certify_awkward_graphs(name):
    assert played(expander_layers_steps(AWKWARD[name])).result


def test_slow_methods_refuse_at_once_and_name_the_default():
    for options in (
        {"method": "paper"},
        {"method": "expanders"},
        {"method": "paper", "solver": "frank-wolfe"},
    ):
        graph = gallery.complete(40) if "solver" in options else gallery.grid(20)
        with pytest.raises(InputError, match="'discrepancy'"):
            sparsify_steps(graph, 750, preserve_degrees=True, **options)
    with pytest.raises(InputError, match="frank-wolfe"):
        sparsify(graph, 700, preserve_degrees=True, method="paper", solver="mirror-descent")


def test_same_seed_same_result():
    graph = gallery.complete(14)
    assert np.array_equal(*(drain(degree_phases_steps(graph, 70, seed=3)) for _ in range(2)))


def test_the_run_that_students_copies_of_notebook_12_open_on_has_a_cycle():
    run = record(degree_phases_steps(gallery.complete(48), 1060, seed=1), max_depth=1)
    assert badged(run, "Lem 16", "cycle")
