"""What the planner is asked, or must be told, about how their tables were understood."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from osa.files.faults import Fault
from osa.files.table import EVENTS, UNREAD, Role, Table, cell_at
from osa.files.values import is_placeholder, number_or_none, text
from osa.files.vocabulary import NUMBERS, missing_columns
from osa.wording.words import listing

NOUNS = {
    Role.ROOMS: "rooms",
    Role.DESKS: "desks",
    Role.ENTITIES: "people",
    Role.CONSTRAINTS: "rules",
    Role.STANDARDS: "space standards",
    Role.DISTANCES: "distances",
    Role.CLOSENESS: "who should be near whom",
    Role.TEAMS: "teams",
}
_LACKING = {"area": "'area' column, and no seats to plan by", "entity": "column of names or ids"}
_SHOWN_VALUES = 3


class Candidate(NamedTuple):
    place: int
    """Its index among the table's columns."""
    header: str
    values: tuple[str, ...]
    """Its first few different ones."""

    def __str__(self) -> str:
        return f"'{self.header}' ({', '.join(self.values) or 'empty'})"


@dataclass(frozen=True)
class Question:
    """Which of a table's columns is this one? `choices.answered` takes the answer."""

    column: str
    candidates: tuple[Candidate, ...]
    is_optional: bool
    """Whether 'none of them' is an answer."""
    fault: Fault
    """Stands among the reading's faults until the question is answered."""

    @property
    def text(self) -> str:
        return f"Which column is the {self.column}?"


class PassedOver(NamedTuple):
    table: int
    """Its index among the dataset's tables."""
    resembles: Role | None
    message: str


def questions(table: Table) -> list[Question]:
    """About the columns that have rivals, and those that are required and were not found."""
    layout = table.layout
    if layout.role is None:
        return []
    found = []
    for column, rivals in layout.doubts.items():
        candidates = tuple(candidate(table, place) for place in rivals)
        said = f"{listing(list(map(str, candidates)))} could each be the {column} column."
        others = {name: place for name, place in layout.columns.items() if name != column}
        is_optional = column not in missing_columns(layout.role, others)
        found.append(Question(column, candidates, is_optional, _fault(table, column, said)))
    for column in missing_columns(layout.role, layout.columns):
        seen = listing([f"'{name}'" for name in table.headers], most=12)
        lacking = _LACKING.get(column, f"'{column}' column")
        said = f"This looks like {NOUNS[layout.role]}, but has no {lacking}: the headers are {seen}."
        found.append(Question(column, _spare(table, column), False, _fault(table, column, said)))
    return found


def passed_over(tables: Sequence[Table]) -> list[PassedOver]:
    """The files of which nothing is used, and the tables of rules that were passed over."""
    used = {table.file for table in tables if table.layout.role}
    found: dict[str, PassedOver] = {}
    for index, table in enumerate(tables):
        role = table.layout.resembles
        is_rules = role in (Role.CONSTRAINTS, Role.CLOSENESS)
        if table.layout.role or (table.file in used and not is_rules):
            continue
        source = table.source if is_rules else table.file
        if source not in found or (role and not found[source].resembles):
            found[source] = PassedOver(index, role, f"{source} is not used. {why_unused(table)}")
    return list(found.values())


def why_unused(table: Table) -> str:
    if table.layout.notes and (table.layout.resembles or EVENTS in table.layout.notes):
        return table.layout.notes[-1]
    seen = listing([f"'{name}'" for name in table.headers], most=6)
    return f"Its headers ({seen}) are not those of rooms, people, rules or standards."


def _fault(table: Table, column: str, message: str) -> Fault:
    fault = table.fault(message, table.layout.header if table.layout.header >= 0 else None)
    option = f'"{column}=HEADER"' if " " in column else f"{column}=HEADER"
    return replace(fault, flag=f"--column {option}")


def _spare(table: Table, column: str) -> tuple[Candidate, ...]:
    """The columns that are not read, and hold the right sort of thing."""
    # A whole floor may be one space.
    read = {place for name, place in table.layout.columns.items() if (column, name) != ("room", "floor")}
    spare = (candidate(table, place) for place in range(table.width) if place not in read)
    return tuple(
        each
        for each in spare
        if each.values and (column not in NUMBERS or any(number_or_none(v) is not None for v in each.values))
    )


def candidate(table: Table, place: int) -> Candidate:
    values: dict[str, None] = {}
    for value in _values(table, place):
        values[value if len(value) <= 30 else f"{value[:29]}…"] = None
        if len(values) == _SHOWN_VALUES:
            break
    return Candidate(place, table.headers[place], tuple(values))


def _values(table: Table, place: int) -> Iterator[str]:
    """A row that is passed over only for want of columns counts, since these values help to pick them."""
    skipped = table.layout.sifting.skipped
    cells = (cell_at(table.rows[row], place) for row in table.body if skipped.get(row, UNREAD) == UNREAD)
    return (text(cell) for cell in cells if not is_placeholder(cell) and cell != table.headers[place])
