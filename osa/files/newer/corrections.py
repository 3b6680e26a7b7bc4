"""The planner's corrections to an older list, made again in the newer."""

from collections.abc import Iterator, Sequence
from functools import reduce

from osa.files.guessing.choices import with_columns_of
from osa.files.guessing.remote import with_remote_left_out_as
from osa.files.newer.identity import Card, matched, row_cards
from osa.files.table import Table, cell_at
from osa.files.values import Cell, fold, text
from osa.wording.words import listing


def with_old_columns(table: Table, old: Sequence[Table]) -> Table:
    """A header means what it did in the last list, whatever has been added or moved since."""
    if not table.layout.role:
        return table
    for earlier in reversed(old):
        layout = earlier.layout
        if layout.role is table.layout.role and not (layout.doubts or layout.questions):
            rows = earlier.rows[layout.header + 1 :]
            judged = [
                header if place in layout.columns.values() or any(cell_at(r, place) for r in rows) else ""
                for place, header in enumerate(earlier.headers)
            ]
            if carried := with_columns_of(table, judged, layout.columns):
                return carried
    return table


def with_corrections(new: Sequence[Table], old: Sequence[Table]) -> tuple[list[Table], list[str]]:
    """The new tables, and what to say of it. `old`: those that they replace."""
    tables = [reduce(with_remote_left_out_as, old, table) for table in new]
    said: dict[str, list[str]] = {}
    for earlier in (table for table in old if table.corrections):
        heirs = [index for index, table in enumerate(tables) if table.layout.role is earlier.layout.role]
        places = [(index, row, card) for index in heirs for row, card in row_cards(tables[index]).items()]
        cards = [card for *_, card in places]
        # The newer file may have a name as it was uploaded, or as it was corrected.
        own = row_cards(earlier.as_uploaded()), row_cards(earlier)
        found = _found(own[1], cards) | _found(own[0], cards)
        for row in earlier.corrections:
            if (card := own[1].get(row) or own[0].get(row)) is None or not heirs:
                continue
            who = card.name or card.code or card.id
            if row in found:
                index, place, _ = places[found[row]]
                tables[index], outcomes = _corrected(tables[index], place, earlier, row, who)
            elif row not in own[0]:
                tables[heirs[0]] = _with_row(tables[heirs[0]], earlier, row)
                outcomes = [("Rows that you added are kept", who)]
            else:
                continue
            for what, which in outcomes:
                said.setdefault(what, []).append(which)
    return tables, [f"{what}: {listing(which, most=10)}." for what, which in said.items()]


def _found(rows: dict[int, Card], cards: Sequence[Card]) -> dict[int, int]:
    indexes = list(rows)
    return {indexes[match.old]: match.new for match in matched(list(rows.values()), cards)}


def _corrected(
    table: Table, row: int, old: Table, old_row: int, who: str
) -> tuple[Table, list[tuple[str, str]]]:
    correction, outcomes = old.corrections[old_row], []
    if not any(cell != "" for cell in old.rows[old_row]):
        return table.without_rows([row]).correcting(table), [("Rows that you deleted stay out", who)]
    if correction.left_out and correction.left_out == table.layout.left_out.get(row):
        table = table.with_rows_back([row]).correcting(table)
        outcomes.append(("Rows that you brought back stay in", who))
    for header, was in correction.was.items():
        source = old.headers.index(header) if header in old.headers else old.width
        mine = cell_at(old.rows[old_row], source)
        table, column = _with_column(table, old, source)
        theirs = "" if column is None else cell_at(table.rows[row], column)
        if text(theirs) == text(mine):
            continue
        if column is not None and text(theirs) == text(was):
            table = table.with_cells({(row, column): mine}).correcting(table)
            which = f"{header} of {who} ({_shown(mine)}, where the file has {_shown(was)})"
            outcomes.append(("Your corrections are kept", which))
        else:
            which = f"{header} of {who} ({_shown(theirs)}, where you had {_shown(mine)})"
            outcomes.append(("The file has changed since you corrected it, and is followed", which))
    return table, outcomes


def _with_column(table: Table, old: Table, source: int) -> tuple[Table, int | None]:
    """The place in the newer table of a column of the old. One that is read, and is lacking, is added."""
    headers = list(map(fold, table.headers))
    if source < old.width and (header := fold(old.headers[source])) in headers:
        return table, headers.index(header)
    for name in _names_of(old, source):
        table = table.with_column(name)
        return table, table.layout.columns[name]
    return table, None


def _names_of(table: Table, column: int) -> Iterator[str]:
    return (name for name, place in table.layout.columns.items() if place == column)


def _with_row(table: Table, old: Table, row: int) -> Table:
    cells = {}
    for source, cell in enumerate(old.rows[row]):
        if cell != "":
            table, column = _with_column(table, old, source)
            if column is not None:
                cells[len(table.rows), column] = cell
    return table.with_cells(cells).correcting(table)


def _shown(cell: Cell) -> str:
    return text(cell) or "nothing"
