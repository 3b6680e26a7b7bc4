"""What was found in the drawings, as floor plans and the positions of rooms."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

import shapely

from osa.files.drawings.drawing import Drawing
from osa.files.drawings.drawn_desks import DrawnDesk
from osa.files.drawings.fits import Fit
from osa.files.drawings.fitted import Basis, Fitted, FittedView, Space, View
from osa.files.drawings.geometry import edges_of
from osa.files.drawings.notes import notes
from osa.files.drawings.sheet import STOREY_HEIGHT
from osa.model import Desk, Floor, Room
from osa.model.drawing import FloorPlan, Line, Picture, Point

_BETWEEN_VIEWS = 5.0


class Frame(NamedTuple):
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


def fitted(drawings: Sequence[Drawing], rooms: Sequence[Room], fit: Fit) -> Fitted:
    """Put the rooms where they were found. Areas are in m², and one of 0 is taken from the outline."""
    views = _with_pictures(fit.views, drawings)
    room = {each.id: each for each in with_floors(rooms, views)}
    floors = framed_floors(views, room)
    plans = []
    for floor, framed in floors.items():
        outlines: dict[str, Line] = {}
        backdrop: list[Line] = []
        for view, frame in framed:
            here = {id: space for id, space in view.matched.items() if room[id].storey == floor}
            room |= {id: _placed(room[id], space, view, frame) for id, space in here.items()}
            outlines |= {id: frame.line(space.outline) for id, space in here.items() if space.outline}
            numbers = {space.number for space in here.values()}
            others = (s.outline for s in view.view.spaces if s.outline and s.number not in numbers)
            backdrop += (*_backdrop(view.view, frame), *(frame.line(e) for o in others for e in edges_of(o)))
        pictures = (frame.picture(view.view.picture) for view, frame in framed if view.view.picture)
        plans.append(FloorPlan(floor, outlines, tuple(backdrop), next(pictures, None)))
    levels = _levels(floors, drawings, {each.storey for each in room.values()})
    room |= {
        id: replace(each, level=levels[each.storey]) for id, each in room.items() if each.storey in levels
    }
    drawn_floors = {*floors, *(view.floor for view in views)}
    drawn = {id for view in views for id in view.matched}
    undrawn = tuple(r.id for r in rooms if r.storey in drawn_floors and r.id not in drawn)
    said = tuple(notes(drawings, views, rooms, undrawn))
    return Fitted(tuple(room.values()), tuple(plans), fit.neighbours, said, views, undrawn)


def framed_floors(
    views: Sequence[FittedView], room: Mapping[str, Room]
) -> dict[Floor, list[tuple[FittedView, Frame]]]:
    """The views that show rooms of each floor, each with its place in that floor's plan."""
    floors: dict[Floor, list[FittedView]] = defaultdict(list)
    for view in views:
        for floor in dict.fromkeys(room[id].storey for id in view.matched):
            floors[floor].append(view)
    return {floor: list(zip(own, _frames(own), strict=True)) for floor, own in floors.items()}


def desk_places(drawn: Mapping[Desk, DrawnDesk], fitted: Fitted) -> dict[Desk, Point]:
    """In the plans of their rooms' floors."""
    room = {each.id: each for each in fitted.rooms}
    floors = framed_floors(fitted.views, room)
    return {
        desk: frame.point(found.at)
        for desk, found in drawn.items()
        if desk.room in room
        for view, frame in floors.get(room[desk.room].storey, ())
        if (view.file, view.view.sheet) == (found.file, found.sheet) and view.view.shows(found.at)
    }


def _levels(
    floors: Mapping[Floor, Sequence[tuple[FittedView, Frame]]],
    drawings: Sequence[Drawing],
    listed: set[Floor],
) -> dict[Floor, float]:
    """In storeys, for each building all of whose floors have an elevation. Others are stacked by name."""
    sheets = {drawing.file: drawing.sheets for drawing in drawings}
    elevations = {
        floor: elevation
        for floor, framed in floors.items()
        for view, _ in framed
        if (elevation := sheets[view.file][view.view.sheet].elevation) is not None
    }
    levels: dict[Floor, float] = {}
    for building in {floor.building for floor in elevations}:
        own = [floor for floor in listed if floor.building == building and floor.name]
        if elevations.keys() >= set(own) and len({elevations[floor] for floor in own}) > 1:
            own.sort(key=elevations.__getitem__)
            levels[own[0]] = 0
            for below, floor in pairwise(own):
                rise = elevations[floor] - elevations[below]
                levels[floor] = levels[below] + (max(1, int(rise / STOREY_HEIGHT + 0.1)) if rise > 0.5 else 0)
    return levels


def _with_pictures(views: Sequence[FittedView], drawings: Sequence[Drawing]) -> tuple[FittedView, ...]:
    sheets = {drawing.file: drawing.sheets for drawing in drawings}
    return tuple(
        replace(each, view=replace(each.view, picture=picture))
        if (picture := sheets[each.file][each.view.sheet].picture)
        else each
        for each in views
    )


def with_floors(rooms: Sequence[Room], views: Sequence[FittedView]) -> Sequence[Room]:
    """A list that names no floors takes them from the drawings, if those show several."""
    floors = {id: view.view.floor.name for view in views for id in view.matched}
    if any(room.floor for room in rooms) or len(set(floors.values())) < 2:
        return rooms
    return [replace(room, floor=floors.get(room.id, "")) for room in rooms]


def _frames(views: Sequence[FittedView]) -> list[Frame]:
    """Wings in files of their own keep their places. If they would overlap, they stand in a row."""
    boxes = [shapely.box(*(edge * view.scale.metres for edge in view.view.bounds)) for view in views]
    whole = shapely.GeometryCollection(boxes).envelope
    overlap = any(a.intersection(b).area > min(a.area, b.area) / 3 for a, b in combinations(boxes, 2))
    if not overlap and whole.area < 10 * sum(box.area for box in boxes):
        return [Frame(view.scale.metres, -whole.bounds[0], -whole.bounds[1]) for view in views]
    frames, x = [], 0.0
    for view, (left, bottom, right, _) in zip(views, (box.bounds for box in boxes), strict=True):
        frames.append(Frame(view.scale.metres, x - left, -bottom))
        x += right - left + _BETWEEN_VIEWS
    return frames


@lru_cache(maxsize=256)
def _backdrop(view: View, frame: Frame) -> tuple[Line, ...]:
    """Kept, since the rooms are fitted again after every edit."""
    return tuple(map(frame.line, view.backdrop))


def _placed(room: Room, space: Space, view: FittedView, frame: Frame) -> Room:
    x, y = frame.point(space.at)
    area = 0 if view.scale.basis is Basis.GUESS else space.area(view.scale)
    return replace(room, x=x, y=y, area=room.area or area)
