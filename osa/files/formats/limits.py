"""How much is read. Each limit is checked before the memory that it protects is spent."""

from osa.files.faults import Unreadable

MB = 1_000_000
FILE_BYTES = 50 * MB
UNPACKED_BYTES = 200 * MB
ROWS = 200_000
COLUMNS = 500
CELLS = 5_000_000
"""Rows × columns, over all the sheets of a file."""


def check_file(size: int) -> None:
    if size > FILE_BYTES:
        raise Unreadable(
            f"The file is {size / MB:,.0f} MB, and the limit is {FILE_BYTES // MB} MB. "
            "Export only the buildings and columns that you need."
        )


def check_unpacked(size: int) -> None:
    if size > UNPACKED_BYTES:
        raise Unreadable(
            f"The workbook unpacks to {size / MB:,.0f} MB, and the limit is {UNPACKED_BYTES // MB} MB. "
            "Copy the tables that you need to a new workbook."
        )


def check_extent(rows: int, columns: int, sheet: str = "") -> None:
    what = f"Sheet '{sheet}'" if sheet else "The file"
    for count, limit, noun in ((rows, ROWS, "rows"), (columns, COLUMNS, "columns")):
        if count > limit:
            raise Unreadable(
                f"{what} goes past the limit of {limit:,} {noun}. "
                f"Delete the {noun} that you do not need, and any stray cells beyond the table."
            )
    check_cells(rows * columns)


def check_cells(cells: int) -> None:
    if cells > CELLS:
        raise Unreadable(
            f"The file goes past the limit of {CELLS:,} cells. "
            "Delete the sheets and columns that you do not need."
        )
