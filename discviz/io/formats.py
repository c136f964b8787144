"""The formats by name, and how a file's format is recognised."""

import re

from discviz.errors import InputError
from discviz.io.arrays import NPY_SIGNATURE
from discviz.io.document import Document

SUFFIXES = {
    "edgelist": (".txt", ".edges", ".edgelist", ".el", ".ncol"),
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "xlsx": (".xlsx",),
    "graphml": (".graphml",),
    "gexf": (".gexf",),
    "gml": (".gml",),
    "pajek": (".net", ".pajek", ".paj"),
    "mtx": (".mtx", ".mm"),
    "metis": (".graph", ".metis"),
    "dimacs": (".dimacs", ".col", ".clq", ".gr"),
    "npz": (".npz",),
    "npy": (".npy",),
    "orlib": (".scp",),
    "hmetis": (".hgr", ".hmetis"),
    "sets": (".sets",),
}
_OPENINGS = {
    "graphml": r"(?=<)[\s\S]*?<(\w+:)?graphml[\s>]",
    "gexf": r"(?=<)[\s\S]*?<(\w+:)?gexf[\s>]",
    "pajek": r"(?i)\*(vertices|network)\s",
    "gml": r"(?i)((creator|version)\s.*\s+){0,2}graph\s*\[",
    "dimacs": r"(c\b.*\n+)*+p\s+[a-z]+[ \t]+\d+[ \t]+\d+",
}
_FOREIGN = {
    "JSON": r"[\[{]\s*[\[{]|\{\s*\"[^\"]*\"\s*:",
    "Graphviz DOT": r"(strict\s+)?(di)?graph\b[^{\n]*+\s*+\{(?!['}])",
    "HTML or XML": r"(?i)<(\?xml|!doctype|html)",
    "a Git LFS pointer": r"version https://git-lfs",
    "UCINET DL": r"(?i)dl[\s,]+n\s*=",
    "GDF": r"nodedef>",
    "an adjacency list": r"(\d+:([ \t]+\d+,?)*+[ \t]*(\n|\Z)){3}",
}
# These would pass for edge lists, of the wrong graph.
_FOREIGN_SUFFIXES = {
    ".adjlist": "an adjacency list",
    ".lgl": "LGL",
    ".sif": "Cytoscape's SIF",
    ".tgf": "Trivial Graph Format",
}
_PRINTED_BY_PYTHON = {
    "Its rows are in brackets. Take the brackets out.": (
        r"\[\s*\(|([(\[][^()\[\]\n]*+[)\]],?[ \t]*(\n|\Z)){2}"
    ),
    "Its vertices are tuples, whose commas and spaces hide the columns. Renumber them.": (
        r"\([^(),\n]*+, [^()\n]*+\)[ ,]\([^(),\n]*+, "
    ),
}


def by_suffix(suffix: str) -> str | None:
    return next((name for name, suffixes in SUFFIXES.items() if suffix in suffixes), None)


def recognise(document: Document) -> str | None:
    """The format that the content announces, or else the one that the suffix suggests."""
    if document.data.startswith(NPY_SIGNATURE):
        return "npy"
    if is_archive(document):
        names = document.archive_names()
        if "[Content_Types].xml" in names:
            return "xlsx"
        if any(name.endswith(".npy") for name in names):
            return "npz"
        raise InputError("This zip archive is neither .xlsx nor .npz. Unpack it first.")
    if document.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or encrypted Excel file. Save it as .xlsx or CSV.")
    if re.match(r"(?i)\s*%+ ?MatrixMarket", document.text):
        return "mtx"
    comments = re.match(r"(\s*+[#%].*)*+\s*", document.text)
    start = comments.end() if comments else 0
    opening = document.text[start : start + 2**16]
    for name, pattern in _OPENINGS.items():
        if re.match(pattern, opening):
            return name
    foreign = (name for name, pattern in _FOREIGN.items() if re.match(pattern, opening))
    if unread := next(foreign, _FOREIGN_SUFFIXES.get(document.suffix)):
        raise InputError(f"This looks like {unread}, which discviz does not read.")
    for advice, pattern in _PRINTED_BY_PYTHON.items():
        if re.match(pattern, opening):
            raise InputError(f"This edge list is written as Python prints it. {advice}")
    return by_suffix(document.suffix)


def is_archive(document: Document) -> bool:
    return document.data.startswith(b"PK\x03\x04")
