"""The steps of Theorem 7, with Cheeger's inequality as the certificate of each piece."""

from dataclasses import dataclass

import numpy as np

from discviz._arrays import Bools, Floats, Ints, nnz
from discviz._sentences import counted
from discviz.problems import Graph
from discviz.sparsifiers.degrees.steps import DegreesStep
from discviz.steps import Check, Step

_PSEUDOCODE = (
    "while edges are left:",
    "  split the vertices; take the edges that cross",
    "  cut each part along its sparsest sweep cut",
    "  until λ₂/2 ≥ φ: then it is a piece",
    "every edge is now in one bipartite expander",
    "sparsify each piece by Thm 2 (Lem 19)",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class LayerStep(Step):
    graph: Graph
    phi: float
    layer: int
    left: Bools
    edges: Bools
    """The edges that this step looks at."""
    owner: Ints
    """For each edge the number of its piece, or −1 while it has none."""
    first_piece: int
    """The number of this layer's first piece."""

    source = "Thm 7"
    pseudocode = _PSEUDOCODE


@dataclass(frozen=True, kw_only=True, eq=False)
class LayerOpened(LayerStep):
    line = 1

    @property
    def share(self) -> float:
        """Of the weight that is left, how much crosses."""
        weights = self.graph.weights / self.graph.weights[self.owner < 0].max()
        return float(weights[self.edges].sum() / weights[self.owner < 0].sum())

    def caption(self) -> str:
        return (
            f"Layer {self.layer}: of the {np.sum(self.owner < 0):,} edges left, "
            f"{self.edges.sum():,} cross the bipartition, with {self.share:.0%} of the weight."
        )

    def checks(self) -> list[Check]:
        return [Check.at_most("1/3 ≤ share that crosses", 1 / 3, self.share)]


@dataclass(frozen=True, kw_only=True, eq=False)
class Swept(LayerStep):
    gap: float
    """λ₂ of this part's normalised Laplacian."""
    order: Ints
    conductances: Floats
    """Of the first 1, 2, … vertices of ``order``."""

    source = "ours, in place of Lem 20"
    line = 2

    @property
    def inside(self) -> Ints:
        """One side of the sparsest sweep cut."""
        return self.order[: self.conductances.argmin() + 1]

    def caption(self) -> str:
        return (
            f"This part has λ₂/2 = {self.gap / 2:.3f}, below φ = {self.phi:g}. Cut off "
            f"{len(self.inside)} of its {len(self.order)} vertices, at conductance "
            f"{self.conductances.min():.3f}; the cut edges wait for a later layer."
        )

    def checks(self) -> list[Check]:
        best = self.conductances.min()
        return [
            Check.at_most("λ₂/2 ≤ Φ(S)", self.gap / 2, best),
            Check.at_most("Φ(S) ≤ √(2λ₂)", best, (2 * self.gap) ** 0.5, 1e-7),
        ]


@dataclass(frozen=True, kw_only=True, eq=False)
class PieceCertified(Swept):
    line = 3

    def caption(self) -> str:
        return (
            f"A piece on {len(self.order)} vertices is certified: no cut of it has conductance "
            f"below λ₂/2 = {self.gap / 2:.3f}."
        )

    def checks(self) -> list[Check]:
        return [Check.at_most("φ ≤ λ₂/2", self.phi, self.gap / 2), *super().checks()]


@dataclass(frozen=True, kw_only=True, eq=False)
class LayersEnded(LayerStep):
    sizes: Ints
    line = 4

    def caption(self) -> str:
        return (
            f"All {self.graph.m:,} edges lie in {counted(len(self.sizes), 'bipartite expanders')}, "
            f"in {counted(self.layer, 'layers')}."
        )

    def checks(self) -> list[Check]:
        return [Check.equal("Σ edges of the pieces = m", self.sizes.sum(), self.graph.m)]


@dataclass(frozen=True, kw_only=True, eq=False)
class PieceSparsified(DegreesStep):
    edges: Bools
    layer: int

    source = "Lem 19"
    pseudocode = _PSEUDOCODE
    line = 5

    def caption(self) -> str:
        return (
            f"A piece of layer {self.layer} goes from {self.edges.sum():,} edges to "
            f"{nnz(self.multipliers[self.edges]):,}. In all: {self._standing()}."
        )
