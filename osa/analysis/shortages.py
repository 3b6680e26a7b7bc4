"""Too few desks, private rooms or labs, or too little area: told as a shortage, with what would end it."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from osa.analysis.ways_out import Space, WayOut, smallest_reopening, spread_desks
from osa.model import DAY_NAMES, Room, Unit
from osa.planning.occupancy import daily
from osa.planning.problem import Problem
from osa.rules.kind import Refers
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode
from osa.rules.shapes import FIT_TOLERANCE, Alone, InRooms, Limit, Measure, Vacant
from osa.wording.words import counted, headcount, listing

__all__ = ["Lack", "Shortage", "WayOut", "shortages"]

_MOST_MARKETS = 40
"""Each is compared with all the others, so only those that most people depend on are looked at."""


class Lack(StrEnum):
    DESKS = "desks"
    AREA = "area"
    PRIVATE_ROOMS = "private rooms"


@dataclass(frozen=True)
class Shortage:
    lack: Lack
    message: str
    """'90 people and 86 desks: 4 short.'"""
    short: float
    """In desks, rooms or area, on the busiest day."""
    blocking: bool
    """No plan exists. Otherwise the rules in question are soft, and every plan breaks some."""
    constraints: tuple[Constraint, ...]
    """The members of rules that make it a shortage."""
    need: str = ""
    """Where only some rooms will do, what they have: 'lab'."""
    ways_out: tuple[WayOut, ...] = ()


def shortages(problem: Problem) -> list[Shortage]:
    """Those that leave no plan come first. Finding none does not prove that a plan exists."""
    found: dict[tuple[Lack, str], Shortage] = {}
    for market in _Estate(problem).markets():
        for shortage in market.shortages():
            # Markets overlap, and would tell one shortage several times. The narrower knows better.
            told = found.setdefault((shortage.lack, shortage.need), shortage)
            if (shortage.blocking, shortage.short) >= (told.blocking, told.short):
                found[shortage.lack, shortage.need] = shortage
    return sorted(found.values(), key=lambda shortage: not shortage.blocking)


class _Estate:
    """What the rules say of who may go where. A set of rooms is a number with a bit for each."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.bit = {room.id: 1 << number for number, room in enumerate(problem.rooms)}
        self.everywhere = (1 << len(problem.rooms)) - 1
        self.allowed = dict.fromkeys(problem.entity, self.everywhere)
        self.confined_by: defaultdict[str, list[Constraint]] = defaultdict(list)
        self.vacated_by: defaultdict[str, list[Constraint]] = defaultdict(list)
        self.private: dict[str, Constraint] = {}
        self.limit: dict[tuple[str, Measure], Constraint] = {}
        self._masks: dict[frozenset[str], int] = {}
        # Soft ones first, so that a hard rule to the same effect takes their place.
        for member, shape in sorted(problem.asked, key=lambda rule: _is_hard(rule[0])):
            match shape:
                case InRooms(entity, rooms, wanted) if _is_hard(member) and (rooms or wanted):
                    self.allowed[entity] &= self._mask(rooms) if wanted else ~self._mask(rooms)
                    self.confined_by[entity].append(member)
                case Vacant(rooms, worth) if _is_hard(member) and worth:
                    for room in rooms:
                        self.vacated_by[room].append(member)
                case Alone(entity) if _is_hard(member) or problem.cost(member):
                    self.private[entity] = member
                case Limit(room, measure, most) if most < math.inf:
                    self.limit[room, measure] = member
        self.usable = self._mask(frozenset(r.id for r in problem.open_rooms if r.id not in self.vacated_by))

    def markets(self) -> Iterator["_Market"]:
        """The whole estate, then each set of rooms that some entities are confined to."""
        confined: defaultdict[int, list[str]] = defaultdict(list)
        for entity, rooms in self.allowed.items():
            confined[rooms].append(entity)
        shared = Counter(
            self.allowed[entity]
            for entity, rules in self.confined_by.items()
            if self.allowed[entity].bit_count() > 1 or any(map(_is_need, rules))
        )
        for rooms in dict.fromkeys([self.everywhere, *dict(shared.most_common(_MOST_MARKETS))]):
            elsewhere = self.usable & ~rooms
            if entities := [e for mask, those in confined.items() if not mask & elsewhere for e in those]:
                yield _Market(self, rooms, entities, confined.get(rooms, []))

    def spaces(self) -> Iterator[Space]:
        """What could come back into use. A room that two things keep empty is left out."""
        by_rule: defaultdict[Constraint, list[Room]] = defaultdict(list)
        for room in self.problem.rooms:
            rules = {member.rule for member in self.vacated_by.get(room.id, ())}
            if room.available and len(rules) == 1:
                by_rule[rules.pop()].append(room)
            elif not (room.available or rules):
                yield Space((room,))
        yield from (Space(tuple(rooms), rule) for rule, rooms in by_rule.items())

    def is_workplace(self, room: Room) -> bool:
        """Toilets and stores are closed rooms too."""
        return bool(room.seats or room.id in self._occupied or room.available) or (
            room.type in self._open_types and bool(room.type or not room.name)
        )

    @cached_property
    def _occupied(self) -> set[str]:
        return set(self.problem.today.values())

    @cached_property
    def _open_types(self) -> set[str]:
        return {room.type for room in self.problem.open_rooms} or {""}

    def _mask(self, rooms: frozenset[str]) -> int:
        if rooms not in self._masks:
            self._masks[rooms] = sum(self.bit[id] for id in rooms)
        return self._masks[rooms]


@dataclass
class _Market:
    """Some rooms, and the entities that can go to no others."""

    estate: _Estate
    mask: int
    entities: list[str]
    typical: list[str]
    """Those of them that may go to just these rooms."""

    def __post_init__(self) -> None:
        self.problem = self.estate.problem
        self.rooms = [r for r in self.problem.rooms if self.estate.bit[r.id] & self.mask & self.estate.usable]
        self.private = [e for e in self.entities if e in self.estate.private]
        self.alone = [e for e in self.private if _is_hard(self.estate.private[e])]

    def shortages(self) -> Iterator[Shortage]:
        if not self.rooms and self.need:
            return  # a contradiction says that there is no such room
        desks, area = self._too_little(Measure.PEOPLE), self._too_little(Measure.SIZE)
        if self.problem.unit is Unit.DESKS and desks and area:
            desks, area = (None, area) if area.blocking > desks.blocking else (desks, None)
        yield from filter(None, (desks, area, self._too_few(self.alone) or self._too_few(self.private)))

    @cached_property
    def need(self) -> str:
        rules = self.estate.confined_by.get(self.typical[0], ()) if self.typical else ()
        return listing([need for rule in rules if _is_need(rule) for need in rule.targets])

    def _too_little(self, measure: Measure) -> Shortage | None:
        by_desks = self.problem.unit is Unit.DESKS
        of_desks = measure is Measure.PEOPLE or by_desks
        limits = [self.estate.limit.get((room.id, measure)) for room in self.rooms]
        if measure is Measure.PEOPLE and not all(limits) and not by_desks:
            return None  # some room's desks are not known, or do not count
        if measure is Measure.PEOPLE and not any(room.seats for room in self.problem.rooms):
            return None

        def offered(room: Room) -> float:
            return room.seats if measure is Measure.PEOPLE else room.area

        # Whoever must be alone takes a whole room, at best one of the smallest.
        offers = sorted(map(offered, self.rooms))
        set_aside = sum(offers[: len(self.alone)]) if len(self.alone) < len(offers) else 0.0
        everyone, alone = (daily(self.problem, measure, those) for those in (self.entities, self.alone))
        losses = [max(0.0, set_aside - used) for used in alone]
        day = max(range(len(everyone)), key=lambda day: everyone[day] + losses[day])
        demand, lost, supply = everyone[day], losses[day], sum(offers)
        if (short := demand + lost - supply) <= FIT_TOLERANCE * (len(offers) + 1):
            return None

        show: Callable[[float], str] = _number if of_desks else self.problem.unit.show
        wanted = headcount(demand) if of_desks else f"{show(demand)} needed"
        has = Unit.DESKS.show(supply) if of_desks else f"{show(supply)} available"
        when = f" on {DAY_NAMES[self.problem.days[day]]}" if len(set(everyone)) > 1 else ""
        unused = f", of which private rooms leave {show(lost)} unused" if lost else ""
        gains = [(space, sum(map(offered, space.rooms))) for space in self._spaces()]
        ways = (
            self._extra_desks(math.ceil(short - FIT_TOLERANCE)) if of_desks else None,
            smallest_reopening(self.problem, gains, short),
        )
        return self._shortage(
            Lack.DESKS if of_desks else Lack.AREA,
            f"{wanted}{when} and {has}{unused}: {show(short)} short.",
            short,
            [*filter(None, limits), *(self.estate.private[e] for e in self.alone if lost)],
            all(limits),
            ways,
        )

    def _too_few(self, private: Sequence[str]) -> Shortage | None:
        has_others = len(self.entities) > len(private)
        if not private or (short := len(private) + has_others - len(self.rooms)) <= 0:
            return None
        wanted = counted(len(private), "private room") + (" and one for everyone else" if has_others else "")
        gains = [(space, float(len(space.rooms))) for space in self._spaces()]
        return self._shortage(
            Lack.PRIVATE_ROOMS,
            f"{wanted} needed, and {counted(len(self.rooms), 'room')} available: {short:,} short.",
            short,
            [self.estate.private[e] for e in private],
            True,
            [smallest_reopening(self.problem, gains, short)],
        )

    def _shortage(
        self,
        lack: Lack,
        message: str,
        short: float,
        rules: list[Constraint],
        is_complete: bool,
        ways_out: Iterable[WayOut | None],
    ) -> Shortage:
        """`is_complete` says that the rules leave no room out."""
        estate, blocking = self.estate, is_complete and all(map(_is_hard, rules))
        rules += [rule for room in self.problem.open_rooms for rule in estate.vacated_by.get(room.id, ())]
        if estate.usable & ~self.mask:
            rules += [rule for entity in self.entities for rule in estate.confined_by[entity]]
        if self.need:
            message = f"For those who need {self.need}, {message}"
        elif 2 * len(self.entities) <= len(self.problem.entities):
            message = f"For those who can only be in {listing([r.id for r in self.rooms], 'or')}, {message}"
        ways = tuple(filter(None, ways_out))
        return Shortage(lack, message, short, blocking, tuple(dict.fromkeys(rules)), self.need, ways)

    def _extra_desks(self, count: int) -> WayOut | None:
        rooms = sorted((room for room in self.rooms if room.seats), key=lambda room: (room.seats, room.area))
        # The smallest are left as they are, for those who want a room of their own.
        shared = rooms[len(self.private) :] or rooms[len(self.alone) :]
        entities = [self.problem.entity[e] for e in self.entities]
        sizes = [e.size / e.people for e in entities if e.people] or [0.0]
        return spread_desks(self.problem, shared, count, statistics.median(sizes)) if shared else None

    def _spaces(self) -> Iterator[Space]:
        """Those that are open to most of the entities, leaving aside whoever is tied to one room."""
        masks = Counter(self.estate.allowed[entity] for entity in self.entities)
        commonest = max(masks, key=lambda mask: (mask.bit_count() > 1, masks[mask]))
        for rooms, rule in self.estate.spaces():
            useful = [room for room in rooms if self.estate.bit[room.id] & commonest]
            if useful := [room for room in useful if self.need or self.estate.is_workplace(room)]:
                yield Space(tuple(useful), rule)


def _is_hard(constraint: Constraint) -> bool:
    return constraint.mode == Mode.HARD


def _is_need(constraint: Constraint) -> bool:
    return kind_of(constraint.kind).target is Refers.FEATURES


def _number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").removesuffix(".")
