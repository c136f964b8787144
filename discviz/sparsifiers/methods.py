"""The methods behind ``method=``, each with the sizes that it can handle."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats
from discviz.coloring.subroutines import SolverChoice, subroutines
from discviz.errors import InputError, one_of
from discviz.sparsifiers.bss import bss_steps
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.discrepancy import discrepancy_steps
from discviz.sparsifiers.fit import fit_steps
from discviz.sparsifiers.options import Recipe
from discviz.sparsifiers.paper import recursion_steps
from discviz.sparsifiers.problem import Problem
from discviz.sparsifiers.sampling import sampling_steps
from discviz.steps import Steps

Algorithm = Callable[[int, np.random.Generator], Steps[Floats]]
"""Given a budget below m and a source of randomness, a generator that returns multipliers."""


@dataclass(frozen=True)
class Method:
    steps: Algorithm
    """Its multipliers are within the budget and as connected as the input."""
    constant: float
    """Roughly ε²·budget/n, from which a search for an ε starts."""
    least_budget: Callable[[], int]
    """A budget from which on the method always succeeds."""
    check: Callable[[int], None] = lambda budget: None
    """Raises an InputError, before any work, for a budget that is out of reach or too slow."""
    may_rescale: bool = True


def too_slow(what: str, limit: str) -> InputError:
    return InputError(
        f"{what} would take too long: it is limited to {limit}. "
        "The default method, 'discrepancy', handles this size."
    )


def choose_method(
    problem: Problem,
    name: str,
    preserve_degrees: bool,
    options: Recipe | PaperConstants | None,
    solver: SolverChoice,
) -> Method:
    """Check that these arguments of ``sparsify`` go together, and return what they ask for."""
    one_of("method", name, ("discrepancy", "paper", "sampling", "bss", "expanders"))
    subroutines(solver)
    kind = {"discrepancy": Recipe, "paper": PaperConstants, "expanders": PaperConstants}.get(name)
    if options is not None and type(options) is not kind:
        wanted = f"options={kind.__name__}(...)" if kind else "no options"
        raise InputError(f"method={name!r} takes {wanted}, not {type(options).__name__}.")
    if solver != "dual" and kind is not PaperConstants:
        raise InputError(f"solver= chooses the inner solver of method='paper', not of {name!r}.")
    recipe = options if isinstance(options, Recipe) else Recipe()
    constants = options if isinstance(options, PaperConstants) else PaperConstants()
    if preserve_degrees:
        raise InputError("preserve_degrees is not available yet.")
    if name == "expanders":
        raise InputError("method='expanders' needs preserve_degrees=True (--preserve-degrees).")

    def steps(budget: int, rng: np.random.Generator) -> Steps[Floats]:
        if problem.rank == 0:
            return np.zeros(problem.size)
        if name == "discrepancy":
            algorithm = discrepancy_steps(problem, budget, recipe, rng)
        elif name == "paper":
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
        if name == "bss" and budget * problem.rank**3 > 1e12:
            raise too_slow("method='bss'", "edges kept × n³ ≤ 10¹², such as 10n edges at n = 560")
        if name == "paper" and problem.rank > 400:
            raise too_slow("method='paper'", "400 vertices")

    constant = {"discrepancy": 0.8, "bss": 1.2, "sampling": 4.5, "paper": 5.0}[name]
    return Method(steps, constant, lambda: problem.least_budget, check)
