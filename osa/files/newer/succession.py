"""Which of the old tables the new ones replace."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from osa.files.building.inputs import TYPED_HERE
from osa.files.drawings.room_lists import SHEET as DRAWN_ROOMS
from osa.files.newer.identity import matched, row_cards
from osa.files.table import LISTS, Role, Table
from osa.wording.words import counted, listing


class Doubt(NamedTuple):
    """A file that may be a newer form of an old one, or else one more."""

    new: str
    old: str
    why: str

    def outcome(self, replaces: bool | None) -> str:
        if replaces is None:
            return f"{self.why} It is added, and {self.old} stays. Remove that if it is out of date."
        return "" if replaces else f"Added {self.new}, and kept {self.old}."


@dataclass
class Succession:
    kept: list[Table] = field(default_factory=list)
    replaced: list[Table] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)


def succession(old: Sequence[Table], new: Sequence[Table], replaces: bool | None) -> Succession:
    """`replaces`: the planner's word, for where it is not plain. Without it, nobody is lost."""
    found = Succession()
    outcome: dict[int, Table | None] = {}
    for sort in dict.fromkeys(_sort(table, new) for table in new if table.layout.role in LISTS):
        rivals = [table for table in old if _sort(table, old) == sort and _is_uploaded(table)]
        heirs = [table for table in new if _sort(table, new) == sort]
        outcome |= {id(table): rest for table, rest in _lists(rivals, heirs, replaces, found.doubts)}
    for table in old:
        is_list = table.layout.role in LISTS
        rest = outcome.get(id(table), table) if is_list or not _is_replaced(table, old, new) else None
        if rest is None:
            found.replaced.append(table)
        else:
            found.kept.append(rest)
    return found


def _sort(table: Table, beside: Sequence[Table]) -> tuple[Role | None, bool]:
    """The people in a seat list are another sort of list than those from HR."""
    is_seated = any(other.layout.role is Role.DESKS and other.source == table.source for other in beside)
    return table.layout.role, is_seated


def _is_uploaded(table: Table) -> bool:
    return table.file != TYPED_HERE and table.sheet != DRAWN_ROOMS


def _lists(
    rivals: Sequence[Table], heirs: Sequence[Table], replaces: bool | None, doubts: list[Doubt]
) -> Iterator[tuple[Table, Table | None]]:
    """Each old list that does not stay whole, with what is left of it."""
    if not rivals:
        return
    listed = [(heir, card) for heir in heirs for card in row_cards(heir).values()]
    files = {heir.file for heir in heirs}
    placed = {heir.source for heir in heirs if any(heir.file == rival.file for rival in rivals)}
    unsure: list[tuple[Table, list[int], int]] = []
    for rival in rivals:
        cards = row_cards(rival)
        rows, matches = list(cards), matched(list(cards.values()), [card for _, card in listed])
        sources = {listed[match.new][0].source for match in matches}
        if rival.file in files or 2 * len(matches) >= len(cards):
            placed |= sources
            yield rival, None
        else:
            unsure.append((rival, [rows[match.old] for match in matches], len(cards)))
    strangers = listing([heir.source for heir in heirs if heir.source not in placed])
    if not (strangers and unsure):
        return
    # Of several lists, only the likeliest is at stake.
    rival, shared, size = max(unsure, key=lambda each: (len(each[1]), -abs(each[2] - len(listed))))
    why = f"{strangers} has {len(shared) or 'none'} of the {counted(size, 'row')} of {rival.source}."
    doubts.append(Doubt(strangers, rival.source, why))
    if replaces:
        yield rival, None
    elif shared:
        yield rival, rival.without_rows(shared)


def _subjects(table: Table) -> set[str]:
    return {re.sub(r"\d", "", header.casefold()) for header in table.headers}


def _is_replaced(table: Table, old: Sequence[Table], newer: Sequence[Table]) -> bool:
    """By a file of its name or else, unless that name replaces one of its siblings, by any of its role."""
    role = table.layout.role
    files = {new.file for new in newer if new.layout.role is role}
    if table.file in files or role is None:
        return any(new.file == table.file for new in newer)
    if role is Role.TEAMS:  # A forecast does not replace a policy, but next year's forecast does replace it.
        return any(new.layout.role is role and _subjects(new) == _subjects(table) for new in newer)
    siblings = {other.file for other in old if other.layout.role is role}
    return bool(files - siblings) and table.file != TYPED_HERE
