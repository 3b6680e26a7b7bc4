"""Clipping. A window is the area in which what is drawn shows, and None stands for everywhere."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import shapely

from osa.files.drawings import limits
from osa.files.drawings.geometry import nested, polygon_of, polygons_in, rings_of

Window: TypeAlias = shapely.Geometry | None


def is_sound(points: Any) -> bool:
    return bool((abs(points) < limits.COORDINATE).all())


def is_closed(points: Any) -> bool:
    """People close an outline by eye."""
    gap = math.dist(points[0], points[-1])
    return len(points) > 3 and gap <= 0.01 * math.dist(points[0], points[len(points) // 2])


def enclosed(rings: Iterable[Any]) -> shapely.Geometry:
    return shapely.union_all(nested(ring for ring in rings if len(ring) > 2 and is_sound(ring)))


def narrowed(window: Window, area: shapely.Geometry) -> shapely.Geometry:
    both = area if window is None else window.intersection(area)
    shapely.prepare(both)
    return both


def shows(window: Window, at: Sequence[float]) -> bool:
    return window is None or bool(shapely.intersects_xy(window, at[0], at[1]))


def clipped(parts: Sequence[Any], filled: bool, window: Window) -> list[Any]:
    """What shows of these runs of points."""
    if window is None:
        return list(parts)
    return [piece for part in parts if len(part) > 1 for piece in _pieces(part, filled, window)]


def _pieces(part: Any, filled: bool, window: shapely.Geometry) -> list[Any]:
    if not is_sound(part):
        return []
    line = shapely.linestrings(part)
    if window.covers(line):
        return [part]
    if len(part) > 2 and (filled or is_closed(part)):
        whole = polygon_of([part])
        shown = whole.intersection(window)
        if filled:
            return [ring for polygon in polygons_in(shown) for ring in rings_of(polygon)]
        if shown.area > whole.area / 2:
            return [part]  # A room that the edge cuts into is no smaller for that.
    pieces = shapely.get_parts(line.intersection(window))
    return [np.asarray(piece.coords) for piece in pieces if piece.length]
