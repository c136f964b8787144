"""The default between the other benchmarks' settings: every budget, each switch of path, any ε."""

import warnings

import networkx as nx
import numpy as np
from meters import heading, row, timed, verdict

from discviz import Graph, InputError, WeakResultWarning, as_graph, gallery, sparsify

SIZES = (520, 522, 1100, 1101)
"""Pairs on both sides of each size at which the search, or the measurement, changes."""


def log_normal(graph: Graph) -> Graph:
    return graph.with_weights(np.random.default_rng(0).lognormal(0, 2, graph.m))


def tree_and_chords(n: int) -> Graph:
    rng = np.random.default_rng(0)
    tree = [(vertex, rng.integers(vertex)) for vertex in range(1, n)]
    return Graph(n, tree + [rng.choice(n, 2, replace=False) for _ in range(n // 6)])


def families() -> dict[str, Graph]:
    parts = [nx.complete_graph(20), nx.cycle_graph(15), nx.wheel_graph(20), nx.empty_graph(2)]
    return {
        "sparse": as_graph(nx.gnm_random_graph(60, 180, seed=0)),
        "dense": as_graph(nx.gnp_random_graph(50, 0.6, seed=0)),
        "log-normal weights": log_normal(as_graph(nx.gnp_random_graph(50, 0.4, seed=0))),
        "power law": as_graph(nx.barabasi_albert_graph(60, 5, seed=0)),
        "mesh": gallery.grid(8),
        "tree and chords": tree_and_chords(70),
        "disconnected": as_graph(nx.disjoint_union_all(parts)),
    }


def with_degrees(graph: Graph, budget: int) -> float:
    """ε, where all that promise nothing count alike, as does a budget that is refused."""
    try:
        return min(sparsify(graph, budget, preserve_degrees=True).epsilon, 1)
    except InputError:
        return 1.0


def rise(errors: np.ndarray) -> float:
    """The most that an ε is above one at a smaller budget, as a ratio."""
    return float(np.max(errors / np.minimum.accumulate(errors)))


def budgets() -> None:
    heading("Graph", "Rise in ε", "With exact degrees", "Over the baselines", "Jump in time")
    table = []
    for name, graph in families().items():
        ladder = np.geomspace(graph.rank, graph.m - 1, 14).round().astype(int)
        ladder = np.unique(ladder).tolist()
        results, seconds = zip(*(timed(sparsify, graph, edges) for edges in ladder), strict=True)
        ours, bss, sampled = np.array(
            [[result.epsilon for result in results]]
            + [[sparsify(graph, k, method=m).epsilon for k in ladder] for m in ("bss", "sampling")]
        )
        fixed = np.array([with_degrees(graph, edges) for edges in ladder])
        jump = np.exp(np.abs(np.diff(np.log(seconds))).max())
        table.append((rise(ours), rise(fixed), np.max(ours / np.minimum(bss, sampled)), jump))
        row(name, *(f"{figure:.2f}" for figure in table[-1]))
    print()
    free, fixed, over, jump = np.max(table, axis=0)
    verdict("ε over that at a smaller budget, worst", max(free, fixed), 1.1)
    verdict("ε over the better baseline's, worst", over, 1)
    verdict("time over that at the next budget, worst", jump, 3)


def sizes() -> None:
    cases = {
        "cycle, n − 1": lambda n: (as_graph(nx.cycle_graph(n)), n - 1),
        "tree and chords, 1.1n": lambda n: (tree_and_chords(n), 11 * n // 10),
        "40 nearest neighbours, 3n": lambda n: (gallery.nearest_neighbors(n, 40), 3 * n),
        "100-regular, 10n": lambda n: (gallery.random_regular(n, 100), 10 * n),
    }
    heading("Graph, edges kept", *(f"n = {n:,}" for n in SIZES))
    jumps = []
    for name, case in cases.items():
        runs = [timed(sparsify, *case(n)) for n in SIZES]
        row(name, *(f"{result.epsilon:.3f}, {seconds:.1f} s" for result, seconds in runs))
        jumps.append(np.exp(np.abs(np.diff(np.log([run[1] for run in runs]))[::2])))
    print()
    verdict("jump in time where the search changes, worst", np.max(jumps, axis=0)[0], 3)
    verdict("jump in time at 1,100 vertices, worst", np.max(jumps, axis=0)[1], 3)


def epsilons() -> None:
    graphs = {
        "complete, n = 200": gallery.complete(200),
        "Gaussian kernel, n = 200": gallery.gaussian_kernel(200),
        "log-normal weights, n = 150": log_normal(gallery.random_regular(150, 40)),
        "60-regular, n = 2,000": gallery.random_regular(2000, 60),
        "nearest neighbours, n = 2,000": gallery.nearest_neighbors(2000, 60),
    }
    heading("Graph", "ε asked for", "ε found", "Edges", "Time over that budget's")
    ratios = []
    for name, graph in graphs.items():
        for epsilon in 0.25, 0.6:
            result, seconds = timed(sparsify, graph, epsilon=epsilon)
            ratios.append(seconds / timed(sparsify, graph, result.graph.m)[1])
            row(name, epsilon, f"{result.epsilon:.3f}", f"{result.graph.m:,}", f"{ratios[-1]:.1f}")
    print()
    verdict("time for an ε over that for its budget, worst", max(ratios), 3)


if __name__ == "__main__":
    warnings.simplefilter("ignore", WeakResultWarning)
    print("Times are CPU seconds.")
    for matrix_free in False, True:  # loading the code is not the method's time
        sparsify(gallery.nearest_neighbors(200, 12), 600, matrix_free=matrix_free)
    budgets()
    sizes()
    epsilons()
