"""Which column of a table is which, judged by its header and checked against its cells."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from statistics import median

from osa.files.guessing.phrases import is_cost_per_area, names_a_day
from osa.files.guessing.profiles import Profile, profiles
from osa.files.headers import KEYWORDS
from osa.files.naming import column_called
from osa.files.table import Layout, Role, Table, headers_at
from osa.files.values import Cell, fold, is_money, is_unit, number_or_none, text, unit_in
from osa.files.vocabulary import (
    AREAS,
    CAPACITY,
    COLUMNS,
    COSTS,
    DAY_COLUMNS,
    KEY,
    NUMBERS,
    availability,
    header_keys,
    kind_named,
    missing_columns,
    mode_named,
    yes_or_no,
)
from osa.model import Unit
from osa.wording.words import listing

CAPACITY_AS_AREA = "'{}' is read as the area, since no other column gives one."
CAPACITY_AS_SEATS = "'{}' is read as a number of people (seats), not as an area."
_OF_ENTITIES = ("size", "role", "size per person", "people", "group", "head", "current room")
_OPTIONAL = ("unit", "days", "split", "limit", *COSTS, *DAY_COLUMNS)
"""Columns whose headers often mean something else, and which are passed over unless their cells fit."""
_COUNTS = r"\b(count|quantity|qty|number|anzahl|code|id)\b"
_WISHED = r"\b(brief\w*|program\w*|target\w*|required|requested|planned|proposed|standard|min\w*|max|soll)\b"


class ColumnGuess:
    """The columns of a table, supposing it had this role and this header row."""

    def __init__(self, table: Table, role: Role, header: int, named: Mapping[str, str] = {}) -> None:
        """`named` holds the planner's own choices, as canonical column to header, or to '' for none."""
        self.table, self.role, self.header = table, role, header
        self.headers = headers_at(table.rows, header)
        self.profiles = profiles(table, header)
        self.columns: dict[str, int] = {}
        self.notes: dict[str, str] = {}
        self.doubts: dict[str, tuple[int, ...]] = {}
        self.objection = ""
        """Why the table cannot be read so, once that is found."""
        for column, said in named.items():
            found = [index for index, header in enumerate(self.headers) if fold(header) == fold(said)]
            if column in COLUMNS[role] and found and said:
                self.columns[column] = found[0]
        self.named = set(self.columns)
        self.settled = self.named | {column for column, said in named.items() if not said}
        """The columns on which the planner has spoken."""
        for column in sorted(COLUMNS[role].keys() - self.settled, key=self._turn):
            if not column.startswith("occupant"):  # Those are told by their cells, once the role is known.
                self._choose(column)
        if role is Role.ROOMS and not ("seats" in self.settled - self.named and "area" in self.columns):
            self._place_capacity()
        if role is Role.CONSTRAINTS:
            self._find_constraints_by_cells()
        for column, pattern in KEYWORDS[role].items():
            if self.lacks(column):
                self._find_by_keyword(column, pattern)
        if role in (Role.ROOMS, Role.ENTITIES):
            self._find_essentials_by_cells()

    @property
    def layout(self) -> Layout:
        columns = dict(sorted(self.columns.items(), key=lambda item: item[1]))
        notes, merges = (*self.notes.values(),), self.role is Role.ENTITIES
        return Layout(self.role, self.header, columns, notes=notes, doubts={**self.doubts}, merges=merges)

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
            any(column.rank(each.header) is not None for column in known) and each.is_numeric
            for each in self.profiles
        )

    @property
    def free(self) -> list[Profile]:
        """The columns that have a header and are not read yet."""
        taken = set(self.columns.values())
        return [each for each in self.profiles if each.header and each.place not in taken]

    def free_with(self, column: str) -> list[Profile]:
        """Those, and this one unless the planner chose it."""
        held = None if column in self.settled else self.get(column)
        return [*self.free, held] if held else self.free

    def get(self, column: str) -> Profile | None:
        return self.profiles[self.columns[column]] if column in self.columns else None

    def lacks(self, column: str) -> bool:
        return column not in self.columns and column not in self.settled

    def take(self, column: str, profile: Profile, note: str = "") -> None:
        """Read this as the column, whatever either was before."""
        for name in [column, *(name for name, place in self.columns.items() if place == profile.place)]:
            self.drop(name)
        self.columns[column] = profile.place
        if note:
            self.notes[column] = note

    def drop(self, column: str) -> None:
        for held in (self.columns, self.notes, self.doubts):
            held.pop(column, None)

    def ask(self, column: str, rivals: Sequence[Profile]) -> None:
        """The first stands until the planner has chosen."""
        self.take(column, rivals[0])
        self.doubts[column] = tuple(each.place for each in rivals)

    def tells(self, column: str) -> bool:
        profile = self.get(column)
        if profile is None:
            return False
        is_telling = column in self.named or COLUMNS[self.role][column].is_telling(profile.header)
        if column == "kind":
            # 'Private office' is also a type of room, so under another header one kind alone says little.
            kinds = {kind_named(text(cell)) for cell in profile.sample} - {None}
            if not is_telling:
                return len(kinds) > 1 or not self.columns.keys().isdisjoint(("mode", "target"))
            return bool(kinds)
        if column == "name" and header_keys(profile.header) == ("name",):
            return False
        return is_telling or (column == "entity" and profile.says(r"^(employee|staff|person)\b.*\bid$"))

    def _turn(self, column: str) -> tuple[bool, bool, int]:
        """A rent per m² goes before it passes for an area. Then the key picks first, and the name last."""
        return column != "cost per area", column == "name", list(COLUMNS[self.role]).index(column)

    def _choose(self, column: str) -> None:
        spec = COLUMNS[self.role][column]
        ranks = {each: rank for each in self.free if (rank := spec.rank(each.header)) is not None}
        if column == "cost per area":
            ranks |= {each: 0 for each in self.free if is_cost_per_area(each.header)}
        candidates = [each for each in ranks if self._fits(column, each)]
        # A header that leaves no doubt stands even over bad cells, so that those get reported.
        if not candidates and column not in _OPTIONAL:
            candidates = [each for each in ranks if spec.is_telling(each.header) and not _names_zones(each)]
        elif not candidates and column in ("limit", "split", "cost"):
            # Ours, unless it plainly holds something else, such as a split of 60/40.
            candidates = [e for e in ranks if e.header == column and not (column == "split" and e.is_coded)]
        if column == "entity":
            candidates = self._ids_among({each: ranks[each] for each in candidates})
        if not candidates:
            return
        fullest = max(each.fill for each in candidates)

        def demerit(each: Profile) -> tuple[bool, bool, int, bool]:
            if column in ("room", "entity"):
                # Numbers may repeat from building to building, but 'Office' in every row is no id.
                repeats = each.variety < 0.8 and (column == "entity" or not each.is_coded)
                is_unlikely = repeats or each.fill < 0.7 * fullest
            else:
                is_unlikely = column in AREAS and _is_tally(each)
            return not each.sample, is_unlikely, ranks[each], unit_in(each.header) is Unit.SQUARE_FEET

        best, *others = sorted(candidates, key=demerit)
        self.take(column, best)
        rivals = [each for each in others if demerit(each) == demerit(best) and each.values != best.values]
        if column in ("people", "seats") and (total := _total_among([best, *rivals])):
            self.take(column, total, f"'{total.header}' is read, since it adds up the columns beside it.")
        elif rivals and column not in ("name", "group", "role", "type", *COSTS):
            self.ask(column, [best, *rivals])
        elif others and (rivals or column in AREAS):
            self._note_choice(column, others)

    def _ids_among(self, ranks: Mapping[Profile, int]) -> list[Profile]:
        spec, room = COLUMNS[Role.ENTITIES]["entity"], COLUMNS[Role.ROOMS]["room"]
        candidates = [each for each in ranks if not room.is_telling(each.header)]
        if self._has("first name") and self._has("last name"):
            return [each for each in candidates if ranks[each] < (spec.rank("item") or 0) and each.sample]
        # A team is the entity only where nothing else is, and it has a size of its own.
        persons = [each for each in candidates if ranks[each] < (spec.rank("team") or 0)]
        return persons if persons or not (self._has("size") or self._has("people")) else candidates

    def _fits(self, column: str, profile: Profile) -> bool:
        header, share = profile.header, profile.share
        if column in COSTS:
            # A plan can do without costs, so a column with gaps in its sense must not stop it.
            return share(is_money) >= (0.5 if fold(header) == column else 1)
        if column in AREAS and profile.says(_COUNTS) and not unit_in(header):
            return False
        if column in ("area", "size") and self.role is not Role.STANDARDS and profile.says(r"\b(per|each)\b"):
            return False
        if column in NUMBERS:
            return not profile.sample or profile.is_numeric
        match column:
            case "kind":
                return share(lambda cell: kind_named(text(cell))) >= 0.5
            case "mode":
                return share(lambda cell: mode_named(text(cell), header)) >= 0.5
            case "available":
                return share(lambda cell: availability(text(cell), header) is not None) == 1
            case "active" | "split":
                return share(lambda cell: yes_or_no(text(cell)) is not None) >= 0.5 or (
                    column == "split" and not profile.sample
                )
            case "days":  # Not a count of days.
                return not profile.sample or share(lambda cell: names_a_day(text(cell))) >= 0.3
            case _ if column in DAY_COLUMNS:
                return sum(map(self._has, DAY_COLUMNS)) >= 2 and profile.share_like(r"\d[-:]") < 0.5
            case "unit":
                return share(is_unit) >= 0.5
            case "group":
                return share(is_unit) < 0.5
            case "head":  # Not the column that says whether someone is a manager.
                return share(lambda cell: text(cell).isalpha() and yes_or_no(text(cell)) is not None) < 1
        return not unit_in(header)

    def _place_capacity(self) -> None:
        for each in self.free:
            if CAPACITY.rank(each.header) is None or not each.is_numeric:
                continue
            counts_people = re.search("pe|pax|seat|desk|occup|staff", fold(each.header))
            if "area" not in self.columns and not counts_people:
                self.take("area", each, CAPACITY_AS_AREA.format(each.header))
            elif "seats" not in self.columns and not unit_in(each.header):
                self.take("seats", each, CAPACITY_AS_SEATS.format(each.header))

    def _find_constraints_by_cells(self) -> None:
        """Constraints are typed by hand under any headers, but kinds and modes are known words."""
        tests: dict[str, Callable[[Cell], object]] = {
            "kind": lambda cell: kind_named(text(cell)),
            "mode": lambda cell: mode_named(text(cell), ""),
        }
        free = [each for each in self.profiles if each.place not in self.columns.values()]
        for column, test in tests.items():
            found = next((each for each in free if each.share(test) > 0.6), None)
            if column not in self.columns and found is not None:
                self.take(column, found)
                free.remove(found)
            if "kind" not in self.columns:
                return
        if self.header < 0:
            self.columns |= {
                name: each.place for name, each in zip(("subject", "target"), free, strict=False)
            }
            self.notes["subject"] = "There is no header row: the names are read as subject, then target."
        elif "target" not in self.columns and "target room" in self.columns:
            self.columns["target"] = self.columns.pop("target room")

    def _find_by_keyword(self, column: str, pattern: str) -> None:
        found = [
            each for each in self.free if each.says(pattern) and each.sample and self._fits(column, each)
        ]
        if column == "entity":
            found = [each for each in found if each.variety >= 0.8 and "last name" not in self.columns]
        elif column == "size" and "size per person" in self.columns:
            return
        elif column == "people":
            found = [each for each in found if each.is_whole and "size per person" in self.columns]
        likely = found
        if column in AREAS:
            # A room has the area that was built, and an entity the size that is wished for.
            likely = [each for each in found if not _is_tally(each)] or found
            likely = [each for each in likely if each.says(_WISHED) == (column == "size")] or likely
        if len(likely) > 1 and column in ("area", "size", "floor", "adjacent", "seats"):
            self.ask(column, likely)
        elif likely:
            self.take(column, likely[0], f"'{likely[0].header}' is taken for the {column} column.")
            if column in AREAS and len(found) > 1:
                self._note_choice(column, [each for each in found if each is not likely[0]])

    def _find_essentials_by_cells(self) -> None:
        """In any language an area has its unit, a room a number and a person a name."""
        key, measure = ("room", "area") if self.role is Role.ROOMS else ("entity", "size")
        if self.lacks(measure) and "size per person" not in self.columns:
            measured = [e for e in self.free if e.is_numeric and e.share(lambda c: unit_in(text(c))) > 0.8]
            if len(measured) > 1:
                self.ask(measure, measured)
            elif measured:
                self.take(measure, measured[0], f"'{measured[0].header}' is taken for the {measure} column.")
        if not self.lacks(key) or "last name" in self.columns:
            return
        codes = [each for each in self.free if each.is_coded and each.could_identify and len(each.sample) > 2]
        if key == "room":
            could_be_areas = any(each.is_numeric and not each.is_whole for each in self.free)
            found = codes if measure in self.columns or (could_be_areas and not self.columns) else []
        else:
            found = [each for each in self.free if each.names_people and self.columns]
            found += codes if {"size", "current room"} <= self.columns.keys() else []
        if found:
            called = column_called(self.role, key)
            self.take(key, found[0], f"'{found[0].header}' is taken for the {called}, by what is in it.")

    def _note_choice(self, column: str, others: Sequence[Profile]) -> None:
        headers = self.table.laid_out(Layout(header=self.header)).headers
        passed_over = listing([f"'{headers[each.place]}'" for each in others], "or")
        self.notes[column] = (
            f"The {column} is taken from '{headers[self.columns[column]]}', not {passed_over}."
        )

    def _has(self, column: str) -> bool:
        return any(COLUMNS[self.role][column].rank(header) is not None for header in self.headers)


def _total_among(columns: Sequence[Profile]) -> Profile | None:
    """The one that is the sum of the others in every row."""
    if len(columns) < 3:
        return None
    rows = [
        [number_or_none(said) or 0 for said in row] for row in zip(*(e.values for e in columns), strict=True)
    ]
    sums = (e for i, e in enumerate(columns) if all(math.isclose(2 * row[i], sum(row)) for row in rows))
    return next(sums, None)


def _is_tally(profile: Profile) -> bool:
    """Whole numbers too small for areas, with no unit to say that they are."""
    return profile.is_whole and not unit_in(profile.header) and median(profile.numbers or [0]) < 4


def _names_zones(profile: Profile) -> bool:
    """An 'Area' of words is a part of a floor, and no size."""
    return fold(profile.header) == "area" and len(profile.sample) > 2 and profile.share_like(r"^\W*\d") == 0
