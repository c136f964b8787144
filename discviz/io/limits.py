"""How large a file may be. Each limit lies well above real use."""

from discviz.errors import InputError

MAX_BYTES = 512 * 2**20  # on disk, and again once decompressed
MAX_DIMENSION = 10_000_000  # vertices, rows or columns that a header may declare
MAX_CELLS = 20_000_000  # in a spreadsheet, empty ones included
MAX_NESTING = 100  # XML elements or GML lists


def check_bytes(size: int, state: str = "") -> None:
    if size > MAX_BYTES:
        raise InputError(f"The file is over the limit of {MAX_BYTES / 2**20:g} MiB{state}.")


def check_dimensions(*sizes: int) -> None:
    if max(sizes, default=0) > MAX_DIMENSION:
        raise InputError(
            f"The file declares {max(sizes):,} vertices, rows or columns; "
            f"the limit is {MAX_DIMENSION:,}."
        )


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"The sheet is over the limit of {MAX_CELLS:,} cells. Save it as CSV.")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"The file nests deeper than the limit of {MAX_NESTING} levels.")
