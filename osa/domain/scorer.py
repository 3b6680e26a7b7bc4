"""The one scorer. Every plan passes through it, and every number shown comes from it."""

from collections.abc import Mapping
from dataclasses import dataclass

from osa.domain.kinds import OVERUSE, UNDERUSE
from osa.domain.model import Constraint, Mode, Plan
from osa.domain.problem import Problem
from osa.domain.shapes import FIT_TOLERANCE, Alone, InRooms, Limit, Related, Shape


@dataclass(frozen=True)
class Violation:
    constraint: Constraint
    cost: float
    """0 for a hard constraint: breaking one has no price, it makes the plan invalid."""

    @property
    def hard(self) -> bool:
        return self.constraint.mode == Mode.HARD


@dataclass(frozen=True)
class Score:
    occupants: Mapping[str, list[str]]
    """For every room, the ids of the entities in it."""
    used: Mapping[str, float]
    unused_area: float
    overused_area: float
    violations: tuple[Violation, ...]
    """Hard ones first, then the costliest."""
    parts: Mapping[str, float]
    """The penalty split into `underuse`, `overuse` and each kind with a violation."""
    homeless: tuple[str, ...]
    """Entities with no room, or in one that is not available."""

    @property
    def penalty(self) -> float:
        return round(sum(self.parts.values()), 9)

    @property
    def valid(self) -> bool:
        return not self.homeless and not any(violation.hard for violation in self.violations)


def score(problem: Problem, plan: Plan) -> Score:
    """Score a plan. It may be partial: constraints on an entity with no room are passed over."""
    placed = {e.id: plan[e.id] for e in problem.entities if plan.get(e.id) in problem.room}
    occupants: dict[str, list[str]] = {room.id: [] for room in problem.rooms}
    for entity, room in placed.items():
        occupants[room].append(entity)
    used = {room: sum((problem.entity[e].size for e in inside), 0.0) for room, inside in occupants.items()}
    unused = sum(max(0.0, room.area - used[room.id]) for room in problem.open_rooms)
    overused = sum(max(0.0, used[room.id] - room.area) for room in problem.open_rooms)

    violations = [
        Violation(constraint, 0.0 if constraint.mode == Mode.HARD else problem.cost(constraint))
        for constraint, shape in problem.rules
        if is_broken(problem, shape, placed, occupants)
    ]
    violations.sort(key=lambda violation: (not violation.hard, -violation.cost))

    parts = {UNDERUSE: problem.weight(UNDERUSE) * unused, OVERUSE: problem.weight(OVERUSE) * overused}
    for violation in violations:
        parts[violation.constraint.kind] = parts.get(violation.constraint.kind, 0.0) + violation.cost
    homeless = (e for e in problem.entity if e not in placed or not problem.room[placed[e]].available)
    return Score(occupants, used, unused, overused, tuple(violations), parts, tuple(homeless))


def is_broken(problem: Problem, shape: Shape, plan: Plan, occupants: Mapping[str, list[str]]) -> bool:
    match shape:
        case InRooms(entity, rooms, wanted):
            return entity in plan and (plan[entity] in rooms) != wanted
        case Alone(entity):
            return entity in plan and len(occupants[plan[entity]]) > 1
        case Related(entity, other, relation, wanted):
            both_placed = entity in plan and other in plan
            return both_placed and problem.related(relation, plan[entity], plan[other]) != wanted
        case Limit(room, measure, most):
            return sum(measure.of(problem.entity[e]) for e in occupants[room]) > most + FIT_TOLERANCE
