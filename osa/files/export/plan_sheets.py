"""The sheets that show a plan: by person, team, room, day and rule, and the moves to it."""

from collections.abc import Iterator, Sequence

from osa.analysis.assessment import Assessment
from osa.files.export import restoring as sheets
from osa.files.export.allocation import MEMBERS, allocation_table
from osa.files.export.writing import AMOUNT, SHARE, Book
from osa.files.table import Row
from osa.files.values import unit_in
from osa.model import Plan, Room, Unit
from osa.model.order import in_order
from osa.model.organisation import TEAM
from osa.planning.occupancy import daily
from osa.planning.problem import Problem
from osa.planning.scorer import Score
from osa.rules.shapes import Measure
from osa.wording.levels import outer_cells, outer_headers
from osa.wording.naming import floor_called, names
from osa.wording.parties import Party, by_room
from osa.wording.sentences import weight_labels


def write_plan(book: Book, assessed: Assessment) -> None:
    problem, plan, scored = assessed.problem, assessed.plan, assessed.score
    headers, rows = _without_empty(*allocation_table(problem, plan, assessed.desks))
    book.table(sheets.ALLOCATION, headers, rows, _amounts(headers), hidden=MEMBERS)
    if teams := list(_teams(problem, plan)):
        headers = (*outer_headers(problem), problem.organisation.words[TEAM], "People", "Floors", "Where")
        book.table(sheets.BY_TEAM, *_without_empty(headers, teams))
    _usage(book, assessed)
    if problem.has_days:
        _days(book, problem, scored)
    _rules(book, assessed)
    _move_list(book, assessed)


def _teams(problem: Problem, plan: Plan) -> Iterator[Row]:
    teams = problem.catalogue.entities.values("group")
    for team, ids in sorted(teams.items(), key=lambda item: outer_cells(problem, item[1][0])):
        party = Party(tuple(problem.entity[id] for id in ids))
        rooms = [problem.room[plan[id]] for id in ids if id in plan]
        floors = in_order({room.storey for room in rooms}, rooms)
        counts = [(part.people, room) for room, part in by_room(party, plan).items() if part.people]
        where = (f"{people:,g} {f'in {room}' if room else 'without a room'}" for people, room in counts)
        storeys = "; ".join(floor_called(floor).removeprefix("the ") for floor in floors)
        told = f"{team}: {', '.join(where)}" if counts else ""
        yield *outer_cells(problem, ids[0]), team, party.people, storeys, told


def _usage(book: Book, assessed: Assessment) -> None:
    problem, scored = assessed.problem, assessed.score
    usable = {room.id for room in assessed.supply.rooms}
    unit, by_desks = problem.unit, problem.unit is Unit.DESKS
    when = " at the peak" if problem.has_days else ""
    figures = (f"Area ({unit})", f"Used{when} ({unit})", "Full", f"Unused ({unit})", f"Overuse ({unit})")
    figures = ("Desks", f"Taken{when}", "Full", "Free", "Short") if by_desks else figures

    def row(room: Room) -> Row:
        area, used = unit.of(room.area), unit.of(scored.used[room.id])
        inside = "; ".join(names(problem, scored.occupants[room.id]))
        usage: Row = (used, used / area if area else "", max(0, area - used), max(0, used - area))
        if room.id not in usable:
            usage, inside = ("",) * 4, f"Not available: {inside}" if inside else "Not available"
        seats = "" if by_desks else room.seats or ""
        return room.id, room.name, room.floor, room.building, room.type, area, *usage, seats, inside

    headers, rows = _without_empty(
        ("Room", "Name", "Floor", "Building", "Type", *figures, "Seats", "Occupants"),
        list(map(row, problem.rooms)),
    )
    full = headers.index("Full") if "Full" in headers else len(headers)
    sheet = book.table(sheets.USAGE, headers, rows, _amounts(headers) | {full: SHARE})
    scale = {"type": "3_color_scale", "min_color": "#92C5DE", "mid_color": "#FFFFFF", "max_color": "#F4A582"}
    for end, share in (("min", 0.5), ("mid", 1), ("max", 1.5)):
        scale |= {f"{end}_type": "num", f"{end}_value": str(share)}
    sheet.conditional_format(1, full, len(rows), full, scale)


def _days(book: Book, problem: Problem, scored: Score) -> None:
    def week(room: Room) -> Iterator[Row]:
        inside = scored.occupants[room.id]
        for day, people in zip(problem.days, daily(problem, Measure.PEOPLE, inside), strict=True):
            present = names(problem, (id for id in inside if problem.entity[id].is_in(day)))
            yield room.id, room.floor, room.building, day, room.seats or "", people, "; ".join(present)

    rows = [row for room in problem.rooms if scored.occupants[room.id] for row in week(room)]
    headers = ("Room", "Floor", "Building", "Day", "Desks", "People", "Who is in")
    book.table(sheets.BY_DAY, *_without_empty(headers, rows))


def _rules(book: Book, assessed: Assessment) -> None:
    """Each rule in a line, and then what goes wrong for each of its members."""
    labels = weight_labels(assessed.problem.unit)
    rules: list[Row] = []
    breaches: list[Row] = []
    for outcome in (*assessed.broken, *(each for each in assessed.outcomes if not each.violations)):
        kind, sentence, mode = labels[outcome.rule.kind], outcome.sentence, str(outcome.rule.mode)
        rules.append((kind, sentence, mode, outcome.standing, "" if outcome.hard else outcome.cost))
        breaches += (
            (kind, b.text, mode, "" if outcome.hard else b.cost, sentence) for b in outcome.breaches()
        )
    book.table(sheets.BY_RULE, ("Kind", "Rule", "Mode", "How it fares", "Cost"), rules, {4: AMOUNT}, "None.")
    book.table(
        sheets.VIOLATIONS, ("Kind", "Violation", "Mode", "Cost", "Rule"), breaches, {3: AMOUNT}, "None."
    )


def _move_list(book: Book, assessed: Assessment) -> None:
    problem = assessed.problem

    def place(room: str | None, desk: str) -> Row:
        return (
            (room, desk, problem.room[room].floor, problem.room[room].building)
            if room
            else ("New", "", "", "")
        )

    ends = (f"{end}{part}" for end in ("From", "To") for part in ("", " desk", " floor", " building"))
    headers = ("Who", "Id", *outer_headers(problem), "Group", *ends)
    order = {room: index for index, room in enumerate(problem.room)}
    moves = assessed.moves.lines if problem.today else []
    rows = [
        (
            party.label,
            party.row if party.first.name else "",
            *outer_cells(problem, party.first.id),
            party.first.group,
            *place(origin, was),
            *place(to, now),
        )
        for party, origin, to, _, was, now in sorted(
            moves, key=lambda move: order.get(move.origin or "", len(order))
        )
    ]
    nothing = "Nobody moves." if problem.today else "No entity has a current room to move from."
    book.table(sheets.MOVES, *_without_empty(headers, rows), if_empty=nothing)


def _without_empty(headers: Sequence[str], rows: Sequence[Row]) -> tuple[tuple[str, ...], list[Row]]:
    kept = [i for i in range(len(headers)) if not rows or any(row[i] != "" for row in rows)]
    return tuple(headers[i] for i in kept), [tuple(row[i] for i in kept) for row in rows]


def _amounts(headers: Sequence[str]) -> dict[int, str]:
    return {index: AMOUNT for index, header in enumerate(headers) if unit_in(header)}
