"""A problem from values in code, as files with the same contents would give it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from osa.model import Desk, Distance, Entity, Room, Unit
from osa.model.adjacency import usual_source, with_adjacency
from osa.planning.problem import Problem
from osa.rules.kinds import kind_of
from osa.rules.members import with_yielded
from osa.rules.rule import Constraint


def build_problem(
    rooms: Iterable[Room],
    entities: Iterable[Entity],
    constraints: Iterable[Constraint] = (),
    *,
    weights: Mapping[str, float] = {},
    unit: Unit = Unit.SQUARE_METRES,
    distances: Iterable[Distance] = (),
    desks: Iterable[Desk] = (),
) -> Problem:
    """With the rules that `seats`, `needs`, `head`, `current_room` and `choices` yield.

    Where a rule asks for adjacency and no room lists any, it follows from their positions or numbers.
    A room with `desks` has as many seats as are available.
    With `Unit.DESKS` a room offers its seats, and each person takes one. Raises `ValueError` for bad values.
    """
    desks = tuple(desks)
    with_desks, seats = {desk.room for desk in desks}, Counter(desk.room for desk in desks if desk.available)
    rooms = (replace(room, seats=seats[room.id]) if room.id in with_desks else room for room in rooms)
    if unit is Unit.DESKS:
        rooms, entities = map(in_desks, rooms), (replace(entity, size=entity.people) for entity in entities)
    written = Problem(
        tuple(rooms), tuple(entities), tuple(constraints), dict(weights), unit, tuple(distances), desks=desks
    )
    estate = written.rooms
    if asks_for_adjacency(written.constraints) and not written.adjacent_pairs:
        estate = tuple(with_adjacency(estate, usual_source(estate), {}))
    return replace(
        written, rooms=estate, constraints=with_yielded(estate, written.entities, written.constraints)
    )


def in_desks(room: Room) -> Room:
    """A room as a plan by desks holds it."""
    return replace(room, area=room.seats, floor_area=room.floor_area or room.area)


def asks_for_adjacency(rules: Iterable[Constraint]) -> bool:
    return any(kind_of(rule.kind).needs_adjacency for rule in rules)
