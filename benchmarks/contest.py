"""What the sparsifier benchmarks share: the contestants, and a fresh process to measure each in."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np
from meters import peak_megabytes

import discviz
from discviz import certify, drain, gallery
from discviz._threads import one_thread
from discviz.practical.pruning import polish_steps
from discviz.practical.search_choice import choose_search
from discviz.setting.problem import GraphProblem, centred
from discviz.sparsifiers import Recipe

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
SMALL_FILES = {
    "miles1500.col": None,
    "ant-colony.graphml": None,
    "jazz.net": None,
    "sp_school_day1.gexf.gz": "duration",
}
"""Real graphs of 128 to 400 vertices, each with the attribute that holds its weights."""


class Score(NamedTuple):
    """Means over the seeds (CPU time), the worst seed's ε, and the process's peak memory."""

    epsilon: float
    worst: float
    seconds: float
    megabytes: float
    weights: np.ndarray

    def __str__(self) -> str:
        return f"{self.epsilon:.3f}, {self.seconds:.2g} s, {self.megabytes:.0f} MB"


def real_graphs(weights: dict[str, str | None]) -> dict[str, discviz.Graph]:
    """The named files of the data folder beside the checkout, if it is there."""
    if not DATA.is_dir():
        print(f"Skipping {', '.join(weights)}: there is no folder {DATA}.\n")
        return {}
    return {
        name.split(".")[0]: discviz.read_graph(DATA / name, weight=weight)
        for name, weight in weights.items()
    }


def dense_graphs() -> dict[str, discviz.Graph]:
    return {
        "complete": gallery.complete(300),
        "Gaussian kernel": gallery.gaussian_kernel(300),
        "block model": gallery.block_model(200, 4),
        "barbell": gallery.barbell(64),
        "30 nearest neighbours": gallery.nearest_neighbors(400, 30),
        **real_graphs(SMALL_FILES),
    }


def _polished_sampling(graph: discviz.Graph, edges: int, seed: int) -> np.ndarray:
    sampled = discviz.sparsify(graph, edges, method="sampling", seed=seed).weights / graph.weights
    search = choose_search(GraphProblem(graph), edges, Recipe(), np.random.default_rng(seed))
    polishing = polish_steps(search, sampled)
    return drain(one_thread(polishing)) * graph.weights


def _networkit(graph: discviz.Graph, edges: int, seed: int) -> np.ndarray:
    """The best of six edge scores. Its own size argument misses the budget, so we rank."""
    import networkit as nk

    nk.setSeed(seed, False)
    theirs = nk.Graph(graph.n)
    for u, v in graph.ends.tolist():
        theirs.addEdge(u, v)
    theirs.indexEdges()
    numbers = [theirs.edgeId(u, v) for u, v in graph.ends.tolist()]
    kinds, yardstick, candidates = nk.sparsification, certify.Yardstick(graph), []
    for scorer in (
        kinds.LocalDegreeSparsifier(),
        kinds.LocalSimilaritySparsifier(),
        kinds.ForestFireSparsifier(0.6, 5.0),
        kinds.RandomEdgeSparsifier(),
        kinds.SCANSparsifier(),
        kinds.TriangleSparsifier(),
    ):
        scores = np.asarray(scorer.scores(theirs))[numbers]
        ties = np.random.default_rng(seed).random(graph.m)
        kept = np.lexsort((ties, -scores))[:edges]
        candidates.append(np.isin(np.arange(graph.m), kept) * graph.weights)
    return min(candidates, key=lambda weights: centred(yardstick.spectrum(weights))[1])


def _weights(method: str, graph: discviz.Graph, edges: int, seed: int) -> np.ndarray:
    if method == "polished sampling":
        return _polished_sampling(graph, edges, seed)
    if method == "paper, matrix-free":
        return discviz.sparsify(graph, edges, method="paper", matrix_free=True, seed=seed).weights
    if method == "NetworKit":
        return _networkit(graph, edges, seed)
    return discviz.sparsify(graph, edges, method=method, seed=seed).weights


def load_compiled_loops() -> None:
    discviz.sparsify(gallery.grid(30), 1700, matrix_free=True)


def _measure(method: str, graph: discviz.Graph, edges: int, seeds: int) -> Score:
    _weights(method, discviz.gallery.complete(12), 40, 0)  # imports are not the method's time
    if graph.n > 400 or "matrix-free" in method:
        load_compiled_loops()
    start = time.process_time()
    outputs = [_weights(method, graph, edges, seed) for seed in range(seeds)]
    seconds = (time.process_time() - start) / seeds
    megabytes = peak_megabytes()
    assert all(np.count_nonzero(weights) <= edges for weights in outputs)
    yardstick = certify.Yardstick(graph, seed=1)
    epsilons = [centred(yardstick.spectrum(weights))[1] for weights in outputs]
    return Score(float(np.mean(epsilons)), max(epsilons), seconds, megabytes, outputs[0])


def score(method: str, graph: discviz.Graph, edges: int, seeds: int = 3) -> Score:
    """Run a contestant in a process of its own. Every ε is after the best rescaling."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("forkserver")) as pool:
        return pool.submit(_measure, method, graph, edges, 1 if method == "bss" else seeds).result()
