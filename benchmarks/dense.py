"""The default sparsifier against its rivals at equal edges, on 128 to 400 vertices.

Each cell is ε, time and peak memory. BSS is deterministic; the others are means of three seeds.
"""

from importlib.util import find_spec

import numpy as np
from contest import dense_graphs, score
from meters import heading, row, verdict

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
            if (graph.n, edges) == (300, 3000):
                shares_of_time.append(ours.seconds / bss.seconds)
    print()
    verdict("ε over BSS's, geometric mean", np.exp(np.mean(np.log(over_bss))), 0.7)
    verdict("ε over BSS's, worst graph and seed", max(worst), 0.9)
    verdict("ε over sampling's, worst graph", max(over_sampling), 0.62)
    verdict("time over BSS's at n = 300 and 10n edges, worst", max(shares_of_time), 1 / 50)


def switches(graphs: dict[str, discviz.Graph]) -> None:
    """What the phases and the pruning each contribute, at 6n edges."""
    heading("Graph", "phases and polish, no pruning", "default")
    for name, graph in graphs.items():
        settings = [{"options": Recipe(prune=False)}, {}]
        results = (discviz.sparsify(graph, 6 * graph.n, **each) for each in settings)
        row(name, *(f"{result.epsilon:.3f}" for result in results))


if __name__ == "__main__":
    race(dense_graphs())
    switches(
        {"complete, n = 64": gallery.complete(64), "kernel, n = 64": gallery.gaussian_kernel(64)}
    )
