"""The default's last stages: choose the edges by gradual pruning, then polish their weights.

Both are written once, over a Search: exact gradients on the dense path, sketched ones otherwise.
"""

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.sparsifiers.problem import GraphProblem, Problem
from discviz.sparsifiers.recipe_steps import Polished, Pruned
from discviz.sparsifiers.search import DenseSearch, Search
from discviz.sparsifiers.sketched_search import SketchedSearch
from discviz.steps import Steps

_FOREST_FLOOR = 0.02


def _search(
    problem: Problem, pool: Ints, multipliers: Floats, budget: int, rng: np.random.Generator
) -> Search:
    if isinstance(problem, GraphProblem) and not problem.exact:
        return SketchedSearch(problem, pool, multipliers, budget, rng)
    return DenseSearch(problem, pool, multipliers, budget)


def _forest_floor(problem: Problem, search: Search) -> Floats:
    """Lower bounds on the masses that keep the heaviest spanning forest alive."""
    priority, floor = np.full(problem.size, -1.0), np.zeros(problem.size)
    priority[search.pool] = search.masses
    floor[problem.spanning(priority)] = _FOREST_FLOOR
    return floor[search.pool]


def prune_steps(
    problem: Problem, multipliers: Floats, budget: int, rng: np.random.Generator
) -> Steps[Floats]:
    """Descend on the error while a growing pull drags the lighter edges to 0.

    The pull falls linearly with mass, to nothing at four times the mass of the k-th heaviest edge,
    and k falls to the budget. So the pull sets edges against each other, and the error decides
    which survive. On the dense path any dropped edge may return.
    """
    pool = np.flatnonzero(problem.leverages > 1e-200 if problem.exact else multipliers)
    search = _search(problem, pool, multipliers, budget, rng)
    surplus = max(0.9 * np.count_nonzero(search.masses) / budget, 1)
    cut, urgency, shown = 0.1, 1.0, multipliers > 0
    for number in range(search.pruning_rounds):
        done, masses = number / search.pruning_rounds, search.masses
        k = min(int(budget * surplus ** (max(0, 1 - done / 0.95) ** search.haste)), len(pool))
        cut = float(np.partition(masses, -k)[-k]) or 0.97 * cut
        behind = np.count_nonzero(masses) > 1.3 * k
        urgency = urgency * 1.1 if behind else max(1, urgency / 1.1)
        search.prune(done, cut, urgency * np.maximum(0, 1 - masses / (4 * cut)))
        if (number + 1) % search.rounds_per_step == 0:
            now = search.multipliers()
            dropped, returned = int(np.sum(shown & (now == 0))), int(np.sum(~shown & (now > 0)))
            shown = now > 0
            yield Pruned(
                problem=problem, multipliers=now, dropped=dropped, returned=returned, progress=done
            )
    floor = _forest_floor(problem, search)
    order = np.lexsort((search.slope, -search.masses, -floor))
    # A spare place goes to the dropped edge that most wants to return.
    masses = np.zeros(len(pool))
    masses[order[:budget]] = np.maximum(search.masses, _FOREST_FLOOR)[order[:budget]]
    return search.multipliers(masses)


def polish_steps(
    problem: Problem, multipliers: Floats, budget: int, rng: np.random.Generator
) -> Steps[Floats]:
    """Tune the weights of the edges that are left, on ever sharper stand-ins for ε."""
    search = _search(problem, np.flatnonzero(multipliers), multipliers, budget, rng)
    floor = np.minimum(np.maximum(_forest_floor(problem, search), 1e-3), search.masses)
    for number in range(1, search.polishing_rounds + 1):
        search.polish((number - 1) / search.polishing_rounds, floor)
        if number % search.rounds_per_step == 0:
            yield Polished(
                problem=problem,
                multipliers=search.multipliers(),
                budget=budget,
                rounds=number,
                progress=number / search.polishing_rounds,
            )
    return search.multipliers()
