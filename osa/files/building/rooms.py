"""Records to rooms: their ids, the planner's choice among them, and their neighbours."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property, partial

from osa.files.building.costs import read_cost
from osa.files.building.decisions import Address, Judge, RoomIds, path
from osa.files.building.desks import Gathered, Seat, Seating
from osa.files.building.directory import Directory
from osa.files.building.records import Findings, Record, unify_spellings
from osa.files.faults import Unreadable
from osa.files.values import Cell, fold, is_placeholder, number_or_none, text
from osa.files.vocabulary import NO_ROOM, availability
from osa.model import Desk, Room
from osa.wording.words import counted, listing

FILTERS = ("building", "floor", "type", "name")
"""The columns by which rooms are chosen."""
_NOT_DRAWN = ("not placed", "not enclosed", "redundant room")


class Estate:
    """Every room that is listed, whether or not it is among those chosen to plan with."""

    def __init__(
        self,
        seating: Seating,
        only: Mapping[str, Collection[str]],
        findings: Findings,
        judge: Judge,
        *,
        lacks_sizes: bool,
    ) -> None:
        """In a plan by desks, which `lacks_sizes` bears on, a room needs no area."""
        self.findings, self.seating, records = findings, seating, seating.rooms
        self.has_areas = not any(isinstance(record, Gathered) for record in records) and any(
            _has_area(record) and number_or_none(record.cells["area"]) != 0 for record in records
        )
        self.has_seats = bool(seating.seats) or any(map(_has_seats, records))
        by_desks = self.has_seats and judge.plans_by_desks(self.has_areas, not lacks_sizes)
        for column in ("building", "floor", "type"):
            unify_spellings(records, column)
        addresses = [Address(r.peek("building"), r.peek("floor"), r.peek("room")) for r in records]
        ids_of = {address: address.ids() for address in addresses}
        depth = list(RoomIds).index(judge.room_ids(addresses))
        wanted = {column: set(map(fold, values)) for column, values in only.items() if values}
        self.choices = {column: Counter(record.peek(column) for record in records) for column in FILTERS}
        allowed = {c: {v for v in self.choices[c] if fold(v) in values} for c, values in wanted.items()}
        self.records: dict[str, Record] = {}
        self.chosen: dict[str, Record] = {}
        self.referred: set[str] = set()
        aliases: list[tuple[str, str]] = []
        unmeasured = []
        for record, address in zip(records, addresses, strict=True):
            ids = ids_of[address]
            id = ids[depth]
            if address.number:
                self.records.setdefault(id, record)
                names = {*ids, record.peek("name"), *(record.names if isinstance(record, Gathered) else ())}
                aliases += [(alias, id) for alias in names if alias and alias != id]
            if not all(record.peek(column) in values for column, values in allowed.items()):
                continue
            is_counted = by_desks and (not self.has_areas or _has_seats(record))
            if not is_counted and not _has_area(record) and _has_no_use(record, judge):
                unmeasured.append(record)
            elif not address.number:
                record.fault("room", "The room has no number.")
            elif id in self.chosen:
                record.fault("room", listed_twice(f"Room '{id}'", record, self.chosen[id]))
            elif record.text("room"):
                self.chosen[id] = self.records[id] = record
        self.directory = Directory("room", self.records, aliases)
        findings.note_rows(unmeasured, "Left out, as corridors, stores or the like that have no area.")
        if depth:
            example = next(iter(self.records))
            findings.notes.append(f"Room numbers repeat, so rooms are named with their place: '{example}'.")

    def find(self, said: str, building: str = "", floor: str = "") -> str:
        """A bare number means the room on the given floor or, failing that, in the given building."""
        within = [prefix for prefix in dict.fromkeys((path(building, floor), building)) if prefix]
        return self.directory.one(said, within if len(self.directory.matches(said)) != 1 else ())

    def refer(self, said: str, building: str = "", floor: str = "") -> str:
        """Find a room that the problem must then hold, even if it was not chosen."""
        self.referred.add(id := self.find(said, building, floor))
        return id

    def place_of(self, person: Record) -> tuple[str, str]:
        """Their room and their desk today. Either column may name either, and a desk tells more."""
        columns = ("current desk", "current room") if self.seating.seats else ("current room",)
        places = (person.read(c, partial(self._place, person, c)) for c in columns)
        return next(filter(None, places), ("", ""))

    def _place(self, person: Record, column: str, cell: Cell) -> tuple[str, str] | None:
        said, desks = text(cell), self.seating.directory
        is_room = said in self.directory and (column == "current room" or said not in desks)
        if not is_room and said not in desks and (is_placeholder(said) or fold(said) in NO_ROOM):
            return None
        if is_room or (column == "current room" and said not in desks):
            room = self.refer(said, person.peek("current building"), person.peek("current floor"))
            return room, said if self.room_of_desk.get(said) == room else ""
        if said not in desks and not self.seating.is_listed:
            return None
        desk = self.seating.find(said, person)
        if desk not in self.room_of_desk:  # Its room has a fault.
            return None
        self.referred.add(self.room_of_desk[desk])
        return self.room_of_desk[desk], desk

    @cached_property
    def room_of_desk(self) -> dict[str, str]:
        ids = {id(record): room for room, record in self.records.items()}
        return {desk: ids[id(seat.room)] for desk, seat in self.seating.seats.items() if id(seat.room) in ids}

    def desks_in(self, rooms: Iterable[Room]) -> tuple[Desk, ...]:
        ids = {room.id for room in rooms}
        return tuple(self.seating.desks({d: room for d, room in self.room_of_desk.items() if room in ids}))

    @cached_property
    def desk_rows(self) -> dict[str, dict[str, Seat]]:
        rows: dict[str, dict[str, Seat]] = {}
        for desk, room in self.room_of_desk.items():
            rows.setdefault(room, {})[desk] = self.seating.seats[desk]
        return rows

    @cached_property
    def chosen_rooms(self) -> list[Room]:
        return [self._room(id, self.chosen[id]) for id in self.records if id in self.chosen]

    def others(self, ids: Iterable[str]) -> list[Room]:
        """Those of these rooms that were not chosen, as not available."""
        return [_closed_room(id, self.records[id]) for id in ids if id not in self.chosen]

    def with_referred(self, chosen: Sequence[Room]) -> list[Room]:
        """The chosen rooms and the others that an entity or a constraint names, in the order of the list."""
        rooms = {room.id: room for room in (*chosen, *self.others(self.referred))}
        if outside := self.referred - self.chosen.keys():
            self.findings.notes.append(
                f"People or rules name {counted(len(outside), 'room')} that you do not plan with "
                f"({listing(sorted(outside))}). These count as not available: whoever is there must move."
            )
        return [rooms[id] for id in self.records if id in rooms]

    def require_areas(self, rooms: Iterable[Room]) -> None:
        """A drawing may have given a room the area that its row lacks."""
        open_rooms = [room for room in rooms if room.available]
        unsized = [room.id for room in open_rooms if not room.area and not self.chosen[room.id].has("area")]
        if len(unsized) == len(open_rooms) > 1:
            message = "No room has an area or a number of seats. Give one or the other for each."
            self.findings.faults.append(self.chosen[unsized[0]].table.fault(message, column="area"))
            return
        for id in unsized:
            self.chosen[id].fault("area", f"Room '{id}' has no area.")

    def said_open(self) -> Iterator[str]:
        return (id for id, record in self.chosen.items() if record.has("available"))

    def _room(self, id: str, record: Record) -> Room:
        def open_or_not(cell: Cell) -> bool:
            answer = availability(text(cell), record.table.header_of("available"))
            if answer is None:
                raise Unreadable(f"'{text(cell)}' is neither yes nor no.")
            return answer

        available = not record.has("available") or record.read("available", open_or_not) is not False
        area = record.number("area") or 0.0
        return Room(
            id,
            area,
            record.text("floor"),
            record.text("building"),
            record.text("name"),
            self._neighbours(record, "adjacent"),
            self._neighbours(record, "nearby"),
            record.text("type"),
            record.labels("features"),
            record.number("seats") or 0,
            available,
            record.number("x", signed=True),
            record.number("y", signed=True),
            read_cost(record, area),
            columns=_columns(record),
            level=record.table.layout.sifting.levels.get(record.text("floor")),
        )

    def _neighbours(self, record: Record, column: str) -> tuple[str, ...]:
        if column not in record.cells:
            return ()
        ids = []
        for said in room_list(self.directory, record, column):
            try:
                ids.append(self.find(said, record.peek("building"), record.peek("floor")))
            except Unreadable as error:
                record.fault(column, str(error))
        return tuple(id for id in dict.fromkeys(ids) if id in self.chosen)


def room_list(directory: Directory, record: Record, column: str) -> list[str]:
    said = record.text(column)
    # Where the decimal mark is a comma, Excel turns the list 101,103 into a number.
    if isinstance(record.cells.get(column), float) and said not in directory:
        pieces = said.split(".") if "." in said else f"{float(said):,.0f}".split(",")
        if all(piece in directory for piece in pieces):
            return pieces
    return directory.split(said)


def listed_twice(what: str, record: Record, first: Record) -> str:
    if first.table is record.table:
        return f"{what} is listed twice: it is also in row {first.row + 1}."
    return f"{what} is listed twice: it is also in {first.table.source}, row {first.row + 1}."


def _closed_room(id: str, record: Record) -> Room:
    """Nothing in a row that was not chosen is a fault."""
    area = Record(record.table, record.row, record.cells, Findings()).number("area")
    floor, building, name, type = map(record.peek, ("floor", "building", "name", "type"))
    return Room(id, area or 0.0, floor, building, name, type=type, available=False, columns=_columns(record))


def _columns(record: Record) -> dict[str, str]:
    """With the floor and the building as they are read, which a row may have from the one above."""
    placed = (column for column in ("floor", "building") if column in record.table.layout.columns)
    return record.by_header() | {record.table.header_of(column): record.peek(column) for column in placed}


def _has_area(record: Record) -> bool:
    cell = record.cells.get("area", "")
    return isinstance(cell, float) or not (is_placeholder(cell) or text(cell).casefold() in _NOT_DRAWN)


def _has_seats(record: Record) -> bool:
    return bool(number_or_none(record.cells.get("seats", "")))


def _has_no_use(record: Record, judge: Judge) -> bool:
    """A corridor or a store, or a room that a drawing tool lists though it is on no drawing."""
    is_undrawn = record.has("area") and number_or_none(record.cells["area"]) is None
    return is_undrawn or judge.is_ancillary(record.peek("type") or record.peek("name"))
