"""What the steps of the degree-preserving sparsifiers have in common."""

from dataclasses import dataclass

import numpy as np

from discviz import certify
from discviz._arrays import Floats
from discviz.problems import Graph
from discviz.sparsifiers.problem import GraphProblem
from discviz.sparsifiers.steps import WeightsStep
from discviz.steps import Check


def degree_error(graph: Graph, multipliers: Floats) -> float:
    """``certify.degree_error`` of a reweighting, in units in which no weight can overflow."""
    weights = graph.weights / graph.weights.max(initial=1e-300)
    before = Graph(graph.n, graph.ends, weights)
    return certify.degree_error(before, before.with_weights(weights * multipliers))


@dataclass(frozen=True, kw_only=True, eq=False)
class DegreesStep(WeightsStep):
    """A sparsifier so far, whose weighted degrees should be the input's."""

    problem: GraphProblem

    def _same_degrees(self) -> Check:
        error = degree_error(self.problem.graph, self.multipliers)
        return Check.at_most("largest change in a degree", error, 1e-9, slack=0)

    def checks(self) -> list[Check]:
        return [self._same_degrees()]


@dataclass(frozen=True, kw_only=True, eq=False)
class _RepairStep(DegreesStep):
    source = "ours"
    pseudocode = (
        "w ← the nearest weights with the input's degrees",
        "  (a dropped edge returns where it must)",
        "while over the budget: cancel an even closed walk",
        "tune the weights, moving only along such walks",
    )

    def checks(self) -> list[Check]:
        return [self._same_degrees(), self._spans()]


@dataclass(frozen=True, kw_only=True, eq=False)
class DegreesRestored(_RepairStep):
    before: Floats

    def caption(self) -> str:
        returned = int(np.sum((self.before == 0) & (self.multipliers > 0)))
        return (
            f"Degrees were off by up to {degree_error(self.problem.graph, self.before):.1%}. The "
            f"nearest exact ones take back {returned:,} dropped edges: {self._standing()}."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class WalksCancelled(_RepairStep):
    removed: int
    line = 2

    def caption(self) -> str:
        return (
            f"Our fallback, not the paper's: cancelling even closed walks removes {self.removed:,} "
            f"more edges and leaves {self._standing()}."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Retuned(_RepairStep):
    line = 3

    def caption(self) -> str:
        return f"Tuning the weights with every degree held fixed: {self._standing()}."
