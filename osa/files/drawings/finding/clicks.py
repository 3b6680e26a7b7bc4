"""The space that a planner means by a click."""

from collections.abc import Collection
from functools import lru_cache

import shapely

from osa.files.drawings.finding.layers import likelihood
from osa.files.drawings.fitted import Space, View
from osa.files.drawings.geometry import one_ring, polygon_of
from osa.files.drawings.sheet import Sheet
from osa.model.drawing import Point

_SMALLEST, _LARGEST = 1 / 1000, 1 / 4
"""Of the whole view. A smaller outline is furniture, and a larger one a wing."""


def clicked(id: str, at: Point, sheet: Sheet, view: View, matched: Collection[Space]) -> Space:
    """A click in an outline that is no listed room's gives the room that outline."""
    used, point = {space.number for space in matched}, shapely.Point(at)
    for space in reversed(view.spaces):
        if (
            space.number not in used
            and space.outline
            and shapely.contains_xy(shapely.Polygon(space.outline), *at)
        ):
            return space
    tree, whole = _outlines(sheet), shapely.box(*view.bounds).area
    others = shapely.MultiPoint([space.at for space in matched])
    for polygon in sorted(tree.geometries[tree.query(point, "within")], key=shapely.area):
        if _SMALLEST < polygon.area / whole < _LARGEST and not polygon.intersects(others):
            return Space(id, at, one_ring(polygon), polygon.area)
    return Space(id, at)


@lru_cache(maxsize=16)
def _outlines(sheet: Sheet) -> shapely.STRtree:
    return shapely.STRtree([polygon_of(s.rings) for s in sheet.shapes if likelihood(s.layer) >= 1])
