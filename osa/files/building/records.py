"""The rows of a table that are data, as opposed to totals, headings and notes."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple, TypeVar

from osa.files import values
from osa.files.faults import Fault, Unreadable
from osa.files.guessing.leavers import STRUCK_OUT
from osa.files.guessing.names import slips
from osa.files.guessing.phrases import place_named
from osa.files.questions import questions
from osa.files.table import Role, Row, Table, cell_at, is_units_row
from osa.files.values import Cell, fold, is_placeholder, number_or_none, text
from osa.files.vocabulary import AREAS, KEY, kind_named, missing_columns
from osa.model import Unit
from osa.planning.problem import LARGEST_NUMBER
from osa.wording.words import listing

T = TypeVar("T")

HEADING = "A heading, which gives the place of the rooms below it"
_OVERFLOW = "The row has more cells than the header. Put quotes round a cell that holds the separator."

_MOST_SLIPS = 20
_TOTAL = r"(grand |sub-? ?)?totals?|sum of|(zwischen|gesamt)?summe|gesamt\w*|sous-total|totaal|totale|totalt"
_COUNT = r"\d+ (rooms|spaces|staff|people|employees|records|rows|items)"
_ONLY_TOTAL = re.compile(rf"({_TOTAL}|sum)( area| size| général)?[\W\d]*({_COUNT}\W*)?")
_SAYS_TOTAL = re.compile(rf"\b({_TOTAL})\b|: ?\d+$|^{_COUNT}$|^all\b")
_STATISTIC = re.compile(r"(average|avg|mean|median|min|max|minimum|maximum|count)( area| size)?\W*")
_NOTE = re.compile(
    r"(notes?|nb|source|key|legend|count|filters?)\b.*:|(printed|generated|exported|created|prepared|updated)\b"
    r"[ :].*(\d|by )|(report (run|date)|run (on|by|date)|last updated|end of|all areas|areas? (are|in))\b"
    r"|page \d|confidential|[*©]|# |//|\(?\d+ (rows?|records?|rooms|items)\b|[-=_ ]{3,}$|.*:$|(\S+ ){6,}"
)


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
            self.notes.append(
                f"{source}, {'rows' if len(numbers) > 1 else 'row'} {listing(numbers)}: {message}"
            )


@dataclass(slots=True)
class Record:
    """A row of data. Its readers report a bad cell and carry on, so that all faults are found at once."""

    table: Table
    row: int
    cells: dict[str, Cell]
    """The filled ones, by canonical column."""
    findings: Findings

    def fault(self, column: str, message: str) -> None:
        self.findings.faults.append(self.table.fault(message, self.row, column))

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
            layout = self.table.layout
            if column in AREAS:
                number = values.area(cell, layout.decimal, self._unit())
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


def sift(table: Table, findings: Findings) -> tuple[list[Record], list[Skipped]]:
    """The rows that are data, and the others with the reason. Blank rows are neither."""
    layout, records = table.layout, []
    skipped = [Skipped(i, "Above the header") for i in range(layout.header) if _filled(table.rows[i])]
    faults = list(_layout_faults(table))
    findings.faults += faults
    if layout.role is None or missing_columns(layout.role, layout.columns):
        return [], skipped
    sieve, columns = _Sieve(table), list(layout.columns.items())
    places: dict[str, Cell] = {k: v for k, v in (("floor", layout.floor), ("building", layout.building)) if v}
    for index in table.body:
        row = table.rows[index]
        if not _filled(row):
            continue
        cells = {name: row[column] for name, column in columns if column < len(row) and row[column] != ""}
        if "head first name" in cells:
            cells["head"] = f"{text(cells['head first name'])} {text(cells.get('head', ''))}".strip()
        place = _heading(row, cells) if layout.role is Role.ROOMS else None
        reason = sieve.reason_to_skip(index, cells, is_heading=bool(place))
        if reason is None and index in layout.left_out:
            skipped.append(Skipped(index, layout.left_out[index]))
        elif reason is None:
            records.append(record := Record(table, index, places | cells, findings))
            if sieve.overflows(row):
                record.fault("", _OVERFLOW)
        else:
            places |= place or {}
            skipped.append(Skipped(index, reason))
    if layout.role is Role.ROOMS:
        for column in ("building", "floor"):
            _fill_down(records, column, findings)
            _note_slips(records, column, column, findings)
    findings.notes += _left_out_notes(table, skipped)
    if layout.role is Role.ENTITIES:
        _note_slips(records, "group", "team", findings)
        _note_uncounted(records, findings)
        _note_bare_names(records, findings)
    return records, skipped


def _left_out_notes(table: Table, skipped: list[Skipped]) -> Iterator[str]:
    rows: dict[str, list[str]] = {}
    for row, reason in skipped:
        if reason == table.layout.left_out.get(row):
            rows.setdefault(reason, []).append(str(row + 1))
    for reason, numbers in rows.items():
        why = "struck out" if reason == STRUCK_OUT else f"leavers, since {reason}"
        yield f"{table.source}, row{'s' * (len(numbers) > 1)} {listing(numbers)}: Left out as {why}."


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
    bare = [record for record in records if len(_filled(record.table.rows[record.row])) == 1]
    if len(bare) < len(records) / 2:
        findings.note_rows(bare, "Holds only a name, and is read as a person. Delete it if it is a heading.")


def _layout_faults(table: Table) -> Iterator[Fault]:
    layout = table.layout
    header = layout.header if layout.header >= 0 else None
    yield from (table.fault(question, header) for question in layout.questions)
    yield from (question.fault for question in questions(table))


class _Sieve:
    """Judges rows in order. When in doubt a row is data, so that it gets a fault and is not lost."""

    def __init__(self, table: Table) -> None:
        layout = table.layout
        assert layout.role
        self.table = table
        self.header = table.rows[layout.header] if layout.header >= 0 else ()
        # Where rows are counted and not measured, the counts are what a total adds up.
        counts = ("seats",) if layout.role is Role.ROOMS else () if "role" in layout.columns else ("people",)
        self.key = KEY[layout.role] if KEY[layout.role] in layout.columns else "last name"
        self.amount = next((column for column in (*AREAS, *counts) if column in layout.columns), "")
        self.amounts: list[float] = []
        self.sum = 0.0
        self.has_totals = False
        self.breaks = [0]
        """The places in `amounts` from which a total may count."""
        self.groups: set[str] = set()

    def overflows(self, row: Row) -> bool:
        return bool(self.header) and len(row) > len(self.header) and bool(_filled(row[len(self.header) :]))

    def reason_to_skip(self, index: int, cells: dict[str, Cell], is_heading: bool) -> str | None:
        key = text(cells.get(self.key, ""))
        amount = number_or_none(cells.get(self.amount, ""), self.table.layout.decimal or ".")
        reason = HEADING if is_heading else self._reason(index, cells, key, amount)
        if reason is None:
            self.amounts.append(amount or 0)
            self.sum += amount or 0
            self.groups.update(
                text(cells[c]).casefold() for c in ("floor", "building", "group") if c in cells
            )
        elif self.breaks[-1] != len(self.amounts):
            self.breaks.append(len(self.amounts))
        return reason

    def _reason(self, index: int, cells: dict[str, Cell], key: str, amount: float | None) -> str | None:
        filled = _filled(row := self.table.rows[index])
        if self.key == "kind" and kind_named(key):
            return None
        if key and key == cell_at(self.header, self.table.layout.columns[self.key]) and amount is None:
            return "The header again"
        if amount is None and is_units_row(row, self.header):
            return "The units of the header"
        if self._is_total(filled, key, amount):
            self.has_totals = True
            return "A total"
        if len(filled) == 1 and isinstance(filled[0], str) and amount is None:
            if (
                index in self.table.banners
                or not re.search(r"[^\W_]", filled[0])
                or _NOTE.match(fold(text(filled[0])))
            ):
                return "A note or a heading"
            if not key:
                return None if cells.keys() & {"subject", "name", "first name"} else "A note or a heading"
        if not cells or all(re.fullmatch(r"[-=_]+", text(cell)) for cell in cells.values()):
            return "Nothing in the columns that are read"
        if not key and amount is None and _NOTE.match(fold(text(filled[0]))):
            return "A note or a heading"
        return None

    def _is_total(self, filled: list[Cell], key: str, amount: float | None) -> bool:
        """By its label, checked against its figure wherever the label could be a name."""
        # Once a table has had one total, a group of a single row may have one too.
        adds_up = partial(self._adds_up, amount, 1 if self.has_totals else 2)
        if not key:
            labelled = any(_SAYS_TOTAL.search(fold(cell)) for cell in filled if isinstance(cell, str))
            return labelled or (len(filled) <= 3 and adds_up())
        label = fold(key)
        if key.isdigit() or re.fullmatch(_COUNT, label):  # The key's column may hold a count.
            label = fold(text(filled[0]))
        if _ONLY_TOTAL.fullmatch(label):
            # A total may be stale, but one that is less than a row that it covers is somebody's name.
            covered = self.amounts[self.breaks[-1] :] or self.amounts or self._all_amounts()
            return amount is None or (amount >= max(covered) and (len(covered) > 1 or self.has_totals))
        if _SAYS_TOTAL.search(label):
            rest = re.sub(r"^(for|of) ", "", _SAYS_TOTAL.sub("", label).strip(" :-–()"))
            return rest in self.groups or bool(place_named(rest)) or adds_up()
        if self.has_totals and self.breaks[-1] == len(self.amounts) and _STATISTIC.fullmatch(label):
            return True
        # In any language, nothing but a total is exactly as large as many rows together.
        is_measured = self.amount in AREAS or len(self.amounts) == len(self.table.body) - 1
        return (
            is_measured
            and len(self.amounts) >= 5
            and bool(amount)
            and math.isclose(amount or 0, self.sum, rel_tol=1e-4)
        )

    def _adds_up(self, amount: float | None, least: int) -> bool:
        total = 0.0
        for start, end in reversed(list(pairwise([*self.breaks, len(self.amounts)]))):
            total += sum(self.amounts[start:end])
            if len(self.amounts) - start >= least and math.isclose(total, amount or -1, rel_tol=0.005):
                return True
        return False

    def _all_amounts(self) -> list[float]:
        column = self.table.layout.columns.get(self.amount, self.table.width)
        return [number_or_none(cell_at(self.table.rows[row], column)) or 0 for row in self.table.body]


def _heading(row: Row, cells: dict[str, Cell]) -> dict[str, Cell] | None:
    """The place that a row names if it holds only that: 'Level 2', 'Building: North', or a floor's cell."""
    if len(cells) > 1 or len(filled := _filled(row)) > 1:
        return None
    said = text(filled[0]).removesuffix(":")
    label, colon, name = said.partition(":")
    if colon and (place := place_named(f"{label} 1")):
        return {place: name.strip()}
    if _SAYS_TOTAL.search(fold(said)) or _NOTE.match(fold(said)):
        return None
    place = place_named(said) or next(iter(cells.keys() & {"floor", "building"}), None)
    return {place: said} if place else None


def _fill_down(records: list[Record], column: str, findings: Findings) -> None:
    """Merged cells saved as CSV, and pivot tables, name a floor on its first row only."""
    blank = [record for record in records if column not in record.cells]
    if not blank or len(blank) == len(records):
        return
    named = [(r.peek("building"), r.peek(column)) for r in records if column in r.cells]
    if column not in records[0].cells or len(set(named)) < len(named):
        findings.note_rows(blank, f"The {column} is blank. These rooms count as a {column} of their own.")
        return
    for above, record in pairwise(records):
        record.cells.setdefault(column, above.cells[column])
    findings.note_rows(blank, f"The {column} is blank, and is taken from the row above.")


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell != ""]
