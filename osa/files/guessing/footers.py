"""The figures below a list, such as 'Occupied | 44', told by their shape in any language."""

import re
from statistics import median

from osa.files.guessing.profiles import Profile
from osa.files.table import Row, Table, filled
from osa.files.values import Cell, number_or_none, text
from osa.files.vocabulary import NUMBERS

_LABELLED = re.compile(r"[^\d:=]+[:=] ?\d[\d.,]* ?%?")
_LONGEST = 40


def footer_rows(table: Table, totals: set[int]) -> list[int]:
    """Labels with figures that end the table, below a gap or one of its `totals`, and unlike its rows."""
    rows, start = table.rows, len(table.rows)
    for index in reversed(table.body[-_LONGEST:]):
        if len(filled(rows[index])) > 1 and not _is_figure(rows[index]):
            break
        start = index
    data = [rows[index] for index in table.full_rows if table.layout.header < index < start]
    if len(data) < 3:
        return []
    columns = [Profile(data, place, "") for place in range(table.width)]
    amounts = {place for name, place in table.layout.columns.items() if name in NUMBERS}
    usual = median(len(filled(row)) for row in data)

    def is_misplaced(cell: Cell, column: Profile) -> bool:
        if (figure := _figure(cell)) is None:
            return False
        if not column.is_numeric:
            return not column.is_coded or column.is_worded
        return column.place not in amounts and figure > max(column.numbers) + 2

    def lacks_code(cell: Cell, column: Profile) -> bool:
        return cell != "" and column.is_coded and not re.search(r"\d", text(cell))

    def opens_footer(index: int) -> bool:
        row = rows[index]
        if len(filled(row)) == 1:
            return True
        is_below_total = any(start <= total < index for total in totals)
        is_unlike = any(map(lacks_code, row, columns)) and is_below_total
        return len(filled(row)) < usual and (is_unlike or any(map(is_misplaced, row, columns)))

    figures = [index for index in range(start, len(rows)) if _is_figure(rows[index])]
    first = next(filter(opens_footer, figures), None)
    if first is None:
        return []
    parted = [index for index in range(start, first + 1) if index in totals or not filled(rows[index])]
    return [index for index in figures if index >= parted[-1] or index in totals] if parted else []


def _is_figure(row: Row) -> bool:
    label, *figures = filled(row) or [""]
    if not figures:
        return bool(_LABELLED.fullmatch(text(label)))
    return _figure(label) is None and all(_figure(cell) is not None for cell in figures)


def _figure(cell: Cell) -> float | None:
    return number_or_none(cell.removesuffix("%") if isinstance(cell, str) else cell)
