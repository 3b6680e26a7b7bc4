"""Records to entities, with sizes from the standards where they have none of their own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from osa.files.building.days import read_days
from osa.files.building.decisions import Judge
from osa.files.building.directory import Directory
from osa.files.building.inputs import Inputs
from osa.files.building.names import Ledger, RoomNames
from osa.files.building.records import Findings, Record
from osa.files.building.rooms import Estate, listed_twice
from osa.files.building.roster import full_name, id_of
from osa.files.faults import Unreadable
from osa.files.table import SECOND_POST, Role, Table
from osa.files.values import Cell, fold, is_placeholder, text
from osa.files.vocabulary import CHOICE_COLUMNS, yes_or_no
from osa.model import Entity
from osa.wording.words import listing

MOST_MEMBERS = 100_000
"""Of all the rows that split, together."""


class Staff:
    def __init__(
        self,
        records: Sequence[Record],
        standards: Sequence[Record],
        inputs: Inputs,
        findings: Findings,
        judge: Judge,
    ) -> None:
        self.inputs, self.findings, self.judge = inputs, findings, judge
        self.records: dict[str, Record] = {}
        for record in records:
            id = id_of(record)
            if id in self.records:
                record.fault("entity", listed_twice(f"'{id}'", record, self.records[id]))
            elif id:
                self.records[id] = record
            elif "entity" not in record.cells:
                record.fault("entity", "The row has no name or id.")
        names = (
            (name, id)
            for id, record in self.records.items()
            for name in (full_name(record), record.peek("alias"))
        )
        aliases = [(name, id) for name, id in names if name]
        self.directory = Directory("entity", self.records, aliases + _second_posts(inputs.tables, aliases))
        self.standards = _standards(standards)
        self.roles = Directory("standard for the role", self.standards)
        self.may_split: list[str] = []
        """The rows of several people that do not say whether they split."""
        self._unsized_roles: dict[str, None] = {}
        self._outside_heads: list[Record] = []
        self._never_in: list[Record] = []

    @property
    def has_sizes(self) -> bool:
        """Whether the files give anyone a size."""
        has_standards = any(size is not None for size in self.standards.values())
        return any(
            record.has("size") or record.has("size per person") or (has_standards and record.has("role"))
            for record in self.records.values()
        )

    def entities(self, estate: Estate, rooms: RoomNames, is_sized: bool) -> list[Entity]:
        """Unless `is_sized`, nobody's size is asked for, and it is their number of people."""
        self._pass_over_other_places(estate)
        if estate.records and not estate.seating.seats:
            at_desks = [record for record in self.records.values() if record.has("current desk")]
            self.findings.note_rows(at_desks, "A desk is named, but no table lists desks, so it is not used.")
        rows = [self._entity(id, record, estate, rooms, is_sized) for id, record in self.records.items()]
        heads = list(dict.fromkeys(record.peek("head") for record in self._outside_heads))
        self.findings.note_rows(
            self._outside_heads,
            f"Managers who are not among the people are passed over: {listing(heads)}."
            + (self.directory.suggestion(heads[0]) if len(heads) == 1 else ""),
        )
        teams = [
            record
            for record, entity in zip(self.records.values(), rows, strict=True)
            if is_sized and entity.people > 1 and not record.has("size") and not record.has("size per person")
            if self._standard(record) is not None
        ]
        self.findings.note_rows(
            teams, "The role's size is that of the whole entity, not of each person in it."
        )
        self.findings.note_rows(self._never_in, "In on no weekday, and so given no desk and no area.")
        return list(self._split(rows))

    def _split(self, rows: Sequence[Entity]) -> Iterator[Entity]:
        are_teams = sum(row.people > 1 for row in rows) > len(rows) / 2
        members = 0.0
        for row in rows:
            record = self.records[row.id]
            splits = record.read("split", _splits) if record.has("split") else None
            if splits is None and row.people > 1:
                self.may_split.append(row.id)
            if splits is None:
                splits = self.inputs.split and (are_teams or row.people > 1)
            if not splits:
                yield row
            elif (members := members + row.people) > MOST_MEMBERS:
                record.fault("people", f"The rows that split may hold {MOST_MEMBERS:,} people in all.")
                members -= row.people
                yield row
            else:
                # A team of one is a team too, and nobody need sit near their own row.
                group = row.group or (row.label if are_teams else "")
                parts = replace(row, group=group, head="" if row.head == row.id else row.head).split_up()
                if taken := next((part.id for part in parts if part.part_of and part.id in self.records), ""):
                    record.fault("entity", f"'{row.id}' cannot split, since '{taken}' is another row's id.")
                yield from (row,) if taken else parts

    def _pass_over_other_places(self, estate: Estate) -> None:
        """A column headed Office may well hold a town. It is the current room only if it names some room."""
        placed = [record for record in self.records.values() if record.has("current room")]
        headers = {record.origin("current room").table.header_of("current room") for record in placed}
        said = {record.peek("current room") for record in placed}
        known = (estate.directory, estate.seating.directory)
        if not placed or not estate.records or any(place in each for place in said for each in known):
            return
        if not any(map(self.judge.means_current_room, sorted(headers))):
            for record in placed:
                del record.cells["current room"]
            self.findings.notes.append(
                f"{placed[0].table.source}: '{min(headers)}' names none of the rooms, so it is not read as "
                "the current room."
            )

    def _entity(self, id: str, record: Record, estate: Estate, rooms: RoomNames, is_sized: bool) -> Entity:
        people = record.number("people")
        people = 1 if people is None else people
        size = (self._size(id, record, people) or 0.0) if is_sized else float(people)
        if (days := read_days(record)) == ():
            self._never_in.append(record)
            people = size = 0
        name = full_name(record)
        chosen = [column for column in ("choices", *CHOICE_COLUMNS) if column in record.cells]
        choices = [room for column in chosen if estate.records for room in rooms.all_in(record, column)]
        room, desk = estate.place_of(record) if estate.records else ("", "")
        return Entity(
            id,
            size,
            name if "entity" in record.cells else "",
            record.text("group"),
            record.read("head", lambda cell: self._head(text(cell), record, rooms.ledger)) or "",
            record.text("role"),
            people,
            record.labels("needs"),
            room,
            days or (),
            tuple(dict.fromkeys(choices)),
            columns=record.by_header(),
            current_desk=desk,
        )

    def _standard(self, record: Record) -> float | None:
        roles = self.roles.matches(record.peek("role"))
        return self.standards[roles[0]] if len(roles) == 1 else None

    def _size(self, id: str, record: Record, people: float) -> float | None:
        if record.has("size"):
            return record.number("size")
        if record.has("size per person"):
            return (record.number("size per person") or 0) * people
        if self.inputs.size is not None and self._standard(record) is None:
            return self.inputs.size * self.inputs.area_unit.square_metres * people
        role = record.peek("role")
        if not role:
            column = "size" if "size" in record.table.layout.columns else "role"
            record.fault(column, f"'{id}' has no size, and no role to take one from.")
            return None
        try:
            size = self.standards[self.roles.one(role)]
        except Unreadable as error:
            size, reason = None, str(error)
        else:
            reason = f"The standard for the role '{role}' has no size either."
        if size is None and role not in self._unsized_roles:  # Once is enough: one standard mends them all.
            self._unsized_roles[role] = None
            record.fault("role", f"'{id}' has no size. {reason}")
        return size

    def _head(self, said: str, record: Record, ledger: Ledger) -> str:
        found = self.directory.matches(said) or self.judge.head(said, self.directory)
        if not found:
            if is_placeholder(said):
                return ""
            # A list from HR names managers who are no part of the move. A column typed for us does not.
            if fold(record.origin("head").table.header_of("head")) != "head" or ledger.note_if_gone(said):
                self._outside_heads.append(record)
                return ""
        else:
            ledger.matched.add(said)
        if found and said not in self.directory:
            if len(found) > 1:
                raise Unreadable(f"'{said}' could be {listing([repr(id) for id in found], 'or')}.")
            return found[0]
        return self.directory.one(said)


def leavers(tables: Sequence[Table]) -> list[Record]:
    """The rows of people that are not live."""
    return [
        Record(table, row, table.cells(row), Findings())
        for table in tables
        if table.layout.role is Role.ENTITIES
        for row in table.layout.left_out
    ]


def _second_posts(tables: Sequence[Table], names: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """The id of each with that of its holder, so that those who report to it keep their head."""
    posts = [post for post in leavers(tables) if post.table.layout.left_out[post.row] == SECOND_POST]
    return [(id_of(post), id) for post in posts for name, id in names if name == full_name(post)]


def left_out(tables: Sequence[Table]) -> Directory:
    names = (name for record in leavers(tables) for name in (id_of(record), full_name(record)))
    return Directory("entity", filter(None, names))


def _splits(cell: Cell) -> bool:
    answer = yes_or_no(text(cell))
    if answer is None:
        raise Unreadable(f"'{text(cell)}' is neither yes nor no.")
    return answer


def _standards(records: Sequence[Record]) -> dict[str, float | None]:
    sizes: dict[str, float | None] = {}
    first: dict[str, Record] = {}
    for record in records:
        role = record.text("role")
        if "role" not in record.cells:
            record.fault("role", "The standard names no role.")
        elif first.setdefault(fold(role), record) is not record:
            record.fault("role", listed_twice(f"The role '{role}'", record, first[fold(role)]))
        else:
            sizes[role] = record.number("size")
    return sizes
