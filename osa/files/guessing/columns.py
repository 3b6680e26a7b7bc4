"""Which column of a table is which, judged by its header and checked against its cells."""

import re
from collections.abc import Callable, Mapping
from functools import cached_property

from osa.domain.model import Unit
from osa.domain.wording import listing
from osa.files.guessing.vocabulary import (
    AREAS,
    CAPACITY,
    COLUMNS,
    DAY_COLUMNS,
    KEY,
    KEYWORDS,
    NUMBERS,
    availability,
    header_keys,
    is_cost_per_area,
    kind_named,
    mode_named,
    words,
    yes_or_no,
)
from osa.files.table import Layout, Role, Table, cell_at, headers_at
from osa.files.values import Cell, fold, is_placeholder, is_unit, number_or_none, text, unit_in

CAPACITY_AS_AREA = "'{}' is read as the area, since no other column gives one."
STAND_INS: dict[Role, dict[str, tuple[str, ...]]] = {
    Role.ROOMS: {"room": ("room",), "area": ("area", "seats")},
    Role.ENTITIES: {"entity": ("entity", "last name")},
    Role.CONSTRAINTS: {"kind": ("kind",), "subject": ("subject",)},
    Role.STANDARDS: {"role": ("role",), "size": ("size",)},
    Role.DISTANCES: {"from": ("from",), "to": ("to",), "distance": ("distance",)},
    Role.CLOSENESS: {"team": ("team",)},
}
"""Each role's required columns, with all that will do for them."""
_OF_ENTITIES = ("size", "role", "size per person", "people", "group", "head", "current room")
_SAMPLE_ROWS = 300


class ColumnGuess:
    """The columns of a table, supposing it had this role and this header row."""

    def __init__(self, table: Table, role: Role, header: int, named: Mapping[str, str] = {}) -> None:
        """`named` holds the planner's own choices, as canonical column to header, or to '' for none."""
        self.table, self.role, self.header = table, role, header
        self.headers = headers_at(table.rows, header)
        self.columns: dict[str, int] = {}
        self.notes: list[str] = []
        self.questions: list[str] = []
        self._samples: dict[int, list[Cell]] = {}
        for column, said in named.items():
            found = [index for index, header in enumerate(self.headers) if fold(header) == fold(said)]
            if column in COLUMNS[role] and found and said:
                self.columns[column] = found[0]
        self.named = set(self.columns)
        unwanted = {column for column, said in named.items() if not said}
        if role is Role.ROOMS and "cost per area" not in named:
            rates = [i for i in self._free() if is_cost_per_area(self.headers[i])]
            if rates and self._fits("cost per area", rates[0]):
                self.columns["cost per area"] = rates[0]
        for column in sorted(COLUMNS[role].keys() - self.named - unwanted, key=self._turn):
            self._choose(column)
        if role is Role.ROOMS and not ("seats" in unwanted and "area" in self.columns):
            self._place_capacity()
        if role is Role.CONSTRAINTS:
            self._find_by_cells()
        for column, pattern in KEYWORDS[role].items():
            if column not in self.columns and column not in unwanted:
                self._find_by_keyword(column, pattern)

    @property
    def layout(self) -> Layout:
        columns = dict(sorted(self.columns.items(), key=lambda item: item[1]))
        return Layout(self.role, self.header, columns, notes=(*self.notes,), questions=(*self.questions,))

    @property
    def complete(self) -> bool:
        """Whether it has the required columns and, as entities, more than any list of names has."""
        if self.role is Role.ENTITIES and self.columns.keys().isdisjoint(_OF_ENTITIES):
            return False
        return not missing_columns(self.role, self.columns)

    @cached_property
    def evidence(self) -> float:
        """How strongly the headers speak for this role."""
        return sum(
            (1.0 if self.tells(column) else 0.25) * (3 if column == KEY[self.role] else 1)
            for column in self.columns
        )

    @property
    def has_areas(self) -> bool:
        """Whether any column holds areas, as none does in a table of constraints."""
        known = COLUMNS[Role.ROOMS]["area"], COLUMNS[Role.ENTITIES]["size"]
        return any(
            any(column.rank(header) is not None for column in known) and self._share(index, _is_number) >= 0.5
            for index, header in enumerate(self.headers)
        )

    def tells(self, column: str) -> bool:
        if column not in self.columns:
            return False
        header = self._header(self.columns[column])
        if column == "kind":
            # 'Private office' is also a type of room, so under another header one kind alone says little.
            kinds = {kind_named(text(cell)) for cell in self._sample(self.columns[column])} - {None}
            if column not in self.named and not COLUMNS[self.role][column].is_telling(header):
                return len(kinds) > 1 or not self.columns.keys().isdisjoint(("mode", "target"))
            return bool(kinds)
        if column == "name" and header_keys(header) == ("name",):
            return False
        return column in self.named or COLUMNS[self.role][column].is_telling(header)

    def _turn(self, column: str) -> tuple[bool, int]:
        """The key picks first. The name picks last, from what is left."""
        return column == "name", list(COLUMNS[self.role]).index(column)

    def _choose(self, column: str) -> None:
        spec = COLUMNS[self.role][column]
        ranks = {i: rank for i in self._free() if (rank := spec.rank(self.headers[i])) is not None}
        fitting = [index for index in ranks if self._fits(column, index)]
        # A header that leaves no doubt stands even over bad cells, so that those get reported.
        certain = [i for i in ranks if spec.is_telling(self.headers[i]) and column not in ("unit", "days")]
        candidates = fitting or certain
        if column == "entity" and self._has("first name") and self._has("last name"):
            candidates = [index for index in candidates if ranks[index] < (spec.rank("item") or 0)]
        if column == "entity":
            # A team is the entity only where nothing else is, and it has a size of its own.
            persons = [index for index in candidates if ranks[index] < (spec.rank("team") or 0)]
            if persons or not (self._has("size") or self._has("people")):
                candidates = persons
        if not candidates:
            return

        def merit(index: int) -> tuple[bool, bool, int, bool]:
            repeats = column in ("room", "entity") and len(candidates) > 1 and self._mostly_repeats(index)
            return (
                not self._sample(index),
                repeats,
                ranks[index],
                unit_in(self.headers[index]) is Unit.SQUARE_FEET,
            )

        best, *others = sorted(candidates, key=merit)
        self.columns[column] = best
        twins = [i for i in others if merit(i) == merit(best) and self._cells(i) != self._cells(best)]
        headers = self.table.laid_out(Layout(header=self.header)).headers if others else ()
        if twins and column not in ("name", "group", "role", "type"):
            self._ask_which(column, [f"'{headers[index]}'" for index in (best, *twins)])
        elif others and (twins or column in AREAS):
            passed_over = listing([f"'{headers[index]}'" for index in others], "or")
            self.notes.append(f"The {column} is taken from '{headers[best]}', not {passed_over}.")

    def _fits(self, column: str, index: int) -> bool:
        header = self.headers[index]
        if column in NUMBERS:
            return not self._sample(index) or self._share(index, _is_number) >= 0.5
        match column:
            case "days":  # Not a count of days.
                return self._share(index, _is_number) < 0.5
            case _ if column in DAY_COLUMNS:
                return True
            case "kind":
                return self._share(index, lambda cell: kind_named(text(cell))) >= 0.5
            case "mode":
                return self._share(index, lambda cell: mode_named(text(cell), header)) >= 0.5
            case "available":
                return self._share(index, lambda cell: availability(text(cell), header) is not None) == 1
            case "active":
                return self._share(index, lambda cell: yes_or_no(text(cell)) is not None) >= 0.5
            case "unit":
                return self._share(index, is_unit) >= 0.5
            case "group":
                return self._share(index, is_unit) < 0.5
            case "head":  # Not the column that says whether someone is a manager.
                return self._share(index, lambda c: text(c).isalpha() and yes_or_no(text(c)) is not None) < 1
        return not unit_in(header)

    def _place_capacity(self) -> None:
        for index in self._free():
            header = self.headers[index]
            if CAPACITY.rank(header) is None or self._share(index, _is_number) < 0.5:
                continue
            counts_people = any(
                word in fold(header) for word in ("pe", "pax", "seat", "desk", "occup", "staff")
            )
            if "area" not in self.columns and not counts_people:
                self.columns["area"] = index
                self.notes.append(CAPACITY_AS_AREA.format(header))
            elif "seats" not in self.columns and not unit_in(header):
                self.columns["seats"] = index
                self.notes.append(f"'{header}' is read as a number of people (seats), not as an area.")

    def _find_by_cells(self) -> None:
        """Constraints are typed by hand under any headers, but kinds and modes are known words."""
        tests: dict[str, Callable[[Cell], object]] = {
            "kind": lambda cell: kind_named(text(cell)),
            "mode": lambda cell: mode_named(text(cell), ""),
        }
        free = [index for index in range(self.table.width) if index not in self.columns.values()]
        for column, test in tests.items():
            found = next((index for index in free if self._share(index, test) > 0.6), None)
            if column not in self.columns and found is not None:
                self.columns[column] = found
                free.remove(found)
            if "kind" not in self.columns:
                return
        if self.header < 0:
            self.columns |= dict(zip(("subject", "target"), free, strict=False))
            self.notes.append("There is no header row: the names are read as subject, then target.")
        elif "target" not in self.columns and "target room" in self.columns:
            self.columns["target"] = self.columns.pop("target room")

    def _find_by_keyword(self, column: str, pattern: str) -> None:
        found = [i for i in self._free() if re.search(pattern, words(self.headers[i])) and self._sample(i)]
        found = [index for index in found if self._fits(column, index)]
        if not found or (column == "entity" and "last name" in self.columns):
            return
        self.columns[column] = found[0]
        said = [f"'{self.headers[index]}'" for index in found]
        if len(found) > 1 and column in ("area", "size", "floor", "adjacent"):
            self._ask_which(column, said)
        else:
            self.notes.append(f"{said[0]} is taken for the {column} column.")

    def _ask_which(self, column: str, headers: list[str]) -> None:
        self.questions.append(
            f"{listing(headers)} could each be the {column} column. Keep one, or choose on the Data page."
        )

    def _free(self) -> list[int]:
        return [i for i, header in enumerate(self.headers) if header and i not in self.columns.values()]

    def _has(self, column: str) -> bool:
        return any(COLUMNS[self.role][column].rank(header) is not None for header in self.headers)

    def _header(self, index: int) -> str:
        return text(cell_at(self.headers, index))

    def _cells(self, index: int) -> list[Cell]:
        return [cell_at(row, index) for row in self.table.rows[self.header + 1 :]]

    def _sample(self, index: int) -> list[Cell]:
        if index not in self._samples:
            rows = self.table.rows[self.header + 1 :]
            cells = [cell_at(row, index) for row in rows[:: len(rows) // _SAMPLE_ROWS + 1]]
            self._samples[index] = [c for c in cells if not is_placeholder(c) and c != self._header(index)]
        return self._samples[index]

    def _share(self, index: int, test: Callable[[Cell], object]) -> float:
        sample = self._sample(index)
        return sum(bool(test(cell)) for cell in sample) / max(1, len(sample))

    def _mostly_repeats(self, index: int) -> bool:
        """As 'Office' does in a column headed Room. Numbers may repeat from building to building."""
        sample = self._sample(index)
        has_digits = self._share(index, lambda cell: any(map(str.isdigit, text(cell)))) > 0.5
        return not has_digits and len(set(sample)) < 0.8 * len(sample)


def missing_columns(role: Role, columns: Mapping[str, int]) -> list[str]:
    """The required columns that are absent, with nothing to stand in for them."""
    return [column for column, any_of in STAND_INS[role].items() if columns.keys().isdisjoint(any_of)]


def _is_number(cell: Cell) -> bool:
    return number_or_none(cell) is not None
