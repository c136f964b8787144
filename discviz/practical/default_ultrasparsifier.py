"""The default ultrasparsifier: exchange edges near a tree, and sparsify further from one.

Each is the better on its own side of about n extra edges. Where either might win, both run.
"""

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.algebra.costs import Work, affordable
from discviz.practical.default_sparsifier import discrepancy_steps
from discviz.practical.exchange import exchange_steps
from discviz.practical.recipe import Recipe
from discviz.setting.problem import GraphProblem
from discviz.setting.ultra_steps import UltraStep
from discviz.steps import Check, Steps, nested

_FEW, _MANY = 0.3, 2.0
"""Extra edges per vertex: from the first the sparsifier may win, and beyond the second it does."""
_SMALL_KAPPA = 8
"""Below this it may win at any budget, as when a few edges carry most of the weight."""


def default_ultrasparsifier_steps(
    problem: GraphProblem, tree: Ints, extra: int, rng: np.random.Generator
) -> Steps[Floats]:
    x = np.isin(np.arange(problem.size), tree).astype(float)  #: H ← a low-stretch tree
    best: UltraStep = TreeAlone(problem=problem, multipliers=x, progress=0)
    yield best
    done, small = 0.0, affordable(Work.SECOND_OPINIONS, problem.rank)
    if extra <= _MANY * problem.rank:  #: if the budget is small: exchange edges
        done = 0.7
        x = yield from nested(exchange_steps(problem, x, extra, rng), (0, done), levels=0)
        best = _better(best, UltraStep(problem=problem, multipliers=x))
    #: if it is large, or κ or G is small:
    if extra >= _FEW * problem.rank or best.kappa < _SMALL_KAPPA or small:
        sparsifying = discrepancy_steps(problem, problem.rank + extra, Recipe(), rng)
        x = yield from nested(sparsifying, (done, 1))  #: sparsify G to as many edges
        rival = UltraStep(problem=problem, multipliers=x)
        before, best = best.kappa, _better(best, rival)  #: keep the lower κ
        yield Compared(
            problem=problem, multipliers=best.multipliers, before=before, rival=rival.kappa
        )
    return np.array(best.multipliers)


def _better(first: UltraStep, second: UltraStep) -> UltraStep:
    return min(first, second, key=lambda step: step.kappa)


class TreeAlone(UltraStep):
    source = "ours"

    def caption(self) -> str:
        return f"The tree alone, at its input weights: {self.standing()}."


class Compared(UltraStep):
    before: float
    rival: float

    source = "ours"

    def caption(self) -> str:
        return (
            f"The default sparsifier reaches κ = {self.rival:,.4g}, against {self.before:,.4g} so "
            f"far. The better is kept: {self.standing()}."
        )

    def checks(self) -> list[Check]:
        least = min(self.before, self.rival)
        return [
            Check.at_most("κ ≤ the lower of the two", self.kappa, least, 0.02),
            *super().checks(),
        ]
