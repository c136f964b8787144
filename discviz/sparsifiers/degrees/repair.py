"""Ours: turn any sparsifier into one with exact degrees, within the budget."""

import numpy as np

from discviz._arrays import Floats, nnz
from discviz.errors import InputError
from discviz.linalg.tree_basis import unit_scale
from discviz.problems import Graph
from discviz.sparsifiers.degrees.pivoting import pivot_down, surely_enough
from discviz.sparsifiers.degrees.region import SameDegrees
from discviz.sparsifiers.degrees.steps import (
    DegreesRestored,
    Retuned,
    WalksCancelled,
    degree_error,
)
from discviz.sparsifiers.descent import Descent, Objective, schatten_error
from discviz.sparsifiers.problem import GraphProblem
from discviz.steps import Steps

EXACT = 1e-10
_FOREST_KEEPS = 0.1
_ATTEMPTS = 6
_TUNING = ((5, 12), (7, 20))  # squarings in the stand-in for ε, and steps on it


def _unit_graph(problem: GraphProblem) -> Graph:
    graph = problem.graph
    return Graph(graph.n, graph.ends, graph.weights / unit_scale(graph.weights))


def _nearest_exact(
    problem: GraphProblem, multipliers: Floats, reluctance: float, rng: np.random.Generator
) -> Floats:
    """Scale each kept edge by 1 + yᵤ + yᵥ, for the y that gives every vertex its degree.

    The kept edges alone may admit no such y, so a dropped one returns once yᵤ + yᵥ passes about
    ``reluctance``. Then there is always an answer, since the input itself is feasible.
    """
    graph, alive = _unit_graph(problem), multipliers > 0
    forest = problem.spanning(np.where(alive, multipliers * problem.leverages, -1))
    floor = np.zeros(graph.m)
    floor[forest] = _FOREST_KEEPS * np.where(alive, np.minimum(multipliers, 1), 1)[forest]
    freedom = np.where(alive, multipliers, multipliers[alive].mean())
    metric = graph.weights / freedom
    region = SameDegrees(graph, floor - 1, np.inf, metric=metric, dense=problem.exact)
    wish = np.where(alive, multipliers, -reluctance * freedom * rng.uniform(1, 3, graph.m))
    return 1 + region.nearest(wish - 1)


def restore_degrees_steps(
    problem: GraphProblem, multipliers: Floats, budget: int, rng: np.random.Generator
) -> Steps[Floats]:
    """Multipliers with exact degrees, as connected as the input, near these and the budget."""
    best: Floats = np.ones(problem.size)
    wish = multipliers
    for attempt in range(_ATTEMPTS):
        found = _nearest_exact(problem, wish, 0.4 * 1.5**attempt, rng)
        if degree_error(problem.graph, found) > EXACT:
            break
        best, too_many = found, nnz(found) - budget
        if too_many <= 0:
            break
        masses = np.where(found > 0, found * problem.leverages, np.inf)
        # An edge that came back was needed, so others make room for it.
        masses[wish == 0] = masses[problem.spanning(np.where(found > 0, masses, -1))] = np.inf
        lightest = np.argsort(masses)[:too_many]
        wish = found.copy()
        wish[lightest[np.isfinite(masses[lightest])]] = 0
    yield DegreesRestored(problem=problem, multipliers=best, before=multipliers)
    return best


def fit_degrees_steps(problem: GraphProblem, multipliers: Floats, budget: int) -> Steps[Floats]:
    """Bring connected multipliers with exact degrees within the budget, or refuse the budget."""
    graph, kept = _unit_graph(problem), nnz(multipliers)
    if kept <= budget:
        return multipliers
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
    region = SameDegrees(graph, -0.97, np.inf, metric=masses**2)
    excess = region.excess(np.ones(graph.m, dtype=bool))

    def along(change: Floats) -> Floats:
        return change - masses * excess(change / masses)

    x, best, least = masses, multipliers, np.abs(problem.spectrum(multipliers) - 1).max()
    for number, (squarings, rounds) in enumerate(_TUNING, 1):
        error = schatten_error(family, squarings)

        def objective(x: Floats, error: Objective = error) -> tuple[float, Floats]:
            value, gradient = error(masses + along(x - masses))
            return value, along(gradient)

        descent = Descent(objective, x, None)
        for _ in range(rounds):
            descent.step(floor=0.03 * masses)
        x = masses * (1 + region.nearest(along(descent.x - masses) / masses))
        found = multipliers.copy()
        found[alive] *= x / masses
        epsilon = np.abs(problem.spectrum(found) - 1).max()
        if epsilon < least and degree_error(problem.graph, found) <= EXACT:
            best, least = found, epsilon
        yield Retuned(problem=problem, multipliers=best, progress=number / len(_TUNING))
    return best
