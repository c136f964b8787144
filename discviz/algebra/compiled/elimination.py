"""The loops of the approximate Cholesky factorisation."""

from discviz._arrays import Bools, Floats, Ints
from discviz.algebra.compiled.lanes import compiled, row, set_row

_GOLDEN = 0.6180339887498949


@compiled
def file_edges(edges: Ints, ends: Ints, chosen: Bools, first: Ints, following: Ints) -> None:
    """Put each edge on the list of whichever end goes first, if either goes in this pass."""
    for k in range(len(edges)):
        edge = edges[k]
        u, v = ends[edge, 0], ends[edge, 1]
        owner = u if chosen[u] and (u < v or not chosen[v]) else v
        if chosen[owner]:
            following[edge], first[owner] = first[owner], edge


@compiled
def _sort(vertices: Ints, key: Floats) -> None:
    """Shell's sort, which needs no memory."""
    gap = len(vertices)
    while gap > 1:
        gap = (gap + 1) // 3
        for k in range(gap, len(vertices)):
            vertex = vertices[k]
            while k >= gap and key[vertices[k - gap]] > key[vertex]:
                vertices[k] = vertices[k - gap]
                k -= gap
            vertices[k] = vertex


@compiled
def eliminate(
    order: Ints,
    luck: Floats,
    copies: int,
    edges: tuple[Ints, Floats],
    lists: tuple[Bools, Ints, Ints],
    scratch: tuple[Floats, Floats, Ints, Ints],
    out: tuple[Ints, Ints, Floats, Floats],
) -> int:
    """Replace the star of each vertex in turn by a few edges whose mean is its clique.

    The new edges take the places of the old, and a place left over gets weight 0. ``out`` gets, for
    each vertex, where its neighbours start, those neighbours, their shares, and 1/degree. It
    returns how many vertices it had room for.
    """
    (ends, weights), (chosen, first, following) = edges, lists
    (link, rest, parallel, places), (starts, neighbours, shares, pivots) = scratch, out
    for number in range(len(order)):
        u, start, draw = order[number], starts[number], luck[number]
        if start > len(ends):
            return number
        star, count, freed, edge = neighbours[start:], 0, 0, first[u]
        while edge >= 0:
            v = ends[edge, 0] + ends[edge, 1] - u
            star[count], places[freed] = v, edge
            count, freed = count + (parallel[v] == 0), freed + 1
            link[v], parallel[v] = link[v] + weights[edge], parallel[v] + 1
            weights[edge], edge = 0, following[edge]
        _sort(star[:count], link)
        rest[count], used = 0, 0
        for k in range(count - 1, -1, -1):
            rest[k] = rest[k + 1] + link[star[k]]
        starts[number + 1], pivots[number] = start + count, 1 / rest[0] if count else 0
        for k in range(count):
            v = star[k]
            samples = (k + 1 < count) * (copies if parallel[v] > copies else parallel[v])
            shares[start + k] = link[v] / rest[0]
            for _ in range(samples):  # a heavier neighbour, drawn by weight
                draw += _GOLDEN - (draw + _GOLDEN >= 1)
                low, high, mark = k + 1, count, draw * rest[k + 1]
                while high - low > 1:
                    middle = (low + high) // 2
                    low, high = (middle, high) if rest[middle] > mark else (low, middle)
                edge, used = places[used], used + 1
                ends[edge, 0], ends[edge, 1] = v, star[low]
                weights[edge] = link[v] * (rest[k + 1] / rest[0]) / samples
            link[v], parallel[v] = 0, 0
        file_edges(places[:used], ends, chosen, first, following)
    return len(order)


@compiled
def wait_for(order: Ints, starts: Ints, neighbours: Ints, latest: Ints) -> None:
    """Raise each vertex's number to the highest among those whose elimination it waits for."""
    for number in range(len(order)):
        own = latest[order[number]]
        for slot in range(starts[number], starts[number + 1]):
            if latest[neighbours[slot]] < own:
                latest[neighbours[slot]] = own


@compiled
def substitute(
    order: Ints, starts: Ints, neighbours: Ints, shares: Floats, pivots: Floats, x: Floats
) -> None:
    """Turn demands into voltages, in place: forward through the factor, and back."""
    for number in range(len(order)):
        demand = row(x, order[number])
        for slot in range(starts[number], starts[number + 1]):
            v = row(neighbours, slot)
            set_row(x, v, row(x, v) + row(shares, slot) * demand)
    for number in range(len(order) - 1, -1, -1):
        voltage = pivots[number] * row(x, order[number])
        other = voltage - voltage  # two sums take turns, so that neither waits for the other
        for slot in range(starts[number + 1] - 1, starts[number] - 1, -1):
            voltage, other = other, voltage + row(shares, slot) * row(x, row(neighbours, slot))
        set_row(x, order[number], voltage + other)
