"""Ours: turn any sparsifier into one with exact degrees, within the budget."""

import numpy as np

from discviz._arrays import Floats, nnz
from discviz._sentences import counted
from discviz.algebra.costs import tuning_rounds
from discviz.algebra.tree_basis import unit_scale
from discviz.certify import distance_from_one
from discviz.errors import InputError
from discviz.practical.descent import Descent, schatten_error
from discviz.practical.pivoting import pivot_down
from discviz.problems import Graph
from discviz.setting.problem import GraphProblem
from discviz.setting.same_degrees import SameDegrees, surely_enough
from discviz.setting.weights_steps import DegreesStep, degree_change, same_degrees, spans
from discviz.steps import Check, Steps, nested

EXACT = 1e-10
_FOREST_KEEPS = 0.1  # of its weights, so that nothing is cut apart
_EDGE_KEEPS = 0.03  # likewise in the tuning, which is to drop no edge
_SQUARINGS = 6  # the stand-in for ε is sharp from the start, since little is left to gain


def _unit_graph(problem: GraphProblem) -> Graph:
    graph = problem.graph
    return Graph(graph.n, graph.ends, graph.weights / unit_scale(graph.weights))


def restore_degrees_steps(problem: GraphProblem, multipliers: Floats) -> Steps[Floats]:
    """Scale each kept edge by 1 + yᵤ + yᵥ, for the y that gives every vertex its degree.

    The kept edges alone may admit no such y, so a dropped one returns once yᵤ + yᵥ passes about
    1. Then there is always an answer, since the input itself is feasible.
    """
    graph, alive = _unit_graph(problem), multipliers > 0
    forest = problem.spanning(np.where(alive, multipliers * problem.leverages, -1))
    floor = np.zeros(graph.m)
    floor[forest] = _FOREST_KEEPS * np.where(alive, np.minimum(multipliers, 1), 1)[forest]
    # A median, since one edge of negligible leverage can have a vast multiplier.
    freedom = np.where(alive, multipliers, np.median(multipliers[alive]))
    metric = graph.weights / freedom
    region = SameDegrees(graph, floor - 1, np.inf, metric=metric, dense=problem.exact)
    #: w ← the nearest weights with the input's degrees
    found = 1 + region.nearest(np.where(alive, multipliers, -freedom) - 1)
    if degree_change(problem.graph, found) > EXACT:
        found = np.ones(problem.size)
    yield DegreesRestored(problem=problem, multipliers=found, before=multipliers)
    return found


def exact_degrees_steps(
    problem: GraphProblem, w: Floats, budget: int, retune: bool
) -> Steps[Floats]:
    """Whichever of the repairs below these multipliers need."""
    if degree_change(problem.graph, w) > EXACT:  #: restore the degrees
        w = yield from restore_degrees_steps(problem, w)
    w = yield from fit_degrees_steps(problem, w, budget)  #: come within the budget
    if retune and problem.exact:  #: tune the weights again
        w = yield from nested(retune_steps(problem, w), (0.9, 1), levels=0)
    if degree_change(problem.graph, w) > 10 * EXACT:
        raise InputError("Rounding spoils the degrees. Narrow the range of the weights.")
    return w


def fit_degrees_steps(problem: GraphProblem, multipliers: Floats, budget: int) -> Steps[Floats]:
    """Bring connected multipliers with exact degrees within the budget, or refuse the budget."""
    graph, kept = _unit_graph(problem), nnz(multipliers)
    if kept <= budget:
        return multipliers
    #: while over the budget: cancel an even closed walk
    weights = pivot_down(graph, multipliers * graph.weights, problem.leverages, budget)
    if nnz(weights) > budget:
        raise InputError(
            f"No way was found to keep every degree with only {budget:,} edges. "
            f"edges={surely_enough(graph)} is sure to work for this graph."
        )
    fitted = weights / graph.weights
    yield WalksCancelled(problem=problem, multipliers=fitted, removed=kept - nnz(fitted))
    return fitted


def retune_steps(problem: GraphProblem, multipliers: Floats) -> Steps[Floats]:
    """Descend on the default's smooth stand-in for ε, inside the subspace of exact degrees."""
    alive = np.flatnonzero(multipliers)
    graph = problem.graph.with_weights(_unit_graph(problem).weights * multipliers)
    masses = np.maximum(multipliers[alive] * problem.leverages[alive], 1e-12)
    masses /= masses.mean()
    family = problem.family.select(alive, multipliers[alive] / masses).fast()
    region = SameDegrees(graph, _EDGE_KEEPS - 1, np.inf, metric=masses**2)
    excess = region.excess(np.ones(graph.m, dtype=bool))

    def along(change: Floats) -> Floats:
        return change - masses * excess(change / masses)

    error = schatten_error(family, _SQUARINGS)

    def objective(x: Floats) -> tuple[float, Floats]:
        value, gradient = error(masses + along(x - masses))
        return value, along(gradient)

    descent = Descent(objective, masses, None)
    for _ in range(tuning_rounds(problem.rank)):  #: descend on ε, along even closed walks alone
        descent.step(floor=_EDGE_KEEPS * masses)
    found = multipliers.copy()
    found[alive] *= 1 + region.nearest(along(descent.x - masses) / masses)
    if degree_change(problem.graph, found) > EXACT:
        found = multipliers
    #: return the better
    best = min(multipliers, found, key=lambda w: distance_from_one(problem.spectrum(w)))
    yield Retuned(problem=problem, multipliers=best, progress=1)
    return best


class _RepairStep(DegreesStep):
    source = "ours"

    def checks(self) -> list[Check]:
        return [same_degrees(self), spans(self)]


class DegreesRestored(_RepairStep):
    before: Floats

    def caption(self) -> str:
        returned = int(np.sum((self.before == 0) & (self.multipliers > 0)))
        return (
            f"Degrees were off by up to {degree_change(self.problem.graph, self.before):.1%}. The "
            f"nearest exact ones take back {counted(returned, 'dropped edges')}: {self.standing()}."
        )


class WalksCancelled(_RepairStep):
    removed: int

    def caption(self) -> str:
        return (
            f"Our fallback, not the paper's: cancelling even closed walks removes "
            f"{counted(self.removed, 'more edges')} and leaves {self.standing()}."
        )


class Retuned(_RepairStep):
    def caption(self) -> str:
        return f"Tuning the weights with every degree held fixed: {self.standing()}."
