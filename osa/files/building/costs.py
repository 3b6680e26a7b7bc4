"""What a room costs a year. Only the ratios matter, so the currency does not."""

import re

from osa.files.building.records import Record
from osa.files.faults import Unreadable
from osa.files.values import Cell, fold, quantity, text, unit_in

_CURRENCY = re.compile(r"^([a-z]{0,3}[$£€¥₹]|[a-z]{2,3}\.?)\s*|\s*([$£€¥₹]|[a-z]{3}|kr|zł|p\.?a\.?|[.,]-)$")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_MONTHLY = re.compile(r"\b(month|monthly|pcm|mo)\b")


def read_cost(record: Record, area: float) -> float:
    """From `cost`, or from `cost per area` and the area in m². 0 where the row has neither."""
    column = "cost" if record.has("cost") else "cost per area"
    if not record.has(column):
        return 0.0
    header, layout = record.table.header_of(column), record.table.layout
    cost = record.read(column, lambda cell: _money(cell, layout.decimal)) or 0.0
    if column == "cost per area":
        cost *= (unit_in(header) or layout.unit).of(area)
    return cost * 12 if _MONTHLY.search(fold(header)) else cost


def _money(cell: Cell, decimal: str) -> float:
    if isinstance(cell, str):
        digits = _CURRENCY.sub("", fold(cell))
        # Money has two decimals at most, so 12,500 and 12.500 are thousands.
        digits = re.sub("[.,]", "", digits) if _THOUSANDS.fullmatch(digits) else digits
        try:
            amount = quantity(digits, decimal)[0]
        except Unreadable:
            raise Unreadable(f"'{cell}' is not an amount of money.") from None
    else:
        amount = cell
    if amount < 0:
        raise Unreadable(f"'{text(cell)}' is negative.")
    if amount > 1e15:
        raise Unreadable(f"'{text(cell)}' is too large.")
    return amount
