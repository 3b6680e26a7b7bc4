"""What a room costs a year. Only the ratios matter, so the currency does not."""

import re

from osa.files.building.records import Record
from osa.files.faults import Unreadable
from osa.files.values import Cell, fold, money, text, unit_in

_LARGEST = 1e15
_MONTHLY = re.compile(r"\b(month|monthly|pcm|mo)\b")


def read_cost(record: Record, area: float) -> float:
    """From `cost`, or from `cost per area` and the area in m². 0 where the row has neither."""
    column = "cost" if record.has("cost") else "cost per area"
    if not record.has(column):
        return 0.0
    header, layout = record.table.header_of(column), record.table.layout
    cost = record.read(column, lambda cell: _amount(cell, layout.decimal)) or 0.0
    if column == "cost per area":
        cost *= (unit_in(header) or layout.unit).of(area)
    return cost * 12 if _MONTHLY.search(fold(header)) else cost


def _amount(cell: Cell, decimal: str) -> float:
    amount = money(cell, decimal)
    if amount < 0:
        raise Unreadable(f"'{text(cell)}' is negative.")
    if amount > _LARGEST:
        raise Unreadable(f"'{text(cell)}' is too large.")
    return amount
