"""Which of the old tables the new ones replace."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from osa.files.building.inputs import TYPED_HERE
from osa.files.drawings.room_lists import SHEET as DRAWN_ROOMS
from osa.files.guessing.choices import NAMING, are_alike
from osa.files.newer.identity import Card, matched, row_cards
from osa.files.table import LISTS, Role, Table
from osa.files.values import fold
from osa.wording.words import counted, listing


class Doubt(NamedTuple):
    """A file that may be a newer form of an old one, or else one more. `why` speaks of the new one."""

    new: str
    old: str
    why: str

    def outcome(self, replaces: bool | None) -> str:
        if replaces is None:
            return f"Added {self.new}, and kept {self.old}: remove that if it is out of date. {self.why}"
        return "" if replaces else f"Added {self.new}, and kept {self.old}."


@dataclass
class Succession:
    kept: list[Table] = field(default_factory=list)
    replaced: list[Table] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    places: dict[Role | None, int] = field(default_factory=dict)
    """Where among `kept` the first table of each role was that is replaced."""

    def with_new(self, new: Sequence[Table]) -> tuple[Table, ...]:
        """A list takes the place of the old one, since the first list wins where two disagree."""
        heirs = [(self.places.get(table.layout.role, len(self.kept)), table) for table in new]
        kept = [(place + 0.5, table) for place, table in enumerate(self.kept)]
        return tuple(table for _, table in sorted([*heirs, *kept], key=lambda each: each[0]))


def succession(old: Sequence[Table], new: Sequence[Table], replaces: bool | None) -> Succession:
    """`replaces`: the planner's word, for where it is not plain. Without it, nobody is lost."""
    found = Succession()
    outcome: dict[int, Table | None] = {}
    for role in LISTS:
        rivals = [table for table in old if table.layout.role is role and _is_uploaded(table)]
        heirs = [table for table in new if table.layout.role is role]
        outcome |= {id(table): rest for table, rest in _lists(rivals, heirs, replaces, found.doubts)}
    for table in old:
        is_list = table.layout.role in LISTS
        rest = outcome.get(id(table), table) if is_list or not _is_replaced(table, old, new) else None
        if rest is None:
            found.replaced.append(table)
            if is_list:
                found.places.setdefault(table.layout.role, len(found.kept))
        else:
            found.kept.append(rest)
    return found


def _is_uploaded(table: Table) -> bool:
    return table.file != TYPED_HERE and table.sheet != DRAWN_ROOMS


def _lists(
    rivals: Sequence[Table], heirs: Sequence[Table], replaces: bool | None, doubts: list[Doubt]
) -> Iterator[tuple[Table, Table | None]]:
    """Each old list that does not stay whole, with what is left of it."""
    if not (rivals and heirs):
        return
    listed = [(heir, card) for heir in heirs for card in _rows_by_card(heir)]
    files = {heir.file for heir in heirs}
    placed = {heir.source for heir in heirs if any(heir.file == rival.file for rival in rivals)}
    unsure: list[tuple[Table, list[list[int]], int]] = []
    for rival in rivals:
        cards = _rows_by_card(rival)
        rows, matches = list(cards.values()), matched(list(cards), [card for _, card in listed])
        own = {listed[match.new][0].source: listed[match.new][0] for match in matches}
        if rival.file in files or 2 * len(matches) >= len(cards):
            placed |= own.keys()
            if rival.file not in files and (lacking := _only_in(rival, list(own.values()))):
                new = listing(list(own))
                why = f"It has the same people, but lacks {listing(lacking)}."
                doubts.append(Doubt(new, rival.source, why))
                if not replaces:
                    continue
            yield rival, None
        else:
            unsure.append((rival, [rows[match.old] for match in matches], len(cards)))
    strangers = listing([heir.source for heir in heirs if heir.source not in placed])
    if not (strangers and unsure):
        return
    # Of several lists, only the likeliest is at stake.
    rival, shared, size = max(unsure, key=lambda each: (len(each[1]), -abs(each[2] - len(listed))))
    why = f"It has {len(shared) or 'none'} of the {counted(size, 'row')} of the old list."
    doubts.append(Doubt(strangers, rival.source, why))
    if replaces:
        yield rival, None
    elif shared and not _only_in(rival, heirs):
        yield rival, rival.without_rows(row for rows in shared for row in rows)


def _rows_by_card(table: Table) -> dict[Card, list[int]]:
    """A room may have a row for each occupant, and a person one for each post."""
    first: dict[str, Card] = {}
    rows: dict[Card, list[int]] = {}
    for row, card in row_cards(table).items():
        rows.setdefault(first.setdefault(card.id, card), []).append(row)
    return rows


def _only_in(old: Table, new: Sequence[Table]) -> list[str]:
    """The columns of an old list that the new lack, if those are most, and the lists can be joined."""
    told = [name for name in old.layout.columns if name not in NAMING]
    lacking = [name for name in told if not any(name in table.layout.columns for table in new)]
    can_join = bool(new) and all(table.layout.merges for table in new)
    is_most = 2 * len(lacking) > len(told)
    return [f"'{old.header_of(name)}'" for name in lacking] if can_join and is_most else []


def _subjects(table: Table) -> set[str]:
    return {re.sub(r"\d", "", fold(header)) for header in table.headers}


def _is_replaced(table: Table, old: Sequence[Table], newer: Sequence[Table]) -> bool:
    """By a file of its name or else, unless that name replaces one of its siblings, by any of its role."""
    role = table.layout.role
    files = {new.file for new in newer if new.layout.role is role}
    if table.file in files or role is None:
        return any(new.file == table.file for new in newer)
    if role is Role.TEAMS:  # A forecast does not replace a policy, but next year's forecast does replace it.
        return any(new.layout.role is role and are_alike(_subjects(table), _subjects(new)) for new in newer)
    siblings = {other.file for other in old if other.layout.role is role}
    return bool(files - siblings) and table.file != TYPED_HERE
