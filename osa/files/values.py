"""Single cells: text, numbers and the units that follow them."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import TypeAlias

from osa.files.faults import Unreadable
from osa.model import Unit

Cell: TypeAlias = str | float
"""A float only where a spreadsheet held a true number, so that its decimal mark is never in doubt."""

UNSAVED = "#FORMULA WITH NO VALUE"
"""Stands in a cell whose formula was never calculated."""

_ERROR = re.compile(
    r"#(REF!|N/A|NV|VALUE!|WERT!|BEZUG!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|#{2,})|Err:\d{3}"
)
_PLACEHOLDERS = frozenset(
    ("", "-", "--", "–", "—", "?", "n/a", "n.a.", "na", "none", "null", "nil", "nan", "tbc", "tbd", "(blank)")
)
_UNITS = {
    Unit.SQUARE_FEET: r"sq(uare)?[\s._]*(ft|feet|foot|footage)|(ft|feet)\s*\^?2|[nagru]?a?sf|s\.f|sft|pi2",
    Unit.SQUARE_METRES: r"sq(uare)?[\s._]*(m|mt?rs?|met(re|er)s?)|m\s*\^?2|qm|mq|kvm|м\s*2|кв\.?\s*м|平方米",
}
_UNIT_WORDS = {unit: re.compile(rf"(?<![a-z])({words})(?![a-z\d])") for unit, words in _UNITS.items()}
_OTHER_UNIT = re.compile(r"(?<![a-z])((mm|cm|km|in|yd)\^?2|sq\W*(mm|cm|in|yds?|yards?)|ha|acres?)(?![a-z\d])")
_QUANTITY = re.compile(r"([+-]?[.,]?\d[\d.,'’ ]*(?:e[+-]?\d+)?)\s*(.*)", re.DOTALL)
_PLAIN = re.compile(r"[0-9]{1,15}(\.[0-9]{1,2})?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_CURRENCY = re.compile(
    r"[a-z]{0,2}\$|[£€¥₹₩]|(?<![a-z])(eur|gbp|usd|chf|[cn]ad|aud|sek|nok|dkk|pln|kr|zł)\b\.?"
    r"|(/|\bper\b|\ba\b) ?(year|yr|annum|month|a\b)?|\bp\.?a\b\.?|[.,]-$"
)
_COUNTED = re.compile(r"(people|persons?|pers|pax|staff|seats?|desks?|places?|points?|pts|m|mm|ft)\.?")


def text(cell: Cell) -> str:
    """A cell as a spreadsheet shows it: 101, not 101.0."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def fold(words: str) -> str:
    """Text without its differences of case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", words).casefold().split())


def is_placeholder(cell: Cell) -> bool:
    """Blank, or one of the ways to type 'nothing'."""
    return isinstance(cell, str) and cell.casefold() in _PLACEHOLDERS


def check_not_error(cell: Cell) -> None:
    if isinstance(cell, str) and cell.startswith(("#", "Err:")):
        if cell == UNSAVED:
            raise Unreadable("The formula has no saved value. Recalculate and save the workbook.")
        if _ERROR.fullmatch(cell):
            raise Unreadable(f"The cell holds the spreadsheet error {cell}.")


@lru_cache(maxsize=4096)
def unit_in(words: str) -> Unit | None:
    """The one unit of area that a header, title or cell names."""
    found = [unit for unit, pattern in _UNIT_WORDS.items() if pattern.search(fold(words))]
    return found[0] if len(found) == 1 else None


def other_unit_in(words: str) -> str:
    found = _OTHER_UNIT.search(fold(words))
    return found[0] if found else ""


def without_units(words: str) -> str:
    words = fold(words)
    for pattern in _UNIT_WORDS.values():
        words = pattern.sub(" ", words)
    return words.strip()


def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(unit_in(cell)) and not without_units(cell).strip("()[]. ")


def quantity(cell: Cell, decimal: str) -> tuple[float, Unit | None]:
    """A number, and its unit of area if it has one. `decimal` settles only cases such as 1,234."""
    if not isinstance(cell, str):
        return cell, None
    if _PLAIN.fullmatch(cell):
        return float(cell), None
    digits, rest = _split(cell)
    if not digits or (rest and not is_unit(rest) and not _COUNTED.fullmatch(rest)):
        raise Unreadable(f"'{cell}' is not a number.")
    if _EITHER_WAY.fullmatch(digits) and not decimal:
        whole, part = digits[:-4], digits[-3:]
        raise Unreadable(
            f"'{cell}' could mean {whole}{part} or {whole} and a fraction. "
            f"Write {whole}{part} or {digits}0, or choose the table's decimal mark."
        )
    mark = decimal if _EITHER_WAY.fullmatch(digits) else decimal_mark(digits) or "."
    whole, _, part = digits.partition(mark)
    # Separators must fall between thousands, or '12 14' would be read as 1214.
    if re.search(r"[.,'’ ]", whole) and not re.fullmatch(r"[+-]?\d{1,3}([.,'’ ])(\d{2,3}\1)*\d{3}", whole):
        raise Unreadable(f"'{cell}' is not a number.")
    try:
        value = float(re.sub(r"[.,'’ ]", "", whole) + (f".{part}" if part else ""))
    except ValueError:
        raise Unreadable(f"'{cell}' is not a number.") from None
    if not math.isfinite(value):
        raise Unreadable(f"'{cell}' is too large.")
    return value, unit_in(rest) if rest else None


def area(cell: Cell, decimal: str, unit: Unit) -> float:
    """In m². `unit` is that of a cell which names none."""
    value, own_unit = quantity(cell, decimal)
    if own_unit is None and isinstance(cell, str) and not cell[-1].isdigit() and _split(cell)[1]:
        raise Unreadable(f"'{cell}' is not an area in m² or sq ft.")
    return value * (own_unit or unit).square_metres


def money(cell: Cell, decimal: str = ".") -> float:
    """In any currency. Prices have no third decimal, so '£1,200' and '1.200 €' are both 1200."""
    if not isinstance(cell, str):
        return cell
    bare = _CURRENCY.sub("", without_units(cell)).strip()
    try:
        return quantity(re.sub(r"[.,]", "", bare) if _EITHER_WAY.fullmatch(bare) else bare, decimal)[0]
    except Unreadable:
        raise Unreadable(f"'{cell}' is not an amount of money.") from None


def is_money(cell: Cell) -> bool:
    try:
        return money(cell) >= 0
    except Unreadable:
        return False


def number_or_none(cell: Cell, decimal: str = ".") -> float | None:
    try:
        return quantity(cell, decimal)[0]
    except Unreadable:
        return None


def decimal_mark(cell: str) -> str:
    """The decimal mark that a number proves: '.' or ',', or nothing for 12 and 1,234."""
    digits = _split(cell)[0]
    marks = [char for char in digits if char in ".,"]
    if not marks or _EITHER_WAY.fullmatch(digits):
        return ""
    if marks.count(marks[-1]) > 1:
        return "," if marks[-1] == "." else "."
    return marks[-1]


def reads_either_way(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_EITHER_WAY.fullmatch(_split(cell)[0]))


def _split(cell: str) -> tuple[str, str]:
    """The digits of a cell, and what follows them."""
    found = _QUANTITY.fullmatch(fold(cell).replace("−", "-"))
    return (found[1].strip(), found[2]) if found else ("", "")
