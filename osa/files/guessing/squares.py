"""Square tables, which name the same things down the side and along the top."""

from osa.files.guessing.vocabulary import words
from osa.files.table import Layout, Role, Table, cell_at
from osa.files.values import text

_CORNER_WITHIN = 12
"""Rows and columns: titles and a key may come first."""


def square_layout(table: Table) -> Layout | None:
    """The layout of a matrix of who should be near whom. Half of it may be blank."""
    for header, row in enumerate(table.rows[:_CORNER_WITHIN]):
        for side in range(min(_CORNER_WITHIN, len(row))):
            along = _labels([text(cell) for cell in row[side + 1 :]])
            if len(along) < 2:
                break
            below = table.rows[header + 1 : header + 2 * len(along) + _CORNER_WITHIN]
            down = _labels([text(cell_at(each, side)) for each in below])
            shared = along & down
            # A list whose rows are numbered 1, 2, 3 has such numbers in its first row, too.
            is_numbered = all(label.isdigit() for label in shared) and shared != along
            if len(shared) >= max(2, 0.6 * len(along), 0.5 * len(down)) and not is_numbered:
                return Layout(Role.CLOSENESS, header, {"team": side}, notes=table.layout.notes)
        if len(row) - row.count("") > max(2, table.width / 2):
            break  # This row is the header of a list.
    return None


def _labels(cells: list[str]) -> set[str]:
    return set(map(words, cells)) - {""}
