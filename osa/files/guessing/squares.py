"""Square tables, which name the same things down the side and along the top."""

from collections.abc import Sequence

from osa.files.table import Layout, Role, Table, cell_at
from osa.files.values import is_placeholder, number_or_none, text
from osa.files.vocabulary import TABLE_NAMES, words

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


def as_places(table: Table, others: Sequence[Table]) -> Table:
    """A square of rooms, floors or buildings is no square of teams. One of numbers is a list of distances."""
    if table.layout.role is not Role.CLOSENESS or "team" not in table.layout.columns:
        return table
    side, top = table.layout.columns["team"], table.rows[table.layout.header]
    names = _labels([text(cell) for cell in top[side + 1 :]])
    places = _named_in(others, Role.ROOMS, "room", "name", "floor", "building")
    people = _named_in(others, Role.ENTITIES, "entity", "name", "group", "role")
    says_distances = TABLE_NAMES[Role.DISTANCES].search(words(table.name))
    if len(names & places) <= max(len(names) / 2, len(names & people) - bool(says_distances)):
        return table
    pairs = [
        (text(row[side]), text(top[column]), cell)
        for row in table.rows[table.layout.header + 1 :]
        for column, cell in enumerate(row[: len(top)])
        if column > side
        and row[side] not in ("", top[column])
        and top[column] != ""
        and not is_placeholder(cell)
    ]
    numbers = {number_or_none(cell) for _, _, cell in pairs}
    if None in numbers or numbers <= {0, 1}:
        note = (
            "It is a square of places, but holds no distances. List adjacent rooms in the rooms' own table."
        )
        return table.laid_out(Layout(header=table.layout.header, notes=(note,), resembles=Role.DISTANCES))
    titles = " ".join(text(cell) for row in table.rows[: table.layout.header + 1] for cell in row[: side + 1])
    unit = "ft" if {"ft", "feet"} & set(words(f"{table.name} {titles}").split()) else "m"
    note = f"The square is read as a list of distances in {unit}, with a row for each of its cells."
    layout = Layout(Role.DISTANCES, 0, {"from": 0, "to": 1, "distance": 2}, notes=(*table.layout.notes, note))
    return Table(table.file, table.sheet, (("from", "to", f"distance ({unit})"), *pairs), layout)


def _named_in(tables: Sequence[Table], role: Role, *columns: str) -> set[str]:
    cells = {
        cell_at(table.rows[row], table.layout.columns[column])
        for table in tables
        for column in columns
        if table.layout.role is role and column in table.layout.columns
        for row in table.body
    }
    return _labels(list(map(text, cells)))


def _labels(cells: list[str]) -> set[str]:
    return set(map(words, cells)) - {""}
