"""Everything that was uploaded or edited, and how it is understood."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from osa.domain.model import Unit
from osa.domain.problem import Problem
from osa.files.building.adjacency import Adjacency
from osa.files.building.reading import Reading, read
from osa.files.faults import Fault, InputError
from osa.files.table import Layout, Role, Table, canonical_table
from osa.files.values import Cell

FORMAT = 1
TYPED_HERE = "Typed in OSA"
"""Stands for the file name of a table that came from no file."""


@dataclass(frozen=True)
class Dataset:
    tables: tuple[Table, ...] = ()
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The buildings, floors and types of room to plan with. A column that is absent allows all."""
    adjacency: Adjacency | None = None
    """The planner's choice for rooms that list no adjacent ones."""

    def __bool__(self) -> bool:
        return bool(self.tables)

    @property
    def unit(self) -> Unit:
        """The planner's unit is that of their rooms."""
        return next((t.layout.unit for t in self.tables if t.layout.role is Role.ROOMS), Unit.SQUARE_METRES)

    @cached_property
    def reading(self) -> Reading:
        return read(self.tables, self.only, self.adjacency, self.unit)

    def problem(self) -> Problem:
        if self.reading.problem is None:
            raise InputError(self.reading.faults)
        return self.reading.problem

    def data_rows(self, index: int) -> list[int]:
        """The rows of a table that are neither blank nor skipped."""
        table, skipped = self.tables[index], {skip.row for skip in self.reading.skipped[index]}
        return [i for i in table.body if i not in skipped and any(cell != "" for cell in table.rows[i])]

    def with_table(self, index: int, table: Table | None) -> Self:
        """Replace a table or, with None, remove it."""
        instead = () if table is None else (table,)
        return replace(self, tables=self.tables[:index] + instead + self.tables[index + 1 :])

    def with_records(self, role: Role, records: Sequence[Mapping[str, Cell]]) -> Self:
        """Add rows to a table of their own, which outlasts newer files."""
        for index, table in enumerate(self.tables):
            if table.layout.role is role and table.file == TYPED_HERE:
                return self.with_table(index, table.with_records(records))
        table = canonical_table(TYPED_HERE, role, [tuple(records[0])])
        table = replace(table, sheet=role.title(), layout=replace(table.layout, unit=self.unit))
        return replace(self, tables=(*self.tables, table.with_records(records)))

    def with_adjacency_typed(self) -> Self:
        """Write the derived adjacency into the rooms' own column, where it can be corrected."""
        places, tables = self.reading.room_rows, []
        for table in self.tables:
            rooms = [room for room in self.reading.rooms if room.id in places and places[room.id][0] is table]
            if rooms:
                table = table.with_column("adjacent")
                column = table.layout.columns["adjacent"]
                table = table.with_cells({(places[r.id][1], column): "; ".join(r.adjacent) for r in rooms})
            tables.append(table)
        return replace(self, tables=tuple(tables), adjacency=None)

    def to_json(self) -> str:
        """The stored form. Later releases must open it, so keys may be added but never changed."""
        tables = [_table_to_dict(table) for table in self.tables]
        stored = {"format": FORMAT, "tables": tables, "only": dict(self.only), "adjacency": self.adjacency}
        return json.dumps(stored, ensure_ascii=False, separators=(",", ":"))

    @classmethod
    def from_json(cls, content: str) -> Self:
        try:
            stored = json.loads(content)
            if stored["format"] > FORMAT:
                message = "This data was saved by a newer version of OSA. Upgrade to open it."
            else:
                tables = map(_table_from_dict, stored["tables"])
                only = {column: tuple(values) for column, values in stored["only"].items()}
                return cls(tuple(tables), only, stored["adjacency"] and Adjacency(stored["adjacency"]))
        except (ValueError, LookupError, TypeError, AttributeError):
            message = "The saved data is damaged. Upload the files again."
        raise InputError([Fault(message)])


def _table_to_dict(table: Table) -> dict[str, Any]:
    layout = layout_to_dict(table.layout)
    return {
        "file": table.file,
        "sheet": table.sheet,
        "rows": table.rows,
        "layout": layout,
        "banners": table.banners,
    }


def _table_from_dict(stored: Mapping[str, Any]) -> Table:
    rows, layout = tuple(map(tuple, stored["rows"])), layout_from_dict(stored["layout"])
    return Table(stored["file"], stored["sheet"], rows, layout, tuple(stored.get("banners", ())))


def layout_to_dict(layout: Layout) -> dict[str, Any]:
    return {
        "role": layout.role,
        "header": layout.header,
        "columns": dict(layout.columns),
        "unit": layout.unit,
        "decimal": layout.decimal,
        "floor": layout.floor,
        "building": layout.building,
        "notes": layout.notes,
        "questions": layout.questions,
    }


def layout_from_dict(stored: Mapping[str, Any]) -> Layout:
    return Layout(
        stored["role"] and Role(stored["role"]),
        stored["header"],
        stored["columns"],
        Unit(stored["unit"]),
        stored["decimal"],
        stored["floor"],
        stored["building"],
        tuple(stored["notes"]),
        tuple(stored["questions"]),
    )
