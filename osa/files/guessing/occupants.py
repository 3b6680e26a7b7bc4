"""The columns of a list of desks or rooms that say who is there, and what in them means nobody."""

import re
from collections import Counter
from collections.abc import Sequence

from osa.files.building.occupants import names_in, unnumbered, whole_name
from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.phrases import is_room_use
from osa.files.guessing.profiles import Profile
from osa.files.table import Role
from osa.files.values import fold
from osa.files.vocabulary import COLUMNS, OCCUPANT_COLUMNS, says_vacant

_SAYS_OCCUPANT = (
    r"\b(occupants?|occupiers?|occupied by|(assigned|allocated) to|assignee|employees?|staff|persons?|people"
    r"|users?|who|sitter|residents?|belegung|belegt|mitarbeiter\w*|nutzer\w*|occupe par|collaborateurs?"
    r"|salaries?|medewerkers?|bewoners?|gebruikers?|ocupantes?|empleados?|occupanti|occupante|dipendente)\b"
)
_SAYS_NAME = r"^(full |display )?(names?|noms?|naam|nombre|nome|namn|navn)( \d)?$"
_SOMEONE_ELSE = (
    r"manager|supervis|\b(owner|contact|responsib\w*|lead\w*|head|warden|approv\w*|created|modified|updated"
    r"|survey\w*|checked|booked|previous|former|new|future|proposed|planned|next|notes?|comments?|remarks?"
    r"|department|team|group|division|type|category|status|title|role|verantwortlich\w*|ansprech\w*)\b"
)
_SAYS_ID = r"\b(id|number|e ?mail|login|username|personalnummer|matricule)\b"
_SAYS_GROUP = r"\b(team|project|projekt|projet|squad|group|gruppe|equipo|departamento|reparto|avdelning)\b"
_PERSON = re.compile(r"[^\W\d_](?:[^\W\d_]|[-'’.])*(?:,? [^\W\d_](?:[^\W\d_]|[-'’.])*){1,4}( ?\(.*\))?")
_OF_PEOPLE = COLUMNS[Role.ENTITIES]


def find_occupants(guess: ColumnGuess) -> None:
    if guess.settled.isdisjoint(("occupant", "occupant last name")) and not has_occupants(guess):
        _find_names(guess)
    _find_id(guess)
    if not has_occupants(guess):
        return
    for column in ("group", "role", "head", "days"):
        ranks = {
            e: rank
            for e in guess.free
            if e.sample and (rank := _OF_PEOPLE[column].rank(e.header)) is not None
        }
        found = [e for e in sorted(ranks, key=ranks.__getitem__) if _OF_PEOPLE[column].is_telling(e.header)]
        if column == "group":
            found += [*ranks, *(each for each in guess.free if each.sample and each.says(_SAYS_GROUP))]
        if found and guess.lacks(f"occupant {column}"):
            guess.take(f"occupant {column}", found[0])


def has_occupants(guess: ColumnGuess) -> bool:
    return guess.layout.has_occupants


def first_occupants(guess: ColumnGuess) -> list[str]:
    """What each row says in the first column of them."""
    first, last = guess.get("occupant first name"), guess.get("occupant last name")
    if first and last:
        return list(map(whole_name, first.values, last.values))
    column = guess.get("occupant") or last or guess.get("occupant id")
    return column.values if column else []


def commas_part_names(cells: Sequence[str]) -> bool:
    """Not where nearly every name has one, as 'Lee, Jo' does."""
    names = [name for cell in cells for name in names_in(cell, False) if " " in name or "," in name]
    turned = [name for name in names if name.count(",") == 1 and min(map(_words, name.split(","))) == 1]
    return len(turned) <= sum("," in name for name in names) / 2


def fillers(names: Sequence[str]) -> set[str]:
    """What stands for nobody: it repeats where names do not. Someone may well have two or three rooms."""
    counts = Counter(map(unnumbered, names))
    once = [name for name, count in counts.items() if count == 1]
    if len(once) < max(2, len(counts) / 2):
        return set()
    are_full = sum(map(_is_person, once)) > len(once) / 2

    def most(name: str) -> int:
        return 3 if _is_person(name) else 1 if are_full else 2

    return {name for name, count in counts.items() if count > most(name)}


def _find_names(guess: ColumnGuess) -> None:
    first, last = (
        next((e for e in guess.free if e.is_worded and _is_part_of_name(e, part)), None)
        for part in ("first name", "last name")
    )
    if first and not last:  # 'Vorname' goes with 'Name', and 'Prénom' with 'Nom'.
        last = next((each for each in guess.free if each.says(_SAYS_NAME)), None)
    if first and last:
        guess.take("occupant first name", first)
        guess.take("occupant last name", last)
        return
    candidates = [each for each in guess.free if not each.says(_SOMEONE_ELSE) and each.sample]
    headed = [each for each in candidates if _is_headed(guess, each) and _holds_people(guess, each)]
    found = headed or [each for each in candidates if _is_evident(guess, each)][:1]
    # A second column is more occupants only under the same header, or where it holds other people.
    found = [each for each in found if each is found[0] or _goes_on(found[0], each)]
    for column, each in zip(OCCUPANT_COLUMNS, found, strict=False):
        note = f"'{each.header}' is read as who is there today." if column == "occupant" else ""
        guess.take(column, each, note)


def _is_part_of_name(column: Profile, part: str) -> bool:
    bare = re.sub(r"(?i)^(occupant|user|person)\W*", "", column.header)
    return _OF_PEOPLE[part].rank(bare) is not None


def _is_headed(guess: ColumnGuess, column: Profile) -> bool:
    """A room has a name of its own."""
    return column.says(_SAYS_OCCUPANT) or (guess.role is Role.DESKS and column.says(_SAYS_NAME))


def _names(column: Profile) -> tuple[list[str], int]:
    """Those of people, and how many others stand for nobody."""
    commas = commas_part_names(column.values)
    said = [name for cell in column.values for name in names_in(cell, commas)]
    nobody = fillers(said)
    names = [name for name in said if not says_vacant(name) and unnumbered(name) not in nobody]
    return names, len(said) - len(names)


def _holds_people(guess: ColumnGuess, column: Profile) -> bool:
    """The occupant of a room is as often a department, which has several."""
    names, vacant = _names(column)
    if not names:
        return bool(vacant) and guess.role is Role.DESKS
    if (not column.is_worded and not column.share_like("@")) or len(set(names)) < 0.7 * len(names):
        return False
    return guess.role is Role.DESKS or sum(map(_is_person, names)) >= 0.7 * len(names)


def _is_evident(guess: ColumnGuess, column: Profile) -> bool:
    """Under any header: people's names and, since rooms are named after people too, a word for nobody."""
    if sum(_is_person(name) for cell in column.sample[:50] for name in names_in(str(cell), False)) < 2:
        return False
    names, _ = _names(column)
    are_people = sum(map(_is_person, names)) >= max(3, 0.8 * len(names)) and len(set(names)) >= 0.9 * len(
        names
    )
    return are_people and (guess.role is Role.DESKS or any(map(says_vacant, column.distinct)))


def _goes_on(first: Profile, other: Profile) -> bool:
    one, two = (
        re.sub(r"\d+|\b(first|second|third|fourth|[a-h])\b", "", fold(e.header)) for e in (first, other)
    )
    return one.split() == two.split() or (other.fill < first.fill and not other.says(_SAYS_ID))


def _find_id(guess: ColumnGuess) -> None:
    """With no names, an id is enough for a desk, whose occupant the staff list then names."""
    if not guess.lacks("occupant id") or not (has_occupants(guess) or guess.role is Role.DESKS):
        return
    for each in guess.free:
        is_id = each.says(_SAYS_OCCUPANT) and (each.says(_SAYS_ID) or (each.is_coded and not each.is_whole))
        is_own = is_id or each.says(r"^(personalnummer|matricule|(work )?e ?mail)$")
        if is_own and each.sample and not each.says(_SOMEONE_ELSE):
            ids = [id for id in each.values if id and not says_vacant(id)]
            if ids and len(set(ids)) >= 0.8 * len(ids) and max(map(len, ids)) > 2:
                guess.take("occupant id", each)
                return


def _is_person(name: str) -> bool:
    return bool(_PERSON.fullmatch(name[:200])) and not is_room_use(name) and not says_vacant(name)


def _words(said: str) -> int:
    return len(said.split())
