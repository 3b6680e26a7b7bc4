"""Text that is too long for a cell goes on in a sheet of its own, and is joined again on reading."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from osa.files.table import Row, Table, cell_at
from osa.files.values import Cell, text

SHEET = "Long cells"
HEADERS = ("Number", "The cell goes on")

_MOST_UNITS = 32_767
"""Excel's limit, in UTF-16 units."""
_PIECE = 16_000
_GOES_ON = re.compile(rf"… \[goes on in the sheet '{SHEET}', number (\d+)\]\Z")


def pieces(long: str) -> Iterator[str]:
    """Each between bars, since the spaces at the ends of a cell are trimmed on reading."""
    return (f"|{long[start : start + _PIECE]}|" for start in range(0, len(long), _PIECE))


def joined(cells: Iterable[Cell]) -> str:
    return "".join(text(cell)[1:-1] for cell in cells)


class Overflow:
    """The rows of the sheet."""

    def __init__(self) -> None:
        self.rows: list[Row] = []
        self._count = 0

    def fitted(self, cell: str) -> str:
        if len(cell) < _PIECE or len(cell.encode("utf-16-le", "surrogatepass")) < 2 * _MOST_UNITS:
            return cell
        self._count += 1
        self.rows += ((self._count, piece) for piece in pieces(cell[_PIECE:]))
        return f"{cell[:_PIECE]}… [goes on in the sheet '{SHEET}', number {self._count}]"


def made_whole(sheets: Sequence[Table]) -> list[Table]:
    """A cell whose rest is missing keeps its words about where that went."""
    rests: dict[str, list[Cell]] = {}
    for row in (row for table in sheets if table.sheet == SHEET for row in table.rows[1:]):
        rests.setdefault(text(cell_at(row, 0)), []).append(cell_at(row, 1))

    def whole(cell: Cell) -> Cell:
        found = isinstance(cell, str) and len(cell) > _PIECE // 2 and _GOES_ON.search(cell)
        return text(cell)[: found.start()] + joined(rests[found[1]]) if found and found[1] in rests else cell

    return [replace(t, rows=tuple(tuple(map(whole, row)) for row in t.rows)) if rests else t for t in sheets]
