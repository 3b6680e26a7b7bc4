"""Tables and columns in the planner's words, and the columns that matter first."""

from osa.files.table import Role
from osa.files.vocabulary import COLUMNS

A_ROW_IS = {
    Role.ROOMS: "a room",
    Role.DESKS: "a desk",
    Role.ENTITIES: "a person, or a team to seat",
    Role.TEAMS: "a team of the people listed",
    Role.CONSTRAINTS: "a rule",
    Role.STANDARDS: "a role and its area",
    Role.DISTANCES: "a distance",
    Role.CLOSENESS: "a line of a closeness matrix",
}
_CALLED = {
    "entity": "name or id",
    "name": "full name",
    "group": "team",
    "head": "manager",
    "head first name": "manager's first name",
    "alias": "other name",
    "people": "head count",
    "seats": "number of desks",
    "size": "area needed",
    "size per person": "area per person",
    "current room": "room today",
    "current desk": "desk today",
    "current floor": "floor today",
    "current building": "building today",
    "days": "days in",
    "mode": "hard or soft",
    "occupant group": "occupant's team",
    "occupant head": "occupant's manager",
}
_CALLED_IN = {
    Role.ROOMS: {"room": "room number", "name": "room name"},
    Role.DESKS: {"desk": "desk number", "room": "room or zone"},
}
_FIRST = {
    Role.ROOMS: ("room", "seats", "area", "floor", "type", "occupant"),
    Role.DESKS: ("desk", "room", "floor", "occupant"),
    Role.ENTITIES: ("entity", "group", "current room", "people"),
}
_FEW = 4


def column_called(role: Role | None, column: str) -> str:
    return (_CALLED_IN.get(role, {}).get(column) if role else None) or _CALLED.get(column, column)


def first_columns(role: Role) -> tuple[str, ...]:
    declared = tuple(COLUMNS[role])
    return tuple(column for column in _FIRST.get(role, declared[:_FEW]) if column in declared)
