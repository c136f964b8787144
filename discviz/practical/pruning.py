"""The default's last stages: choose the edges by gradual pruning, then polish their weights.

Both are written once, over a Search: with exact gradients or with sketched ones.
"""

import numpy as np

from discviz._arrays import Floats, nnz
from discviz._sentences import counted
from discviz.practical.recipe import RecipeStep
from discviz.practical.search import POLISHING_STEPS, PRUNING_STEPS, Search
from discviz.setting.weights_steps import spans
from discviz.steps import Check, Steps

_LIGHT, _STURDY = 0.02, 0.5  # the least masses in a spanning forest; sturdy if the budget is tight
FAINT = 1e-3  # a mass that does no harm, and keeps an edge in the search
_JITTER = 0.01  # or edges that are alike, as in a bundle, would fade together
_FOREST_LASTS = 4  # rounds, since to find one takes about as long as a round
_HASTE = 3  # most edges go early, while the choice among them matters least
_LEAD = 0.2  # at first the cut lies this share up the ranks, so that a sure edge is questioned too
_PATIENCE = 0.3  # the share by which the count may lag at first, before the pull grows urgent
_URGENCY = 0.1  # what that adds in a round; without it, ε on a mesh is a quarter higher


def _forest_floor(search: Search) -> Floats:
    """Lower bounds on the masses that keep the heaviest spanning forest alive."""
    problem = search.problem
    priority, floor = np.full(problem.size, -1.0), np.zeros(problem.size)
    priority[search.pool] = search.masses
    floor[problem.spanning(priority)] = _STURDY if search.tight and problem.graph else _LIGHT
    return floor[search.pool]


class _Pull:
    """The force that drags light edges to 0, as k falls from nearly all of them to the budget.

    It falls linearly with mass, to nothing at a few times the mass of the k-th heaviest edge. So
    it sets edges against each other, and the error decides which survive.
    """

    def __init__(self, search: Search) -> None:
        self._search, self._surplus = search, max(nnz(search.masses) / search.budget, 1)
        self._urgency = 0.0

    def at(self, done: float) -> Floats:
        search, masses = self._search, self._search.masses
        k = int(search.budget * self._surplus ** ((1 - done) ** _HASTE))
        alive = masses.compress(masses > 0)
        place = min(k - int(k * _LEAD * (1 - done)), len(alive))
        cut = float(np.partition(alive, -place)[-place])
        behind = len(alive) > k + _PATIENCE * (1 - done) * min(k, len(masses) - k)
        self._urgency += _URGENCY * (1 if behind else -self._urgency)
        relative = masses / cut
        pull = (1 - relative / search.reach).clip(0)
        pull += (relative < 1) * (self._urgency * (1 - relative / 2))
        # Its average is taken off, or it would shrink the whole graph.
        return cut * (pull - pull @ masses / masses.sum())


def prune_steps(search: Search, w: Floats, since: float = 0.0) -> Steps[Floats]:
    """Descend on the error under a growing pull, skipping the share ``since`` of the rounds."""
    problem, rounds = search.problem, PRUNING_STEPS * search.rounds_per_step
    search.start(np.flatnonzero(problem.leverages > 1e-200 if search.exact else w), w)
    search.masses *= search.rng.lognormal(0, _JITTER, len(search.pool))
    pull, shown = _Pull(search), w > 0
    floor: Floats | float = 0.0
    for number in range(int(since * rounds), rounds):  #: in rounds:
        done = number / rounds
        force = pull.at(done)  #: pull on the light edges, harder each time
        if search.tight and problem.graph and number % _FOREST_LASTS == 0:
            floor = _forest_floor(search)
        search.prune(done, force, floor)  #: descend on the error plus that pull
        if (number + 1) % search.rounds_per_step == 0:
            now = search.multipliers()
            dropped, returned = int(np.sum(shown & (now == 0))), int(np.sum(~shown & (now > 0)))
            shown = now > 0
            yield Pruned(
                problem=problem, multipliers=now, dropped=dropped, returned=returned, progress=done
            )
    return _heaviest(search)  #: keep the heaviest, up to the budget


def _heaviest(search: Search) -> Floats:
    """A spare place goes to the dropped edge that most wants to return."""
    problem = search.problem

    def keeping(floor: Floats) -> Floats:
        claims = np.where(search.masses > 0, search.masses, search.slope.min() - search.slope)
        claims[floor > 0] = np.inf
        kept = np.argsort(-claims)[: search.budget]
        masses = np.zeros(len(floor))
        masses[kept] = np.maximum(search.masses, np.maximum(floor, _LIGHT))[kept]
        return search.multipliers(masses)

    # A forest of a graph is among the heaviest if they span, but that is not so for matrices.
    if problem.graph is None and problem.spans((plain := keeping(0 * search.masses)) > 0):
        return plain
    return keeping(_forest_floor(search))


def polish_steps(search: Search, w: Floats) -> Steps[Floats]:
    """Tune the weights of the edges that are left, on ever sharper stand-ins for ε."""
    search.start(np.flatnonzero(w), w)
    floor = np.minimum(np.maximum(_forest_floor(search), FAINT), search.masses)
    rounds = POLISHING_STEPS * search.rounds_per_step
    for number in range(1, rounds + 1):  #: on ever sharper stand-ins for ε:
        #: descend, over the edges that are left
        search.polish((number - 1) / rounds, floor)
        if number % search.rounds_per_step == 0:
            yield Polished(
                problem=search.problem,
                multipliers=search.multipliers(),
                budget=search.budget,
                rounds=number,
                progress=number / rounds,
            )
    return search.multipliers()


class Pruned(RecipeStep):
    dropped: int
    returned: int

    def caption(self) -> str:
        return (
            f"Pruning lets {counted(self.dropped, 'light ' + self.problem.noun)} fade out and "
            f"brings {self.returned:,} back: {self.standing()}."
        )


class Polished(RecipeStep):
    budget: int
    rounds: int

    def caption(self) -> str:
        return f"After {self.rounds} rounds of polishing the weights: {self.standing()}."

    def checks(self) -> list[Check]:
        return [Check.at_most("kept ≤ budget", self.kept, self.budget), spans(self)]
