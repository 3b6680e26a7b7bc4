"""Files to a dataset."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypedDict, Unpack

from osa.files.building.rooms import FILTERS
from osa.files.dataset import Dataset
from osa.files.drawings import Drawing, is_drawing, read_drawings
from osa.files.drawings.room_lists import SHEET as DRAWN_ROOMS
from osa.files.export.restoring import Export
from osa.files.faults import Fault, InputError, Unreadable
from osa.files.formats import limits
from osa.files.formats.detecting import read_file
from osa.files.guessing.choices import Recall
from osa.files.guessing.understanding import understood
from osa.files.newer.corrections import with_corrections, with_old_columns
from osa.files.newer.identity import Card, entity_card, matched, room_card
from osa.files.newer.renaming import Renaming
from osa.files.newer.revisions import revision
from osa.files.newer.succession import Doubt, succession
from osa.files.newer.turnover import Turnover, turnover
from osa.files.newer.workplaces import with_workplaces_kept
from osa.files.questions import NOUNS
from osa.files.table import PLACES, Role, Table
from osa.files.values import fold
from osa.files.vocabulary import COLUMNS, missing_columns
from osa.model import DeskPlan, Entity, Plan, Room, Unit
from osa.planning.settings import Settings
from osa.rules.aim import Aim
from osa.wording.parties import row_id, row_name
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
    desks: DeskPlan | None = None
    """Those of `plan`."""
    doubts: tuple[Doubt, ...] = ()
    """The files of which it is not plain whether they replace an old one. See `replaces` in `load`."""
    turnover: Turnover = field(default_factory=Turnover)

    @property
    def notes(self) -> tuple[str, ...]:
        """All that the planner should be told: what was assumed, skipped or replaced."""
        return self.dataset.notes + self.changes


class Options(TypedDict, total=False):
    onto: Dataset | None
    columns: Mapping[str, str]
    unit: Unit | None
    only: Mapping[str, Sequence[str]]
    recall: Recall | None
    all_rows: bool
    size: float | None
    suggested: bool
    aim: Aim | None
    replaces: bool | None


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
    aim: Aim | None = None,
    replaces: bool | None = None,
) -> Loaded:
    """Read files, each a name and its content.

    A file that cannot be opened raises `InputError` here. Faults in the tables can be mended in the
    dataset, so they wait for `dataset.problem()`.

    `onto`: a dataset to bring up to date. A list replaces the one that has the same people or rooms.
    `columns`: canonical column to header, for those that cannot be guessed.
    `unit`: of areas where a table names none.
    `only`: 'building', 'floor' or 'type' to the values to plan with.
    `recall`: finds the choices made for earlier files with the same headers.
    `all_rows`: read leavers and struck-out rows too.
    `size`: the area for a person who has none.
    `suggested`: take the suggested rules.
    `aim`: take those that are suggested for this aim.
    `replaces`: whether a file replaces an old one, where that is not plain. Unless told so, it is added.
    """
    books, drawn = _read_all(_without_litter(files))
    export = next(filter(None, map(Export.among, books)), None)
    tables = [table for book in books if export is None or book is not export.sheets for table in book]
    if export:
        onto, tables = export.dataset, export.other_sheets + tables
    old = onto or Dataset()
    if export and not (tables or drawn or columns or only or suggested or aim) and size is None:
        return _restored(export, Loaded(old))
    # Rooms that come from a drawing only stand in for a list, so a list is still awaited.
    listed = [table for table in old.tables if table.sheet != DRAWN_ROOMS]
    tables = understood(tables, listed, columns=columns, unit=unit, recall=recall, all_rows=all_rows)
    _check_options(tables, columns, only)

    chosen = {column: tuple(values) for column, values in only.items()}
    doubts = () if export else _other_office(old, tables)
    if not export and (not old or (doubts and replaces) or _is_unrelated(old, tables, drawn)):
        # Drawings that were dropped before any people were waiting for these.
        drawings = read_drawings(drawn, onto=() if old.reading.entities else old.drawings)
        loaded = Loaded(_with_drawings(Dataset(tuple(tables), chosen), drawings))
    else:
        if not (columns or old.is_outdated):
            tables = [with_old_columns(table, listed) for table in tables]
        loaded = _updated(old, tables, drawn, chosen, replaces, doubts)
    dataset = loaded.dataset if size is None else loaded.dataset.with_size(size)
    if not loaded.is_new and tables:
        dataset = dataset.after(old, gone=loaded.turnover.displaced.values())
    elif chosen:
        dataset = dataset.with_suggestions_followed()
    if aim:
        dataset = dataset.with_aim(aim)
    loaded = replace(loaded, dataset=dataset.with_suggested() if suggested or aim else dataset)
    return _restored(export, loaded) if export else loaded


def _updated(
    old: Dataset,
    tables: Sequence[Table],
    drawn: Sequence[tuple[str, bytes]],
    only: Mapping[str, tuple[str, ...]],
    replaces: bool | None,
    doubts: Sequence[Doubt],
) -> Loaded:
    lists = succession(old.tables, tables, replaces)
    tables, corrected = with_corrections(tables, lists.replaced)
    plans = revision(old, read_drawings(drawn, onto=old.drawings), replaces)
    dataset = replace(old, tables=lists.with_new(tables), only={**old.only, **only}, taken=old.suggested_rows)
    dataset = _with_drawings(dataset, plans.drawings)
    change = turnover(old, dataset)
    if renaming := Renaming.of_words(change, dataset.reading):
        kept = {id(table) for table in lists.kept}
        followed = (renaming.in_table(t, old) if id(t) in kept else t for t in dataset.tables)
        dataset = replace(dataset, tables=tuple(followed))
    dataset, unchanged = with_workplaces_kept(dataset, old)
    doubts = (*doubts, *lists.doubts, *plans.doubts)
    changes = (
        *(
            f"Replaced the {NOUNS[table.layout.role]} of {table.source}."
            for table in lists.replaced
            if table.layout.role
        ),
        *plans.said,
        *filter(None, (doubt.outcome(replaces) for doubt in doubts)),
        *_changes_of_rooms(old, dataset, change),
        *change.sentences(),
        *corrected,
        *unchanged,
    )
    return Loaded(dataset, changes=changes, is_new=False, doubts=doubts, turnover=change)


def _restored(export: Export, loaded: Loaded) -> Loaded:
    """`loaded`: the workbook's data, with any files that came with it."""
    renaming = Renaming.of_ids(loaded.turnover)
    plan = export.plan(loaded.dataset, renaming)
    return Loaded(
        loaded.dataset,
        renaming.in_settings(export.settings),
        plan,
        (*export.notes, *loaded.changes),
        by_hand=bool(plan) and export.by_hand,
        desks=export.desks(loaded.dataset, renaming),
        doubts=loaded.doubts,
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


def _with_drawings(dataset: Dataset, drawings: Sequence[Drawing]) -> Dataset:
    if not drawings:
        return dataset
    # A list with no areas takes them from the outlines, and gets a column for the rooms that have none.
    tables = tuple(
        table.with_column("area")
        if table.layout.role is Role.ROOMS and missing_columns(Role.ROOMS, table.layout.columns) == ["area"]
        else table
        for table in dataset.tables
    )
    return replace(dataset, tables=tables).with_drawings(drawings)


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


def _is_unrelated(old: Dataset, tables: Sequence[Table], drawn: Sequence[tuple[str, bytes]]) -> bool:
    """New rooms with a list of other people are another problem. A seat list alone may be one more floor."""
    roles = {table.layout.role for table in tables}
    has_rooms = not roles.isdisjoint(PLACES)
    if Role.ENTITIES not in roles or not (has_rooms or (drawn and old.reading.entities)):
        return False
    before, after = old.reading, Dataset(tuple(tables)).reading
    if not (before.rooms or before.entities) or not _mostly_differ(before.entities, after.entities):
        return False
    if has_rooms:
        return True
    rooms = Dataset().with_drawings(read_drawings(drawn)).reading.rooms
    return bool(rooms) and _mostly_differ(before.rooms, rooms)


def _other_office(old: Dataset, tables: Sequence[Table]) -> tuple[Doubt, ...]:
    """A first seat list, of other people, may be more of this office or the whole of another."""
    known = {table.layout.role for table in old.tables}
    seats = [
        table.source for table in tables if table.layout.has_occupants and table.layout.role not in known
    ]
    if not (seats and old.reading.rooms and old.reading.entities):
        return ()
    seated = Dataset(tuple(tables)).reading.entities
    if not (seated and _mostly_differ(old.reading.entities, seated)):
        return ()
    return (Doubt(listing(seats), "the old data", "It seats mostly other people."),)


def _mostly_differ(these: Sequence[Room | Entity], those: Sequence[Room | Entity]) -> bool:
    before, after = (list(dict.fromkeys(map(_card, items))) for items in (these, those))
    return len(matched(before, after)) <= min(len(before), len(after)) / 4


def _card(item: Room | Entity) -> Card:
    """The members of a row that splits have the same."""
    if isinstance(item, Room):
        return room_card(item)
    return entity_card(replace(item, id=row_id(item), name=row_name(item)))


def _changes_of_rooms(old: Dataset, new: Dataset, change: Turnover) -> Iterator[str]:
    before, after = old.reading.rooms, new.reading.rooms
    for how, rooms, kept in (
        ("no longer listed", before, {pair.old.id for pair in change.rooms}),
        ("that are new", after, {pair.new.id for pair in change.rooms}),
    ):
        if before and after and (ids := [room.id for room in rooms if room.id not in kept]):
            yield f"Rooms {how}: {listing(ids, most=10)}."
