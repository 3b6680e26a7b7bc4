"""The ways in which a member of a rule becomes a shape. A kind picks one."""

import math
from collections.abc import Callable
from dataclasses import dataclass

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


@dataclass(frozen=True)
class Shaping:
    """All but `build` say what its shapes have in common, for code that has a rule and no member."""

    form: type[Shape]
    build: Callable[[Catalogue, Constraint], Shape]
    wanted: bool = True
    relation: Relation | None = None
    measure: Measure | None = None
    usual_limit: float | None = None
    """The metres allowed where a rule does not say. None where rules have no limit."""


def in_rooms(wanted: bool) -> Shaping:
    def build(the: Catalogue, c: Constraint) -> Shape:
        # To want a desk is to want its room, but to shun one is not to shun its room.
        rooms = the.rooms_named(*c.targets) if wanted else the.rooms.wholly_named(*c.targets)
        return InRooms(c.subject, rooms, wanted)

    return Shaping(InRooms, build, wanted)


def related(relation: Relation, wanted: bool) -> Shaping:
    def build(the: Catalogue, c: Constraint) -> Shape:
        (target,) = c.targets
        # A rule about a set asks nothing of a member about itself.
        if target in the.entity and not (c.of and target == c.subject):
            return Related(c.subject, target, relation, wanted)
        return RelatedToAny(c.subject, the.entities_named(target), relation, wanted)

    return Shaping(Related, build, wanted, relation)


def limited(measure: Measure) -> Shaping:
    def build(the: Catalogue, c: Constraint) -> Shape:
        room = the.room[c.subject]
        return Limit(room.id, measure, room.area if measure is Measure.SIZE else room.seats or math.inf)

    return Shaping(Limit, build, measure=measure)


def within(usual_limit: float) -> Shaping:
    def build(the: Catalogue, c: Constraint) -> Shape:
        (others,) = c.targets or (c.subject,)
        limit = usual_limit if c.limit is None else c.limit
        return Within(the.entities_named(c.subject), the.entities_named(others), limit)

    return Shaping(Within, build, usual_limit=usual_limit)


def _staying(the: Catalogue, c: Constraint) -> Shape:
    rooms = the.rooms_named(*c.targets)
    if any(the.room[room].available for room in rooms):
        return InRooms(c.subject, rooms)
    # Whoever loses their room must move, so nothing is asked of them.
    return InRooms(c.subject, frozenset(), wanted=False)


def _ranked(the: Catalogue, c: Constraint) -> Shape:
    if c.mode == Mode.HARD:
        return InRooms(c.subject, the.rooms_named(*c.targets))
    return Ranked(c.subject, tuple(map(the.rooms_named, c.targets)))


def _with_team(the: Catalogue, c: Constraint) -> Shape:
    return RelatedToAny(c.subject, the.entities.team_to_join(c.subject), Relation.SAME)


def _vacant(the: Catalogue, c: Constraint) -> Shape:
    rooms = the.rooms_named(c.subject)
    return Vacant(rooms, the.worth(rooms))


STAYING = Shaping(InRooms, _staying)
RANKED = Shaping(Ranked, _ranked)
VACANT = Shaping(Vacant, _vacant)
ALONE = Shaping(Alone, lambda _, c: Alone(c.subject))
OFFERING = Shaping(InRooms, lambda the, c: InRooms(c.subject, the.rooms_offering(c.targets)))
TOGETHER = Shaping(Together, lambda the, c: Together(the.entities_named(c.subject, *c.targets)))
WITH_TEAM = Shaping(Related, _with_team, relation=Relation.SAME)
OWN_ROOMS = Shaping(OwnRooms, lambda the, c: OwnRooms(the.entities_named(c.subject)))
