"""A list of people in sections, each under the name of its team."""

from dataclasses import replace
from itertools import pairwise

from osa.files.guessing.phrases import place_named
from osa.files.guessing.sieve import is_remark, sifted
from osa.files.table import Role, Table, filled
from osa.files.values import Cell, text

_HEADER = "Team heading"


def with_headings_as_teams(table: Table) -> Table:
    """The headings become a column, so that it can be edited, exported and switched off like any other."""
    layout = table.layout
    if layout.role is not Role.ENTITIES or layout.group is not None or layout.header < 0:
        return table
    headings = _headings(table)
    if len(set(headings.values())) < 2 or any(map(place_named, headings.values())):
        return table
    marked = sifted(replace(table, banners=tuple(sorted({*table.banners, *headings}))))
    cells: dict[tuple[int, int], Cell] = {(layout.header, table.width): _HEADER}
    team = ""
    for row in range(min(headings), len(table.rows)):
        team = headings.get(row, team)
        if row > layout.header and filled(table.rows[row]) and row not in marked.layout.sifting.skipped:
            cells[row, table.width] = team
    note = f"The headings between the rows are read as teams, and are put in a column '{_HEADER}'."
    columns = {**layout.columns, "group": table.width}
    return marked.with_cells(cells).laid_out(replace(layout, columns=columns, notes=(*layout.notes, note)))


def _headings(table: Table) -> dict[int, str]:
    """Lone cells above full rows. The first must be above everyone, or they may be people with no details."""
    rows = [(index, said) for index in table.body if (said := filled(table.rows[index]))]
    found = {
        index: text(said[0]).removesuffix(":")
        for (index, said), (_, below) in pairwise(rows)
        if len(said) == 1 and isinstance(said[0], str) and len(below) > 1
    }
    found = {index: said for index, said in found.items() if not is_remark(said)}
    if not found or rows[0][0] not in found or len(found) > len(rows) / 3:
        return {}
    key = table.layout.columns.get("entity", table.layout.columns.get("last name", 0))
    widths = sorted(len(said) for _, said in rows)
    may_be_people = widths[len(widths) // 2] < 3 and any(
        index not in table.banners and filled(table.rows[index][key : key + 1]) for index in found
    )
    return {} if may_be_people else found
