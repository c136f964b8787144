"""Lemma 16: cancel cycles until the edges that are still alive form a forest."""

import numpy as np

from discviz._arrays import Floats
from discviz.errors import InputError
from discviz.linalg.link_cut import LinkCutForest
from discviz.problems import as_graph
from discviz.sparsifiers.degrees.bipartite import left_to_right, require_bipartite, tree_sides
from discviz.sparsifiers.degrees.cycle_steps import CycleCancelled, CyclesEnded, EdgeLinked, Log
from discviz.steps import Steps


def cancel_cycles_steps(graph: object, *, allow_odd: bool = False) -> Steps[Floats]:
    """Lemma 16: drop about half of a bipartite graph's edges, and keep every weighted degree.

    Adding and subtracting Δ by turns round an even cycle is pushing a flow round it, once every
    edge points from left to right. A link/cut forest does that in O(log n) amortised time an edge.

    Parameters
    ----------
    graph
        A bipartite graph G.
    allow_odd
        Go on in spite of odd cycles, which breaks the lemma's hypothesis, and the degrees.

    Returns
    -------
    A weight 0 ≤ wₑ ≤ 2·w_G(e) for each edge. At least (m − n + 1)/2 of them are 0.

    Raises
    ------
    InputError
        If the graph has an odd cycle. The message shows one.

    Examples
    --------
    >>> from discviz import Graph, drain
    >>> drain(cancel_cycles_steps(Graph(4, [(0, 1), (1, 2), (2, 3), (3, 0)], [1, 2, 3, 4])))
    array([0., 3., 2., 5.])

    References
    ----------
    Jambulapati, Reis and Tian, *Linear-Sized Sparsifiers via Near-Linear Time Discrepancy
    Theory*, Lemma 16.
    """
    graph = as_graph(graph)
    left = tree_sides(graph)
    if not allow_odd:
        require_bipartite(graph, left)
    if graph.weights.max(initial=0) > np.finfo(float).max / 2:
        raise InputError("Twice the largest weight would overflow. Rescale the weights toward 1.")
    return _cancel(Log(left_to_right(graph, left), left))


def _cancel(log: Log) -> Steps[Floats]:
    graph = log.graph
    forest, w = LinkCutForest(graph.n), graph.weights.tolist()
    for edge, (u, v) in enumerate(zip(*graph.ends.T.tolist(), strict=True)):
        room, delta, dead, closes = w[edge], 0.0, [], forest.select(v, u)
        if closes:  # the cycle runs along the new edge from u to v, and back through the forest
            forward, backward = forest.room()
            delta = min(forward, room) if forward <= backward else -min(backward, room)
            forest.push(delta)
            dead = forest.cut_full()
        if abs(delta) < room:
            forest.link(edge, u, v, forward=room - delta, backward=room + delta)
        else:
            dead.append((edge, delta > 0))
        for other, full in dead:
            w[other] = 2 * w[other] if full else 0.0
        log.add(delta, [other for other, _ in dead])
        yield (CycleCancelled if closes else EdgeLinked)(log=log, edge=edge, progress=edge / len(w))
    for edge in forest.edges:
        w[edge] = forest.rooms(edge)[1]
    found = np.clip(w, 0, 2 * graph.weights)
    reflected = bool(np.sum(found == 2 * graph.weights) > np.sum(found == 0))
    found = 2 * graph.weights - found if reflected else found
    yield CyclesEnded(log=log, edge=graph.m, result=found, reflected=reflected, progress=1)
    return found
