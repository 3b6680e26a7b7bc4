"""The hidden sheet that holds what was decided, and knows the rows that the planner has not changed since."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from osa.files.building.decisions import Decisions
from osa.files.building.inputs import Inputs
from osa.files.building.taken import Taken, taken_from_dict
from osa.files.dataset import Dataset
from osa.files.guessing import sieve
from osa.files.packing import fingerprint, packed, unpacked
from osa.files.table import HEADING, Correction, Grain, Heading, Sifting, Table, cell_at
from osa.files.values import Cell, text
from osa.rules.aim import Aim


class WrittenSheet(NamedTuple):
    """A table as it was exported. Rows go by their cells, so that the planner may sort and insert."""

    headers: Sequence[str]
    rows: Mapping[str, Heading | None]
    """By fingerprint. Those that are no heading are data."""
    filled_down: tuple[str, ...]
    levels: Mapping[str, float]
    corrections: Mapping[str, Correction]
    """By fingerprint."""
    grain: Grain

    @classmethod
    def of(cls, table: Table, headers: Sequence[str], rows: Mapping[int, Sequence[Cell]]) -> Self:
        """`rows`: the cells as they are written, by their row in the table."""
        sifting = table.layout.sifting
        marked = {_mark(cells): sifting.headings.get(row) for row, cells in rows.items()}
        corrections = {_mark(rows[row]): each for row, each in table.corrections.items() if row in rows}
        return cls(headers, marked, sifting.filled_down, sifting.levels, corrections, sifting.grain)

    def restored(self, table: Table) -> tuple[Table, bool]:
        """The table with only its changed rows guessed at, and whether anything in it was changed."""
        top = table.rows[table.layout.header] if table.layout.header >= 0 else ()
        places = {text(header): place for place, header in reversed(list(enumerate(top)))}
        columns = [places.get(header, table.width) for header in self.headers]
        filled = (row for row in table.body if any(cell != "" for cell in table.rows[row]))
        marks = {row: _mark(cell_at(table.rows[row], column) for column in columns) for row in filled}
        changed = {row for row, mark in marks.items() if mark not in self.rows}
        added = {name for name, place in table.layout.columns.items() if place not in columns}
        guess = sieve.sifted(table).layout.sifting if changed or added else Sifting()
        kept = {row: heading for row, mark in marks.items() if (heading := self.rows.get(mark))}
        sifting = Sifting(
            {row: why for row, why in guess.skipped.items() if row in changed} | dict.fromkeys(kept, HEADING),
            {row: heading for row, heading in guess.headings.items() if row in changed} | kept,
            (*self.filled_down, *(column for column in guess.filled_down if column in added)),
            levels={**guess.levels, **self.levels},
            grain=guess.grain if added else self.grain,
        )
        corrections = {row: self.corrections[mark] for row, mark in marks.items() if mark in self.corrections}
        table = replace(table, corrections=corrections)
        return table.sifted(sifting), bool(added) or set(marks.values()) != self.rows.keys()


@dataclass(frozen=True)
class Written:
    sheets: Mapping[str, WrittenSheet]
    choices: str
    """A fingerprint of the planner's word on the data, which is in the sheet of settings."""
    vintage: int
    taken: Taken | None
    decisions: Decisions
    aim: Aim | None
    """That of the rules as they were written, since the planner may name another in the settings."""

    @classmethod
    def of(cls, dataset: Dataset, sheets: Mapping[str, WrittenSheet]) -> Self:
        return cls(
            sheets, _choices(dataset), dataset.vintage, dataset.taken, dataset.reading.decisions, dataset.aim
        )

    def pack(self) -> str:
        """The stored form. Later releases must open it, so keys may be added but never changed."""
        sheets = {name: sheet._asdict() for name, sheet in self.sheets.items()}
        return packed(vars(self) | {"sheets": sheets, "decisions": self.decisions.to_dict()})

    @classmethod
    def unpack(cls, content: str) -> Self:
        stored = unpacked(content)
        return cls(
            {name: _sheet(sheet) for name, sheet in stored["sheets"].items()},
            str(stored["choices"]),
            int(stored["vintage"]),
            taken_from_dict(stored["taken"]),
            Decisions.from_dict(stored["decisions"]),
            Aim(stored["aim"]) if stored.get("aim") else None,
        )

    def restored(self, dataset: Dataset, names: Sequence[str]) -> Dataset:
        """`names`: the sheet that each of the dataset's tables was read from."""
        found = [
            self.sheets[name].restored(table) if name in self.sheets else (sieve.sifted(table), True)
            for name, table in zip(names, dataset.tables, strict=True)
        ]
        tables = tuple(table for table, _ in found)
        aim = dataset.aim
        dataset = replace(
            dataset,
            tables=tables,
            vintage=self.vintage,
            taken=self.taken,
            decisions=self.decisions,
            aim=self.aim,
        )
        is_edited = any(is_changed for _, is_changed in found) or self.choices != _choices(dataset)
        if is_edited and self.taken:
            dataset = dataset.with_suggestions_followed()
        return dataset.with_aim(aim) if aim else dataset


def _mark(cells: Iterable[Cell]) -> str:
    return fingerprint([text(cell).strip() for cell in cells])


def _choices(inputs: Inputs) -> str:
    only = sorted((column, value) for column, values in inputs.only.items() for value in values)
    return fingerprint([only, text(inputs.size or ""), inputs.split, sorted(inputs.ticks.items())])


def _sheet(stored: Any) -> WrittenSheet:
    rows = {mark: Heading(*map(str, said)) if said else None for mark, said in stored["rows"].items()}
    levels = {name: float(height) for name, height in stored.get("levels", {}).items()}
    corrections = {
        mark: Correction(dict(was), str(why)) for mark, (was, why) in stored.get("corrections", {}).items()
    }
    headers, filled_down = (tuple(map(str, stored[key])) for key in ("headers", "filled_down"))
    return WrittenSheet(headers, rows, filled_down, levels, corrections, Grain.from_list(stored.get("grain")))
