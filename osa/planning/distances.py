"""How far rooms are from each other: what the planner's table says, or else an estimate."""

import math
from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from osa.model import Distance, Floor, Room
from osa.model.order import in_order, level, levels_of, natural
from osa.rules.catalogue import Catalogue
from osa.rules.register import UnknownName

Array: TypeAlias = NDArray[Any]

DOOR_TO_DOOR = 4.0
"""Metres from one room number to the next, on a floor without coordinates."""
STOREY = 15.0
BUILDING = 100.0
ALLOWANCES = (
    f"Distances are straight lines on a floor, or {DOOR_TO_DOOR:g} m for each room number where rooms have "
    f"no position. Another floor is reached through the middle of both, with {STOREY:g} m for each storey, "
    f"and another building by way of the lowest floors, with {BUILDING:g} m more."
)
_BLOCK = 512
"""Rows at a time, so that a rule about everyone needs little memory."""


class Extent(IntEnum):
    """What an end of a row of the table is. The smaller wins."""

    ROOM = 0
    FLOOR = 1
    BUILDING = 2


def ends_of(catalogue: Catalogue, name: str) -> tuple[Extent, frozenset[str]]:
    """What a cell of the distances table names, and the rooms in it."""
    column = "room" if name in catalogue.room else name.partition(":")[0].strip().casefold()
    rooms = catalogue.rooms_named(name)
    if column.upper() not in Extent.__members__:
        raise UnknownName(f"{name!r}, which is no room, floor or building")
    return Extent[column.upper()], rooms


class Distances:
    """Rooms are numbered in the order of the problem."""

    def __init__(self, catalogue: Catalogue, table: Sequence[Distance]) -> None:
        rooms = list(catalogue.room.values())
        self.number = {room.id: number for number, room in enumerate(rooms)}
        floors: dict[Floor, list[Room]] = {floor: [] for floor in in_order({r.storey for r in rooms}, rooms)}
        for room in rooms:
            floors[room.storey].append(room)
        buildings = list(dict.fromkeys(floor.building for floor in floors))
        self._position, self._storeys = np.zeros(len(rooms), complex), np.zeros(len(rooms))
        self._in = np.tile(np.arange(len(rooms)), (len(Extent), 1))
        heights = _heights(list(floors), levels_of(rooms))
        for number, (floor, inside) in enumerate(floors.items()):
            at = [self.number[room.id] for room in inside]
            self._position[at], self._storeys[at] = _positions(inside), heights[floor]
            self._in[Extent.FLOOR, at], self._in[Extent.BUILDING, at] = (
                number,
                buildings.index(floor.building),
            )
        self._given = self._indexed(catalogue, table)

    def between(self, rooms: Array, others: Array) -> Array:
        """Metres, as a matrix of the rooms by the others."""
        a, b = rooms[:, None], others[None, :]
        _, same_floor, same_building = (inside[a] == inside[b] for inside in self._in)
        here, there, storeys = self._position[a], self._position[b], self._storeys
        climb = np.where(same_building, abs(storeys[a] - storeys[b]), storeys[a] + storeys[b])
        by_the_stairs = abs(here) + abs(there) + STOREY * climb + BUILDING * ~same_building
        metres = np.where(same_floor, abs(here - there), by_the_stairs)
        for first, second, keys, values in self._given:
            ways = (self._in[first][x] * len(self.number) + self._in[second][y] for x, y in ((a, b), (b, a)))
            there, back = (_looked_up(keys, values, wanted) for wanted in ways)
            given = np.fmin(there, back)  # of two rows that disagree, the shorter
            metres = np.where(np.isnan(given), metres, given)
        return np.where(a == b, 0.0, metres)

    def total(self, counts: Mapping[str, int], others: Mapping[str, int]) -> float:
        """The sum over all pairs, of so many people in each room and so many others."""
        a, b = (
            np.array(sorted((self.number[id], n) for id, n in c.items())).reshape(-1, 2)
            for c in (counts, others)
        )
        blocks = (a[start : start + _BLOCK] for start in range(0, len(a), _BLOCK))
        return float(sum(block[:, 1] @ self.between(block[:, 0], b[:, 0]) @ b[:, 1] for block in blocks))

    def _indexed(
        self, catalogue: Catalogue, table: Sequence[Distance]
    ) -> list[tuple[Extent, Extent, Array, Array]]:
        """For each two extents, coarsest first: the table's pairs, sorted, and their metres."""
        ends = {}
        for name in {end for row in table for end in row[:2]}:
            extent, rooms = ends_of(catalogue, name)
            ends[name] = extent, {int(self._in[extent, self.number[id]]) for id in rooms}
        given: dict[tuple[Extent, Extent], dict[int, float]] = {}
        for origin, destination, metres in table:
            (first, froms), (second, tos) = sorted((ends[origin], ends[destination]), key=lambda end: end[0])
            rows = given.setdefault((first, second), {})
            rows.update({a * len(self.number) + b: metres for a in froms for b in tos})
        return [
            (*extents, np.array(sorted(rows)), np.array([rows[key] for key in sorted(rows)], float))
            for extents, rows in sorted(given.items(), reverse=True)
        ]


def _looked_up(keys: Array, values: Array, wanted: Array) -> Array:
    at = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    return np.where(keys[at] == wanted, values[at], np.nan)


def _positions(rooms: Sequence[Room]) -> Array:
    """Each room of a floor as x + iy from the floor's middle, which is also where those without go."""
    placed = [None if room.x is None or room.y is None else complex(room.x, room.y) for room in rooms]
    if known := [position for position in placed if position is not None]:
        middle = sum(known) / len(known)
        return np.array([0 if position is None else position - middle for position in placed], complex)
    order = sorted(range(len(rooms)), key=lambda number: natural(rooms[number].id))
    return np.asarray(DOOR_TO_DOOR * (np.argsort(order) - (len(rooms) - 1) / 2), complex)


def _heights(floors: Sequence[Floor], known: Mapping[Floor, float]) -> Mapping[Floor, float]:
    """Storeys above the building's lowest floor. The floors are in order."""
    heights: dict[Floor, float] = {}
    for below, floor in zip([None, *floors], floors, strict=False):
        if below is None or below.building != floor.building:
            heights[floor] = 0
        elif floor in known and known[floor] == known.get(below):
            heights[floor] = heights[below]
        else:
            step = level(floor, known) - level(below, known)
            heights[floor] = heights[below] + (step if math.isfinite(step) and 1 < step < 100 else 1)
    return heights
