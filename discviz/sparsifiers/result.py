"""What the sparsifiers return."""

from dataclasses import dataclass

import numpy as np

from discviz._arrays import Floats
from discviz.problems import Graph


@dataclass(frozen=True, eq=False, repr=False)
class MatrixSparsifier:
    """Weights w with (1 − ε) Σ Mᵢ ⪯ Σ wᵢMᵢ ⪯ (1 + ε) Σ Mᵢ, where ε is measured."""

    weights: Floats
    epsilon: float
    method: str
    exact: bool = True

    def __repr__(self) -> str:
        return (
            f"<Sparsifier by {self.method!r}: {np.count_nonzero(self.weights):,} of "
            f"{len(self.weights):,} terms, ε = {self.epsilon:.4f} (exact)>"
        )


@dataclass(frozen=True, eq=False, repr=False)
class Sparsifier:
    """A reweighted subgraph H of G with (1 − ε)L_G ⪯ L_H ⪯ (1 + ε)L_G, where ε is measured."""

    graph: Graph
    """H, on the same vertices in the same order."""
    original: Graph
    """G, as it was understood."""
    weights: Floats
    """The weight in H of each edge of ``original``; 0 where it was dropped."""
    epsilon: float
    exact: bool
    """False where ε is a Lanczos estimate."""
    method: str

    def __repr__(self) -> str:
        figure = (
            f"= {self.epsilon:.4f} (exact)" if self.exact else f"≈ {self.epsilon:.3f} (estimated)"
        )
        return (
            f"<Sparsifier by {self.method!r}: {self.graph.m:,} of {self.original.m:,} edges on "
            f"{self.graph.n:,} vertices, ε {figure}>"
        )
