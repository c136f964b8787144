"""Compiled passes over a large graph's edges."""

import numpy as np

from discviz._arrays import Floats, Ints
from discviz._threads import in_ranges
from discviz.algebra.blocks import blocks_of, is_block


def compact(ends: Ints) -> Ints:
    """The one form of ``ends`` for which the loops are compiled."""
    return np.require(ends, np.int32, ["C", "W"])


def in_vertex_order(ends: Ints, edges: Ints) -> Ints:
    """These edges sorted by their lower end, so that a pass over them stays in the cache."""
    keys = np.minimum(*ends[edges].T).astype(np.int64) << 32 | edges
    keys.sort()
    return keys & 0xFFFFFFFF


def at_vertices(n: int, ends: Ints, values: Floats) -> Floats:
    """For each vertex, the sum over its edges."""
    from discviz.algebra.compiled.products import at_vertices

    out = np.zeros(n, values.dtype)
    at_vertices(compact(ends), values, out)
    return out


def at_edges(ends: Ints, values: Floats) -> Floats:
    """For each edge, the sum over its two ends."""
    from discviz.algebra.compiled.products import at_edges

    out = np.empty(len(ends), values.dtype)
    in_ranges(at_edges, len(ends), len(ends), compact(ends), values, out)
    return out


def edge_products(ends: Ints, left: Floats, right: Floats, out: Floats | None = None) -> Floats:
    """For each edge, the inner product of its differences in two sets of voltages.

    They are added to ``out``, if that is given.
    """
    from discviz.algebra.compiled.products import edge_products

    out, ends = np.zeros(len(ends)) if out is None else out, compact(ends)
    whole = is_block(left) and is_block(right)
    for pair in [(left, right)] if whole else zip(blocks_of(left), blocks_of(right), strict=True):
        in_ranges(edge_products, len(ends), 2 * len(ends), ends, *pair, out)
    return out


def energies_at_both_ends(ends: Ints, weights: Floats, cosh: Floats, sinh: Floats) -> Floats:
    """Each edge's energy in the block of voltages cosh + sinh, and in cosh − sinh."""
    from discviz.algebra.compiled.products import energies

    out = np.empty((2, len(ends)), weights.dtype)
    in_ranges(energies, len(ends), 4 * len(ends), compact(ends), weights, cosh, sinh, *out)
    return out


def best_forest(n: int, ends: Ints, priority: Floats) -> Ints:
    """``Graph.spanning_forest``, several times faster on a large graph."""
    from discviz.algebra.compiled.products import kruskal

    order, chosen = np.argsort(-priority), np.empty(n, np.int64)
    count = kruskal(compact(ends).take(order, axis=0), np.arange(n, dtype=np.int32), chosen)
    return np.sort(order[chosen[:count]])
