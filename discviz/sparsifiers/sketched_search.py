"""The matrix-free optimiser: stochastic descent on log-trace-exp, with Lemma 11's sketch."""

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.linalg.laplacian_solver import (
    LaplacianProduct,
    Preconditioner,
    approximate_cholesky,
    incidence,
    laplacian,
)
from discviz.linalg.sketches import edge_products, random_demands
from discviz.sparsifiers.descent import damp_degrees
from discviz.sparsifiers.problem import GraphProblem
from discviz.sparsifiers.search import Search

_PROBES = 16
_DEGREE = 6
_MOMENTUM = 0.6


class SketchedSearch(Search):
    """With E = L^(†/2)(L_H − L)L^(†/2), the gradient of Tr cosh(βE) is 𝒜*(sinh βE).

    That is the product of an edge's differences in cosh(βE/2)ξ and sinh(βE/2)ξ, averaged over
    random ξ, and both come from one Chebyshev recurrence. The degrees, whose errors would swamp the
    sketch, are set right directly before each round.
    """

    pruning_rounds, polishing_rounds, rounds_per_step, haste = 48, 24, 8, 1.5

    def __init__(
        self,
        problem: GraphProblem,
        pool: Ints,
        multipliers: Floats,
        budget: int,
        rng: np.random.Generator,
    ) -> None:
        super().__init__(problem, pool, multipliers, budget)
        self._solver, self._rng = problem.solver, rng
        self._n, self._ends = problem.graph.n, problem.graph.ends[pool]
        self._weight_per_mass = self.per_mass * self._solver.weights[pool]
        moderate = np.abs(np.log10(self._solver.degrees)).max() < 8
        self._dtype: type[np.floating] = (
            np.float32 if moderate and not self._solver.stiff else np.float64
        )
        self._own = self._product(problem.graph.ends, self._solver.weights)
        self._invert = self._rough_inverse()
        self._velocity = np.zeros(len(pool))

    def prune(self, done: float, cut: float, pull: Floats) -> None:
        self._restore_degrees(0.75)
        self._step(6 + 3 * done, 0.2, 0.8 * 3.5**done * pull, 0.0)

    def polish(self, done: float, floor: Floats) -> None:
        # Where the edges left cannot have the right degrees, insisting would skew a cut.
        self._restore_degrees(0.75 if done < 0.1 else 0.05)
        self._step(9 + 3 * done, 0.08 * (1 - 0.8 * done), 0.0, floor)

    def _step(self, beta: float, rate: float, pull: Floats | float, floor: Floats | float) -> None:
        alive = np.flatnonzero(self.masses)
        gradient = self._gradient(alive, beta)
        typical = np.sqrt(np.mean(gradient[alive] ** 2)) or 1.0
        self.slope = np.clip(gradient / typical, -5, 5)
        push = self.slope + pull
        free = np.flatnonzero((self.masses > 0) | (push < 0))
        push[free] = damp_degrees(self._ends[free], self._n)(push[free])
        self._velocity += (1 - _MOMENTUM) * (push - self._velocity)
        self.masses = np.maximum(self.masses - rate * self._velocity, floor)

    def _restore_degrees(self, firmness: float) -> None:
        """One sweep of symmetric Sinkhorn scaling, or this fraction of one."""
        weights = np.repeat(self.masses * self._weight_per_mass, 2)
        degrees = np.bincount(self._ends.ravel(), weights, self._n)
        factors = (
            np.sqrt(self._solver.degrees / np.maximum(degrees, self._solver.degrees / 4))
            ** firmness
        )
        self.masses = self.masses * factors[self._ends[:, 0]] * factors[self._ends[:, 1]]

    def _gradient(self, alive: Ints, beta: float) -> Floats:
        """For β in units of 1/‖E‖, and up to a positive factor."""
        from scipy.special import iv

        ends, weights = self._ends[alive], (self.masses * self._weight_per_mass)[alive]
        current = self._product(ends, weights)

        def error(x: Floats) -> Floats:
            return self._invert(current @ x - self._own @ x)

        root = incidence(self._n, ends, weights.astype(self._dtype))
        older = self._invert(random_demands(root, _PROBES, self._rng))
        newer = error(older)
        # A semicircle's edge is at twice its root mean square.
        energies = [float(np.vdot(x, self._own @ x)) for x in (older, newer)]
        radius = 2.1 * (max(energies[1] / energies[0], 1e-12)) ** 0.5
        newer /= radius
        sums = [float(iv(0, beta / 2)) / 2 * older, float(iv(1, beta / 2)) * newer]
        for degree in range(2, _DEGREE + 1):
            older, newer = newer, 2 / radius * error(newer) - older
            sums[degree % 2] += float(iv(degree, beta / 2)) * newer
        size = np.abs(sums[0]).max()
        return edge_products(self._ends, sums[0] / size, sums[1] / size) * self._weight_per_mass

    def _product(self, ends: Ints, weights: Floats) -> LaplacianProduct:
        return LaplacianProduct(self._n, ends, weights.astype(self._dtype), self._solver.stiff)

    def _rough_inverse(self) -> Preconditioner:
        """A fixed linear stand-in for L^†: Jacobi sweeps round a factorisation of the pool."""
        solver, own = self._solver, self._own
        jacobi = (0.85 / solver.degrees).astype(self._dtype)[:, None]
        correct: Preconditioner | None = None
        if solver.kind != "jacobi":
            weights = self.masses * self._weight_per_mass
            correct = approximate_cholesky(laplacian(self._n, self._ends, weights), self._rng)

        def invert(demands: Floats) -> Floats:
            x = jacobi * demands
            if correct is not None:
                x += solver.centred(correct(solver.balanced(demands - own @ x)))
            return x + jacobi * (demands - own @ x)

        return invert
