"""The one place where untidy input becomes a clean graph, with a warning for each repair."""

import inspect
import warnings
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse as sp

from discviz._arrays import Bools, Floats, Ints, earliest_equal, groups
from discviz.errors import InputError, RepairWarning
from discviz.problems.graph import Graph
from discviz.problems.matrices import as_matrix

# A Laplacian that was printed to five or six digits still counts as one.
ROW_SUM_TOLERANCE = 1e-4


@dataclass(frozen=True)
class RawGraph:
    """Edges as their source lists them: with loops, repeats, directions and any weights."""

    labels: Sequence[Hashable]
    ends: Ints
    weights: Floats
    directed: bool = False
    parallel: bool = False  # repeated edges are meant, and stay apart
    sorted_ends: bool = False  # the writer put the lower end first, so a reversal looks a repeat
    positions: Floats | None = None
    lines: Sequence[int] | None = None  # where each edge stands in its file
    tolerance: float = 1e-9  # two directions this close, relatively, differ only by rounding

    def name(self, edge: int) -> str:
        """The edge as a message shows it."""
        u, v = (self.labels[end] for end in self.ends[edge])
        return f"{u!r}–{v!r}" + ("" if self.lines is None else f" on line {self.lines[edge]}")


def as_graph(graph: Any, weight: str | None = "weight") -> Graph:
    """Turn a graph in any common form into a ``Graph``, and warn about each repair.

    Self-loops and zero weights are dropped. If every pair is listed once in each direction with
    the same weight, each is one edge; otherwise directions are summed. A Laplacian gives its graph.

    Parameters
    ----------
    graph
        A ``Graph`` (returned as it is), a networkx graph, or a square adjacency matrix or
        Laplacian, dense or sparse. A multigraph's parallel edges stay apart. A 2-D ``pos`` on
        every networkx node says where to draw it.
    weight
        The networkx edge attribute that holds the weights, or None to give every edge weight 1.

    Returns
    -------
    Graph
        With the same vertices, and the edges in the order in which they first appear.

    Raises
    ------
    InputError
        If a weight is negative, NaN, infinite or not a number, or a matrix is not square.

    Warns
    -----
    RepairWarning
        Once for each kind of repair.

    Examples
    --------
    >>> as_graph([[0, 2, 0], [2, 0, 1], [0, 1, 0]]).weights
    array([2., 1.])
    """
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, nx.Graph):
        return clean(_from_networkx(graph, weight))
    if not (sp.issparse(graph) or isinstance(graph, list | tuple) or hasattr(graph, "__array__")):
        is_path = isinstance(graph, str) or hasattr(graph, "__fspath__")
        raise InputError(
            "Expected a Graph, a networkx graph or an adjacency matrix, not "
            f"{type(graph).__name__}." + (" read_graph reads a file." if is_path else "")
        )
    raw = from_matrix(graph)
    if getattr(graph, "dtype", None) == np.float32:
        raw = replace(raw, tolerance=1e-5)
    return clean(raw)


def clean(raw: RawGraph) -> Graph:
    """Check the weights, drop loops and zeros, and merge directions and repeats."""
    bad = np.flatnonzero(~(np.isfinite(raw.weights) & (raw.weights >= 0)))
    if bad.size:
        raise InputError(
            f"The edge {raw.name(bad[0])} has weight {raw.weights[bad[0]]:g}; "
            "weights must be finite and not negative."
        )
    loops = raw.ends[:, 0] == raw.ends[:, 1]
    zeros = (raw.weights == 0) & ~loops
    _report(np.flatnonzero(loops), "Dropped {} self-loop{}", raw.name)
    _report(np.flatnonzero(zeros), "Dropped {} edge{} of weight 0", raw.name)
    kept, weights = _merged(raw, np.flatnonzero(~loops & ~zeros))
    return Graph(raw.labels, raw.ends[kept], weights, positions=raw.positions)


def from_matrix(matrix: Any, labels: Sequence[Hashable] | None = None) -> RawGraph:
    """The entries of an adjacency matrix or a Laplacian, as arcs."""
    entries = sp.coo_array(as_matrix(matrix))
    n, columns = entries.shape
    if n != columns:
        raise InputError(f"An adjacency matrix must be square, not {n} × {columns}.")
    ends, values = np.column_stack(entries.coords).astype(np.int64), entries.data
    off_diagonal = ends[:, 0] != ends[:, 1]
    if _is_laplacian(ends[:, 0], values, off_diagonal):
        warn("The matrix is a Laplacian; its negated off-diagonal entries are the weights.")
        ends, values = ends[off_diagonal], -values[off_diagonal]
    return RawGraph(range(n) if labels is None else labels, ends, values, directed=True)


def pair_groups(ends: Ints, n: int) -> tuple[Ints, Ints]:
    """The first edge of each unordered pair, in order, and for each edge the number of its pair."""
    keys = np.minimum(ends[:, 0], ends[:, 1]) * n + np.maximum(ends[:, 0], ends[:, 1])
    return groups(earliest_equal(np.unique(keys, return_inverse=True)[1]))


def warn(message: str) -> None:
    """Issue a RepairWarning that points at the user's own line of code."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("discviz.", "contextlib")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RepairWarning, stacklevel=level)


def _report(edges: Ints, repair: str, name: Callable[[int], str]) -> None:
    if edges.size == 1:
        warn(f"{repair.format(1, '')}: {name(edges[0])}.")
    elif edges.size:
        warn(f"{repair.format(f'{edges.size:,}', 's')}, such as {name(edges[0])}.")


def _merged(raw: RawGraph, live: Ints) -> tuple[Ints, Floats]:
    """Which of the ``live`` edges remain once directions and repeats are merged, and weights."""
    ends, weights = raw.ends[live], raw.weights[live]
    if not live.size or (raw.parallel and not raw.directed):
        return live, weights
    first, pair = pair_groups(ends, len(raw.labels))
    forward = ends[:, 0] < ends[:, 1]
    if raw.parallel or len(live) == 2 * len(first):
        hidden = raw.sorted_ends and forward.all() and len(first) > 1
        sides = np.isin(np.arange(len(live)), first) if hidden else forward
        halves = _one_of_each_mirrored_pair(pair, sides, weights, raw.tolerance)
        if halves is not None:
            return live[halves], weights[halves]
    totals = np.bincount(pair, weights).astype(float)
    for edge in live[first][np.isinf(totals)][:1]:
        raise InputError(
            f"The weights of the edge {raw.name(edge)} add up to more than a float can hold. "
            "Scale all weights down."
        )
    arcs = 2 * pair + forward
    earliest = np.full(2 * len(first), live[-1])
    np.minimum.at(earliest, arcs, live)
    repeats = earliest[arcs] != live
    reversals = live[~repeats & (forward != forward[first][pair])]
    if raw.directed and (raw.parallel or not reversals.size):
        warn("The data is directed; each arc was made an undirected edge.")
    if raw.parallel:
        return live, weights
    _report(reversals, "Ignored directions and summed {} pair{} listed both ways", raw.name)
    _report(live[repeats], "Summed the weights of {} repeated edge{}", raw.name)
    return live[first], totals


def _one_of_each_mirrored_pair(
    pair: Ints, forward: Bools, weights: Floats, tolerance: float
) -> Ints | None:
    """If every arc has a reverse of equal weight, the earlier of each two; otherwise None."""
    order = np.lexsort((weights, pair))
    there, back = order[forward[order]], order[~forward[order]]
    if np.array_equal(pair[there], pair[back]) and np.allclose(
        weights[there], weights[back], rtol=tolerance, atol=0
    ):
        return np.sort(np.minimum(there, back))
    return None


def _is_laplacian(rows: Ints, values: Floats, off_diagonal: Bools) -> bool:
    if not off_diagonal.any() or np.any(values[off_diagonal] > 0):
        return False
    scaled = values / 4  # so that a row's absolute sum cannot overflow
    sums, sizes = np.bincount(rows, scaled), np.bincount(rows, np.abs(scaled))
    return bool(np.all(np.abs(sums) <= ROW_SUM_TOLERANCE * sizes))


def _from_networkx(graph: Any, weight: str | None) -> RawGraph:
    index = {label: i for i, label in enumerate(graph)}
    edges = [(u, v, data.get(weight)) for u, v, data in graph.edges(data=True)]
    missing = sum(value is None for _, _, value in edges)
    if edges and missing == len(edges) and weight not in (None, "weight"):
        raise InputError(f"No edge has the attribute {weight!r}.")
    if 0 < missing < len(edges):
        warn(f"{missing:,} of {len(edges):,} edges have no {weight!r}, and were given weight 1.")
    return RawGraph(
        list(index),
        np.array([(index[u], index[v]) for u, v, _ in edges], dtype=np.int64).reshape(-1, 2),
        np.array([_edge_weight(*edge) for edge in edges], dtype=float),
        directed=graph.is_directed(),
        parallel=graph.is_multigraph(),
        positions=_positions(graph),
    )


def _edge_weight(u: Hashable, v: Hashable, value: Any) -> float:
    if value is None:
        return 1.0
    try:
        return float(value if isinstance(value, Real) else str(value))
    except (ValueError, OverflowError):
        raise InputError(
            f"The edge {u!r}–{v!r} has weight {value!r:.60}, which is not a usable number."
        ) from None


def _positions(graph: Any) -> Floats | None:
    try:
        points = np.array([position for _, position in graph.nodes(data="pos")])
    except ValueError:
        return None
    numeric = points.shape == (len(graph), 2) and points.dtype.kind in "iuf"
    return points.astype(float) if numeric and np.isfinite(points).all() else None
