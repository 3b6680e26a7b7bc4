"""The table of kinds. A new kind of a known shape needs only an entry here."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING

from osa.domain.model import Constraint, Mode
from osa.domain.shapes import Alone, InRooms, Limit, Measure, Related, Relation, Shape

if TYPE_CHECKING:
    from osa.domain.problem import Problem


class Refers(Enum):
    """What the subject or the targets of a kind name."""

    NOTHING = auto()
    ENTITY = auto()
    ROOM = auto()
    ROOMS = auto()
    FEATURES = auto()


@dataclass(frozen=True)
class Kind:
    name: str
    label: str
    meaning: str
    wish: str
    """Follows 'Payroll should'."""
    weight: float
    subject: Refers
    target: Refers
    shape: Callable[[Problem, Constraint], Shape]
    mode: Mode = Mode.SOFT
    """The mode of the constraints that a column yields."""


def _in_rooms(wanted: bool) -> Callable[[Problem, Constraint], Shape]:
    return lambda _, c: InRooms(c.subject, frozenset(c.targets), wanted)


def _related(relation: Relation, wanted: bool) -> Callable[[Problem, Constraint], Shape]:
    return lambda _, c: Related(c.subject, c.targets[0], relation, wanted)


def _stay(problem: Problem, c: Constraint) -> Shape:
    if any(problem.room[room].available for room in c.targets):
        return InRooms(c.subject, frozenset(c.targets))
    # Whoever loses their room must move, so nothing is asked of them.
    return InRooms(c.subject, frozenset(), wanted=False)


_TABLE = (
    Kind(
        "allocation", "Allocation", "An entity is in a given room, or in one of several.",
        "be in {target}", 20, Refers.ENTITY, Refers.ROOMS, _in_rooms(True),
    ),
    Kind(
        "same_room", "Same room", "Two entities share a room.",
        "share a room with {target}", 10, Refers.ENTITY, Refers.ENTITY, _related(Relation.SAME, True),
    ),
    Kind(
        "not_sharing", "Not sharing", "An entity has a room to itself.",
        "have a private room", 50, Refers.ENTITY, Refers.NOTHING, lambda _, c: Alone(c.subject),
    ),
    Kind(
        "adjacency", "Adjacency", "Two entities are in adjacent rooms, or in the same one.",
        "be next to {target}", 10, Refers.ENTITY, Refers.ENTITY, _related(Relation.ADJACENT, True),
    ),
    Kind(
        "group_by", "Group by", "A member is near their head: on the same floor, or in a listed nearby room.",
        "be near {target}", 11.18, Refers.ENTITY, Refers.ENTITY, _related(Relation.NEAR, True),
    ),
    Kind(
        "away_from", "Away from", "Two entities are not near each other.",
        "be away from {target}", 10, Refers.ENTITY, Refers.ENTITY, _related(Relation.NEAR, False),
    ),
    Kind(
        "non_allocation", "Non-allocation", "An entity is kept out of given rooms.",
        "not be in {target}", 10, Refers.ENTITY, Refers.ROOMS, _in_rooms(False),
    ),
    Kind(
        "not_same_room", "Not same room", "Two entities are in different rooms.",
        "not share a room with {target}", 10, Refers.ENTITY, Refers.ENTITY, _related(Relation.SAME, False),
    ),
    Kind(
        "capacity", "Capacity", "A room's occupants need no more than its area.",
        "not be overused", 10, Refers.ROOM, Refers.NOTHING,
        lambda p, c: Limit(c.subject, Measure.SIZE, p.room[c.subject].area),
    ),
    Kind(
        "stay", "Stay", "An entity keeps the room that it has today.",
        "stay in {target}", 5, Refers.ENTITY, Refers.ROOMS, _stay,
    ),
    Kind(
        "needs", "Needs", "An entity's room has the type or features that it needs.",
        "have a room with {target}", 50, Refers.ENTITY, Refers.FEATURES,
        lambda p, c: InRooms(c.subject, p.rooms_offering(c.targets)), Mode.HARD,
    ),
    Kind(
        "seats", "Seats", "A room holds no more people than it has seats.",
        "have a seat for everyone", 20, Refers.ROOM, Refers.NOTHING,
        lambda p, c: Limit(c.subject, Measure.PEOPLE, p.room[c.subject].seats or math.inf), Mode.HARD,
    ),
)  # fmt: skip

KINDS = {kind.name: kind for kind in _TABLE}
"""The kinds that files name and planners switch."""

PIN = Kind(
    "pin", "Pin", "An entity is kept where the planner pinned it.",
    "stay pinned to {target}", 20, Refers.ENTITY, Refers.ROOMS, _in_rooms(True), Mode.HARD,
)  # fmt: skip
"""Pins come from the settings, never from a table, and have no switch."""

KINDS_AND_PIN = KINDS | {PIN.name: PIN}

UNDERUSE, OVERUSE = "underuse", "overuse"
DEFAULT_WEIGHTS = {UNDERUSE: 1.0, OVERUSE: 2.0} | {k.name: float(k.weight) for k in KINDS_AND_PIN.values()}
