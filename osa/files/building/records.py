"""The rows of a table that are data, and how their cells are read."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple, TypeVar

from osa.files import values
from osa.files.building.slips import slips
from osa.files.faults import Fault, Unreadable
from osa.files.questions import questions
from osa.files.table import (
    FAULTY,
    HIDDEN_ROW,
    NO_DESK,
    PLACES,
    REMOTE,
    SECOND_POST,
    STRUCK_OUT,
    UNFILLED,
    Role,
    Table,
    filled,
)
from osa.files.values import Cell, fold, is_placeholder, number_or_none, text
from osa.files.vocabulary import AREAS, missing_columns
from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER
from osa.wording.words import listing

T = TypeVar("T")

_NOTHING_READ = "Nothing in the columns that are read"
_OVERFLOW = "The row has more cells than the header. Put quotes round a cell that holds the separator."
_LEFT_OUT_AS = {
    STRUCK_OUT: "struck out",
    HIDDEN_ROW: "hidden in the sheet",
    FAULTY: "faulty",
    NO_DESK: "not desks",
    REMOTE: "working remotely",
    UNFILLED: "unfilled posts. Bring them back to plan for them",
    SECOND_POST: "second posts of people who are listed above. Bring back any that is a namesake",
}

_MOST_SLIPS = 20


class Skipped(NamedTuple):
    row: int
    """Its index in the table."""
    reason: str


@dataclass
class Findings:
    """What comes to light while tables are read."""

    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def note_rows(self, records: "list[Record]", message: str) -> None:
        """One note for all the rows of a table that it concerns."""
        rows: dict[str, list[str]] = {}
        for record in records:
            rows.setdefault(record.table.source, []).append(str(record.row + 1))
        for source, numbers in rows.items():
            self.notes.append(f"{rows_of(source, numbers)}: {message}")


def rows_of(source: str, numbers: list[str]) -> str:
    return f"{source}, {'rows' if len(numbers) > 1 else 'row'} {listing(numbers)}"


@dataclass(slots=True)
class Record:
    """A row of data. Its readers report a bad cell and carry on, so that all faults are found at once."""

    table: Table
    row: int
    cells: dict[str, Cell]
    """The filled ones, by canonical column."""
    findings: Findings

    def origin(self, column: str) -> "Record":
        """The row that a cell is from, which is another where rows have been merged."""
        return self

    def fault(self, column: str, message: str) -> None:
        origin = self.origin(column)
        self.findings.faults.append(origin.table.fault(message, origin.row, column))

    def read(self, column: str, parse: Callable[[Cell], T]) -> T | None:
        if column not in self.cells:
            return None
        try:
            values.check_not_error(self.cells[column])
            return parse(self.cells[column])
        except Unreadable as error:
            self.fault(column, str(error))
            return None

    def has(self, column: str) -> bool:
        return column in self.cells and not is_placeholder(self.cells[column])

    def text(self, column: str) -> str:
        return (self.read(column, text) or "") if column in self.cells else ""

    def peek(self, column: str) -> str:
        """The text of a cell, with no complaint about it."""
        cell = self.cells.get(column, "")
        return cell if isinstance(cell, str) else text(cell)

    def by_header(self) -> dict[str, str]:
        """The filled cells of its row, read or not, by the planner's own headers."""
        cells = zip(self.table.headers, self.table.rows[self.row], strict=False)
        return {header: cell if isinstance(cell, str) else text(cell) for header, cell in cells if cell != ""}

    def labels(self, column: str) -> tuple[str, ...]:
        return split_labels(self.text(column))

    def number(self, column: str, signed: bool = False) -> float | None:
        if not self.has(column):
            return None

        def parse(cell: Cell) -> float:
            origin = self.origin(column)
            layout = origin.table.layout
            if column in AREAS:
                number = values.area(cell, layout.decimal, origin._unit())
            else:
                number, unit = values.quantity(cell, layout.decimal)
                if unit:
                    raise Unreadable(f"'{cell}' is an area, which this column does not take.")
            if number < 0 and not signed:
                raise Unreadable(f"'{text(cell)}' is negative.")
            if not abs(number) <= LARGEST_NUMBER:
                raise Unreadable(f"'{text(cell)}' is too large.")
            return number

        return self.read(column, parse)

    def _unit(self) -> Unit:
        unit = values.unit_in(self.peek("unit")) if self.has("unit") else self.table.layout.unit
        if unit is None:
            raise Unreadable(f"Its unit, '{self.peek('unit')}', is neither m² nor sq ft.")
        return unit


def split_labels(said: str) -> tuple[str, ...]:
    pieces = (" ".join(piece.split()) for piece in re.split(r"[;,|\n]", said)) if said else ()
    return tuple(dict.fromkeys(piece for piece in pieces if not is_placeholder(piece)))


def unify_spellings(records: Sequence[Record], column: str) -> None:
    """'Ground' and 'ground' are one floor, and so are 1, 01 and 1.0."""
    first: dict[str, str] = {}
    spelling = {
        said: first.setdefault(re.sub(r"^0*(\d+?)([.,]0+)?$", r"\1", fold(said)), said)
        for said in dict.fromkeys(record.peek(column) for record in records)
    }
    if len(first) == len(spelling):
        return
    for record in records:
        if column in record.cells:
            record.cells[column] = spelling[record.peek(column)]


def records_of(table: Table, findings: Findings) -> list[Record]:
    """The rows that its layout says are data, each with the floor and the building that it has from above."""
    layout, sifting, records = table.layout, table.layout.sifting, []
    places: dict[str, Cell] = {k: v for k, v in (("floor", layout.floor), ("building", layout.building)) if v}
    for index in table.body:
        if index in sifting.headings and filled(table.rows[index]):
            places |= dict([sifting.headings[index]])
        if index in sifting.skipped or index in layout.left_out or not (cells := table.cells(index)):
            continue
        if "head first name" in cells:
            cells["head"] = f"{text(cells['head first name'])} {text(cells.get('head', ''))}".strip()
        records.append(Record(table, index, places | cells, findings))
    if layout.role in PLACES:
        _fill_down(records, "building", findings)
        _fill_down(records, "floor", findings)
    return records


def read_rows(table: Table, findings: Findings) -> tuple[list[Record], list[Skipped]]:
    """The rows that are data, and the others with the reason. Blank rows are neither."""
    layout = table.layout
    skipped = [Skipped(i, "Above the header") for i in range(layout.header) if filled(table.rows[i])]
    findings.faults += _layout_faults(table)
    if layout.role is None or missing_columns(layout.role, layout.columns):
        return [], skipped
    records = records_of(table, findings)
    reasons, data = {**layout.left_out, **layout.sifting.skipped}, {record.row for record in records}
    others = (row for row in table.body if row not in data and filled(table.rows[row]))
    skipped += (Skipped(row, reasons.get(row, _NOTHING_READ)) for row in others)
    _check_widths(records, table)
    if layout.role in PLACES:
        _note_slips(records, "building", "building", findings)
        _note_slips(records, "floor", "floor", findings)
    findings.notes += _left_out_notes(table, skipped)
    if layout.role is Role.ENTITIES:
        _note_slips(records, "group", "team", findings)
        _note_uncounted(records, findings)
        _note_bare_names(records, findings)
    return records, skipped


def _check_widths(records: list[Record], table: Table) -> None:
    width = len(table.rows[table.layout.header]) if table.layout.header >= 0 else 0
    for record in records:
        if width and filled(table.rows[record.row][width:]):
            record.fault("", _OVERFLOW)


def _left_out_notes(table: Table, skipped: list[Skipped]) -> Iterator[str]:
    rows: dict[str, list[str]] = {}
    for row, reason in skipped:
        if reason == table.layout.left_out.get(row):
            rows.setdefault(reason, []).append(str(row + 1))
    for reason, numbers in rows.items():
        verdict, _, cause = reason.partition(": ")
        if verdict not in _LEFT_OUT_AS:
            why = f"leavers, since {reason}"
        else:
            why = f"{_LEFT_OUT_AS[verdict]}, since {cause}" if cause else _LEFT_OUT_AS[verdict]
        yield f"{rows_of(table.source, numbers)}: Left out as {why}."


def _note_slips(records: list[Record], column: str, noun: str, findings: Findings) -> None:
    counts = Counter(text(record.cells[column]) for record in records if column in record.cells)
    for slip, meant in islice(slips(counts), _MOST_SLIPS):
        findings.note_rows(
            [record for record in records if fold(record.peek(column)) == fold(slip)],
            f"'{slip}' is read as a {noun} of its own. Did you mean '{meant}', which has {counts[meant]}?",
        )


def _note_uncounted(records: list[Record], findings: Findings) -> None:
    """A blank head count means one, which in a list of teams is more likely an oversight."""
    teams = sum((number_or_none(record.cells.get("people", 1.0)) or 0) > 1 for record in records)
    if teams > len(records) / 2:
        findings.note_rows([r for r in records if not r.has("people")], "No head count is given, so it is 1.")


def _note_bare_names(records: list[Record], findings: Findings) -> None:
    """Where nobody needs a size, a heading between the people would pass for one more of them."""
    bare = [record for record in records if len(filled(record.table.rows[record.row])) == 1]
    if len(bare) < len(records) / 2:
        findings.note_rows(bare, "Holds only a name, and is read as a person. Delete it if it is a heading.")


def _layout_faults(table: Table) -> Iterator[Fault]:
    layout = table.layout
    header = layout.header if layout.header >= 0 else None
    yield from (table.fault(question, header) for question in layout.questions)
    yield from (question.fault for question in questions(table))


def _fill_down(records: list[Record], column: str, findings: Findings) -> None:
    blank = [record for record in records if column not in record.cells]
    if not blank or len(blank) == len(records):
        return
    if column not in records[0].table.layout.sifting.filled_down:
        findings.note_rows(blank, f"The {column} is blank. These rooms count as a {column} of their own.")
        return
    taken = []
    for above, record in pairwise(records):
        if column in above.cells and column not in record.cells:
            record.cells[column] = above.cells[column]
            taken.append(record)
    findings.note_rows(taken, f"The {column} is blank, and is taken from the row above.")
