"""The sheet that says who is where, written and read back. A team that splits has a row for each room."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import groupby

from osa.analysis.figures import choice_got
from osa.files.table import Row, cell_at
from osa.files.values import number_or_none, text
from osa.model import WEEKDAYS, DeskPlan, Entity, Plan, Sitting, Unit
from osa.planning.problem import Problem
from osa.wording.desks import desk_in, desks_of
from osa.wording.levels import outer_cells, outer_headers
from osa.wording.parties import Party, placed

ENTITY, ROOM, DESK, COUNT, MEMBERS = "Entity", "Room", "Desk", "How many", "Members"


def allocation_table(problem: Problem, plan: Plan, desks: DeskPlan) -> tuple[tuple[str, ...], list[Row]]:
    unit = problem.unit
    headers = (
        ENTITY, "Name", *outer_headers(problem), "Group", "Role",
        "Desks" if unit is Unit.DESKS else f"Size ({unit})",
        ROOM, DESK, "Room name", "Floor", "Building", "Days", "Got", COUNT, MEMBERS,
    )  # fmt: skip

    # Where everyone takes one desk, a column of sizes would say nothing.
    has_sizes = unit is not Unit.DESKS or any(entity.size != 1 for entity in problem.entities)

    def row(party: Party, id: str) -> Row:
        first, room = party.first, problem.room[id]
        size = party.size if party.is_split else first.size
        return (
            *(party.row, party.name if first.name else ""),
            *(*outer_cells(problem, first.id), first.group, first.role),
            unit.of(size) if has_sizes else "",
            *(room.id, desks_of(party, desks), room.name, room.floor, room.building),
            " ".join(first.days or WEEKDAYS) if problem.has_days else "",
            choice_got(problem, plan, first.id),
            *((len(party.members), _numbers(party.members)) if party.is_split else ("", "")),
        )

    return headers, [row(party, room) for party, room in placed(problem, plan) if room is not None]


def rooms_said(rows: Sequence[Row], entities: Sequence[Entity]) -> dict[str, str] | None:
    """Each entity's room as the sheet has it. Those that it does not list are left out."""
    if ENTITY not in rows[0] or ROOM not in rows[0]:
        return None
    place = {text(header): index for index, header in enumerate(rows[0])}
    said: dict[str, list[tuple[str, float | None, str]]] = {}
    for row in rows[1:]:
        who, room, count, members = (
            cell_at(row, place[header]) if header in place else ""
            for header in (ENTITY, ROOM, COUNT, MEMBERS)
        )
        said.setdefault(text(who), []).append((text(room), number_or_none(count), text(members)))
    rooms: dict[str, str] = {}
    for row_id, party in groupby(entities, lambda entity: entity.part_of or entity.id):
        if row_id in said:
            rooms |= _shared_out([entity.id for entity in party], said[row_id])
    return rooms


def desks_said(rows: Sequence[Row], desks: Collection[str]) -> DeskPlan:
    """Of those whose cell names desks that there are. A split team's are in the order of its members."""
    place = {text(header): index for index, header in enumerate(rows[0])}
    found: dict[str, Sitting] = {}
    for row in rows[1:]:
        who, said, members = (text(cell_at(row, place.get(h, len(row)))) for h in (ENTITY, DESK, MEMBERS))
        ids = [f"{who}#{number}" for number in _numbered(members, len(desks) + 1)]
        cells = zip(ids, said.split(", "), strict=False) if ids else [(who, said)]
        found |= {id: sitting for id, cell in cells if (sitting := desk_in(cell, desks))}
    return found


def _shared_out(ids: Sequence[str], rows: Sequence[tuple[str, float | None, str]]) -> dict[str, str]:
    """The counts decide, since a planner may have changed them. The numbers say who, for the sake of pins."""
    if len(ids) == 1:
        return {ids[0]: rows[-1][0]}
    wanted = [len(ids) if count is None else max(0, int(min(count, len(ids)))) for _, count, _ in rows]
    rooms: dict[str, str] = {}
    for is_by_number in (True, False):
        for index, (room, _, members) in enumerate(rows):
            for id in (ids[number - 1] for number in _numbered(members, len(ids))) if is_by_number else ids:
                if not wanted[index]:
                    break
                if id not in rooms:
                    rooms[id] = room
                    wanted[index] -= 1
    return rooms


def _numbers(members: Iterable[Entity]) -> str:
    """'#1-52, #60'."""
    numbers = sorted(int(member.id.rpartition("#")[2]) for member in members)
    runs = ([n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"#{run[0]}-{run[-1]}" if len(run) > 1 else f"#{run[0]}" for run in runs)


def _numbered(members: str, most: int) -> Iterator[int]:
    for first, last in re.findall(r"#(\d{1,9})(?:-(\d{1,9}))?", members):
        yield from range(max(1, int(first)), min(most, int(last or first)) + 1)
