"""Seeded graphs glued from awkward parts, and an ε that shares no code with the package."""

import networkx as nx
import numpy as np
import scipy.linalg

from discviz import Graph


def chimera(seed, parts=3, size=9, orders=2):
    """Dense blobs, trees, stars and parallel edges, some bridged and some apart."""
    rng, ends, n = np.random.default_rng(seed), [], 0
    for part in range(parts):
        kind = 0 if part == 0 else rng.integers(5)
        piece = [
            nx.complete_graph(size + 3),
            nx.path_graph(size),
            nx.star_graph(size),
            nx.complete_bipartite_graph(3, size),
            nx.MultiGraph(3 * list(nx.cycle_graph(size).edges)),
        ][kind]
        ends += [(n + u, n + v) for u, v, *_ in piece.edges]
        if part and rng.random() < 0.6:
            ends.append((rng.integers(n), n))
        n += len(piece) + rng.integers(2)  # sometimes an isolated vertex
    return Graph(int(n), ends, 10 ** rng.uniform(0, orders, len(ends)))


def textbook_spectrum(graph, other):
    ours, theirs = (nx.laplacian_matrix(g.to_networkx()).toarray() for g in (graph, other))
    basis = scipy.linalg.orth(ours)
    return scipy.linalg.eigvalsh(basis.T @ theirs @ basis, basis.T @ ours @ basis)


def textbook_epsilon(graph, other):
    return np.abs(textbook_spectrum(graph, other) - 1).max()


def same_components(graph, other):
    parts = [set(map(frozenset, nx.connected_components(g.to_networkx()))) for g in (graph, other)]
    return parts[0] == parts[1]
