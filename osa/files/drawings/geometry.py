"""Between plain points and Shapely's shapes."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, Polygon

from osa.model.drawing import Line

_SMALLEST_HOLE = 0.02
"""Of a room's area. A smaller one is a column."""


def polygon_of(rings: Sequence[Any]) -> Polygon:
    """An outside and its holes as one valid polygon. Drawn outlines touch and cross themselves."""
    polygon = Polygon(rings[0], rings[1:])
    return polygon if polygon.is_valid else largest(shapely.make_valid(polygon, method="structure"))


def polygons_in(geometry: Geometry) -> list[Polygon]:
    return [p for p in shapely.get_parts(shapely.get_parts(geometry)) if isinstance(p, Polygon) and p.area]


def largest(geometry: Geometry) -> Polygon:
    return max(polygons_in(geometry), key=lambda part: part.area, default=Polygon())


def rings_of(polygon: Polygon) -> list[Any]:
    """The outside and then the holes, none with its first point repeated."""
    return [np.asarray(ring.coords)[:-1] for ring in (polygon.exterior, *polygon.interiors)]


def line_of(points: Any) -> Line:
    return tuple(map(tuple, np.asarray(points).tolist()))


def one_ring(polygon: Polygon) -> Line:
    """Counter-clockwise, with a slit from the outside to each hole."""
    ring, *holes = rings_of(shapely.orient_polygons(polygon))
    for hole in holes:
        if Polygon(hole).area > _SMALLEST_HOLE * polygon.area:
            ends = shapely.STRtree(shapely.points(ring)).query_nearest(
                shapely.points(hole), return_distance=True
            )
            inner, outer = ends[0][:, ends[1].argmin()]
            ring = np.vstack((ring[: outer + 1], hole[inner:], hole[: inner + 1], ring[outer:]))
    return line_of(ring)


def nested(rings: Iterable[Any]) -> list[Polygon]:
    """The areas that rings enclose, where a ring within another is a hole in it."""
    polygons = sorted(filter(None, (polygon_of([ring]) for ring in rings)), key=lambda each: -each.area)
    if len(polygons) < 2:
        return polygons
    around: dict[int, list[int]] = {index: [] for index in range(len(polygons))}
    for outer, inner in shapely.STRtree(polygons).query(polygons, "contains").T.tolist():
        if outer < inner:
            around[inner].append(outer)
    rings_by_area = {index: [polygons[index].exterior] for index in around if len(around[index]) % 2 == 0}
    for index, outers in around.items():
        if len(outers) % 2 and max(outers) in rings_by_area:
            rings_by_area[max(outers)].append(polygons[index].exterior)
    return [polygon_of(each) for each in rings_by_area.values()]


def squaring(rings: Iterable[Any]) -> Any:
    """The matrix that turns a building least, so that most of its walls run across or up."""
    sides = np.concatenate([np.diff(np.asarray(ring), axis=0) @ (1, 1j) for ring in rings])
    angle = np.angle((abs(sides) * np.exp(4j * np.angle(sides))).sum()) / 4
    for _ in range(2):  # The mean is pulled aside by slanting walls, so take it again without them.
        off = (np.angle(sides) - angle + np.pi / 4) % (np.pi / 2) - np.pi / 4
        if (weights := abs(sides) * (abs(off) < 0.1)).any():
            angle += np.average(off, weights=weights)
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
