"""The exercises of notebook 12: cancelling a cycle, bipartitions and sweep cuts."""

from typing import Any

import numpy as np

from discviz.course.checking import Wrong, exercise, numbers, require
from discviz.errors import InputError
from discviz.problems import Graph, gallery
from discviz.sparsifiers import cancel_cycles_steps

_SLACK = 1e-9


@exercise(
    "12-one-cycle",
    wrong=[
        lambda w, w_G: w,
        lambda w, w_G: w - w.min(),
        lambda w, w_G: w + (-1) ** np.arange(len(w)) * w[1::2].min(),
    ],
)
def one_cycle(answer: Any) -> str:
    rng = np.random.default_rng(0)
    for length in (4, 4, 4, 6, 6, 10, 10):
        first = rng.integers(2, 9, length).astype(float)
        w = rng.integers(1, 2 * first).astype(float)
        new = numbers(answer(w, first), (length,), "the new weights")
        case = f"For w = {w.tolist()} and w_G = {first.tolist()},"
        change = (new - w) + np.roll(new - w, -1)
        k = int(np.argmax(np.abs(change)))
        require(
            abs(change[k]) <= _SLACK,
            f"{case} the degree between edges {k} and {(k + 1) % length} moves by {change[k]:g}.",
        )
        room = np.minimum(new, 2 * first - new)
        k = int(room.argmin())
        require(room[k] >= -_SLACK, f"{case} edge {k} ends at {new[k]:g}, beyond a wall.")
        require(room[k] <= _SLACK, f"{case} no edge reaches a wall; edge {k} is {room[k]:g} short.")
    return "On seven cycles the degrees hold, no wall is passed, and an edge dies."


@exercise("12-only-one", wrong=[[1, 1, 1, 1], [3, 2, 4, 2], [0, 1, 2, 3]])
def only_one(answer: Any) -> str:
    w = numbers(answer, (4,), "the weights")
    require(w.min() > 0, f"An edge needs a positive weight, not {w.min():g}.")
    for t in (w.min(), -w.min()):  # a weight can vanish only at an end of the range of t
        new = w + t * np.array([1, -1, 1, -1])
        require(np.sum(new == 0) < 2, f"The weights {new.tolist()} have the same degrees.")
    return "Neither direction round the square empties two edges at once."


@exercise("12-two-sides", wrong=[lambda G: "odd", lambda G: np.arange(G.n) % 2 == 0])
def two_sides(answer: Any) -> str:
    grid = gallery.grid(4)
    graphs = {
        "the 4 × 4 grid": grid,
        "a cycle of 7": Graph(7, [(v, (v + 1) % 7) for v in range(7)]),
        "the graph of women and events": gallery.davis_southern_women(),
        "a grid with a diagonal": Graph(16, [*grid.ends.tolist(), (10, 15)]),
    }
    for name, graph in graphs.items():
        given = answer(graph)
        if isinstance(given, str) and given == "odd":
            try:
                cancel_cycles_steps(graph)
            except InputError:
                continue
            raise Wrong(f'You answered "odd" for {name}, but all its cycles are even.')
        left = numbers(given, (graph.n,), "the sides") != 0
        inside = graph.ends[left[graph.ends[:, 0]] == left[graph.ends[:, 1]]]
        require(
            len(inside) == 0, f"In {name}, the edge {inside[:1].ravel().tolist()} does not cross."
        )
    return "You split both bipartite graphs, and saw through both of the others."


@exercise(
    "12-sweep-cut", wrong=[lambda A: np.arange(len(A)) < len(A) // 2, lambda A: np.ones(len(A))]
)
def sweep_cut(answer: Any) -> str:
    rng = np.random.default_rng(0)
    graphs = {"a barbell": gallery.barbell(12), "a long grid": gallery.grid(3, 20)}
    for name, graph in graphs.items():
        order = rng.permutation(graph.n)
        links = graph.to_scipy().toarray()[np.ix_(order, order)]
        inside, d = numbers(answer(links), (graph.n,), "the set") != 0, links.sum(axis=1)
        require(0 < inside.sum() < graph.n, "A cut needs vertices on both sides.")
        conductance = links[inside][:, ~inside].sum() / min(d[inside].sum(), d[~inside].sum())
        promised = np.sqrt(2 * (1 - np.linalg.eigvalsh(links / np.sqrt(np.outer(d, d)))[-2]))
        require(
            conductance <= promised,
            f"On {name} with shuffled vertices, your set has conductance {conductance:.3g}, and "
            f"Cheeger's inequality promises {promised:.3g}.",
        )
    return "Both of your cuts are as sparse as Cheeger's inequality promises."
