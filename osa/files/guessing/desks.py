"""Whether a row of a table is a desk. Lists of people name desks too, and lists of rooms count them."""

from collections import Counter
from statistics import median

from osa.files.building.desks import stem
from osa.files.building.occupants import unnumbered
from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.occupants import fillers, find_occupants, first_occupants
from osa.files.guessing.phrases import looks_like_floor
from osa.files.guessing.profiles import Profile, determines
from osa.files.guessing.resources import kinds_of_resource
from osa.files.table import Role
from osa.files.values import text
from osa.files.vocabulary import CAPACITY, COLUMNS, TABLE_NAMES, availability, says_vacant, words

_DESK = COLUMNS[Role.DESKS]["desk"]
_OF_SOMETHING_ELSE = (
    r"\b(employee|staff|person\w*|worker|user|position|post|job|vacancy|requisition|badge|phone|extension"
    r"|asset|serial|locker|parking|cost|room|office|floor|building)\b"
)
_AREA, _SEATS = (COLUMNS[Role.ROOMS][column] for column in ("area", "seats"))


def weigh_desks(guess: ColumnGuess) -> None:
    _find_number(guess)
    room = guess.get("room")
    if room and "room" not in guess.settled and _AREA.rank(room.header) is not None and room.is_numeric:
        guess.drop("room")
    if desk := guess.get("desk"):
        if guess.lacks("type") and (kinds := kinds_of_resource(guess.free)):
            guess.take("type", kinds)
        find_occupants(guess)
        _find_floor(guess, desk)
        _check_availability(guess)


def find_current_desk(guess: ColumnGuess) -> None:
    """Of a list of people, which may well come before the desks do."""
    found = [each for each in guess.free if _DESK.is_telling(each.header) and each.is_coded]
    if found and guess.lacks("current desk"):
        guess.take("current desk", found[0])


def _find_number(guess: ColumnGuess) -> None:
    """The one that is written on the desk, and not a system's own."""
    if "desk" in guess.settled:
        return
    headed = [each for each in guess.free_with("desk") if _DESK.is_telling(each.header)]
    numbers = [each for each in headed if each.is_coded and each.fill >= 0.9]
    if numbers:
        guess.take("desk", max(numbers, key=lambda each: (round(each.variety, 1), not each.is_whole)))
    elif not headed:
        for each in guess.free:
            if each.is_coded and each.could_identify and not each.says(_OF_SOMETHING_ELSE):
                guess.take("desk", each, f"Each row is read as a desk, whose number is in '{each.header}'.")
                return


def _find_floor(guess: ColumnGuess, desk: Profile) -> None:
    if not guess.lacks("floor"):
        return
    stems = list(map(stem, desk.values))
    for each in guess.free:
        is_floor = (
            each.fill > 0.9 and each.variety <= 0.5 and each.share(lambda c: looks_like_floor(text(c))) > 0.9
        )
        if is_floor and (
            looks_like_floor(each.header) or (len(each.distinct) > 1 and determines(stems, each.values))
        ):
            guess.take("floor", each, f"'{each.header}' is taken for the floor column, by what is in it.")
            return


def _check_availability(guess: ColumnGuess) -> None:
    """Of a desk, 'available' as often means that nobody is at it."""
    if "available" in guess.settled:
        return
    spec = COLUMNS[Role.DESKS]["available"]
    column = next(
        (e for e in reversed(guess.free_with("available")) if spec.rank(e.header) is not None), None
    )
    if column is None:
        return
    closed = [availability(said, column.header) is False for said in column.values]
    seated = [not is_free for is_free in vacancies(guess)]
    if any(seated) and sum(map(all, zip(closed, seated, strict=True))) > sum(seated) / 2:
        guess.drop("available")
        guess.notes["available"] = f"'{column.header}' says which desks are free today, so it closes none."
    elif any(closed):
        guess.take("available", column)


def vacancies(guess: ColumnGuess) -> list[bool]:
    """For each row, whether it names nobody. Empty where the table has no occupants."""
    names = first_occupants(guess)
    nobody = fillers(list(filter(None, names)))
    return [not name or says_vacant(name) or unnumbered(name) in nobody for name in names]


def lists_desks(guess: ColumnGuess) -> bool:
    desk = guess.get("desk")
    if desk is None or desk.fill < 0.9 or not desk.is_coded or _counts_seats(guess):
        return False
    place = [each for column in ("building", "floor", "room") if (each := guess.get(column))]
    addresses = Counter(zip(*(each.values for each in (*place, desk)), strict=True))
    if len(addresses) < 0.75 * addresses.total():  # As in a log of bookings.
        return False
    room, vacant = guess.get("room"), vacancies(guess)
    is_by_room = room is not None and len(room.distinct) > 0.9 * len(room.values)
    if desk.is_whole and is_by_room:  # A count of each room's desks.
        return False
    is_named = bool(TABLE_NAMES[Role.DESKS].search(words(guess.table.name))) or _says_each_is_one(guess)
    names = [place for column, place in guess.columns.items() if column.startswith("occupant")]
    # Only a list of desks has the empty ones. Failing those, it begins with the desk, or says what it is.
    is_about_desks = any(vacant) or not names or desk.place < min(names) or is_named
    if guess.tells("desk"):
        return is_about_desks and (bool(names) or not _is_about_others(guess))
    if any(_AREA.rank(each.header) is not None and each.is_numeric for each in guess.free):
        return False
    if is_by_room:
        return False
    in_banks = 1 < len(set(map(stem, desk.distinct))) <= 0.6 * len(desk.distinct)
    if any(vacant):
        return is_named or (in_banks and (bool(place) or desk.share_like(r"\w\W\w+\W\w") > 0.9))
    return is_named and bool(place) and (not names or desk.place < min(names))


def _says_each_is_one(guess: ColumnGuess) -> bool:
    """A booking system gives each row its kind. Rooms of the type 'Hot desks' hold more than one."""
    capacities = (each for each in guess.free if CAPACITY.rank(each.header) is not None and each.numbers)
    is_single = all(median(each.numbers) <= 1 for each in capacities)
    has_people = any(COLUMNS[Role.ENTITIES]["entity"].is_telling(each.header) for each in guess.profiles)
    return is_single and not has_people and kinds_of_resource(guess.profiles) is not None


def _counts_seats(guess: ColumnGuess) -> bool:
    """Then a row is a room or a bank of desks."""
    return any(
        _SEATS.rank(each.header) is not None and max(each.numbers, default=0) > 1 for each in guess.free
    )


def _is_about_others(guess: ColumnGuess) -> bool:
    """People, rules or equipment, each with a desk."""
    desk = guess.columns["desk"]
    keys = COLUMNS[Role.ENTITIES]["entity"], COLUMNS[Role.CONSTRAINTS]["kind"]
    return any(
        each.place < desk
        and (each.says(r"\b(asset|serial)\b") or any(k.is_telling(each.header) for k in keys))
        for each in guess.free
    )
