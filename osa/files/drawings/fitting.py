"""Drawings and a room list to floor plans, positions and neighbours."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, groupby
from typing import NamedTuple

import shapely

from osa.files.drawings.drawing import Drawing
from osa.files.drawings.finding.clicks import clicked
from osa.files.drawings.finding.labels import key
from osa.files.drawings.finding.views import views_of
from osa.files.drawings.fitted import Basis, Fitted, FittedView, Space, View
from osa.files.drawings.matching import Candidate, listed_keys, match
from osa.files.drawings.neighbours import neighbours
from osa.files.drawings.notes import notes
from osa.files.drawings.scales import scale_of
from osa.model import Floor, Room
from osa.model.drawing import FloorPlan, Line, Picture, Point

_CORRIDOR = re.compile(
    r"corridor|circulation|hallway|walkway|passage|lobby|\bhall$|flur\b|\bgang\b|couloir|d[eé]gagement", re.I
)
_BETWEEN_VIEWS = 5.0


class _Frame(NamedTuple):
    """From a drawing's units to the metres of a floor plan."""

    metres: float
    x: float
    y: float

    def point(self, point: Point) -> Point:
        return round(point[0] * self.metres + self.x, 3), round(point[1] * self.metres + self.y, 3)

    def line(self, line: Line) -> Line:
        return tuple(map(self.point, line))

    def picture(self, picture: Picture) -> Picture:
        png, left, bottom, right, top = picture
        return Picture(png, *self.point((left, bottom)), *self.point((right, top)))


def fitted(drawings: Sequence[Drawing], rooms: Sequence[Room], unplanned: Collection[str]) -> Fitted:
    views = fitted_views(drawings, rooms, unplanned)
    room = {each.id: each for each in _with_floors(rooms, views)}
    floors: dict[Floor, list[FittedView]] = defaultdict(list)
    for view in views:
        for floor in dict.fromkeys(room[id].storey for id in view.matched):
            floors[floor].append(view)
    plans = []
    next_to: dict[str, list[str]] = {}
    for floor, own in floors.items():
        framed = list(zip(own, _frames(own), strict=True))
        outlines: dict[str, Line] = {}
        backdrop: list[Line] = []
        for view, frame in framed:
            here = {id: space for id, space in view.matched.items() if room[id].storey == floor}
            room |= {id: _placed(room[id], space, view, frame) for id, space in here.items()}
            outlines |= {id: frame.line(space.outline) for id, space in here.items() if space.outline}
            numbers = {space.number for space in here.values()}
            others = (s.outline for s in view.view.spaces if s.outline and s.number not in numbers)
            backdrop += (*_backdrop(view.view, frame), *(frame.line((*ring, ring[0])) for ring in others))
        pictures = (frame.picture(view.view.picture) for view, frame in framed if view.view.picture)
        plans.append(FloorPlan(floor, outlines, tuple(backdrop), next(pictures, None)))
        next_to |= {id: [] for id in outlines}
        for one, other in _pairs(framed, room):
            if one in outlines and other in outlines:
                next_to[one].append(other)
                next_to[other].append(one)
    drawn_floors = {*floors, *(view.floor for view in views)}
    drawn = {id for view in views for id in view.matched}
    undrawn = tuple(r.id for r in rooms if r.storey in drawn_floors and r.id not in drawn)
    return Fitted(
        tuple(room.values()),
        tuple(plans),
        {id: tuple(sorted(others)) for id, others in next_to.items()},
        tuple(notes(drawings, views, rooms, undrawn)),
        views,
        undrawn,
    )


def fitted_views(
    drawings: Sequence[Drawing], rooms: Sequence[Room], unplanned: Collection[str] = ()
) -> tuple[FittedView, ...]:
    left_out = {key(form) for id in unplanned for form in (id, id.rpartition("/")[2])} - {""}
    listed, areas = listed_keys(rooms) | left_out, {room.id: room.area for room in rooms}
    found = [(d, view) for d in drawings for view in views_of(d.file, d.sheets, d.layer, listed)]
    matches = match([Candidate(d.file, view, d.floors.get(view.key)) for d, view in found], rooms)
    by_hand = {
        id: (d.file, place)
        for d, view in found
        for id, place in d.placed.items()
        if id in areas and place.view == view.key
    }
    views = []
    by_sheet = groupby(zip(found, matches, strict=True), lambda each: (each[0][0], each[0][1].sheet))
    for (drawing, sheet), group in by_sheet:
        on_sheet = []
        for (_, view), (floor, spaces) in group:
            spaces = {id: space for id, space in spaces.items() if id not in by_hand}
            for id, (file, place) in by_hand.items():
                if (file, place.view) == (drawing.file, view.key):
                    spaces[id] = clicked(id, place.at, drawing.sheets[sheet], view, spaces.values())
            on_sheet.append((view, floor, spaces))
        measured = [(space, areas[id]) for *_, spaces in on_sheet for id, space in spaces.items()]
        scale = scale_of(drawing.sheets[sheet], [view for view, *_ in on_sheet], drawing.metres, measured)
        for view, floor, spaces in on_sheet:
            used = {space.number for space in spaces.values()}
            unlisted = (s for s in view.spaces if s.number not in used and key(s.number) not in left_out)
            views.append(FittedView(drawing.file, view, floor, scale, spaces, tuple(unlisted)))
    return tuple(views)


def _with_floors(rooms: Sequence[Room], views: Sequence[FittedView]) -> Sequence[Room]:
    """A list that names no floors takes them from the drawings, if those show several."""
    floors = {id: view.view.floor.name for view in views for id in view.matched}
    if any(room.floor for room in rooms) or len(set(floors.values())) < 2:
        return rooms
    return [replace(room, floor=floors.get(room.id, "")) for room in rooms]


def _frames(views: Sequence[FittedView]) -> list[_Frame]:
    """Wings in files of their own keep their places. If they would overlap, they stand in a row."""
    boxes = [shapely.box(*(edge * view.scale.metres for edge in view.view.bounds)) for view in views]
    whole = shapely.GeometryCollection(boxes).envelope
    overlap = any(a.intersection(b).area > min(a.area, b.area) / 3 for a, b in combinations(boxes, 2))
    if not overlap and whole.area < 10 * sum(box.area for box in boxes):
        return [_Frame(view.scale.metres, -whole.bounds[0], -whole.bounds[1]) for view in views]
    frames, x = [], 0.0
    for view, (left, bottom, right, _) in zip(views, (box.bounds for box in boxes), strict=True):
        frames.append(_Frame(view.scale.metres, x - left, -bottom))
        x += right - left + _BETWEEN_VIEWS
    return frames


@lru_cache(maxsize=256)
def _backdrop(view: View, frame: _Frame) -> tuple[Line, ...]:
    """Kept, since the rooms are fitted again after every edit."""
    return tuple(map(frame.line, view.backdrop))


def _placed(room: Room, space: Space, view: FittedView, frame: _Frame) -> Room:
    x, y = frame.point(space.at)
    area = 0 if view.scale.basis is Basis.GUESS else space.area(view.scale)
    return replace(room, x=x, y=y, area=room.area or area)


def _pairs(framed: Sequence[tuple[FittedView, _Frame]], room: dict[str, Room]) -> Iterator[tuple[str, str]]:
    """Spaces that are in no list take part too, since rooms do not face each other through them."""
    ids: list[str] = []
    outlines, corridors = [], set()
    for view, frame in framed:
        listed = {space.number: id for id, space in view.matched.items()}
        spaces = {space.number: space for space in (*view.view.spaces, *view.matched.values())}
        for space in (space for space in spaces.values() if space.outline):
            id = listed.get(space.number, "")
            outline = frame.line(space.outline)
            uses = (space.type, space.name, *((room[id].type, room[id].name) if id else ()))
            if any(map(_CORRIDOR.search, uses)) or _is_long_and_narrow(outline):
                corridors.add(len(ids))
            ids.append(id)
            outlines.append(outline)
    return ((ids[a], ids[b]) for a, b in neighbours(tuple(outlines), frozenset(corridors)))


def _is_long_and_narrow(outline: Line) -> bool:
    """Under about 3 m wide, and either five times as long or winding."""
    polygon = shapely.Polygon(outline)
    hull = polygon.convex_hull
    is_long = hull.length**2 > 29 * hull.area or polygon.area < 0.6 * hull.area
    return bool(is_long and polygon.area < 1.4 * polygon.length and polygon.length**2 > 29 * polygon.area)
