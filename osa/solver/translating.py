"""From a problem and its plans to arrays, and back."""

import functools
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import assert_never

import numpy as np

from osa.model import Plan
from osa.planning.problem import Problem
from osa.rules.kinds import OVERUSE, UNDERUSE
from osa.rules.rule import Mode
from osa.rules.shapes import (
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
from osa.solver.arrays import Array, Matrix, from_pairs
from osa.solver.instance import (
    ALONE,
    ANY,
    HARD,
    IN_ROOMS,
    LIMIT,
    NOWHERE,
    OWN,
    RELATED,
    RULE,
    TOGETHER,
    VACANT,
    WITHIN,
    Instance,
    Metres,
)

MOST_KEPT_ROOMS = 3_500
"""The distances between so many take 100 MB."""


class _Sets:
    """Numbers each distinct set once."""

    def __init__(self, number: Mapping[str, int]) -> None:
        self.number = number
        self._found: dict[frozenset[str], int] = {}

    def of(self, ids: frozenset[str]) -> int:
        return self._found.setdefault(ids, len(self._found))

    def matrix(self) -> Matrix:
        pairs = (
            (row, self.number[id]) for ids, row in self._found.items() for id in ids if id in self.number
        )
        return from_pairs(pairs, (len(self._found), len(self.number)))


def instance_of(problem: Problem) -> Instance:
    rooms = _Sets({r.id: number for number, r in enumerate(problem.open_rooms)})
    entities = _Sets({e.id: number for number, e in enumerate(problem.entities)})
    rules = []
    for source, (constraint, shape) in enumerate(problem.asked):
        weight = HARD if constraint.mode == Mode.HARD else problem.cost(constraint)
        if isinstance(shape, Vacant):
            weight = shape.worth and weight * shape.worth
        if weight:
            rules += [(*rule, weight, source) for rule in _rules(shape, entities, rooms)]

    def among_rooms(pairs: frozenset[tuple[str, str]]) -> Matrix:
        room = rooms.number
        links = [(room[a], room[b]) for a, b in pairs if a in room and b in room]
        return from_pairs(links + [(number, number) for number in room.values()], (len(room), len(room)))

    def numbered(values: list[object]) -> Array:
        number = {value: number for number, value in enumerate(dict.fromkeys(values))}
        return np.array([number[value] for value in values], int)

    load = [[measure.of(entity) for measure in Measure] for entity in problem.entities]
    present = [[entity.is_in(day) for day in problem.days] for entity in problem.entities]
    return Instance(
        load=np.array(load, float).reshape(-1, len(Measure)),
        present=np.array(present, float).reshape(-1, len(problem.days)),
        area=np.array([r.area for r in problem.open_rooms], float),
        floor=numbered([r.storey for r in problem.open_rooms]),
        building=numbered([r.building for r in problem.open_rooms]),
        adjacent=among_rooms(problem.adjacent_pairs),
        nearby=among_rooms(problem.nearby_pairs) if problem.nearby_pairs else None,
        metres=_metres(problem),
        room_sets=rooms.matrix(),
        entity_sets=entities.matrix(),
        rules=np.array(rules, RULE),
        underuse=problem.weight(UNDERUSE),
        overuse=problem.weight(OVERUSE),
    )


def _metres(problem: Problem) -> Metres:
    """Worked out when first asked for, and kept if the rooms are few enough."""
    among_all = np.flatnonzero([room.available for room in problem.rooms])
    if len(among_all) > MOST_KEPT_ROOMS:
        return lambda a, b: problem.metres.between(among_all[a], among_all[b])

    @functools.cache
    def kept() -> Array:
        blocks = np.array_split(among_all, len(among_all) // 256 + 1)
        return np.concatenate([problem.metres.between(block, among_all) for block in blocks])

    return lambda a, b: kept()[np.ix_(a, b)]


def _rules(shape: Shape, entities: _Sets, rooms: _Sets) -> Iterator[tuple[int, int, int, int, bool, float]]:
    """The first fields of the rules that say the same. None for what holds in every plan."""
    entity = entities.number
    match shape:
        case InRooms(subject, ids, wanted):
            yield IN_ROOMS, entity[subject], rooms.of(ids), 0, wanted, 0.0
        case Ranked(subject, choices):  # missing the first, missing the first two, and so on
            for best in accumulate(choices, lambda earlier, later: earlier | later):
                yield IN_ROOMS, entity[subject], rooms.of(best), 0, True, 0.0
        case Alone(subject):
            yield ALONE, entity[subject], 0, 0, True, 0.0
        case Related(subject, other, relation, wanted) if subject != other:
            yield RELATED, entity[subject], entity[other], relation, wanted, 0.0
        case Related(subject, wanted=False):  # apart from itself: no room will do
            yield IN_ROOMS, entity[subject], rooms.of(frozenset()), 0, True, 0.0
        case RelatedToAny(subject, members, relation, wanted) if len(members) - (subject in members) == 1:
            (other,) = members - {subject}
            yield RELATED, entity[subject], entity[other], relation, wanted, 0.0
        case RelatedToAny(subject, members, relation, wanted) if len(members) > 1:
            yield ANY, entity[subject], entities.of(members), relation, wanted, 0.0
        case Limit(room, measure, most) if room in rooms.number and most < np.inf:
            yield LIMIT, rooms.number[room], 0, measure, True, most + FIT_TOLERANCE
        case Vacant(ids):
            yield VACANT, rooms.of(ids), 0, 0, True, 0.0
        case Together(members) if len(members) > 1:
            yield TOGETHER, entities.of(members), 0, 0, True, 0.0
        case OwnRooms(members) if len(members) < len(entity):
            yield OWN, entities.of(members), 0, 0, True, 0.0
        case Within(members, others, limit) if members and others and (len(members) > 1 or members != others):
            yield WITHIN, entities.of(members), entities.of(others), 0, True, limit
        case Related() | RelatedToAny() | Limit() | Together() | OwnRooms() | Within():
            return
        case _:
            assert_never(shape)


def placement_of(problem: Problem, plan: Plan) -> Array:
    """NOWHERE for entities that the plan leaves out or puts in no available room."""
    room = {r.id: number for number, r in enumerate(problem.open_rooms)}
    return np.array([room.get(plan.get(e.id, ""), NOWHERE) for e in problem.entities], int)


def plan_of(problem: Problem, placement: Array) -> Plan:
    return {e.id: problem.open_rooms[room].id for e, room in zip(problem.entities, placement, strict=True)}
