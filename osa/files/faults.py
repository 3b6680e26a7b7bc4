"""What is wrong with the input, and where."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from osa.wording.words import listing

_PARTICULARS = re.compile(r"(?<!\w)'.*?'(?!\w)|\d+", re.DOTALL)
_FEW = 2


@dataclass(frozen=True)
class Fault:
    message: str
    file: str = ""
    sheet: str = ""
    row: int | None = None
    """As a spreadsheet numbers them, from 1."""
    column: str = ""
    """Its header."""
    flag: str = ""
    """The option that mends it on the command line, such as `--size N`. A page offers a control instead."""

    @property
    def source(self) -> str:
        return source_name(self.file, self.sheet)

    def __str__(self) -> str:
        parts = (self.source, self.row and f"row {self.row}", self.column and f"column '{self.column}'")
        place = ", ".join(part for part in parts if part)
        return f"{place}: {self.message}" if place else self.message

    @property
    def with_flag(self) -> str:
        """As the command line says it."""
        return f"{self} Pass {self.flag} to go on." if self.flag else str(self)


def by_sort(faults: Iterable[Fault]) -> list[Fault]:
    """Of many faults that differ only in their row and what it holds, just the first, with a count."""
    sorts: dict[object, list[Fault]] = {}
    for fault in faults:
        gist = _PARTICULARS.sub("", fault.message).partition(". ")[0].rstrip(".")
        sorts.setdefault((fault.source, fault.column, gist) if fault.row else fault, []).append(fault)
    return [told for alike in sorts.values() for told in _told_once(alike)]


def _told_once(alike: list[Fault]) -> list[Fault]:
    first, rows = alike[0], list(dict.fromkeys(str(fault.row) for fault in alike))
    if len(rows) <= _FEW:
        return alike
    return [replace(first, message=f"{first.message} {len(rows):,} rows are like this: {listing(rows)}.")]


class InputError(ValueError):
    """Everything that is wrong with the input, at once."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(fault.with_flag for fault in by_sort(self.faults))


class Unreadable(Exception):
    """A file or a cell that cannot be read. Whoever catches it knows the place, and makes it a `Fault`."""


def source_name(file: str, sheet: str) -> str:
    return ", ".join(part for part in (file, sheet and f"sheet '{sheet}'") if part)
