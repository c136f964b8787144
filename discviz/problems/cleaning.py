"""The one place where any input becomes a clean graph."""

from discviz.errors import InputError
from discviz.problems.graph import Graph


def as_graph(graph: object) -> Graph:
    """Return ``graph`` as a Graph."""
    if not isinstance(graph, Graph):
        raise InputError(f"Expected a graph, not a {type(graph).__name__}.")
    return graph
