"""The methods behind ``method=``, each with the sizes that it can handle."""

from collections.abc import Callable
from functools import partial
from typing import Any

from discviz._arrays import Floats, nnz
from discviz._methods import Method, Request, name_of, own_steps, too_slow
from discviz.baselines.bss import bss_steps
from discviz.baselines.leverage_sampling import sampling_steps
from discviz.baselines.stretch_sampling import stretch_sampling_steps
from discviz.errors import InputError, warn
from discviz.practical.constants import CLASSROOM
from discviz.practical.default_sparsifier import discrepancy_steps
from discviz.practical.default_ultrasparsifier import default_ultrasparsifier_steps
from discviz.practical.recipe import Recipe
from discviz.practical.tuned_paper import TunedPaper
from discviz.setting.weights_steps import WeightsStep
from discviz.standins.low_stretch_tree import low_stretch_tree_steps
from discviz.steps import Steps, nested

_OPERATOR_SOLVERS = ("box-spectraplex",)


def _default(request: Request, degrees: bool = False) -> Steps[Floats]:
    problem, budget, recipe, rng = request.problem, request.budget, request.options, request.rng
    return discrepancy_steps(problem, budget, recipe, rng, degrees=degrees, earlier=request.earlier)


def _paper(request: Request) -> TunedPaper:
    return TunedPaper(request.options, request.solver, request.rng)


def _check_default(request: Request) -> None:
    if not request.problem.exact and not request.options.only_descends:
        raise InputError(
            "The matrix-free path has no projection phases, so of the Recipe's switches only "
            "prune and polish apply. Pass matrix_free=False to try the others."
        )


def _check_bss(request: Request) -> None:
    if not request.problem.exact:
        raise too_slow("method='bss'", "small graphs, with no matrix-free form")
    if request.budget * request.problem.rank**3 > 1e12:
        raise too_slow("method='bss'", "edges kept × n³ ≤ 10¹², such as 10n edges at n = 560")


def _check_paper(request: Request) -> None:
    problem = request.problem
    if not problem.sketched and problem.rank > 400:
        raise too_slow("method='paper' with n × n matrices", "400 dimensions")
    if problem.sketched and request.solver != "dual":
        raise InputError("The matrix-free path has its own solver. Pass matrix_free=False.")
    if request.solver == "box-spectraplex" and (problem.rank >= 24 or problem.size > 300):
        raise too_slow("solver='box-spectraplex'", "24 vertices and 300 edges")


def _check_corollary(request: Request) -> None:
    if request.problem.sketched:
        raise too_slow("method='paper'", "400 vertices, and dense matrices")
    _check_paper(request)


def _check_circulations(request: Request) -> None:
    graph = request.problem.graph
    if graph.n > 200 or graph.m > 10_000:
        raise too_slow("The paper's way to exact degrees", "200 vertices and 10,000 edges")
    if not request.problem.exact:
        raise InputError("With exact degrees, only method='discrepancy' can be matrix-free.")
    if request.solver == "frank-wolfe" and graph.m > 300:
        raise too_slow("solver='frank-wolfe'", "300 edges")


def _from_tree(improve: Callable[..., Steps[Floats]], request: Request) -> Steps[Floats]:
    problem, tree, rng = request.problem, request.tree, request.rng
    if tree is None:  #: T ← a low-stretch tree
        growing = low_stretch_tree_steps(problem.graph, seed=rng)
        tree = yield from nested(growing, (0, 0.05), levels=0)
    adding = improve(problem, tree, request.budget, rng)  #: add edges to it
    return (yield from nested(adding, (0.05, 0.95), levels=0))


SPARSIFIERS = {
    "discrepancy": Method(_default, Recipe(), check=_check_default, constant=0.9),
    "paper": Method(
        lambda r: _paper(r).theorem_1(r.problem, r.budget),
        CLASSROOM,
        _OPERATOR_SOLVERS,
        _check_paper,
        constant=2.0,
    ),
    "sampling": Method(lambda r: sampling_steps(r.problem, r.budget, r.rng), constant=4.5),
    "bss": Method(lambda r: bss_steps(r.problem, r.budget), check=_check_bss, constant=1.2),
}

DEGREE_SPARSIFIERS = {
    "discrepancy": Method(
        lambda r: nested(_default(r, True), (0, 0.9), levels=0), Recipe(), (), _check_default, 1.0
    ),
    "paper": Method(
        lambda r: _paper(r).theorem_2(r.problem, r.budget),
        CLASSROOM,
        ("frank-wolfe",),
        _check_circulations,
        constant=2.0,
    ),
    "expanders": Method(
        lambda r: _paper(r).theorem_7(r.problem, r.budget),
        CLASSROOM,
        ("frank-wolfe",),
        _check_circulations,
        constant=6.0,
    ),
}

ULTRASPARSIFIERS = {
    "discrepancy": Method(partial(_from_tree, default_ultrasparsifier_steps)),
    "paper": Method(
        lambda r: _paper(r).corollary_1(r.problem, r.tree, r.budget),
        CLASSROOM,
        _OPERATOR_SOLVERS,
        _check_corollary,
    ),
    "sampling": Method(partial(_from_tree, stretch_sampling_steps)),
}


def own_sparsifier(function: Callable[..., Any]) -> Method:
    """A reader's generator as a method. What it leaves to be repaired is said aloud."""

    def steps(request: Request) -> Steps[Floats]:
        problem, budget, name = request.problem, request.budget, name_of(function)
        source = problem.matrices if problem.graph is None else problem.graph
        multipliers = yield from own_steps(
            function,
            (source, budget),
            request.rng,
            problem.size,
            lambda multipliers: WeightsStep(problem=problem, multipliers=multipliers),
        )
        if multipliers.min() < 0:
            raise InputError(f"{name} returned a negative multiplier, {multipliers.min():g}.")
        if nnz(multipliers) > budget or not problem.spans(multipliers > 0):
            fault = "is over the budget" if nnz(multipliers) > budget else "is cut apart"
            kept = f"{nnz(multipliers):,} {problem.noun} of {budget:,} allowed"
            warn(f"The result of {name} {fault}, with {kept}, so it was repaired.")
        return multipliers

    return Method(steps)
