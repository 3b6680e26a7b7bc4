"""The rules that a planner with these files is likely to want, each in a sentence."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from osa.files.building.reading import Reading
from osa.files.building.workplaces import sort_named
from osa.files.guessing.uses import is_for_meeting
from osa.files.guessing.workplaces import FOR_MEETING, NO_DESKS, rooms_to_keep_empty, share_held
from osa.files.values import fold
from osa.files.vocabulary import words
from osa.model import Room, Unit
from osa.rules.catalogue import Catalogue
from osa.rules.kind import Refers
from osa.rules.kinds import kind_of
from osa.rules.rule import Constraint, Mode
from osa.rules.selectors import EVERYONE, Each, Everyone, says_except, spelt, without_exceptions
from osa.wording.words import counted, listing

SPLIT, KEEP_EMPTY = "split", "no_desks"

_TITLES = ("Director", "Professor", "Chief", "President", "Dean")
_SENIOR = re.compile(
    r"\b(directors?|professors?|prof|chief|c[eftoim]o|president|[es]?vp|dean|provost|chancellor|chair(man|woman)?"
    r"|general counsel|(managing|senior|equity) partner|^partner$|direktor\w*|directeur|directrice"
    r"|geschaftsfuhrer\w*|professorin|professeur|hoogleraar)\b"
)
_SERVES_ONE = re.compile(r"\b(pa|ea|secretary|assistant(?! (director|professor|dean))|to|office|support)\b")
_SINGLE = re.compile(r"\b(private|single|individual|cellular|einzel\w*)\b")
_ALL_BUT_HARD = 100.0
_MOST_NAMED = 40
"""Rooms that a rule lists one by one, before it says `seats: 0` instead."""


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


def suggest(reading: Reading, splits: bool, ticks: Mapping[str, bool]) -> tuple[Suggestion, ...]:
    """Nothing for the public benchmarks, whose reader calls every entity 'Entity' and its number."""
    if not reading.rooms or all(entity.name == f"Entity {entity.id}" for entity in reading.entities):
        return ()
    advisor = _Advisor(reading)
    return (*advisor.split(splits), *advisor.teams(), *advisor.keep_empty(ticks), *advisor.private_rooms())


class _Advisor:
    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.catalogue = (
            reading.problem.catalogue if reading.problem else Catalogue(reading.rooms, reading.entities)
        )
        self.open_rooms = [room for room in reading.rooms if room.available]

    def split(self, splits: bool) -> Iterator[Suggestion]:
        if self.reading.may_split:
            yield Suggestion(SPLIT, "Let a team spread over several rooms.", (), taken=splits)

    def teams(self) -> Iterator[Suggestion]:
        entities = self.catalogue.entities
        groups = entities.values("group")
        if not groups:
            return

        def is_about_each_team(rule: Constraint) -> bool:
            named = {entities.named(name) for name in entities.each(rule.subject)}
            return self._is_each(rule) and named == set(map(frozenset, groups.values()))

        teams = f"each of the {len(groups):,} teams" if len(groups) > 1 else "the team"
        for kind, sentence in (
            ("keep_together", f"Keep {teams} together on one floor."),
            ("own_rooms", "Give each team rooms of its own."),
        ):
            yield self._suggestion(kind, sentence, [Constraint(kind, "each group")], is_about_each_team)

    def keep_empty(self, ticks: Mapping[str, bool]) -> Iterator[Suggestion]:
        reasons = rooms_to_keep_empty(self.reading, ticks)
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
        wishes = [(machines, self._names([room for room in barred if room.id not in today]))]
        wishes += [([*machines, f"current room: {room}"], (room,)) for room in today]
        for spared, rooms in wishes:
            if rooms and not all(e.people == 0 or (e.current_room,) == rooms for e in entities):
                yield spelt([EVERYONE], spared), rooms

    def private_rooms(self) -> Iterator[Suggestion]:
        entities = self.catalogue.entities
        roles = {role: ids for role, ids in entities.values("role").items() if _is_senior(role)}
        named = [room for room in self.open_rooms if _SINGLE.search(words(room.type)) and room.seats <= 1]
        singles = named or [room for room in self.open_rooms if room.seats == 1 and not is_for_meeting(room)]
        if not roles or not singles:
            return
        senior = {id for ids in roles.values() for id in ids}
        titles = [
            title
            for title in _TITLES
            if any(fold(title) in fold(role) for role in roles)
            if entities.named(f"role: *{title}*") <= senior
        ]
        # Two patterns must not both name a Chief Director, or the rule would cost double.
        titles = [
            t for n, t in enumerate(titles) if not any(_has(r, [t]) and _has(r, titles[:n]) for r in roles)
        ]
        others = [role for role in roles if not _has(role, titles)]
        subjects = [*(f"role: *{title}*" for title in titles), *(f"role: {role}" for role in others)]
        # To be alone is not enough, or a director may be given an empty open-plan floor.
        offices = self._names(singles) if named else ("seats: 1",)
        rules = [
            Constraint(kind, subject, targets)
            for subject in subjects
            for kind, targets in (("not_sharing", ()), ("allocation", offices))
        ]
        who = listing([*(f"{title.lower()}s" for title in titles), *others], most=4)
        sentence = (
            f"Give {who} a private room: {counted(len(senior), 'person', 'people')}, "
            f"and {counted(len(singles), 'single room')}."
        )
        keys = {rule.key for rule in rules}
        yield self._suggestion("private_rooms", sentence, rules, lambda rule: rule.key in keys, advised=False)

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

    def _names(self, rooms: Sequence[Room]) -> tuple[str, ...]:
        """By type where that names no others, so that the rule outlasts a newer list of rooms."""
        register, ids = self.catalogue.rooms, {room.id for room in rooms}
        types = {
            f"type: {type}": these
            for type, these in register.values("type").items()
            if ids.issuperset(these) and not re.search(r"[;|\n]", type) and not says_except(type)
        }
        named = {id for these in types.values() for id in these}
        rest = [room for room in rooms if room.id not in named]
        deskless = {room.id for room in self.open_rooms if not room.seats}
        if len(rest) > _MOST_NAMED and set() < deskless <= ids.intersection(
            register.values("seats").get("0", ())
        ):
            return (*types, "seats: 0", *(room.id for room in rest if room.seats))
        return (*types, *(room.id for room in rest))


def _is_demanding(rule: Constraint) -> bool:
    """A hard rule that may depend on just which rooms there are."""
    kind = kind_of(rule.kind)
    return rule.mode == Mode.HARD and (kind.draws_together or kind.counts_moves)


def _is_senior(role: str) -> bool:
    return bool(_SENIOR.search(words(role))) and not _SERVES_ONE.search(words(role))


def _has(role: str, titles: Sequence[str]) -> bool:
    return any(fold(title) in fold(role) for title in titles)
