"""Records to entities, with sizes from the standards where they have none of their own."""

from collections.abc import Sequence

from osa.domain.model import Entity
from osa.domain.wording import listing
from osa.files.building.directory import Directory
from osa.files.building.records import Findings, Record
from osa.files.building.rooms import Estate, listed_twice
from osa.files.faults import Unreadable
from osa.files.guessing.vocabulary import COLUMNS
from osa.files.table import Role
from osa.files.values import Cell, fold, is_placeholder, text

_NO_ROOM = frozenset(("new", "new starter", "new hire", "remote", "home", "wfh", "unassigned", "no room"))


class Staff:
    def __init__(self, records: Sequence[Record], standards: Sequence[Record], findings: Findings) -> None:
        self.findings = findings
        self.records: dict[str, Record] = {}
        for record in records:
            id = record.text("entity") if "entity" in record.table.layout.columns else _full_name(record)
            if id in self.records:
                record.fault("entity", listed_twice(f"'{id}'", record, self.records[id]))
            elif id:
                self.records[id] = record
            elif "entity" not in record.cells:
                record.fault("entity", "The entity has no id or name.")
        names = ((_full_name(record), id) for id, record in self.records.items())
        self.directory = Directory("entity", self.records, [(name, id) for name, id in names if name])
        self.standards = _standards(standards)
        self.roles = Directory("standard for the role", self.standards)
        self._unsized_roles: dict[str, None] = {}
        self._outside_heads: list[Record] = []

    def entities(self, estate: Estate) -> list[Entity]:
        self._pass_over_other_places(estate)
        entities = [self._entity(id, record, estate) for id, record in self.records.items()]
        heads = list(dict.fromkeys(record.peek("head") for record in self._outside_heads))
        self.findings.note_rows(
            self._outside_heads,
            f"Heads that are not among the entities are passed over: {listing(heads)}."
            + (self.directory.suggestion(heads[0]) if len(heads) == 1 else ""),
        )
        teams = [
            record
            for record, entity in zip(self.records.values(), entities, strict=True)
            if entity.people > 1 and not record.has("size") and not record.has("size per person")
        ]
        self.findings.note_rows(
            teams, "The role's size is that of the whole entity, not of each person in it."
        )
        return entities

    def _pass_over_other_places(self, estate: Estate) -> None:
        """A column headed Office may well hold a town. It is the current room only if it names some room."""
        placed = [record for record in self.records.values() if record.has("current room")]
        headers = {record.table.header_of("current room") for record in placed}
        is_vague = not any(map(COLUMNS[Role.ENTITIES]["current room"].is_telling, headers))
        said = {record.peek("current room") for record in placed}
        if placed and is_vague and estate.records and not any(place in estate.directory for place in said):
            for record in placed:
                del record.cells["current room"]
            self.findings.notes.append(
                f"{placed[0].table.source}: '{min(headers)}' names none of the rooms, so it is not read as "
                "the current room."
            )

    def _entity(self, id: str, record: Record, estate: Estate) -> Entity:
        def current_room(cell: Cell) -> str:
            said = text(cell)
            if (is_placeholder(said) or fold(said) in _NO_ROOM) and said not in estate.directory:
                return ""
            return estate.refer(said, record.peek("current building"), record.peek("current floor"))

        people = record.number("people")
        people = 1 if people is None else people
        name = _full_name(record)
        return Entity(
            id,
            self._size(id, record, people) or 0.0,
            name if "entity" in record.cells else "",
            record.text("group"),
            record.read("head", lambda cell: self._head(text(cell), record)) or "",
            record.text("role"),
            people,
            record.labels("needs"),
            (record.read("current room", current_room) or "") if estate.records else "",
        )

    def _size(self, id: str, record: Record, people: float) -> float | None:
        if record.has("size"):
            return record.number("size")
        if record.has("size per person"):
            return (record.number("size per person") or 0) * people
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

    def _head(self, said: str, record: Record) -> str:
        if said not in self.directory:
            if is_placeholder(said):
                return ""
            # A list from HR names managers who are no part of the move. A column typed for us does not.
            if fold(record.table.header_of("head")) != "head":
                self._outside_heads.append(record)
                return ""
        return self.directory.one(said)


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


def _full_name(record: Record) -> str:
    first, last = record.text("first name"), record.text("last name")
    name = record.text("name")
    return name if name and (last or not first) else " ".join(part for part in (first, last or name) if part)
