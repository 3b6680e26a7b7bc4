"""Tables to a problem, with everything that was wrong, assumed or skipped on the way."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from osa.files.building import remarks
from osa.files.building.closeness import closeness_rows, read_closeness
from osa.files.building.constraints import Listed, RuleReader
from osa.files.building.decisions import Decisions, Guesser, Judge
from osa.files.building.desks import Gathered, Seat, Seating
from osa.files.building.distances import read_distances
from osa.files.building.entities import Staff, leavers, left_out
from osa.files.building.furnishing import Furnishing
from osa.files.building.inputs import TYPED_HERE, Inputs
from osa.files.building.names import EntityNames, Ledger, RoomNames
from osa.files.building.namesakes import with_teams_told_apart
from osa.files.building.occupants import occupants, on_shared_desks
from osa.files.building.records import Findings, Record, Skipped, read_rows, rows_of
from osa.files.building.rooms import Estate
from osa.files.building.roster import roster
from osa.files.building.shares import whole_rooms
from osa.files.building.taken import rule_cells
from osa.files.building.teams import lend_columns
from osa.files.building.workplaces import no_workplaces
from osa.files.drawings import Fitted
from osa.files.faults import Fault
from osa.files.questions import passed_over
from osa.files.table import FREE_DESK, Role, Table
from osa.model import Entity, Room, Unit
from osa.model.adjacency import Adjacency, with_adjacency
from osa.planning.building import asks_for_adjacency, in_desks
from osa.planning.problem import Problem
from osa.rules.members import with_yielded
from osa.rules.rule import Constraint, Mode, Origin
from osa.wording.words import counted

NEEDS_SIZE = (
    "This looks like people, but has no size, and the rooms have no seats to plan by. "
    "Give the area for a person."
)
_MOST_UNUSED = 3
_BASES = {
    Adjacency.DRAWING: "the walls and corridors in the drawing",
    Adjacency.POSITIONS: "their x and y",
    Adjacency.NUMBERS: "consecutive numbers on a floor",
}
_NEEDED = {Role.ROOMS: "'room', and 'area' or 'seats'", Role.ENTITIES: "'entity' and, if you have it, 'size'"}


@dataclass(frozen=True)
class Reading:
    problem: Problem | None
    """None while there are faults."""
    rooms: tuple[Room, ...]
    entities: tuple[Entity, ...]
    constraints: tuple[Constraint, ...]
    """These three hold what could be read, faults or not."""
    faults: tuple[Fault, ...]
    notes: tuple[str, ...]
    counts: tuple[int, ...]
    """For each table, its rows of data."""
    skipped: tuple[tuple[Skipped, ...], ...]
    """For each table, its other rows."""
    choices: Mapping[str, Counter[str]]
    """The buildings, floors and types to choose from, with their numbers of rooms."""
    adjacency: Adjacency | None
    """What adjacency was derived from, if it was."""
    standards: tuple[str, ...]
    """The roles that the standards list."""
    room_rows: Mapping[str, tuple[Table, int]]
    """Where each room is listed. One that only desks tell of is not."""
    desk_rows: Mapping[str, Mapping[str, Seat]]
    """The desks of each room, by their ids."""
    rule_rows: tuple[Listed, ...]
    unit: Unit
    needs_size: bool
    """Whether the area for a person must be asked for."""
    no_workplace: Mapping[str, str]
    """The rooms that are read as not available, each with the type or name that says why."""
    may_split: tuple[str, ...]
    """The rows of several people that do not say whether they split."""
    ledger: Ledger
    fitted: Fitted
    """How the drawings fit the rooms."""
    decisions: Decisions
    """All that this reading rests on, whether it was stored or has just been guessed."""

    @cached_property
    def listed(self) -> tuple[Constraint, ...]:
        """The rules that are written in a table, as against those that a column yields."""
        return tuple(row.rule for row in self.rule_rows)

    @property
    def set_aside(self) -> tuple[str, ...]:
        """A sentence for each rule about someone who has left, or about a set that is now empty."""
        return tuple(dict.fromkeys(self.ledger.set_aside))


def read(inputs: Inputs, guesser: Guesser) -> Reading:
    """`guesser` is asked only what the inputs' decisions do not settle."""
    judge = Judge(inputs.decisions, guesser)
    tables, findings, ledger = inputs.tables, Findings(), Ledger(inputs.gone, left_out(inputs.tables))
    records, counts, skipped = _sifted(tables, findings)

    listed_rooms = whole_rooms(records[Role.ROOMS], findings)
    furnishing = Furnishing(inputs.drawings, records[Role.DESKS], listed_rooms, findings, judge)
    seating = Seating(furnishing.desks, listed_rooms, findings, judge)
    seated = occupants(records[Role.ROOMS], seating, records[Role.ENTITIES], findings)
    given = {Role.ROOMS: seating.rooms, Role.ENTITIES: records[Role.ENTITIES] + seated}
    findings.faults += _absences(tables, given, findings.faults)
    people = roster(given[Role.ENTITIES], findings, judge, leavers(tables))
    lend_columns(records[Role.TEAMS], people, findings)
    staff = Staff(people, records[Role.STANDARDS], inputs, findings, judge)
    lacks_sizes = inputs.size is None and bool(staff.records) and not staff.has_sizes
    estate = Estate(seating, inputs.only, findings, judge, lacks_sizes=lacks_sizes)
    # Without both tables, every name in the constraints would be reported as unknown.
    has_both = bool(estate.records and staff.records)
    fitted = _fitted(inputs, estate, judge)
    findings.notes += fitted.notes
    rooms = list(fitted.rooms)
    has_areas = estate.has_areas or all(room.area for room in rooms)
    by_desks = estate.has_seats and judge.plans_by_desks(has_areas, not lacks_sizes)
    needs_size = has_both and lacks_sizes and not by_desks
    if by_desks:
        rooms = list(map(in_desks, rooms))
        why = "no area is given for a person" if has_areas else "the rooms have no areas"
        findings.notes.append(f"The plan is in desks, since {why}. Each person takes one.")
    else:
        estate.require_areas(rooms)
    if needs_size:
        table = people[0].table
        findings.faults.append(replace(table.fault(NEEDS_SIZE), flag="--size N"))

    room_names = RoomNames(estate, rooms, ledger)
    entities = staff.entities(estate, room_names, is_sized=not (by_desks or lacks_sizes))
    if lacks_sizes and not by_desks:
        entities = [replace(entity, size=0.0) for entity in entities]
    levels = max((table.levels for table in tables), key=len, default=())
    entities = with_teams_told_apart(entities, levels, findings)
    entity_names = EntityNames(staff.directory, entities, ledger)
    rule_rows = list(_rules(inputs, records, room_names, entity_names, findings)) if has_both else []
    listed = [row.rule for row in rule_rows]
    rooms = estate.with_referred(rooms)
    if by_desks:
        rooms = [room if room.id in estate.chosen else in_desks(room) for room in rooms]
    # A suggestion only follows the data, so a room that it names is not thereby meant for work.
    own = [rule for rule in listed if rule.origin is not Origin.SUGGESTION]
    closed = no_workplaces(rooms, with_yielded((), entities, own), estate.said_open(), judge, inputs.ticks)
    rooms = [replace(room, available=False) if room.id in closed else room for room in rooms]
    rooms, adjacency = _with_neighbours(rooms, listed, inputs.adjacency, fitted.neighbours, findings, judge)
    distances = tuple(read_distances(records[Role.DISTANCES], estate, rooms, ledger, findings))
    constraints = with_yielded(rooms, entities, listed)
    rule_rows = [row._replace(rule=rule) for row, rule in zip(rule_rows, constraints, strict=False)]
    unit = Unit.DESKS if by_desks else inputs.area_unit

    if estate.records and not estate.chosen and any(inputs.only.values()):
        findings.faults.append(Fault("No room is in the buildings, floors and types that you chose."))
    findings.notes += remarks.on_closed_rooms(rooms, closed, judge)
    findings.notes += (*estate.directory.notes(), *staff.directory.notes(), *remarks.on_joins(tables))
    findings.notes += ledger.set_aside
    findings.notes += remarks.on_problem(rooms, entities, constraints, unit)

    findings.notes += on_shared_desks(entities)
    desks = furnishing.placed(estate.desks_in(rooms), seating, fitted)

    problem = None
    if not findings.faults:
        try:
            problem = Problem(
                tuple(rooms),
                tuple(entities),
                constraints,
                inputs.weights,
                unit=unit,
                distances=distances,
                floor_plans=fitted.floor_plans,
                area_unit=inputs.area_unit,
                levels=levels,
                desks=desks,
            )
        except ValueError as error:
            findings.faults.append(Fault(f"The tables make no problem: {error}."))
    return Reading(
        problem,
        tuple(rooms),
        tuple(entities),
        constraints,
        _in_order(findings.faults, tables),
        tuple(dict.fromkeys(findings.notes)),
        tuple(counts),
        tuple(skipped),
        estate.choices,
        adjacency,
        tuple(staff.standards),
        {
            id: (record.table, record.row)
            for id, record in estate.chosen.items()
            if not isinstance(record, Gathered)
        },
        estate.desk_rows,
        tuple(rule_rows),
        unit,
        needs_size,
        closed,
        tuple(staff.may_split),
        ledger,
        fitted,
        judge.made,
    )


def _fitted(inputs: Inputs, estate: Estate, judge: Judge) -> Fitted:
    drawings, rooms = inputs.drawings, estate.chosen_rooms
    if not drawings:
        return Fitted(tuple(rooms))
    from osa.files.drawings.fitting import fitted  # Slow to import.

    return fitted(drawings, rooms, judge.fit(drawings, rooms, estate.records.keys() - estate.chosen.keys()))


def _sifted(
    tables: Sequence[Table], findings: Findings
) -> tuple[dict[Role, list[Record]], list[int], list[tuple[Skipped, ...]]]:
    """The records of each role and, for each table, how many it has and its other rows."""
    records: dict[Role, list[Record]] = {role: [] for role in Role}
    counts, skipped = [], []
    for table in tables:
        layout = table.layout
        findings.notes += (f"{table.source}: {note}" for note in remarks.on_table(table))
        if layout.role is Role.CLOSENESS and "team" in layout.columns and layout.header >= 0:
            found = [Record(table, row, {}, findings) for row in closeness_rows(table)]
            filled = {row for row in table.body if any(cell != "" for cell in table.rows[row])}
            others = [Skipped(row, "Outside the square") for row in sorted(filled - {r.row for r in found})]
        else:
            found, others = read_rows(table, findings) if layout.role else ([], [])
        if layout.role:
            records[layout.role] += found
        counts.append(len(found))
        skipped.append(tuple(others))
        unread = [skip for skip in others if skip.row > layout.header and skip.row not in layout.left_out]
        if free := [str(row + 1) for row, reason in unread if reason == FREE_DESK]:
            findings.notes.append(f"{rows_of(table.source, free)}: Read as free desks, having no person.")
        if below := [str(row + 1) for row, reason in unread if reason != FREE_DESK]:
            findings.notes.append(
                f"{rows_of(table.source, below)}: Skipped, as a total, a heading or a note."
            )
    return records, counts, skipped


def _rules(
    inputs: Inputs,
    records: Mapping[Role, list[Record]],
    rooms: RoomNames,
    entities: EntityNames,
    findings: Findings,
) -> Iterator[Listed]:
    reader = RuleReader(rooms, entities)
    suggested = {cells for rows in (inputs.taken or {}).values() for cells in rows}
    for record in records[Role.CONSTRAINTS]:
        rows = reader.read(record)
        if record.table.file == TYPED_HERE and rule_cells(record.cells) in suggested:
            rows = [row._replace(rule=replace(row.rule, origin=Origin.SUGGESTION)) for row in rows]
        yield from rows
    for table in inputs.tables:
        if table.layout.header >= 0 and any(record.table is table for record in records[Role.CLOSENESS]):
            yield from read_closeness(table, entities, findings)


def _in_order(faults: Sequence[Fault], tables: Sequence[Table]) -> tuple[Fault, ...]:
    """Rooms first, since a fault there is often the cause of others."""
    in_order = (table for role in reversed(Role) for table in tables if table.layout.role is role)
    order = {table.source: -index for index, table in enumerate(in_order, 1)}
    return tuple(sorted(dict.fromkeys(faults), key=lambda f: (order.get(f.source, 0), f.row or 0)))


def _absences(
    tables: Sequence[Table], records: Mapping[Role, list[Record]], known: Sequence[Fault]
) -> list[Fault]:
    faults = []
    for role, columns in _NEEDED.items():
        own = [table for table in tables if role in table.layout.gives]
        if not own:
            found = "".join(f" {table.message}" for table in passed_over(tables)[:_MOST_UNUSED])
            faults.append(Fault(f"There is no table of {role}. Add one with the columns {columns}.{found}"))
        elif not records[role] and not any(fault.source == own[0].source for fault in known):
            faults.append(own[0].fault(f"There are no {role} below the header."))
    return faults


def _with_neighbours(
    rooms: list[Room],
    listed: Sequence[Constraint],
    choice: Adjacency | None,
    drawn: Mapping[str, Sequence[str]],
    findings: Findings,
    judge: Judge,
) -> tuple[list[Room], Adjacency | None]:
    """With no adjacent rooms, 'next to' would quietly mean 'in the same room as'."""
    asked = asks_for_adjacency(listed)
    if not rooms or any(room.adjacent for room in rooms) or not (asked or choice or drawn):
        return rooms, None
    source = choice or Adjacency.DRAWING
    source = judge.adjacency(rooms) if source is Adjacency.DRAWING and not drawn else source
    rooms = with_adjacency(rooms, source, drawn)
    if pairs := sum(len(room.adjacent) for room in rooms) // 2:
        findings.notes.append(
            f"The rooms list no adjacent rooms, so {counted(pairs, 'pair')} of them are derived from "
            f"{_BASES[source]}."
        )
    elif source is not Adjacency.NONE and asks_for_adjacency(c for c in listed if c.mode != Mode.OFF):
        message = (
            f"Constraints ask for adjacency, but no room lists adjacent rooms, and none follow "
            f"from their {source}. Add an 'adjacent' column, or 'x' and 'y'."
        )
        if not findings.faults:
            findings.faults.append(Fault(message))
    elif asked:
        findings.notes.append("No two rooms are adjacent, so adjacency holds only within one room.")
    return rooms, source
