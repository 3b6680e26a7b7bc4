"""In which room and on which floor each drawn desk stands."""

import re
from collections.abc import Iterator, Mapping, Sequence

import shapely

from osa.files.drawings.drawing import Drawing
from osa.files.drawings.drawn_desks import DrawnDesk
from osa.files.drawings.finding.desks import find_desks
from osa.files.drawings.finding.fits import fitted_views
from osa.files.drawings.fitted import Basis, FittedView, Space
from osa.files.drawings.geometry import parts_of
from osa.model import Room

_HAS_TABLES = re.compile(r"meeting|conferen|board ?room|training|seminar|canteen|besprechung|réunion", re.I)
_NO_SPACE = Space("", (0, 0))


def drawn_desks(drawings: Sequence[Drawing], rooms: Sequence[Room]) -> list[DrawnDesk]:
    by_file = {drawing.file: drawing for drawing in drawings}
    uses = {room.id: f"{room.type} {room.name}" for room in rooms}
    views = fitted_views(drawings, rooms)
    return [desk for view in views for desk in _in_view(view, by_file[view.file], uses)]


def _in_view(fitted: FittedView, drawing: Drawing, uses: Mapping[str, str]) -> Iterator[DrawnDesk]:
    """Column by column. Those outside the view are a legend's, or another floor's."""
    view, scale = fitted.view, fitted.scale
    desks = find_desks(drawing.sheets[view.sheet], 0 if scale.basis is Basis.GUESS else scale.metres)
    spaces = [*fitted.matched.items(), *(("", space) for space in fitted.unlisted)]
    parts = [(part, id, space) for id, space in spaces if space.outline for part in parts_of(space.outline)]
    parts.sort(key=lambda each: each[0].area)
    tree = shapely.STRtree([part for part, _, _ in parts])
    middles = [((desk.outline.centroid.x, desk.outline.centroid.y), desk.number) for desk in desks]
    for at, number in sorted(middles, key=lambda each: (round(each[0][0] * scale.metres, 1), -each[0][1])):
        around = tree.query(shapely.Point(at), "within")
        id, space = parts[min(around)][1:] if len(around) else ("", _NO_SPACE)
        is_table = not number and _HAS_TABLES.search(f"{space.type} {space.name} {uses.get(id, '')}")
        if view.shows(at) and not is_table:
            yield DrawnDesk(fitted.file, view.sheet, at, number, fitted.floor, space.number, id)
