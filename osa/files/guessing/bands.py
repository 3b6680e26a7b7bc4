"""A header that spans several columns of figures, as Headcount does over Perm, Contractors and Total."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, takewhile

from osa.files.guessing.profiles import Profile
from osa.files.guessing.roles import first_rows
from osa.files.table import Role, Table, cell_at, filled, is_qualifier
from osa.files.values import number_or_none, text
from osa.files.vocabulary import AREAS, CAPACITY, COLUMNS, KNOWN_HEADERS, header_keys

_AMOUNTS = (
    CAPACITY,
    *(
        column
        for role in (Role.ROOMS, Role.ENTITIES)
        for column in COLUMNS[role].values()
        if column.name in (*AREAS, "seats", "people")
    ),
)
_WITHIN = 10


def with_bands_joined(table: Table) -> Table:
    """The two rows become one, with 'Headcount (Perm)' and so on, which are then rivals for the column."""
    for top in first_rows(table)[:_WITHIN]:
        upper, lower = (
            [text(cell_at(row, place)) for place in range(table.width)]
            for row in (*table.rows[top : top + 2], ())[:2]
        )
        if not all(map(_could_head, (*upper, *lower))):
            if len(filled(table.rows[top])) > 2:
                break  # The data has begun.
            continue
        if joined := dict(_spanned(table, top, upper, lower)):
            header = tuple(joined.get(place) or own or upper[place] for place, own in enumerate(lower))
            return replace(table, rows=(*table.rows[:top], (), header, *table.rows[top + 2 :]))
    return table


def _spanned(table: Table, top: int, upper: list[str], lower: list[str]) -> Iterator[tuple[int, str]]:
    below = [table.rows[row] for row in table.full_rows if row > top + 1]
    starts = [place for place, said in enumerate(upper) if said]
    takes_two_rows = any(lower[place] in ("", upper[place]) for place in starts) and len(starts) > 1

    def holds_figures(place: int) -> bool:
        return bool(lower[place]) and Profile(below, place, "").is_numeric

    for start, end in pairwise([*starts, table.width]):
        band, span = upper[start], list(takewhile(holds_figures, range(start, end)))
        parts = [lower[place] for place in span]
        if len(span) < 2 or any(is_qualifier(part) or _is_amount(part) for part in parts):
            continue
        # A title may stand above any headers, and a band such as Location above some that need no help.
        are_unknown = all(KNOWN_HEADERS.isdisjoint(header_keys(part)) for part in parts)
        if (_is_amount(band) and start > 0) or (takes_two_rows and are_unknown):
            yield from ((place, f"{band} ({lower[place]})") for place in span)


def _could_head(said: str) -> bool:
    return number_or_none(said) is None or bool(re.fullmatch(r"20\d\d", said))


def _is_amount(header: str) -> bool:
    return any(column.rank(header) is not None for column in _AMOUNTS)
