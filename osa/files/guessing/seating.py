"""Seating lists: tables of desks, and of rooms with their occupants. Their shape gives them away."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from osa.files.building.occupants import names_in
from osa.files.formats.spreadsheets import HIDDEN
from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.desks import lists_desks, vacancies, weigh_desks
from osa.files.guessing.occupants import commas_part_names, find_occupants, first_occupants
from osa.files.guessing.phrases import place_named
from osa.files.guessing.places import weigh_places
from osa.files.guessing.roles import best_guess, first_rows
from osa.files.guessing.scales import with_scales
from osa.files.table import Layout, Role, Table, filled
from osa.files.vocabulary import says_vacant
from osa.model import Unit

_TITLE_ROWS = 10


def with_seating_found(
    tables: Sequence[Table], others: Sequence[Table], named: Mapping[str, str], unit: Unit | None
) -> list[Table]:
    """Those that are no seating list stay as they are. `others` are understood already."""
    found = [
        table
        if table.layout.role
        else _as_seating(table, [t for t in (*tables, *others) if t is not table], named)
        for table in tables
    ]
    found = [
        new if new is old else with_scales([new], (), unit)[0] for old, new in zip(tables, found, strict=True)
    ]
    desk_lists = sum(table.layout.role is Role.DESKS for table in found)
    if desk_lists:
        found = [table if table.layout.role else _as_rooms_of_desks(table, named) for table in found]
    return _without_copies(tables, list(map(_placed_by_name, found))) if desk_lists > 1 else found


def _as_rooms_of_desks(table: Table, named: Mapping[str, str]) -> Table:
    """Beside their desks, rooms need no size."""
    guess = best_guess(table, Role.ROOMS, named)
    room = guess.get("room")
    if room is None or guess.complete or not guess.tells("room") or room.place or room.variety < 0.9:
        return table
    if any(each.names_people or each.is_numeric for each in guess.free) or HIDDEN in table.layout.notes:
        return table
    weigh_places(guess)
    return _laid_out(table, guess.layout).with_column("seats")


def _laid_out(table: Table, layout: Layout) -> Table:
    return table.laid_out(replace(layout, notes=table.layout.notes + layout.notes))


def _as_seating(table: Table, beside: Sequence[Table], named: Mapping[str, str]) -> Table:
    layout = next(_layouts(table, beside, named), None) if HIDDEN not in table.layout.notes else None
    return _laid_out(table, layout) if layout else table


def _layouts(table: Table, beside: Sequence[Table], named: Mapping[str, str]) -> Iterator[Layout]:
    """The header is the first row that is about as full as any."""
    widths = {row: len(filled(table.rows[row])) for row in first_rows(table)[:_TITLE_ROWS]}
    for header in [row for row, width in widths.items() if width >= 0.7 * max(widths.values())][:1]:
        desks = ColumnGuess(table, Role.DESKS, header, named)
        weigh_desks(desks)
        if "desk" in desks.named:
            yield desks.layout
        if lists_desks(desks) and "entity" not in named:
            # With every desk taken it may list just the people, and another table has the whole count.
            is_full = desks.layout.has_occupants and not any(vacancies(desks))
            if not (is_full and any(map(_counts_seats, beside))):
                yield desks.layout
        rooms = ColumnGuess(table, Role.ROOMS, header, named)
        if rooms.tells("room") and not rooms.complete and _lists_occupied_rooms(rooms):
            yield rooms.layout
        if rooms.complete and not beside and _has_vacant_rooms(rooms):
            yield rooms.layout


def _counts_seats(table: Table) -> bool:
    layout = table.layout if table.layout.role else best_guess(table, Role.ROOMS).layout
    return {"room", "seats"} <= layout.columns.keys()


def _has_vacant_rooms(guess: ColumnGuess) -> bool:
    """Rooms with their sizes, under whose Name are people and vacancies."""
    room, name = guess.get("room"), guess.get("name")
    if not (
        room and name and room.is_coded and room.place < name.place and any(map(says_vacant, name.distinct))
    ):
        return False
    guess.drop("name")
    find_occupants(guess)
    weigh_places(guess)
    return guess.layout.has_occupants


def _lists_occupied_rooms(guess: ColumnGuess) -> bool:
    """With no sizes, it would pass for a list of people, but for its vacancies or its several names a row."""
    find_occupants(guess)
    names = [place for column, place in guess.columns.items() if column.startswith("occupant")]
    if not names or min(names) < guess.columns["room"]:
        return False
    weigh_places(guess)
    cells = first_occupants(guess)
    commas = commas_part_names(cells)
    is_by_room = "occupant 2" in guess.columns or any(len(names_in(cell, commas)) > 1 for cell in cells)
    may_have_sizes = any(each.is_numeric for each in guess.free)
    return not may_have_sizes and (is_by_room or any(map(says_vacant, filter(None, cells))))


def _placed_by_name(table: Table) -> Table:
    """One sheet a floor or a building says which in its name."""
    layout, place = table.layout, place_named(table.name)
    if layout.role is not Role.DESKS or place is None or place in layout.columns:
        return table
    layout = replace(layout, floor=table.name) if place == "floor" else replace(layout, building=table.name)
    note = f"The {place} of these desks is taken from the name '{table.name}'."
    return table.laid_out(replace(layout, notes=(*layout.notes, note)))


def _without_copies(before: Sequence[Table], tables: Sequence[Table]) -> list[Table]:
    """A workbook may hold the same desks again, as they were last year or as they might be."""
    kept = list(tables)
    for index, table in enumerate(tables):
        if first := next((other for other in kept[:index] if _repeats(table, other)), None):
            note = f"It looks like desks, but {first.source} is read instead."
            layout = Layout(header=table.layout.header, notes=(note,), resembles=Role.DESKS)
            kept[index] = before[index] if before[index].layout.role else table.laid_out(layout)
    return kept


def _repeats(table: Table, other: Table) -> bool:
    if not all(each.layout.role is Role.DESKS and each.layout.has_occupants for each in (table, other)):
        return False
    ours, theirs = _desks(table), _desks(other)
    return len(ours & theirs) > len(ours) / 2


def _desks(table: Table) -> set[tuple[object, ...]]:
    layout = table.layout
    rows = map(table.cells, table.body)
    return {
        (layout.building, layout.floor, *map(row.get, ("building", "floor", "room", "desk"))) for row in rows
    }
