"""The exercises of notebook 10: stretch, trees and the sandwich L_H ⪯ L_G ⪯ κL_H."""

from typing import Any

import numpy as np

from discviz import certify
from discviz.course.checking import exercise, numbers, require
from discviz.problems import Graph, gallery
from discviz.sparsifiers import stretch

_SLACK = 1e-6
_GRID = gallery.grid(6)


@exercise("10-stretch", wrong=[lambda G, T: np.ones(G.m), lambda G, T: G.weights])
def stretches(answer: Any) -> str:
    for name, graph in {"a grid": _GRID, "the weighted karate club": gallery.karate_club()}.items():
        tree = graph.spanning_forest()
        given = answer(graph, Graph(graph.labels, graph.ends[tree], graph.weights[tree]))
        found, true = numbers(given, (graph.m,), "the stretches"), stretch(graph, tree)
        edge = np.argmax(np.abs(found - true))
        (u, v), weight = graph.ends[edge], graph.weights[edge]
        require(
            abs(found[edge] - true[edge]) <= _SLACK,
            f"In {name}, the edge {u}–{v} has weight {weight:g} and a tree path of resistance "
            f"{true[edge] / weight:.4g}, but you gave it the stretch {found[edge]:.4g}.",
        )
    return "On a grid and on the karate club, each is the weight times the path's resistance."


@exercise(
    "10-beat-the-comb",
    wrong=[_GRID.ends[_GRID.spanning_forest()], _GRID.ends[:35], [(0, v) for v in range(1, 36)]],
)
def beat_the_comb(answer: Any) -> str:
    pairs = np.sort(numbers(answer, (35, 2), "the list of edges"), axis=1)
    known = {(u, v): edge for edge, (u, v) in enumerate(_GRID.ends.tolist())}
    for u, v in pairs:
        require((u, v) in known, f"The vertices {u:g} and {v:g} are not neighbours in the grid.")
    apart = np.flatnonzero(Graph(36, pairs).components)
    require(apart.size == 0, f"No path of your edges leads from vertex 0 to {apart[:1].tolist()}.")
    stretches = stretch(_GRID, [known[u, v] for u, v in pairs])
    u, v = _GRID.ends[stretches.argmax()]
    require(
        stretches.sum() <= 160,
        f"The total stretch is {stretches.sum():g}, over 160. The worst edge is {u}–{v}, whose "
        f"way round has {stretches.max():g} steps.",
    )
    return f"That is a spanning tree, of total stretch {stretches.sum():g}."


@exercise("10-sandwich", wrong=[lambda *_: (1, 1e6), lambda *_: (1e-3, 2), lambda *_: (1e-3, 1e9)])
def sandwich(answer: Any) -> str:
    graph, rng = gallery.karate_club(), np.random.default_rng(0)
    for scale in (3.0, 0.2):
        other = graph.with_weights(scale * graph.weights * 10 ** rng.uniform(-1, 1, graph.m))
        given = answer(graph.laplacian().toarray(), other.laplacian().toarray())
        c, kappa = numbers(given, (2,), "(c, kappa)")
        low, high = certify.relative_spectrum(other, graph)[[0, -1]]
        found = "On a reweighted karate club, some x has xᵀL_G x / xᵀL_H x ="
        require(c <= low * (1 + _SLACK), f"{found} {low:.4g}, below your c = {c:.4g}.")
        require(
            high <= kappa * c * (1 + _SLACK), f"{found} {high:.4g}, above κ·c = {kappa * c:.4g}."
        )
        require(
            kappa <= high / low * (1 + _SLACK),
            f"Both inequalities hold, but c = {low:.4g} would allow κ = {high / low:.4g}, "
            f"which is less than your {kappa:.4g}.",
        )
    return "Both inequalities hold, and both are tight."


@exercise("10-no-tree", wrong=[lambda n: np.arange(n) < n // 2, np.ones])
def no_tree(answer: Any) -> str:
    for n in (5, 12, 40):
        x = numbers(answer(n), (n,), "the voltages")
        path = float(np.sum(np.diff(x) ** 2))
        require(path > 0, "Constant voltages have no energy to compare.")
        cycle = path + (x[0] - x[-1]) ** 2
        require(
            cycle >= n * path * (1 - _SLACK),
            f"For n = {n}, the energy is {cycle:.4g} on the cycle and {path:.4g} on the path: "
            f"only {cycle / path:.3g} times as much.",
        )
    return "The path understates that energy n times, so its κ is at least n."
