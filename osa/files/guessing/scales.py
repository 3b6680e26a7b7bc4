"""The unit and the decimal mark of each table. A wrong one is out by 10 or by 1,000, which shows."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from osa.files.guessing.columns import CAPACITY_AS_AREA
from osa.files.table import Layout, Role, Table, cell_at
from osa.files.values import (
    Cell,
    decimal_mark,
    fold,
    number_or_none,
    other_unit_in,
    reads_either_way,
    text,
    unit_in,
)
from osa.files.vocabulary import AREAS, COSTS, NUMBERS
from osa.model import Unit

_USUAL_AREA = 15.0


def with_scales(tables: Sequence[Table], others: Sequence[Table], unit: Unit | None) -> list[Table]:
    """Settle the tables' scales. `others` are settled already, and `unit` is the planner's word."""
    said = [unit_said(table) or unit for table in tables]
    tables = [
        _with_decimal(table.laid_out(replace(table.layout, unit=own or Unit.SQUARE_METRES)))
        for table, own in zip(tables, said, strict=True)
    ]
    known = [table for table, own in zip(tables, said, strict=True) if own] + list(others)
    in_feet = next((t for t in known if t.layout.unit is Unit.SQUARE_FEET and _typical(t)), None)
    tables = [table if own else _unit_like(table, in_feet) for table, own in zip(tables, said, strict=True)]
    return [_with_questions(table, [*tables, *others]) for table in tables]


def unit_said(table: Table) -> Unit | None:
    """By the header, by most of the cells, or by a title above the header."""
    column = _area_column(table)
    if column is None:
        return None
    units = [unit_in(text(cell)) for cell in _cells(table, "unit") or _cells(table, column)]
    common = next((unit for unit in Unit if units.count(unit) > len(units) / 2), None)
    titles = " ".join(text(cell) for row in table.rows[: max(table.layout.header, 0)] for cell in row)
    # 'SF' in a title is as likely to be San Francisco.
    titles = titles if "in sf" in titles.casefold() else titles.replace("SF", "")
    return unit_in(table.header_of(column)) or common or unit_in(titles)


def _with_decimal(table: Table) -> Table:
    cells = [cell for column in NUMBERS if column not in COSTS for cell in _cells(table, column, every=True)]
    doubtful = [text(cell) for cell in cells if reads_either_way(cell)]
    proven = {decimal_mark(cell) for cell in cells if isinstance(cell, str)} - {""}
    layout = table.layout
    if len(proven) == 1 or not doubtful:
        return table.laid_out(replace(layout, decimal="," if proven == {","} else "."))
    areas = _cells(table, _area_column(table) or "")
    if not proven and not any(map(reads_either_way, areas)):
        return table.laid_out(replace(layout, decimal="" if any("," in cell for cell in doubtful) else "."))
    plain = [number for cell in areas if not reads_either_way(cell) and (number := number_or_none(cell))]
    usual = abs(median(plain)) if plain else layout.unit.of(_USUAL_AREA)
    totals = _totals(table)

    def suits(cell: Cell, mark: str) -> bool:
        number = number_or_none(cell, mark) or 0
        return number >= usual if cell in totals else usual / 25 < number < usual * 25

    fitting = [mark for mark in ".," if all(suits(cell, mark) for cell in areas if reads_either_way(cell))]
    if len(fitting) != 1:
        return table.laid_out(replace(layout, decimal=""))
    example = doubtful[0]
    note = f"'{example}' is read as {number_or_none(example, fitting[0]):g}, which suits the other areas."
    notes = layout.notes if fitting[0] == "." and "." in example else (*layout.notes, note)
    return table.laid_out(replace(layout, decimal=fitting[0], notes=notes))


def _totals(table: Table) -> set[Cell]:
    """The areas in rows that are labelled as totals, or have no label at all."""
    columns = table.layout.columns
    area, key = columns.get(_area_column(table) or ""), columns.get("room", columns.get("entity"))
    if area is None or key is None:
        return set()
    rows = (table.rows[row] for row in table.body if reads_either_way(cell_at(table.rows[row], area)))
    return {row[area] for row in rows if re.search(r"^$|total|\bsum|gesamt", fold(text(cell_at(row, key))))}


def _unit_like(table: Table, in_feet: Table | None) -> Table:
    """A table that names no unit is in m², unless another is in square feet and its numbers are alike."""
    own, layout = _typical(table), table.layout
    if not own:
        return table
    if in_feet is None:
        if own < 90:
            return table
        note = f"No unit is named, so areas are read as m². With {own:,.0f} typical, are they square feet?"
        return table.laid_out(replace(layout, notes=(*layout.notes, note)))
    unit = min(
        (Unit.SQUARE_METRES, Unit.SQUARE_FEET),
        key=lambda unit: abs(math.log(own * unit.square_metres / _typical(in_feet))),
    )
    note = f"No unit is named. Areas are read as {unit}, which makes them comparable with {in_feet.source}."
    return table.laid_out(replace(layout, unit=unit, notes=(*layout.notes, note)))


def _with_questions(table: Table, everything: Sequence[Table]) -> Table:
    layout, header = table.layout, table.header_of(_area_column(table) or "")
    if unit := other_unit_in(header):
        return table.laid_out(_asking(layout, f"'{header}' is in {unit}. Convert it to m² or sq ft."))
    if CAPACITY_AS_AREA.format(header) in layout.notes and not unit_said(table):
        sizes = [
            _typical(other) for other in everything if other.layout.role in (Role.ENTITIES, Role.STANDARDS)
        ]
        whole = all((number_or_none(cell) or 0) % 1 == 0 for cell in _cells(table, "area"))
        if whole and _typical(table) < 0.6 * max(sizes, default=0):
            question = (
                f"'{header}' seems to count people, being far below the entities' sizes, and no column gives "
                f"the area. Add one or, if this is the area, head it 'area'."
            )
            return table.laid_out(_asking(layout, question))
    return table


def _asking(layout: Layout, question: str) -> Layout:
    return replace(layout, questions=(*layout.questions, question))


def _typical(table: Table) -> float:
    """The median area in m², or 0 for a table with none."""
    numbers = (number_or_none(c, table.layout.decimal) for c in _cells(table, _area_column(table) or ""))
    return median([n for n in numbers if n and n > 0] or [0]) * table.layout.unit.square_metres


def _area_column(table: Table) -> str | None:
    return next((column for column in AREAS if column in table.layout.columns), None)


def _cells(table: Table, column: str, every: bool = False) -> list[Cell]:
    """The filled cells of a column: of a long one a sample, or else each different one."""
    if column not in table.layout.columns:
        return []
    rows = table.body if every else table.body[:: len(table.body) // 500 + 1]
    cells = [c for row in rows if (c := cell_at(table.rows[row], table.layout.columns[column])) != ""]
    return list(dict.fromkeys(cells)) if every else cells
