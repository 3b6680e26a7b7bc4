"""Where each room's tile goes.

The width of the page is unknown here, so x runs from 0 to 1 and tiles stretch with it. y is in
pixels, downwards.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from osa.model import Floor, Room
from osa.model.order import natural

MOST_LABELLED_ROOMS = 400
"""More rooms than this are drawn as an overview: a thin band a floor, without room labels."""

NARROWEST_PAGE = 550
_LETTER = 0.59
"""The width of a letter, as a share of the font's size."""
_LONGEST_LABEL = 14
_HEADING = 30
_TALLEST_FLOOR_PLAN = 720
_WIDEST_FLOOR_PLAN = 40
"""In tiles. Coordinates spread wider, as by one stray value, would shrink every tile to a speck."""


class Tile(NamedTuple):
    room: Room
    left: float
    top: float
    width: float
    height: float


class Band(NamedTuple):
    floor: Floor
    top: float
    tiles: list[Tile]
    by_position: bool


@dataclass(frozen=True)
class Grid:
    columns: int
    row_height: float
    lines: int
    """Lines of text in a tile. 0 in an overview."""
    page: int = NARROWEST_PAGE

    @property
    def font_size(self) -> int:
        return 13 if self.row_height > 60 else 11

    @property
    def letters(self) -> int:
        """How many fit on a line of a tile."""
        return int(self.page / self.columns / (_LETTER * self.font_size))


_GRIDS = (
    (36, 800, Grid(9, 64, lines=3)),
    (36, 0, Grid(6, 68, lines=3)),
    (90, 800, Grid(13, 56, lines=3)),
    (MOST_LABELLED_ROOMS, 0, Grid(15, 40, lines=2)),
    (MOST_LABELLED_ROOMS, 0, Grid(18, 22, lines=1)),
)
"""Each with the most rooms, and the least width of page, that it is for."""


def room_label(room: Room) -> str:
    """The id without the building and floor, which the band already names."""
    return room.id.removeprefix(f"{room.building}/").removeprefix(f"{room.floor}/")


def choose_grid(
    floors: Mapping[Floor, Sequence[Room]], width: int = NARROWEST_PAGE, height: float | None = None
) -> Grid:
    """The fewer the rooms, the larger the tiles and the more each says, as far as the height allows."""
    rooms = [room for floor in floors.values() for room in floor]
    largest = max(map(len, floors.values()), default=1)
    letters = min(max((len(room_label(room)) for room in rooms), default=0), _LONGEST_LABEL)
    for grid in (grid for limit, least, grid in _GRIDS if len(rooms) <= limit and width >= least):
        most = min(grid.columns, int(width / (letters * _LETTER * grid.font_size + 10)))
        even = math.ceil(largest / math.ceil(largest / max(most, 1)))
        fitted = replace(grid, columns=max(even, 4), page=width)
        if height is None or not rooms or bottom(lay_out(floors, fitted, 0)[-1].tiles) <= height:
            return fitted
    return Grid(min(largest, 64), 14, lines=0)


def lay_out(floors: Mapping[Floor, Sequence[Room]], grid: Grid, top: float) -> list[Band]:
    bands: list[Band] = []
    for floor, rooms in floors.items():
        if grid.lines:
            top += _HEADING
        elif bands:
            top += 1 if floor.building == bands[-1].floor.building else 9
        tiles = _by_position(rooms, grid, top) if grid.lines else []
        placed = {tile.room.id for tile in tiles}
        rest = sorted(
            (r for r in rooms if r.id not in placed), key=lambda r: (not r.available, natural(r.id))
        )
        tiles += _in_rows(rest, grid, bottom(tiles) + 8 if tiles else top)
        bands.append(Band(floor, top, tiles, by_position=bool(placed)))
        top = bottom(tiles)
    return bands


def paginate(floors: Mapping[Floor, Sequence[Room]], height: float) -> list[list[Floor]]:
    """Runs of floors whose tiles keep their labels and fit in so many pixels, for printing."""
    pages: list[list[Floor]] = []
    for floor in floors:
        if pages and _fits({f: floors[f] for f in (*pages[-1], floor)}, height):
            pages[-1].append(floor)
        else:
            pages.append([floor])
    return pages


def bottom(tiles: Sequence[Tile]) -> float:
    return max((tile.top + tile.height for tile in tiles), default=0)


def _fits(floors: Mapping[Floor, Sequence[Room]], height: float) -> bool:
    grid = choose_grid(floors)
    return grid.lines > 0 and bottom(lay_out(floors, grid, 0)[-1].tiles) <= height


def _in_rows(rooms: Sequence[Room], grid: Grid, top: float) -> list[Tile]:
    width, height = 1 / grid.columns, grid.row_height
    return [
        Tile(room, i % grid.columns * width, top + i // grid.columns * height, width, height)
        for i, room in enumerate(rooms)
    ]


def _by_position(rooms: Sequence[Room], grid: Grid, top: float) -> list[Tile]:
    """Tiles for the rooms that have a spot of their own, with y upwards as on a drawing."""
    spots: dict[tuple[float, float], Room] = {}
    for room in rooms:
        if room.x is not None and room.y is not None:
            spots.setdefault((room.x, -room.y), room)
    if len(spots) < 2:
        return []
    centres = np.array(list(spots), dtype=float)
    apart = np.abs(centres[:, None] - centres).max(axis=2)
    np.fill_diagonal(apart, np.inf)
    nearest = apart.min(axis=1)
    step = np.median(nearest)
    # No tile is larger than the distance to its nearest neighbour, so none overlap.
    sides = np.minimum(nearest / step, 1)
    centres = (centres - centres.min(axis=0)) / step + 0.5
    across, down = centres.max(axis=0) + 0.5
    if max(across, down) > _WIDEST_FLOOR_PLAN:
        return []
    width, height = 1 / max(across, 4), min(grid.row_height, _TALLEST_FLOOR_PLAN / down)
    return [
        Tile(room, (x - side / 2) * width, top + (y - side / 2) * height, side * width, side * height)
        for room, (x, y), side in zip(spots.values(), centres.tolist(), sides.tolist(), strict=True)
        if side > 0.25
    ]
