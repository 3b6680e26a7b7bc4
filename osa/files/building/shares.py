"""A room that has a row for each department or occupant, as one room."""

from collections.abc import Sequence
from dataclasses import dataclass

from osa.files.building.occupants import places_in
from osa.files.building.records import Findings, Record
from osa.files.values import fold
from osa.wording.words import listing


@dataclass(slots=True)
class Shared(Record):
    """The first of a room's rows, with what they say together."""

    rows: Sequence[Record]

    def number(self, column: str, signed: bool = False) -> float | None:
        if column not in self.table.layout.sifting.grain.summed:
            return Record.number(self, column, signed)
        parts = [part for row in self.rows if (part := row.number(column, signed)) is not None]
        return sum(parts) if parts else None


def rows_by_room(records: Sequence[Record]) -> list[list[Record]]:
    rooms: dict[object, list[Record]] = {}
    for record in records:
        address = (id(record.table), *(fold(record.peek(c)) for c in ("building", "floor", "room")))
        rooms.setdefault(address if record.has("room") else id(record), []).append(record)
    return list(rooms.values())


def whole_rooms(records: Sequence[Record], findings: Findings) -> list[Record]:
    """One record a room, in the tables whose rows are shares. In others, a second row is a fault."""
    if not any(record.table.layout.sifting.grain.is_shared or _lacks_size(record) for record in records):
        return list(records)
    rooms: list[Record] = []
    shared: dict[tuple[str, ...], list[Record]] = {}
    counted = []
    sized = {fold(record.peek(c)) for record in records if not _lacks_size(record) for c in ("room", "name")}
    # Beside a true list of rooms, a list of their occupants only says who is where.
    for rows in rows_by_room([r for r in records if not (_lacks_size(r) and fold(r.peek("room")) in sized)]):
        first, grain = rows[0], rows[0].table.layout.sifting.grain
        if len(rows) > 1 and grain.is_shared:
            cells = {column: cell for row in reversed(rows) for column, cell in row.cells.items()}
            rooms.append(Shared(first.table, first.row, cells, findings, rows))
            shared.setdefault(grain.summed, []).append(first)
        else:
            rooms += rows
        if _lacks_size(rooms[-1]):
            rooms[-1].cells["seats"] = float(sum(max(1, len(places_in(row))) for row in rows))
            counted.append(first)
    for summed, firsts in shared.items():
        how = f"whose {listing(summed)} they add up to" if summed else "of the size that each of them gives"
        numbers = listing([room.peek("room") for room in firsts])
        findings.note_rows(firsts, f"A room's several rows are read as one room, {how}: {numbers}.")
    findings.note_rows(counted, "No size is given, so each room has a seat for each occupant or vacancy.")
    return rooms


def _lacks_size(room: Record) -> bool:
    """And has occupants to tell it by."""
    layout = room.table.layout
    return layout.has_occupants and "area" not in layout.columns and not room.has("seats")
