"""The square table in which planners keep who should be near whom, as rules."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from osa.files.building.constraints import Listed
from osa.files.building.names import Absent, EntityNames
from osa.files.building.records import Findings, Record
from osa.files.faults import Fault, Unreadable
from osa.files.table import Table, cell_at
from osa.files.values import Cell, check_not_error, is_placeholder, number_or_none, text
from osa.files.vocabulary import words, yes_or_no
from osa.planning.problem import LARGEST_NUMBER
from osa.rules.rule import Constraint
from osa.wording.words import counted, listing

_APART = -1.0
_GRADES = {
    4.0: "a, absolutely necessary, essential, critical, vital, must, mandatory, required, very high, "
    "adjacent, immediate, very close",
    3.0: "e, especially important, very important, high, h, strong, primary, direct, close, near",
    2.0: "i, important, medium, med, m, moderate, secondary, should, preferred, desirable",
    1.0: "o, ordinary, ordinary closeness, low, l, weak, tertiary, indirect, optional, nice to have",
    0.0: "u, unimportant, not important, not needed, not required, no preference, neutral, indifferent",
    _APART: "undesirable, avoid, apart, keep apart, away, keep away, separate, far, not near",
}
"""The single letters are those of Muther's relationship chart, and of high, medium and low."""
_WEIGHTS = {word: weight for weight, said in _GRADES.items() for word in said.split(", ")}
_MARKS = {"●": 3.0, "◐": 2.0, "○": 1.0, "•": 1.0, "+++": 3.0, "++": 2.0, "+": 1.0}
_MUTHER = frozenset("aeiou")


def closeness_rows(table: Table) -> list[int]:
    """The rows of the square, without a key or notes below it."""
    side, header = table.layout.columns["team"], table.rows[table.layout.header]
    along = {words(text(cell)) for cell in header[side + 1 :]}

    def belongs(row: int) -> bool:
        name, cells = text(cell_at(table.rows[row], side)), table.rows[row][side + 1 :]
        return bool(name) and not _is_total(name) and (words(name) in along or _are_grades(cells))

    return list(filter(belongs, table.body))


def read_closeness(table: Table, names: EntityNames, findings: Findings) -> Iterator[Listed]:
    """A rule for each pair. Where the two halves differ, the stronger wish counts."""
    side, top, rows = table.layout.columns["team"], table.layout.header, closeness_rows(table)

    def fault(message: str, row: int, column: int) -> None:
        findings.faults.append(Fault(message, table.file, table.sheet, row + 1, table.headers[column]))

    def team(row: int, column: int) -> str | None:
        said = text(table.rows[row][column])
        try:
            return names.find(said)
        except Absent as absent:
            names.set_aside(Record(table, row, {}, findings), absent)
        except Unreadable as error:
            fault(str(error), row, column)
        return None

    headed = _columns(table, rows, findings)
    along, down = {c: team(top, c) for c in headed}, {row: team(row, side) for row in rows}
    # 'Sales' and 'group: SALES' are one team.
    members = {name: names.register.named(name) for name in (*along.values(), *down.values()) if name}
    ends = {
        (row, column): frozenset((members[one], members[other]))
        for row, one in down.items()
        for column, other in along.items()
        if one and other and members[one] != members[other]
    }
    cells = {at: cell for at in ends if not is_placeholder(cell := cell_at(table.rows[at[0]], at[1]))}
    # In Muther's chart an X keeps two apart. Anywhere else it is a tick.
    is_muther = any(words(text(cell)) in _MUTHER for cell in cells.values())
    pairs: dict[frozenset[frozenset[str]], dict[tuple[int, int], float]] = {}
    for (row, column), cell in cells.items():
        try:
            pairs.setdefault(ends[row, column], {})[row, column] = _weight(cell, is_muther)
        except Unreadable as error:
            fault(str(error), row, column)
    count = 0
    for grades in filter(None, pairs.values()):
        (row, column), weight = max(grades.items(), key=lambda item: abs(item[1]))
        rule = Constraint("within", str(down[row]), (str(along[column]),), weight=weight)
        if weight:
            count += 1
            rule = rule if weight > 0 else replace(rule, kind="away_from", weight=None)
            yield Listed(rule, table, row, tuple(grades))
    said = dict.fromkeys(text(cell) for cell in cells.values() if number_or_none(cell) is None)
    key = [f"'{word}' {_meaning(grade)}" for word in said if (grade := _grade(word, is_muther))]
    note = f"{table.source}: Read as who should be near whom: {counted(count, 'rule')}. "
    note += f"{listing(key, most=8)}." if key else "Each number is its rule's weight."
    if any(len(set(grades.values())) > 1 for grades in pairs.values()):
        note += " Where the two halves differ, the stronger wish counts."
    findings.notes.append(note)


def _columns(table: Table, rows: Sequence[int], findings: Findings) -> list[int]:
    """Those of the square, without totals or remarks beside it."""
    side, header = table.layout.columns["team"], table.rows[table.layout.header]
    down = {words(text(table.rows[row][side])) for row in rows}
    columns = []
    for column in range(side + 1, len(header)):
        if header[column] == "":
            continue
        cells = [cell_at(table.rows[row], column) for row in rows]
        if words(text(header[column])) in down or (not _is_total(header[column]) and _are_grades(cells)):
            columns.append(column)
        else:
            findings.notes.append(
                f"{table.source}: '{text(header[column])}' is outside the square, and not used."
            )
    return columns


def _are_grades(cells: Sequence[Cell]) -> bool:
    return any(cell != "" for cell in cells) and all(_grade(cell, False) is not None for cell in cells)


def _weight(cell: Cell, is_muther: bool) -> float:
    check_not_error(cell)
    weight = _grade(cell, is_muther)
    if weight is None:
        raise Unreadable(
            f"'{text(cell)}' does not say how near. Write a number, or high, medium, low or avoid."
        )
    if abs(weight) > LARGEST_NUMBER:
        raise Unreadable(f"'{text(cell)}' is too large.")
    return weight


def _grade(cell: Cell, is_muther: bool) -> float | None:
    if is_placeholder(cell):
        return 0.0
    if (number := number_or_none(cell)) is not None:
        return number
    said = text(cell)
    if is_muther and words(said) in ("x", "xx"):
        return _APART
    answer = yes_or_no(said)
    return _MARKS.get(said, _WEIGHTS.get(words(said), None if answer is None else float(answer)))


def _meaning(grade: float) -> str:
    return f"weighs {grade:g}" if grade > 0 else "keeps two on different floors"


def _is_total(cell: Cell) -> bool:
    return words(text(cell)) in ("total", "totals", "sum", "grand total")
