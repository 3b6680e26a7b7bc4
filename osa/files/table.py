"""A table: its cells as they were uploaded or edited, and how they are understood."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeAlias

from osa.files.faults import Fault, source_name
from osa.files.values import Cell, is_unit, text
from osa.model import Unit

Row: TypeAlias = tuple[Cell, ...]

STRUCK_OUT = "Struck out"
HIDDEN_ROW = "Hidden in the sheet"
FAULTY = "Has a problem"
UNFILLED = "An unfilled post"
SECOND_POST = "A second post of someone above"
NO_DESK, REMOTE = "No desk", "Remote"
"""These two are followed by the cell that says so: see `rows_saying`."""
UNREAD = "Nothing in the columns that are read"
EVENTS = (
    "It is a log of who was in and when, which OSA does not read yet. Only its header is kept, since its "
    "rows are personal."
)
HEADING = "A heading, which gives the place of the rooms below it"
FREE_DESK = "A free desk, since it has a place and no person"
_QUALIFIERS = ("gross", "net", "usable", "required")


class Role(StrEnum):
    ROOMS = "rooms"
    DESKS = "desks"
    """A row is a desk. Desks are gathered into rooms."""
    ENTITIES = "entities"
    CONSTRAINTS = "constraints"
    STANDARDS = "standards"
    DISTANCES = "distances"
    CLOSENESS = "closeness"
    """A square table of who should be near whom."""
    TEAMS = "teams"
    """Beside a list of people: more columns for the members of each."""


PLACES = (Role.ROOMS, Role.DESKS)
LISTS = (Role.ROOMS, Role.DESKS, Role.ENTITIES)
"""The roles whose rows are known again in a newer file."""


class Heading(NamedTuple):
    column: str
    """'floor' or 'building'."""
    name: str


class Grain(NamedTuple):
    """What the rows of a list of places hold."""

    nobody: tuple[str, ...] = ()
    """What stands in for an occupant where there is none, beyond the usual words."""
    commas_part_names: bool = True
    is_shared: bool = False
    """Whether a room may have several rows, as one for each department."""
    summed: tuple[str, ...] = ()
    """The columns in which each of those rows gives its part, and not the whole."""

    @classmethod
    def from_list(cls, stored: Sequence[Any] | None) -> "Grain":
        nobody, commas, is_shared, summed = stored or cls()
        return cls(tuple(map(str, nobody)), bool(commas), bool(is_shared), tuple(map(str, summed)))


@dataclass(frozen=True)
class Sifting:
    """What the rows below the header are. Any that is not listed here is data."""

    skipped: Mapping[int, str] = field(default_factory=dict)
    """Totals, notes and headings, by index, with the reason."""
    headings: Mapping[int, Heading] = field(default_factory=dict)
    """Those of them that give the place of the rooms below."""
    filled_down: tuple[str, ...] = ()
    """The columns in which a blank cell means the same as the one above."""
    levels: Mapping[str, float] = field(default_factory=dict)
    """How high floors are, in storeys, by their names. Any other is placed by `osa.model.order.level`."""
    grain: Grain = field(default_factory=Grain)

    def without(self, rows: Collection[int]) -> "Sifting":
        skipped = {row: reason for row, reason in self.skipped.items() if row not in rows}
        headings = {row: heading for row, heading in self.headings.items() if row not in rows}
        return replace(self, skipped=skipped, headings=headings)

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"skipped": list(self.skipped.items()), "headings": list(self.headings.items())}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        headings = {row: Heading(*heading) for row, heading in stored["headings"]}
        return cls(
            dict(stored["skipped"]),
            headings,
            tuple(stored["filled_down"]),
            levels=stored.get("levels", {}),
            grain=Grain.from_list(stored.get("grain")),
        )


@dataclass(frozen=True)
class Layout:
    role: Role | None = None
    """None for a table that is not used."""
    header: int = 0
    """The index of the header row, or -1 where there is none."""
    columns: Mapping[str, int] = field(default_factory=dict)
    """The index of each column that is understood, by its canonical name."""
    unit: Unit = Unit.SQUARE_METRES
    """Of the areas whose cell names none."""
    decimal: str = "."
    """The decimal mark in a number such as 1,234. Empty where that is in doubt."""
    floor: str = ""
    building: str = ""
    """These two stand for the whole table, where its name gave them."""
    notes: tuple[str, ...] = ()
    """What was assumed."""
    questions: tuple[str, ...] = ()
    """What could not be assumed. These are faults until the planner has chosen the columns."""
    doubts: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """The columns that have rivals, with the indexes of all their candidates. These are faults too."""
    left_out: Mapping[int, str] = field(default_factory=dict)
    """The rows that are not live, by index, with the reason. Judged once, so that they never change later."""
    resembles: Role | None = None
    """What a table that is not used came closest to. Its last note then says why it is not."""
    sifting: Sifting = Sifting()
    merges: bool = False
    """Whether rows about one person, here or in another table, are one person. If not, they are a fault."""
    levels: tuple[int, ...] = ()
    """The columns that hold the levels of the organisation, outermost first, down to the group's."""
    beside_is_adjacency: bool = False
    """As it was in releases 1 and 2, which had no kind of that name."""

    @property
    def has_occupants(self) -> bool:
        return not self.columns.keys().isdisjoint(("occupant", "occupant last name", "occupant id"))

    @property
    def group(self) -> int | None:
        """The column of the team of its people, or of its occupants."""
        return self.columns.get("group", self.columns.get("occupant group"))

    @property
    def gives(self) -> set[Role]:
        """Desks give rooms as well, and occupants are people."""
        roles = {self.role} if self.role else set()
        if self.role is Role.DESKS:
            roles.add(Role.ROOMS)
        if self.has_occupants:
            roles.add(Role.ENTITIES)
        return roles

    def to_dict(self) -> dict[str, Any]:
        """The stored form. Later releases must open it, so keys may be added but never changed."""
        mappings = {"columns": dict(self.columns), "doubts": dict(self.doubts)}
        return (
            vars(self)
            | mappings
            | {"left_out": list(self.left_out.items()), "sifting": self.sifting.to_dict()}
        )

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return cls(
            stored["role"] and Role(stored["role"]),
            stored["header"],
            stored["columns"],
            Unit(stored["unit"]),
            stored["decimal"],
            stored["floor"],
            stored["building"],
            tuple(stored["notes"]),
            tuple(stored["questions"]),
            {column: tuple(rivals) for column, rivals in stored.get("doubts", {}).items()},
            dict(stored.get("left_out", ())),
            Role(stored["resembles"]) if stored.get("resembles") else None,
            Sifting.from_dict(stored["sifting"]) if "sifting" in stored else Sifting(),
            merges=bool(stored.get("merges")),
            levels=tuple(map(int, stored.get("levels", ()))),
            beside_is_adjacency=bool(stored.get("beside_is_adjacency")),
        )


class Correction(NamedTuple):
    """What a row was before the planner changed it, so that a newer file can be corrected likewise."""

    was: Mapping[str, Cell]
    """The cells that were edited, by header."""
    left_out: str = ""
    """Why, for a row that was brought back."""


@dataclass(frozen=True)
class Table:
    file: str
    sheet: str
    rows: tuple[Row, ...]
    """From row 1, blank ones included, so that a row's number is the one that the planner sees."""
    layout: Layout = Layout()
    banners: tuple[int, ...] = ()
    """The rows in which a cell is merged across columns."""
    struck: frozenset[tuple[int, int]] = field(default=frozenset(), compare=False, repr=False)
    """The cells that are struck out, by row and column. They are not stored: `Layout.left_out` is."""
    hidden_rows: frozenset[int] = field(default=frozenset(), compare=False, repr=False, kw_only=True)
    hidden_columns: frozenset[int] = field(default=frozenset(), compare=False, repr=False, kw_only=True)
    """Nor are these. The rows are those hidden by hand, and not by a filter."""
    corrections: Mapping[int, Correction] = field(default_factory=dict, compare=False, repr=False)
    """By row. They change nothing that is read."""

    @property
    def source(self) -> str:
        return source_name(self.file, self.sheet)

    @property
    def name(self) -> str:
        return self.sheet or re.sub(r"^.*[/\\]|\.\w+$", "", self.file)

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @cached_property
    def headers(self) -> tuple[str, ...]:
        """One for each column, none blank and no two alike."""
        headers: dict[str, None] = {}
        said = headers_at(self.rows, self.layout.header)
        for index in range(self.width):
            header, letter = text(cell_at(said, index)), column_letter(index)
            headers[f"{header or 'Column'} ({letter})" if not header or header in headers else header] = None
        return tuple(headers)

    @cached_property
    def full_rows(self) -> tuple[int, ...]:
        """Those with more than the one cell of a title, a heading or a note."""
        return tuple(index for index, row in enumerate(self.rows) if len(row) - row.count("") > 1)

    @property
    def body(self) -> range:
        return range(self.layout.header + 1, len(self.rows))

    def header_of(self, column: str) -> str:
        return self.headers[self.layout.columns[column]] if column in self.layout.columns else ""

    @property
    def levels(self) -> tuple[str, ...]:
        """Their headers, down to the column that is the group now."""
        levels, group = self.layout.levels, self.layout.group
        places = levels[: levels.index(group) + 1] if group is not None and group in levels else ()
        return tuple(self.headers[place] for place in places)

    @property
    def sieves(self) -> set[int]:
        """The columns by which rows are left out."""
        reasons = set(self.layout.left_out.values())
        return {i for i, header in enumerate(self.headers) if any(f"'{header}' is " in r for r in reasons)}

    def fault(self, message: str, row: int | None = None, column: str = "") -> Fault:
        number = None if row is None else row + 1
        return Fault(message, self.file, self.sheet, number, self.header_of(column))

    def laid_out(self, layout: Layout) -> Self:
        return replace(self, layout=layout)

    def sifted(self, sifting: Sifting) -> Self:
        return self.laid_out(replace(self.layout, sifting=sifting))

    def cells(self, row: int) -> dict[str, Cell]:
        """The filled cells of a row, by canonical column."""
        said, columns = self.rows[row], self.layout.columns.items()
        return {name: said[place] for name, place in columns if place < len(said) and said[place] != ""}

    def with_cells(self, cells: Mapping[tuple[int, int], Cell]) -> Self:
        """Set cells, each by its row and column index. A row that is typed in is data."""
        rows = list(self.rows)
        for (row, column), cell in cells.items():
            rows += [()] * (row + 1 - len(rows))
            padded = rows[row] + ("",) * (column + 1 - len(rows[row]))
            rows[row] = (*padded[:column], cell, *padded[column + 1 :])
        typed = {row for (row, _), cell in cells.items() if cell != ""}
        return replace(self.sifted(self.layout.sifting.without(typed)), rows=tuple(rows))

    def without_rows(self, rows: Iterable[int]) -> Self:
        """Blank the rows, so that the others keep their numbers."""
        gone = set(rows)
        kept = tuple(() if i in gone else row for i, row in enumerate(self.rows))
        return replace(self.with_rows_back(gone), rows=kept)

    def with_faulty_left_out(self, rows: Iterable[int]) -> Self:
        return self.with_left_out(dict.fromkeys(rows, FAULTY))

    def with_left_out(self, reasons: Mapping[int, str]) -> Self:
        return self.laid_out(replace(self.layout, left_out={**self.layout.left_out, **reasons}))

    def with_rows_back(self, rows: Iterable[int] | None = None) -> Self:
        """Read rows that were left out as not live: these, or else all of them."""
        back = set(self.layout.left_out if rows is None else rows)
        left_out = {row: reason for row, reason in self.layout.left_out.items() if row not in back}
        return self.laid_out(replace(self.layout, left_out=left_out))

    def correcting(self, old: "Table") -> Self:
        """As the planner's edit of `old`, with a record of what was there."""
        is_list = self.layout.role in LISTS and self.layout.role is old.layout.role
        if self is old or not is_list or self.layout.header != old.layout.header:
            return self
        corrections = {}
        back = old.layout.left_out.keys() - self.layout.left_out.keys()
        for row in self.body:
            before, known = old.rows[row] if row < len(old.rows) else (), old.corrections.get(row)
            if known or row in back or before != self.rows[row]:
                cells = {h: cell_at(before, i) for i, h in enumerate(self.headers)}
                cells |= known.was if known else {}
                now = dict(zip(self.headers, self.rows[row], strict=False))
                was = {h: cell for h, cell in cells.items() if text(cell) != text(now.get(h, ""))}
                why = old.layout.left_out[row] if row in back else known.left_out if known else ""
                if was or why:
                    corrections[row] = Correction(was, why)
        return replace(self, corrections=corrections)

    def as_uploaded(self) -> Self:
        """With the cells that the planner has edited as they were."""
        places = {header: column for column, header in enumerate(self.headers)}
        edits = ((row, *was) for row, each in self.corrections.items() for was in each.was.items())
        return self.with_cells({(row, places[h]): cell for row, h, cell in edits if h in places})

    def with_column(self, column: str) -> Self:
        """Add an empty canonical column, unless the table has it."""
        if column in self.layout.columns:
            return self
        header = self.layout.header
        table = self.with_cells({(header, self.width): column} if header >= 0 else {(0, self.width): ""})
        return table.laid_out(replace(self.layout, columns={**self.layout.columns, column: self.width}))

    def with_records(self, records: Sequence[Mapping[str, Cell]]) -> Self:
        """Add rows, each given by canonical column."""
        table = self
        for column in dict.fromkeys(column for record in records for column in record):
            table = table.with_column(column)
        place = table.layout.columns
        return table.with_cells(
            {
                (row, place[column]): cell
                for row, record in enumerate(records, len(table.rows))
                for column, cell in record.items()
            }
        )


def rows_saying(table: Table, place: int, values: Collection[str], verdict: str) -> dict[int, str]:
    """The live rows that have one of these values in a column, each with a reason to leave it out."""
    live = (row for row in table.body if row not in table.layout.left_out)
    cells = ((row, text(cell_at(table.rows[row], place))) for row in live)
    return {row: f"{verdict}: '{table.headers[place]}' is '{said}'" for row, said in cells if said in values}


def canonical_table(file: str, role: Role, rows: Sequence[Row], header: int = 0) -> Table:
    """A table whose headers are all canonical."""
    columns = {text(name): index for index, name in enumerate(rows[header])}
    return Table(file, "", tuple(rows), Layout(role, header, columns))


def headers_at(rows: Sequence[Row], index: int) -> tuple[str, ...]:
    """The headers in a row, joined with the rest of a header that takes two rows."""
    if not 0 <= index < len(rows):
        return ()
    above = rows[index - 1] if index and _is_header_top(rows[index - 1]) else ()
    below = rows[index + 1] if index + 1 < len(rows) and is_units_row(rows[index + 1], rows[index]) else ()
    headers, spanning = [], ""
    for column in range(max(len(rows[index]), len(above))):
        top, own, bottom = (text(cell_at(row, column)) for row in (above, rows[index], below))
        spanning = top or spanning
        parts = (
            spanning if is_qualifier(own) else "",
            own or top,
            bottom if bottom != own else "",
        )
        headers.append(" ".join(" ".join(parts).split()))
    return tuple(headers)


def is_qualifier(header: str) -> bool:
    """Whether it only completes the header above it."""
    return is_unit(header) or header.casefold() in _QUALIFIERS


def _is_header_top(above: Row) -> bool:
    """Whether a row heads columns too, where a title would fill just one cell."""
    return sum(cell != "" for cell in above) > 1


def is_units_row(row: Row, header: Row) -> bool:
    rest = [cell for index, cell in enumerate(row) if cell not in ("", cell_at(header, index))]
    return any(map(is_unit, rest)) and all(is_unit(c) or text(c).startswith(("(", "[", "-")) for c in rest)


def cell_at(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else ""


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell != ""]
