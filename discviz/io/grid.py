"""Tables that are matrices: adjacency tables, and set systems with a row for each set."""

from collections.abc import Sequence

import numpy as np

from discviz._arrays import Floats
from discviz.errors import InputError
from discviz.io import limits
from discviz.io.labels import numbering
from discviz.io.numerals import is_number, is_whole, numbers
from discviz.io.options import listing, option, plain
from discviz.io.table import Row, Table
from discviz.problems.cleaning import RawGraph, from_matrix, warn

_CORNERS = ("", "id", "index", "label", "name", "node", "row", "set", "setid", "vertex")
_TRUTH = {"true": "1", "false": "0"}


def is_adjacency(table: Table) -> bool:
    """Whether a table with no source and target columns has a row for each vertex."""
    table = table.after(table.title_rows())
    if len(table.rows) < 2:
        return False
    top, n = table.rows[0], len(table.rows)
    if len(top) >= n - 1 and set(top[1 - n :]) == {row[0] for row in table.rows[1:]}:
        if len(top) == n - 1:
            return n > 2 and max(map(len, table.rows)) == n
        if len(top) == n and len(set(top[1:])) == n - 1 > 1:
            return n > 3 or not is_number(top[0])
    if not top[0] and len(top) > 4:
        return True  # labelled, but not alike on both sides: reading it will say so
    body = table.after(int(not any(map(is_number, top))))
    margin = int(not is_number(body.rows[0][0]))
    n = len(body.rows)
    if n < 2 or any(len(row) != n + margin for row in body.rows):
        return False
    if not all(is_number(cell) for cell in body.rows[0][margin:]):
        return False
    if n > 5:
        return True
    # So small a square could be an edge list, whose first two columns would be vertex numbers.
    cells = [row[margin:] for row in body.rows]
    return (
        all(not row[i].strip("0.,") for i, row in enumerate(cells))
        or (n > 2 and all(cell in ("0", "1") for row in cells for cell in row))
        or (
            all(is_number(cell) for row in cells for cell in row[:2])
            and not all(is_whole(cell) for row in cells for cell in row[:2])
            and (n > 3 or cells == list(zip(*cells, strict=True)))
        )
    )


def adjacency(table: Table) -> RawGraph:
    """The graph of a square table with labels above, beside, both or neither. Blank means 0."""
    table = table.skip_title(table.title_rows())
    if not table.rows:
        raise InputError("The file has no edges.")
    top, side = table.rows[0], table.column(0)
    both = set(top[1 - len(side) :]) == set(side[1:]) and len(set(side[1:])) == len(side) - 1 > 1
    width = max(map(len, table.rows))
    if (both and (len(top) < width or not is_number(top[0]) or width > 3)) or not top[0]:
        has_header = has_margin = True
    else:
        has_header = not any(map(is_number, top)) or len(side) == width + 1
        has_margin = not any(map(is_number, side[has_header:]))
    body = table.after(has_header)
    n = len(body.rows)
    limits.check_cells(n * n - sum(map(len, body.rows)))
    above = top[has_margin and (len(top) > n or not top[0]) :] if has_header else ()
    if (len(above) if has_header else width - has_margin) != n:
        raise InputError(
            f"An adjacency table must be square, but this has {n} rows and {width - has_margin} "
            f"columns. If it is an edge list, give {option('format', 'edgelist')}."
        )
    labels = body.column(0) if has_margin else list(above) or numbering(n, first=0)
    if has_header and set(above) != set(labels):
        odd = sorted(set(above) ^ set(labels))
        raise InputError(f"The rows and columns must have the same labels, unlike {listing(odd)}.")
    if not (has_header or has_margin):
        _check_rectangle(body, n)
    matrix = _values(body, has_margin, n, blank="0")
    if has_header:
        position = {label: i for i, label in enumerate(above)}
        matrix = matrix[:, [position[label] for label in labels]]
    return from_matrix(matrix, labels)


def matrix(table: Table) -> Floats:
    """The numbers of a table, without any title, header or column of names."""
    table = table.skip_title(table.title_rows())
    if not table.rows:
        raise InputError("The file holds no matrix.")
    top = table.rows[0]
    has_header = len(table.rows) > 1 and _is_header(table)
    body = table.after(has_header)
    width = len(body.rows[0])
    has_margin = width > 1 and (
        not any(map(_is_entry, body.column(0)))
        or (has_header and not is_number(top[0]) and plain(top[0]) in _CORNERS)
        or (has_header and all(len(row) == len(top) + 1 for row in body.rows))
    )
    if has_header and len(top) > width:
        width = len(top)
    _check_rectangle(body, width)
    return _values(body, has_margin, width - has_margin, blank="")


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in _TRUTH


def _is_header(table: Table) -> bool:
    top = table.rows[0]
    if not any(map(_is_entry, top)):
        return True
    named = not _is_entry(top[0])
    if not _counts_up(top[named:]):
        return False
    if named and plain(top[0]) in _CORNERS:
        return True
    signs = all(cell in ("0", "1", "-1") for row in table.rows[1:] for cell in row[named:])
    if signs and len(top) - named > 2:
        warn(f"Line {table.lines[0]} was read as column numbers, not as a row of the matrix.")
        return True
    return False


def _counts_up(cells: Row) -> bool:
    return bool(cells) and list(cells) in (numbering(len(cells), 0), numbering(len(cells), 1))


def _check_rectangle(table: Table, width: int) -> None:
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) != width:
            raise InputError(f"Line {line} has {len(row)} cells, where {width} were expected.")


def _values(table: Table, margin: int, width: int, blank: str) -> Floats:
    cells: list[str] = []
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) > margin + width:
            raise InputError(f"Line {line} has {len(row)} cells, more than {margin + width}.")
        cells += row[margin:] + ("",) * (margin + width - len(row))

    def where(i: int) -> str:
        return f"Line {table.lines[i // width]}, column {margin + i % width + 1}"

    values = numbers(_spelt_as_numbers(cells, blank), where, table.delimiter)
    return np.reshape(values, (len(table.rows), width))


def _spelt_as_numbers(cells: Sequence[str], blank: str) -> list[str]:
    spelling = {cell: _TRUTH.get(cell.lower(), cell or blank) for cell in set(cells)}
    return [spelling[cell] for cell in cells]
