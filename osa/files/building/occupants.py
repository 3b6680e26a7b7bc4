"""The people whom a list of desks or rooms names, as records of people who are there today."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from osa.files.building.desks import Seating
from osa.files.building.records import Findings, Record
from osa.files.building.roster import full_name, plain
from osa.files.table import Grain
from osa.files.values import Cell, fold, is_placeholder
from osa.files.vocabulary import OCCUPANT_COLUMNS, says_vacant
from osa.model import Entity
from osa.wording.words import listing

_BETWEEN_NAMES = re.compile(r"[;|\n]|\s+(?:/|&|\+|and|und|et)\s+|(?<=\w\w)/(?=\w\w)")
_ABOUT_THEM = ("group", "role", "head", "days")


def occupants(
    rooms: Sequence[Record], seating: Seating, staff: Sequence[Record], findings: Findings
) -> list[Record]:
    """Each once, though they may be listed in several places."""
    found: list[Record] = []
    for id, seat in seating.seats.items():
        found += (person for row in seat.rows for person in _in(row, {"current desk": id}))
    for room in rooms:
        if room.has("room"):
            place = {f"current {c}": room.cells[c] for c in ("building", "floor", "room") if c in room.cells}
            found += _in(room, place)
    if found and staff:
        _spell_out(found, staff, findings)
    return _once_each(found, findings)


def names_in(said: str, commas_part_names: bool) -> list[str]:
    """Those in one cell. Where commas do not part names, they follow surnames."""
    pieces = _BETWEEN_NAMES.split(said) if not is_placeholder(said) else []
    if commas_part_names:
        pieces = [name for piece in pieces for name in piece.split(",")]
    return [name for piece in pieces if not is_placeholder(name := " ".join(piece.split()))]


def whole_name(first: str, last: str) -> str:
    """A filler is often typed into both columns."""
    return " ".join(name for name in dict.fromkeys((first, last)) if not is_placeholder(name))


def is_nobody(name: str, grain: Grain) -> bool:
    return says_vacant(name) or unnumbered(name) in grain.nobody


def unnumbered(name: str) -> str:
    """'Touchdown 1' and 'Touchdown 2' alike."""
    return re.sub(r"(?<=[^\W\d]) #?\d+$", "", fold(name))


def places_in(row: Record) -> list[str]:
    """What a row says of each place in it: a name, or a word for nobody."""
    commas = row.table.layout.sifting.grain.commas_part_names
    names = [name for column in OCCUPANT_COLUMNS for name in names_in(row.text(column), commas)]
    whole = whole_name(row.text("occupant first name"), row.text("occupant last name"))
    return [whole, *names] if whole else names


def on_shared_desks(entities: Sequence[Entity]) -> Iterator[str]:
    """People who are in on different days may well share one."""
    sitters: dict[str, list[Entity]] = {}
    for entity in entities:
        if entity.current_desk:
            sitters.setdefault(entity.current_desk, []).append(entity)
    crowded = [
        f"{desk} ({listing([person.label for person in people])})"
        for desk, people in sitters.items()
        if len(people) > 1 and _meet(people)
    ]
    if crowded:
        yield f"Several people are at one desk today, and the plan gives each a seat: {listing(crowded)}."


def _meet(people: Sequence[Entity]) -> bool:
    days = Counter(day for person in people for day in person.days)
    return not all(person.days for person in people) or max(days.values()) > 1


def _in(row: Record, place: dict[str, Cell]) -> Iterator[Record]:
    if not any(column.startswith("occupant") for column in row.cells):
        return
    said = places_in(row)
    names = [name for name in said if not is_nobody(name, row.table.layout.sifting.grain)]
    about = {
        column: row.cells[f"occupant {column}"] for column in _ABOUT_THEM if row.has(f"occupant {column}")
    }
    id = row.text("occupant id") if row.has("occupant id") else ""
    if id and not said and not says_vacant(id):
        names = [id]
    for name in names:
        who: dict[str, Cell] = {"entity": name}
        if id and id != name and len(names) == 1:
            who = {"entity": id, "name": name}
        yield Record(row.table, row.row, who | about | place, row.findings)


def _spell_out(people: Sequence[Record], staff: Sequence[Record], findings: Findings) -> None:
    """'A. Lee' is Ann Lee, where the staff have no other."""
    meant: dict[str, set[str]] = {}
    for record in staff:
        name = full_name(record) or record.peek("entity")
        parts = " ".join(reversed(name.split(","))).split()
        if len(parts) > 1:
            meant.setdefault(plain(f"{parts[0][0]} {parts[-1]}"), set()).add(name)
    spelt = []
    for person in people:
        said = person.peek("entity")
        if len(names := meant.get(plain(said), set())) == 1 and said not in names:
            [person.cells["entity"]] = names
            spelt.append(f"'{said}' as {person.peek('entity')}")
    if spelt:
        findings.notes.append(f"Occupants are known by their initials: {listing(spelt)}.")


def _once_each(people: Sequence[Record], findings: Findings) -> list[Record]:
    """One name in two teams is two people."""
    first: dict[tuple[str, str], Record] = {}
    again = []
    for person in people:
        team = "" if person.has("name") else fold(person.peek("group"))
        if first.setdefault((fold(person.peek("entity")), team), person) is not person:
            again.append(person)
    names = listing(list(dict.fromkeys(person.peek("name") or person.peek("entity") for person in again)))
    findings.note_rows(again, f"Listed before, and read as one person who is at the first place: {names}.")
    return list(first.values())
