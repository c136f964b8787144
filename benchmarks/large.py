"""The matrix-free path against its rivals and the dense path, and the time that importing takes.

Each cell is ε at 10n edges, CPU time and peak memory, as means of three seeds.
"""

import subprocess
import sys
import time

from contest import real_graphs, score
from meters import heading, row, verdict
from scale import FAMILIES

import discviz
from discviz import certify, gallery

SIZES = (2000, 6400)
LARGEST_EXACT = 4100


def race(name: str, graph: discviz.Graph, figures: dict[str, list[float]]) -> None:
    methods = ("discrepancy", "polished sampling", "sampling")
    ours, _, sampled = scores = [score(method, graph, 10 * graph.n) for method in methods]
    check = ""
    if graph.n <= LARGEST_EXACT:
        kept = graph.with_weights(ours.weights)
        bound, exact = (certify.epsilon(graph, kept, exact=exact) for exact in (False, True))
        figures["error"].append(bound / exact - 1)
        check = f"{bound:.4f}, {exact:.4f}"
    row(name, f"{graph.n:,}", f"{graph.m:,}", *scores, check)
    figures["ratio"].append(ours.epsilon / sampled.epsilon)


def beside_the_dense_path() -> float:
    """The matrix-free path's worst ratio to the dense one, at n = 1,000. Both ε are exact."""
    heading("Graph", "Edges kept", "matrix-free", "dense", "ratio")
    ratios = []
    for name, (make, per_vertex) in FAMILIES.items():
        graph = make({"regular": 50_000, "power-law": 50_000, "mesh": 2000}.get(name, 27_200))
        edges = int(per_vertex * graph.n)
        free, dense = (
            certify.epsilon(graph, discviz.sparsify(graph, edges, matrix_free=free).graph)
            for free in (True, False)
        )
        ratios.append(free / dense)
        row(name, f"{edges:,} of {graph.m:,}", f"{free:.3f}", f"{dense:.3f}", f"{ratios[-1]:.2f}")
    return max(ratios)


def import_seconds(statement: str) -> float:
    def once() -> float:
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", statement], check=True)
        return time.perf_counter() - start

    return min(once() for _ in range(5))


def main() -> None:
    figures: dict[str, list[float]] = {"error": [], "ratio": []}
    families = {
        "nearest neighbours": lambda n: gallery.nearest_neighbors(n, 94),
        "random regular": lambda n: gallery.random_regular(n, 100),
    }
    real = real_graphs({"facebook_combined.txt.gz": None})
    heading("Graph", "n", "m", "discrepancy", "polished sampling", "sampling", "bound, exact ε")
    for name, graph in real.items():
        race(name, graph, figures)
    for name, make in families.items():
        for n in SIZES:
            race(name, make(n), figures)
    over_dense = beside_the_dense_path()
    print()
    verdict("ε over sampling's, worst graph", max(figures["ratio"]), 0.6)
    verdict("the bound's excess over the exact ε", max(figures["error"]), 0.03)
    verdict("ε over the dense path's, worst graph", over_dense, 1.1)
    base = import_seconds("import numpy, scipy.sparse, networkx")
    for statement in ("import discviz", "from discviz import sparsify"):
        verdict(
            f"{statement}: seconds over its dependencies", import_seconds(statement) - base, 0.3
        )


if __name__ == "__main__":
    main()
