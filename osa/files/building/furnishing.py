"""The desks of the drawings: places and rooms for those that are listed, or else the list itself."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from osa.files.building.decisions import Address, Judge, Use, path
from osa.files.building.desks import Seating, Unlisted
from osa.files.building.records import Findings, Record
from osa.files.drawings import Drawing, Fitted
from osa.files.drawings.drawn_desks import DrawnDesk
from osa.files.drawings.sameness import is_same_floor, key
from osa.files.values import Cell, number_or_none
from osa.model import Desk, Room
from osa.wording.words import counted, listing

_PLACE = ("building", "floor", "room")


class Furnishing:
    def __init__(
        self,
        drawings: Sequence[Drawing],
        desks: Sequence[Record],
        rooms: Sequence[Record],
        findings: Findings,
        judge: Judge,
    ) -> None:
        self.desks = list(desks)
        """Those that are listed or, with no list, those that are drawn."""
        self._findings, self._judge = findings, judge
        self._drawn: dict[int, DrawnDesk] = {}
        """By the identity of a desk's record."""
        if not any(sheet.furniture for drawing in drawings for sheet in drawing.sheets):
            return
        named = rooms or desks
        self._rooms = {path(*_address(record)): record for record in named if record.has("room")}
        outlines = [_room(id, record, is_listed=bool(rooms)) for id, record in self._rooms.items()]
        drawn = judge.desks(drawings, outlines)
        if drawn and desks:
            self._match(drawn)
        elif drawn:
            self._furnish(drawn)

    def placed(self, desks: Sequence[Desk], seating: Seating, fitted: Fitted) -> tuple[Desk, ...]:
        """With x and y, in the plan of its room's floor, for each that is drawn."""
        if not self._drawn:
            return tuple(desks)
        from osa.files.drawings.fitting import desk_places  # Slow to import.

        drawn = {d: found for d in desks if (found := self._drawn.get(id(seating.seats[d.id].record)))}
        places = desk_places(drawn, fitted)
        return tuple(replace(d, x=places[d][0], y=places[d][1]) if d in places else d for d in desks)

    def _match(self, drawn: Sequence[DrawnDesk]) -> None:
        by_number: dict[str, list[DrawnDesk]] = defaultdict(list)
        for desk in drawn:
            by_number[key(desk.number)].append(desk)
        by_number.pop("", None)
        repeats = Counter(key(number) for number, _ in {(r.peek("desk"), _address(r)) for r in self.desks})
        elsewhere = []
        for record in self.desks:
            number = key(record.peek("desk"))
            same = by_number.get(number, [])
            if len(same) > 1 or repeats[number] > 1:
                same = [desk for desk in same if self._is_on_floor(record, desk)]
            if len(same) > 1:
                same = [desk for desk in same if self._is_in_room(record, desk)]
            if len(same) != 1:
                continue
            desk = self._drawn[id(record)] = same[0]
            if not record.has("room"):
                record.cells |= {c: cell for c, cell in self._place(desk).items() if not record.has(c)}
            elif desk.room and not self._is_in_room(record, desk):
                elsewhere.append(record.peek("desk"))
        self._findings.notes += self._on_matches(drawn, elsewhere)

    def _on_matches(self, drawn: Sequence[DrawnDesk], elsewhere: Sequence[str]) -> Iterator[str]:
        matched = set(self._drawn.values())
        if not matched:
            yield f"The drawings show {counted(len(drawn), 'desk')}, but none with a listed number."
            return
        yield f"{counted(len(matched), 'listed desk')} found in the drawings."
        undrawn = (r for r in self.desks if id(r) not in self._drawn and r.has("desk"))
        floors = {desk.floor: desk for desk in matched}.values()
        if lost := [r.peek("desk") for r in undrawn if any(self._is_on_floor(r, desk) for desk in floors)]:
            yield f"Desks that are listed, but not found in the drawing of their floor: {listing(lost)}."
        if extra := [desk.number for desk in drawn if desk.number and desk not in matched]:
            yield f"Desks that are drawn, but not listed, and so not planned with: {listing(extra)}."
        if elsewhere:
            yield f"Desks that are drawn outside their listed room, which is used: {listing(elsewhere)}."

    def _is_on_floor(self, record: Record, desk: DrawnDesk) -> bool:
        building, floor, _ = _address(record)
        in_building = not building or desk.floor.building in ("", building)
        return in_building and (not floor or is_same_floor(floor, desk.floor.name))

    def _is_in_room(self, record: Record, desk: DrawnDesk) -> bool:
        room = self._rooms.get(desk.room)
        names = (desk.space, room.peek("room"), room.peek("name")) if room else (desk.space,)
        return record.has("room") and key(record.peek("room")) in map(key, names)

    def _place(self, desk: DrawnDesk) -> dict[str, Cell]:
        address = _address(self._rooms[desk.room]) if desk.room else (*desk.floor, desk.space)
        return {column: said for column, said in zip(_PLACE, address, strict=True) if said}

    def _furnish(self, drawn: Sequence[DrawnDesk]) -> None:
        """Only workplaces get desks, and none whose seats the list counts otherwise."""
        workplaces = {id: room for id, room in self._rooms.items() if self._is_workplace(room)}
        inside = {id: list[DrawnDesk]() for id in workplaces}
        for desk in drawn:
            inside.get(desk.room, []).append(desk)
        seats = {id: number_or_none(room.cells.get("seats", "")) for id, room in workplaces.items()}
        furnished = [id for id in inside if inside[id] and seats[id] in (None, len(inside[id]))]
        bare = [room for id, room in workplaces.items() if not inside[id] and seats[id] is None]
        notes = self._findings.notes
        if not any(seats.values()) and 2 * _extent(bare) > _extent(list(workplaces.values())):
            notes.append("Most workplaces are drawn with no desks, so the drawn desks are not planned with.")
            return
        for id in furnished:
            self._add(inside[id], workplaces[id])
        if self.desks:
            notes.append(
                f"The drawings show {counted(len(self.desks), 'desk')} in {counted(len(furnished), 'room')}, "
                "which are planned with. Any that has no number is named after its room."
            )
        if self.desks and bare and not any(seats.values()):
            notes.append(f"No desk is drawn in {listing([room.peek('room') for room in bare])}.")
        if differing := [id for id in inside if inside[id] and seats[id] not in (None, len(inside[id]))]:
            counts = listing([f"{workplaces[id].peek('room')} ({len(inside[id])} drawn)" for id in differing])
            notes.append(f"The room list's seats are used, though other desks are drawn: {counts}.")
        if self._rooms and (others := sum(desk.room not in workplaces for desk in drawn)):
            notes.append(f"Drawn in no listed workplace, and so not planned with: {counted(others, 'desk')}.")

    def _add(self, desks: Sequence[DrawnDesk], room: Record) -> None:
        said = Counter(desk.number for desk in desks)
        made_up = (number for n in count(1) if (number := f"{room.peek('room')}-{n:02}") not in said)
        for desk in desks:
            number = desk.number if desk.number and said[desk.number] == 1 else next(made_up)
            self.desks.append(
                Unlisted(room.table, room.row, {"desk": number} | self._place(desk), self._findings)
            )
            self._drawn[id(self.desks[-1])] = desk

    def _is_workplace(self, room: Record) -> bool:
        said = room.peek("type") or room.peek("name")
        return not said or self._judge.use(said) is not Use.NO_WORKPLACE


def _address(record: Record) -> Address:
    return Address(*map(record.peek, _PLACE))


def _room(id: str, record: Record, is_listed: bool) -> Room:
    """Enough of it to find it in a drawing. Its faults are told when it is read in full."""
    building, floor, _ = _address(record)
    if not is_listed:  # The rest of the row is about a desk.
        return Room(id, 0, floor, building)
    area = Record(record.table, record.row, record.cells, Findings()).number("area")
    return Room(id, area or 0.0, floor, building, record.peek("name"), type=record.peek("type"))


def _extent(rooms: Sequence[Record]) -> float:
    """Their area or, with no areas, their number."""
    return sum(number_or_none(room.cells.get("area", "")) or 1 for room in rooms)
