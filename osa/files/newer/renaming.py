"""A change to a name or a room's number, followed through all that used the old one."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from osa.files.building.directory import Directory
from osa.files.building.reading import Reading
from osa.files.dataset import Dataset
from osa.files.newer.turnover import Pair, Turnover
from osa.files.table import Role, Table, cell_at
from osa.files.values import Cell, text
from osa.model import DeskPlan, Entity, Plan, Room
from osa.planning.settings import Settings
from osa.rules.kind import Refers
from osa.rules.kinds import KINDS
from osa.rules.rule import Origin, RuleId
from osa.wording.parties import row_id, row_name

_NAMING: Mapping[Role | None, Mapping[str, Refers]] = {
    Role.ROOMS: {"adjacent": Refers.ROOMS, "nearby": Refers.ROOMS},
    Role.ENTITIES: {"head": Refers.ENTITY, "current room": Refers.ROOM, "choices": Refers.ROOMS},
    Role.DISTANCES: {"from": Refers.ROOM, "to": Refers.ROOM},
}
"""The columns that name others, apart from those of rules."""


@dataclass(frozen=True)
class Renaming:
    """Each of these goes from what it was called to what it is."""

    entities: Mapping[str, str] = field(default_factory=dict)
    rooms: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def between(cls, before: Reading, after: Reading) -> Self:
        """For an edit to cells, which leaves the rows in their order."""
        entities = _corrected(list(_names(before.entities)), list(_names(after.entities)))
        return cls(entities, _corrected([r.id for r in before.rooms], [r.id for r in after.rooms]))

    @classmethod
    def of_ids(cls, change: Turnover) -> Self:
        """For settings and plans, which know all by their ids."""
        entities = {old.id: new.id for old, new, _ in change.stayed} | change.displaced
        for old, new, _ in change.stayed:
            if old.id != new.id and old.people > 1:
                members = zip(old.split_up(), new.split_up(), strict=False)
                entities |= {was.id: now.id for was, now in members if was.part_of}
        return cls(_changed(entities), _changed({old.id: new.id for old, new, _ in change.rooms}))

    @classmethod
    def of_words(cls, change: Turnover, after: Reading) -> Self:
        """For cells, in which a name stays as it was written for as long as it means the same one."""
        everyone = [*(pair.new for pair in change.stayed), *change.joined]
        people = Directory("entity", (e.id for e in everyone), ((e.name, e.id) for e in everyone if e.name))
        rooms = Directory("room", (room.id for room in after.rooms))
        # A name that several had before was nobody's.
        had = Counter(each.name for each in (*(pair.old for pair in change.stayed), *change.left))
        entities = {was: now for was, now in _reworded(change.stayed, people) if had[was] < 2}
        return cls(entities | change.displaced, dict(_reworded(change.rooms, rooms)))

    def __bool__(self) -> bool:
        return bool(self.entities or self.rooms)

    def in_tables(self, before: Dataset, index: int, edited: Table) -> tuple[Table, ...]:
        """Those of `before`, with the one that was edited in its place."""
        tables = (*before.tables[:index], edited, *before.tables[index + 1 :])
        return tuple(
            self.in_table(table, before).correcting(old)
            for old, table in zip(before.tables, tables, strict=True)
        )

    def in_table(self, table: Table, before: Dataset) -> Table:
        """One of `before`, or an edited form of it."""
        cells = dict(self._cells(table, _places(before, table)))
        return table.with_cells(cells) if cells else table

    def _cells(
        self, table: Table, places: Iterator[tuple[int, str, Refers]]
    ) -> Iterator[tuple[tuple[int, int], Cell]]:
        for row, name, refers in places:
            if (column := table.layout.columns.get(name)) is not None:
                said = text(cell_at(table.rows[row], column))
                if (corrected := self._in_text(said, refers)) != said:
                    yield (row, column), corrected

    def _in_text(self, said: str, refers: Refers) -> str:
        """A name alone, in a list or among exceptions. People's names hold commas, and rooms' do not."""
        names = self.rooms if refers.is_rooms else self.entities if refers.is_entities else {}
        if said in names or not names:
            return names.get(said, said)
        between = r"(\s*[;,]\s*| except )" if refers.is_rooms else r"(\s*;\s*| except )"
        folded = self._folded[refers.is_rooms]
        return "".join(folded.get(piece.casefold(), piece) for piece in re.split(between, said))

    @cached_property
    def _folded(self) -> tuple[dict[str, str], ...]:
        """The entities, then the rooms."""
        return tuple(
            {old.casefold(): new for old, new in each.items()} for each in (self.entities, self.rooms)
        )

    def in_settings(self, settings: Settings) -> Settings:
        return replace(
            settings,
            modes={self._in_id(id): mode for id, mode in settings.modes.items()},
            own_weights={self._in_id(id): weight for id, weight in settings.own_weights.items()},
            pins=self.in_plan(settings.pins),
            available={self.rooms.get(room, room): is_open for room, is_open in settings.available.items()},
        )

    def _in_id(self, id: RuleId) -> RuleId:
        kind = KINDS[id.kind]
        targets = tuple(self._in_text(target, kind.target) for target in id.targets)
        return id._replace(subject=self._in_text(id.subject, kind.subject), targets=targets)

    def in_desks(self, desks: DeskPlan | None) -> DeskPlan | None:
        return desks and {self.entities.get(id, id): desk for id, desk in desks.items()}

    def in_plan(self, plan: Plan) -> Plan:
        return {self.entities.get(id, id): self.rooms.get(room, room) for id, room in plan.items()}


def _changed(names: Mapping[str, str]) -> dict[str, str]:
    return {was: now for was, now in names.items() if was != now}


def _reworded(
    pairs: Sequence[Pair[Entity]] | Sequence[Pair[Room]], names: Directory
) -> Iterator[tuple[str, str]]:
    for old, new, _ in pairs:
        if old.id != new.id and names.matches(old.id) != [new.id]:
            yield old.id, new.id
        if isinstance(old, Entity) and old.name and names.matches(old.name) != [new.id]:
            yield old.name, new.name if names.matches(new.name) == [new.id] else new.id


def _names(entities: Sequence[Entity]) -> Iterator[str]:
    """All that each may be called, its id last since that wins. A row that splits is a team by its name."""
    for entity in entities:
        team = f"group: {entity.group}" if entity.part_of else ""
        yield from (team, row_name(entity), row_id(entity), entity.id)


def _corrected(before: Sequence[str], after: Sequence[str]) -> dict[str, str]:
    """Names that are gone, each with the new one in its place."""
    if len(before) != len(after):
        return {}
    gone, new = set(before) - {"", *after}, set(after) - {"", *before}
    return {was: now for was, now in zip(before, after, strict=True) if was in gone and now in new}


def _places(dataset: Dataset, table: Table) -> Iterator[tuple[int, str, Refers]]:
    """The row and column of each cell that may name others, and which it names."""
    for column, refers in _NAMING.get(table.layout.role, {}).items():
        yield from ((row, column, refers) for row in table.body)
    for listed in dataset.reading.rule_rows:
        # A suggestion's rules follow the data by themselves.
        is_own = listed.rule.origin is not Origin.SUGGESTION and not listed.cells
        if is_own and (listed.table.source, listed.table.layout.header) == (
            table.source,
            table.layout.header,
        ):
            kind = KINDS[listed.rule.kind]
            yield listed.row, "subject", kind.subject
            yield listed.row, "target", kind.target
            yield listed.row, "target room", Refers.ROOMS
