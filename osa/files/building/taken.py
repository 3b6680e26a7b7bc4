"""The typed rules that came from suggestions. A row is known by its cells, so to edit one is to adopt it."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from osa.files.values import Cell, text

RuleCells: TypeAlias = tuple[str, ...]
"""The kind, subject, target, mode and weight in a rule's row."""
Taken: TypeAlias = Mapping[str, tuple[RuleCells, ...]]
"""By the key of a suggestion."""

_COLUMNS = ("kind", "subject", "target", "mode", "weight")


class Revision(NamedTuple):
    kept: tuple[RuleCells, ...]
    stale: frozenset[RuleCells]
    missing: tuple[int, ...]
    """Indexes into the rows that are wanted."""


def revision(rows: Collection[RuleCells], wanted: Sequence[RuleCells]) -> Revision:
    """From a suggestion's rows to those that it wants now. One that asks for the same stays, however hard."""
    have, want = {_wish(cells) for cells in rows}, {_wish(cells) for cells in wanted}
    kept = tuple(cells for cells in rows if _wish(cells) in want)
    missing = tuple(index for index, cells in enumerate(wanted) if _wish(cells) not in have)
    return Revision(kept, frozenset(rows).difference(kept), missing)


def rule_cells(cells: Mapping[str, Cell]) -> RuleCells:
    return tuple(text(cells.get(column, "")) for column in _COLUMNS)


def taken_from_dict(stored: Any) -> Taken | None:
    if stored is None:
        return None
    return {key: tuple(tuple(map(str, cells)) for cells in rows) for key, rows in stored.items()}


def _wish(cells: RuleCells) -> RuleCells:
    return cells[: _COLUMNS.index("mode")]
