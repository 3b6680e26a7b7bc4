"""Hard constraints that plainly cannot hold together, found without solving."""

from collections.abc import Iterator
from dataclasses import dataclass

from osa.domain.model import Constraint, Mode
from osa.domain.occupancy import peak
from osa.domain.problem import Problem
from osa.domain.shapes import FIT_TOLERANCE, Alone, InRooms, Limit, Measure, Related, Relation, Shape
from osa.domain.wording import counted, listing, place, wish

Rules = list[tuple[Constraint, Shape]]


@dataclass(frozen=True)
class Contradiction:
    message: str
    constraints: tuple[Constraint, ...]


def contradictions(problem: Problem) -> list[Contradiction]:
    """Each one proves that no plan exists. Finding none proves nothing."""
    if not problem.open_rooms:
        return [Contradiction("No room is available.", ())] if problem.entities else []
    hard = [(constraint, shape) for constraint, shape in problem.rules if constraint.mode == Mode.HARD]
    checks = (_nowhere_to_go, _too_few_rooms, _too_little_space, _opposite_pairs, _fixed_rooms_clash)
    return [found for check in checks for found in check(problem, hard)]


def _clash(problem: Problem, *constraints: Constraint) -> Contradiction:
    wishes = listing([wish(problem, constraint) for constraint in constraints])
    return Contradiction(f"These cannot hold together: {wishes}.", constraints)


def _nowhere_to_go(problem: Problem, hard: Rules) -> Iterator[Contradiction]:
    everywhere = frozenset(room.id for room in problem.open_rooms)
    by_entity: dict[str, list[tuple[Constraint, InRooms]]] = {}
    for constraint, shape in hard:
        if isinstance(shape, InRooms):
            by_entity.setdefault(shape.entity, []).append((constraint, shape))
    for rules in by_entity.values():
        left = everywhere
        for number, (constraint, shape) in enumerate(rules):
            left = left & shape.rooms if shape.wanted else left - shape.rooms
            if shape.wanted and everywhere.isdisjoint(shape.rooms):
                yield Contradiction(
                    f"{wish(problem, constraint)}, but no such room is available.", (constraint,)
                )
            elif not left:
                yield _clash(problem, *(c for c, _ in rules[: number + 1]))
            if not left:
                break


def _too_few_rooms(problem: Problem, hard: Rules) -> Iterator[Contradiction]:
    private = {shape.entity: constraint for constraint, shape in hard if isinstance(shape, Alone)}
    others = len(problem.entities) > len(private)
    if len(private) + others > len(problem.open_rooms):
        yield Contradiction(
            f"{counted(len(private), 'entity', 'entities')} must have a private room"
            f"{' and the others need one too' if others else ''}, "
            f"with only {counted(len(problem.open_rooms), 'room')} available.",
            tuple(private.values()),
        )


def _too_little_space(problem: Problem, hard: Rules) -> Iterator[Contradiction]:
    for measure in Measure:
        limits = {
            shape.room: (constraint, shape.most)
            for constraint, shape in hard
            if isinstance(shape, Limit) and shape.measure is measure and problem.room[shape.room].available
        }
        supply, demand = sum(most for _, most in limits.values()), peak(problem, measure, problem.entity)
        if len(limits) == len(problem.open_rooms) and demand > supply + FIT_TOLERANCE * len(limits):
            show = problem.unit.show
            message = (
                f"No room may be overused, but {show(demand)} must fit in {show(supply)}."
                if measure is Measure.SIZE
                else f"Everyone must have a seat, but there are {demand:g} people and {supply:g} seats."
            )
            yield Contradiction(message, tuple(constraint for constraint, _ in limits.values()))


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
                    names = listing([problem.entity[e].label for e in occupants[room]])
                    message = f"{wish(problem, constraint)}, but {names} must be in {place(problem, room)}."
                    yield Contradiction(message, (constraint, *(because[e] for e in occupants[room])))
