"""A room list's columns, weighed by what is in them: the number, the floor, the building and the type."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from osa.files.guessing.columns import ColumnGuess
from osa.files.guessing.phrases import is_room_use, looks_like_floor
from osa.files.guessing.profiles import Profile, are_twins, determines
from osa.files.values import text
from osa.files.vocabulary import header_words
from osa.model.order import natural

_NO_PLACE = (
    r"\b(department|division|team|group|org\w*|school|faculty|owner|occup\w*|tenant|manager|user|cost|centre"
    r"|center|charge\w*|budget|rate|use|type|category|class|status|condition|phase|year|date|survey\w*|height"
    r"|width|length|perimeter|volume|area|finish|colou?r|count|capacity|seats|desks|windows|doors|rating"
    r"|security|access|notes?|comments?|remarks?|version|revision|priority|fire|percent\w*|share|abteilung"
    r"|kostenstelle|nutzer|service|afdeling|departamento|reparto)\b"
)
"""Headers of what may well go with the floors, and is no place."""
_PART_OF_FLOOR = r"\b(zone|wing|side|core|sector|suite|corridor)\b"
_SAYS_FLOOR = r"\b(floor|level|storey|story)\b"
_SAYS_BUILDING = r"\b(building|site|campus|property|facility|asset|house|address|premises|location|block)\b"
_SAYS_TYPE = r"\b(type|use|usage|category|class\w*|function|description|standard)\b"


def weigh_places(guess: ColumnGuess) -> None:
    _find_number(guess)
    if room := guess.get("room"):
        _find_floor(guess, room)
        _find_building(guess, room)
        # Where each building has floor ids of its own, they go with the numbers only within it.
        if guess.lacks("floor") and "building" in guess.columns:
            _find_floor(guess, room)
    _find_type(guess)


def prefer_words(guess: ColumnGuess, column: str) -> None:
    """Of a code and its description, read the description."""
    code = guess.get(column)
    if code is None or column in guess.settled or code.is_worded or not code.sample:
        return
    kin = r"\b(" + "|".join(re.findall(r"[a-z]{4,}", header_words(code.header)) or [column]) + ")"
    for each in guess.free:
        is_evident = each.says(kin) or (len(code.distinct) > 2 and code.variety <= 0.5)
        if is_evident and each.is_worded and each.fill >= 0.9 * code.fill and are_twins(code, each):
            guess.take(
                column, each, f"The {column} is taken from '{each.header}', not its code '{code.header}'."
            )
            return


def _find_number(guess: ColumnGuess) -> None:
    """A column headed Room may say 'Office' in every other row, with the numbers beside it."""
    room = guess.get("room")
    if room is None or "room" in guess.settled or ((room.is_coded or room.variety > 0.6) and room.fill > 0.5):
        return
    number = next((e for e in guess.free if e.is_coded and e.could_identify and not e.says(_NO_PLACE)), None)
    if number:
        guess.take(
            "room", number, f"Rooms go by '{number.header}', since '{room.header}' does not tell them apart."
        )
        if guess.lacks("name"):
            guess.take("name", room)


def _find_floor(guess: ColumnGuess, room: Profile) -> None:
    floor = guess.get("floor")
    if "floor" in guess.settled:
        return
    if rivals := [guess.profiles[place] for place in guess.doubts.get("floor", ())]:
        likely = [each for each in rivals if _floor_merit(guess, room, each)] or rivals
        if all(are_twins(likely[0], each) for each in likely):
            guess.take("floor", max(likely, key=_floor_likeness))
        return
    if floor and floor.sample and (_floor_likeness(floor) >= 0.5 or not guess.free):
        return
    merits = {each: _floor_merit(guess, room, each) for each in guess.free}
    best = max(merits, key=merits.__getitem__, default=None)
    if best is None or not merits[best]:
        return
    # A header that says floor gives way only to its own name in words, or where it holds something else.
    if floor and floor.sample:
        is_better = _floor_likeness(best) >= 0.5 and (are_twins(floor, best) or not floor.is_coded)
        if not is_better or (not are_twins(floor, best) and _goes_with_numbers(guess, room, floor)):
            return
    equals = [each for each in merits if merits[each] == merits[best] and not are_twins(each, best)]
    if equals:
        guess.ask("floor", [best, *equals])
    else:
        guess.take("floor", best, f"'{best.header}' is taken for the floor column, by what is in it.")


def _floor_merit(guess: ColumnGuess, room: Profile, column: Profile) -> float:
    """0 unless the header, the values or the room numbers make a case for it."""
    if column.says(_NO_PLACE) or column.fill < 0.8 or column.is_dated or column.share_like(r"\d[.,]\d") > 0.3:
        return 0
    few = len(column.distinct) <= max(1, len(column.values) * 0.6)
    if not few or column.share(lambda cell: is_room_use(text(cell))) > 0.3:
        return 0
    says = column.says(_SAYS_FLOOR) or (
        column.says(r"^(?!plan$|stock$)\w{4,}$") and looks_like_floor(column.header)
    )
    likeness = _floor_likeness(column)
    if not says and column.says(f"{_PART_OF_FLOOR}|{_SAYS_BUILDING}"):
        return 0
    is_named = likeness >= 0.7 and not column.is_numeric
    goes_with = _goes_with_numbers(guess, room, column)
    return 2 * goes_with + 2 * says + is_named + likeness if goes_with or says or is_named else 0


def _floor_likeness(column: Profile) -> float:
    return column.share(lambda cell: looks_like_floor(text(cell)))


def _goes_with_numbers(guess: ColumnGuess, room: Profile, column: Profile) -> bool:
    """Rooms 101 and 102 share a value that 201 has not. Rooms numbered 1, 2, 3… change it only in runs."""
    if len(column.distinct) < 2:
        return False
    stems = list(map(_stem, room.values))
    marks = [found[0] if (found := re.search(r"(\d+|[^\W\d_]+)$", stem)) else "" for stem in stems]
    if 1 < len(set(stems) - {""}) <= 0.6 * len(stems):
        building = guess.get("building")
        within = list(zip(building.values, stems, strict=True)) if building else stems
        return determines(within, column.values) and determines(column.values, marks)
    if len(room.distinct) < max(6, 0.9 * len(room.values)) or not column.is_coded:
        return False
    in_order = sorted(zip(room.values, column.values, strict=True), key=lambda pair: natural(pair[0]))
    runs = [(value, len(list(run))) for value, run in groupby(value for _, value in in_order if value)]
    values = [value for value, _ in runs]
    return values == sorted(column.distinct, key=natural) and min(length for _, length in runs) > 1


def _stem(number: str) -> str:
    """What the rooms of a floor share: 'R1' of R101, '2' of 2.14a, 'G' of G07."""
    found = re.fullmatch(r"(.*?)(\d+)\W?[^\W\d]{0,2}", number[:40])
    return (found[1] + found[2][:-2]).rstrip(" .-_/") if found else ""


def _find_building(guess: ColumnGuess, room: Profile) -> None:
    """A building is what tells repeated room numbers apart."""
    floor, building = guess.get("floor"), guess.get("building")
    if "building" in guess.settled:
        return
    known = [each for each in (room, floor) if each]
    repeats = _repeats(known)
    if not repeats or (building and _repeats([*known, building]) <= repeats / 2):
        return

    are_shares = _repeats_as_shares(known, guess.get("area"), repeats)

    def tells_apart(each: Profile) -> bool:
        # One number that is listed twice is a slip, whatever else differs between its rows.
        is_evident = each.says(_SAYS_BUILDING) or (
            repeats >= max(2, len(room.values) / 20) and not each.says(_NO_PLACE) and not are_shares
        )
        if not is_evident or each.fill < 0.9 or each.is_dated or each.share_like(r"^\d+[.,]\d+$") > 0.3:
            return False
        is_use = each.share(lambda cell: is_room_use(text(cell))) > 0.7 and not each.says(_SAYS_BUILDING)
        few = len(each.distinct) <= len(each.values) / 2
        return few and not is_use and _repeats([*known, each]) <= repeats / 20

    found = sorted(
        filter(tells_apart, guess.free_with("name")),
        key=lambda e: (not e.says(_SAYS_BUILDING), len(e.distinct)),
    )
    if not found:
        return
    best = found[0]
    rivals = [e for e in found if e.says(_SAYS_BUILDING) == best.says(_SAYS_BUILDING)]
    if rivals := [each for each in rivals if not determines(each.values, best.values)]:
        guess.ask("building", [best, *rivals])
    else:
        note = f"'{best.header}' is taken for the building, since it tells repeated room numbers apart."
        guess.take("building", best, note)


def _repeats_as_shares(known: Sequence[Profile], area: Profile | None, repeats: int) -> bool:
    """Each right below its like and of the same area, where buildings would come one after the other."""
    if area is None or len(area.distinct) < 2:
        return False
    rows = zip(*(each.values for each in (*known, area)), strict=True)
    return sum(above == row for above, row in pairwise(rows) if row[0]) == repeats


def _repeats(columns: Sequence[Profile]) -> int:
    """The rows that an earlier one matches in all these columns, of which the first must be filled."""
    rows = Counter(row for row in zip(*(each.values for each in columns), strict=True) if row[0])
    return rows.total() - len(rows)


def _find_type(guess: ColumnGuess) -> None:
    """The type decides which rooms take nobody, so it must be the column that says so in words."""
    if "type" in guess.settled:
        return
    known, name = guess.get("type"), guess.get("name")
    uses = {
        each: each.share(lambda cell: is_room_use(text(cell))) for each in (*guess.free, known, name) if each
    }
    spare = [each for each in guess.free if each.is_worded and each.fill >= 0.5]
    if known is None or not known.sample:
        spare = [e for e in spare if uses[e] >= 0.6 and (e.says(_SAYS_TYPE) or not e.says(_NO_PLACE))]
    else:
        spare = [
            e for e in spare if uses[e] > uses[known] + 0.3 and (e.says(_SAYS_TYPE) or are_twins(known, e))
        ]
        may_be_code = "name" not in guess.settled and not known.is_worded
        if name and may_be_code and name.says("description") and name.is_worded and are_twins(known, name):
            spare.append(name)
    if spare:
        best = max(spare, key=lambda each: (round(uses[each], 1), -each.variety))
        instead = f", not '{known.header}'" if known else ""
        guess.take("type", best, f"The type is taken from '{best.header}'{instead}, since it says in words.")
    else:
        prefer_words(guess, "type")
