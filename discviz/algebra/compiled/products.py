"""Loops over the edges. Those that begin with ``low, high`` do just that range of their output."""

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.algebra.compiled.lanes import compiled, row, set_row, total


@compiled
def wire(ends: Ints, free: Ints, neighbours: Ints, edges: Ints) -> None:
    """List each vertex's neighbours, and the edges that lead to them, from its free place on."""
    for edge in range(len(ends)):
        for side in range(2):
            u = ends[edge, side]
            neighbours[free[u]], edges[free[u]] = ends[edge, 1 - side], edge
            free[u] += 1


@compiled
def relax(
    low: int,
    high: int,
    starts: Ints,
    neighbours: Ints,
    weights: Floats,
    x: Floats,
    demands: Floats,
    rates: Floats,
    keep: float,
    out: Floats,
) -> None:
    """keep·x + rates·(demands − Lx). Differences come first, so that nothing cancels."""
    for u in range(low, high):
        own = row(x, u)
        even, odd = own - own, own - own  # two sums, so that neither waits for the other
        slot, end = starts[u], starts[u + 1]
        while slot + 1 < end:
            even += row(weights, slot) * (row(x, row(neighbours, slot)) - own)
            odd += row(weights, slot + 1) * (row(x, row(neighbours, slot + 1)) - own)
            slot += 2
        if slot < end:
            even += row(weights, slot) * (row(x, row(neighbours, slot)) - own)
        inflow = even + odd
        if len(demands):
            inflow += row(demands, u)
        set_row(out, u, keep * own + rates[u] * inflow)


@compiled
def edge_products(
    low: int, high: int, ends: Ints, left: Floats, right: Floats, out: Floats
) -> None:
    for edge in range(low, high):
        u, v = ends[edge, 0], ends[edge, 1]
        out[edge] += total((row(left, u) - row(left, v)) * (row(right, u) - row(right, v)))


@compiled
def energies(
    low: int,
    high: int,
    ends: Ints,
    weights: Floats,
    cosh: Floats,
    sinh: Floats,
    top: Floats,
    bottom: Floats,
) -> None:
    for edge in range(low, high):
        u, v = ends[edge, 0], ends[edge, 1]
        even, odd = row(cosh, u) - row(cosh, v), row(sinh, u) - row(sinh, v)
        plus, minus, weight = even + odd, even - odd, row(weights, edge)
        set_row(top, edge, weight * total(plus * plus))
        set_row(bottom, edge, weight * total(minus * minus))


@compiled
def send(ends: Ints, weights: Floats, signs: Floats, choices: Ints, out: Floats) -> None:
    """Add to ``out`` what each edge carries: √weight times its choice among rows of signs."""
    for edge in range(len(ends)):
        u, v = ends[edge, 0], ends[edge, 1]
        flow = np.sqrt(weights[edge]) * row(signs, choices[edge])
        set_row(out, u, row(out, u) + flow)
        set_row(out, v, row(out, v) - flow)


@compiled
def recur(newest: Floats, scale: float, older: Floats, term: float, sums: Floats) -> None:
    """A step of Chebyshev's recurrence, written over ``older`` and added to a series."""
    for u in range(len(older)):
        value = scale * row(newest, u) - row(older, u)
        set_row(older, u, value)
        set_row(sums, u, row(sums, u) + term * value)


@compiled
def kruskal(ends: Ints, parent: Ints, chosen: Ints) -> int:
    """List the edges that join two trees when taken in order, and count them."""
    count = 0
    for edge in range(len(ends)):
        u, v = ends[edge, 0], ends[edge, 1]
        while parent[u] != parent[v]:  # Rem's union-find, which splices as it climbs
            if parent[u] < parent[v]:
                u, v = v, u
            above, parent[u] = parent[u], parent[v]
            if above == u:
                chosen[count] = edge
                count += 1
            u = above
    return count


@compiled
def at_vertices(ends: Ints, values: Floats, out: Floats) -> None:
    stride = len(ends) // 4 + 1  # neighbouring edges share a vertex, and would wait for each other
    for first in range(stride):
        for edge in range(first, len(ends), stride):
            u, v, value = ends[edge, 0], ends[edge, 1], row(values, edge)
            set_row(out, u, row(out, u) + value)
            set_row(out, v, row(out, v) + value)


@compiled
def at_edges(low: int, high: int, ends: Ints, values: Floats, out: Floats) -> None:
    for edge in range(low, high):
        out[edge] = row(values, ends[edge, 0]) + row(values, ends[edge, 1])
