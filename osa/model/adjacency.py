"""Which rooms are next to each other, where the planner has not typed it."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import pairwise

from osa.model import Floor, Room

_CANDIDATES = 8
_REACH = 2.0
"""Times the distance to a room's closest neighbour. Beyond it lies another wing."""


class Adjacency(StrEnum):
    DRAWING = "drawing"
    """Floors that are not drawn go by positions or numbers."""
    POSITIONS = "positions"
    NUMBERS = "numbers"
    NONE = "none"
    """The planner's word that no two rooms are adjacent."""


def usual_source(rooms: Sequence[Room]) -> Adjacency:
    has_positions = sum(room.x is not None and room.y is not None for room in rooms) > len(rooms) / 2
    return Adjacency.POSITIONS if has_positions else Adjacency.NUMBERS


def with_adjacency(
    rooms: Sequence[Room], source: Adjacency, drawn: Mapping[str, Sequence[str]]
) -> list[Room]:
    """`drawn` holds the neighbours of each room that has an outline."""
    if source is Adjacency.NONE:
        return [replace(room, adjacent=()) for room in rooms]
    floors: dict[Floor, list[Room]] = {}
    for room in rooms:
        floors.setdefault(room.storey, []).append(room)
    neighbours: dict[str, set[str]] = {room.id: set() for room in rooms}
    for floor in floors.values():
        for one, other in _pairs(floor, source, drawn):
            neighbours[one].add(other)
            neighbours[other].add(one)
    return [replace(room, adjacent=tuple(sorted(neighbours[room.id]))) for room in rooms]


def _pairs(
    floor: Sequence[Room], source: Adjacency, drawn: Mapping[str, Sequence[str]]
) -> Iterator[tuple[str, str]]:
    if source is not Adjacency.DRAWING:
        return _by_position(floor) if source is Adjacency.POSITIONS else _by_number(floor)
    if any(room.id in drawn for room in floor):
        return ((room.id, other) for room in floor for other in drawn.get(room.id, ()))
    return _pairs(floor, usual_source(floor), {})


def _by_number(rooms: Sequence[Room]) -> Iterator[tuple[str, str]]:
    """Consecutive in their series, which may count in ones (G01, G02) or otherwise (010, 020)."""
    series: dict[str, list[tuple[int, str, str]]] = {}
    for room in rooms:
        if found := re.search(r"(\d{1,9})(\W?[A-Za-z]?)$", room.id):
            series.setdefault(room.id[: found.start()], []).append((int(found[1]), found[2], room.id))
    for numbered in series.values():
        pairs = list(pairwise(sorted(numbered)))
        steps = Counter(after[0] - before[0] for before, after in pairs)
        # One gap proves no habit, unless the numbers are all tens.
        usual = [step for step in (2, 5, 10) if steps[step] > max(steps[1], 1)]
        in_tens = all(number % 10 == 0 for number, _, _ in numbered)
        step = 10 if in_tens else max(usual, key=steps.__getitem__, default=1)
        yield from ((before[2], after[2]) for before, after in pairs if after[0] - before[0] <= step)


def _by_position(rooms: Sequence[Room]) -> Iterator[tuple[str, str]]:
    """Close together, with no third room closer to both: side by side, or facing across a corridor."""
    import numpy as np  # These two are slow to import, and seldom needed.
    from scipy.spatial import KDTree

    placed = [room for room in rooms if room.x is not None and room.y is not None]
    if len(placed) < 2:
        return
    points = np.array([(room.x, room.y) for room in placed])
    distance, near = map(np.asarray, KDTree(points).query(points, min(_CANDIDATES + 1, len(placed))))
    apart = np.linalg.norm(points[near][:, :, None] - points[near][:, None, :], axis=-1)
    blocked = (np.maximum(distance[:, None, :], apart) < 0.999 * distance[:, :, None]).any(axis=-1)
    closest = np.where(distance > 0, distance, np.inf).min(axis=1)
    within_reach = distance <= _REACH * np.maximum(closest[:, None], closest[near])
    for index, rank in np.argwhere(within_reach & ~blocked):
        if index != near[index, rank]:
            yield placed[index].id, placed[near[index, rank]].id
