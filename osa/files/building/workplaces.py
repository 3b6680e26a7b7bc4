"""Rooms that are no workplace, which are read as not available unless something speaks for them."""

from collections.abc import Iterable, Iterator, Sequence

from osa.files.building.decisions import Judge, Use
from osa.files.building.names import EXCEPT
from osa.model import Room
from osa.rules.catalogue import Rooms, UnknownName
from osa.rules.kinds import KINDS, Refers
from osa.rules.rule import Constraint


def no_workplaces(
    rooms: Sequence[Room], constraints: Iterable[Constraint], said_open: Iterable[str], judge: Judge
) -> dict[str, str]:
    """The rooms to close, each with the type or name that says so.

    `constraints` include those that entities yield, so they name the rooms that people are in today.
    """
    unfit = {room.id: use for room in rooms if room.available and (use := _unfit_use(room, judge))}
    if not unfit:
        return {}
    spoken_for = {*said_open, *_named(Rooms(rooms), constraints, judge)}
    return {id: use for id, use in unfit.items() if id not in spoken_for}


def _unfit_use(room: Room, judge: Judge) -> str:
    """The name counts only where the type tells nothing."""
    said = room.name or room.id if judge.use(room.type) is Use.UNTOLD else room.type
    return said if judge.use(said) is Use.NO_WORKPLACE else ""


def _named(rooms: Rooms, constraints: Iterable[Constraint], judge: Judge) -> Iterator[str]:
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
            if part in rooms.by_id or judge.is_ancillary(part.partition(":")[2]) or part.startswith("type:"):
                try:
                    yield from rooms.named(part) & rooms.named(name)
                except UnknownName:
                    continue
