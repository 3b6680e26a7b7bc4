"""The rows of every table that names people, merged into one record a person."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from osa.files.building.decisions import Judge
from osa.files.building.records import Findings, Record
from osa.files.table import Role, Table, cell_at
from osa.files.values import fold, text
from osa.files.vocabulary import says_unfilled
from osa.wording.words import counted, listing

_EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
_TITLES = ("dr", "prof", "mr", "mrs", "ms", "mx")
_NAMING = ("entity", "name", "first name", "last name")
_AMOUNTS = ("size", "size per person", "people")


class Key(StrEnum):
    """What two rows may know a person by, surest first."""

    ID = "id"
    EMAIL = "email"
    NAME = "name"


@dataclass(slots=True)
class Person(Record):
    """The first row about someone, with the cells that other rows add."""

    others: list[Record] = field(default_factory=list)
    origins: dict[str, Record] = field(default_factory=dict)
    """The row that each added cell is from."""

    def origin(self, column: str) -> Record:
        return self.origins.get(column, self)

    def take(self, other: Record, columns: Iterable[str]) -> None:
        self.others.append(other)
        for column in columns:
            self.cells[column], self.origins[column] = other.cells[column], other

    def by_header(self) -> dict[str, str]:
        cells = Record.by_header(self)
        for other in self.others:
            cells = other.by_header() | cells
        return cells


def id_of(record: Record) -> str:
    has_ids = "entity" in record.cells or "entity" in record.table.layout.columns
    return record.text("entity") if has_ids else full_name(record)


def full_name(record: Record) -> str:
    first, last = record.text("first name"), record.text("last name")
    name = record.text("name")
    return name if name and (last or not first) else " ".join(part for part in (first, last or name) if part)


def plain(said: str) -> str:
    """'Lée, Jo' and 'Dr JO LEE' alike, and so are 0042 and 42. Stored work rests on this."""
    said = "".join(
        char for char in unicodedata.normalize("NFKD", fold(said)) if not unicodedata.combining(char)
    )
    if "@" in said:
        return said
    if any(map(str.isdigit, said)):
        return re.sub(r"(?<![\d.])0+(?=\d)", "", said)
    return " ".join(sorted(word for word in re.findall(r"[^\W_]+", said) if word not in _TITLES)) or said


def roster(
    records: Sequence[Record], findings: Findings, judge: Judge, leavers: Sequence[Record] = ()
) -> list[Person]:
    """One record a person. Any that is still listed twice is a fault for the caller to report.

    `records`: rows of lists of people and, with their id, email or name as the cell 'entity', the
    occupants in lists of places. Those say where someone is today, whatever a list of people says.
    """
    lists: dict[int, list[Record]] = {}
    for record in records:
        lists.setdefault(id(record.table), []).append(record)
    everyone = _Roster(findings, judge, leavers)
    for rows in sorted(lists.values(), key=_precedence):
        everyone.add(rows)
    return everyone.people


def _precedence(rows: Sequence[Record]) -> tuple[bool, bool]:
    """People go by their ids where any list has them, and a list of places knows least about them."""
    table = rows[0].table
    return _lists_places(table), table.layout.merges and not _has_id(rows[0])


class _Roster:
    def __init__(self, findings: Findings, judge: Judge, leavers: Sequence[Record]) -> None:
        self.findings, self.judge = findings, judge
        self.people: list[Person] = []
        self._leavers = leavers
        self._email_columns: dict[int, int | None] = {}

    def add(self, rows: Sequence[Record]) -> None:
        table = rows[0].table
        people = [Person(row.table, row.row, dict(row.cells), row.findings) for row in rows]
        if table.layout.merges and not _lists_places(table):
            _name_posts(people)
            people = _in_parts(self._without_second_posts(people), self.findings)
        if _lists_places(table) or (table.layout.merges and self.people):
            people = self._unjoined(people)
        self.people += people

    def _without_second_posts(self, rows: Sequence[Person]) -> list[Person]:
        """Only an id and a name together show that two rows are one person."""
        first: dict[tuple[str, str], Person] = {}
        people, again = [], []
        for row in rows:
            person = (
                first.setdefault((row.peek("entity"), plain(full_name(row))), row) if _has_id(row) else row
            )
            if person is row or _clash(person, row) or row.has("people"):
                people.append(row)
            else:
                person.take(row, _news(person, row))
                again.append(row)
        self._note(again, "In a second post or team, and read as one person, as in their first row")
        return people

    def _unjoined(self, rows: Sequence[Person]) -> list[Person]:
        """Join the rows to those who are known, and give back those that are other people."""
        table = rows[0].table
        found = {key: self._matches(key, rows, self.people) for key in Key}
        counts = {key: sum(map(bool, found[key])) for key in Key}
        key = Key(self.judge.join({str(key): count for key, count in counts.items()}))
        # Between lists of different people, a name in common is more likely a namesake.
        are_same = _lists_places(table) or counts[key] > min(len(rows), len(self.people)) / 2
        keys = [key, *(other for other in Key if other is not key)] if are_same else [Key.ID, Key.EMAIL]
        if are_same:
            found = {
                each: found[each] if each is key else self._lacking(key, rows, found[each]) for each in Key
            }
        joined: set[int] = set()
        others, unsure, again = [], [], []
        for index, row in enumerate(rows):
            matches = _likeliest(row, next(filter(None, (found[each][index] for each in keys)), []))
            if not matches:
                others.append(row)
            elif len(matches) > 1:
                unsure.append(row)
            elif id(matches[0]) in joined:
                again.append(row)
            else:
                joined.add(id(matches[0]))
                matches[0].take(row, _news(matches[0], row))
        if joined:
            by = key if are_same else "id or email"
            whom = counted(len(joined), "person", "people")
            self.findings.notes.append(f"{table.source}: Joined by {by} to {whom} listed elsewhere.")
        self._note(unsure, "Not used, since several people have the name and nothing tells which this is")
        self._note(again, "Not used, since an earlier row is taken for the same person")
        if are_same:
            others = self._without_leavers(others)
        if are_same and (joined or self.people):
            self._note(others, "In no other list, and read as more people")
        return self._told_apart(others)

    def _matches(self, key: Key, rows: Sequence[Record], among: Sequence[Person]) -> list[list[Person]]:
        """For each row, those whom it could be."""
        index: dict[str, list[Person]] = {}
        for person in among:
            known_as = {self._said(key, each) for each in (person, *person.others)}
            for said in known_as - {""}:
                index.setdefault(said, []).append(person)
        return [
            [person for person in index.get(self._said(key, row), ()) if _could_be(key, person, row)]
            for row in rows
        ]

    def _lacking(self, key: Key, rows: Sequence[Record], found: list[list[Person]]) -> list[list[Person]]:
        """Another key counts only where one of the two lacks this one, or they would be namesakes."""
        return [
            [person for person in people if not (self._said(key, row) and self._said(key, person))]
            for row, people in zip(rows, found, strict=True)
        ]

    def _said(self, key: Key, row: Record) -> str:
        own = row.peek("entity")
        if key is Key.EMAIL:
            if id(row.table) not in self._email_columns:
                self._email_columns[id(row.table)] = _email_column(row.table)
            place = self._email_columns[id(row.table)]
            return fold(
                own if "@" in own else "" if place is None else text(cell_at(row.table.rows[row.row], place))
            )
        if key is Key.ID:
            return plain(own) if _has_id(row) or _is_code(own) else ""
        return plain(_name(row))

    def _without_leavers(self, rows: list[Person]) -> list[Person]:
        gone = [Person(row.table, row.row, row.cells, row.findings) for row in self._leavers]
        found = zip(*(self._matches(key, rows, gone) for key in Key), strict=True)
        has_left = {row.row: any(matches) for row, matches in zip(rows, found, strict=True)}
        self._note([row for row in rows if has_left[row.row]], "Left out, as they are in another list")
        return [row for row in rows if not has_left[row.row]]

    def _told_apart(self, rows: list[Person]) -> list[Person]:
        """Other people, each under an id that nobody else has."""
        ids, names = {id_of(each) for each in self.people}, {plain(_name(each)) for each in self.people}
        namesakes, renumbered = [], []
        for row in rows:
            own, name = id_of(row), _name(row)
            if (
                name
                and not _has_id(row)
                and not any(map(row.has, ("size", "people")))
                and plain(name) in names
            ):
                namesakes.append(row)
            elif own in ids and _has_id(row):
                renumbered.append(row)
            else:
                own = ""
            if own in ids:
                where = f"row {row.row + 1}" if _lists_places(row.table) else row.table.name
                row.cells |= {"entity": f"{own} ({where})", "name": name}
            if _lists_places(row.table):
                ids.add(id_of(row))
                names.add(plain(name))
        self._note(namesakes, "Read as another person of the same name. Delete the row if it is the same one")
        self._note(renumbered, "Read as other people than those who have the same ids in another list")
        return rows

    def _note(self, rows: Sequence[Record], message: str) -> None:
        names = listing(list(dict.fromkeys(_name(row) or id_of(row) for row in rows)))
        self.findings.note_rows(list(rows), f"{message}: {names}.")


def _name_posts(rows: Sequence[Person]) -> None:
    """Unfilled posts that are planned for have no id of their own."""
    ids = Counter(map(id_of, rows))
    for row in rows:
        own = id_of(row)
        if (not own or ids[own] > 1) and any(map(says_unfilled, row.by_header().values())):
            row.cells["entity"] = f"{full_name(row) or own or 'Unfilled'} (row {row.row + 1})"
            row.cells = {column: cell for column, cell in row.cells.items() if column not in _NAMING[1:]}


def _in_parts(rows: list[Person], findings: Findings) -> list[Person]:
    """A team with a row for each room that it is in today has a part in each."""
    counted_rows = [row for row in rows if row.has("people") and row.has("entity")]
    teams = Counter(row.peek("entity") for row in counted_rows)
    places = Counter((row.peek("entity"), _place(row)) for row in counted_rows)
    parts = [
        r for r in counted_rows if teams[r.peek("entity")] > 1 and places[r.peek("entity"), _place(r)] == 1
    ]
    for row in parts:
        team = row.peek("entity")
        row.cells |= {"entity": f"{team} ({_place(row) or 'no room'})", "group": row.cells.get("group", team)}
    findings.note_rows(list(parts), "Read as the parts of teams that are in several rooms today.")
    return rows


def _place(row: Record) -> str:
    return "/".join(filter(None, map(row.peek, ("current building", "current floor", "current room"))))


def _lists_places(table: Table) -> bool:
    return table.layout.role is not Role.ENTITIES


def _has_id(row: Record) -> bool:
    """As well as a name."""
    return row.has("entity") and bool(full_name(row))


def _is_code(said: str) -> bool:
    return "@" not in said and (any(map(str.isdigit, said)) or " " not in said)


def _name(row: Record) -> str:
    own = row.peek("entity")
    return full_name(row) or ("" if "@" in own or any(map(str.isdigit, own)) else own)


def _could_be(key: Key, person: Record, row: Record) -> bool:
    """Two lists may each number their people from 1, and namesakes have ids of their own."""
    if _clash(person, row):
        return False
    if key is Key.ID:
        ours, theirs = (plain(full_name(each)).split() for each in (person, row))
        return not (ours and theirs) or len({*ours} & {*theirs}) >= min(2, len(ours), len(theirs))
    return True


def _clash(one: Record, other: Record) -> bool:
    return any(one.has(c) and other.has(c) and one.peek(c) != other.peek(c) for c in _AMOUNTS)


def _likeliest(row: Record, people: list[Person]) -> list[Person]:
    """Among namesakes, those with whom the row has most in common, such as a team."""
    if len(people) < 2:
        return people
    said = set(map(plain, row.by_header().values())) - {plain(_name(row))}
    shared = [len(said.intersection(map(plain, person.by_header().values()))) for person in people]
    return [person for person, count in zip(people, shared, strict=True) if count == max(shared)]


def _news(person: Person, row: Record) -> list[str]:
    """The columns in which the row has the say."""
    place = "current desk" if person.has("current desk") else "current room"
    is_seat = _lists_places(row.table) and not _lists_places(person.origin(place).table)
    if is_seat:
        person.cells = {name: cell for name, cell in person.cells.items() if not name.startswith("current ")}
    is_named = bool(_name(person))
    return [column for column in row.cells if not person.has(column) and not (is_named and column in _NAMING)]


def _email_column(table: Table) -> int | None:
    """The first that holds emails, each of one person."""
    rows = [table.rows[row] for row in table.body[:200]]
    for place in range(table.width):
        cells = [text(cell) for row in rows if (cell := cell_at(row, place)) != ""]
        emails = {cell for cell in cells if _EMAIL.fullmatch(cell)}
        if len(emails) > 0.8 * len(cells) and place != table.layout.columns.get("head"):
            return place
    return None
