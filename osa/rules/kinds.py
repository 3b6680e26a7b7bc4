"""The table of kinds. A new kind of a known shape needs only an entry here."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from osa.rules.catalogue import Catalogue
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import (
    Alone,
    InRooms,
    Limit,
    Measure,
    OwnRooms,
    Ranked,
    Related,
    RelatedToAny,
    Relation,
    Shape,
    Together,
    Vacant,
    Within,
)

USUAL_LIMIT = 15.0
"""The metres that `within` allows where a rule does not say."""

Shaping: TypeAlias = Callable[[Catalogue, Constraint], Shape]


class Refers(Enum):
    """What the subject or the targets of a kind name."""

    NOTHING = auto()
    ENTITY = auto()
    """One. A set means each of its members as subject, and any of them as target."""
    ENTITIES = auto()
    """A set as a whole. As target, it may be left out."""
    ROOM = auto()
    """One, or each of a set."""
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
    shape: Shaping
    mode: Mode = Mode.SOFT
    """The mode of the constraints that a column yields."""


def limit_of(constraint: Constraint) -> float:
    return USUAL_LIMIT if constraint.limit is None else constraint.limit


def _in_rooms(wanted: bool) -> Shaping:
    return lambda the, c: InRooms(c.subject, the.rooms_named(*c.targets), wanted)


def _related(relation: Relation, wanted: bool) -> Shaping:
    def shape(the: Catalogue, c: Constraint) -> Shape:
        (target,) = c.targets
        # A rule about a set asks nothing of a member about itself.
        if target in the.entity and not (c.of and target == c.subject):
            return Related(c.subject, target, relation, wanted)
        return RelatedToAny(c.subject, the.entities_named(target), relation, wanted)

    return shape


def _stay(the: Catalogue, c: Constraint) -> Shape:
    rooms = the.rooms_named(*c.targets)
    if any(the.room[room].available for room in rooms):
        return InRooms(c.subject, rooms)
    # Whoever loses their room must move, so nothing is asked of them.
    return InRooms(c.subject, frozenset(), wanted=False)


def _within(the: Catalogue, c: Constraint) -> Shape:
    (others,) = c.targets or (c.subject,)
    return Within(the.entities_named(c.subject), the.entities_named(others), limit_of(c))


def _vacant(the: Catalogue, c: Constraint) -> Shape:
    rooms = the.rooms_named(c.subject)
    return Vacant(rooms, the.worth(rooms))


def _choice(the: Catalogue, c: Constraint) -> Shape:
    if c.mode == Mode.HARD:
        return InRooms(c.subject, the.rooms_named(*c.targets))
    return Ranked(c.subject, tuple(map(the.rooms_named, c.targets)))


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
        lambda the, c: Limit(c.subject, Measure.SIZE, the.room[c.subject].area),
    ),
    Kind(
        "stay", "Stay", "An entity keeps the room that it has today.",
        "stay in {target}", 5, Refers.ENTITY, Refers.ROOMS, _stay,
    ),
    Kind(
        "needs", "Needs", "An entity's room has the type or features that it needs.",
        "have a room with {target}", 50, Refers.ENTITY, Refers.FEATURES,
        lambda the, c: InRooms(c.subject, the.rooms_offering(c.targets)), Mode.HARD,
    ),
    Kind(
        "seats", "Seats", "A room holds no more people than it has seats.",
        "have a seat for everyone", 20, Refers.ROOM, Refers.NOTHING,
        lambda the, c: Limit(c.subject, Measure.PEOPLE, the.room[c.subject].seats or math.inf), Mode.HARD,
    ),
    Kind(
        "keep_together", "Keep together", "A team is on one floor, or failing that in one building.",
        "be on one floor", 8, Refers.ENTITIES, Refers.NOTHING,
        lambda the, c: Together(the.entities_named(c.subject)),
    ),
    Kind(
        "own_rooms", "Own rooms", "A team shares no room with anyone outside it.",
        "share rooms with nobody else", 2, Refers.ENTITIES, Refers.NOTHING,
        lambda the, c: OwnRooms(the.entities_named(c.subject)),
    ),
    Kind(
        "within", "Within", "People are within a distance of each other, or of others, on average.",
        "be within {limit:g} m of {target}", 1, Refers.ENTITIES, Refers.ENTITIES, _within,
    ),
    Kind(
        "vacate", "Vacate", "A room, floor or building is left empty, so that it can be given up.",
        "be left empty", 1, Refers.ROOMS, Refers.NOTHING, _vacant,
    ),
    Kind(
        "choice", "Choice", "An entity gets a room that it chose, and the earlier the choice the better.",
        "get a chosen room: {target}", 3, Refers.ENTITY, Refers.ROOMS, _choice,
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
