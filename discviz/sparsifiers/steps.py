"""What the steps of every sparsifier have in common. Views draw this; subclasses explain it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from discviz._arrays import Floats
from discviz.certify import distance_from_one
from discviz.problems import Graph
from discviz.sparsifiers.problem import Problem
from discviz.steps import Check, Step


@dataclass(frozen=True, kw_only=True, eq=False)
class WeightsStep(Step):
    """The sparsifier so far, as one multiplier for each input edge or matrix."""

    problem: Problem
    multipliers: Floats
    """1 keeps an edge at its input weight, and 0 drops it."""

    @property
    def graph(self) -> Graph | None:
        """The input graph; None when the input is a sum of matrices."""
        return self.problem.graph

    @property
    def weights(self) -> Floats:
        """The weight that each input edge, or matrix, has now."""
        return self.multipliers if self.graph is None else self.multipliers * self.graph.weights

    @property
    def kept(self) -> int:
        """How many edges have a weight."""
        return int(np.count_nonzero(self.multipliers))

    @property
    def exact(self) -> bool:
        """False when ``spectrum`` holds only Lanczos estimates."""
        return self.problem.exact

    @cached_property
    def spectrum(self) -> Floats:
        """The relative spectrum of these weights, ascending, measured by ``certify``."""
        return self.problem.spectrum(self.multipliers)

    @property
    def epsilon(self) -> float:
        """max |λ − 1| over the spectrum."""
        return distance_from_one(self.spectrum)

    def _standing(self) -> str:
        """The end of most captions."""
        sign = "=" if self.exact else "≈"
        return f"{self.kept:,} {self.problem.noun}, ε {sign} {self.epsilon:.3f}"

    def _spans(self) -> Check:
        """That no direction has been lost: for a graph, that it is as connected as before."""
        if self.graph is None:
            lost = int(np.sum(self.spectrum < 1e-10))
            return Check.equal("directions lost", lost, 0)
        kept = self.graph.with_weights(self.multipliers > 0)
        return Check.equal("components cut off", self.graph.rank - kept.rank, 0)
