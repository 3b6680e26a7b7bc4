"""The text format of the public benchmark instances, turned into canonical tables."""

import re

from osa.files.faults import Fault, InputError
from osa.files.table import Role, Row, Table, canonical_table
from osa.files.values import number_or_none
from osa.rules.kind import Refers
from osa.rules.kinds import KINDS

_KINDS = {
    "0": "allocation", "1": "non_allocation", "3": "capacity", "4": "same_room", "5": "not_same_room",
    "6": "not_sharing", "7": "adjacency", "8": "group_by", "9": "away_from",
}  # fmt: skip
_HEADERS: dict[Role, Row] = {
    Role.ENTITIES: ("entity", "name", "group", "size"),
    Role.ROOMS: ("room", "floor", "area", "adjacent"),
    Role.CONSTRAINTS: ("kind", "subject", "target", "mode"),
}
_LINES = {
    Role.ENTITIES: "an id, a group and a size",
    Role.ROOMS: "an id, a floor, an area, a count of adjacent rooms and that many ids",
    Role.CONSTRAINTS: "an id, a type (0, 1 or 3 to 9), 1 for hard or 0 for soft, a subject and a target",
}


def is_benchmark(content: str) -> bool:
    return bool(re.match(r"\s*((NoOf\w+|UpperBound)\s*:|ENTITIES\s+\d+\s+\d+\s+\d)", content[:1000]))


def read_benchmark(file: str, content: str) -> list[Table]:
    """Each table is padded at the top, so that a row's number is its line in the file."""
    counts: dict[str, str] = {}
    sections: dict[Role, list[Row]] = {}
    faults = []
    role = None
    for index, line in enumerate(content.splitlines()):
        parts = line.split()
        if len(parts) == 1 and parts[0].lower() in _HEADERS.keys() - sections.keys():
            role = Role(parts[0].lower())
            sections[role] = [()] * index + [_HEADERS[role]]
        elif role is None:
            name, _, count = line.partition(":")
            counts[name.strip().lower().removeprefix("noof")] = count.strip()
        else:
            sections[role].append(row := _row(role, parts))
            if parts and not row:
                faults.append(Fault(f"A line of {role.upper()} holds {_LINES[role]}.", file, row=index + 1))
    if not faults:
        for role in _HEADERS:
            found = sum(map(bool, sections.get(role, [_HEADERS[role]]))) - 1
            if counts.get(role, str(found)) != str(found):
                message = f"The file announces {counts[role]} {role} and lists {found}. Is it cut short?"
                faults.append(Fault(message, file))
    if faults:
        raise InputError(faults)
    return [canonical_table(file, role, rows, rows.index(_HEADERS[role])) for role, rows in sections.items()]


def _row(role: Role, parts: list[str]) -> Row:
    """Nothing for a line of the wrong form."""
    match role, parts:
        case Role.ENTITIES, [id, group, size]:
            return id, f"Entity {id}", group, number_or_none(size) or size
        case Role.ROOMS, [id, floor, area, count, *adjacent] if count == str(len(adjacent)):
            return id, floor, number_or_none(area) or area, "; ".join(adjacent)
        case Role.CONSTRAINTS, [_, code, "0" | "1" as hard, subject, target] if code in _KINDS:
            target = "" if KINDS[_KINDS[code]].target is Refers.NOTHING else target
            return _KINDS[code], subject, target, "hard" if hard == "1" else "soft"
    return ()
