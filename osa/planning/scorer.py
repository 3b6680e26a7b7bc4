"""The one scorer. Every plan passes through it, and every number shown comes from it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import assert_never

from osa.model import Plan
from osa.planning.occupancy import Occupancy, daily, peak
from osa.planning.problem import Problem
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import (
    DISTANCE_TOLERANCE,
    FIT_TOLERANCE,
    Alone,
    InRooms,
    Limit,
    Measure,
    OwnRooms,
    Ranked,
    Related,
    RelatedToAny,
    Shape,
    Together,
    Vacant,
    Within,
)


@dataclass(frozen=True)
class Violation:
    constraint: Constraint
    cost: float
    """0 for a hard constraint: breaking one has no price, it makes the plan invalid."""
    amount: float = 1.0
    """What the weight is multiplied by: people, rooms, metres or area, by the kind."""

    @property
    def hard(self) -> bool:
        return self.constraint.mode == Mode.HARD


@dataclass(frozen=True)
class Score:
    occupants: Mapping[str, list[str]]
    """For every room, the ids of the entities in it."""
    used: Mapping[str, float]
    """Each room's used area on its busiest day."""
    unused_area: float
    overused_area: float
    violations: tuple[Violation, ...]
    """Hard ones first, then the costliest."""
    parts: Mapping[str, float]
    """The penalty split into `underuse`, `overuse` and each kind with a violation."""
    homeless: tuple[str, ...]
    """Entities with no room, or in one that is not available."""
    used_by_day: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    """Each room's used area on each of `Problem.days`."""

    @property
    def penalty(self) -> float:
        return round(sum(self.parts.values()), 9)

    @property
    def valid(self) -> bool:
        return not self.homeless and not any(violation.hard for violation in self.violations)


def score(problem: Problem, plan: Plan) -> Score:
    """Score a plan. It may be partial: an entity with no room is passed over by every constraint."""
    occupancy = Occupancy(problem, plan)
    by_day = {room: daily(problem, Measure.SIZE, inside) for room, inside in occupancy.occupants.items()}
    spare = [room.area - used for room in problem.open_rooms for used in by_day[room.id]]
    unused = sum(max(0.0, area) for area in spare) / len(problem.days)
    overused = sum(max(0.0, -area) for area in spare) / len(problem.days)

    violations = [
        Violation(constraint, 0.0 if constraint.mode == Mode.HARD else problem.cost(constraint) * by, by)
        for constraint, shape in problem.asked
        if (by := amount(shape, occupancy))
    ]
    violations.sort(key=lambda violation: (not violation.hard, -violation.cost))

    parts = {UNDERUSE: problem.weight(UNDERUSE) * unused, OVERUSE: problem.weight(OVERUSE) * overused}
    for violation in violations:
        parts[violation.constraint.kind] = parts.get(violation.constraint.kind, 0.0) + violation.cost
    placed = occupancy.room_of
    homeless = tuple(e for e in problem.entity if e not in placed or not problem.room[placed[e]].available)
    used = {room: max(days) for room, days in by_day.items()}
    return Score(occupancy.occupants, used, unused, overused, tuple(violations), parts, homeless, by_day)


def amount(shape: Shape, occupancy: Occupancy) -> float:
    """By how much a constraint is broken: 0 where it holds, and 1 where it can only hold or not."""
    room_of = occupancy.room_of
    match shape:
        case Together(members):
            return _scatter(occupancy, members)
        case OwnRooms(members):
            return float(len(occupancy.shared_rooms(members)))
        case Within(members, others, limit):
            beyond = occupancy.mean_distance(members, others) - limit
            return beyond if beyond > DISTANCE_TOLERANCE else 0.0
        case Vacant(rooms, worth):
            return worth if any(occupancy.occupants[room] for room in rooms) else 0.0
        case Limit(room, measure, most):
            return float(peak(occupancy.problem, measure, occupancy.occupants[room]) > most + FIT_TOLERANCE)
        case InRooms(entity, rooms, wanted):
            return float(entity in room_of and (room_of[entity] in rooms) != wanted)
        case Ranked(entity, choices):
            ranks = (rank for rank, rooms in enumerate(choices) if room_of[entity] in rooms)
            return float(next(ranks, len(choices))) if entity in room_of else 0.0
        case Alone(entity):
            return float(entity in room_of and len(occupancy.occupants[room_of[entity]]) > 1)
        case Related(entity, other, relation, wanted):
            if entity not in room_of or other not in room_of:
                return 0.0
            return float(occupancy.problem.related(relation, room_of[entity], room_of[other]) != wanted)
        case RelatedToAny(entity, members, relation, wanted):
            itself = entity in members
            if entity not in room_of or occupancy.count(members) <= itself:
                return 0.0
            return float((occupancy.count_related(members, relation, room_of[entity]) > itself) != wanted)
        case _:
            assert_never(shape)


def _scatter(occupancy: Occupancy, members: frozenset[str]) -> float:
    if len(floors := occupancy.heads_by_floor(members)) < 2:
        return 0.0
    buildings: defaultdict[str, float] = defaultdict(float)
    for floor, heads in floors.items():
        buildings[floor.building] += heads
    off_floor = sum(floors.values()) - max(floors.values())
    outside_building = sum(buildings.values()) - max(buildings.values())
    return off_floor + outside_building + len(floors) - 1
