"""A drawing with a scale as the room list, until a true one comes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from osa.files.drawings.drawing import Drawing
from osa.files.drawings.fitted import FittedView
from osa.files.table import Role, Row, Table, canonical_table
from osa.model.order import natural

SHEET = "Drawn rooms"
_HEADERS = ("room", "area", "floor", "building", "name", "type")


def with_room_lists(
    tables: Sequence[Table], drawings: Sequence[Drawing], before: Sequence[Drawing] | None = None
) -> tuple[Table, ...]:
    """With a table of rooms for each drawing, if there is no other.

    The planner may edit these tables, so one is made anew only if its drawing gives other rooms than
    it did `before`.
    """
    files = {drawing.file for drawing in (*drawings, *(before or ()))}
    drawn = {table.file: table for table in tables if table.sheet == SHEET and table.file in files}
    others = tuple(table for table in tables if drawn.get(table.file) is not table)
    if not drawings or any(Role.ROOMS in table.layout.gives for table in others):
        return others
    old = {table.file: table.rows for table in _tables(before)} if before and drawn else {}
    new = (drawn.get(t.file, t) if old.get(t.file) == t.rows else t for t in _tables(drawings))
    return (*others, *new)


def _tables(drawings: Sequence[Drawing]) -> Iterator[Table]:
    from osa.files.drawings.finding.fits import fitted_views

    views = [view for view in fitted_views(drawings, ()) if view.could_be_room_list]
    places = {(view.floor, space.number.casefold()) for view in views for space in view.unlisted}
    numbers = Counter(number for _, number in places)
    ids: Counter[str] = Counter()
    for drawing in drawings:
        rows = [row for view in views if view.file == drawing.file for row in _rows(view, numbers, ids)]
        used = [column for column in range(len(_HEADERS)) if any(row[column] for row in rows)]
        if rows:
            cells = [tuple(row[column] for column in used) for row in (_HEADERS, *rows)]
            yield replace(canonical_table(drawing.file, Role.ROOMS, cells), sheet=SHEET)


def _rows(view: FittedView, numbers: Counter[str], ids: Counter[str]) -> Iterator[Row]:
    """A number that is on several floors goes with its floor."""
    building, floor = view.floor
    for space in sorted(view.unlisted, key=lambda space: natural(space.number)):
        id = space.number
        if numbers[id.casefold()] > 1:
            id = "/".join(filter(None, (building, floor, id)))
        ids[id] += 1
        if (area := space.area(view.scale)) and ids[id] == 1:
            yield id, area, floor, building, space.name, space.type
