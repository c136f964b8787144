"""What pruning and polishing need from an optimiser."""

from abc import ABC, abstractmethod

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.setting.problem import Problem

PRUNING_STEPS, POLISHING_STEPS = 16, 4  # to choose the edges takes longer than to weigh them
_TIGHT = 2  # edges to a vertex


class Search(ABC):
    """Masses for a pool of edges, improved one round at a time. ``done`` runs from 0 to 1.

    A *mass* is an edge's multiplier times its leverage, in units of the average among the edges
    that are kept. In these units every edge matters about equally.
    """

    exact: bool
    """Whether its gradients are exact, and cheap enough for every edge, so that any may return."""
    sample: int
    """Pruning starts from this × the budget: from fewer edges, if it can choose which return."""
    reach: float
    """The pull ends at this × the mass of the lightest edges that are to stay."""
    rounds_per_step: int

    def __init__(self, problem: Problem, budget: int, rng: np.random.Generator) -> None:
        self.problem, self.budget, self.rng = problem, budget, rng
        self.unit = problem.rank / budget
        self.tight = budget < _TIGHT * problem.rank
        """Whether there are so few edges that a direction could be lost altogether."""

    def start(self, pool: Ints, multipliers: Floats) -> None:
        """Begin afresh from these multipliers. Only the edges of the pool may move."""
        self.pool, self.per_mass = pool, self.unit / self.problem.leverages[pool]
        self.masses = multipliers[pool] / self.per_mass
        self.slope: Floats = np.zeros(len(pool))

    def multipliers(self, masses: Floats | None = None) -> Floats:
        """One multiplier for every input edge."""
        multipliers = np.zeros(self.problem.size)
        multipliers[self.pool] = self.per_mass * (self.masses if masses is None else masses)
        return multipliers

    @abstractmethod
    def prune(self, done: float, pull: Floats, floor: Floats | float) -> None:
        """One round, in which the lightest edges feel a ``pull`` of about their own mass."""

    @abstractmethod
    def polish(self, done: float, floor: Floats) -> None:
        """One round with no pull."""
