"""Which spaces are corridors, across which rooms face each other."""

import re
from collections.abc import Sequence

import shapely

from osa.model.drawing import Line

_CORRIDOR = re.compile(
    r"corridor|circulation|hallway|walkway|passage|lobby|\bhall$|flur\b|\bgang\b|couloir|d[eé]gagement", re.I
)


def is_corridor(uses: Sequence[str], outline: Line) -> bool:
    """`uses`: its types and names, in the drawing and in the list."""
    return any(map(_CORRIDOR.search, uses)) or _is_long_and_narrow(outline)


def _is_long_and_narrow(outline: Line) -> bool:
    """Under about 3 m wide, and either five times as long or winding."""
    polygon = shapely.Polygon(outline)
    hull = polygon.convex_hull
    is_long = hull.length**2 > 29 * hull.area or polygon.area < 0.6 * hull.area
    return bool(is_long and polygon.area < 1.4 * polygon.length and polygon.length**2 > 29 * polygon.area)
