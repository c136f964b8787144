"""GEXF, in any version."""

import io

import networkx as nx

from discviz.errors import InputError
from discviz.io.attributes import Edge, assemble
from discviz.io.document import Document
from discviz.io.labels import require_labels
from discviz.io.markup import XML_TEXT, parse_xml, required
from discviz.io.options import WEIGHT_NAMES, Columns, option, plain
from discviz.problems.cleaning import RawGraph
from discviz.problems.graph import Graph


def read(document: Document, columns: Columns) -> RawGraph:
    _, graph = parse_xml(document, "gexf")
    titles, defaults = {}, {}
    for attribute in graph.findall("attributes[@class='edge']/attribute"):
        name = required(attribute, "id")
        titles[name] = attribute.get("title", name)
        if default := attribute.findtext("default"):
            defaults[titles[name]] = default
    weight_names = WEIGHT_NAMES if columns.weight is None else (plain(columns.weight),)
    edges = []
    for edge in graph.iter("edge"):
        source, target = required(edge, "source"), required(edge, "target")
        values: dict[str, str] = {}
        for item in edge.iter("attvalue"):
            name = item.get("for") or required(item, "id")
            name, value = titles.get(name, name), required(item, "value")
            if values.setdefault(name, value) != value and plain(name) in weight_names:
                raise InputError(
                    f"The {name!r} of the edge {source!r}–{target!r} changes over time. "
                    f"Export one moment, or give {option('weight', 'none')}."
                )
        directed = edge.get("type", graph.get("defaultedgetype")) == "directed"
        edges.append(Edge(source, target, defaults | edge.attrib | values, directed))
    ids = [required(node, "id") for node in graph.iter("node")]
    return assemble(ids, edges, columns, implied_weight="weight")


def write(graph: Graph) -> bytes:
    require_labels(graph, XML_TEXT, "GEXF")
    content = io.BytesIO()
    nx.write_gexf(graph.to_networkx(), content)
    return content.getvalue()
