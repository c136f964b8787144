"""The optimiser with exact gradients, which take a few products of n × n matrices each."""

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.algebra.costs import exact_rounds
from discviz.algebra.tree_basis import unit_scale
from discviz.practical.descent import Descent, Objective, schatten_error
from discviz.practical.search import POLISHING_STEPS, PRUNING_STEPS, Search
from discviz.setting.problem import GraphProblem, Problem

_PULL = 1.5  # in units of the error's curvature, which it must overcome
_PRUNING, _POLISHING = (1, 2, 3), (1, 4, 7)
"""Squarings in the stand-in for ε, stage by stage: a blunt norm moves far, and a sharp one is ε."""
_DEGREE_PRICES = (2, 4), (40, 3)
"""Edges to a vertex, and the price there: with few edges a wrong degree is harder to mend."""


class DenseSearch(Search):
    """L-BFGS on Schatten norms of the error, whose exponent grows from 4 to 130."""

    exact, sample, reach = True, 2, 2.5

    def __init__(self, problem: Problem, budget: int, rng: np.random.Generator) -> None:
        super().__init__(problem, budget, rng)
        self.rounds_per_step = exact_rounds(problem.rank) // (PRUNING_STEPS + POLISHING_STEPS)

    def start(self, pool: Ints, multipliers: Floats) -> None:
        super().start(pool, multipliers)
        self._family = self.problem.family.select(pool, self.per_mass).fast()
        self._ends = None if self.problem.graph is None else self.problem.graph.ends[pool]
        self._squarings = 0

    def prune(self, done: float, pull: Floats, floor: Floats | float) -> None:
        curvature = self.unit / self.budget  # of the error, along one edge's mass
        self._step(_PRUNING, done, _PULL * curvature * pull, floor)

    def polish(self, done: float, floor: Floats) -> None:
        self._step(_POLISHING, done, 0.0, floor)

    def _objective(self, squarings: int) -> Objective:
        return schatten_error(self._family, squarings, barrier=self.tight)

    def _step(
        self, stages: tuple[int, ...], done: float, pull: Floats | float, floor: Floats | float
    ) -> None:
        if (squarings := stages[int(len(stages) * done)]) != self._squarings:
            self._descent = Descent(self._objective(squarings), self.masses, self._ends)
            self._squarings = squarings
        self._descent.step(pull, floor)
        self.masses, self.slope = self._descent.x, self._descent.gradient


class DegreeSearch(DenseSearch):
    """The same with a price on changing a degree, so that the edges chosen can carry them all."""

    problem: GraphProblem

    def start(self, pool: Ints, multipliers: Floats) -> None:
        super().start(pool, multipliers)
        graph = self.problem.graph
        touching = abs(graph.incidence().T) * (graph.weights / unit_scale(graph.weights))
        touching = touching.tocsr()[np.unique(graph.ends)]
        shares = touching * (1 / touching.sum(axis=1))[:, None]
        self._shares = (shares.tocsc()[:, pool] * self.per_mass).tocsr()
        """Of each degree, for a unit of each edge's mass."""

    def _objective(self, squarings: int) -> Objective:
        price = np.interp(1 / self.unit, *_DEGREE_PRICES) / self._shares.shape[0]
        error = super()._objective(squarings)

        def evaluate(x: Floats) -> tuple[float, Floats]:
            (value, gradient), surplus = error(x), self._shares @ x - 1
            prices = price * surplus
            return value + prices @ surplus / 2, gradient + prices @ self._shares

        return evaluate
