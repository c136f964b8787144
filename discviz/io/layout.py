"""Which row of an edge list is its header, and which columns are the ends and the weight."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from discviz.errors import InputError
from discviz.io.numerals import is_number, is_whole
from discviz.io.options import (
    SOURCE_NAMES,
    TARGET_NAMES,
    WEIGHT_NAMES,
    Columns,
    listing,
    option,
    plain,
)
from discviz.io.table import SAMPLE, Row, Table, names_both_ends
from discviz.problems.cleaning import warn

# Headers that could also be an edge, so they count only if the rows below do not use them.
_LIKELY_ENDS = re.compile(
    r"u v|i j|row col(umn)?|head tail|start end|origin destination|parent child|sender rec\w+"
    r"|(?P<stem>[a-z]{2,})[1a] (?P=stem)[2b]"
)
# Years, dates as yyyymmdd, and Unix times in seconds and milliseconds.
_TIME_RANGES = [(1900, 2040), (19000101, 20401231), (6e8, 2.2e9), (6e11, 2.2e12)]
_FILLERS = ("", "->", "--", "<->", "→")
_NO_WEIGHTS = f"{option('weight', 'none')} gives every edge weight 1"


@dataclass(frozen=True)
class Layout:
    """An edge list's rows, and the index of each column that matters."""

    body: Table
    header: Row
    source: int
    target: int
    weight: int | None


def named_header(table: Table, columns: Columns) -> int | None:
    """The row near the top that names the ends, or the columns that the user chose."""
    chosen = [columns.source, columns.target, None if columns.unweighted else columns.weight]
    names = [name.casefold() for name in chosen if name and not is_whole(name)]
    wanted = set(names[:2])  # enough to find the header, which a message about the third can list
    for i, row in enumerate(table.rows[:20]):
        if names_both_ends(row) or (wanted and wanted <= {cell.casefold() for cell in row}):
            among_edges = i > 1 and all(len(above) == len(row) for above in table.rows[:i])
            return None if among_edges and table.lines[i] == table.lines[i - 1] + 1 else i
    return None


def find_layout(table: Table, columns: Columns) -> Layout:
    header, body = _split_header(table, columns)
    if not body.rows:
        raise InputError("The file has no edges.")
    width = len(header) or max(map(len, body.rows))
    if width < 2:
        raise InputError(f"Line {body.lines[0]}: an edge needs two ends, and no line has two.")
    source = _column("source", columns.source, SOURCE_NAMES, header, width)
    target = _column("target", columns.target, TARGET_NAMES, header, width)
    weight = None
    if not columns.unweighted:
        weight = _column("weight", columns.weight, WEIGHT_NAMES, header, width, (source, target))
    free = [i for i in range(width) if i not in (source, target, weight)]
    free = [i for i in free if any(len(row) > i and row[i] not in _FILLERS for row in body.rows)]
    if source is None or target is None:
        missing = (source is None) + (target is None)
        if len(free) < missing or (header and len(free) > missing and not _leads(header, body)):
            raise InputError(
                f"Which columns are the ends? The file has {listing(header) if header else width}. "
                f"Give names or positions, as in {option('source', 1)} and {option('target', 2)}."
            )
        source = free.pop(0) if source is None else source
        target = free.pop(0) if target is None else target
    if len({source, target, weight}) < 3:
        raise InputError("The source, the target and the weight must be different columns.")
    if weight is None and free and not columns.unweighted:
        weight = _unnamed_weight(header, body, free)
    return Layout(body, header, source, target, weight)


def _split_header(table: Table, columns: Columns) -> tuple[Row, Table]:
    index = named_header(table, columns)
    commented = bool(table.rows) and len(table.comment) == len(table.rows[0])
    outranked = index is not None and not any(map(is_number, table.rows[index]))
    if commented and names_both_ends(table.comment) and not outranked:
        return table.comment, table
    if index is not None:
        if index and len(table.rows[index - 1]) == len(table.rows[index]):
            table.report_heading(index)  # it could have been an edge, so the user is told
        header, body = table.rows[index], table.after(index + 1)
        numbered = all(
            len(row) == len(header) + 1 and row[0] == str(i) for i, row in enumerate(body.rows, 1)
        )
        return ("", *header) if numbered and body.rows else header, body  # R's row names
    table = table.skip_title(table.title_rows())
    table = table.skip_title(_is_size_line(table))
    if len(table.rows) > 1 and _starts_with_header(table):
        set_apart = not table.delimiter and table.lines[1] > table.lines[0] + 1
        is_title = set_apart and not any(plain(cell) in WEIGHT_NAMES for cell in table.rows[0])
        return () if is_title else table.rows[0], table.after(1)
    return (), table


def _is_size_line(table: Table) -> bool:
    """Whether the first row is 'm', 'n', 'n m' or 'n n m' rather than an edge."""
    if len(table.rows) < 2 or not all(map(is_whole, table.rows[0])):
        return False
    *sizes, count = map(int, table.rows[0])
    if not sizes:
        return len(table.rows[1]) > 1
    if len(sizes) > 2 or sizes[0] != sizes[-1] or count != len(table.rows) - 1:
        return False
    ends = [cell for row in table.rows[1:] for cell in row[:2]]
    if not all(is_whole(end) and int(end) <= sizes[0] for end in ends):
        return False
    if len(table.rows[1]) == len(table.rows[0]) == 2 and count <= sizes[0]:
        warn(f"Line {table.lines[0]} was read as an edge. If it gives the sizes, put # before it.")
        return False
    return True


def _starts_with_header(table: Table) -> bool:
    first, below = table.rows[0], table.rows[1:SAMPLE]
    if len(first) < 2 or any(map(is_number, first)):
        return False
    if any(cell in first[:2] for row in table.rows[1:] if row != first for cell in row[:2]):
        return False
    if any(_is_numeric(below, i) for i in range(len(first))):
        if len(first) > 2 and not any(plain(cell) in WEIGHT_NAMES for cell in first):
            table.report_heading()
        return True
    likely = _LIKELY_ENDS.fullmatch(" ".join(map(plain, first[:2])))
    if likely and not plain(below[0][0]).startswith(likely["stem"] or " "):
        table.report_heading()
        return True
    if len({cell for row in below for cell in row[:2]}) <= len(below):
        warn(
            f"Line {table.lines[0]} was read as an edge that touches no other. If it is a header, "
            f"give {option('source', first[0])} and {option('target', first[1])}."
        )
    return False


def _is_numeric(rows: Sequence[Row], column: int) -> bool:
    cells = [row[column] for row in rows[:SAMPLE] if column < len(row) and row[column]]
    return bool(cells) and all(map(is_number, cells))


def _leads(header: Row, body: Table) -> bool:
    """Whether the first two columns are plainly the ends, though the header does not say so."""
    if _LIKELY_ENDS.fullmatch(" ".join(map(plain, header[:2]))):
        return True
    return [i for i in range(len(header)) if not _is_numeric(body.rows, i)] == [0, 1]


def _column(
    role: str,
    choice: str | None,
    usual: Sequence[str],
    header: Row,
    width: int,
    taken: Sequence[int | None] = (),
) -> int | None:
    if choice is None:
        searches = [[i for i, cell in enumerate(header) if plain(cell) == name] for name in usual]
    else:
        searches = [
            [i for i, cell in enumerate(header) if cell == choice],
            [i for i, cell in enumerate(header) if cell.casefold() == choice.casefold()],
            [int(choice) - 1] if is_whole(choice) and 1 <= int(choice) <= width else [],
        ]
    for found in searches:
        if len(found) > 1:
            raise InputError(
                f"Columns {found[0] + 1} and {found[1] + 1} could both be the {role}. "
                f"Choose one, as in {option(role, found[0] + 1)}."
            )
        if found and (choice is not None or found[0] not in taken):
            return found[0]
    if choice is not None:
        known = listing(header) if header else f"no header, and columns 1 to {width}"
        raise InputError(f"{option(role, choice)} names no column. The file has {known}.")
    return None


def _unnamed_weight(header: Row, body: Table, free: list[int]) -> int | None:
    if header:
        names = [header[i] for i in free if header[i] and _is_numeric(body.rows, i)]
        if names:
            warn(
                f"No column is called 'weight', so every edge has weight 1. To use one of "
                f"{listing(names)}, name it, as in {option('weight', names[0])}."
            )
        return None
    choice = f"{option('weight', free[0] + 1)} takes column {free[0] + 1}; {_NO_WEIGHTS}."
    if len(free) > 1:
        line, row = max(zip(body.lines, body.rows, strict=True), key=lambda item: len(item[1]))
        raise InputError(
            f"Line {line} has {len(row)} columns, and no header says which is the weight. {choice} "
            f"{option('format', 'adjacency')} reads a table with a row for each vertex."
        )
    cells = [row[free[0]] for row in body.rows[:SAMPLE] if free[0] < len(row)]
    if cells and not any(map(is_number, cells)):
        raise InputError(f"Column {free[0] + 1} holds text ({cells[0]!r:.60}); {_NO_WEIGHTS}.")
    counts = [cell.partition(".")[0] for cell in cells]
    if len(counts) > 1 and all(map(is_whole, counts)):
        low, high = min(map(int, counts)), max(map(int, counts))
        if any(start <= low and high <= end for start, end in _TIME_RANGES):
            raise InputError(f"Column {free[0] + 1} looks like timestamps, not weights. {choice}")
    return free[0]
