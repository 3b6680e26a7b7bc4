"""The template: a workbook to fill in, with drop-downs and one example row a sheet."""

from collections.abc import Mapping
from typing import Any

from osa.files.export.writing import Book
from osa.files.table import Role
from osa.files.values import Cell
from osa.files.vocabulary import COLUMNS, NUMBERS
from osa.rules.kinds import KINDS
from osa.rules.rule import Mode

_ROWS = 2000
_EXAMPLES: dict[Role, dict[str, Cell]] = {
    Role.ROOMS: {
        "room": "101", "area": 14.5, "floor": "1", "building": "Main", "name": "Corner office",
        "adjacent": "", "nearby": "", "type": "office", "features": "step-free; window", "seats": 2,
        "available": "yes", "cost": "", "x": "", "y": "",
    },
    Role.ENTITIES: {
        "entity": "Alex Example", "size": 12, "name": "", "group": "Finance", "head": "", "role": "Manager",
        "people": 1, "needs": "step-free", "current room": "101", "days": "Mon Tue Thu",
        "choices": "", "split": "",
    },
    Role.CONSTRAINTS: {
        "kind": "not_sharing", "subject": "Alex Example", "target": "", "mode": "soft", "weight": "",
        "limit": "",
    },
    Role.STANDARDS: {"role": "Manager", "size": 12},
    Role.DISTANCES: {"from": "", "to": "", "distance": ""},
}  # fmt: skip
_CHOICES = {
    "kind": list(KINDS), "mode": list(map(str, Mode)), "available": ["yes", "no"], "split": ["yes", "no"],
}  # fmt: skip
_SETS = (
    ("group: Sales", "As a subject or a target: everyone with that value, in any column of yours."),
    ("role: *Director*", "The same, where * stands for any text."),
    ("everyone", "All entities."),
    ("each group", "As a subject: the rule once for each group. Likewise for any other column."),
    ("type: Lab", "Rooms, by any column. Likewise floor: 2, floor: North/2 and building: North."),
    ("each floor", "As a subject: the rule once for each floor. Likewise each building and each room."),
)
_LISTS = {
    (Role.ENTITIES, "head"): Role.ENTITIES,
    (Role.ENTITIES, "role"): Role.STANDARDS,
    (Role.ENTITIES, "current room"): Role.ROOMS,
    (Role.CONSTRAINTS, "subject"): Role.ENTITIES,
    (Role.CONSTRAINTS, "target"): Role.ENTITIES,
    (Role.ENTITIES, "choices"): Role.ROOMS,
    (Role.DISTANCES, "from"): Role.ROOMS,
    (Role.DISTANCES, "to"): Role.ROOMS,
}


def template() -> bytes:
    book = Book("Office space template")
    for role, example in _EXAMPLES.items():
        sheet = book.sheet(role.title())
        sheet.hide_gridlines(0)
        sheet.freeze_panes(1, 0)
        for index, (column, cell) in enumerate(example.items()):
            # As text, or Excel would turn room 010 into 10 and room 1-2 into a date.
            style = book.style(num_format="General" if column in NUMBERS else "@")
            sheet.set_column(index, index, 11 if column in NUMBERS else 19, style)
            book.heading(sheet, 0, index, column)
            book.write(sheet, 1, index, cell, style)
            hint = {"input_title": column, "input_message": _hint(role, column)}
            sheet.data_validation(1, index, _ROWS, index, {**hint, **_validation(role, column)})
    rows = [(name, kind.meaning, kind.weight) for name, kind in KINDS.items()]
    book.table("Help", ("What to write", "What it means", "Default weight"), [*rows, (), *_SETS])
    return book.close()


def _hint(role: Role, column: str) -> str:
    return COLUMNS[role][column].meaning + (", in m²." if column in ("area", "size") else ".")


def _validation(role: Role, column: str) -> Mapping[str, Any]:
    if column in _CHOICES:
        return {"validate": "list", "source": _CHOICES[column]}
    if source := _LISTS.get((role, column)):
        # Only an offer: a subject or a target may also be a room or a set.
        cells = f"={source.title()}!$A$2:$A${_ROWS}"
        return {"validate": "list", "source": cells, "show_error": False}
    return {"validate": "any"}
