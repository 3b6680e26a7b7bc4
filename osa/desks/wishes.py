"""What rules ask of someone's desk, beyond what the plan's room for them settles."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from osa.model import Plan
from osa.planning.problem import Problem
from osa.rules.catalogue import meets
from osa.rules.kind import Refers
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode, Origin
from osa.rules.shapes import Ranked

_PIN, _HARD = 1e6, 1e3


class Wish(NamedTuple):
    member: Constraint
    desks: frozenset[str]
    """Those of the room that meet it."""
    worth: float
    """A pin outweighs hard rules, and a hard rule soft ones, which are worth from 1 to 2 by their weights."""


def wishes(problem: Problem, plan: Plan) -> Mapping[str, list[Wish]]:
    """By entity. A rule that the room already breaks asks nothing of the desk."""
    found: dict[str, list[Wish]] = {}
    known: dict[object, list[frozenset[str]]] = {}
    for rule in problem.constraints:
        if not _bears_on_desks(problem, rule):
            continue
        for member in problem.members(rule):
            if (room := plan.get(member.subject, "")) not in problem.desks_in:
                continue
            if (asked := (rule.kind, rule.targets, rule.mode, room)) not in known:
                every = {desk.id for desk in problem.desks_in[room]}
                known[asked] = [desks for desks in _meeting(problem, rule, room) if desks != every]
            for desks in known[asked]:
                found.setdefault(member.subject, []).append(Wish(member, desks, _worth(problem, member)))
    return found


def _bears_on_desks(problem: Problem, rule: Constraint) -> bool:
    target = kind_of(rule.kind).target
    names_desks = target is Refers.ROOMS and problem.catalogue.rooms.desks_named(*rule.targets)
    return rule.mode != Mode.OFF and bool(target is Refers.FEATURES or names_desks)


def _meeting(problem: Problem, rule: Constraint, room: str) -> Iterator[frozenset[str]]:
    kind, rooms, desks = kind_of(rule.kind), problem.catalogue.rooms, problem.desks_in[room]
    if kind.target is Refers.FEATURES:
        if room in problem.rooms_offering(rule.targets):
            yield frozenset(desk.id for desk in desks if meets(rule.targets, problem.room[room], desk))
        return
    every = frozenset(desk.id for desk in desks)
    if not kind.shaping.wanted:
        if room not in rooms.wholly_named(*rule.targets):
            yield every.difference(rooms.desks_named(*rule.targets))
        return
    # Choices are a wish for the first, another for either of the first two, and so on.
    is_ranked = kind.has_form(Ranked) and rule.mode == Mode.SOFT
    for count in range(1, len(rule.targets) + 1) if is_ranked else [len(rule.targets)]:
        names = rule.targets[:count]
        if room in rooms.named(*names) and room not in rooms.wholly_named(*names):
            yield every.intersection(rooms.desks_named(*names))


def _worth(problem: Problem, member: Constraint) -> float:
    if member.mode == Mode.HARD:
        return _PIN if member.origin is Origin.PIN else _HARD
    return 2 - 1 / (1 + problem.cost(member))
