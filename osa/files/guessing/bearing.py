"""Whether a column that is not read has a bearing on the plan, judged by its cells and by its header."""

import datetime
import re
from collections.abc import Collection
from statistics import median

from osa.files.building.days import days_named
from osa.files.faults import Unreadable
from osa.files.guessing.profiles import Profile
from osa.files.values import Cell, fold, text, unit_in
from osa.files.vocabulary import says_out_of_use, words, yes_or_no

SHARES = "FTE or ratios"
_DAYS, _DATES = "days in the office", "start or end dates"
_NOTES, _PATTERNS = "notes", "ways of working"
_BY_HEADER = {
    SHARES: r"\b(fte|ratio|sharing|part ?time|hours|vz[aä]|etp|pensum|teilzeit)\b",
    "head counts": r"\b(hc|head ?count)\b",
    _DAYS: r"\b(days?|weekdays?|attendance|(buro|arbeits|prasenz)?tage|jours|dagen|dias)\b",
    _PATTERNS: r"\b(remote|hybrid|wfh|home ?office|tele(work|tra)\w*|shifts?"
    r"|work\w* (pattern|mode|style|arrangement))\b",
    _DATES: r"\b(start\w*|end(s|e|ing)?|until|leav\w+|retire\w*|expir\w+|joining|eintritt\w*|austritt\w*)\b",
    "wishes or needs": r"\b(wish\w*|prefer(ence)?s?|requests?|needs?|require\w+|accessib\w+|adjustments?"
    r"|wheelchair|near|next to|sits? with|avoid|wunsch\w*|souhaits?)\b",
    _NOTES: r"\b(notes?|comments?|remarks?|bemerkung\w*|anmerkung\w*|remarques?|opmerking\w*|observa\w+)\b",
}
_CONTACT = r"^(\S+@\S+|https?://\S+|\+?\(?\d[\d ()]{7,}(-\d{3,})*)$"
_SHARE = r"^(0?[.,]\d+|[01]([.,]0+)?|\d{1,3}([.,]\d+)? ?%|\d+ ?: ?\d+([.,]\d)?)$"
_TIME = r"(?i)^([01]\d|2[0-3]|[4-9]):[0-5]\d(:\d\d)?( ?[ap]m)?$"
_WHOLE_POST = r"^(1([.,]0+)?|100 ?%?)$"
_WAY_OF_WORKING = r"(?i)\b(remote|hybrid|wfh|home.?based|part.?time|\d days?)\b"
_NO_DESKS = (
    r"\b(id|code|floor|level|building|year|phase|cost|rent|height|width|length|windows?|doors?|rating)\b"
)
_NO_TEAMS = (
    r"\b(gender|sex\w*|geschlecht|anrede|salutation|title|status|type|contract|grade|role|job|position"
    r"|country|city|state|location|site|nationality|ethnic\w*|race\w*|marital\w*|language|name|manager)\b"
)
_MOSTLY = 0.8


def bearing(column: Profile, rooms: Collection[str], people: Collection[str]) -> str:
    """What the column seems to hold, or nothing if no plan could depend on it.

    `rooms` and `people`: the folded names of those that the column's table is not yet tied to.
    """
    if not column.sample or (column.share_like(_CONTACT) > 0.5 and not _names(column, people)):
        return ""
    if column.is_dated:
        return f"{_DATES}, some still to come" if _has_date_ahead(column) else ""
    if column.share_like(_TIME) >= _MOSTLY:
        return "times of day"
    if column.share_like(_WHOLE_POST) == 1 and not column.says(_BY_HEADER[_DAYS]):
        return ""
    by_header = next((holds for holds, pattern in _BY_HEADER.items() if column.says(pattern)), "")
    return by_header or _by_cells(column, rooms, people)


def may_count_desks(column: Profile) -> bool:
    """Of a list of rooms: small whole numbers that are no serial numbers."""
    if not column.is_whole or column.says(_NO_DESKS) or unit_in(column.header):
        return False
    is_serial = len(column.numbers) > 5 and column.variety == 1 and column.numbers == sorted(column.numbers)
    return 0 < max(column.numbers) <= 500 and median(column.numbers) <= 60 and not is_serial


def may_name_teams(column: Profile) -> bool:
    """Of a list of people: a few names, of which nearly everyone has one."""
    is_few = 1 < len(column.distinct) <= len(column.values) / 3
    is_named = column.is_worded and column.share_like(r"\w{3}") > 0.5 and not column.is_dated
    return is_few and is_named and column.fill >= _MOSTLY and not column.says(_NO_TEAMS)


def _by_cells(column: Profile, rooms: Collection[str], people: Collection[str]) -> str:
    if column.share(_names_days) >= _MOSTLY:
        return _DAYS
    if column.share_like(_SHARE) >= 0.95 and not column.is_whole:
        return SHARES
    if any(re.search(_WAY_OF_WORKING, text(cell)) for cell in set(column.sample)):
        return _PATTERNS
    if any(map(says_out_of_use, column.distinct)):
        return "what is out of use"
    if _names(column, rooms):
        return "rooms"
    if _names(column, people):
        return "people"
    if not column.is_numeric and column.share(lambda cell: yes_or_no(text(cell)) is not None) == 1:
        is_same_for_all = column.fill == 1 and len(set(column.sample)) == 1
        return "" if is_same_for_all else "yes or no"
    # Job titles and addresses are long too, but everyone has one.
    is_prose = column.share(lambda cell: len(text(cell).split()) >= (3 if column.fill < 0.6 else 7)) >= 0.5
    return _NOTES if is_prose else ""


def _names(column: Profile, known: Collection[str]) -> bool:
    """Small numbers, such as grades, match room numbers and ids by chance."""
    is_small = column.share_like(r"^\d\d?$") > 0.5
    return not is_small and column.share(lambda cell: fold(text(cell)) in known) >= 0.5


def _names_days(cell: Cell) -> bool:
    """A letter or two may be a sex, a grade or a country."""
    if len(words(text(cell))) < 3:
        return False
    try:
        return bool(days_named(text(cell)))
    except Unreadable:
        return False


def _has_date_ahead(column: Profile) -> bool:
    """Birthdays and past dates of hire change nothing. Where day and month are in doubt, the year decides."""
    today = datetime.date.today()
    for said in column.distinct:
        if re.match(r"\d{4}-\d\d-\d\d", said):
            if said >= today.isoformat():
                return True
        elif year := re.match(r"\d\d?[/.-]\w{1,3}[/.-](\d{4}|\d\d)\b", said):
            ahead = int(year[1]) - (today.year if len(year[1]) == 4 else today.year % 100)
            if ahead >= 0 and (len(year[1]) == 4 or ahead < 10):
                return True
    return False
