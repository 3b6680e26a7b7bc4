"""The rows that are not live: people who have left, and whatever is struck out or hidden."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from osa.files.guessing.dates import dates_in
from osa.files.guessing.posts import posts_left_out
from osa.files.guessing.profiles import Profile, profiles
from osa.files.guessing.resources import other_resources
from osa.files.table import HIDDEN_ROW, STRUCK_OUT, Role, Table, cell_at
from osa.files.values import text
from osa.files.vocabulary import KEY, words, yes_or_no
from osa.wording.words import listing

_GONE = re.compile(
    r"\b(past|terminat(ed|ion)|termed|term|left|leaver|resigned|retired|retiree|former|ex (employee|staff)"
    r"|inactive|not active|dismissed|fired|separated|exited|departed|offboarded|deceased|withdrawn|laid off"
    r"|redundant|ended|alumni|archived|deactivated|deprovisioned|no longer \w+|ausgetreten|ausgeschieden"
    r"|inaktiv|sortie?|partie?|inacti(f|vo|va|ef)|uit dienst|cessato|desligado"
    r"|baja (definitiva|voluntaria)|jubilad[oa]|despedid[oa]|cesad[oa]|demission\w*|retraitee?)\b"
)
_NOT_YET_GONE = re.compile(
    r"\b(leave|pending|notice|future|to be|will|(fixed|long|short) term|term time|rehired)\b"
)
_LIVE = re.compile(
    r"\b(active|current|employed|in post|aktiv|acti(f|vo|va|ef)|attivo|ativo|in dienst|alta)\b"
)
_SAYS_STATUS = (
    r"^((empl\w*|staff|worker|hr|person|user|account|assignment|contract|job|work|current) )*stat(us|e)\b"
    r"|^(situacion|situacao|estado|statut|stato)( laboral)?$"
)
_OF_SOMETHING_ELSE = (
    r"\b(marital|civil|veteran|military|visa|permit|benefits?|pension|insurance|hand\w*|probation\w*|review"
    r"|training|project|licen[cs]e|parking|badge|card|union|manager|supervisor|absence|holiday|vacation"
    r"|sick\w*|maternity|parental|secondment|lease|password|mfa|2sv|mailbox|sync|desk|room|eligible|reason"
    r"|trial|pay)\b"
)
_IS_IN = (
    r"^((is|account|currently|still|employee) )*(active|enabled|employed|current|aktiv|actif)( (flag|employee"
    r"|status))?$"
)
_IS_OUT = (
    r"^((is|has|account) )*(terminated|termd|termed|leaver|left|inactive|resigned|attrition"
    r"|ausgetreten)( flag| company)?$"
)
_SAYS_END = (
    r"terminat|austritt|\b(term date|leav(ing|er)|leave date|left|exit|end|ends|ended|last (working )?day"
    r"|last day|separation|departure|resignation|(employed|valid) (to|until)|sortie|fin|baja|uit dienst"
    r"|einddatum)\b"
)
_SAYS_LEAVING = r"terminat|austritt|\b(term date|leav\w+|left|exit|last|separation|departure|resignation)\b"
_OF_LEAVERS = re.compile(
    r"\b(past|leavers?|former|alumni|departed|departures|terminat\w+|exits|retire[de]\w*|ex (staff|employees)"
    r"|left|austritte|ausgeschieden\w*|ehemalige\w*|anciens|sortants|bajas|desligados|uit dienst)\b"
)
_OF_OTHERS_TOO = re.compile(
    r"\b(and|with|without|no|non|incl\w*|excl\w*|join\w*|start\w*|current|wing|side)\b"
)
_SAYS_START = r"\b(re ?hire\w*|hire\w*|start\w*|join\w*|eintritt\w*)\b"


def with_rows_left_out(table: Table, today: datetime.date) -> Table:
    """Judge which rows are not live. If that would be all of them, the marks mean something else."""
    layout = table.layout
    found, kept = _leavers(table, today) if layout.role is Role.ENTITIES else ({}, {})
    found |= posts_left_out(table)
    found |= other_resources(table)
    found |= {row: reason for row, reason in layout.left_out.items() if reason in (STRUCK_OUT, HIDDEN_ROW)}
    found |= {row: HIDDEN_ROW for row in table.hidden_rows if row in table.body and any(table.rows[row])}
    found |= dict.fromkeys(_struck_rows(table), STRUCK_OUT)
    found = {row: reason for row, reason in sorted(found.items()) if row > layout.header}
    notes = layout.notes
    for clash in dict.fromkeys(kept.values()):
        rows = [str(row + 1) for row in kept if kept[row] == clash]
        notes += (f"Kept, though {clash}: {'rows' if len(rows) > 1 else 'row'} {listing(rows)}.",)
    if len(found) > 1 and all(row in found or not any(table.rows[row]) for row in table.body):
        found, notes = (
            {},
            (*notes, f"Every row is marked as not live ({min(found.values())}), so all are read."),
        )
    read = set(layout.columns.values())
    if any(row not in found and row > layout.header and place in read for row, place in table.struck):
        notes += ("Cells that are struck out in a row that is not are read as they stand.",)
    return table.laid_out(replace(layout, left_out=found, notes=notes))


def is_of_leavers(table: Table) -> bool:
    """By its name, or by a status that every row has."""
    name = words(table.name)
    if _OF_LEAVERS.search(name) and not _OF_OTHERS_TOO.search(name):
        return True
    statuses = (each for each in _spare(table) if each.says(_SAYS_STATUS))
    return any(each.fill == 1 and _values_for_gone(each) == each.distinct for each in statuses)


def is_unknown_status(column: Profile) -> bool:
    """Whether it may mark leavers in words that are not known here."""
    if (
        not column.says(_SAYS_STATUS)
        or column.says(rf"{_OF_SOMETHING_ELSE}|\bstate\b")
        or _values_for_gone(column)
    ):
        return False
    rarer = [words(said) for said, _ in Counter(filter(None, column.values)).most_common()[1:]]
    return len(rarer) < 6 and any(not (_LIVE.match(said) or _NOT_YET_GONE.search(said)) for said in rarer)


def _struck_rows(table: Table) -> Iterator[int]:
    """Those whose name is struck out, or most of whose cells are."""
    role, columns = table.layout.role, table.layout.columns
    naming = (KEY[role], "subject", *(("name", "last name") if role is Role.ENTITIES else ())) if role else ()
    names = {columns[column] for column in naming if column in columns}
    for row in {row for row, _ in table.struck if row < len(table.rows)}:
        filled = [place for place, cell in enumerate(table.rows[row]) if cell != ""]
        struck = {place for place in filled if (row, place) in table.struck}
        if struck & names or len(struck) > len(filled) / 2:
            yield row


def _spare(table: Table) -> list[Profile]:
    read = set(table.layout.columns.values())
    spare = (e for e in profiles(table, table.layout.header) if e.place not in read and e.header)
    return [each for each in spare if not each.says(_OF_SOMETHING_ELSE)]


def _leavers(table: Table, today: datetime.date) -> tuple[dict[int, str], dict[int, str]]:
    """The rows of leavers, and those that are kept in spite of a date, each with the reason."""
    spare, gone, kept = _spare(table), {}, {}
    for row, column in _ended(table, spare, today):
        reason, live = f"'{column.header}' is past", _says_live(table, row, spare)
        if live and not column.says(_SAYS_LEAVING):  # Contracts are renewed sooner than their dates are.
            kept[row] = f"{reason}, since {live}"
        else:
            gone[row] = f"{reason}, though {live}" if live else reason
    for column in spare:
        if marks := _values_for_gone(column):
            cells = ((row, text(cell_at(table.rows[row], column.place))) for row in table.body)
            gone |= {row: f"'{column.header}' is '{said}'" for row, said in cells if said in marks}
    return gone, {row: reason for row, reason in kept.items() if row not in gone}


def _ended(table: Table, spare: Sequence[Profile], today: datetime.date) -> Iterator[tuple[int, Profile]]:
    starts = [_dates(table, each) for each in spare if each.says(_SAYS_START) and not each.says(_SAYS_END)]
    for column in spare:
        if _is_end_date(column, spare):
            for row, readings in _dates(table, column).items():
                is_back = any(min(each[row]) > max(readings) for each in starts if row in each)
                if max(readings) < today and not is_back:
                    yield row, column


def _says_live(table: Table, row: int, spare: Sequence[Profile]) -> str:
    """The cell that says so, in words."""
    for column in spare:
        said = text(cell_at(table.rows[row], column.place))
        if (column.says(_SAYS_STATUS) and _LIVE.match(words(said))) or (
            column.says(_IS_IN) and yes_or_no(said)
        ):
            return f"'{column.header}' is '{said}'"
    return ""


def _is_end_date(column: Profile, others: Sequence[Profile]) -> bool:
    """'Leave start' and 'Leave end' are an absence."""
    is_absence = column.says(r"\bleave\b") and any(e.says(r"\bleave (start|end|from|type)\b") for e in others)
    return column.says(_SAYS_END) and not is_absence


def _dates(table: Table, column: Profile) -> dict[int, set[datetime.date]]:
    cells = {row: cell for row in table.body if (cell := cell_at(table.rows[row], column.place)) != ""}
    readings = dates_in(set(cells.values()))
    return {row: readings[cell] for row, cell in cells.items() if readings[cell]}


def _values_for_gone(column: Profile) -> set[str]:
    if len(column.distinct) > 30:
        return set()
    if column.says(_IS_IN) or column.says(_IS_OUT):
        answers = {said: yes_or_no(said) for said in column.distinct}
        if gone := {said for said, answer in answers.items() if answer is column.says(_IS_OUT)}:
            return gone
    plain = {said: words(said) for said in column.distinct if len(said) <= 40}
    is_status = column.says(_SAYS_STATUS)
    if is_status and {"a"} < set(plain.values()) <= set("atilpsrd"):
        return {said for said, letter in plain.items() if letter in "tird"}
    gone = {said for said, each in plain.items() if _GONE.search(each) and not _NOT_YET_GONE.search(each)}
    has_live = any(_LIVE.match(each) for said, each in plain.items() if said not in gone)
    return gone if is_status or has_live or column.says(_IS_OUT) else set()
