"""Rooms that have no outline of their own, as the spaces between walls whose doorways are closed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any

import numpy as np
import shapely
from shapely import Polygon, STRtree

from osa.files.drawings.finding.contents import Contents
from osa.files.drawings.finding.labels import pattern
from osa.files.drawings.finding.layers import may_hold_walls
from osa.files.drawings.finding.legible import legible
from osa.files.drawings.finding.ranking import most_numbers
from osa.files.drawings.finding.rooms import find_rooms
from osa.files.drawings.formats.windows import is_closed, is_sound
from osa.files.drawings.geometry import polygons_in
from osa.files.drawings.sheet import Sheet

LAYER = "Traced rooms"
NOTE = "Its rooms are traced from the walls, so check their outlines on the Drawings tab."

_MOST_SIDES = 40_000
_MOST_CROSSINGS = 400_000
# The scale is not known yet, so these lengths are shares of the usual way from one number to the next.
_DOORWAYS = (0.4, 0.75)
"""Single doors, and then double doors for the rooms that are left."""
_FURNITURE = 0.6
_THICKEST_WALL = 0.1
_SLACK = 0.004


def traced_rooms(sheet: Sheet, drawn: Sequence[tuple[Any, str]]) -> list[Polygon]:
    """None unless most numbers lack an outline, and the walls give most of them one.

    `drawn`: every run of points, with its layer.
    """
    sheet = legible(sheet, ())
    numbers, others = _numbers(sheet)
    if len(numbers) < 3:
        return []
    outlined = sum(room.polygon is not None for room in find_rooms(sheet, (), "").found)
    if 2 * outlined > len(numbers):
        return []
    marks = STRtree(numbers)
    apart = marks.query_nearest(numbers, return_distance=True, exclusive=True)[1]
    if not len(apart):
        return []
    spacing = float(np.median(apart))
    runs = (np.asarray(run, float) for run, layer in drawn if may_hold_walls(layer))
    walls = [run for run in runs if is_sound(run) and _could_be_wall(run, spacing, marks)]
    rooms: list[Polygon] = []
    for doorway in _DOORWAYS:
        taken = STRtree([room.representative_point() for room in rooms])
        rooms += [
            space
            for space in _spaces(walls, spacing, doorway)
            if (len(marks.query(space, "contains")) or shapely.contains(space, others).sum()) == 1
            # One that winds has leaked into a corridor.
            and space.area > max(0.65 * space.convex_hull.area, (_THICKEST_WALL * spacing) ** 2)
            and not (len(taken.query(space, "contains")) or shapely.contains(rooms, space).any())
        ]
        if len(rooms) >= len(numbers):
            break
    usual = median([room.area for room in rooms] or [0])
    rooms = [room for room in rooms if room.area < 30 * usual]
    return rooms if 2 * len(rooms) > len(numbers) else []


def _numbers(sheet: Sheet) -> tuple[list[Any], list[Any]]:
    """Where the likeliest layer has numbers of its commonest pattern, and where it has others."""
    contents = Contents(sheet, ())
    layer, _ = most_numbers(contents)
    patterns = {
        point: pattern(tag.number)
        for label, tag, point in zip(contents.labels, contents.tags, contents.points, strict=True)
        if tag.number and label.layer == layer
    }
    counts = Counter(patterns.values())
    usual = max(counts, key=counts.__getitem__, default="")
    return [p for p in patterns if patterns[p] == usual], [p for p in patterns if patterns[p] != usual]


def _could_be_wall(run: Any, spacing: float, marks: STRtree) -> bool:
    """Furniture, the frame of a label and the swing of a door could not."""
    low, high = run.min(axis=0), run.max(axis=0)
    if (high - low).max() > _FURNITURE * spacing:
        return True
    if not is_closed(run):
        return len(run) < 5
    ring = Polygon(run)
    return bool(ring.area < ring.length * _THICKEST_WALL * spacing / 4 and not len(marks.query(ring)))


def _spaces(walls: Sequence[Any], spacing: float, doorway: float) -> list[Polygon]:
    if not 0 < sum(len(wall) - 1 for wall in walls) <= _MOST_SIDES:
        return []
    ends = np.concatenate([np.stack((wall[:-1], wall[1:]), axis=1) for wall in walls])
    ends = ends[(ends[:, 0] != ends[:, 1]).any(axis=1)]
    tree, crossings = STRtree(shapely.linestrings(ends)), 0
    for side in tree.geometries:
        if (crossings := crossings + len(tree.query(side))) > _MOST_CROSSINGS:
            return []  # It is hatching.
    lines = [*tree.geometries, *_doorways(ends, tree, spacing, doorway)]
    joined = shapely.union_all(lines, grid_size=_SLACK * spacing / 20)
    return [Polygon(space.exterior).simplify(0) for space in polygons_in(shapely.polygonize([joined]))]


def _doorways(ends: Any, tree: STRtree, spacing: float, widest: float) -> Iterator[shapely.LineString]:
    """A wall goes on to where it starts again. One with a free end goes on to whatever it meets."""
    slack, corners = _SLACK * spacing, STRtree(shapely.points(ends.reshape(-1, 2)))
    long = ends[shapely.length(tree.geometries) > _THICKEST_WALL * spacing]
    for start, end in (*long, *long[:, ::-1]):
        ahead, tip = (end - start) / np.hypot(*(end - start)), shapely.Point(end)
        ray = shapely.LineString([end + 2 * slack * ahead, end + widest * spacing * ahead])
        met = list(corners.geometries[corners.query(ray, "dwithin", slack)])
        if len(tree.query(tip, "intersects")) == 1:
            ray = shapely.LineString([end + slack / 100 * ahead, ray.coords[1]])
            met += list(shapely.intersection(ray, tree.geometries[tree.query(ray, "intersects")]))
        if met:
            nearest = shapely.get_coordinates(shapely.shortest_line(tip, min(met, key=tip.distance)))[1]
            yield shapely.LineString([end - slack * ahead, end, nearest, nearest + slack * ahead])
