"""Adjacency matrices and Laplacians, whose round-off is judged against their largest entry."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import scipy.sparse as sp

from discviz._arrays import Ints, nnz
from discviz.errors import InputError, warn
from discviz.problems.attributes import Attributes
from discviz.problems.cleaning import RawGraph
from discviz.problems.dominant import from_dominant
from discviz.problems.graph import check_edge_count
from discviz.problems.matrices import as_matrix

# A float32 kernel of points far from the origin loses three or four of its seven digits.
ASYMMETRY = 5e-4
# A Laplacian that was printed to five or six digits still counts as one.
ROW_SUM = 1e-4
STRAY_ENTRY = 1e-6


def from_matrix(matrix: Any, labels: Sequence[Hashable] | None = None) -> RawGraph:
    """The entries of an adjacency matrix, a Laplacian or a diagonally dominant matrix, as arcs."""
    if isinstance(matrix, np.ndarray) and matrix.ndim == 2 and matrix.dtype.kind in "biuf":
        check_edge_count((nnz(matrix) - len(matrix)) // 2)
    entries = sp.csr_array(as_matrix(_finite_diagonal(matrix), may_round=True))
    n, columns = entries.shape
    if n != columns:
        edges = {n: "edge_index.T", columns: "edges"}.get(2)
        advice = f" If it lists edges, give networkx.Graph({edges}.tolist())." if edges else ""
        raise InputError(f"An adjacency matrix must be square, not {n} × {columns}.{advice}")
    if (dominant := from_dominant(entries, labels)) is not None:
        return dominant
    # Whole numbers, such as counts, have no round-off.
    largest = float(np.abs(entries.data).max(initial=0))
    scale = largest if largest > 2**53 or np.any(entries.data != entries.data.round()) else 0.0
    if entries.data.min(initial=0) < 0 and _is_laplacian(entries.tocoo(), scale):
        warn("The matrix is a Laplacian; its negated off-diagonal entries are the weights.")
        entries = sp.csr_array(sp.diags_array(entries.diagonal()) - entries)
        # Entries of the wrong sign show how large the round-off is.
        entries.data[entries.data <= -4 * entries.data.min(initial=0)] = 0
        entries.eliminate_zeros()
        entries.sort_indices()
    elif entries.data.min(initial=0) < 0 < entries.diagonal().min():
        u, v = (labels[k] if labels else k for k in divmod(int(entries.argmin()), n))
        raise InputError(
            f"The edge {u!r}–{v!r} has weight {entries.min():g}. Entries may be negative only in "
            "a symmetric, diagonally dominant matrix, and this is not one."
        )
    entries, symmetric = _symmetric_if_nearly(entries, scale)
    arcs = sp.triu(entries, format="coo") if symmetric else entries.tocoo()
    zeros = _stored_zeros(matrix, entries, symmetric)
    return RawGraph(
        range(n) if labels is None else labels,
        np.concatenate([np.column_stack(arcs.coords), zeros], dtype=np.int64),
        np.concatenate([arcs.data, np.zeros(len(zeros))]),
        directed=not symmetric,
        parallel=symmetric,  # no pair is there twice, so none need be looked for
        attributes=Attributes(unlabelled=labels is None),
    )


def _finite_diagonal(matrix: Any) -> Any:
    """NaN or ∞ on the diagonal says that a vertex is not compared with itself."""
    if isinstance(matrix, list | tuple):
        with suppress(ValueError):  # as_matrix says what is wrong with the rows
            matrix = array if (array := np.array(matrix)).dtype == float else matrix
    if getattr(matrix, "ndim", 0) != 2 or not hasattr(matrix, "diagonal"):
        return matrix
    if getattr(matrix.dtype, "kind", "") != "f" or np.isfinite(matrix.diagonal()).all():
        return matrix
    copy = sp.lil_array(matrix, copy=True) if sp.issparse(matrix) else np.array(matrix)
    marked = np.flatnonzero(~np.isfinite(matrix.diagonal()))
    copy[marked, marked] = 0
    return copy


def _stored_zeros(matrix: Any, entries: sp.csr_array, symmetric: bool) -> Ints:
    """The pairs that a sparse matrix lists with the value 0, as for two identical points."""
    if not sp.issparse(matrix) or matrix.format == "bsr" or matrix.nnz == entries.nnz:
        return np.empty((0, 2), np.int64)
    stored = sp.coo_array(matrix)
    pairs = np.column_stack(stored.coords)[(stored.data == 0) & np.not_equal(*stored.coords)]
    return np.unique(np.sort(pairs) if symmetric else pairs, axis=0)


def _symmetric_if_nearly(entries: sp.csr_array, scale: float) -> tuple[sp.csr_array, bool]:
    half = entries / 2  # so that nothing overflows
    gaps = abs(half - half.T)
    if not 0 < 2 * float(gaps.data.max(initial=0)) <= ASYMMETRY * scale:
        return entries, not gaps.nnz
    mean = sp.csr_array(half + half.T)
    mean.sort_indices()
    if np.any((gaps - abs(mean) / 100).data > 1e-12 * scale):
        warn(
            "The matrix is symmetric but for differences that are tiny beside its largest entry. "
            "They were taken for round-off, and averaged. For arcs, give A + A.T."
        )
    return mean, True


def _is_laplacian(entries: sp.coo_array, scale: float) -> bool:
    rows, columns = entries.coords
    others = entries.data[rows != columns]
    if not np.any(others < -STRAY_ENTRY * scale) or np.any(others > STRAY_ENTRY * scale):
        return False
    scaled = entries.data / 4  # so that a row's absolute sum cannot overflow
    sums, sizes = np.bincount(rows, scaled), np.bincount(rows, np.abs(scaled))
    return bool(np.all(np.abs(sums) <= ROW_SUM * sizes + STRAY_ENTRY * scale))
