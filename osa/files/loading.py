"""Files to a dataset."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypedDict, Unpack

from osa.domain.model import Plan, Unit
from osa.domain.settings import Settings
from osa.domain.wording import listing
from osa.files.building.rooms import FILTERS
from osa.files.dataset import TYPED_HERE, Dataset
from osa.files.export.restoring import Export
from osa.files.faults import Fault, InputError, Unreadable
from osa.files.formats import limits
from osa.files.formats.detecting import read_file
from osa.files.guessing.choices import Recall, recalled
from osa.files.guessing.roles import split, understand
from osa.files.guessing.scales import with_scales
from osa.files.guessing.squares import square_layout
from osa.files.guessing.vocabulary import COLUMNS
from osa.files.table import Role, Table
from osa.files.values import fold


@dataclass(frozen=True)
class Loaded:
    dataset: Dataset
    settings: Settings | None = None
    plan: Plan | None = None
    """These two are present when an exported workbook was read."""
    changes: tuple[str, ...] = ()
    """What the files replaced, and what in them could not be restored."""
    is_new: bool = True
    """False where the files brought the dataset that they were loaded onto up to date."""

    @property
    def notes(self) -> tuple[str, ...]:
        """All that the planner should be told: what was assumed, skipped or replaced."""
        return self.dataset.reading.notes + self.changes


class Options(TypedDict, total=False):
    onto: Dataset | None
    columns: Mapping[str, str]
    unit: Unit | None
    only: Mapping[str, Sequence[str]]
    recall: Recall | None


def load(
    files: Sequence[tuple[str, bytes]],
    *,
    onto: Dataset | None = None,
    columns: Mapping[str, str] = {},
    unit: Unit | None = None,
    only: Mapping[str, Sequence[str]] = {},
    recall: Recall | None = None,
) -> Loaded:
    """Read files, each a name and its content.

    A file that cannot be opened raises `InputError` here. Faults in the tables can be mended in the
    dataset, so they wait for `dataset.problem()`.

    `onto`: a dataset whose tables the files replace, role by role.
    `columns`: canonical column to header, for those that cannot be guessed.
    `unit`: of areas where a table names none.
    `only`: 'building', 'floor' or 'type' to the values to plan with.
    `recall`: finds the choices made for earlier files with the same headers.
    """
    books = _read_all(files)
    export = next(filter(None, map(Export.among, books)), None)
    tables = [table for book in books if export is None or book is not export.sheets for table in book]
    if export:
        onto, tables = export.dataset, export.other_sheets + tables
    old = onto or Dataset()
    tables = _understood(tables, old, columns, unit, recall)
    _check_options(tables, columns, only)

    kept = tuple(table for table in old.tables if not _is_replaced(table, old, tables))
    chosen = {column: tuple(values) for column, values in only.items()}
    dataset = replace(old, tables=(*kept, *tables), only={**old.only, **chosen})
    if export:
        return Loaded(dataset, export.settings, export.plan(dataset), tuple(export.notes))
    if not old or _is_unrelated(old, tables):
        return Loaded(Dataset(tuple(tables), chosen))
    return Loaded(dataset, changes=tuple(_changes(old, dataset)), is_new=False)


def load_paths(paths: Iterable[str | os.PathLike[str]], **options: Unpack[Options]) -> Loaded:
    """As `load`. A folder stands for the files in it."""
    found = [
        file
        for path in map(Path, paths)
        for file in (sorted(filter(_is_listed, path.iterdir())) if path.is_dir() else [path])
    ]
    names = Counter(path.name for path in found)
    files, faults = [], []
    for path in found:
        try:
            limits.check_file(path.stat().st_size)
            files.append((path.name if names[path.name] == 1 else str(path), path.read_bytes()))
        except OSError as error:
            faults.append(Fault(f"The file cannot be opened: {(error.strerror or '').lower()}.", str(path)))
        except Unreadable as error:
            faults.append(Fault(str(error), path.name))
    if faults:
        raise InputError(faults)
    return load(files, **options)


def _is_listed(path: Path) -> bool:
    return path.is_file() and not path.name.startswith((".", "~$"))


def _read_all(files: Sequence[tuple[str, bytes]]) -> list[list[Table]]:
    """A file that is given twice is read once, or its constraints would count double."""
    books: list[list[Table]] = []
    faults: list[Fault] = []
    for data, name in {data: name for name, data in files}.items():
        try:
            books.append(read_file(name, data))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return books


def _understood(
    tables: Sequence[Table],
    old: Dataset,
    columns: Mapping[str, str],
    unit: Unit | None,
    recall: Recall | None,
) -> list[Table]:
    tables = [
        table.laid_out(square) if not table.layout.role and (square := square_layout(table)) else table
        for table in tables
    ]
    parts = [part for table in tables for part in ([table] if table.layout.role else split(table))]
    parts = [recalled(part, recall) if recall and not part.layout.role else part for part in parts]
    settled = [part for part in parts if part.layout.role]
    present = {table.layout.role for table in (*settled, *old.tables) if table.layout.role}
    guessed = understand([part for part in parts if not part.layout.role], columns, present)
    roles = {table.layout.role for table in guessed}
    others = [table for table in (*settled, *old.tables) if table.layout.role not in roles]
    return settled + with_scales(guessed, others, unit)


def _check_options(tables: Sequence[Table], columns: Mapping[str, str], only: Mapping[str, object]) -> None:
    known = dict.fromkeys(column for each in COLUMNS.values() for column in each)
    faults = [
        Fault(f"Rooms are chosen by {listing(FILTERS, 'or')}, not '{c}'.") for c in only if c not in FILTERS
    ]
    for column, header in columns.items():
        if column not in known:
            faults.append(
                Fault(f"There is no column '{column}' to name. The columns are {', '.join(known)}.")
            )
        elif not any(fold(table.header_of(column)) == fold(header) for table in tables):
            faults.append(Fault(f"No table that takes the column '{column}' has the header '{header}'."))
    if faults:
        raise InputError(faults)


def _is_replaced(table: Table, old: Dataset, newer: Sequence[Table]) -> bool:
    """By a file of its name or else, unless that name replaces one of its siblings, by any of its role."""
    role = table.layout.role
    files = {new.file for new in newer if new.layout.role is role}
    if table.file in files or role is None:
        return any(new.file == table.file for new in newer)
    siblings = {other.file for other in old.tables if other.layout.role is role}
    return bool(files - siblings) and table.file != TYPED_HERE


def _is_unrelated(old: Dataset, tables: Sequence[Table]) -> bool:
    """New rooms together with other people are another problem, to which nothing old applies."""
    if not {Role.ROOMS, Role.ENTITIES} <= {table.layout.role for table in tables}:
        return False
    before, after = ({e.id for e in d.reading.entities} for d in (old, Dataset(tuple(tables))))
    return len(before & after) <= min(len(before), len(after)) / 4


def _changes(old: Dataset, new: Dataset) -> Iterator[str]:
    for table in old.tables:
        if table.layout.role and not any(table is other for other in new.tables):
            yield f"Replaced the {table.layout.role} of {table.source}."
    yield from _turnover("Rooms", *({r.id: r.id for r in d.reading.rooms} for d in (old, new)))
    yield from _turnover("Entities", *({e.id: e.label for e in d.reading.entities} for d in (old, new)))


def _turnover(what: str, before: Mapping[str, str], after: Mapping[str, str]) -> Iterator[str]:
    for how, these, those in (("no longer listed", before, after), ("that are new", after, before)):
        if before and after and (names := [name for id, name in these.items() if id not in those]):
            yield f"{what} {how}: {listing(names, most=10)}."
