"""Which listed room each drawn space is."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from osa.files.drawings.fitted import Space, View
from osa.files.drawings.sameness import is_same_floor, key
from osa.files.values import fold
from osa.model import Floor, Room

T = TypeVar("T")


class Candidate(NamedTuple):
    file: str
    view: View
    floor: Floor | None
    """The planner's word."""


class Match(NamedTuple):
    floor: Floor
    spaces: dict[str, Space]
    """By room id."""


def listed_keys(rooms: Iterable[Room]) -> frozenset[str]:
    return frozenset(key(form) for room in rooms for form in (room.id, _number(room))) - {""}


def match(candidates: Sequence[Candidate], rooms: Sequence[Room]) -> list[Match]:
    """A view is taken for the floor that it shares most numbers with, and the surest choose first."""
    floors: dict[Floor, list[Room]] = defaultdict(list)
    for room in rooms:
        floors[room.storey].append(room)
    indexes = {floor: _Index(inside) for floor, inside in floors.items()}
    forms = [_forms(each.view.spaces) for each in candidates]
    options = [
        (len(found) * _likeness(each, floor), number, floor, found)
        for number, each in enumerate(candidates)
        for floor, index in indexes.items()
        if each.floor in (None, floor) and (found := index.find(forms[number]))
    ]
    matches: dict[int, Match] = {}
    taken: set[str] = set()
    for _, number, floor, found in sorted(options, key=lambda option: (-option[0], option[1])):
        free = {id: space for id, space in found.items() if id not in taken}
        if number not in matches and len(free) > len(found) / 2:
            matches[number] = Match(floor, free)
            taken |= free.keys()

    # One view may show several floors or buildings. There, only a number that the list has once will do.
    everywhere = _Index(rooms)
    for number, each in enumerate(candidates):
        chosen = matches.setdefault(number, Match(each.floor or _named_floor(each, floors), {}))
        used = {space.number for space in chosen.spaces.values()}
        rest = [space for space in each.view.spaces if space.number not in used and each.floor is None]
        more = {
            id: space for id, space in everywhere.find(_forms(rest)[:_STRICT_WAYS]).items() if id not in taken
        }
        chosen.spaces.update(more)
        taken |= more.keys()
    return [matches[number] for number in range(len(candidates))]


def _likeness(candidate: Candidate, floor: Floor) -> float:
    """Of their names, which decide where floors are numbered alike."""
    if candidate.floor:
        return float("inf")
    said = fold(f"{candidate.file} {candidate.view.floor.building}")
    in_building = bool(floor.building) and bool(
        re.search(rf"(?<![^\W_]){re.escape(fold(floor.building))}", said)
    )
    is_named_alike = is_same_floor(candidate.view.floor.name, floor.name)
    return (2 if is_named_alike else 1) * (2 if in_building else 1)


def _named_floor(candidate: Candidate, floors: Iterable[Floor]) -> Floor:
    """For a view with no listed number in it, such as a picture."""
    floors = list(floors)
    named = [floor for floor in floors if is_same_floor(candidate.view.floor.name, floor.name)]
    if named:
        return max(named, key=lambda floor: _likeness(candidate, floor))
    return floors[0] if len(floors) == 1 and not floors[0].name else candidate.view.floor


def _number(room: Room) -> str:
    """Without the building and floor that were put before it, where numbers repeat."""
    return room.id.removeprefix(f"{room.building}/").removeprefix(f"{room.floor}/")


def _tail(number: str) -> str:
    """'401' of 'E15-401' and of 'HQ.04.401'."""
    return key(re.split(r"[-/_. ](?=\w+(?:\.\w{1,2})?$)", number, maxsplit=1)[-1])


def _value(number: str) -> str:
    """Excel turns 1.10 into 1.1."""
    return number.rstrip("0") if re.fullmatch(r"\d+\.\d+", number) else ""


_WAYS: tuple[tuple[Callable[[Room], str], Callable[[Space], str]], ...] = (
    (lambda room: fold(room.id), lambda space: fold(space.number)),
    (lambda room: fold(_number(room)), lambda space: fold(space.number)),
    (lambda room: _value(_number(room)), lambda space: _value(space.number)),
    (lambda room: key(_number(room)), lambda space: key(space.number)),
    (lambda room: _tail(room.id), lambda space: key(space.number)),
    (lambda room: key(_number(room)), lambda space: _tail(space.number)),
    (lambda room: key(room.floor + _number(room)), lambda space: key(space.number)),
    (lambda room: key(room.name), lambda space: key(space.number)),
    (lambda room: key(room.id), lambda space: key(space.name)),
)
"""Ever looser ways in which a room and a space may be the same."""
_STRICT_WAYS = 4
_WAYS_BY_PREFIX = (4, 5, 6)


class _Index:
    def __init__(self, rooms: Sequence[Room]) -> None:
        self.by_way = [_unique((form(room), room.id) for room in rooms) for form, _ in _WAYS]

    def find(self, forms: Sequence[Mapping[str, Space]]) -> dict[str, Space]:
        found: dict[str, Space] = {}
        for way, (ids, spaces) in enumerate(zip(self.by_way, forms, strict=False)):
            used = {space.number for space in found.values()}
            pairs = ((ids[form], space) for form, space in spaces.items() if form in ids)
            new = {id: space for id, space in pairs if id not in found and space.number not in used}
            # A prefix that one side leaves out is a habit. If few rooms match so, it is chance.
            if way not in _WAYS_BY_PREFIX or len(new) > len(found):
                found |= new
        return found


def _forms(spaces: Sequence[Space]) -> list[dict[str, Space]]:
    return [_unique((form(space), space) for space in spaces) for _, form in _WAYS]


def _unique(pairs: Iterable[tuple[str, T]]) -> dict[str, T]:
    pairs = list(pairs)
    counts = Counter(form for form, _ in pairs)
    return {form: value for form, value in pairs if form and counts[form] == 1}
