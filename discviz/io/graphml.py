"""GraphML. Nested graphs are flattened, and a key's default applies to edges without it."""

import io

import networkx as nx

from discviz.errors import InputError
from discviz.io.attributes import Edge, assemble
from discviz.io.document import Document
from discviz.io.labels import require_labels
from discviz.io.markup import XML_TEXT, parse_xml, required
from discviz.io.options import Columns
from discviz.problems.cleaning import RawGraph
from discviz.problems.graph import Graph


def read(document: Document, columns: Columns) -> RawGraph:
    root, graph = parse_xml(document, "graphml")
    if graph.find(".//hyperedge") is not None:
        raise InputError("The file has hyperedges, which a graph cannot hold.")
    names, defaults = {}, {}
    for key in root.findall("key"):
        if key.get("for", "all") in ("edge", "all"):
            name = names[required(key, "id")] = key.get("attr.name") or required(key, "id")
            if default := key.findtext("default"):
                defaults[name] = default
    usual = "true" if graph.get("edgedefault") == "directed" else "false"
    edges = []
    for edge in graph.iter("edge"):
        values = defaults | edge.attrib
        for data in edge.findall("data"):
            name = required(data, "key")
            values[names.get(name, name)] = data.text or ""
        directed = edge.get("directed", usual) in ("true", "1")
        edges.append(Edge(required(edge, "source"), required(edge, "target"), values, directed))
    return assemble([required(node, "id") for node in graph.iter("node")], edges, columns)


def write(graph: Graph) -> bytes:
    require_labels(graph, XML_TEXT, "GraphML")
    content = io.BytesIO()
    nx.write_graphml_xml(graph.to_networkx(), content)
    return content.getvalue()
