"""Which rows of a table are data, as opposed to totals, headings and notes."""

import math
import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

from osa.files.building.records import Findings, records_of
from osa.files.guessing.footers import footer_rows
from osa.files.guessing.grain import grain_of, is_free_desk
from osa.files.guessing.levels import levels_named
from osa.files.guessing.phrases import place_named
from osa.files.table import (
    FREE_DESK,
    HEADING,
    LISTS,
    PLACES,
    UNREAD,
    Heading,
    Role,
    Row,
    Sifting,
    Table,
    cell_at,
    filled,
    is_units_row,
)
from osa.files.values import Cell, fold, number_or_none, text
from osa.files.vocabulary import AREAS, KEY, kind_named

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


def sifted(table: Table) -> Table:
    role = table.layout.role
    if role in (None, Role.CLOSENESS):
        return table.sifted(Sifting())
    sieve, skipped, headings = _Sieve(table), {}, {}
    for index in table.body:
        if not filled(row := table.rows[index]):
            continue
        cells = table.cells(index)
        if heading := _heading(row, cells) if role in PLACES else None:
            headings[index] = heading
        if reason := sieve.reason_to_skip(index, cells, is_heading=bool(heading)):
            skipped[index] = reason
    if role in LISTS:
        last = (row for row in table.body[-50:] if filled(table.rows[row]))
        totals = {row for row in last if _SAYS_TOTAL.search(fold(text(filled(table.rows[row])[0])))}
        skipped |= dict.fromkeys(footer_rows(table, totals), "A total")
    table = table.sifted(Sifting(skipped, headings))
    for column in ("building", "floor"):
        if role in PLACES and _is_named_once(table, column):
            sifting = table.layout.sifting
            table = table.sifted(replace(sifting, filled_down=(*sifting.filled_down, column)))
    table = table.sifted(replace(table.layout.sifting, grain=grain_of(table)))
    return table.sifted(replace(table.layout.sifting, levels=levels_named(_floors_named(table))))


def is_remark(said: str) -> bool:
    """A total, a note or a ruled line, which names nothing."""
    return bool(_SAYS_TOTAL.search(fold(said)) or _NOTE.match(fold(said)) or not re.search(r"[^\W_]", said))


def _floors_named(table: Table) -> set[str]:
    layout = table.layout
    column = layout.columns.get("floor")
    cells = () if column is None else (text(cell_at(table.rows[row], column)) for row in table.body)
    return {
        layout.floor,
        *cells,
        *(name for place, name in layout.sifting.headings.values() if place == "floor"),
    }


class _Sieve:
    """Judges rows in order. When in doubt a row is data, so that it gets a fault and is not lost."""

    def __init__(self, table: Table) -> None:
        layout = table.layout
        assert layout.role
        self.table = table
        self.header = table.rows[layout.header] if 0 <= layout.header < len(table.rows) else ()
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
        said = filled(row := self.table.rows[index])
        if self.key == "kind" and kind_named(key):
            return None
        if key and key == cell_at(self.header, self.table.layout.columns[self.key]) and amount is None:
            return "The header again"
        if amount is None and is_units_row(row, self.header):
            return "The units of the header"
        if self._is_total(said, key, amount):
            self.has_totals = True
            return "A total"
        if self.table.layout.role is Role.ENTITIES and is_free_desk(cells):
            return FREE_DESK
        if len(said) == 1 and isinstance(said[0], str) and amount is None:
            if (
                index in self.table.banners
                or not re.search(r"[^\W_]", said[0])
                or _NOTE.match(fold(text(said[0])))
            ):
                return "A note or a heading"
            if not key:
                return None if cells.keys() & {"subject", "name", "first name"} else "A note or a heading"
        if not cells or all(re.fullmatch(r"[-=_]+", text(cell)) for cell in cells.values()):
            return UNREAD
        if not key and amount is None and _NOTE.match(fold(text(said[0]))):
            return "A note or a heading"
        return None

    def _is_total(self, said: list[Cell], key: str, amount: float | None) -> bool:
        """By its label, checked against its figure wherever the label could be a name."""
        # Once a table has had one total, a group of a single row may have one too.
        adds_up = partial(self._adds_up, amount, 1 if self.has_totals else 2)
        if not key:
            labelled = any(_SAYS_TOTAL.search(fold(cell)) for cell in said if isinstance(cell, str))
            return labelled or (len(said) <= 3 and adds_up())
        label = fold(key)
        if key.isdigit() or re.fullmatch(_COUNT, label):  # The key's column may hold a count.
            label = fold(text(said[0]))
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


def _heading(row: Row, cells: dict[str, Cell]) -> Heading | None:
    """The place that a row names if it holds only that: 'Level 2', 'Building: North', or a floor's cell."""
    if len(cells) > 1 or len(filled(row)) > 1:
        return None
    said = text(filled(row)[0]).removesuffix(":")
    label, colon, name = said.partition(":")
    if colon and (place := place_named(f"{label} 1")):
        return Heading(place, name.strip())
    if _SAYS_TOTAL.search(fold(said)) or _NOTE.match(fold(said)):
        return None
    place = place_named(said) or next(iter(cells.keys() & {"floor", "building"}), None)
    return Heading(place, said) if place else None


def _is_named_once(table: Table, column: str) -> bool:
    """Merged cells saved as CSV, and pivot tables, name a floor on its first row only."""
    records = records_of(table, Findings()) if column in table.layout.columns else []
    named = [(r.peek("building"), r.peek(column)) for r in records if column in r.cells]
    return 0 < len(set(named)) == len(named) < len(records) and column in records[0].cells
