"""A plan as a workbook: for people to read, and for the product to read back."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from osa.analysis.assessment import Assessment
from osa.files.dataset import Dataset
from osa.files.drawings import drawings_to_json
from osa.files.export import restoring as sheets
from osa.files.export.long_cells import pieces
from osa.files.export.plan_sheets import write_plan
from osa.files.export.summary import write_summary
from osa.files.export.writing import Book
from osa.files.export.written import Written, WrittenSheet
from osa.files.table import HEADING, Role, Row, Table, cell_at
from osa.files.values import Cell, number_or_none, text, unit_in
from osa.files.vocabulary import NUMBERS
from osa.planning.result import Result
from osa.planning.settings import Settings

_WITH_OWN_SIGNS = ("cost", "cost per area", "limit", "distance")
"""Columns in which a currency or 'ft' changes how the digits are read."""


def write_workbook(dataset: Dataset, settings: Settings, result: Result, *, by_hand: bool = False) -> bytes:
    """`by_hand`: the planner has changed the plan since it was solved, which the workbook then says."""
    problem = settings.apply(dataset.problem())
    assessed = Assessment(problem, result, by_hand).shown
    book = Book("Office space plan")
    write_summary(book, assessed, dataset.caveat)
    if assessed.plan:
        write_plan(book, assessed)
    book.table(sheets.SETTINGS, sheets.SETTINGS_HEADERS, sheets.settings_rows(dataset, settings, problem))
    _write_data(book, dataset)
    return book.close()


def _write_data(book: Book, dataset: Dataset) -> None:
    """Each table under the planner's own headers, and then how to read them."""
    manifest: list[Row] = [sheets.LAYOUT_ROW]
    written: dict[str, WrittenSheet] = {}
    seen: Counter[str] = Counter()
    for index, table in enumerate(dataset.tables):
        if role := table.layout.role:
            seen[role] += 1
            name = role.title() + (f" {seen[role]}" if seen[role] > 1 else "")
            headings = [skip.row for skip in dataset.reading.skipped[index] if skip.reason == HEADING]
            rows = {row: table.rows[row] for row in sorted(dataset.data_rows(index) + headings)}
            columns = _columns(table, list(rows.values()))
            headers = [table.headers[column] for column in columns]
            cells = dict(zip(rows, _cells(table, list(rows.values()), columns), strict=True))
            book.table(name, headers, cells.values())
            manifest += sheets.manifest_rows(name, table, columns)
            written[name] = WrittenSheet.of(table, headers, cells)
    book.table(sheets.MANIFEST, sheets.MANIFEST_HEADERS, manifest)
    _hide(book, sheets.DECISIONS, "What OSA decided about the tables", Written.of(dataset, written).pack())
    if dataset.drawings:
        _hide(book, sheets.DRAWINGS, "The drawings, as OSA keeps them", drawings_to_json(dataset.drawings))


def _hide(book: Book, name: str, header: str, content: str) -> None:
    book.table(name, [header], ([piece] for piece in pieces(content))).hide()


def _columns(table: Table, rows: Sequence[Row]) -> list[int]:
    layout, columns = table.layout, range(table.width)
    if layout.role is Role.CLOSENESS:  # A column without a header must not get one, or it would be a team.
        top, side = table.rows[layout.header], layout.columns.get("team")
        return [column for column in columns if column == side or cell_at(top, column) != ""]
    read = set(layout.columns.values())
    return [c for c in columns if c in read or any(cell_at(row, c) != "" for row in rows)]


def _cells(table: Table, rows: Sequence[Row], columns: Sequence[int]) -> Iterator[list[Cell]]:
    """Numbers that came as text become true numbers, which Excel can add up."""
    numeric = {index for name, index in table.layout.columns.items() if name in NUMBERS}
    signed = {index for name, index in table.layout.columns.items() if name in _WITH_OWN_SIGNS}

    def cell(row: Row, column: int) -> Cell:
        said = cell_at(row, column)
        if column in signed and not re.fullmatch(r"\d+([.,]\d\d?)?", text(said)):
            return said
        if column not in numeric or unit_in(text(said)) not in (None, table.layout.unit):
            return said
        number = number_or_none(said, table.layout.decimal)
        return said if number is None or ("unit" in table.layout.columns and unit_in(text(said))) else number

    return ([cell(row, column) for column in columns] for row in rows)
