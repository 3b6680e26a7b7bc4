"""Everything that was uploaded or edited, and how it is understood."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from osa.files import stored
from osa.files.building.constraints import Listed
from osa.files.building.decisions import Decisions
from osa.files.building.editing import record_of, rewritten, without_cells
from osa.files.building.inputs import TYPED_HERE as TYPED_HERE
from osa.files.building.inputs import VINTAGE, Inputs
from osa.files.building.reading import Reading, read
from osa.files.building.seats import with_seats
from osa.files.building.taken import RuleCells, Taken, revision, rule_cells
from osa.files.drawings import Drawing, with_room_lists
from osa.files.faults import Fault, InputError
from osa.files.guessing.aims import FOLLOWING
from osa.files.guessing.guesses import Guesses
from osa.files.guessing.rereading import differences, guessed_afresh
from osa.files.guessing.suggestions import AIMLESS, KEEP_EMPTY, SPLIT, Suggestion, suggest, suggested_weights
from osa.files.guessing.workplaces import RoomSort, on_guessed_workplaces, room_sorts
from osa.files.table import PLACES, Role, Table, canonical_table
from osa.files.unused import Unused, caveat, find_unused
from osa.files.values import Cell, fold
from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER, Problem
from osa.rules.aim import Aim
from osa.rules.rule import Constraint, Mode, Origin


@dataclass(frozen=True)
class Dataset(Inputs):
    def __bool__(self) -> bool:
        return bool(self.tables or self.drawings)

    @cached_property
    def reading(self) -> Reading:
        return read(self, Guesses())

    @property
    def unit(self) -> Unit:
        """That of the planner's rooms, or desks."""
        return self.reading.unit

    def problem(self) -> Problem:
        if self.reading.problem is None:
            raise InputError(self.reading.faults)
        return self.reading.problem

    @cached_property
    def all_unused(self) -> tuple[Unused, ...]:
        """What is not used and could change the answer, dismissed or not."""
        return find_unused(self, self.reading)

    @property
    def unused(self) -> tuple[Unused, ...]:
        return tuple(each for each in self.all_unused if each.key not in self.dismissed)

    @property
    def caveat(self) -> str:
        """The line that every result carries while something is `unused`."""
        return caveat(self.unused)

    def data_rows(self, index: int) -> list[int]:
        """The rows of a table that are neither blank nor skipped."""
        table, skipped = self.tables[index], {skip.row for skip in self.reading.skipped[index]}
        return [i for i in table.body if i not in skipped and any(cell != "" for cell in table.rows[i])]

    def with_table(self, index: int, table: Table | None) -> Self:
        """Replace a table or, with None, remove it. A rule about a set that this empties is set aside."""
        if table and table.layout.columns.items() >= self.tables[index].layout.columns.items():
            table = table.correcting(self.tables[index])
        return self._with_table(index, table).with_suggestions_followed(self)

    def _with_table(self, index: int, table: Table | None) -> Self:
        instead = () if table is None else (table,)
        changed = replace(self, tables=self.tables[:index] + instead + self.tables[index + 1 :])
        if self.tables[index].layout.role not in (*PLACES, Role.ENTITIES) or not self.reading.ledger.sets:
            return changed
        return changed._setting_aside(self.gone | self.reading.ledger.sets)

    def with_records(self, role: Role, records: Sequence[Mapping[str, Cell]]) -> Self:
        """Add rows to a table of their own, which outlasts newer files."""
        return self._with_records(role, records).with_suggestions_followed(self)

    def _with_records(self, role: Role, records: Sequence[Mapping[str, Cell]]) -> Self:
        for index, table in enumerate(self.tables):
            if table.layout.role is role and table.file == TYPED_HERE:
                return self._with_table(index, table.with_records(records))
        table = canonical_table(TYPED_HERE, role, [tuple(records[0])])
        table = replace(table, sheet=role.title(), layout=replace(table.layout, unit=self.area_unit))
        return replace(self, tables=(*self.tables, table.with_records(records)))

    def with_adjacency_typed(self) -> Self:
        """Write the derived adjacency into the rooms' own column, where it can be corrected."""
        adjacent = {room.id: "; ".join(room.adjacent) for room in self.reading.rooms}
        return replace(self._with_room_cells("adjacent", adjacent), adjacency=None)

    def with_seats(self, seats: Mapping[str, float]) -> Self:
        """Set the seats of some rooms, by id."""
        seated = zip(self.tables, with_seats(self.tables, self.reading, seats), strict=True)
        tables = tuple(old if new is old else new.correcting(old) for old, new in seated)
        return replace(self, tables=tables).with_suggestions_followed(self)

    def _with_room_cells(self, column: str, cells: Mapping[str, Cell]) -> Self:
        tables = []
        for table in self.tables:
            places = self.reading.room_rows.items()
            if rows := {row: cells[id] for id, (home, row) in places if home is table and id in cells}:
                table = table.with_column(column)
                table = table.with_cells({(row, table.layout.columns[column]): c for row, c in rows.items()})
            tables.append(table)
        return replace(self, tables=tuple(tables)).with_suggestions_followed(self)

    def with_drawings(self, drawings: Sequence[Drawing]) -> Self:
        """Where no table lists rooms, those with a scale become the list."""
        tables = with_room_lists(self.tables, drawings, before=self.drawings)
        return replace(self, tables=tables, drawings=tuple(drawings)).with_suggestions_followed(self)

    def with_size(self, size: float | None) -> Self:
        """Give the area for a person, in `area_unit`, to all who have no size. None takes it back."""
        if size is not None and not (math.isfinite(size) and 0 < size <= LARGEST_NUMBER):
            raise InputError([Fault(f"The area for a person must be a number above 0, not {size:g}.")])
        return replace(self, size=size).with_suggestions_followed(self)

    def with_rules(self, rules: Iterable[Constraint]) -> Self:
        records = [record_of(rule) for rule in rules]
        return self.with_records(Role.CONSTRAINTS, records) if records else self

    def with_rule_replaced(self, old: Constraint, new: Constraint) -> Self:
        return self._with_rule_as(old, [new])

    def without_rule(self, rule: Constraint) -> Self:
        return self._with_rule_as(rule, [])

    def _with_rule_as(self, old: Constraint, new: list[Constraint]) -> Self:
        """A rule is known by its id, since the settings may have changed its mode and weight."""
        listed = next((each for each in self.reading.rule_rows if _is_rule(each.rule, old)), None)
        if listed is None:
            # What a column yields has no row, so a row takes its place.
            is_yielded = any(rule.id == old.id for rule in self.reading.constraints)
            if is_yielded and all(rule.key != old.key for rule in new):
                new = [replace(old, mode=Mode.OFF), *new]
            return self.with_rules(new)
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
        return suggest(self.reading, self.split, self.ticks, self.aim)

    @property
    def is_occupied(self) -> bool:
        return any(entity.current_room for entity in self.reading.entities)

    @property
    def usual_aim(self) -> Aim:
        return Aim.LEAST_MOVES if self.is_occupied else Aim.AFRESH

    def with_aim(self, aim: Aim) -> Self:
        """Take this aim's rules and weights in place of the last one's. What the planner edited stays."""
        if aim is self.aim:
            return self
        kept = {key: rows for key, rows in self.suggested_rows.items() if key in AIMLESS}
        bare = self._with_advice(dict.fromkeys(self.suggested_rows.keys() - kept.keys(), ()))
        # What is read does not depend on the aim, so one reading serves for both.
        advised = (each for each in suggest(bare.reading, self.split, self.ticks, aim) if each.advised)
        advice = {each.key: each.advice for each in advised if not (each.taken or each.key in AIMLESS)}
        aimed = bare._with_advice(advice)
        taken = kept | dict.fromkeys(FOLLOWING, ()) | {key: aimed.suggested_rows[key] for key in advice}
        return replace(aimed, aim=aim, taken=taken, weights=suggested_weights(bare.reading, aim))

    @cached_property
    def workplaces(self) -> list[RoomSort]:
        """Each sort of room, as it stands. One is kept empty only while the rule for that is taken."""
        sorts = room_sorts(self.reading, self.ticks)
        if all(each.taken for each in self.suggestions if each.key == KEEP_EMPTY):
            return sorts
        return [
            each
            if each.is_workplace or each.is_closed
            else replace(each, is_workplace=True, why="no rule keeps it empty")
            for each in sorts
        ]

    @property
    def notes(self) -> tuple[str, ...]:
        """All that was assumed or skipped."""
        guessed = on_guessed_workplaces(self.workplaces) if self.reading.entities else ()
        return (*self.reading.notes, *guessed)

    def with_workplace(self, label: str, is_workplace: bool) -> Self:
        """Take the planner's word on one sort of room. The others stay as they are shown."""
        judged = {each.label: each.is_workplace for each in room_sorts(self.reading, self.ticks)}
        shown = {fold(each.label): True for each in self.workplaces if each.is_workplace > judged[each.label]}
        ticks = {**self.ticks, **shown, fold(label): is_workplace}
        return replace(self, ticks=ticks).with_suggestions_followed(self).with_suggestion(KEEP_EMPTY)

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
        dataset = replace(self, taken=self.suggested_rows)
        if take:
            return dataset._with_advice({key: suggestion.advice}).with_suggestions_followed()
        others = {other: rows for other, rows in self.suggested_rows.items() if other != key}
        dataset = replace(dataset._with_advice({key: ()}), taken=others)
        for rule in reversed(suggestion.rules):  # The twins before it keep their numbers.
            if any(_is_rule(listed, rule) for listed in dataset.reading.listed):
                dataset = dataset.without_rule(rule)
        return dataset.with_suggestions_followed()

    def with_suggested(self) -> Self:
        """Take all the advised suggestions. Rows split first, since that makes teams of them."""
        dataset = self.with_suggestion(SPLIT)
        untaken = (each for each in dataset.suggestions if each.advised and not each.taken)
        return dataset._with_advice({each.key: each.advice for each in untaken})

    @cached_property
    def suggested_rows(self) -> Taken:
        """Older work does not say, so there they are the typed rules that are just what is suggested."""
        if self.taken is not None:
            return self.taken
        advised = {each.key: tuple(map(_cells_of, each.advice)) for each in self.suggestions if each.advice}
        typed = set(self._typed_rules.values())
        return {key: rows for key, rows in advised.items() if typed.issuperset(rows)}

    def with_suggestions_followed(self, old: "Dataset | None" = None) -> Self:
        """Bring the rules of each suggestion up to date with the data, unless the planner has edited them.

        `old`: the dataset that this one was made from.
        """
        dataset = replace(self, taken=(old or self).suggested_rows) if self.taken is None else self
        if not (dataset.taken and dataset.reading.rooms and dataset.reading.entities):
            return dataset
        typed, advice = set(dataset._typed_rules.values()), {s.key: s.advice for s in dataset.suggestions}
        unedited = (key for key, rows in dataset.taken.items() if typed.issuperset(rows))
        weights = suggested_weights(dataset.reading, dataset.aim)
        dataset = dataset._with_advice({key: advice.get(key, ()) for key in unedited})
        return dataset if weights == dataset.weights else replace(dataset, weights=weights)

    def _with_advice(self, advice: Mapping[str, Sequence[Constraint]]) -> Self:
        """Give suggestions these rules, but for any that the planner has written too."""
        taken, typed = dict(self.suggested_rows), set(self._typed_rules.values())
        written = {rule.key for rule in self.reading.listed if rule.origin is not Origin.SUGGESTION}
        stale: set[RuleCells] = set()
        added: list[Constraint] = []
        for key, rules in advice.items():
            own = [cells for cells in taken.get(key, ()) if cells in typed]
            change = revision(own, list(map(_cells_of, rules)))
            new = [rules[index] for index in change.missing if rules[index].key not in written]
            stale |= change.stale
            added += new
            taken[key] = (*change.kept, *map(_cells_of, new))
        if taken == self.suggested_rows and not added:
            return self
        tables = list(self.tables)
        for (index, row), cells in self._typed_rules.items():
            if cells in stale:
                tables[index] = tables[index].without_rows([row])
        dataset = replace(self, tables=tuple(tables), taken=taken)
        return dataset._with_records(Role.CONSTRAINTS, list(map(record_of, added))) if added else dataset

    @cached_property
    def _typed_rules(self) -> dict[tuple[int, int], RuleCells]:
        """By the indexes of their table and row."""
        return {
            (index, row): rule_cells(table.cells(row))
            for index, table in enumerate(self.tables)
            if table.file == TYPED_HERE and table.layout.role is Role.CONSTRAINTS
            for row in table.body
        }

    def after(self, old: "Dataset", gone: Iterable[str] = ()) -> Self:
        """As a newer form of `old`: rules about what matched there, and no longer does, are set aside."""
        names = old.gone.union(gone) | old.reading.ledger.matched | old.reading.ledger.missed
        return self._setting_aside(names).with_suggestions_followed(old)

    def _setting_aside(self, names: frozenset[str]) -> Self:
        if not self.reading.faults and self.gone <= self.reading.ledger.missed:
            return self
        lenient = replace(self, gone=names)
        if not (lenient.reading.rooms and lenient.reading.entities):
            return lenient  # No rule is read until both lists are back.
        return replace(self, gone=frozenset(lenient.reading.ledger.missed))

    @property
    def is_outdated(self) -> bool:
        """Whether its files were read before today's guesses."""
        return self.vintage < VINTAGE

    def reread(self) -> Self:
        """As the same files would be read today. Tables that were typed here stay as they are."""
        tables = guessed_afresh(self.tables)
        return replace(self, tables=tables, vintage=VINTAGE, decisions=Decisions()).after(self)

    def reread_changes(self) -> list[str]:
        """How `reread` would change the problem. Where it would not, there is no reason to offer it."""
        return list(differences(self.reading, self.reread().reading)) if self.is_outdated else []

    def to_json(self) -> str:
        """With all that was decided about it, so that opening it guesses nothing."""
        return stored.to_json(self, self.reading.decisions)

    @classmethod
    def from_json(cls, content: str) -> Self:
        return stored.from_json(cls, content)


def _cells_of(rule: Constraint) -> RuleCells:
    return rule_cells(record_of(rule))


def _is_rule(listed: Constraint, meant: Constraint) -> bool:
    """The last of several twins has lost its number."""
    return listed.id == meant.id or (
        not listed.twin and (listed.key, listed.limit) == (meant.key, meant.limit)
    )
