"""What the files hold that is not used, and could change the answer. Every result says so in one line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from osa.files.building.inputs import TYPED_HERE, Inputs
from osa.files.building.reading import Reading
from osa.files.formats.spreadsheets import HIDDEN
from osa.files.guessing.bearing import SHARES, bearing, may_count_desks, may_name_teams
from osa.files.guessing.leavers import is_unknown_status
from osa.files.guessing.profiles import Profile, profiles
from osa.files.questions import Candidate, candidate, why_unused
from osa.files.table import FAULTY, Role, Table, filled
from osa.files.values import fold
from osa.wording.words import counted, listing

_OF_RULES = (Role.CONSTRAINTS, Role.STANDARDS, Role.DISTANCES, Role.CLOSENESS)
"""Their spare columns only comment on a row that is read."""


class Part(StrEnum):
    TABLE = "table"
    ROWS = "rows"
    LEFT_BEHIND = "left behind"
    """A table or rows that were unused when a workbook was exported, and so are not in it."""
    COLUMN = "column"


@dataclass(frozen=True)
class Unused:
    part: Part
    table: int
    """Its index among the dataset's tables, or -1 for what a workbook left behind."""
    key: str
    """What it is dismissed by. A column stays dismissed in a newer file."""
    name: str
    why: str
    place: int | None = None
    """Of a column, its index in the table."""


def find_unused(inputs: Inputs, reading: Reading) -> tuple[Unused, ...]:
    """Whole tables first. Those that were dismissed are among them."""
    here = set(map(table_key, inputs.tables))
    found = [
        Unused(
            Part.LEFT_BEHIND, -1, key, name, "The workbook does not hold it. Drop its file again to use it."
        )
        for key, name in inputs.left_behind.items()
        if not any(key.startswith(table) for table in here)
    ]
    for index, table in enumerate(inputs.tables):
        if table.layout.role is None or _lends_nothing(table):
            found += _table(index, table, inputs.tables)
            continue
        found += _faulty_rows(index, table)
        if table.layout.role not in _OF_RULES and table.file != TYPED_HERE and reading.counts[index]:
            found += _columns(index, table, reading, _short_name(table, inputs.tables))
    return tuple(sorted(found, key=lambda each: list(Part).index(each.part)))


def caveat(unused: Sequence[Unused]) -> str:
    """The one line, or nothing."""
    names = listing([each.name for each in unused], most=4)
    return names and f"Not used, and could change the answer: {names}."


def table_key(table: Table) -> str:
    return f"table {table.source}"


def _lends_nothing(table: Table) -> bool:
    """A forecast or a policy by team, of which only the teams' names are read."""
    return table.layout.role is Role.TEAMS and table.layout.columns.keys() == {"team"}


def _table(index: int, table: Table, tables: Sequence[Table]) -> Iterator[Unused]:
    """A cover sheet or a hidden one is passed over, unless the file was dropped for nothing else."""
    siblings = [other for other in tables if other.file == table.file]
    is_all_there_is = not any(other.layout.role for other in siblings) and table is max(siblings, key=_rows)
    is_list = len(table.full_rows) > 2 or any(
        len(each.sample) > 2 and each.names_people for each in profiles(table, table.layout.header)
    )
    if is_all_there_is or (HIDDEN not in table.layout.notes and (table.layout.resembles or is_list)):
        source = table.file if len(siblings) == 1 else f"the sheet '{table.sheet}' of {table.file}"
        name = f"{source} ({counted(_rows(table), 'row')})" if _rows(table) else source
        yield Unused(Part.TABLE, index, table_key(table), name, _why_not(table))


def _why_not(table: Table) -> str:
    if table.layout.role is None:
        return why_unused(table)
    spare = [f"'{header}'" for header in table.headers if header != table.header_of("team")]
    return f"It is about your teams, but nothing is planned by {listing(spare, 'or', most=7)}."


def _short_name(table: Table, tables: Sequence[Table]) -> str:
    """The only sheet of a file is called 'Report' or 'Sheet1', which tells nothing."""
    return table.name if sum(other.file == table.file for other in tables) > 1 else table.file


def _rows(table: Table) -> int:
    return sum(bool(filled(table.rows[row])) for row in table.body)


def _faulty_rows(index: int, table: Table) -> Iterator[Unused]:
    if rows := sorted(row + 1 for row, reason in table.layout.left_out.items() if reason == FAULTY):
        name = f"{counted(len(rows), 'row')} of {table.file} with problems"
        why = f"You left out {'row' if len(rows) == 1 else 'rows'} {listing(list(map(str, rows)))}."
        yield Unused(Part.ROWS, index, f"{table_key(table)}, {name}", name, why)


def desk_columns(table: Table) -> list[Candidate]:
    """The columns that may count the desks, of a list of rooms that is read without any."""
    layout = table.layout
    if layout.role is not Role.ROOMS or "seats" in layout.columns:
        return []
    spare = (each for each in profiles(table, layout.header) if each.place not in layout.columns.values())
    return [candidate(table, each.place) for each in spare if may_count_desks(each)]


def _lacking(column: Profile, table: Table, reading: Reading) -> str:
    """What the problem lacks and the column seems to hold, under a header that is not known."""
    layout = table.layout
    if layout.role is Role.ROOMS and may_count_desks(column):
        return "" if "seats" in layout.columns or any(r.seats for r in reading.rooms) else "numbers of desks"
    if layout.role is Role.ENTITIES and is_unknown_status(column) and column.place not in table.sieves:
        return "a status, which may mark leavers"
    is_of_people = Role.ENTITIES in layout.gives and "people" not in layout.columns
    if is_of_people and may_name_teams(column) and not any(entity.group for entity in reading.entities):
        return "teams"
    return ""


def _columns(index: int, table: Table, reading: Reading, source: str) -> Iterator[Unused]:
    read, sieves = table.layout.columns.values(), table.sieves
    live = table.without_rows(table.layout.left_out) if sieves else table
    spare = [each for each in profiles(live, table.layout.header) if each.place not in read]
    # A column by which rows are left out is used up, unless it has more to say of those that remain.
    spare = [each for each in spare if each.place not in sieves or each.is_dated or len(each.distinct) > 1]
    if not spare:
        return
    of_people = table.layout.role is Role.ENTITIES
    lacks_today = not any(entity.current_room for entity in reading.entities)
    rooms = {fold(room.id) for room in reading.rooms if of_people}
    people = {fold(e.label) for e in reading.entities if lacks_today and not of_people}
    sets = (name.partition(":") for rule in reading.listed for name in (rule.subject, *rule.targets))
    named_by_rules = {fold(header) for header, colon, _ in sets if colon}
    for column in spare:
        header = table.headers[column.place]
        if fold(header) not in named_by_rules and (
            holds := bearing(column, rooms, people) or _lacking(column, table, reading)
        ):
            key, name = f"column {header} of {table.layout.role}", f"the column '{header}' of {source}"
            values = [f"'{value}'" for value in candidate(live, column.place).values]
            examples = "" if column.is_dated else f", such as {listing(values)}"
            why = f"It seems to hold {holds}{examples}."
            if holds == SHARES:
                why += " OSA applies neither: each person counts in full on the days that they are in."
            yield Unused(Part.COLUMN, index, key, name, why, column.place)
