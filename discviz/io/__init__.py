"""Reading and writing graphs and set systems, one module per format."""

from discviz.io.reading import read_graph, read_matrix
from discviz.io.writing import write_graph

__all__ = ["read_graph", "read_matrix", "write_graph"]
