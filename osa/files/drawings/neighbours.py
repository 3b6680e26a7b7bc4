"""Which rooms share a wall, or face each other across a corridor. Lengths are metres."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from osa.files.drawings.geometry import parts_of, rings_of
from osa.model.drawing import Line

WALL = 0.5
"""The thickest wall that two rooms share."""
CORRIDOR = 4.0
"""The widest corridor that they face each other across."""
LENGTH = 1.0
"""Of wall that they must have in common, or opposite each other."""
_STEP = 0.25
_MOST_RAYS = 400_000
_INSET = 0.1
"""A ray starts inside its room, since outlines are often drawn overlapping a little."""


@lru_cache(maxsize=64)
def neighbours(outlines: tuple[Line, ...], corridors: frozenset[int]) -> frozenset[tuple[int, int]]:
    """Pairs of indexes. Rays are cast square to each wall, over corridors and up to the next room."""
    polygons = [shapely.orient_polygons(shapely.MultiPolygon(parts_of(outline))) for outline in outlines]
    step = max(_STEP, sum(polygon.length for polygon in polygons) / _MOST_RAYS)
    owner, start, end = _walls(polygons)
    if not len(owner):
        return frozenset()
    lengths = abs(end - start)
    counts = np.ceil(lengths / step).astype(int)
    wall = np.repeat(np.arange(len(owner)), counts)
    along = (np.arange(len(wall)) - np.repeat(np.cumsum(counts) - counts, counts) + 0.5) / counts[wall]
    outward = ((end - start) / lengths * -1j)[wall]
    origin = start[wall] + along * (end - start)[wall] - _INSET * outward

    rays = _segments(origin, origin + (CORRIDOR + _INSET) * outward)
    ray, hit = shapely.STRtree(_segments(start, end)).query(rays, "intersects")
    side = ((end - start) / lengths)[hit]
    squareness = _cross(outward[ray], side)
    entering = squareness < -1e-9  # and not leaving, as a ray does its own room
    ray, hit, side, squareness = (each[entering] for each in (ray, hit, side, squareness))
    gap = _cross(start[hit] - origin[ray], side) / squareness - _INSET

    is_corridor = np.isin(owner, list(corridors))
    nearest = np.full(len(origin), np.inf)
    np.minimum.at(nearest, ray[~is_corridor[hit]], gap[~is_corridor[hit]])
    faces = ~is_corridor[hit] & ~is_corridor[wall[ray]] & (squareness < -0.8)
    counts_as_next = (gap <= nearest[ray] + 1e-6) & ((gap <= WALL) | faces)
    common: Counter[tuple[int, int]] = Counter()
    for own, other in zip(wall[ray[counts_as_next]].tolist(), hit[counts_as_next].tolist(), strict=True):
        common[int(owner[own]), int(owner[other])] += lengths[own] / counts[own]
    return frozenset(
        (a, b)
        for (a, b), length in common.items()
        if a < b and min(length, common[b, a]) >= LENGTH - step / 2
    )


def _walls(polygons: Sequence[shapely.MultiPolygon]) -> tuple[Any, Any, Any]:
    """Each one's room, and its two ends as x + iy, with the room to its left."""
    rings = [
        (i, ring @ (1, 1j)) for i, polygon in enumerate(polygons) if polygon for ring in rings_of(polygon)
    ]
    walls = [(i, a, b) for i, ring in rings for a, b in zip(ring, np.roll(ring, -1), strict=True) if a != b]
    owner, start, end = np.array(walls, complex).reshape(-1, 3).T
    return owner.real.astype(int), start, end


def _segments(start: Any, end: Any) -> Any:
    ends = np.stack((start, end), axis=1)
    return shapely.linestrings(ends.real, ends.imag)


def _cross(a: Any, b: Any) -> Any:
    return (np.conj(a) * b).imag
