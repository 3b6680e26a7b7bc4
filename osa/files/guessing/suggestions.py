"""The rules that a planner with these files is likely to want, each in a sentence."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from osa.files.building.reading import Reading
from osa.files.building.workplaces import sort_named
from osa.files.guessing import aims
from osa.files.guessing.advice import Advice, Office
from osa.files.guessing.private_offices import PRIVATE_ROOMS, for_seniors
from osa.files.guessing.workplaces import FOR_MEETING, NO_DESKS, rooms_to_keep_empty, share_held
from osa.model import Room, Unit
from osa.rules.aim import Aim
from osa.rules.kind import Refers
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode, Origin
from osa.rules.selectors import EVERYONE, Each, Everyone, spelt, without_exceptions
from osa.wording.words import counted, listing

SPLIT, KEEP_EMPTY = "split", "no_desks"
AIMLESS = (SPLIT, KEEP_EMPTY, PRIVATE_ROOMS)
"""The keys of what is suggested alike under every aim."""

_ALL_BUT_HARD = 100.0


@dataclass(frozen=True)
class Suggestion:
    key: str
    sentence: str
    rules: tuple[Constraint, ...]
    """As they are listed, once it is taken. None for letting rows split, which is no constraint."""
    advised: bool = True
    """False for one that is only offered."""
    taken: bool = False
    """Only while the listed rules ask for all that the sentence says."""
    advice: tuple[Constraint, ...] = ()
    """The rules that the data calls for now, whatever is listed."""


def suggest(
    reading: Reading, splits: bool, ticks: Mapping[str, bool], aim: Aim | None
) -> tuple[Suggestion, ...]:
    """Nothing for the public benchmarks, whose reader calls every entity 'Entity' and its number."""
    if not reading.rooms or _is_benchmark(reading):
        return ()
    advisor = _Advisor(reading, ticks)
    offered = map(advisor.suggestion, for_seniors(advisor.office))
    return (*advisor.split(splits), *advisor.for_aim(aim), *advisor.keep_empty(), *offered)


def suggested_weights(reading: Reading, aim: Aim | None) -> dict[str, float]:
    return aims.weights(Office(reading, ()), aim) if aim and not _is_benchmark(reading) else {}


def _is_benchmark(reading: Reading) -> bool:
    return all(entity.name == f"Entity {entity.id}" for entity in reading.entities)


class _Advisor:
    def __init__(self, reading: Reading, ticks: Mapping[str, bool]) -> None:
        self.reading, self.reasons = reading, rooms_to_keep_empty(reading, ticks)
        self.office = Office(reading, self.reasons)
        self.catalogue, self.open_rooms = self.office.catalogue, self.office.open_rooms

    def split(self, splits: bool) -> Iterator[Suggestion]:
        if self.reading.may_split:
            yield Suggestion(SPLIT, "Let a team spread over several rooms.", (), taken=splits)

    def for_aim(self, aim: Aim | None) -> Iterator[Suggestion]:
        """Work that has no aim gets what it always got."""
        if aim:
            yield from map(self.suggestion, aims.advice(self.office, aim))
        elif self.office.teams:
            yield from map(self.suggestion, (aims.together(self.office), aims.own_rooms()))

    def suggestion(self, advice: Advice) -> Suggestion:
        key, sentence, rules, advised = advice
        keys, entities = {rule.key for rule in rules}, self.catalogue.entities

        def is_about_each_team(rule: Constraint) -> bool:
            if rule.origin is Origin.SUGGESTION:  # Another suggestion's sets may happen to be the same.
                return rule.key in keys
            named = {entities.named(name) for name in entities.each(rule.subject)}
            return self._is_each(rule) and named == set(map(frozenset, self.office.teams.values()))

        if key in (aims.TOGETHER, aims.OWN_ROOMS):
            return self._suggestion(key, sentence, rules, is_about_each_team)
        return self._suggestion(key, sentence, rules, lambda rule: rule.key in keys, advised)

    def keep_empty(self) -> Iterator[Suggestion]:
        reasons = self.reasons
        barred = self._not_asked_for([room for room in self.open_rooms if room.id in reasons])
        if not barred or len(barred) == len(self.open_rooms):
            return
        ids, why = {room.id for room in barred}, {reasons[room.id] for room in barred}
        today = dict.fromkeys(e.current_room for e in self.reading.entities if e.current_room in ids)
        # By desks, a room without one holds nobody. By area, our rule must not be why there is no plan.
        by_desks = self.reading.unit is Unit.DESKS
        is_tight = (
            not by_desks
            and share_held([r for r in self.open_rooms if r.id not in ids], self.reading.entities) < 1
        )
        is_risky = is_tight or (not by_desks and any(map(_is_demanding, self.reading.listed)))
        mode, weight = (Mode.SOFT, _ALL_BUT_HARD) if is_risky else (Mode.HARD, None)
        rules = [
            Constraint("non_allocation", who, rooms, mode, weight)
            for who, rooms in self._kept_out(barred, today)
        ]
        uses = [
            use
            for use, _ in Counter(
                room.type or sort_named(room.name) or room.id for room in barred
            ).most_common()
        ]
        what = (
            FOR_MEETING
            if why == {FOR_MEETING}
            else "without desks"
            if why <= {FOR_MEETING, NO_DESKS}
            else "not known as workplaces"
        )
        sentence = f"Seat nobody in the {counted(len(barred), 'room')} {what} ({listing(uses, most=4)})"
        sentence += ", but for whoever is there today." if today else "."
        empty = ids | {room.id for room in self.reading.rooms if not room.available}

        def bars_them(rule: Constraint) -> bool:
            whom = without_exceptions(self.catalogue.entities.selector(rule.subject))
            return isinstance(whom, Everyone) and self.catalogue.rooms_named(*rule.targets) <= empty

        if rules:
            # If the other rooms cannot hold everyone, blank seats more likely mean that nobody counted.
            yield self._suggestion(
                KEEP_EMPTY, sentence, rules, bars_them, NO_DESKS not in why or not is_tight
            )

    def _kept_out(
        self, barred: Sequence[Room], today: Collection[str]
    ) -> Iterator[tuple[str, tuple[str, ...]]]:
        """Subjects and targets. A machine needs no desk, so it may go anywhere."""
        entities = self.reading.entities
        machines = ["people: 0"] if any(entity.people == 0 for entity in entities) else []
        wishes = [(machines, self.office.names([room for room in barred if room.id not in today], seats=0))]
        wishes += [([*machines, f"current room: {room}"], (room,)) for room in today]
        for spared, rooms in wishes:
            if rooms and not all(e.people == 0 or (e.current_room,) == rooms for e in entities):
                yield spelt([EVERYONE], spared), rooms

    def _suggestion(
        self,
        key: str,
        sentence: str,
        rules: Sequence[Constraint],
        says_the_same: Callable[[Constraint], bool],
        advised: bool = True,
    ) -> Suggestion:
        kinds = {rule.kind for rule in rules}
        listed = tuple(rule for rule in self.reading.listed if rule.kind in kinds and says_the_same(rule))
        is_taken = all(self._is_asked_for(rule, listed) for rule in rules)
        return Suggestion(
            key, sentence, listed if is_taken else tuple(rules), advised, is_taken, tuple(rules)
        )

    def _is_asked_for(self, rule: Constraint, listed: Sequence[Constraint]) -> bool:
        """By one of these rules or, where it keeps people out of rooms, by several together."""
        alike = [each for each in listed if each.kind == rule.kind]
        if not alike or self._is_each(rule) or any(each.key == rule.key for each in alike):
            return bool(alike)
        people, rooms = self.catalogue.entities.named, self.catalogue.rooms_named
        barred = [each.targets for each in alike if people(each.subject) == people(rule.subject)]
        return rooms(*rule.targets) <= {room for targets in barred for room in rooms(*targets)}

    def _is_each(self, rule: Constraint) -> bool:
        return isinstance(without_exceptions(self.catalogue.entities.selector(rule.subject)), Each)

    def _not_asked_for(self, rooms: list[Room]) -> list[Room]:
        """Without those that somebody has to be in, or has chosen."""
        if not rooms:
            return []
        others = {room.id for room in self.open_rooms} - {room.id for room in rooms}
        wanted: set[str] = set()
        asked = {(c.kind, c.targets) for c in self.reading.constraints if c.mode != Mode.OFF}
        for kind, targets in asked:
            if kind_of(kind).asks_for_rooms:
                the = self.catalogue
                is_need = kind_of(kind).target is Refers.FEATURES
                these = the.rooms_offering(targets) if is_need else the.rooms_named(*targets)
                if others.isdisjoint(these):
                    wanted |= these
        return [room for room in rooms if room.id not in wanted]


def _is_demanding(rule: Constraint) -> bool:
    """A hard rule that may depend on just which rooms there are."""
    kind = kind_of(rule.kind)
    return rule.mode == Mode.HARD and (kind.draws_together or kind.counts_moves)
