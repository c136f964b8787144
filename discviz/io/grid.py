"""Tables that are matrices: adjacency tables, and set systems with a row for each set."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np

from discviz._arrays import Floats
from discviz.errors import InputError
from discviz.io import limits
from discviz.io.labels import folded, numbering
from discviz.io.numerals import is_number, is_whole, numbers
from discviz.io.options import listing, option, plain
from discviz.io.table import Row, Table, is_total
from discviz.problems.cleaning import RawGraph, from_matrix, warn

_CORNERS = ("", "id", "index", "label", "name", "node", "row", "set", "setid", "vertex")
_TRUTH = {"true": "1", "false": "0"}


def is_adjacency(table: Table) -> bool:
    """Whether a table with no source and target columns has a row for each vertex."""
    table = table.after(table.title_rows())
    if len(table.rows) < 2:
        return False
    if _is_labelled(table):
        return True
    top = table.rows[0]
    numbered = _counts_up(top) and len(table.rows) == len(top) + 1
    body = table.after(int(numbered or not any(map(is_number, top))))
    margin, n = int(not is_number(body.rows[0][0])), len(body.rows)
    if n < 3 or any(len(row) != n + margin for row in body.rows):
        return False
    cells = [row[margin:] for row in body.rows]
    if not all(map(is_number, cells[0])):
        return False
    if n > 5 or all(not row[i].strip("0.,") for i, row in enumerate(cells)):
        return True
    # So small a square could be an edge list, whose first two columns would be vertex numbers.
    leading = {cell for row in cells for cell in row[:2]}
    if all(map(is_whole, leading)):
        return leading <= {"0", "1"}
    return all(map(is_number, leading)) and (n > 3 or cells == list(zip(*cells, strict=True)))


def adjacency(table: Table) -> RawGraph:
    """The graph of a square table with labels above, beside, both or neither. Blank means 0."""
    table = _tidied(table)
    top, side = table.rows[0], table.column(0)
    width = max(map(len, table.rows))
    if not top[0] or _is_labelled(table):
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
    if not (has_header or has_margin):
        _check_rectangle(body, n)
    order = _column_order(above, labels) if has_header else list(range(n))
    matrix = _values(_without_diagonal_marks(body, has_margin, order), has_margin, n, blank="0")
    return from_matrix(matrix[:, order], labels)


def matrix(table: Table) -> Floats:
    """The numbers of a table, without any title, header, total or column of names."""
    table = _tidied(table)
    top = table.rows[0]
    has_header = len(table.rows) > 1 and _is_header(table)
    body = table.after(has_header)
    width = len(body.rows[0])
    has_margin = width > 1 and (
        not any(map(_is_entry, body.column(0)))
        or (has_header and not is_number(top[0]) and plain(top[0]) in _CORNERS)
        or (has_header and _counts_up(tuple(body.column(0))) and width == len(top) + 1)
    )
    if has_header:
        width = len(top) + (has_margin and width > len(top))
    _check_rectangle(body, width)
    return _values(body, has_margin, width - has_margin, blank="")


def _is_labelled(table: Table) -> bool:
    """Whether a header's names, or most of them, come again down one side."""
    if max(map(len, table.rows[:3])) + 3 < len(table.rows):
        return False
    for i, top in enumerate(table.rows[:2]):
        below = table.rows[i + 1 :]
        if _labels_agree(top, below):
            return True
        if not below or not any(is_number(cell) for row in below for cell in row[1:]):
            continue
        if is_number(top[0]):  # the corner is 0 or missing, and only an exact match is safe
            continue
        names = {folded(cell) for cell in top if cell}
        for side in (0, -1):
            matches = len(names & {folded(row[side]) for row in below})
            numeric = all(is_number(cell) for row in below for cell in row[1:-2] if cell and row[0])
            paired = len(top) > 3 or all(is_number(row[1]) for row in below if row[1:] and row[1])
            if matches >= max(2, 0.6 * len(below)) and numeric and paired:
                return True
    return False


def _labels_agree(top: Row, below: Sequence[Row]) -> bool:
    """Whether the table is square with the same labels on both sides, whatever its cells hold."""
    n = len(below)
    fits = n > 2 and len(top) - n in (0, 1) and max(map(len, below)) == n + 1
    return fits and sorted(top[-n:]) == sorted(row[0] for row in below)


def _without_diagonal_marks(body: Table, margin: int, order: Sequence[int]) -> Table:
    """Blank a diagonal filled with one mark, such as '-' or 'NA': loops are dropped anyway."""
    places = [(row, margin + column) for row, column in zip(body.rows, order, strict=True)]
    marks = {row[at : at + 1] for row, at in places}
    if len(marks) != 1 or any(re.search(r"\d", cell) for cell in marks.pop()):
        return body
    return replace(body, rows=[(*row[:at], "", *row[at + 1 :]) for row, at in places])


def _tidied(table: Table) -> Table:
    """The table with one header row at most, its row names first, and no notes or totals."""
    table = table.skip_title(table.title_rows())
    if not table.rows:
        raise InputError("The file holds no table.")
    wordy = list(takewhile(lambda row: not any(map(_is_entry, row)), table.rows[:3]))
    if not wordy or len(wordy) == len(table.rows):
        return table.without_total()
    table = table.skip_title(max(range(len(wordy)), key=lambda i: len(set(wordy[i]) - {""})))
    table = table.without_total()
    top, second = table.rows[:2]
    if not second[0] and not any(map(_is_entry, second)):
        table.after(1).report_heading()
        table = replace(
            table, rows=[top, *table.rows[2:]], lines=[table.lines[0], *table.lines[2:]]
        )
    body, width = table.after(1), max(map(len, table.rows))
    texts = [i for i in range(width) if _is_text(body.column(i))]
    totals = [width - 1] if len(top) == width and is_total(top[-1]) else []
    extra = texts[1:] + [i for i in totals if top[i] not in body.column(0)]
    if (texts[:1] in ([], [0]) and not extra) or len(texts) == width or len(top) < width - 1:
        return table
    if len(top) < width and texts[:1] != [width - 1]:
        return table
    if dropped := extra + [i for i in texts[:1] if 0 < i < width - 1]:
        warn(f"Columns of text or totals were left out: {listing(str(i + 1) for i in dropped)}.")
    order = texts[:1] + [i for i in range(width) if i not in texts and i not in extra]
    padded = (row + ("",) * (width - len(row)) for row in table.rows)
    return replace(table, rows=[tuple(row[i] for i in order) for row in padded])


def _is_text(cells: Sequence[str]) -> bool:
    """Whether a column is words throughout. Marks such as 'x' may be data, and are not."""
    return (
        len(cells) > 1
        and all(cells)
        and not any(map(_is_entry, cells))
        and (len(set(cells)) == len(cells) or max(map(len, cells)) > 3)
    )


def _column_order(above: Sequence[str], labels: Sequence[str]) -> list[int]:
    """For each row's label, the column that has it."""
    for key in (str, folded):
        position = {key(label): i for i, label in enumerate(above)}
        if len(position) == len(labels) and position.keys() == set(map(key, labels)):
            return [position[key(label)] for label in labels]
    odd = sorted(set(above) ^ set(labels))
    fault = f"only one side has {listing(odd)}" if odd else "a label is repeated"
    raise InputError(f"The rows and the columns must have the same labels, but {fault}.")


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
            raise InputError(f"Line {line} has length {len(row)}, not {width}.")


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
