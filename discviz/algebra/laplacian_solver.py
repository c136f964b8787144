"""Sparse Laplacian systems: our stand-in for the near-linear solver of Proposition 7."""

from collections.abc import Callable
from functools import partial

import numpy as np
import scipy.sparse as sp

from discviz._arrays import Floats, Ints, Seed, random_source
from discviz.algebra.approximate_cholesky import ApproximateCholesky
from discviz.algebra.blocks import LANES, by_blocks, empty_like
from discviz.algebra.sparse_laplacian import SparseLaplacian
from discviz.algebra.tree_basis import component_roots, unit_scale
from discviz.errors import InputError
from discviz.problems import Graph, as_graph

Preconditioner = Callable[[Floats], Floats]
Noise = Callable[[np.random.Generator], Floats]

# Limits on the heaviest weight over the lightest that a heaviest spanning forest needs.
_STIFF = 1e4
_SAFE_FOR_LU = 1e11  # that ratio times n; an LU subtracts, and an approximate Cholesky never does
_EXPANDING = 3  # edges to a vertex; with fewer, the best expander is too slow for the diagonal
_MOST_ITERATIONS = 500


def incidence(n: int, ends: Ints, weights: Floats) -> sp.csr_array:
    """√W·B, in the precision of ``weights``."""
    roots = np.sqrt(weights)
    entries = np.column_stack([roots, -roots]).ravel()
    starts = np.arange(0, len(entries) + 1, 2, dtype=np.int32)
    return sp.csr_array((entries, ends.ravel().astype(np.int32), starts), shape=(len(ends), n))


class LaplacianSolver:
    """Conjugate gradients on a graph's Laplacian, with the cheapest preconditioner that works.

    That is the diagonal for an expander, a sparse factorisation where its fill is low, and an
    approximate Cholesky factorisation otherwise; ``kind`` says which.

    Raises
    ------
    InputError
        If the weights that hold the graph together span more than 13 orders of magnitude.

    Examples
    --------
    >>> from discviz import gallery
    >>> voltages = LaplacianSolver(gallery.grid(1, 3)).solve(np.array([1.0, 0.0, -1.0]))
    >>> float(round(voltages[0] - voltages[2], 6))
    2.0
    """

    _most_orders = 13

    def __init__(self, graph: object, *, seed: Seed = 0) -> None:
        self.graph = graph = as_graph(graph)
        self.scale = unit_scale(graph.weights)
        self.weights: Floats = graph.weights / self.scale
        """The weights over ``scale``. ``product`` and ``solve_scaled`` work in these units."""
        self.stiff = _spread(graph, self._most_orders) > _STIFF
        self.product = SparseLaplacian(graph.n, graph.ends, self.weights)
        degrees = sum(np.bincount(side, self.weights, graph.n) for side in graph.ends.T)
        self.degrees: Floats = np.where(degrees > 0, degrees, 1.0)
        self._members = sp.csr_array((np.ones(graph.n), (graph.components, np.arange(graph.n))))
        self._shares = self.degrees / (self._members @ self.degrees)[graph.components]
        self._means = sp.csr_array(self._members * self._shares)
        rng = random_source(seed)
        self.kind = "jacobi"
        self.precondition: Preconditioner = lambda residual: (residual.T / self.degrees).T
        self.white_noise: Noise = lambda rng: rng.normal(0, np.sqrt(self.degrees))
        """Gaussian demands whose covariance is the matrix that ``precondition`` inverts."""
        if self.stiff or not self._diagonal_suffices(rng):
            if self.factorises(graph):
                self.kind, self.precondition = "factorisation", self._factorised()
                self.white_noise = self._edge_noise
            else:
                factor = ApproximateCholesky(graph.n, graph.ends, self.weights, rng)
                self.kind, self.precondition = "approximate Cholesky", factor.solve
                self.white_noise = factor.white_noise

    @classmethod
    def factorises(cls, graph: Graph) -> bool:
        """Whether an exact factorisation would be sparse enough, and accurate."""
        low_fill = min(graph.n, graph.m - graph.rank) ** 2 <= max(200 * graph.n, 500**2)
        return low_fill and _spread(graph, cls._most_orders) * graph.n < _SAFE_FOR_LU

    def solve(self, demands: Floats, tolerance: float = 1e-8) -> Floats:
        """Voltages x with Lx = demands, for a vector or for each column of a matrix.

        Demands must sum to zero on each component. ``tolerance`` is relative, in the energy norm.
        """
        return self.solve_scaled(np.asarray(demands, dtype=float), tolerance) / self.scale

    def solve_scaled(self, demands: Floats, tolerance: float) -> Floats:
        """As ``solve``, for the Laplacian of ``weights``."""
        own = demands.flatten() if demands.size == self.graph.n else demands.copy()
        solve = partial(self.solve_over, tolerance=tolerance)
        return by_blocks(solve, self.graph.n, own, 10 * self.graph.m).reshape(demands.shape)

    def solve_over(self, demands: Floats, tolerance: float) -> Floats:
        """As ``solve_scaled``, for one vector or block, which it overwrites."""
        sizes = np.abs(demands).max(axis=0, initial=1e-300)  # or squares might overflow
        x = self._iterate(np.divide(demands, sizes, out=demands), tolerance)
        return np.multiply(x, sizes, out=x)

    def centred(self, voltages: Floats) -> Floats:
        """Columns shifted to mean zero on each component, weighting vertices by degree."""
        return voltages - self._at_vertices(self._means @ voltages)

    def balanced(self, demands: Floats) -> Floats:
        """Rounding's leftover is sent to the heavy vertices, where it does no harm."""
        return demands - self._means.T @ (self._members @ demands)

    def _at_vertices(self, by_component: Floats) -> Floats:
        return by_component if len(by_component) == 1 else by_component[self.graph.components]

    def _iterate(self, residual: Floats, tolerance: float) -> Floats:
        # scipy's cg takes one column at a time, which would forgo the fast block products.
        # All is done in place, since a few blocks are most of a large graph's memory.
        x, direction = np.zeros(residual.shape), empty_like(residual)
        direction.fill(0)
        previous: Floats = np.ones(residual.shape[1:])
        goal = None
        for _ in range(_MOST_ITERATIONS + 1):
            residual -= self._means.T @ (self._members @ residual)
            scratch = self.precondition(residual)
            scratch -= self._at_vertices(self._means @ scratch)
            energy = _dots(residual, scratch)
            goal = tolerance**2 * np.abs(energy) if goal is None else goal
            if np.all(np.abs(energy) <= goal):
                return x
            direction *= _ratio(energy, previous)
            direction += scratch
            del scratch
            scratch = self.product @ direction
            length, previous = _ratio(energy, _dots(direction, scratch)), energy
            residual -= np.multiply(length, scratch, out=scratch)
            x += np.multiply(length, direction, out=scratch)
            del scratch
        raise InputError(
            "The Laplacian solver did not converge, so no figure for this graph could be "
            "trusted. Narrow the range of its weights, or pass matrix_free=False."
        )

    def _diagonal_suffices(self, rng: np.random.Generator) -> bool:
        """Whether Jacobi's sweeps soon smooth noise flat. A single sparse cut would stop them."""
        if self.graph.m < _EXPANDING * self.graph.rank:
            return False
        roots = np.sqrt(self.degrees)[:, None]
        x: Floats = rng.standard_normal((self.graph.n, LANES)) / roots
        for _ in range(16):
            x = self.product.relax(x, x[:0], 0.8 / self.degrees)
        return bool(np.linalg.norm(roots * self.centred(x)) < 4e-3)

    def _edge_noise(self, rng: np.random.Generator) -> Floats:
        graph = self.graph
        return incidence(graph.n, graph.ends, self.weights).T @ rng.standard_normal(graph.m)

    def _factorised(self) -> Preconditioner:
        """For a small graph or nearly a forest, whose exact factors are sparse enough."""
        from scipy.sparse.linalg import splu

        # Doubling one diagonal entry in each component grounds it there.
        graph, diagonal = self.graph, self.degrees.copy()
        diagonal[component_roots(graph, diagonal)] *= 2
        half = sp.csc_array((self.weights, graph.ends.T.astype(np.int32)), shape=(graph.n,) * 2)
        grounded = sp.csc_array(sp.diags_array(diagonal) - half - half.T)
        return splu(grounded, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}).solve


class SubgraphSolver(LaplacianSolver):
    """For a reweighting of the input, whose weights may be further apart than the input's limit."""

    _most_orders = 22


def near_numbers(graph: Graph) -> Ints:
    """A new number for each vertex, near its neighbours', so that products stay in the cache."""
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    ends = graph.ends.T.astype(np.int32)
    half = sp.csr_array((np.ones(graph.m, dtype=bool), ends), shape=(graph.n, graph.n))
    return np.argsort(reverse_cuthill_mckee(half + half.T, symmetric_mode=True))


def _dots(left: Floats, right: Floats) -> Floats:
    return np.einsum("i...,i...->...", left, right)


def _ratio(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.zeros_like(top), where=bottom > 0)


def _spread(graph: Graph, orders: int) -> float:
    if graph.m == 0 or graph.weights.max() / _STIFF <= graph.weights.min():
        return 1.0
    lightest = graph.weights[graph.spanning_forest()].min()
    if graph.weights.max() / 10.0**orders > lightest * (1 + 1e-9):
        raise InputError(
            f"This graph is held together by weights from {lightest:.0e} to "
            f"{graph.weights.max():.0e}. Large graphs may span {orders} orders of magnitude; "
            "matrix_free=False has no such limit, but takes O(n³) time."
        )
    return float(graph.weights.max() / lightest)
