"""§7: sparsifiers that keep every weighted degree exactly."""

import numpy as np

from discviz._arrays import Floats
from discviz.coloring.subroutines import SolverChoice
from discviz.errors import InputError, one_of
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.degrees.expanders import expander_sparsifier_steps
from discviz.sparsifiers.degrees.paper import degree_phases_steps
from discviz.sparsifiers.degrees.pivoting import surely_enough
from discviz.sparsifiers.degrees.repair import (
    EXACT,
    fit_degrees_steps,
    restore_degrees_steps,
    retune_steps,
)
from discviz.sparsifiers.degrees.steps import degree_error
from discviz.sparsifiers.discrepancy import discrepancy_steps
from discviz.sparsifiers.method import Method, too_slow
from discviz.sparsifiers.options import Recipe
from discviz.sparsifiers.problem import GraphProblem
from discviz.steps import Steps, nested

_MOST_VERTICES, _MOST_EDGES = 200, 10_000
_MOST_FRANK_WOLFE_EDGES = 300


def degree_method(
    problem: GraphProblem,
    name: str,
    recipe: Recipe,
    constants: PaperConstants,
    solver: SolverChoice,
) -> Method:
    """The method ``name`` of ``sparsify(preserve_degrees=True)``."""
    graph = problem.graph
    if isinstance(solver, str):
        one_of("with preserve_degrees, solver", solver, ("dual", "frank-wolfe"))

    def steps(budget: int, rng: np.random.Generator) -> Steps[Floats]:
        if name == "discrepancy":
            w = yield from nested(
                discrepancy_steps(problem, budget, recipe, rng), (0, 0.9), levels=0
            )
        elif name == "paper":
            w = yield from degree_phases_steps(
                problem, budget, constants=constants, solver=solver, seed=rng
            )
        else:
            w = yield from expander_sparsifier_steps(problem, budget, constants, solver, rng)
        if degree_error(graph, w) > EXACT:
            w = yield from restore_degrees_steps(problem, w, budget, rng)
        w = yield from fit_degrees_steps(problem, w, budget)
        if name == "discrepancy" and recipe.polish and problem.exact:
            w = yield from nested(retune_steps(problem, w), (0.9, 1), levels=0)
        if degree_error(graph, w) > 10 * EXACT:
            raise InputError("Rounding spoils the degrees. Narrow the range of the weights.")
        return w

    def check(_budget: int) -> None:
        if name != "discrepancy" and (graph.n > _MOST_VERTICES or graph.m > _MOST_EDGES):
            limit = f"{_MOST_VERTICES} vertices and {_MOST_EDGES:,} edges"
            raise too_slow(f"method={name!r} with exact degrees", limit)
        if name != "discrepancy" and not problem.exact:
            raise InputError(f"method={name!r} cannot be matrix-free; 'discrepancy' can.")
        if solver == "frank-wolfe" and graph.m > _MOST_FRANK_WOLFE_EDGES:
            raise too_slow("solver='frank-wolfe'", f"{_MOST_FRANK_WOLFE_EDGES} edges")

    constant = {"discrepancy": 0.8, "paper": 5.0, "expanders": 8.0}[name]
    return Method(steps, constant, lambda: surely_enough(graph), check, may_rescale=False)
