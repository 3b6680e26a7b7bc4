"""The planner's own word on how a table is read, and its memory for the next file with those headers."""

import datetime
import hashlib
import json
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import replace
from typing import TypeAlias

from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.leavers import with_rows_left_out
from osa.files.guessing.organisation import with_levels
from osa.files.guessing.people import find_head
from osa.files.guessing.roles import best_guess, first_rows
from osa.files.guessing.scales import with_scales
from osa.files.guessing.sieve import sifted
from osa.files.guessing.weighing import weigh
from osa.files.table import HIDDEN_ROW, STRUCK_OUT, Layout, Role, Row, Sifting, Table, cell_at
from osa.files.values import fold, text
from osa.files.vocabulary import AREAS, missing_columns

Recall: TypeAlias = Callable[[str], str | None]
"""Gives back what was saved under a key: see `memory_of`."""

_HEADERS, _MOST_REMEMBERED = "layout/headers", 100
NAMING = ("entity", "name", "first name", "last name", "alias")


def with_role(
    table: Table, role: Role | None, header: int | None = None, others: Sequence[Table] = ()
) -> Table:
    """Guess the columns afresh, for another role or header row. `others` are the tables beside it."""
    struck = {
        row: reason for row, reason in table.layout.left_out.items() if reason in (STRUCK_OUT, HIDDEN_ROW)
    }
    if role is None:
        return table.laid_out(
            Layout(header=table.layout.header if header is None else header, left_out=struck)
        )
    guess = best_guess(table, role) if header is None else ColumnGuess(table, role, header)
    weigh([guess], [other for other in others if other is not table])
    table = with_scales([table.laid_out(replace(guess.layout, left_out=struck))], (), None)[0]
    return sifted(with_rows_left_out(with_levels(table), datetime.date.today()))


def with_header(table: Table, header: int, others: Sequence[Table] = ()) -> Table:
    """Another header row, or -1 for none. Where it names too little, the columns stay as they were picked."""
    role, picked = table.layout.role, table.layout.columns
    guessed = with_role(table, role, header, others)
    if role and picked and (header < 0 or missing_columns(role, guessed.layout.columns)):
        return with_columns(guessed, picked)
    return guessed


def with_columns(table: Table, columns: Mapping[str, int]) -> Table:
    """The planner's choice answers the questions about columns, and leaves none assumed."""
    layout = table.layout
    if layout.role is Role.ENTITIES and columns.get("head", -1) not in (-1, layout.columns.get("head")):
        columns = _with_alias(table, columns)
    chosen = table.laid_out(replace(layout, columns=dict(columns), notes=(), questions=(), doubts={}))
    rescaled = with_scales([chosen], (), layout.unit)[0].layout
    # Another column of areas may be in another unit. For the same one, the planner's word stands.
    if all(columns.get(name) == layout.columns.get(name) for name in AREAS):
        rescaled = replace(rescaled, unit=layout.unit, decimal=layout.decimal)
    return sifted(with_levels(table.laid_out(rescaled)))


def _with_alias(table: Table, columns: Mapping[str, int]) -> dict[str, int]:
    """Whoever chooses 'Manager email' need not choose 'Email' as well."""
    guess = ColumnGuess(table, Role.ENTITIES, table.layout.header)
    guess.columns, guess.settled = dict(columns), {"head"}
    find_head(guess)
    return guess.columns


def answered(table: Table, column: str, place: int | None) -> Table:
    """Answer one question: the index of the column, or None for none of them. Other questions stand."""
    layout = table.layout
    columns = {
        name: index
        for name, index in layout.columns.items()
        if name != column and (index != place or (column, name) == ("room", "floor"))
    }
    chosen = with_columns(table, columns if place is None else columns | {column: place})
    doubts = {name: rivals for name, rivals in layout.doubts.items() if name != column and name in columns}
    return chosen.laid_out(replace(chosen.layout, doubts=doubts))


def with_columns_of(table: Table, headers: Sequence[str], columns: Mapping[str, int]) -> Table | None:
    """Read as an earlier table was, or nothing if it is not of that make. New headers are as guessed."""
    layout, known = table.layout, set(map(fold, headers))
    places = {fold(header): place for place, header in enumerate(table.headers)}
    kept = {
        name: places[h]
        for name, place in columns.items()
        if (h := fold(text(cell_at(headers, place)))) in places
    }
    if not are_alike(known, set(places)):
        return None
    new = {name: place for name, place in layout.columns.items() if fold(table.headers[place]) not in known}
    if layout.role is Role.ENTITIES and ("entity" in new or _repeats(table, kept)):
        kept = {name: place for name, place in kept.items() if name not in NAMING}
        naming = {name: place for name, place in layout.columns.items() if name in NAMING}
        kept = {name: place for name, place in kept.items() if place not in naming.values()} | naming
    chosen = new | kept
    if layout.role is None or missing_columns(layout.role, chosen):
        return None
    doubts = {name: rivals for name, rivals in layout.doubts.items() if name not in kept}
    if (chosen, doubts) == (layout.columns, layout.doubts):
        return table
    table = with_columns(table, chosen)
    others = [f"'{table.header_of(n)}' as the {n}" for n in kept if kept[n] != layout.columns.get(n)]
    notes = (f"Read as before{': ' if others else ''}{', '.join(others)}.",)
    return table.laid_out(replace(table.layout, doubts=doubts, notes=notes))


def are_alike(headers: Set[str], others: Set[str]) -> bool:
    headers, others = headers - {""}, others - {""}
    return len(headers & others) >= max(2, len(headers) * 0.75, len(others) / 2)


def _repeats(table: Table, columns: Mapping[str, int]) -> bool:
    """Whether these columns no longer tell the people apart."""
    naming = ("entity",) if "entity" in columns else NAMING
    places = [columns[name] for name in naming if name in columns]
    keys = [key for row in table.body if any(key := tuple(cell_at(table.rows[row], p) for p in places))]
    return len(set(keys)) < len(keys)


def memories_of(table: Table, recall: Recall) -> dict[str, str]:
    """What to save, so that the choice is found again though a column is added or moved."""
    header = list(map(text, table.rows[table.layout.header])) if table.layout.header >= 0 else []
    others = [each for each in json.loads(recall(_HEADERS) or "[]") if each != header]
    return dict([memory_of(table), (_HEADERS, json.dumps([header, *others][:_MOST_REMEMBERED]))])


def memory_of(table: Table) -> tuple[str, str]:
    """A key, and what to save under it."""
    header = table.rows[table.layout.header] if table.layout.header >= 0 else ()
    return _key(header), json.dumps(
        replace(table.layout, floor="", building="", left_out={}, sifting=Sifting()).to_dict()
    )


def recalled(table: Table, recall: Recall) -> Table:
    """The table as the planner last chose to read one with its headers, or else unchanged."""
    for header in first_rows(table):
        if saved := recall(_key(table.rows[header])):
            layout = Layout.from_dict(json.loads(saved))
            if layout.role and max(layout.columns.values(), default=0) < table.width:
                notes = (
                    *table.layout.notes,
                    _as_chosen("these headers", layout),
                )
                table = table.laid_out(replace(layout, header=header, notes=notes))
                decimal = with_scales([table], (), layout.unit)[0].layout.decimal
                return table.laid_out(replace(table.layout, decimal=decimal or layout.decimal))
    return _recalled_loosely(table, recall)


def _recalled_loosely(table: Table, recall: Recall) -> Table:
    known = [(headers, set(map(fold, headers))) for headers in json.loads(recall(_HEADERS) or "[]")]
    for row in first_rows(table) if known else ():
        own = {fold(text(cell)) for cell in table.rows[row]}
        for headers in (headers for headers, folded in known if are_alike(folded, own)):
            layout = Layout.from_dict(json.loads(saved)) if (saved := recall(_key(headers))) else Layout()
            # A table that lacks a column which was read may well be of something else.
            if layout.role and all(fold(text(cell_at(headers, p))) in own for p in layout.columns.values()):
                guess = with_role(table, layout.role, row)
                if chosen := with_columns_of(guess, headers, layout.columns):
                    note = _as_chosen("most of these headers", layout)
                    notes = (*table.layout.notes, note)
                    return table.laid_out(replace(chosen.layout, unit=layout.unit, notes=notes, left_out={}))
    return table


def _as_chosen(headers: str, layout: Layout) -> str:
    unit = "" if layout.columns.keys().isdisjoint(AREAS) else f", in {layout.unit}"
    return f"Read as you chose for {headers} before{unit}."


def _key(header: Row) -> str:
    said = "\n".join(fold(text(cell)) for cell in header).rstrip()
    return f"layout/{hashlib.sha256(said.encode()).hexdigest()[:32]}"
