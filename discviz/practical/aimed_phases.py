"""The default's phases: the paper's projection, recentred, aimed and only roughly solved."""

import math
from functools import partial

import numpy as np

from discviz._arrays import Floats, nnz
from discviz.paper.prop1_projection import projection
from discviz.practical.recipe import Recipe, RecipeStep
from discviz.setting.bodies import OperatorNormBody
from discviz.setting.problem import Problem
from discviz.setting.region import Region
from discviz.setting.weights_steps import share_done
from discviz.steps import Steps, nested

_HASTY, _CAREFUL = (0.2, 2, 1), (0.08, 12, math.inf)
"""The share to delete in a phase, its dual steps, and the most phases. Pruning mends what a hasty
phase leaves."""
_RADIUS, _AIMED_RADIUS = 0.8, 0.4  # over √(n/m); an aim asks less of the body than a Gaussian does
_WIDENING, _WIDEST = 1.15, 8  # of that radius, while phases delete under half of their share
_PAST_THE_WALL, _MOST_GROWTH = -1.5, 3.0  # so that a light edge reaches 0, and another can step in
_BLUR = 0.1  # of the masses, or edges that are alike would all be aimed at together


def aimed_phase_steps(
    problem: Problem, w: Floats, target: int, recipe: Recipe, rng: np.random.Generator
) -> Steps[Floats]:
    """Project, reweight, and repeat until ``target`` edges are left or the phases stall."""
    share, iterations, most = _HASTY if recipe.prune else _CAREFUL
    tolerance, limit = (None, iterations) if recipe.rough else (1e-3, 300)
    project = partial(projection, tolerance=tolerance, max_iterations=limit)
    first, phase = nnz(w), 0
    dual, widening = None, 1.0
    while (m := nnz(w)) > target and phase < most and widening < _WIDEST:  #: phase by phase:
        phase += 1
        alive = np.flatnonzero(w)
        body = _body(problem, w, recipe)  #: centre the body on the error so far
        rho = widening * (_AIMED_RADIUS if recipe.aim else _RADIUS) * math.sqrt(problem.rank / m)
        wanted = min(math.ceil(share * m), m - target) if recipe.aim else math.ceil(0.1 * m)
        masses = w[alive] * problem.leverages[alive]  #: aim g at the lightest edges
        g, region = _aim(masses, wanted, rng) if recipe.aim else (rng.standard_normal(m), Region())
        found = yield from nested(project(body, g, rho, region=region, start=dual))
        dual = found.y if recipe.recentre and recipe.aim else None
        w = w.copy()
        w[alive] *= 1 + found.x  #: x ← g's projection;  w ← w∘(1 + x)
        dropped = m - nnz(w)
        widening *= _WIDENING if dropped < wanted / 2 else 1
        done = share_done(first, nnz(w), target)
        yield Projected(
            problem=problem, multipliers=w, phase=phase, rho=rho, dropped=dropped, progress=done
        )
    return w


def _body(problem: Problem, w: Floats, recipe: Recipe) -> OperatorNormBody:
    family = problem.family.select(np.flatnonzero(w), w[w != 0])
    family = family.fast() if recipe.rough else family
    error = family.combine(np.ones(family.size))
    error[np.diag_indices(problem.rank)] -= 1
    return OperatorNormBody(family, error if recipe.recentre else None)


def _aim(masses: Floats, wanted: int, rng: np.random.Generator) -> tuple[Floats, Region]:
    """A target past the lower wall for the lightest edges, in a metric that weighs by mass."""
    g = np.zeros(len(masses))
    g[np.argsort(masses * np.exp(_BLUR * rng.standard_normal(len(g))))[:wanted]] = _PAST_THE_WALL
    return g, Region(-1.0, _MOST_GROWTH, metric=np.maximum(masses / masses.mean(), 1e-6))


class Projected(RecipeStep):
    phase: int
    rho: float
    dropped: int
    source = "ours, after Prop 1"

    def caption(self) -> str:
        return (
            f"Phase {self.phase} projects toward ρ = {self.rho:.2f} and sends {self.dropped:,} "
            f"to weight 0: {self.standing()}."
        )
