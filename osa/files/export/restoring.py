"""The sheets that let an exported workbook be read back: their rows, written and read side by side."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Self

from osa.files import migration
from osa.files.building.directory import Directory
from osa.files.building.rooms import FILTERS
from osa.files.dataset import TYPED_HERE, Dataset
from osa.files.drawings import Drawing, drawings_from_json
from osa.files.drawings.room_lists import SHEET as DRAWN_ROOMS
from osa.files.export import long_cells
from osa.files.export.allocation import desks_said, rooms_said
from osa.files.export.written import Written
from osa.files.faults import Fault, InputError
from osa.files.guessing import sieve
from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.roles import best_guess
from osa.files.newer.renaming import Renaming
from osa.files.packing import DAMAGE
from osa.files.table import Layout, Role, Row, Table, cell_at
from osa.files.unused import Part
from osa.files.values import Cell, fold, number_or_none, text
from osa.files.vocabulary import yes_or_no
from osa.model import DeskPlan, Entity, Plan, Unit
from osa.model.adjacency import Adjacency
from osa.planning.problem import LARGEST_NUMBER, Problem
from osa.planning.settings import Settings
from osa.rules.aim import Aim
from osa.rules.kinds import KINDS, OVERUSE, UNDERUSE, default_weights
from osa.rules.rule import ConstraintKey, Mode, RuleId, TwinKey
from osa.wording.words import listing

SUMMARY, ALLOCATION, USAGE = "Summary", "Allocation", "Room usage"
BY_TEAM, BY_DAY, BY_RULE, VIOLATIONS, MOVES = "By team", "By day", "By rule", "Violations", "Move list"
SETTINGS, MANIFEST, DRAWINGS = "Settings", "How it was read", "Stored drawings"
DECISIONS = "Stored decisions"
_OURS = (
    SUMMARY, ALLOCATION, USAGE, BY_TEAM, BY_DAY, BY_RULE, VIOLATIONS, MOVES, SETTINGS, MANIFEST, DRAWINGS,
    DECISIONS, long_cells.SHEET,
)  # fmt: skip
SETTINGS_HEADERS = ("Setting", "Applies to", "Value", "Subject", "Target")
MANIFEST_HEADERS = ("Sheet", "Item", "Value")
_AS_LISTED = "as listed"
_TWIN = re.compile(r"(\w+) #(\d{1,9})(?: at (\d+(?:\.\d+)?(?:e-\d+)?) m)?")
_MOST_TARGETS, _EACH_LINE = 200, "One to a line:\n"
_WHOLE = "(the workbook)"
_BY_HAND = "This plan was edited by hand."
LAYOUT = 3
LAYOUT_ROW = (_WHOLE, "edition", LAYOUT)
"""Under the name by which release 2 knows that a workbook is too new for it."""


def settings_rows(dataset: Dataset, settings: Settings, problem: Problem) -> Iterator[Row]:
    """Defaults are listed too, so that the sheet says all that the plan was made under."""
    kinds = {constraint.kind for constraint in problem.constraints}
    for name in default_weights():
        if name in dataset.weights:
            yield "suggested weight", name, dataset.weights[name]
        if name in settings.weights:
            yield "weight", name, settings.weights[name]
        elif name in (UNDERUSE, OVERUSE) or name in kinds & KINDS.keys() - dataset.weights.keys():
            yield "default weight", name, default_weights()[name]
    for name in KINDS:
        if name in kinds or name in settings.kind_modes:
            yield "mode", name, str(settings.kind_modes.get(name, _AS_LISTED))
    for id, mode in settings.modes.items():
        yield "mode of one", _which(id), str(mode), *_key_cells(id)
    for id, weight in settings.own_weights.items():
        yield "weight of one", _which(id), weight, *_key_cells(id)
    yield from (("pin", entity, room) for entity, room in settings.pins.items())
    yield from (("available", room, "yes" if open else "no") for room, open in settings.available.items())
    yield from (("plan with", column, value) for column, values in dataset.only.items() for value in values)
    if dataset.aim:
        yield "aim", "", str(dataset.aim)
    if dataset.adjacency:
        yield "adjacency from", "", str(dataset.adjacency)
    if dataset.size is not None:
        yield "area for a person", str(dataset.area_unit), dataset.size
    yield from (("workplace", sort, "yes" if tick else "no") for sort, tick in dataset.ticks.items())
    if dataset.split:
        yield "teams may split", "", "yes"
    yield from (("planned without", "", key) for key in sorted(dataset.dismissed))
    yield from (("not used", each.key, each.name) for each in dataset.unused if each.part is not Part.COLUMN)
    yield from (("no longer listed", "", name) for name in sorted(dataset.reading.ledger.missed))


def manifest_rows(sheet: str, table: Table, columns: Sequence[int]) -> Iterator[Row]:
    """Columns go by header, so that the planner may still insert and reorder them."""
    layout = table.layout
    for item in ("role", "unit", "decimal", "floor", "building"):
        if value := str(getattr(layout, item)):
            yield sheet, item, value
    yield from ((sheet, "level", header) for header in table.levels)
    if layout.merges:
        yield sheet, "rows about one person", "merged"
    if layout.beside_is_adjacency:
        yield sheet, "beside means", "adjacency"
    if table.file == TYPED_HERE or table.sheet == DRAWN_ROOMS:
        # These are known by where they came from: one outlasts newer files, and the other follows a drawing.
        yield from ((sheet, "from file", table.file), (sheet, "from sheet", table.sheet))
    for index in columns:
        items = [f"column {name}" for name, place in layout.columns.items() if place == index]
        yield from ((sheet, item, table.headers[index]) for item in items or ["not used"])


class Export:
    """An exported workbook. The planner may have edited it since."""

    def __init__(self, sheets: list[Table]) -> None:
        self.sheets = sheets
        sheets = long_cells.made_whole(sheets)
        self.named = {table.sheet: table for table in sheets}
        self.notes: list[str] = []
        self.settings = Settings()
        self.dataset = Dataset()
        manifest: dict[str, list[tuple[str, str]]] = {}
        for row in self.named[MANIFEST].rows[1:]:
            sheet, item, value = (text(cell_at(row, index)) for index in range(3))
            manifest.setdefault(sheet, []).append((item, value))
        ours = {*manifest, *_OURS}
        self.other_sheets = [table for table in sheets if table.sheet not in ours]
        names = [table.sheet for table in sheets if table.sheet in manifest]
        try:
            layout = int(dict(manifest.get(_WHOLE, ())).get("edition", 1))
            tables = tuple(_restored(self.named[name], manifest[name], layout) for name in names)
        except (KeyError, ValueError):
            fault = self.named[MANIFEST].fault("The sheet has been changed. Export the workbook again.")
            raise InputError([fault]) from None
        if layout > LAYOUT:
            message = "This workbook was exported by a newer version of OSA. Upgrade to open it."
            raise InputError([Fault(message, sheets[0].file)])
        self.dataset = Dataset(tables, drawings=self._drawings())
        self._read_settings()
        self.dataset = migration.decided(self.dataset, layout) if layout < LAYOUT else self._decided(names)

    @classmethod
    def among(cls, sheets: list[Table]) -> Self | None:
        is_export = any(t.sheet == MANIFEST and t.rows[0][:3] == MANIFEST_HEADERS for t in sheets)
        return cls(sheets) if is_export else None

    @property
    def by_hand(self) -> bool:
        rows = self.named[SUMMARY].rows if SUMMARY in self.named else ()
        return any(_BY_HAND in row for row in rows)

    def plan(self, dataset: Dataset, renaming: Renaming) -> Plan | None:
        """Nothing unless everyone that it lists has a room that still exists. Newcomers are left out."""
        entities = dataset.reading.entities
        known = self.dataset.reading.entities if renaming else entities
        said = rooms_said(self.named[ALLOCATION].rows, known) if ALLOCATION in self.named else None
        if not said:
            return None
        rooms = Directory("room", (room.id for room in dataset.reading.rooms))
        found = {entity: rooms.matches(room) for entity, room in renaming.in_plan(said).items()}
        if homeless := _rows_of(e for e in entities if e.id in found and len(found[e.id]) != 1):
            self.notes.append(f"The plan is not restored: it gives no known room to {listing(homeless)}.")
            return None
        if new := _rows_of(entity for entity in entities if entity.id not in found):
            self.notes.append(f"The plan has no room yet for {listing(new)}.")
        return {entity.id: found[entity.id][0] for entity in entities if entity.id in found}

    def desks(self, dataset: Dataset, renaming: Renaming) -> DeskPlan | None:
        problem = dataset.reading.problem
        if problem is None or not problem.desks or ALLOCATION not in self.named:
            return None
        return renaming.in_desks(desks_said(self.named[ALLOCATION].rows, problem.desk))

    def _decided(self, names: Sequence[str]) -> Dataset:
        try:
            written = Written.unpack(_stored_in(self.named[DECISIONS]))
        except DAMAGE:
            self.notes.append(f"The tables are read afresh: the sheet '{DECISIONS}' has been changed.")
            return replace(self.dataset, tables=tuple(map(sieve.sifted, self.dataset.tables)), taken=None)
        return written.restored(self.dataset, names)

    def _drawings(self) -> tuple[Drawing, ...]:
        if (table := self.named.get(DRAWINGS)) is None:
            return ()
        try:
            return drawings_from_json(_stored_in(table))
        except ValueError:
            self.notes.append(f"The drawings are not restored: the sheet '{DRAWINGS}' has been changed.")
            return ()

    def _read_settings(self) -> None:
        if (table := self.named.get(SETTINGS)) is None:
            return
        faults = []
        parts: dict[str, dict[object, object]] = {}
        for index, row in enumerate(table.rows[1:], 1):
            setting, name, value, subject, *targets = (*map(text, row), "", "", "", "")
            key = _key_in(name, subject, targets)
            try:
                if change := self._setting(fold(setting), name, cell_at(row, 2), key):
                    parts.setdefault(change[0], {})[change[1]] = change[2]
            except ValueError:
                message = f"'{setting}' for '{name}' cannot be '{value}'."
                faults.append(Fault(message, self.sheets[0].file, SETTINGS, index + 1, "Value"))
        if faults:
            raise InputError(faults)
        self.settings = Settings(**parts)  # type: ignore[arg-type]

    def _setting(self, setting: str, name: str, cell: Cell, key: RuleId) -> tuple[str, object, object] | None:
        """A field of `Settings`, with a key and a value for it. Choices about the data apply at once."""
        said, dataset = text(cell), self.dataset
        match setting:
            case "weight" | "default weight" if name in default_weights():
                is_default = setting != "weight" and _weight(cell) == default_weights()[name]
                return None if is_default else ("weights", name, _weight(cell))
            case "mode" if name in KINDS:
                return None if fold(said) == _AS_LISTED else ("kind_modes", name, Mode(fold(said)))
            case "mode of one" if key.kind in KINDS:
                return "modes", key, Mode(fold(said))
            case "weight of one" if key.kind in KINDS:
                return "own_weights", key, _weight(cell)
            case "pin":
                return "pins", name, said
            case "available" if yes_or_no(said) is not None:
                return "available", name, yes_or_no(said)
            case "plan with" if name in FILTERS:
                self.dataset = replace(
                    dataset, only={**dataset.only, name: (*dataset.only.get(name, ()), said)}
                )
            case "aim":
                self.dataset = replace(dataset, aim=Aim(said.casefold()))
            case "suggested weight" if name in KINDS:
                self.dataset = replace(dataset, weights={**dataset.weights, name: _weight(cell)})
            case "adjacency from":
                self.dataset = replace(dataset, adjacency=Adjacency(fold(said)))
            case "area for a person":
                self.dataset = dataset.with_size(_weight(cell))
            case "teams may split" if yes_or_no(said) is not None:
                self.dataset = replace(dataset, split=bool(yes_or_no(said)))
            case "workplace" if yes_or_no(said) is not None:
                ticks = {**dataset.ticks, fold(name): bool(yes_or_no(said))}
                self.dataset = replace(dataset, ticks=ticks)
            case "planned without":
                self.dataset = replace(dataset, dismissed=dataset.dismissed | {said})
            case "not used":
                self.dataset = replace(dataset, left_behind={**dataset.left_behind, name: said})
            case "no longer listed":
                self.dataset = replace(dataset, gone=dataset.gone | {said})
            case _ if setting:
                raise ValueError(setting)
        return None


def _stored_in(table: Table) -> str:
    return long_cells.joined(cell_at(row, 0) for row in table.rows[1:])


def _restored(table: Table, items: Sequence[tuple[str, str]], layout: int) -> Table:
    """The columns that the manifest lists are read as it says. Only those added since are guessed."""
    said: Mapping[str, str] = dict(items)
    named = {item.removeprefix("column "): header for item, header in items if item.startswith("column ")}
    unused = {header for item, header in items if item == "not used"}
    role, top = Role(said["role"]), [text(cell) for cell in table.rows[0]]
    is_as_written = set(named.values()) <= set(top)
    header, columns = 0, {name: top.index(header) for name, header in named.items() if header in top}
    if not is_as_written or not {*named.values(), *unused, ""}.issuperset(top):
        guess = ColumnGuess(table, role, 0, named) if is_as_written else best_guess(table, role, named)
        header, columns = (
            guess.header,
            {
                name: index
                for name, index in guess.layout.columns.items()
                if cell_at(table.rows[guess.header], index) not in unused
                if name in named or migration.knows_column(layout, name)
            },
        )
    decimal, floor, building = (said.get(item, "") for item in ("decimal", "floor", "building"))
    table = table.laid_out(Layout(role, header, columns, Unit(said["unit"]), decimal, floor, building))
    levels = (table.headers.index(name) for item, name in items if item == "level" and name in table.headers)
    merges, is_old = "rows about one person" in said, "beside means" in said
    table = table.laid_out(
        replace(table.layout, merges=merges, levels=(*levels,), beside_is_adjacency=is_old)
    )
    return replace(table, file=said.get("from file", table.file), sheet=said.get("from sheet", table.sheet))


def _rows_of(entities: Iterable[Entity]) -> list[str]:
    return list(dict.fromkeys(entity.part_of or entity.id for entity in entities))


def _which(id: RuleId) -> str:
    """'within' or, for one of several rules with the same subject and target, 'within #1 at 5.0 m'."""
    if not isinstance(id, TwinKey):
        return id.kind
    return f"{id.kind} #{id.number}" + ("" if id.limit is None else f" at {float(id.limit)!r} m")


def _key_cells(key: RuleId) -> Row:
    """A cell for each target, unless that would make the sheet too wide to be read again."""
    if len(key.targets) <= _MOST_TARGETS:
        return key.subject, *key.targets
    return key.subject, _EACH_LINE + "\n".join(key.targets)


def _key_in(which: str, subject: str, targets: Sequence[str]) -> RuleId:
    if targets and targets[0].startswith(_EACH_LINE):
        targets = targets[0].split("\n")[1:]
    named = tuple(filter(None, targets))
    if twin := _TWIN.fullmatch(which):
        return TwinKey(twin[1], subject, named, float(twin[3]) if twin[3] else None, int(twin[2]))
    return ConstraintKey(which, subject, named)


def _weight(cell: Cell) -> float:
    weight = number_or_none(cell, "")
    if weight is None or not 0 <= weight <= LARGEST_NUMBER:
        raise ValueError(cell)
    return weight
