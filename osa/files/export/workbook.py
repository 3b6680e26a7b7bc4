"""A plan as a workbook: for people to read, and for the product to read back."""

from collections import Counter
from collections.abc import Iterator, Sequence

from osa.domain.changes import Move, moves
from osa.domain.model import Plan
from osa.domain.problem import Problem
from osa.domain.result import Result
from osa.domain.scorer import Score, score
from osa.domain.settings import Settings
from osa.domain.wording import WEIGHT_LABELS, breach, wish
from osa.files.building.records import HEADING
from osa.files.dataset import Dataset
from osa.files.export import restoring as sheets
from osa.files.export.writing import ALIGNED, AMOUNT, SHARE, Book, write
from osa.files.guessing.vocabulary import NUMBERS
from osa.files.table import Row, Table, cell_at
from osa.files.values import Cell, number_or_none, text, unit_in


def write_workbook(dataset: Dataset, settings: Settings, result: Result, *, by_hand: bool = False) -> bytes:
    problem = settings.apply(dataset.problem())
    plan = {
        e: room for e, room in (result.plan or {}).items() if e in problem.entity and room in problem.room
    }
    scored = score(problem, plan) if plan else None
    book = Book("Office space plan")
    _summary(book, problem, plan, scored, result)
    if scored:
        _allocation(book, problem, plan)
        _usage(book, problem, scored)
        _violations(book, problem, plan, scored)
        _move_list(book, problem, plan)
    book.table(sheets.SETTINGS, sheets.SETTINGS_HEADERS, sheets.settings_rows(dataset, settings, problem))
    book.table(
        sheets.MANIFEST, sheets.MANIFEST_HEADERS, [sheets.edition_row(dataset), *_inputs(book, dataset)]
    )
    return book.close()


def _summary(book: Book, problem: Problem, plan: Plan, scored: Score | None, result: Result) -> None:
    sheet, unit = book.sheet(sheets.SUMMARY), problem.unit
    sheet.set_column(0, 0, 52)
    sheet.set_column(1, 2, 16)
    book.title(sheet, "Office space plan")
    write(sheet, 1, 0, _verdict(scored, result), book.style(bold=True, font_size=12))
    blocks: list[list[Row]] = [
        [
            ("The problem", ""),
            ("Entities", len(problem.entities)),
            ("Rooms available", len(problem.open_rooms)),
            (f"Area needed ({unit})", unit.of(sum(entity.size for entity in problem.entities))),
            (f"Area available ({unit})", unit.of(sum(room.area for room in problem.open_rooms))),
        ]
    ]
    if scored:
        broken = Counter(violation.constraint.kind for violation in scored.violations)
        moving = [move for move in _moves(problem, plan) if move.origin]
        blocks += [
            [
                ("The plan", ""),
                ("Rooms in use", sum(map(bool, scored.occupants.values()))),
                (f"Unused area ({unit})", unit.of(float(scored.unused_area))),
                (f"Overuse ({unit})", unit.of(float(scored.overused_area))),
                ("Constraints violated", len(scored.violations)),
                *([("Entities that move", len(moving))] if problem.today else []),
            ],
            [
                ("The penalty", "Points", "Violations"),
                *((WEIGHT_LABELS[k], float(part), broken.get(k, "")) for k, part in scored.parts.items()),
                ("Total", float(scored.penalty), len(scored.violations)),
            ],
        ]
    elif result.explanation:
        wishes = [(wish(problem, constraint),) for constraint in result.explanation.conflict]
        blocks.append([("These cannot all hold",), *wishes])
    index = 3
    for header, *rows in blocks:
        for column in range(3):
            book.heading(sheet, index, column, text(cell_at(header, column)), "right" if column else "left")
        for offset, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                style = book.style(
                    num_format=AMOUNT if isinstance(cell, float) else "#,##0",
                    bold=row[0] == "Total",
                    **(ALIGNED["right" if column else "left"]),
                )
                write(sheet, index + offset, column, cell, style)
        index += len(rows) + 2


def _verdict(scored: Score | None, result: Result) -> str:
    """What the solver proved is claimed only for the figure that it proved it of."""
    if scored is None:
        return result.summary() if result.seconds or result.explanation else "There is no plan yet."
    if not scored.valid:
        return "This plan is not valid: it breaks a hard constraint, or leaves someone with no room."
    if result.penalty is None or abs(result.penalty - scored.penalty) > 1e-6:
        return f"Penalty {scored.penalty:,.2f}: a better plan may exist."
    return result.summary()


def _allocation(book: Book, problem: Problem, plan: Plan) -> None:
    unit = problem.unit
    headers: tuple[str, ...] = (
        sheets.ENTITY_HEADER, "Name", "Group", "Role", f"Size ({unit})",
        sheets.ROOM_HEADER, "Room name", "Floor", "Building",
    )  # fmt: skip
    rows = [
        (e.id, e.name, e.group, e.role, unit.of(e.size), room.id, room.name, room.floor, room.building)
        for e in problem.entities
        if e.id in plan
        for room in [problem.room[plan[e.id]]]
    ]
    headers, kept = _without_empty(headers, rows)
    book.table(sheets.ALLOCATION, headers, kept, _amounts(headers))


def _usage(book: Book, problem: Problem, scored: Score) -> None:
    unit = problem.unit
    headers: tuple[str, ...] = (
        "Room", "Name", "Floor", "Building", "Type", f"Area ({unit})", f"Used ({unit})", "Full",
        f"Unused ({unit})", f"Overuse ({unit})", "Seats", "Occupants",
    )  # fmt: skip
    rows: list[Row] = []
    for room in problem.rooms:
        area, used = unit.of(room.area), unit.of(scored.used[room.id])
        names = "; ".join(problem.entity[entity].label for entity in scored.occupants[room.id])
        usage: Row = (used, used / area if area else "", max(0, area - used), max(0, used - area))
        if not room.available:
            usage, names = ("",) * 4, f"Not available: {names}" if names else "Not available"
        place = room.id, room.name, room.floor, room.building, room.type
        rows.append((*place, area, *usage, room.seats or "", names))
    headers, rows = _without_empty(headers, rows)
    full = headers.index("Full") if "Full" in headers else len(headers)
    sheet = book.table(sheets.USAGE, headers, rows, _amounts(headers) | {full: SHARE})
    scale = {"type": "3_color_scale", "min_color": "#92C5DE", "mid_color": "#FFFFFF", "max_color": "#F4A582"}
    for end, share in (("min", 0.5), ("mid", 1), ("max", 1.5)):
        scale |= {f"{end}_type": "num", f"{end}_value": str(share)}
    sheet.conditional_format(1, full, len(rows), full, scale)


def _violations(book: Book, problem: Problem, plan: Plan, scored: Score) -> None:
    rows = [
        (WEIGHT_LABELS[c.kind], breach(problem, plan, scored, c), str(c.mode), "" if v.hard else v.cost)
        for v in scored.violations
        for c in [v.constraint]
    ]
    book.table(sheets.VIOLATIONS, ("Kind", "Violation", "Mode", "Cost"), rows, {3: AMOUNT}, "None.")


def _move_list(book: Book, problem: Problem, plan: Plan) -> None:
    def place(room: str | None) -> Row:
        return (room, problem.room[room].floor, problem.room[room].building) if room else ("New", "", "")

    headers = ("Who", "Id", "Group", "From", "From floor", "From building", "To", "To floor", "To building")
    order = {room: index for index, room in enumerate(problem.room)}
    rows = [
        (e.label, e.id if e.name else "", e.group, *place(move.origin), *place(move.destination))
        for move in sorted(_moves(problem, plan), key=lambda move: order.get(move.origin or "", len(order)))
        for e in [problem.entity[move.entity]]
    ]
    nothing = "Nobody moves." if problem.today else "No entity has a current room to move from."
    book.table(sheets.MOVES, *_without_empty(headers, rows), if_empty=nothing)


def _moves(problem: Problem, plan: Plan) -> tuple[Move, ...]:
    return moves(problem.today, plan) if problem.today else ()


def _inputs(book: Book, dataset: Dataset) -> Iterator[Row]:
    """Write each table under the planner's own headers, and give the rows that say how to read it."""
    seen: Counter[str] = Counter()
    for index, table in enumerate(dataset.tables):
        if role := table.layout.role:
            seen[role] += 1
            name = role.title() + (f" {seen[role]}" if seen[role] > 1 else "")
            headings = [skip.row for skip in dataset.reading.skipped[index] if skip.reason == HEADING]
            rows = [table.rows[row] for row in sorted(dataset.data_rows(index) + headings)]
            columns = [
                column
                for column in range(table.width)
                if column in table.layout.columns.values() or any(cell_at(row, column) != "" for row in rows)
            ]
            book.table(name, [table.headers[column] for column in columns], _cells(table, rows, columns))
            yield from sheets.manifest_rows(name, table, columns)


def _cells(table: Table, rows: Sequence[Row], columns: Sequence[int]) -> Iterator[list[Cell]]:
    """Numbers that came as text become true numbers, which Excel can add up."""
    numeric = {index for name, index in table.layout.columns.items() if name in NUMBERS}

    def cell(row: Row, column: int) -> Cell:
        said = cell_at(row, column)
        if column not in numeric or unit_in(text(said)) not in (None, table.layout.unit):
            return said
        number = number_or_none(said, table.layout.decimal)
        return said if number is None or ("unit" in table.layout.columns and unit_in(text(said))) else number

    return ([cell(row, column) for column in columns] for row in rows)


def _without_empty(headers: Sequence[str], rows: Sequence[Row]) -> tuple[tuple[str, ...], list[Row]]:
    kept = [i for i in range(len(headers)) if not rows or any(row[i] != "" for row in rows)]
    return tuple(headers[i] for i in kept), [tuple(row[i] for i in kept) for row in rows]


def _amounts(headers: Sequence[str]) -> dict[int, str]:
    return {index: AMOUNT for index, header in enumerate(headers) if unit_in(header)}
