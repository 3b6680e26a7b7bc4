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


def region_of(rings: Sequence[Any]) -> Any:
    """As `polygon_of`, but a ring that lies outside the first starts another part of the same room."""
    if len(rings) > 1:
        outside, *others = (polygon_of([ring]) for ring in rings)
        if any(outside.intersection(other).area < other.area / 2 for other in others):
            return shapely.union_all(nested(rings))
    return polygon_of(rings)


def parts_of(outline: Line) -> list[Polygon]:
    """The reverse of `one_ring`."""
    return polygons_in(shapely.make_valid(Polygon(outline), method="structure"))


def edges_of(outline: Line) -> list[Line]:
    """Closed lines to draw it by, with none between its parts."""
    parts = parts_of(outline)
    rings = map(one_ring, parts) if len(parts) > 1 else [outline]
    return [(*ring, ring[0]) for ring in rings]


def polygons_in(geometry: Geometry) -> list[Polygon]:
    return [p for p in shapely.get_parts(shapely.get_parts(geometry)) if isinstance(p, Polygon) and p.area]


def largest(geometry: Geometry) -> Polygon:
    return max(polygons_in(geometry), key=lambda part: part.area, default=Polygon())


def rings_of(region: Geometry) -> list[Any]:
    """Part by part, largest first, the outside and then the holes. None has its first point repeated."""
    parts = sorted(shapely.get_parts(region), key=lambda part: -part.area)
    return [np.asarray(ring.coords)[:-1] for part in parts for ring in (part.exterior, *part.interiors)]


def line_of(points: Any) -> Line:
    return tuple(map(tuple, np.asarray(points).tolist()))


def one_ring(region: Geometry) -> Line:
    """Counter-clockwise, with a slit of no width from the outside to each hole and each other part."""
    ring, *holes = rings_of(shapely.orient_polygons(region))
    for hole in holes:
        if shapely.LinearRing(hole).is_ccw or Polygon(hole).area > _SMALLEST_HOLE * region.area:
            ends = shapely.STRtree(shapely.points(ring)).query_nearest(
                shapely.points(hole), return_distance=True
            )
            inner, outer = ends[0][:, ends[1].argmin()]
            ring = np.vstack((ring[: outer + 1], hole[inner:], hole[: inner + 1], ring[outer:]))
    return line_of(ring)


def sides_of(outlines: Any) -> Any:
    """The length and the width of the smallest oblong around each."""
    with np.errstate(all="ignore"):
        oblongs = shapely.oriented_envelope(np.array(outlines, object))
    half, area = shapely.length(oblongs) / 4, shapely.area(oblongs)
    spread = np.sqrt(np.maximum(half**2 - area, 0))
    return np.column_stack((half + spread, half - spread))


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


def repeats(regions: Sequence[Geometry]) -> list[tuple[int, int]]:
    """The indexes of each two that cover the same ground, the earlier first."""
    pairs = (
        shapely.STRtree(regions).query(shapely.point_on_surface(regions), "within") if regions else ((), ())
    )
    return sorted(
        (int(a), int(b))
        for a, b in zip(*pairs, strict=True)
        if a < b and regions[a].symmetric_difference(regions[b]).area < 0.02 * regions[a].area
    )


def squaring(rings: Iterable[Any]) -> Any:
    """The matrix that turns a building least, so that most of its walls run across or up."""
    sides = np.concatenate([np.diff(np.asarray(ring), axis=0) @ (1, 1j) for ring in rings])
    angle = np.angle((abs(sides) * np.exp(4j * np.angle(sides))).sum()) / 4
    for _ in range(2):  # The mean is pulled aside by slanting walls, so take it again without them.
        off = (np.angle(sides) - angle + np.pi / 4) % (np.pi / 2) - np.pi / 4
        if (weights := abs(sides) * (abs(off) < 0.1)).any():
            angle += np.average(off, weights=weights)
    return np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
