"""Changes that a planner makes to a plan by hand, and what they would cost."""

from collections.abc import Collection
from dataclasses import dataclass

from osa.model import Plan
from osa.planning.occupancy import Occupancy, daily
from osa.planning.problem import Problem
from osa.planning.scorer import amount, score
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import Alone, Limit, Measure, OwnRooms, Related, Shape, Together, Vacant, Within


@dataclass(frozen=True)
class Option:
    room: str
    cost: float
    """The change in penalty if the entity alone moved there."""
    breaks_hard: bool


def moved(plan: Plan, entity: str, room: str) -> Plan:
    return {**plan, entity: room}


def next_best_rooms(problem: Problem, plan: Plan, entity: str, count: int = 5) -> list[Option]:
    """The cheapest other rooms for an entity, those that break no hard constraint first."""
    now = score(problem, plan)
    broken_now = {violation.constraint for violation in now.violations}
    options = []
    for room in _most_promising(problem, plan, entity)[:count]:
        then = score(problem, moved(plan, entity, room))
        breaks_hard = any(v.hard and v.constraint not in broken_now for v in then.violations)
        options.append(Option(room, then.penalty - now.penalty, breaks_hard))
    return options


def _most_promising(problem: Problem, plan: Plan, entity: str) -> list[str]:
    """Ranks the rooms by what arriving would touch, since scoring every whole plan is slow on a campus."""
    without = Occupancy(problem, {e: room for e, room in plan.items() if e != entity})
    broken_now = {violation.constraint for violation in score(problem, plan).violations}
    # Keyed by the room whose newcomers a rule is about, or by None where it is about this entity.
    touched: dict[str | None, list[tuple[Constraint, Shape, float]]] = {}
    for constraint, shape in problem.asked:
        if rooms := _rooms_watched(shape, entity, without):
            rule = (constraint, shape, amount(shape, without))
            for room in rooms:
                touched.setdefault(room, []).append(rule)

    def overuse(occupancy: Occupancy, room: str) -> float:
        used = daily(problem, Measure.SIZE, occupancy.occupants[room])
        return sum(max(0.0, area - problem.room[room].area) for area in used) / len(used)

    def arriving(room: str) -> tuple[bool, float]:
        trial, rules = without.with_newcomer(entity, room), touched.get(None, []) + touched.get(room, [])
        worse = [(c, by) for c, shape, before in rules if (by := amount(shape, trial) - before)]
        cost = overuse(trial, room) - overuse(without, room)
        cost *= problem.weight(UNDERUSE) + problem.weight(OVERUSE)
        cost += sum(problem.cost(c) * by for c, by in worse if c.mode == Mode.SOFT)
        return any(c.mode == Mode.HARD and by > 0 and c not in broken_now for c, by in worse), cost

    return sorted((room.id for room in problem.open_rooms if room.id != plan.get(entity)), key=arriving)


def _rooms_watched(shape: Shape, entity: str, without: Occupancy) -> Collection[str | None]:
    """The rooms in which the entity's arrival may change a constraint. None stands for all."""
    match shape:
        case Limit(room):
            return [room]
        case Vacant(rooms):
            return rooms
        case Alone(other) if other != entity:
            return [without.room_of[other]] if other in without.room_of else []
        case OwnRooms(members) if entity not in members:
            return without.by_room(members)
        case Together(members) | OwnRooms(members):
            is_about_it = entity in members
        case Within(members, others):
            is_about_it = entity in members or entity in others
        case Related(first, second):
            is_about_it = entity in (first, second)
        case _:
            is_about_it = shape.entity == entity
    return [None] if is_about_it else []
