"""The default sparsifier: the paper's projection phases with our changes, then pruning."""

import math

import numpy as np

from discviz._arrays import Floats, nnz
from discviz.practical.aimed_phases import aimed_phase_steps
from discviz.practical.fit import fit_steps
from discviz.practical.pruning import FAINT, polish_steps, prune_steps
from discviz.practical.recipe import Recipe, RecipeStep
from discviz.practical.search import Search
from discviz.practical.search_choice import choose_search
from discviz.setting.problem import Problem, centred
from discviz.standins.priority_sampling import priority_sample
from discviz.steps import Steps, drain, nested

_UNPRUNED = 6  # times the budget: the sample, if the phases are to go all the way
_RESUMED = 0.7  # the share of the pruning that a nearby result stands in for
_NEAR = 1.2  # a ratio of budgets that the rest of the pruning can bridge
_MOST = 0.85  # of the leverage; with less, keeping the greatest is not worth a try


def discrepancy_steps(
    problem: Problem,
    budget: int,
    recipe: Recipe,
    rng: np.random.Generator,
    *,
    degrees: bool = False,
    earlier: Floats | None = None,
) -> Steps[Floats]:
    """Multipliers within the budget, as connected as the input.

    With ``degrees`` they are to be given exact degrees afterwards. ``earlier`` is a result at
    another budget, which saves most of the work if that is near.
    """
    search = choose_search(problem, budget, recipe, rng, degrees)
    near = earlier is not None and recipe.prune and 1 / _NEAR < nnz(earlier) / budget < _NEAR
    w, since = earlier if near else None, _RESUMED
    if w is None:
        w, since = (problem.leverages > 0).astype(float), 0.0
        unpruned = _UNPRUNED if search.exact else 1
        sample = budget * (search.sample if recipe.prune else unpruned)
        if recipe.warm_start and sample < problem.size:  #: w ← a generous sample by leverage
            w = priority_sample(problem.leverages, sample, 1 - rng.random(problem.size))
            yield Sampled(problem=problem, multipliers=w, progress=0.05)
        if search.exact:  #: a few phases of projection
            target = math.isqrt(nnz(w) * budget) if recipe.prune else budget
            phases = aimed_phase_steps(problem, w, target, recipe, rng)
            w = yield from nested(phases, (0.05, 0.1 if recipe.prune else 0.75), levels=0)
    elif not search.exact:
        w = _with_spares(problem, w, budget, rng)
    if recipe.prune:  #: prune: lower ε, pulling light edges to 0
        w = yield from nested(prune_steps(search, w, since), (0.1, 0.75), levels=0)
    w = yield from fit_steps(problem, w, budget, rng)
    if recipe.polish:  #: polish: lower ε on the edges left
        w = yield from nested(polish_steps(search, w), (0.75, 1), levels=0)
    if recipe.prune and recipe.polish and not since:  #: compare with the edges of most leverage
        w = yield from _second_opinion_steps(search, w)
    return w


def _with_spares(problem: Problem, w: Floats, budget: int, rng: np.random.Generator) -> Floats:
    """A sketched search sees only the edges that it is given, so add some, all but weightless."""
    spares = priority_sample(problem.leverages * (w == 0), budget, 1 - rng.random(problem.size))
    return w + FAINT * spares


def _second_opinion_steps(search: Search, w: Floats) -> Steps[Floats]:
    """Where a few edges hold most of the leverage, just keeping them can win; see if it does."""
    problem, leverages = search.problem, search.problem.leverages
    greatest = np.argpartition(-leverages, search.budget)[: search.budget]
    chancy = search.exact and search.tight  # on a small graph, one edge can decide
    if leverages[greatest].sum() < _MOST * problem.rank and not chancy:
        return w
    rival: Floats = np.zeros(problem.size)  #: keep the edges of most leverage, and polish them
    rival[greatest] = leverages[greatest] > 0
    rival = drain(fit_steps(problem, rival, search.budget, search.rng))
    choices = w, rival, drain(polish_steps(search, rival))
    best = min(choices, key=lambda each: centred(problem.spectrum(each))[1])  #: return the best
    if best is not w:
        yield Outdone(problem=problem, multipliers=best)
    return best


class Sampled(RecipeStep):
    source = "ours, after Lem 10"

    def caption(self) -> str:
        return (
            f"Sampling by leverage is cheap, and harmless while edges are many: {self.standing()}."
        )


class Outdone(RecipeStep):
    def caption(self) -> str:
        return f"Choosing edges by leverage alone does better here, so we do: {self.standing()}."
