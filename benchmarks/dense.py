"""The default sparsifier against its rivals at equal edges, on 128 to 400 vertices.

Each cell is ε, time and peak memory. BSS is deterministic; the others are means of three seeds.
"""

from importlib.util import find_spec

import numpy as np
from contest import SMALL_FILES, chart, heading, real_graphs, row, score, verdict

import discviz
from discviz import gallery
from discviz.sparsifiers import Recipe

METHODS = ["discrepancy", "bss", "polished sampling", "sampling"]


def race(graphs: dict[str, discviz.Graph]) -> None:
    methods = [*METHODS, "NetworKit"] if find_spec("networkit") else METHODS
    if methods is METHODS:
        print("Skipping NetworKit: install the bench extra.")
    heading("Graph", "n", "Edges kept", *methods)
    over_bss, worst, over_sampling, shares_of_time = [], [], [], []
    for name, graph in graphs.items():
        for edges in (6 * graph.n, 10 * graph.n):
            ours, bss, _, sampled, *_ = scores = [score(each, graph, edges) for each in methods]
            row(name, graph.n, f"{edges:,} of {graph.m:,}", *scores)
            over_bss.append(ours.epsilon / bss.epsilon)
            worst.append(ours.worst / bss.epsilon)
            over_sampling.append(ours.epsilon / sampled.epsilon)
            if graph.n == 300:
                shares_of_time.append(ours.seconds / bss.seconds)
    print()
    verdict("ε over BSS's, geometric mean", np.exp(np.mean(np.log(over_bss))), 0.92)
    verdict("ε over BSS's, worst graph and seed", max(worst), 1)
    verdict("ε over sampling's, worst graph", max(over_sampling), 0.62)
    verdict("time over BSS's at n = 300, worst", max(shares_of_time), 1 / 15)


def switches(graphs: dict[str, discviz.Graph]) -> None:
    """What the phases and the pruning each contribute, at 6n edges."""
    heading("Graph", "paper", "phases and polish, no pruning", "default")
    for name, graph in graphs.items():
        settings = [{"method": "paper"}, {"options": Recipe(prune=False)}, {}]
        results = (discviz.sparsify(graph, 6 * graph.n, **each) for each in settings)
        row(name, *(f"{result.epsilon:.3f}" for result in results))


def where_the_log_goes() -> None:
    """ε against n at a fixed number of edges per vertex."""
    curves: dict[str, dict[int, float]] = {"sampling": {}, "discrepancy": {}, "bss": {}}
    for n in (32, 64, 128, 256, 512):
        graph = gallery.random_regular(n, 30)
        for method, curve in curves.items():
            seeds = {"sampling": 10, "discrepancy": 2, "bss": 1}[method]
            runs = (
                discviz.sparsify(graph, 6 * graph.n, method=method, seed=s) for s in range(seeds)
            )
            curve[graph.n] = float(np.mean([result.epsilon for result in runs]))
    chart("epsilon-against-n", curves, "vertices (30-regular, 6n edges kept)", "ε", log_y=False)


if __name__ == "__main__":
    real = real_graphs(SMALL_FILES)
    race(
        {
            "complete": gallery.complete(300),
            "Gaussian kernel": gallery.gaussian_kernel(300),
            "block model": gallery.block_model(200, 4),
            "barbell": gallery.barbell(64),
            "30 nearest neighbours": gallery.nearest_neighbors(400, 30),
            **real,
        }
    )
    switches(
        {"complete, n = 64": gallery.complete(64), "kernel, n = 64": gallery.gaussian_kernel(64)}
    )
    where_the_log_goes()
