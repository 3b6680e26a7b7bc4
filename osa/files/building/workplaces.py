"""Rooms that are no workplace, which are read as not available unless something speaks for them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress

from osa.files.building.decisions import Judge, Use
from osa.files.values import fold
from osa.model import Room
from osa.rules.catalogue import Rooms
from osa.rules.kind import Refers
from osa.rules.kinds import KINDS
from osa.rules.register import UnknownName
from osa.rules.rule import Constraint
from osa.rules.selectors import One, Where, parts_of, without_exceptions


def no_workplaces(
    rooms: Sequence[Room],
    constraints: Iterable[Constraint],
    said_open: Iterable[str],
    judge: Judge,
    ticks: Mapping[str, bool],
) -> dict[str, str]:
    """The rooms to close, each with the type or name that says so.

    `constraints` include those that entities yield, so they name the rooms that people are in today.
    """
    unfit = {room.id: use for room in rooms if room.available and (use := _unfit_use(room, judge))}
    unfit = {id: use for id, use in unfit.items() if not ticks.get(fold(sort_named(use)))}
    if not unfit:
        return {}
    spoken_for = {*said_open, *_named(Rooms(rooms), constraints, judge)}
    return {id: use for id, use in unfit.items() if id not in spoken_for}


def sort_named(said: str) -> str:
    """'Office' for 'Office 2' and 'Office B'. Ticks are stored under this, so it never changes."""
    kept = [word for word in said.split() if not re.fullmatch(r"\W*|\S*\d\S*|\W?[A-Z]\W?", word)]
    return " ".join(kept)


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
        if kind.subject.is_rooms:
            names.add(constraint.subject)
        if kind.target is Refers.ROOMS:
            names.update(constraint.targets)
        if kind.target is Refers.FEATURES:
            needs.update(need.casefold() for need in constraint.targets)
    yield from (id for id, room in rooms.by_id.items() if room.type.casefold() in needs)
    for name in names:
        for part in parts_of(without_exceptions(rooms.selector(name))):
            is_by_use = isinstance(part, Where) and (part.header == "type" or judge.is_ancillary(part.value))
            if is_by_use or isinstance(part, One):
                with suppress(UnknownName):
                    yield from rooms.named(part.text) & rooms.named(name)
