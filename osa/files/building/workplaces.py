"""Rooms that are no workplace, which are read as not available unless something speaks for them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from osa.files.building.names import EXCEPT
from osa.files.guessing.phrases import is_not_for_people
from osa.files.vocabulary import words
from osa.model import Room
from osa.rules.catalogue import Rooms, UnknownName
from osa.rules.kinds import KINDS, Refers
from osa.rules.rule import Constraint

_FOR_WORK = re.compile(
    r"\b(offices?|labs?|laborator\w+|desks?|workshops?|studios?|open plan|work ?(space|room|place|station)s?"
    r"|teams?|managers?|engineering|engineers?|sciences?|research|buro|bureau|kantoor)\b"
)
_FOR_MEETING = re.compile(
    r"\b(meetings?|board ?rooms?|conference|seminars?|lectures?|class ?rooms?|teaching|tutorial"
    r"|training rooms?|huddle|auditorium|interview rooms?|besprechung\w*|konferenz\w*"
    r"|horsaal|reunion|vergader\w*)\b"
)
_ALSO_A_TOPIC = re.compile(r"\b(plant|mechanical|electrical|stores?|storage|lifts?|cleaner\w*|void|lobby)\b")
_SAYS_NOTHING = re.compile(
    r"\b(rooms?|areas?|spaces?|core|shaft|motor|services?|and|north|south|east|west|main|\w?\d+\w?|\w)\b"
)


@lru_cache(maxsize=4096)
def is_for_work(use: str) -> bool:
    return bool(_FOR_WORK.search(words(use)))


def is_for_meeting(room: Room) -> bool:
    """A meeting room or a teaching room, by its type or, where that does not tell, by its name."""
    use = (
        room.type if is_for_work(room.type) or _FOR_MEETING.search(words(room.type)) else room.name or room.id
    )
    return bool(_FOR_MEETING.search(words(use))) and not re.search(r"\b(offices?|teams?|staff)\b", words(use))


@lru_cache(maxsize=4096)
def says_no_workplace(use: str) -> bool:
    """Plainly: 'Plant room' and 'Store (chemicals)' do, while 'Plant Biology' and 'Store manager' do not."""
    if not re.search(r"[^\W\d]{2}", use) or not is_not_for_people(use) or is_for_work(use):
        return False
    phrases = [_SAYS_NOTHING.sub("", words(phrase)).split() for phrase in re.split(r"[-–/,;:(&]", use)]
    return is_not_for_people(_ALSO_A_TOPIC.sub("", words(use))) or any(
        is_not_for_people(phrase[-1]) for phrase in phrases if phrase
    )


def no_workplaces(
    rooms: Sequence[Room], constraints: Iterable[Constraint], said_open: Iterable[str]
) -> dict[str, str]:
    """The rooms to close, each with the type or name that says so.

    `constraints` include those that entities yield, so they name the rooms that people are in today.
    """
    unfit = {room.id: use for room in rooms if room.available and (use := _unfit_use(room))}
    if not unfit:
        return {}
    spoken_for = {*said_open, *_named(Rooms(rooms), constraints)}
    return {id: use for id, use in unfit.items() if id not in spoken_for}


def _unfit_use(room: Room) -> str:
    if says_no_workplace(room.type):
        return room.type
    name = room.name or room.id
    return name if not is_for_work(room.type) and says_no_workplace(name) else ""


def _named(rooms: Rooms, constraints: Iterable[Constraint]) -> Iterator[str]:
    """The rooms that are named themselves or by their use, and not just as part of a floor."""
    names: set[str] = set()
    needs: set[str] = set()
    for constraint in constraints:
        kind = KINDS[constraint.kind]
        if kind.subject in (Refers.ROOM, Refers.ROOMS):
            names.add(constraint.subject)
        if kind.target is Refers.ROOMS:
            names.update(constraint.targets)
        if kind.target is Refers.FEATURES:
            needs.update(need.casefold() for need in constraint.targets)
    yield from (id for id, room in rooms.by_id.items() if room.type.casefold() in needs)
    for name in names:
        if name in rooms.by_id:
            yield name
            continue
        for part in map(str.strip, name.partition(EXCEPT)[0].split(";")):
            if part in rooms.by_id or is_not_for_people(part.partition(":")[2]) or part.startswith("type:"):
                try:
                    yield from rooms.named(part) & rooms.named(name)
                except UnknownName:
                    continue
