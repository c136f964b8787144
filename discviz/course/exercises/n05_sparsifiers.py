"""The exercises of notebook 05: what a sparsifier preserves."""

from typing import Any

import numpy as np

from discviz import certify
from discviz._arrays import Floats
from discviz.course.checking import Wrong, exercise, numbers, require
from discviz.problems import Graph, gallery

_SLACK = 1e-6


@exercise("05-four-edges", wrong=[[1, 0, 1, 1, 0, 1], [1] * 6, [2, 2, 2, 0, 0, 0], [1, 2]])
def four_edges(answer: Any) -> str:
    graph, weights = gallery.complete(4), numbers(answer, (6,), "the weights")
    require(weights.min() >= 0, f"The weight {weights.min():g} is negative.")
    kept = np.count_nonzero(weights)
    require(kept <= 4, f"That keeps {kept} edges, and only 4 are allowed.")
    # L_G is 4I on the vectors that sum to zero, so any basis of those diagonalises it.
    basis = np.linalg.eigh(graph.laplacian().toarray())[1][:, 1:]
    ratios, vectors = np.linalg.eigh(basis.T @ graph.with_weights(weights).laplacian() @ basis / 4)
    worst = np.argmax(np.abs(ratios - 1))
    x = basis @ vectors[:, worst]
    require(
        abs(ratios[worst] - 1) <= 1 / 3 + 1e-3,
        f"The voltages {(x / np.abs(x).max()).round(2) + 0.0} have {abs(ratios[worst]):.3g} times "
        "their energy in K₄, and that must be between 2/3 and 4/3.",
    )
    return f"The relative spectrum runs from {ratios[0]:.3f} to {ratios[-1]:.3f}."


def _resistances(graph: Graph) -> Floats:
    incidence = graph.incidence().toarray()
    return np.diag(incidence @ np.linalg.pinv(graph.laplacian().toarray()) @ incidence.T)


@exercise("05-leverages", wrong=[_resistances, lambda G: np.full(G.m, (G.n - 1) / G.m)])
def leverages(answer: Any) -> str:
    graphs = {"a barbell": gallery.barbell(4), "the weighted karate club": gallery.karate_club()}
    for name, graph in graphs.items():
        found = numbers(answer(graph), (graph.m,), "the leverages")
        shares = graph.weights * _resistances(graph)
        edge = np.argmax(np.abs(found - shares))
        u, v = graph.ends[edge]
        require(
            abs(found[edge] - shares[edge]) <= _SLACK,
            f"In {name}, the edge {u}–{v} of weight {graph.weights[edge]:g} carries "
            f"{shares[edge]:.4g} of a unit current from {u} to {v}; you gave {found[edge]:.4g}.",
        )
    return (
        "On a barbell and on the karate club, each is the share of current that its edge carries."
    )


@exercise(
    "05-worst-voltages",
    wrong=[lambda L_G, L_H: np.linalg.eigh(L_H - L_G)[1][:, -1], lambda L_G, _: np.ones(len(L_G))],
)
def worst_voltages(answer: Any) -> str:
    graph = gallery.karate_club()
    noise = np.random.default_rng(0).uniform(0.5, 1.5, graph.m)
    for scale in (1.2, 0.8):  # the worst eigenvalue is the largest, and then the smallest
        other = graph.with_weights(scale * noise * graph.weights)
        L_G, L_H = graph.laplacian().toarray(), other.laplacian().toarray()
        x = numbers(answer(L_G, L_H), (graph.n,), "the voltages")
        require(
            np.ptp(x) > _SLACK * np.abs(x).max(), "Constant voltages have no energy to compare."
        )
        ratio, spectrum = (x @ L_H @ x) / (x @ L_G @ x), certify.relative_spectrum(graph, other)
        worst = spectrum[np.argmax(np.abs(spectrum - 1))]
        require(
            abs(ratio - 1) >= abs(worst - 1) - _SLACK,
            f"On a reweighted karate club your voltages give the ratio {ratio:.4f}, "
            f"but others give {worst:.4f}, which is further from 1.",
        )
    return "Your voltages reach ε, whether the worst eigenvalue is the largest or the smallest."


@exercise("05-cuts-are-not-enough", wrong=[[(0, 11, 1.0)], [(0, 2, 0.1)], [(0, 12, 0.1)], [3]])
def cuts_are_not_enough(answer: Any) -> str:
    n = 12
    path = Graph(n, [(u, u + 1) for u in range(n - 1)])
    try:
        extra = numbers(answer, (len(answer), 3), "the list of edges (u, v, weight)")
        added = Graph(n, extra[:, :2], extra[:, 2])
    except (TypeError, ValueError) as error:
        raise Wrong(f"Expected a list of edges (u, v, weight): {error}") from None
    sides = (np.arange(1, 2 ** (n - 1))[:, None] >> np.arange(n)) & 1
    before, gain = (np.sum((sides @ each.laplacian()) * sides, axis=1) for each in (path, added))
    cut = np.argmax(gain / before)
    require(
        gain[cut] <= 0.1 * before[cut] + _SLACK,
        f"The cut round the vertices {np.flatnonzero(sides[cut]).tolist()} grows from "
        f"{before[cut]:g} to {before[cut] + gain[cut]:.4g}, which is more than 10%.",
    )
    factor = 1 + certify.relative_spectrum(path, added)[-1]
    require(
        factor >= 2 - _SLACK, f"The cuts are fine, but no energy grows more than {factor:.3g}×."
    )
    return f"None of the {len(sides):,} cuts grows by over 10%, yet an energy grows {factor:.3g}×."
