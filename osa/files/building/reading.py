"""Tables to a problem, with everything that was wrong, assumed or skipped on the way."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from osa.domain.model import Constraint, Entity, Mode, Room, Unit
from osa.domain.problem import Problem, with_yielded
from osa.domain.wording import counted, listing
from osa.files.building.adjacency import Adjacency, with_adjacency
from osa.files.building.constraints import read_constraints
from osa.files.building.directory import Directory
from osa.files.building.entities import Staff
from osa.files.building.records import Findings, Record, Skipped, sift
from osa.files.building.rooms import Estate
from osa.files.faults import Fault
from osa.files.table import Role, Table

_NEEDED = {Role.ROOMS: "'room' and 'area'", Role.ENTITIES: "'entity' and 'size'"}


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
    """Where each room is listed."""


def read(
    tables: Sequence[Table], only: Mapping[str, Collection[str]], adjacency: Adjacency | None, unit: Unit
) -> Reading:
    findings = Findings()
    records: dict[Role, list[Record]] = {role: [] for role in Role}
    counts, skipped = [], []
    for table in tables:
        findings.notes += (f"{table.source}: {note}" for note in _table_notes(table))
        found, others = sift(table, findings) if table.layout.role else ([], [])
        if table.layout.role:
            records[table.layout.role] += found
        counts.append(len(found))
        skipped.append(tuple(others))
        if below := [str(skip.row + 1) for skip in others if skip.row > table.layout.header]:
            rows = f"row{'s' * (len(below) > 1)} {listing(below)}"
            findings.notes.append(f"{table.source}, {rows}: Skipped, as a total, a heading or a note.")
    findings.faults += _absences(tables, records, findings.faults)

    estate = Estate(records[Role.ROOMS], only, findings)
    staff = Staff(records[Role.ENTITIES], records[Role.STANDARDS], findings)
    entities = staff.entities(estate)
    # Without both tables, every name in the constraints would be reported as unknown.
    wishes = records[Role.CONSTRAINTS] if estate.records and staff.records else []
    listed = [constraint for record in wishes for constraint in read_constraints(record, estate, staff)]
    rooms, adjacency = _with_neighbours(estate.rooms(), listed, adjacency, findings)
    if estate.records and not estate.chosen and any(only.values()):
        findings.faults.append(Fault("No room is in the buildings, floors and types that you chose."))
    findings.notes += (*estate.directory.notes(), *staff.directory.notes(), *_joins(tables))
    constraints = with_yielded(rooms, entities, listed)
    findings.notes += _all_near(rooms, constraints)
    findings.notes += _unmet_needs(rooms, entities)
    findings.notes += _imbalance(rooms, entities, unit)

    # Rooms first, since a fault there is often the cause of others.
    in_order = (table for role in reversed(Role) for table in tables if table.layout.role is role)
    order = {table.source: -index for index, table in enumerate(in_order, 1)}
    faults = sorted(dict.fromkeys(findings.faults), key=lambda f: (order.get(f.source, 0), f.row or 0))
    return Reading(
        None if faults else Problem(tuple(rooms), tuple(entities), constraints, unit=unit),
        tuple(rooms),
        tuple(entities),
        constraints,
        tuple(faults),
        tuple(dict.fromkeys(findings.notes)),
        tuple(counts),
        tuple(skipped),
        estate.choices,
        adjacency,
        tuple(staff.standards),
        {id: (record.table, record.row) for id, record in estate.chosen.items()},
    )


def _table_notes(table: Table) -> Iterator[str]:
    layout = table.layout
    if layout.role is None:
        yield " ".join(
            ("Not used: it is not taken for rooms, entities, constraints or standards.", *layout.notes)
        )
        return
    yield from layout.notes
    used = set(layout.columns.values())
    extra = [
        f"'{header}'"
        for index, header in enumerate(table.headers)
        if index not in used and not header.startswith("Column (")
    ]
    if extra and layout.role is Role.CONSTRAINTS and "mode" not in layout.columns:
        yield "No column says hard or soft, so these constraints are soft."
    if extra:
        yield f"Kept for the export, but not used in planning: {listing(extra, most=8)}."


def _absences(
    tables: Sequence[Table], records: Mapping[Role, list[Record]], known: Sequence[Fault]
) -> list[Fault]:
    faults = []
    for role, columns in _NEEDED.items():
        own = [table for table in tables if table.layout.role is role]
        if not own:
            faults.append(Fault(f"There is no table of {role}. Add one with the columns {columns}."))
        elif not records[role] and not any(fault.source == own[0].source for fault in known):
            faults.append(own[0].fault(f"There are no {role} below the header."))
    return faults


def _with_neighbours(
    rooms: list[Room], listed: Sequence[Constraint], choice: Adjacency | None, findings: Findings
) -> tuple[list[Room], Adjacency | None]:
    """With no adjacent rooms, 'next to' would quietly mean 'in the same room as'."""
    asked = any(constraint.kind == "adjacency" for constraint in listed)
    if not rooms or any(room.adjacent for room in rooms) or not (asked or choice):
        return rooms, None
    has_positions = sum(room.x is not None and room.y is not None for room in rooms) > len(rooms) / 2
    source = choice or (Adjacency.POSITIONS if has_positions else Adjacency.NUMBERS)
    rooms = with_adjacency(rooms, source)
    if pairs := sum(len(room.adjacent) for room in rooms) // 2:
        basis = "their x and y" if source is Adjacency.POSITIONS else "consecutive numbers on a floor"
        findings.notes.append(
            f"The rooms list no adjacent rooms, so {counted(pairs, 'pair')} of them are derived from {basis}."
        )
    elif source is not Adjacency.NONE and any(c.kind == "adjacency" and c.mode != Mode.OFF for c in listed):
        message = (
            f"Constraints ask for adjacency, but no room lists adjacent rooms, and none follow "
            f"from their {source}. Add an 'adjacent' column, or 'x' and 'y'."
        )
        if not findings.faults:
            findings.faults.append(Fault(message))
    elif asked:
        findings.notes.append("No two rooms are adjacent, so adjacency holds only within one room.")
    return rooms, source


def _joins(tables: Sequence[Table]) -> Iterator[str]:
    for role in Role:
        sources = [table.source for table in tables if table.layout.role is role]
        if len(sources) > 1:
            yield f"The {role} of {len(sources)} tables are read as one list: {'; '.join(sources)}."


def _all_near(rooms: Sequence[Room], constraints: Sequence[Constraint]) -> Iterator[str]:
    asked = any(constraint.kind in ("group_by", "away_from") for constraint in constraints)
    if asked and rooms and not any(room.floor or room.building or room.nearby for room in rooms):
        yield "No room names a floor or nearby rooms, so every room counts as near every other."


def _unmet_needs(rooms: Sequence[Room], entities: Sequence[Entity]) -> Iterator[str]:
    offers = {offer.casefold(): offer for room in rooms for offer in (room.type, *room.features)}
    directory = Directory("feature", offers.values())
    for need in dict.fromkeys(need for entity in entities for need in entity.needs) if rooms else ():
        if need.casefold() not in offers:
            yield f"No room has the type or feature '{need}', which is needed.{directory.suggestion(need)}"


def _imbalance(rooms: Sequence[Room], entities: Sequence[Entity], unit: Unit) -> Iterator[str]:
    supply, demand = sum(r.area for r in rooms if r.available), sum(e.size for e in entities)
    if supply and demand and not 1 / 5 < demand / supply < 3:
        yield (
            f"The entities need {unit.show(demand)} and the rooms offer {unit.show(supply)}. "
            "Check the units, and which rooms you plan with."
        )
