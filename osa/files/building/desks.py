"""Records of desks, gathered into the rooms whose seats they are."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from osa.files.building.decisions import Address, Judge, path
from osa.files.building.directory import Directory
from osa.files.building.records import Findings, Record, unify_spellings
from osa.files.faults import Unreadable
from osa.files.values import Cell, fold, number_or_none, text
from osa.files.vocabulary import COLUMNS, availability, says_out_of_use
from osa.model import Desk
from osa.wording.words import counted, listing

_PLACE = ("building", "floor", "room")
_LAST_PART = re.compile(r"[\W_]*((?<=\d)[\W_]?[^\W\d_]|\d+)$")


@dataclass(slots=True)
class Gathered(Record):
    """A room that no row lists. It stands at the row of its first desk."""

    address: Address
    """With its name as the desks give it, which may be that of rooms on other floors too."""

    @property
    def names(self) -> tuple[str, ...]:
        return *self.address.ids(), path(self.address.floor, self.address.number)

    def by_header(self) -> dict[str, str]:
        """The rest of the row is about one desk."""
        headers = {self.table.header_of(column) for column in _PLACE}
        return {header: cell for header, cell in Record.by_header(self).items() if header in headers}


@dataclass(slots=True)
class Unlisted(Record):
    """A desk that only a drawing shows. It stands at the row of its room."""

    def by_header(self) -> dict[str, str]:
        return {}


@dataclass(frozen=True)
class Seat:
    """A desk as it is listed."""

    rows: list[Record]
    """More than one where it is listed again, as for a second occupant."""
    room: Record
    address: Address
    """Of its room, as its own row has it."""
    is_available: bool

    @property
    def record(self) -> Record:
        return self.rows[0]


class Seating:
    """Every desk by its id, and all the rooms: those that are listed, then those that only desks tell of."""

    def __init__(
        self, desks: Sequence[Record], rooms: Sequence[Record], findings: Findings, judge: Judge
    ) -> None:
        self.findings, self.judge = findings, judge
        self.rooms = list(rooms)
        self.seats: dict[str, Seat] = {}
        self._listed = _by_name(rooms) if desks else {}
        for record in desks:
            if not record.has("desk"):
                record.fault("desk", "The desk has no number.")
        numbered = [record for record in desks if record.has("desk") and record.text("desk")]
        for column in _PLACE:
            unify_spellings([*rooms, *numbered] if numbered and column != "room" else numbered, column)
        self._gather(self._once_each(numbered))
        aliases = [(alias, id) for id, seat in self.seats.items() for alias in _aliases(seat)]
        self.directory = Directory("desk", self.seats, aliases)

    @cached_property
    def is_listed(self) -> bool:
        """Whether a list gives the desks, so that one that it lacks is a fault."""
        return any(not isinstance(seat.record, Unlisted) for seat in self.seats.values())

    def find(self, said: str, person: Record) -> str:
        """A number that repeats means the desk in the person's room, or on their floor."""
        building, floor, room = (person.peek(f"current {column}") for column in _PLACE)
        within = filter(None, (path(floor, room), room, path(building, floor), floor, building))
        return self.directory.one(said, list(within) if len(self.directory.matches(said)) > 1 else ())

    def desks(self, room_ids: Mapping[str, str]) -> Iterator[Desk]:
        """`room_ids`: the desks that are wanted, each with the id of its room."""
        for desk, room in room_ids.items():
            seat = self.seats[desk]
            record, (x, y) = seat.record, _position(seat.record)
            type, features = record.text("type"), record.labels("features")
            yield Desk(desk, room, type, features, seat.is_available, x, y, record.by_header())

    def _once_each(self, records: Sequence[Record]) -> list[list[Record]]:
        """The rows of each desk. One that leaves out the floor or the room is about the same desk."""
        by_number: dict[str, list[list[Record]]] = {}
        by_address: dict[tuple[str, ...], list[Record]] = {}
        desks, again = [], []
        for record in sorted(records, key=lambda record: not record.table.header_of("room")):
            number, place = fold(record.peek("desk")), tuple(map(record.peek, _PLACE))
            known = by_number.setdefault(number, [])
            same = [by_address[number, *place]] if (number, *place) in by_address else []
            if not same and not record.has("room"):
                same = [rows for rows in known if _agree_on_place(rows[0], record)]
            if len(same) != 1:
                known.append([record])
                by_address[number, *place] = known[-1]
                desks.append(known[-1])
                continue
            first = same[0][0]
            same[0].append(record)
            first.cells |= {c: cell for c, cell in record.cells.items() if _adds_to(first, c)}
            if record.table is first.table:
                again.append(record)
        numbers = listing(list(dict.fromkeys(record.peek("desk") for record in again)))
        self.findings.note_rows(again, f"Listed before, and counted as one desk: {numbers}.")
        return desks

    def _gather(self, desks: Sequence[list[Record]]) -> None:
        by_address: dict[Address, list[list[Record]]] = {}
        for address, rows in zip(self._addresses([rows[0] for rows in desks]), desks, strict=True):
            by_address.setdefault(address, []).append(rows)
        listed = {address: self._listed_room(address) for address in by_address}
        ids = _ids([address for address, room in listed.items() if room is None])
        seats: list[Seat] = []
        for address, own in by_address.items():
            room = listed[address] or self._new_room(ids[address], address, [rows[0] for rows in own])
            seats += (Seat(rows, room, address, _is_available(rows[0])) for rows in own)
        self._count(seats)
        numbers = Counter(seat.record.peek("desk") for seat in seats)
        for seat in seats:
            number = seat.record.peek("desk")
            ways = (path(seat.room.peek("room"), number), path(*seat.address, number))
            id = number if numbers[number] == 1 else next((w for w in ways if w not in self.seats), ways[-1])
            self.seats[id] = seat
        if named := [id for id, seat in self.seats.items() if id != seat.record.peek("desk")]:
            self.findings.notes.append(
                f"Desk numbers repeat, so {len(named)} desks are named with their room: {listing(named)}."
            )
        if self._listed and ids:
            self.findings.notes.append(
                f"The desks are in {counted(len(ids), 'room')} that the room list lacks: "
                f"{listing(list(ids.values()))}. These are planned with too."
            )

    def _addresses(self, desks: Sequence[Record]) -> list[Address]:
        """The room of each desk: the one that it names, or that its number does, or else its floor."""
        unplaced = [desk for desk in desks if not desk.has("room")]
        stems = {(desk.peek("building"), desk.peek("floor"), stem(desk.peek("desk"))) for desk in unplaced}
        floors = {(building, floor) for building, floor, _ in stems}
        by_stems = len(floors) < len(stems) <= 0.75 * len(unplaced)
        if unplaced:
            basis = "the first parts of their numbers" if by_stems else "floor"
            self.findings.notes.append(
                f"{unplaced[0].table.source}: No room is given for {counted(len(unplaced), 'desk')}, so they "
                f"are gathered into rooms by {basis}."
            )
        addresses = [self._address(desk, by_stems) for desk in desks]
        sizes = Counter(addresses)
        offices = Counter(a for a, desk in zip(addresses, desks, strict=True) if self._is_office(desk))

        def own(desk: Record, address: Address) -> Address:
            """An office is a room of its own, unless the room that it names is that office."""
            is_named = desk.has("room") and sizes[address] == 1
            is_listed = offices[address] == sizes[address] and self._listed_room(address)
            if not self._is_office(desk) or is_named or is_listed:
                return address
            number = desk.peek("desk")
            return address._replace(number=path(address.number, number) if len(number) < 3 else number)

        return list(map(own, desks, addresses))

    def _address(self, desk: Record, by_stems: bool) -> Address:
        address = Address(*map(desk.peek, _PLACE))
        if desk.has("room"):
            return address
        start = stem(desk.peek("desk"))
        for part in (start, *reversed(re.split(r"[-_/ ]", start))):
            if self._listed_room(address._replace(number=part)):
                return address._replace(number=part)
        floor = (
            f"Floor {address.floor}" if len(address.floor) < 3 or address.floor.isdigit() else address.floor
        )
        whole = floor if address.floor else address.building or "All desks"
        return address._replace(number=(by_stems and start) or whole)

    def _is_office(self, desk: Record) -> bool:
        return desk.has("type") and self.judge.is_office(desk.peek("type"))

    def _listed_room(self, address: Address) -> Record | None:
        for name in (address.number, f"{address.floor} {address.number}"):
            rooms = [
                room
                for room in self._listed.get(_plain(name), ())
                if _agree(room.peek("building"), address.building)
                and _agree(room.peek("floor"), address.floor)
            ]
            if len(rooms) == 1:
                return rooms[0]
        return None

    def _new_room(self, id: str, address: Address, desks: Sequence[Record]) -> Record:
        first = desks[0]
        cells: dict[str, Cell] = {c: first.cells[c] for c in ("building", "floor") if c in first.cells}
        cells["room"] = id
        if office := next(filter(self._is_office, desks), None):
            cells["type"] = office.cells["type"]
        if features := [f for f in first.labels("features") if all(f in d.labels("features") for d in desks)]:
            cells["features"] = "; ".join(features)
        places = [(x, y) for x, y in map(_position, desks) if x is not None and y is not None]
        if places:
            cells |= {"x": fmean(x for x, _ in places), "y": fmean(y for _, y in places)}
        self.rooms.append(Gathered(first.table, first.row, cells, self.findings, address))
        return self.rooms[-1]

    def _count(self, seats: Sequence[Seat]) -> None:
        counts = Counter(id(seat.room) for seat in seats if seat.is_available)
        recounted = []
        for key, room in {id(seat.room): seat.room for seat in seats}.items():
            if room.has("seats") and number_or_none(room.cells["seats"]) != counts[key]:
                recounted.append(room)
            room.cells["seats"] = float(counts[key])
            if not counts[key]:  # A room with no seats would hold any number.
                room.cells["available"] = "unavailable"
        self.findings.note_rows(recounted, "The list of desks gives another number of seats, which is used.")
        closed = [seat.record for seat in seats if not seat.is_available]
        self.findings.note_rows(closed, "These desks are not available, and are not counted.")


def stem(number: str) -> str:
    """What the desks of a bank share: '3.N' of 3.N.014, '101' of 101A."""
    return _LAST_PART.sub("", number[:80])


def _ids(addresses: Sequence[Address]) -> dict[Address, str]:
    """As a planner would say them: 'Atrium', but '1 North' where other floors have a North too."""

    def ways(address: Address) -> list[str]:
        building, floor, name = address
        between = "/" if name[:1].isdigit() else " "
        parts = ((name,), (floor, name), (building, name), address)
        return [between.join(filter(None, each)) for each in parts]

    namesakes: dict[str, list[Address]] = {}
    for address in addresses:
        namesakes.setdefault(address.number, []).append(address)
    ids: dict[Address, str] = {}
    for alike in namesakes.values():
        options = list(zip(*map(ways, alike), strict=True))
        ids |= zip(alike, max(options, key=lambda option: len(set(option))), strict=True)
    return {address: ids[address] for address in addresses}


def _by_name(rooms: Sequence[Record]) -> dict[str, list[Record]]:
    named: dict[str, list[Record]] = {}
    for room in rooms:
        for name in {_plain(room.peek("room")), _plain(room.peek("name"))} - {""}:
            named.setdefault(name, []).append(room)
    return named


def _plain(name: str) -> str:
    return fold(name).lstrip("0") or name


def _agree(one: str, other: str) -> bool:
    return not one or not other or one == other


def _agree_on_place(one: Record, other: Record) -> bool:
    return all(_agree(one.peek(column), other.peek(column)) for column in _PLACE)


def _adds_to(desk: Record, column: str) -> bool:
    """Each row keeps its own occupants."""
    return column not in desk.cells and not column.startswith("occupant")


def _aliases(seat: Seat) -> set[str]:
    building, floor, room = seat.address
    places = ("", path(floor, room), room, seat.room.peek("room"), path(building, floor), floor, building)
    return {path(place, seat.record.peek("desk")) for place in places}


def _position(desk: Record) -> tuple[float | None, float | None]:
    return desk.number("x", signed=True), desk.number("y", signed=True)


def _is_available(desk: Record) -> bool:
    """A status may say much else, such as 'Occupied'."""
    header, role = desk.table.header_of("available"), desk.table.layout.role

    def is_open(cell: Cell) -> bool:
        answer = availability(text(cell), header)
        if answer is None and role and COLUMNS[role]["available"].is_telling(header):
            raise Unreadable(f"'{text(cell)}' is neither yes nor no.")
        return answer is not False

    if says_out_of_use(desk.peek("occupant")):
        return False
    return not desk.has("available") or desk.read("available", is_open) is not False
