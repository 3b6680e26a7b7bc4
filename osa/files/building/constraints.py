"""Records to constraints."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from osa.files.building.directory import Directory
from osa.files.building.distances import metres
from osa.files.building.names import Absent, EntityNames, Names, RoomNames
from osa.files.building.records import Record
from osa.files.faults import Unreadable
from osa.files.table import Table
from osa.files.values import Cell, text
from osa.files.vocabulary import kind_named, mode_named, words, yes_or_no
from osa.rules.kind import Kind, Refers
from osa.rules.kinds import KINDS
from osa.rules.rule import Constraint, Mode
from osa.rules.selectors import spelt

_NOUNS = {
    Refers.ENTITY: "an entity",
    Refers.ENTITIES: "a team or another set of entities",
    Refers.ROOM: "a room",
    Refers.ROOMS: "a room",
    Refers.FEATURES: "a need",
}


class Listed(NamedTuple):
    """A rule, and where it is written."""

    rule: Constraint
    table: Table
    row: int
    cells: tuple[tuple[int, int], ...] = ()
    """Its row and column indexes, where it is written in a matrix."""


class RuleReader:
    def __init__(self, rooms: RoomNames, entities: EntityNames) -> None:
        self.rooms, self.entities = rooms, entities

    def read(self, record: Record) -> list[Listed]:
        return [Listed(rule, record.table, record.row) for rule in self._rules(record)]

    def _rules(self, record: Record) -> Iterator[Constraint]:
        """A row that lists several subjects, or several entities as its target, stands for each pair."""
        kind, mode, weight = self._kind(record), _mode(record), record.number("weight")
        if "weight" in record.cells and not record.has("weight"):
            said = record.peek("weight")
            record.findings.note_rows([record], f"'{said}' is no weight, so the rule has that of its kind.")
        if kind is None:
            return
        limit = metres(record, "limit") if kind.has_limit else None
        subject, target = self._columns(record, kind)
        subjects = self._named(record, subject, kind, kind.subject, is_subject=True)
        has_no_target = kind.target is Refers.NOTHING or (
            kind.may_lack_target and not self._is_filled(record, target, kind.target)
        )
        if has_no_target:
            _check_is_blank(record, target, kind)
            if kind.list_is_team and not all(map(self.entities.is_set, subjects)):
                subjects = [spelt(subjects)]  # One person is always together: the list is the team.
            yield from (Constraint(kind.name, id, (), mode, weight, limit) for id in subjects)
            return
        targets = self._named(record, target, kind, kind.target)
        if not targets:
            return
        each = [(one,) for one in targets] if kind.target.is_entities else [tuple(targets)]
        for id in subjects:
            for these in each:
                yield Constraint(
                    self._between(record, kind, id, these[0]).name, id, these, mode, weight, limit
                )

    def _between(self, record: Record, kind: Kind, subject: str, target: str) -> Kind:
        """Two people who are beside each other are neighbours, and two teams share a floor."""
        if not kind.target.is_entities:
            return kind
        are_sets = [self.entities.is_set(end) for end in (subject, target)]
        if kind.between_sets and all(are_sets):
            said = f"'{record.peek('kind')}' puts each of the first next to any one of the second"
            record.findings.note_rows([record], f"{said}. For two whole teams, write '{kind.between_sets}'.")
        if record.table.layout.beside_is_adjacency or not any(are_sets):
            return next((other for other in KINDS.values() if other.between_sets == kind.name), kind)
        return kind

    def _kind(self, record: Record) -> Kind | None:
        if "kind" not in record.cells:
            record.fault("kind", "The constraint has no kind.")
        kind = record.read("kind", _kind)
        if kind is None or kind.without_target is None:
            return kind
        word, other = kind.without_target
        if word in words(record.peek("kind")) and not self._is_filled(record, "target", Refers.ENTITY):
            names = self.entities.in_cell(record, "subject")
            ids = [id for name in names for id in self.entities.directory.matches(name) or [name]]
            if len(ids) > 1 or any(map(self.entities.is_set, ids)):
                return KINDS[other]
        return kind

    def _columns(self, record: Record, kind: Kind) -> tuple[str, str]:
        if kind.subject.is_rooms and not self._is_filled(record, "subject", kind.subject):
            # Under headers such as Who and Where, a room's own constraint has the room under Where.
            return next((c for c in ("target room", "target") if c in record.cells), "subject"), ""
        has_own_column = "target room" in record.cells and kind.target is Refers.ROOMS
        return "subject", "target room" if has_own_column else "target"

    def _is_filled(self, record: Record, column: str, refers: Refers) -> bool:
        """A dash means nothing, unless it is somebody's id."""
        return record.has(column) or record.peek(column) in self._names(refers).directory

    def _names(self, refers: Refers) -> Names[Any]:
        return self.entities if refers.is_entities else self.rooms

    def _named(
        self, record: Record, column: str, kind: Kind, refers: Refers, is_subject: bool = False
    ) -> list[str]:
        """The ids and sets in a cell, without those that are reported as unknown or set aside."""
        names, needs = self._names(refers), f"{kind.label} needs {_NOUNS[refers]} as its {column}"
        said = list(record.labels(column)) if refers is Refers.FEATURES else names.in_cell(record, column)
        if not said and not record.has(column):
            absent = "" if column in record.table.layout.columns else f" The table has no '{column}' column."
            record.fault(column, f"{needs}.{absent}")
        if refers is Refers.FEATURES:
            return said
        other, found = self.rooms if names is self.entities else self.entities, []
        for name in said:
            try:
                found.append(names.find(name, is_subject))
            except Absent as absent:
                names.set_aside(record, absent)
            except Unreadable as error:
                is_other = name in other.directory and not name[:1].isdigit()
                record.fault(column, f"{needs}, and '{name}' is not one." if is_other else str(error))
        return list(dict.fromkeys(found))


def _kind(cell: Cell) -> Kind:
    name = kind_named(text(cell))
    if name is None:
        hint = Directory("kind", KINDS).suggestion(text(cell)) or f" The kinds are {', '.join(KINDS)}."
        raise Unreadable(f"'{text(cell)}' is not a kind of constraint.{hint}")
    return KINDS[name]


def _mode(record: Record) -> Mode:
    def mode(cell: Cell) -> Mode:
        if (found := mode_named(text(cell), record.table.header_of("mode"))) is None:
            raise Unreadable(f"'{text(cell)}' is not a mode. Write hard, soft or off.")
        return found

    def active(cell: Cell) -> bool:
        if (found := yes_or_no(text(cell))) is None:
            raise Unreadable(f"'{text(cell)}' is neither yes nor no.")
        return found

    if record.read("active", active) is False:
        return Mode.OFF
    if record.has("mode"):
        return record.read("mode", mode) or Mode.SOFT
    # 'Must be next to' says its own mode.
    return Mode.HARD if record.peek("kind").casefold().startswith("must ") else Mode.SOFT


def _check_is_blank(record: Record, column: str, kind: Kind) -> None:
    if record.has(column) and record.peek(column) != "-1":
        said = f"{kind.label} takes no target, but '{record.peek(column)}' is given. {kind.instead_of_target}"
        record.fault(column, said.rstrip())
