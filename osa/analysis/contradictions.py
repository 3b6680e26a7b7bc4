"""Hard constraints that plainly cannot hold together, found without solving."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from osa.analysis.shortages import Shortage, shortages
from osa.planning.occupancy import peak
from osa.planning.problem import Problem
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import (
    FIT_TOLERANCE,
    Alone,
    InRooms,
    Limit,
    Measure,
    Related,
    Relation,
    Shape,
    Together,
    Vacant,
)
from osa.wording.naming import names
from osa.wording.sentences import place, wish
from osa.wording.words import counted, headcount, listing

Rules = list[tuple[Constraint, Shape]]


@dataclass(frozen=True)
class Contradiction:
    message: str
    constraints: tuple[Constraint, ...]
    shortage: Shortage | None = None
    """Where it is one, with its ways out."""


def contradictions(problem: Problem) -> list[Contradiction]:
    """Each one proves that no plan exists. Finding none proves nothing."""
    if not problem.open_rooms:
        return [Contradiction("No room is available.", ())] if problem.entities else []
    hard = [(constraint, shape) for constraint, shape in problem.asked if constraint.mode == Mode.HARD]
    empty = {room for _, rooms in _vacated(hard) for room in rooms}
    if problem.entities and all(room.id in empty for room in problem.open_rooms):
        return [
            Contradiction("Every available room must be left empty.", tuple(c for c, _ in _vacated(hard)))
        ]
    checks = (_shortages, _nowhere_to_go, _teams_too_large, _opposite_pairs, _fixed_rooms_clash)
    return [found for check in checks for found in check(problem, hard)]


def _vacated(hard: Rules) -> list[tuple[Constraint, frozenset[str]]]:
    return [(c, shape.rooms) for c, shape in hard if isinstance(shape, Vacant) and shape.worth]


def _clash(problem: Problem, *constraints: Constraint) -> Contradiction:
    wishes = listing([wish(problem, constraint) for constraint in constraints])
    return Contradiction(f"These cannot hold together: {wishes}.", constraints)


def _nowhere_to_go(problem: Problem, hard: Rules) -> Iterator[Contradiction]:
    available = frozenset(room.id for room in problem.open_rooms)
    vacated = _vacated(hard)
    by_entity: dict[str, list[tuple[Constraint, InRooms]]] = {}
    for constraint, shape in hard:
        if isinstance(shape, InRooms):
            by_entity.setdefault(shape.entity, []).append((constraint, shape))

    @cache  # a rule about everyone asks the same of each
    def narrowed(left: frozenset[str], rooms: frozenset[str], wanted: bool) -> frozenset[str]:
        return left & rooms if wanted else left - rooms

    empty = frozenset().union(*(rooms for _, rooms in vacated))
    for rules in by_entity.values():
        left = available
        for number, (constraint, shape) in enumerate(rules):
            left = narrowed(left, shape.rooms, shape.wanted)
            if not narrowed(available, shape.rooms, shape.wanted) and shape.wanted:
                yield Contradiction(
                    f"{wish(problem, constraint)}, but no such room is available.", (constraint,)
                )
                break
            if not narrowed(left, empty, False):
                emptying = (c for c, rooms in vacated if not left.isdisjoint(rooms))
                yield _clash(problem, *(c for c, _ in rules[: number + 1]), *emptying)
                break


def _shortages(problem: Problem, _: Rules) -> Iterator[Contradiction]:
    yield from (Contradiction(s.message, s.constraints, s) for s in shortages(problem) if s.blocking)


def _teams_too_large(problem: Problem, hard: Rules) -> Iterator[Contradiction]:
    """A team that must be on one floor, and that no floor has the desks for."""
    desks = {s.room: (c, s.most) for c, s in hard if isinstance(s, Limit) and s.measure is Measure.PEOPLE}
    if any(room.id not in desks for room in problem.open_rooms):
        return
    most = max(sum(desks[r.id][1] for r in rooms if r.available) for rooms in problem.floors.values())
    for constraint, shape in hard:
        if isinstance(shape, Together):
            people = peak(problem, Measure.PEOPLE, shape.members)
            if people > most + FIT_TOLERANCE * len(desks):
                yield Contradiction(
                    f"{wish(problem, constraint)}, but it has {headcount(people)} "
                    f"and no floor has more than {counted(round(most), 'desk')}.",
                    (constraint, *(desks[room.id][0] for room in problem.open_rooms)),
                )


def _opposite_pairs(problem: Problem, hard: Rules) -> Iterator[Contradiction]:
    private = {shape.entity: constraint for constraint, shape in hard if isinstance(shape, Alone)}
    pairs = [
        (c, shape, frozenset((shape.entity, shape.other))) for c, shape in hard if isinstance(shape, Related)
    ]
    apart = {(ends, shape.relation): c for c, shape, ends in pairs if not shape.wanted}
    for constraint, shape, ends in pairs:
        if shape.wanted and len(ends) == 2:
            # A room is in every relation with itself.
            implied = Relation if shape.relation is Relation.SAME else [shape.relation]
            opposed = [apart[ends, relation] for relation in implied if (ends, relation) in apart]
            if shape.relation is Relation.SAME:
                opposed += [private[entity] for entity in sorted(ends) if entity in private]
            yield from (_clash(problem, constraint, other) for other in opposed)


def _fixed_rooms_clash(problem: Problem, hard: Rules) -> Iterator[Contradiction]:
    """What goes wrong among the entities that have only one room to go to."""
    room_of, because = {}, {}
    for constraint, shape in hard:
        if isinstance(shape, InRooms) and shape.wanted and len(shape.rooms) == 1:
            (room_of[shape.entity],), because[shape.entity] = shape.rooms, constraint
    occupants: dict[str, list[str]] = {}
    for entity, room in room_of.items():
        occupants.setdefault(room, []).append(entity)
    for constraint, shape in hard:
        match shape:
            case Alone(entity) if entity in room_of and len(occupants[room_of[entity]]) > 1:
                other = next(e for e in occupants[room_of[entity]] if e != entity)
                yield _clash(problem, constraint, because[entity], because[other])
            case Related(entity, other, relation, wanted) if entity in room_of and other in room_of:
                if problem.related(relation, room_of[entity], room_of[other]) != wanted:
                    yield _clash(problem, constraint, because[entity], because[other])
            case Limit(room, measure, most) if room in occupants:
                if peak(problem, measure, occupants[room]) > most + FIT_TOLERANCE:
                    inside = listing(names(problem, occupants[room]))
                    message = f"{wish(problem, constraint)}, but {inside} must be in {place(problem, room)}."
                    yield Contradiction(message, (constraint, *(because[e] for e in occupants[room])))
