"""Cells to understood tables: the steps of guessing, in their order."""

import datetime
from collections.abc import Iterator, Mapping, Sequence

from osa.files.guessing.bands import with_bands_joined
from osa.files.guessing.choices import Recall, recalled
from osa.files.guessing.dates import with_room_numbers_restored
from osa.files.guessing.events import is_from_log, people_in, without_events
from osa.files.guessing.leavers import with_rows_left_out
from osa.files.guessing.organisation import with_levels
from osa.files.guessing.roles import split, understand
from osa.files.guessing.scales import with_scales
from osa.files.guessing.seating import with_seating_found
from osa.files.guessing.sections import with_headings_as_teams
from osa.files.guessing.sieve import sifted
from osa.files.guessing.squares import as_places, square_layout
from osa.files.guessing.stacks import with_stack_found
from osa.files.table import Role, Table
from osa.model import Unit


def understood(
    tables: Sequence[Table],
    others: Sequence[Table] = (),
    *,
    columns: Mapping[str, str] = {},
    unit: Unit | None = None,
    recall: Recall | None = None,
    all_rows: bool = False,
) -> list[Table]:
    """Guess how each table is read. `others` are understood already. The options are those of `load`.

    All that is guessed goes into the layouts and the cells, so that stored work never reads differently.
    """
    given = [table for table in tables if table.layout.role]
    fresh = [(table, without_events(table)) for table in tables if not table.layout.role]
    logs = [log for _, log in fresh if log]
    parts = [part for table, log in fresh if not log for part in _parts(table)]
    parts = [recalled(part, recall) if recall and not part.layout.role else part for part in parts]
    parts = with_seating_found(parts, [*given, *others], columns, unit)
    settled = [part for part in parts if part.layout.role or part.layout.resembles]
    known = [*given, *settled, *others]
    guessed = understand([part for part in parts if part not in settled], columns, known)
    roles = {table.layout.role for table in guessed}
    known = [table for table in known if table.layout.role not in roles]
    found = with_room_numbers_restored(settled + with_scales(guessed, known, unit), known)
    found = [with_headings_as_teams(table) for table in with_stack_found(found, known, unit)]
    found = [with_levels(as_places(table, [*found, *known])) for table in found]
    today = datetime.date.today()
    found = [sifted(table if all_rows else with_rows_left_out(table, today)) for table in found]
    has_people = any(
        Role.ENTITIES in t.layout.gives and not is_from_log(t) for t in (*given, *found, *others)
    )
    logged = {} if has_people else {id(t): people for t, log in fresh if log and (people := people_in(t))}
    if logged:
        tables = [logged.get(id(table), table) for table in tables]
        return understood(tables, others, columns=columns, unit=unit, recall=recall, all_rows=all_rows)
    return given + found + logs


def _parts(table: Table) -> Iterator[Table]:
    if square := square_layout(table):
        yield table.laid_out(square)
    else:
        yield from split(with_bands_joined(table))
