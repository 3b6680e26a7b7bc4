"""The rows that are not live: people who have left, and whatever is struck out."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from osa.files.guessing.dates import dates_in
from osa.files.guessing.profiles import Profile, profiles
from osa.files.table import STRUCK_OUT, Role, Table, cell_at
from osa.files.values import text
from osa.files.vocabulary import KEY, words, yes_or_no

_GONE = re.compile(
    r"\b(terminat(ed|ion)|termed|term|left|leaver|resigned|retired|retiree|former|ex (employee|staff)"
    r"|inactive|not active|dismissed|fired|separated|exited|departed|offboarded|deceased|withdrawn|laid off"
    r"|redundant|ended|alumni|archived|deactivated|deprovisioned|no longer \w+|ausgetreten|ausgeschieden"
    r"|inaktiv|sortie?|partie?|inacti(f|vo|va|ef)|uit dienst|cessato|desligado)\b"
)
_NOT_YET_GONE = re.compile(
    r"\b(leave|pending|notice|future|to be|will|(fixed|long|short) term|term time|rehired)\b"
)
_LIVE = re.compile(r"\b(active|current|employed|in post|aktiv|acti(f|vo|va|ef)|attivo|ativo|in dienst)\b")
_SAYS_STATUS = (
    r"^((empl\w*|staff|worker|hr|person|user|account|assignment|contract|job|work|current) )*stat(us|e)\b"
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
_SAYS_START = r"\b(re ?hire\w*|hire\w*|start\w*|join\w*|eintritt\w*)\b"


def with_rows_left_out(table: Table, today: datetime.date) -> Table:
    """Judge which rows are not live. If that would be all of them, the marks mean something else."""
    layout = table.layout
    found = dict(_leavers(table, today)) if layout.role is Role.ENTITIES else {}
    found |= {row: reason for row, reason in layout.left_out.items() if reason == STRUCK_OUT}
    found |= dict.fromkeys(_struck_rows(table), STRUCK_OUT)
    found = {row: reason for row, reason in sorted(found.items()) if row > layout.header}
    notes = layout.notes
    if len(found) > 1 and all(row in found or not any(table.rows[row]) for row in table.body):
        found, notes = (
            {},
            (*notes, f"Every row is marked as not live ({min(found.values())}), so all are read."),
        )
    read = set(layout.columns.values())
    if any(row not in found and row > layout.header and place in read for row, place in table.struck):
        notes += ("Cells that are struck out in a row that is not are read as they stand.",)
    return table.laid_out(replace(layout, left_out=found, notes=notes))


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


def _leavers(table: Table, today: datetime.date) -> Iterator[tuple[int, str]]:
    """Later reasons are the plainer ones, and replace earlier ones."""
    read = set(table.layout.columns.values())
    spare = [e for e in profiles(table, table.layout.header) if e.place not in read and e.header]
    spare = [each for each in spare if not each.says(_OF_SOMETHING_ELSE)]
    starts = [_dates(table, each) for each in spare if each.says(_SAYS_START) and not each.says(_SAYS_END)]
    for column in spare:
        if _is_end_date(column, spare):
            for row, readings in _dates(table, column).items():
                is_back = any(min(each[row]) > max(readings) for each in starts if row in each)
                if max(readings) < today and not is_back:
                    yield row, f"'{column.header}' is past"
    for column in spare:
        gone = _values_for_gone(column)
        if gone:
            for row in table.body:
                if (said := text(cell_at(table.rows[row], column.place))) in gone:
                    yield row, f"'{column.header}' is '{said}'"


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
