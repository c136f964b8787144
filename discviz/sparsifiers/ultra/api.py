"""``ultrasparsify``: check the request, run a method, measure and rescale the result."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from discviz._arrays import Floats, Seed, random_source
from discviz._threads import one_thread
from discviz.coloring.subroutines import SolverChoice, subroutines
from discviz.errors import InputError, one_of, whole_number
from discviz.linalg.tree_basis import unit_scale
from discviz.problems import as_graph
from discviz.sparsifiers.api import _representable
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.method import too_slow
from discviz.sparsifiers.problem import GraphProblem
from discviz.sparsifiers.ultra.exchange import exchange_steps
from discviz.sparsifiers.ultra.paper import CLASSROOM, corollary_steps
from discviz.sparsifiers.ultra.result import Ultrasparsifier
from discviz.sparsifiers.ultra.sampling import stretch_sampling_steps
from discviz.sparsifiers.ultra.steps import UltraStep, relative_extremes
from discviz.sparsifiers.ultra.tree import checked_forest, low_stretch_tree_steps
from discviz.steps import Check, Steps, drain, nested

_MOST_PAPER_VERTICES = 400
_ESTIMATE_MARGIN = 1.01  # Lanczos sees the spectrum from inside


@dataclass(frozen=True, kw_only=True, eq=False)
class UltraFinished(UltraStep):
    budget: int

    source = "Def 1"
    pseudocode = (
        "choose a spanning tree and a few more edges",
        "divide their weights by the top eigenvalue",
        "measure κ: L_H ⪯ L_G ⪯ κL_H",
    )
    line = 2

    def caption(self) -> str:
        return f"Rescaled to lie just below G, the result is a tree and {self._standing()}."

    def checks(self) -> list[Check]:
        return [
            Check.at_most("L_H ⪯ L_G: top eigenvalue ≤ 1", self._measured[0].max(initial=0), 1),
            Check.at_most("extra edges ≤ budget", self.extra, self.budget),
            *super().checks(),
        ]


def ultrasparsify_steps(
    graph: object,
    extra_edges: int,
    *,
    method: str = "discrepancy",
    tree: ArrayLike | None = None,
    options: PaperConstants | None = None,
    solver: SolverChoice = "dual",
    matrix_free: bool | None = None,
    seed: Seed = 0,
) -> Steps[Ultrasparsifier]:
    """The steps of :func:`ultrasparsify`, which has the same arguments."""
    original, extra = as_graph(graph), whole_number("extra_edges", extra_edges)
    one_of("method", method, ("discrepancy", "paper", "sampling"))
    given, rng = None if tree is None else checked_forest(original, tree), random_source(seed)
    unit = original.with_weights(original.weights / unit_scale(original.weights))
    problem, whole = GraphProblem(unit, matrix_free, rng), original.rank + extra >= original.m
    subroutines(solver)
    if method != "paper" and (options is not None or solver != "dual"):
        raise InputError(f"options= and solver= belong to method='paper', not to {method!r}.")
    if not isinstance(options, PaperConstants | None):
        raise InputError(f"options must be PaperConstants(...), not {type(options).__name__}.")
    if method == "paper" and not whole and (original.n > _MOST_PAPER_VERTICES or matrix_free):
        raise too_slow("method='paper'", f"{_MOST_PAPER_VERTICES} vertices, and dense matrices")

    def choose() -> Steps[Floats]:
        if method == "paper":
            constants = options or CLASSROOM
            return (yield from corollary_steps(problem, given, extra, constants, solver, rng))
        forest = given
        if forest is None:
            forest = yield from nested(low_stretch_tree_steps(unit, seed=rng), (0, 0.05), levels=0)
        improve = stretch_sampling_steps if method == "sampling" else exchange_steps
        return (yield from nested(improve(problem, forest, extra, rng), (0.05, 0.95), levels=0))

    def run() -> Steps[Ultrasparsifier]:
        multipliers: Floats = np.ones(unit.m)
        kappa = 1.0
        if not whole:
            multipliers = yield from choose()
            # §6 ends with an approximation of κL_H + L_G; Definition 1 wants one below L_G.
            spectrum, least = relative_extremes(problem, multipliers)
            top = float(spectrum[-1]) * (1 if problem.exact else _ESTIMATE_MARGIN)
            multipliers, kappa = multipliers / top, top / least
        yield UltraFinished(problem=problem, multipliers=multipliers, budget=extra, progress=1)
        weights = _representable(multipliers, original.weights)
        kept = original.with_weights(weights)
        return Ultrasparsifier(kept, original, weights, kappa, problem.exact or whole, method)

    return one_thread(run())


def ultrasparsify(
    graph: object,
    extra_edges: int,
    *,
    method: str = "discrepancy",
    tree: ArrayLike | None = None,
    options: PaperConstants | None = None,
    solver: SolverChoice = "dual",
    matrix_free: bool | None = None,
    seed: Seed = 0,
) -> Ultrasparsifier:
    """Find a reweighted subgraph H, barely more than a tree, with L_H ⪯ L_G ⪯ κL_H for a low κ.

    Parameters
    ----------
    graph
        A Graph, a networkx graph, or an adjacency matrix (numpy or scipy).
    extra_edges
        The most edges to keep beyond a spanning forest.
    method
        ``"discrepancy"``: ours, and the one to use. It exchanges edges and tunes weights to lower
        a smooth stand-in for κ, and has no guarantee.
        ``"paper"``: Corollary 1 with classroom constants, up to 400 vertices.
        ``"sampling"``: the baseline, a tree plus edges sampled by stretch.
    tree
        The edge numbers of a spanning forest to start from, in place of a low-stretch one.
    options, solver
        The constants and the inner solver of ``method="paper"``, as in :func:`sparsify`.
    matrix_free
        Whether to work without n × n matrices. By default, for large graphs only.
    seed
        The same seed gives the same result.

    Returns
    -------
    Ultrasparsifier
        Its κ is measured on the output. It is a preconditioner for ``scipy.sparse.linalg.cg``.

    Raises
    ------
    InputError
        If the graph or a request is invalid, or the method is too slow for a graph of this size.

    Examples
    --------
    >>> from discviz import gallery
    >>> result = ultrasparsify(gallery.grid(10), extra_edges=25)
    >>> result.graph.m, result.kappa < 10
    (124, True)

    References
    ----------
    Jambulapati, Reis and Tian, *Linear-Sized Sparsifiers via Near-Linear Time Discrepancy
    Theory*, Definition 1, Theorem 6 and Corollary 1.
    """
    return drain(
        ultrasparsify_steps(
            graph,
            extra_edges,
            method=method,
            tree=tree,
            options=options,
            solver=solver,
            matrix_free=matrix_free,
            seed=seed,
        )
    )
