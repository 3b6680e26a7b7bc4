"""What a planner calls the people and places that a rule names: `role: Director` is 'every Director'."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from osa.model import Floor
from osa.planning.problem import Problem
from osa.rules.catalogue import EVERYONE, Entities, Rooms
from osa.wording.parties import parties, row_name
from osa.wording.words import listing, plural

EXCEPT = " except "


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
    if name in problem.entity:
        return _single(who(problem, name))
    register = problem.catalogue.entities
    if (excepted := exceptions(register, name))[1]:
        return _except(problem, entities_called, *excepted)
    if header := _each(register, name):
        noun = {"group": "team", "entity": "entity"}.get(header, header)
        return _people("" if header == "entity" else f"with {_a(noun)}", f"each {noun}", noun)
    header, value = _column(register, name) or _bare(problem, name)
    if header == "role":
        return _sort_of(value)
    if header == "group":
        return _people(f"in {value}", value)
    if header in ("entity", "name"):
        return _single(value)
    if header == EVERYONE:
        return _people("", "everyone")._replace(some="someone else", any="anyone else")
    if (header, value) == ("people", "0"):
        return _people("that needs no desk", "whatever needs no desk")
    which = f"in {room_called(value)} today" if header == "current room" else f"whose {header} is {value}"
    return _people(which, f"those {which}")


def rooms_called(problem: Problem, name: str) -> Phrase:
    if name in problem.room:
        return _single(room_called(name))
    register = problem.catalogue.rooms
    if (excepted := exceptions(register, name))[1]:
        return _except(problem, rooms_called, *excepted)
    if header := _each(register, name):
        return _rooms("", f"each {header}", header)
    header, value = _column(register, name) or ("room", name)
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


def parts(problem: Problem, name: str) -> list[str]:
    """The names in a cell that lists several."""
    if ";" not in name or EXCEPT in name or name in problem.entity or name in problem.room:
        return [name]
    return [part.strip() for part in name.split(";") if part.strip()]


def exceptions(register: Entities | Rooms, name: str) -> tuple[str, list[str]]:
    """What `everyone except Ann; Sales` starts from, and what it leaves out."""
    kept, _, left_out = name.partition(EXCEPT)
    if not left_out or name in register.by_id:
        return name, []
    if (column := _column(register, name)) and column[1] in register.values(column[0]):
        return name, []
    return kept.strip(), [part.strip() for part in left_out.replace(EXCEPT, ";").split(";") if part.strip()]


def who(problem: Problem, id: str, count: int = 1) -> str:
    """An entity's name. Members of a split team have none: they are 'one of Sales', or '12 of Sales'."""
    entity = problem.entity[id]
    return (
        f"{'one' if count == 1 else f'{count:,}'} of {row_name(entity)}" if entity.part_of else entity.label
    )


def names(problem: Problem, ids: Iterable[str]) -> list[str]:
    """['Ann', '12 of Sales']."""
    return [party.label for party in parties(problem, ids)]


def room_called(id: str) -> str:
    """A bare number reads badly in a sentence; 'G01', 'Boardroom' and '2 North' speak for themselves."""
    return f"room {id}" if id[:1].isdigit() and " " not in id else id


def floor_called(floor: Floor) -> str:
    """'floor 2 of North', but 'the Ground floor'."""
    if len(floor.name) > 2 and floor.name.isalpha() and floor.label.startswith(f"floor {floor.name}"):
        return f"the {floor.name} floor" + (f" of {floor.building}" if floor.building else "")
    return floor.label


def _single(name: str) -> Phrase:
    return Phrase(name, "", name, name, name)


def _except(
    problem: Problem, called: Callable[[Problem, str], Phrase], kept: str, left_out: Sequence[str]
) -> Phrase:
    but = listing([called(problem, name).whole for name in left_out])
    phrase = called(problem, kept)
    every, none, some, any, whole = (form and f"{form} except {but}" for form in phrase[:5])
    return phrase._replace(every=every, none=none, some=some, any=any, whole=whole)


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


def _each(register: Entities | Rooms, name: str) -> str | None:
    word, _, column = name.strip().partition(" ")
    return register.header(column) if word.casefold() == "each" else None


def _column(register: Entities | Rooms, name: str) -> tuple[str, str] | None:
    for at in (at for at, character in enumerate(name) if character == ":"):
        if header := register.header(name[:at]):
            value = name[at + 1 :].strip()
            if "*" in value and value not in register.values(header):
                inner = value[1:-1] if value[0] == value[-1] == "*" and len(value) > 2 else value
                value = inner.replace("*", "…")
            return header, value
    return None


def _bare(problem: Problem, name: str) -> tuple[str, str]:
    """The column that a name without one is from. A split row counts as a team."""
    if (member := f"{name}#1") in problem.entity:
        return "group", row_name(problem.entity[member])
    plain = name.strip().casefold()
    if plain == EVERYONE:
        return EVERYONE, ""
    roles = problem.catalogue.entities.values("role")
    return "role" if any(role.casefold() == plain for role in roles) else "group", name.strip()
