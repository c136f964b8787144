"""How the defaults search: exactly, where that is affordable or unavoidable."""

import numpy as np

from discviz.algebra.costs import Work, affordable
from discviz.algebra.families import EdgeFamily
from discviz.errors import InputError
from discviz.practical.dense_search import DegreeSearch, DenseSearch
from discviz.practical.dense_sketch import DenseSketch
from discviz.practical.recipe import Recipe
from discviz.practical.search import Search
from discviz.practical.sketched_search import SketchedSearch
from discviz.setting.problem import GraphProblem, Problem
from discviz.standins.sketch import Sketch


def choose_search(
    problem: Problem, budget: int, recipe: Recipe, rng: np.random.Generator, degrees: bool = False
) -> Search:
    """A sketch has no phases, so a recipe that changes them, or rests on them, is exact."""
    work = Work.GRADIENTS if recipe == Recipe() else Work.SPECTRUM
    dear = recipe.only_descends and problem.sketched and not affordable(work, problem.rank + 1)
    if isinstance(problem, GraphProblem) and (dear or not problem.exact):
        if problem.exact and isinstance(problem.family, EdgeFamily):
            return SketchedSearch(problem, budget, DenseSketch(problem.graph, problem.family, rng))
        if _can_sketch(problem):
            return SketchedSearch(problem, budget, Sketch(problem, rng))
    return (DegreeSearch if degrees else DenseSearch)(problem, budget, rng)


def reads_every_eigenvector(problem: GraphProblem) -> bool:
    """Whether an ultrasparsifier's exchange does, or only those of a subspace."""
    cheap = problem.exact and affordable(Work.EIGENVECTORS, problem.graph.n)
    return cheap or not _can_sketch(problem)


def _can_sketch(problem: GraphProblem) -> bool:
    """Weights can span more orders of magnitude than a Laplacian solver can handle."""
    try:
        return not problem.exact or problem.solver is not None
    except InputError:
        return False
