"""Edge lists: one edge to a row, in text, CSV or TSV."""

import ast
import csv
import io
import re
import sys
import unicodedata
from collections.abc import Iterator
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from discviz._arrays import Ints
from discviz.errors import InputError
from discviz.io.attributes import Edge, assemble
from discviz.io.document import Document
from discviz.io.labels import folded, labelled_edges, number_names, require_labels
from discviz.io.layout import Layout, find_layout
from discviz.io.numerals import is_number, numbers, on_lines
from discviz.io.options import Columns, listing
from discviz.io.table import SPREADSHEET_ERRORS, Table, is_total, words
from discviz.problems.cleaning import RawGraph, warn
from discviz.problems.graph import Graph

HEADER = ("source", "target", "weight")
_MISSING = {"NaN", "nan", "NA", "N/A", "NULL", "null", *SPREADSHEET_ERRORS}
_WITH_DICTIONARY = re.compile(r"""([^{]+)[\s,;](\{(?:['"].*)?\})""")


def from_table(table: Table, columns: Columns) -> RawGraph:
    layout = find_layout(table, columns)
    body, lone = _edge_rows(layout)
    ends = chain.from_iterable(map(itemgetter(layout.source, layout.target), body.rows))
    names, numbered = number_names(chain(ends, lone))
    m = len(body.rows)
    weights: Any = np.ones(m)
    if layout.weight is not None:
        weights = numbers(body.column(layout.weight), on_lines(body.lines), body.delimiter)
    pairs = numbered[: 2 * m].reshape(-1, 2)
    labels, vertex = _vertices(names)
    return RawGraph(labels, vertex[pairs], weights, lines=body.lines)


def has_dictionaries(document: Document) -> bool:
    """Whether the lines are like ``a b {'weight': 2}``, as networkx writes them by default."""
    first = re.search(r"^[^\S\n]*[^\s#%].*", document.text, re.MULTILINE)
    return bool(first and _WITH_DICTIONARY.fullmatch(first[0].strip()))


def from_dictionaries(document: Document, columns: Columns) -> RawGraph:
    edges = []
    for number, line in document.lines():
        match = _WITH_DICTIONARY.fullmatch(line)
        ends = words(match[1]) if match else []
        ends = re.split("[,;]", ends[0]) if len(ends) == 1 else ends
        if not match or len(ends) != 2:
            raise InputError(f"Line {number}: expected two names and a {{...}} of attributes.")
        literal = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", match[2])  # numpy 2 prints np.float64(2.0)
        try:
            values = {str(key): str(value) for key, value in ast.literal_eval(literal).items()}
        except (ValueError, SyntaxError, TypeError, AttributeError, MemoryError, RecursionError):
            raise InputError(f"Line {number}: cannot read the attributes {literal:.60}.") from None
        edges.append(Edge(ends[0], ends[1], values))
    vertices = dict.fromkeys(end for edge in edges for end in (edge.source, edge.target))
    return assemble(list(vertices), edges, columns)


def rows(graph: Graph) -> Iterator[tuple[Any, ...]]:
    """A row for each edge, then one with just its name for each isolated vertex."""
    require_labels(graph, r"(?!\s)[^\x00-\x1f\ufeff\ufffe\uffff]{1,32767}(?<!\s)", "An edge list")
    if len({unicodedata.normalize("NFC", str(label)) for label in graph.labels}) < graph.n:
        raise InputError("An edge list cannot tell apart two Unicode spellings of one label.")
    yield from labelled_edges(graph)
    for vertex in np.setdiff1d(np.arange(graph.n), graph.ends):
        yield (graph.labels[vertex],)


def write_delimited(graph: Graph, delimiter: str) -> bytes:
    text = io.StringIO()
    minimal = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    quoted = csv.writer(text, delimiter=delimiter, lineterminator="\n", quoting=csv.QUOTE_ALL)
    minimal.writerow(HEADER)
    for row in rows(graph):
        (quoted if row[0][0] in "#%`" else minimal).writerow(row + ("",) * (3 - len(row)))
    return text.getvalue().encode()


def write_text(graph: Graph) -> bytes:
    """Space-separated, under a commented header, as ``nx.read_weighted_edgelist`` expects."""

    def word(cell: Any) -> str:
        text = str(cell)
        return '"' + text.replace('"', '""') + '"' if re.search(r'^[#%`]|[\s",;|{]', text) else text

    lines = (" ".join(map(word, row)) + "\n" for row in rows(graph))
    return f"# {' '.join(HEADER)}\n{''.join(lines)}".encode()


def _vertices(names: list[str]) -> tuple[list[str], Ints]:
    """The distinct vertices, and which one each name means. Warns of names that look mistaken."""
    if suspects := [name for name in names if name in _MISSING]:
        warn(f"Names that look like missing values were read as vertices: {listing(suspects)}.")
    if keys := [name for name in names[:40] if name.endswith(":")]:
        warn(f"{listing(keys)} were read as vertices. If they open headings, put # before each.")
    # An accent may be part of its letter or a character of its own; both spell the same name.
    spellings: dict[str, str] = {}
    meant = [spellings.setdefault(unicodedata.normalize("NFC", name), name) for name in names]
    index = {name: i for i, name in enumerate(spellings.values())}
    seen: dict[str, str] = {}
    for name in index:
        if (twin := seen.setdefault(folded(name), name)) != name and len(name + twin) > 2:
            warn(f"Names that differ only slightly, such as {listing([twin, name])}, stay apart.")
            break
    return list(index), np.array([index[name] for name in meant], dtype=np.int64)


def _edge_rows(layout: Layout) -> tuple[Table, list[str]]:
    """The rows that are edges, and the names that stand alone on a row."""
    body, header, source, target = layout.body, layout.header, layout.source, layout.target
    last, widest = max(source, target), len(header) or sys.maxsize
    kept, lines, lone = [], [], []
    for line, row in zip(body.lines, body.rows, strict=True):
        if last < len(row) <= widest and row[source] and row[target]:
            if row != header:  # joined files repeat it
                kept.append(row)
                lines.append(line)
            continue
        cells = [cell for cell in row if cell]
        if len(row) > widest:
            raise InputError(
                f"Line {line} has {len(row)} cells, but the header has {widest}. "
                "Put quotes round a name or a number that contains the delimiter."
            )
        if len(cells) == 1 and len(row) - 1 in (source, target):
            lone.append(cells[0])
        elif line == body.lines[-1] and is_total(cells[0]):
            warn(f"Line {line} was skipped as a total.")
        elif header and line == body.lines[0] and not (row[0] or any(map(is_number, cells))):
            warn(f"Line {line} was skipped as a row of units.")
        else:
            raise InputError(f"Line {line}: an edge needs two ends, but has {listing(row)}.")
    if lone:
        warn(f"A name alone on its line was read as a vertex, not an edge: {listing(lone)}.")
    return Table(kept, lines, body.delimiter), lone
