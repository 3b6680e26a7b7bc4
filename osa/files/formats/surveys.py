"""A look through a workbook before calamine reads it.

Calamine returns errors and uncalculated formulas as blanks, ignores number formats and fonts, and allocates
a sheet's whole rectangle at once. A survey finds those cells, and refuses a rectangle that is too large.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from osa.files.formats.number_formats import is_telling, shown

PROTECTED = "The workbook is protected by a password. Save a copy without one."
DAMAGED = "The workbook is damaged or cut short. Download or save it again."
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
"""By their codes in the binary formats."""


@dataclass
class Survey:
    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    """What a cell shows, where calamine would say something else."""
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)
    struck: set[tuple[int, int]] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    grouped_rows: set[int] = field(default_factory=set)
    """Those in an outline, which folds, and any that the file says are filtered."""
    hidden_columns: set[int] = field(default_factory=set)
    is_filtered: bool = False
    is_hidden: bool = False

    def show(self, place: tuple[int, int], value: float, code: str) -> None:
        """Keep a number as its format shows it, unless that would round it."""
        if said := shown(value, code):
            self.cells[place] = said


class Styles(NamedTuple):
    """What matters in a workbook's cell styles, by their numbers."""

    formats: dict[int, str]
    struck: set[int]

    @classmethod
    def of(cls, styles: Sequence[tuple[str, bool]]) -> Self:
        """From each style's number format, and whether its font is struck out."""
        formats = {number: code for number, (code, _) in enumerate(styles) if is_telling(code)}
        return cls(formats, {number for number, (_, is_struck) in enumerate(styles) if is_struck})
