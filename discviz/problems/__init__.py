"""The inputs: graphs, set systems, and a gallery of each."""

from discviz.problems.cleaning import as_graph
from discviz.problems.graph import Graph

__all__ = ["Graph", "as_graph"]
