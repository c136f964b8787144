"""The default on a tenth of a million edges and a million, each in a process of its own.

``python benchmarks/scale.py mesh`` runs one family, and ``ten-million`` is the largest case.
"""

import multiprocessing
import signal
import sys
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from meters import heading, peak_megabytes, row, timed, verdict

from discviz import Graph, gallery, sparsify


def neighbours(m: int) -> Graph:
    """The points are drawn at random, so the vertices come in random order."""
    return gallery.nearest_neighbors(int(m / 27.2), 50, dimension=3)


def log_normal(m: int) -> Graph:
    graph = neighbours(m)
    return graph.with_weights(np.random.default_rng(0).lognormal(0, 2, graph.m))


def regular(m: int) -> Graph:
    """Fifty random Hamiltonian cycles."""
    rng = np.random.default_rng(0)
    cycles = [rng.permutation(m // 50) for _ in range(50)]
    return Graph(m // 50, np.vstack([np.column_stack([each, np.roll(each, 1)]) for each in cycles]))


def power_law(m: int) -> Graph:
    rng, n = np.random.default_rng(0), m // 50
    popularity = rng.permutation(np.arange(1, n + 1) ** -0.5)
    ends = np.sort(rng.choice(n, (m + m // 50, 2), p=popularity / popularity.sum()), axis=1)
    return Graph(n, np.unique(ends[ends[:, 0] != ends[:, 1]], axis=0))


FAMILIES = {
    "neighbours": (neighbours, 10),
    "regular": (regular, 10),
    "power-law": (power_law, 10),
    "log-normal": (log_normal, 10),
    "mesh": (lambda m: gallery.grid(int((m / 2) ** 0.5) + 1), 1.5),
}
"""How to make a graph of about m edges, and how many edges to keep for each vertex."""


def load_every_loop() -> None:
    small = gallery.grid(24)
    for orders in (0, 9):
        graph = small.with_weights(np.logspace(0, orders, small.m))
        sparsify(graph, 900, matrix_free=True)


def measure(family: str, m: int) -> tuple[float, float]:
    """Print a row, and return the CPU seconds and the peak megabytes."""
    load_every_loop()
    make, per_vertex = FAMILIES[family]
    graph, heard = make(m), []
    signal.signal(signal.SIGALRM, lambda *_: heard.append(time.perf_counter()))
    signal.setitimer(signal.ITIMER_REAL, 0.1, 0.1)
    result, seconds = timed(sparsify, graph, int(per_vertex * graph.n))
    signal.setitimer(signal.ITIMER_REAL, 0)
    figures = f"{result.epsilon:.3f}", f"{seconds:.1f}", f"{peak_megabytes():,.0f}"
    waits = heard[-1] - heard[0], np.diff(heard).max()
    row(family, f"{graph.n:,}", f"{graph.m:,}", *figures, *(f"{wait:.1f}" for wait in waits))
    return seconds, peak_megabytes()


def run(family: str, m: int) -> tuple[float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, family, m).result()


if __name__ == "__main__":
    heading("Graph", "n", "m", "ε", "CPU seconds", "MB", "Wall seconds", "Wait for Ctrl-C")
    for name in sys.argv[1:] or [*FAMILIES, "ten-million"]:
        family, m = ("neighbours", 10**7) if name == "ten-million" else (name, 10**6)
        (tenth, _), (seconds, megabytes) = run(family, m // 10), run(family, m)
        verdict("time over that of a tenth", seconds / tenth, 12)
        verdict("megabytes", megabytes, 4000 if m > 10**6 else 1200)
