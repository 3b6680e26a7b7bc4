"""A problem as arrays: entities, rooms and sets are numbers, and constraints are rules of a few shapes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np
from scipy import sparse

from osa.rules.shapes import DISTANCE_TOLERANCE, Measure, Relation
from osa.solver.arrays import Array, Matrix, contains, entries, indicator, one_hot

Metres: TypeAlias = Callable[[Array, Array], Array]
"""The distances from some rooms to others, as a matrix."""

# The shape       its subject    its target     it amounts to
IN_ROOMS = 0  #   entity         room set       1 or 0
ALONE = 1  #      entity                        1 or 0
RELATED = 2  #    entity         entity         1 or 0
LIMIT = 3  #      room                          1 or 0
ANY = 4  #        entity         entity set     1 or 0; the set has a member other than the subject
VACANT = 5  #     room set                      1 or 0; the rooms' worth is in the weight
TOGETHER = 6  #   entity set                    heads and floors
OWN = 7  #        entity set                    rooms
WITHIN = 8  #     entity set     entity set     metres beyond `most`; the sets have a pair
SHAPES = (IN_ROOMS, ALONE, RELATED, LIMIT, ANY, VACANT, TOGETHER, OWN, WITHIN)
ON_ENTITY = (IN_ROOMS, ALONE, RELATED, ANY)
ON_SET = (TOGETHER, OWN, WITHIN)

HARD = np.inf
NOWHERE = -1

RULE = np.dtype(
    [
        ("shape", "i4"),
        ("subject", "i4"),
        ("target", "i4"),
        ("aspect", "i4"),  # a Relation or a Measure
        ("wanted", "?"),
        ("most", "f8"),
        ("weight", "f8"),
        ("source", "i4"),  # the place in `Problem.rules`, which the rules of a ranking share
    ],
    align=True,
)
_ROOMS_AT_A_TIME = 256


@dataclass(frozen=True, eq=False)
class Instance:
    """Only available rooms are here. A placement is an array of each entity's room."""

    load: Array
    """Entity by Measure."""
    present: Array
    """Entity by day, as 1 or 0. There is one day where all five are alike."""
    area: Array
    floor: Array
    building: Array
    """By room, as `floor` is."""
    adjacent: Matrix
    nearby: Matrix | None
    """None where near means on the same floor."""
    metres: Metres
    room_sets: Matrix
    entity_sets: Matrix
    rules: Array
    underuse: float
    overuse: float
    held_entities: int = 0
    held_rooms: int = 0
    """In a part of an instance, the last so many are there only for sets to count: see `parts`."""

    def __post_init__(self) -> None:
        # Each part of the solver picks out the shapes that it knows, and would take any other to hold.
        if unknown := set(np.unique(self.rules["shape"]).tolist()) - set(SHAPES):
            raise ValueError(f"the solver knows no shape {min(unknown)}")

    @property
    def entities(self) -> int:
        return len(self.load)

    @property
    def rooms(self) -> int:
        return len(self.area)

    @property
    def free_entities(self) -> int:
        return self.entities - self.held_entities

    @property
    def free_rooms(self) -> int:
        return self.rooms - self.held_rooms

    @property
    def days(self) -> int:
        return int(self.present.shape[1])

    @property
    def size(self) -> Array:
        return self.load[:, Measure.SIZE]

    @cached_property
    def heads(self) -> Array:
        """What each entity counts as in a TOGETHER rule."""
        return np.asarray(self.load[:, Measure.PEOPLE].clip(1))

    @cached_property
    def daily_load(self) -> Array:
        """Entity by Measure by day."""
        return np.asarray(self.load[:, :, None] * self.present[:, None, :])

    @property
    def excess_weight(self) -> float:
        """Area over capacity in one room leaves as much unused in others, so it costs both weights."""
        return self.underuse + self.overuse

    @cached_property
    def spare(self) -> Array:
        """By day, the area less all sizes."""
        return np.asarray(self.area.sum() - self.size @ self.present)

    @property
    def constant(self) -> float:
        """The penalty of a plan with no overuse and nothing broken."""
        return self.underuse * float(self.spare.mean())

    @property
    def least_penalty(self) -> float:
        """What the total area alone makes every plan pay."""
        return float(np.maximum(self.underuse * self.spare, -self.overuse * self.spare).mean())

    @cached_property
    def hard(self) -> Array:
        return np.asarray(self.rules["weight"] == HARD)

    @cached_property
    def team_sets(self) -> Array:
        """The entity sets that some rule keeps together, or in rooms of their own."""
        return np.unique(self.of_shape(TOGETHER, OWN)["subject"])

    @cached_property
    def on_floor(self) -> Matrix:
        """Floor by room."""
        return indicator(self.floor, np.arange(self.rooms), (self.floor.max(initial=0) + 1, self.rooms))

    @cached_property
    def building_of_floor(self) -> Array:
        building = np.zeros(self.on_floor.shape[0], int)
        building[self.floor] = self.building
        return building

    @cached_property
    def typical_costs(self) -> Array:
        """What one wrong placing may cost: every soft weight, and a poor fit for every entity."""
        costs = np.concatenate([self.rules["weight"][~self.hard], 0.2 * self.excess_weight * self.size])
        return costs[costs > 0] if costs.any() else np.ones(1)

    @cached_property
    def tolerance(self) -> float:
        """Penalties closer than this are equal. It follows the smallest weight, so no wish hides in it."""
        rounding = 1e-13 * self.excess_weight * float(self.area.sum() + self.size.sum())
        least = float(self.typical_costs.min())
        return min(max(1e-5 * least, 1e-12 * float(self.typical_costs.sum()), rounding), 1e-3 * least)

    def of_shape(self, *shapes: int) -> Array:
        rules: Array = self.rules[np.isin(self.rules["shape"], shapes)]
        return rules

    def related(self, relation: int, rooms: Array, among: Array | slice = slice(None)) -> Matrix:
        """For each of the rooms, those related to it."""
        if relation == Relation.SAME:
            return sparse.eye_array(self.rooms, format="csr")[rooms][:, among]
        listed = self.adjacent if relation == Relation.ADJACENT else self.nearby
        return self.on_floor[:, among][self.floor[rooms]] if listed is None else listed[rooms][:, among]

    def pairs(self, rules: Array) -> Array:
        """For WITHIN rules, the number of pairs of two different entities, one from each set."""
        first, second = self.entity_sets[rules["subject"]], self.entity_sets[rules["target"]]
        return np.asarray(first.sum(axis=1) * second.sum(axis=1) - first.multiply(second).sum(axis=1))

    def loads(self, placement: Array) -> Array:
        """Room by Measure by day."""
        flat = self.daily_load.reshape(self.entities, len(Measure) * self.days)
        loads = [np.bincount(placement, load, self.rooms) for load in flat.T]
        by_room: Array = np.transpose(loads)
        return by_room.reshape(self.rooms, len(Measure), self.days)

    def amounts(self, placement: Array) -> Array:
        """By how much a complete placement breaks each rule."""
        amounts: Array = (self._holding(placement) != self.rules["wanted"]).astype(float)
        for shape, measure in ((TOGETHER, self._scatter), (OWN, self._shared), (WITHIN, self._beyond)):
            if (at := self.rules["shape"] == shape).any():
                amounts[at] = measure(self.rules[at], placement)
        return amounts

    def broken(self, placement: Array) -> Array:
        return np.asarray(self.amounts(placement) > 0)

    def excess(self, placement: Array) -> Array:
        """Room by day: its used area minus its area."""
        return np.asarray(self.loads(placement)[:, Measure.SIZE] - self.area[:, None])

    def rank(self, placement: Array) -> tuple[int, float]:
        """The count of broken hard rules, and the penalty."""
        amounts = self.amounts(placement)
        space = self.constant + self.excess_weight * self.excess(placement).clip(0).sum() / self.days
        wishes = (self.rules["weight"][~self.hard] * amounts[~self.hard]).sum()
        return int(np.count_nonzero(amounts[self.hard])), float(space + wishes)

    def with_only(self, rules: Array) -> Self:
        """The same rooms and entities, where nothing counts but these rules."""
        return replace(self, rules=rules, underuse=0.0, overuse=0.0)

    def without_unused_sets(self) -> Self:
        """The same, with only the sets that its rules name."""
        rules, used = self.rules.copy(), []
        for as_subject, as_target in ((ON_SET, (ANY, WITHIN)), ((VACANT,), (IN_ROOMS,))):
            subjects, targets = np.isin(rules["shape"], as_subject), np.isin(rules["shape"], as_target)
            used.append(np.union1d(rules["subject"][subjects], rules["target"][targets]))
            rules["subject"][subjects] = np.searchsorted(used[-1], rules["subject"][subjects])
            rules["target"][targets] = np.searchsorted(used[-1], rules["target"][targets])
        if (len(used[0]), len(used[1])) == (self.entity_sets.shape[0], self.room_sets.shape[0]):
            return self
        return replace(
            self, rules=rules, entity_sets=self.entity_sets[used[0]], room_sets=self.room_sets[used[1]]
        )

    def preferring(self, placement: Array, weight: float) -> Self:
        """The same instance, where leaving one's room in a partial placement costs the weight."""
        placed = np.flatnonzero(placement != NOWHERE)
        return self.wishing(placed, sparse.eye_array(self.rooms, format="csr"), placement[placed], weight)

    def wishing(self, entities: Array, room_sets: Matrix, which: Array, weight: float | Array) -> Self:
        """The same instance, where each of the entities also wishes to be in one of some new sets."""
        rules = np.zeros(len(entities), RULE)
        rules["shape"], rules["subject"], rules["wanted"], rules["weight"] = IN_ROOMS, entities, True, weight
        rules["target"] = self.room_sets.shape[0] + which
        sets = sparse.vstack([self.room_sets, room_sets], format="csr")
        return replace(self, room_sets=sets, rules=np.concatenate([self.rules, rules]))

    def members_in(self, placement: Array) -> Matrix:
        """Entity set by room: how many members are there."""
        return self.entity_sets @ one_hot(placement, self.rooms)

    def total_metres(self, rules: Array, placement: Array) -> Array:
        """For WITHIN rules, the sum of the distances from each of one set to each of the other."""
        counts, totals = self.members_in(placement), np.zeros(len(rules))
        firsts, seconds = counts[rules["subject"]], counts[rules["target"]]
        # A few rules at a time, so that only the distances between their rooms are needed.
        batch = (
            np.cumsum(np.diff(firsts.indptr)) // _ROOMS_AT_A_TIME if self.rooms > _ROOMS_AT_A_TIME else totals
        )
        for at in np.split(np.arange(len(rules)), np.flatnonzero(np.diff(batch)) + 1):
            first, second = firsts[at], seconds[at]
            rooms, others = np.unique(first.indices), np.unique(second.indices)
            for some in np.array_split(rooms, len(rooms) // (2 * _ROOMS_AT_A_TIME) + 1):
                totals[at] += (
                    second[:, others].multiply(first[:, some] @ self.metres(some, others)).sum(axis=1)
                )
        return totals

    def _holding(self, placement: Array) -> Array:
        """For the rules that can only hold or not, whether what they speak of is so."""
        rules, holds = self.rules, np.ones(len(self.rules), bool)
        shape, subject, target, aspect = (rules[f] for f in ("shape", "subject", "target", "aspect"))
        crowd = np.bincount(placement, minlength=self.rooms)
        at = shape == IN_ROOMS
        holds[at] = contains(self.room_sets, target[at], placement[subject[at]])
        at = shape == ALONE
        holds[at] = crowd[placement[subject[at]]] == 1
        at = shape == LIMIT
        holds[at] = self.loads(placement).max(axis=2)[subject[at], aspect[at]] <= rules["most"][at]
        if (at := shape == VACANT).any():
            holds[at] = (self.room_sets @ crowd)[subject[at]] == 0
        for relation, listed in zip(Relation, (None, self.adjacent, self.nearby), strict=True):
            at = (shape == RELATED) & (aspect == relation)
            a, b = placement[subject[at]], placement[target[at]]
            if listed is not None:
                holds[at] = contains(listed, a, b)
            else:
                holds[at] = a == b if relation is Relation.SAME else self.floor[a] == self.floor[b]
            if (at := (shape == ANY) & (aspect == relation)).any():
                counts, here = self.members_in(placement), placement[subject[at]]
                if listed is not None:
                    counts = counts @ listed
                elif relation is Relation.NEAR:
                    counts, here = counts @ self.on_floor.T, self.floor[here]
                itself = contains(self.entity_sets, target[at], subject[at])
                holds[at] = entries(counts.tocsr(), target[at], here) > itself
        return holds

    def _scatter(self, rules: Array, placement: Array) -> Array:
        heads = self.entity_sets[rules["subject"]] @ sparse.diags_array(self.heads)
        floors, buildings = (
            heads @ one_hot(of[placement], of.max() + 1) for of in (self.floor, self.building)
        )
        away = sum(at.sum(axis=1) - at.max(axis=1).toarray().ravel() for at in (floors, buildings))
        used = np.diff(floors.indptr)
        return np.where(used > 1, away + used - 1, 0.0)

    def _shared(self, rules: Array, placement: Array) -> Array:
        counts = self.members_in(placement)[rules["subject"]].tocoo()
        is_shared = counts.data < np.bincount(placement, minlength=self.rooms)[counts.col]
        return np.bincount(counts.row, is_shared, len(rules))

    def _beyond(self, rules: Array, placement: Array) -> Array:
        beyond = self.total_metres(rules, placement) / self.pairs(rules) - rules["most"]
        return np.where(beyond > DISTANCE_TOLERANCE, beyond, 0.0)
