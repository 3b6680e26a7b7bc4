"""Changes that a planner makes to a plan by hand, and what they would cost."""

from dataclasses import dataclass

from osa.domain.kinds import OVERUSE, UNDERUSE
from osa.domain.model import Mode, Plan
from osa.domain.problem import Problem
from osa.domain.scorer import is_broken, score
from osa.domain.shapes import Alone, Limit, Related


@dataclass(frozen=True)
class Option:
    room: str
    cost: float
    """The change in penalty if the entity alone moved there."""
    breaks_hard: bool


def moved(plan: Plan, entity: str, room: str) -> Plan:
    return {**plan, entity: room}


def swapped(plan: Plan, first: str, second: str) -> Plan:
    return {**plan, first: plan[second], second: plan[first]}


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
    trial = {e: room for e, room in plan.items() if e != entity}
    without = score(problem, trial)
    broken_now = {violation.constraint for violation in score(problem, plan).violations}
    own = []
    of_room: dict[str | None, list[int]] = {}
    for number, (_, shape) in enumerate(problem.rules):
        if isinstance(shape, Limit):
            of_room.setdefault(shape.room, []).append(number)
        elif shape.entity == entity or (isinstance(shape, Related) and shape.other == entity):
            own.append(number)
        elif isinstance(shape, Alone):
            of_room.setdefault(trial.get(shape.entity), []).append(number)

    def arriving(room: str) -> tuple[bool, float]:
        trial[entity] = room
        crowd = {room: [*without.occupants[room], entity]}
        broken = [
            constraint
            for constraint, shape in (problem.rules[number] for number in own + of_room.get(room, []))
            if is_broken(problem, shape, trial, crowd) and constraint not in already
        ]
        spare = max(0.0, problem.room[room].area - without.used[room])
        overuse = max(0.0, problem.entity[entity].size - spare)
        cost = overuse * (problem.weight(UNDERUSE) + problem.weight(OVERUSE))
        cost += sum(problem.cost(c) for c in broken if c.mode == Mode.SOFT)
        return any(c.mode == Mode.HARD and c not in broken_now for c in broken), cost

    already = {violation.constraint for violation in without.violations}
    return sorted((room.id for room in problem.open_rooms if room.id != plan.get(entity)), key=arriving)
