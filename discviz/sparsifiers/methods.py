"""The methods behind ``method=``, each with the sizes that it can handle."""

import numpy as np

from discviz._arrays import Floats
from discviz.coloring.subroutines import SolverChoice, subroutines
from discviz.errors import InputError, one_of
from discviz.sparsifiers.bss import bss_steps
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.discrepancy import discrepancy_steps
from discviz.sparsifiers.fit import fit_steps
from discviz.sparsifiers.method import Method, too_slow
from discviz.sparsifiers.options import Recipe
from discviz.sparsifiers.paper import recursion_steps
from discviz.sparsifiers.problem import GraphProblem, Problem
from discviz.sparsifiers.sampling import sampling_steps
from discviz.steps import Steps


def choose_method(
    problem: Problem,
    name: str,
    preserve_degrees: bool,
    options: Recipe | PaperConstants | None,
    solver: SolverChoice,
) -> Method:
    """Check that these arguments of ``sparsify`` go together, and return what they ask for."""
    one_of("method", name, ("discrepancy", "paper", "sampling", "bss", "expanders"))
    kind = {"discrepancy": Recipe, "paper": PaperConstants, "expanders": PaperConstants}.get(name)
    if options is not None and type(options) is not kind:
        wanted = f"options={kind.__name__}(...)" if kind else "no options"
        raise InputError(f"method={name!r} takes {wanted}, not {type(options).__name__}.")
    if solver != "dual" and kind is not PaperConstants:
        raise InputError(f"solver= chooses the inner solver of method='paper', not of {name!r}.")
    recipe = options if isinstance(options, Recipe) else Recipe()
    constants = options if isinstance(options, PaperConstants) else PaperConstants()
    if not problem.exact and not (
        recipe.warm_start and recipe.recentre and recipe.aim and recipe.rough
    ):
        raise InputError(
            "The matrix-free path has no projection phases, so of the Recipe's switches only "
            "prune and polish apply. Pass matrix_free=False to try the others."
        )
    if preserve_degrees:
        from discviz.sparsifiers.degrees import degree_method

        one_of("with preserve_degrees, method", name, ("discrepancy", "paper", "expanders"))
        assert isinstance(problem, GraphProblem)
        return degree_method(problem, name, recipe, constants, solver)
    subroutines(solver)
    if name == "expanders":
        raise InputError("method='expanders' needs preserve_degrees=True (--preserve-degrees).")

    def steps(budget: int, rng: np.random.Generator) -> Steps[Floats]:
        if problem.rank == 0:
            return np.zeros(problem.size)
        if name == "discrepancy":
            return (yield from discrepancy_steps(problem, budget, recipe, rng))
        if name == "paper":
            algorithm = recursion_steps(
                problem, budget, constants=constants, solver=solver, seed=rng
            )
        elif name == "sampling":
            algorithm = sampling_steps(problem, budget, rng)
        else:
            algorithm = bss_steps(problem, budget)
        multipliers = yield from algorithm
        return (yield from fit_steps(problem, multipliers, budget, rng))

    def check(budget: int) -> None:
        if name in ("bss", "paper") and not problem.exact:
            raise too_slow(f"method={name!r}", "small graphs, with no matrix-free form")
        if name == "bss" and budget * problem.rank**3 > 1e12:
            raise too_slow("method='bss'", "edges kept × n³ ≤ 10¹², such as 10n edges at n = 560")
        if solver == "box-spectraplex" and (problem.rank >= 24 or problem.size > 300):
            raise too_slow("solver='box-spectraplex'", "24 vertices and 300 edges")
        if name == "paper" and problem.rank > 400:
            raise too_slow("method='paper'", "400 vertices")

    constant = {"discrepancy": 0.7, "bss": 1.2, "sampling": 4.5, "paper": 5.0}[name]
    return Method(steps, constant, lambda: problem.least_budget, check)
