"""People whom a column calls remote. Some still come in, so only the planner leaves them out."""

import re

from osa.files.table import REMOTE, Role, Table, cell_at, rows_saying
from osa.files.values import text
from osa.files.vocabulary import header_words, words, yes_or_no

_AWAY = re.compile(r"\b(remote(ly)?|wfh|home ?(based|worker|office)|from home|virtual|teletra\w+)\b|^home$")
_IN_PART = re.compile(
    r"\b(hybrid|part\w*|days?|not?|non|some\w*|eligible|or|(mon|tues?|wed|thu|fri)(\w*day)?)\b"
)


def remote_rows(table: Table, place: int) -> dict[int, str]:
    """Each with the reason to leave it out. 'Remote - UK' is one, and 'Remote 2 days' is not."""
    if table.layout.role is not Role.ENTITIES:
        return {}
    values = {text(cell_at(table.rows[row], place)) for row in table.body}
    asks = _says_away(header_words(table.headers[place]))
    away = {said for said in values if _says_away(words(said)) or (asks and yes_or_no(said))}
    return rows_saying(table, place, away, REMOTE)


def with_remote_left_out_as(table: Table, old: Table) -> Table:
    """By the columns that left the remote out of an older list."""
    for place, header in enumerate(table.headers):
        if any(reason.startswith(f"{REMOTE}: '{header}'") for reason in old.layout.left_out.values()):
            table = table.with_left_out(remote_rows(table, place))
    return table


def _says_away(said: str) -> bool:
    return bool(_AWAY.search(said)) and not _IN_PART.search(said)
