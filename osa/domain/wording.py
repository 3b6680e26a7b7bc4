"""Constraints and violations as sentences. All of it is plain text: escape it where it is shown."""

from collections.abc import Sequence

from osa.domain.kinds import KINDS_AND_PIN, OVERUSE, UNDERUSE, Refers, limit_of
from osa.domain.model import Constraint, Mode, Plan
from osa.domain.occupancy import Occupancy, peak
from osa.domain.order import natural
from osa.domain.problem import Problem
from osa.domain.scorer import Score
from osa.domain.shapes import (
    Alone,
    InRooms,
    Limit,
    Measure,
    OwnRooms,
    Ranked,
    Related,
    RelatedToAny,
    Together,
    Vacant,
    Within,
)

WEIGHT_LABELS = {UNDERUSE: "Unused area", OVERUSE: "Overuse"} | {k: v.label for k, v in KINDS_AND_PIN.items()}


def wish(problem: Problem, constraint: Constraint) -> str:
    """'Payroll should be next to Head of Finance', with 'must' where it is hard."""
    kind = KINDS_AND_PIN[constraint.kind]
    subject = _name(problem, kind.subject, constraint.subject, "Room")
    targets = [_name(problem, kind.target, target, "room") for target in constraint.targets]
    target = listing(targets, "or" if kind.target is Refers.ROOMS else "and")
    verb = "must" if constraint.mode == Mode.HARD else "should"
    target = target or ("their rooms" if kind.target is Refers.ROOMS else "each other")
    sentence = f"{subject} {verb} {kind.wish.format(target=target, limit=limit_of(constraint))}"
    return sentence if constraint.subject in problem.entity else sentence[:1].upper() + sentence[1:]


def breach(problem: Problem, plan: Plan, score: Score, constraint: Constraint) -> str:
    """A violated constraint: the wish, and what the plan does instead."""
    match problem.shape(constraint):
        case InRooms(entity) | Ranked(entity) | RelatedToAny(entity):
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
            people = peak(problem, Measure.PEOPLE, score.occupants[room])
            instead = f"holds {people:g} people and seats {most:g}"
        case Together(members):
            floors = _occupancy(problem, plan, score).heads_by_floor(members).items()
            largest_first = sorted(floors, key=lambda item: (-item[1], item[0]))
            instead = "has " + listing([f"{heads:g} on {floor.label}" for floor, heads in largest_first])
        case OwnRooms(members):
            shared = sorted(_occupancy(problem, plan, score).shared_rooms(members), key=natural)
            instead = "shares " + listing([_name(problem, Refers.ROOM, room, "room") for room in shared])
        case Within(members, others):
            metres = _occupancy(problem, plan, score).mean_distance(members, others)
            instead = f"the mean distance is {metres:,.1f} m"
        case Vacant(rooms):
            inside = sum(len(score.occupants[room]) for room in rooms)
            instead = f"has {counted(inside, 'occupant')}"
    return f"{wish(problem, constraint)}, but {instead}"


def _occupancy(problem: Problem, plan: Plan, score: Score) -> Occupancy:
    return Occupancy(problem, plan, score.occupants)


def rooms_involved(problem: Problem, plan: Plan, constraint: Constraint) -> set[str]:
    """The rooms to mark for a violated constraint."""
    match problem.shape(constraint):
        case InRooms(entity) | Alone(entity) | Ranked(entity) | RelatedToAny(entity):
            return {plan[entity]}
        case Related(entity, other):
            return {plan[entity], plan[other]}
        case Limit(room):
            return {room}
        case Together(members):
            occupancy = Occupancy(problem, {e: plan[e] for e in members if e in plan})
            floors = occupancy.heads_by_floor(members)
            main = max(sorted(floors), key=floors.__getitem__)
            return {room for room in occupancy.by_room(members) if problem.room[room].storey != main}
        case OwnRooms(members):
            theirs = {plan[e] for e in members if e in plan}
            return {room for e, room in plan.items() if room in theirs and e not in members}
        case Within(members, others):
            return {plan[e] for e in members | others if e in plan}
        case Vacant(rooms):
            return set(rooms.intersection(plan.values()))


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
    if refers in (Refers.ENTITY, Refers.ENTITIES):
        return problem.entity[id].label if id in problem.entity else id.removeprefix("group: ")
    # A bare number reads badly in a sentence; 'G01' and 'Boardroom' speak for themselves.
    is_numbered_room = refers in (Refers.ROOM, Refers.ROOMS) and id[:1].isdigit()
    return f"{word_for_room} {id}" if is_numbered_room else id
