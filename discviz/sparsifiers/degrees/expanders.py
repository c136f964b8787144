"""Theorem 7: peel a graph into layers of bipartite expanders, and sparsify each by Theorem 2.

Recursive spectral sweep cuts stand in for Lemma 20. They lose its near-linear time, and its bound
of O(φ log³ m) on the share of the weight that is cut.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from discviz._arrays import Bools, Floats, Ints, Seed, nnz, random_source
from discviz.coloring.subroutines import SolverChoice
from discviz.errors import InputError, number_between
from discviz.linalg.tree_basis import adjacency, unit_scale
from discviz.problems import Graph, as_graph
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.degrees.bipartite import crossing, random_sides
from discviz.sparsifiers.degrees.expander_steps import (
    LayerOpened,
    LayersEnded,
    PieceCertified,
    PieceSparsified,
    Swept,
)
from discviz.sparsifiers.degrees.paper import degree_phases_steps
from discviz.sparsifiers.degrees.pivoting import surely_enough
from discviz.sparsifiers.problem import GraphProblem
from discviz.steps import Steps, nested

_MOST_VERTICES = 2000


@dataclass(frozen=True, eq=False)
class Piece:
    """A bipartite expander: these ``edges`` of the input, which touch these ``vertices``."""

    layer: int
    vertices: Ints
    edges: Ints
    conductance: float
    """λ₂/2 of its normalised Laplacian. By Cheeger's inequality, no cut of it is sparser."""

    def __repr__(self) -> str:
        return (
            f"<Piece of layer {self.layer} with {len(self.vertices):,} vertices and "
            f"{len(self.edges):,} edges, conductance ≥ {self.conductance:.3f}>"
        )


def _sweep(links: Floats) -> tuple[float, Ints, Floats]:
    """λ₂; the vertices in the order of its eigenvector; and the conductance of each prefix."""
    degrees = links.sum(axis=1)
    roots = np.sqrt(degrees)
    top = roots / np.linalg.norm(roots)
    # Lifting the known eigenvector out of the way keeps a tiny λ₂ from mixing with it.
    normalised = np.eye(len(links)) - links / roots / roots[:, None] + 3 * np.outer(top, top)
    values, vectors = np.linalg.eigh(normalised)
    order = np.argsort(vectors[:, 0] / roots)
    leaving = np.triu(np.cumsum(links[np.ix_(order, order)], axis=0), 1).sum(axis=1)[:-1]
    volumes = np.minimum(np.cumsum(degrees[order])[:-1], np.cumsum(degrees[order[::-1]])[-2::-1])
    return max(float(values[0]), 0.0), order, leaving / volumes


def expander_layers_steps(graph: object, phi: float = 0.1, *, seed: Seed = 0) -> Steps[list[Piece]]:
    """Partition a graph's edges into bipartite φ-expanders, vertex-disjoint within each layer.

    The conductance of a set S is the weight of the edges with exactly one end in S, over the
    smaller of the degree sums of S and of the rest. In a φ-expander it is never below ``phi``.

    Parameters
    ----------
    graph
        At most 2,000 vertices, since each piece's certificate is an exact eigenvalue.
    phi
        Between 0 and 1/2. The paper's is O(1/log³ m).

    Examples
    --------
    >>> from discviz import drain, gallery
    >>> drain(expander_layers_steps(gallery.grid(2)))
    [<Piece of layer 1 with 4 vertices and 4 edges, conductance ≥ 0.500>]
    """
    graph, phi = as_graph(graph), number_between("phi", phi, 0, 0.5)
    if graph.n > _MOST_VERTICES:
        raise InputError(f"Expander layers are limited to {_MOST_VERTICES:,} vertices.")
    rng, weights = random_source(seed), graph.weights / unit_scale(graph.weights)
    pieces: list[Piece] = []
    owner, layer = np.full(graph.m, -1), 0

    def show(kind: type, edges: Bools) -> partial:
        state = {"layer": layer, "left": left, "edges": edges, "progress": np.mean(owner >= 0)}
        first = sum(piece.layer < layer for piece in pieces)
        return partial(kind, graph=graph, owner=owner, first_piece=first, phi=phi, **state)

    while (rest := owner < 0).any():
        left, layer = random_sides(graph.with_weights(rest), weights[rest], rng), layer + 1
        waiting = _components(graph, rest & crossing(graph, left))
        yield show(LayerOpened, rest & crossing(graph, left))()
        while waiting:
            edges = waiting.pop()
            vertices, ends = np.unique(graph.ends[edges], return_inverse=True)
            gap, order, cuts = _sweep(adjacency(len(vertices), ends.reshape(-1, 2), weights[edges]))
            sweep = {"gap": gap, "order": vertices[order], "conductances": cuts}
            if gap / 2 >= phi:
                owner[edges] = len(pieces)
                pieces.append(Piece(layer, vertices, np.flatnonzero(edges), gap / 2))
                yield show(PieceCertified, edges)(**sweep)
            else:
                inside = np.isin(np.arange(graph.n), vertices[order[: cuts.argmin() + 1]])
                waiting += _components(graph, edges & ~crossing(graph, inside))
                yield show(Swept, edges)(**sweep)
    if pieces:
        yield show(LayersEnded, rest)(sizes=np.array([len(piece.edges) for piece in pieces]))
    return pieces


def _components(graph: Graph, edges: Bools) -> list[Bools]:
    component = graph.with_weights(edges).components[graph.ends[:, 0]]
    return [edges & (component == number) for number in np.unique(component[edges])]


def expander_sparsifier_steps(
    problem: GraphProblem,
    budget: int,
    constants: PaperConstants,
    solver: SolverChoice,
    rng: np.random.Generator,
) -> Steps[Floats]:
    """Lemma 19 on every piece. Each gets the same number of edges for each of its vertices."""
    graph, w = problem.graph, np.ones(problem.size)
    pieces = yield from nested(expander_layers_steps(graph, seed=rng), (0, 0.05), levels=0)
    pieces.sort(key=lambda piece: len(piece.edges) / len(piece.vertices))
    vertices_left = sum(len(piece.vertices) for piece in pieces)
    for piece in pieces:  # sparsest first, so that what one does not need goes to the others
        mine = np.isin(np.arange(graph.m), piece.edges)
        part = graph.with_weights(mine * graph.weights)
        share = max(math.floor(budget * len(piece.vertices) / vertices_left), surely_enough(part))
        if share < part.m:
            w[mine] = yield from nested(
                degree_phases_steps(part, share, constants=constants, solver=solver, seed=rng)
            )
            done = 1 - vertices_left / sum(len(piece.vertices) for piece in pieces)
            yield PieceSparsified(
                problem=problem, multipliers=w, edges=mine, layer=piece.layer, progress=done
            )
        budget -= nnz(w[mine])
        vertices_left -= len(piece.vertices)
    return w
