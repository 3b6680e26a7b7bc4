"""A whole problem, and the facts about its rooms that constraints ask for."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from osa.domain.kinds import DEFAULT_WEIGHTS, KINDS, KINDS_AND_PIN, Refers
from osa.domain.model import Constraint, Entity, Floor, Mode, Plan, Room, Unit
from osa.domain.shapes import Relation, Shape

LARGEST_NUMBER = 1e9
"""Larger weights and areas would drown the small ones in floating-point error."""


@dataclass(frozen=True)
class Problem:
    rooms: tuple[Room, ...]
    entities: tuple[Entity, ...]
    constraints: tuple[Constraint, ...] = ()
    """All of them, those that columns yield included: see `with_yielded`."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """By kind, `underuse` and `overuse`. Those not given take their defaults."""
    unit: Unit = Unit.SQUARE_METRES

    def __post_init__(self) -> None:
        if faults := list(self._faults()):
            raise ValueError("; ".join(faults))

    @cached_property
    def room(self) -> Mapping[str, Room]:
        return {room.id: room for room in self.rooms}

    @cached_property
    def entity(self) -> Mapping[str, Entity]:
        return {entity.id: entity for entity in self.entities}

    @cached_property
    def open_rooms(self) -> tuple[Room, ...]:
        return tuple(room for room in self.rooms if room.available)

    @cached_property
    def floors(self) -> Mapping[Floor, list[Room]]:
        floors: dict[Floor, list[Room]] = {}
        for room in self.rooms:
            floors.setdefault(room.storey, []).append(room)
        return floors

    @cached_property
    def today(self) -> Plan:
        """Where entities are now. Newcomers are absent."""
        return {e.id: e.current_room for e in self.entities if e.current_room in self.room}

    @cached_property
    def rules(self) -> tuple[tuple[Constraint, Shape], ...]:
        """Each constraint that is not off, with its shape."""
        active = (c for c in self.constraints if c.mode != Mode.OFF)
        return tuple((c, KINDS_AND_PIN[c.kind].shape(self, c)) for c in active)

    def weight(self, name: str) -> float:
        return self.weights.get(name, DEFAULT_WEIGHTS[name])

    def cost(self, constraint: Constraint) -> float:
        """What breaking the constraint costs while it is soft."""
        return self.weight(constraint.kind) if constraint.weight is None else constraint.weight

    @cached_property
    def adjacent_pairs(self) -> frozenset[tuple[str, str]]:
        return _both_ways((room.id, other) for room in self.rooms for other in room.adjacent)

    @cached_property
    def nearby_pairs(self) -> frozenset[tuple[str, str]]:
        """Empty where no room lists nearby rooms: near then means on the same floor."""
        return _both_ways((room.id, other) for room in self.rooms for other in room.nearby)

    def related(self, relation: Relation, room: str, other: str) -> bool:
        if room == other or relation is Relation.SAME:
            return room == other
        if relation is Relation.ADJACENT:
            return (room, other) in self.adjacent_pairs
        if self.nearby_pairs:
            return (room, other) in self.nearby_pairs
        return self.room[room].storey == self.room[other].storey

    def rooms_offering(self, needs: tuple[str, ...]) -> frozenset[str]:
        """The rooms whose type and features cover all the needs, whatever their case."""
        if needs not in self._offering:
            wanted = {need.casefold() for need in needs}
            self._offering[needs] = frozenset(
                r.id for r in self.rooms if wanted <= {offer.casefold() for offer in (r.type, *r.features)}
            )
        return self._offering[needs]

    @cached_property
    def _offering(self) -> dict[tuple[str, ...], frozenset[str]]:
        return {}

    def _faults(self) -> Iterator[str]:
        """A last guard for problems built in code. Readers report faults first, with their place."""
        for what, ids in (("room", [r.id for r in self.rooms]), ("entity", [e.id for e in self.entities])):
            yield from (f"{what} {id!r} is listed twice" for id, count in Counter(ids).items() if count > 1)
        for room in self.rooms:
            for other in (*room.adjacent, *room.nearby):
                if other not in self.room:
                    yield f"room {room.id!r} lists the unknown room {other!r}"
        yield from (f"there is no weight {name!r}" for name in self.weights if name not in DEFAULT_WEIGHTS)
        for constraint in self.constraints:
            yield from self._constraint_faults(constraint)
        numbers = (
            *(("area", r.id, r.area) for r in self.rooms),
            *(("seats", r.id, r.seats) for r in self.rooms),
            *(("size", e.id, e.size) for e in self.entities),
            *(("people", e.id, e.people) for e in self.entities),
            *(("weight", name, weight) for name, weight in self.weights.items()),
            *(("weight", c.kind, c.weight) for c in self.constraints if c.weight is not None),
        )
        for what, owner, number in numbers:
            if not (math.isfinite(number) and 0 <= number <= LARGEST_NUMBER):
                yield f"the {what} of {owner!r} must be from 0 to {LARGEST_NUMBER:,.0f}, not {number:g}"

    def _constraint_faults(self, c: Constraint) -> Iterator[str]:
        kind = KINDS_AND_PIN.get(c.kind)
        if kind is None or c.mode not in tuple(Mode):
            yield f"there is no {c.mode} constraint of kind {c.kind!r}"
            return
        if kind.target is Refers.ENTITY and len(c.targets) != 1:
            yield f"{c.kind} of {c.subject!r} takes one target"
        for refers, ids in ((kind.subject, (c.subject,)), (kind.target, c.targets)):
            if refers is Refers.ENTITY:
                yield from (
                    f"{c.kind} names the unknown entity {id!r}" for id in ids if id not in self.entity
                )
            elif refers in (Refers.ROOM, Refers.ROOMS):
                yield from (f"{c.kind} names the unknown room {id!r}" for id in ids if id not in self.room)


def with_yielded(
    rooms: Iterable[Room], entities: Iterable[Entity], listed: Iterable[Constraint] = ()
) -> tuple[Constraint, ...]:
    """The listed constraints, then those that `head`, `current room`, `needs` and `seats` yield.

    A listed constraint that asks for the same thing takes the place of the yielded one.
    """
    wishes: list[tuple[str, str, tuple[str, ...]]] = []
    for entity in entities:
        if entity.head and entity.head != entity.id:
            wishes.append(("group_by", entity.id, (entity.head,)))
        if entity.current_room:
            wishes.append(("stay", entity.id, (entity.current_room,)))
        if entity.needs:
            wishes.append(("needs", entity.id, entity.needs))
    wishes += [("seats", room.id, ()) for room in rooms if room.seats]
    listed = tuple(listed)
    taken = {constraint.key for constraint in listed}
    return listed + tuple(Constraint(*wish, KINDS[wish[0]].mode) for wish in wishes if wish not in taken)


def _both_ways(pairs: Iterable[tuple[str, str]]) -> frozenset[tuple[str, str]]:
    return frozenset(pair for a, b in pairs for pair in ((a, b), (b, a)))
