"""Small graphs that are each awkward in their own way."""

import networkx as nx
import numpy as np

from discviz import Graph, as_graph, gallery


def glued(*parts):
    """The disjoint union, with one isolated vertex at the end."""
    starts = np.cumsum([0, *(part.n for part in parts)])
    ends = np.vstack([part.ends + start for part, start in zip(parts, starts, strict=False)])
    return Graph(starts[-1] + 1, ends, np.concatenate([part.weights for part in parts]))


def spread(graph, orders, seed=0):
    """Weights that are log-uniform over this many orders of magnitude."""
    return graph.with_weights(10 ** np.random.default_rng(seed).uniform(0, orders, graph.m))


def with_leaves(graph, count):
    leaves = np.column_stack([np.arange(count) % 3, graph.n + np.arange(count)])
    return Graph(graph.n + count, np.vstack([graph.ends, leaves]))


def heavy_tailed(n=24, seed=0):
    graph = with_leaves(as_graph(nx.barabasi_albert_graph(n, 8, seed=seed)), 6)
    return graph.with_weights(1 + np.random.default_rng(seed).pareto(1.0, graph.m))


def scaled(graph, factor):
    return graph.with_weights(graph.weights * factor)


AWKWARD = {
    "complete": gallery.complete(16),
    "bipartite": as_graph(nx.complete_bipartite_graph(8, 14)),
    "disconnected": glued(gallery.complete(12), gallery.bundles(3, 9), gallery.grid(1, 3)),
    "heavy-tailed": heavy_tailed(),
    "parallel": gallery.bundles(8, 12),
    "barbell": gallery.barbell(10),
    "twelve orders": spread(gallery.complete(16), 12),
    "huge": scaled(spread(gallery.complete(14), 1), 1e300),
    "tiny": scaled(spread(gallery.complete(14), 1), 1e-300),
}
