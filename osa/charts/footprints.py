"""Where each room lies on a floor plan. As on the tiles, y runs downwards.

Plotly reports no click on a filled outline, so each is also covered with boxes, which it does report.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import shapely

from osa.charts.tiles import Tile
from osa.model import Room
from osa.model.drawing import FloorPlan, Line
from osa.model.order import natural

Shape: TypeAlias = Any
"""A polygon, or several."""

_NEARLY_A_BOX = 0.95
"""An outline that fills this much of its bounds is covered by them alone."""
_MOST_BOXES = 1800
"""For all of a floor's other outlines together. The browser's time grows with them."""
_MARKS_ACROSS = 13


class Extent(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top


@dataclass(frozen=True)
class Footprint:
    shape: Shape
    label: Tile
    """A box inside the shape."""
    cover: Sequence[Tile] = ()
    """Boxes that follow the shape, where that of the label does not."""

    @property
    def room(self) -> Room:
        return self.label.room

    @property
    def middle(self) -> tuple[float, float]:
        return self.label.left + self.label.width / 2, self.label.top + self.label.height / 2

    def stripes(self, shares: Sequence[float]) -> Iterator[Shape]:
        """The shape, cut from left to right into these shares of its width."""
        left, top, right, bottom = self.shape.bounds
        for start, end in pairwise(left + (right - left) * np.cumsum([0, *shares])):
            yield self.shape if len(shares) == 1 else self.shape & shapely.box(start, top, end, bottom)


class Layout(NamedTuple):
    footprints: list[Footprint]
    extent: Extent
    undrawn_top: float | None
    """Where the rooms that have no place on the drawing are lined up beneath it."""


def lay_out(rooms: Sequence[Room], drawing: FloorPlan) -> Layout:
    """Every room gets a footprint: its outline, else a mark at its position, else one beneath the drawing."""
    outlined = {
        r.id: shape for r in rooms if not (shape := _polygon(drawing.outlines.get(r.id, ()))).is_empty
    }
    spots = {r.id: (r.x, -r.y) for r in rooms if r.id not in outlined and r.x is not None and r.y is not None}
    side = _mark_side(_extent(drawing, [*outlined.values(), *map(shapely.Point, spots.values())]), spots)
    shapes = outlined | {id: _mark(x, y, side) for id, (x, y) in spots.items()}
    extent = _extent(drawing, list(shapes.values()))

    rest = sorted((r for r in rooms if r.id not in shapes), key=lambda r: (not r.available, natural(r.id)))
    pitch = max(extent.width, extent.height) / _MARKS_ACROSS
    top = extent.bottom + 0.6 * pitch
    for number, room in enumerate(rest):
        row, column = divmod(number, _MARKS_ACROSS)
        shapes[room.id] = _mark(
            extent.left + (column + 0.5) * pitch, top + (row + 0.5) * 0.7 * pitch, 0.92 * pitch
        )

    placed = dict(zip(shapes, _without_nested(list(shapes.values())), strict=True))
    slabs = min(12, max(3, _MOST_BOXES // max(1, sum(not _is_box(shape) for shape in placed.values()))))
    footprints = [_footprint(room, placed[room.id], slabs) for room in rooms]
    return Layout(footprints, _extent(drawing, list(shapes.values())), top if rest else None)


def path(shapes: Sequence[Shape]) -> str:
    """The shapes' edges, and those of their holes, as an SVG path."""
    rings = shapely.get_rings(shapely.get_parts(shapes))
    return "".join(f"{_points(shapely.get_coordinates(ring)[:-1].tolist())}Z" for ring in rings)


def open_path(lines: Sequence[Line]) -> str:
    """A drawing's lines as an SVG path."""
    return "".join(_points([(x, -y) for x, y in line]) for line in lines if len(line) > 1)


def _points(points: Sequence[Sequence[float]]) -> str:
    return "M" + "L".join([f"{x:.2f},{y:.2f}" for x, y in points])


def _polygon(outline: Line) -> Shape:
    if len(outline) < 3:
        return shapely.Polygon()
    polygon = shapely.Polygon([(x, -y) for x, y in outline])
    return (
        polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    )


def _mark(x: float, y: float, side: float) -> Shape:
    return shapely.box(x - side / 2, y - side / 3, x + side / 2, y + side / 3)


def _mark_side(extent: Extent, spots: dict[str, tuple[float, float]]) -> float:
    """Large enough to read, and small enough that most marks stand clear of their neighbours."""
    side = max(extent.width, extent.height) / _MARKS_ACROSS
    if len(points := shapely.points(sorted(set(spots.values()))) if spots else ()) < 2:
        return side
    _, apart = shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)
    return min(side, max(side / 4, 0.92 * float(np.quantile(apart, 0.25))))


def _extent(drawing: FloorPlan, shapes: Sequence[Shape]) -> Extent:
    """That of the rooms and the picture. A drawing's other lines may run to a title block far away."""
    if picture := drawing.picture:
        shapes = [*shapes, shapely.box(picture.left, -picture.top, picture.right, -picture.bottom)]
    elif not drawing.outlines and drawing.backdrop:
        shapes = [*shapes, shapely.multipoints([(x, -y) for line in drawing.backdrop for x, y in line])]
    left, top, right, bottom = shapely.total_bounds(shapes).tolist() if shapes else (0, 0, 1, 1)
    return Extent(left, top, max(right, left + 1), max(bottom, top + 1))


def _without_nested(shapes: list[Shape]) -> list[Shape]:
    """A booth inside an open plan is cut out of it, so that each spot belongs to one room."""
    cut = list(shapes)
    if shapes:
        inner, outer = shapely.STRtree(shapes).query(shapely.point_on_surface(shapes), predicate="within")
        for small, large in zip(inner.tolist(), outer.tolist(), strict=True):
            if shapes[small].area < 0.9 * shapes[large].area and (rest := cut[large] - shapes[small]).area:
                cut[large] = rest
    return cut


def _is_box(shape: Shape) -> bool:
    left, top, right, bottom = shape.bounds
    is_whole = shape.geom_type == "Polygon" and not shape.interiors
    return is_whole and bool(shape.area >= _NEARLY_A_BOX * (right - left) * (bottom - top))


def _footprint(room: Room, shape: Shape, slabs: int) -> Footprint:
    left, top, right, bottom = shape.bounds
    if _is_box(shape):
        return Footprint(shape, Tile(room, left, top, right - left, bottom - top))
    (x, y), rim = shapely.maximum_inscribed_circle(shape, (right - left + bottom - top) / 100).coords
    radius = math.dist((x, y), rim)
    label = Tile(room, x - 0.85 * radius, y - 0.7 * radius, 1.7 * radius, 1.4 * radius)
    return Footprint(shape, label, _cover(room, shape, slabs))


def _cover(room: Room, shape: Shape, slabs: int) -> list[Tile]:
    """Level slabs, which end at the shape's corners where one is near. Those of one width are joined."""
    left, top, right, bottom = shape.bounds
    even, corners = np.linspace(top, bottom, slabs + 1), np.unique(shapely.get_coordinates(shape)[:, 1])
    nearest = corners[np.abs(even[:, None] - corners).argmin(axis=1)]
    edges = np.unique(np.where(np.abs(nearest - even) <= (bottom - top) / slabs / 2, nearest, even)).tolist()
    boxes: list[Tile] = []
    above: dict[tuple[float, float], int] = {}
    for upper, lower in pairwise(edges):
        chords = shape & shapely.LineString([(left, (upper + lower) / 2), (right, (upper + lower) / 2)])
        spans = [
            (a, b) for a, _, b, _ in shapely.bounds(shapely.get_parts(chords)).round(2).tolist() if b > a
        ]
        above = {span: above.get(span, -1) for span in spans}
        for (start, end), number in above.items():
            if number < 0:
                above[start, end] = len(boxes)
                boxes.append(Tile(room, start, upper, end - start, lower - upper))
            else:
                boxes[number] = boxes[number]._replace(height=lower - boxes[number].top)
    return boxes
