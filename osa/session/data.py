"""Changes to the tables and drawings, and to how they are read."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import zip_longest

from osa.files import Dataset
from osa.files.drawings import Drawing
from osa.files.faulty_rows import few_faulty_rows
from osa.files.guessing.choices import memories_of, memory_of, with_role
from osa.files.naming import column_called
from osa.files.newer.renaming import Renaming
from osa.files.questions import NOUNS
from osa.files.table import Role, Table, cell_at
from osa.files.unused import Unused, table_key
from osa.files.values import Cell, fold, text
from osa.files.vocabulary import COLUMNS
from osa.model.adjacency import Adjacency
from osa.session.bench import Actions
from osa.session.library import Library
from osa.session.renaming import renamed
from osa.store import Attempt, Snapshot
from osa.store.datasets import key_of
from osa.wording.words import counted, listing

_DECLINED = "reading-declined"
_COLUMNS_TO_START = 4


class Data(Actions):
    """A table is named by its index in the dataset."""

    def edit(self, index: int, edited: Table) -> bool:
        """Take a table with other cells. Whatever names a person or a room follows a correction to it."""
        bench, before = self._bench, self._bench.dataset
        name, dataset = _edit_named(before.tables[index], edited), before.with_table(index, edited)
        if not (renaming := Renaming.between(before.reading, dataset.reading)):
            return self.complete(name, dataset)
        followed = replace(before, tables=renaming.in_tables(before, index, edited)).after(before)
        return bench.step(name, lambda snapshot: renamed(snapshot, renaming), dataset=followed.to_json())

    def add_column(self, index: int, column: str) -> bool:
        table = self._table(index)
        return self._set(f"Added the column {column} to {table.source}", index, table.with_column(column))

    def clear_cells(self, index: int, cells: Collection[tuple[int, int]]) -> bool:
        cleared = self._table(index).with_cells(dict.fromkeys(cells, ""))
        return self._set(f"Cleared {counted(len(cells), 'cell')} of {cleared.source}", index, cleared)

    def delete_rows(self, index: int, rows: Collection[int]) -> bool:
        shorter = self._table(index).without_rows(rows)
        return self._set(f"Deleted {counted(len(rows), 'row')} of {shorter.source}", index, shorter)

    def bring_back(self, index: int, rows: Collection[int]) -> bool:
        longer = self._table(index).with_rows_back(rows)
        return self._set(f"Brought back {counted(len(rows), 'row')} of {longer.source}", index, longer)

    def leave_out(self, index: int, reasons: Mapping[int, str]) -> bool:
        """Rules that name these rows are set aside."""
        before, shorter = self._bench.dataset, self._table(index).with_left_out(reasons)
        name = f"Left out {counted(len(reasons), 'row')} of {shorter.source}"
        return self.complete(name, before.with_table(index, shorter).after(before))

    def leave_out_faulty(self) -> bool:
        """The few rows that have problems. Rules that name them are set aside."""
        before, faulty = self._bench.dataset, few_faulty_rows(self._bench.dataset)
        tables = (table.with_faulty_left_out(faulty.get(i, ())) for i, table in enumerate(before.tables))
        name = f"Left out {counted(sum(map(len, faulty.values())), 'row')} with problems"
        return self.complete(name, replace(before, tables=tuple(tables)).after(before))

    def dismiss(self, unused: Sequence[Unused]) -> bool:
        """Say no more of these. The problem is the same, so its plan and proof stand."""
        name = f"Chose to plan without {listing([each.name for each in unused], most=3)}"
        bench, keys = self._bench, {each.key for each in unused}
        text = replace(bench.dataset, dismissed=bench.dataset.dismissed | keys).to_json()
        old, new = bench.snapshot.dataset, key_of(text)

        def carried(attempt: Attempt | None) -> Attempt | None:
            return replace(attempt, dataset=new) if attempt and attempt.dataset == old else attempt

        def change(snapshot: Snapshot) -> Snapshot:
            return replace(snapshot, planned=carried(snapshot.planned), failed=carried(snapshot.failed))

        return bench.step(name, change, dataset=text)

    def start_table(self, role: Role) -> bool:
        blank = dict.fromkeys(list(COLUMNS[role])[:_COLUMNS_TO_START], "")
        return self._bench.revise(
            f"Started the {NOUNS[role]}", self._bench.dataset.with_records(role, [blank])
        )

    def remove_table(self, index: int) -> bool:
        return self._set(f"Removed {self._table(index).source}", index, None)

    def read_as(self, index: int, chosen: Table) -> bool:
        """Take the planner's word on a table, now and for the next file with its headers."""
        before = self._bench.dataset
        name, dataset = _choice_named(before.tables[index], chosen), before.with_table(index, chosen)
        return self.complete(
            name, dataset.after(before), memories_of(chosen, self._bench.store.recall), is_reading=True
        )

    def use_as(self, index: int, role: Role | None, header: int | None = None) -> bool:
        """Whoever stops using a table need not be told that it is unused."""
        before = self._bench.dataset
        chosen = with_role(before.tables[index], role, header, before.tables)
        if role:
            return self.read_as(index, chosen)
        dataset = replace(before.with_table(index, chosen), dismissed=before.dismissed | {table_key(chosen)})
        return self.complete(
            f"Stopped using {chosen.source}", dataset.after(before), dict([memory_of(chosen)])
        )

    def use_instead(self, index: int, role: Role) -> bool:
        """In place of the tables that have that role."""
        before, table = self._bench.dataset, self._table(index)
        rest = tuple(other for other in before.tables if other is not table and other.layout.role is not role)
        dataset = replace(before, tables=(*rest, with_role(table, role, others=rest)))
        return self.complete(f"Used {table.source} for the {NOUNS[role]}", dataset.after(before))

    def set_workplace(self, label: str, is_workplace: bool) -> bool:
        """For all the rooms of one sort."""
        rooms = f"rooms of type {label}" if label else "rooms of no type"
        name = f"Let people work in {rooms}" if is_workplace else f"Kept {rooms} empty"
        return self._bench.revise(name, self._bench.dataset.with_workplace(label, is_workplace))

    def set_size(self, size: float) -> bool:
        dataset = self._bench.dataset
        name = f"Set the area for a person to {size:g} {dataset.area_unit}"
        return self.complete(name, dataset.with_size(size))

    def roles_without_standard(self) -> list[str]:
        reading = self._bench.dataset.reading
        listed = {"", *map(fold, reading.standards)}
        return list({fold(e.role): e.role for e in reading.entities if fold(e.role) not in listed}.values())

    def add_standards(self) -> bool:
        dataset, roles = self._bench.dataset, self.roles_without_standard()
        rows: list[dict[str, Cell]] = [{"role": role, "size": dataset.size or ""} for role in roles]
        name = f"Added standards for {counted(len(roles), 'role')}"
        return self._bench.revise(name, dataset.with_records(Role.STANDARDS, rows))

    def plan_with(self, column: str, values: Sequence[str]) -> bool:
        """Only the rooms with these values in a column or, given none, with any."""
        before = self._bench.dataset
        only = {name: kept for name, kept in {**before.only, column: tuple(values)}.items() if kept}
        which = f"only {column} {listing(values)}" if values else f"every {column}"
        return self._bench.revise(f"Chose to plan with {which}", replace(before, only=only).after(before))

    def find_adjacency(self, source: Adjacency | None) -> bool:
        dataset = replace(self._bench.dataset, adjacency=source)
        return self._bench.revise("Changed how adjacent rooms are found", dataset)

    def copy_adjacency(self) -> bool:
        dataset = self._bench.dataset.with_adjacency_typed()
        return self._bench.revise("Copied the adjacent rooms into the rooms table", dataset)

    def correct_drawing(self, corrected: Drawing, how: str) -> bool:
        """`how` comes before the file's name: 'Set the scale of'."""
        dataset = self._bench.dataset
        drawings = [corrected if each.file == corrected.file else each for each in dataset.drawings]
        return self._bench.revise(f"{how} {corrected.file}", dataset.with_drawings(drawings))

    def remove_drawing(self, file: str) -> bool:
        dataset = self._bench.dataset
        others = [each for each in dataset.drawings if each.file != file]
        return self._bench.revise(f"Removed {file}", dataset.with_drawings(others))

    def better_reading(self) -> tuple[str, ...]:
        """What reading an earlier release's files again would change, unless the planner has declined."""
        bench = self._bench
        if not bench.dataset.is_outdated or bench.recall(_DECLINED) == self._files:
            return ()
        return _reread_changes(bench.library, bench.snapshot.dataset)

    def read_again(self) -> bool:
        return self._bench.revise("Read the files again", self._bench.dataset.reread())

    def keep_reading(self) -> bool:
        declined = {self._bench.own_key(_DECLINED): self._files}
        return self._bench.step("Kept the files as they were read", lambda same: same, remember=declined)

    def complete(
        self, name: str, dataset: Dataset, remember: Mapping[str, str] = {}, is_reading: bool = False
    ) -> bool:
        return self._bench.revise(name, self.completed(dataset, is_reading), remember=remember)

    def completed(self, dataset: Dataset, is_reading: bool = False) -> Dataset:
        """Data that is still being put together, with the suggestions that it now allows switched on.

        Files may come one at a time, and questions about them are answered later. Work that could be solved
        already, or in which a suggestion was declined, gains no rule unasked, but for one that follows from a
        column that is picked (`is_reading`) before the first plan.
        """
        bench, before = self._bench, self._bench.dataset
        is_new = (bench.work is None or is_reading) and not bench.snapshot.plan and not before.is_outdated
        if is_new and all(each.taken for each in before.suggestions if each.advised):
            # Only where people had places already can the aim have been chosen.
            aim = before.aim if before.is_occupied else dataset.usual_aim
            dataset = (dataset.with_aim(aim) if aim else dataset).with_suggested()
        return dataset

    @property
    def _files(self) -> str:
        return "\n".join(sorted({table.file for table in self._bench.dataset.tables}))

    def _table(self, index: int) -> Table:
        return self._bench.dataset.tables[index]

    def _set(self, name: str, index: int, table: Table | None) -> bool:
        return self._bench.revise(name, self._bench.dataset.with_table(index, table))


@lru_cache(maxsize=8)
def _reread_changes(library: Library, dataset: str) -> tuple[str, ...]:
    return tuple(library.dataset(dataset).reread_changes())


def _edit_named(old: Table, new: Table) -> str:
    """'Changed Area in row 4 of rooms.csv from 12 to 14'."""
    pairs = enumerate(zip_longest(old.rows, new.rows, fillvalue=()))
    rows = [(row, before, after) for row, (before, after) in pairs if before != after]
    if rows and not any(after for _, _, after in rows):
        return f"Deleted {counted(len(rows), 'row')} of {old.source}"
    cells = [
        (row, header, was, now)
        for row, before, after in rows
        for column, header in enumerate(new.headers)
        if (was := text(cell_at(before, column))) != (now := text(cell_at(after, column)))
    ]
    if len(cells) != 1:
        return f"Changed {counted(len(cells), 'cell')} of {old.source}"
    row, header, was, now = cells[0]
    return f"Changed {header} in row {row + 1} of {old.source} from {was or 'blank'} to {now or 'blank'}"


def _choice_named(old: Table, new: Table) -> str:
    """'Read Squad as the team in people.csv'."""
    was, now = old.layout, new.layout
    if now.role != was.role:
        return f"Read {new.source} as {NOUNS[now.role]}" if now.role else f"Stopped using {new.source}"
    if now.header != was.header:
        return f"Changed the header row of {new.source}"
    if chosen := [name for name, place in now.columns.items() if was.columns.get(name) != place]:
        pairs = [f"{new.header_of(name)} as the {column_called(now.role, name)}" for name in chosen]
        return f"Read {listing(pairs)} in {new.source}"
    if dropped := [old.header_of(name) for name in was.columns if name not in now.columns]:
        return f"Stopped reading {listing(dropped)} in {new.source}"
    if now.unit != was.unit:
        return f"Read the areas of {new.source} in {now.unit}"
    if now.decimal != was.decimal:
        return f"Changed the decimal mark of {new.source}"
    return f"Confirmed the columns of {new.source}"
