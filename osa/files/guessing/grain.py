"""What the rows of a list of places are: whole rooms or shares of them, and taken or free."""

import re
from collections.abc import Sequence

from osa.files.building.occupants import names_in, whole_name
from osa.files.building.records import Findings, Record, records_of
from osa.files.building.shares import rows_by_room
from osa.files.guessing.occupants import commas_part_names, fillers
from osa.files.table import Grain, Role, Table, cell_at
from osa.files.values import Cell, number_or_none, text
from osa.files.vocabulary import OCCUPANT_COLUMNS, header_words, says_vacant

SAYS_HOLDER = (
    r"\b(department\w*|division|team|group|org\w*|school|faculty|owner|occup\w*|tenant|user|charge\w*|cost"
    r"|allocat\w*|assigned|unit|abteilung|kostenstelle|nutzer|service|afdeling|departamento|reparto)\b"
)
_ADDITIVE = ("area", "seats", "cost")


def grain_of(table: Table) -> Grain:
    """For a table whose other rows, such as totals, have been sifted out."""
    if table.layout.role not in (Role.ROOMS, Role.DESKS):
        return Grain()
    records = records_of(table, Findings())
    cells = [text(r.cells[column]) for r in records for column in r.cells if column in OCCUPANT_COLUMNS]
    commas = commas_part_names(cells)
    names = [name for cell in cells for name in names_in(cell, commas)]
    if "occupant last name" in table.layout.columns:
        names += (whole_name(r.peek("occupant first name"), r.peek("occupant last name")) for r in records)
    nobody = tuple(sorted(fillers([name for name in names if name and not says_vacant(name)])))
    repeated = [rows for rows in rows_by_room(records) if len(rows) > 1]
    if table.layout.role is Role.DESKS or not repeated or not _are_shares(table, repeated):
        return Grain(nobody, commas)
    summed = tuple(column for column in _ADDITIVE if not all(_agree(rows, column) for rows in repeated))
    return Grain(nobody, commas, True, summed)


def is_free_desk(cells: dict[str, Cell]) -> bool:
    """A row in a list of people that has a place and says nothing of a person."""
    naming = [text(cells[c]) for c in ("entity", "name", "first name", "last name") if c in cells]
    is_placed = "current room" in cells or "current desk" in cells
    is_nameless = all(len(name) > 2 and says_vacant(name) for name in naming)
    return is_placed and is_nameless and cells.keys().isdisjoint(("role", "size", "people", "head", "days"))


def _are_shares(table: Table, rooms: Sequence[Sequence[Record]]) -> bool:
    """The rows of a room differ in who has it. One room alone with two sizes is more likely a slip."""
    if not all(_agree(rows, "type") or _agree(rows, "area") for rows in rooms):
        return False
    is_whole = all(_agree(rows, "area") and _agree(rows, "seats") for rows in rooms)
    if is_whole and not table.layout.columns.keys().isdisjoint(("occupant", "occupant last name")):
        return True
    others = (p for p in range(table.width) if p not in table.layout.columns.values())
    holders = [p for c, p in table.layout.columns.items() if c.startswith("occupant")]
    is_held = is_apportioned = False
    for place in (*others, *holders):
        said = [[text(cell_at(table.rows[row.row], place)) for row in rows] for rows in rooms]
        is_apportioned |= all(map(_make_a_whole, said))
        if all(len(set(each)) == len(each) and not any(map(number_or_none, each)) for each in said):
            is_held |= is_whole and len(rooms) > 1
        if all(len(set(each)) == len(each) for each in said):
            is_held |= bool(re.search(SAYS_HOLDER, header_words(table.headers[place])))
    return is_apportioned or (is_held and (is_whole or len(rooms) > 1))


def _make_a_whole(shares: Sequence[str]) -> bool:
    parts = [number_or_none(share.rstrip("% ")) or 0 for share in shares]
    return all(parts) and any(abs(sum(parts) - whole) <= whole / 50 for whole in (1, 100))


def _agree(rows: Sequence[Record], column: str) -> bool:
    return len({row.peek(column) for row in rows if row.has(column)}) <= 1
