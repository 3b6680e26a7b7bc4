"""Who gets a room to themselves: by their title, and by who has one today."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from statistics import fmean

from osa.files.guessing.advice import Advice, Office, is_spellable
from osa.files.guessing.uses import is_for_meeting
from osa.files.values import fold
from osa.files.vocabulary import words
from osa.model import Room
from osa.rules.aim import Aim
from osa.rules.catalogue import ALONE_TODAY, PLACED, Entities
from osa.rules.rule import Constraint
from osa.rules.selectors import EVERYONE, spelt
from osa.wording.words import counted, listing

PRIVATE_ROOMS = "private_rooms"
OFFICE_KEYS = _KEEP, _RESERVE = "keep_offices", "reserve_offices"

_TITLES = ("Director", "Professor", "Chief", "President", "Dean")
_SENIOR = re.compile(
    r"\b(directors?|professors?|prof|chief|c[eftoim]o|president|[es]?vp|dean|provost|chancellor|chair(man|woman)?"
    r"|general counsel|(managing|senior|equity) partner|^partner$|direktor\w*|directeur|directrice"
    r"|geschaftsfuhrer\w*|professorin|professeur|hoogleraar)\b"
)
_SERVES_ONE = re.compile(r"\b(pa|ea|secretary|assistant(?! (director|professor|dean))|to|office|support)\b")
_SINGLE = re.compile(r"\b(private|single|individual|cellular|einzel\w*)\b")
_KEEPING = 50.0
"""As much as a private room weighs, and far more than a free office is worth to anybody else."""
_BARRING = 40.0
"""More than it costs to seat them on another floor, and too little to turn anyone out of an office."""


def for_seniors(office: Office) -> Iterator[Advice]:
    """By title alone, so it is only offered."""
    senior, sets = _seniors(office.catalogue.entities)
    named = _named_single(office.open_rooms)
    singles = named or _with_one_seat(office.open_rooms)
    if not senior or not singles:
        return
    # To be alone is not enough, or a director may be given an empty open-plan floor.
    offices = office.names(singles, seats=0) if named else ("seats: 1",)
    rules = [
        Constraint(kind, subject, targets)
        for subject in sets
        for kind, targets in (("not_sharing", ()), ("allocation", offices))
    ]
    who = listing(list(sets.values()), most=4)
    sentence = (
        f"Give {who} a private room: {counted(len(senior), 'person', 'people')}, "
        f"and {counted(len(singles), 'single room')}."
    )
    yield Advice(PRIVATE_ROOMS, sentence, rules, advised=False)


def private_offices(office: Office, aim: Aim) -> Iterator[Advice]:
    """By who has one today."""
    offices = _named_single(office.workplaces) or _with_one_seat(office.workplaces)
    ids, entities = {room.id for room in offices}, office.catalogue.entities
    alone = entities.named(ALONE_TODAY) if entities.is_name(ALONE_TODAY) else frozenset[str]()
    holders = {id for id in alone if id in office.today and office.today[id].id in ids}
    if not holders or len(offices) == len(office.workplaces):
        return
    names = office.names(offices, seats=1)
    subject = spelt([ALONE_TODAY], _by_room(office, alone - holders))
    rules = [Constraint("allocation", subject, names, weight=_KEEPING)]
    if not all(room.seats for room in offices):
        rules.append(Constraint("not_sharing", subject))
    if aim is Aim.LEAST_MOVES:
        # Offices are scarce on every floor, so a team that has none is the better one to move.
        rules.append(Constraint("stay", subject, weight=_KEEPING / 2))
    who = counted(len(holders), "person", "people")
    yield Advice(_KEEP, f"Let whoever has a private office keep one: {who}.", rules)

    entitled, sets = _entitled(entities, holders)
    waiting = entitled - alone
    if aim is Aim.LEAST_MOVES:
        waiting = {id for id in waiting if not entities.by_id[id].current_room}
    rules = []
    if waiting and len(offices) > len(holders):
        subject = spelt(list(sets), [PLACED if aim is Aim.LEAST_MOVES else ALONE_TODAY])
        rules.append(Constraint("allocation", subject, names, weight=10.0))
    others = entities.by_id.keys() - entitled - alone
    if 2 * len(holders) < len(office.today) and (
        outside := {id for id in others if _room(office, id) not in ids}
    ):
        subject = spelt([EVERYONE], [*sets, ALONE_TODAY, *_by_room(office, others - outside)])
        rules.append(Constraint("non_allocation", subject, names, weight=_BARRING))
    called = listing(list(sets.values()), most=4) or "those who have one"
    sentence = f"Keep private offices for {called}"
    if entitled - alone and (unfit := _unfit_for(office, entitled - holders, ids)):
        types = tuple(f"type: {type}" for type in unfit)
        rules.append(Constraint("non_allocation", spelt(list(sets), [ALONE_TODAY]), types, weight=_BARRING))
        sentence += f", and seat none of them in: {listing(unfit, 'or', most=3)}"
    if rules:
        yield Advice(_RESERVE, f"{sentence}.", rules)


def _entitled(entities: Entities, holders: Collection[str]) -> tuple[set[str], dict[str, str]]:
    """Those whose role mostly has an office today. Senior titles, being each one's own, count as one role."""

    def mostly_has_one(ids: Collection[str]) -> bool:
        placed = [id for id in ids if entities.by_id[id].current_room]
        return 2 * sum(id in holders for id in placed) > len(placed)

    entitled, sets = _seniors(entities)
    if not mostly_has_one(entitled):
        entitled, sets = set(), {}
    for role, ids in entities.values("role").items():
        if not entitled.issuperset(ids) and mostly_has_one(ids) and is_spellable(role):
            entitled.update(ids)
            sets[f"role: {role}"] = role
    return entitled, sets


def _unfit_for(office: Office, without: Collection[str], offices: Collection[str]) -> list[str]:
    """The types of room, such as students' rooms, that are larger than any which these people share."""
    sizes: defaultdict[str, list[float]] = defaultdict(list)
    for room in office.workplaces:
        if room.id not in offices:
            sizes[room.type].append(office.holds(room))
    usual = {type: fmean(each) for type, each in sizes.items()}
    shared = (office.today[id].type for id in without if id in office.today)
    fit = max((usual[type] for type in shared if type in usual), default=min(usual.values()))
    in_offices = {office.catalogue.room[id].type for id in offices}
    return [
        type for type in usual if usual[type] > fit and type and type not in in_offices and is_spellable(type)
    ]


def _room(office: Office, id: str) -> str:
    return office.catalogue.entity[id].current_room


def _by_room(office: Office, ids: Collection[str]) -> list[str]:
    """Names for these people that outlast them."""
    return [f"current room: {room}" for room in sorted({_room(office, id) for id in ids})]


def _seniors(entities: Entities) -> tuple[set[str], dict[str, str]]:
    """Their ids, and the sets that name them, each with what to call it."""
    roles = {role: ids for role, ids in entities.values("role").items() if _is_senior(role)}
    senior = {id for ids in roles.values() for id in ids}
    titles = [
        title
        for title in _TITLES
        if any(fold(title) in fold(role) for role in roles)
        if entities.named(f"role: *{title}*") <= senior
    ]
    # Two patterns must not both name a Chief Director, or the rule would cost double.
    titles = [t for n, t in enumerate(titles) if not any(_has(r, [t]) and _has(r, titles[:n]) for r in roles)]
    sets = {f"role: *{title}*": f"{title.lower()}s" for title in titles}
    return senior, sets | {f"role: {role}": role for role in roles if not _has(role, titles)}


def _named_single(rooms: Sequence[Room]) -> list[Room]:
    return [room for room in rooms if _SINGLE.search(words(room.type)) and room.seats <= 1]


def _with_one_seat(rooms: Sequence[Room]) -> list[Room]:
    return [room for room in rooms if room.seats == 1 and not is_for_meeting(room)]


def _is_senior(role: str) -> bool:
    return bool(_SENIOR.search(words(role))) and not _SERVES_ONE.search(words(role))


def _has(role: str, titles: Sequence[str]) -> bool:
    return any(fold(title) in fold(role) for title in titles)
