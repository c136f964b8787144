"""``sparsify`` and ``sparsify_matrices``: check the request, run a method, measure the result."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from discviz._arrays import Floats, Seed, owned, random_source
from discviz._threads import one_thread
from discviz.certify import distance_from_one
from discviz.coloring.subroutines import SolverChoice
from discviz.errors import InputError, number_between, whole_number
from discviz.problems import MatrixSum, as_graph
from discviz.sparsifiers.budget_search import budget_search_steps
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.method import Method
from discviz.sparsifiers.methods import choose_method
from discviz.sparsifiers.options import Recipe
from discviz.sparsifiers.problem import GraphProblem, MatrixProblem, Problem, centred
from discviz.sparsifiers.result import MatrixSparsifier, Sparsifier
from discviz.sparsifiers.steps import WeightsStep
from discviz.steps import Check, Steps, drain

_OUTLINE = (
    "put the edges in isotropic position: Σ aₑaₑᵀ = I",
    "choose few edges, and new weights for them",
    "centre the spectrum on 1, and measure ε",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Started(WeightsStep):
    source = "Thm 1"
    pseudocode = _OUTLINE

    def caption(self) -> str:
        return (
            f"The input has {self.kept:,} {self.problem.noun}. Measured against itself, "
            f"all {self.problem.rank:,} of its relative eigenvalues are 1."
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Finished(WeightsStep):
    budget: int
    rescaled: bool

    source = "Thm 1"
    pseudocode = _OUTLINE
    line = 2

    def caption(self) -> str:
        how = "Rescaled to centre its spectrum, the result" if self.rescaled else "The result"
        return f"{how} has {self._standing()}: (1 − ε)L ⪯ L_H ⪯ (1 + ε)L."

    def checks(self) -> list[Check]:
        return [Check.at_most("kept ≤ budget", self.kept, self.budget), self._spans()]


def sparsify_steps(
    graph: object,
    edges: int | None = None,
    *,
    epsilon: float | None = None,
    method: str = "discrepancy",
    preserve_degrees: bool = False,
    options: Recipe | PaperConstants | None = None,
    solver: SolverChoice = "dual",
    matrix_free: bool | None = None,
    seed: Seed = 0,
) -> Steps[Sparsifier]:
    """The steps of :func:`sparsify`, which has the same arguments."""
    original, rng = as_graph(graph), random_source(seed)
    problem = GraphProblem(original, matrix_free, rng)
    chosen = choose_method(problem, method, preserve_degrees, options, solver)
    request = _request(problem, chosen, "edges", edges, epsilon, rng)

    def run() -> Steps[Sparsifier]:
        multipliers, measured = yield from request
        weights = _representable(multipliers, original.weights)
        kept = original.with_weights(weights)
        return Sparsifier(kept, original, weights, measured, problem.exact or not measured, method)

    return run()


def sparsify(
    graph: object,
    edges: int | None = None,
    *,
    epsilon: float | None = None,
    method: str = "discrepancy",
    preserve_degrees: bool = False,
    options: Recipe | PaperConstants | None = None,
    solver: SolverChoice = "dual",
    matrix_free: bool | None = None,
    seed: Seed = 0,
) -> Sparsifier:
    """Find a reweighted subgraph H of G with (1 − ε)L_G ⪯ L_H ⪯ (1 + ε)L_G.

    Parameters
    ----------
    graph
        A Graph, a networkx graph, or an adjacency matrix (numpy or scipy).
    edges, epsilon
        Exactly one: the most edges to keep, or the largest ε to accept.
    method
        ``"discrepancy"``: the paper's projection with our changes, and the one to use.
        ``"paper"``: Theorem 1 as written, with classroom constants.
        ``"sampling"`` and ``"bss"``: the baselines.
        ``"expanders"``: Theorem 7, only with ``preserve_degrees``.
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
    return drain(
        sparsify_steps(
            graph,
            edges,
            epsilon=epsilon,
            method=method,
            preserve_degrees=preserve_degrees,
            options=options,
            solver=solver,
            matrix_free=matrix_free,
            seed=seed,
        )
    )


def sparsify_matrices_steps(
    matrices: ArrayLike | MatrixSum,
    terms: int | None = None,
    *,
    epsilon: float | None = None,
    method: str = "discrepancy",
    options: Recipe | PaperConstants | None = None,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Steps[MatrixSparsifier]:
    """The steps of :func:`sparsify_matrices`, which has the same arguments."""
    problem = MatrixProblem(matrices if isinstance(matrices, MatrixSum) else MatrixSum(matrices))
    chosen = choose_method(problem, method, False, options, solver)
    request = _request(problem, chosen, "terms", terms, epsilon, random_source(seed))

    def run() -> Steps[MatrixSparsifier]:
        multipliers, measured = yield from request
        return MatrixSparsifier(owned(multipliers), measured, method)

    return run()


def sparsify_matrices(
    matrices: ArrayLike | MatrixSum,
    terms: int | None = None,
    *,
    epsilon: float | None = None,
    method: str = "discrepancy",
    options: Recipe | PaperConstants | None = None,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> MatrixSparsifier:
    """Theorem 5: find sparse weights w with (1 − ε) Σ Mᵢ ⪯ Σ wᵢMᵢ ⪯ (1 + ε) Σ Mᵢ.

    ``matrices`` is an (m, n, n) array of PSD matrices of any rank, or an (m, n) array of vectors.
    ``terms`` is the most to keep. The rest is as in :func:`sparsify`.

    >>> vectors = np.random.default_rng(0).standard_normal((300, 5))
    >>> sparsify_matrices(vectors, terms=30).epsilon < 0.1
    True
    """
    return drain(
        sparsify_matrices_steps(
            matrices,
            terms,
            epsilon=epsilon,
            method=method,
            options=options,
            solver=solver,
            seed=seed,
        )
    )


def _request(
    problem: Problem,
    method: Method,
    name: str,
    budget: int | None,
    epsilon: float | None,
    rng: np.random.Generator,
) -> Steps[tuple[Floats, float]]:
    """Refuse a bad request now; otherwise a generator that returns multipliers and their ε."""
    if (budget is None) == (epsilon is None):
        raise InputError(
            f"Give either {name} (how many to keep) or epsilon (the error), not both."
            if budget is not None
            else f"Give {name} (how many to keep) or epsilon (the error to accept)."
        )

    def attempt(budget: int) -> Steps[tuple[Floats, float]]:
        multipliers: Floats = np.ones(problem.size)
        measured = 0.0
        rescaled = method.may_rescale and budget < problem.size
        if budget < problem.size:
            multipliers = yield from method.steps(budget, rng)
            spectrum = problem.spectrum(multipliers)
            centre, measured = centred(spectrum) if rescaled else (1, distance_from_one(spectrum))
            multipliers = multipliers / centre
        yield Finished(
            problem=problem, multipliers=multipliers, budget=budget, rescaled=rescaled, progress=1
        )
        return multipliers, measured

    if budget is not None:
        budget = whole_number(name, budget)
        if budget < problem.least_budget:
            whole = "A spanning forest" if problem.graph else "Keeping the full rank"
            raise InputError(
                f"{name}={budget} is too few. {whole} takes {problem.least_budget} {name}, "
                "which is the minimum."
            )
        if budget < problem.size:
            method.check(budget)
        work = attempt(budget)
    else:
        epsilon = number_between("epsilon", epsilon, 0, 1)
        method.check(min(problem.size, int(method.constant * problem.rank / epsilon**2)))
        work = budget_search_steps(
            problem, epsilon, attempt, least=method.least_budget(), constant=method.constant
        )

    def run() -> Steps[tuple[Floats, float]]:
        yield Started(problem=problem, multipliers=np.ones(problem.size), progress=0)
        return (yield from one_thread(work))

    return run()


def _representable(multipliers: Floats, weights: Floats) -> Floats:
    """The new weights, unless floating point cannot hold them as they were measured."""
    with np.errstate(over="ignore", under="ignore"):
        product = multipliers * weights
        faithful = np.allclose(product / weights, multipliers, rtol=1e-9, atol=0)
    if not faithful:
        raise InputError(
            "The sparsifier's weights would leave the range of floating-point numbers. "
            "Rescale the input's weights toward 1, which does not change ε."
        )
    return owned(product)
