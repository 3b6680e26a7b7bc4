"""Which views the drawings have, which rooms are in them, at what scale, and next to which."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from osa.files.drawings.drawing import Drawing
from osa.files.drawings.finding.clicks import clicked
from osa.files.drawings.finding.corridors import is_corridor
from osa.files.drawings.finding.desks import without_desks
from osa.files.drawings.finding.legible import legible_views
from osa.files.drawings.fits import Fit
from osa.files.drawings.fitted import FittedView, Scale, Space, View
from osa.files.drawings.fitting import Frame, framed_floors, with_floors
from osa.files.drawings.matching import Candidate, Match, listed_keys, match
from osa.files.drawings.neighbours import neighbours
from osa.files.drawings.sameness import key
from osa.files.drawings.scales import scale_of
from osa.files.drawings.sheet import Sheet
from osa.model import Room
from osa.model.drawing import Line, Point


class Finders(NamedTuple):
    """The steps that guess. The migration of older work swaps in the old form of any that has changed."""

    views: Callable[[str, tuple[Sheet, ...], str, frozenset[str]], Sequence[View]] = legible_views
    matches: Callable[[Sequence[Candidate], Sequence[Room]], list[Match]] = match
    clicked: Callable[[str, Point, Sheet, View, Collection[Space]], Space] = clicked
    scale: Callable[[Sheet, Sequence[View], float, Sequence[tuple[Space, float]]], Scale] = scale_of
    is_corridor: Callable[[Sequence[str], Line], bool] = is_corridor
    neighbours: Callable[[tuple[Line, ...], frozenset[int]], Collection[tuple[int, int]]] = neighbours


TODAYS = Finders()


def find_fit(
    drawings: Sequence[Drawing],
    rooms: Sequence[Room],
    unplanned: Collection[str] = (),
    find: Finders = TODAYS,
) -> Fit:
    """`unplanned`: the ids of rooms that are listed too, but not planned with."""
    views = fitted_views(drawings, rooms, unplanned, find)
    room = {each.id: each for each in with_floors(rooms, views)}
    next_to: dict[str, list[str]] = {}
    for floor, framed in framed_floors(views, room).items():
        matched = (each for view, _ in framed for each in view.matched.items())
        outlined = {id: None for id, space in matched if space.outline and room[id].storey == floor}
        next_to |= {id: [] for id in outlined}
        for one, other in _pairs(framed, room, find):
            if one in outlined and other in outlined:
                next_to[one].append(other)
                next_to[other].append(one)
    return Fit(views, {id: tuple(sorted(others)) for id, others in next_to.items()})


def fitted_views(
    drawings: Sequence[Drawing],
    rooms: Sequence[Room],
    unplanned: Collection[str] = (),
    find: Finders = TODAYS,
) -> tuple[FittedView, ...]:
    left_out = {key(form) for id in unplanned for form in (id, id.rpartition("/")[2])} - {""}
    listed, areas = listed_keys(rooms) | left_out, {room.id: room.area for room in rooms}
    bare = {d: tuple(without_desks(s, d.metres or s.metres, listed) for s in d.sheets) for d in drawings}
    found = [(d, view) for d in drawings for view in find.views(d.file, bare[d], d.layer, listed)]
    matches = find.matches([Candidate(d.file, view, d.floors.get(view.key)) for d, view in found], rooms)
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
                    spaces[id] = find.clicked(id, place.at, drawing.sheets[sheet], view, spaces.values())
            on_sheet.append((view, floor, spaces))
        measured = [(space, areas[id]) for *_, spaces in on_sheet for id, space in spaces.items()]
        scale = find.scale(drawing.sheets[sheet], [view for view, *_ in on_sheet], drawing.metres, measured)
        for view, floor, spaces in on_sheet:
            used = {space.number for space in spaces.values()}
            unlisted = (s for s in view.spaces if s.number not in used and key(s.number) not in left_out)
            views.append(FittedView(drawing.file, view, floor, scale, spaces, tuple(unlisted)))
    return tuple(views)


def _pairs(
    framed: Sequence[tuple[FittedView, Frame]], room: dict[str, Room], find: Finders
) -> Iterator[tuple[str, str]]:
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
            if find.is_corridor(uses, outline):
                corridors.add(len(ids))
            ids.append(id)
            outlines.append(outline)
    return ((ids[a], ids[b]) for a, b in find.neighbours(tuple(outlines), frozenset(corridors)))
