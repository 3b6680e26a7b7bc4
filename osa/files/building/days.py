"""The weekdays that someone is in, as planners write them: a list, a range, or a tick for each day."""

import re

from osa.files.building.records import Record
from osa.files.faults import Unreadable
from osa.files.values import Cell, number_or_none, text
from osa.files.vocabulary import DAY_COLUMNS, words, yes_or_no
from osa.model import WEEKDAYS

_NAMES = (
    "monday montag lundi maandag lunes lunedi",
    "tuesday dienstag mardi dinsdag martes martedi",
    "wednesday mittwoch mercredi woensdag miercoles mercoledi",
    "thursday donnerstag jeudi donderdag jueves giovedi",
    "friday freitag vendredi vrijdag viernes venerdi",
    "saturday samstag samedi zaterdag sabado sabato",
    "sunday sonntag dimanche zondag domingo domenica",
)
_SHORT = {"m": 0, "t": 1, "w": 2, "weds": 2, "r": 3, "f": 4, "s": 5, "ma": 0, "di": 1, "mi": 2, "do": 3}
_DAYS = {
    name[:length]: day
    for day, names in reversed(list(enumerate(_NAMES)))
    for name in names.split()
    for length in range(2, len(name) + 1)
} | _SHORT
_RUN_TOGETHER = re.compile(r"mon?|tue?|wed?|thu?|fri?|sat?|sun?|[mtwrf]")
_ALL = re.compile(r"all( days| week| 5| five)?|(every|each) ?day|daily|weekdays|full ?(time|week)|5( days?)?")
_NEVER = re.compile(r"(fully )?remote|home|wfh|never|no days|0( days)?")
_BUT = re.compile(r"(?:^|(.*?) )(?:not|except|but(?: not)?) (.+)")
_THROUGH = ("to", "through", "thru", "until", "bis", "au", "a", "tot")
_AND = ("and", "und", "et", "en", "y", "e", "only", "am", "pm")
_IN = re.compile(r"in|(in )?(the )?office|on ?site|present|am|pm|half( day)?|o")
_OUT = re.compile(r"out|(at )?home|wfh|remote|away|absent|leave|nwd|not in|h|r")
_TICKS, _CROSSES = "✓✔☑✅☒●•√ü", "✗✘❌☐"
"""'ü' is the tick of the Wingdings font."""


def read_days(record: Record) -> tuple[str, ...] | None:
    """None where the row does not say, and empty for someone who is never in."""
    if record.has("days"):
        return record.read("days", lambda cell: days_named(text(cell)))
    if not any(column in record.cells for column in DAY_COLUMNS):
        return None
    # A day that has no column is not asked about.
    asked = record.table.layout.columns
    ticks = (
        column not in asked or (record.has(column) and record.read(column, _tick)) for column in DAY_COLUMNS
    )
    return tuple(day for day, is_in in zip(WEEKDAYS, ticks, strict=True) if is_in)


def days_named(said: str) -> tuple[str, ...]:
    """'Mon Tue Thu', 'Mon-Wed, Fri', 'MWF', 'not Fridays'. The weekend is passed over."""
    spelt = words(re.sub(r"(?<=\w)\.?\s*(?:[-–—→]|\.\.+)\s*(?=\w)", " to ", said))
    if _NEVER.fullmatch(spelt):
        return ()
    if but := _BUT.fullmatch(spelt):
        days = _days(but[1] or "all", said) - _days(but[2], said)
    else:
        days = _days(spelt, said)
    return tuple(name for day, name in enumerate(WEEKDAYS) if day in days)


def _days(spelt: str, said: str) -> set[int]:
    if _ALL.fullmatch(spelt.replace("full to ", "full ")):
        return set(range(len(WEEKDAYS)))
    if re.fullmatch(r"\d( days?)?( (a|per) week)?", spelt):
        raise Unreadable(f"'{said}' says how many days, not which. Write them as Mon Tue Thu, or Mon-Wed.")
    tokens = [token for word in spelt.split() if word not in _AND for token in _tokens(word)]
    # 'Mon-Wed-Fri' is a list.
    if any(a in _THROUGH and b in _THROUGH for a, b in zip(tokens, tokens[2:], strict=False)):
        tokens = [token for token in tokens if token not in _THROUGH]
    days: list[int] = []
    for before, token in zip(["", *tokens], tokens, strict=False):
        if token in _THROUGH and days:
            continue
        day = _DAYS.get(token, _DAYS.get(token.removesuffix("s")))
        if day is None:
            break
        if token == "t" and days and days[-1] >= day:
            day = 3  # A T after Tuesday or Wednesday is Thursday.
        first = days[-1] if before in _THROUGH else day
        days += ((first + step) % 7 for step in range((day - first) % 7 + 1))
    else:
        if days and tokens[-1] not in _THROUGH:
            return set(days)
    raise Unreadable(f"'{said}' is not a list of weekdays. Write them as Mon Tue Thu, or Mon-Wed.")


def _tokens(word: str) -> list[str]:
    if word in _THROUGH or word in _DAYS or word.removesuffix("s") in _DAYS:
        return [word]
    letters = _RUN_TOGETHER.findall(word)
    return letters if "".join(letters) == word else [word]


def _tick(cell: Cell) -> bool:
    said = text(cell)
    if (number := number_or_none(cell)) is not None:
        return number > 0
    if (answer := yes_or_no(said)) is not None:
        return answer
    if said[0] in _TICKS or _IN.fullmatch(words(said)):
        return True
    if said[0] in _CROSSES or _OUT.fullmatch(words(said)):
        return False
    raise Unreadable(f"'{said}' is neither a tick nor a cross. Write yes or no.")
