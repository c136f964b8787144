"""``sparsify`` and ``sparsify_matrices``: check the request, run a method, measure the result."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from discviz._arrays import Floats, Seed, owned, random_source
from discviz._methods import Method, Request, checked_options, name_of
from discviz._sentences import counted
from discviz._threads import blas_on_one_thread, one_thread
from discviz.certify import distance_from_one
from discviz.errors import (
    InputError,
    WeakResultWarning,
    flag,
    number_between,
    one_of,
    warn,
    whole_number,
)
from discviz.practical.budget_search import budget_search_steps
from discviz.practical.constants import PaperConstants
from discviz.practical.degree_repair import exact_degrees_steps
from discviz.practical.fit import fit_steps
from discviz.practical.recipe import Recipe
from discviz.practical.solvers import SolverChoice
from discviz.problems import MatrixSum, as_graph
from discviz.setting.problem import GraphProblem, MatrixProblem, Problem, centred
from discviz.setting.same_degrees import surely_enough
from discviz.setting.weights_steps import WeightsStep, spans
from discviz.sparsifiers.methods import DEGREE_SPARSIFIERS, SPARSIFIERS, own_sparsifier
from discviz.sparsifiers.result import MatrixSparsifier, Sparsifier, representable
from discviz.steps import INPUT, RESULT, Check, Result, Steps, drained, steps_of

_HOPELESS = 0.99  # an ε that allows a ratio of 200 between the two ends of the spectrum


@drained
def sparsify(
    graph: object,
    edges: int | None = None,
    *,
    epsilon: float | None = None,
    method: str | Callable[..., Any] = "discrepancy",
    preserve_degrees: bool = False,
    options: Recipe | PaperConstants | None = None,
    solver: SolverChoice = "dual",
    matrix_free: bool | None = None,
    seed: Seed = 0,
) -> Steps[Sparsifier]:
    """Find a reweighted subgraph H of G with (1 − ε)L_G ⪯ L_H ⪯ (1 + ε)L_G.

    Parameters
    ----------
    graph
        A Graph, a networkx graph, or an adjacency matrix (numpy or scipy).
    edges, epsilon
        Exactly one: the most edges to keep, or the largest ε to accept.
    method
        ``"discrepancy"``: the paper's projection with our changes, and the one to use.
        ``"paper"``: Theorem 1's structure, with our constants and stand-ins.
        ``"sampling"`` and ``"bss"``: the baselines.
        ``"expanders"``: Theorem 7, only with ``preserve_degrees``.
        Or your own generator function of ``(graph, edges)``, and of ``seed`` or ``rng`` if it has
        such a parameter. It yields steps or arrays of multipliers, and returns the multipliers.
    preserve_degrees
        Keep every weighted degree exactly (Theorem 2). Not for the baselines.
    options
        A :class:`Recipe` for the default method, or :class:`PaperConstants` for the paper's.
    solver
        The inner solver of ``method="paper"``: ``"dual"`` is ours, and ``"box-spectraplex"`` is
        the paper's (Propositions 4 and 5).
    matrix_free
        Whether to work without n × n matrices. By default, for large graphs only.
    seed
        The same seed gives the same result.

    Returns
    -------
    Sparsifier
        Its ε is measured on the output, and it has the components of the input.

    Raises
    ------
    InputError
        If the graph or a request is invalid, ``edges`` is below a spanning forest, or the method
        is too slow for a graph of this size.

    Warns
    -----
    WeakResultWarning
        If ``edges`` is so few that ε is 0.99 or more.

    Examples
    --------
    >>> from discviz import gallery
    >>> result = sparsify(gallery.complete(40), edges=240)
    >>> result.graph.m, result.epsilon < 0.45
    (240, True)

    References
    ----------
    Jambulapati, Reis and Tian, *Linear-Sized Sparsifiers via Near-Linear Time Discrepancy
    Theory*, Theorems 1, 2 and 7.
    """
    original, rng = as_graph(graph), random_source(seed)
    problem = GraphProblem(original, matrix_free, rng)
    name = name_of(method)

    def result(multipliers: Floats, measured: float) -> Sparsifier:
        weights = representable(multipliers, original.weights)
        exact = problem.exact or not measured
        return Sparsifier(original.with_weights(weights), original, weights, measured, exact, name)

    degrees = flag("preserve_degrees", preserve_degrees)
    return _start(
        Request(problem, 0, options, solver, rng), method, edges, epsilon, degrees, result
    )


sparsify_steps = steps_of(sparsify)


@drained
def sparsify_matrices(
    matrices: ArrayLike | MatrixSum,
    terms: int | None = None,
    *,
    epsilon: float | None = None,
    method: str | Callable[..., Any] = "discrepancy",
    options: Recipe | PaperConstants | None = None,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Steps[MatrixSparsifier]:
    """Theorem 5: find sparse weights w with (1 − ε) Σ Mᵢ ⪯ Σ wᵢMᵢ ⪯ (1 + ε) Σ Mᵢ.

    ``matrices`` is an (m, n, n) array of PSD matrices of any rank, or an (m, n) array of vectors.
    ``terms`` is the most to keep. The rest is as in :func:`sparsify`.

    >>> vectors = np.random.default_rng(0).standard_normal((300, 5))
    >>> sparsify_matrices(vectors, terms=30).epsilon < 0.1
    True
    """
    problem = MatrixProblem(matrices if isinstance(matrices, MatrixSum) else MatrixSum(matrices))

    def result(multipliers: Floats, measured: float) -> MatrixSparsifier:
        return MatrixSparsifier(owned(multipliers), measured, name_of(method))

    request = Request(problem, 0, options, solver, random_source(seed))
    return _start(request, method, terms, epsilon, False, result)


sparsify_matrices_steps = steps_of(sparsify_matrices)


@blas_on_one_thread()
def _start(
    request: Request,
    choice: str | Callable[..., Any],
    budget: int | None,
    epsilon: float | None,
    degrees: bool,
    result: Callable[[Floats, float], Result],
) -> Steps[Result]:
    """Refuse a bad request now, and otherwise return its generator."""
    problem, method = request.problem, _look_up(choice, degrees)
    if (budget is None) == (epsilon is None):
        both = "" if budget is None else ", not both"
        raise InputError(f"Give {problem.noun} (how many to keep) or epsilon (the error){both}.")
    if epsilon is None:
        budget = whole_number(problem.noun, budget)
    else:
        epsilon = number_between("epsilon", epsilon, 0, 1)
        budget = min(_rough_budget(problem, epsilon, method), problem.size - 1)
    options = checked_options(method, name_of(choice), request.options, request.solver)
    request = replace(request, budget=budget, options=options)
    if budget < problem.size:
        method.check(request)  # first, since the least budget of a sum of matrices takes work
    if epsilon is not None:
        return one_thread(_to_epsilon(method, request, degrees, epsilon, result))
    _check_budget(problem, budget)

    def judged(multipliers: Floats, measured: float) -> Result:
        if measured >= _HOPELESS:
            usual = choice == "discrepancy" and options == Recipe()
            warn(_advice(problem, request.budget, measured, usual), WeakResultWarning)
        return result(multipliers, measured)

    return one_thread(_to_budget(method, request, degrees, judged))


def _advice(problem: Problem, budget: int, measured: float, usual: bool) -> str:
    """BSS prove ε ≤ 0.8 at 4n terms, whatever the input, and the default does better than BSS."""
    noun, enough = problem.noun, min(4 * problem.rank, problem.size)
    return (
        f"With {noun}={budget}, ε is {measured:.3f}, which promises next to nothing. "
        f"{'' if usual else 'With the default method and options, '}{noun}={enough} gives an ε "
        f"below 0.9, and epsilon=0.9 looks for the fewest {noun} that do."
    )


def _look_up(choice: str | Callable[..., Any], degrees: bool) -> Method:
    if callable(choice):
        return own_sparsifier(choice)
    if degrees:
        return DEGREE_SPARSIFIERS[
            one_of("with preserve_degrees, method", choice, DEGREE_SPARSIFIERS)
        ]
    if one_of("method", choice, SPARSIFIERS | DEGREE_SPARSIFIERS) not in SPARSIFIERS:
        raise InputError(f"method={choice!r} needs preserve_degrees=True (--preserve-degrees).")
    return SPARSIFIERS[choice]


def _check_budget(problem: Problem, budget: int) -> None:
    if budget < problem.least_budget:
        whole = "A spanning forest" if problem.graph else "Keeping the full rank"
        raise InputError(
            f"{problem.noun}={budget} is too few. {whole} takes {problem.least_budget} "
            f"{problem.noun}, which is the minimum."
        )


def _rough_budget(problem: Problem, epsilon: float, method: Method) -> int:
    """From ε² ≈ C·(n/budget − n/m): enough to tell, with no work, whether a method is too slow."""
    n, m = max(problem.rank, 1), max(problem.size, 1)
    return int(1 / (epsilon**2 / (method.constant * n) + 1 / m))


def _to_budget(
    method: Method, request: Request, degrees: bool, result: Callable[[Floats, float], Result]
) -> Steps[Result]:
    problem, budget, rng = request.problem, request.budget, request.rng
    w: Floats = np.ones(problem.size)  #: put the edges in isotropic position: Σ aₑaₑᵀ = I
    yield Started(problem=problem, multipliers=w, progress=0)
    centre, measured = 1.0, 0.0
    if budget < problem.size:  #: choose few edges, and new weights for them
        w = (yield from method.steps(request)) if problem.rank else 0 * w
        if degrees:  #: repair the result, if need be
            retune = isinstance(request.options, Recipe) and request.options.polish
            w = yield from exact_degrees_steps(problem, w, budget, retune)
            measured = distance_from_one(problem.spectrum(w))
        else:
            w = yield from fit_steps(problem, w, budget, rng)
            centre, measured = centred(problem.spectrum(w))
    w = w / centre  #: centre the spectrum on 1, and measure ε
    yield Finished(problem=problem, multipliers=w, budget=budget, rescaled=centre != 1, progress=1)
    return result(w, measured)


def _to_epsilon(
    method: Method,
    request: Request,
    degrees: bool,
    epsilon: float,
    result: Callable[[Floats, float], Result],
) -> Steps[Result]:
    def attempt(budget: int, earlier: Floats | None) -> Steps[tuple[Floats, float]]:
        asked = replace(request, budget=budget, earlier=earlier)
        return _to_budget(method, asked, degrees, lambda w, e: (w, e))

    problem = request.problem  #: put the edges in isotropic position: Σ aₑaₑᵀ = I
    yield Started(problem=problem, multipliers=np.ones(problem.size), progress=0)
    least = surely_enough(problem.graph) if degrees else problem.least_budget
    #: search for the least budget that gives ε
    search = budget_search_steps(problem, epsilon, attempt, least=least, constant=method.constant)
    return result(*(yield from search))


class Started(WeightsStep):
    source = INPUT

    def caption(self) -> str:
        return (
            f"The input has {counted(self.kept, self.problem.noun)}. Measured against itself, "
            "every relative eigenvalue is 1."
        )


class Finished(WeightsStep):
    budget: int
    rescaled: bool

    source = RESULT

    def caption(self) -> str:
        how = "Rescaled to centre its spectrum, the result" if self.rescaled else "The result"
        return f"{how} has {self.standing()}."

    def checks(self) -> list[Check]:
        return [Check.at_most("kept ≤ budget", self.kept, self.budget), spans(self)]
