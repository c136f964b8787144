"""Corollary 1: an ultrasparsifier from Theorem 5's recursion, run on terms of small total trace."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from discviz import certify
from discviz._arrays import Bools, Floats, Ints, Seed, nnz, random_source
from discviz.coloring.subroutines import SolverChoice
from discviz.errors import InputError, number_between, whole_number
from discviz.linalg import Family, isotropic
from discviz.linalg.tree_basis import unit_scale
from discviz.problems import Graph, as_graph
from discviz.sparsifiers.constants import PaperConstants
from discviz.sparsifiers.fit import fit_steps
from discviz.sparsifiers.paper import recursion_steps
from discviz.sparsifiers.problem import GraphProblem, Problem
from discviz.sparsifiers.sampling import priority_sample
from discviz.sparsifiers.steps import WeightsStep
from discviz.sparsifiers.ultra.steps import UltraStep
from discviz.sparsifiers.ultra.subgraph import low_distortion_subgraph_steps
from discviz.sparsifiers.ultra.tree import distortion
from discviz.steps import Check, Steps, nested

CLASSROOM = PaperConstants(beta=0.2, levels=1)  # one level is enough for ε = 1/2
# Ours, where the paper has O(·): edges of the first sparsifier for each vertex; the share of the
# extra edges that goes to the subgraph; and edges of Theorem 6 for each unit of trace.
_FIRST_EDGES, _SUBGRAPH_SHARE, _EDGES_PER_TRACE = 12, 0.25, 8

_PSEUDOCODE = (
    "sparsify G to O(n) edges (Thm 1)",
    "H ← a subgraph of low distortion σ",
    "measure each edge against κL_H + L_G: τ ≤ σ/κ",
    "w ← O(τ) edges, by sparse + small (Cor 4, Thm 6)",
    "return κH + w, rescaled to lie below G",
)


class _Anchored(Problem):
    """The edges outside H, in the isotropic position of κL_H + L_G. The rest is the paper's N."""

    noun = "edges off H"
    graph: Graph

    def __init__(self, graph: Graph, inside: Bools, kappa: float) -> None:
        weights = graph.weights / unit_scale(graph.weights)
        self.whole = graph.with_weights(weights * (1 + kappa * inside))
        self.outside, self.graph = np.flatnonzero(~inside), graph.with_weights(weights * ~inside)
        self.size, self._yardstick = self.graph.m, certify.Yardstick(self.whole, exact=True)

    @cached_property
    def family(self) -> Family:
        return isotropic(self.whole).select(self.outside, np.ones(self.size))

    @property
    def trace(self) -> float:
        return float(self.leverages.sum())

    def spectrum(self, weights: Floats) -> Floats:
        combined = self.whole.weights.copy()
        combined[self.outside] *= weights
        return self._yardstick.spectrum(combined)

    def spanning(self, priority: Floats) -> Ints:
        return np.empty(0, dtype=int)  # N alone has full rank


@dataclass(frozen=True, kw_only=True, eq=False)
class Anchored(WeightsStep):
    kappa: float
    sigma: float

    source = "Cor 1"
    pseudocode = _PSEUDOCODE
    line = 2

    def caption(self) -> str:
        return (
            f"H has distortion σ = {self.sigma:,.0f}. Against {self.kappa:.3g}·L_H + L_G, the "
            f"other {self.kept:,} edges hold τ = {self.problem.trace:.3g} of the "
            f"{self.problem.rank} units of leverage."
        )

    def checks(self) -> list[Check]:
        return [Check.at_most("τ ≤ σ/κ", self.problem.trace, self.sigma / self.kappa)]


@dataclass(frozen=True, kw_only=True, eq=False)
class TraceBounded(WeightsStep):
    budget: int
    trimmed: int

    source = "Thm 6"
    pseudocode = _PSEUDOCODE
    line = 3

    def caption(self) -> str:
        ours = f" After a stall, our sampling trimmed {self.trimmed:,}." if self.trimmed else ""
        return f"Against κL_H + L_G, the result has {self._standing()}.{ours}"

    def checks(self) -> list[Check]:
        return [
            Check.at_most("‖ℳ(w) + N − I‖ ≤ 1/2", self.epsilon, 0.5),
            Check.at_most("nnz(w) ≤ budget", self.kept, self.budget),
        ]


@dataclass(frozen=True, kw_only=True, eq=False)
class Assembled(UltraStep):
    scale: float
    promised: float

    source = "Cor 1"
    pseudocode = _PSEUDOCODE
    line = 4

    def caption(self) -> str:
        return f"H, made {self.scale:.3g} times heavier, plus the chosen edges: {self._standing()}."

    def checks(self) -> list[Check]:
        bound = Check.at_most("measured κ ≤ what Thm 6 implies", self.kappa, self.promised)
        return [*super().checks(), bound]


def trace_bounded_steps(
    graph: object,
    subgraph: ArrayLike,
    kappa: float,
    budget: int,
    *,
    constants: PaperConstants = CLASSROOM,
    solver: SolverChoice = "dual",
    seed: Seed = 0,
) -> Steps[Floats]:
    """Corollary 4 and Theorem 6: approximate κL_H + L_G by H and ``budget`` other edges.

    It is :func:`recursion_steps`, with the trace τ ≤ σ/κ of the other edges in place of n.

    Parameters
    ----------
    graph, subgraph
        G, and the numbers of the edges of H, which must be as connected as G.
    kappa
        The factor on H. The theorem needs it large enough that ``budget`` is a few times σ/κ.

    Returns
    -------
    One multiplier for each edge of G. Those of H are κ + 1.

    Examples
    --------
    >>> from discviz import drain, gallery
    >>> G = gallery.grid(6)
    >>> G.with_weights(drain(trace_bounded_steps(G, G.spanning_forest(), 50, 10))).m <= 35 + 10
    True
    """
    graph, rng, budget = as_graph(graph), random_source(seed), whole_number("budget", budget, 1)
    inside, kappa = np.isin(np.arange(graph.m), subgraph), number_between("kappa", kappa)
    if graph.with_weights(inside).rank < graph.rank:
        raise InputError("The subgraph must be as connected as the graph.")
    multipliers = 1 + kappa * inside
    if inside.all():
        return multipliers
    problem, sigma = _Anchored(graph, inside, kappa), distortion(graph, inside)
    yield Anchored(problem=problem, multipliers=np.ones(problem.size), kappa=kappa, sigma=sigma)
    w = yield from nested(
        recursion_steps(problem, budget, constants=constants, solver=solver, seed=rng), (0, 1)
    )
    trimmed = max(nnz(w) - budget, 0)
    w = w * priority_sample(w * problem.leverages, budget, 1 - rng.random(len(w)))
    yield TraceBounded(problem=problem, multipliers=w, budget=budget, trimmed=trimmed)
    multipliers[~inside] = w
    return multipliers


def corollary_steps(
    problem: GraphProblem,
    tree: Ints | None,
    extra: int,
    constants: PaperConstants,
    solver: SolverChoice,
    rng: np.random.Generator,
) -> Steps[Floats]:
    """``ultrasparsify(method="paper")``. A given ``tree`` stays in G when G is sparsified."""
    first: Floats = np.ones(problem.size)
    size = _FIRST_EDGES * problem.rank + extra
    if problem.size > size:
        rough = replace(constants, warm_start=constants.warm_start / 2)  # any constant ε will do
        steps = recursion_steps(problem, size, constants=rough, solver=solver, seed=rng)
        first = yield from nested(steps, (0, 0.6))
        first = yield from nested(fit_steps(problem, first, size, rng))
    if tree is not None:
        first[tree] = np.where(first[tree] > 0, first[tree], 1)
        tree = np.searchsorted(np.flatnonzero(first), tree)
    graph = problem.graph.with_weights(first * problem.graph.weights)
    shortcuts = math.floor(_SUBGRAPH_SHARE * extra)
    subgraph = yield from nested(
        low_distortion_subgraph_steps(graph, shortcuts, tree=tree, seed=rng), (0.6, 0.7), levels=0
    )
    inside, budget = np.isin(np.arange(graph.m), subgraph), extra - shortcuts
    multipliers = np.zeros(problem.size)
    if budget == 0:
        multipliers[first > 0] = first[first > 0] * inside
        return multipliers
    kappa = _EDGES_PER_TRACE * distortion(graph, inside) / budget
    steps = trace_bounded_steps(
        graph, subgraph, kappa, budget, constants=constants, solver=solver, seed=rng
    )
    multipliers[first > 0] = first[first > 0] * (yield from nested(steps, (0.7, 1), levels=0))
    # ½(κH + G) ⪯ result ⪯ (3/2)(κH + G) and H ⪯ G give 3(κ + 1), times the first stage's loss.
    lost = problem.spectrum(first)
    promised = 3 * (kappa + 1) * lost[-1] / lost[0]
    yield Assembled(problem=problem, multipliers=multipliers, scale=kappa + 1, promised=promised)
    return multipliers
