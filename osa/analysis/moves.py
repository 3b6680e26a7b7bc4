"""Who moves between two plans. Every list and count of movers comes from here."""

from collections import Counter
from typing import NamedTuple

from osa.model import Entity, Plan
from osa.planning.problem import Problem
from osa.wording.parties import Party, row_id


class Move(NamedTuple):
    entity: str
    origin: str | None
    """None for a newcomer."""
    destination: str


class PartyMove(NamedTuple):
    party: Party
    origin: str | None
    """None for newcomers."""
    destination: str


def moves(before: Plan, after: Plan) -> tuple[Move, ...]:
    return tuple(Move(e, before.get(e), room) for e, room in after.items() if before.get(e) != room)


def movers(problem: Problem, before: Plan, after: Plan) -> tuple[Move, ...]:
    """Those with a room in both plans, and not the same one. Newcomers and leavers do not move.

    The members of a split team are alike, so two of them who only trade places do not move either.
    """
    changed = [m for m in moves(before, after) if m.origin is not None and m.entity in problem.entity]
    split = [m for m in changed if problem.entity[m.entity].part_of]
    leaving: Counter[tuple[str, str | None]] = Counter(
        (problem.entity[m.entity].part_of, m.origin) for m in split
    )
    arriving: Counter[tuple[str, str | None]] = Counter(
        (problem.entity[m.entity].part_of, m.destination) for m in split
    )
    left, gaps = leaving - arriving, arriving - leaving
    origins: dict[str, list[str | None]] = {}
    for row, room in left.elements():
        origins.setdefault(row, []).append(room)
    found = []
    for move in changed:
        if not (row := problem.entity[move.entity].part_of):
            found.append(move)
        elif gaps[row, move.destination]:
            gaps[row, move.destination] -= 1
            found.append(move._replace(origin=origins[row].pop()))
    return tuple(found)


def people_moving(problem: Problem, before: Plan, after: Plan) -> float:
    """Every count of movers comes from here. Whoever shows one says what `before` is."""
    return round(sum(problem.entity[move.entity].people for move in movers(problem, before, after)), 6)


def party_moves(problem: Problem, before: Plan, after: Plan) -> list[PartyMove]:
    """`moves`, with those of a split row who go the same way as one."""
    ways: dict[tuple[str, str | None, str], list[Entity]] = {}
    for id, origin, destination in moves(before, after):
        entity = problem.entity[id]
        ways.setdefault((row_id(entity), origin, destination), []).append(entity)
    return [PartyMove(Party(tuple(members)), origin, to) for (_, origin, to), members in ways.items()]


def moves_summary(problem: Problem, plan: Plan) -> str:
    """'35 people move from today's rooms and 53 stay put.'"""
    moving = staying = new = 0.0
    things = 0
    for entity in (problem.entity[id] for id in plan):
        if entity.id not in problem.today:
            new += entity.people
        elif problem.today[entity.id] == plan[entity.id]:
            staying += entity.people
        else:
            moving += entity.people
            things += not entity.people

    def told(people: float, one: str, many: str) -> str:
        return f"{people:,.0f} {one if round(people) == 1 else many}"

    text = f"{told(moving, 'person moves', 'people move')} from today's rooms"
    text += f", {told(new, 'is', 'are')} new," if new else ""
    text += f" and {told(staying, 'stays', 'stay')} put."
    return text + (f" {told(things, 'item moves', 'items move')} without people." if things else "")
