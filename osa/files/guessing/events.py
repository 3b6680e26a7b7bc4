"""Logs, such as of badges: a person and a time, many times over."""

import re
from collections.abc import Sequence
from dataclasses import replace

from osa.files.guessing.dates import dates_in
from osa.files.guessing.profiles import PERSON, Profile, determines, profiles
from osa.files.table import EVENTS, Layout, Role, Table, filled
from osa.files.values import text, unit_in
from osa.files.vocabulary import COLUMNS
from osa.model import WEEKDAYS

FROM_LOG = "It is a log, and no other table lists people."

_FEWEST_ROWS, _FEWEST_EACH = 12, 2.5
_DATE = r"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[/. -](\d\d?|[^\W\d]{3})[/. -]\d{2,4}|\w{3} \d\d?,? \d{4})(\b|T)"
_CLOCK = r"(?<![\d:])(?!00:00)\d\d?:\d\d"
_SAYS_BADGE = r"\b(badge|card\w*|user\w*|pass|token)\b"
_SAYS_ANOTHER = r"\b(by|manager|supervisor|head|lead\w*|reports|owner|contact)\b"
_SAYS_PLACE = r"\b(door|reader|resource|desk|room|area|zone|location|site|status|type)\b"
_SAYS_BOOKING = r"\b(booking|reservation)\b"
_SAYS_SERIAL = r"\b(event|transaction|log|record|seq\w*|booking|reservation|swipe|entry|row)\b|^(id|number)$"


def without_events(table: Table) -> Table | None:
    """A log as it is kept: only its header, since its rows are sensitive and many. None for other tables."""
    if len(table.full_rows) < _FEWEST_ROWS:
        return None
    header = _header(table)
    if not _is_log(profiles(table, header)):
        return None
    layout = Layout(header=header, notes=(EVENTS,))
    return replace(table, rows=table.rows[: header + 1], layout=layout, banners=(), struck=frozenset())


def people_in(log: Table) -> Table | None:
    """A row for each person, with what is the same in all of their rows. None if the log names nobody."""
    columns = [each for each in profiles(log, _header(log)) if each.header]
    named = [each for each in columns if each.fill > 0.9 and _holds_people(each, has_clock=False)]
    emails = [each for each in named if each.share_like("@") > 0.9]
    names = [each for each in named if _has_names(each) and not each.says(_SAYS_PLACE)]
    if not (names or emails):
        return None
    name = max(names or emails, key=lambda each: len(each.distinct))
    email = [each for each in emails[:1] if each is not name]
    who = list(zip(*(each.values for each in (name, *email)), strict=True))
    group = COLUMNS[Role.ENTITIES]["group"]
    teams = [each for each in columns if group.rank(each.header) is not None and determines(who, each.values)]
    kept = [name, *email, *teams]
    days = _weekdays(who, _dates(columns)[0])
    rows = {
        person: (*(each.values[row] for each in kept), days.get(person, ""))
        for row, person in enumerate(who)
        if any(person)
    }
    when = "on each weekday that they are ever logged on" if days else "every day"
    note = f"{FROM_LOG} Each of those under '{name.header}' is read once, and counts as in {when}."
    header = ("Name", *(each.header for each in kept[1:]), "Days")
    return Table(log.file, log.sheet, (header, *rows.values()), Layout(notes=(note,)))


def is_from_log(table: Table) -> bool:
    return any(note.startswith(FROM_LOG) for note in table.layout.notes)


def _weekdays(who: Sequence[tuple[str, ...]], dates: Profile) -> dict[tuple[str, ...], str]:
    """Nothing where day and month could be either way round."""
    readings = dates_in(set(dates.distinct))
    if any(len(each) != 1 for each in readings.values()):
        return {}
    seen: dict[tuple[str, ...], set[int]] = {}
    for person, said in zip(who, dates.values, strict=True):
        seen.setdefault(person, set()).update(date.weekday() for date in readings.get(said, ()))
    return {person: " ".join(d for n, d in enumerate(WEEKDAYS) if n in own) for person, own in seen.items()}


def _header(table: Table) -> int:
    first = max(table.full_rows[:10], key=lambda row: len(filled(table.rows[row])))
    return first - 1 if any(re.search(_DATE, text(cell)) for cell in table.rows[first]) else first


def _dates(columns: Sequence[Profile]) -> list[Profile]:
    """A desk's number, such as 1.2.03, can look like one. But in a log a day recurs, or has its time."""
    dated = (each for each in columns if each.fill > 0.9 and each.share_like(_DATE) > 0.9)
    return [each for each in dated if each.variety < 0.9 or each.share_like(_CLOCK) > 0.5]


def _has_names(column: Profile) -> bool:
    return column.share(lambda cell: PERSON.fullmatch(text(cell))) > 0.9


def _is_log(columns: list[Profile]) -> bool:
    dates = _dates(columns)
    if not dates or any(map(_is_of_a_list, columns)):
        return False
    clocks = [each for each in columns if each.share_like(_CLOCK) > 0.5]
    others = [each for each in columns if each.fill > 0.9 and each not in dates + clocks]
    # A list has a column that tells its rows apart, and a log at most a running number.
    keys = [each for each in others if len(each.distinct) > 0.8 * len(each.values)]
    is_of_bookings = any(each.says(_SAYS_BOOKING) for each in keys)
    if not all(each.says(_SAYS_SERIAL) and (clocks or is_of_bookings) for each in keys):
        return False
    people = [each.values for each in others if each not in keys and _holds_people(each, bool(clocks))]
    who = list(zip(*people, strict=True))
    fewest = 1 if is_of_bookings else _FEWEST_EACH
    return bool(who) and len(set(zip(who, dates[0].values, strict=True))) >= fewest * len(set(who))


def _is_of_a_list(column: Profile) -> bool:
    known = COLUMNS[Role.ENTITIES]["people"], COLUMNS[Role.CONSTRAINTS]["kind"]
    has_areas = COLUMNS[Role.ROOMS]["area"].is_telling(column.header) and column.is_numeric
    return has_areas or bool(unit_in(column.header)) or any(each.is_telling(column.header) for each in known)


def _holds_people(column: Profile, has_clock: bool) -> bool:
    known = COLUMNS[Role.ENTITIES]
    if column.says(_SAYS_ANOTHER) or known["group"].rank(column.header) is not None:
        return False
    is_headed = any(
        known[name].rank(column.header) is not None for name in ("entity", "first name", "last name")
    )
    is_named = column.share_like("@") > 0.9 or _has_names(column)
    is_numbered = has_clock and column.share_like(r"^\D{0,3}\d{3,}$") > 0.9
    return is_headed or is_named or is_numbered or column.says(_SAYS_BADGE)
