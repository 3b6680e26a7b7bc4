"""A new number of seats for a room, written into the tables that gave the old one."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count, islice

from osa.files.building.desks import Seat, Unlisted
from osa.files.building.reading import Reading
from osa.files.table import Table
from osa.files.values import Cell, number_or_none
from osa.files.vocabulary import availability
from osa.model.order import natural


def with_seats(tables: Sequence[Table], reading: Reading, wanted: Mapping[str, float]) -> tuple[Table, ...]:
    """Where desks are listed, rows are added, or desks are closed, the free ones first."""
    changed = {id(table): table for table in tables}
    today = {room.id: room.seats for room in reading.rooms}
    taken = {entity.current_desk for entity in reading.entities}
    numbers = {seat.record.peek("desk") for seats in reading.desk_rows.values() for seat in seats.values()}
    for room, seats in wanted.items():
        more = seats - today.get(room, 0)
        rows_by_desk = reading.desk_rows.get(room, {}).items()
        if desks := {desk: seat for desk, seat in rows_by_desk if not isinstance(seat.record, Unlisted)}:
            if more > 0:
                last = max(desks.values(), key=lambda seat: natural(seat.record.peek("desk")))
                rows = [
                    _beside(last, number) for number in islice(_numbers_after(last, numbers), round(more))
                ]
                numbers |= {str(row["desk"]) for row in rows}
                changed[id(last.record.table)] = changed[id(last.record.table)].with_records(rows)
                continue
            in_use = [desk for desk in reversed(list(desks)) if desks[desk].is_available]
            for desk in sorted(in_use, key=taken.__contains__)[: round(-more)]:
                home, row = desks[desk].record.table, desks[desk].record.row
                no = "no" if availability("no", home.header_of("available")) is False else "yes"
                changed[id(home)] = _with_cell(changed[id(home)], row, "available", no)
        elif room in reading.room_rows:
            home, row = reading.room_rows[room]
            if "seats" in home.layout.sifting.grain.summed:  # The row is one share of the room.
                seats = more + (number_or_none(home.cells(row).get("seats", "")) or 0)
            changed[id(home)] = _with_cell(changed[id(home)], row, "seats", float(seats))
    return tuple(changed[id(table)] for table in tables)


def _with_cell(table: Table, row: int, column: str, cell: Cell) -> Table:
    table = table.with_column(column)
    return table.with_cells({(row, table.layout.columns[column]): cell})


def _beside(seat: Seat, number: str) -> dict[str, Cell]:
    place = zip(("building", "floor", "room"), seat.address, strict=True)
    return {column: said for column, said in (("desk", number), *place) if said}


def _numbers_after(seat: Seat, used: Collection[str]) -> Iterator[str]:
    """1.N.033 follows 1.N.032."""
    number = seat.record.peek("desk")
    found = re.fullmatch(r"(.*?)(\d{1,9})", number)
    start, digits = found.groups() if found else (f"{number}-", "1")
    following = (f"{start}{n:0{len(digits)}}" for n in count(int(digits) + 1))
    return (each for each in following if each not in used)
