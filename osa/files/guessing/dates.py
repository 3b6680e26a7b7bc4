"""Dates as systems write them, and the room numbers that a spreadsheet mistook for dates."""

import datetime
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from osa.files.table import Role, Table, cell_at
from osa.files.values import Cell, text
from osa.files.vocabulary import CHOICE_COLUMNS, words
from osa.wording.words import listing

_MONTH_NAMES = (
    "jan janv ene gen", "feb fev fevr", "mar mrz mars mrt", "apr avr abr", "may mai mei mag", "jun juin giu",
    "jul juil lug", "aug aout ago", "sep sept set", "oct okt ott", "nov", "dec dez dic",
)  # fmt: skip
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_NO_DATE_BEFORE = 1971
"""Systems write 1900-01-01 or 1970-01-01 for 'none'."""
_TWO_PARTS = re.compile(r"(\d{1,2})([-/.])(\d{1,4})")
_REFERENCES = {
    Role.ROOMS: ("adjacent", "nearby"),
    Role.ENTITIES: ("current room", "choices", *CHOICE_COLUMNS),
    Role.CONSTRAINTS: ("subject", "target", "target room"),
    Role.DISTANCES: ("from", "to"),
}


def dates_in(cells: Collection[Cell]) -> dict[Cell, set[datetime.date]]:
    """What each cell of a column may mean: two dates, unless some cell shows whether days come first."""
    both = {cell: (_date(cell, day_first=True), _date(cell, day_first=False)) for cell in cells}
    proven = {way for pair in both.values() for way in (0, 1) if pair[way] and not pair[1 - way]} or {0, 1}
    return {
        cell: {date for way in proven if (date := pair[way]) and date.year >= _NO_DATE_BEFORE}
        for cell, pair in both.items()
    }


def _date(cell: Cell, day_first: bool) -> datetime.date | None:
    said = text(cell)[:40]
    if re.fullmatch(r"[2-7]\d{4}(\.\d+)?", said):
        return _EXCEL_EPOCH + datetime.timedelta(float(said) // 1)
    said = re.sub(
        r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", re.sub(r"[ T]\d\d?:.*|(?<=\d)(st|nd|rd|th)\b", "", said)
    )
    parts = words(said).split()
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdecimal():
        year, month, day = parts
    elif parts[1].isalpha() or (day_first and not parts[0].isalpha()):
        day, month, year = parts
    else:
        month, day, year = parts
    with suppress(ValueError, OverflowError):
        # 31/12/99 stands for 'never' more often than for a day in 1999.
        return datetime.date(
            int(f"20{year}" if len(year) == 2 else year), _month(month) or int(month), int(day)
        )
    return None


def _month(said: str) -> int | None:
    return (_MONTHS.get(said[:4]) or _MONTHS.get(said[:3])) if said.isalpha() else None


def with_room_numbers_restored(tables: Sequence[Table], others: Sequence[Table] = ()) -> list[Table]:
    """Excel turns room 1-2 into 2 January. `others` may hold the rooms that these tables refer to."""
    tables = [_own_numbers(table) if table.layout.role is Role.ROOMS else table for table in tables]
    rooms = {
        said for t in (*tables, *others) if t.layout.role is Role.ROOMS for said in _texts(t, "room").values()
    }
    by_parts = {(int(found[1]), int(found[3])): id for id in rooms if (found := _TWO_PARTS.fullmatch(id))}
    return [_references(table, rooms, by_parts) for table in tables] if by_parts else tables


def _own_numbers(table: Table) -> Table:
    numbers = _texts(table, "room")
    dated = {row: typed for row, said in numbers.items() if (typed := _as_typed(said))}
    # A series such as 1.01.12 only looks like dates, which shows in its other numbers.
    if not dated or sum(bool(re.fullmatch(r"\d+([-/.]\d+){2}", said)) for said in numbers.values()) > len(
        dated
    ):
        return table
    floors, buildings = _texts(table, "floor"), _texts(table, "building")
    intact = {row: found for row, said in numbers.items() if (found := _TWO_PARTS.fullmatch(said))}
    taken = {(buildings.get(row), int(found[1]), int(found[3])) for row, found in intact.items()}
    firsts: dict[str | None, set[int]] = {}
    for row, found in intact.items():
        firsts.setdefault(floors.get(row), set()).add(int(found[1]))
    mark = Counter(found[2] for found in intact.values()).most_common(1)
    digits = [max((len(f[part]) for f in intact.values() if f[part][0] == "0"), default=1) for part in (1, 3)]
    restored = {}
    if mark:
        for row, typed in dated.items():
            floor = floors.get(row)
            starts = firsts.get(floor) or set(map(int, re.findall(r"\d{1,3}", floor or "")))
            fitting = {(a, b) for a, b in typed if a in starts and (buildings.get(row), a, b) not in taken}
            if len(fitting) == 1:
                first, second = fitting.pop()
                restored[row] = f"{first:0{digits[0]}}{mark[0][0]}{second:0{digits[1]}}"
    table = _rewritten(table, "room", restored)
    if left := [f"'{numbers[row]}' (row {row + 1})" for row in dated if row not in restored]:
        advice = "If Excel made them so, type them again as text."
        table = _noting(table, f"Room numbers that look like dates: {listing(left)}. {advice}")
    return table


def _references(table: Table, rooms: Collection[str], by_parts: Mapping[tuple[int, int], str]) -> Table:
    if table.layout.role is None:
        return table
    for column in _REFERENCES.get(table.layout.role, ()):
        cells = _texts(table, column)
        typed = {said: _as_typed(said) for said in set(cells.values()) if said not in rooms}
        # A spreadsheet reads all its dates one way, so the certain ones settle whether 2 January was 1-2.
        pairs = (parts for parts in typed.values() if len(parts) == 2)
        ways = {way for p in pairs for way in (0, 1) if p[way] in by_parts and p[1 - way] not in by_parts}
        meant = {}
        for said, parts in typed.items():
            fitting = [by_parts[each] for each in parts if each in by_parts]
            if len(fitting) == 1 or (len(fitting) == 2 and len(ways) == 1):
                meant[said] = fitting[min(ways) if len(fitting) == 2 else 0]
        table = _rewritten(table, column, {row: meant[said] for row, said in cells.items() if said in meant})
    return table


def _as_typed(said: str) -> list[tuple[int, int]]:
    """The two numbers that Excel may have made this date of: month first, day first, or month and year."""
    if not 5 <= len(said) <= 10 or not re.search(r"[-/. ]", said):
        return []
    if found := re.fullmatch(
        r"(\d\d?)[-. ] ?([A-Z]?[a-zäéû]{2,4})\.?|([A-Z]?[a-zäéû]{2,4})\.?[- ](\d\d)", said
    ):
        name = words(found[2] or found[3])
        if name not in _MONTHS:
            return []
        month, number = _month(name) or 0, int(found[1] or found[4])
        return [(month, number), (number, month)] if found[1] else [(month, number)]
    if not re.fullmatch(r"(19|20)\d\d-\d\d-\d\d|\d\d?([/.-])\d\d?\2(19|20)\d\d", said):
        return []
    return list(dict.fromkeys(_parts(_date(said, False) or _date(said, True))))


def _parts(date: datetime.date | None) -> Iterator[tuple[int, int]]:
    if date is None:
        return
    if date.day > 1 or date.year >= 2000:
        yield from ((date.month, date.day), (date.day, date.month))
    # 1-43 is no day, so it becomes the first of January 1943.
    if date.day == 1 and not 2000 < date.year <= 2031:
        yield date.month, date.year % 100


def _texts(table: Table, column: str) -> dict[int, str]:
    place = table.layout.columns.get(column)
    cells = {} if place is None else {row: cell_at(table.rows[row], place) for row in table.body}
    return {row: text(cell) for row, cell in cells.items() if cell != ""}


def _rewritten(table: Table, column: str, numbers: Mapping[int, str]) -> Table:
    if not numbers:
        return table
    place = table.layout.columns[column]
    pairs = dict.fromkeys(f"'{text(table.rows[row][place])}' as {number}" for row, number in numbers.items())
    table = table.with_cells({(row, place): number for row, number in numbers.items()})
    where = f"in '{table.header_of(column)}'"
    return _noting(
        table, f"Room numbers that Excel turned into dates are restored {where}: {listing(list(pairs))}."
    )


def _noting(table: Table, note: str) -> Table:
    return table.laid_out(replace(table.layout, notes=(*table.layout.notes, note)))
