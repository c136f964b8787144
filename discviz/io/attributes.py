"""Graphs that declare their vertices and name their edges' attributes: GraphML, GEXF and GML."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from discviz.errors import InputError
from discviz.io.numerals import numbers
from discviz.io.options import WEIGHT_NAMES, Columns, listing, option, plain
from discviz.problems.cleaning import RawGraph, warn


class Edge(NamedTuple):
    source: str
    target: str
    values: dict[str, str]
    directed: bool = False


def assemble(
    ids: Sequence[str],
    edges: Sequence[Edge],
    columns: Columns,
    labels: Sequence[str] | None = None,
    implied_weight: str | None = None,
) -> RawGraph:
    """Join edges to vertices by id. ``implied_weight`` is an attribute that is 1 by definition."""
    index = {name: i for i, name in enumerate(ids)}
    if len(index) < len(ids):
        raise InputError(f"Two vertices have the id {Counter(ids).most_common(1)[0][0]!r:.60}.")

    def where(i: int) -> str:
        return f"The edge {edges[i].source!r:.60}–{edges[i].target!r:.60}"

    ends = [index.get(end, -1) for edge in edges for end in (edge.source, edge.target)]
    if -1 in ends:
        raise InputError(f"{where(ends.index(-1) // 2)} ends at a vertex that is not declared.")
    name = _weight_name(edges, columns)
    cells = [edge.values.get(name, "1") if name is not None else "1" for edge in edges]
    missing = sum(name not in edge.values for edge in edges)
    if missing and name not in (None, implied_weight):
        warn(f"{missing:,} of {len(edges):,} edges have no {name!r}, and were given weight 1.")
    return RawGraph(
        ids if labels is None else labels,
        np.array(ends, dtype=np.int64).reshape(-1, 2),
        numbers([cell.strip() for cell in cells], where),
        directed=any(edge.directed for edge in edges),
    )


def _weight_name(edges: Sequence[Edge], columns: Columns) -> str | None:
    if columns.unweighted or not edges:
        return None
    names = list(dict.fromkeys(name for edge in edges for name in edge.values))
    if columns.weight in names:
        return columns.weight
    for wanted in WEIGHT_NAMES if columns.weight is None else [plain(columns.weight)]:
        found = [name for name in names if plain(name) == wanted]
        if len(found) > 1:
            raise InputError(
                f"{listing(found)} could each be the weight. "
                f"Choose one, as in {option('weight', found[0])}."
            )
        if found:
            return found[0]
    if columns.weight is not None:
        raise InputError(
            f"{option('weight', columns.weight)} names no edge attribute. "
            f"The edges have {listing(names)}."
        )
    return None
