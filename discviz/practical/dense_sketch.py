"""Ours: Lemma 11's sketch with an exact inverse, for a graph whose n × n matrices are at hand."""

from collections.abc import Callable

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.algebra.blocks import blocks_of
from discviz.algebra.families import EdgeFamily
from discviz.algebra.sparse_laplacian import SparseLaplacian
from discviz.problems import Graph
from discviz.standins.sketch import Exponentials, chebyshev_terms


class DenseSketch:
    """E·x is L†(L_H·x) − x, so a product visits only the edges of H, however many G has."""

    def __init__(self, graph: Graph, family: EdgeFamily, rng: np.random.Generator) -> None:
        self.graph, self.weights, self.rng = graph, family.weights, rng
        degrees = sum(np.bincount(side, self.weights, graph.n) for side in graph.ends.T)
        self.degrees = np.where(degrees > 0, degrees, 1.0)
        rows = np.full(graph.n, family.dim)
        rows[graph.ends] = family.ends
        self._root = family.fast().root[rows, :-1]
        self._inverse, self.dtype = self._root @ self._root.T, self._root.dtype.type

    def error_of(self, edges: Ints) -> Callable[[Floats], SparseLaplacian]:
        """From weights on these edges to what ``exponentials`` takes for H against G: L_H."""
        return SparseLaplacian(self.graph.n, self.graph.ends[edges], self.weights[edges]).reweighted

    def exponentials(
        self, kept: SparseLaplacian, probes: int, beta: float, degree: int, reach: float
    ) -> list[Exponentials]:
        """As :meth:`Sketch.exponentials`."""
        terms = chebyshev_terms(beta, degree)
        noise = self.rng.standard_normal((self.graph.rank, probes), self.dtype)
        older = self._root @ noise
        change = self._root.T @ (kept @ older) - noise  # in isotropic position
        spread = max(float(np.vdot(change, change) / np.vdot(noise, noise)), 1e-12) ** 0.5
        radius = reach * spread
        newer = self._root @ change / radius
        sums = [older / 2, terms[1] * newer]
        for k in range(2, degree + 1):
            voltages = ((kept @ newer).T @ self._inverse).T  # BLAS is quicker this way round
            older, newer = newer, 2 / radius * (voltages - newer) - older
            sums[k % 2] += terms[k] * newer
        pairs = zip(blocks_of(sums[0]), blocks_of(sums[1]), strict=True)
        return [Exponentials(cosh, sinh, spread) for cosh, sinh in pairs]
