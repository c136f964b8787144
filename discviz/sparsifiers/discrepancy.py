"""The default sparsifier: the paper's projection phases with our changes, then pruning."""

import math

import numpy as np

from discviz._arrays import Floats, nnz
from discviz.coloring import OperatorNormBody, Region, project_steps
from discviz.sparsifiers.fit import fit_steps
from discviz.sparsifiers.options import Recipe
from discviz.sparsifiers.problem import Problem, centred
from discviz.sparsifiers.pruning import polish_steps, prune_steps
from discviz.sparsifiers.recipe_steps import Outdone, Projected, Sampled
from discviz.sparsifiers.sampling import priority_sample
from discviz.steps import Steps, drain, nested


def discrepancy_steps(
    problem: Problem, budget: int, recipe: Recipe, rng: np.random.Generator
) -> Steps[Floats]:
    """Multipliers within the budget, as connected as the input.

    A projection needs n × n matrices, so the matrix-free path samples its way to the hand-over.
    """
    multipliers = (problem.leverages > 0).astype(float)
    handover = min(3 * budget, math.isqrt(problem.size * budget)) if recipe.prune else budget
    sample = 6 * budget if problem.exact else (3 * budget if recipe.prune else budget)
    if (recipe.warm_start or not problem.exact) and sample < problem.size:
        multipliers = priority_sample(problem.leverages, sample, 1 - rng.random(problem.size))
        yield Sampled(problem=problem, multipliers=multipliers, progress=0.05)
    if problem.exact:
        phases = _phase_steps(problem, multipliers, handover, recipe, rng)
        multipliers = yield from nested(phases, (0.05, 0.15 if recipe.prune else 0.75), levels=0)
    if recipe.prune and nnz(multipliers) > budget:
        pruning = prune_steps(problem, multipliers, budget, rng)
        multipliers = yield from nested(pruning, (0.15, 0.75), levels=0)
    multipliers = yield from fit_steps(problem, multipliers, budget, rng)
    if recipe.polish:
        polishing = polish_steps(problem, multipliers, budget, rng)
        multipliers = yield from nested(polishing, (0.75, 1), levels=0)
    if recipe.prune and recipe.polish:
        multipliers = yield from _second_opinion_steps(problem, multipliers, budget, rng)
    return multipliers


def _second_opinion_steps(
    problem: Problem, multipliers: Floats, budget: int, rng: np.random.Generator
) -> Steps[Floats]:
    """Where a few edges hold most of the leverage, just keeping them can win; see if it does."""
    leverages = problem.leverages
    greatest = np.argpartition(-leverages, budget)[:budget]
    if leverages[greatest].sum() < 0.85 * problem.rank and budget >= 2 * problem.rank:
        return multipliers

    def error(candidate: Floats) -> float:
        return centred(problem.spectrum(candidate))[1]

    kept = np.zeros(problem.size)
    kept[greatest] = leverages[greatest] > 0
    sampled = priority_sample(leverages, budget, 1 - rng.random(problem.size))
    rivals = [drain(fit_steps(problem, rival, budget, rng)) for rival in (kept, sampled)]
    rival = min(rivals, key=error)
    best = min(multipliers, rival, drain(polish_steps(problem, rival, budget, rng)), key=error)
    if best is not multipliers:
        yield Outdone(problem=problem, multipliers=best)
    return best


def _phase_steps(
    problem: Problem, start: Floats, target: int, recipe: Recipe, rng: np.random.Generator
) -> Steps[Floats]:
    """Project, reweight, and repeat until ``target`` edges are left or the phases stall."""
    w, first, dual, widening, phase = start, nnz(start), None, 1.0, 0
    # Pruning mends what hasty phases leave, so before it they are fewer and rougher.
    share, iterations, most = (0.22, 3, 3) if recipe.prune else (0.08, 12, math.inf)
    while (m := nnz(w)) > target and phase < most and widening < 8:
        alive, phase = np.flatnonzero(w), phase + 1
        family, masses = problem.family.select(alive, w[alive]), w[alive] * problem.leverages[alive]
        family = family.fast() if recipe.rough else family
        error = family.combine(np.ones(m))
        error[np.diag_indices(problem.rank)] -= 1
        body = OperatorNormBody(family, error if recipe.recentre else None)
        rho = widening * (0.4 if recipe.aim else 0.8) * math.sqrt(problem.rank / m)
        if recipe.aim:
            wanted = min(math.ceil(share * m), m - target)
            g = np.zeros(m)
            g[np.argsort(masses * np.exp(0.1 * rng.standard_normal(m)))[:wanted]] = -1.5
            region = Region(-1.0, 3.0, metric=np.maximum(masses / masses.mean(), 1e-6))
        else:
            wanted, g, region = math.ceil(0.1 * m), rng.standard_normal(m), Region()
        projection = yield from nested(
            project_steps(
                body,
                g,
                rho,
                region=region,
                tolerance=None if recipe.rough else 1e-3,
                max_iterations=iterations if recipe.rough else 300,
                start=dual if recipe.recentre and recipe.aim else None,
            )
        )
        w, dual = w.copy(), projection.y
        w[alive] *= 1 + projection.x
        left = nnz(w)
        if m - left < wanted / 2:
            widening *= 1.15
        done = math.log(first / max(left, target)) / math.log(first / target)
        yield Projected(
            problem=problem, multipliers=w, phase=phase, rho=rho, dropped=m - left, progress=done
        )
    return w
