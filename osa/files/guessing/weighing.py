"""The tables' columns, weighed against each other once each table has a role."""

from collections.abc import Sequence
from statistics import median

from osa.files.guessing.columns import CAPACITY_AS_AREA, CAPACITY_AS_SEATS, ColumnGuess
from osa.files.guessing.desks import find_current_desk, weigh_desks
from osa.files.guessing.names import bare_name
from osa.files.guessing.occupants import find_occupants
from osa.files.guessing.people import Estate, share_among, weigh_people
from osa.files.guessing.places import weigh_places
from osa.files.guessing.profiles import Profile, profiles
from osa.files.table import Role, Table
from osa.files.values import unit_in
from osa.files.vocabulary import COLUMNS

_MOST_IN_AN_OFFICE = 6
"""A typical capacity of no more than this counts people, since rooms are larger than that in any unit."""


def weigh(guesses: Sequence[ColumnGuess], others: Sequence[Table] = ()) -> None:
    """Revise the guesses. `others` are understood already, and are only consulted."""
    rooms = [guess for guess in guesses if guess.role is Role.ROOMS]
    staff = [guess for guess in guesses if guess.role is Role.ENTITIES]

    def columns(role: Role, *names: str) -> list[Profile]:
        guessed = [each for g in guesses if g.role is role for name in names if (each := g.get(name))]
        return guessed + [
            profiles(table, table.layout.header)[table.layout.columns[name]]
            for table in others
            for name in names
            if table.layout.role is role and table.layout.columns.get(name, table.width) < table.width
        ]

    is_sized = bool(columns(Role.ENTITIES, "size", "size per person") or columns(Role.STANDARDS, "size"))
    for guess in guesses:
        if guess.role is Role.DESKS:
            weigh_desks(guess)
    for guess in rooms:
        weigh_places(guess)
        if guess.complete:
            find_occupants(guess)
        _count_seats(guess, is_unsized=bool(columns(Role.ENTITIES, "entity", "last name")) and not is_sized)
        for today in columns(Role.ENTITIES, "current room"):
            _number_as_staff_do(guess, today)
    if not staff:
        return
    numbers = columns(Role.ROOMS, "room")
    repeat = sum(len(each.values) for each in numbers) > len({v for each in numbers for v in each.distinct})
    estate = Estate(
        _names([*numbers, *columns(Role.DESKS, "desk", "room")]),
        _names([each for each in columns(Role.ROOMS, "name") if each.variety > 0.8]),
        _names(columns(Role.ROOMS, "building") if repeat else []),
        _names(columns(Role.STANDARDS, "role")),
    )
    for guess in staff:
        weigh_people(guess, estate)
        find_current_desk(guess)
        if (columns(Role.ROOMS, "seats") or columns(Role.DESKS, "desk")) and not columns(Role.ROOMS, "area"):
            _count_people(guess)


def _names(columns: Sequence[Profile]) -> set[str]:
    return {bare_name(value) for each in columns for value in each.distinct}


def _count_seats(guess: ColumnGuess, is_unsized: bool) -> None:
    """A capacity is the area only while something else is measured in area too."""
    capacity = guess.get("area")
    if capacity is None or guess.notes.get("area") != CAPACITY_AS_AREA.format(capacity.header):
        return
    is_count = capacity.is_whole and not unit_in(capacity.header)
    if is_count and guess.lacks("seats") and (is_unsized or median(capacity.numbers) <= _MOST_IN_AN_OFFICE):
        guess.take("seats", capacity, CAPACITY_AS_SEATS.format(capacity.header))


def _count_people(guess: ColumnGuess) -> None:
    """Beside rooms that have only desks, the size of a team is its head count."""
    key, size = guess.get("entity"), guess.get("size")
    if key is None or size is None or "size" in guess.settled or not guess.lacks("people"):
        return
    is_team = COLUMNS[Role.ENTITIES]["group"].rank(key.header) is not None
    if is_team and size.is_whole and not unit_in(size.header) and not size.says(r"\b(area|space)\b"):
        guess.take(
            "people", size, f"'{size.header}' is read as a number of people, since rooms have no areas."
        )


def _number_as_staff_do(guess: ColumnGuess, today: Profile) -> None:
    """Of a room's number and its id in some system, the staff list may know only the second."""
    known = [each for each in (guess.get("room"), guess.get("name")) if each]
    if "room" in guess.settled or not today.sample or share_among(today, _names(known)) > 0.2:
        return
    for each in guess.free:
        if each.is_coded and each.could_identify and share_among(today, _names([each])) >= 0.8:
            guess.take(
                "room", each, f"Rooms go by '{each.header}', as the staff list's '{today.header}' does."
            )
            if known and guess.lacks("name"):
                guess.take("name", known[0])
            return
