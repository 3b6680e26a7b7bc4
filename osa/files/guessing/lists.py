"""What a table is to the list of people beside it: more people, more about them, or their teams."""

import re
from collections.abc import Iterable, Mapping

from osa.files.building.roster import plain
from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.organisation import says_team
from osa.files.guessing.people import SAYS_HEAD, full_names
from osa.files.guessing.profiles import Profile, profiles
from osa.files.table import Role, Table
from osa.files.values import fold, text
from osa.files.vocabulary import AREAS, words

SAME_PEOPLE = 0.5
"""With more than this share of its people in another, a list is about the same people."""
_OF_PEOPLE = re.compile(
    r"staff|people|employee|person|student|phd|postdoc|contractor|consultant|intern|temps|agency|visitor"
    r"|fellow|starter|joiner|hires|mitarbeiter"
)
_OF_OUTSIDERS = re.compile(r"contact|supplier|vendor|customer|client|emergency|author|approv|revision|histor")
_AMOUNTS = {*AREAS, "people"}


def adds_to(guess: ColumnGuess, main: ColumnGuess, is_favourite: bool) -> bool:
    """Whether a table is read with the main list. `is_favourite`: it would pass for a list on its own."""
    key = guess.get("entity") or guess.get("last name")
    if key is None:
        return False
    if (shared := share_in_common(guess, main)) > SAME_PEOPLE:
        # An older copy of the list, or one that gives other sizes, would contradict it.
        is_copy = set(map(fold, guess.headers)) <= set(map(fold, main.headers))
        is_rival = all(_AMOUNTS & each.columns.keys() for each in (guess, main))
        is_one_each = key.variety >= 0.9 or "last name" in guess.columns
        return not (is_copy or is_rival) and is_one_each and (is_favourite or shared >= 0.8)
    name = words(guess.table.name)
    if _OF_OUTSIDERS.search(name) and not _OF_PEOPLE.search(name):
        return False
    is_named = bool(_names(guess)) or guess.tells("entity") or "size" in guess.columns
    return is_named and (is_favourite or bool(_OF_PEOPLE.search(name)))


def share_in_common(one: ColumnGuess, other: ColumnGuess) -> float:
    """How much of the first list is in the second. Names go first, as two lists may each number from 1."""
    for marks in (_names, _emails, _ids):
        if (ours := marks(one)) and (theirs := marks(other)):
            return len(ours & theirs) / len(ours)
    return 0


def _names(guess: ColumnGuess) -> set[str]:
    named = next((each for each in map(guess.get, ("name", "entity")) if each and each.names_people), None)
    return _plain(named.values if named else full_names(guess))


def _emails(guess: ColumnGuess) -> set[str]:
    column = next(
        (each for each in guess.profiles if each.share_like("@") > 0.8 and each.variety > 0.8), None
    )
    return _plain(column.values if column else ())


def _ids(guess: ColumnGuess) -> set[str]:
    return _plain(said for each in map(guess.get, ("entity", "name")) if each for said in each.values)


def _plain(values: Iterable[str]) -> set[str]:
    return {plain(said) for said in values if said}


def lists_people(guess: ColumnGuess) -> bool:
    """And not teams, or rooms that belong to them."""
    key = guess.get("entity")
    return "last name" in guess.columns or bool(key and not says_team(key) and "people" not in guess.columns)


def teams_in(table: Table, header: int) -> set[str]:
    """The teams, departments and the like that several of its rows belong to."""
    columns = (
        each for each in profiles(table, header) if says_team(each) or each.place in table.layout.levels
    )
    return {fold(said) for each in columns if each.variety < 0.8 for said in each.distinct}


def as_teams(guesses: Mapping[Role, ColumnGuess], teams: set[str]) -> ColumnGuess | None:
    """The table as one with a row for each of these teams, if that is what it is."""
    people, rooms = guesses[Role.ENTITIES], guesses[Role.ROOMS]
    if not teams or guesses[Role.CONSTRAINTS].tells("kind") or "last name" in people.columns:
        return None
    # Any column of small numbers may happen to hold the codes of teams.
    named = (each for each in people.profiles if says_team(each) or not each.is_numeric)
    naming = [each for each in named if each.share(lambda cell: fold(text(cell)) in teams) >= 0.5]
    key = max(naming, key=lambda each: len(each.distinct), default=None)
    room = rooms.get("room")
    has_rooms = rooms.complete and room is not None and (rooms.tells("room") or room.is_coded)
    if key is None or key.variety < 0.6 or has_rooms:
        return None
    if any(_is_of_people(each, people) for each in people.profiles if each not in naming):
        return None
    guess = ColumnGuess(people.table, Role.TEAMS, people.header)
    guess.take("team", guess.profiles[key.place])
    return guess


def _is_of_people(column: Profile, guess: ColumnGuess) -> bool:
    is_key = column is guess.get("entity") or column is guess.get("name")
    return (
        is_key
        and not says_team(column)
        and not column.says(f"{SAYS_HEAD}|contact|owner|director|note|comment")
    )
