"""Everything that was uploaded or edited, and how it is understood."""

import json
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from osa.files.building.adjacency import Adjacency
from osa.files.building.constraints import Listed
from osa.files.building.editing import record_of, rewritten, without_cells
from osa.files.building.inputs import EDITION, FIRST_EDITION, Inputs
from osa.files.building.inputs import TYPED_HERE as TYPED_HERE
from osa.files.building.reading import Reading, read
from osa.files.building.rereading import differences, guessed_afresh
from osa.files.drawings import Drawing, drawings_from_json, drawings_to_json, with_room_lists
from osa.files.faults import Fault, InputError
from osa.files.guessing.suggestions import SPLIT, Suggestion, suggest
from osa.files.table import Layout, Role, Table, canonical_table
from osa.files.values import Cell
from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER, Problem
from osa.rules.rule import Constraint, Mode

FORMAT = 2


@dataclass(frozen=True)
class Dataset(Inputs):
    def __bool__(self) -> bool:
        return bool(self.tables or self.drawings)

    @cached_property
    def reading(self) -> Reading:
        return read(self)

    @property
    def unit(self) -> Unit:
        """That of the planner's rooms, or desks."""
        return self.reading.unit

    def problem(self) -> Problem:
        if self.reading.problem is None:
            raise InputError(self.reading.faults)
        return self.reading.problem

    def data_rows(self, index: int) -> list[int]:
        """The rows of a table that are neither blank nor skipped."""
        table, skipped = self.tables[index], {skip.row for skip in self.reading.skipped[index]}
        return [i for i in table.body if i not in skipped and any(cell != "" for cell in table.rows[i])]

    def with_table(self, index: int, table: Table | None) -> Self:
        """Replace a table or, with None, remove it. A rule about a set that this empties is set aside."""
        instead = () if table is None else (table,)
        changed = replace(self, tables=self.tables[:index] + instead + self.tables[index + 1 :])
        if self.tables[index].layout.role not in (Role.ROOMS, Role.ENTITIES) or not self.reading.ledger.sets:
            return changed
        return changed._excusing(self.gone | self.reading.ledger.sets)

    def with_records(self, role: Role, records: Sequence[Mapping[str, Cell]]) -> Self:
        """Add rows to a table of their own, which outlasts newer files."""
        for index, table in enumerate(self.tables):
            if table.layout.role is role and table.file == TYPED_HERE:
                return self.with_table(index, table.with_records(records))
        table = canonical_table(TYPED_HERE, role, [tuple(records[0])])
        table = replace(table, sheet=role.title(), layout=replace(table.layout, unit=self.area_unit))
        return replace(self, tables=(*self.tables, table.with_records(records)))

    def with_adjacency_typed(self) -> Self:
        """Write the derived adjacency into the rooms' own column, where it can be corrected."""
        adjacent = {room.id: "; ".join(room.adjacent) for room in self.reading.rooms}
        return replace(self._with_room_cells("adjacent", adjacent), adjacency=None)

    def with_seats(self, seats: Mapping[str, float]) -> Self:
        """Set the seats of some rooms, by id."""
        return self._with_room_cells("seats", {id: float(count) for id, count in seats.items()})

    def _with_room_cells(self, column: str, cells: Mapping[str, Cell]) -> Self:
        tables = []
        for table in self.tables:
            places = self.reading.room_rows.items()
            if rows := {row: cells[id] for id, (home, row) in places if home is table and id in cells}:
                table = table.with_column(column)
                table = table.with_cells({(row, table.layout.columns[column]): c for row, c in rows.items()})
            tables.append(table)
        return replace(self, tables=tuple(tables))

    def with_drawings(self, drawings: Sequence[Drawing]) -> Self:
        """Where no table lists rooms, those with a scale become the list."""
        tables = with_room_lists(self.tables, drawings, before=self.drawings)
        return replace(self, tables=tables, drawings=tuple(drawings))

    def with_size(self, size: float | None) -> Self:
        """Give the area for a person, in `area_unit`, to all who have no size. None takes it back."""
        if size is not None and not (math.isfinite(size) and 0 < size <= LARGEST_NUMBER):
            raise InputError([Fault(f"The area for a person must be a number above 0, not {size:g}.")])
        return replace(self, size=size)

    def with_rules(self, rules: Iterable[Constraint]) -> Self:
        records = [record_of(rule) for rule in rules]
        return self.with_records(Role.CONSTRAINTS, records) if records else self

    def with_rule_replaced(self, old: Constraint, new: Constraint) -> Self:
        return self._with_rule_as(old, [new])

    def without_rule(self, rule: Constraint) -> Self:
        return self._with_rule_as(rule, [])

    def _with_rule_as(self, old: Constraint, new: list[Constraint]) -> Self:
        """A rule is known by what it asks for, since the settings may have changed its mode and weight."""
        alike = [listed for listed in self.reading.rule_rows if listed.rule.key == old.key]
        if not alike:
            # What a column yields has no row, so a row takes its place.
            is_yielded = any(rule.key == old.key for rule in self.reading.constraints)
            is_overridden = any(rule.key == old.key for rule in new)
            return self.with_rules([replace(old, mode=Mode.OFF)] * (is_yielded and not is_overridden) + new)
        listed = next((each for each in alike if each.rule == old), alike[0])
        index = next(index for index, table in enumerate(self.tables) if table is listed.table)
        if listed.cells:
            return self.with_table(index, without_cells(listed)).with_rules(new)
        rules = [
            rule for each in self._in_row_of(listed) for rule in (new if each is listed else [each.rule])
        ]
        return self.with_table(index, rewritten(listed.table, listed.row, rules))

    def _in_row_of(self, listed: Listed) -> list[Listed]:
        return [
            each for each in self.reading.rule_rows if each.table is listed.table and each.row == listed.row
        ]

    @cached_property
    def suggestions(self) -> tuple[Suggestion, ...]:
        return suggest(self.reading, self.split)

    @property
    def suggestion_notes(self) -> tuple[str, ...]:
        """A mention of each that `with_suggested` would take."""
        untaken = [each for each in self.suggestions if each.advised and not each.taken]
        if any(each.key == SPLIT for each in untaken):
            taken = {each.key for each in self.suggestions if each.taken}
            later = self.with_suggestion(SPLIT).suggestions
            untaken = [each for each in later if each.advised and each.key not in taken]
        return tuple(f"Suggested: {each.sentence}" for each in untaken)

    def with_suggestion(self, key: str, take: bool = True) -> Self:
        """Take a suggestion, which makes ordinary rules of it, or drop it again."""
        suggestion = next((each for each in self.suggestions if each.key == key), None)
        if suggestion is None or suggestion.taken == take:
            return self
        if key == SPLIT:
            return replace(self, split=take).after(self)
        if take:
            return self.with_rules(suggestion.rules)
        dataset = self
        for rule in suggestion.rules:
            dataset = dataset.without_rule(rule)
        return dataset

    def with_suggested(self) -> Self:
        """Take all the advised suggestions. Rows split first, since that makes teams of them."""
        dataset = self.with_suggestion(SPLIT)
        untaken = (each for each in dataset.suggestions if each.advised and not each.taken)
        return dataset.with_rules(rule for each in untaken for rule in each.rules)

    def after(self, old: "Dataset") -> Self:
        """As a newer form of `old`: rules about what matched there, and no longer does, are set aside."""
        return self._excusing(old.gone | old.reading.ledger.matched | old.reading.ledger.missed)

    def _excusing(self, names: frozenset[str]) -> Self:
        if not self.reading.faults and self.gone <= self.reading.ledger.missed:
            return self
        excused = replace(self, gone=names)
        if not (excused.reading.rooms and excused.reading.entities):
            return excused  # No rule is read until both lists are back.
        return replace(self, gone=frozenset(excused.reading.ledger.missed))

    @property
    def is_outdated(self) -> bool:
        return self.edition < EDITION

    def reread(self) -> Self:
        """As the same files would be read today. Tables that were typed here stay as they are."""
        tables = guessed_afresh(self.tables)
        return replace(self, tables=tables, edition=EDITION).after(self)

    def reread_changes(self) -> list[str]:
        """How `reread` would change the problem. Where it would not, there is no reason to offer it."""
        return list(differences(self.reading, self.reread().reading)) if self.is_outdated else []

    def to_json(self) -> str:
        """The stored form. Later releases must open it, so keys may be added but never changed."""
        tables = [_table_to_dict(table) for table in self.tables]
        stored = {
            "format": FORMAT,
            "tables": tables,
            "only": dict(self.only),
            "adjacency": self.adjacency,
            "edition": self.edition,
            "size": self.size,
            "split": self.split,
            "gone": sorted(self.gone),
            "drawings": drawings_to_json(self.drawings),
        }
        return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def from_json(cls, content: str) -> Self:
        try:
            stored = json.loads(content)
            if stored["format"] > FORMAT:
                message = "This data was saved by a newer version of OSA. Upgrade to open it."
            else:
                return cls(
                    tuple(map(_table_from_dict, stored["tables"])),
                    {column: tuple(values) for column, values in stored["only"].items()},
                    stored["adjacency"] and Adjacency(stored["adjacency"]),
                    stored.get("edition", FIRST_EDITION),
                    stored.get("size"),
                    stored.get("split", False),
                    frozenset(stored.get("gone", ())),
                    drawings_from_json(stored.get("drawings", "[]")),
                )
        except (ValueError, LookupError, TypeError, AttributeError):
            message = "The saved data is damaged. Upload the files again."
        raise InputError([Fault(message)])


def _table_to_dict(table: Table) -> dict[str, Any]:
    layout = table.layout.to_dict()
    return {
        "file": table.file,
        "sheet": table.sheet,
        "rows": table.rows,
        "layout": layout,
        "banners": table.banners,
    }


def _table_from_dict(stored: Mapping[str, Any]) -> Table:
    rows, layout = tuple(map(tuple, stored["rows"])), Layout.from_dict(stored["layout"])
    return Table(stored["file"], stored["sheet"], rows, layout, tuple(stored.get("banners", ())))
