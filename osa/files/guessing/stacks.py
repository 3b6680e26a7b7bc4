"""A stack plan: desks by floor or wing, and teams by floor. Beside finer lists they are summaries."""

from collections.abc import Sequence
from dataclasses import replace

from osa.files.formats.spreadsheets import HIDDEN
from osa.files.guessing.organisation import says_team
from osa.files.guessing.profiles import Profile, profiles
from osa.files.guessing.roles import best_guess, first_rows
from osa.files.guessing.scales import with_scales
from osa.files.guessing.sieve import sifted
from osa.files.table import Layout, Role, Table, cell_at
from osa.files.values import fold, is_placeholder, number_or_none, text
from osa.files.vocabulary import missing_columns
from osa.model import Unit


def with_stack_found(tables: Sequence[Table], others: Sequence[Table], unit: Unit | None) -> list[Table]:
    """`others` are understood already."""
    found = list(tables)
    for role in (Role.ROOMS, Role.ENTITIES):
        read = [table for table in (*found, *others) if _is_read(table)]
        if any(role in table.layout.gives for table in read):
            continue
        for index, table in enumerate(found):
            if _is_read(table) or HIDDEN in table.layout.notes:
                continue
            if better := _as_spaces(table, unit) if role is Role.ROOMS else _as_teams_by_place(table, read):
                found[index] = better
                break
    return found


def _is_read(table: Table) -> bool:
    role, columns = table.layout.role, table.layout.columns
    return (
        role is not None
        and "room" not in missing_columns(role, columns)
        and (role is not Role.ENTITIES or not missing_columns(role, columns))
    )


def _as_spaces(table: Table, unit: Unit | None) -> Table | None:
    """Rows that count desks and have no room numbers go by their floor, or by its part."""
    guess = best_guess(table, Role.ROOMS)
    floor = guess.get("floor")
    if floor is None or "room" in guess.columns or "seats" not in guess.columns:
        return None
    place = [each for each in (guess.get("building"), floor) if each]
    parts = [each for each in guess.free if not each.is_numeric and not says_team(each) and each.fill > 0.7]
    keys = [each for each in (floor, *parts) if _tell_apart([*place, each])]
    key = max(keys, key=lambda each: each.fill, default=None)
    if key is None:
        return None
    note = f"Each row is read as one space, which goes by its '{key.header}'."
    layout = replace(guess.layout, columns={**guess.columns, "room": key.place})
    return with_scales([table.laid_out(replace(layout, notes=(*layout.notes, note)))], (), unit)[0]


def _tell_apart(columns: Sequence[Profile]) -> bool:
    """A blank is as the cell above, as in a pivot table. A row whose last is blank is a total."""
    rows: list[tuple[str, ...]] = []
    for row in zip(*(each.values for each in columns), strict=True):
        if row[-1]:
            rows.append(
                tuple(own or above for own, above in zip(row, rows[-1] if rows else row, strict=True))
            )
    return len(set(rows)) == len(rows) >= len(columns[0].values) / 2


def _as_teams_by_place(table: Table, read: Sequence[Table]) -> Table | None:
    """A column for each room, which counts each team's people there, becomes a row for each count."""
    rooms = {
        fold(text(cell_at(each.rows[row], each.layout.columns["room"])))
        for each in map(sifted, read)
        if each.layout.role is Role.ROOMS
        for row in each.body
        if row not in each.layout.sifting.skipped
    } - {""}
    for header in first_rows(table)[:10]:
        if len(rooms.intersection(fold(text(cell)) for cell in table.rows[header])) < 2:
            continue
        columns = profiles(table, header)
        places = [each for each in columns if fold(each.header) in rooms]
        team = max(filter(says_team, columns), key=lambda each: len(each.distinct), default=None)
        # A column for a floor that is not listed would lose its people.
        rest = [e for e in columns if e.is_numeric and e not in places and not e.says(r"total|sum|gesamt")]
        if team and not rest and all(each.is_whole or not each.sample for each in places):
            return _unpivoted(table, header, team, places)
    return None


def _unpivoted(table: Table, header: int, team: Profile, places: Sequence[Profile]) -> Table:
    fullest = max(places, key=lambda each: len(each.sample))
    teams = sifted(
        table.laid_out(Layout(Role.ENTITIES, header, {"entity": team.place, "people": fullest.place}))
    )
    rows = [
        (f"{name} ({place.header})", name, count, place.header)
        for row in teams.body
        if row not in teams.layout.sifting.skipped and (name := text(cell_at(table.rows[row], team.place)))
        for place in places
        if not is_placeholder(count := cell_at(table.rows[row], place.place)) and number_or_none(count) != 0
    ]
    note = "It is read as where each team sits today, with a row for each of its counts."
    columns = {"entity": 0, "group": 1, "people": 2, "current room": 3}
    headers = ("Name", team.header, "People", "Current room")
    return Table(table.file, table.sheet, (headers, *rows), Layout(Role.ENTITIES, 0, columns, notes=(note,)))
