"""Lists of whatever can be booked: desks, and among them rooms, lockers and parking spaces."""

import re
from collections.abc import Iterable, Iterator

from osa.files.guessing.profiles import Profile, profiles
from osa.files.guessing.uses import is_for_work, says_meeting, says_no_workplace
from osa.files.table import NO_DESK, Role, Table, rows_saying
from osa.files.vocabulary import words

_DESK = re.compile(r"(desk|work ?(station|point)|arbeitsplatz|schreibtisch|werkplek|puesto|poste)s?\b")
_THING = re.compile(
    r"\b(lockers?|spind|casier|park\w*|cars?|vehicles?|bikes?|equipment|printers?|booths?|rooms?)\b"
)
_SAYS_KIND = r"\b(type|kind|category|class|typ|art|tipo|soort)\b"
_SAYS_RESOURCE = r"\b(res+ource|bookable|object|item)\b"


def kinds_of_resource(columns: Iterable[Profile]) -> Profile | None:
    """The column that says of many rows that they are desks."""
    typed = (each for each in columns if each.says(_SAYS_KIND) and each.variety <= 0.5)
    return next((e for e in typed if e.share(lambda cell: _DESK.search(words(str(cell)))) >= 1 / 3), None)


def other_resources(table: Table) -> Iterator[tuple[int, str]]:
    """The rows of a list of desks that are something else, each with the reason."""
    if table.layout.role is not Role.DESKS:
        return
    for column in profiles(table, table.layout.header):
        if kinds_of_resource([column]):
            others = {kind for kind in column.distinct if _is_no_desk(kind, column.says(_SAYS_RESOURCE))}
            yield from rows_saying(table, column.place, others, NO_DESK).items()


def _is_no_desk(kind: str, is_of_anything: bool) -> bool:
    """Under 'Desk type' an unknown word is a sort of desk, and under 'Resource type' it is not."""
    if _DESK.search(words(kind)):
        return False
    if says_meeting(kind):
        return True
    is_thing = is_of_anything or says_no_workplace(kind) or bool(_THING.search(words(kind)))
    return is_thing and not is_for_work(kind)
