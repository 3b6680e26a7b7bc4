"""Constraints and violations as sentences. All of it is plain text: escape it where it is shown."""

from typing import assert_never

from osa.model import Plan, Unit
from osa.model.order import natural
from osa.planning.occupancy import Occupancy, peak
from osa.planning.problem import Problem
from osa.planning.scorer import Score
from osa.rules.kind import Kind, Refers
from osa.rules.kinds import KINDS, OVERUSE, PIN, UNDERUSE, kind_of
from osa.rules.rule import Constraint, Mode
from osa.rules.selectors import Each, without_exceptions
from osa.rules.shapes import (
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
from osa.wording.naming import (
    Phrase,
    floor_called,
    names,
    phrases,
    room_called,
    who,
)
from osa.wording.words import capitalised, counted, headcount, listing


def weight_labels(unit: Unit) -> dict[str, str]:
    """What to call each kind, `underuse` and `overuse`."""
    kinds = (*KINDS.values(), PIN)
    if unit is Unit.DESKS:
        space = {UNDERUSE: "Empty desks", OVERUSE: "Desks short"}
        return space | {kind.name: kind.label_by_desks or kind.label for kind in kinds}
    return {UNDERUSE: "Unused area", OVERUSE: "Overuse"} | {kind.name: kind.label for kind in kinds}


def charged_for(name: str, unit: Unit) -> str:
    """What a weight is paid for: 'for each room shared'."""
    space = "desk" if unit is Unit.DESKS else "m²"
    if name == UNDERUSE:
        return f"for each {space} left unused"
    if name == OVERUSE:
        return "for each desk short" if unit is Unit.DESKS else "for each m² too many"
    return kind_of(name).charged.format(space=space)


def wish(problem: Problem, constraint: Constraint, count: int = 1) -> str:
    """'Payroll should be next to Head of Finance', 'Every Director must have a private room'.

    With a `count`, the subject stands for that many members of its split team.
    """
    kind = kind_of(constraint.kind)
    asked, subjects = _asked(problem, kind, constraint), subject_phrases(problem, constraint)
    modal = verb(constraint.mode)
    entity = problem.entity.get(constraint.subject) if kind.subject.is_entities else None
    if entity:
        subject = who(problem, entity.id, count)
    elif kind.subject in (Refers.ENTITIES, Refers.ROOMS):
        subject = listing([phrase.whole for phrase in subjects])
    elif asked.startswith("not ") and all(phrase.none for phrase in subjects):
        subject, asked = listing([phrase.none for phrase in subjects]), asked.removeprefix("not ")
        modal = modal.replace("must", "may")  # 'Nobody must' could mean that nobody has to.
    else:
        subject = listing([phrase.every for phrase in subjects])
    if entity is None or entity.part_of:
        subject = capitalised(subject)
    return f"{subject} {modal} {asked}"


def verb(mode: Mode) -> str:
    return "must" if mode == Mode.HARD else "should"


def wish_of_kind(kind: str, unit: Unit) -> str:
    """Follows 'should', and may hold `{target}` and `{limit}`."""
    declared = kind_of(kind)
    return declared.wish_by_desks if unit is Unit.DESKS and declared.wish_by_desks else declared.wish


def subject_phrases(problem: Problem, constraint: Constraint) -> list[Phrase]:
    return phrases(problem, [constraint.subject], kind_of(constraint.kind).subject.is_rooms)


def breach(problem: Problem, plan: Plan, score: Score, constraint: Constraint, count: int = 1) -> str:
    """A violated constraint: the wish, and what the plan does instead. `count` is as for `wish`."""
    occupancy = Occupancy(problem, plan, score.occupants)
    is_, shares = ("is", "shares") if count == 1 else ("are", "share")
    match shape := problem.shape(constraint):
        case InRooms(entity) | Ranked(entity) | RelatedToAny(entity):
            instead = f"{is_} in {place(problem, plan[entity])}"
        case Alone(entity):
            others = names(problem, (e for e in score.occupants[plan[entity]] if e != entity))
            instead = f"{shares} {place(problem, plan[entity])} with {listing(others)}"
        case Related(entity, other) if plan[entity] == plan[other]:
            instead = f"{'both' if count == 1 else 'all'} are in {place(problem, plan[entity])}"
        case Related(entity, other):
            there = f"{who(problem, other)} is in {place(problem, plan[other])}"
            instead = f"{is_} in {place(problem, plan[entity])} while {there}"
        case Limit(room, measure):
            instead = load(problem, score, room, measure)
        case Together(members):
            floors = sorted(occupancy.heads_by_floor(members).items(), key=lambda item: (-item[1], item[0]))
            has = "the two have " if constraint.targets else "has "
            instead = has + listing([f"{heads:,g} on {floor_called(floor)}" for floor, heads in floors])
        case OwnRooms(members):
            shared = sorted(occupancy.shared_rooms(members), key=natural)
            instead = "shares " + listing([room_called(room) for room in shared])
        case Within(members, others, limit):
            metres = occupancy.mean_distance(members, others)
            instead = f"the mean distance is {metres:,.{1 if metres - limit >= 0.1 else 3}f} m"
        case Vacant(rooms):
            inside = sum(len(score.occupants[room]) for room in rooms)
            instead = f"has {counted(inside, 'occupant')}"
        case _:
            assert_never(shape)
    return f"{wish(problem, constraint, count)}, but {instead}"


def load(problem: Problem, score: Score, id: str, measure: Measure) -> str:
    """What a room holds against what it has, on its busiest day: 'has 5 people for 1 desk'."""
    room, unit = problem.room[id], problem.unit
    people = peak(problem, Measure.PEOPLE, score.occupants[id])
    if unit is Unit.DESKS:
        return f"has {headcount(people)} for {unit.show(room.area)}"
    if measure is Measure.SIZE:
        return f"holds {unit.show(score.used[id])} in {unit.show(room.area)}"
    return f"holds {people:g} people and seats {room.seats:g}"


def rooms_involved(
    problem: Problem, plan: Plan, constraint: Constraint, score: Score | None = None
) -> set[str]:
    """The rooms to mark for a violated constraint. Pass the plan's score when asking about many."""
    match shape := problem.shape(constraint):
        case InRooms(entity) | Alone(entity) | Ranked(entity) | RelatedToAny(entity):
            return {plan[entity]}
        case Related(entity, other):
            return {plan[entity], plan[other]}
        case Limit(room):
            return {room}
        case Together(members):
            occupancy = Occupancy(problem, plan, {})
            floors = occupancy.heads_by_floor(members)
            main = max(sorted(floors), key=floors.__getitem__)
            return {room for room in occupancy.by_room(members) if problem.room[room].storey != main}
        case OwnRooms(members):
            return set(Occupancy(problem, plan, score.occupants if score else None).shared_rooms(members))
        case Within(members, others):
            return {plan[e] for e in members | others if e in plan}
        case Vacant(rooms):
            return set(rooms.intersection(plan.values()))
        case _:
            assert_never(shape)


def place(problem: Problem, room: str) -> str:
    """'room 204 on floor 2'."""
    floor = problem.room[room].storey
    if len(problem.floors) == 1 or not floor.label:
        return room_called(room)
    return f"{room_called(room)} {'on' if floor.name else 'in'} {floor_called(floor)}"


def _asked(problem: Problem, kind: Kind, constraint: Constraint) -> str:
    """What follows 'should'."""
    wish, target = wish_of_kind(kind.name, problem.unit), listing(constraint.targets)
    if kind.counts_moves and not constraint.targets:
        return kind.offer
    if kind.target is Refers.ROOMS:
        places = phrases(problem, constraint.targets, are_rooms=True)
        words = [phrase.some for phrase in places]
        if " in {target}" in wish and any(phrase.preposition != "in" for phrase in places):
            wish = wish.replace(" in {target}", " {target}")
            words = [f"{phrase.preposition} {phrase.some}" for phrase in places]
        target = listing(words, "or")
    elif kind.target is Refers.ENTITIES:
        others = phrases(problem, constraint.targets, are_rooms=False)
        target = listing([phrase.whole for phrase in others]) or "each other"
    elif kind.target is Refers.ENTITY:
        target = _others(problem, kind, constraint)
    elif kind.has_form(Vacant) and constraint.mode != Mode.HARD:
        rooms = without_exceptions(problem.catalogue.rooms.selector(constraint.subject))
        wish += " if it can be spared" if isinstance(rooms, Each) else ""
    return wish.format(target=target, limit=kind.limit_of(constraint))


def _others(problem: Problem, kind: Kind, constraint: Constraint) -> str:
    """'away from everyone in Sales', 'not next to anyone in Sales', 'next to someone in Sales'."""
    rule, others = constraint.rule, phrases(problem, constraint.targets, are_rooms=False)
    says_not = kind.wish.startswith("not ")
    shuns_all = not kind.shaping.wanted and not says_not
    if rule.targets == (rule.subject,) and rule.subject not in problem.entity:
        return "the others" if shuns_all else "another of them"
    if shuns_all:
        return listing([phrase.every for phrase in others])
    return listing([phrase.any if says_not else phrase.some for phrase in others], "or")
