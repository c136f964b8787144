"""``method="paper"`` against sampling, at equal edges. Name parts to run only those."""

import sys

import networkx as nx
import numpy as np
from contest import dense_graphs, real_graphs, score
from meters import heading, row, timed, verdict

import discviz
from discviz import certify, gallery
from discviz.sparsifiers import PaperConstants

SEEDS = range(2)


def sampling(graph: discviz.Graph, edges: int, seeds: int = 20) -> float:
    runs = (discviz.sparsify(graph, edges, method="sampling", seed=s) for s in range(seeds))
    return float(np.mean([result.epsilon for result in runs]))


def against_sampling(
    name: str, graph: discviz.Graph, edges: int, **how: object
) -> tuple[float, float]:
    """Print a row, and return ε over sampling's and the most seconds."""
    runs = [timed(discviz.sparsify, graph, edges, method="paper", seed=s, **how) for s in SEEDS]
    epsilon, seconds = np.mean([r.epsilon for r, _ in runs]), max(t for _, t in runs)
    kept = round(np.mean([r.graph.m for r, _ in runs]))
    baseline = sampling(graph, kept)
    row(name, graph.n, f"{kept:,}", f"{epsilon:.3f}", f"{baseline:.3f}", f"{seconds:.1f} s")
    if how:
        assert all(certify.degree_error(graph, r.graph) < 1e-9 for r, _ in runs)
    return epsilon / baseline, seconds


def dense() -> None:
    heading("Graph", "n", "Edges", "paper", "sampling", "Time")
    ratios = [
        against_sampling(name, graph, per_vertex * graph.n)[0]
        for name, graph in dense_graphs().items()
        for per_vertex in (6, 10)
    ]
    verdict("ε over sampling's, geometric mean", np.exp(np.mean(np.log(ratios))), 0.8)
    verdict("ε over sampling's, worst graph", max(ratios), 1)


def small() -> None:
    cases = {
        "complete": (gallery.complete(64), 384),
        "Les Misérables": (gallery.les_miserables(), 160),
        "complete, n = 100": (gallery.complete(100), 600),
        "Gaussian kernel": (gallery.gaussian_kernel(100), 600),
    }
    heading("Graph", "n", "Edges", "paper", "sampling", "Time")
    figures = [against_sampling(name, *case) for name, case in cases.items()]
    verdict("seconds, up to 100 vertices", max(seconds for _, seconds in figures), 3)


def degrees() -> None:
    cases = {
        "complete": (gallery.complete(60), 360),
        "Gaussian kernel": (gallery.gaussian_kernel(80), 640),
        "Les Misérables": (gallery.les_miserables(), 200),
    }
    heading("Graph", "n", "Edges", "paper, exact degrees", "free sampling", "Time")
    ratios = [against_sampling(k, *case, preserve_degrees=True)[0] for k, case in cases.items()]
    verdict("ε with exact degrees over free sampling's, worst", max(ratios), 1)


def ultra() -> None:
    def kappa(graph: discviz.Graph, seeds: int, **how: object) -> float:
        runs = (discviz.ultrasparsify(graph, graph.n // 4, seed=s, **how) for s in range(seeds))
        return float(np.mean([result.kappa for result in runs]))

    graphs = {
        "10 × 10 grid": gallery.grid(10),
        "20 × 20 grid": gallery.grid(20),
        "Gaussian kernel, n = 60": gallery.gaussian_kernel(60),
        "Les Misérables": gallery.les_miserables(),
    }
    heading("Graph", "paper", "with one greedy edge", "tree + sampling")
    ratios = []
    for name, graph in graphs.items():
        paper, baseline = kappa(graph, 5, method="paper"), kappa(graph, 20, method="sampling")
        bare = kappa(
            graph, 5, method="paper", options=PaperConstants(subgraph_share=1e-9, edges_per_trace=1)
        )
        row(name, *(f"{figure:.1f}" for figure in (paper, bare, baseline)))
        ratios.append(paper / baseline)
    verdict("κ over tree + sampling's, worst", max(ratios), 1)


def large() -> None:
    families = {
        "random regular": lambda n: gallery.random_regular(n, 100),
        "nearest neighbours": lambda n: gallery.nearest_neighbors(n, 94),
        "power law": lambda n: discviz.as_graph(nx.barabasi_albert_graph(n, 50, seed=0)),
    }
    heading("Graph", "n", "m", "paper", "sampling")
    for name, graph in real_graphs({"facebook_combined.txt.gz": None}).items():
        ours = score("paper, matrix-free", graph, 10 * graph.n, 1)
        row(name, graph.n, graph.m, ours, f"{sampling(graph, 10 * graph.n, 5):.3f}")
        verdict("ε", ours.epsilon, 0.47)
    for name, make in families.items():
        scores = []
        for n in (300, 2000, 20_000):
            graph = make(n)
            scores.append(score("paper, matrix-free", graph, 10 * n, 3 if n < 5000 else 1))
            row(
                name, n, graph.m, scores[-1], f"{sampling(graph, 10 * n, 5 if n < 5000 else 2):.3f}"
            )
        epsilons, default = [s.epsilon for s in scores], score("discrepancy", graph, 10 * n, 1)
        row(name, n, graph.m, f"the default: {default}", "")
        verdict("ε, worst", max(epsilons), 0.47)
        verdict("largest ε over smallest", max(epsilons) / min(epsilons), 1.1)
        verdict("time over the default's, a million edges", scores[2].seconds / default.seconds, 3)
        verdict("peak memory, MB", scores[2].megabytes, 1000)
        verdict("cost of ten times the edges", scores[2].seconds / scores[1].seconds, 13)


if __name__ == "__main__":
    for part in (small, degrees, ultra, dense, large):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
