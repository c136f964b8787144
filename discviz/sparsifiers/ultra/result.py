"""What ``ultrasparsify`` returns."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from discviz._arrays import Floats
from discviz.linalg.laplacian_solver import LaplacianSolver
from discviz.problems import Graph


@dataclass(frozen=True, eq=False, repr=False)
class Ultrasparsifier:
    """A reweighted subgraph H of G with L_H ⪯ L_G ⪯ κL_H, where κ is measured.

    It is also the operator L_H†, so it can be passed as the preconditioner ``M`` of
    ``scipy.sparse.linalg.cg``, which then takes O(√κ) iterations on L_G.

    >>> from scipy.sparse.linalg import cg
    >>> from discviz import gallery, ultrasparsify
    >>> G, demand = gallery.grid(8), np.linspace(-1, 1, 64)
    >>> voltages, failed = cg(G.laplacian(), demand, M=ultrasparsify(G, 16), maxiter=20)
    >>> failed
    0
    """

    graph: Graph
    """H, on the same vertices in the same order."""
    original: Graph
    """G, as it was understood."""
    weights: Floats
    """The weight in H of each edge of ``original``; 0 where it was dropped."""
    kappa: float
    exact: bool
    """False where both inequalities rest on Lanczos estimates."""
    method: str

    dtype = np.dtype(float)

    @property
    def extra_edges(self) -> int:
        """How many edges H has beyond a spanning forest."""
        return self.graph.m - self.graph.rank

    @property
    def shape(self) -> tuple[int, int]:
        return self.graph.n, self.graph.n

    @cached_property
    def _solver(self) -> LaplacianSolver:
        return LaplacianSolver(self.graph)

    def matvec(self, demands: Floats) -> Floats:
        """Voltages x with L_H·x = demands, for demands that sum to zero on each component."""
        return self._solver.solve(demands, 1e-10) if self.graph.m else 0.0 * demands

    def preconditioner(self) -> Any:
        """L_H† as a ``scipy.sparse.linalg.LinearOperator``."""
        from scipy.sparse.linalg import LinearOperator

        return LinearOperator(self.shape, self.matvec, self.matvec, self.matvec, dtype=float)

    def __repr__(self) -> str:
        figure = (
            f"= {self.kappa:,.5g} (exact)" if self.exact else f"≈ {self.kappa:,.4g} (estimated)"
        )
        return (
            f"<Ultrasparsifier by {self.method!r}: a spanning forest + {self.extra_edges:,} edges, "
            f"{self.graph.m:,} of {self.original.m:,} on {self.graph.n:,} vertices, κ {figure}>"
        )
