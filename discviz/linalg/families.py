"""Families of PSD matrices A₁ … Aₘ as the paper's operators 𝒜 and 𝒜*, and isotropic position."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from discviz._arrays import Floats, Ints
from discviz.linalg.tree_basis import TreeBasis, adjacency, unit_scale
from discviz.problems import Graph, MatrixSum, as_graph

# Vertex coordinates lose about log₁₀(max degree × max resistance) digits.
_SAFE_IN_DOUBLE, _SAFE_IN_SINGLE = 1e8, 1e3


class Family(ABC):
    """``size`` PSD matrices, each ``dim`` × ``dim``."""

    @property
    @abstractmethod
    def size(self) -> int: ...

    @property
    @abstractmethod
    def dim(self) -> int: ...

    @abstractmethod
    def combine(self, x: Floats) -> Floats:
        """𝒜(x) = Σ xᵢAᵢ."""

    @abstractmethod
    def adjoint(self, y: Floats) -> Floats:
        """𝒜*(Y) = (⟨Aᵢ, Y⟩)ᵢ, for a symmetric Y."""

    @abstractmethod
    def select(self, index: Ints, weights: Floats) -> "Family":
        """The family of weights[k] × A[index[k]]."""

    def fast(self) -> "Family":
        """This family in single precision where that is safe: for search, never for measurement."""
        return self

    @cached_property
    def traces(self) -> Floats:
        """Tr Aᵢ. In isotropic position these are the leverages, and they sum to ``dim``."""
        return np.maximum(self.adjoint(np.eye(self.dim)), 0).astype(float)


@dataclass(frozen=True, eq=False)
class EdgeFamily(Family):
    """Aₑ = wₑ Pᵀbₑbₑᵀ P for an n × dim embedding P. An operation costs O(n³ + m)."""

    embedding: Floats
    ends: Ints
    weights: Floats
    single_is_safe: bool = False

    @property
    def size(self) -> int:
        return len(self.ends)

    @property
    def dim(self) -> int:
        return self.embedding.shape[1]

    def combine(self, x: Floats) -> Floats:
        p = self.embedding
        laplacian = adjacency(len(p), self.ends, (-x * self.weights).astype(p.dtype))
        np.fill_diagonal(laplacian, -laplacian.sum(axis=1))
        return p.T @ (laplacian @ p)

    def adjoint(self, y: Floats) -> Floats:
        p, (u, v) = self.embedding, self.ends.T
        return self.weights * edge_forms(p @ y.astype(p.dtype, copy=False) @ p.T, u, v)

    def select(self, index: Ints, weights: Floats) -> "EdgeFamily":
        return replace(self, ends=self.ends[index], weights=self.weights[index] * weights)

    def fast(self) -> "EdgeFamily":
        if not self.single_is_safe:
            return self
        return replace(self, embedding=self.embedding.astype(np.float32))


def edge_forms(z: Floats, u: Ints, v: Ints) -> Floats:
    """bₑᵀ Z bₑ for each edge e = (u, v) and a symmetric Z on the vertices."""
    diagonal = z.diagonal().copy()
    return diagonal.take(u) + diagonal.take(v) - 2 * z.take(u * len(z) + v)


@dataclass(frozen=True, eq=False)
class _StiffEdgeFamily(Family):
    """The same matrices through a TreeBasis: slower, but right for any spread of weights."""

    basis: TreeBasis
    whitening: Floats
    ends: Ints
    weights: Floats

    @property
    def size(self) -> int:
        return len(self.ends)

    @property
    def dim(self) -> int:
        return len(self.whitening)

    def combine(self, x: Floats) -> Floats:
        return self.whitening.T @ self.basis.laplacian(self.ends, x * self.weights) @ self.whitening

    def adjoint(self, y: Floats) -> Floats:
        return self.weights * self.basis.edge_forms(
            self.ends, self.whitening @ y @ self.whitening.T
        )

    def select(self, index: Ints, weights: Floats) -> Family:
        return replace(self, ends=self.ends[index], weights=self.weights[index] * weights)


@dataclass(frozen=True, eq=False)
class FactorFamily(Family):
    """Aᵢ = FᵢᵀFᵢ for an (m, rank, dim) array F."""

    factors: Floats

    @property
    def size(self) -> int:
        return self.factors.shape[0]

    @property
    def dim(self) -> int:
        return self.factors.shape[2]

    @property
    def _rows(self) -> Floats:
        return self.factors.reshape(self.size * self.factors.shape[1], self.dim)

    def combine(self, x: Floats) -> Floats:
        return (self._rows.T * np.repeat(x, self.factors.shape[1])) @ self._rows

    def adjoint(self, y: Floats) -> Floats:
        forms = np.einsum("ij,ij->i", self._rows @ y, self._rows)
        return forms.reshape(self.factors.shape[:2]).sum(axis=1)

    def select(self, index: Ints, weights: Floats) -> Family:
        return FactorFamily(self.factors[index] * np.sqrt(weights)[:, None, None])


def isotropic(source: object) -> Family:
    """Put a graph's edges, or a MatrixSum's terms, in isotropic position: Σ Aᵢ = I.

    For a graph, Aₑ = aₑaₑᵀ with aₑ = √wₑ · L^(†/2) bₑ up to a rotation, in n − c dimensions for c
    components. A dense factorisation stands in for the Laplacian solver of Proposition 7.

    >>> from discviz import gallery
    >>> isotropic(gallery.complete(4)).traces
    array([0.5, 0.5, 0.5, 0.5, 0.5, 0.5])
    """
    if isinstance(source, MatrixSum):
        return FactorFamily(source.whitened_factors())
    graph = as_graph(source)
    weights = graph.weights / unit_scale(graph.weights)
    family = _in_vertex_coordinates(graph, weights)
    if family is not None:
        return family
    basis = TreeBasis(graph)
    whitening = inverse_root(basis.laplacian(graph.ends, weights))
    return _StiffEdgeFamily(basis, whitening, graph.ends, weights)


def inverse_root(matrix: Floats) -> Floats:
    """A triangular P with Pᵀ·matrix·P = I, for a positive definite matrix."""
    return np.linalg.inv(np.linalg.cholesky(matrix)).T


def _in_vertex_coordinates(graph: Graph, weights: Floats) -> EdgeFamily | None:
    """The fast form of the family, or None where rounding would spoil it."""
    weights = weights / weights.max(initial=1e-300)
    links = adjacency(graph.n, graph.ends, weights)
    degrees, component = links.sum(axis=1), graph.components
    by_degree = np.argsort(-degrees, kind="stable")
    free = np.delete(by_degree, np.unique(component[by_degree], return_index=True)[1])
    embedding = np.zeros((graph.n, len(free)))
    try:
        embedding[free] = inverse_root((np.diag(degrees) - links)[np.ix_(free, free)])
    except np.linalg.LinAlgError:
        return None
    loss = (degrees * (embedding**2).sum(axis=1)).max(initial=0)
    if not loss < _SAFE_IN_DOUBLE:
        return None
    single = loss < _SAFE_IN_SINGLE and degrees[free].min(initial=1) > 1e-12
    return EdgeFamily(embedding, graph.ends, weights, bool(single))
