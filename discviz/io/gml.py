"""GML. networkx's reader refuses repeated edges, repeated labels and UTF-8, all of which occur."""

import html
import re
import sys
from typing import Any

import networkx as nx

from discviz.errors import InputError
from discviz.io import limits
from discviz.io.attributes import Edge, assemble
from discviz.io.document import Document
from discviz.io.options import Columns
from discviz.problems.cleaning import RawGraph, warn
from discviz.problems.graph import Graph

Pairs = list[tuple[str, Any]]
_TOKEN = re.compile(r'"[^"]*"|[#%].*|[^\s\[\]"]+|\S')
_KEY = re.compile(r"[^\W\d][\w.-]*")


def read(document: Document, columns: Columns) -> RawGraph:
    graphs = _lists(_parse(document.text), "graph")
    if len(graphs) != 1:
        raise InputError(f"Expected one 'graph [ ... ]', not {len(graphs)}.")
    nodes = [_fields(node, "id") for node in _lists(graphs[0], "node")]
    directed = _fields(graphs[0]).get("directed") == "1"
    edges = [
        Edge(edge["source"], edge["target"], edge, directed)
        for edge in (_fields(pairs, "source", "target") for pairs in _lists(graphs[0], "edge"))
    ]
    ids = [node["id"] for node in nodes]
    labels = [node.get("label", node.get("name", node["id"])) for node in nodes]
    if len(set(labels)) < len(set(ids)):
        warn("Some vertices share a label, so all are named by their ids.")
        labels = ids
    return assemble(ids, edges, columns, labels)


def write(graph: Graph) -> bytes:
    return ("\n".join(nx.generate_gml(graph.to_networkx())) + "\n").encode()


def _parse(text: str) -> Pairs:
    stack: list[Pairs] = [[]]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] in "#%":
            continue
        if key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None and _KEY.fullmatch(token):
            key = token.lower() if token.lower() in ("graph", "node", "edge") else token
        elif key is None or token in ("]", '"'):
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(f"Line {line}: {token!r:.60} is out of place in GML.")
        elif token == "[":
            inner: Pairs = []
            stack[-1].append((key, inner))
            stack.append(inner)
            limits.check_nesting(len(stack) - 1)
            key = None
        else:
            stack[-1].append((key, re.sub(r"&#?\w{1,32};", _character, token.strip('"'))))
            key = None
    if key is not None or len(stack) > 1:
        raise InputError("The file is cut short: a list or a value is not finished.")
    return stack[0]


def _character(entity: re.Match[str]) -> str:
    code = entity[0][2:-1]
    # html.unescape would drop or replace control characters.
    if entity[0][1] == "#" and code.isdecimal() and int(code) <= sys.maxunicode:
        return chr(int(code))
    return html.unescape(entity[0])


def _lists(pairs: Pairs, name: str) -> list[Pairs]:
    return [value for key, value in pairs if key == name and isinstance(value, list)]


def _fields(pairs: Pairs, *needed: str) -> dict[str, str]:
    fields = {key: value for key, value in pairs if isinstance(value, str)}
    for name in needed:
        if name not in fields:
            raise InputError(f"A node or an edge has no {name!r}: {fields!r:.100}.")
    return fields
