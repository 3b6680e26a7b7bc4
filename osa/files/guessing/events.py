"""Logs, such as of badges: a person and a time, many times over."""

import re
from dataclasses import replace

from osa.files.guessing.profiles import PERSON, Profile, profiles
from osa.files.table import EVENTS, Layout, Role, Table, filled
from osa.files.values import text, unit_in
from osa.files.vocabulary import COLUMNS

_FEWEST_ROWS, _FEWEST_EACH = 12, 2.5
_DATE = r"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[/. -]\w{1,3}[/. -]\d{2,4}|\w{3} \d\d?,? \d{4})(\b|T)"
_CLOCK = r"(?<![\d:])(?!00:00)\d\d?:\d\d"
_SAYS_BADGE = r"\b(badge|card\w*|user\w*|pass|token)\b"
_SAYS_ANOTHER = r"\b(by|manager|supervisor|head|lead\w*|reports|owner|contact)\b"
_SAYS_SERIAL = r"\b(event|transaction|log|record|seq\w*|booking|swipe|entry|row)\b|^(id|number)$"


def without_events(table: Table) -> Table | None:
    """A log as it is kept: only its header, since its rows are sensitive and many. None for other tables."""
    if len(table.full_rows) < _FEWEST_ROWS:
        return None
    first = max(table.full_rows[:10], key=lambda row: len(filled(table.rows[row])))
    header = first - 1 if any(re.search(_DATE, text(cell)) for cell in table.rows[first]) else first
    if not _is_log(profiles(table, header)):
        return None
    layout = Layout(header=header, notes=(EVENTS,))
    return replace(table, rows=table.rows[: header + 1], layout=layout, banners=(), struck=frozenset())


def _is_log(columns: list[Profile]) -> bool:
    dates = [each for each in columns if each.fill > 0.9 and each.share_like(_DATE) > 0.9]
    if not dates or any(map(_is_of_a_list, columns)):
        return False
    clocks = [each for each in columns if each.share_like(_CLOCK) > 0.5]
    others = [each for each in columns if each.fill > 0.9 and each not in dates + clocks]
    # A list has a column that tells its rows apart, and a log at most a running number.
    keys = [each for each in others if len(each.distinct) > 0.8 * len(each.values)]
    if not all(each.says(_SAYS_SERIAL) and clocks for each in keys):
        return False
    people = [each.values for each in others if each not in keys and _holds_people(each, bool(clocks))]
    who = list(zip(*people, strict=True))
    return bool(who) and len(set(zip(who, dates[0].values, strict=True))) >= _FEWEST_EACH * len(set(who))


def _is_of_a_list(column: Profile) -> bool:
    known = COLUMNS[Role.ROOMS]["area"], COLUMNS[Role.ENTITIES]["people"], COLUMNS[Role.CONSTRAINTS]["kind"]
    return bool(unit_in(column.header)) or any(each.is_telling(column.header) for each in known)


def _holds_people(column: Profile, has_clock: bool) -> bool:
    known = COLUMNS[Role.ENTITIES]
    if column.says(_SAYS_ANOTHER) or known["group"].rank(column.header) is not None:
        return False
    is_headed = any(
        known[name].rank(column.header) is not None for name in ("entity", "first name", "last name")
    )
    is_named = column.share_like("@") > 0.9 or column.share(lambda cell: PERSON.fullmatch(text(cell))) > 0.9
    is_numbered = has_clock and column.share_like(r"^\D{0,3}\d{3,}$") > 0.9
    return is_headed or is_named or is_numbered or column.says(_SAYS_BADGE)
