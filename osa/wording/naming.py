"""What a planner calls the people and places that a rule names: `role: Director` is 'every Director'."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from osa.model import Floor
from osa.planning.problem import Problem
from osa.rules.catalogue import SETTLED_TEAM
from osa.rules.register import Register
from osa.rules.selectors import (
    AnyOf,
    AtDesk,
    Each,
    Everyone,
    Except,
    One,
    Selector,
    SplitRow,
    Where,
    parts_of,
)
from osa.wording.parties import Party, parties, row_name
from osa.wording.words import listing, plural

_BY_TODAY = {
    ("placed today", "no"): "is new",
    ("placed today", "yes"): "has a place today",
    ("alone today", "yes"): "has a private room today",
}


class Phrase(NamedTuple):
    """One name, in each form that a sentence may need."""

    every: str
    none: str
    """Empty for a single person or room, whose sentence takes 'not' instead."""
    some: str
    any: str
    whole: str
    noun: str = ""
    """What its members are counted as, where that says more than 'people' or 'rooms'."""
    preposition: str = "in"


def entities_called(problem: Problem, name: str) -> Phrase:
    return _entities(problem, problem.catalogue.entities.selector(name))


def rooms_called(problem: Problem, name: str) -> Phrase:
    return _places(problem, problem.catalogue.rooms.selector(name))


def phrases(problem: Problem, names: Iterable[str], are_rooms: bool) -> list[Phrase]:
    """One for each name, and for each part of a name that is a list."""
    register: Register[Any] = problem.catalogue.rooms if are_rooms else problem.catalogue.entities
    called = _places if are_rooms else _entities
    return [called(problem, part) for name in names for part in parts_of(register.selector(name))]


def who(problem: Problem, id: str, count: int = 1) -> str:
    """An entity's name. Members of a split team have none: they are 'one of Sales', or '12 of Sales'."""
    entity = problem.entity[id]
    if entity.part_of:
        return f"{'one' if count == 1 else f'{count:,}'} of {row_name(entity)}"
    return f"{entity.label} ({id})" if id in problem.catalogue.entities.namesakes else entity.label


def party_called(problem: Problem, party: Party) -> str:
    """'12 of Sales', 'Ann', or 'Ann Lee (E104)' where there are two of her name."""
    return party.label if party.is_split else who(problem, party.first.id)


def names(problem: Problem, ids: Iterable[str]) -> list[str]:
    return [party_called(problem, party) for party in parties(problem, ids)]


def room_called(id: str) -> str:
    """A bare number reads badly in a sentence; 'G01', 'Boardroom' and '2 North' speak for themselves."""
    return f"room {id}" if id[:1].isdigit() and " " not in id else id


def floor_called(floor: Floor) -> str:
    """'floor 2 of North', but 'the Ground floor'."""
    if len(floor.name) > 2 and floor.name.isalpha() and floor.label.startswith(f"floor {floor.name}"):
        return f"the {floor.name} floor" + (f" of {floor.building}" if floor.building else "")
    return floor.label


def _entities(problem: Problem, selector: Selector) -> Phrase:
    match selector:
        case One(id):
            return _single(who(problem, id))
        case SplitRow(row):
            team = row_name(problem.entity[f"{row}#1"])
            return _people(f"in {team}", team)
        case Everyone():
            return _people("", "everyone")._replace(some="someone else", any="anyone else")
        case Each(header="entity"):
            return _people("", "each entity", "entity")
        case Each(header=header):
            noun = (
                "team" if header == "group" else header.lower() if header in problem.levels[:-1] else header
            )
            return _people(f"with {_a(noun)}", f"each {noun}", noun)
        case Where(header=header):
            # A department goes by its name, as a team does.
            is_level = problem.organisation.has_levels and header in problem.levels
            return _entities_where("group" if is_level else header, _value(selector))
    return _compound(problem, _entities, selector)


def _entities_where(header: str, value: str) -> Phrase:
    if header == "role":
        return _sort_of(value)
    if which := _BY_TODAY.get((header, value)):
        return _people(f"who {which}", f"whoever {which}")
    if header in ("group", SETTLED_TEAM):
        return _people(f"in {value}", value)
    if header in ("entity", "name"):
        return _single(value)
    if (header, value) == ("people", "0"):
        return _people("that needs no desk", "whatever needs no desk")
    which = f"in {room_called(value)} today" if header == "current room" else f"whose {header} is {value}"
    return _people(which, f"those {which}")


def _places(problem: Problem, selector: Selector) -> Phrase:
    match selector:
        case One(id):
            return _single(room_called(id))
        case AtDesk(desk=desk):
            return _single(f"desk {desk}")._replace(preposition="at")
        case Each(header=header):
            return _rooms("", f"each {header}", header)
        case Where():
            return _rooms_where(selector.header, _value(selector))
    return _compound(problem, _places, selector)


def _rooms_where(header: str, value: str) -> Phrase:
    if header == "type":
        return _sort_of(value)._replace(whole=f"every {value}", noun="")
    if header == "floor":
        building, _, storey = value.rpartition("/")
        floor = floor_called(Floor(building, storey))
        return _rooms(f"on {floor}", floor)._replace(some=floor, any=floor, preposition="on")
    if header == "building":
        return _rooms(f"in {value}", value)._replace(some=value, any=value)
    if header in ("room", "name"):
        return _single(value)
    desks = {"0": "no desks", "1": "one desk"}.get(value, f"{value} desks")
    which = {"seats": f"with {desks}", "features": f"with {value}"}.get(header, f"whose {header} is {value}")
    return _rooms(which, f"the rooms {which}")


def _compound(problem: Problem, called: Callable[[Problem, Selector], Phrase], selector: Selector) -> Phrase:
    match selector:
        case AnyOf(parts=parts):
            each = [called(problem, part) for part in parts]
            return Phrase(
                listing([phrase.every for phrase in each]),
                listing([phrase.none for phrase in each]) if all(phrase.none for phrase in each) else "",
                listing([phrase.some for phrase in each], "or"),
                listing([phrase.any for phrase in each], "or"),
                listing([phrase.whole for phrase in each]),
            )
        case Except(kept=kept, left_out=left_out):
            but, phrase = listing([called(problem, one).whole for one in left_out]), called(problem, kept)
            every, none, some, any, whole = (form and f"{form} except {but}" for form in phrase[:5])
            return phrase._replace(every=every, none=none, some=some, any=any, whole=whole)
    return _single(selector.text.strip())


def _value(where: Where) -> str:
    """`*Director*` is just 'Director'."""
    value = where.value
    if not where.is_pattern:
        return value
    return (value[1:-1] if value[0] == value[-1] == "*" and len(value) > 2 else value).replace("*", "…")


def _single(name: str) -> Phrase:
    return Phrase(name, "", name, name, name)


def _people(which: str, whole: str, noun: str = "") -> Phrase:
    every, none, some, any = (f"{one} {which}".strip() for one in ("everyone", "nobody", "someone", "anyone"))
    return Phrase(every, none, some, any, whole, noun)


def _rooms(which: str, whole: str, noun: str = "") -> Phrase:
    every, none, some = (f"{one} room {which}".strip() for one in ("every", "no", "a"))
    return Phrase(every, none, some, some, whole, noun)


def _sort_of(value: str) -> Phrase:
    """A role, or a type of room."""
    noun = " ".join(word.lower() if word.istitle() else word for word in value.split())
    some = value if plural(value) == value else _a(value)
    return Phrase(f"every {value}", f"no {value}", some, some, f"the {plural(value)}", noun)


def _a(noun: str) -> str:
    spelt_out = noun[:2].isupper() and len(noun.split()[0]) <= 3
    return f"{'an' if noun[:1].upper() in ('AEFHILMNORSX' if spelt_out else 'AEIO') else 'a'} {noun}"
