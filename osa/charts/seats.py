"""Where each seat of a floor lies on its seating chart, in pixels, with y downwards."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from osa.desks.layout import BENCH, are_placed, places
from osa.model import Desk, Floor, Room
from osa.model.drawing import FloorPlan, Point
from osa.planning.problem import Problem

SEAT_WIDTH, SEAT_HEIGHT = 52, 42
PADDING, HEADING = 8, 24
_AISLE = 10
_MOST_ENLARGED = 1.4
"""A small floor has a narrower sheet, so that it is shown larger."""
_REACH = 1.0
"""Metres from a desk's middle that its name may cover: the desk and its chair."""


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def shifted(self, across: float, down: float) -> "Box":
        return self._replace(left=self.left + across, top=self.top + down)


class Seat(NamedTuple):
    box: Box
    room: str
    desk: Desk | None = None
    standing: str = ""
    """Where there is no desk: the entity that is in the room without one."""


class Zone(NamedTuple):
    """A room that is shown as benches."""

    room: Room
    box: Box


class Frame(NamedTuple):
    """From a drawing's metres to pixels."""

    left: float
    top: float
    scale: float

    def at(self, point: Point) -> Point:
        return (point[0] - self.left) * self.scale, (self.top - point[1]) * self.scale


@dataclass
class Sheet:
    width: float
    height: float = 0
    seats: list[Seat] = field(default_factory=list)
    zones: list[Zone] = field(default_factory=list)
    drawing: FloorPlan | None = None
    frame: Frame = Frame(0, 0, 1)  # noqa: RUF009
    drawn: Box | None = None
    """The part that is to scale."""


def lay_out(problem: Problem, floor: Floor, standing: Mapping[str, Sequence[str]], width: float) -> Sheet:
    """Desks that have places are to scale, whatever the `width`. The rest are benches beneath.

    `standing` gives, by room, those who have no desk.
    """
    desks = {room.id: problem.desks_in.get(room.id, []) for room in problem.floors[floor]}
    placed = [desk for own in desks.values() if are_placed(own) for desk in own]
    drawing = next((each for each in problem.floor_plans if each.floor == floor), FloorPlan(floor))
    sheet = _to_scale(placed, drawing, width) if placed else Sheet(width)
    unplaced = {id: [] if are_placed(own) else own for id, own in desks.items()}
    outlined = drawing.outlines if placed else {}

    def is_listed(room: Room) -> bool:
        is_shown = bool(desks[room.id]) or room.id in outlined
        return bool(unplaced[room.id] or standing.get(room.id)) or (room.available and not is_shown)

    rooms = sorted(filter(is_listed, problem.floors[floor]), key=lambda room: len(desks[room.id]) <= 1)
    left, top = 0.0, sheet.height
    for room in rooms:
        seats = list(_benches(room.id, unplaced[room.id], standing.get(room.id, ()), sheet.width))
        across = max((seat.box.right for seat in seats), default=SEAT_WIDTH) + 2 * PADDING
        down = max((seat.box.bottom for seat in seats), default=SEAT_HEIGHT) + HEADING + PADDING
        if left and left + across > sheet.width:
            left, top = 0, sheet.height
        sheet.zones.append(Zone(room, Box(left, top, across, down)))
        sheet.seats += [seat._replace(box=seat.box.shifted(left + PADDING, top + HEADING)) for seat in seats]
        left, sheet.height = left + across + _AISLE, max(sheet.height, top + down + _AISLE)
    used = (box.right for box in (sheet.drawn, *(zone.box for zone in sheet.zones)) if box)
    return replace(sheet, width=max([width / _MOST_ENLARGED, *used]))


def _benches(room: str, desks: Sequence[Desk], standing: Collection[str], width: float) -> Iterator[Seat]:
    """Those without a desk come last, on a bench of their own."""
    spots = places(desks)
    in_order = sorted(desks, key=lambda desk: spots[desk.id])
    benches = [
        [Seat(box, room, desk) for box, desk in zip(_grid([spots[d.id] for d in bench]), bench, strict=True)]
        for bench in (in_order[first : first + BENCH] for first in range(0, len(desks), BENCH))
    ]
    depth = BENCH // 2
    for number, id in enumerate(standing):
        if number % BENCH == 0:
            benches.append([])
        column, row = divmod(number % BENCH, depth)
        benches[-1].append(Seat(_cell(column, row), room, standing=id))
    pitch = 2 * SEAT_WIDTH + _AISLE
    abreast = max(1, int((width - 2 * PADDING + _AISLE) // pitch))
    for number, bench in enumerate(benches):
        row, column = divmod(number, abreast)
        for seat in bench:
            yield seat._replace(box=seat.box.shifted(column * pitch, row * (depth * SEAT_HEIGHT + _AISLE)))


def _grid(points: Sequence[Point]) -> list[Box]:
    columns, rows = (sorted(set(values)) for values in zip(*points, strict=True))
    return [_cell(columns.index(x), rows.index(y)) for x, y in points]


def _cell(column: int, row: int) -> Box:
    return Box(column * SEAT_WIDTH, row * SEAT_HEIGHT, SEAT_WIDTH, SEAT_HEIGHT)


def _to_scale(desks: Sequence[Desk], drawing: FloorPlan, width: float) -> Sheet:
    """At the scale at which a usual desk holds a name."""
    low, high = _spread(np.array(list(places(desks).values())))
    walls = [point for outline in drawing.outlines.values() for point in outline]
    corners = np.vstack([low, high, *walls])
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    usual = np.median(high - low, axis=0)
    scale = float(max(SEAT_WIDTH / usual[0], SEAT_HEIGHT / usual[1]))
    frame = Frame(left - PADDING / scale, top + PADDING / scale, scale)
    seats = [
        Seat(Box(*frame.at((x, to_y)), (to_x - x) * scale, (to_y - y) * scale), desk.room, desk)
        for desk, (x, y), (to_x, to_y) in zip(desks, low.tolist(), high.tolist(), strict=True)
    ]
    drawn = Box(0, 0, (right - left) * scale + 2 * PADDING, (top - bottom) * scale + 2 * PADDING)
    sheet = Sheet(max(width, drawn.width), drawn.height + _AISLE, seats)
    return replace(sheet, drawing=drawing, frame=frame, drawn=drawn)


def _spread(middles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The corners of a box about each desk, which reaches at most half-way to any other."""
    middles = middles.copy()
    _, spot = np.unique(middles, axis=0, return_inverse=True)
    for shared in np.flatnonzero(np.bincount(spot) > 1):  # Desks given the very same place stand in a row.
        middles[spot == shared, 0] += _REACH * np.arange(np.sum(spot == shared))
    halves = (middles[None] - middles[:, None]) / 2
    apart = np.abs(halves).max(axis=2)
    nearest = np.where(apart > 0, apart, np.inf).min(axis=1)
    reach = max(_REACH, float(np.median(nearest))) if apart.any() else _REACH
    halves = np.where(np.abs(halves).argmax(axis=2)[..., None] == (0, 1), halves, 0)
    return (
        middles + np.where(halves < 0, halves, -reach).max(axis=1, initial=-reach),
        middles + np.where(halves > 0, halves, reach).min(axis=1, initial=reach),
    )
