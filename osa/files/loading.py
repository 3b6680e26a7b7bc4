"""Files to a dataset."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypedDict, Unpack

from osa.files.building.rooms import FILTERS
from osa.files.dataset import TYPED_HERE, Dataset
from osa.files.drawings import Drawing, is_drawing, read_drawings
from osa.files.drawings.room_lists import SHEET as DRAWN_ROOMS
from osa.files.export.restoring import Export
from osa.files.faults import Fault, InputError, Unreadable
from osa.files.formats import limits
from osa.files.formats.detecting import read_file
from osa.files.guessing.choices import Recall
from osa.files.guessing.understanding import understood
from osa.files.table import Role, Table
from osa.files.turnover import turnover
from osa.files.values import fold
from osa.files.vocabulary import COLUMNS, missing_columns
from osa.model import Entity, Plan, Room, Unit
from osa.planning.settings import Settings
from osa.wording.parties import row_id
from osa.wording.words import listing

_LITTER = re.compile(
    r"(\.|~\$).*|(eh)?thumbs(_vista)?\.db(:encryptable)?|desktop\.ini|icon[\r\uf00d?_]?|.*:zone\.identifier"
    r"|.*\.(tmp|lnk|lock|lck|laccdb|dwl2?|sv\$|crdownload)",
    re.IGNORECASE | re.DOTALL,
)
"""What operating systems, Office and CAD programs leave in a folder."""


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
    by_hand: bool = False
    """Whether `plan` had been edited by hand when it was exported."""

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
    all_rows: bool
    size: float | None
    suggested: bool


def load(
    files: Sequence[tuple[str, bytes]],
    *,
    onto: Dataset | None = None,
    columns: Mapping[str, str] = {},
    unit: Unit | None = None,
    only: Mapping[str, Sequence[str]] = {},
    recall: Recall | None = None,
    all_rows: bool = False,
    size: float | None = None,
    suggested: bool = False,
) -> Loaded:
    """Read files, each a name and its content.

    A file that cannot be opened raises `InputError` here. Faults in the tables can be mended in the
    dataset, so they wait for `dataset.problem()`.

    `onto`: a dataset whose tables the files replace, role by role.
    `columns`: canonical column to header, for those that cannot be guessed.
    `unit`: of areas where a table names none.
    `only`: 'building', 'floor' or 'type' to the values to plan with.
    `recall`: finds the choices made for earlier files with the same headers.
    `all_rows`: read leavers and struck-out rows too.
    `size`: the area for a person who has none.
    `suggested`: take the suggested rules.
    """
    books, drawn = _read_all(_without_litter(files))
    export = next(filter(None, map(Export.among, books)), None)
    tables = [table for book in books if export is None or book is not export.sheets for table in book]
    if export:
        onto, tables = export.dataset, export.other_sheets + tables
    old = onto or Dataset()
    if export and not (tables or drawn or columns or only or suggested) and size is None:
        return _restored(export, old)
    # Rooms that come from a drawing only stand in for a list, so a list is still awaited.
    listed = [table for table in old.tables if table.sheet != DRAWN_ROOMS]
    tables = understood(tables, listed, columns=columns, unit=unit, recall=recall, all_rows=all_rows)
    _check_options(tables, columns, only)

    chosen = {column: tuple(values) for column, values in only.items()}
    is_new = not export and (not old or _is_unrelated(old, tables, drawn))
    if is_new:
        # Drawings that were dropped before any people were waiting for these.
        dataset = Dataset(tuple(tables), chosen)
        dataset = _with_drawings(dataset, () if old.reading.entities else old.drawings, drawn)
    else:
        kept = tuple(table for table in old.tables if not _is_replaced(table, old, tables))
        dataset = replace(old, tables=(*kept, *tables), only={**old.only, **chosen}, taken=old.suggested_rows)
        dataset = _with_drawings(dataset, old.drawings, drawn)
    if size is not None:
        dataset = dataset.with_size(size)
    if not is_new and tables:
        dataset = dataset.after(old)
    elif chosen:
        dataset = dataset.with_suggestions_followed()
    if suggested:
        dataset = dataset.with_suggested()
    if export:
        return _restored(export, dataset, turnover(old, dataset).sentences() if tables else [])
    return Loaded(dataset, changes=() if is_new else tuple(_changes(old, dataset)), is_new=is_new)


def _restored(export: Export, dataset: Dataset, changes: Sequence[str] = ()) -> Loaded:
    plan = export.plan(dataset)
    return Loaded(
        dataset, export.settings, plan, (*export.notes, *changes), by_hand=bool(plan) and export.by_hand
    )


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
    return path.is_file() and not _LITTER.fullmatch(path.name)


def _without_litter(files: Sequence[tuple[str, bytes]]) -> Sequence[tuple[str, bytes]]:
    """Selecting all of a folder brings its litter along. A file that is given alone is meant."""
    return [file for file in files if not _LITTER.fullmatch(re.split(r"[/\\]", file[0])[-1])] or files


def _read_all(files: Sequence[tuple[str, bytes]]) -> tuple[list[list[Table]], list[tuple[str, bytes]]]:
    """The tables of each file, and the files that are drawings.

    A file that is given twice is read once, or its constraints would count double.
    """
    books, drawn = [], []
    faults: list[Fault] = []
    for data, name in {data: name for name, data in files}.items():
        try:
            if is_drawing(name, data):
                drawn.append((name, data))
            else:
                books.append(read_file(name, data))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return books, drawn


def _with_drawings(dataset: Dataset, kept: Sequence[Drawing], files: Sequence[tuple[str, bytes]]) -> Dataset:
    if not kept and not files:
        return dataset
    # A list with no areas takes them from the outlines, and gets a column for the rooms that have none.
    tables = tuple(
        table.with_column("area")
        if table.layout.role is Role.ROOMS and missing_columns(Role.ROOMS, table.layout.columns) == ["area"]
        else table
        for table in dataset.tables
    )
    return replace(dataset, tables=tables).with_drawings(read_drawings(files, onto=kept))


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


def _is_unrelated(old: Dataset, tables: Sequence[Table], drawn: Sequence[tuple[str, bytes]]) -> bool:
    """New rooms together with other people are another problem, to which nothing old applies."""
    roles = {table.layout.role for table in tables}
    if Role.ENTITIES not in roles or not (Role.ROOMS in roles or (drawn and old.reading.entities)):
        return False
    before, after = old.reading, Dataset(tuple(tables)).reading
    if not (before.rooms or before.entities) or not _mostly_differ(before.entities, after.entities):
        return False
    if Role.ROOMS in roles:
        return True
    rooms = Dataset().with_drawings(read_drawings(drawn)).reading.rooms
    return bool(rooms) and _mostly_differ(before.rooms, rooms)


def _mostly_differ(these: Sequence[Room | Entity], those: Sequence[Room | Entity]) -> bool:
    before, after = (
        {row_id(each) if isinstance(each, Entity) else each.id for each in items} for items in (these, those)
    )
    return len(before & after) <= min(len(before), len(after)) / 4


def _changes(old: Dataset, new: Dataset) -> Iterator[str]:
    for table in old.tables:
        if table.layout.role and not any(table is other for other in new.tables):
            yield f"Replaced the {table.layout.role} of {table.source}."
    before, after = (dict.fromkeys(room.id for room in each.reading.rooms) for each in (old, new))
    for how, these, those in (("no longer listed", before, after), ("that are new", after, before)):
        if before and after and (ids := [id for id in these if id not in those]):
            yield f"Rooms {how}: {listing(ids, most=10)}."
    yield from turnover(old, new).sentences()
