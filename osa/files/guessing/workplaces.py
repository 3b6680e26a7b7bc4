"""Who works where. A room is a workplace on evidence, and a sort of room that has none is kept empty."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

from osa.files.building.reading import Reading
from osa.files.building.workplaces import sort_named
from osa.files.guessing.uses import (
    is_amenity,
    is_for_benches,
    is_for_eating,
    is_for_meeting,
    is_for_work,
    is_plainly_for_work,
)
from osa.files.values import fold
from osa.files.vocabulary import words
from osa.model import WEEKDAYS, Entity, Room, Unit
from osa.wording.words import counted, listing

UNTYPED = "No type"
FOR_MEETING, NO_DESKS = "for meeting or teaching", "no desks"

_TOO_FEW, _USUAL = "the other rooms are far too few", "most office-sized rooms are these"
_SPACIOUS, _BENCHES = "there is room for a desk at each seat", "work is done there, if not at desks"
_SEATED = "seats are counted there"
_GUESSED = (_TOO_FEW, _USUAL, _SPACIOUS, _SEATED, _BENCHES)
"""The reasons that open a sort of room which is no evident office, and where nobody is today."""
_OFFICE_SIZED = (6.0, 45.0)
"""In m²."""
_LEAST_FOR_A_DESK = 4.0
"""In m². Chairs round a table take less."""
_FAR_TOO_LITTLE = 0.75
"""Where the sure workplaces hold less than this share of everyone, the others must be workplaces too."""
_SAYS_DESKS = re.compile(r"desk|work ?(station|place|point)|arbeitspl|\bpostes?\b|werkplek|puesto")
_SAYS_CAPACITY = re.compile(r"[ck]apa[czs]|\bmax|occup")


@dataclass(frozen=True)
class RoomSort:
    """The rooms of one type or, where there are no types, of one name."""

    label: str
    rooms: tuple[Room, ...]
    is_workplace: bool
    why: str
    is_closed: bool = False
    """Plainly no workplace, so that it needs no rule to keep it empty."""


def room_sorts(reading: Reading, ticks: Mapping[str, bool]) -> list[RoomSort]:
    """The commonest first. `ticks` are the planner's own word, by folded label."""
    closed = _by_label((sort_named(use), r) for r in reading.rooms if (use := reading.no_workplace.get(r.id)))
    sorts = _Evidence(reading).sorts(_by_label((_label(r), r) for r in reading.rooms if r.available))
    sorts = [
        replace(each, is_workplace=ticks[fold(each.label)], why="your choice")
        if fold(each.label) in ticks
        else each
        for each in sorts
    ]
    opened = {fold(each.label) for each in sorts}
    sorts += (
        RoomSort(label, rooms, False, "plainly no workplace", is_closed=True)
        for label, rooms in closed.items()
        if fold(label) not in opened
    )
    return sorted(sorts, key=lambda each: (not each.is_workplace, -len(each.rooms)))


def on_guessed_workplaces(sorts: Sequence[RoomSort]) -> Iterator[str]:
    for why in _GUESSED:
        if guessed := [each for each in sorts if each.why == why]:
            rooms = counted(sum(len(each.rooms) for each in guessed), "room")
            labels = listing([each.label for each in guessed], most=8)
            yield (
                f"People may be placed in {rooms} not known as offices ({labels}), since {why}. "
                "If they should not be, untick the type on the Data page."
            )


def share_held(rooms: Collection[Room], entities: Iterable[Entity]) -> float:
    """How much of everyone these rooms hold on the busiest day, by area and by seats. 1 is just enough."""
    area, seats = sum(room.area for room in rooms), sum(room.seats or math.inf for room in rooms)
    people = [entity for entity in entities if entity.people]
    days = ([entity for entity in people if entity.is_in(day)] for day in WEEKDAYS)
    needs = ((sum(e.size for e in day), sum(e.people for e in day)) for day in days if day)
    return min(
        (min(area / size if size else math.inf, seats / heads) for size, heads in needs), default=math.inf
    )


class _Evidence:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.by_desks = reading.unit is Unit.DESKS
        self.occupied = {entity.current_room for entity in reading.entities}
        self.teams = {words(entity.group) for entity in reading.entities if entity.group}

    def sorts(self, by_label: Mapping[str, tuple[Room, ...]]) -> list[RoomSort]:
        told = {label: self._by_itself(label, rooms) for label, rooms in by_label.items()}
        untold = {label: by_label[label] for label, verdict in told.items() if verdict is None}
        sure = [room for label, verdict in told.items() if verdict and verdict[0] for room in by_label[label]]
        admitted = self._beside_others(untold, sure)
        verdicts = {label: verdict for label, verdict in told.items() if verdict}
        verdicts |= {label: (True, why) for label, why in admitted.items()}
        unknown = False, "nothing shows that people work there"
        return [RoomSort(label, rooms, *verdicts.get(label, unknown)) for label, rooms in by_label.items()]

    def _by_itself(self, label: str, rooms: Sequence[Room]) -> tuple[bool, str] | None:
        if all(map(is_for_meeting, rooms)):
            return False, FOR_MEETING
        if all(map(self.lacks_desks, rooms)):
            return False, NO_DESKS
        if 3 * sum(room.id in self.occupied for room in rooms) >= len(rooms):
            return True, "people are there today"
        if words(label) in self.teams or (is_plainly_for_work(label) and not is_for_benches(label)):
            return True, "plainly for working"
        if self._has_counted_desks(rooms) and not is_for_eating(label):
            return True, "has desks"
        if is_amenity(label):
            return False, "not for desks"
        if is_for_benches(label):  # Its capacity is no count of desks, but its area may well be needed.
            return None if self.by_desks else (True, _BENCHES)
        if why := self._sign_of_desks(rooms):
            return True, "has desks" if label == UNTYPED else why
        return (True, "nothing says otherwise") if label == UNTYPED else None

    def _beside_others(self, untold: Mapping[str, tuple[Room, ...]], sure: Sequence[Room]) -> dict[str, str]:
        """Those of the sorts that tell nothing by themselves which are workplaces, each with why."""
        admitted = {}
        if usual := self._commonest_office(untold, sure):
            admitted[usual] = _USUAL
            sure = [*sure, *untold[usual]]
        if not sure:
            return dict.fromkeys(untold, "nothing tells the rooms apart")
        if share_held(sure, self.reading.entities) >= _FAR_TOO_LITTLE:
            return admitted
        needed = (label for label, rooms in untold.items() if not self._is_hall(rooms, sure))
        return dict.fromkeys(needed, _TOO_FEW) | admitted

    def _commonest_office(self, untold: Mapping[str, tuple[Room, ...]], sure: Sequence[Room]) -> str | None:
        counts = Counter({label: sum(map(self._is_office_sized, rooms)) for label, rooms in untold.items()})
        (label, most), (_, next_most), *_ = *counts.most_common(2), ("", 0), ("", 0)
        return label if most > max(1, next_most, sum(map(self._is_office_sized, sure))) else None

    def lacks_desks(self, room: Room) -> bool:
        """In a plan by area, an office with no seats is one whose seats were never counted."""
        return (
            self._counts_seats
            and not room.seats
            and (self.by_desks or not is_for_work(room.type or room.name))
        )

    def _has_counted_desks(self, rooms: Sequence[Room]) -> bool:
        seated = next((room for room in rooms if room.seats), None)
        return seated is not None and (
            seated.id in self._with_listed_desks or bool(_SAYS_DESKS.search(self._seats_header(seated)))
        )

    def _sign_of_desks(self, rooms: Sequence[Room]) -> str:
        """Or nothing: a capacity may be that of a meeting room, in any language."""
        if not (seated := [room for room in rooms if room.seats]):
            return ""
        if each := [area / room.seats for room in seated if (area := self._area(room))]:
            return _SPACIOUS if median(each) >= _LEAST_FOR_A_DESK else ""
        return "" if _SAYS_CAPACITY.search(self._seats_header(seated[0])) else _SEATED

    def _is_office_sized(self, room: Room) -> bool:
        return not (area := self._area(room)) or _OFFICE_SIZED[0] <= area <= _OFFICE_SIZED[1]

    def _is_hall(self, rooms: Sequence[Room], sure: Sequence[Room]) -> bool:
        """Far larger than all the sure workplaces together, and with no seat in it."""
        return not any(room.seats for room in rooms) and min(map(self._area, rooms)) > 3 * sum(
            map(self._area, sure)
        )

    def _area(self, room: Room) -> float:
        return room.floor_area if self.by_desks else room.area

    def _seats_header(self, room: Room) -> str:
        place = self.reading.room_rows.get(room.id)
        return words(place[0].header_of("seats")) if place else ""

    @cached_property
    def _counts_seats(self) -> bool:
        return any(room.seats for room in self.reading.rooms if room.available)

    @cached_property
    def _with_listed_desks(self) -> set[str]:
        return {desk.room for desk in self.reading.problem.desks} if self.reading.problem else set()


def rooms_to_keep_empty(reading: Reading, ticks: Mapping[str, bool]) -> dict[str, str]:
    """Open rooms by id, each with why."""
    evidence, found = _Evidence(reading), {}
    for sort in room_sorts(reading, ticks):
        if sort.is_closed or ticks.get(fold(sort.label)):
            continue
        for room in sort.rooms:
            if not sort.is_workplace:
                found[room.id] = sort.why
            elif evidence.lacks_desks(room):
                found[room.id] = NO_DESKS
    return found


def _label(room: Room) -> str:
    """Its name counts where there is no type, or where it alone says that this is a meeting room."""
    is_typed = room.type and is_for_meeting(room) == is_for_meeting(replace(room, name="", id=""))
    if is_typed:
        return room.type
    # An id such as '2 North' is a place, and says nothing of the use.
    return (
        sort_named(room.name or (room.id if is_for_meeting(room) or is_amenity(room.id) else "")) or UNTYPED
    )


def _by_label(rooms: Iterable[tuple[str, Room]]) -> dict[str, tuple[Room, ...]]:
    spelt: dict[str, str] = {}
    found: dict[str, list[Room]] = {}
    for label, room in rooms:
        found.setdefault(spelt.setdefault(fold(label), label), []).append(room)
    return {label: tuple(those) for label, those in found.items()}
