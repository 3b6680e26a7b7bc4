"""A whole problem, and the facts about its rooms that constraints ask for."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from osa.model import WEEKDAYS, Desk, Distance, Entity, Floor, Plan, Room, Unit
from osa.model.drawing import FloorPlan
from osa.model.organisation import Organisation
from osa.planning.distances import Distances, ends_of
from osa.rules.catalogue import Catalogue
from osa.rules.kinds import default_weights, is_kind, kind_of
from osa.rules.members import Member, check_names, members
from osa.rules.register import UnknownName
from osa.rules.rule import Constraint, Mode, Origin, RuleId, with_twins_numbered
from osa.rules.shapes import InRooms, Relation, Shape, Vacant

LARGEST_NUMBER = 1e9
"""Larger weights and areas would drown the small ones in floating-point error."""


@dataclass(frozen=True)
class Problem:
    rooms: tuple[Room, ...]
    entities: tuple[Entity, ...]
    constraints: tuple[Constraint, ...] = ()
    """Every rule, those that columns yield included: see `build_problem`."""
    weights: Mapping[str, float] = field(default_factory=dict)
    """By kind, `underuse` and `overuse`. Those not given take their defaults."""
    unit: Unit = Unit.SQUARE_METRES
    distances: tuple[Distance, ...] = ()
    """Those that the planner gave. `metres` estimates the rest."""
    floor_plans: tuple[FloorPlan, ...] = field(default=(), compare=False, repr=False)
    area_unit: Unit = field(default=Unit.SQUARE_METRES, compare=False)
    """In a plan by desks, the unit that the rooms' `floor_area` is shown in."""
    desks: tuple[Desk, ...] = ()
    """Where the files list them. A room that has any has as many seats as there are available ones."""
    levels: tuple[str, ...] = field(default=(), compare=False)
    """The planner's headers for the levels of the organisation, outermost first. The last is the group's."""
    closing: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    """The rooms that the settings close. Today they are open."""

    def __post_init__(self) -> None:
        if faults := list(self._faults()):
            raise ValueError("; ".join(faults))
        object.__setattr__(self, "constraints", with_twins_numbered(self.constraints))

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.rooms, self.entities, self.desks)

    @cached_property
    def room(self) -> Mapping[str, Room]:
        return self.catalogue.room

    @cached_property
    def entity(self) -> Mapping[str, Entity]:
        return self.catalogue.entity

    @cached_property
    def organisation(self) -> Organisation:
        return Organisation(self.entities, self.levels)

    @cached_property
    def desk(self) -> Mapping[str, Desk]:
        return self.catalogue.rooms.desk

    @cached_property
    def desks_in(self) -> Mapping[str, list[Desk]]:
        """By room, for the rooms that have any."""
        by_room: dict[str, list[Desk]] = {}
        for desk in self.desks:
            by_room.setdefault(desk.room, []).append(desk)
        return by_room

    @cached_property
    def desks_today(self) -> Mapping[str, str]:
        return {e.id: e.current_desk for e in self.entities if e.current_desk in self.desk}

    @cached_property
    def pinned_desks(self) -> Mapping[str, str]:
        pins = (rule for rule in self.constraints if rule.origin is Origin.PIN)
        return {pin.subject: desk for pin in pins for desk in self.catalogue.rooms.desks_named(*pin.targets)}

    def is_place(self, name: str) -> bool:
        """Whether it is one room or one desk, as a pin's is."""
        return name in self.room or bool(self.desks and self.catalogue.rooms.desks_named(name))

    @cached_property
    def metres(self) -> Distances:
        return Distances(self.catalogue, self.distances)

    @cached_property
    def has_days(self) -> bool:
        """Whether anyone is out on some weekday."""
        return any(entity.days and len(set(entity.days)) < len(WEEKDAYS) for entity in self.entities)

    @property
    def days(self) -> tuple[str, ...]:
        """The days to check a room on. One stands for all where they are alike."""
        return WEEKDAYS if self.has_days else WEEKDAYS[:1]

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
    def rule(self) -> Mapping[RuleId, Constraint]:
        return {rule.id: rule for rule in self.constraints}

    @cached_property
    def asked(self) -> tuple[Member, ...]:
        """What each rule that is not off asks of each of its members."""
        active = (rule for rule in self.constraints if rule.mode != Mode.OFF)
        return tuple(Member(each, self.shape(each)) for rule in active for each in self.members(rule))

    @property
    def rules(self) -> tuple[Member, ...]:
        """The name under which version 1.1 gave `asked`."""
        return self.asked

    @cached_property
    def admitted(self) -> Mapping[str, frozenset[str]]:
        """For each room that hard rules keep most people out of, the entities that may be in it."""
        banned: defaultdict[frozenset[str], set[str]] = defaultdict(set)
        for member, shape in self.asked:
            match shape:
                case InRooms(entity, rooms, wanted=False) if member.mode == Mode.HARD:
                    banned[rooms].add(entity)
                case Vacant(rooms, worth) if member.mode == Mode.HARD and worth:
                    banned[rooms].update(self.entity)
        bans_on: defaultdict[str, list[frozenset[str]]] = defaultdict(list)
        for rooms in banned:
            for room in rooms:
                bans_on[room].append(rooms)
        everyone = frozenset(self.entity)
        left = {
            bans: everyone.difference(*(banned[rooms] for rooms in bans))
            for bans in set(map(tuple, bans_on.values()))
        }
        admitted = {room: left[tuple(bans)] for room, bans in bans_on.items()}
        return {room: those for room, those in admitted.items() if 2 * len(those) < len(everyone)}

    def members(self, rule: Constraint) -> Sequence[Constraint]:
        """A constraint for each that the rule's subject names. A rule about one is its own member."""
        return members(self.catalogue, rule)

    def shape(self, member: Constraint) -> Shape:
        return kind_of(member.kind).shaping.build(self.catalogue, member)

    def weight(self, name: str) -> float:
        return self._all_weights[name]

    def cost(self, constraint: Constraint) -> float:
        """What breaking the constraint costs while it is soft, for each unit of its amount."""
        return self.weight(constraint.kind) if constraint.weight is None else constraint.weight

    @cached_property
    def _all_weights(self) -> Mapping[str, float]:
        return {**default_weights(), **self.weights}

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

    def rooms_related(self, relation: Relation, room: str) -> Sequence[str]:
        """The rooms that `related` holds for, this one included."""
        if relation is Relation.NEAR and not self.nearby_pairs:
            return [other.id for other in self.floors[self.room[room].storey]]
        return [room, *self._neighbours.get((relation, room), ())]

    @cached_property
    def _neighbours(self) -> Mapping[tuple[Relation, str], list[str]]:
        found: dict[tuple[Relation, str], list[str]] = {}
        for relation, pairs in ((Relation.ADJACENT, self.adjacent_pairs), (Relation.NEAR, self.nearby_pairs)):
            for room, other in pairs:
                if room != other:
                    found.setdefault((relation, room), []).append(other)
        return found

    def rooms_offering(self, needs: tuple[str, ...]) -> frozenset[str]:
        return self.catalogue.rooms_offering(needs)

    def _faults(self) -> Iterator[str]:
        """A last guard for problems built in code. Readers report faults first, with their place."""
        for what, items in (("room", self.rooms), ("desk", self.desks), ("entity", self.entities)):
            ids = (item.id for item in items)
            yield from (f"{what} {id!r} is listed twice" for id, count in Counter(ids).items() if count > 1)
        for room in self.rooms:
            for other in (*room.adjacent, *room.nearby):
                if other not in self.room:
                    yield f"room {room.id!r} lists the unknown room {other!r}"
        for desk in self.desks:
            if desk.room not in self.room:
                yield f"desk {desk.id!r} is in the unknown room {desk.room!r}"
        yield from (f"there is no weight {name!r}" for name in self.weights if name not in default_weights())
        for constraint in self.constraints:
            yield from self._constraint_faults(constraint)
        for room in self.rooms:
            if not 0 <= room.cost < math.inf:
                yield f"the cost of {room.id!r} must be a number from 0, not {room.cost:g}"
        for entity in self.entities:
            if not set(entity.days) <= set(WEEKDAYS):
                yield f"the days of {entity.id!r} must be among {', '.join(WEEKDAYS)}"
        for end in {end for row in self.distances for end in row[:2]}:
            try:
                ends_of(self.catalogue, end)
            except UnknownName as unknown:
                yield f"a distance names {unknown.what}"
        numbers = (
            *(("distance", row.origin, row.metres) for row in self.distances),
            *(("limit", c.kind, c.limit) for c in self.constraints if c.limit is not None),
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
        if not is_kind(c.kind) or c.mode not in tuple(Mode):
            yield f"there is no {c.mode} constraint of kind {c.kind!r}"
            return
        kind = kind_of(c.kind)
        if kind.target.is_entities and len(c.targets) not in ((0, 1) if kind.may_lack_target else (1,)):
            yield f"{c.kind} of {c.subject!r} takes one target"
        try:
            check_names(self.catalogue, c)
        except UnknownName as unknown:
            yield f"{c.kind} names {unknown.what}"


def _both_ways(pairs: Iterable[tuple[str, str]]) -> frozenset[tuple[str, str]]:
    return frozenset(pair for a, b in pairs for pair in ((a, b), (b, a)))
