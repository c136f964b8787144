"""In place of Proposition 7 and Lemma 11: isotropic position and exponentials, matrix-free."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from discviz._arrays import Floats, Ints, streams
from discviz._threads import in_parallel
from discviz.algebra.approximate_cholesky import ApproximateCholesky
from discviz.algebra.blocks import LANES, empty_like
from discviz.algebra.edge_passes import compact, in_vertex_order
from discviz.algebra.sketches import random_demands
from discviz.algebra.sparse_laplacian import SparseLaplacian
from discviz.setting.problem import GraphProblem
from discviz.standins.priority_sampling import priority_sample

_SEMICIRCLE = 2.1  # its edge is at twice its root mean square, and this leaves a margin


class Exponentials(NamedTuple):
    """cosh and sinh of βE/2r on a block of probes, where r is the guess at ‖E‖."""

    cosh: Floats
    sinh: Floats
    spread: float
    """The root mean square of E's eigenvalues."""


def chebyshev_terms(beta: float, degree: int) -> list[float]:
    """Of exp(βt/2) on [−1, 1], up to a factor. The first counts half."""
    from scipy.special import iv

    return (iv(np.arange(degree + 1), beta / 2) / iv(0, beta / 2)).tolist()


class Sketch:
    """A graph's Laplacian L, a rough inverse of it, and random probes in isotropic position."""

    def __init__(self, problem: GraphProblem, rng: np.random.Generator) -> None:
        self.solver, self.graph, self.rng = problem.solver, problem.solver.graph, rng
        self.weights, self.degrees = self.solver.weights, self.solver.degrees
        moderate = np.abs(np.log10(self.solver.degrees)).max() < 8
        self.dtype: type[np.floating]
        self.dtype = np.float32 if moderate and not self.solver.stiff else np.float64
        self.own = self.solver.product.reweighted(self.solver.weights.astype(self.dtype))
        self._jacobi: Floats = np.asarray(0.95 / self.solver.degrees, self.dtype)
        self._sample = self._small_sample(problem)
        self._factor = None
        if self.solver.kind != "jacobi":
            self._factor = ApproximateCholesky(self.graph.n, *self._sample, rng, self.dtype)

    def _small_sample(self, problem: GraphProblem) -> tuple[Ints, Floats]:
        """The ends and weights of a small connected sample, whose smooth modes are the graph's."""
        luck = 1 - self.rng.random(problem.size)
        sample = priority_sample(problem.leverages, 6 * self.graph.n, luck)
        if not problem.spans(sample > 0):
            forest = problem.spanning(problem.leverages / luck)
            sample[forest] = np.maximum(sample[forest], 1)
        kept = in_vertex_order(self.graph.ends, np.flatnonzero(sample))
        weights = (sample[kept] * self.solver.weights[kept]).astype(self.dtype)
        return compact(self.graph.ends[kept]), weights

    def invert(self, demands: Floats) -> Floats:
        """A fixed linear stand-in for L†: a factorisation of the sample, then a Jacobi sweep.

        The first settles the smooth modes, of which an expander has none, and the second the rest.
        """
        if self._factor is None:
            x = np.multiply(self._jacobi, demands.T, out=empty_like(demands).T).T
        else:
            x = self._factor.solve(demands)
        return self.own.relax(x, demands, self._jacobi)

    def error_of(self, edges: Ints) -> Callable[[Floats], SparseLaplacian]:
        """From weights on these edges to what ``exponentials`` takes for H against G: L_H − L."""
        others = in_vertex_order(self.graph.ends, np.delete(np.arange(self.graph.m), edges))
        every = np.r_[edges, others]
        own = self.weights[every].astype(self.dtype)
        laplacian = SparseLaplacian(self.graph.n, self.graph.ends[every], own)

        def error(weights: Floats) -> SparseLaplacian:
            change = -own
            change[: len(weights)] += weights
            return laplacian.reweighted(change)

        return error

    def demands(self, rng: np.random.Generator) -> Floats:
        """A block whose covariance is about L."""
        return random_demands(self.graph.n, *self._sample, rng)

    def energy(self, x: Floats) -> float:
        return float(np.vdot(x, self.own @ x))

    def exponentials(
        self,
        change: SparseLaplacian,
        probes: int,
        beta: float,
        degree: int,
        reach: float = _SEMICIRCLE,
    ) -> list[Exponentials]:
        """For E = L†·``change``, whose norm is guessed as ``reach`` times its spread.

        Each block of probes has one Chebyshev recurrence, and a core of its own if there is one.
        """
        from discviz.algebra.compiled.products import recur

        terms = chebyshev_terms(beta, degree)

        def expand(rng: np.random.Generator) -> Exponentials:
            older = self.invert(demands := self.demands(rng))
            newer = self.invert(image := change @ older)
            spread = max(float(np.vdot(newer, image) / np.vdot(older, demands)), 1e-12) ** 0.5
            del demands, image  # on a large graph, a block is much of the memory
            radius = reach * spread
            newer /= radius
            sums = [older / 2, terms[1] * newer]
            for k in range(2, degree + 1):
                recur(self.invert(change @ newer), 2 / radius, older, terms[k], sums[k % 2])
                older, newer = newer, older
            return Exponentials(sums[0], sums[1], spread)

        blocks = streams(self.rng, math.ceil(probes / LANES))
        return in_parallel(expand, blocks, 4 * degree * self.graph.m)
