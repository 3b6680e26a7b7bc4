"""A problem as arrays: entities and rooms are numbers, and constraints are rules of four shapes."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from osa.domain.kinds import OVERUSE, UNDERUSE
from osa.domain.model import Mode, Plan
from osa.domain.problem import Problem
from osa.domain.shapes import FIT_TOLERANCE, Alone, InRooms, Limit, Measure, Related, Relation

Array: TypeAlias = NDArray[Any]
Matrix: TypeAlias = sparse.csr_array

IN_ROOMS, ALONE, RELATED, LIMIT = range(4)
HARD = np.inf
NOWHERE = -1

RULE = np.dtype(
    [
        ("shape", "i4"),
        ("subject", "i4"),  # an entity, or the room of a limit
        ("target", "i4"),  # a row of `room_sets`, or the other entity
        ("aspect", "i4"),  # a Relation or a Measure
        ("wanted", "?"),
        ("most", "f8"),
        ("weight", "f8"),
        ("source", "i4"),  # the place in `Problem.rules`
    ],
    align=True,
)


@dataclass(frozen=True, eq=False)
class Instance:
    """Only available rooms are here. A placement is an array of each entity's room."""

    load: Array
    """Entity by Measure."""
    area: Array
    floor: Array
    adjacent: Matrix
    nearby: Matrix | None
    """None where near means on the same floor."""
    room_sets: Matrix
    rules: Array
    underuse: float
    overuse: float

    @property
    def entities(self) -> int:
        return len(self.load)

    @property
    def rooms(self) -> int:
        return len(self.area)

    @property
    def size(self) -> Array:
        return self.load[:, Measure.SIZE]

    @property
    def excess_weight(self) -> float:
        """Area over capacity in one room leaves as much unused in others, so it costs both weights."""
        return self.underuse + self.overuse

    @property
    def constant(self) -> float:
        """The penalty of a plan with no overuse and nothing broken."""
        return self.underuse * float(self.area.sum() - self.size.sum())

    @cached_property
    def hard(self) -> Array:
        return np.asarray(self.rules["weight"] == HARD)

    @cached_property
    def on_floor(self) -> Matrix:
        """Floor by room."""
        return indicator(self.floor, np.arange(self.rooms), (self.floor.max(initial=0) + 1, self.rooms))

    @cached_property
    def typical_costs(self) -> Array:
        """What one ordinary mistake costs: every soft weight, and a poor fit for every entity."""
        costs = np.concatenate([self.rules["weight"][~self.hard], 0.2 * self.excess_weight * self.size])
        return costs[costs > 0] if costs.any() else np.ones(1)

    @cached_property
    def tolerance(self) -> float:
        """Penalties closer than this are equal. It follows the smallest weight, so no wish hides in it."""
        rounding = 1e-13 * self.excess_weight * float(self.area.sum() + self.size.sum())
        return max(1e-5 * float(self.typical_costs.min()), 1e-12 * float(self.typical_costs.sum()), rounding)

    def of_shape(self, shape: int) -> Array:
        rules: Array = self.rules[self.rules["shape"] == shape]
        return rules

    def related(self, relation: int, rooms: Array, among: Array | slice = slice(None)) -> Matrix:
        """For each of the rooms, those related to it."""
        if relation == Relation.SAME:
            return sparse.eye_array(self.rooms, format="csr")[rooms][:, among]
        listed = self.adjacent if relation == Relation.ADJACENT else self.nearby
        return self.on_floor[:, among][self.floor[rooms]] if listed is None else listed[rooms][:, among]

    def broken(self, placement: Array) -> Array:
        """Which rules a complete placement breaks."""
        rules, holds = self.rules, np.ones(len(self.rules), bool)
        shape, subject, target, aspect = (rules[f] for f in ("shape", "subject", "target", "aspect"))
        at = shape == IN_ROOMS
        holds[at] = contains(self.room_sets, target[at], placement[subject[at]])
        at = shape == ALONE
        holds[at] = np.bincount(placement, minlength=self.rooms)[placement[subject[at]]] == 1
        at = shape == LIMIT
        loads = np.array([np.bincount(placement, load, self.rooms) for load in self.load.T])
        holds[at] = loads[aspect[at], subject[at]] <= rules["most"][at]
        for relation, listed in zip(Relation, (None, self.adjacent, self.nearby), strict=True):
            at = (shape == RELATED) & (aspect == relation)
            a, b = placement[subject[at]], placement[target[at]]
            if listed is not None:
                holds[at] = contains(listed, a, b)
            else:
                holds[at] = a == b if relation is Relation.SAME else self.floor[a] == self.floor[b]
        broken: Array = holds != rules["wanted"]
        return broken

    def excess(self, placement: Array) -> Array:
        """Each room's used area minus its area."""
        return np.asarray(np.bincount(placement, self.size, self.rooms) - self.area)

    def rank(self, placement: Array) -> tuple[int, float]:
        """The count of broken hard rules, and the penalty."""
        broken = self.broken(placement)
        space = self.constant + self.excess_weight * self.excess(placement).clip(0).sum()
        return int((broken & self.hard).sum()), float(space + self.rules["weight"][broken & ~self.hard].sum())

    def within(self, rooms: Array, placement: Array) -> tuple[Self, Array]:
        """The smaller instance of some rooms (sorted) and their occupants, with all others held in place."""
        room_number = renumbering(rooms, self.rooms)
        movers = np.flatnonzero(room_number[placement] >= 0)
        number = renumbering(movers, self.entities)

        limits = self.of_shape(LIMIT)
        limits["subject"] = room_number[limits["subject"]]
        rules = self.rules[self.rules["shape"] != LIMIT]
        flip = (rules["shape"] == RELATED) & (number[rules["subject"]] < 0)
        rules["subject"][flip], rules["target"][flip] = rules["target"][flip], rules["subject"][flip]
        rules = rules[number[rules["subject"]] >= 0]
        rules["subject"] = number[rules["subject"]]

        at = rules["shape"] == IN_ROOMS
        used, rules["target"][at] = np.unique(rules["target"][at], return_inverse=True)
        sets = [self.room_sets[used][:, rooms]]
        for relation in Relation:
            # A partner who stays put turns a pair into a set of rooms.
            at = np.flatnonzero((rules["shape"] == RELATED) & (rules["aspect"] == relation))
            partners = rules["target"][at]
            rules["target"][at] = number[partners]
            held = number[partners] < 0
            rules["shape"][at[held]] = IN_ROOMS
            rules["target"][at[held]] = sum(s.shape[0] for s in sets) + np.arange(held.sum())
            sets.append(self.related(relation, placement[partners[held]], rooms))
        return replace(
            self,
            load=self.load[movers],
            area=self.area[rooms],
            floor=np.unique(self.floor[rooms], return_inverse=True)[1],
            adjacent=self.adjacent[rooms][:, rooms].sorted_indices(),
            nearby=None if self.nearby is None else self.nearby[rooms][:, rooms].sorted_indices(),
            room_sets=sparse.vstack(sets, format="csr").sorted_indices(),
            rules=np.concatenate([rules, limits[limits["subject"] >= 0]]),
        ), movers

    def with_only(self, rules: Array) -> Self:
        """The same rooms and entities, where nothing counts but these rules."""
        return replace(self, rules=rules, underuse=0.0, overuse=0.0)

    def preferring(self, placement: Array, weight: float) -> Self:
        """The same instance, where leaving one's room in a partial placement costs the weight."""
        placed = np.flatnonzero(placement != NOWHERE)
        rules = np.zeros(len(placed), RULE)
        rules["shape"], rules["subject"], rules["wanted"], rules["weight"] = IN_ROOMS, placed, True, weight
        rules["target"] = self.room_sets.shape[0] + placement[placed]
        sets = sparse.vstack([self.room_sets, sparse.eye_array(self.rooms)], format="csr")
        return replace(self, room_sets=sets, rules=np.concatenate([self.rules, rules]))


def instance_of(problem: Problem) -> Instance:
    room = {r.id: number for number, r in enumerate(problem.open_rooms)}
    entity = {e.id: number for number, e in enumerate(problem.entities)}
    sets: dict[frozenset[str], int] = {}
    rules = []
    for source, (constraint, shape) in enumerate(problem.rules):
        match shape:
            case InRooms(subject, rooms, wanted):
                rule = (IN_ROOMS, entity[subject], sets.setdefault(rooms, len(sets)), 0, wanted, 0.0)
            case Alone(subject):
                rule = (ALONE, entity[subject], 0, 0, True, 0.0)
            case Related(subject, other, relation, wanted) if subject != other:
                rule = (RELATED, entity[subject], entity[other], relation, wanted, 0.0)
            case Related(subject, wanted=False):  # apart from itself: no room will do
                rule = (IN_ROOMS, entity[subject], sets.setdefault(frozenset(), len(sets)), 0, True, 0.0)
            case Limit(subject, measure, most) if subject in room and most < np.inf:
                rule = (LIMIT, room[subject], 0, measure, True, most + FIT_TOLERANCE)
            case _:
                continue  # holds in every plan
        if weight := HARD if constraint.mode == Mode.HARD else problem.cost(constraint):
            rules.append((*rule, weight, source))

    def among_rooms(pairs: frozenset[tuple[str, str]]) -> Matrix:
        links = [(room[a], room[b]) for a, b in pairs if a in room and b in room]
        links += [(number, number) for number in room.values()]
        return _from_pairs(links, (len(room), len(room)))

    floor = {
        storey: number for number, storey in enumerate(dict.fromkeys(r.storey for r in problem.open_rooms))
    }
    members = [(number, room[id]) for rooms, number in sets.items() for id in rooms if id in room]
    return Instance(
        load=np.array([[m.of(e) for m in Measure] for e in problem.entities], float).reshape(
            -1, len(Measure)
        ),
        area=np.array([r.area for r in problem.open_rooms], float),
        floor=np.array([floor[r.storey] for r in problem.open_rooms], int),
        adjacent=among_rooms(problem.adjacent_pairs),
        nearby=among_rooms(problem.nearby_pairs) if problem.nearby_pairs else None,
        room_sets=_from_pairs(members, (len(sets), len(room))),
        rules=np.array(rules, RULE),
        underuse=problem.weight(UNDERUSE),
        overuse=problem.weight(OVERUSE),
    )


def placement_of(problem: Problem, plan: Plan) -> Array:
    """NOWHERE for entities that the plan leaves out or puts in no available room."""
    room = {r.id: number for number, r in enumerate(problem.open_rooms)}
    return np.array([room.get(plan.get(e.id, ""), NOWHERE) for e in problem.entities], int)


def plan_of(problem: Problem, placement: Array) -> Plan:
    return {e.id: problem.open_rooms[room].id for e, room in zip(problem.entities, placement, strict=True)}


def indicator(rows: ArrayLike, columns: ArrayLike, shape: tuple[int, int]) -> Matrix:
    """A matrix with a 1 at each of the places, however often it is listed."""
    places = (np.asarray(rows, int), np.asarray(columns, int))
    matrix = sparse.csr_array((np.ones(len(places[0])), places), shape)
    matrix.data[:] = 1
    return matrix


def contains(matrix: Matrix, rows: Array, columns: Array) -> Array:
    return np.asarray(matrix[rows, columns] != 0) if len(rows) else np.zeros(0, bool)


def row(matrix: Matrix, number: int) -> Array:
    """The columns that are set in a row."""
    return np.asarray(matrix.indices[matrix.indptr[number] : matrix.indptr[number + 1]])


def renumbering(kept: Array, count: int) -> Array:
    """The new number of each of `count` things once only some are kept, or -1."""
    number = np.full(count, -1)
    number[kept] = np.arange(len(kept))
    return number


def _from_pairs(pairs: list[tuple[int, int]], shape: tuple[int, int]) -> Matrix:
    rows, columns = np.array(pairs, int).reshape(-1, 2).T
    return indicator(rows, columns, shape)
