"""Constraints and violations as sentences. All of it is plain text: escape it where it is shown."""

from collections.abc import Sequence

from osa.domain.kinds import KINDS_AND_PIN, OVERUSE, UNDERUSE, Refers
from osa.domain.model import Constraint, Mode, Plan
from osa.domain.problem import Problem
from osa.domain.scorer import Score
from osa.domain.shapes import Alone, InRooms, Limit, Measure, Related

WEIGHT_LABELS = {UNDERUSE: "Unused area", OVERUSE: "Overuse"} | {k: v.label for k, v in KINDS_AND_PIN.items()}


def wish(problem: Problem, constraint: Constraint) -> str:
    """'Payroll should be next to Head of Finance', with 'must' where it is hard."""
    kind = KINDS_AND_PIN[constraint.kind]
    subject = _name(problem, kind.subject, constraint.subject, "Room")
    targets = [_name(problem, kind.target, target, "room") for target in constraint.targets]
    target = listing(targets, "or" if kind.target is Refers.ROOMS else "and")
    verb = "must" if constraint.mode == Mode.HARD else "should"
    return f"{subject} {verb} {kind.wish.format(target=target)}"


def breach(problem: Problem, plan: Plan, score: Score, constraint: Constraint) -> str:
    """A violated constraint: the wish, and what the plan does instead."""
    match KINDS_AND_PIN[constraint.kind].shape(problem, constraint):
        case InRooms(entity):
            instead = f"is in {place(problem, plan[entity])}"
        case Alone(entity):
            others = [problem.entity[e].label for e in score.occupants[plan[entity]] if e != entity]
            instead = f"shares {place(problem, plan[entity])} with {listing(others)}"
        case Related(entity, other) if plan[entity] == plan[other]:
            instead = f"both are in {place(problem, plan[entity])}"
        case Related(entity, other):
            there = f"{problem.entity[other].label} is in {place(problem, plan[other])}"
            instead = f"is in {place(problem, plan[entity])} while {there}"
        case Limit(room, Measure.SIZE, most):
            instead = f"holds {problem.unit.show(score.used[room])} in {problem.unit.show(most)}"
        case Limit(room, _, most):
            people = sum(problem.entity[e].people for e in score.occupants[room])
            instead = f"holds {people:g} people and seats {most:g}"
    return f"{wish(problem, constraint)}, but {instead}"


def rooms_involved(problem: Problem, plan: Plan, constraint: Constraint) -> set[str]:
    """The rooms to mark for a violated constraint."""
    match KINDS_AND_PIN[constraint.kind].shape(problem, constraint):
        case InRooms(entity) | Alone(entity):
            return {plan[entity]}
        case Related(entity, other):
            return {plan[entity], plan[other]}
        case Limit(room):
            return {room}


def place(problem: Problem, room: str) -> str:
    """'room 204 on floor 2'."""
    name = _name(problem, Refers.ROOM, room, "room")
    floor = problem.room[room].storey
    if len(problem.floors) == 1 or not floor.label:
        return name
    return f"{name} {'on' if floor.name else 'in'} {floor.label}"


def listing(names: Sequence[str], last: str = "and", most: int = 5) -> str:
    """'A, B and C', cut short where there are many."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} others"]
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else "".join(names)


def counted(count: int, noun: str, plural: str = "") -> str:
    """'1 room', '1,200 rooms'."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def _name(problem: Problem, refers: Refers, id: str, word_for_room: str) -> str:
    if refers is Refers.ENTITY:
        return problem.entity[id].label
    # A bare number reads badly in a sentence; 'G01' and 'Boardroom' speak for themselves.
    is_numbered_room = refers in (Refers.ROOM, Refers.ROOMS) and id[:1].isdigit()
    return f"{word_for_room} {id}" if is_numbered_room else id
