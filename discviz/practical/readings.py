"""What each edge could do for the two ends of the relative spectrum of H against G.

With eigenvalues λ, the default descends on log ‖λ‖ₚ + log ‖1/λ‖ₚ, which tends to log κ as p grows.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from discviz._arrays import Floats
from discviz.algebra.blocks import LANES
from discviz.algebra.edge_passes import edge_products
from discviz.algebra.families import Family
from discviz.algebra.laplacian_solver import SubgraphSolver, incidence
from discviz.problems import Graph
from discviz.setting.problem import GraphProblem

_TINY = 1e-290
_ROUGH = 0.01  # a solve's tolerance: the subspace need only hold the eigenvectors roughly
_MANY_VERTICES = 10_000  # beyond, the subspace is most of the memory, and is halved


class Reading(NamedTuple):
    """Rates for a unit of each edge's multiplier. Over H, the first two each sum to 1."""

    lift: Floats
    """How fast it raises the smallest eigenvalues, as a share of them."""
    load: Floats
    """How fast it raises the largest."""
    support: Floats
    """The same as ``lift`` for a smaller p, which also sees eigenvalues that are not yet small."""
    stretch: Floats
    """The edge's input weight times the resistance of H between its ends."""
    slack: Floats
    """For an edge of H, 1 − its leverage there: 0 for a bridge."""
    value: float
    """The smooth stand-in for log κ."""


def _ends(values: Floats, p: float) -> tuple[float, Floats, Floats]:
    low, high = (values[0] / values) ** p, (values / values[-1]) ** p
    value = np.log(values[-1] / values[0]) + np.log(low.sum() * high.sum()) / p
    low, high = (np.where(end > 1e-9, end / end.sum(), 0) for end in (low, high))
    return float(value), low, high


def exact_reading(family: Family, x: Floats, p: float) -> Reading:
    """The rates at the multipliers x, from every eigenvector."""
    from scipy.linalg import eigh

    values, vectors = eigh(family.combine(x), driver="evd", check_finite=False)
    values = np.maximum(values, np.finfo(float).eps * values[-1])
    value, low, high = _ends(values, p)

    def rates(shares: Floats) -> Floats:
        used = vectors[:, shares > 0]
        return np.maximum(family.adjoint(used * (shares / values)[shares > 0] @ used.T), _TINY)

    lift, load, support, stretch = map(
        rates, (low, high, (values[0] / values) ** 2, np.ones(len(values)))
    )
    return Reading(lift, load, support, stretch, np.maximum(1 - x * stretch, 1e-12), value)


class Subspace:
    """Readings from the eigenvectors on a small subspace, with nothing n × n.

    The subspace holds random voltages, a few steps of the power method toward each end, and the
    last reading's extreme vectors. H changes slowly, so those keep getting sharper at no cost.
    """

    def __init__(self, problem: GraphProblem, rng: np.random.Generator) -> None:
        self._graph, self._whole, self._rng = problem.solver.graph, problem.solver, rng
        self._probes = LANES if problem.rank <= _MANY_VERTICES else LANES // 2
        self._remembered: list[Floats] = []

    def reading(self, x: Floats, p: float) -> Reading:
        graph, whole, probes, kept = self._graph, self._whole, self._probes, x > 0
        subgraph = Graph(graph.n, graph.ends[kept], (x * whole.weights)[kept])
        part = SubgraphSolver(subgraph, seed=self._rng)
        roots = incidence(graph.n, subgraph.ends, subgraph.weights)
        noise = self._rng.standard_normal((subgraph.m, probes)) / probes**0.5
        demands, slack = roots.T @ noise, np.ones(graph.m)
        voltages = part.solve(demands, _ROUGH)
        slack[kept] = ((noise - roots @ voltages) ** 2).sum(axis=1) + 1e-12  # what circulates
        lower = _unit(part.solve(whole.product @ voltages, _ROUGH))
        lowest = _unit(part.solve(whole.product @ lower, _ROUGH))
        higher = _unit(whole.solve_scaled(demands, 10 * _ROUGH))
        values, vectors = self._ritz(roots, [voltages, lower, lowest, higher, *self._remembered])
        self._remembered = [vectors[:, :probes].copy(), vectors[:, -probes:].copy()]
        value, low, high = _ends(values, p)
        lift = self._heat((vectors * np.sqrt(low))[:, : 2 * probes])
        load = self._heat((vectors * np.sqrt(high))[:, -2 * probes :])
        support, stretch = self._heat(lower), self._heat(voltages)
        return Reading(lift / (lift @ x), load / (load @ x), support, stretch, slack, value)

    def _ritz(self, roots: sp.csr_array, blocks: list[Floats]) -> tuple[Floats, Floats]:
        """H against G on the blocks' span: eigenvalues, ascending, and vectors of energy 1 in H."""
        basis = np.hstack(blocks)
        flows = roots @ basis
        lengths = np.linalg.norm(flows, axis=0) + _TINY
        sizes, axes = np.linalg.eigh(flows.T @ flows / lengths / lengths[:, None])
        independent = sizes > 1e-10 * sizes[-1]
        whitening = axes[:, independent] / np.sqrt(sizes[independent]) / lengths[:, None]
        energies = np.hstack([basis.T @ (self._whole.product @ block) for block in blocks])
        inverses, turn = np.linalg.eigh(whitening.T @ energies @ whitening)
        values = 1 / np.maximum(inverses[::-1], 1e-15 * inverses[-1])
        # A constant has no energy, so whitening would let one grow from reading to reading.
        return values, self._whole.centred(basis @ (whitening @ turn[:, ::-1]))

    def _heat(self, voltages: Floats) -> Floats:
        squares = edge_products(self._graph.ends, voltages, voltages)
        return np.maximum(self._whole.weights * squares, _TINY)


def _unit(block: Floats) -> Floats:
    return block / np.abs(block).max()
