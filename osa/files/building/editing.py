"""Rules back into rows, so that one made on a page is stored and exported like any other."""

from collections.abc import Sequence
from dataclasses import replace

from osa.files.building.constraints import Listed
from osa.files.building.distances import metres_in
from osa.files.table import Table
from osa.files.values import Cell
from osa.rules.rule import Constraint
from osa.rules.selectors import spelt

_PARTS = ("kind", "subject", "target", "mode", "weight", "limit", "target room", "active")


def record_of(rule: Constraint) -> dict[str, Cell]:
    """A rule's row, by canonical column."""
    record: dict[str, Cell] = {
        "kind": rule.kind,
        "subject": rule.subject,
        "target": spelt(rule.targets),
        "mode": str(rule.mode),
        "weight": "" if rule.weight is None else float(rule.weight),
    }
    return record if rule.limit is None else record | {"limit": float(rule.limit)}


def without_cells(listed: Listed) -> Table:
    """Take a rule out of a matrix."""
    return listed.table.with_cells(dict.fromkeys(listed.cells, ""))


def rewritten(table: Table, row: int, rules: Sequence[Constraint]) -> Table:
    """Put these rules in place of a row. Each keeps the row's other cells, such as the reason for it."""
    if not rules:
        return table.without_rows([row])
    metres = metres_in(table.header_of("limit"))
    records = [record_of(replace(rule, limit=rule.limit and rule.limit / metres)) for rule in rules]
    for column in _PARTS:
        if any(record.get(column, "") != "" for record in records):
            table = table.with_column(column)
    rows = [row, *range(len(table.rows), len(table.rows) + len(rules) - 1)]
    table = replace(table, rows=table.rows + (table.rows[row],) * (len(rules) - 1))
    return table.with_cells(
        {
            (index, table.layout.columns[column]): record.get(column, "")
            for index, record in zip(rows, records, strict=True)
            for column in _PARTS
            if column in table.layout.columns
        }
    )
