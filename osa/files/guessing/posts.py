"""Lists in which a row is a post: some posts have nobody, and some people have two."""

from collections.abc import Iterator

from osa.files.building.roster import plain
from osa.files.table import SECOND_POST, UNFILLED, Role, Table, cell_at
from osa.files.values import is_placeholder, text
from osa.files.vocabulary import says_unfilled

_NAMING = ("entity", "name", "first name", "last name")


def posts_left_out(table: Table) -> Iterator[tuple[int, str]]:
    if table.layout.role is not Role.ENTITIES or "people" in table.layout.columns:
        return
    statuses = [place for place, header in enumerate(table.headers) if "status" in header.casefold()]
    leaders: set[str] = set()
    for row in table.body:
        cells = table.cells(row)
        names = [text(cells[c]) for c in _NAMING if c in cells and not is_placeholder(cells[c])]
        # Beside a name, a status of Vacant is more likely that of a desk.
        is_nameless = not any(" " in name for name in names) and "last name" not in cells
        marks = [text(cell_at(table.rows[row], place)) for place in statuses if is_nameless]
        if cells and any(map(says_unfilled, names + marks)):
            yield row, UNFILLED
        elif name := _leader(table, row):
            if name in leaders:
                yield row, SECOND_POST
            leaders.add(name)


def _leader(table: Table, row: int) -> str:
    """An org chart has a row for each unit, which it calls after whoever leads it: 'Audit (Jo Lee)'."""
    name = text(table.cells(row).get("name", ""))
    return plain(name) if name and any(f"({name})" in text(cell) for cell in table.rows[row]) else ""
